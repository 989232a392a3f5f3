//! Boolean operators (4.3.1). An operand that the one before it has already settled is left out,
//! since Rust's lints take it for a mistake.

use algolx_ir::{BinaryOp, Expr, ExprKind, Program, Type, UnaryOp};

use super::usage::is_repeatable;

pub fn not(operand: Expr) -> Expr {
    let span = operand.span;
    match operand.as_bool() {
        Some(value) => Expr::bool(!value, span),
        None => Expr::unary(UnaryOp::Not, operand, span),
    }
}

/// `EQIV` if `are_equal`, else `XOR`. A `NOT` on either side turns one into the other.
pub fn equivalence(mut are_equal: bool, left: Expr, right: Expr) -> Expr {
    let [left, right] = [left, right].map(|operand| match operand.kind {
        ExprKind::Unary(UnaryOp::Not, inner) => {
            are_equal = !are_equal;
            *inner
        }
        _ => operand,
    });
    Expr::binary(if are_equal { BinaryOp::Equal } else { BinaryOp::NotEqual }, left, right)
}

/// `op` is `AndThen` or `OrElse`.
pub fn connective(program: &Program, op: BinaryOp, left: Expr, mut right: Expr) -> Expr {
    if is_repeatable(program, &right) && is_repeatable(program, &left) {
        assume(&left, op == BinaryOp::AndThen, &mut right);
        if right.as_bool() == Some(op == BinaryOp::OrElse) && is_made_of_flags(&left) {
            return right;
        }
    }
    folded(op, left, right)
}

/// Whether it only looks at simple variables, and so cannot fail.
fn is_made_of_flags(expr: &Expr) -> bool {
    !expr.contains(&|e| e.ty != Type::Bool)
}

/// Rewrites `later`, which is only evaluated when `known` has this value.
fn assume(known: &Expr, value: bool, later: &mut Expr) {
    match &known.kind {
        ExprKind::Unary(UnaryOp::Not, inner) => assume(inner, !value, later),
        ExprKind::Binary(op @ (BinaryOp::AndThen | BinaryOp::OrElse), left, right)
            if value == (*op == BinaryOp::AndThen) =>
        {
            assume(left, value, later);
            assume(right, value, later);
        }
        _ => *later = substituted(later.clone(), known, value),
    }
}

fn substituted(expr: Expr, known: &Expr, value: bool) -> Expr {
    match expr.kind {
        _ if expr.is_same(known) => Expr::bool(value, expr.span),
        ExprKind::Unary(UnaryOp::Not, inner) => not(substituted(*inner, known, value)),
        ExprKind::Binary(op @ (BinaryOp::AndThen | BinaryOp::OrElse), left, right) => {
            folded(op, substituted(*left, known, value), substituted(*right, known, value))
        }
        _ => expr,
    }
}

fn folded(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let decisive = op == BinaryOp::OrElse;
    match (left.as_bool(), right.as_bool()) {
        (Some(value), _) if value == decisive => left,
        (Some(_), _) => right,
        (_, Some(value)) if value != decisive => left,
        _ => Expr::binary(op, left, right),
    }
}
