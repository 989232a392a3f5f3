//! Backward data flow over one region: a procedure's body or a closure's.
//!
//! It follows the paths that rustc sees, so what it proves about a variable rustc accepts. A closure
//! counts as using all its variables at the call that it is passed to.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::effects::Facts;
use crate::{
    Argument, BinaryOp, Call, Child, Expr, ExprKind, LabelId, LoopHead, Lowered, Place, Program,
    VarId,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    /// Can the present value be read later?
    Live,
    /// The same, where `x += e` on one of the host's numbers does not count as reading `x`.
    Used,
    /// Can the variable be assigned later, before it comes into scope anew?
    AssignedLater,
}

/// The answers just after one node.
pub(super) struct After<'a> {
    index: &'a BTreeMap<VarId, usize>,
    set: &'a FixedBitSet,
    targets: &'a [(Lowered, FixedBitSet)],
}

impl After<'_> {
    /// Whether the answer is yes. It is for any variable that was not asked about.
    pub fn has(&self, variable: VarId) -> bool {
        self.index.get(&variable).is_none_or(|&bit| self.set[bit])
    }

    /// Whether the answer is yes where a jump out of the node lands.
    pub fn has_beyond(&self, jump: &Lowered, variable: VarId) -> bool {
        let target = self.targets.iter().find(|(target, _)| target == jump);
        target.is_some_and(|(_, set)| Self { set, ..*self }.has(variable))
    }
}

pub(super) struct Flow<'a> {
    program: &'a Program,
    facts: &'a Facts,
    question: Question,
    index: BTreeMap<VarId, usize>,
    at_exit: FixedBitSet,
    targets: Vec<(Lowered, FixedBitSet)>,
    observer: Option<Observer<'a>>,
    calls: Option<CallModel<'a>>,
}

/// What a call does to the variables that are asked about.
pub(super) struct Transfer {
    /// Those whose present values it may read.
    pub reads: Vec<VarId>,
    /// Those that it has assigned whenever it returns.
    pub assigns: Vec<VarId>,
}

/// Is given a call, with the answers after its return and those where its jumps land.
type CallModel<'a> = &'a mut dyn FnMut(&mut Call, &After, &After) -> Transfer;

type Observer<'a> = &'a mut dyn FnMut(&mut Expr, &After);

impl<'a> Flow<'a> {
    pub fn new(
        program: &'a Program,
        facts: &'a Facts,
        question: Question,
        variables: impl IntoIterator<Item = VarId>,
    ) -> Self {
        let mut index = BTreeMap::new();
        for variable in variables {
            let bit = index.len();
            index.entry(variable).or_insert(bit);
        }
        let at_exit = FixedBitSet::with_capacity(index.len());
        Self {
            program,
            facts,
            question,
            index,
            at_exit,
            targets: Vec::new(),
            observer: None,
            calls: None,
        }
    }

    /// Looks into calls, where rustc supposes that they read all that they are given.
    pub fn through_calls(self, model: CallModel<'a>) -> Self {
        Self { calls: Some(model), ..self }
    }

    /// These variables are read by the caller after a normal return.
    pub fn outliving(mut self, variables: &[VarId]) -> Self {
        self.at_exit
            .extend(variables.iter().filter_map(|variable| self.index.get(variable).copied()));
        self
    }

    /// Shows each node to `observer` once, and gives the variables for which the answer is yes at
    /// the start.
    pub fn run(mut self, region: &mut [Expr], observer: Observer<'a>) -> Vec<VarId> {
        if self.index.is_empty() {
            return Vec::new();
        }
        self.observer = Some(observer);
        let mut set = self.at_exit.clone();
        self.block(region, &mut set);
        self.index.iter().filter(|&(_, &bit)| set[bit]).map(|(&variable, _)| variable).collect()
    }

    fn mark(&self, variable: VarId, set: &mut FixedBitSet, value: bool) {
        if let Some(&bit) = self.index.get(&variable) {
            set.set(bit, value);
        }
    }

    fn read(&self, variables: impl IntoIterator<Item = VarId>, set: &mut FixedBitSet) {
        if self.question != Question::AssignedLater {
            variables.into_iter().for_each(|variable| self.mark(variable, set, true));
        }
    }

    fn block(&mut self, block: &mut [Expr], set: &mut FixedBitSet) {
        block.iter_mut().rev().for_each(|e| self.expr(e, set));
    }

    fn branches(&mut self, branches: Vec<&mut Vec<Expr>>, set: &mut FixedBitSet) {
        let after = set.clone();
        set.clear();
        for branch in branches {
            let mut before = after.clone();
            self.block(branch, &mut before);
            set.union_with(&before);
        }
    }

    fn jump(&self, jump: &Lowered, set: &mut FixedBitSet) {
        let target = self.targets.iter().rfind(|(target, _)| target == jump);
        set.clone_from(target.map_or(&self.at_exit, |(_, set)| set));
    }

    fn expr(&mut self, expr: &mut Expr, set: &mut FixedBitSet) {
        if let Some(observer) = &mut self.observer {
            observer(expr, &After { index: &self.index, set, targets: &self.targets });
        }
        // Its operands are places, which an observer must not take for values.
        if matches!(expr.as_lowered(), Some(Lowered::Swap(_))) {
            return self.read(self.facts.of(self.program, expr).variables(), set);
        }
        if self.question == Question::Used
            && let Some(other) = updating_operand(expr)
        {
            return self.expr(other, set);
        }
        if matches!(expr.kind, ExprKind::Return(_)) {
            set.clone_from(&self.at_exit);
        } else if expr.ty == crate::Type::Never {
            set.clear();
        }
        match &mut expr.kind {
            ExprKind::Assign(Place::Variable(variable), _) => {
                self.mark(*variable, set, self.question == Question::AssignedLater);
            }
            ExprKind::Declare(variable, _) => self.mark(*variable, set, false),
            ExprKind::Literal(_) | ExprKind::Note(_) => return,
            ExprKind::Load(Place::Variable(variable)) => return self.read([*variable], set),
            ExprKind::Load(place) | ExprKind::Assign(place, _) => self.read(place.root(), set),
            ExprKind::Bound { array, .. } => self.read([*array], set),
            ExprKind::StoredProcedure(lambda) => {
                self.read(self.facts.of_region(self.program, &lambda.body, &[]).variables(), set);
            }
            ExprKind::Binary(BinaryOp::AndThen | BinaryOp::OrElse, left, right) => {
                let skipped = set.clone();
                self.expr(right, set);
                set.union_with(&skipped);
                return self.expr(left, set);
            }
            ExprKind::If { .. } | ExprKind::Case { .. } => self.branches(expr.branches_mut(), set),
            ExprKind::Block(body) => return self.block(body, set),
            ExprKind::Loop(repeat) => {
                let crate::Loop { head, body, label } = &mut **repeat;
                self.repeat(*label, set, &mut |flow, set, after| flow.pass(head, body, set, after));
            }
            ExprKind::Call(call) => self.call(call, set),
            ExprKind::Lowered(lowered) => self.lowered(lowered, set),
            _ => {}
        }
        let is_loop = matches!(expr.kind, ExprKind::Loop(_));
        let mut operands = SmallVec::<[_; 4]>::new();
        let guards = expr.as_call().map_or(0, |call| {
            call.landings.iter().filter(|landing| landing.activation.is_some()).count()
        });
        expr.children_mut(&mut |child| match child {
            Child::Operand(e) => operands.push(e),
            Child::Deferred(e) if !is_loop => operands.push(e),
            _ => {}
        });
        operands.truncate(operands.len() - guards);
        operands.into_iter().rev().for_each(|operand| self.expr(operand, set));
    }

    fn lowered(&mut self, lowered: &mut Lowered, set: &mut FixedBitSet) {
        match lowered {
            Lowered::Let(variable, _) => self.mark(*variable, set, false),
            Lowered::Move(variable) => self.read([*variable], set),
            Lowered::Break(_) | Lowered::Continue(_) => self.jump(lowered, set),
            Lowered::Labelled(label, body) => {
                self.targets.push((Lowered::Break(*label), set.clone()));
                self.block(body, set);
                self.targets.pop();
            }
            Lowered::Dispatch { label, state, arms } => {
                self.repeat(Some(*label), set, &mut |flow, set, _| {
                    flow.branches(arms.iter_mut().map(|(_, arm)| arm).collect(), set);
                    flow.read([*state], set);
                });
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &mut Call, set: &mut FixedBitSet) {
        let mut on_landing = FixedBitSet::with_capacity(self.index.len());
        for landing in &mut call.landings {
            let mut landed = set.clone();
            self.block(&mut landing.body, &mut landed);
            on_landing.union_with(&landed);
            self.read(landing.activation.iter().filter_map(Expr::as_variable), &mut on_landing);
        }
        if let Some(model) = &mut self.calls {
            let after = |set| After { index: &self.index, set, targets: &self.targets };
            let transfer = model(call, &after(set), &after(&on_landing));
            transfer.assigns.into_iter().for_each(|variable| self.mark(variable, set, false));
            self.read(transfer.reads, set);
        } else if self.question != Question::AssignedLater {
            self.read(self.facts.during(self.program, call).variables(), set);
        }
        // These places are found again on return, after all the arguments have been evaluated.
        for argument in &call.arguments {
            if let Argument::Copied(place, _) = argument {
                self.read(self.facts.of_operands(self.program, place).variables(), set);
            }
        }
        set.union_with(&on_landing);
    }

    /// One pass of a loop, from the top of the next back to its own.
    fn pass(
        &mut self,
        head: &mut LoopHead,
        body: &mut [Expr],
        set: &mut FixedBitSet,
        after: &FixedBitSet,
    ) {
        self.block(body, set);
        head.variable().into_iter().for_each(|variable| self.mark(variable, set, false));
        if let LoopHead::Each { values, .. } = head {
            // Any one of the values may be the one that is found before this pass.
            let found = set.clone();
            set.clear();
            for value in values {
                let mut before = found.clone();
                self.expr(value, &mut before);
                set.union_with(&before);
            }
        }
        if *head != LoopHead::Forever {
            set.union_with(after);
        }
        if let LoopHead::While(condition) = head {
            self.expr(condition, set);
        }
    }

    /// One pass, unobserved, settles the answers at the top of a loop; only then is a second needed.
    fn repeat(
        &mut self,
        label: Option<LabelId>,
        set: &mut FixedBitSet,
        pass: &mut dyn FnMut(&mut Self, &mut FixedBitSet, &FixedBitSet),
    ) {
        let after = set.clone();
        let depth = self.targets.len();
        let mut run = |flow: &mut Self, set: &mut FixedBitSet| {
            if let Some(label) = label {
                flow.targets.push((Lowered::Break(label), after.clone()));
                flow.targets.push((Lowered::Continue(label), set.clone()));
            }
            pass(flow, set, &after);
            flow.targets.truncate(depth);
        };
        let observer = self.observer.take();
        set.clear();
        run(self, set);
        if observer.is_some() {
            self.observer = observer;
            run(self, set);
        }
    }
}

/// The `e` of what is written `x += e`, or with another operator, for one of the host's numbers.
pub(super) fn updating_operand(statement: &mut Expr) -> Option<&mut Expr> {
    let ExprKind::Assign(Place::Variable(variable), value) = &mut statement.kind else {
        return None;
    };
    let is_number = value.ty.is_primitive() && value.ty != crate::Type::Bool;
    let ExprKind::Binary(op, left, right) = &mut value.kind else { return None };
    let commutes = !matches!(op, BinaryOp::Subtract | BinaryOp::Divide | BinaryOp::Remainder);
    if is_number && left.as_variable() == Some(*variable) {
        Some(right)
    } else if is_number && commutes && right.as_variable() == Some(*variable) {
        Some(left)
    } else {
        None
    }
}

/// The variables that a region declares, those of its loops and closures aside.
pub(super) fn declared(region: &[Expr]) -> Vec<VarId> {
    let mut variables = Vec::new();
    crate::walk::walk_region(region, &mut |e| match (&e.kind, e.as_lowered()) {
        (ExprKind::Declare(variable, _), _)
        | (_, Some(Lowered::Let(variable, _) | Lowered::Dispatch { state: variable, .. })) => {
            variables.push(*variable);
        }
        _ => {}
    });
    variables
}
