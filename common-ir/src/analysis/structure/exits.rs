//! Ways to be rid of a labelled block or of a jump.

use crate::query::last_code_index;
use crate::walk::{rewrite, walk};
use crate::{Argument, Block, Expr, ExprKind, LabelId, LoopHead, Lowered, Type, diverges};

pub(super) fn count_jumps(code: &[Expr], label: LabelId) -> usize {
    let mut count = 0;
    walk(code, &mut |e| count += usize::from(e.local_target() == Some(label)));
    count
}

pub(super) fn mentions(statement: &Expr, label: LabelId) -> bool {
    statement.contains(&|e| e.local_target() == Some(label))
}

pub(super) fn replace_breaks(code: &mut [Expr], label: LabelId, replacement: &Expr) {
    replace_jumps(code, &Lowered::Break(label), replacement);
}

fn replace_jumps(code: &mut [Expr], jump: &Lowered, replacement: &Expr) {
    rewrite(code, &mut |e| {
        if e.as_lowered() == Some(jump) {
            *e = Expr { span: e.span, ..replacement.clone() };
        }
    });
}

/// Running off the end of `block` does what the jump `exit` does. So that jump is needless at the
/// end, and a labelled block at the end can be left by it.
pub(super) fn flow_into(block: &mut Block, exit: &Expr) {
    while let Some(index) = last_code_index(block) {
        let last = &mut block[index];
        if last.ty == Type::Never && last.as_call().is_none() && last.is_same(exit) {
            block.remove(index);
            continue;
        }
        let exit_label = match exit.as_lowered() {
            Some(Lowered::Break(label)) => Some(*label),
            _ => None,
        };
        let is_unit = last.ty == Type::Unit;
        match &mut last.kind {
            ExprKind::Loop(repeat) => {
                // A `continue` of an outer loop reads well enough in one that has a head of its own.
                let is_worth_it = exit_label.is_some() || repeat.head == LoopHead::Forever;
                if let (Some(jump), Some(own), true) =
                    (exit.as_lowered(), repeat.label, is_worth_it)
                {
                    replace_jumps(
                        &mut repeat.body,
                        jump,
                        &Expr::jump(Lowered::Break(own), exit.span),
                    );
                }
            }
            // A landing has to jump past the statements that will copy results back.
            ExprKind::Call(call)
                if is_unit && !call.arguments.iter().any(|a| matches!(a, Argument::Copied(..))) =>
            {
                call.landings.iter_mut().for_each(|landing| flow_into(&mut landing.body, exit));
            }
            ExprKind::Lowered(lowered) => match &mut **lowered {
                Lowered::Labelled(label, body) => {
                    let mut body = std::mem::take(body);
                    replace_breaks(&mut body, *label, exit);
                    block.splice(index..=index, body);
                    continue;
                }
                Lowered::Dispatch { label, arms, .. } => {
                    let leave = Expr::jump(Lowered::Break(*label), exit.span);
                    for (left, (_, arm)) in exit_label.iter().cycle().zip(arms) {
                        replace_breaks(arm, *left, &leave);
                    }
                }
                _ => {}
            },
            _ => last.branches_mut().into_iter().for_each(|branch| flow_into(branch, exit)),
        }
        return;
    }
}

/// Removes the jumps to the end of a block by moving what follows each into the other branch of its `if`.
/// Tells whether that got rid of them all; if not, the block is spoilt.
pub(super) fn nest_after_jumps(block: &mut Block, jump: &Lowered) -> bool {
    let has_jump = |code: &Expr| code.contains(&|e| e.as_lowered() == Some(jump));
    let Some(index) = block.iter().position(has_jump) else { return true };
    let trailing = block[index + 1..].iter();
    let trailing =
        trailing.take_while(|e| matches!(e.kind, ExprKind::Note(crate::Note::Trailing(_))));
    let rest = block.split_off(index + 1 + trailing.count());
    if block[index].as_lowered() == Some(jump) {
        block.remove(index);
        // Nothing leads to what follows the break, and without the break it would run.
        block.extend(super::polish::notes_of(&rest));
        return true;
    }
    let statement = &mut block[index];
    if statement.operands_mut().iter().any(|operand| has_jump(operand)) {
        return false;
    }
    let mut branches = statement.branches_mut();
    if crate::last_code(&rest).is_some() {
        let mut open = branches.iter_mut().filter(|branch| !diverges(branch));
        match (open.next(), open.next()) {
            (Some(branch), None) => branch.extend(rest),
            _ => return false,
        }
    } else if let Some(branch) = branches.last_mut() {
        branch.extend(rest);
    }
    !branches.is_empty() && branches.into_iter().all(|branch| nest_after_jumps(branch, jump))
}
