//! Puts a dialect's tracing into a finished program, so that one without any shows no sign of it.

use algolx_source::Span;

use crate::walk::{rewrite, rewrite_blocks};
use crate::{Block, Expr, ExprKind, LabelId, Place, Program};

/// Says what to do at each event. What a probe adds is not probed in its turn.
pub trait Probe {
    /// The value to store in `place`, or with no place to return. To show a value, wrap it in a
    /// call that gives it back.
    fn stored(&mut self, _: &Program, _place: Option<&Place>, value: Expr, _: Span) -> Expr {
        value
    }

    /// The statements to run on arriving at a label, by a jump or otherwise.
    fn arrived(&mut self, _: &Program, _label: LabelId, _: Span) -> Block {
        Block::new()
    }

    /// Any node, after those inside it and after [`Self::stored`].
    fn visited(&mut self, _: &Program, _node: &mut Expr) {}
}

/// Applies a probe to all of a front end's program.
pub fn instrument(program: &mut Program, probe: &mut impl Probe) {
    program.edit_bodies(|program, _, body| {
        rewrite(body, &mut |node| {
            match &mut node.kind {
                ExprKind::Assign(place, value) => {
                    **value = probe.stored(program, Some(place), value.take(), node.span);
                }
                ExprKind::Return(Some(value)) => {
                    **value = probe.stored(program, None, value.take(), node.span);
                }
                _ => {}
            }
            probe.visited(program, node);
        });
        rewrite_blocks(body, &mut |block| {
            for statement in std::mem::take(block) {
                let added = match statement.kind {
                    ExprKind::Label(label) => probe.arrived(program, label, statement.span),
                    _ => Block::new(),
                };
                block.push(statement);
                block.extend(added);
            }
        });
    });
}
