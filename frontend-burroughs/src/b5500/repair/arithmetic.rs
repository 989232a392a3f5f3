//! Arithmetic operators and relations.

use super::code::{Code, Level, Literal};
use super::expression::without_parentheses;
use super::{Repair, swap};
use crate::b5500::ast::{Expr, ExprKind};
use crate::b5500::lex::{Kind, Pos};
use crate::b5500::model::Rep;
use crate::b5500::output::{Text, text};

/// The product of two remainders by a larger modulus may not fit in 32 bits.
const LARGEST_SAFE_MODULUS: i64 = 46_340;

/// `+`, `-`, `*` or `/`, typed as Algol W types it (manual, 6.3.2.7).
pub fn operation(left: Code, kind: Kind, operator: Text, right: Code) -> Code {
    let rep = match (kind, left.rep.with(right.rep)) {
        (Kind::Times, Rep::Real) | (Kind::Slash, Rep::Integer) => Rep::Long,
        (_, rep) => rep,
    };
    let (level, tighter) = match kind {
        Kind::Plus | Kind::Minus => (Level::Sum, Level::Product),
        _ => (Level::Product, Level::Power),
    };
    Code::new(text![left.at(level), operator, right.at(tighter)], rep, level)
}

impl Repair<'_, '_> {
    pub(super) fn signed(&mut self, expr: &Expr, operand: &Expr) -> Code {
        let code = self.number(operand);
        let sign = if self.kind(expr.first) == Kind::Minus { -1 } else { 1 };
        let literal = match (&code.literal, code.level) {
            (Some(Literal::Integer(value)), Level::Primary) => Some(Literal::Integer(sign * value)),
            _ => None,
        };
        let rep = code.rep;
        let text = text![self.keep(expr.first), code.at(Level::Product)];
        Code { literal, ..Code::new(text, rep, Level::Sum) }
    }

    pub(super) fn binary(&mut self, left: &Expr, right: &Expr) -> Code {
        let operator = left.last + 1;
        match self.kind(operator) {
            Kind::And | Kind::Or | Kind::Imp | Kind::Eqv => self.logical(left, operator, right),
            Kind::Star => self.power(left, operator, right),
            Kind::Div | Kind::Mod => self.division(left, operator, right),
            kind if kind.is_relation() => self.relation(left, self.keep(operator), right),
            kind => operation(self.number(left), kind, self.keep(operator), self.number(right)),
        }
    }

    /// The negation of a condition, with a relation turned round.
    pub(super) fn opposite(&mut self, condition: &Expr) -> Code {
        let ExprKind::Binary(parts) = &condition.kind else {
            return self.condition(condition).negated();
        };
        let operator = parts[0].last + 1;
        let opposite = match self.kind(operator) {
            Kind::Less => ">=",
            Kind::AtMost => ">",
            Kind::Equal => "¬=",
            Kind::AtLeast => "<",
            Kind::Greater => "<=",
            Kind::Unequal => "=",
            _ => return self.condition(condition).negated(),
        };
        self.relation(&parts[0], swap(operator, opposite), &parts[1])
    }

    fn relation(&mut self, left: &Expr, operator: Text, right: &Expr) -> Code {
        let (first, second) = (self.expr(left), self.expr(right));
        // Only equality can be left to strings: the machines order characters differently.
        let is_equality = matches!(self.kind(left.last + 1), Kind::Equal | Kind::Unequal);
        let texts = match (first.rep, second.rep) {
            (Rep::Text(a), Rep::Text(b)) if is_equality => {
                first.as_text(a.max(b)).zip(second.as_text(a.max(b)))
            }
            _ => None,
        };
        let (first, second) = texts.unwrap_or_else(|| {
            (self.convert(first, Rep::Long, left), self.convert(second, Rep::Long, right))
        });
        let text = text![first.at(Level::Sum), operator, second.at(Level::Sum)];
        Code::new(text, Rep::Logical, Level::Relation)
    }

    /// Algol W's exponent must be an integer, and its result is long (manual, 6.3.2.5).
    fn power(&mut self, left: &Expr, operator: Pos, right: &Expr) -> Code {
        let (base, exponent) = (self.number(left), self.number(right));
        if exponent.rep.is_real() {
            let exponent = without_parentheses(exponent, right);
            return without_parentheses(base, left).passed_to("REAL_POWER", [exponent], Rep::Long);
        }
        let text = text![base.at(Level::Power), self.keep(operator), exponent.at(Level::Primary)];
        Code::new(text, Rep::Long, Level::Power)
    }

    /// DIV and MOD take reals too.
    fn division(&mut self, left: &Expr, operator: Pos, right: &Expr) -> Code {
        let is_remainder = self.kind(operator) == Kind::Mod;
        let (word, helper) = if is_remainder { ("REM", "REAL_MOD") } else { ("DIV", "REAL_DIV") };
        let divisor = self.number(right);
        // Random number generators and modular powers count on the B5500's 39-bit products.
        let is_small = self.model.constant(right).is_some_and(|m| m.abs() <= LARGEST_SAFE_MODULUS);
        let is_wide = is_remainder && !is_small && self.has_product(left);
        let (dividend, rep) = if is_wide { self.widened(left) } else { self.typed_number(left) };
        let are_integers = rep == Rep::Integer && divisor.rep == Rep::Integer;
        if are_integers && !is_wide {
            let (dividend, divisor) = (dividend.at(Level::Product), divisor.at(Level::Power));
            let text = text![dividend, swap(operator, word), divisor];
            return Code::new(text, Rep::Integer, Level::Product);
        }
        let (dividend, divisor) =
            (without_parentheses(dividend, left), without_parentheses(divisor, right));
        let result = dividend.passed_to(helper, [divisor], Rep::Long);
        if are_integers { result.passed_to("AS_INTEGER", [], Rep::Integer) } else { result }
    }

    fn typed_number(&mut self, expr: &Expr) -> (Code, Rep) {
        let code = self.number(expr);
        let rep = code.rep;
        (code, rep)
    }

    fn has_product(&self, expr: &Expr) -> bool {
        match &expr.without_parentheses().kind {
            ExprKind::Binary(parts) => match self.kind(parts[0].last + 1) {
                Kind::Plus | Kind::Minus => parts.iter().any(|part| self.has_product(part)),
                kind => kind == Kind::Times,
            },
            _ => false,
        }
    }

    /// A sum of products, with the products made in long reals; and the type that it had.
    fn widened(&mut self, expr: &Expr) -> (Code, Rep) {
        match &expr.kind {
            _ if !self.has_product(expr) => self.typed_number(expr),
            ExprKind::Binary(parts) => {
                let operator = parts[0].last + 1;
                let kind = self.kind(operator);
                let ((mut left, first), (right, second)) =
                    (self.widened(&parts[0]), self.widened(&parts[1]));
                if kind == Kind::Times && left.rep.with(right.rep) == Rep::Integer {
                    left = left.as_real(Rep::Long);
                }
                (operation(left, kind, self.keep(operator), right), first.with(second))
            }
            _ => {
                let (inner, rep) = self.widened(&expr.parts()[0]);
                let text = text![self.keep(expr.first), inner.text, self.keep(expr.last)];
                (Code::primary(text, inner.rep), rep)
            }
        }
    }
}
