//! Chooses the main program's variables that become fields of one state struct.

use std::collections::BTreeSet;

use super::effects::Facts;
use super::sharing::Sharing;
use crate::walk::walk_region;
use crate::{Argument, Callee, ExprKind, Place, ProcId, Program, Type, VarId};

/// A procedure that uses more outer variables than this reads better as a method.
const MOST_EXTRA_PARAMETERS: usize = 3;

/// Roughly what a parameter or field costs to declare, and what the struct itself does.
const PARAMETER_WORDS: usize = 3;
const STRUCT_WORDS: usize = 10;

#[derive(Default)]
pub(super) struct State {
    pub fields: BTreeSet<VarId>,
}

impl State {
    /// A closure or a reference would borrow the whole struct while a method needs it too, so the
    /// variables that those use stay outside.
    pub fn new(program: &Program, facts: &Facts, sharing: &Sharing) -> Self {
        let captured = facts.captured();
        let mut state = Self::default();
        walk_region(&program.procedures[program.main].body, &mut |e| {
            if let ExprKind::Declare(variable, value) = &e.kind {
                let has_default = value.is_none()
                    || !matches!(program.variables[*variable].ty, Type::Library(..));
                if has_default && captured.contains(variable) && !sharing.shared.contains(variable)
                {
                    state.fields.insert(*variable);
                }
            }
        });
        let closures = facts.of_closures(program);
        state.fields.retain(|&field| !closures.touches(field));
        let lent = program.gather(|e, lent| {
            if let Some(call) = e.as_call()
                && let Callee::Procedure(callee) = call.callee
                && state.is_method(facts, callee)
            {
                lent.extend(
                    call.arguments.iter().filter_map(Argument::place).filter_map(Place::root),
                );
            }
        });
        let lent: BTreeSet<_> = lent.collect();
        state.fields.retain(|field| !lent.contains(field));
        let uses = facts
            .summaries
            .values()
            .map(|s| s.variables().filter(|v| state.fields.contains(v)).count());
        if uses.max().unwrap_or(0) <= MOST_EXTRA_PARAMETERS && !state.is_shorter(program, facts) {
            state.fields.clear();
        }
        state
    }

    /// Whether it takes fewer words to name the struct at each use than to pass the variables about.
    fn is_shorter(&self, program: &Program, facts: &Facts) -> bool {
        let fields_of = |id: ProcId| {
            facts.summaries[id].variables().filter(|v| self.fields.contains(v)).count()
        };
        let mut passing: usize =
            program.procedures.ids().map(|id| PARAMETER_WORDS * fields_of(id)).sum();
        let mut naming = STRUCT_WORDS + PARAMETER_WORDS * self.fields.len();
        program.walk(&mut |e| match &e.kind {
            ExprKind::Load(place) | ExprKind::Assign(place, _) => {
                naming += usize::from(place.root().is_some_and(|root| self.fields.contains(&root)))
            }
            ExprKind::Call(call) => {
                if let Callee::Procedure(id) = call.callee {
                    passing += 2 * fields_of(id);
                    naming += fields_of(id).min(1);
                }
            }
            _ => {}
        });
        naming < passing
    }

    pub fn is_method(&self, facts: &Facts, procedure: ProcId) -> bool {
        !self.fields.is_empty()
            && facts.summaries[procedure].variables().any(|v| self.fields.contains(&v))
    }

    pub fn is_changed_by(&self, facts: &Facts, procedure: ProcId) -> bool {
        facts.summaries[procedure].writes.iter().any(|v| self.fields.contains(v))
    }
}
