//! What each routine mentions, by itself and through the routines that it mentions.

use std::collections::BTreeSet;

use algolx_ir::Table;
use algolx_source::Span;

use super::Recovery;
use crate::tree::{ExprKind, LabelId, RoutineId, Stat, StatKind, SymbolId, Tree};

/// Something that belongs to one activation of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Local {
    Symbol(SymbolId),
    Label(LabelId),
}

impl Local {
    pub fn owner(self, tree: &Tree) -> RoutineId {
        match self {
            Self::Symbol(symbol) => tree.symbols[symbol].owner,
            Self::Label(label) => tree.labels[label].owner,
        }
    }

    pub fn scope(self, tree: &Tree) -> Span {
        match self {
            Self::Symbol(symbol) => tree.symbols[symbol].scope,
            Self::Label(label) => tree.labels[label].scope,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    Local(Local),
    Call(RoutineId),
    /// A routine that is passed or stored.
    Value(RoutineId),
    /// A call of a parameter or a variable.
    IndirectCall,
}

impl Mention {
    pub fn routine(self) -> Option<RoutineId> {
        match self {
            Self::Call(routine) | Self::Value(routine) => Some(routine),
            Self::Local(_) | Self::IndirectCall => None,
        }
    }
}

/// What a statement mentions outside the statements in it.
pub fn mentions(statement: &Stat) -> Vec<Mention> {
    let mut found = Vec::new();
    statement.walk_expressions(&mut |expression| match expression.kind {
        ExprKind::Symbol(symbol) => found.push(Mention::Local(Local::Symbol(symbol))),
        ExprKind::Routine(routine) => found.push(Mention::Value(routine)),
        _ => {}
    });
    match &statement.kind {
        StatKind::Goto(label) => found.push(Mention::Local(Local::Label(*label))),
        StatKind::Call { callee, .. } => match callee.kind {
            // The callee is the first of the expressions.
            ExprKind::Routine(routine) => found[0] = Mention::Call(routine),
            _ => found.push(Mention::IndirectCall),
        },
        StatKind::Guarded(guarded) => {
            found.extend(guarded.handlers.iter().copied().map(Mention::Call));
        }
        _ => {}
    }
    found
}

/// The routines that an indirect call can reach.
pub fn values(tree: &Tree, recovery: Recovery) -> BTreeSet<RoutineId> {
    let mut values = BTreeSet::new();
    for routine in tree.routines.values() {
        routine.body.walk(&mut |statement| {
            if recovery == Recovery::ByValue || !matches!(statement.kind, StatKind::On { .. }) {
                let passed = mentions(statement).into_iter();
                let passed = passed.filter(|mention| matches!(mention, Mention::Value(_)));
                values.extend(passed.filter_map(Mention::routine));
            }
        });
    }
    values
}

/// For each routine, the locals of other routines that it needs.
pub fn outer_locals(tree: &Tree) -> Table<RoutineId, BTreeSet<Local>> {
    let mut users = tree.routines.map(|_| BTreeSet::new());
    let mut pending = Vec::new();
    for (id, routine) in tree.routines.iter() {
        routine.body.walk(&mut |statement| {
            for mention in mentions(statement) {
                if let Mention::Local(local) = mention {
                    pending.push((id, local));
                } else if let Some(used) = mention.routine() {
                    users[used].insert(id);
                }
            }
        });
    }
    let mut outer = tree.routines.map(|_| BTreeSet::new());
    while let Some((routine, local)) = pending.pop() {
        if local.owner(tree) != routine && outer[routine].insert(local) {
            pending.extend(users[routine].iter().map(|&user| (user, local)));
        }
    }
    outer
}
