//! A `while` loop that cannot change its own condition is written as a `loop` that tests it, since
//! clippy rejects the `while` outright.

use super::effects::Facts;
use super::structure::negate;
use crate::walk::rewrite;
use crate::{Expr, ExprKind, LoopHead, Lowered, Program, Type};

pub(super) fn open_endless_loops(program: &Program, facts: &Facts, body: &mut [Expr]) {
    rewrite(body, &mut |e| {
        let ExprKind::Loop(repeat) = &mut e.kind else { return };
        let (LoopHead::While(condition), Some(label)) = (&mut repeat.head, repeat.label) else {
            return;
        };
        let is_more_than_variables = |e: &Expr| match e.as_place() {
            Some(_) => {
                e.as_variable().is_none_or(|v| program.variables[v].mode == crate::Mode::Name)
            }
            None => e.as_call().is_some() || !e.ty.has_value(),
        };
        if condition.contains(&is_more_than_variables) {
            return;
        }
        let changed = facts.of_all(program, &repeat.body).writes;
        if !facts.of(program, condition).reads.iter().any(|v| changed.contains(v)) {
            let (span, leave) = (condition.span, Lowered::Break(label));
            let (is_over, leave) = (negate(condition.take()), vec![Expr::jump(leave, span)]);
            repeat.body.insert(0, Expr::conditional(is_over, leave, Vec::new(), Type::Unit, span));
            repeat.head = LoopHead::Forever;
        }
    });
}
