//! Adds the temporaries that Rust needs, and lifts statements out of expressions.
//!
//! An operand is worked out ahead of its statement when Rust would take it out of turn, or would
//! not let it be evaluated while something else is borrowed. Earlier operands go with it only if
//! overtaking them could show.

use super::effects::{Effects, Facts};
use super::sharing::{OBSERVABLE, Sharing};
use super::state::State;
use super::structure::negate;
use crate::walk::rewrite;
use crate::{
    Argument, BinaryOp, Block, Call, Callee, Child, Counter, Effect, Expr, ExprKind, Loop,
    LoopHead, Lowered, Mode, Place, Program, RoutineForm, Type, VarId,
};

pub(super) fn fix_order(program: &mut Program, facts: &Facts, sharing: &Sharing, state: &State) {
    program.edit_bodies(|program, _, body| {
        rewrite(body, &mut |e| Order { program, facts, sharing, state }.visit(e));
    });
}

/// Replaces an operand by a new variable, and gives the statement that sets it.
pub(super) fn hoist(program: &mut Program, operand: &mut Expr, name: Option<&str>) -> Expr {
    let (span, name) =
        (operand.span, name.map_or_else(|| name_for(program, operand), str::to_owned));
    let temporary = program.add_variable(&name, operand.ty.clone(), Mode::Local, span);
    Expr::declare(temporary, Some(std::mem::replace(operand, program.load(temporary, span))), span)
}

fn name_for(program: &Program, value: &Expr) -> String {
    match (value.as_place(), value.as_call().map(|call| &call.callee)) {
        (Some(Place::Variable(variable)), _) => {
            format!("old_{}", program.variables[*variable].name)
        }
        (Some(Place::Field(_, field)), _) => program.fields[*field].name.clone(),
        (Some(Place::Element(array, _)), _) => format!("{}_item", program.variables[*array].name),
        (_, Some(Callee::Procedure(id))) => format!("{}_result", program.procedures[*id].name),
        _ if value.ty == Type::Bool => "holds".to_owned(),
        _ => "value".to_owned(),
    }
}

/// What Rust holds while it evaluates other operands.
#[derive(Clone, Copy)]
enum Loan {
    Shared(VarId),
    Exclusive(VarId),
    /// The receiver of a method, which other operands may still read.
    Reserved(VarId),
    State {
        is_exclusive: bool,
    },
}

struct Order<'a> {
    program: &'a mut Program,
    facts: &'a Facts,
    sharing: &'a Sharing,
    state: &'a State,
}

impl Order<'_> {
    fn effects(&self, expr: &Expr) -> Effects {
        self.facts.of(self.program, expr)
    }

    fn flags(&self, expr: &Expr) -> Effect {
        self.sharing.resolve(self.program, &self.effects(expr))
    }

    fn is_plain(&self, variable: VarId) -> bool {
        !self.sharing.shared.contains(&variable) && !self.sharing.is_closure(self.program, variable)
    }

    fn calls_method(&self, expr: &Expr, must_change_state: bool) -> bool {
        expr.contains(&|e| match e.as_call().map(|call| &call.callee) {
            Some(&Callee::Procedure(id)) if must_change_state => {
                self.state.is_changed_by(self.facts, id)
            }
            Some(&Callee::Procedure(id)) => self.state.is_method(self.facts, id),
            _ => false,
        })
    }

    /// Whether `operand` cannot be evaluated during the loan.
    fn clashes(&self, loan: Loan, operand: &Expr) -> bool {
        if operand.is_literal() {
            return false;
        }
        let is_field = |variable| self.state.fields.contains(&variable);
        let effects = self.effects(operand);
        match loan {
            Loan::Shared(root) | Loan::Reserved(root) => {
                self.is_plain(root) && effects.writes.contains(&root)
                    || is_field(root) && self.calls_method(operand, matches!(loan, Loan::Shared(_)))
            }
            Loan::Exclusive(root) => {
                self.is_plain(root) && effects.touches(root)
                    || is_field(root) && self.calls_method(operand, false)
            }
            Loan::State { .. } => effects.writes.iter().any(|&variable| is_field(variable)),
        }
    }

    /// The variable that stays borrowed while a reference to this value is in use.
    fn holder(&self, value: &Expr) -> Option<VarId> {
        match value.as_place()? {
            Place::Field(record, field) if !self.facts.assigned_fields.contains(field) => {
                self.holder(record)
            }
            place => place.root().filter(|&root| self.is_plain(root)),
        }
    }

    fn visit(&mut self, expr: &mut Expr) {
        if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Load(Place::Variable(_))) {
            return;
        }
        if let ExprKind::Loop(repeat) = &mut expr.kind {
            self.spell_out_head(repeat, expr.span);
        }
        // Statements inside an operand come out first, so that the rest can be judged as it will be.
        let mut statements = self.lift(expr, Vec::new());
        if let ExprKind::Assign(place, value) = &mut expr.kind {
            self.prepare_update(place, value, &mut statements);
        }
        let mut wanted = self.wanted(expr);
        // A call that may jump reads better as a statement than in the midst of an expression.
        if !matches!(
            expr.kind,
            ExprKind::Assign(..)
                | ExprKind::Declare(..)
                | ExprKind::Return(_)
                | ExprKind::Lowered(_)
        ) {
            let operands = expr.operands_mut();
            wanted.resize(operands.len(), false);
            for (is_wanted, operand) in wanted.iter_mut().zip(operands) {
                *is_wanted |= operand.as_call().is_some_and(|call| !call.landings.is_empty());
            }
        }
        if wanted.contains(&true) {
            statements.extend(self.lift(expr, wanted));
        }
        if !statements.is_empty() {
            let (ty, span) =
                (if expr.ty.has_value() { expr.ty.clone() } else { Type::Unit }, expr.span);
            statements.push(expr.take());
            *expr = Expr::block(statements, ty, span);
        }
    }

    /// Moves out the wanted operands, and the statements of any that are blocks.
    fn lift(&mut self, expr: &mut Expr, wanted: Vec<bool>) -> Block {
        let mut has_block = false;
        expr.children(&mut |child| {
            has_block |= matches!(child, Child::Operand(Expr { kind: ExprKind::Block(_), .. }))
        });
        if !has_block && !wanted.contains(&true) {
            return Block::new();
        }
        let names = self.operand_names(expr);
        let mut lifted: Vec<Block> = Vec::new();
        let mut overtaking: Option<Effects> = None;
        for (index, operand) in expr.operands_mut().into_iter().enumerate().rev() {
            let mut statements = Block::new();
            while let ExprKind::Block(body) = &mut operand.kind
                && let Some(value) = body.pop_if(|last| !last.is_note() && (last.ty != Type::Unit))
            {
                statements.append(body);
                *operand = value;
            }
            let can_move = operand.ty.has_value()
                && !matches!(operand.ty, Type::Procedure(_))
                && operand.as_variable() != Some(self.program.device);
            let is_overtaken = || {
                overtaking.as_ref().is_some_and(|later| {
                    self.sharing.interfere(self.program, &self.effects(operand), later)
                })
            };
            if can_move && (wanted.get(index) == Some(&true) || is_overtaken()) {
                statements.push(hoist(
                    self.program,
                    operand,
                    names.get(index).and_then(Option::as_deref),
                ));
            }
            if !statements.is_empty() {
                overtaking
                    .get_or_insert_default()
                    .add(&self.facts.of_all(self.program, &statements));
                lifted.push(statements);
            }
        }
        lifted.into_iter().rev().flatten().collect()
    }

    /// Names for operands whose role says more than their form.
    fn operand_names(&self, expr: &Expr) -> Vec<Option<String>> {
        match &expr.kind {
            ExprKind::Assign(Place::Element(_, subscripts), _)
            | ExprKind::Load(Place::Element(_, subscripts)) => {
                vec![Some("index".to_owned()); subscripts.len()]
            }
            ExprKind::NewRecord(class, _) => self.program.classes[*class]
                .fields
                .iter()
                .map(|&field| Some(self.program.fields[field].name.clone()))
                .collect(),
            ExprKind::Call(call) if matches!(call.callee, Callee::Procedure(_)) => {
                let mut names = Vec::new();
                for (argument, &parameter) in
                    call.arguments.iter().zip(self.program.parameters_of(&call.callee))
                {
                    match argument {
                        Argument::Value(value) => names.push(
                            value
                                .as_variable()
                                .is_none()
                                .then(|| self.program.variables[parameter].name.clone()),
                        ),
                        Argument::Reference(place, _) => {
                            place.operands(&mut |_| names.push(Some("index".to_owned())))
                        }
                        _ => {}
                    }
                }
                names
            }
            _ => Vec::new(),
        }
    }

    /// For each operand, whether it has to be evaluated beforehand.
    fn wanted(&self, expr: &Expr) -> Vec<bool> {
        match &expr.kind {
            ExprKind::Call(call) => self.wanted_by_call(call),
            ExprKind::Assign(place, value) => self.wanted_by_assignment(place, value),
            ExprKind::Load(place @ (Place::Element(..) | Place::Slice(..))) => {
                let mut wanted = Vec::new();
                let loan = place.root().map(Loan::Shared);
                place
                    .operands(&mut |e| wanted.push(loan.is_some_and(|loan| self.clashes(loan, e))));
                wanted
            }

            ExprKind::Bound { array, dimension, .. } => {
                vec![self.clashes(Loan::Shared(*array), dimension)]
            }
            // All but the host's own numbers are compared by reference.
            ExprKind::Binary(op, left, right) if op.is_comparison() && !left.ty.is_primitive() => {
                vec![
                    self.holder(left).is_some_and(|root| self.clashes(Loan::Shared(root), right)),
                    false,
                ]
            }
            _ => Vec::new(),
        }
    }

    /// Readies `x = x + e` for being written `x += e`, where `e` must leave `x` alone.
    fn prepare_update(&mut self, place: &Place, value: &mut Expr, statements: &mut Block) {
        let ExprKind::Binary(op, left, right) = &value.kind else { return };
        let Some(root) = place.root().filter(|_| !op.is_comparison()) else { return };
        if matches!(op, BinaryOp::AndThen | BinaryOp::OrElse)
            || place.contains(&|e| {
                e.is_active_call() || e.as_variable().is_some_and(|v| !self.is_plain(v))
            })
        {
            return;
        }
        let target = Expr::load(place.clone(), value.ty.clone(), value.span);
        let other = if left.is_same(&target) {
            right
        } else if right.is_same(&target) {
            left
        } else {
            return;
        };
        let finding = self.facts.of_operands(self.program, place);
        let is_left = left.is_same(&target);
        // The host's `+=` evaluates `e` before it checks a subscript.
        let fails_late = is_left
            && value.ty.is_primitive()
            && matches!(place, Place::Element(..))
            && self.flags(other).meets(OBSERVABLE);
        if (fails_late || self.clashes(Loan::Reserved(root), other))
            && !self.sharing.disturbs(self.program, &self.effects(other), &finding)
            && !finding.touches(root)
        {
            statements.extend(self.lift(value, vec![!is_left, is_left]));
        }
    }

    fn wanted_by_assignment(&self, place: &Place, value: &Expr) -> Vec<bool> {
        let mut wanted = Vec::new();
        let own = self.effects(value);
        let is_cell = place.root().is_none_or(|root| !self.is_plain(root));
        let is_method = is_cell || matches!(place, Place::Slice(..));
        place.operands(&mut |operand| {
            wanted.push(match place.root() {
                // Rust evaluates the value of `a[i] = v` before the subscript.
                Some(root) => {
                    self.clashes(Loan::Exclusive(root), operand)
                        || !is_method
                            && self.sharing.interfere(self.program, &self.effects(operand), &own)
                }
                None => {
                    self.holder(operand).is_some_and(|root| self.clashes(Loan::Shared(root), value))
                }
            });
        });
        // In `a[i].set(v)` the subscript is checked before the value is evaluated.
        // A lone routine, such as one for input, prints nothing that the run error would cut off.
        let is_lone_routine = value.as_call().is_some_and(|call| matches!(call.callee, Callee::Routine(..)) && call.arguments.iter().all(|a| matches!(a, Argument::Borrowed(e) if e.as_variable() == Some(self.program.device))));
        let fails_early = is_method
            && !wanted.is_empty()
            && !is_lone_routine
            && self.flags(value).meets(OBSERVABLE);
        let is_aliased =
            matches!(place, Place::Slice(root, _) if self.clashes(Loan::Exclusive(*root), value));
        wanted.push(fails_early || is_aliased);
        wanted
    }

    fn wanted_by_call(&self, call: &Call) -> Vec<bool> {
        let routine = match call.callee {
            Callee::Routine(routine, _) if routine.form == RoutineForm::Macro => return Vec::new(),
            Callee::Routine(routine, _) => Some(routine),
            _ => None,
        };
        let mut loans = Vec::new();
        // Each operand, with the variable that the call borrows it from.
        let mut operands: Vec<(&Expr, Option<VarId>, usize)> = Vec::new();
        match &call.callee {
            &Callee::Procedure(id) if self.state.is_method(self.facts, id) => {
                loans.push(Loan::State { is_exclusive: self.state.is_changed_by(self.facts, id) });
            }
            Callee::Stored(procedure) => operands.push((procedure, self.holder(procedure), 0)),
            _ => {}
        }
        // An array that lends several elements at once is opened as cells before the call.
        loans.extend(call.arrays_lent_twice().into_iter().map(Loan::Exclusive));
        let parameters = self.program.parameters_of(&call.callee);
        let mut fails = false;
        let mut is_late = Vec::new();
        for (position, argument) in call.arguments.iter().enumerate() {
            match argument {
                Argument::Value(value) | Argument::Borrowed(value) => {
                    let is_borrowed = matches!(argument, Argument::Borrowed(_))
                        || parameters.get(position).is_some() && !value.ty.is_copy();
                    operands.push((value, self.holder(value).filter(|_| is_borrowed), loans.len()));
                }
                Argument::Reference(place, _) => {
                    let is_receiver =
                        position == 0 && routine.is_some_and(|r| r.form == RoutineForm::Method);
                    loans.extend(place.root().map(|root| match place {
                        Place::Variable(_) if is_receiver => Loan::Reserved(root),
                        _ if self.facts.assigns(self.program, &call.callee, position) => {
                            Loan::Exclusive(root)
                        }
                        _ => Loan::Shared(root),
                    }));
                    place.operands(&mut |e| operands.push((e, None, loans.len())));
                    is_late.resize(operands.len(), fails);
                    fails |= !matches!(place, Place::Variable(_));
                }
                _ => {
                    let closure = self.facts.of_closure(self.program, argument);
                    loans.extend(closure.reads.iter().copied().map(Loan::Shared));
                    loans.extend(closure.writes.iter().copied().map(Loan::Exclusive));
                }
            }
            is_late.resize(operands.len(), fails);
        }
        let during = self.facts.during(self.program, call);
        let takes_state = matches!(loans.first(), Some(Loan::State { is_exclusive: true }));
        let is_wanted =
            |index: usize, &(operand, holder, earlier_loans): &(&Expr, Option<VarId>, usize)| {
                let cannot_stay_borrowed = holder.is_some_and(|root| {
                    during.writes.contains(&root)
                        || takes_state && self.state.fields.contains(&root)
                        || operands[index + 1..]
                            .iter()
                            .any(|later| self.clashes(Loan::Shared(root), later.0))
                });
                cannot_stay_borrowed
                    || loans[..earlier_loans].iter().any(|&loan| self.clashes(loan, operand))
                    || routine.is_some()
                        && is_late.get(index) == Some(&true)
                        && self.flags(operand).meets(OBSERVABLE)
            };
        operands.iter().enumerate().map(|(index, operand)| is_wanted(index, operand)).collect()
    }

    /// Rewrites the loop heads that have no direct form in Rust.
    fn spell_out_head(&mut self, repeat: &mut Loop, span: algolx_source::Span) {
        match &mut repeat.head {
            LoopHead::While(condition) if matches!(condition.kind, ExprKind::Block(_)) => {
                let Some(label) = repeat.label else { return };
                let leave = vec![Expr::jump(Lowered::Break(label), span)];
                let mut test =
                    Expr::conditional(condition.take(), leave, Vec::new(), Type::Unit, span);
                let mut statements = self.lift(&mut test, Vec::new());
                if let ExprKind::If { condition, .. } = &mut test.kind {
                    **condition = negate(condition.take());
                }
                statements.push(test);
                repeat.body.splice(0..0, statements);
                repeat.head = LoopHead::Forever;
            }
            LoopHead::Each { variable, values } => {
                let (list, body) = (
                    self.facts.of_all(self.program, values),
                    self.facts.of_all(self.program, &repeat.body),
                );
                let is_fixed = self.sharing.is_pure(self.program, &list)
                    && !self.sharing.interfere(self.program, &body, &list);
                if is_fixed {
                    return;
                }
                let (ty, counter) =
                    (self.program.variables[*variable].ty.clone(), Type::Number(&crate::I32));
                let turn = self.program.add_variable("turn", counter.clone(), Mode::Local, span);
                let integer = |value: usize| Expr::integer(value as i64, counter.clone(), span);
                let range = Counter {
                    variable: turn,
                    from: integer(1),
                    step: integer(1),
                    to: integer(values.len()),
                };
                let mut arms: Vec<Block> = values.drain(..).map(|value| vec![value]).collect();
                let otherwise = arms.pop().unwrap_or_default();
                let selector = Box::new(self.program.load(turn, span));
                let value = Expr::new(ExprKind::Case { selector, arms, otherwise }, ty, span);
                repeat.body.insert(0, Expr::declare(*variable, Some(value), span));
                repeat.head = LoopHead::For(Box::new(range));
            }
            _ => {}
        }
    }
}
