//! The name parameters that a procedure is sure to use before it does anything that shows.
//!
//! An argument that may end in a run error can be evaluated at the call only for such a parameter.

use std::collections::BTreeSet;

use super::effects::Facts;
use super::sharing::{OBSERVABLE, Sharing};
use crate::{Argument, Callee, Child, Expr, ExprKind, Lowered, Mode, Program, VarId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Used,
    NotYet,
    TooLate,
}

/// `nodes` include all that hold a lambda.
pub(super) fn strict_parameters(
    program: &Program,
    facts: &Facts,
    sharing: &Sharing,
    nodes: &[&Expr],
) -> BTreeSet<VarId> {
    let mut search = Search { program, facts, sharing, strict: BTreeSet::new() };
    let by_name = |parameters: &[VarId]| -> Vec<VarId> {
        parameters.iter().copied().filter(|&p| program.variables[p].mode == Mode::Name).collect()
    };
    let mut lambdas = program.signatures.map(|_| Vec::new());
    nodes.iter().for_each(|e| match &e.kind {
        ExprKind::StoredProcedure(lambda) => lambdas[lambda.signature].push(&lambda.body),
        ExprKind::Call(call) => {
            for argument in &call.arguments {
                if let Argument::Lambda(lambda) = argument {
                    lambdas[lambda.signature].push(&lambda.body);
                }
            }
        }
        _ => {}
    });
    let procedures = facts.graph.callees_first().map(|id| &program.procedures[id]);
    let owners: Vec<_> = procedures
        .map(|procedure| (by_name(&procedure.parameters), vec![&procedure.body]))
        .chain(
            program.signatures.iter().map(|(id, s)| (by_name(&s.parameters), lambdas[id].clone())),
        )
        .collect();
    loop {
        let before = search.strict.len();
        for (parameters, bodies) in &owners {
            for &parameter in parameters {
                if !search.strict.contains(&parameter)
                    && bodies.iter().all(|body| search.block(body, parameter) == Outcome::Used)
                {
                    search.strict.insert(parameter);
                }
            }
        }
        if search.strict.len() == before {
            return search.strict;
        }
    }
}

struct Search<'a> {
    program: &'a Program,
    facts: &'a Facts,
    sharing: &'a Sharing,
    strict: BTreeSet<VarId>,
}

fn first_decided(mut outcomes: impl Iterator<Item = Outcome>) -> Outcome {
    outcomes.find(|&outcome| outcome != Outcome::NotYet).unwrap_or(Outcome::NotYet)
}

impl Search<'_> {
    fn block(&self, block: &[Expr], parameter: VarId) -> Outcome {
        first_decided(block.iter().map(|e| self.expr(e, parameter)))
    }

    fn expr(&self, expr: &Expr, parameter: VarId) -> Outcome {
        // How many operands are sure to be evaluated before the node has done anything.
        let in_time = match (&expr.kind, expr.as_call().map(|call| &call.callee)) {
            (ExprKind::Loop(_), _) => 1,
            // The device, and the first item of a list.
            (_, Some(Callee::Routine(..))) => 2,
            _ => 0,
        };
        let (mut operands, mut blocks) = (Vec::new(), Vec::new());
        expr.children(&mut |child| match child {
            Child::Operand(e) => operands.push(e),
            Child::Deferred(e) if operands.len() < in_time => operands.push(e),
            Child::Block(body) => blocks.push(body),
            _ => {}
        });
        let outcome = first_decided(operands.into_iter().map(|e| self.expr(e, parameter)));
        if outcome != Outcome::NotYet {
            return outcome;
        }
        match (&expr.kind, expr.as_lowered()) {
            (ExprKind::Load(place) | ExprKind::Assign(place, _), _)
                if place.root() == Some(parameter) =>
            {
                Outcome::Used
            }
            (ExprKind::If { .. } | ExprKind::Case { .. } | ExprKind::Block(_), _)
            | (_, Some(Lowered::Labelled(..))) => {
                blocks.iter().map(|body| self.block(body, parameter)).max().unwrap_or(outcome)
            }
            (ExprKind::Call(call), _) if self.is_passed_to_strict(call, parameter) => Outcome::Used,
            _ if self
                .sharing
                .resolve(self.program, &self.facts.of(self.program, expr))
                .meets(OBSERVABLE) =>
            {
                Outcome::TooLate
            }
            _ if expr.ty == crate::Type::Never => Outcome::TooLate,
            _ => Outcome::NotYet,
        }
    }

    fn is_passed_to_strict(&self, call: &crate::Call, parameter: VarId) -> bool {
        let formals = self.program.parameters_of(&call.callee);
        call.arguments.iter().zip(formals).any(|(argument, formal)| {
            matches!(argument, Argument::Thunk(getter, _)
                if self.strict.contains(formal) && self.block(getter, parameter) == Outcome::Used)
        })
    }
}
