//! Jumps out of procedures and closures.
//!
//! Such a `Goto` becomes a `Raise`. In the region that has the label, each call that the jump can
//! come out of gets a landing with an ordinary `Goto`, to be structured like any other.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use crate::walk::{regions, rewrite, walk_region};
use crate::{Block, Child, Expr, ExprKind, LabelId, Landing, Lowered, Mode, Program, Type, VarId};

pub(super) fn lower_jumps(program: &mut Program) {
    let leaving = program.edit_in_parallel(|_, _, body| {
        let mut is_left = false;
        regions(body, &mut |region| is_left |= is_left_by_jump(region));
        is_left
    });
    if !leaving.contains(&true) {
        return;
    }
    let facts = Facts::new(program);
    let activations = declare_activations(program, &facts);
    program.edit_in_parallel(|program, _, body| {
        regions(body, &mut |region| {
            let lowering = Lowering {
                program,
                facts: &facts,
                activations: &activations,
                own: labels_of(region),
            };
            lowering.block(region, &BTreeSet::new());
        });
    });
}

/// Removes the landings whose jumps have proved unreachable, and tells whether there were any.
pub(super) fn prune_landings(program: &mut Program, facts: &Facts) -> bool {
    let mut pruned = false;
    program.edit_bodies_of(facts.graph.landing_holders().to_vec(), |program, _, body| {
        rewrite(body, &mut |e| {
            if let ExprKind::Call(call) = &mut e.kind
                && !call.landings.is_empty()
            {
                let (before, labels) = (call.landings.len(), facts.during(program, call).labels);
                call.landings.retain(|landing| labels.contains(&landing.label));
                pruned |= call.landings.len() < before;
            }
        });
    });
    pruned
}

fn is_left_by_jump(region: &[Expr]) -> bool {
    let (mut labels, mut targets) = (Vec::new(), Vec::new());
    walk_region(region, &mut |e| match e.kind {
        ExprKind::Label(label) => labels.push(label),
        ExprKind::Goto(label) => targets.push(label),
        _ => {}
    });
    labels.sort_unstable();
    targets.iter().any(|target| labels.binary_search(target).is_err())
}

fn labels_of(region: &[Expr]) -> BTreeSet<LabelId> {
    let mut labels = BTreeSet::new();
    walk_region(region, &mut |e| {
        if let ExprKind::Label(label) = e.kind {
            labels.insert(label);
        }
    });
    labels
}

fn can_be_entered(statement: &Expr) -> bool {
    match &statement.kind {
        ExprKind::Loop(repeat) => repeat.head.variable().is_none(),
        kind => {
            matches!(kind, ExprKind::If { .. } | ExprKind::Case { .. }) && !statement.ty.has_value()
        }
    }
}

fn enterable_labels(block: &[Expr], labels: &mut BTreeSet<LabelId>) {
    for statement in block {
        if let ExprKind::Label(label) = statement.kind {
            labels.insert(label);
        } else if can_be_entered(statement) {
            statement.children(&mut |child| {
                if let Child::Block(body) = child {
                    enterable_labels(body, labels);
                }
            });
        }
    }
}

/// A closure can carry a jump into a newer activation of the label's procedure, which must let it
/// pass. A direct jump always meets the right activation first.
fn declare_activations(program: &mut Program, facts: &Facts) -> BTreeMap<LabelId, VarId> {
    let carried: BTreeSet<_> = facts.of_closures(program).labels.iter().copied().collect();
    let reentrant = facts.graph.reentrant(&facts.closures(program));
    let mut activations = BTreeMap::new();
    program.edit_bodies(|program, id, body| {
        let mut is_closure = false;
        regions(body, &mut |region: &mut Block| {
            let labels = &labels_of(region) & &carried;
            if let Some(&first) = labels.first()
                && (is_closure || reentrant.contains(&id))
            {
                let span = program.labels[first].span;
                // Both halves of a name argument may hold the same labels.
                let variable = activations.get(&first).copied().unwrap_or_else(|| {
                    program.add_variable("activation", Type::Activation, Mode::Local, span)
                });
                let fresh = Expr::lowered(Lowered::NewActivation, Type::Activation, span);
                region.insert(0, Expr::declare(variable, Some(fresh), span));
                activations.extend(labels.into_iter().map(|label| (label, variable)));
            }
            is_closure = true;
        });
    });
    activations
}

struct Lowering<'a> {
    program: &'a Program,
    facts: &'a Facts,
    activations: &'a BTreeMap<LabelId, VarId>,
    own: BTreeSet<LabelId>,
}

impl Lowering<'_> {
    /// A block that no jump can enter. `outer` are the labels that can be reached from outside it.
    fn block(&self, block: &mut Block, outer: &BTreeSet<LabelId>) {
        let mut in_reach = outer.clone();
        enterable_labels(block, &mut in_reach);
        block.iter_mut().for_each(|statement| self.visit(statement, &in_reach, true));
    }

    fn visit(&self, expr: &mut Expr, in_reach: &BTreeSet<LabelId>, is_statement: bool) {
        let is_open = is_statement && can_be_entered(expr);
        expr.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => self.visit(e, in_reach, false),
            Child::Block(body) if is_open => {
                body.iter_mut().for_each(|e| self.visit(e, in_reach, true))
            }
            Child::Block(body) => self.block(body, in_reach),
            Child::Closure(_) => {}
        });
        let span = expr.span;
        let activation = |label| self.activations.get(&label).map(|&v| self.program.load(v, span));
        match &mut expr.kind {
            ExprKind::Goto(label) if !self.own.contains(label) => {
                *expr = Expr::jump(Lowered::Raise(*label, activation(*label)), span);
            }
            ExprKind::Call(call) if !self.own.is_empty() => {
                let labels = self.facts.during(self.program, call).labels;
                call.landings.extend(labels.iter().filter(|label| in_reach.contains(label)).map(
                    |&label| Landing {
                        label,
                        activation: activation(label),
                        body: vec![Expr::goto(label, span)],
                    },
                ));
            }
            _ => {}
        }
    }
}
