//! Loops that only add up array elements in the host's reals, which Rust writes with `fold`.
//!
//! These are the inner loops of numerical programs, and an inclusive range is much quicker when it
//! is folded. `sum` would not do: it starts from minus zero, which some dialects print.

use algolx_ir::{
    BinaryOp, Counter, Expr, ExprKind, LoopHead, Lowered, Note, Place, Storage, Type, VarId,
};
use syn::Stmt;

use crate::context::Context;
use crate::function::Writer;
use crate::locals::named_by;
use crate::syntax::{self, method};

/// `let total = start; for counter { total = next; }`
pub(crate) struct Sum<'a> {
    total: VarId,
    start: &'a Expr,
    counter: &'a Counter,
    next: &'a Expr,
    /// The assignment, whose line any run error names.
    pub step: &'a Expr,
    is_changed_later: bool,
}

/// The sum that the first two statements of `code`, the rest of a block, work out.
pub(crate) fn sum_at<'a>(context: &Context, code: &'a [Expr]) -> Option<Sum<'a>> {
    let [binding, Expr { kind: ExprKind::Loop(repeat), .. }, later @ ..] = code else {
        return None;
    };
    let (Lowered::Let(total, Some(start)), LoopHead::For(counter), [step]) =
        (binding.as_lowered()?, &repeat.head, repeat.body.as_slice())
    else {
        return None;
    };
    let (target, next) = step.as_assignment()?;
    let ExprKind::Binary(BinaryOp::Add, so_far, term) = &next.kind else { return None };
    let names_total = |e: &Expr| named_by(context, e).contains(total);
    let is_element = |e: &Expr| matches!(e.as_place(), Some(Place::Element(..)));
    let can_jump = |e: &Expr| e.as_variable().is_some_and(|name| context.raises(name));
    let is_sum = target == *total
        && so_far.as_variable() == Some(target)
        && start.is_literal()
        && start.ty == Type::Number(&algolx_ir::F64)
        && context.plan.variables[target].storage == Storage::Plain
        && counter.step.as_integer() == Some(1)
        && counter.from.ty.is_primitive()
        && [&counter.from, &counter.to].iter().all(|limit| cannot_fail(limit))
        && term.contains(&is_element)
        && !term.contains(&|e| {
            names_total(e) || !e.ty.has_value() || e.is_active_call() || can_jump(e)
        });
    if !is_sum {
        return None;
    }
    let later_has = |test: &dyn Fn(&Expr) -> bool| later.iter().any(|e| e.contains(test));
    // Whether a call or an exchange needs the `mut` is not known here.
    let may_be_lent = later_has(&|e| match e.as_lowered() {
        Some(Lowered::Swap(places)) => places.iter().any(names_total),
        _ => e.as_call().is_some() && names_total(e),
    });
    let sets_total = |e: &Expr| e.as_assignment().is_some_and(|(variable, _)| variable == target);
    let is_changed_later = later_has(&sets_total);
    (is_changed_later || !may_be_lent).then_some(Sum {
        total: target,
        start,
        counter,
        next,
        step,
        is_changed_later,
    })
}

fn cannot_fail(limit: &Expr) -> bool {
    match &limit.kind {
        ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract, left, right) => {
            cannot_fail(left) && cannot_fail(right)
        }
        _ => limit.is_literal() || limit.as_variable().is_some(),
    }
}

impl Sum<'_> {
    /// Whether all that is left of the block is to give the total as its value.
    pub fn is_value_of(&self, later: &[Expr]) -> bool {
        let mut rest = later.iter().filter(|e| e.kind != ExprKind::Note(Note::Gap));
        rest.next().and_then(Expr::as_variable) == Some(self.total) && rest.next().is_none()
    }
}

impl Writer<'_> {
    pub fn folded(&mut self, sum: &Sum) -> syn::Expr {
        let range = self.counter(sum.counter, &[]);
        let start = self.value(sum.start);
        self.untyped.insert(sum.total);
        let parameters = [sum.total, sum.counter.variable]
            .map(|variable| syntax::binding(&self.name(variable), false, None));
        let closure = syntax::closure(parameters.into(), self.value(sum.next));
        method(range, "fold", [start, syn::Expr::Closure(closure)])
    }

    pub fn bound_sum(&mut self, sum: &Sum) -> Stmt {
        let pattern = syntax::binding(&self.name(sum.total), sum.is_changed_later, None);
        syntax::local(pattern, Some(self.folded(sum)))
    }
}
