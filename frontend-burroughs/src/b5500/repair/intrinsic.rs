//! The standard functions.

use super::code::{Action, Code, Level};
use super::{Repair, advice, swap};
use crate::b5500::ast::{Expr, ExprKind};
use crate::b5500::model::Rep;
use crate::b5500::output::{Piece, text};

const ANALYTIC: [&str; 6] = ["SQRT", "SIN", "COS", "ARCTAN", "LN", "EXP"];
const SYSTEM: [&str; 8] = ["STATUS", "DELAY", "WAIT", "SORT", "MERGE", "SEARCH", "CHAIN", "BREAK"];
const OTHERS: [&str; 7] = ["ABS", "SIGN", "ENTIER", "MAX", "MIN", "TIME", "WHEN"];
const CARRIAGE: [&str; 4] = ["DBL", "PAGE", "NO", "STOP"];

/// Whether a deck may use this name without declaring it.
pub fn is_standard(name: &str) -> bool {
    [&ANALYTIC[..], &SYSTEM, &OTHERS, &CARRIAGE].iter().any(|names| names.contains(&name))
}

impl Repair<'_, '_> {
    /// Algol W's name for a function of analysis, and the type of its result.
    pub(super) fn analytic(&self, expr: &Expr) -> Option<(String, Rep)> {
        let name = self.spelt(expr.first);
        (ANALYTIC.contains(&name) && expr.is_named()).then(|| {
            match self.model.is_long(expr.first) {
                true => (format!("LONG{name}"), Rep::Long),
                false => (name.to_owned(), Rep::Real),
            }
        })
    }

    /// A name that the deck does not declare.
    pub(super) fn intrinsic(&mut self, expr: &Expr) -> Code {
        let arguments =
            if let ExprKind::Call(arguments) = &expr.kind { &arguments[..] } else { &[] };
        let name = self.spelt(expr.first).to_owned();
        let argument = match (name.as_str(), arguments) {
            (name, _) if SYSTEM.contains(&name) => {
                return self.flagged_expr(expr, advice::SYSTEM);
            }
            ("MAX" | "MIN", [first, rest @ ..]) => {
                let mut best = self.number(first).bare();
                for other in rest {
                    let other = self.number(other);
                    let rep = if best.rep.with(other.rep) == Rep::Integer {
                        Rep::Integer
                    } else {
                        Rep::Long
                    };
                    let prefix = if rep == Rep::Integer { "INTEGER" } else { "REAL" };
                    best = best.passed_to(&format!("{prefix}_{name}"), [other], rep);
                }
                return Code { text: swap(expr.first, best.text), ..best };
            }
            ("TIME", [which]) => return self.time(expr, which),
            ("ABS" | "SIGN" | "ENTIER", [argument]) => self.number(argument),
            (_, [argument]) if self.analytic(expr).is_some() => self.number(argument),
            _ => return self.undeclared(expr),
        };
        let (function, rep) = self.analytic(expr).unwrap_or(match name.as_str() {
            "ABS" => (name, argument.rep),
            "SIGN" => ("SIGN_OF".to_owned(), Rep::Integer),
            _ => ("LONG_ENTIER".to_owned(), Rep::Integer),
        });
        let open = self.keep(expr.first + 1);
        Code::primary(
            text![swap(expr.first, function), open, argument.text, self.keep(expr.last)],
            rep,
        )
    }

    /// Both machines count sixtieths of a second, but number their clocks apart (manual, 8.3).
    fn time(&mut self, expr: &Expr, which: &Expr) -> Code {
        let clock = match self.model.constant(which) {
            Some(0) => {
                self.warn(expr.first, expr.last, advice::DATE);
                return Code::primary(Piece::Gap(expr.first), Rep::Unknown)
                    .replaced_by_string("00000");
            }
            Some(1) => "TIME(-1)",
            Some(2) => "TIME(1)",
            Some(3) => {
                self.warn(expr.first, expr.last, advice::CHANNEL_TIME);
                "0"
            }
            _ => return self.flagged_expr(expr, advice::SYSTEM),
        };
        Code::new(swap(expr.first, clock), Rep::Integer, Level::Primary)
    }

    /// A statement that calls something undeclared.
    pub(super) fn intrinsic_statement(&mut self, expr: &Expr) -> Action {
        // WHEN only waits.
        if self.spelt(expr.first) == "WHEN" && self.model.is_pure(expr) {
            return Action::simple(self.commented(expr.first, expr.last + 1));
        }
        let value = self.intrinsic(expr);
        self.discard(value)
    }
}
