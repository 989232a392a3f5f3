//! Variables that only count the passes of a `for` loop, which Rust writes with `zip`.

use algolx_ir::{BinaryOp, Expr, ExprKind, LabelId, Lowered, Storage, VarId};

use crate::context::Context;
use crate::locals::named_by;
use crate::operators::offset_by_one;

/// The variable of `k = k + 1`.
pub(crate) fn incremented(statement: &Expr) -> Option<VarId> {
    let (variable, sum) = statement.as_assignment()?;
    (offset_by_one(sum, BinaryOp::Add)?.as_variable() == Some(variable) && sum.ty.is_integer())
        .then_some(variable)
}

/// Each loop of the block that has such a variable: one that is bound in the block for that loop
/// alone, and goes up by one, after its last use, in every pass.
pub(crate) fn tallies(context: &Context, block: &[Expr]) -> Vec<(LabelId, VarId)> {
    let names = |code: &[Expr], variable: VarId| {
        code.iter().any(|s| s.contains(&|e| named_by(context, e).contains(&variable)))
    };
    let mut found = Vec::new();
    for (index, statement) in block.iter().enumerate() {
        let ExprKind::Loop(repeat) = &statement.kind else { continue };
        let Some(label) = repeat.label.filter(|_| repeat.head.variable().is_some()) else {
            continue;
        };
        let is_tally = |&(at, variable): &(usize, VarId)| {
            let (before, after) = (&repeat.body[..at], &repeat.body[at + 1..]);
            let upsets = |e: &Expr| {
                e.as_lowered() == Some(&Lowered::Continue(label))
                    || (e.as_place().is_none() || e.as_variable().is_none())
                        && named_by(context, e).contains(&variable)
                    || matches!(e.as_lowered(), Some(Lowered::Swap(places)) if names(&places[..], variable))
            };
            let binding = block[..index].iter().rposition(
                |e| matches!(e.as_lowered(), Some(Lowered::Let(v, Some(_))) if *v == variable),
            );
            context.plan.variables[variable].storage == Storage::Plain
                && binding.is_some_and(|binding| !names(&block[binding..index], variable))
                && names(before, variable)
                && !before.iter().any(|e| e.contains(&upsets))
                && !names(after, variable)
                && !names(&block[index + 1..], variable)
        };
        let increments =
            repeat.body.iter().enumerate().filter_map(|(at, e)| Some((at, incremented(e)?)));
        found.extend(increments.into_iter().find(is_tally).map(|(_, variable)| (label, variable)));
    }
    found
}
