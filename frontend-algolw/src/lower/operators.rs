//! Formulas (6.3 to 6.8).

use algolx_ir::{BinaryOp, Expr, ExprKind, Literal, Type, UnaryOp};
use algolx_source::{Diagnostic, Span};

use super::numbers::plain;
use super::{Lowering, Value, apply};
use crate::ast::{Infix, NodeKind, Prefix, Term};
use crate::codes::Code;
use crate::precedence::{Step, group, is_valid};
use crate::types::{LONG_REAL, Precision, Ty};
use crate::{Edition, library};

impl Lowering<'_> {
    pub(super) fn formula(&mut self, terms: &[Term], span: Span) -> Value {
        let mut operands = Vec::new();
        for term in terms {
            if let Term::Operand(node) = term {
                self.learnt.needs_june |=
                    matches!(node.kind, NodeKind::If { .. } | NodeKind::CaseExpression { .. });
                let mut operand = self.expression(node);
                operand.expr.span = node.span;
                operands.push(operand);
            }
        }
        let Some(steps) = self.grouping(terms, &operands, span) else { return Value::wrong(span) };
        let mut operands = operands.into_iter();
        let mut stack: Vec<Value> = Vec::new();
        for step in steps {
            let value = match step {
                Step::Operand => operands.next(),
                Step::Prefix(operator, at) => stack.pop().map(|it| self.prefix(operator, at, it)),
                Step::Infix(operator, at) => (stack.pop().zip(stack.pop()))
                    .map(|(right, left)| self.infix(operator, at, left, right)),
                Step::Is(class) => stack.pop().map(|reference| self.class_test(reference, class)),
            };
            stack.extend(value);
        }
        stack.pop().unwrap_or_else(|| Value::wrong(span))
    }

    /// Chooses between the editions' readings of a formula.
    fn grouping<'t>(
        &mut self,
        terms: &'t [Term],
        operands: &[Value],
        span: Span,
    ) -> Option<Vec<Step<'t>>> {
        let (other_edition, name, other_name) = match self.edition {
            Edition::February => (Edition::June, "february", "june"),
            Edition::June => (Edition::February, "june", "february"),
        };
        let (own, other) = (group(terms, self.edition), group(terms, other_edition));
        let types = || operands.iter().map(|operand| &operand.ty);
        if types().any(|ty| *ty == Ty::Wrong) {
            return None;
        }
        let valid =
            |steps: &Option<Vec<Step<'_>>>| steps.as_ref().is_some_and(|it| is_valid(it, types()));
        if own != other && valid(&other) {
            if valid(&own) {
                let message = "the February and June editions group this differently";
                let hint = format!("it is read as by `--edition {name}`; parentheses settle it");
                self.report(Diagnostic::warning(span, message).with_hint(hint));
            } else if self.edition_is_given {
                let code = if own.is_some() { Code::Operands } else { Code::Parentheses };
                let hint = format!("add parentheses, or pass `--edition {other_name}`");
                let message = "by this edition's precedence, the operands do not fit the operators";
                self.report(code.error(span, message).with_hint(hint));
                return None;
            } else {
                self.learnt.needs_june |= other_edition == Edition::June;
                return other;
            }
        }
        if own.is_none() && other.is_none() {
            let error =
                Code::Parentheses.error(span, "one relation cannot be the operand of another");
            self.report(error.with_hint("put each in parentheses, and join them with AND or OR"));
        }
        own.or(other)
    }

    fn prefix(&mut self, operator: Prefix, at: Span, operand: Value) -> Value {
        let span = at.to(operand.expr.span);
        let Some(ty) = operator.result(&operand.ty) else {
            let (symbol, found) = (operator.symbol(), self.describe(&operand.ty));
            let takes = if operator == Prefix::Not { "LOGICAL or BITS" } else { "a number" };
            let error =
                Code::Operand.error(span, format!("`{symbol}` cannot be applied to {found}"));
            return self.report(error.with_hint(format!("it takes {takes}")));
        };
        let expr = match operator {
            Prefix::Plus | Prefix::Long | Prefix::Short => self.convert(operand, &ty),
            Prefix::Minus => negated(operand.expr, span),
            Prefix::Not => Expr::unary(UnaryOp::Not, operand.expr, span),
            Prefix::Abs => {
                Expr { ty: self.ir_type(&ty), ..Expr::unary(UnaryOp::Abs, operand.expr, span) }
            }
        };
        Value { expr: Expr { span, ..expr }, ty }
    }

    fn infix(&mut self, operator: Infix, at: Span, left: Value, right: Value) -> Value {
        let span = left.expr.span.to(right.expr.span);
        let ty = match operator.result(&left.ty, &right.ty) {
            Some(Ty::Wrong) => return Value::wrong(span),
            Some(ty) => ty,
            None => {
                let (left, right) = (self.describe(&left.ty), self.describe(&right.ty));
                let symbol = operator.symbol();
                let message = format!("`{symbol}` cannot be applied to {left} and {right}");
                return self
                    .report(Code::Operands.error(at, message).with_hint(operand_rule(operator)));
            }
        };
        let operation = match (operator, &ty) {
            (Infix::Power | Infix::Shl | Infix::Shr, _) => {
                let routine = match operator {
                    Infix::Shl => &library::SHIFT_LEFT,
                    Infix::Shr => &library::SHIFT_RIGHT,
                    _ if self.is_native() && ty == LONG_REAL => &library::NATIVE_POWER,
                    _ => &library::POWER,
                };
                let operands = [self.convert(left, &ty), plain(right.expr)];
                return Value { expr: apply(routine, operands, self.ir_type(&ty), span), ty };
            }
            (Infix::Add, _) => BinaryOp::Add,
            (Infix::Subtract, _) => BinaryOp::Subtract,
            (Infix::Multiply, _) => BinaryOp::Multiply,
            (Infix::Divide | Infix::Div, _) => BinaryOp::Divide,
            (Infix::Rem, _) => BinaryOp::Remainder,
            (Infix::And, Ty::Bits) => BinaryOp::And,
            (Infix::Or, Ty::Bits) => BinaryOp::Or,
            (Infix::And, _) => BinaryOp::AndThen,
            (Infix::Or, _) => BinaryOp::OrElse,
            (Infix::Equal, _) => BinaryOp::Equal,
            (Infix::NotEqual, _) => BinaryOp::NotEqual,
            (Infix::Less, _) => BinaryOp::Less,
            (Infix::LessOrEqual, _) => BinaryOp::LessOrEqual,
            (Infix::Greater, _) => BinaryOp::Greater,
            (Infix::GreaterOrEqual, _) => BinaryOp::GreaterOrEqual,
        };
        let (left, right) = if operation.is_comparison() {
            self.learnt.needs_june |=
                left.ty == Ty::Logical && !matches!(operator, Infix::Equal | Infix::NotEqual);
            self.comparable(left, right)
        } else {
            (self.convert(left, &ty), self.convert(right, &ty))
        };
        Value { expr: Expr { span, ..Expr::binary(operation, left, right) }, ty }
    }

    /// The operands of a relation, converted without loss (6.4.2.1).
    fn comparable(&mut self, left: Value, right: Value) -> (Expr, Expr) {
        let common = self.common_type(&left.ty, &right.ty).unwrap_or(Ty::Wrong);
        let ty = match (&left.ty, &common) {
            (Ty::String(length), _) => {
                self.check_characters(&left.expr);
                self.check_characters(&right.expr);
                // Two literals would be compared as Rust compares them.
                if left.expr.ty == Type::Str && right.expr.ty == Type::Str {
                    return (self.padded(left.expr, *length), right.expr);
                }
                return (left.expr, right.expr);
            }
            (_, Ty::Real(_) | Ty::Complex(_)) => {
                let is_short =
                    |it: &Value| it.ty.precision() == Precision::Short || self.is_short(&it.expr);
                let both_fit = is_short(&left) && is_short(&right);
                common.floating(if both_fit { common.precision() } else { Precision::Long })
            }
            _ => common,
        };
        (self.convert(left, &ty), self.convert(right, &ty))
    }
}

/// `-A * B` negates the product (6.3.1). For reals that is the same as negating `A`, which needs no
/// parentheses.
fn negated(expr: Expr, span: Span) -> Expr {
    match expr.kind {
        ExprKind::Literal(Literal::Integer(value)) => Expr::integer(-value, expr.ty, span),
        ExprKind::Binary(operator @ (BinaryOp::Multiply | BinaryOp::Divide), left, right)
            if !expr.ty.is_integer() =>
        {
            Expr::binary(operator, negated(*left, span), *right)
        }
        _ => Expr::unary(UnaryOp::Negate, expr, span),
    }
}

fn operand_rule(operator: Infix) -> &'static str {
    match operator {
        Infix::Add | Infix::Subtract | Infix::Multiply | Infix::Divide => "it takes two numbers",
        Infix::Div | Infix::Rem => "it takes two integers; `/` and `**` give reals",
        Infix::Power => "it takes a number and an integer; for a real power use EXP and LN",
        Infix::Shl | Infix::Shr => "it takes BITS and an integer",
        Infix::And | Infix::Or => "it takes two LOGICAL values or two BITS values",
        Infix::Equal | Infix::NotEqual => "it takes two numbers, or two values of one type",
        _ => "it takes two strings, or two numbers that are not complex",
    }
}
