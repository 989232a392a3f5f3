//! Adds up the effects of nodes, given what is known of the procedures that they call.

use super::{Effects, Facts};
use crate::{
    Argument, BinaryOp, Block, Call, Callee, Child, Effect, Expr, ExprKind, FieldId, LabelId,
    Lambda, LoopHead, Lowered, NumberKind, Owner, Place, Program, SignatureId, Type, UnaryOp,
    VarId,
};

/// What code that cannot be seen from its call may do.
pub(super) const UNKNOWN_CODE: Effect =
    Effect::TRANSPUT.and(Effect::ALLOCATES).and(Effect::READS_FIELDS).and(Effect::WRITES_FIELDS);

pub(super) struct Collector<'a> {
    program: &'a Program,
    facts: &'a Facts,
    pub effects: Effects,
    /// What the current region declares.
    locals: Vec<VarId>,
    own_labels: Vec<LabelId>,
    pub assigned: Vec<VarId>,
    pub assigned_fields: Vec<FieldId>,
    pub stored_jumps: Vec<(SignatureId, LabelId)>,
}

impl<'a> Collector<'a> {
    pub fn new(program: &'a Program, facts: &'a Facts) -> Self {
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

    pub fn region(&mut self, body: &[Expr], parameters: &[VarId]) {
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

    pub fn callee(&mut self, callee: &Callee) {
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

    pub fn closure(&mut self, argument: &Argument) {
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

    pub fn during(&mut self, call: &Call) {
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

    pub fn expr(&mut self, expr: &Expr) {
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
