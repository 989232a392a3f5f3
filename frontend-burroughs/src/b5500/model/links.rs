//! Which actual parameters reach each formal one.

use std::collections::{BTreeSet, HashSet};

use super::{Definition, Id, Model};
use crate::b5500::ast::Class;

impl Model<'_> {
    pub(super) fn link_actuals(&mut self) {
        let mut linked = HashSet::new();
        // A call of a formal procedure passes more actuals, which may be procedures again.
        loop {
            let known = linked.len();
            self.spread(Self::find_roots);
            for index in 0..self.calls.len() {
                let (callee, arguments) = self.calls[index];
                for target in self.targets(callee) {
                    if linked.insert((index, target)) {
                        for (formal, actual) in
                            self[target].formals.clone().into_iter().zip(arguments)
                        {
                            self.facts(formal).actuals.push(actual);
                        }
                    }
                }
            }
            if linked.len() == known {
                return;
            }
        }
    }

    /// A symbol, and all that it stands for as a formal parameter or a switch.
    pub fn reached(&self, id: Id) -> BTreeSet<Id> {
        let (mut reached, mut pending) = (BTreeSet::from([id]), vec![id]);
        while let Some(id) = pending.pop() {
            pending.extend(self.sources(id).filter(|head| reached.insert(*head)));
        }
        reached
    }

    /// The declared things among those.
    pub fn roots(&self, id: Id) -> Vec<Id> {
        self[id].facts.roots.iter().copied().collect()
    }

    /// What a formal parameter or a switch stands for directly.
    fn sources(&self, id: Id) -> impl Iterator<Item = Id> {
        let sources = match &self[id].definition {
            Definition::Entries(entries) => entries,
            _ => &self[id].facts.actuals,
        };
        sources.iter().filter_map(|source| self.head(source))
    }

    /// Brings a symbol's roots up to date, and tells whether there are more.
    fn find_roots(&mut self, id: Id) -> bool {
        let roots: BTreeSet<_> = match self[id].definition {
            Definition::Formal(_) | Definition::Entries(_) => {
                self.sources(id).flat_map(|source| &self[source].facts.roots).copied().collect()
            }
            _ => BTreeSet::from([id]),
        };
        std::mem::replace(&mut self.facts(id).roots, roots).len() < self[id].facts.roots.len()
    }

    /// The procedures that a call of `callee` may enter.
    pub fn targets(&self, callee: Id) -> Vec<Id> {
        let mut targets = self.roots(callee);
        targets.retain(|id| self[*id].class == Class::Procedure);
        targets
    }

    /// Algol W wants a name parameter's type to be the actual variable's. Where it is not, stores
    /// go through a second parameter: a statement that converts and assigns.
    pub(super) fn find_setters(&mut self) {
        let needs_setter = |model: &Self, id: Id| {
            let formal = &model[id];
            let differs =
                |actual: Id| model[actual].rep != formal.rep || model[actual].facts.has_setter;
            let mut variables =
                formal.facts.actuals.iter().filter_map(|actual| model.variable(actual));
            formal.class == Class::Variable && formal.facts.is_assigned && variables.any(differs)
        };
        self.spread(|model, id| {
            let is_new = !model[id].facts.has_setter && needs_setter(model, id);
            model.facts(id).has_setter |= is_new;
            is_new
        });
    }

    /// Applies `update` to every symbol, over and over, until it says that nothing has changed.
    pub(super) fn spread(&mut self, mut update: impl FnMut(&mut Self, Id) -> bool) {
        settle(self.symbols.len(), |index| update(self, Id(index)));
    }
}

/// Goes over `count` things until `update` changes none. Facts flow both to callers and from them,
/// so it goes to and fro.
pub(super) fn settle(count: usize, mut update: impl FnMut(usize) -> bool) {
    while (0..count).filter(|index| update(*index)).count() > 0
        && (0..count).rev().filter(|index| update(*index)).count() > 0
    {}
}
