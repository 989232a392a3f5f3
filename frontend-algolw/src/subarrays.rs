//! Finds the calls for which it matters that a subarray's subscripts are passed by name (7.3.2).
//!
//! A formal parameter is taken to stand for all of its actuals at once, so the answer errs only on
//! the safe side.

use std::collections::{BTreeSet, HashMap, HashSet};

use algolx_ir::{
    Argument, Call, Callee, Effect, Expr, ExprKind, FieldId, Nesting, Owner, Place, ProcId,
    Program, SignatureId, Type, VarId,
};
use algolx_source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Storage {
    Variable(VarId),
    Field(FieldId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event {
    Read(Storage),
    Write(Storage),
    Call(ProcId),
    CallFormal(SignatureId),
    /// Input, output, the clock, or the use of a predeclared variable.
    World,
}

/// The calls with a subarray whose subscripts may not give the same values at each use, or may
/// do more than give values.
pub fn moving(program: &Program) -> BTreeSet<Span> {
    let mut calls = Vec::new();
    program.walk(&mut |expr| {
        let has_subscripts = |call: &&Call| subscripts(call).any(|it| !it.is_literal());
        calls.extend(expr.as_call().filter(has_subscripts).map(|call| (expr, call)));
    });
    if calls.is_empty() {
        return BTreeSet::new();
    }
    let causes = Causes::new(program);
    let may_move = |(expr, call): &(&Expr, &Call)| {
        let selection = causes.reach(subscripts(call).flat_map(|it| causes.events(it)).collect());
        let mut first = Vec::new();
        // The call's own results are copied back after its last use of the subarray.
        expr.walk(&mut |inner| causes.own_events(inner, !std::ptr::eq(inner, *expr), &mut first));
        let during = causes.reach(first);
        selection.iter().any(|event| match *event {
            Event::Read(storage) => during.contains(&Event::Write(storage)),
            _ => true,
        })
    };
    calls.into_iter().filter(may_move).map(|(expr, _)| expr.span).collect()
}

fn subscripts(call: &Call) -> impl Iterator<Item = &Expr> {
    let slices = call.arguments.iter().filter_map(|argument| match argument {
        Argument::Reference(Place::Slice(_, subscripts), _) => Some(subscripts),
        _ => None,
    });
    slices.flatten().flatten()
}

/// The event of reading or writing a place.
fn access(place: &Place, event: fn(Storage) -> Event) -> Event {
    match place {
        Place::Variable(id) | Place::Element(id, _) | Place::Slice(id, _) => {
            event(Storage::Variable(*id))
        }
        Place::Field(_, field) => event(Storage::Field(*field)),
        Place::Part(part) => match &part.owner {
            Owner::Place(whole, _) => access(whole, event),
            Owner::Handle(_) => Event::World,
        },
    }
}

/// What each event may bring about directly.
struct Causes<'a> {
    program: &'a Program,
    effects: HashMap<Event, HashSet<Event>>,
}

impl<'a> Causes<'a> {
    fn new(program: &'a Program) -> Self {
        let mut causes = Self { program, effects: HashMap::new() };
        for (id, procedure) in program.procedures.iter() {
            causes.add_code(Event::Call(id), &procedure.body);
            if procedure.nesting == Nesting::External {
                let formals = procedure.parameters.iter();
                let uses = formals.map(|formal| match program.variables[*formal].ty {
                    Type::Procedure(signature) => Event::CallFormal(signature),
                    _ => Event::Write(Storage::Variable(*formal)),
                });
                causes.effects.entry(Event::Call(id)).or_default().extend(uses);
            }
        }
        program.walk(&mut |expr| {
            let Some(call) = expr.as_call() else { return };
            let formals = program.parameters_of(&call.callee);
            formals.iter().zip(&call.arguments).for_each(|(id, it)| causes.add_actual(*id, it));
        });
        causes
    }

    fn add_code(&mut self, cause: Event, code: &[Expr]) {
        let events: Vec<_> = code.iter().flat_map(|expr| self.events(expr)).collect();
        self.effects.entry(cause).or_default().extend(events);
    }

    fn add_actual(&mut self, formal: VarId, actual: &Argument) {
        let [read, write] = [Event::Read, Event::Write].map(|it| it(Storage::Variable(formal)));
        let place = match actual {
            Argument::Lambda(lambda) => {
                return self.add_code(Event::CallFormal(lambda.signature), &lambda.body);
            }
            Argument::Name(expr) => {
                self.add_code(read, std::slice::from_ref(expr));
                self.add_code(write, std::slice::from_ref(expr));
                expr.as_place()
            }
            Argument::Reference(place, _) => Some(place),
            _ => None,
        };
        self.effects.entry(read).or_default().extend(place.map(|it| access(it, Event::Read)));
        self.effects.entry(write).or_default().extend(place.map(|it| access(it, Event::Write)));
    }

    fn events(&self, expr: &Expr) -> Vec<Event> {
        let mut events = Vec::new();
        expr.walk(&mut |inner| self.own_events(inner, true, &mut events));
        events
    }

    fn own_events(&self, expr: &Expr, copies_back: bool, events: &mut Vec<Event>) {
        match &expr.kind {
            ExprKind::Load(place) => events.push(access(place, Event::Read)),
            ExprKind::Assign(place, _) => events.push(access(place, Event::Write)),
            ExprKind::Call(call) => {
                events.extend(match call.callee {
                    Callee::Procedure(id) => Some(Event::Call(id)),
                    Callee::Routine(routine, _) => {
                        let world = Effect::READS_WORLD.and(Effect::WRITES_WORLD);
                        routine.effects.meets(world).then_some(Event::World)
                    }
                    _ => self.program.signature_of(&call.callee).map(Event::CallFormal),
                });
                for argument in &call.arguments {
                    if let Argument::Copied(place, _) = argument {
                        events.push(access(place, Event::Read));
                        events.extend(copies_back.then(|| access(place, Event::Write)));
                    }
                }
            }
            _ => {}
        }
    }

    /// The events, and all that they may lead to.
    fn reach(&self, mut pending: Vec<Event>) -> HashSet<Event> {
        let mut reached = HashSet::new();
        while let Some(event) = pending.pop() {
            if reached.insert(event) {
                pending.extend(self.effects.get(&event).into_iter().flatten());
            }
        }
        reached
    }
}
