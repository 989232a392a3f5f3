//! Assignments, and the moment at which a variable is fetched when an expression also changes it.

use algolx_source::Span;

use super::accumulator::{Operand, Site};
use super::formulas::is_index;
use super::{Checked, Resolver};
use crate::balgol::ast::{Kind, Name, Operator, Part, Reference};
use crate::balgol::errors::Original;
use crate::balgol::tree::{Argument, Callee, Meaning, Storage, VariableId};
use crate::balgol::value::{Effect, Location, Value, ValueKind};

impl Resolver<'_> {
    /// A variable that is assigned to, and whether its address is worked out at once.
    pub(super) fn target(&mut self, reference: &Reference) -> Checked<(Location, bool)> {
        let variable = match self.meaning(&reference.name) {
            Meaning::Variable(variable) => variable,
            other => return self.not_a_variable(reference, other),
        };
        self.tree.variables[variable].is_assigned = true;
        if self.tree.variables[variable].rank > 0 {
            return self.element(variable, reference);
        }
        if reference.groups.is_some() {
            let message = format!("`{}` is not an array", reference.name.text);
            let hint = "an ARRAY declaration comes before the array's first use";
            return self.error(Original::Assignment.error(reference.span, message, hint));
        }
        Ok((Location { variable, subscripts: Vec::new(), span: reference.span }, false))
    }

    /// `A = B = ...`: the value passes from right to left, converted at each step (chapter IV).
    pub(super) fn assignment<'p>(
        &mut self,
        targets: &[Reference],
        parts: impl IntoIterator<Item = &'p Part> + Clone,
    ) -> Checked<Operand> {
        let locations: Vec<_> = targets.iter().map(|target| self.target(target)).collect();
        self.refuse_bare_relation(parts.clone())?;
        let mut operand = self.parts(parts)?;
        for location in locations.into_iter().rev() {
            let (target, is_early) = location?;
            let is_real = self.tree.variables[target.variable].kind == Kind::Real;
            let value = self.converted(operand, is_real);
            let value = self.ordered_assignment(target, is_early, value);
            self.within_limit(&value)?;
            operand = self.computed(value, false);
        }
        Ok(operand)
    }

    pub(super) fn refuse_bare_relation<'p>(
        &mut self,
        parts: impl IntoIterator<Item = &'p Part>,
    ) -> Checked<()> {
        for part in parts {
            if let Part::Operator(Operator::Relation(_), span) = part {
                let message = "a relation is a value only in parentheses";
                return self.error(Original::Relation.error(*span, message, "write (A LSS B)"));
            }
        }
        Ok(())
    }

    /// Subscripts that take arithmetic are worked out before the value, and others after it.
    fn ordered_assignment(&mut self, mut target: Location, is_early: bool, value: Value) -> Value {
        let is_monitored = self.monitors(target.variable);
        let clashes = |subscript: &Value| {
            self.changes_any(&value, subscript)
                || subscript.effect >= Effect::Calls && value.effect >= Effect::Calls
        };
        let mut first = Vec::new();
        let value = match target.subscripts.iter().any(clashes) {
            false => value,
            true if is_early => {
                let subscripts = std::mem::take(&mut target.subscripts).into_iter();
                target.subscripts =
                    subscripts.map(|value| self.kept("subscript", value, &mut first)).collect();
                value
            }
            true => self.kept("value", value, &mut first),
        };
        after(first, assign(target, value, is_monitored))
    }

    /// Adds to `first` the assignment of `value` to a new variable, and gives that variable.
    pub(super) fn kept(&mut self, name: &str, value: Value, first: &mut Vec<Value>) -> Value {
        let name = Name { text: name.to_owned(), span: value.span };
        let kind = if value.is_real { Kind::Real } else { Kind::Integer };
        let variable = self.new_variable(&name, kind, 0, Storage::Temporary);
        self.stored(variable, value, first)
    }

    pub(super) fn stored(
        &mut self,
        cell: VariableId,
        value: Value,
        first: &mut Vec<Value>,
    ) -> Value {
        let location = whole(cell, value.span);
        first.push(assign(location.clone(), value, false));
        self.load(location).value
    }

    /// Combines two operands. A variable is fetched only now, so `A + P(; A)` sees what `P` left.
    pub(super) fn fetching_late(
        &mut self,
        left: Operand,
        mut right: Operand,
        combine: impl FnOnce(&mut Self, Operand, Operand) -> Checked<Operand>,
    ) -> Checked<Operand> {
        let changed = match (&left.value.kind, left.site) {
            (ValueKind::Load(location), Site::Memory) => {
                let mut indices = location.subscripts.iter().filter(|index| is_index(index));
                self.changes(&right.value, location.variable)
                    || location.subscripts.len() == 1
                        && indices.any(|index| self.changes_any(&right.value, index))
            }
            _ => false,
        };
        let mut first = Vec::new();
        if changed {
            let message = "this is fetched only after the next operand, which may change it";
            if !only_lends_arrays(&right.value) {
                self.accident(left.value.span, message, "fetches it first");
            }
            if self.is_exact {
                right.value = self.kept("operand", right.value, &mut first);
            }
        }
        let result = combine(self, left, right)?;
        Ok(Operand { value: after(first, result.value), ..result })
    }

    /// Whether evaluating `value` may change a variable that `other` reads.
    fn changes_any(&self, value: &Value, other: &Value) -> bool {
        let mut found = false;
        if value.effect == Effect::Assigns {
            other.walk(&mut |part| {
                if let ValueKind::Load(location) = &part.kind {
                    found = found || self.changes(value, location.variable);
                }
            });
        }
        found
    }

    fn changes(&self, value: &Value, variable: VariableId) -> bool {
        let is_address = |id| matches!(self.tree.variables[id].storage, Storage::Address);
        let overlaps = |other| other == variable || is_address(other) && is_address(variable);
        let directly = || match &value.kind {
            ValueKind::Assign { target, .. } => overlaps(target.variable),
            ValueKind::Call(callee, arguments) => {
                self.has_side_effects(*callee, arguments)
                    || self.assigned_arguments(*callee, arguments).any(overlaps)
            }
            _ => false,
        };
        value.effect == Effect::Assigns
            && (directly() || value.operands().iter().any(|part| self.changes(part, variable)))
    }
}

/// Whether nothing can change but arrays that are passed to a parameter, which seldom assigns them.
fn only_lends_arrays(value: &Value) -> bool {
    let mut is_so = true;
    value.walk(&mut |part| {
        is_so &= match &part.kind {
            ValueKind::Call(Callee::Formal(_), arguments) => {
                !arguments.iter().any(|it| matches!(it, Argument::Variable(_)))
            }
            ValueKind::Call(..) | ValueKind::Assign { .. } => part.effect < Effect::Assigns,
            _ => true,
        };
    });
    is_so
}

pub fn whole(variable: VariableId, span: Span) -> Location {
    Location { variable, subscripts: Vec::new(), span }
}

pub fn assign(target: Location, value: Value, is_monitored: bool) -> Value {
    let (is_real, span) = (value.is_real, target.span.to(value.span));
    Value::new(ValueKind::Assign { target, value: Box::new(value), is_monitored }, is_real, span)
}

/// `value`, once the steps of `first` are done.
pub fn after(first: Vec<Value>, value: Value) -> Value {
    first.into_iter().rfold(value, |rest, step| step.paired(ValueKind::Then, rest))
}
