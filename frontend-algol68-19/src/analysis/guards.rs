//! Puts a guard round each piece of work whose error a handler can take over.
//!
//! When the handler returns, the statement that failed is given up. A guard holds no call and no
//! jump, so for a statement that has those it holds only the expressions, worked out beforehand.

use std::collections::BTreeSet;

use algolx_source::Span;

use super::errors::expression_errors;
use super::handlers::Plan;
use crate::mode::Mode;
use crate::prelude::Codes;
use crate::tree::{
    Clause, Expr, Guarded, Label, Loop, RoutineId, Stat, StatKind, Symbol, SymbolId, Tree,
};

pub fn insert(tree: &mut Tree, plan: &Plan) {
    if !plan.has_handlers() {
        return;
    }
    for routine in tree.routines.ids() {
        let mut body = std::mem::take(&mut tree.routines[routine].body);
        Guard { tree, plan, routine }.clause(&mut body);
        tree.routines[routine].body = body;
    }
}

struct Guard<'a> {
    tree: &'a mut Tree,
    plan: &'a Plan,
    routine: RoutineId,
}

fn guarded(attempt: Vec<Stat>, handlers: Vec<RoutineId>, span: Span) -> Guarded {
    let attempt = Clause { statements: attempt, span: Span { end: span.start, ..span } };
    Guarded { attempt, handlers, ..Guarded::default() }
}

impl Guard<'_> {
    fn clause(&mut self, clause: &mut Clause) {
        for mut statement in std::mem::take(&mut clause.statements) {
            if let Some(handlers) = self.handlers_for_whole(&statement) {
                self.simple(statement, handlers, &mut clause.statements);
                continue;
            }
            statement.parts_mut().1.into_iter().for_each(|inner| self.clause(inner));
            let errors = self.plan.errors.of(&statement);
            match self.plan.handlers(self.routine, statement.span, errors) {
                Some(handlers) => self.statement(statement, handlers, &mut clause.statements),
                None => clause.statements.push(statement),
            }
        }
    }

    fn statement(&mut self, mut statement: Stat, handlers: Vec<RoutineId>, out: &mut Vec<Stat>) {
        use StatKind::{Assign, Elaborate, Get, Identity, On, Put, Reset, Variables};
        let span = statement.span;
        if let Assign { .. } | Elaborate(_) | Get(_) | Put(_) | On { .. } | Reset { .. } =
            statement.kind
        {
            return self.simple(statement, handlers, out);
        }
        // What is added before the statement takes none of the comments inside it.
        let head = Span { end: span.start + 1, ..span };
        let after = match &mut statement.kind {
            StatKind::Loop(repetition) => self.condition(repetition, &handlers, head),
            _ => None,
        };
        let is_demanding = self.plan.errors.of(&statement).meets(Codes::STORAGE)
            && self.plan.handlers(self.routine, span, Codes::STORAGE).is_some();
        let mut attempt = self.extract(statement.parts_mut().0, head, out);
        if is_demanding {
            attempt.extend(self.try_storage(&mut statement, head, out));
        }
        if attempt.is_empty() {
            out.push(statement);
        } else {
            let mut guard = guarded(attempt, handlers, head);
            if matches!(statement.kind, Variables { .. } | Identity(..)) {
                out.extend([Stat { kind: StatKind::Guarded(guard.into()), span: head }, statement]);
            } else {
                guard.otherwise = Clause::of(statement);
                out.push(Stat { kind: StatKind::Guarded(guard.into()), span });
            }
        }
        out.extend(after);
    }

    /// Whether there are handlers, none of which comes back. Then it does not matter which
    /// statement fails, and several can share a guard.
    fn all_leave(&self, handlers: &[RoutineId]) -> bool {
        let leaves = |&handler: &RoutineId| {
            let routine = &self.tree.routines[handler];
            routine.only_jump().is_some()
                || matches!(routine.body.statements[..], [Stat { kind: StatKind::Stop, .. }])
        };
        !handlers.is_empty() && handlers.iter().all(leaves)
    }

    /// The handlers of a compound statement, if one guard can stand for several inside it.
    fn handlers_for_whole(&self, statement: &Stat) -> Option<Vec<RoutineId>> {
        use StatKind::{Call, Dump, Goto, Label, Routine, Stop};
        let (mut handlers, mut guards, mut is_closed) = (BTreeSet::new(), 0, true);
        statement.walk(&mut |inner| {
            is_closed &=
                !matches!(inner.kind, Call { .. } | Dump | Goto(_) | Label(_) | Routine(_) | Stop);
            if let Some(own) =
                self.plan.handlers(self.routine, inner.span, self.plan.errors.of(inner))
            {
                handlers.extend(own);
                guards += 1;
            }
        });
        Some(Vec::from_iter(handlers)).filter(|all| is_closed && guards > 1 && self.all_leave(all))
    }

    fn simple(&self, statement: Stat, handlers: Vec<RoutineId>, out: &mut Vec<Stat>) {
        if let Some(Stat { kind: StatKind::Guarded(last), span }) = out.last_mut()
            && last.handlers == handlers
            && last.otherwise.statements.is_empty()
            && self.all_leave(&handlers)
        {
            *span = span.to(statement.span);
            last.attempt.statements.push(statement);
        } else {
            let span = statement.span;
            let guard = guarded(vec![statement], handlers, span);
            out.push(Stat { kind: StatKind::Guarded(guard.into()), span });
        }
    }

    /// Gives the statements that work out those of the expressions that can fail.
    fn extract(&mut self, expressions: Vec<&mut Expr>, at: Span, out: &mut Vec<Stat>) -> Vec<Stat> {
        let mut attempt = Vec::new();
        for expression in expressions {
            if self.plan.handlers(self.routine, at, expression_errors(expression)).is_none() {
                continue;
            }
            let span = expression.span;
            // Only its subscripts can fail, and they give the same result a second time.
            if expression.mode.plain().is_none() {
                attempt.push(Stat { kind: StatKind::Elaborate(expression.clone()), span });
                continue;
            }
            attempt.push(self.set_aside(expression.temporary_name(), expression, at, out));
        }
        attempt
    }

    fn temporary(&mut self, name: &str, mode: Mode, span: Span) -> SymbolId {
        self.tree.symbols.push(Symbol::made_up(name, mode, self.routine, span))
    }

    /// Puts a new variable in the place of a plain value, and gives the assignation to it.
    fn set_aside(&mut self, name: &str, value: &mut Expr, at: Span, out: &mut Vec<Stat>) -> Stat {
        let span = value.span;
        let symbol = self.temporary(name, value.mode.clone().name(), span);
        let kind = StatKind::Variables { symbols: vec![symbol], bounds: Vec::new() };
        out.push(Stat { kind, span: at });
        let destination = self.tree.applied(symbol, span);
        let source = std::mem::replace(value, destination.clone().dereference());
        Stat { kind: StatKind::Assign { destination, source }, span }
    }

    /// Gives the statements that raise error 0 ahead of a declaration or a call. A row for which
    /// there is no room is left with upper bounds of zero.
    fn try_storage(&mut self, statement: &mut Stat, at: Span, out: &mut Vec<Stat>) -> Vec<Stat> {
        let StatKind::Variables { symbols, bounds } = &mut statement.kind else {
            return vec![Stat { kind: StatKind::RequireStack, span: at }];
        };
        let trial =
            |&row: &SymbolId| self.temporary("trial", self.tree.symbols[row].mode.clone(), at);
        let symbols = symbols.iter().map(trial).collect();
        let trials =
            Stat { kind: StatKind::Variables { symbols, bounds: bounds.clone() }, span: at };
        let uppers = bounds.iter_mut().map(|(_, upper)| self.set_aside("upper", upper, at, out));
        [trials].into_iter().chain(uppers).collect()
    }

    /// Moves a `WHILE` part that can fail into the loop's body, and gives the label of the way out.
    fn condition(
        &mut self,
        repetition: &mut Loop,
        handlers: &[RoutineId],
        at: Span,
    ) -> Option<Stat> {
        let mut condition = repetition.condition.take()?;
        let mut head = Vec::new();
        let attempt = self.extract(vec![&mut condition], at, &mut head);
        if attempt.is_empty() {
            repetition.condition = Some(condition);
            return None;
        }
        let label = Label {
            name: "done".to_owned(),
            owner: self.routine,
            scope: at,
            span: at,
            is_target: true,
        };
        let label = self.tree.labels.push(label);
        let leave = || Clause::of(Stat { kind: StatKind::Goto(label), span: at });
        let guard = Guarded { recovered: leave(), ..guarded(attempt, handlers.to_vec(), at) };
        let (condition, otherwise) = (condition.negation(), Clause::default());
        let test = StatKind::If { condition, then: leave(), otherwise };
        head.extend([StatKind::Guarded(guard.into()), test].map(|kind| Stat { kind, span: at }));
        repetition.body.statements.splice(..0, head);
        Some(Stat { kind: StatKind::Label(label), span: at })
    }
}
