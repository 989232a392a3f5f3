//! What each piece of code reads, writes and jumps to, through all the procedures that it calls.
//!
//! Variables are those in scope where the code stands. What may hide behind a parameter is the
//! business of [`super::sharing`].

use std::collections::BTreeSet;
use std::sync::Arc;

use super::graph::{CallGraph, Order};
use super::id_set::IdSet;
use crate::walk::walk;
use crate::{
    Argument, BinaryOp, Block, Call, Callee, Child, Effect, Expr, ExprKind, FieldId, LabelId,
    Lambda, LoopHead, Lowered, NumberKind, Owner, Place, ProcId, Program, SignatureId, Table, Type,
    UnaryOp, VarId,
};

/// What code that cannot be seen from its call may do.
const UNKNOWN_CODE: Effect =
    Effect::TRANSPUT.and(Effect::ALLOCATES).and(Effect::READS_FIELDS).and(Effect::WRITES_FIELDS);

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Effects {
    pub reads: IdSet<VarId>,
    pub writes: IdSet<VarId>,
    /// The labels outside the code that it may jump to.
    pub labels: IdSet<LabelId>,
    pub flags: Effect,
}

impl Effects {
    pub fn add(&mut self, other: &Self) {
        self.reads.add(&other.reads);
        self.writes.add(&other.writes);
        self.labels.add(&other.labels);
        self.flags |= other.flags;
    }

    pub fn touches(&self, variable: VarId) -> bool {
        self.reads.contains(&variable) || self.writes.contains(&variable)
    }

    pub fn variables(&self) -> impl Iterator<Item = VarId> + '_ {
        self.reads.union(&self.writes)
    }

    fn forget(&mut self, variables: &mut [VarId]) {
        self.reads.remove_all(variables);
        self.writes.remove_all(variables);
    }
}

pub(super) struct Facts {
    pub graph: Arc<CallGraph>,
    /// What a call of each procedure does, its arguments aside.
    pub summaries: Table<ProcId, Effects>,
    /// The variables that are changed after their declaration, directly or through a parameter.
    pub assigned: BTreeSet<VarId>,
    pub assigned_fields: BTreeSet<FieldId>,
    /// Where the stored procedures of each signature may jump.
    stored_jumps: Table<SignatureId, BTreeSet<LabelId>>,
}

impl Facts {
    pub fn new(program: &Program) -> Self {
        Self::with_graph(program, Arc::new(CallGraph::new(program)))
    }

    /// The facts after a pass that has neither added calls of procedures nor removed any.
    pub fn refreshed(self, program: &Program) -> Self {
        Self::with_graph(program, self.graph)
    }

    fn with_graph(program: &Program, graph: Arc<CallGraph>) -> Self {
        let mut facts = Self {
            graph,
            summaries: program.procedures.map(|_| Effects::default()),
            assigned: BTreeSet::new(),
            assigned_fields: BTreeSet::new(),
            stored_jumps: program.signatures.map(|_| BTreeSet::new()),
        };
        // Fields and the parameters of signatures link procedures that the graph does not.
        loop {
            let before = facts.distant_knowledge(program);
            let graph = Arc::clone(&facts.graph);
            graph.settle(
                Order::CalleesFirst,
                &mut facts,
                |facts, id| facts.study(program, id),
                Self::learn,
            );
            if facts.distant_knowledge(program) == before {
                return facts;
            }
        }
    }

    fn distant_knowledge(&self, program: &Program) -> usize {
        let parameters = program.signatures.values().flat_map(|signature| &signature.parameters);
        parameters.filter(|parameter| self.assigned.contains(parameter)).count()
            + self.assigned_fields.len()
            + self.stored_jumps.values().map(BTreeSet::len).sum::<usize>()
    }

    fn study(&self, program: &Program, id: ProcId) -> Findings {
        let procedure = &program.procedures[id];
        let mut collector = Collector::new(program, self);
        collector.region(&procedure.body, &procedure.parameters);
        if procedure.nesting == crate::Nesting::External {
            collector.effects.flags |= UNKNOWN_CODE;
            let is_lent = |p: &&VarId| program.variables[**p].mode == crate::Mode::Reference;
            collector.assigned.extend(procedure.parameters.iter().filter(is_lent));
        }
        let Collector { effects, assigned, assigned_fields, stored_jumps, .. } = collector;
        Findings { effects, assigned, assigned_fields, stored_jumps }
    }

    /// Tells whether anything new was learnt.
    fn learn(&mut self, id: ProcId, findings: Findings) -> bool {
        let Findings { effects, assigned, assigned_fields, stored_jumps } = findings;
        let mut changed = effects != self.summaries[id];
        self.summaries[id] = effects;
        for variable in assigned {
            changed |= self.assigned.insert(variable);
        }
        self.assigned_fields.extend(assigned_fields);
        for (signature, label) in stored_jumps {
            self.stored_jumps[signature].insert(label);
        }
        changed
    }

    /// The body of each closure in the program.
    pub fn closures<'a>(&self, program: &'a Program) -> Vec<&'a Block> {
        let mut closures = Vec::new();
        for &holder in self.graph.closure_holders() {
            walk(&program.procedures[holder].body, &mut |e| {
                e.children(&mut |child| {
                    if let Child::Closure(body) = child {
                        closures.push(body);
                    }
                });
            });
        }
        closures
    }

    /// What all the closures in the program do.
    pub fn of_closures(&self, program: &Program) -> Effects {
        let closures = self.closures(program);
        self.collect(program, |collector| {
            closures.iter().for_each(|body| collector.region(body, &[]))
        })
    }

    /// The variables that some procedure uses but does not own.
    pub fn captured(&self) -> BTreeSet<VarId> {
        self.summaries.values().flat_map(Effects::variables).collect()
    }

    pub fn of(&self, program: &Program, expr: &Expr) -> Effects {
        self.of_all(program, std::slice::from_ref(expr))
    }

    pub fn of_all(&self, program: &Program, block: &[Expr]) -> Effects {
        self.collect(program, |collector| block.iter().for_each(|e| collector.expr(e)))
    }

    /// What a closure or procedure body does to everything but its own variables and labels.
    pub fn of_region(&self, program: &Program, body: &[Expr], parameters: &[VarId]) -> Effects {
        self.collect(program, |collector| collector.region(body, parameters))
    }

    /// What is done in finding a place, short of using it.
    pub fn of_operands(&self, program: &Program, place: &Place) -> Effects {
        self.collect(program, |collector| place.operands(&mut |e| collector.expr(e)))
    }

    /// What happens between entry to the callee and its return, closures included.
    pub fn during(&self, program: &Program, call: &Call) -> Effects {
        self.collect(program, |collector| collector.during(call))
    }

    /// What the callee does on its own account.
    pub fn of_callee(&self, program: &Program, callee: &Callee) -> Effects {
        self.collect(program, |collector| collector.callee(callee))
    }

    /// What an argument does when it is run, if it is a closure.
    pub fn of_closure(&self, program: &Program, argument: &Argument) -> Effects {
        self.collect(program, |collector| collector.closure(argument))
    }

    /// Whether the callee may assign to its argument at this position.
    pub fn assigns(&self, program: &Program, callee: &Callee, position: usize) -> bool {
        program.parameters_of(callee).get(position).is_none_or(|parameter| {
            self.assigned.contains(parameter)
                || program.variables[*parameter].mode == crate::Mode::Result
        })
    }

    fn collect(&self, program: &Program, visit: impl FnOnce(&mut Collector)) -> Effects {
        let mut collector = Collector::new(program, self);
        visit(&mut collector);
        collector.effects
    }
}

/// What one procedure adds to the facts.
struct Findings {
    effects: Effects,
    assigned: Vec<VarId>,
    assigned_fields: Vec<FieldId>,
    stored_jumps: Vec<(SignatureId, LabelId)>,
}

struct Collector<'a> {
    program: &'a Program,
    facts: &'a Facts,
    effects: Effects,
    /// What the current region declares.
    locals: Vec<VarId>,
    own_labels: Vec<LabelId>,
    assigned: Vec<VarId>,
    assigned_fields: Vec<FieldId>,
    stored_jumps: Vec<(SignatureId, LabelId)>,
}

impl<'a> Collector<'a> {
    fn new(program: &'a Program, facts: &'a Facts) -> Self {
        Self {
            program,
            facts,
            effects: Effects::default(),
            locals: Vec::new(),
            own_labels: Vec::new(),
            assigned: Vec::new(),
            assigned_fields: Vec::new(),
            stored_jumps: Vec::new(),
        }
    }

    fn region(&mut self, body: &[Expr], parameters: &[VarId]) {
        let inner = self.apart(body, parameters);
        self.effects.add(&inner);
    }

    fn apart(&mut self, body: &[Expr], parameters: &[VarId]) -> Effects {
        let outer = std::mem::take(&mut self.effects);
        let (locals, labels) = (self.locals.len(), self.own_labels.len());
        body.iter().for_each(|e| self.expr(e));
        let mut inner = std::mem::replace(&mut self.effects, outer);
        self.locals.extend(parameters);
        inner.forget(&mut self.locals[locals..]);
        self.locals.truncate(locals);
        inner.labels.remove_all(&mut self.own_labels[labels..]);
        self.own_labels.truncate(labels);
        inner.flags = inner.flags.without(Effect::BRANCHES);
        inner
    }

    fn lambda(&mut self, lambda: &Lambda) -> Effects {
        self.apart(&lambda.body, &self.program.signatures[lambda.signature].parameters)
    }

    fn declare(&mut self, variable: VarId) {
        self.locals.push(variable);
        self.effects.writes.insert(variable);
    }

    fn read(&mut self, place: &Place) {
        self.effects.reads.extend(place.root());
        self.effects.flags |= self.reaching(place, false);
    }

    fn write(&mut self, place: &Place) {
        self.effects.writes.extend(place.root());
        self.assigned.extend(place.root());
        let mut innermost = place;
        while let Place::Part(part) = innermost
            && let Owner::Place(owner, _) = &part.owner
        {
            self.read(owner);
            innermost = owner;
        }
        if let Place::Field(_, field) = innermost {
            self.assigned_fields.push(*field);
        }
        self.effects.flags |= self.reaching(place, true);
    }

    fn reaching(&self, place: &Place, to_write: bool) -> Effect {
        match place {
            Place::Variable(_) => Effect::NONE,
            Place::Element(..) | Place::Slice(..) => Effect::FAILS,
            Place::Field(..) if to_write => Effect::FAILS | Effect::WRITES_FIELDS,
            Place::Field(_, field) if self.facts.assigned_fields.contains(field) => {
                Effect::FAILS | Effect::READS_FIELDS
            }
            Place::Field(..) => Effect::FAILS,
            Place::Part(part) => {
                let own = if to_write { part.setter.effects } else { part.getter.effects };
                match &part.owner {
                    Owner::Place(owner, _) => own | self.reaching(owner, to_write),
                    Owner::Handle(_) if to_write => own | Effect::WRITES_WORLD,
                    Owner::Handle(_) => own | Effect::READS_WORLD,
                }
            }
        }
    }

    fn callee(&mut self, callee: &Callee) {
        match callee {
            Callee::Procedure(procedure) => {
                let summary = &self.facts.summaries[*procedure];
                self.effects.add(summary);
                // A stored jump can pass an activation that has its label, on the way to an older one.
                if summary.flags.meets(Effect::RAISES) {
                    self.effects.labels.extend(self.facts.stored_jumps.values().flatten().copied());
                }
                if self.facts.graph.is_recursive(*procedure) {
                    self.effects.flags |= Effect::FAILS;
                }
            }
            Callee::Formal(formal) => self.effects.reads.insert(*formal),
            Callee::Stored(_) => {
                self.effects.flags |= UNKNOWN_CODE;
                if let Some(signature) = self.program.signature_of(callee)
                    && !self.facts.stored_jumps[signature].is_empty()
                {
                    // The jump may be meant for an older activation than any that has the label here.
                    self.effects.flags |= Effect::RAISES;
                    self.effects.labels.extend(self.facts.stored_jumps[signature].iter().copied());
                }
            }
            Callee::Routine(routine, _) => self.effects.flags |= routine.effects,
        }
    }

    fn closure(&mut self, argument: &Argument) {
        match argument {
            Argument::Lambda(lambda) => {
                let effects = self.lambda(lambda);
                self.effects.add(&effects);
            }
            Argument::Thunk(getter, setter) => {
                self.region(getter, &[]);
                if let Some((value, setter)) = setter {
                    self.region(setter, &[*value]);
                }
            }
            Argument::Value(passed) if matches!(passed.ty, Type::Procedure(_)) => self.expr(passed),
            _ => {}
        }
    }

    fn during(&mut self, call: &Call) {
        self.callee(&call.callee);
        for (position, argument) in call.arguments.iter().enumerate() {
            self.closure(argument);
            let place = match argument {
                Argument::Name(actual) => actual.as_place(),
                other => other.place(),
            };
            if let Some(place) = place {
                self.read(place);
                if matches!(argument, Argument::Copied(..))
                    || self.facts.assigns(self.program, &call.callee, position)
                {
                    self.write(place);
                }
            }
        }
    }

    fn call(&mut self, call: &Call) {
        self.during(call);
        // Once labels are gone, a landing is the only sign that the region has that label.
        self.own_labels.extend(call.landings.iter().map(|landing| landing.label));
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Load(place) => self.read(place),
            ExprKind::Assign(place, _) => self.write(place),
            ExprKind::Declare(variable, _) => self.declare(*variable),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Bound { array, .. } => {
                self.effects.reads.insert(*array);
                self.effects.flags |= Effect::FAILS;
            }
            ExprKind::NewArray(_) => self.effects.flags |= Effect::FAILS,
            ExprKind::NewRecord(..) => self.effects.flags |= Effect::ALLOCATES,
            ExprKind::StoredProcedure(lambda) => {
                let effects = self.lambda(lambda);
                self.effects.reads.extend(effects.variables());
                let jumps = effects.labels.iter().map(|&label| (lambda.signature, label));
                self.stored_jumps.extend(jumps);
            }
            ExprKind::Loop(repeat) => {
                repeat.head.variable().into_iter().for_each(|variable| self.declare(variable));
                if matches!(repeat.head, LoopHead::Forever | LoopHead::While(_)) {
                    self.effects.flags |= Effect::FAILS;
                }
            }
            ExprKind::Label(label) => {
                self.own_labels.push(*label);
                self.effects.flags |= Effect::FAILS;
            }
            ExprKind::Goto(label) => self.effects.labels.insert(*label),
            ExprKind::Return(_) => self.effects.flags |= Effect::BRANCHES,
            ExprKind::Lowered(lowered) => self.lowered(lowered),
            _ if arithmetic_can_fail(expr) => self.effects.flags |= Effect::FAILS,
            _ => {}
        }
        expr.children(&mut |child: Child<&Expr, &Block>| match child {
            Child::Operand(e) | Child::Deferred(e) => self.expr(e),
            Child::Block(body) => body.iter().for_each(|e| self.expr(e)),
            Child::Closure(_) => {}
        });
    }

    fn lowered(&mut self, lowered: &Lowered) {
        match lowered {
            Lowered::Let(variable, _) => self.declare(*variable),
            Lowered::Break(_) | Lowered::Continue(_) => self.effects.flags |= Effect::BRANCHES,
            Lowered::Raise(label, _) => self.effects.labels.insert(*label),
            Lowered::NewActivation => self.effects.flags |= Effect::ALLOCATES,
            Lowered::Move(variable) => self.effects.reads.insert(*variable),
            Lowered::Dispatch { state, .. } => {
                self.locals.push(*state);
                self.effects.reads.insert(*state);
                self.effects.flags |= Effect::FAILS;
            }
            Lowered::Swap(places) => {
                places.iter().filter_map(Expr::as_place).for_each(|place| self.write(place));
            }
            Lowered::Labelled(..) | Lowered::Discard(_) | Lowered::State(_) => {}
        }
    }
}

/// A machine's arithmetic can overflow; the host's fails only in dividing an integer by zero.
fn arithmetic_can_fail(expr: &Expr) -> bool {
    let Type::Number(number) = expr.ty else { return false };
    let is_machine = number.machine.is_some();
    let is_integer = number.kind == NumberKind::Integer;
    match &expr.kind {
        ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) if is_integer => {
            divisor.as_integer().is_none_or(|divisor| divisor <= 0)
        }
        ExprKind::Binary(..) => is_machine,
        ExprKind::Unary(UnaryOp::Negate, _) if expr.is_literal() => false,
        ExprKind::Unary(..) => is_machine && number.kind != NumberKind::Real,
        ExprKind::Convert(operand) => is_machine && (is_integer || !operand.ty.is_integer()),
        _ => false,
    }
}
