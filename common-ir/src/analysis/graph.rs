//! The call graph. A call in a closure counts as made by the procedure that holds the closure.

use std::collections::BTreeSet;

use algolx_source::in_parallel;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::walk::{walk, walk_region};
use crate::{Block, Callee, Expr, ExprKind, Id, ProcId, Program};

pub(super) struct CallGraph {
    /// A node for each procedure, then one for the stored procedures of each signature.
    graph: DiGraph<(), ()>,
    procedures: usize,
    groups: Vec<Vec<ProcId>>,
    recursive: BTreeSet<ProcId>,
    closure_holders: Vec<ProcId>,
}

impl CallGraph {
    pub fn new(program: &Program) -> Self {
        let procedures = program.procedures.len();
        let mut graph = DiGraph::new();
        for _ in 0..procedures + program.signatures.len() {
            graph.add_node(());
        }
        let callee_in = |e: &Expr| match &e.as_call()?.callee {
            Callee::Procedure(callee) => Some(callee.index()),
            callee @ Callee::Stored(_) => Some(procedures + program.signature_of(callee)?.index()),
            _ => None,
        };
        let found = in_parallel(program.procedures.iter(), |(id, procedure)| {
            let (mut edges, mut has_closure) = (Vec::new(), false);
            walk(&procedure.body, &mut |e| {
                edges.extend(callee_in(e).map(|callee| (id.index(), callee)));
                has_closure |= e.has_closure();
                if let ExprKind::StoredProcedure(lambda) = &e.kind {
                    let stored = procedures + lambda.signature.index();
                    walk(&lambda.body, &mut |e| {
                        edges.extend(callee_in(e).map(|callee| (stored, callee)))
                    });
                }
            });
            (edges, has_closure.then_some(id))
        });
        let closure_holders = found.iter().filter_map(|(_, holder)| *holder).collect();
        let edges: BTreeSet<_> = found.into_iter().flat_map(|(edges, _)| edges).collect();
        for &(caller, callee) in &edges {
            graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
        }
        let mut groups = Vec::new();
        let mut recursive = BTreeSet::new();
        for component in kosaraju_scc(&graph) {
            let nodes = component.iter().map(|node| node.index());
            let group: Vec<_> = nodes.filter(|&n| n < procedures).map(ProcId::from_index).collect();
            let calls_itself = |id: &ProcId| edges.contains(&(id.index(), id.index()));
            if component.len() > 1 || group.iter().any(calls_itself) {
                recursive.extend(&group);
            }
            groups.push(group);
        }
        Self { graph, procedures, groups, recursive, closure_holders }
    }

    /// The groups of mutually recursive procedures, each after all that it calls.
    pub fn callees_first(&self) -> &[Vec<ProcId>] {
        &self.groups
    }

    /// Updates each procedure after those that it calls, and a cycle until nothing new is learnt.
    pub fn settle_callees_first(&self, update: &mut dyn FnMut(ProcId) -> bool) {
        self.groups.iter().for_each(|group| self.settle(group, update));
    }

    pub fn settle_callers_first(&self, update: &mut dyn FnMut(ProcId) -> bool) {
        self.groups.iter().rev().for_each(|group| self.settle(group, update));
    }

    fn settle(&self, group: &[ProcId], update: &mut dyn FnMut(ProcId) -> bool) {
        let is_cycle = group.iter().any(|&procedure| self.is_recursive(procedure));
        while group.iter().filter(|&&id| update(id)).count() > 0 && is_cycle {}
    }

    /// The procedures that had a closure in them when the graph was made.
    pub fn closure_holders(&self) -> &[ProcId] {
        &self.closure_holders
    }

    /// The procedures that this one calls, in its body or its closures.
    pub fn callees(&self, caller: ProcId) -> impl Iterator<Item = ProcId> {
        let nodes = self.graph.neighbors(NodeIndex::new(caller.index())).map(NodeIndex::index);
        nodes.filter(|&node| node < self.procedures).map(ProcId::from_index)
    }

    pub fn is_recursive(&self, procedure: ProcId) -> bool {
        self.recursive.contains(&procedure)
    }

    /// The given procedures and all that they lead to.
    pub fn reachable(&self, from: impl IntoIterator<Item = ProcId>) -> BTreeSet<ProcId> {
        let mut search = Dfs::empty(&self.graph);
        search.stack.extend(from.into_iter().map(|id| NodeIndex::new(id.index())));
        let nodes = std::iter::from_fn(|| search.next(&self.graph)).map(NodeIndex::index);
        nodes.filter(|&node| node < self.procedures).map(ProcId::from_index).collect()
    }

    /// The procedures that may have two activations at once: those in a cycle, and those that a
    /// closure can start while they are running.
    pub fn reentrant(&self, closures: &[&Block]) -> BTreeSet<ProcId> {
        let mut from_closures = Vec::new();
        for body in closures {
            walk_region(body, &mut |e| {
                if let Some(Callee::Procedure(id)) = e.as_call().map(|call| &call.callee) {
                    from_closures.push(*id);
                }
            });
        }
        &self.reachable(from_closures) | &self.recursive
    }
}
