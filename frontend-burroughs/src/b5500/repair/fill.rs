//! FILL statements, and their octal constants.

use super::code::{Action, Code, Level};
use super::expression::LONGEST_STRING;
use super::partial_words::last_bit;
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Expr, Stmt};
use crate::b5500::lex::Kind;
use crate::b5500::model::Rep;
use crate::b5500::output::{Text, text};

impl Repair<'_, '_> {
    /// Fills a row from its start. Values for which it has no room are left over.
    pub(super) fn fill(&mut self, stmt: &Stmt, row: &Expr, values: &[Expr]) -> Action {
        let model = self.model;
        let (array, dimension) = match (model.subarray(row), model.head(row)) {
            (Some((array, open)), _) if open.len() == 1 => (array, open[0]),
            (_, Some(id)) if model[id].class == Class::File => {
                return self.flagged_statement(stmt, advice::OTHER_FILE);
            }
            (_, None) => return Action::simple(self.undeclared(row).text),
            _ => {
                return Action::simple(
                    self.error(row, "FILL wants a row", "write `A[*]` or `A[I,*]`").text,
                );
            }
        };
        if !model.is_pure(row) {
            return self.flagged_statement(stmt, advice::FILL_SUBSCRIPTS);
        }
        let count = values.len() as i64;
        let bounds = self.lower_bound(array, dimension, 0).zip(self.lower_bound(
            array,
            dimension,
            count - 1,
        ));
        let Some((first, mut last)) = bounds else {
            return self.flagged_statement(stmt, advice::BOUNDS);
        };
        let constant = |code: &Code| code.integer_value();
        if let Some(upper) = model.upper(array, dimension) {
            last = match constant(&last).zip(model.constant(upper)) {
                Some((last, upper)) => Code::integer(last.min(upper)),
                None => last.passed_to("INTEGER_MIN", [self.integer(upper).bare()], Rep::Integer),
            };
        }
        let index = Code::primary("FILL_AT", Rep::Integer);
        let selector = match constant(&first) {
            Some(first) => index.plus(1 - first).text,
            None => text!["FILL_AT - ", first.clone().at(Level::Product), " + 1"],
        };
        let element = self.element(array, row, &mut |_| "FILL_AT".into()).bare().text;
        let mut list = Text::default();
        for (number, value) in values.iter().enumerate() {
            let code = self.fill_value(value, model[array].rep).text;
            list.push(if number == 0 {
                code.around("(", "")
            } else {
                text![self.keep(value.first - 1), code]
            });
        }
        let clause = text!["FOR FILL_AT := ", first.text, " UNTIL ", last.text, " DO "];
        let assignment = text![element, " := CASE ", selector, " OF ", list, ")"];
        Action::structured(swap(stmt.first, text![clause, assignment]))
    }

    fn fill_value(&mut self, value: &Expr, rep: Rep) -> Code {
        let code = match self.model.octal(value).map(octal_value) {
            Some(Some(number)) if rep == Rep::Integer && number.abs() > f64::from(i32::MAX) => {
                return self.flagged_expr(value, advice::WIDE);
            }
            Some(Some(number)) => {
                let code = real_or_integer(number);
                Code { text: swap(value.first, code.text), ..code }
            }
            Some(None) => return self.flagged_expr(value, advice::RAW_BITS),
            None if self.kind(value.first) == Kind::String
                && self.spelt(value.first).chars().count() > LONGEST_STRING =>
            {
                return self.flagged_expr(value, advice::LONG_STRING);
            }
            None => self.expr(value),
        };
        match (rep, code.rep) {
            (Rep::Logical, Rep::Integer) => last_bit(code),
            // One short value would make them all short, and an integer has more digits than that.
            (Rep::Long, Rep::Real) => code.as_real(rep),
            _ => self.convert(code, rep, value),
        }
    }
}

/// A word is a flag, the signs of the number and its exponent, 6 bits of an exponent of 8, and a
/// 39-bit integer. With the flag set it is no number.
fn octal_value(word: u64) -> Option<f64> {
    let sign = |bit: u32| if word >> bit & 1 == 1 { -1 } else { 1 };
    let (exponent, mantissa) = ((word >> 39 & 0o77) as i32, word & ((1 << 39) - 1));
    (word >> 47 == 0)
        .then(|| f64::from(sign(46)) * mantissa as f64 * 8_f64.powi(sign(45) * exponent))
}

fn real_or_integer(number: f64) -> Code {
    if number.fract() == 0.0 && number.abs() <= f64::from(i32::MAX) {
        return Code::integer(number as i64);
    }
    let is_plain = (1e-4..1e15).contains(&number.abs());
    let digits =
        if is_plain { number.to_string() } else { format!("{number:e}").replace('e', "'") };
    Code::new(digits + "L", Rep::Long, Level::Sum)
}
