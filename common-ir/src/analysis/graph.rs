//! The call graph. A call in a closure counts as made by the procedure that holds the closure.

use std::collections::BTreeSet;

use algolx_source::in_parallel;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::walk::{walk, walk_region};
use crate::{Block, Callee, Expr, ExprKind, Id, ProcId, Program};

#[derive(Clone, Copy)]
pub(super) enum Order {
    CalleesFirst,
    CallersFirst,
}

/// Procedures whose calls, those within a cycle aside, are all of lower levels.
#[derive(Default)]
struct Level {
    plain: Vec<ProcId>,
    cycles: Vec<Vec<ProcId>>,
}

pub(super) struct CallGraph {
    /// A node for each procedure, then one for the stored procedures of each signature.
    graph: DiGraph<(), ()>,
    procedures: usize,
    levels: Vec<Level>,
    recursive: BTreeSet<ProcId>,
    closure_holders: Vec<ProcId>,
    landing_holders: Vec<ProcId>,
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
            let (mut edges, mut has_closure, mut has_landing) = (Vec::new(), false, false);
            walk(&procedure.body, &mut |e| {
                edges.extend(callee_in(e).map(|callee| (id.index(), callee)));
                has_closure |= e.has_closure();
                has_landing |= e.as_call().is_some_and(|call| !call.landings.is_empty());
                if let ExprKind::StoredProcedure(lambda) = &e.kind {
                    let stored = procedures + lambda.signature.index();
                    walk(&lambda.body, &mut |e| {
                        edges.extend(callee_in(e).map(|callee| (stored, callee)))
                    });
                }
            });
            (edges, has_closure.then_some(id), has_landing.then_some(id))
        });
        let closure_holders = found.iter().filter_map(|(_, holder, _)| *holder).collect();
        let landing_holders = found.iter().filter_map(|(.., holder)| *holder).collect();
        let edges: BTreeSet<_> = found.into_iter().flat_map(|(edges, ..)| edges).collect();
        for &(caller, callee) in &edges {
            graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
        }
        let mut levels = Vec::new();
        // For each node, the lowest level that its callers can have.
        let mut above = vec![0; graph.node_count()];
        let mut recursive = BTreeSet::new();
        for component in kosaraju_scc(&graph) {
            let nodes = component.iter().map(|node| node.index());
            let group: Vec<_> = nodes.filter(|&n| n < procedures).map(ProcId::from_index).collect();
            let calls_itself = |id: &ProcId| edges.contains(&(id.index(), id.index()));
            let callees = component.iter().flat_map(|&node| graph.neighbors(node));
            let level = callees.map(|callee| above[callee.index()]).max().unwrap_or(0);
            component.iter().for_each(|node| above[node.index()] = level + 1);
            levels.resize_with(levels.len().max(level + 1), Level::default);
            if component.len() > 1 || group.iter().any(calls_itself) {
                recursive.extend(&group);
                levels[level].cycles.push(group);
            } else {
                levels[level].plain.extend(group);
            }
        }
        Self { graph, procedures, levels, recursive, closure_holders, landing_holders }
    }

    /// Each procedure after all that it calls, but for those of its own cycle.
    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = ProcId> {
        self.levels
            .iter()
            .flat_map(|level| level.cycles.iter().flatten().chain(&level.plain))
            .copied()
    }

    /// Has `study` look at each procedure in turn, and `learn` note what it found and tell whether that is
    /// new. A cycle is studied until nothing is. Threads share procedures that do not lead to one another.
    pub fn settle<K: Sync, T: Send>(
        &self,
        order: Order,
        known: &mut K,
        study: impl Fn(&K, ProcId) -> T + Sync,
        mut learn: impl FnMut(&mut K, ProcId, T) -> bool,
    ) {
        let mut settle = |level: &Level| {
            let found = in_parallel(&level.plain, |&id| (id, study(known, id)));
            for (id, found) in found {
                learn(known, id, found);
            }
            for cycle in &level.cycles {
                let mut update = |id| {
                    let found = study(known, id);
                    learn(known, id, found)
                };
                while cycle.iter().filter(|&&id| update(id)).count() > 0 {}
            }
        };
        match order {
            Order::CalleesFirst => self.levels.iter().for_each(&mut settle),
            Order::CallersFirst => self.levels.iter().rev().for_each(&mut settle),
        }
    }

    /// The procedures that had a closure in them when the graph was made.
    pub fn closure_holders(&self) -> &[ProcId] {
        &self.closure_holders
    }

    /// The same for calls with landings.
    pub fn landing_holders(&self) -> &[ProcId] {
        &self.landing_holders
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
