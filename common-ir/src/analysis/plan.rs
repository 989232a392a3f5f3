//! What the back end needs to know besides the rewritten program.

use std::collections::{BTreeMap, BTreeSet};

use algolx_source::in_parallel;

use super::effects::{Effects, Facts};
use super::lets::Bindings;
use super::sharing::Sharing;
use super::state::State;
use crate::{
    Argument, Call, Callee, Effect, FieldId, Mode, Place, ProcId, Program, SignatureId, Table,
    Type, VarId,
};

#[derive(Clone, Debug)]
pub struct Plan {
    pub variables: Table<VarId, VariablePlan>,
    pub procedures: Table<ProcId, ProcedurePlan>,
    /// The signatures whose lambdas may end in a jump.
    pub raising_signatures: BTreeSet<SignatureId>,
    /// The fields that change after their record is made.
    pub assigned_fields: BTreeSet<FieldId>,
    /// The fields that can be part of a cycle of records.
    pub cyclic_fields: BTreeSet<FieldId>,
}

#[derive(Clone, Debug)]
pub struct VariablePlan {
    pub storage: Storage,
    /// Whether it changes after it is declared or bound.
    pub is_assigned: bool,
    /// Whether the binding itself needs `mut`.
    pub is_mutable: bool,
    /// Whether some value that the author gives it is never read.
    pub has_wasted_value: bool,
    /// Whether it is an array parameter that some call gives only part of an array.
    pub is_view: bool,
    /// The comment on its declaration, for a constant or field.
    pub doc: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Plain,
    Constant,
    /// A field of the state struct.
    Field,
    /// A cell, or an array of cells.
    Shared,
    /// A name parameter that has to be evaluated at each use, or a formal procedure.
    Closure {
        kind: ClosureKind,
        raises: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClosureKind {
    /// `impl Fn`
    Generic,
    /// `impl FnMut`, since some argument changes a variable that is no cell.
    Mutating,
    /// `&dyn Fn`, or a pair of accessors.
    Dynamic,
}

#[derive(Clone, Debug)]
pub struct ProcedurePlan {
    /// The outer variables that it takes as further parameters.
    pub captures: Vec<Capture>,
    /// How it uses the state struct, if it does.
    pub receiver: Option<Access>,
    /// Whether it can be left by a jump.
    pub raises: bool,
    pub is_recursive: bool,
    /// Whether any call leads to it from the main program or an outermost procedure.
    pub is_reachable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capture {
    pub variable: VarId,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

impl Access {
    fn writing_if(writes: bool) -> Self {
        if writes { Self::Write } else { Self::Read }
    }
}

impl Plan {
    pub(super) fn new(
        program: &Program,
        facts: &Facts,
        sharing: &Sharing,
        state: &State,
        bindings: &Bindings,
    ) -> Self {
        let constants: BTreeSet<_> =
            program.constants.iter().map(|constant| constant.variable).collect();
        let views = views(program);
        let mut variables = Table::default();
        for (id, variable) in program.variables.iter() {
            let storage = if constants.contains(&id) {
                Storage::Constant
            } else if state.fields.contains(&id) {
                Storage::Field
            } else if sharing.is_closure(program, id) {
                Storage::Closure {
                    kind: sharing.closure_kind(id),
                    raises: sharing.behind(program, id).meets(Effect::RAISES),
                }
            } else if sharing.shared.contains(&id) {
                Storage::Shared
            } else {
                Storage::Plain
            };
            variables.push(VariablePlan {
                storage,
                is_assigned: facts.assigned.contains(&id) || variable.mode == Mode::Result,
                is_mutable: bindings.mutable.contains(&id),
                has_wasted_value: bindings.wasted.contains(&id),
                is_view: views.contains(&id),
                doc: Vec::new(),
            });
        }
        let is_entry = |id: &ProcId| {
            *id == program.main || program.procedures[*id].nesting != crate::Nesting::Inner
        };
        let reachable = facts.graph.reachable(program.procedures.ids().filter(is_entry));
        let mut procedures = Table::default();
        let can_raise = |effects: &Effects| sharing.resolve(program, effects).meets(Effect::RAISES);
        let has_jumps = facts.summaries.values().any(can_raise) || sharing.has_raising_closure();
        let raising = in_parallel(program.procedures.values(), |procedure| {
            if !has_jumps {
                return false;
            }
            let mut own = facts.of_region(program, &procedure.body, &[]);
            own.reads.extend(procedure.parameters.iter().copied());
            can_raise(&own)
        });
        for (id, raises) in program.procedures.ids().zip(raising) {
            let summary = &facts.summaries[id];
            let is_passed = |v: &VarId| {
                id != program.main && !constants.contains(v) && !state.fields.contains(v)
            };
            let capture = |variable| Capture {
                variable,
                access: Access::writing_if(summary.writes.contains(&variable)),
            };

            procedures.push(ProcedurePlan {
                captures: summary.variables().filter(is_passed).map(capture).collect(),
                receiver: (id != program.main && state.is_method(facts, id))
                    .then(|| Access::writing_if(state.is_changed_by(facts, id))),
                raises: raises && id != program.main,
                is_recursive: facts.graph.is_recursive(id),
                is_reachable: reachable.contains(&id),
            });
        }
        let raising_signatures =
            program.signatures.ids().filter(|&id| sharing.signature_raises(id)).collect();
        Self {
            variables,
            procedures,
            raising_signatures,
            assigned_fields: facts.assigned_fields.clone(),
            cyclic_fields: super::cycles::cyclic_fields(program, &facts.assigned_fields),
        }
    }

    /// Whether the Rust for this call gives a `Result`.
    pub fn call_raises(&self, program: &Program, call: &Call) -> bool {
        match (&call.callee, program.signature_of(&call.callee)) {
            (Callee::Procedure(id), _) => self.procedures[*id].raises,
            (_, Some(signature)) => self.raising_signatures.contains(&signature),
            _ => false,
        }
    }
}

/// The array parameters that some call, directly or through others, gives part of an array.
pub(super) fn views(program: &Program) -> BTreeSet<VarId> {
    let is_array_parameter = |v: &crate::Variable| v.mode != Mode::Local && v.ty.is_array();
    if !program.variables.values().any(is_array_parameter) {
        return BTreeSet::new();
    }
    let mut pending = Vec::new();
    let mut passed_to = BTreeMap::<VarId, Vec<VarId>>::new();
    program.walk(&mut |e| {
        let Some(call) = e.as_call() else { return };
        for (argument, &parameter) in call.arguments.iter().zip(program.parameters_of(&call.callee))
        {
            match argument {
                Argument::Reference(Place::Slice(_, subscripts), _)
                    if subscripts.iter().any(Option::is_some) =>
                {
                    pending.push(parameter);
                }
                Argument::Reference(
                    Place::Variable(array) | Place::Slice(array, _),
                    Type::Array { .. },
                ) => {
                    passed_to.entry(*array).or_default().push(parameter);
                }
                _ => {}
            }
        }
    });
    let mut views = BTreeSet::new();
    while let Some(view) = pending.pop() {
        views.insert(view);
        pending.extend(passed_to.remove(&view).unwrap_or_default());
    }
    views
}
