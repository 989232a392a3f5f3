//! The bodies of procedures, functions and subroutines, and the ways out of them (chapter VII).

use std::collections::HashMap;

use algolx_ir::{self as ir, Block, Expr, ExprKind, I32, Note, Place, Type, VarId};
use algolx_source::{Diagnostic, Span};

use super::statements::{ends_in_jump, passed_over};
use super::{Context, Lowerer, count, run_error};
use crate::balgol::tree::{Callee, Class, LabelId, RoutineId};
use crate::balgol::value::{Value, ValueKind};
use crate::balgol::words::Holder;

#[derive(Default)]
pub struct Linkage {
    /// The variables of procedures whose value is set before they return.
    results: HashMap<RoutineId, VarId>,
    links: HashMap<RoutineId, Link>,
    /// The labels just after declarations, or at the ends of data sets.
    ends: HashMap<RoutineId, ir::LabelId>,
}

/// How a subroutine that stays in place is entered and left.
#[derive(Clone)]
struct Link {
    start: ir::LabelId,
    /// The number of the `ENTER` that came last.
    caller: VarId,
    returns: Vec<ir::LabelId>,
    entries_seen: usize,
}

impl Lowerer<'_> {
    /// Functions, data sets and external procedures leave no statement where they are declared.
    pub(super) fn define_free_routines(&mut self) {
        for (id, routine) in self.tree.routines.iter() {
            if !matches!(routine.class, Class::Procedure | Class::Subroutine) {
                self.define(id);
            }
        }
    }

    pub(super) fn declared(&mut self, routine: RoutineId, span: Span, block: &mut Block) {
        if !self.control.is_in_place(routine) {
            self.define(routine);
            if self.control.continues_after(routine) {
                block.push(Expr::label(self.end_label(routine), span));
            }
            return;
        }
        let written = &self.tree.routines[routine];
        let outer = self.context;
        self.context.routine = Some(routine);
        let mut body = vec![Expr::label(self.link(routine).start, span)];
        let heading = format!("SUBROUTINE {}", written.name);
        body.extend(
            written
                .doc
                .iter()
                .chain([&heading])
                .map(|text| Expr::note(Note::Comment(text.clone()), span)),
        );
        body.extend(self.block(&written.body, false));
        if self.control.runs_off(routine) && !self.control.continues_after(routine) {
            body.push(self.leave(span));
        }
        self.context = outer;
        passed_over(body, self.end_label(routine), span, block);
    }

    fn define(&mut self, id: RoutineId) {
        let (routine, Some(&procedure)) = (&self.tree.routines[id], self.procedures.get(&id))
        else {
            return;
        };
        let (outer, span) = (self.context, routine.span);
        let owner = if routine.class == Class::Subroutine { outer.procedure } else { Some(id) };
        self.context = Context { procedure: owner, routine: Some(id), is_main: false };
        let mut body = std::mem::take(&mut self.program.procedures[procedure].body);
        self.just_read.clear();
        self.exchange_counters(procedure);
        body.extend(self.block(&routine.body, !self.is_exact));
        self.exchange_counters(procedure);
        let end = Span { start: span.end.saturating_sub(1), ..span };
        if routine.class == Class::External {
            body.push(run_error(
                format!("the external procedure {} has no body", routine.name),
                span,
            ));
        } else if self.control.looks_for_sentinel(id) {
            body.push(Expr::label(self.end_label(id), end));
        } else if self.control.continues_after(id) {
            body.push(Expr::goto(self.end_label(id), end));
        } else if self.control.runs_off(id) && self.is_exact {
            body.push(run_error(format!("{} reached its end without a RETURN", routine.name), end));
        } else if routine.has_value() && !ends_in_jump(&body) {
            body.push(self.leave(end));
        }
        if let Some(&result) = self.linkage.results.get(&id) {
            body.insert(0, Expr::declare(result, None, span));
        }
        self.program.procedures[procedure].body = body;
        self.context = outer;
    }

    pub(super) fn end_label(&mut self, routine: RoutineId) -> ir::LabelId {
        let written = &self.tree.routines[routine];
        let add = || self.program.add_label(&format!("after_{}", written.name), written.span);
        *self.linkage.ends.entry(routine).or_insert_with(add)
    }

    fn link(&mut self, routine: RoutineId) -> Link {
        if let Some(link) = self.linkage.links.get(&routine) {
            return link.clone();
        }
        let (name, span) = (&self.tree.routines[routine].name, self.tree.routines[routine].span);
        let returns = (1..=self.control.entries(routine))
            .map(|number| self.program.add_label(&format!("return_{number}_from_{name}"), span))
            .collect();
        let link = Link {
            start: self.program.add_label(&super::items::numbered("SUBROUTINE", name), span),
            caller: self.new_static(&format!("caller_of_{name}"), Type::Number(&I32), span),
            returns,
            entries_seen: 0,
        };
        self.linkage.links.insert(routine, link.clone());
        link
    }

    pub(super) fn enter(&mut self, label: LabelId, span: Span, block: &mut Block) {
        let Some(routine) = self.tree.routine_of(label).filter(|it| self.control.is_in_place(*it))
        else {
            return block.push(self.transfer(label, span));
        };
        let mut link = self.link(routine);
        let back = link.returns.get(link.entries_seen).map(|back| Expr::label(*back, span));
        link.entries_seen += 1;
        block.push(Expr::assign(
            Place::Variable(link.caller),
            count(link.entries_seen, span),
            span,
        ));
        block.push(Expr::goto(link.start, span));
        block.extend(back);
        self.linkage.links.insert(routine, link);
    }

    /// `RETURN`.
    pub(super) fn leave(&mut self, span: Span) -> Expr {
        let Some(routine) = self.context.routine else { return Expr::leave(None, span) };
        if !self.control.is_in_place(routine) {
            let result =
                self.tree.routines[routine].has_value().then(|| self.result_variable(routine));
            return Expr::leave(result.map(|result| self.program.load(result, span)), span);
        }
        let link = self.link(routine);
        let name = &self.tree.routines[routine].name;
        let otherwise =
            vec![run_error(format!("RETURN from {name}, which was never entered"), span)];
        let arms = link.returns.iter().map(|back| vec![Expr::goto(*back, span)]).collect();
        let selector = Box::new(self.program.load(link.caller, span));
        Expr::new(ExprKind::Case { selector, arms, otherwise }, Type::Never, span)
    }

    fn result_type(&self, routine: RoutineId) -> Type {
        self.type_of(self.words.kind(Holder::Result(routine)))
    }

    fn result_variable(&mut self, routine: RoutineId) -> VarId {
        let (ty, span) = (self.result_type(routine), self.tree.routines[routine].span);
        let add = || self.program.add_variable("result", ty, ir::Mode::Local, span);
        *self.linkage.results.entry(routine).or_insert_with(add)
    }

    /// The procedure that a `RETURN` here would leave with a value.
    fn valued_procedure(&self) -> Option<RoutineId> {
        let own = self.context.procedure.filter(|_| self.context.procedure == self.context.routine);
        own.filter(|procedure| self.tree.routines[*procedure].has_value())
    }

    /// `P() = ...`.
    pub(super) fn set_value(
        &mut self,
        value: &Value,
        is_monitored: bool,
        then_returns: bool,
        block: &mut Block,
    ) {
        let Some(procedure) = self.context.procedure else { return };
        let span = value.span;
        let strict = is_monitored || self.words.shows_sign(Holder::Result(procedure));
        let staged = self.staged(value, strict, block);
        let value = self.retyped(staged, &self.result_type(procedure));
        if is_monitored {
            self.watchlist.watch_store(span, &self.tree.routines[procedure].name);
        }
        if then_returns && self.valued_procedure().is_some() {
            return block.push(Expr::leave(Some(value), span));
        }
        let message =
            "RETURN does not follow this at once, so the original may have lost the value";
        let hint = "the translation returns it, unless an assignment comes just before the RETURN";
        self.diagnostics.push(Diagnostic::warning(span, message).with_hint(hint));
        block.push(Expr::assign(Place::Variable(self.result_variable(procedure)), value, span));
    }

    /// A procedure's value is whatever is in the accumulator at `RETURN`.
    pub(super) fn last_assignment(&mut self, value: &Value, block: &mut Block) {
        let leaves_value = match &value.kind {
            ValueKind::Call(Callee::Routine(routine), _) => {
                self.tree.routines[*routine].has_value()
            }
            kind => matches!(kind, ValueKind::Assign { .. }),
        };
        let counts = |procedure: &RoutineId| {
            let procedure = &self.tree.routines[*procedure];
            leaves_value && procedure.value_is_used && (self.is_exact || !procedure.sets_value)
        };
        let Some(procedure) = self.valued_procedure().filter(counts) else {
            return self.perform(value, block);
        };
        let name = &self.tree.routines[procedure].name;
        let message = format!("this is left in the accumulator, and so is the value of `{name}`");
        let hint = format!("write `{name}() = ...` just before RETURN");
        self.diagnostics.push(Diagnostic::warning(value.span, message).with_hint(hint));
        let staged = self.staged(value, true, block);
        let result = self.retyped(staged, &self.result_type(procedure));
        block.push(Expr::leave(Some(result), value.span));
    }
}
