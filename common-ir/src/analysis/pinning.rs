//! Finds the variable behind a name parameter just once, and before the value that it is given.
//!
//! A setter finds its variable last, and a part of a name is assigned by getting and then setting
//! the whole. Where either could show, the procedure gets a further parameter, `pin_x`, which works
//! out the argument's subscripts and then runs the assignment on what they designate.

use std::collections::{BTreeMap, BTreeSet};

use algolx_source::Span;

use super::effects::{Effects, Facts};
use super::normalise::set_apart;
use super::order::hoist;
use crate::walk::rewrite;
use crate::{
    Argument, Block, Call, Callee, Effect, Expr, ExprKind, Lambda, Mode, Place, Program, Signature,
    SignatureId, Type, VarId,
};

type Names = BTreeSet<VarId>;

/// Tells whether any parameter needed it.
pub(super) fn pin_names(program: &mut Program, facts: &Facts) -> bool {
    let is_name = |variable: &VarId| program.variables[*variable].mode == Mode::Name;
    if !facts.assigned.iter().any(is_name) {
        return false;
    }
    let names = Survey::new(program, facts).names_to_pin();
    let mut kinds: Vec<(Type, Kind)> = Vec::new();
    let mut pins = BTreeMap::new();
    for name in names {
        let crate::Variable { name: text, ty, span, .. } = program.variables[name].clone();
        let known = kinds.iter().find(|(known, _)| *known == ty).map(|(_, kind)| *kind);
        let kind = known.unwrap_or_else(|| Kind::new(program, name));
        kinds.push((ty, kind));
        let pin = program.add_variable(
            &format!("pin_{text}"),
            Type::Procedure(kind.pin),
            Mode::Procedure,
            span,
        );
        pins.insert(name, (pin, kind));
    }
    if pins.is_empty() {
        return false;
    }
    program.edit_bodies(|program, _, body| {
        rewrite(body, &mut |e| {
            pass_pins(program, &pins, e);
            assign_through_pin(&pins, e);
        });
    });
    let with_pins = |parameters: &mut Vec<VarId>| {
        let added: Vec<_> = parameters.iter().filter_map(|name| Some(pins.get(name)?.0)).collect();
        parameters.extend(added);
    };
    program.procedures.ids().for_each(|id| with_pins(&mut program.procedures[id].parameters));
    program.signatures.ids().for_each(|id| with_pins(&mut program.signatures[id].parameters));
    true
}

/// The signatures for names of one type: `pin(action)`, which calls `action(target)`.
#[derive(Clone, Copy)]
struct Kind {
    pin: SignatureId,
    action: SignatureId,
    action_parameter: VarId,
    target: VarId,
}

impl Kind {
    fn new(program: &mut Program, name: VarId) -> Self {
        let crate::Variable { ty, span, .. } = program.variables[name].clone();
        let taking = |parameter| Signature { parameters: vec![parameter], result: Type::Unit };
        let target = program.add_variable("target", ty, Mode::Name, span);
        let action = program.signatures.push(taking(target));
        let action_parameter =
            program.add_variable("assign", Type::Procedure(action), Mode::Procedure, span);
        Self {
            pin: program.signatures.push(taking(action_parameter)),
            action,
            action_parameter,
            target,
        }
    }
}

type Pins = BTreeMap<VarId, (VarId, Kind)>;

fn assign_through_pin(pins: &Pins, expr: &mut Expr) {
    let ExprKind::Assign(place, _) = &mut expr.kind else { return };
    let Some(pin) = redirect(pins, place) else { return };
    let span = expr.span;
    *expr = through(pin, vec![expr.take()], span);
}

/// If the place is all or part of a pinned name, puts the target in its stead and gives the pin.
fn redirect(pins: &Pins, place: &mut Place) -> Option<(VarId, Kind)> {
    let root = place.root_mut()?;
    let &(pin, kind) = pins.get(root)?;
    *root = kind.target;
    Some((pin, kind))
}

fn through((pin, kind): (VarId, Kind), body: Block, span: Span) -> Expr {
    let action = Argument::Lambda(Lambda { signature: kind.action, body });
    Expr::call(Callee::Formal(pin), vec![action], Type::Unit, span)
}

fn pass_pins(program: &mut Program, pins: &Pins, expr: &mut Expr) {
    let ExprKind::Call(call) = &mut expr.kind else { return };
    let mut added = Vec::new();
    for (argument, parameter) in
        call.arguments.iter_mut().zip(program.parameters_of(&call.callee).to_vec())
    {
        let (Argument::Name(actual), Some(&(_, kind))) = (argument, pins.get(&parameter)) else {
            continue;
        };
        added.push(match actual.as_variable().and_then(|name| pins.get(&name)) {
            Some(&(pin, _)) => Argument::Value(program.load(pin, actual.span)),
            None => Argument::Lambda(Lambda {
                signature: kind.pin,
                body: pinned(program, pins, kind, actual),
            }),
        });
    }
    call.arguments.extend(added);
}

fn pinned(program: &mut Program, pins: &Pins, kind: Kind, actual: &mut Expr) -> Block {
    let span = actual.span;
    let mut target = Expr::zero(actual.ty.clone(), span);
    let mut body = Block::new();
    // Anything but a variable is only there to be refused.
    if let ExprKind::Load(place) = &mut actual.kind {
        // A copy of more than a formula could double the code at each level.
        let is_formula = |e: &Expr| !e.contains(&|e| e.has_closure() || !e.ty.has_value());
        place.operands_mut(&mut |operand| {
            if !is_formula(operand) {
                set_apart(program, operand)
            }
        });
        target = actual.clone();
        let operands = target.operands_mut().into_iter().filter(|operand| !operand.is_literal());
        body.extend(operands.map(|operand| {
            let name = if operand.ty.is_integer() { "index" } else { "owner" };
            hoist(program, operand, Some(name))
        }));
    }
    let whole = match &mut target.kind {
        ExprKind::Load(place) => redirect(pins, place),
        _ => None,
    };
    let arguments = vec![Argument::Name(target)];
    body.push(Expr::call(Callee::Formal(kind.action_parameter), arguments, Type::Unit, span));
    match whole {
        Some(pin) => vec![through(pin, body, span)],
        None => body,
    }
}

struct Survey<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// Each name parameter with each of its arguments, and the call.
    arguments: Vec<(VarId, &'a Expr, &'a Call)>,
    assignments: Vec<(VarId, &'a Place, &'a Expr)>,
    /// The names of which some argument has side effects.
    active: Names,
}

impl<'a> Survey<'a> {
    fn new(program: &'a Program, facts: &'a Facts) -> Self {
        let (mut arguments, mut assignments) = (Vec::new(), Vec::new());
        program.walk(&mut |e| match &e.kind {
            ExprKind::Assign(place, value) => {
                let name = place.root().filter(|&root| program.variables[root].mode == Mode::Name);
                assignments.extend(name.map(|name| (name, place, &**value)));
            }
            ExprKind::Call(call) => {
                for (argument, &parameter) in
                    call.arguments.iter().zip(program.parameters_of(&call.callee))
                {
                    if let Argument::Name(actual) = argument {
                        arguments.push((parameter, actual, &**call));
                    }
                }
            }
            _ => {}
        });
        let mut survey = Self { program, facts, arguments, assignments, active: Names::new() };
        let effects: Vec<_> = survey
            .arguments
            .iter()
            .map(|&(name, actual, _)| (name, facts.of(program, actual)))
            .collect();
        let first =
            effects.iter().filter(|(_, effects)| survey.is_active(effects)).map(|(name, _)| *name);
        let readers = effects
            .iter()
            .flat_map(|(name, effects)| effects.reads.iter().map(|read| (*read, *name)));
        survey.active = spread(first, readers);
        survey
    }

    fn is_active(&self, effects: &Effects) -> bool {
        let runs_code = |v: &VarId| {
            self.active.contains(v) || self.program.variables[*v].mode == Mode::Procedure
        };
        !effects.writes.is_empty()
            || effects.flags.meets(Effect::WRITES_FIELDS)
            || effects.reads.iter().any(runs_code)
    }

    /// Whether the call can change what the operands of one of its arguments read.
    fn is_moved(&self, finding: &Effects, call: &Call) -> bool {
        let mut during = self.facts.during(self.program, call);
        for argument in &call.arguments {
            if let Argument::Name(actual) = argument {
                during.add(&self.facts.of(self.program, actual));
            }
        }
        let is_alias =
            |v: &VarId| !matches!(self.program.variables[*v].mode, Mode::Local | Mode::Value);
        let writes_unseen = during.variables().any(|v| is_alias(&v)) && self.is_active(&during);
        finding
            .reads
            .iter()
            .any(|read| during.writes.contains(read) || is_alias(read) || writes_unseen)
            || finding.flags.meets(Effect::READS_FIELDS)
    }

    fn names_to_pin(&self) -> Names {
        let (program, facts) = (self.program, self.facts);
        let shows = |effects: &Effects| {
            effects.flags.meets(Effect::WRITES_WORLD) || !effects.labels.is_empty()
        };
        // Finding the variable may change what the value reads; the value may move the variable; or
        // both may show. For each, the names that have such an argument, and such an assignment.
        let mut hazards: [(Vec<VarId>, Vec<VarId>); 3] = Default::default();
        for &(name, actual, call) in &self.arguments {
            let Some(place) = actual.as_place() else { continue };
            let finding = facts.of_operands(program, place);
            let risks = [self.is_active(&finding), self.is_moved(&finding, call), shows(&finding)];
            for ((names, _), is_risky) in hazards.iter_mut().zip(risks) {
                names.extend(is_risky.then_some(name));
            }
        }
        for &(name, place, value) in &self.assignments {
            let mut effects = facts.of(program, value);
            effects.add(&facts.of_operands(program, place));
            let (is_part, is_active) = (matches!(place, Place::Part(_)), self.is_active(&effects));
            let risks = [
                is_part || !value.is_literal(),
                is_active,
                is_part || is_active || shows(&effects),
            ];
            for ((_, names), is_risky) in hazards.iter_mut().zip(risks) {
                names.extend(is_risky.then_some(name));
            }
        }
        // To assign to a part that was passed on is to assign to a part of the whole.
        let is_part = |actual: &Expr| matches!(actual.as_place(), Some(Place::Part(_)));
        for &(name, actual, _) in &self.arguments {
            let is_of_name = actual
                .as_place()
                .and_then(Place::root)
                .is_some_and(|root| program.variables[root].mode == Mode::Name);
            if is_part(actual) && is_of_name && facts.assigned.contains(&name) {
                let [(_, written), _, (_, shown)] = &mut hazards;
                written.push(name);
                shown.push(name);
            }
        }
        let passings = self
            .arguments
            .iter()
            .filter_map(|&(to, actual, _)| Some((actual.as_place()?.root()?, to)));
        let passings = passings.filter(|(from, _)| program.variables[*from].mode == Mode::Name);
        let meeting = |(arguments, uses): (Vec<VarId>, Vec<VarId>)| {
            &spread(arguments, passings.clone())
                & &spread(uses, passings.clone().map(|(from, to)| (to, from)))
        };
        hazards.into_iter().flat_map(meeting).collect()
    }
}

/// The first variables, and all that the links lead to from them.
fn spread(
    first: impl IntoIterator<Item = VarId>,
    links: impl Iterator<Item = (VarId, VarId)>,
) -> Names {
    let mut next = BTreeMap::<VarId, Vec<VarId>>::new();
    links.for_each(|(from, to)| next.entry(from).or_default().push(to));
    let (mut pending, mut reached) = (Vec::from_iter(first), Names::new());
    while let Some(variable) = pending.pop() {
        reached.insert(variable);
        pending.extend(next.remove(&variable).unwrap_or_default());
    }
    reached
}
