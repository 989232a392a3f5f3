//! What expressions and statements may read and change.

use std::collections::BTreeSet;

use super::transfers::leaves;
use super::{Definition, Direction, Id, Model};
use crate::b5500::ast::{Class, DoublePart, Expr, ExprKind, Stmt, StmtKind, Verb};
use crate::b5500::lex::Kind;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Effects {
    /// Every name that is used, a label's or a procedure's too.
    pub reads: BTreeSet<Id>,
    pub writes: BTreeSet<Id>,
    /// Input, output or a jump.
    pub acts: bool,
}

/// What a formal parameter stands for, at any call.
#[derive(Default, PartialEq)]
pub(super) struct Alias {
    /// What a use of it does.
    read: Effects,
    /// What a store into it changes.
    variables: BTreeSet<Id>,
}

impl Effects {
    fn add(&mut self, other: &Self) {
        self.reads.extend(&other.reads);
        self.writes.extend(&other.writes);
        self.acts |= other.acts;
    }

    fn is_pure(&self) -> bool {
        self.writes.is_empty() && !self.acts
    }
}

impl<'a> Model<'a> {
    /// Sums up each procedure, list and switch as its callers see it.
    pub(super) fn summarise_effects(&mut self) {
        self.spread(|model, id| {
            let mut effects = Effects::default();
            match &model[id].definition {
                Definition::Body(body) => {
                    model.add_statement(body, &mut effects);
                    if model[id].facts.directions.contains(&Direction::Input) {
                        effects.writes.extend(leaves(body).iter().filter_map(|e| model.stored(e)));
                    }
                }
                Definition::Entries(all) => {
                    all.iter().for_each(|e| model.add_expr(e, &mut effects))
                }
                _ => return false,
            }
            let mut has_changed = false;
            for formal in model[id].formals.clone() {
                let is_assigned = model[formal].is_by_name() && effects.writes.contains(&formal);
                has_changed |= is_assigned && !model[formal].facts.is_assigned;
                model.facts(formal).is_assigned |= is_assigned;
            }
            let is_outside = |other: &Id| *other != id && model[*other].owner != Some(id);
            effects.reads.retain(is_outside);
            effects.writes.retain(is_outside);
            effects.acts |= model.jumps(&effects);
            // Which procedures it calls is of no more use, and could be most of the deck's.
            let is_data = |id: &Id| {
                model[*id].is_formal() || matches!(model[*id].class, Class::Variable | Class::Array)
            };
            effects.reads.retain(is_data);
            has_changed |= effects != model[id].facts.summary;
            model.facts(id).summary = effects;
            has_changed
        });
        self.spread(Self::follow_actuals);
    }

    /// Brings a formal parameter's [`Alias`] up to date, and tells whether it has changed.
    fn follow_actuals(&mut self, formal: Id) -> bool {
        if !self[formal].is_by_name() {
            return false;
        }
        let (mut read, mut written) = (Effects::default(), Effects::default());
        for actual in &self[formal].facts.actuals {
            self.add_expr(actual, &mut read);
            written.writes.extend(self.variable(actual));
        }
        let mut alias = Alias { read: self.widened(read), variables: self.widened(written).writes };
        // A parameter that is passed on adds nothing to what it stands for.
        let is_source = |id: &Id| !self[*id].is_by_name() || self[*id].facts.actuals.is_empty();
        for ids in [&mut alias.read.reads, &mut alias.read.writes, &mut alias.variables] {
            ids.retain(is_source);
        }
        let has_changed = alias != self[formal].facts.alias;
        self.facts(formal).alias = alias;
        has_changed
    }

    fn add_expr(&self, expr: &Expr, effects: &mut Effects) {
        expr.walk(&mut |expr| {
            if let ExprKind::Assign(parts) = &expr.kind {
                effects.writes.extend(self.stored(&parts[0]));
            }
            let Some(id) = self.head(expr) else { return };
            if effects.reads.insert(id) {
                effects.add(&self[id].facts.summary);
            }
            let ExprKind::Call(arguments) = &expr.kind else { return };
            for target in self.targets(id) {
                let symbol = &self[target];
                let is_foreign = matches!(symbol.definition, Definition::Foreign);
                for (index, argument) in arguments.iter().enumerate() {
                    let formal = symbol.formals.get(index);
                    if is_foreign || formal.is_some_and(|formal| self[*formal].facts.is_assigned) {
                        effects.writes.extend(self.variable(argument));
                    }
                }
            }
        });
    }

    fn add_statement(&self, stmt: &Stmt, effects: &mut Effects) {
        stmt.expressions().into_iter().for_each(|expr| self.add_expr(expr, effects));
        stmt.children().into_iter().for_each(|child| self.add_statement(child, effects));
        let mut targets = Vec::new();
        match &stmt.kind {
            StmtKind::For(looped) => targets.push(&looped.variable),
            StmtKind::Fill(row, _) => targets.push(row),
            StmtKind::Double(parts) => targets = self.double_targets(parts),
            StmtKind::Labelled(_) => {
                self.dumped(stmt).for_each(|item| self.add_expr(item, effects));
            }
            StmtKind::Io(_) => {
                let Some(transfer) = self.transfer(stmt) else { return };
                effects.acts = true;
                transfer.controls().for_each(|expr| self.add_expr(expr, effects));
                transfer.items.iter().for_each(|item| self.add_statement(item, effects));
                if transfer.verb == Verb::Read {
                    targets.extend(transfer.items.iter().flat_map(leaves));
                }
            }
            _ => {}
        }
        effects.writes.extend(targets.into_iter().filter_map(|target| self.stored(target)));
    }

    /// What a DUMP prints when a labelled statement is reached.
    pub(super) fn dumped(&self, labelled: &Stmt) -> impl Iterator<Item = &'a Expr> {
        let dumps = self.binding(labelled.first).map_or(&[][..], |label| &self[label].facts.dumps);
        dumps.iter().flat_map(|dump| dump.items.iter().chain([&dump.period]))
    }

    /// The variables that follow each `←` of a DOUBLE statement.
    pub(super) fn double_targets<'s>(&self, parts: &'s [DoublePart]) -> Vec<&'s Expr> {
        let is_store = |part: &DoublePart| match part {
            DoublePart::Operator(at) => self.kind(*at) == Kind::Arrow,
            DoublePart::Operand(_) => false,
        };
        let stores = parts.windows(3).filter(|window| is_store(&window[0]));
        stores.flat_map(|window| window[1..].iter().filter_map(DoublePart::operand)).collect()
    }

    /// Adds what formal parameters stand for, at any call.
    fn widened(&self, mut effects: Effects) -> Effects {
        let (reads, writes) = (effects.reads.clone(), effects.writes.clone());
        reads.into_iter().for_each(|id| effects.add(&self[id].facts.alias.read));
        effects.writes.extend(writes.into_iter().flat_map(|id| &self[id].facts.alias.variables));
        effects
    }

    fn of_expr(&self, expr: &Expr) -> Effects {
        let mut effects = Effects::default();
        self.add_expr(expr, &mut effects);
        let mut effects = self.widened(effects);
        effects.acts |= self.jumps(&effects);
        effects
    }

    fn jumps(&self, effects: &Effects) -> bool {
        effects.reads.iter().any(|read| self[*read].class == Class::Label)
    }

    /// Whether an expression may read a card, print or jump.
    pub fn acts(&self, expr: &Expr) -> bool {
        self.of_expr(expr).acts
    }

    /// Without what formal parameters stand for.
    pub(super) fn of_statement(&self, stmt: &Stmt) -> Effects {
        let mut effects = Effects::default();
        self.add_statement(stmt, &mut effects);
        effects
    }

    /// The variables that a use of a name may change without naming them.
    pub(super) fn clobbers(&self, id: Id) -> BTreeSet<Id> {
        let mut effects = self[id].facts.summary.clone();
        effects.reads.insert(id);
        self.widened(effects).writes
    }

    pub fn is_pure(&self, expr: &Expr) -> bool {
        self.of_expr(expr).is_pure()
    }

    /// Whether `expr` has no effect, and the same value after `stmt` as before.
    pub fn is_unchanged_by(&self, expr: &Expr, stmt: &Stmt) -> bool {
        self.constant(expr).is_some() || self.survives(expr, self.of_statement(stmt))
    }

    /// The same, for the evaluation of `other`.
    pub fn is_independent_of(&self, expr: &Expr, other: &Expr) -> bool {
        self.survives(expr, self.of_expr(other))
    }

    fn survives(&self, expr: &Expr, changes: Effects) -> bool {
        let (effects, changes) = (self.of_expr(expr), self.widened(changes));
        // The parameters of a procedure that the deck never calls may stand for one variable.
        let unknown = |ids: &BTreeSet<Id>| -> Vec<_> {
            let symbols = ids.iter().map(|id| &self[*id]);
            symbols.filter(|s| s.is_by_name() && s.facts.actuals.is_empty()).map(|s| s.ty).collect()
        };
        let changed = unknown(&changes.writes);
        effects.is_pure()
            && effects.reads.is_disjoint(&changes.writes)
            && !unknown(&effects.reads).iter().any(|ty| ty.is_some() && changed.contains(ty))
    }
}
