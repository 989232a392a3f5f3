//! Hands the counters of `FOR` statements to the data sets and subroutines that only read them.
//!
//! A counter that no other procedure names can belong to a Rust `for` loop.

use std::collections::{BTreeSet, HashMap, HashSet};

use algolx_ir::{Argument, Mode, ProcId, VarId};
use algolx_source::Span;

use super::Lowerer;
use crate::balgol::tree::{
    Class, LabelId, RoutineId, Statement, StatementKind, Storage, VariableId, walk,
};
use crate::balgol::value::{Effect, ValueKind};

#[derive(Default)]
pub struct Counters {
    all: HashSet<VariableId>,
    usages: HashMap<RoutineId, Usage>,
    /// The counters that each procedure is given, with the parameters that bring them.
    given: HashMap<ProcId, Vec<(VariableId, VarId)>>,
}

/// What some statements, and all that they run, do with the counters.
#[derive(Clone, Default)]
struct Usage {
    read: BTreeSet<VariableId>,
    assigned: BTreeSet<VariableId>,
    may_assign_any: bool,
}

impl Lowerer<'_> {
    pub(super) fn find_counters(&mut self) {
        let tree = self.tree;
        for (_, body) in tree.bodies() {
            walk(body, &mut |statement| {
                if let StatementKind::For(elements, _) = &statement.kind
                    && let Some(ValueKind::Assign { target, .. }) =
                        elements.first().map(|it| &it.start.kind)
                    && target.subscripts.is_empty()
                    && matches!(tree.variables[target.variable].storage, Storage::Static { .. })
                {
                    self.counters.all.insert(target.variable);
                }
            });
        }
        for (id, routine) in tree.routines.iter() {
            if let (Class::Input | Class::Output | Class::Subroutine, Some(&procedure)) =
                (routine.class, self.procedures.get(&id))
            {
                self.give_counters(procedure, &routine.body);
            }
        }
    }

    /// Adds a parameter for each counter that `body` reads and that cannot change while it runs.
    pub(super) fn give_counters(&mut self, procedure: ProcId, body: &[Statement]) {
        let usage = self.usage(body);
        for &counter in usage.read.difference(&usage.assigned).filter(|_| !usage.may_assign_any) {
            let model = self.program.variables[self.variables[counter]].clone();
            let parameter =
                self.program.add_variable(&model.name, model.ty, Mode::Value, model.span);
            self.program.procedures[procedure].parameters.push(parameter);
            self.counters.given.entry(procedure).or_default().push((counter, parameter));
        }
    }

    fn usage(&mut self, body: &[Statement]) -> Usage {
        let mut usage = Usage::default();
        walk(body, &mut |statement| {
            match &statement.kind {
                StatementKind::Get(location) => drop(usage.assigned.insert(location.variable)),
                StatementKind::Enter(label)
                | StatementKind::Write { data_set: Some(label), .. } => {
                    self.add_usage_of(*label, &mut usage);
                }
                StatementKind::Read { data_set, sentinel } => {
                    usage.assigned.extend(sentinel.as_ref().map(|sentinel| sentinel.variable));
                    self.add_usage_of(*data_set, &mut usage);
                }
                StatementKind::Declared(_) => usage.may_assign_any = true,
                _ => {}
            }
            for value in statement.values() {
                value.walk(&mut |part| match &part.kind {
                    ValueKind::Load(location) => drop(usage.read.insert(location.variable)),
                    ValueKind::Assign { target, .. } => usage.assigned.extend([target.variable]),
                    ValueKind::Call(..) => usage.may_assign_any |= part.effect == Effect::Assigns,
                    _ => {}
                });
            }
        });
        for variables in [&mut usage.read, &mut usage.assigned] {
            variables.retain(|variable| self.counters.all.contains(variable));
        }
        usage
    }

    fn add_usage_of(&mut self, label: LabelId, usage: &mut Usage) {
        // Subroutines that enter themselves stay in place, so this comes to an end.
        let Some(routine) = self.tree.routine_of(label).filter(|it| !self.control.is_in_place(*it))
        else {
            usage.may_assign_any = true;
            return;
        };
        if !self.counters.usages.contains_key(&routine) {
            let inner = self.usage(&self.tree.routines[routine].body);
            self.counters.usages.insert(routine, inner);
        }
        if let Some(inner) = self.counters.usages.get(&routine) {
            usage.read.extend(&inner.read);
            usage.assigned.extend(&inner.assigned);
            usage.may_assign_any |= inner.may_assign_any;
        }
    }

    /// Makes the counters' names mean the procedure's parameters, or undoes that.
    pub(super) fn exchange_counters(&mut self, procedure: ProcId) {
        for (counter, other) in self.counters.given.get_mut(&procedure).into_iter().flatten() {
            std::mem::swap(&mut self.variables[*counter], other);
        }
    }

    pub(super) fn counter_arguments(
        &self,
        procedure: ProcId,
        span: Span,
    ) -> impl Iterator<Item = Argument> {
        let counters = self.counters.given.get(&procedure).into_iter().flatten();
        counters.map(move |(counter, _)| {
            Argument::Value(self.program.load(self.variables[*counter], span))
        })
    }
}
