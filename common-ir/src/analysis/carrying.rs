//! Which outer variables carry a value into a procedure, or out of it: liveness across calls.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::effects::{Effects, Facts};
use super::graph::Order;
use super::liveness::{After, Flow, Question, Transfer};
use crate::{
    Argument, Block, Call, Callee, Effect, Expr, Mode, Place, ProcId, Program, Table, Type, VarId,
};

type Variables = BTreeSet<VarId>;

/// What a procedure does with outer variables and with its reference parameters.
#[derive(Clone, Default, PartialEq)]
struct Habits {
    /// It may read these before it assigns them.
    reads: Variables,
    /// It has assigned these whenever it returns.
    assigns: Variables,
    /// It relies on these while a closure that it was given runs.
    holds: Variables,
}

/// What a procedure's callers need of it.
#[derive(Clone, Default)]
struct Needs {
    /// These may be read after it returns.
    on_return: Variables,
    /// These may be read at any moment: after a jump, by a closure, or by another name.
    always: Variables,
}

impl Needs {
    /// Tells whether any was new.
    fn add(&mut self, more: Self) -> bool {
        let count = |needs: &Self| needs.on_return.len() + needs.always.len();
        let before = count(self);
        self.on_return.extend(more.on_return);
        self.always.extend(more.always);
        count(self) > before
    }
}

fn lock(body: &Mutex<Block>) -> MutexGuard<'_, Block> {
    body.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Carrying {
    habits: Table<ProcId, Habits>,
    needs: Table<ProcId, Needs>,
}

impl Carrying {
    pub fn new(program: &mut Program, facts: &Facts, variables: &Variables) -> Self {
        let mut carrying = Self {
            habits: program.procedures.map(|_| Habits::default()),
            needs: program.procedures.map(|_| Needs::default()),
        };
        // The data flow needs each body for itself, though it changes none.
        let bodies = program.procedures.map(|_| Mutex::new(Vec::new()));
        program.edit_bodies(|_, id, body| std::mem::swap(body, &mut lock(&bodies[id])));
        facts.graph.settle(
            Order::CalleesFirst,
            &mut carrying.habits,
            |habits, id| {
                Scan::new(program, facts, variables, habits).habits(id, &mut lock(&bodies[id]))
            },
            |habits, id, new| std::mem::replace(&mut habits[id], new) != habits[id],
        );
        // What is read before it is assigned carries a value, whatever the callers need.
        let is_doubtful = |(id, habits): (ProcId, &Habits)| {
            facts.summaries[id]
                .variables()
                .any(|v| variables.contains(&v) && !habits.reads.contains(&v))
        };
        if carrying.habits.iter().any(is_doubtful) {
            let study = |needs: &Table<ProcId, Needs>, id| {
                let mut scan = Scan::new(program, facts, variables, &carrying.habits);
                if facts.graph.callees(id).next().is_some() {
                    scan.region(&mut lock(&bodies[id]), &needs[id]);
                }
                scan.needs
            };
            facts.graph.settle(
                Order::CallersFirst,
                &mut carrying.needs,
                study,
                |needs, _, found| {
                    found
                        .into_iter()
                        .fold(false, |is_new, (callee, more)| needs[callee].add(more) | is_new)
                },
            );
        }
        program.edit_bodies(|_, id, body| std::mem::swap(body, &mut lock(&bodies[id])));
        carrying
    }

    pub fn carries(&self, procedure: ProcId, variable: VarId) -> bool {
        let needs = &self.needs[procedure];
        [&self.habits[procedure].reads, &needs.on_return, &needs.always]
            .iter()
            .any(|variables| variables.contains(&variable))
    }
}

/// One reading of a procedure's body, with its closures.
struct Scan<'a> {
    program: &'a Program,
    facts: &'a Facts,
    variables: &'a Variables,
    habits: &'a Table<ProcId, Habits>,
    holds: Variables,
    needs: Vec<(ProcId, Needs)>,
}

impl<'a> Scan<'a> {
    fn new(
        program: &'a Program,
        facts: &'a Facts,
        variables: &'a Variables,
        habits: &'a Table<ProcId, Habits>,
    ) -> Self {
        Self { program, facts, variables, habits, holds: Variables::new(), needs: Vec::new() }
    }

    fn followed(&self, variables: impl Iterator<Item = VarId>) -> Variables {
        let is_reference = |v: VarId| {
            let variable = &self.program.variables[v];
            variable.mode == Mode::Reference && !variable.ty.is_array()
        };
        variables.filter(|v| self.variables.contains(v) || is_reference(*v)).collect()
    }

    fn habits(mut self, id: ProcId, body: &mut [Expr]) -> Habits {
        if id == self.program.main {
            return Habits::default();
        }
        let parameters = self.program.procedures[id].parameters.iter().copied();
        let outer: Vec<_> = self.facts.summaries[id].variables().chain(parameters).collect();
        let all = Needs { on_return: self.followed(outer.iter().copied()), ..Needs::default() };
        let reads = self.region(body, &Needs::default());
        // A name parameter runs its closure at any use, not only at a call.
        let has_names = outer.iter().any(|v| self.program.variables[*v].mode == Mode::Name);
        let holds = if has_names { all.on_return.clone() } else { &self.holds & &all.on_return };
        let assigns = match self.facts.graph.is_recursive(id) {
            true => Variables::new(),
            false => &all.on_return - &self.region(body, &all),
        };
        Habits { reads, assigns, holds }
    }

    /// The variables whose values on entry may be read.
    fn region(&mut self, body: &mut [Expr], needs: &Needs) -> Variables {
        let mut used = self.followed(self.facts.of_all(self.program, body).variables());
        used.extend(&needs.on_return);
        let on_return: Vec<_> = needs.on_return.iter().copied().collect();
        let flow = Flow::new(self.program, self.facts, Question::Live, used.iter().copied());
        let mut model = |call: &mut Call, returned: &After, landed: &After| {
            self.call(call, [returned, landed], &used, &needs.always)
        };
        let flow = flow.outliving(&on_return).through_calls(&mut model);
        flow.run(body, &mut |_, _| {}).into_iter().collect()
    }

    fn call(
        &mut self,
        call: &mut Call,
        [returned, landed]: [&After; 2],
        used: &Variables,
        inherited: &Variables,
    ) -> Transfer {
        let during = self.facts.during(self.program, call);
        let touched = self.followed(during.variables());
        let callee = if let Callee::Procedure(id) = call.callee { Some(id) } else { None };
        let habits = callee.map(|id| &self.habits[id]);
        let (mut transfer, lent) = self.arguments(call, habits);

        let (mut in_closures, first_from_closures) = (Variables::new(), self.needs.len());
        let mut always = lent.clone();
        for argument in &mut call.arguments {
            let effects = self.facts.of_closure(self.program, argument);
            in_closures.extend(self.followed(effects.variables()));
            for body in closures(argument) {
                let reads = self.region(body, &Needs::default());
                if promises(&call.callee, Effect::RUNS_ONCE) {
                    let on_return = self.followed(effects.variables());
                    let all = Needs { on_return, ..Needs::default() };
                    let known = self.needs.len();
                    transfer.assigns.extend(&all.on_return - &self.region(body, &all));
                    self.needs.truncate(known);
                }
                transfer.reads.extend(&reads);
                always.extend(reads);
            }
        }
        let is_higher_order = self.can_nest_closures(call, &during);
        let is_held = |v: &VarId| match (&call.callee, habits) {
            _ if is_higher_order => true,
            (_, Some(habits)) => habits.holds.contains(v),
            (callee, None) => !matches!(callee, Callee::Routine(..)),
        };
        always.extend(in_closures.iter().filter(|v| is_held(v) || returned.has(**v)));
        always.extend(touched.iter().filter(|v| inherited.contains(v) || landed.has(**v)));
        for (inner, needs) in &mut self.needs[first_from_closures..] {
            needs
                .always
                .extend(self.facts.summaries[*inner].variables().filter(|v| always.contains(v)));
        }
        if let Some(id) = callee {
            let own = self.followed(self.facts.summaries[id].variables());
            let on_return = own.iter().copied().filter(|v| returned.has(*v)).collect();
            self.needs.push((id, Needs { on_return, always: &own & &always }));
        }

        let is_formal = |v: &VarId| self.program.variables[*v].mode == Mode::Procedure;
        if during.reads.iter().any(is_formal) {
            self.holds.extend(used.iter().filter(|v| returned.has(**v) || landed.has(**v)));
            self.holds.extend(habits.iter().flat_map(|habits| &habits.holds));
            self.holds.extend(lent.iter().chain(&in_closures));
        }
        transfer
    }

    /// Whether one closure may be handed to another, which then relies on variables while it runs.
    fn can_nest_closures(&self, call: &Call, during: &Effects) -> bool {
        let variables = &self.program.variables;
        let is_closure = |&v: &VarId| matches!(variables[v].mode, Mode::Name | Mode::Procedure);
        self.program.parameters_of(&call.callee).iter().chain(&during.reads).any(|&formal| {
            matches!(variables[formal].ty, Type::Procedure(signature)
                if self.program.signatures[signature].parameters.iter().any(is_closure))
        })
    }

    /// What the callee and the places among its arguments do, and the variables of those places.
    fn arguments(&self, call: &Call, habits: Option<&Habits>) -> (Transfer, Variables) {
        let listed = |pick: fn(&Habits) -> &Variables| habits.into_iter().flat_map(pick).copied();
        let mut transfer = Transfer {
            reads: listed(|habits| &habits.reads).collect(),
            assigns: listed(|habits| &habits.assigns).collect(),
        };
        let mut lent = Variables::new();
        let parameters = self.program.parameters_of(&call.callee);
        for (position, argument) in call.arguments.iter().enumerate() {
            let Some(place) = argument.place() else { continue };
            lent.extend(place.root());
            match (argument, habits.zip(parameters.get(position))) {
                (Argument::Reference(Place::Variable(variable), _), Some((habits, parameter))) => {
                    transfer.reads.extend(habits.reads.contains(parameter).then_some(*variable));
                    transfer
                        .assigns
                        .extend(habits.assigns.contains(parameter).then_some(*variable));
                }
                (Argument::Reference(Place::Variable(variable), _), _)
                    if promises(&call.callee, Effect::FILLS) =>
                {
                    transfer.assigns.push(*variable)
                }
                (Argument::Copied(..), _) => {
                    transfer.reads.extend(place.root());
                    lent.extend(self.facts.of_operands(self.program, place).variables());
                }
                _ => transfer.reads.extend(place.root()),
            }
        }
        (transfer, lent)
    }
}

fn promises(callee: &Callee, effect: Effect) -> bool {
    matches!(callee, Callee::Routine(routine, _) if routine.effects.meets(effect))
}

fn closures(argument: &mut Argument) -> Vec<&mut [Expr]> {
    match argument {
        Argument::Lambda(lambda) => vec![&mut lambda.body],
        Argument::Thunk(getter, setter) => {
            let setter = setter.iter_mut().map(|(_, body)| body.as_mut_slice());
            setter.chain([getter.as_mut_slice()]).collect()
        }
        _ => Vec::new(),
    }
}
