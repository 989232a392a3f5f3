//! Sees through the manual's way of declaring procedures that call each other (27.2): a `PROC`
//! variable that is assigned once, before any use, is just another identifier for that routine.

use std::collections::{BTreeSet, HashMap, HashSet};

use algolx_ir::Table;

use super::uses::{Local, Mention, mentions, outer_locals};
use crate::mode::Mode;
use crate::tree::{Clause, Expr, ExprKind, Origin, RoutineId, Stat, StatKind, SymbolId, Tree};

pub fn resolve(tree: &mut Tree) {
    let candidates = named_once(tree);
    if candidates.is_empty() {
        return;
    }
    let finder = Finder { tree, candidates, outer: outer_locals(tree) };
    let mut known = HashMap::new();
    for routine in tree.routines.values() {
        routine.body.walk(&mut |statement| {
            statement.parts().1.into_iter().for_each(|clause| finder.search(clause, &mut known));
        });
    }
    for routine in tree.routines.ids() {
        tree.routines[routine].body.walk_mut(&mut |statement| {
            if assignment(statement).is_some_and(|(variable, _)| known.contains_key(&variable)) {
                statement.kind = StatKind::Skip;
            } else if let StatKind::Variables { symbols, .. } = &mut statement.kind {
                symbols.retain(|symbol| !known.contains_key(symbol));
            }
            statement.parts_mut().0.into_iter().for_each(|value| substitute(value, &known));
        });
    }
}

/// The procedure variables whose name is used just once other than to dereference it.
fn named_once(tree: &Tree) -> HashSet<SymbolId> {
    let mut counts: HashMap<SymbolId, i32> = HashMap::new();
    for routine in tree.routines.values() {
        routine.body.walk(&mut |statement| {
            statement.walk_expressions(&mut |expression| {
                if let ExprKind::Symbol(symbol) = expression.kind
                    && matches!(expression.mode.referent(), Some(Mode::Proc(_)))
                {
                    *counts.entry(symbol).or_default() += 1;
                } else if let Some(symbol) = expression.dereferenced_symbol() {
                    *counts.entry(symbol).or_default() -= 1;
                }
            });
        });
    }
    counts.into_iter().filter(|(_, count)| *count == 1).map(|(symbol, _)| symbol).collect()
}

fn assignment(statement: &Stat) -> Option<(SymbolId, RoutineId)> {
    match &statement.kind {
        StatKind::Assign { destination, source } => destination.symbol().zip(source.routine()),
        _ => None,
    }
}

/// A routine is never an operand, so only whole expressions need be looked at.
fn substitute(expression: &mut Expr, known: &HashMap<SymbolId, RoutineId>) {
    if let Some(routine) =
        expression.dereferenced_symbol().and_then(|variable| known.get(&variable))
    {
        expression.kind = ExprKind::Routine(*routine);
    }
}

struct Finder<'a> {
    tree: &'a Tree,
    candidates: HashSet<SymbolId>,
    outer: Table<RoutineId, BTreeSet<Local>>,
}

impl Finder<'_> {
    fn search(&self, clause: &Clause, known: &mut HashMap<SymbolId, RoutineId>) {
        let mut declared_at = HashMap::new();
        for (at, statement) in clause.statements.iter().enumerate() {
            if let StatKind::Variables { symbols, .. } = &statement.kind {
                declared_at.extend(symbols.iter().map(|&symbol| (symbol, at)));
            } else if let Some((variable, routine)) = assignment(statement)
                && self.candidates.contains(&variable)
                && self.tree.routines[routine].origin != Origin::Prelude
                && let Some(&start) = declared_at.get(&variable)
            {
                // Neighbouring assignments of the same kind call nothing.
                let between = clause.statements[start..at].iter().rev();
                let mut between = between.skip_while(|other| assignment(other).is_some());
                if between.all(|other| self.is_harmless(other, variable, clause)) {
                    known.insert(variable, routine);
                }
            }
        }
    }

    /// Whether a statement can neither use the variable nor jump past its assignment.
    fn is_harmless(&self, statement: &Stat, variable: SymbolId, clause: &Clause) -> bool {
        let matters = |local: &Local| match *local {
            Local::Symbol(symbol) => symbol == variable,
            Local::Label(label) => self.tree.labels[label].scope == clause.span,
        };
        let mut is_harmless = true;
        statement.walk(&mut |inner| {
            is_harmless &= !mentions(inner).into_iter().any(|mention| match mention {
                Mention::Local(local) => matters(&local),
                Mention::Call(used) | Mention::Value(used) => self.outer[used].iter().any(matters),
                Mention::IndirectCall => false,
            });
        });
        is_harmless
    }
}
