//! The names of one function's variables.
//!
//! Two variables share a name if the last use of one comes before the other is bound, so that each
//! loop can have its own `i`.

use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{Argument, Callee, Child, Expr, ExprKind, Lambda, Lowered, Mode, Place, VarId};
use syn::Ident;

use crate::census::imported_name;
use crate::context::Context;
use crate::identifiers::Style;
use crate::syntax::ident;

/// The state struct, in the main program.
pub(crate) const STATE: &str = "state";
/// The activation that a jump carries, where it is caught.
pub(crate) const MEANT_FOR: &str = "meant_for";

/// The variables that the Rust for this one node names, those in its operands aside.
pub(crate) fn named_by(context: &Context, expr: &Expr) -> Vec<VarId> {
    match (&expr.kind, expr.as_lowered()) {
        (ExprKind::Load(place) | ExprKind::Assign(place, _), _) => {
            place.root().into_iter().collect()
        }
        (ExprKind::Bound { array: variable, .. }, _)
        | (_, Some(Lowered::Move(variable) | Lowered::Dispatch { state: variable, .. })) => {
            vec![*variable]
        }
        (ExprKind::Call(call), _) => {
            let mut variables: Vec<_> =
                call.arguments.iter().filter_map(Argument::place).filter_map(Place::root).collect();
            match call.callee {
                Callee::Procedure(id) => variables
                    .extend(context.plan.procedures[id].captures.iter().map(|c| c.variable)),
                Callee::Formal(formal) => variables.push(formal),
                _ => {}
            }
            variables
        }
        _ => Vec::new(),
    }
}

pub(crate) fn local_names(
    context: &Context,
    parameters: &[VarId],
    body: &[Expr],
) -> BTreeMap<VarId, Ident> {
    let mut survey = Survey {
        context,
        clock: 0,
        lives: BTreeMap::new(),
        order: Vec::new(),
        called: BTreeSet::new(),
    };
    parameters.iter().for_each(|&parameter| survey.bind(parameter));
    survey.clock += 1;
    body.iter().for_each(|statement| survey.visit(statement));
    let mut busy_until: BTreeMap<String, usize> = BTreeMap::new();

    let reserved = ["check_stack", "no_jump", MEANT_FOR]
        .into_iter()
        .chain(context.census.has_state.then_some(STATE))
        .map(str::to_owned);
    busy_until.extend(reserved.chain(survey.called).map(|name| (name, usize::MAX)));
    let mut names = BTreeMap::new();
    for variable in survey.order {
        let life = &survey.lives[&variable];
        let is_free = |name: &String| busy_until.get(name).is_none_or(|&end| end < life.start);
        let name = Style::Snake
            .candidates(&context.program.variables[variable].name)
            .find(is_free)
            .unwrap_or_default();
        busy_until.insert(name.clone(), life.end);
        let is_counter = context.program.variables[variable].mode == Mode::Local;
        let name = match life.is_used {
            true => name,
            false if is_counter && life.is_loop_variable => "_".to_owned(),
            false => format!("_{name}"),
        };
        names.insert(variable, ident(&name));
    }
    names
}

struct Life {
    start: usize,
    end: usize,
    is_used: bool,
    is_loop_variable: bool,
}

struct Survey<'a> {
    context: &'a Context<'a>,
    clock: usize,
    lives: BTreeMap<VarId, Life>,
    order: Vec<VarId>,
    /// The functions that a variable must not hide.
    called: BTreeSet<String>,
}

impl Survey<'_> {
    fn bind(&mut self, variable: VarId) {
        let now = self.clock;
        let life = self.lives.entry(variable).or_insert_with(|| {
            self.order.push(variable);
            Life { start: now, end: now, is_used: false, is_loop_variable: false }
        });
        life.end = now;
    }

    fn bind_parameters(&mut self, lambda: &Lambda) {
        self.context.program.signatures[lambda.signature]
            .parameters
            .iter()
            .for_each(|&p| self.bind(p));
    }

    fn visit(&mut self, expr: &Expr) {
        self.clock += 1;

        let mut counter = None;
        match &expr.kind {
            ExprKind::Loop(repeat) => counter = repeat.head.variable(),
            ExprKind::StoredProcedure(lambda) => self.bind_parameters(lambda),
            ExprKind::Call(call) => {
                match call.callee {
                    Callee::Procedure(id)
                        if self.context.plan.procedures[id].receiver.is_none() =>
                    {
                        self.called.insert(self.context.names.procedures[&id].to_string());
                    }
                    ref callee => self.called.extend(imported_name(callee).map(str::to_owned)),
                }
                for argument in &call.arguments {
                    match argument {
                        Argument::Lambda(lambda) => self.bind_parameters(lambda),
                        Argument::Thunk(_, Some((value, _))) => self.bind(*value),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        expr.children(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => self.visit(e),
            Child::Block(body) | Child::Closure(body) => {
                if let Some(variable) = counter {
                    self.clock += 1;
                    self.bind(variable);
                    self.lives.entry(variable).and_modify(|life| life.is_loop_variable = true);
                }
                body.iter().for_each(|e| self.visit(e));
            }
        });
        for variable in named_by(self.context, expr) {
            if let Some(life) = self.lives.get_mut(&variable) {
                (life.end, life.is_used) = (self.clock, true);
            }
        }
        if let Some(Lowered::Let(variable, _)) = expr.as_lowered() {
            self.clock += 1;
            self.bind(*variable);
        }
    }
}
