//! Opens each statement that is entered by a jump, so that a label is always in a block that
//! encloses all of its `goto`s.

use std::collections::BTreeMap;

use super::negate;
use crate::walk::walk_region;
use crate::{Block, Child, Expr, ExprKind, LabelId, LoopHead, Program, Type};

type JumpCounts = BTreeMap<LabelId, usize>;

pub(super) fn open_entered_statements(program: &mut Program, region: &mut Block) {
    let totals = count_jumps(region);
    if !totals.is_empty() {
        open_block(program, region, &totals);
    }
}

fn count_jumps(code: &[Expr]) -> JumpCounts {
    let mut counts = JumpCounts::new();
    walk_region(code, &mut |e| {
        if let ExprKind::Goto(label) = e.kind {
            *counts.entry(label).or_default() += 1;
        }
    });
    counts
}

/// Whether a jump leads into one of the statement's blocks, even if only from another of them.
fn is_entered(statement: &Expr, totals: &JumpCounts) -> bool {
    let mut entered = false;
    statement.children(&mut |child| {
        let Child::Block(body) = child else { return };
        let mut inside = None;
        walk_region(body, &mut |e| {
            if let ExprKind::Label(label) = &e.kind {
                entered |=
                    inside.get_or_insert_with(|| count_jumps(body)).get(label) < totals.get(label);
            }
        });
    });
    entered
}

fn open_block(program: &mut Program, block: &mut Block, totals: &JumpCounts) {
    let mut pending: Block = block.drain(..).rev().collect();
    while let Some(mut statement) = pending.pop() {
        if is_entered(&statement, totals)
            && let Some(parts) = open(program, &mut statement)
        {
            pending.extend(parts.into_iter().rev());
        } else {
            open_within(program, &mut statement, totals);
            block.push(statement);
        }
    }
}

fn open_within(program: &mut Program, expr: &mut Expr, totals: &JumpCounts) {
    expr.children_mut(&mut |child| match child {
        Child::Operand(e) | Child::Deferred(e) => open_within(program, e, totals),
        Child::Block(body) => open_block(program, body, totals),
        Child::Closure(_) => {}
    });
}

/// The statement as a flat list of labels and jumps.
fn open(program: &mut Program, statement: &mut Expr) -> Option<Block> {
    let span = statement.span;
    let end = program.add_label("done", span);
    let mut parts = Vec::new();
    if let ExprKind::Loop(repeat) = &mut statement.kind {
        let again = program.add_label("again", span);
        parts.push(Expr::label(again, span));
        match &mut repeat.head {
            LoopHead::Forever => {}
            LoopHead::While(condition) => {
                let (finished, leave) = (negate(condition.take()), vec![Expr::goto(end, span)]);
                parts.push(Expr::conditional(finished, leave, Vec::new(), Type::Unit, span));
            }
            LoopHead::For(_) | LoopHead::Each { .. } => return None,
        }
        parts.append(&mut repeat.body);
        parts.push(Expr::goto(again, span));
    } else {
        let branches = statement.branches_mut();
        if branches.is_empty() {
            return None;
        }
        for branch in branches {
            let start = program.add_label("branch", span);
            parts.push(Expr::label(start, span));
            parts.append(branch);
            parts.push(Expr::goto(end, span));
            branch.push(Expr::goto(start, span));
        }
        parts.insert(0, statement.take());
    }
    parts.push(Expr::label(end, span));
    Some(parts)
}
