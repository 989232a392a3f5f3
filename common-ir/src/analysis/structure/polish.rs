//! Rewrites structured jumps into what a person would write.

use super::conditions::{negate, simplify};
use super::exits::{count_jumps, flow_into, mentions, nest_after_jumps, replace_breaks};
use crate::analysis::normalise::splice;
use crate::query::{last_code_index, only_code};
use crate::walk::walk;
use crate::{
    Block, Child, Expr, ExprKind, LabelId, Loop, LoopHead, Lowered, Note, Program, Type, diverges,
};

/// Each round can open the way for another; real programs settle in three or four.
const MOST_ROUNDS: usize = 12;
/// More guards than this read better as breaks than as nested `if`s.
const MOST_GUARDS: usize = 2;
/// The most statements that are moved to the one place that jumps to them.
const SHORT_ENDING: usize = 4;

pub(in crate::analysis) fn polish(program: &mut Program) {
    program.edit_in_parallel(|_, _, body| {
        let mut known = size(body);
        for _ in 0..MOST_ROUNDS {
            polish_block(body);
            return_early(body);
            if std::mem::replace(&mut known, size(body)) == known {
                return;
            }
        }
        polish_block(body);
    });
}

/// The numbers of nodes, jumps and loop conditions, one of which every rewrite changes.
fn size(body: &[Expr]) -> [usize; 3] {
    let mut size = [0; 3];
    walk(body, &mut |e| {
        size[0] += 1;
        size[1] += usize::from(e.as_lowered().is_some());
        size[2] += usize::from(matches!(&e.kind, ExprKind::Loop(l) if l.head == LoopHead::Forever));
    });
    size
}

/// The comments of code that is dropped.
pub(super) fn notes_of(code: &[Expr]) -> Block {
    let mut notes = Vec::new();
    walk(code, &mut |e| {
        if let ExprKind::Note(Note::Comment(text) | Note::Trailing(text)) = &e.kind {
            notes.push(Expr::note(Note::Comment(text.clone()), e.span));
        }
    });
    notes
}

fn polish_block(block: &mut Block) {
    block.iter_mut().for_each(polish_expr);
    splice(block);
    if let Some(end) = block.iter().position(Expr::diverges)
        && block[end + 1..].iter().any(|e| !e.is_note())
    {
        let unreached = notes_of(&block.split_off(end + 1));
        block.extend(unreached);
    }
    for index in 0..block.len() {
        absorb_ending(block, index);
    }
    splice(block);
}

fn polish_expr(expr: &mut Expr) {
    expr.children_mut(&mut |child| match child {
        Child::Operand(e) | Child::Deferred(e) => polish_expr(e),
        Child::Block(body) | Child::Closure(body) => polish_block(body),
    });
    let span = expr.span;
    match &mut expr.kind {
        ExprKind::Loop(repeat) => {
            polish_loop(repeat);
            simplify(expr);
        }
        ExprKind::Lowered(lowered) => match &mut **lowered {
            Lowered::Labelled(label, body) => {
                *expr =
                    Expr::block(polish_labelled(*label, std::mem::take(body)), Type::Unit, span);
            }
            Lowered::Dispatch { label, arms, .. } => {
                arms.iter_mut().for_each(|(_, arm)| finish_pass(arm, *label));
            }
            _ => simplify(expr),
        },
        _ => simplify(expr),
    }
}

fn polish_labelled(label: LabelId, mut body: Block) -> Block {
    let span = body.first().map(|e| e.span).unwrap_or_default();
    flow_into(&mut body, &Expr::jump(Lowered::Break(label), span));
    let jumps = count_jumps(&body, label);
    if jumps <= MOST_GUARDS {
        let mut nested = body.clone();
        if nest_after_jumps(&mut nested, &Lowered::Break(label)) {
            return nested;
        }
    }
    let first = body.iter().position(|e| mentions(e, label)).unwrap_or(body.len());
    let heading = body[..first].iter().rev();
    let heading =
        heading.take_while(|e| matches!(e.kind, ExprKind::Note(Note::Comment(_)))).count();
    let inside = body.split_off(first - heading);
    if jumps == 0 {
        body.extend(inside);
    } else {
        body.push(Expr::lowered(Lowered::Labelled(label, inside), Type::Unit, span));
    }
    body
}

/// Replaces the breaks out of a labelled block by the code that follows it, when that is a lone
/// jump, or is short, ends in a jump and is reached in no other way.
fn absorb_ending(block: &mut Block, index: usize) {
    let Some((statement, rest)) = block.get_mut(index..).and_then(<[_]>::split_first_mut) else {
        return;
    };
    let Some(Lowered::Labelled(label, body)) = statement.as_lowered_mut() else { return };
    let label = *label;
    if let Some(jump) = only_code(rest).filter(|e| is_plain_jump(e)) {
        replace_breaks(body, label, jump);
    } else if diverges(rest)
        && rest.iter().filter(|e| !e.is_note()).count() <= SHORT_ENDING
        && !rest.iter().any(|e| e.contains(&|e| matches!(e.kind, ExprKind::Loop(_))))
        && diverges(body)
        && count_jumps(body, label) == 1
    {
        let ending = rest.iter_mut().map(Expr::take).collect();
        replace_breaks(body, label, &Expr::block(ending, Type::Unit, Default::default()));
    } else {
        return;
    }
    statement.kind = ExprKind::Block(std::mem::take(body));
}

fn is_plain_jump(statement: &Expr) -> bool {
    match &statement.kind {
        ExprKind::Return(value) => value.as_deref().is_none_or(is_plain_value),
        _ => statement.local_target().is_some(),
    }
}

fn is_plain_value(value: &Expr) -> bool {
    value.is_literal() || value.as_variable().is_some()
}

/// A block that is left only to end the procedure is left by `return`.
fn return_early(body: &mut Block) {
    let Some(last) = last_code_index(body) else { return };
    let span = body[last].span;
    if let ExprKind::Return(Some(value)) = &mut body[last].kind {
        let value = value.take();
        body.remove(last);
        body.push(value);
    }
    match body.pop_if(|e| e.ty.has_value()) {
        None => flow_into(body, &Expr::leave(None, span)),
        Some(value) => {
            if is_plain_value(&value) {
                flow_into(body, &Expr::leave(Some(value.clone()), span));
            }
            body.push(value);
        }
    }
}

fn polish_loop(repeat: &mut Loop) {
    let Some(label) = repeat.label else { return };

    finish_pass(&mut repeat.body, label);
    if repeat.head == LoopHead::Forever
        && let Some(first) = repeat.body.iter().position(|e| !e.is_note())
        && let ExprKind::If { condition, then, otherwise } = &mut repeat.body[first].kind
        && only_code(then).and_then(Expr::as_lowered) == Some(&Lowered::Break(label))
        && !condition.contains(&|e| !e.ty.has_value() && e.as_call().is_none())
    {
        repeat.head = LoopHead::While(negate(condition.take()));
        let rest: Block = notes_of(then).into_iter().chain(otherwise.drain(..)).collect();
        repeat.body.splice(first..=first, rest);
    }
}

/// Tidies code whose end leads back to the top of the loop with this label.
fn finish_pass(body: &mut Block, label: LabelId) {
    let again = Expr::jump(Lowered::Continue(label), Default::default());
    flow_into(body, &again);
    test_for_leaving(body, &again);
    flow_into(body, &again);
    else_for_continue(body, label);
    guard_first(body);
}

/// `if c { a; continue } b` becomes `if c { a } else { b }`. A bare `continue` is a guard, and stays.
fn else_for_continue(body: &mut Block, label: LabelId) {
    let again = Lowered::Continue(label);
    let ends_work = |e: &Expr| {
        matches!(&e.kind, ExprKind::If { then, otherwise, .. }
        if otherwise.is_empty() && only_code(then).is_none() && crate::last_code(then).and_then(Expr::as_lowered) == Some(&again))
    };
    let mut continues = 0;
    walk(body, &mut |e| continues += usize::from(e.as_lowered() == Some(&again)));
    if continues == 1 && !diverges(body) && body.iter().any(ends_work) {
        let mut nested = body.clone();
        if nest_after_jumps(&mut nested, &again) {
            *body = nested;
        }
    }
}

/// `if c { ..; continue } break` at the end of a loop becomes `if c { .. } else { break }`.
fn test_for_leaving(body: &mut Block, again: &Expr) {
    if let Some(last) = last_code_index(body).filter(|&last| is_plain_jump(&body[last]))
        && let Some(test) = last_code_index(&body[..last])
        && let (before, [jump, ..]) = body.split_at_mut(last)
        && let ExprKind::If { then, otherwise, .. } = &mut before[test].kind
        && otherwise.is_empty()
        && crate::last_code(then).is_some_and(|e| e.as_lowered() == again.as_lowered())
    {
        otherwise.push(jump.take());
        body.remove(last);
    }
}

/// `if c { .. } else { break }` at the end of a loop becomes `if !c { break } ..`.
fn guard_first(body: &mut Block) {
    if let Some(last) = last_code_index(body)
        && let ExprKind::If { condition, then, otherwise } = &mut body[last].kind
        && only_code(otherwise).is_some_and(is_plain_jump)
        && !diverges(then)
    {
        **condition = negate(condition.take());
        let rest = std::mem::replace(then, std::mem::take(otherwise));
        let after = last + 1;
        body.splice(after..after, rest);
    }
}
