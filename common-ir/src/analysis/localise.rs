//! Gives each procedure its own copy of an outer variable that only ever serves as scratch.
//!
//! That is so when no value passes through it from one procedure to another, or from one call to
//! the next: it is not read before being assigned, nor after a call that uses it.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use crate::query::rename;
use crate::walk::walk;
use crate::{Argument, Child, Expr, ExprKind, Lowered, Place, Program, VarId};

pub(super) fn localise(program: &mut Program, facts: &Facts) {
    let mut scratch = candidates(program, facts);
    program.edit_bodies(|program, id, body| {
        let captured = &facts.summaries[id];
        let mut variables: Vec<_> =
            declared(body).into_iter().chain(captured.variables()).collect();
        variables.retain(|variable| scratch.contains(variable));
        let mut carried = Vec::new();
        let flow = Flow::new(program, facts, Question::LiveOutsideCalls, variables);
        let at_entry = flow.run(body, &mut |e, after| {
            let Some(call) = e.as_call() else { return };
            let mut jumps: Vec<&Lowered> = Vec::new();
            let mut is_read_on_landing = false;
            for landing in &call.landings {
                walk(&landing.body, &mut |e| jumps.extend(e.as_lowered()));
                is_read_on_landing |= landing.body.iter().any(|e| e.local_target().is_none());
            }
            let is_copied_back = |v| {
                call.arguments.iter().filter_map(Argument::place).any(|place| {
                    place.root() == Some(v) || facts.of_operands(program, place).touches(v)
                })
            };
            carried.extend(facts.of_callee(program, &call.callee).variables().filter(|&v| {
                after.has(v)
                    || is_read_on_landing
                    || is_copied_back(v)
                    || jumps.iter().any(|jump| after.has_beyond(jump, v))
            }));
        });
        for variable in carried.into_iter().chain(at_entry) {
            scratch.remove(&variable);
        }
    });
    program.edit_bodies(|program, id, body| {
        let captured =
            facts.summaries[id].variables().filter(|variable| scratch.contains(variable));
        let copies: BTreeMap<_, _> =
            captured.map(|variable| (variable, program.twin(variable))).collect();
        if !copies.is_empty() {
            rename(body, &|variable| copies.get(&variable).copied());
            let span = program.procedures[id].span;
            body.splice(0..0, copies.values().map(|&copy| Expr::declare(copy, None, span)));
        }
    });
}

/// The captured simple variables that start as zero, and are neither lent nor used by a closure.
fn candidates(program: &Program, facts: &Facts) -> BTreeSet<VarId> {
    let captured = facts.captured();
    let (mut simple, mut lent) = (BTreeSet::new(), BTreeSet::new());
    program.walk(&mut |e| {
        match &e.kind {
            ExprKind::Declare(variable, None) if captured.contains(variable) => {
                simple.insert(*variable);
            }
            ExprKind::Call(call) if !matches!(call.callee, crate::Callee::Routine(..)) => {
                let places = call.arguments.iter().filter(|a| matches!(a, Argument::Reference(..)));
                lent.extend(places.filter_map(Argument::place).filter_map(Place::root));
            }
            _ => {}
        }
        e.children(&mut |child| {
            if let Child::Closure(body) = child {
                lent.extend(facts.of_region(program, body, &[]).variables());
            }
        });
    });
    &simple - &lent
}
