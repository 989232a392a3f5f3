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
    /// What its value arguments do.
    pub values: Effects,
    /// All that happens from the first argument to the return.
    pub whole: Effects,
    /// Each reference argument, and each closure for a routine.
    pub loans: Vec<Effects>,
    /// Reference parameters and the variables that they stand for.
    pub bindings: Vec<(VarId, VarId)>,
    pub names: Vec<NameArgument>,
    pub lambdas: Vec<(SignatureId, Effects)>,
    /// Shared for no better reason than that the general form was asked for.
    pub forced: Vec<VarId>,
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
    pub root: VarId,
    pub loan: Effects,
    /// What it takes to find the variable.
    pub finding: Effects,
}

fn loan(root: VarId, is_written: bool) -> Effects {
    let writes = is_written.then_some(root).into_iter().collect();
    Effects { reads: BTreeSet::from([root]), writes, ..Effects::default() }
}

impl Site {
    pub fn new(program: &Program, facts: &Facts, call: &Call, forms: Forms) -> Option<Self> {
        let is_value =
            |argument: &Argument| matches!(argument, Argument::Value(_) | Argument::Borrowed(_));
        if forms == Forms::Plainest && call.arguments.iter().all(is_value) {
            return None;
        }
        let mut site = Self {
            callee: facts.of_callee(program, &call.callee),
            whole: facts.during(program, call),
            ..Self::default()
        };
        let parameters = program.parameters_of(&call.callee);
        let one_by_one =
            matches!(call.callee, Callee::Routine(r, _) if r.form == RoutineForm::Macro);
        for (position, argument) in call.arguments.iter().enumerate() {
            let parameter = parameters.get(position).copied();
            let is_assigned = facts.assigns(program, &call.callee, position);
            let effects = facts.of_closure(program, argument);
            match (argument, parameter) {
                (Argument::Value(value) | Argument::Borrowed(value), _) => {
                    if !matches!(value.ty, Type::Procedure(_)) {
                        site.values.add(&facts.of(program, value));
                    }
                }
                (Argument::Reference(place, _), Some(parameter)) => {
                    site.values.add(&facts.of_operands(program, place));
                    site.loans.extend(place.root().map(|root| loan(root, is_assigned)));
                    site.bindings.extend(place.root().map(|root| (parameter, root)));
                }
                (Argument::Copied(place, _), _) => {
                    site.values.add(&facts.of_operands(program, place))
                }
                (Argument::Lambda(lambda), Some(_)) => {
                    site.lambdas.push((lambda.signature, effects))
                }
                (Argument::Lambda(_), None) if !one_by_one => site.loans.push(effects),
                (Argument::Thunk(getter, setter), Some(parameter)) => {
                    let place = setter
                        .as_ref()
                        .and(crate::query::only_code(getter))
                        .and_then(|e| e.as_place());
                    let variable =
                        place.and_then(|place| NamedVariable::new(program, facts, place));
                    let assignment = if is_assigned { Effect::FAILS } else { Effect::NONE };
                    site.names.push(NameArgument { parameter, effects, assignment, variable });
                }
                _ => {}
            }
        }
        site.whole.add(&site.values);
        if forms == Forms::General && !matches!(call.callee, Callee::Routine(..)) {
            site.forced
                .extend(site.loans.iter().chain([&site.callee]).flat_map(|loan| &loan.writes));
        }
        Some(site)
    }
}

impl NamedVariable {
    fn new(program: &Program, facts: &Facts, place: &Place) -> Option<Self> {
        let mut finding = facts.of_operands(program, place);
        match *place {
            Place::Variable(root) => Some(Self { root, loan: loan(root, true), finding }),
            Place::Element(root, _) => {
                finding.flags |= Effect::FAILS;
                Some(Self { root, loan: loan(root, true), finding })
            }
            _ => None,
        }
    }
}
