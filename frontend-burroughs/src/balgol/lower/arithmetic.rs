//! Writes sums, products and powers as formulas.
//!
//! The machine often computed the negative of what was written, and negated it later. That changes
//! only the sign of a zero, so the source's form is restored wherever that sign cannot be seen.

use algolx_ir::{BinaryOp, Expr, ExprKind, I32, I64, Literal, Type, UnaryOp};

use super::{Lowerer, apply, runtime};
use crate::balgol::value::{Effect, Side, Value, ValueKind};

pub fn negated_if(negate: bool, value: Expr) -> Expr {
    let span = value.span;
    if negate { Expr::unary(UnaryOp::Negate, value, span) } else { value }
}

/// An integer constant with another integer type, so that it is written without a wrapper.
pub fn bare(value: Expr, ty: &Type) -> Expr {
    match value.kind {
        ExprKind::Literal(Literal::Integer(_)) => Expr { ty: ty.clone(), ..value },
        ExprKind::Unary(UnaryOp::Negate, ref operand)
            if matches!(operand.kind, ExprKind::Literal(Literal::Integer(_))) =>
        {
            negated_if(true, bare((**operand).clone(), ty))
        }
        _ => value,
    }
}

impl Lowerer<'_> {
    /// The value as a number, or its negative. `strict` keeps the sign of a zero.
    pub(super) fn signed(&mut self, value: &Value, negate: bool, strict: bool) -> Expr {
        let strict = strict && self.is_exact;
        // A floating zero comes out positive whatever the operands' signs, so there a minus that
        // matters has to stay outside.
        let is_symmetric = !(strict && value.is_real);
        let moves_in = negate && is_symmetric;
        let result = match &value.kind {
            ValueKind::Negate(operand) => return self.signed(operand, !negate, strict),
            ValueKind::Sum { operands, leader } if moves_in && value.is_mirrored => {
                return self.sum(value, operands, strict.then_some(*leader), true);
            }
            ValueKind::Sum { operands, leader } => {
                self.sum(value, operands, (strict && !value.is_real).then_some(*leader), false)
            }
            ValueKind::Product(_) | ValueKind::Rotation(_) | ValueKind::LongDivision { .. }
                if moves_in && value.is_mirrored =>
            {
                return self.product(value, true, strict);
            }
            ValueKind::Quotient(_) if moves_in && value.is_mirrored => {
                return self.product(value, true, strict);
            }
            ValueKind::Float(operand) if moves_in && value.is_mirrored => {
                return self.signed(operand, true, false).converted(&self.number_type(true));
            }
            ValueKind::Product(_)
            | ValueKind::Rotation(_)
            | ValueKind::Quotient(_)
            | ValueKind::LongDivision { .. } => self.product(value, false, strict),
            _ => self.unsigned(value, strict),
        };
        negated_if(negate, Expr { span: value.span, ..result })
    }

    /// `leader` is the operand whose sign a zero must have, if that matters.
    fn sum(
        &mut self,
        sum: &Value,
        operands: &[Value; 2],
        leader: Option<Side>,
        negate: bool,
    ) -> Expr {
        use BinaryOp::{Add, Subtract};
        let [left, right] = operands;
        let minus = [left, right].map(|operand| operand.is_mirrored != negate);
        let may_swap = (is_untimed(left) || is_untimed(right))
            && left.effect.max(right.effect) < Effect::Assigns;
        let mut term = |side: Side, turned: bool| {
            let operand = if side == Side::Left { left } else { right };
            self.signed(operand, operand.is_mirrored != turned, leader == Some(side))
        };
        let mut in_order = |op, turn_left, turn_right| {
            Expr::binary(op, term(Side::Left, turn_left), term(Side::Right, turn_right))
        };
        let swapped = |sum: Expr| match sum.kind {
            ExprKind::Binary(op, left, right) => Expr::binary(op, *right, *left),
            _ => sum,
        };
        // In Rust a zero `a + b` has the sign of `b`, and a zero `a - b` that of `a`.
        match (leader, minus) {
            (None, [true, false]) if may_swap && sum.is_mirrored != negate => {
                swapped(in_order(Subtract, false, false))
            }
            (None | Some(Side::Right), [first, false]) => in_order(Add, first, false),
            (None | Some(Side::Left), [first, true]) => in_order(Subtract, first, false),
            (Some(Side::Right), [first, true]) => in_order(Add, first, true),
            (Some(Side::Left), [first, false]) if may_swap => swapped(in_order(Add, first, false)),
            (Some(Side::Left), [first, false]) => in_order(Subtract, first, true),
        }
    }

    /// A product or quotient, whose minus if any goes on its first operand.
    fn product(&mut self, value: &Value, negate: bool, strict: bool) -> Expr {
        let (ty, span) = (self.number_type(value.is_real), value.span);
        let strict = strict && !value.is_real;
        let literal = Type::Number(&I64);
        match &value.kind {
            ValueKind::Rotation(operands) => {
                let digits = self.signed(&operands[0], negate, strict);
                let power = bare(self.number(&operands[1], false), &literal);
                apply(&runtime::ROTATING_MUL, [digits, power], ty, span)
            }
            ValueKind::LongDivision { operands, keeps_remainder } => {
                let mut first = Vec::new();
                let [left, right] = match &operands[0].kind {
                    ValueKind::Product(factors) => self.factors(factors, negate, strict),
                    _ => {
                        let root = operands[0].operands().first().copied().unwrap_or(&operands[0]);
                        let root = self.repeatable(root, &mut first);
                        [negated_if(negate, root.clone()), root]
                    }
                };
                let divisor = bare(self.number(&operands[1], strict), &literal);
                let routine = if *keeps_remainder { &runtime::MUL_MOD } else { &runtime::MUL_DIV };
                super::after(
                    first,
                    apply(routine, [left, bare(right, &literal), divisor], ty, span),
                )
            }
            ValueKind::Quotient(operands) => {
                let [dividend, divisor] = &**operands;
                let turn = divisor.is_mirrored && (value.is_real || !self.is_exact);
                let dividend = self.signed(dividend, negate != turn, strict);
                Expr::binary(BinaryOp::Divide, dividend, self.signed(divisor, turn, strict))
            }
            ValueKind::Product(factors) => {
                let [left, right] = self.factors(factors, negate, strict);
                Expr::binary(BinaryOp::Multiply, left, right)
            }
            _ => self.signed(value, negate, strict),
        }
    }

    fn factors(&mut self, [left, right]: &[Value; 2], negate: bool, strict: bool) -> [Expr; 2] {
        let left = self.signed(left, negate != right.is_mirrored, strict);
        [left, self.signed(right, right.is_mirrored, strict)]
    }

    /// A value that can be written twice, if need be after a statement that keeps it.
    fn repeatable(&mut self, value: &Value, first: &mut Vec<Expr>) -> Expr {
        let number = self.signed(value, value.is_mirrored, false);
        if is_simple(value) { number } else { self.kept("factor", number, first) }
    }

    pub(super) fn square(&mut self, root: &Value) -> Expr {
        let number = self.signed(root, root.is_mirrored, false);
        let (ty, span) = (number.ty.clone(), number.span);
        let two = Expr::integer(2, Type::Number(&I32), span);
        match (self.is_exact, root.is_real) {
            _ if is_simple(root) => Expr::binary(BinaryOp::Multiply, number.clone(), number),
            (true, _) => apply(&runtime::SQUARED, [number], ty, span),
            (false, true) => apply(&runtime::POWI, [number, two], ty, span),
            (false, false) => apply(&runtime::POW, [number, two], ty, span),
        }
    }

    pub(super) fn power(&mut self, [base, power]: &[Value; 2], strict: bool) -> Expr {
        let (ty, span) = (self.number_type(base.is_real), base.span.to(power.span));
        let (number, exponent) = (self.number(base, strict), self.number(power, false));
        let (routine, exponent) = match (base.is_real, power.is_real, self.is_exact) {
            (_, true, _) => (&runtime::POWF, exponent),
            (true, _, true) => (&runtime::POWI, bare(exponent, &Type::Number(&I64))),
            (false, _, true) => (&runtime::POW, bare(exponent, &Type::Number(&I64))),
            (true, _, false) => {
                let narrow = Type::Number(&I32);
                let fits = matches!(power.unsigned().kind, ValueKind::Integer(..1_000_000_000));
                (
                    &runtime::POWI,
                    if fits { bare(exponent, &narrow) } else { exponent.converted(&narrow) },
                )
            }
            (false, _, false) => (&runtime::NATIVE_POW, exponent),
        };
        apply(routine, [number, exponent], ty, span)
    }
}

fn is_simple(value: &Value) -> bool {
    matches!(&value.kind, ValueKind::Load(location) if location.subscripts.is_empty())
}

/// Whether it makes no difference when a value is computed. Constant powers can all fail in only
/// one way, so their order does not show.
fn is_untimed(value: &Value) -> bool {
    let is_harmless = match &value.kind {
        ValueKind::Power(operands) => matches!(operands[1].kind, ValueKind::Integer(1..)),
        kind => kind.own_effect() == Effect::Quiet,
    };
    value.effect == Effect::Quiet || is_harmless && value.operands().into_iter().all(is_untimed)
}
