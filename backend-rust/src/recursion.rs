//! Where a recursive function checks the stack.
//!
//! Most do it on entry. In a formula that calls itself more than once, half of all calls end at once
//! in a base case; with the check round the other cases instead, rustc does those in line.

use algolx_ir::{Callee, Expr, ExprKind, ProcId, Type};

use crate::context::Context;

/// The cases that go inside `recurse`. If there are none, the function starts with `check_stack`.
pub(crate) fn recursive_cases<'a>(context: &Context<'a>, id: ProcId) -> Vec<&'a Expr> {
    let (procedure, plan) = (&context.program.procedures[id], &context.plan.procedures[id]);
    let mut cases = Vec::new();
    if !plan.is_recursive
        || plan.raises
        || !matches!(procedure.result, Type::Number(_))
        || !is_formula(context, &procedure.body, &mut cases)
    {
        return Vec::new();
    }
    let has_case = |test: fn(usize) -> bool| cases.iter().any(|e| test(recursions(context, e)));
    if !has_case(|count| count == 0) || !has_case(|count| count > 1) {
        return Vec::new();
    }
    cases.retain(|case| recursions(context, case) > 0);
    cases
}

/// Whether the block only chooses among expressions, which are added to `cases`.
fn is_formula<'a>(context: &Context, block: &'a [Expr], cases: &mut Vec<&'a Expr>) -> bool {
    let mut code = block.iter().filter(|e| !e.is_note());
    let (Some(only), None) = (code.next(), code.next()) else { return false };
    let is_expression = |e: &Expr| !e.contains(&|e| !e.ty.has_value());
    if let ExprKind::If { condition, then, otherwise } = &only.kind {
        return is_expression(condition)
            && recursions(context, condition) == 0
            && is_formula(context, then, cases)
            && is_formula(context, otherwise, cases);
    }
    cases.push(only);
    is_expression(only)
}

/// How many of the calls in an expression may lead back to it.
fn recursions(context: &Context, expr: &Expr) -> usize {
    let mut count = 0;
    expr.walk(&mut |e| {
        count += usize::from(match e.as_call().map(|call| &call.callee) {
            Some(Callee::Procedure(id)) => context.plan.procedures[*id].is_recursive,
            Some(Callee::Stored(_)) => true,
            Some(Callee::Formal(_) | Callee::Routine(..)) | None => false,
        });
    });
    count
}
