//! Arguments go straight into the callee's cells, so a call inside an argument overwrites those
//! that come before it: `F(5.0, F(2.0, 1.0))` runs the outer call with 2.0.

use std::collections::HashSet;

use algolx_source::Diagnostic;

use super::{Checked, Resolver};
use crate::balgol::tree::{Argument, Callee, Parameter, RoutineId, Storage, VariableId};
use crate::balgol::value::{Effect, Value, ValueKind};

/// The last call inside an argument that reaches the same callee.
enum Inner<'a> {
    Direct(&'a [Argument]),
    Indirect,
}

impl Resolver<'_> {
    /// Gives the overwritten arguments what their cells hold, and the steps that must come first.
    pub(super) fn share_cells(
        &mut self,
        callee: Callee,
        arguments: &mut [Argument],
    ) -> Checked<Vec<Value>> {
        let mut inner_calls = arguments.iter().enumerate().skip(1).rev();
        let Some((last, inner)) = inner_calls
            .find_map(|(index, argument)| Some((index, self.inner_call(callee, argument)?)))
        else {
            return Ok(Vec::new());
        };
        let message = "the call in this argument overwrites the arguments before it";
        let replacements = match inner {
            Inner::Direct(given) => self.repeatable(callee, &arguments[..last], given),
            Inner::Indirect => None,
        };
        self.accident(arguments[last].span(), message, "leaves them as they were written");
        if !self.is_exact {
            return Ok(Vec::new());
        }
        if let Some(replacements) = replacements {
            arguments[..last].clone_from_slice(&replacements);
            return Ok(Vec::new());
        }
        let mut first = Vec::new();
        for (index, argument) in arguments.iter_mut().enumerate().take(last + 1) {
            match (self.value_parameter(callee, index), &mut *argument) {
                (_, Argument::Value(value)) if index == last => {
                    *value = self.kept("argument", value.clone(), &mut first);
                }
                (Some(cell), Argument::Value(value)) => {
                    self.tree.variables[cell].storage = Storage::Input { has_cell: true };
                    *value = self.stored(cell, value.clone(), &mut first);
                }
                _ => {
                    let message =
                        "what the inner call leaves in this argument cannot be reproduced";
                    let hint =
                        "assign the inner call to a variable first, or use native arithmetic";
                    return self.error(Diagnostic::error(argument.span(), message).with_hint(hint));
                }
            }
        }
        Ok(first)
    }

    fn value_parameter(&self, callee: Callee, index: usize) -> Option<VariableId> {
        let Callee::Routine(routine) = callee else { return None };
        let Parameter::Variable(parameter) = *self.tree.routines[routine].parameters.get(index)?
        else {
            return None;
        };
        matches!(self.tree.variables[parameter].storage, Storage::Input { .. }).then_some(parameter)
    }

    /// The inner call's first arguments, if writing them again in place of `outer` is the same.
    fn repeatable(
        &self,
        callee: Callee,
        outer: &[Argument],
        inner: &[Argument],
    ) -> Option<Vec<Argument>> {
        let replacements = inner.get(..outer.len())?;
        let has_cell = |index| self.value_parameter(callee, index).is_some();
        let could_use_cells = (0..outer.len()).all(has_cell);
        let tolerated = if could_use_cells { Effect::Quiet } else { Effect::Reports };
        let is_harmless =
            |argument: &Argument| argument.values().iter().all(|value| value.effect <= tolerated);
        let is_changed = |index| {
            self.value_parameter(callee, index)
                .is_some_and(|cell| self.tree.variables[cell].is_assigned)
        };
        let may_change = self.assigned_arguments(callee, inner).next().is_some() && could_use_cells;
        let is_same = outer.iter().chain(replacements).all(is_harmless)
            && !may_change
            && !(0..outer.len()).any(is_changed);
        is_same.then(|| replacements.to_vec())
    }

    fn inner_call<'v>(&self, callee: Callee, argument: &'v Argument) -> Option<Inner<'v>> {
        let mut last = None;
        for value in argument.values().into_iter().filter(|value| value.effect >= Effect::Calls) {
            value.walk(&mut |part| {
                let ValueKind::Call(called, given) = &part.kind else { return };
                let passed = given.iter().filter_map(|argument| match argument {
                    Argument::Callable(passed, _) => Some(*passed),
                    _ => None,
                });
                if *called == callee {
                    last = Some(Inner::Direct(given));
                } else if let Callee::Routine(target) = callee
                    && self.reaches(passed.chain([*called]), target)
                {
                    last = Some(Inner::Indirect);
                }
            });
        }
        last
    }

    fn reaches(&self, from: impl Iterator<Item = Callee>, target: RoutineId) -> bool {
        let routine =
            |callee| if let Callee::Routine(routine) = callee { Some(routine) } else { None };
        let mut waiting: Vec<_> = from.filter_map(routine).collect();
        let mut seen = HashSet::new();
        while let Some(routine) = waiting.pop() {
            if routine == target {
                return true;
            }
            if seen.insert(routine) {
                waiting.extend(&self.tree.routines[routine].callees);
            }
        }
        false
    }
}
