//! The run errors that a piece of program can raise (A7.5).

use std::collections::BTreeSet;

use algolx_ir::Id;
use algolx_source::Span;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Recovery;
use super::uses::{Mention, mentions, values};
use crate::mode::Mode;
use crate::prelude::Codes;
use crate::tree::{Expr, ExprKind, RoutineId, Stat, StatKind, Tree};

/// There is always room for a row with this many elements.
const MODEST_ROW: i64 = 1 << 20;

pub fn expression_errors(expression: &Expr) -> Codes {
    let mut codes = Codes::default();
    expression.walk(&mut |operand| match &operand.kind {
        ExprKind::Slice(..) => codes.add(Codes::BOUNDS),
        ExprKind::Bound { dimension, .. } if !matches!(dimension.kind, ExprKind::Integer(1)) => {
            codes.add(Codes::BOUNDS);
        }
        ExprKind::Prelude(procedure, _) => codes.add(procedure.errors),
        _ => {}
    });
    codes
}

/// Knows what each statement of a program can raise.
#[derive(Default)]
pub struct Errors {
    /// The declarations and calls for which storage can run out.
    demanding: BTreeSet<Span>,
}

impl Errors {
    /// Error 0 is looked for only if it is among the codes that are `handled`.
    pub fn new(tree: &Tree, handled: Codes) -> Self {
        let mut errors = Self::default();
        if !handled.meets(Codes::STORAGE) {
            return errors;
        }
        let calls = Calls::new(tree);
        for (id, routine) in tree.routines.iter() {
            routine.body.walk(&mut |statement| {
                let is_demanding = match &statement.kind {
                    StatKind::Variables { bounds, .. } => !is_modest(tree, bounds),
                    StatKind::Call { .. } => calls.can_recur(statement, id),
                    _ => false,
                };
                errors.demanding.extend(is_demanding.then_some(statement.span));
            });
        }
        errors
    }

    /// The errors that a statement can raise outside the statements and routines that it runs.
    pub fn of(&self, statement: &Stat) -> Codes {
        let mut codes = match &statement.kind {
            StatKind::Assign { source: Expr { mode: Mode::Row { .. }, .. }, .. } => Codes::BOUNDS,
            StatKind::Variables { .. } | StatKind::Call { .. }
                if self.demanding.contains(&statement.span) =>
            {
                Codes::STORAGE
            }
            StatKind::Get(_) => Codes::GET,
            StatKind::Put(_) => Codes::PUT,
            StatKind::On { .. } => Codes::ON,
            StatKind::Reset { is_valid: false, .. } => Codes::RESET,
            _ => Codes::default(),
        };
        statement.parts().0.into_iter().for_each(|part| codes.add(expression_errors(part)));
        codes
    }
}

fn is_modest(tree: &Tree, bounds: &[(Expr, Expr)]) -> bool {
    let elements = bounds.iter().try_fold(1_i64, |count, (lower, upper)| {
        count.checked_mul((tree.constant(upper)? - tree.constant(lower)? + 1).max(0))
    });
    elements.is_some_and(|count| count <= MODEST_ROW)
}

/// Tells the calls that can recur, which alone can use up the stack.
struct Calls {
    /// The number of the group of mutually recursive routines that each node is in.
    groups: Vec<usize>,
}

/// The node of the call graph that stands for any routine that is used as a value.
const INDIRECT: usize = 0;

fn node(routine: RoutineId) -> usize {
    routine.index() + 1
}

fn callees(statement: &Stat) -> impl Iterator<Item = usize> {
    mentions(statement).into_iter().filter_map(|mention| match mention {
        Mention::Call(routine) => Some(node(routine)),
        Mention::IndirectCall => Some(INDIRECT),
        Mention::Local(_) | Mention::Value(_) => None,
    })
}

impl Calls {
    fn new(tree: &Tree) -> Self {
        let values = values(tree, Recovery::ByName).into_iter();
        let mut edges = Vec::from_iter(values.map(|id| (INDIRECT, node(id))));
        for (id, routine) in tree.routines.iter() {
            routine.body.walk(&mut |it| edges.extend(callees(it).map(|to| (node(id), to))));
        }
        let mut groups = vec![0; tree.routines.len() + 1];
        let graph = DiGraph::<(), (), usize>::from_edges(edges);
        for (number, group) in kosaraju_scc(&graph).into_iter().enumerate() {
            group.into_iter().for_each(|node| groups[node.index()] = number);
        }
        Self { groups }
    }

    fn can_recur(&self, call: &Stat, caller: RoutineId) -> bool {
        callees(call).any(|callee| self.groups[callee] == self.groups[node(caller)])
    }
}
