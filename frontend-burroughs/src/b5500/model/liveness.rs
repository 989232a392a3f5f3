//! Where the value of a variable may still be read.

use std::collections::{BTreeSet, HashMap};

use super::{Definition, Id, Model};
use crate::b5500::ast::{Expr, ExprKind, For, Stmt, StmtKind, Verb};
use crate::b5500::lex::Pos;

/// Each pass takes a value back over one more backward jump. Real decks need a handful.
const MOST_PASSES: usize = 60;

type Live = BTreeSet<Id>;

pub(super) struct Liveness<'m, 'a> {
    model: &'m Model<'a>,
    tracked: Live,
    clobbers: HashMap<Id, Live>,
    /// What is live at each label, and on entry to each procedure, list and switch.
    pub entries: HashMap<Id, Live>,
    /// What is live after each FOR statement, leaving aside its procedure's callers.
    pub after_loops: HashMap<Pos, Live>,
    /// The variables whose values may be read after a call that changes them.
    pub outliving: Live,
    /// The variables that may be read while they still have their first values.
    pub unset: Live,
    loop_heads: HashMap<Pos, Live>,
    has_changed: bool,
}

impl<'m, 'a> Liveness<'m, 'a> {
    /// `None` if the flow is too tangled to follow.
    pub fn new(model: &'m Model<'a>, program: &Stmt, tracked: Live) -> Option<Self> {
        let clobbers = model.ids().map(|id| (id, &model.clobbers(id) & &tracked)).collect();
        let (entries, after_loops, outliving, unset, loop_heads) = Default::default();
        let has_changed = false;
        let mut this = Self {
            model,
            tracked,
            clobbers,
            entries,
            after_loops,
            outliving,
            unset,
            loop_heads,
            has_changed,
        };
        for _ in 0..MOST_PASSES {
            this.has_changed = false;
            model.ids().for_each(|id| this.declared(id));
            this.statement(program, Live::new());
            if !this.has_changed {
                return Some(this);
            }
        }
        None
    }

    fn declared(&mut self, id: Id) {
        let mut live = Live::new();
        match &self.model[id].definition {
            Definition::Body(body) => live = self.statement(body, live),
            Definition::Entries(entries) => entries.iter().for_each(|e| self.read(e, &mut live)),
            _ => return,
        }
        live.retain(|variable| self.model[*variable].owner != Some(id));
        self.enter(id, &live);
    }

    fn enter(&mut self, id: Id, live: &Live) {
        self.has_changed |= grow(self.entries.entry(id).or_default(), live);
    }

    fn read(&mut self, expr: &Expr, live: &mut Live) {
        let (mut names, mut targets) = (Vec::new(), Vec::new());
        expr.walk(&mut |part| match &part.kind {
            ExprKind::Assign(parts) if matches!(parts[0].kind, ExprKind::Name) => {
                targets.push(parts[0].first);
            }
            _ if targets.last() == Some(&part.first) => {}
            _ => names.extend(self.model.head(part)),
        });
        for id in &names {
            live.extend(self.tracked.get(id));
            live.extend(self.entries.get(id).into_iter().flatten());
        }
        for clobbered in names.iter().filter_map(|id| self.clobbers.get(id)) {
            self.outliving.extend(clobbered.intersection(live));
        }
    }

    fn set(&self, target: &Expr, live: &mut Live) {
        if let (ExprKind::Name, Some(id)) = (&target.kind, self.model.head(target)) {
            live.remove(&id);
        }
    }

    fn sequence(&mut self, statements: &[Stmt], after: Live) -> Live {
        statements.iter().rfold(after, |live, statement| self.statement(statement, live))
    }

    /// What is live before a statement, given what is live after it.
    fn statement(&mut self, stmt: &Stmt, mut live: Live) -> Live {
        let model = self.model;
        let is_place = |id: Id| matches!(model[id].definition, Definition::Place(_));
        match &stmt.kind {
            StmtKind::Labelled(inner) => {
                live = self.statement(inner, live);
                model.dumped(stmt).for_each(|item| self.read(item, &mut live));
                model.binding(stmt.first).into_iter().for_each(|label| self.enter(label, &live));
            }
            StmtKind::Block(block) => {
                live = self.sequence(&block.statements, live);
                let is_local = |id: &Id| stmt.contains(model[*id].at) && !model[*id].is_own;
                self.unset.extend(live.iter().copied().filter(is_local));
                live.retain(|id| !is_local(id));
            }
            StmtKind::Items(items) => live = self.sequence(items, live),
            StmtKind::Expr(expr) => {
                let mut value = expr;
                while let ExprKind::Assign(parts) = &value.kind {
                    self.set(&parts[0], &mut live);
                    value = &parts[1];
                }
            }
            // A switch or a parameter may let control go on.
            StmtKind::Goto(target) if model.head(target).is_some_and(is_place) => live.clear(),
            StmtKind::If(..) | StmtKind::Case(..) => {
                let may_skip = matches!(stmt.kind, StmtKind::If(_, _, None));
                let after = live.clone();
                live.retain(|_| may_skip);
                for branch in stmt.children() {
                    live.extend(self.statement(branch, after.clone()));
                }
            }
            StmtKind::While(condition, body) | StmtKind::Do(body, condition) => {
                live = self.repeated(stmt, body, [condition], live);
            }
            StmtKind::For(looped) => return self.for_statement(stmt, looped, live),
            StmtKind::Io(_) => return self.transfer(stmt, live),
            _ => {}
        }
        stmt.expressions().into_iter().for_each(|expr| self.read(expr, &mut live));
        live
    }

    fn repeated<'e>(
        &mut self,
        stmt: &Stmt,
        body: &Stmt,
        tests: impl IntoIterator<Item = &'e Expr>,
        mut live: Live,
    ) -> Live {
        live.extend(self.loop_heads.get(&stmt.first).into_iter().flatten());
        tests.into_iter().for_each(|test| self.read(test, &mut live));
        live.extend(self.statement(body, live.clone()));
        self.has_changed |= grow(self.loop_heads.entry(stmt.first).or_default(), &live);
        live
    }

    fn for_statement(&mut self, stmt: &Stmt, looped: &For, after: Live) -> Live {
        grow(self.after_loops.entry(stmt.first).or_default(), &after);
        let mut live = self.repeated(stmt, &looped.body, stmt.expressions(), after);
        self.set(&looped.variable, &mut live);
        looped.elements.iter().take(1).for_each(|first| self.read(&first.start, &mut live));
        live
    }

    fn transfer(&mut self, stmt: &Stmt, mut live: Live) -> Live {
        let Some(transfer) = self.model.transfer(stmt) else { return live };
        transfer.controls().for_each(|expr| self.read(expr, &mut live));
        for item in transfer.items.iter().rev() {
            // A variable that is read into keeps its value if the field is empty.
            let is_variable = |expr: &Expr| {
                matches!(expr.kind, ExprKind::Name) && self.model.variable(expr).is_some()
            };
            let is_set = matches!(&item.kind, StmtKind::Item(expr) if is_variable(expr));
            if !(is_set && transfer.verb == Verb::Read) {
                live = self.statement(item, live);
            }
        }
        transfer.controls().for_each(|expr| self.read(expr, &mut live));
        live
    }
}

fn grow(set: &mut Live, more: &Live) -> bool {
    let known = set.len();
    set.extend(more);
    set.len() > known
}
