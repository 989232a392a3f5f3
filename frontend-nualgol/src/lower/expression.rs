//! Arithmetic, Boolean and string expressions (chapter 4).

use algolx_ir::{BinaryOp, Expr, Type, UnaryOp};
use algolx_source::Span;

use super::conversion::{constant_value, plain_integer};
use super::logic::{connective, equivalence, not};
use super::{Actual, Lowered, Lowering, Value, apply};
use crate::ast::{self, ExprKind, Operator, Prefix, Ty};
use crate::library;
use crate::message::Message;

fn truth(expr: Expr) -> Value {
    Value { expr, ty: Ty::Boolean }
}

/// `-A*B` means `-(A*B)`, which is the same number as `(-A)*B` and needs no parentheses in Rust.
fn negate(operand: Expr, is_product: bool, span: Span) -> Expr {
    match (operand.as_integer(), operand.kind) {
        (Some(value), _) => Expr::integer(-value, operand.ty, span),
        (
            _,
            algolx_ir::ExprKind::Binary(op @ (BinaryOp::Multiply | BinaryOp::Divide), left, right),
        ) if is_product => Expr::binary(op, negate(*left, true, span), *right),
        (_, kind) => Expr::unary(UnaryOp::Negate, Expr { kind, ..operand }, span),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn value_of(&mut self, actual: Actual<'a>) -> Lowered<Value> {
        match actual {
            Actual::Source(expr) => self.value(expr),
            Actual::Parameter(id, span) => self.parameter_value(id, span),
        }
    }

    pub(super) fn value(&mut self, expr: &'a ast::Expr) -> Lowered<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Integer(value) => self.integer_constant(*value, span),
            ExprKind::Real(digits, ty) => self.real_constant(digits, *ty, span),
            ExprKind::Complex(re, im) => {
                let (re, im) = (self.value(re)?, self.value(im)?);
                self.complex(re, im, span)
            }
            ExprKind::Boolean(value) => Ok(truth(Expr::bool(*value, span))),
            ExprKind::String(text) => Ok(Value { expr: Expr::str(text, span), ty: Ty::String }),
            ExprKind::Reference(reference) => self.reference_value(reference),
            ExprKind::Unary(Prefix::Not, operand) => Ok(truth(not(self.boolean(operand)?))),
            ExprKind::Unary(prefix, operand) => {
                let value = self.value(operand)?;
                let Value { mut expr, ty } = self.number(value)?;
                if *prefix == Prefix::Minus {
                    expr = negate(expr, matches!(operand.kind, ExprKind::Binary(..)), span);
                }
                Ok(Value { expr, ty })
            }
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            ExprKind::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise, span)
            }
            ExprKind::Parentheses(inner) if inner.len() == 1 => self.value(&inner[0]),
            ExprKind::Parentheses(_) | ExprKind::For(..) | ExprKind::Format(_) => {
                let error = Message::IllegalConstruction.at(span, "this is not an expression");
                Err(self.error(error.with_hint("sublists, `FOR` and formats stand only in lists")))
            }
        }
    }

    fn boolean(&mut self, expr: &'a ast::Expr) -> Lowered<Expr> {
        self.truth_value(expr, Message::ImproperType)
    }

    pub(super) fn condition(&mut self, expr: &'a ast::Expr) -> Lowered<Expr> {
        let condition = self.truth_value(expr, Message::TypeBeforeThen)?;
        Ok(self.watched_condition(condition, expr.span))
    }

    pub(super) fn truth_value(&mut self, expr: &'a ast::Expr, message: Message) -> Lowered<Expr> {
        match self.value(expr)? {
            Value { expr, ty: Ty::Boolean } => Ok(expr),
            Value { ty, .. } => {
                Err(self.error(message.at(expr.span, format_args!("this is {ty}, not BOOLEAN"))))
            }
        }
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &'a ast::Expr,
        right: &'a ast::Expr,
        span: Span,
    ) -> Lowered<Value> {
        let logical = match operator {
            Operator::And => BinaryOp::AndThen,
            Operator::Or | Operator::Implies => BinaryOp::OrElse,
            Operator::Xor => BinaryOp::NotEqual,
            Operator::Equivalent => BinaryOp::Equal,
            _ => {
                let is_constant = right.is_constant() && left.is_constant();
                let (left, right) = (self.value(left), self.value(right));
                return match operator {
                    Operator::Relation(op) => {
                        self.relation(op, left?, right?, is_constant).map(truth)
                    }
                    _ => self.arithmetic(operator, left?, right?, is_constant, span),
                };
            }
        };
        let (left, right) = (self.boolean(left), self.boolean(right));
        let left = if operator == Operator::Implies { not(left?) } else { left? };
        Ok(truth(match logical {
            BinaryOp::AndThen | BinaryOp::OrElse => {
                connective(&self.program, logical, left, right?)
            }
            _ => equivalence(logical == BinaryOp::Equal, left, right?),
        }))
    }

    fn relation(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        is_constant: bool,
    ) -> Lowered<Expr> {
        let span = left.expr.span.to(right.expr.span);
        if (left.ty, right.ty) == (Ty::String, Ty::String) {
            return Ok(self.compare_strings(op, left.expr, right.expr));
        } else if (left.ty, right.ty) == (Ty::Boolean, Ty::Boolean) {
            let error = Message::ImproperType.at(span, "a relation cannot compare BOOLEAN values");
            return Err(self.error(error.with_hint("use `EQIV` or `XOR`")));
        }
        let (left, right) = (self.number(left)?, self.number(right)?);
        let (ty, is_equality) =
            (left.ty.max(right.ty), matches!(op, BinaryOp::Equal | BinaryOp::NotEqual));
        if ty == Ty::Complex && !is_equality {
            return Err(
                self.error(Message::ComplexRelation.at(span, "only `EQL` and `NEQ` are defined"))
            );
        } else if is_constant {
            self.warn(Message::ComparedConstants.at(span, "The result is always the same"));
        } else if is_equality && ty != Ty::Integer {
            self.warn(
                Message::RealEquality.at(span, format_args!("{ty} values are approximations")),
            );
        }
        Ok(Expr::binary(op, self.convert(left, ty)?, self.convert(right, ty)?))
    }

    /// The types of the results are those of 4.2.4.
    fn arithmetic(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        is_constant: bool,
        span: Span,
    ) -> Lowered<Value> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        let widest = left.ty.max(right.ty);
        let (op, ty) = match operator {
            Operator::Add => (BinaryOp::Add, widest),
            Operator::Subtract => (BinaryOp::Subtract, widest),
            Operator::Multiply => (BinaryOp::Multiply, widest),
            Operator::Divide => (BinaryOp::Divide, widest.max(Ty::Real)),
            Operator::IntegerDivide if widest == Ty::Complex => {
                return Err(
                    self.error(Message::ImproperType.at(span, "`//` cannot divide COMPLEX values"))
                );
            }
            Operator::IntegerDivide => (BinaryOp::Divide, Ty::Integer),
            _ => return self.power(left, right, span),
        };
        if widest > ty {
            self.warn(Message::RealIntegerDivide.at(span, "it is rounded first"));
        }
        let (left, right) = (self.convert(left, ty)?, self.convert(right, ty)?);
        if op == BinaryOp::Divide && is_constant && constant_value(&right) == Some(0.0) {
            return Err(self.error(Message::DivisionByZero.at(span, "both operands are constants")));
        }
        Ok(Value { expr: Expr::binary(op, left, right), ty })
    }

    fn power(&mut self, base: Value, exponent: Value, span: Span) -> Lowered<Value> {
        let ty = base.ty.max(exponent.ty).max(Ty::Real);
        let base = self.convert(base, ty)?;
        let (routine, exponent) = match exponent.ty {
            Ty::Integer => (&library::POWI, plain_integer(exponent.expr)),
            _ => (&library::POW, self.convert(exponent, ty)?),
        };
        Ok(Value { expr: apply(routine, [base, exponent], self.ir_type(ty), span), ty })
    }

    fn conditional(
        &mut self,
        condition: &'a ast::Expr,
        then: &'a ast::Expr,
        otherwise: &'a ast::Expr,
        span: Span,
    ) -> Lowered<Value> {
        let (condition, then, otherwise) =
            (self.condition(condition), self.value(then), self.value(otherwise));
        let (condition, then, otherwise) = (condition?, then?, otherwise?);
        let ty = then.ty.max(otherwise.ty);
        if then.ty != otherwise.ty && !ty.is_arithmetic() {
            let detail =
                format_args!("one alternative is {} and the other {}", then.ty, otherwise.ty);
            return Err(self.error(Message::ImproperType.at(span, detail)));
        }
        let (mut then, mut otherwise) = (self.convert(then, ty)?, self.convert(otherwise, ty)?);
        if (then.ty == Type::Str) != (otherwise.ty == Type::Str) {
            (then, otherwise) = (self.handle(then), self.handle(otherwise));
        }
        let ir_type = then.ty.clone();
        Ok(Value {
            expr: Expr::conditional(condition, vec![then], vec![otherwise], ir_type, span),
            ty,
        })
    }
}
