//! Calls of procedures and functions (chapter VII).

use super::accumulator::Operand;
use super::ordering::after;
use super::{Checked, Resolver};
use crate::balgol::ast::{Formula, Kind, Reference};
use crate::balgol::builtins::Builtin;
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Argument, Callee, Class, Meaning, Parameter, RoutineId, Slot, Storage, VariableId,
};
use crate::balgol::value::{Effect, Value, ValueKind};

/// The three lists of arguments or parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Inputs,
    Outputs,
    References,
}

pub const GROUPS: [Group; 3] = [Group::Inputs, Group::Outputs, Group::References];

impl Resolver<'_> {
    /// A call whose value is used.
    pub(super) fn evaluated(&mut self, callee: Callee, reference: &Reference) -> Checked<Operand> {
        let value = self.call(callee, reference, true)?;
        Ok(self.computed(value, false))
    }

    pub(super) fn call(
        &mut self,
        callee: Callee,
        reference: &Reference,
        wants_value: bool,
    ) -> Checked<Value> {
        let mut arguments = Vec::new();
        for (group, formula) in self.grouped(reference)? {
            let receiver = match callee {
                Callee::Routine(routine) => {
                    self.tree.routines[routine].parameters.get(arguments.len()).copied()
                }
                _ => None,
            };
            arguments.push(self.argument(group, formula, receiver)?);
        }
        let kind = match callee {
            Callee::Routine(routine) => {
                self.tree.routines[routine].value_is_used |= wants_value;
                self.fit(routine, &mut arguments, reference)?;
                self.tree.routines[routine].kind
            }
            Callee::Formal(formal) => self.tree.formals[formal].kind.unwrap_or(Kind::Real),
            Callee::Library(_) => Kind::Real,
        };
        self.note_callee(callee);
        self.note_call(callee, &arguments, wants_value.then_some(kind), reference.span);
        let first = self.share_cells(callee, &mut arguments)?;
        let assigned: Vec<_> = self.assigned_arguments(callee, &arguments).collect();
        for variable in &assigned {
            self.tree.variables[*variable].is_assigned = true;
        }
        let assigns = !assigned.is_empty() || self.has_side_effects(callee, &arguments);
        let call =
            Value::new(ValueKind::Call(callee, arguments), kind == Kind::Real, reference.span);
        let effect = if assigns { Effect::Assigns } else { call.effect };
        Ok(after(first, Value { effect, ..call }))
    }

    /// Each argument, with the list that it is in.
    pub(super) fn grouped<'r>(
        &mut self,
        reference: &'r Reference,
    ) -> Checked<Vec<(Group, &'r Formula)>> {
        let groups = reference.groups.as_deref().unwrap_or_default();
        if groups.is_empty() || groups.len() > GROUPS.len() {
            let message = format!("`{}` needs a list of arguments", reference.name.text);
            let hint = "write NAME(inputs; outputs; program references)";
            return self.error(Original::FunctionArgument.error(reference.span, message, hint));
        }
        let mut formulas = Vec::new();
        for (group, positions) in GROUPS.into_iter().zip(groups) {
            if positions.len() > 1 && positions.iter().any(Option::is_none) {
                let (message, hint) = ("an argument is missing", "remove the extra comma");
                return self.error(Original::EmptySubscript.error(reference.span, message, hint));
            }
            formulas.extend(positions.iter().flatten().map(|formula| (group, formula)));
        }
        Ok(formulas)
    }

    fn argument(
        &mut self,
        group: Group,
        formula: &Formula,
        receiver: Option<Parameter>,
    ) -> Checked<Argument> {
        let reference = formula.as_reference();
        if group == Group::References {
            return match (formula.as_label(), reference) {
                (Some(name), _) => Ok(Argument::Label(self.label(&name)?, name.span)),
                (_, Some(reference)) if reference.has_empty_brackets() => {
                    self.callable(reference, receiver)
                }
                _ => {
                    self.improper(formula, "only a label or `F()` can follow the second semicolon")
                }
            };
        }
        if let Some(reference) = reference
            && reference.positions().is_some_and(|positions| positions.iter().any(Option::is_none))
        {
            return match self.meaning(&reference.name) {
                Meaning::Variable(array) if self.tree.variables[array].rank > 0 => {
                    self.array_argument(array, reference)
                }
                _ => self.improper(formula, "this is not an array that has been declared"),
            };
        }
        match (group, reference) {
            (Group::Inputs, _) => self.value(formula).map(Argument::Value),
            (_, Some(reference)) => Ok(Argument::Variable(self.target(reference)?.0)),
            (_, None) => self.improper(formula, "an output has to be a variable or an array"),
        }
    }

    fn improper<T>(&mut self, formula: &Formula, message: &str) -> Checked<T> {
        let hint = "the arguments are (inputs; outputs; labels and functions)";
        self.error(Original::FunctionArgument.error(formula.span, message, hint))
    }

    fn array_argument(&mut self, array: VariableId, reference: &Reference) -> Checked<Argument> {
        let positions = self.positions_of(array, reference)?.iter();
        let subscripts = positions.map(|position| position.as_ref().map(|at| self.integer(at)));
        let subscripts = subscripts.map(Option::transpose).collect::<Checked<_>>()?;
        Ok(Argument::Array(array, subscripts, reference.span))
    }

    fn callable(
        &mut self,
        reference: &Reference,
        receiver: Option<Parameter>,
    ) -> Checked<Argument> {
        let mut meaning = self.find(&reference.name);
        if let (Some(Meaning::Builtin(builtin)), Some(Parameter::Formal(formal))) =
            (meaning, receiver)
            && let Slot::Callable(shape) = self.tree.formals[formal].slot.clone()
            && let Some(routine) = self.passed_transput(builtin, &reference.name, &shape.slots)
        {
            meaning = Some(Meaning::Routine(routine));
        }
        let callee = match meaning {
            Some(Meaning::Routine(routine)) => Callee::Routine(routine),
            Some(Meaning::Formal(formal)) => Callee::Formal(formal),
            Some(Meaning::Builtin(Builtin::Library(function))) => Callee::Library(function),
            found => {
                let hint = match found {
                    Some(Meaning::Builtin(_)) => "declare a FUNCTION or procedure that calls it",
                    _ => "a function or procedure is declared before it is used",
                };
                let message = format!("`{}` cannot be passed as a function", reference.name.text);
                return self.error(Original::FunctionArgument.error(reference.span, message, hint));
            }
        };
        self.note_callee(callee);
        Ok(Argument::Callable(callee, reference.span))
    }

    fn note_callee(&mut self, callee: Callee) {
        if let Callee::Routine(callee) = callee {
            for caller in [self.routine, self.scope.procedure].into_iter().flatten() {
                self.tree.routines[caller].callees.push(callee);
            }
        }
    }

    /// Matches the arguments with the parameters. Nothing is converted.
    fn fit(
        &mut self,
        routine: RoutineId,
        arguments: &mut Vec<Argument>,
        reference: &Reference,
    ) -> Checked<()> {
        let parameters = self.tree.routines[routine].parameters.clone();
        if arguments.len() != parameters.len() {
            self.miscounted(routine, arguments, reference)?;
        }
        self.adopt_types(routine, arguments);
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            let Parameter::Variable(parameter) = parameter else { continue };
            let wants_real = self.tree.variables[parameter].kind == Kind::Real;
            let is_real = match (&*argument, argument.address()) {
                (Argument::Value(value), _) if !value.is_zero() => value.is_real,
                (_, Some(variable)) => self.tree.variables[variable].kind == Kind::Real,
                _ => wants_real,
            };
            if is_real != wants_real {
                let [given, wanted] =
                    [is_real, wants_real].map(|real| if real { "floating" } else { "an integer" });
                let name = &self.tree.variables[parameter].name;
                let message = format!("this is {given}, but `{name}` takes its word as {wanted}");
                self.accident(argument.span(), message, "converts the value");
            }
            if let Argument::Value(value) = argument
                && value.is_real != wants_real
            {
                *value = self.retyped(value.clone());
            }
        }
        Ok(())
    }

    /// The word of one type as the other, or in native arithmetic the value.
    pub(super) fn retyped(&self, value: Value) -> Value {
        let is_real = !value.is_real;
        if !value.is_zero() {
            return value.wrapped(ValueKind::Retype, is_real);
        }
        let zero = if is_real { ValueKind::Real("0.0".to_owned()) } else { ValueKind::Integer(0) };
        Value::new(zero, is_real, value.span)
    }

    /// The original counted a procedure's arguments, but not a function's.
    fn miscounted(
        &mut self,
        id: RoutineId,
        arguments: &mut Vec<Argument>,
        reference: &Reference,
    ) -> Checked<()> {
        let routine = &self.tree.routines[id];
        let (wanted, given) = (routine.parameters.len(), arguments.len());
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("`{}` takes {wanted} argument{plural}, not {given}", routine.name);
        if routine.class != Class::Function || given > wanted {
            let hint = "give one argument for each parameter";
            return self.error(Original::FunctionArgument.error(reference.span, message, hint));
        }
        let hint = "the other parameters keep the values that the last call gave them";
        let warning = algolx_source::Diagnostic::warning(reference.span, message);
        self.diagnostics.push(warning.with_hint(hint));
        for parameter in self.tree.routines[id].parameters.clone().into_iter().skip(given) {
            if let Parameter::Variable(cell) = parameter {
                self.tree.variables[cell].storage = Storage::Input { has_cell: true };
                let location = super::ordering::whole(cell, reference.span);
                arguments.push(Argument::Value(self.load(location).value));
            }
        }
        Ok(())
    }

    /// The variables and arrays among the arguments that the call may assign to.
    pub(super) fn assigned_arguments(
        &self,
        callee: Callee,
        arguments: &[Argument],
    ) -> impl Iterator<Item = VariableId> {
        let is_assigned = move |index: usize| match callee {
            Callee::Routine(routine) => matches!(
                self.tree.routines[routine].parameters.get(index),
                Some(Parameter::Variable(parameter)) if self.tree.variables[*parameter].is_assigned
            ),
            _ => true,
        };
        let assigned = arguments.iter().enumerate().filter(move |(index, _)| is_assigned(*index));
        assigned.filter_map(|(_, argument)| argument.address())
    }

    /// Whether the call may assign to variables that are not among its arguments.
    pub(super) fn has_side_effects(&self, callee: Callee, arguments: &[Argument]) -> bool {
        let does_more = |callee| match callee {
            Callee::Routine(routine) => self.tree.routines[routine].has_side_effects,
            _ => false,
        };
        let runs_statements = |parameter: &Parameter| match parameter {
            Parameter::Formal(formal) => {
                let slot = &self.tree.formals[*formal].slot;
                matches!(slot, Slot::Subroutine | Slot::Input | Slot::Output)
                    || self.is_open(*formal)
            }
            Parameter::Variable(_) => false,
        };
        does_more(callee)
            || arguments
                .iter()
                .any(|given| matches!(given, Argument::Callable(it, _) if does_more(*it)))
            || matches!(callee, Callee::Routine(routine)
                if self.tree.routines[routine].parameters.iter().any(runs_statements))
    }
}
