//! Turns a `while` loop that only counts into a `for` loop with a variable of its own.

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use super::normalise::splice;
use super::sharing::Sharing;
use crate::query::{last_code_index, rename};
use crate::walk::{regions, rewrite, rewrite_blocks, walk};
use crate::{
    BinaryOp, Block, Counter, Expr, ExprKind, Loop, LoopHead, Lowered, Program, Type, VarId,
};

pub(super) fn find_counting_loops(program: &mut Program, facts: &Facts, sharing: &Sharing) {
    program.edit_bodies(|program, _, body| {
        let mut found = false;
        rewrite_blocks(body, &mut |block| found |= pair_with_starts(block));
        if !found {
            return;
        }
        let mut counting = Vec::new();
        regions(body, &mut |region| {
            let own = declared(region);
            Flow::new(program, facts, Question::Live, own).run(region, &mut |e, after| {
                let Some((variable, repeat)) = as_pair(e) else { return };
                let mut is_read_later = after.has(variable);
                walk(&repeat.body, &mut |e| {
                    is_read_later |=
                        e.as_lowered().is_some_and(|jump| after.has_beyond(jump, variable));
                });
                if !is_read_later && only_counts(program, facts, sharing, variable, repeat) {
                    counting.extend(repeat.label);
                }
            });
        });
        counting.sort();
        rewrite(body, &mut |e| {
            if as_pair(e)
                .and_then(|(_, repeat)| repeat.label)
                .is_some_and(|l| counting.binary_search(&l).is_ok())
            {
                make_for(program, e);
            }
        });
        rewrite_blocks(body, &mut splice);
    });
}

/// The limit of `variable <= limit` or its kin, what to add to it to make it inclusive, and the
/// sign of the step that goes with it.
fn limit(head: &LoopHead, variable: VarId) -> Option<(&Expr, i64, i64)> {
    let LoopHead::While(Expr { kind: ExprKind::Binary(op, left, limit), .. }) = head else {
        return None;
    };
    let (adjustment, direction) = match op {
        BinaryOp::LessOrEqual => (0, 1),
        BinaryOp::GreaterOrEqual => (0, -1),
        BinaryOp::Less => (-1, 1),
        BinaryOp::Greater => (1, -1),
        _ => return None,
    };
    let is_counter =
        left.as_variable() == Some(variable) && left.ty.is_integer() && left.ty == limit.ty;
    is_counter.then_some((limit, adjustment, direction))
}

/// The constant that the last statement adds to the variable.
fn step(body: &[Expr], variable: VarId) -> Option<i64> {
    let (assigned, sum) = crate::last_code(body)?.as_assignment()?;
    let ExprKind::Binary(op, left, right) = &sum.kind else { return None };
    let is_counter = |e: &Expr| assigned == variable && e.as_variable() == Some(variable);
    match op {
        BinaryOp::Add if is_counter(left) => right.as_integer(),
        BinaryOp::Add if is_counter(right) => left.as_integer(),
        BinaryOp::Subtract if is_counter(left) => right.as_integer()?.checked_neg(),
        _ => None,
    }
}

/// Wraps each loop of the right shape in a block with the assignment that starts it.
fn pair_with_starts(block: &mut Block) -> bool {
    let mut found = false;
    for index in 1..block.len() {
        if let ExprKind::Loop(repeat) = &block[index].kind
            && let Some(start) = last_code_index(&block[..index])
            && let Some((variable, _)) = block[start].as_assignment()
            && let Some((_, _, direction)) = limit(&repeat.head, variable)
            && step(&repeat.body, variable).is_some_and(|step| step.signum() == direction)
        {
            let span = block[index].span;
            let pair = vec![block[start].take(), block[index].take()];
            block[index] = Expr::block(pair, Type::Unit, span);
            found = true;
        }
    }
    found
}

fn as_pair(expr: &Expr) -> Option<(VarId, &Loop)> {
    match &expr.kind {
        ExprKind::Block(pair) => match pair.as_slice() {
            [start, Expr { kind: ExprKind::Loop(repeat), .. }] => {
                Some((start.as_assignment()?.0, repeat))
            }
            _ => None,
        },
        _ => None,
    }
}

fn only_counts(
    program: &Program,
    facts: &Facts,
    sharing: &Sharing,
    variable: VarId,
    repeat: &Loop,
) -> bool {
    let (Some((limit, ..)), Some(last)) =
        (limit(&repeat.head, variable), last_code_index(&repeat.body))
    else {
        return false;
    };
    let work = &repeat.body[..last];
    let (body, bound) = (facts.of_all(program, work), facts.of(program, limit));
    let mut is_tied = false;
    walk(work, &mut |e| {
        is_tied |=
            repeat.label.is_some_and(|label| e.as_lowered() == Some(&Lowered::Continue(label)));
        if let Some(call) = e.as_call() {
            is_tied |= facts.of_callee(program, &call.callee).touches(variable)
                || call
                    .arguments
                    .iter()
                    .any(|a| a.place().and_then(crate::Place::root) == Some(variable));
        }
    });
    !is_tied
        && !body.writes.contains(&variable)
        && !bound.touches(variable)
        && sharing.is_pure(program, &bound)
        && !sharing.disturbs(program, &body, &bound)
}

fn make_for(program: &mut Program, pair: &mut Expr) -> Option<()> {
    let ExprKind::Block(items) = &mut pair.kind else { return None };
    let [start, statement] = items.as_mut_slice() else { return None };
    let ((old, from), span) = (start.as_assignment()?, statement.span);
    let ExprKind::Loop(repeat) = &mut statement.kind else { return None };
    let (limit, adjustment, _) = limit(&repeat.head, old)?;
    let integer = |value| Expr::integer(value, limit.ty.clone(), span);
    let to = match (adjustment, limit.as_integer()) {
        (0, _) => limit.clone(),
        (_, Some(value)) => integer(value + adjustment),
        (1, None) => Expr::binary(BinaryOp::Add, limit.clone(), integer(1)),
        (_, None) => Expr::binary(BinaryOp::Subtract, limit.clone(), integer(1)),
    };
    let variable = program.twin(old);
    let counter =
        Counter { variable, from: from.clone(), step: integer(step(&repeat.body, old)?), to };
    repeat.body.remove(last_code_index(&repeat.body)?);
    rename(&mut repeat.body, &|v| (v == old).then_some(variable));
    repeat.head = LoopHead::For(Box::new(counter));
    *pair = statement.take();
    Some(())
}
