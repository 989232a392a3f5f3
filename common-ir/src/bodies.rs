//! Ways to go through the bodies of all procedures, in turn or with threads.

use std::mem;

use algolx_source::in_parallel;

use crate::{Block, Expr, ProcId, Program};

impl Program {
    /// Visits every node of every procedure.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.procedures.values().for_each(|procedure| crate::walk::walk(&procedure.body, visit));
    }

    /// Hands each procedure's body to `edit`, which may add to the program's tables meanwhile.
    pub(crate) fn edit_bodies(&mut self, edit: impl FnMut(&mut Self, ProcId, &mut Block)) {
        self.edit_bodies_of(self.procedures.ids(), edit);
    }

    pub(crate) fn edit_bodies_of(
        &mut self,
        procedures: impl IntoIterator<Item = ProcId>,
        mut edit: impl FnMut(&mut Self, ProcId, &mut Block),
    ) {
        for id in procedures {
            let mut body = mem::take(&mut self.procedures[id].body);
            edit(self, id, &mut body);
            self.procedures[id].body = body;
        }
    }

    /// Like [`Self::edit_bodies`] for an edit that adds nothing, which threads can then share.
    pub(crate) fn edit_in_parallel<T: Send>(
        &mut self,
        edit: impl Fn(&Self, ProcId, &mut Block) -> T + Sync,
    ) -> Vec<T> {
        let ids = self.procedures.ids();
        let mut bodies: Vec<_> =
            ids.map(|id| (id, mem::take(&mut self.procedures[id].body))).collect();
        let results = in_parallel(&mut bodies, |(id, body)| edit(self, *id, body));
        bodies.into_iter().for_each(|(id, body)| self.procedures[id].body = body);
        results
    }

    /// What `find` adds to its list from each node of the program, in the order of [`Self::walk`].
    pub fn gather<'a, T: Send>(
        &'a self,
        find: impl Fn(&'a Expr, &mut Vec<T>) + Sync,
    ) -> impl Iterator<Item = T> {
        let found = in_parallel(self.procedures.values(), |procedure| {
            let mut found = Vec::new();
            crate::walk::walk(&procedure.body, &mut |e| find(e, &mut found));
            found
        });
        found.into_iter().flatten()
    }
}
