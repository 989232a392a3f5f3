//! Brings a front end's program into the shape that the other passes rely on.
//!
//! Afterwards a name argument is a `Thunk`, and a block yields a value exactly when its last item
//! has one.

use std::collections::BTreeSet;

use super::effects::Facts;
use crate::query::last_code_index;
use crate::walk::{rewrite, rewrite_blocks};
use crate::{
    Argument, BinaryOp, Block, Callee, Child, Effect, Expr, ExprKind, Lambda, Literal, Lowered,
    Mode, Nesting, Note, Place, Procedure, Program, Type, VarId,
};

pub(super) fn normalise(program: &mut Program, facts: &Facts) {
    let counters = program.control_variables();
    let callers = program.edit_in_parallel(|program, id, body| {
        let mut has_names = false;
        rewrite(body, &mut |e| {
            has_names |= e
                .as_call()
                .is_some_and(|call| call.arguments.iter().any(|a| matches!(a, Argument::Name(_))));
            skip_idle_operand(program, facts, e);
            let is_idle = |(v, value): (VarId, &Expr)| {
                value.as_variable() == Some(v) && program.variables[v].mode != Mode::Name
            };
            if e.as_assignment().is_some_and(is_idle) {
                e.take();
            }
        });
        has_names.then_some(id)
    });
    program.edit_bodies_of(callers.into_iter().flatten(), |program, _, body| {
        rewrite(body, &mut |e| make_thunks(program, facts, &counters, e));
    });
    program.edit_in_parallel(|program, id, body| {
        mark_values(program, body, program.procedures[id].result.has_value());
        rewrite_blocks(body, &mut splice);
        let starts_as_zero = |&&p: &&VarId| program.variables[p].mode == Mode::Result;
        let zeros =
            program.procedures[id].parameters.iter().filter(starts_as_zero).map(|&result| {
                let crate::Variable { ty, span, .. } = &program.variables[result];
                Expr::assign(Place::Variable(result), Expr::zero(ty.clone(), *span), *span)
            });
        body.splice(0..0, zeros);
    });
}

fn make_thunks(program: &mut Program, facts: &Facts, counters: &BTreeSet<VarId>, expr: &mut Expr) {
    let ExprKind::Call(call) = &mut expr.kind else { return };
    for (position, argument) in call.arguments.iter_mut().enumerate() {
        let Argument::Name(actual) = argument else { continue };
        let mut actual = actual.take();
        let is_assigned = facts.assigns(program, &call.callee, position);
        if is_assigned && let ExprKind::Load(place) = &mut actual.kind {
            place.operands_mut(&mut |operand| set_apart_if_nested(program, operand));
        }
        let is_variable = |place: &&Place| place.root().is_none_or(|v| !counters.contains(&v));
        let setter =
            actual.as_place().filter(|place| is_assigned && is_variable(place)).map(|place| {
                let value =
                    program.add_variable("value", actual.ty.clone(), Mode::Value, actual.span);
                let given = Expr::lowered(Lowered::Move(value), actual.ty.clone(), actual.span);
                let store = Expr::assign(place.clone(), given, actual.span);
                (value, vec![store])
            });
        *argument = Argument::Thunk(vec![actual], setter);
    }
}

/// A subscript stands in both the getter and the setter. One that holds such a pair itself becomes
/// a procedure, or the code would double at each level.
fn set_apart_if_nested(program: &mut Program, operand: &mut Expr) {
    let has_setter = |argument: &Argument| matches!(argument, Argument::Thunk(_, Some(_)));
    let holds_pair =
        |e: &Expr| e.as_call().is_some_and(|call| call.arguments.iter().any(has_setter));
    if operand.contains(&holds_pair) {
        set_apart(program, operand);
    }
}

/// Replaces an operand by the call of a new procedure.
pub(super) fn set_apart(program: &mut Program, operand: &mut Expr) {
    if operand.ty.has_value() {
        let (result, span) = (operand.ty.clone(), operand.span);
        let procedure = program.procedures.push(Procedure {
            name: "subscript".to_owned(),
            doc: Vec::new(),
            parameters: Vec::new(),
            result: result.clone(),
            body: vec![operand.take()],
            nesting: Nesting::Inner,
            span,
        });
        *operand = Expr::call(Callee::Procedure(procedure), Vec::new(), result, span);
    }
}

/// Removes the setters of the parameters that only dead code assigned, and tells whether there were
/// any.
pub(super) fn prune_setters(program: &mut Program, facts: &Facts) -> bool {
    let mut pruned = false;
    program.edit_bodies_of(facts.graph.closure_holders().to_vec(), |program, _, body| {
        rewrite(body, &mut |e| {
            let ExprKind::Call(call) = &mut e.kind else { return };
            for (position, argument) in call.arguments.iter_mut().enumerate() {
                if let Argument::Thunk(_, setter) = argument
                    && !facts.assigns(program, &call.callee, position)
                {
                    pruned |= setter.take().is_some();
                }
            }
        });
    });
    pruned
}

/// `a & b` may as well be `a && b` when evaluating `b` can neither show nor fail.
fn skip_idle_operand(program: &Program, facts: &Facts, expr: &mut Expr) {
    if let ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), _, right) = &mut expr.kind
        && expr.ty == Type::Bool
    {
        let effects = facts.of(program, right);
        let is_closure =
            |v: &VarId| matches!(program.variables[*v].mode, Mode::Name | Mode::Procedure);
        let only_reads = effects.flags.without(Effect::READS_WORLD) == Effect::NONE
            && effects.writes.is_empty()
            && effects.labels.is_empty();
        // After `&&`, clippy would ask for the author's comparison of constants to be worked out.
        let compares_constants = effects.reads.is_empty()
            && effects.flags == Effect::NONE
            && matches!(right.kind, ExprKind::Binary(inner, ..) if inner.is_comparison());
        if only_reads && !compares_constants && !effects.reads.iter().any(is_closure) {
            *op = if *op == BinaryOp::And { BinaryOp::AndThen } else { BinaryOp::OrElse };
        }
    }
}

fn mark_values(program: &Program, block: &mut Block, yields: bool) {
    if yields && let Some(tail) = last_code_index(block) {
        let value = block.remove(tail);
        for note in &mut block[tail..] {
            if let ExprKind::Note(Note::Trailing(text)) = &mut note.kind {
                note.kind = ExprKind::Note(Note::Comment(std::mem::take(text)));
            }
        }
        block.push(value);
    }
    let count = block.len();
    for (index, item) in block.iter_mut().enumerate() {
        mark(program, item, yields && index + 1 == count);
    }
}

fn mark(program: &Program, expr: &mut Expr, is_wanted: bool) {
    let has_blocks =
        matches!(expr.kind, ExprKind::Block(_) | ExprKind::If { .. } | ExprKind::Case { .. });
    if has_blocks && (!is_wanted || !expr.ty.has_value()) {
        expr.ty = Type::Unit;
    }
    let mark_lambda = |lambda: &mut Lambda| {
        let yields = program.signatures[lambda.signature].result.has_value();
        mark_values(program, &mut lambda.body, yields);
    };
    match &mut expr.kind {
        ExprKind::StoredProcedure(lambda) => mark_lambda(lambda),
        ExprKind::Call(call) => {
            for argument in &mut call.arguments {
                match argument {
                    Argument::Lambda(lambda) => mark_lambda(lambda),
                    Argument::Thunk(getter, setter) => {
                        mark_values(program, getter, true);
                        setter.iter_mut().for_each(|(_, body)| mark_values(program, body, false));
                    }
                    _ => {}
                }
            }
        }
        ExprKind::Literal(literal @ Literal::Zero) if expr.ty.is_integer() => {
            *literal = Literal::Integer(0);
        }
        _ => {}
    }
    let yields = has_blocks && expr.ty.has_value();
    expr.children_mut(&mut |child| match child {
        Child::Operand(operand) | Child::Deferred(operand) => mark(program, operand, true),
        Child::Block(body) => mark_values(program, body, yields),
        Child::Closure(_) => {}
    });
    if !is_wanted && expr.ty.has_value() {
        let span = expr.span;
        *expr = Expr::lowered(Lowered::Discard(expr.take()), Type::Unit, span);
    }
}

/// Opens the plain blocks that stand in this one. Scopes are worked out afresh at the end.
pub(super) fn splice(block: &mut Block) {
    if block.iter().any(|e| matches!(e.kind, ExprKind::Block(_))) {
        for item in std::mem::take(block) {
            match item.kind {
                ExprKind::Block(mut inner) => {
                    splice(&mut inner);
                    block.extend(inner);
                }
                _ => block.push(item),
            }
        }
    }
}
