//! Turns a `while` loop that only counts into a `for` loop with a variable of its own, and
//! gives a loop over a list of values the variable that it only copies each one to.

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use super::normalise::splice;
use super::sharing::Sharing;
use crate::query::{last_code_index, rename};
use crate::walk::{regions, rewrite, rewrite_blocks, walk};
use crate::{
    Argument, BinaryOp, Block, Callee, Counter, Expr, ExprKind, Loop, LoopHead, Lowered, Program,
    Type, VarId, WITHIN,
};

pub(super) fn find_counting_loops(program: &mut Program, facts: &Facts, sharing: &Sharing) {
    let with_loops = program.edit_in_parallel(|_, id, body| {
        let mut found = false;
        rewrite_blocks(body, &mut |block| {
            found |= pair_with_starts(block) | block.iter().any(|e| as_listing(e).is_some())
        });
        found.then_some(id)
    });
    program.edit_bodies_of(with_loops.into_iter().flatten(), |program, _, body| {
        let mut counting = Vec::new();
        regions(body, &mut |region| {
            let own = declared(region);
            Flow::new(program, facts, Question::Live, own).run(region, &mut |e, after| {
                let Some((variable, repeat)) = as_pair(e).or_else(|| as_listing(e)) else { return };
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
            let is_counting = |(_, repeat): (_, &Loop)| {
                repeat.label.is_some_and(|label| counting.binary_search(&label).is_ok())
            };
            if as_pair(e).is_some_and(is_counting) {
                make_for(program, e);
            } else if as_listing(e).is_some_and(is_counting) {
                make_each(program, e);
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

/// The step and the limit of a loop that tests `within(variable, step, limit)` and adds that step.
fn computed_step(repeat: &Loop, variable: VarId) -> Option<(&Expr, &Expr)> {
    let LoopHead::While(test) = &repeat.head else { return None };
    let call = test.as_call().filter(|call| call.callee == Callee::Routine(&WITHIN, Vec::new()))?;
    let [Argument::Value(tested), Argument::Value(step), Argument::Value(limit)] =
        call.arguments.as_slice()
    else {
        return None;
    };
    let (assigned, sum) = crate::last_code(&repeat.body)?.as_assignment()?;
    let ExprKind::Binary(BinaryOp::Add, left, added) = &sum.kind else { return None };
    let is_counter =
        [Some(assigned), tested.as_variable(), left.as_variable()] == [Some(variable); 3];
    (is_counter && tested.ty.is_integer() && added.is_same(step)).then_some((step, limit))
}

/// The step and the inclusive limit of a loop that has the shape of a counting one.
fn step_and_limit(repeat: &Loop, variable: VarId) -> Option<(Expr, Expr)> {
    if let Some((step, limit)) = computed_step(repeat, variable) {
        return Some((step.clone(), limit.clone()));
    }
    let (limit, adjustment, direction) = limit(&repeat.head, variable)?;
    let step = step(&repeat.body, variable).filter(|step| step.signum() == direction)?;
    let integer = |value| Expr::integer(value, limit.ty.clone(), limit.span);
    let to = match (adjustment, limit.as_integer()) {
        (0, _) => limit.clone(),
        (_, Some(value)) if i16::try_from(value + adjustment).is_ok() => {
            integer(value + adjustment)
        }
        // Counting up to `n - 1` is written without the subtraction, which might overflow.
        _ if step == 1 => Expr::binary(BinaryOp::Subtract, limit.clone(), integer(1)),
        _ => return None,
    };
    Some((integer(step), to))
}

/// Wraps each loop of the right shape in a block with the assignment that starts it.
fn pair_with_starts(block: &mut Block) -> bool {
    let mut found = false;
    for index in 1..block.len() {
        if let ExprKind::Loop(repeat) = &block[index].kind
            && let Some(start) = last_code_index(&block[..index])
            && let Some((variable, _)) = block[start].as_assignment()
            && step_and_limit(repeat, variable).is_some()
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

/// A loop over a list whose first statement copies the loop's variable to another.
fn as_listing(expr: &Expr) -> Option<(VarId, &Loop)> {
    let ExprKind::Loop(repeat) = &expr.kind else { return None };
    let LoopHead::Each { variable, .. } = repeat.head else { return None };
    let (copy, value) = repeat.body.first()?.as_assignment()?;
    (value.as_variable() == Some(variable)).then_some((copy, repeat))
}

fn only_counts(
    program: &Program,
    facts: &Facts,
    sharing: &Sharing,
    variable: VarId,
    repeat: &Loop,
) -> bool {
    if let LoopHead::Each { variable: own, values } = &repeat.head {
        return !facts.of_all(program, values).touches(variable)
            && !facts.of_all(program, &repeat.body[1..]).touches(*own)
            && leaves_alone(program, facts, variable, &repeat.body[1..], None);
    }
    let (Some(head), Some(last)) =
        (step_and_limit(repeat, variable), last_code_index(&repeat.body))
    else {
        return false;
    };
    let work = &repeat.body[..last];
    let (body, bound) = (facts.of_all(program, work), facts.of_all(program, &<[_; 2]>::from(head)));
    leaves_alone(program, facts, variable, work, repeat.label)
        && !bound.touches(variable)
        && sharing.is_pure(program, &bound)
        && !sharing.disturbs(program, &body, &bound)
}

/// Whether `work` does no more than read the variable itself, and never continues `stepped`.
fn leaves_alone(
    program: &Program,
    facts: &Facts,
    variable: VarId,
    work: &[Expr],
    stepped: Option<crate::LabelId>,
) -> bool {
    let mut is_tied = false;
    walk(work, &mut |e| {
        is_tied |= stepped.is_some_and(|label| e.as_lowered() == Some(&Lowered::Continue(label)));
        if let Some(call) = e.as_call() {
            is_tied |= facts.of_callee(program, &call.callee).touches(variable)
                || call
                    .arguments
                    .iter()
                    .any(|a| a.place().and_then(crate::Place::root) == Some(variable));
        }
    });
    !is_tied && !facts.of_all(program, work).writes.contains(&variable)
}

fn make_for(program: &mut Program, pair: &mut Expr) -> Option<()> {
    let ExprKind::Block(items) = &mut pair.kind else { return None };
    let [start, statement] = items.as_mut_slice() else { return None };
    let (old, from) = start.as_assignment()?;
    let ExprKind::Loop(repeat) = &mut statement.kind else { return None };
    let (step, to) = step_and_limit(repeat, old)?;
    let variable = program.twin(old);
    let counter = Counter { variable, from: from.clone(), step, to };
    repeat.body.remove(last_code_index(&repeat.body)?);
    rename(&mut repeat.body, &|v| (v == old).then_some(variable));
    repeat.head = LoopHead::For(Box::new(counter));
    *pair = statement.take();
    Some(())
}

fn make_each(program: &mut Program, statement: &mut Expr) -> Option<()> {
    let (old, _) = as_listing(statement)?;
    let ExprKind::Loop(repeat) = &mut statement.kind else { return None };
    let LoopHead::Each { variable, .. } = &mut repeat.head else { return None };
    *variable = program.twin(old);
    repeat.body.remove(0);
    rename(&mut repeat.body, &|v| (v == old).then_some(*variable));
    Some(())
}
