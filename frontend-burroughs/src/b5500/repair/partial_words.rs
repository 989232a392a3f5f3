//! Partial words, concatenation, and the transfers between numbers and Booleans.

use super::code::{Action, Code, Level};
use super::expression::without_parentheses;
use super::{Repair, advice, swap};
use crate::b5500::ast::{Expr, ExprKind, Type};
use crate::b5500::lex::Kind;
use crate::b5500::model::{Rep, WORD_BITS};
use crate::b5500::output::{Text, text};

const SIGN_BIT: i64 = 1;
/// The bits before this one hold a number's signs and exponent.
const FIRST_INTEGER_BIT: i64 = 9;
/// An ALPHA variable could hold seven characters.
const FIRST_ALPHA_BIT: i64 = 6;
/// The first bit that an Algol W integer has.
const FIRST_NARROW_BIT: i64 = 17;

#[derive(Clone, Copy)]
struct Bits {
    start: i64,
    count: i64,
}

impl Bits {
    fn arguments(self) -> [Code; 2] {
        [Code::integer(self.start), Code::integer(self.count)]
    }
}

impl Repair<'_, '_> {
    /// The bits of `word` that a field names, if they are bits of an integer or of characters.
    fn bits(&self, word: &Expr, start: Option<i64>, count: &Expr) -> Option<Bits> {
        let (start, count) = start.zip(self.model.constant(count))?;
        let mut base = word;
        while let ExprKind::Concatenation(parts) = &base.kind {
            base = &parts[0];
        }
        let is_alpha =
            self.model.head(base).is_some_and(|id| self.model[id].ty == Some(Type::Alpha));
        let first = if is_alpha { FIRST_ALPHA_BIT } else { FIRST_INTEGER_BIT };
        let fits = start >= first && count > 0 && start + count <= WORD_BITS;
        (fits && self.model.is_whole(word) && !self.is_boolean(word))
            .then_some(Bits { start, count })
    }

    fn is_boolean(&self, word: &Expr) -> bool {
        let word = word.without_parentheses();
        self.kind(word.first) == Kind::Boolean
            || self.model.head(word).is_some_and(|id| self.model[id].ty == Some(Type::Boolean))
    }

    fn word(&mut self, word: &Expr) -> Code {
        without_parentheses(self.number(word), word)
    }

    pub(super) fn partial_word(&mut self, expr: &Expr, [word, start, count]: &[Expr; 3]) -> Code {
        if let Some((first, length)) = self.model.characters(expr) {
            let substring = format!("({first}|{length})");
            return Code::primary(text![self.expr(word).text, substring], Rep::Text(length));
        }
        let start = self.model.constant(start);
        let is_sign = start == Some(SIGN_BIT) && self.model.constant(count) == Some(1);
        match self.bits(word, start, count) {
            Some(bits) => extract(self.word(word), bits),
            None if is_sign && !self.is_boolean(word) => {
                let test = text![self.number(word).at(Level::Sum), " < 0"];
                Code::new(test, Rep::Logical, Level::Relation).as_bit()
            }
            None => self.flagged_expr(expr, advice::RAW_BITS),
        }
    }

    pub(super) fn concatenation(&mut self, expr: &Expr, parts: &[Expr]) -> Code {
        let (base, source, to, from, count) = match parts {
            [base, source, to, from, count] => (base, source, to, self.model.constant(from), count),
            [base, source, to, count] => {
                (base, source, to, self.model.constant(count).map(|count| WORD_BITS - count), count)
            }
            _ => return self.flagged_expr(expr, advice::RAW_BITS),
        };
        let to = self.bits(base, self.model.constant(to), count);
        let Some((to, from)) = to.zip(self.bits(source, from, count)) else {
            return self.flagged_expr(expr, advice::RAW_BITS);
        };
        let (base, mut value) = (self.word(base), self.word(source));
        if from.start + from.count < WORD_BITS {
            value = extract(value, from);
        }
        insert(base, to, value)
    }

    /// `word.[start:count] ← value`, where `source` is the value as the deck has it.
    pub(super) fn store_part(&mut self, part: &Expr, value: Code, source: &Expr) -> Action {
        let [word, start, count] = part.parts() else { return Action::simple("") };
        let arrow = swap(part.last + 1, ":=");
        if let Some(characters) = self.model.characters(part).and_then(|(_, n)| value.as_text(n)) {
            return Action::simple(text![self.expr(part).text, arrow, characters.text]);
        }
        let bits = self.bits(word, self.model.constant(start), count);
        let is_narrow = self.model.head(word).is_some_and(|id| self.model[id].rep == Rep::Integer);
        let advice = match bits {
            Some(bits) if is_narrow && bits.start < FIRST_NARROW_BIT => advice::WIDE,
            Some(_) if !word.parts().iter().all(|subscript| self.model.is_pure(subscript)) => {
                advice::PART_SUBSCRIPTS
            }
            Some(bits) => {
                let mut value = self.convert(value, Rep::Long, source);
                if value.rep.is_real() && !self.model.is_whole(source) {
                    value = value.passed_to("NEAREST_WHOLE", [], Rep::Long);
                }
                let whole = insert(self.stored_value(word).bare().as_number(), bits, value);
                return self.store(word, Code { text: text![" ", whole.text], ..whole }, part);
            }
            None => advice::RAW_BITS,
        };
        Action::simple(text![self.flagged_expr(part, advice).text, arrow, value.text])
    }

    /// `BOOLEAN(X)` is true if the last bit of X is set, and `REAL(B)` is the word that B holds.
    pub(super) fn transfer_function(&mut self, expr: &Expr, operand: &Expr) -> Code {
        let code = if self.kind(expr.first) == Kind::Boolean {
            if !self.model.is_whole(operand) {
                return self.flagged_expr(expr, advice::RAW_BITS);
            }
            last_bit(self.number(operand).bare())
        } else if self.model.is_bits(operand) {
            let Some(bits) = self.bit_pattern(operand, false) else {
                return self.flagged_expr(expr, advice::RAW_BITS);
            };
            Code::primary(bits.bare(), Rep::Unknown).passed_to("NUMBER", [], Rep::Integer)
        } else {
            self.condition(operand).bare().as_bit()
        };
        Code { text: swap(expr.first, code.text), ..code }
    }

    /// AND and OR of whole integers, as BITS. NOT would set the sign, unless it is only a mask.
    fn bit_pattern(&mut self, expr: &Expr, is_mask: bool) -> Option<Text> {
        Some(match &expr.kind {
            ExprKind::Transfer(word) if self.model.is_whole(word) => {
                let word = self.integer(word).bare();
                swap(expr.first, word.passed_to("BITSTRING", [], Rep::Unknown).text)
            }
            ExprKind::Parenthesised(inner) => {
                text![
                    self.keep(expr.first),
                    self.bit_pattern(inner, is_mask)?,
                    self.keep(expr.last)
                ]
            }
            ExprKind::Unary(inner) if is_mask => {
                swap(expr.first, text!["¬", self.bit_pattern(inner, false)?.bare()])
            }
            ExprKind::Binary(parts) => {
                let operator = parts[0].last + 1;
                let is_and = self.kind(operator) == Kind::And;
                let left = self.bit_pattern(&parts[0], false)?;
                let right = self.bit_pattern(&parts[1], is_and)?;
                (is_and || self.kind(operator) == Kind::Or)
                    .then(|| text![left, self.keep(operator), right])?
            }
            _ => return None,
        })
    }
}

pub fn last_bit(word: Code) -> Code {
    let remainder = match word.rep {
        Rep::Integer => text![word.at(Level::Product), " REM 2"],
        _ => word.passed_to("REAL_MOD", [Code::integer(2)], Rep::Long).text,
    };
    Code::new(text![remainder, " ¬= 0"], Rep::Logical, Level::Relation)
}

fn extract(word: Code, bits: Bits) -> Code {
    if word.rep == Rep::Integer && bits.start >= FIRST_NARROW_BIT {
        return word.passed_to("PARTIAL_WORD", bits.arguments(), Rep::Integer);
    }
    let is_narrow = word.rep == Rep::Integer || bits.count <= WORD_BITS - FIRST_NARROW_BIT;
    let part = word.passed_to("LONG_PARTIAL_WORD", bits.arguments(), Rep::Long);
    if is_narrow { part.passed_to("AS_INTEGER", [], Rep::Integer) } else { part }
}

fn insert(word: Code, bits: Bits, value: Code) -> Code {
    let is_narrow = word.rep.with(value.rep) == Rep::Integer && bits.start >= FIRST_NARROW_BIT;
    let (helper, rep) =
        if is_narrow { ("WITH_PART", Rep::Integer) } else { ("LONG_WITH_PART", Rep::Long) };
    word.passed_to(helper, bits.arguments().into_iter().chain([value]), rep)
}
