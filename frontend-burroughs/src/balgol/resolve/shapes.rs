//! Works out what each program-reference parameter is, and checks arguments against parameters.
//!
//! A label may be used before it is defined, so this waits for the end of a procedure or program.
//! A parameter that is only passed to another parameter is known by its arguments alone, so the
//! checks wait for the end of the program.

use std::collections::HashSet;
use std::rc::Rc;

use algolx_source::Span;

use super::Resolver;
use crate::balgol::ast::Kind;
use crate::balgol::builtins::Function;
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Argument, Callee, Class, Definition, FormalId, LabelId, Parameter, RoutineId, Shape, Slot,
    Storage,
};

#[derive(Default)]
pub struct References {
    label_uses: Vec<(LabelId, Slot, Span)>,
    /// Those of the scopes that have closed.
    calls: Vec<PendingCall>,
    /// The formals that are arguments in a call of a formal, directly or by way of procedures.
    forwarded: HashSet<FormalId>,
    /// Whether one of them has become known since its own procedure's calls were looked at.
    has_news: bool,
}

pub struct PendingCall {
    callee: Callee,
    arguments: Vec<(Given, Span)>,
    result: Option<Kind>,
    span: Span,
}

#[derive(Clone)]
enum Given {
    Data(Slot),
    Label(LabelId),
    Callable(Callee),
}

/// Only the machine's two types matter in passing a word.
fn word_kind(is_real: bool) -> Kind {
    if is_real { Kind::Real } else { Kind::Integer }
}

impl Slot {
    fn describe(&self) -> String {
        match self {
            Self::Value(_) => "an input value",
            Self::Address(_, 0) => "an output variable",
            Self::Address(_, 1) => "an array with one empty position",
            Self::Address(_, rank) => return format!("an array with {rank} empty positions"),
            Self::Label => "a statement label",
            Self::Subroutine => "a subroutine",
            Self::Segment => "a segment",
            Self::Input => "an input data set",
            Self::Output => "an output data set",
            Self::Format => "a format",
            Self::Callable(shape) => {
                let count = shape.slots.len();
                return format!(
                    "a function of {count} argument{}",
                    if count == 1 { "" } else { "s" }
                );
            }
            Self::Unused => "a program reference",
        }
        .to_owned()
    }

    /// Whether a parameter of this sort can be given such an argument.
    fn accepts(&self, given: &Self) -> bool {
        match (self, given) {
            (Self::Value(_), Self::Value(_)) => true,
            (Self::Address(_, rank), Self::Address(_, other)) => rank == other,
            (Self::Unused, _) => !matches!(given, Self::Value(_) | Self::Address(..)),
            (Self::Callable(wanted), Self::Callable(given)) => {
                wanted.slots.len() == given.slots.len()
                    && given
                        .slots
                        .iter()
                        .zip(&wanted.slots)
                        .all(|(own, passed)| own.accepts(passed))
            }
            _ => self == given,
        }
    }

    /// What two uses of one parameter say together. Where they disagree the first stands.
    fn merged(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Unused, _) | (Self::Value(_), Self::Value(Kind::Real)) => other.clone(),
            (Self::Callable(first), Self::Callable(second))
                if first.slots.len() == second.slots.len() =>
            {
                let slots =
                    first.slots.iter().zip(&second.slots).map(|(a, b)| a.merged(b)).collect();
                Self::Callable(Rc::new(Shape { slots, result: first.result.or(second.result) }))
            }
            _ => self.clone(),
        }
    }
}

impl Resolver<'_> {
    pub(super) fn note_call(
        &mut self,
        callee: Callee,
        arguments: &[Argument],
        result: Option<Kind>,
        span: Span,
    ) {
        let kind_of = |variable| word_kind(self.tree.variables[variable].kind == Kind::Real);
        let given = |argument: &Argument| match argument {
            Argument::Value(value) => Given::Data(Slot::Value(word_kind(value.is_real))),
            Argument::Variable(location) => {
                Given::Data(Slot::Address(kind_of(location.variable), 0))
            }
            Argument::Array(array, subscripts, _) => {
                let rank = subscripts.iter().filter(|subscript| subscript.is_none()).count();
                Given::Data(Slot::Address(kind_of(*array), rank))
            }
            Argument::Label(label, _) => Given::Label(*label),
            Argument::Callable(callee, _) => Given::Callable(*callee),
        };
        let arguments =
            arguments.iter().map(|argument| (given(argument), argument.span())).collect();
        self.scope.calls.push(PendingCall { callee, arguments, result, span });
    }

    fn label_slot(&self, label: LabelId) -> Option<Slot> {
        Some(match self.tree.labels[label].definition.as_ref()? {
            Definition::Statement => Slot::Label,
            Definition::Segment => Slot::Segment,
            Definition::Format { .. } => Slot::Format,
            Definition::Formal(formal) => self.tree.formals[*formal].slot.clone(),
            Definition::Routine(routine) => match self.tree.routines[*routine].class {
                Class::Input => Slot::Input,
                Class::Output => Slot::Output,
                _ => Slot::Subroutine,
            },
        })
    }

    fn parameter_slots(&self, routine: RoutineId) -> Vec<Slot> {
        let slot = |parameter: &Parameter| match *parameter {
            Parameter::Formal(formal) => self.tree.formals[formal].slot.clone(),
            Parameter::Variable(variable) => {
                let variable = &self.tree.variables[variable];
                let kind = word_kind(variable.kind == Kind::Real);
                match variable.storage {
                    Storage::Address => Slot::Address(kind, variable.rank),
                    _ => Slot::Value(kind),
                }
            }
        };
        self.tree.routines[routine].parameters.iter().map(slot).collect()
    }

    fn callee_slot(&self, callee: Callee) -> Slot {
        let shape = match callee {
            Callee::Formal(formal) => return self.tree.formals[formal].slot.clone(),
            Callee::Routine(id) => {
                let routine = &self.tree.routines[id];
                let result = routine.has_value().then_some(routine.kind);
                Shape { slots: self.parameter_slots(id), result }
            }
            Callee::Library(function) => Shape {
                slots: vec![Slot::Value(word_kind(function != Function::Float))],
                result: Some(word_kind(function != Function::Fix)),
            },
        };
        Slot::Callable(Rc::new(shape))
    }

    /// `None` for a label that is not defined, which has been reported.
    fn given_slot(&self, given: &Given) -> Option<Slot> {
        match given {
            Given::Data(slot) => Some(slot.clone()),
            Given::Label(label) => self.label_slot(*label),
            Given::Callable(callee) => Some(self.callee_slot(*callee)),
        }
    }

    fn given_formal(&self, given: &Given) -> Option<FormalId> {
        match given {
            Given::Callable(Callee::Formal(formal)) => Some(*formal),
            Given::Label(label) => match self.tree.labels[*label].definition {
                Some(Definition::Formal(formal)) => Some(formal),
                _ => None,
            },
            _ => None,
        }
    }

    /// Notes a use of a formal, if it suits the way in which the formal is written.
    fn infer(&mut self, formal: FormalId, slot: &Slot) {
        let formal = &mut self.tree.formals[formal];
        let is_data = matches!(slot, Slot::Value(_) | Slot::Address(..));
        if !is_data && formal.kind.is_some() == matches!(slot, Slot::Callable(_)) {
            formal.slot = formal.slot.merged(slot);
        }
    }

    pub(super) fn note_use(&mut self, label: LabelId, slot: Slot, span: Span) {
        if let Some(formal) = self.given_formal(&Given::Label(label)) {
            self.infer(formal, &slot);
        }
        self.references.label_uses.push((label, slot, span));
    }

    /// Whether a formal is passed on, and no argument has yet shown what it is.
    pub(super) fn is_open(&self, formal: FormalId) -> bool {
        self.references.forwarded.contains(&formal)
            && self.tree.formals[formal].slot == Slot::Unused
    }

    /// Draws what can be drawn from the calls of the scope in hand.
    pub(super) fn infer_references(&mut self) {
        let calls = std::mem::take(&mut self.scope.calls);
        self.infer_from(calls.iter());
        self.references.calls.extend(calls);
    }

    /// A formal's own calls say most about it, but they may pass on formals that are known only by
    /// where else they go.
    fn infer_from<'c>(&mut self, calls: impl Iterator<Item = &'c PendingCall> + Clone) {
        calls.clone().for_each(|call| self.infer_callee(call));
        calls.clone().for_each(|call| self.infer_arguments(call));
        calls.for_each(|call| self.infer_callee(call));
    }

    pub(super) fn check_references(&mut self) {
        let calls = std::mem::take(&mut self.references.calls);
        // What an argument shows goes down a chain of procedures, and the shapes come back up it.
        while std::mem::take(&mut self.references.has_news) {
            self.infer_from(calls.iter().rev());
            self.infer_from(calls.iter());
        }
        for (label, slot, span) in std::mem::take(&mut self.references.label_uses) {
            self.check(&slot, &Given::Label(label), span);
        }
        calls.iter().for_each(|call| self.check_call(call));
    }

    fn infer_callee(&mut self, call: &PendingCall) {
        if let Callee::Formal(formal) = call.callee {
            for (given, _) in &call.arguments {
                self.references.forwarded.extend(self.given_formal(given));
            }
            let slot = |(given, _): &(Given, Span)| match self.given_formal(given) {
                Some(passed) if passed == formal => Slot::Unused,
                _ => self.given_slot(given).unwrap_or(Slot::Unused),
            };
            let shape =
                Shape { slots: call.arguments.iter().map(slot).collect(), result: call.result };
            self.infer(formal, &Slot::Callable(Rc::new(shape)));
        }
    }

    fn infer_arguments(&mut self, call: &PendingCall) {
        let Callee::Routine(routine) = call.callee else { return };
        let is_external = self.tree.routines[routine].class == Class::External;
        let parameters = self.tree.routines[routine].parameters.clone();
        for (parameter, (given, _)) in parameters.into_iter().zip(&call.arguments) {
            let Parameter::Formal(receiver) = parameter else { continue };
            let was_open = self.is_open(receiver);
            if (is_external || was_open)
                && let Some(slot) = self.given_slot(given)
            {
                self.infer(receiver, &slot);
                self.references.has_news |= was_open && !self.is_open(receiver);
            }
            if let Some(formal) = self.given_formal(given) {
                self.references.forwarded.extend(was_open.then_some(formal));
                self.infer(formal, &self.tree.formals[receiver].slot.clone());
                self.tree.handovers.push((formal, receiver));
            }
        }
    }

    fn check_call(&mut self, call: &PendingCall) {
        let Slot::Callable(shape) = self.callee_slot(call.callee) else { return };
        if shape.slots.len() != call.arguments.len() {
            let message = "this call has another number of arguments than an earlier one";
            let hint = "a function that is a parameter is always called in the same way";
            self.diagnostics.push(Original::FunctionArgument.error(call.span, message, hint));
            return;
        }
        for (slot, (given, span)) in shape.slots.iter().zip(&call.arguments) {
            self.check(slot, given, *span);
        }
    }

    fn check(&mut self, wanted: &Slot, given: &Given, span: Span) {
        let Some(slot) = self.given_slot(given) else { return };
        if let (Slot::Callable(shape), Given::Callable(Callee::Routine(routine))) = (wanted, given)
        {
            self.tree.routines[*routine].value_is_used |= shape.result.is_some();
        }
        if wanted.accepts(&slot) {
            return;
        }
        let [wanted, found] = [wanted, &slot].map(Slot::describe);
        let message = match wanted == found {
            true => "the parameters of this function do not suit the way it is called".to_owned(),
            false => format!("this is {found}, where {wanted} is needed"),
        };
        let (original, hint) = match given {
            Given::Label(_) => (Original::Label, "WRITE takes a data set and then a format"),
            _ => (Original::FunctionArgument, "compare the call with the procedure's heading"),
        };
        let is_transput = matches!(slot, Slot::Format | Slot::Output);
        let hint = if is_transput || original != Original::Label { hint } else { "check the name" };
        self.diagnostics.push(original.error(span, message, hint));
    }
}
