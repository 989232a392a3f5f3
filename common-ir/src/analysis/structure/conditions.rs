//! Plain forms of conditions and of the statements that test them.

use crate::query::only_code;
use crate::{BinaryOp, Child, Expr, ExprKind, LoopHead, Lowered, Place, Type, UnaryOp, last_code};

/// The opposite condition. Numbers are taken to be ordered, as they are on every old machine.
pub(in crate::analysis) fn negate(condition: Expr) -> Expr {
    let span = condition.span;
    if let Some(value) = condition.as_bool() {
        return Expr::bool(!value, span);
    }
    match condition.kind {
        ExprKind::Unary(UnaryOp::Not, operand) => *operand,
        ExprKind::Binary(op, left, right) if op.is_comparison() => {
            Expr::binary(opposite(op), *left, *right)
        }
        ExprKind::Binary(op @ (BinaryOp::AndThen | BinaryOp::OrElse), left, right)
            if negates_plainly(&left) || negates_plainly(&right) =>
        {
            Expr::binary(opposite(op), negate(*left), negate(*right))
        }
        kind => Expr::unary(UnaryOp::Not, Expr::new(kind, Type::Bool, span), span),
    }
}

fn negates_plainly(condition: &Expr) -> bool {
    match &condition.kind {
        ExprKind::Binary(BinaryOp::AndThen | BinaryOp::OrElse, left, right) => {
            negates_plainly(left) || negates_plainly(right)
        }
        ExprKind::Binary(op, ..) => op.is_comparison(),
        kind => matches!(kind, ExprKind::Unary(UnaryOp::Not, _)),
    }
}

fn opposite(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::NotEqual => BinaryOp::Equal,
        BinaryOp::Less => BinaryOp::GreaterOrEqual,
        BinaryOp::LessOrEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessOrEqual,
        BinaryOp::GreaterOrEqual => BinaryOp::Less,
        BinaryOp::AndThen => BinaryOp::OrElse,
        BinaryOp::OrElse => BinaryOp::AndThen,
        other => other,
    }
}

fn is(condition: Expr, value: bool) -> Expr {
    if value { condition } else { negate(condition) }
}

/// Simplifies one node whose children are simple already.
pub(in crate::analysis) fn simplify(expr: &mut Expr) {
    if let Some(simpler) = cut_short(expr).or_else(|| simpler(expr)) {
        *expr = simpler;
    }
}

/// What is left of a node when one of its operands ends in a jump.
fn cut_short(expr: &mut Expr) -> Option<Expr> {
    let mut is_cut = false;
    expr.children(&mut |child| is_cut |= matches!(child, Child::Operand(e) if e.diverges()));
    if !is_cut {
        return None;
    }
    let span = expr.span;
    let mut operands = expr.operands_mut();
    operands.truncate(operands.iter().position(|operand| operand.diverges())? + 1);
    let steps =
        operands.into_iter().filter(|e| !matches!(e.ty, Type::Procedure(_))).map(|operand| {
            match operand.take() {
                last if last.diverges() => as_statement(last),
                earlier => Expr::lowered(Lowered::Discard(earlier), Type::Unit, span),
            }
        });
    let mut steps: Vec<_> = steps.collect();
    steps.splice(0..0, super::polish::notes_of(std::slice::from_ref(expr)));
    Some(Expr::block(steps, Type::Unit, span))
}

fn as_statement(diverging: Expr) -> Expr {
    if diverging.ty.has_value() { Expr { ty: Type::Unit, ..diverging } } else { diverging }
}

fn simpler(expr: &mut Expr) -> Option<Expr> {
    let is_truth = expr.ty == Type::Bool;
    match &mut expr.kind {
        ExprKind::Unary(UnaryOp::Not, operand) if is_truth => Some(negate(operand.take())),
        ExprKind::Binary(op @ (BinaryOp::Less | BinaryOp::Greater), left, right)
            if left.ty == Type::Bool =>
        {
            let mut pair = Expr::binary(
                BinaryOp::And,
                is(left.take(), *op == BinaryOp::Greater),
                is(right.take(), *op == BinaryOp::Less),
            );
            simplify(&mut pair);
            Some(pair)
        }
        ExprKind::Binary(op, left, right) if is_truth && left.ty == Type::Bool => {
            without_literal(*op, left, right)
        }
        ExprKind::Block(body) if body.len() == 1 && body[0].ty.has_value() => body.pop(),
        ExprKind::If { .. } => simpler_if(expr),
        ExprKind::Loop(repeat) => {
            if matches!(&repeat.head, LoopHead::While(test) if test.as_bool() == Some(true)) {
                repeat.head = LoopHead::Forever;
            }
            None
        }
        ExprKind::Case { selector, arms, otherwise } if otherwise.is_empty() => {
            let mut busy = (1..).zip(arms).filter(|(_, arm)| !arm.is_empty());
            let (number, arm) =
                busy.next().map_or((1, Vec::new()), |(number, arm)| (number, arm.clone()));
            busy.next().is_none().then(|| {
                let number = Expr::integer(number, selector.ty.clone(), selector.span);
                let is_chosen = Expr::binary(BinaryOp::Equal, selector.take(), number);
                Expr::conditional(is_chosen, arm, Vec::new(), Type::Unit, expr.span)
            })
        }
        ExprKind::Lowered(lowered) => match &**lowered {
            Lowered::Discard(value) if value.is_literal() => {
                Some(Expr::block(Vec::new(), Type::Unit, expr.span))
            }
            _ => None,
        },
        _ => None,
    }
}

fn without_literal(op: BinaryOp, left: &mut Expr, right: &mut Expr) -> Option<Expr> {
    let is_left = left.as_bool().is_some();
    let (literal, other) = if is_left { (left, right) } else { (right, left) };
    let (value, span) = (literal.as_bool()?, literal.span);
    match (op, value) {
        (BinaryOp::Equal, _) => Some(is(other.take(), value)),
        (BinaryOp::NotEqual | BinaryOp::Xor, _) => Some(is(other.take(), !value)),
        (BinaryOp::AndThen | BinaryOp::And, true) | (BinaryOp::OrElse | BinaryOp::Or, false) => {
            Some(other.take())
        }
        (BinaryOp::AndThen | BinaryOp::OrElse, _) if is_left => Some(literal.take()),
        (BinaryOp::AndThen | BinaryOp::OrElse | BinaryOp::And | BinaryOp::Or, _) => {
            let evaluated = Expr::lowered(Lowered::Discard(other.take()), Type::Unit, span);
            Some(Expr::block(vec![evaluated, literal.take()], Type::Bool, span))
        }
        _ => None,
    }
}

fn simpler_if(expr: &mut Expr) -> Option<Expr> {
    let (span, ty) = (expr.span, expr.ty.clone());
    let ExprKind::If { condition, then, otherwise } = &mut expr.kind else { return None };
    let is_chain = only_code(otherwise).is_some_and(|e| matches!(e.kind, ExprKind::If { .. }));
    let is_negative = matches!(condition.kind, ExprKind::Unary(UnaryOp::Not, _))
        && last_code(otherwise).is_some()
        && !is_chain
        && !crate::diverges(then);
    if is_negative || last_code(then).is_none() {
        if last_code(otherwise).is_none() {
            let mut body =
                vec![Expr::lowered(Lowered::Discard(condition.take()), Type::Unit, span)];
            body.extend(then.drain(..).chain(otherwise.drain(..)));
            return Some(Expr::block(body, ty, span));
        }
        **condition = negate(condition.take());
        std::mem::swap(then, otherwise);
    }
    if otherwise.iter().all(|e| matches!(e.kind, ExprKind::Note(crate::Note::Gap))) {
        otherwise.clear();
        if let Some(ExprKind::If { otherwise: inner_otherwise, .. }) =
            only_code(then).map(|e| &e.kind)
            && inner_otherwise.is_empty()
            && !then.iter().any(is_comment)
            && let Some(mut inner) = then.iter_mut().find(|e| !e.is_note()).map(Expr::take)
            && let ExprKind::If { condition: second, .. } = &mut inner.kind
        {
            **second = both(condition.take(), second.take());
            return Some(Expr { span, ..inner });
        }
        return None;
    }
    let ([first], [second]) = (then.as_mut_slice(), otherwise.as_mut_slice()) else { return None };
    match (&mut first.kind, &second.kind) {
        // Any other place would be found before the condition is evaluated.
        (ExprKind::Assign(place @ Place::Variable(_), a), ExprKind::Assign(other, b))
            if place == other =>
        {
            **a = choice_of_truths(condition, a, b)?;
            Some(first.take())
        }
        (ExprKind::Return(Some(a)), ExprKind::Return(Some(b))) => {
            **a = choice_of_truths(condition, a, b)?;
            Some(first.take())
        }
        _ => choice_of_truths(condition, first, second),
    }
}

/// `first && second`, grouped from the left so that it needs no parentheses.
fn both(first: Expr, second: Expr) -> Expr {
    match second.kind {
        ExprKind::Binary(BinaryOp::AndThen, middle, last) => {
            Expr::binary(BinaryOp::AndThen, both(first, *middle), *last)
        }
        _ => Expr::binary(BinaryOp::AndThen, first, second),
    }
}

fn is_comment(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Note(note) if *note != crate::Note::Gap)
}

/// `if c { true } else { false }` is `c`.
fn choice_of_truths(condition: &mut Expr, then: &Expr, otherwise: &Expr) -> Option<Expr> {
    let (value, other) = (then.as_bool()?, otherwise.as_bool()?);
    if value != other {
        return Some(is(condition.take(), value));
    }
    let evaluated = Expr::lowered(Lowered::Discard(condition.take()), Type::Unit, then.span);
    Some(Expr::block(vec![evaluated, then.clone()], Type::Bool, then.span))
}
