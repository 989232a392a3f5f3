//! What can be said of a name or procedure parameter from all its uses and arguments.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use crate::query::only_code;
use crate::{Argument, BinaryOp, Call, Expr, ExprKind, Mode, Program, Type, VarId};

/// The closure parameters that are only run, by the body of a procedure that is not recursive. Such
/// a parameter can be generic, and is the only holder of its closure.
pub(super) fn only_called(program: &Program, facts: &Facts, calls: &[&Call]) -> BTreeSet<VarId> {
    let plain = program.procedures.iter().filter(|&(id, _)| !facts.graph.is_recursive(id));
    let is_candidate = |p: &VarId| {
        matches!(program.variables[*p].mode, Mode::Name | Mode::Procedure)
            && !facts.assigned.contains(p)
    };
    let candidates: BTreeSet<_> =
        plain.flat_map(|(_, p)| &p.parameters).copied().filter(is_candidate).collect();
    if candidates.is_empty() {
        return candidates;
    }
    let mut passed_on = facts.captured();
    passed_on.extend(facts.of_closures(program).variables());
    for argument in calls.iter().flat_map(|call| &call.arguments) {
        if let Argument::Value(passed @ Expr { ty: Type::Procedure(_), .. }) = argument {
            passed.walk(&mut |e| passed_on.extend(e.as_variable().filter(|_| e.ty == passed.ty)));
        }
    }
    &candidates - &passed_on
}

const SMALL_START: i64 = 1 << 20;
const SMALL_STEP: i64 = 8;

/// The name parameters that only count the depth of a recursion: each argument is a small literal,
/// or such a parameter and a small step. The stack runs out long before one can overflow.
pub(super) fn depth_counters(program: &Program, facts: &Facts, calls: &[&Call]) -> BTreeSet<VarId> {
    let mut sources = BTreeMap::<VarId, Vec<VarId>>::new();
    let mut others = facts.assigned.clone();
    for call in calls {
        for (argument, &parameter) in call.arguments.iter().zip(program.parameters_of(&call.callee))
        {
            let Argument::Thunk(getter, _) = argument else { continue };
            let counters = sources.entry(parameter).or_default();
            let actual = only_code(getter);
            match actual.and_then(stepped) {
                Some(counter) => counters.push(counter),
                None if actual
                    .and_then(Expr::as_integer)
                    .is_some_and(|start| start.abs() <= SMALL_START) => {}
                None => others.extend([parameter]),
            }
        }
    }
    let mut counters: BTreeSet<_> =
        sources.keys().copied().filter(|p| !others.contains(p)).collect();
    loop {
        let is_sound = |p: &&VarId| sources[*p].iter().all(|source| counters.contains(source));
        let sound: BTreeSet<_> = counters.iter().filter(is_sound).copied().collect();
        if sound.len() == counters.len() {
            return counters;
        }
        counters = sound;
    }
}

/// The variable of `n`, `n + 1` or `n - 1`.
fn stepped(actual: &Expr) -> Option<VarId> {
    match &actual.kind {
        ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract, left, right) => left
            .as_variable()
            .filter(|_| right.as_integer().is_some_and(|step| step.abs() <= SMALL_STEP)),
        _ => actual.as_variable().filter(|_| actual.ty.is_integer()),
    }
}
