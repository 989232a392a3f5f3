//! Recognises `t := a; a := b; b := t`.

use super::effects::Facts;
use super::liveness::{Flow, Question, declared};
use super::normalise::splice;
use super::sharing::Sharing;
use crate::walk::{regions, rewrite_blocks};
use crate::{Block, Expr, ExprKind, Lowered, Place, Program, Type};

pub(super) fn find_swaps(program: &Program, facts: &Facts, sharing: &Sharing, body: &mut Block) {
    let mut found = false;
    rewrite_blocks(body, &mut |block| {
        for index in 2..block.len() {
            if let Some(places) = exchanged(program, facts, sharing, &block[index - 2..=index]) {
                let span = block[index - 2].span;
                let swap = Expr::lowered(Lowered::Swap(Box::new(places)), Type::Unit, span);
                block[index - 1].take();
                block[index] = Expr::block(vec![block[index - 2].take(), swap], Type::Unit, span);
                found = true;
            }
        }
    });
    if !found {
        return;
    }
    // The temporary is still set if it is read later.
    regions(body, &mut |region| {
        Flow::new(program, facts, Question::Live, declared(region)).run(region, &mut |e, after| {
            if let ExprKind::Block(pair) = &mut e.kind
                && let [first, swap] = pair.as_slice()
                && matches!(swap.as_lowered(), Some(Lowered::Swap(_)))
                && first.as_setting().is_some_and(|(temporary, _)| !after.has(temporary))
            {
                pair.remove(0);
            }
        });
    });
    rewrite_blocks(body, &mut splice);
}

fn exchanged(
    program: &Program,
    facts: &Facts,
    sharing: &Sharing,
    three: &[Expr],
) -> Option<[Expr; 2]> {
    let (temporary, first) = three[0].as_setting()?;
    let (ExprKind::Assign(one, second), ExprKind::Assign(other, saved)) =
        (&three[1].kind, &three[2].kind)
    else {
        return None;
    };
    let loads = |place: &Place, value: &Expr| {
        Expr::load(place.clone(), value.ty.clone(), value.span).is_same(value)
    };
    if saved.as_variable() != Some(temporary) || !loads(one, first) || !loads(other, second) {
        return None;
    }
    let roots = [one.root()?, other.root()?, temporary];
    let is_plain = |root| !sharing.shared.contains(root) && !sharing.is_closure(program, *root);
    let is_fixed = |place: &Place| {
        let finding = facts.of_operands(program, place);
        !matches!(place, Place::Slice(..))
            && !place.contains(&|e| e.as_call().is_some())
            && sharing.is_pure(program, &finding)
            && !roots.iter().any(|&root| finding.touches(root))
    };
    let are_distinct = !roots[..2].contains(&temporary) && !first.is_same(second);
    (are_distinct
        && !first.ty.is_array()
        && roots.iter().all(is_plain)
        && is_fixed(one)
        && is_fixed(other))
    .then(|| [first.clone(), (**second).clone()])
}
