//! Turns labels and `goto`s into loops, conditionals and labelled blocks.
//!
//! [`open`] removes jumps into statements, [`regions`] finds the loops of each block and makes every
//! jump a `Break` or `Continue`, and [`polish`] then removes as many of those as it can.

mod conditions;
mod exits;
mod open;
mod polish;
mod regions;
mod tangle;

use std::collections::BTreeSet;

pub(super) use conditions::{negate, simplify};
pub(super) use polish::polish;

use super::Forms;
use crate::walk::{regions, rewrite, rewrite_blocks, walk};
use crate::{Block, Expr, ExprKind, Lowered, Program};

pub(super) fn structure(program: &mut Program, forms: Forms) {
    program.edit_bodies(|program, _, body| {
        if body.iter().any(|e| e.contains(&|e| matches!(e.kind, ExprKind::Label(_)))) {
            remove_labels(program, body, forms);
        }
        rewrite(body, &mut |e| match &mut e.kind {
            ExprKind::Goto(label) => *e = Expr::jump(Lowered::Break(*label), e.span),
            ExprKind::Loop(repeat) if repeat.label.is_none() => {
                repeat.label = Some(program.add_label("outer", e.span));
            }
            _ => {}
        });
    });
}

fn remove_labels(program: &mut Program, body: &mut Block, forms: Forms) {
    regions(body, &mut |region| open::open_entered_statements(program, region));
    let mut targets = BTreeSet::new();
    walk(body, &mut |e| {
        if let ExprKind::Goto(label) = e.kind {
            targets.insert(label);
        }
    });
    rewrite_blocks(body, &mut |block| {
        block.retain(|e| !matches!(e.kind, ExprKind::Label(label) if !targets.contains(&label)));
        regions::structure_block(program, block, forms);
    });
}
