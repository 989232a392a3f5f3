//! A number that is set once, to a literal, before anything reads it is a constant.

use std::collections::BTreeSet;

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use crate::walk::rewrite_blocks;
use crate::{Argument, Constant, Expr, ExprKind, Literal, Note, Place, Program, Type, VarId};

/// Tells whether there were any.
pub(super) fn find_constants(program: &mut Program, facts: &Facts) -> bool {
    let mut candidates = set_once(program);
    if candidates.is_empty() {
        return false;
    }
    let captured = facts.captured();
    let mut constants = BTreeSet::new();
    program.edit_bodies(|program, id, body| {
        let is_wanted =
            |v: &VarId| candidates.contains(v) && (id == program.main || captured.contains(v));
        let own: Vec<_> = declared(body).into_iter().filter(is_wanted).collect();
        let mut read_as_zero = Vec::new();
        let flow = Flow::new(program, facts, Question::Live, own.iter().copied());
        let read_undeclared = flow.run(body, &mut |e, after| {
            if let ExprKind::Declare(variable, None) = e.kind
                && after.has(variable)
            {
                read_as_zero.push(variable);
            }
        });
        for variable in read_as_zero.iter().chain(&read_undeclared) {
            candidates.remove(variable);
        }
        constants.extend(own.into_iter().filter(|variable| candidates.contains(variable)));
    });
    if constants.is_empty() {
        return false;
    }
    program.edit_bodies(|program, _, body| {
        rewrite_blocks(body, &mut |block| {
            let mut items = std::mem::take(block).into_iter().peekable();
            while let Some(item) = items.next() {
                match item.as_setting().filter(|(variable, _)| constants.contains(variable)) {
                    Some((variable, value)) => {
                        let trailing = items.next_if(|e| matches!(e.kind, ExprKind::Note(Note::Trailing(_))));
                        let doc = trailing.into_iter().filter_map(|e| match e.kind {
                            ExprKind::Note(Note::Trailing(text)) => Some(text),
                            _ => None,
                        });
                        program.constants.push(Constant { doc: doc.collect(), variable, value: value.clone() });
                    }
                    None if matches!(item.kind, ExprKind::Declare(v, _) if constants.contains(&v)) => {}
                    None => block.push(item),
                }
            }
        });
    });
    true
}

/// Zero is left out: it is where counters start, and rustc refuses to divide by such a constant.
fn is_worth_a_name(value: &Expr) -> bool {
    let is_zero = || {
        value.contains(&|e| match &e.kind {
            ExprKind::Literal(Literal::Real(digits)) => digits.parse() == Ok(0.0),
            kind => matches!(kind, ExprKind::Literal(Literal::Zero | Literal::Integer(0))),
        })
    };
    // A machine's minus is not a `const fn`.
    let is_constant = matches!(value.kind, ExprKind::Literal(_))
        || value.as_integer().is_some()
        || value.ty.is_primitive();
    matches!(value.ty, Type::Number(_)) && value.is_literal() && is_constant && !is_zero()
}

fn set_once(program: &Program) -> BTreeSet<VarId> {
    let changes = program.gather(|e, changes| {
        if let Some((variable, value)) = e.as_setting() {
            changes.push((variable, is_worth_a_name(value)));
        } else if let ExprKind::Assign(place, _) = &e.kind {
            changes.extend(place.root().map(|root| (root, false)));
        } else if let Some(call) = e.as_call() {
            let lent = call.arguments.iter().filter_map(Argument::place).filter_map(Place::root);
            changes.extend(lent.map(|root| (root, false)));
        }
    });
    let mut is_candidate = program.variables.map(|_| None);
    for (variable, is_worthy) in changes {
        is_candidate[variable] = Some(is_worthy && is_candidate[variable].is_none());
    }
    program.variables.ids().filter(|&variable| is_candidate[variable] == Some(true)).collect()
}
