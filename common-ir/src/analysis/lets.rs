//! Puts each variable's `let` as late and as deep as it can go, and finds which need `mut`.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use super::normalise::splice;
use super::sharing::Sharing;
use super::state::State;
use super::stores::{
    final_assignments, prune_stores, return_constants, return_directly, yield_assigned,
    yield_returned,
};
use super::structure::simplify;
use crate::walk::{rewrite, rewrite_blocks, walk_region};
use crate::{Argument, Block, Child, Expr, ExprKind, Lowered, Mode, Place, Program, VarId};

#[derive(Default)]
pub(super) struct Bindings {
    pub mutable: BTreeSet<VarId>,
    /// The variables that the author assigns, somewhere, to no purpose.
    pub wasted: BTreeSet<VarId>,
}

pub(super) fn place_lets(
    program: &mut Program,
    facts: &Facts,
    sharing: &Sharing,
    state: &State,
) -> Bindings {
    let each = program.edit_in_parallel(|program, id, body| {
        let mut bindings = Bindings::default();
        let context = Context { program, facts, sharing, state };
        context.place(body, &program.procedures[id].parameters, &mut bindings);
        bindings
    });
    Bindings {
        mutable: each.iter().flat_map(|own| &own.mutable).copied().collect(),
        wasted: each.iter().flat_map(|own| &own.wasted).copied().collect(),
    }
}

/// The variables that the Rust for this one node names, those in its operands aside.
pub(super) fn mentions(
    program: &Program,
    facts: &Facts,
    expr: &Expr,
    visit: &mut dyn FnMut(VarId),
) {
    match (&expr.kind, expr.as_lowered()) {
        (ExprKind::Load(place) | ExprKind::Assign(place, _), _) => {
            place.root().into_iter().for_each(visit)
        }
        (ExprKind::Bound { array: variable, .. }, _)
        | (_, Some(Lowered::Move(variable) | Lowered::Dispatch { state: variable, .. })) => {
            visit(*variable)
        }
        (ExprKind::Call(call), _) => {
            facts.of_callee(program, &call.callee).variables().for_each(&mut *visit);
            call.arguments
                .iter()
                .filter_map(Argument::place)
                .filter_map(Place::root)
                .for_each(visit);
        }
        _ => {}
    }
}

#[derive(Clone, Copy)]
struct Context<'a> {
    program: &'a Program,
    facts: &'a Facts,
    sharing: &'a Sharing,
    state: &'a State,
}

impl Context<'_> {
    fn place(self, region: &mut Block, parameters: &[VarId], bindings: &mut Bindings) {
        for statement in region.iter_mut() {
            statement.closures_mut(&mut |closure| self.place(closure, &[], bindings));
        }
        let Self { program, facts, sharing, state } = self;
        let own = declared(region).into_iter().collect();
        let context = Region { program, facts, sharing, state, own: &own };
        context.prepare(region, parameters, bindings);
        context.bind(region, parameters, bindings);
    }
}

struct Region<'a> {
    program: &'a Program,
    facts: &'a Facts,
    sharing: &'a Sharing,
    state: &'a State,
    own: &'a BTreeSet<VarId>,
}

impl Region<'_> {
    fn zero(&self, variable: VarId, span: algolx_source::Span) -> Expr {
        Expr::zero(self.program.variables[variable].ty.clone(), span)
    }

    fn has_mode(&self, parameters: &[VarId], mode: Mode) -> Vec<VarId> {
        parameters.iter().copied().filter(|&p| self.program.variables[p].mode == mode).collect()
    }

    /// Makes each declaration an assignment, and keeps those whose value can be read.
    fn prepare(&self, region: &mut Block, parameters: &[VarId], bindings: &mut Bindings) {
        region.iter_mut().for_each(|statement| self.declarations_to_assignments(statement, false));
        let is_local =
            |v: &VarId| !self.sharing.shared.contains(v) && !self.state.fields.contains(v);
        let (values, results) =
            (self.has_mode(parameters, Mode::Value), self.has_mode(parameters, Mode::Result));
        let changed_values = values.iter().filter(|value| self.facts.assigned.contains(value));
        let owners: BTreeSet<_> =
            self.own.iter().chain(changed_values).copied().filter(is_local).collect();
        return_directly(region, &owners);
        return_constants(self.program, self.facts, region, &owners);
        yield_returned(region);
        let variables = self.own.iter().chain(&values).chain(&results).copied();
        let variables = variables.collect();
        let stores = prune_stores(self.program, self.facts, region, &variables, &owners, &results);
        // A branch may now be empty.
        rewrite(region, &mut simplify);
        rewrite_blocks(region, &mut splice);
        bindings.wasted.extend(stores.wasted.iter().filter(|variable| is_local(variable)));
        let is_overwritten = |v: &&VarId| owners.contains(v) && !stores.live_at_entry.contains(v);
        bindings.wasted.extend(values.iter().filter(is_overwritten));
        // A jump has passed the declaration, or rustc cannot see that none does.
        let unset = stores
            .live_at_entry
            .iter()
            .filter(|v| self.own.contains(v) && !self.state.fields.contains(v));
        let zeros = unset.map(|&variable| {
            let span = self.program.variables[variable].span;
            Expr::assign(Place::Variable(variable), self.zero(variable, span), span)
        });
        region.splice(0..0, zeros);
    }

    fn declarations_to_assignments(&self, expr: &mut Expr, is_repeated: bool) {
        let repeats = matches!(expr.kind, ExprKind::Loop(_))
            || matches!(expr.as_lowered(), Some(Lowered::Dispatch { .. }));
        expr.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => {
                self.declarations_to_assignments(e, is_repeated || repeats)
            }
            Child::Block(body) => body
                .iter_mut()
                .for_each(|e| self.declarations_to_assignments(e, is_repeated || repeats)),
            Child::Closure(_) => {}
        });
        if let ExprKind::Declare(variable, value) = &mut expr.kind {
            let (variable, span) = (*variable, expr.span);
            *expr = match value {
                Some(value) => Expr::assign(Place::Variable(variable), value.take(), span),
                None if self.state.fields.contains(&variable) && !is_repeated => {
                    Expr::block(Vec::new(), crate::Type::Unit, span)
                }
                None => Expr::assign(Place::Variable(variable), self.zero(variable, span), span),
            };
        }
    }

    fn bind(&self, region: &mut Block, parameters: &[VarId], bindings: &mut Bindings) {
        let mut homes = Homes::default();
        homes.block(self, region);
        let mut lets = BTreeMap::<usize, Vec<(usize, VarId)>>::new();
        for (variable, path) in homes.paths {
            if let Some(&(block, statement)) = path.last() {
                lets.entry(block).or_default().push((statement, variable));
            }
        }
        self.insert(region, &mut 0, &mut lets);
        self.find_mutable(region, parameters, bindings);
    }

    /// Goes through the blocks in the order in which [`Homes`] numbered them.
    fn insert(
        &self,
        block: &mut Block,
        count: &mut usize,
        lets: &mut BTreeMap<usize, Vec<(usize, VarId)>>,
    ) {
        let mut here = lets.remove(count).unwrap_or_default();
        *count += 1;
        block.iter_mut().for_each(|statement| self.insert_within(statement, count, lets));
        here.sort();
        let mut here = here.into_iter().peekable();
        for (index, mut statement) in std::mem::take(block).into_iter().enumerate() {
            while let Some((_, variable)) = here.next_if(|&(at, _)| at == index) {
                let span = statement.span;
                let binding =
                    |value| Expr::lowered(Lowered::Let(variable, value), crate::Type::Unit, span);
                if let Some(value) = self.first_value(&mut statement, variable) {
                    statement = binding(Some(value));
                } else {
                    let is_cell = self.sharing.shared.contains(&variable)
                        && !self.program.variables[variable].ty.is_array();
                    block.push(binding(is_cell.then(|| self.zero(variable, span))));
                }
            }
            block.push(statement);
        }
    }

    fn insert_within(
        &self,
        expr: &mut Expr,
        count: &mut usize,
        lets: &mut BTreeMap<usize, Vec<(usize, VarId)>>,
    ) {
        expr.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => self.insert_within(e, count, lets),
            Child::Block(body) => self.insert(body, count, lets),
            Child::Closure(_) => {}
        });
    }

    /// The statement as a value, if all that it does with the variable is to assign it at the end.
    fn first_value(&self, statement: &mut Expr, variable: VarId) -> Option<Expr> {
        let assignments = final_assignments(std::slice::from_ref(statement), variable)?;
        let mut uses = 0;
        statement.walk(&mut |e| {
            mentions(self.program, self.facts, e, &mut |v| uses += usize::from(v == variable))
        });
        if uses != assignments {
            return None;
        }
        let mut block = vec![statement.take()];
        yield_assigned(&mut block, &self.program.variables[variable].ty);
        block.pop()
    }

    fn find_mutable(&self, region: &mut Block, parameters: &[VarId], bindings: &mut Bindings) {
        let mut deferred = BTreeSet::new();
        let mut changed = BTreeSet::new();
        walk_region(region, &mut |e| match (&e.kind, e.as_lowered()) {
            (_, Some(Lowered::Let(variable, None))) => drop(deferred.insert(*variable)),
            (ExprKind::Assign(Place::Variable(variable), _), _) if deferred.contains(variable) => {}
            (ExprKind::Assign(place, _), _) => {
                let replaces_cells =
                    matches!(place, Place::Variable(v) if self.program.variables[*v].ty.is_array());
                bindings.mutable.extend(place.root().filter(|_| replaces_cells));
                changed.extend(place.root());
            }
            (ExprKind::Call(call), _) => {
                changed.extend(&self.facts.during(self.program, call).writes);
            }
            (_, Some(Lowered::Swap(places))) => {
                changed.extend(places.iter().filter_map(Expr::as_place).filter_map(Place::root));
            }
            _ => {}
        });
        Flow::new(self.program, self.facts, Question::AssignedLater, deferred.iter().copied()).run(
            region,
            &mut |e, after| {
                if let Some((variable, _)) = e.as_assignment()
                    && deferred.contains(&variable)
                    && after.has(variable)
                {
                    bindings.mutable.insert(variable);
                }
            },
        );
        let values = self.has_mode(parameters, Mode::Value);
        let is_owned = |v: &VarId| {
            (self.own.contains(v) || values.contains(v)) && !self.sharing.shared.contains(v)
        };
        bindings.mutable.extend(changed.into_iter().filter(is_owned));
    }
}

/// Finds the innermost block that holds every use of each variable.
#[derive(Default)]
struct Homes {
    blocks: usize,
    /// The blocks that enclose the present node, each with the statement that does.
    path: Vec<(usize, usize)>,
    /// The path to each variable's first use, cut to what all its uses have in common.
    paths: BTreeMap<VarId, Vec<(usize, usize)>>,
}

impl Homes {
    fn block(&mut self, region: &Region, block: &[Expr]) {
        let number = self.blocks;
        self.blocks += 1;
        for (index, statement) in block.iter().enumerate() {
            self.path.push((number, index));
            self.expr(region, statement);
            self.path.pop();
        }
    }

    fn expr(&mut self, region: &Region, expr: &Expr) {
        self.note_uses(region, expr);
        expr.children(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => self.expr(region, e),
            Child::Block(body) => self.block(region, body),
            Child::Closure(body) => crate::walk::walk(body, &mut |e| self.note_uses(region, e)),
        });
    }

    fn note_uses(&mut self, region: &Region, expr: &Expr) {
        mentions(region.program, region.facts, expr, &mut |variable| {
            if region.own.contains(&variable) && !region.state.fields.contains(&variable) {
                let home = self.paths.entry(variable).or_insert_with(|| self.path.clone());
                let common = home.iter().zip(&self.path).take_while(|(a, b)| a.0 == b.0).count();
                home.truncate(common);
            }
        });
    }
}
