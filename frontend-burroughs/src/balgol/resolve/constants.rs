//! Constants, and the arithmetic that the compiler did on them.

use algolx_runtime::b220::{Int, Real, take_overflow};
use algolx_source::Span;

use super::accumulator::{Operand, Site};
use super::{Checked, Resolver};
use crate::balgol::ast::{Number, Operator};
use crate::balgol::errors::Original;
use crate::balgol::value::{Value, ValueKind};

const WORD_DIGITS: usize = 10;

/// The magnitude of a constant, as the machine has it.
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    Integer(i64),
    Real(Real),
}

impl Constant {
    pub fn real(self) -> Real {
        match self {
            Self::Integer(number) => Int(number).float(),
            Self::Real(number) => number,
        }
    }

    pub fn is(self, number: i64) -> bool {
        self.real().word().0 == Int(number).float().word().0
    }

    /// Whether it is the integer 10, or 100, and so on.
    pub fn is_power_of_ten(self) -> bool {
        matches!(self, Self::Integer(number @ 10..) if 10_i64.pow(number.ilog10()) == number)
    }
}

impl Operand {
    pub fn integer(number: i64, span: Span) -> Self {
        let value = Value::new(ValueKind::Integer(number.abs()), false, span);
        Self { value, minus: number < 0, site: Site::Constant(Constant::Integer(number.abs())) }
    }

    pub fn constant(&self) -> Option<Constant> {
        match self.site {
            Site::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    /// An integer constant as a floating one. Anything else stays as it is.
    pub fn floated_constant(self) -> Self {
        let Site::Constant(constant @ Constant::Integer(number)) = self.site else { return self };
        let value = Value::new(ValueKind::Real(format!("{number}.0")), true, self.value.span);
        Self { value, site: Site::Constant(Constant::Real(constant.real())), ..self }
    }
}

impl Resolver<'_> {
    pub(super) fn number(&mut self, number: &Number, span: Span) -> Checked<Operand> {
        match number {
            Number::Integer(digits) => match digits.parse() {
                Ok(number) if digits.len() <= WORD_DIGITS => Ok(Operand::integer(number, span)),
                _ => self.out_of_range(span, "an integer has at most ten digits"),
            },
            Number::Real(text) => {
                let Some(word) = Real::parse(text) else {
                    return self.out_of_range(span, "a floating constant is less than 1**49");
                };
                let digits = text.split('e').next().unwrap_or(text).replace('.', "");
                if self.is_exact && digits.trim_start_matches('0').len() > WORD_DIGITS {
                    let message = "the original made nonsense of a constant of over ten digits";
                    let hint = "its first eight digits are used";
                    self.diagnostics
                        .push(algolx_source::Diagnostic::warning(span, message).with_hint(hint));
                }
                let vanishes = self.is_exact && word.word().0 == 0;
                let text = if vanishes { "0.0" } else { text };
                let value = Value::new(ValueKind::Real(text.to_owned()), true, span);
                Ok(Operand { value, minus: false, site: Site::Constant(Constant::Real(word)) })
            }
        }
    }

    fn out_of_range<T>(&mut self, span: Span, hint: &str) -> Checked<T> {
        self.error(Original::ConstantRange.error(
            span,
            "this constant does not fit in a word",
            hint,
        ))
    }

    /// Two constants make a third. A floating one keeps the form of its source.
    pub(super) fn fold(
        &mut self,
        operator: Operator,
        (left, first): (Operand, Constant),
        (right, second): (Operand, Constant),
    ) -> Checked<Operand> {
        const HINT: &str =
            "the compiler combines constants, and refuses an overflow or a zero divisor";
        let span = left.value.span.to(right.value.span);
        take_overflow();
        if let (Constant::Integer(first), Constant::Integer(second)) = (first, second) {
            let signed = |number: i64, minus| if minus { -number } else { number };
            let (first, second) = (signed(first, left.minus), signed(second, right.minus));
            let result = match operator {
                Operator::Plus => first.checked_add(second),
                Operator::Times => first.checked_mul(second),
                _ => first.checked_div(second),
            };
            return match result.filter(|number| number.unsigned_abs() < 10_u64.pow(10)) {
                Some(number) => Ok(Operand::integer(number, span)),
                None => self.out_of_range(span, HINT),
            };
        }
        let signed = |number: Constant, minus| if minus { -number.real() } else { number.real() };
        let (first, second) = (signed(first, left.minus), signed(second, right.minus));
        let result = match operator {
            Operator::Plus => first + second,
            Operator::Times => first * second,
            _ => first / second,
        };
        if take_overflow() {
            return self.out_of_range(span, HINT);
        }
        let minus = result.is_sign_negative();
        let (left, right) = (left.floated_constant(), right.floated_constant());
        let value = match operator {
            _ if self.is_exact && result.word().0 == 0 => {
                Value::new(ValueKind::Real("0.0".to_owned()), true, span)
            }
            Operator::Plus => self.signed_sum(left, right, minus),
            Operator::Times => {
                left.applied().paired(ValueKind::Product, right.applied()).negated_if(minus)
            }
            _ => self.quotient(left.applied(), right.applied()).negated_if(minus),
        };
        Ok(Operand { value, minus, site: Site::Constant(Constant::Real(result.abs())) })
    }
}
