//! Gives a loop its own copy of a variable that carries no value into or out of any pass.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use crate::query::rename;
use crate::walk::{regions, rewrite, walk};
use crate::{Expr, ExprKind, LabelId, Program, VarId};

pub(super) fn split_variables(program: &mut Program, facts: &Facts) {
    let captured = facts.captured();
    let private = program.edit_in_parallel(|program, _, body| {
        let mut private = BTreeMap::<LabelId, Vec<VarId>>::new();
        regions(body, &mut |region| {
            let is_simple =
                |v: &VarId| !captured.contains(v) && !program.variables[*v].ty.is_array();
            let own: BTreeSet<_> = declared(region).into_iter().filter(is_simple).collect();
            Flow::new(program, facts, Question::Live, own.iter().copied()).run(
                region,
                &mut |e, after| {
                    let ExprKind::Loop(repeat) = &mut e.kind else { return };
                    let (mut assigned, mut jumps) = (BTreeSet::new(), Vec::new());
                    walk(&repeat.body, &mut |e| {
                        assigned.extend(e.as_assignment().map(|(variable, _)| variable));
                        jumps.extend(e.as_lowered().filter(|_| e.local_target().is_some()));
                    });
                    assigned.retain(|&v| {
                        own.contains(&v)
                            && !after.has(v)
                            && !jumps.iter().any(|jump| after.has_beyond(jump, v))
                    });
                    if assigned.is_empty() {
                        return;
                    }
                    declared(&repeat.body).iter().for_each(|inner| {
                        assigned.remove(inner);
                    });
                    let label = repeat.label;
                    let flow = Flow::new(program, facts, Question::Live, assigned.iter().copied());
                    let carried = flow.run(std::slice::from_mut(e), &mut |_, _| {});
                    assigned.retain(|variable| {
                        !carried.contains(variable) && !is_in_head(program, facts, e, *variable)
                    });
                    private.extend(
                        label
                            .filter(|_| !assigned.is_empty())
                            .map(|label| (label, assigned.into_iter().collect())),
                    );
                },
            );
        });
        private
    });
    let mut private = private.into_iter();
    program.edit_bodies(|program, _, body| {
        let Some(mut private) = private.next().filter(|loops| !loops.is_empty()) else { return };
        rewrite(body, &mut |e| {
            let ExprKind::Loop(repeat) = &mut e.kind else { return };
            let variables =
                repeat.label.and_then(|label| private.remove(&label)).unwrap_or_default();
            let copies: BTreeMap<_, _> =
                variables.into_iter().map(|v| (v, program.twin(v))).collect();
            if !copies.is_empty() {
                rename(&mut repeat.body, &|variable| copies.get(&variable).copied());
                repeat
                    .body
                    .splice(0..0, copies.values().map(|&copy| Expr::declare(copy, None, e.span)));
            }
        });
    });
}

fn is_in_head(program: &Program, facts: &Facts, repeat: &Expr, variable: VarId) -> bool {
    let mut found = false;
    repeat.children(&mut |child| {
        if let crate::Child::Deferred(e) = child {
            found |= facts.of(program, e).touches(variable);
        }
    });
    found
}
