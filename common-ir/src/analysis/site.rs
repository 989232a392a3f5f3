//! What one call lends to its callee.

use std::collections::BTreeSet;

use super::Forms;
use super::effects::{Effects, Facts};
use crate::{
    Argument, Call, Callee, Effect, Place, Program, RoutineForm, SignatureId, Type, VarId,
};

/// A call that passes more than values.
#[derive(Default)]
pub(super) struct Site {
    pub callee: Effects,
    /// That of a formal or stored procedure.
    pub signature: Option<SignatureId>,
    /// What its value arguments do.
    pub values: Effects,
    /// All that happens from the first argument to the return.
    pub whole: Effects,
    /// Each closure for a routine.
    pub loans: Vec<Effects>,
    pub bindings: Vec<Binding>,
    pub names: Vec<NameArgument>,
    pub lambdas: Vec<LambdaArgument>,
    /// Shared for no better reason than that the general form was asked for.
    pub forced: Vec<VarId>,
}

/// A reference parameter, and the variable that it stands for all or part of.
pub(super) struct Binding {
    pub parameter: VarId,
    pub root: VarId,
    pub is_written: bool,
    pub is_element: bool,
}

impl Binding {
    fn new(parameter: VarId, place: &Place, is_written: bool) -> Option<Self> {
        Some(Self {
            parameter,
            root: place.root()?,
            is_written,
            is_element: matches!(place, Place::Element(..)),
        })
    }
}

pub(super) struct LambdaArgument {
    pub parameter: VarId,
    pub signature: SignatureId,
    pub effects: Effects,
}

pub(super) struct NameArgument {
    pub parameter: VarId,
    pub effects: Effects,
    /// What comes of assigning the parameter, if the argument is not a variable.
    pub assignment: Effect,
    pub variable: Option<NamedVariable>,
}

/// A name argument that is a variable or an element, for a parameter that is assigned.
pub(super) struct NamedVariable {
    pub binding: Binding,
    /// What it takes to find the variable.
    pub finding: Effects,
}

impl Site {
    pub fn is_one(call: &Call, forms: Forms) -> bool {
        let is_value = |argument: &Argument| {
            matches!(argument, Argument::Value(e) | Argument::Borrowed(e)
                if !matches!(e.ty, Type::Procedure(_)))
        };
        forms == Forms::General || !call.arguments.iter().all(is_value)
    }

    pub fn new(
        program: &Program,
        facts: &Facts,
        depth_counters: &BTreeSet<VarId>,
        call: &Call,
        forms: Forms,
    ) -> Self {
        let mut site = Self {
            callee: facts.of_callee(program, &call.callee),
            signature: program.signature_of(&call.callee),
            whole: facts.during(program, call),
            ..Self::default()
        };
        let parameters = program.parameters_of(&call.callee);
        let one_by_one =
            matches!(call.callee, Callee::Routine(r, _) if r.form == RoutineForm::Macro);
        for (position, argument) in call.arguments.iter().enumerate() {
            let parameter = parameters.get(position).copied();
            let is_assigned = facts.assigns(program, &call.callee, position);
            let mut effects = facts.of_closure(program, argument);
            match (argument, parameter) {
                (Argument::Value(value) | Argument::Borrowed(value), _)
                    if !matches!(value.ty, Type::Procedure(_)) =>
                {
                    site.values.add(&facts.of(program, value));
                }
                (Argument::Reference(place, _), Some(parameter)) => {
                    site.values.add(&facts.of_operands(program, place));
                    site.bindings.extend(Binding::new(parameter, place, is_assigned));
                }
                (Argument::Copied(place, _), _) => {
                    site.values.add(&facts.of_operands(program, place))
                }
                (Argument::Lambda(lambda), Some(parameter)) => {
                    site.lambdas.push(LambdaArgument {
                        parameter,
                        signature: lambda.signature,
                        effects,
                    });
                }
                (Argument::Lambda(_), None) if !one_by_one => site.loans.push(effects),
                (Argument::Thunk(getter, setter), Some(parameter)) => {
                    let place = setter
                        .as_ref()
                        .and(crate::query::only_code(getter))
                        .and_then(|e| e.as_place());
                    let variable = place
                        .and_then(|place| NamedVariable::new(program, facts, parameter, place));
                    if depth_counters.contains(&parameter) {
                        effects.flags = effects.flags.without(Effect::FAILS);
                    }
                    let assignment = if is_assigned { Effect::FAILS } else { Effect::NONE };
                    site.names.push(NameArgument { parameter, effects, assignment, variable });
                }
                _ => {}
            }
        }
        site.whole.add(&site.values);
        if forms == Forms::General && !matches!(call.callee, Callee::Routine(..)) {
            let written = site.bindings.iter().filter(|binding| binding.is_written);
            site.forced.extend(written.map(|binding| &binding.root).chain(&site.callee.writes));
        }
        site
    }
}

impl NamedVariable {
    fn new(program: &Program, facts: &Facts, parameter: VarId, place: &Place) -> Option<Self> {
        let mut finding = facts.of_operands(program, place);
        match place {
            Place::Variable(_) => {}
            Place::Element(..) => finding.flags |= Effect::FAILS,
            _ => return None,
        }
        Some(Self { binding: Binding::new(parameter, place, true)?, finding })
    }
}
