//! Constants, and the transfer functions (5.2.3, 7.4.3).

use algolx_ir::{Expr, ExprKind, Literal, UnaryOp};
use algolx_source::{Arithmetic, Span};

use super::{Lowered, Lowering, Value, apply};
use crate::ast::{self, Name, Ty};
use crate::library;
use crate::message::Message;

const LARGEST_INTEGER: i64 = (1 << 35) - 1;
/// Just below 2**127 and 2**1023.
const LARGEST_REAL: f64 = 1.701_411_82e38;
const LARGEST_REAL2: f64 = 8.988_465_674_311_578e307;
/// Every integer up to this is a REAL exactly.
const EXACT_IN_REAL: f64 = (1 << 27) as f64;

/// An integer for a routine that takes any kind. A small constant need not be the machine's.
pub(super) fn plain_integer(value: Expr) -> Expr {
    match value.as_integer().filter(|&constant| i32::try_from(constant).is_ok()) {
        Some(constant) => Expr::integer(constant, library::count_type(), value.span),
        None => value,
    }
}

/// The sign and the digits of a real constant.
fn real_constant(expr: &Expr) -> Option<(bool, &str)> {
    match &expr.kind {
        ExprKind::Literal(Literal::Real(digits)) => Some((false, digits)),
        ExprKind::Unary(UnaryOp::Negate, operand) => {
            real_constant(operand).map(|(is_negative, digits)| (!is_negative, digits))
        }
        _ => None,
    }
}

/// The value of a number that is written out.
pub(super) fn constant_value(expr: &Expr) -> Option<f64> {
    let Some((is_negative, digits)) = real_constant(expr) else {
        return expr.as_integer().map(|value| value as f64);
    };
    digits.parse().ok().map(|value: f64| if is_negative { -value } else { value })
}

impl<'a> Lowering<'a> {
    fn largest_integer(&self) -> i64 {
        if self.arithmetic == Arithmetic::Exact { LARGEST_INTEGER } else { i64::MAX }
    }

    pub(super) fn integer_constant(&mut self, value: i64, span: Span) -> Lowered<Value> {
        if value > self.largest_integer() {
            let error = Message::IllegalNumber.at(span, "the largest integer is 34359738367");
            return Err(self.error(error.with_hint("write it with a decimal point")));
        }
        Ok(Value { expr: Expr::integer(value, self.ir_type(Ty::Integer), span), ty: Ty::Integer })
    }

    pub(super) fn real_constant(&mut self, digits: &str, ty: Ty, span: Span) -> Lowered<Value> {
        let (largest, hint) = match (self.arithmetic, ty) {
            (Arithmetic::Native, _) => (f64::MAX, "the largest number is about 1.8&&308"),
            (_, Ty::Real) => (LARGEST_REAL, "the largest REAL is about 1.7&38; `&&` makes a REAL2"),
            _ => (LARGEST_REAL2, "the largest REAL2 is about 9&&307"),
        };
        if !digits.parse().is_ok_and(|value: f64| value <= largest) {
            let error = Message::IllegalNumber.at(span, "it is too large");
            return Err(self.error(error.with_hint(hint)));
        }
        Ok(Value { expr: self.real_literal(false, digits.to_owned(), ty, span), ty })
    }

    fn real_literal(&self, is_negative: bool, digits: String, ty: Ty, span: Span) -> Expr {
        let literal = Expr::literal(Literal::Real(digits), self.ir_type(ty), span);
        if is_negative { Expr::unary(UnaryOp::Negate, literal, span) } else { literal }
    }

    pub(super) fn complex(&mut self, re: Value, im: Value, span: Span) -> Lowered<Value> {
        let parts = [self.convert(re, Ty::Real)?, self.convert(im, Ty::Real)?];
        let routine = library::NEW_COMPLEX.for_mode(self.arithmetic);
        Ok(Value { expr: apply(routine, parts, self.ir_type(Ty::Complex), span), ty: Ty::Complex })
    }

    pub(super) fn convert(&mut self, value: Value, to: Ty) -> Lowered<Expr> {
        let Value { expr, ty: from } = value;
        let (span, ir_type) = (expr.span, self.ir_type(to));
        if !from.converts_to(to) {
            let detail = format_args!("{from} cannot become {to}");
            return Err(self.error(Message::UndefinedTransfer.at(span, detail)));
        }
        if let Some(converted) = self.convert_alternatives(&expr, from, to) {
            return Ok(converted);
        }
        let constant = constant_value(&expr);
        Ok(match (from, to) {
            _ if from == to => expr,
            (Ty::String, _) => {
                apply(library::INT_OF_TEXT.for_mode(self.arithmetic), [expr], ir_type, span)
            }
            (_, Ty::String) => apply(&library::TEXT_DIGITS, [expr], ir_type, span),
            (_, Ty::Integer) => match constant {
                Some(value) if value.abs() >= self.largest_integer() as f64 + 0.5 => {
                    return Err(
                        self.error(Message::IntegerOverflow.at(span, format_args!("{value:e}")))
                    );
                }
                Some(value) if is_small_whole(value) || rounds_surely(value) => {
                    Expr::integer((value + 0.5).floor() as i64, ir_type, span)
                }
                _ => apply(&library::ROUND, [expr], ir_type, span),
            },
            (Ty::Integer, Ty::Complex) if constant.is_some() => {
                self.convert(Value { expr, ty: from }, Ty::Real)?.converted(&ir_type)
            }
            (_, Ty::Complex) => expr.converted(&ir_type),
            _ => match (expr.as_integer(), constant) {
                (Some(whole), _) => {
                    self.real_literal(whole < 0, format!("{}.0", whole.unsigned_abs()), to, span)
                }
                (_, Some(value)) if from == Ty::Real && is_small_whole(value) => {
                    self.real_literal(value < 0.0, format!("{:.1}", value.abs()), to, span)
                }
                _ => expr.converted(&ir_type),
            },
        })
    }

    /// A choice between two integer constants becomes one between two real constants.
    fn convert_alternatives(&mut self, expr: &Expr, from: Ty, to: Ty) -> Option<Expr> {
        let ExprKind::If { condition, then, otherwise } = &expr.kind else { return None };
        let [then, otherwise] = [then, otherwise].map(|branch| match branch.as_slice() {
            [value] if value.as_integer().is_some() && to.is_real() => {
                Some(vec![self.convert(Value { expr: value.clone(), ty: from }, to).ok()?])
            }
            _ => None,
        });
        Some(Expr::conditional(
            (**condition).clone(),
            then?,
            otherwise?,
            self.ir_type(to),
            expr.span,
        ))
    }

    /// An operand of arithmetic. A string stands for the integer that it spells (4.5.2.1).
    pub(super) fn number(&mut self, value: Value) -> Lowered<Value> {
        match value.ty {
            Ty::String => Ok(Value { expr: self.convert(value, Ty::Integer)?, ty: Ty::Integer }),
            Ty::Boolean => {
                Err(self
                    .error(Message::ImproperType.at(value.expr.span, "a BOOLEAN is not a number")))
            }
            _ => Ok(value),
        }
    }

    /// A subscript, bound, position or length, rounded to an integer.
    pub(super) fn index(
        &mut self,
        expr: &'a ast::Expr,
        message: Message,
        owner: &Name,
    ) -> Lowered<Expr> {
        let value = self.value(expr)?;
        if value.ty > Ty::Real2 {
            let hint = format!("it is {}; only INTEGER, REAL and REAL2 will do", value.ty);
            return Err(self.error(message.at(expr.span, owner).with_hint(hint)));
        } else if value.ty != Ty::Integer && message == Message::SubscriptType {
            self.warn(Message::RealSubscript.at(expr.span, owner));
        }
        self.convert(value, Ty::Integer)
    }
}

/// Whether it is so far from a half that every arithmetic rounds it alike.
fn rounds_surely(value: f64) -> bool {
    (value.abs().fract() - 0.5).abs() > value.abs() / EXACT_IN_REAL * 2.0
}

fn is_small_whole(value: f64) -> bool {
    value.fract() == 0.0 && value.abs() <= EXACT_IN_REAL
}
