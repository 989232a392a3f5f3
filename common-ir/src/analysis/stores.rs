//! Removes the assignments that only name a value or are never read, and finds the last use of each
//! value that would otherwise be cloned.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::Facts;
use super::liveness::{Flow, Question, updating_operand};
use super::normalise::splice;
use crate::query::last_code_index;
use crate::walk::{rewrite_blocks, walk};
use crate::{Block, Child, Expr, ExprKind, Lowered, Place, Program, Type, VarId, diverges};

/// Makes the block yield what its last statement assigns on every path.
pub(super) fn yield_assigned(block: &mut Block, ty: &Type) {
    let Some(index) = last_code_index(block).filter(|_| !diverges(block)) else { return };
    let mut last = block.remove(index);
    for note in &mut block[index..] {
        if let ExprKind::Note(crate::Note::Trailing(text)) = &mut note.kind {
            note.kind = ExprKind::Note(crate::Note::Comment(std::mem::take(text)));
        }
    }
    if let ExprKind::Assign(_, value) = &mut last.kind {
        last = value.take();
    } else {
        last.ty = ty.clone();
        last.branches_mut().into_iter().for_each(|branch| yield_assigned(branch, ty));
    }
    block.push(last);
}

/// How many assignments end the paths through the block, if all that reach its end assign
/// `variable` last.
pub(super) fn final_assignments(block: &[Expr], variable: VarId) -> Option<usize> {
    let last = crate::last_code(block)?;
    let count = |branch: &Block| final_assignments(branch, variable);
    match &last.kind {
        _ if last.diverges() => Some(0),
        ExprKind::Assign(Place::Variable(assigned), _) if *assigned == variable => Some(1),
        ExprKind::If { then, otherwise, .. } => Some(count(then)? + count(otherwise)?),
        ExprKind::Case { arms, otherwise, .. } => arms.iter().chain([otherwise]).map(count).sum(),
        _ => None,
    }
}

/// `x = e; x` at the end of a region is `e`, and `x = e; return x` is `return e`.
pub(super) fn return_directly(region: &mut Block, own: &BTreeSet<VarId>) {
    fn at_end(block: &mut Block, own: &BTreeSet<VarId>) {
        while let Some((last, before)) = block.split_last()
            && let Some(variable) = last.as_variable().filter(|variable| own.contains(variable))
            && final_assignments(before, variable).is_some_and(|count| count > 0)
            && let Some(last) = block.pop()
        {
            yield_assigned(block, &last.ty);
        }
        if let Some(last) = block.last_mut().filter(|last| last.ty.has_value()) {
            last.branches_mut().into_iter().for_each(|branch| at_end(branch, own));
        }
    }
    at_end(region, own);
    rewrite_blocks(region, &mut |block| {
        if let Some(last) = last_code_index(block)
            && let ExprKind::Return(Some(value)) = &block[last].kind
            && let Some(variable) = value.as_variable().filter(|variable| own.contains(variable))
            && let Some(previous) = last_code_index(&block[..last])
            && let ExprKind::Assign(Place::Variable(assigned), value) = &mut block[previous].kind
            && *assigned == variable
        {
            block[previous].kind = ExprKind::Return(Some(Box::new(value.take())));
            block[previous].ty = Type::Never;
            block.remove(last);
        }
    });
}

/// `match k { 1 => return a, _ => {} } b` at the end of a region is `match k { 1 => a, _ => b }`.
pub(super) fn yield_returned(region: &mut Block) {
    let [.., choice, value] = region.as_mut_slice() else { return };
    if !matches!(choice.kind, ExprKind::Case { .. }) || !value.ty.has_value() {
        return;
    }
    let returns =
        |arm: &Block| matches!(arm.last().map(|e| &e.kind), Some(ExprKind::Return(Some(_))));
    let (returning, others): (Vec<_>, Vec<_>) =
        choice.branches_mut().into_iter().partition(|arm| returns(arm));
    let Ok([open]) = <[_; 1]>::try_from(others) else { return };
    if diverges(open) {
        return;
    }
    for last in returning.into_iter().filter_map(|arm| arm.last_mut()) {
        if let ExprKind::Return(Some(returned)) = &mut last.kind {
            *last = returned.take();
        }
    }
    let ty = value.ty.clone();
    open.push(value.take());
    choice.ty = ty;
    region.pop();
}

/// `x = true; for .. { return x }` is `x = true; for .. { return true }`.
pub(super) fn return_constants(
    program: &Program,
    facts: &Facts,
    region: &mut Block,
    own: &BTreeSet<VarId>,
) {
    rewrite_blocks(region, &mut |block| {
        let mut known: Option<(VarId, Expr)> = None;
        for statement in block.iter_mut().filter(|statement| !statement.is_note()) {
            if let Some((variable, constant)) = known.take() {
                let returns_it = |e: &Expr| matches!(&e.kind, ExprKind::Return(Some(value)) if value.as_variable() == Some(variable));
                let (mut uses, mut returns) = (0, 0);
                walk(std::slice::from_ref(statement), &mut |e| {
                    returns += usize::from(returns_it(e));
                    super::lets::mentions(program, facts, e, &mut |mentioned| {
                        uses += usize::from(mentioned == variable);
                    });
                });
                if returns > 0 && uses == returns {
                    statement.rewrite(&mut |e| {
                        if returns_it(e) {
                            e.kind = ExprKind::Return(Some(Box::new(constant.clone())));
                        }
                    });
                }
            }
            known = statement
                .as_assignment()
                .filter(|(variable, value)| own.contains(variable) && value.is_literal())
                .map(|(variable, value)| (variable, value.clone()));
        }
    });
}

pub(super) struct Stores {
    /// The variables whose value on entry can be read.
    pub live_at_entry: Vec<VarId>,
    /// The variables that the author assigns, somewhere, to no purpose.
    pub wasted: BTreeSet<VarId>,
}

/// `movable` are the variables that own their values; `results` are read by the caller.
pub(super) fn prune_stores(
    program: &Program,
    facts: &Facts,
    region: &mut Block,
    variables: &BTreeSet<VarId>,
    movable: &BTreeSet<VarId>,
    results: &[VarId],
) -> Stores {
    loop {
        let (mut wasted, mut has_lost_a_read) = (BTreeSet::new(), false);
        let mut updated = BTreeSet::new();
        let flow =
            Flow::new(program, facts, Question::Live, variables.iter().copied()).outliving(results);
        let live_at_entry = flow.run(region, &mut |e, after| {
            if updating_operand(e).is_some() {
                updated.extend(e.as_assignment().map(|(variable, _)| variable));
            }
            if let Some((variable, value)) = e.as_assignment().filter(|(v, _)| !after.has(*v)) {
                let is_copy = value
                    .as_variable()
                    .is_some_and(|v| program.variables[v].mode != crate::Mode::Name);
                if is_copy || value.is_literal() {
                    has_lost_a_read |= is_copy;
                    e.take();
                } else {
                    wasted.insert(variable);
                }
            } else if let Some(variable) = e.as_variable()
                && !e.ty.is_copy()
                && movable.contains(&variable)
                && !after.has(variable)
            {
                e.kind = ExprKind::Lowered(Box::new(Lowered::Move(variable)));
            }
        });
        rewrite_blocks(region, &mut splice);
        if !has_lost_a_read {
            // To rustc, a value that only ever goes into itself is wasted too.
            let flow =
                Flow::new(program, facts, Question::Used, &updated & variables).outliving(results);
            flow.run(region, &mut |e, after| {
                wasted.extend(e.as_assignment().map(|(v, _)| v).filter(|v| !after.has(*v)))
            });
            region.iter_mut().for_each(|statement| keep_borrowed_values(program, facts, statement));
            return Stores { live_at_entry, wasted };
        }
    }
}

/// Undoes a move out of a variable that the same statement may still be borrowing.
fn keep_borrowed_values(program: &Program, facts: &Facts, statement: &mut Expr) {
    let has_blocks =
        matches!(statement.kind, ExprKind::If { .. } | ExprKind::Case { .. } | ExprKind::Loop(_))
            || matches!(
                statement.as_lowered(),
                Some(Lowered::Labelled(..) | Lowered::Dispatch { .. })
            )
            || statement.as_assignment().is_some();
    if has_blocks {
        return statement.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => keep_borrowed_values(program, facts, e),
            Child::Block(body) => {
                body.iter_mut().for_each(|e| keep_borrowed_values(program, facts, e))
            }
            Child::Closure(_) => {}
        });
    }
    if !statement.contains(&|e| matches!(e.as_lowered(), Some(Lowered::Move(_)))) {
        return;
    }
    let mut uses = BTreeMap::<VarId, usize>::new();
    walk(std::slice::from_ref(statement), &mut |e| {
        super::lets::mentions(program, facts, e, &mut |variable| {
            *uses.entry(variable).or_default() += 1
        });
    });
    statement.rewrite(&mut |e| {
        if let Some(&Lowered::Move(variable)) = e.as_lowered()
            && uses.get(&variable) != Some(&1)
        {
            e.kind = ExprKind::Load(Place::Variable(variable));
        }
    });
}
