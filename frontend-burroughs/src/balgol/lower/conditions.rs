//! Relations and Boolean operations (chapter III).

use algolx_ir::{BinaryOp, Expr, ExprKind, I64, Literal, Type, UnaryOp};

use super::Lowerer;
use crate::balgol::ast::{Operator, Relation};
use crate::balgol::value::{Effect, Value, ValueKind};

fn comparison(relation: Relation, negate: bool) -> BinaryOp {
    let (plain, opposite) = match relation {
        Relation::Less => (BinaryOp::Less, BinaryOp::GreaterOrEqual),
        Relation::LessOrEqual => (BinaryOp::LessOrEqual, BinaryOp::Greater),
        Relation::Equal => (BinaryOp::Equal, BinaryOp::NotEqual),
        Relation::NotEqual => (BinaryOp::NotEqual, BinaryOp::Equal),
        Relation::GreaterOrEqual => (BinaryOp::GreaterOrEqual, BinaryOp::Less),
        Relation::Greater => (BinaryOp::Greater, BinaryOp::LessOrEqual),
    };
    if negate { opposite } else { plain }
}

fn not_if(negate: bool, truth: Expr) -> Expr {
    let span = truth.span;
    if negate { Expr::unary(UnaryOp::Not, truth, span) } else { truth }
}

impl Lowerer<'_> {
    /// A constant zero, which in exact arithmetic is bare, so that it makes a test of the sign.
    fn zero_for(&self, other: &Expr) -> Expr {
        match self.is_exact || other.ty.is_integer() {
            true => Expr::integer(0, Type::Number(&I64), other.span),
            false => Expr::literal(Literal::Real("0.0".to_owned()), other.ty.clone(), other.span),
        }
    }

    pub(super) fn is_nonzero(&self, number: Expr, negate: bool) -> Expr {
        if let ExprKind::Literal(Literal::Integer(constant)) = number.kind {
            return Expr::bool((constant != 0) != negate, number.span);
        }
        let zero = self.zero_for(&number);
        Expr::binary(comparison(Relation::NotEqual, negate), number, zero)
    }

    /// Whether the value is true, or with `negate` false.
    pub(super) fn truth(&mut self, value: &Value, negate: bool) -> Expr {
        match &value.kind {
            ValueKind::Relation(relation, operands) => {
                let [mut left, mut right] =
                    [&operands[0], &operands[1]].map(|it| self.number(it, false));
                if operands[1].is_zero() {
                    right = Expr { span: right.span, ..self.zero_for(&left) };
                } else if operands[0].is_zero() {
                    left = Expr { span: left.span, ..self.zero_for(&right) };
                }
                Expr::binary(comparison(*relation, negate), left, right)
            }
            ValueKind::Not(operand) if !negate && matches!(operand.kind, ValueKind::Logic(..)) => {
                not_if(true, self.truth(operand, false))
            }
            ValueKind::Not(operand) => self.truth(operand, !negate),
            ValueKind::Logic(operator, operands) => self.logic(*operator, operands, negate),
            _ => match self.natural(value, false) {
                truth if truth.ty == Type::Bool => not_if(negate, truth),
                number => self.is_nonzero(number, negate),
            },
        }
    }

    /// The test of a `FOR`, whose limit keeps its type so that the loop can be seen to count.
    pub(super) fn loop_test(&mut self, test: &Value, negate: bool) -> Expr {
        match &test.kind {
            ValueKind::Relation(relation, operands) if !operands[0].is_real => {
                let [counter, limit] =
                    [&operands[0], &operands[1]].map(|it| self.number(it, false));
                Expr::binary(comparison(*relation, negate), counter, limit)
            }
            _ => self.truth(test, negate),
        }
    }

    fn logic(&mut self, operator: Operator, [left, right]: &[Value; 2], negate: bool) -> Expr {
        if operator == Operator::Equivalent {
            let op = comparison(Relation::Equal, negate);
            return Expr::binary(op, self.truth(left, false), self.truth(right, false));
        }
        let is_and = (operator == Operator::And) != negate;
        let op = match (is_and, self.must_be_evaluated(right)) {
            (true, true) => BinaryOp::And,
            (true, false) => BinaryOp::AndThen,
            (false, true) => BinaryOp::Or,
            (false, false) => BinaryOp::OrElse,
        };
        let left = self.truth(left, negate != (operator == Operator::Implies));
        Expr::binary(op, left, self.truth(right, negate))
    }

    /// The original evaluated both operands of `AND` and `OR`, which shows if the second makes a
    /// call, or may divide by zero or make the library complain.
    fn must_be_evaluated(&self, value: &Value) -> bool {
        use ValueKind as K;
        let mut may_report = false;
        value.walk(&mut |part| {
            may_report |= match &part.kind {
                K::Quotient(operands)
                | K::Remainder(operands)
                | K::LongDivision { operands, .. } => !operands[1].is_literal(),
                kind => matches!(kind, K::Library(..) | K::Power(_)),
            };
        });
        value.effect >= Effect::Calls || may_report && self.is_exact
    }
}
