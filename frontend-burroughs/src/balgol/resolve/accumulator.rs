//! One arithmetic operation, as the original compiled it for its single accumulator.
//!
//! What is in the accumulator decides how operators group, which sign a zero gets, and whether a
//! product keeps twenty digits. All that is settled here, so that only a tree is left.

use super::constants::Constant;
use super::{Checked, Resolver};
use crate::balgol::ast::Operator;
use crate::balgol::value::{Effect, Side, Value, ValueKind};

/// Counts the results that have been computed. The last is in the accumulator.
#[derive(Clone, Copy, Default)]
pub struct Accumulator(u64);

#[derive(Clone, Copy, Debug)]
pub enum Site {
    Constant(Constant),
    /// A variable or element, which is fetched only when it is used.
    Memory,
    Computed(u64),
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub value: Value,
    /// A minus that has not been applied yet.
    pub minus: bool,
    pub site: Site,
}

impl Operand {
    pub fn applied(self) -> Value {
        self.value.negated_if(self.minus)
    }

    pub fn is_constant(&self, number: i64) -> bool {
        self.constant().is_some_and(|constant| constant.is(number))
    }
}

impl Resolver<'_> {
    /// A new result, which displaces the one before it.
    pub(super) fn computed(&mut self, value: Value, minus: bool) -> Operand {
        self.displace_accumulator();
        Operand { value, minus, site: Site::Computed(self.accumulator.0) }
    }

    pub(super) fn displace_accumulator(&mut self) {
        self.accumulator.0 += 1;
    }

    pub(super) fn is_in_accumulator(&self, operand: &Operand) -> bool {
        matches!(operand.site, Site::Computed(number) if number == self.accumulator.0)
    }

    /// Whether it is an integer product whose high digits are still there.
    pub(super) fn is_long_product(&self, operand: &Operand) -> bool {
        matches!(operand.value.kind, ValueKind::Product(_) | ValueKind::Square(_))
            && self.is_exact
            && !operand.value.is_real
            && self.is_in_accumulator(operand)
    }

    /// Floats an integer operand that is not a constant.
    fn floated_variable(&mut self, operand: Operand) -> Operand {
        if operand.value.is_real || operand.constant().is_some() {
            return operand;
        }
        let stays = operand.minus && self.is_in_accumulator(&operand);
        let value = operand.value.negated_if(operand.minus && !stays);
        self.computed(value.wrapped(ValueKind::Float, true), stays)
    }

    pub(super) fn floated(&mut self, operand: Operand) -> Operand {
        self.floated_variable(operand).floated_constant()
    }

    /// `+`, `.` or `/`.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        mut left: Operand,
        mut right: Operand,
    ) -> Checked<Operand> {
        let is_real = left.value.is_real || right.value.is_real;
        if is_real {
            (left, right) = (self.floated_variable(left), self.floated_variable(right));
        }
        let constant_side = match (left.constant(), right.constant()) {
            (Some(first), Some(second)) => {
                return self.fold(operator, (left, first), (right, second));
            }
            (Some(constant), None) => Some((Side::Left, constant)),
            (None, Some(constant)) => Some((Side::Right, constant)),
            (None, None) => None,
        };
        if let Some((side, constant)) = constant_side.filter(|_| self.is_exact) {
            let (fixed, other) = match side {
                Side::Left => (&mut left, &mut right),
                Side::Right => (&mut right, &mut left),
            };
            if operator != Operator::Plus {
                other.minus ^= std::mem::take(&mut fixed.minus);
            }
            let is_shift = !is_real && constant.is_power_of_ten();
            match operator {
                Operator::Plus if constant.is(0) => return Ok(other.clone()),
                Operator::Times if constant.is(1) => return Ok(other.clone()),
                Operator::Times if constant.is(0) => return Ok(self.vanished(other, fixed)),
                Operator::Times if is_shift => {
                    let digits = other.clone().applied();
                    let value = digits.paired(ValueKind::Rotation, fixed.value.clone());
                    return Ok(self.computed(value, false));
                }
                Operator::Divide if is_shift && side == Side::Right => {
                    let value = self.quotient(left.applied(), right.value);
                    return Ok(self.computed(value, false));
                }
                _ => {}
            }
        }
        if is_real {
            (left, right) = (left.floated_constant(), right.floated_constant());
        }
        Ok(match operator {
            Operator::Plus => self.sum(left, right),
            Operator::Times => self.product(left, right),
            _ => self.division(left, right),
        })
    }

    /// A product with the constant zero is that constant, with its own type.
    fn vanished(&mut self, other: &Operand, zero: &Operand) -> Operand {
        if other.value.effect == Effect::Quiet {
            return zero.clone();
        }
        self.computed(other.value.clone().paired(ValueKind::Then, zero.value.clone()), false)
    }

    fn sum(&mut self, left: Operand, right: Operand) -> Operand {
        let leading = [&left, &right].into_iter().find(|operand| self.is_in_accumulator(operand));
        let minus = leading.is_some_and(|operand| operand.minus);
        let value = self.signed_sum(left, right, minus);
        self.computed(value, minus)
    }

    /// The sum, or its negative.
    pub(super) fn signed_sum(&self, left: Operand, right: Operand, negative: bool) -> Value {
        let leader = if self.is_in_accumulator(&left) {
            Side::Left
        } else if self.is_in_accumulator(&right) || !(left.minus || right.minus) {
            Side::Right
        } else {
            Side::Left
        };
        let [left, right] = [left, right].map(|operand| operand.applied().negated_if(negative));
        let sum = left.paired(|operands| ValueKind::Sum { operands, leader }, right);
        Value { is_mirrored: negative, ..sum }
    }

    pub(super) fn product(&mut self, left: Operand, right: Operand) -> Operand {
        let minus = left.minus != right.minus;
        let stays = minus && (self.is_in_accumulator(&left) || self.is_in_accumulator(&right));
        let value = left.value.negated_if(minus && !stays).paired(ValueKind::Product, right.value);
        self.computed(value, stays)
    }

    fn division(&mut self, left: Operand, right: Operand) -> Operand {
        let minus = left.minus != right.minus;
        let stays = minus && self.is_in_accumulator(&left);
        let value = if self.is_long_product(&left) {
            long_division(left.value, right.value, false)
        } else {
            self.quotient(left.value.negated_if(minus && !stays), right.value)
        };
        self.computed(value, stays)
    }

    /// A minus can be moved out of a dividend, unless it is floating and the divisor may be zero:
    /// that result has no sign.
    pub(super) fn quotient(&self, dividend: Value, divisor: Value) -> Value {
        let keeps_sign =
            !self.is_exact || !dividend.is_real || divisor.is_literal() && !divisor.is_zero();
        let turns = divisor.is_mirrored && (divisor.is_real || !self.is_exact);
        let is_mirrored = keeps_sign && dividend.is_mirrored != turns;
        Value { is_mirrored, ..dividend.paired(ValueKind::Quotient, divisor) }
    }
}

pub fn long_division(product: Value, divisor: Value, keeps_remainder: bool) -> Value {
    let is_mirrored = product.is_mirrored && !keeps_remainder;
    let kind = |operands| ValueKind::LongDivision { operands, keeps_remainder };
    Value { is_mirrored, ..product.paired(kind, divisor) }
}
