//! Operators, in the spellings that Rust programmers and clippy prefer.

use algolx_ir::{BinaryOp, Expr, ExprKind, Literal, NumberKind, Place, Storage, Type, UnaryOp};
use syn::BinOp;

use crate::function::Writer;
use crate::lints::constant_value;
use crate::literals::bare_integer;
use crate::locals::named_by;
use crate::syntax::{self, binary, call, method, named};
use crate::types::Holding;

fn token(op: BinaryOp) -> BinOp {
    match op {
        BinaryOp::Add => BinOp::Add(Default::default()),
        BinaryOp::Subtract => BinOp::Sub(Default::default()),
        BinaryOp::Multiply => BinOp::Mul(Default::default()),
        BinaryOp::Divide => BinOp::Div(Default::default()),
        BinaryOp::Remainder => BinOp::Rem(Default::default()),
        BinaryOp::Equal => BinOp::Eq(Default::default()),
        BinaryOp::NotEqual => BinOp::Ne(Default::default()),
        BinaryOp::Less => BinOp::Lt(Default::default()),
        BinaryOp::LessOrEqual => BinOp::Le(Default::default()),
        BinaryOp::Greater => BinOp::Gt(Default::default()),
        BinaryOp::GreaterOrEqual => BinOp::Ge(Default::default()),
        BinaryOp::AndThen => BinOp::And(Default::default()),
        BinaryOp::OrElse => BinOp::Or(Default::default()),
        BinaryOp::And => BinOp::BitAnd(Default::default()),
        BinaryOp::Or => BinOp::BitOr(Default::default()),
        BinaryOp::Xor => BinOp::BitXor(Default::default()),
    }
}

fn assigning_token(op: BinaryOp) -> Option<BinOp> {
    Some(match op {
        BinaryOp::Add => BinOp::AddAssign(Default::default()),
        BinaryOp::Subtract => BinOp::SubAssign(Default::default()),
        BinaryOp::Multiply => BinOp::MulAssign(Default::default()),
        BinaryOp::Divide => BinOp::DivAssign(Default::default()),
        BinaryOp::Remainder => BinOp::RemAssign(Default::default()),
        BinaryOp::And => BinOp::BitAndAssign(Default::default()),
        BinaryOp::Or => BinOp::BitOrAssign(Default::default()),
        BinaryOp::Xor => BinOp::BitXorAssign(Default::default()),
        _ => return None,
    })
}

/// `b op' a` for `a op b`.
fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
        other => other,
    }
}

/// The `x` of `x + 1` or `1 + x`, or with `BinaryOp::Subtract` of `x - 1`.
pub(crate) fn offset_by_one(expr: &Expr, direction: BinaryOp) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Binary(op, left, right) if *op == direction && bare_value(right) == Some(1) => {
            Some(left)
        }
        ExprKind::Binary(BinaryOp::Add, left, right) => {
            let one = if direction == BinaryOp::Add { 1 } else { -1 };
            (bare_value(left) == Some(one)).then_some(right)
        }
        _ => None,
    }
}

/// Up to here every machine's reals hold each whole number exactly.
const MOST_BARE_REAL: i64 = 1_000_000;

/// The value of an integer literal, or of a whole literal of a machine's real type.
pub(crate) fn bare_value(expr: &Expr) -> Option<i64> {
    let is_machine_real = matches!(expr.ty, Type::Number(number) if number.kind == NumberKind::Real && number.machine.is_some());
    match &expr.kind {
        ExprKind::Literal(Literal::Zero) if is_machine_real => Some(0),
        ExprKind::Literal(Literal::Real(digits)) if is_machine_real => {
            let whole = digits.split_once('.').map_or(Some(&**digits), |(whole, fraction)| {
                fraction.trim_matches('0').is_empty().then_some(whole)
            })?;
            whole.parse().ok().filter(|&value| value <= MOST_BARE_REAL)
        }
        ExprKind::Unary(UnaryOp::Negate, operand) if is_machine_real => {
            bare_value(operand).filter(|&value| value > 0).map(|value| -value)
        }
        _ => expr.as_integer().filter(|_| expr.ty.is_integer()),
    }
}

fn is_null(expr: &Expr) -> bool {
    matches!((&expr.kind, &expr.ty), (ExprKind::Literal(Literal::Zero), Type::Reference(_)))
}

fn is_minus_one(expr: &Expr) -> bool {
    let is_one = |e: &Expr| matches!(&e.kind, ExprKind::Literal(Literal::Real(digits)) if digits.parse() == Ok(1.0));
    expr.as_integer() == Some(-1)
        || matches!(&expr.kind, ExprKind::Unary(UnaryOp::Negate, one) if is_one(one))
}

/// A comparison of a variable with a constant.
struct LimitTest<'a> {
    subject: &'a Expr,
    op: BinaryOp,
    limit: &'a Expr,
    /// Text has none.
    value: Option<f64>,
}

impl Writer<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: &Expr) -> syn::Expr {
        match (op, &operand.ty) {
            (UnaryOp::Not, _) => syntax::not(self.value(operand)),
            (UnaryOp::Negate, _) => syntax::negative(self.value(operand)),
            (UnaryOp::Abs, Type::Number(number))
                if !self.is_typed(operand) || operand.is_literal() =>
            {
                call(
                    named(syntax::member(self.context.number_path(number), "abs")),
                    [self.value(operand)],
                )
            }
            (UnaryOp::Abs, _) => method(self.value(operand), "abs", []),
        }
    }

    /// An operand beside one that is no literal, where a machine's number can be a bare one.
    fn beside(&mut self, operand: &Expr) -> syn::Expr {
        match bare_value(operand) {
            Some(value) => bare_integer(value, ""),
            None => self.operand(operand),
        }
    }

    pub fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> syn::Expr {
        if let Some(idiom) = self.idiom(op, left, right) {
            return idiom;
        }
        let is_literal = |e: &Expr| bare_value(e).is_some();
        let mut first = match left.ty.is_primitive() {
            true if op.is_comparison() && !self.is_typed(right) => self.typed_value(left),
            false if is_literal(right) => self.operand(left),
            _ if left.ty == right.ty => self.beside(left),
            _ => self.operand(left),
        };
        let mut second = if left.ty == right.ty { self.beside(right) } else { self.operand(right) };
        if op.is_comparison()
            && !left.ty.is_copy()
            && syntax::is_deref(&first)
            && syntax::is_deref(&second)
        {
            (first, second) = (syntax::auto_deref(first), syntax::auto_deref(second));
        }
        binary(first, token(op), second)
    }

    fn idiom(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<syn::Expr> {
        match op {
            BinaryOp::Equal | BinaryOp::NotEqual if is_null(left) || is_null(right) => {
                let test = method(
                    self.reference(if is_null(right) { left } else { right }),
                    "is_null",
                    [],
                );
                Some(if op == BinaryOp::Equal { test } else { syntax::not(test) })
            }
            BinaryOp::Multiply
                if left.ty.is_primitive() && (is_minus_one(left) || is_minus_one(right)) =>
            {
                Some(syntax::negative(self.value(if is_minus_one(right) { left } else { right })))
            }

            BinaryOp::LessOrEqual | BinaryOp::GreaterOrEqual
                if !left.ty.is_primitive() || left.ty.is_integer() =>
            {
                self.strictly(op, left, right)
            }
            BinaryOp::AndThen | BinaryOp::OrElse => self.range_test(op, left, right),
            _ => None,
        }
    }

    /// `a <= b - 1` is `a < b`. A machine's `b - 1` can overflow, so there it stays, spelt in full.
    fn strictly(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<syn::Expr> {
        let (strict, towards, away) = match op {
            BinaryOp::LessOrEqual => (BinaryOp::Less, BinaryOp::Add, BinaryOp::Subtract),
            _ => (BinaryOp::Greater, BinaryOp::Subtract, BinaryOp::Add),
        };
        let (near, far) = (offset_by_one(left, towards), offset_by_one(right, away));
        near.or(far)?;
        if left.ty.is_primitive() {
            return Some(match near {
                Some(near) => self.binary(strict, near, right),
                None => self.binary(strict, left, far?),
            });
        }
        let mut in_full = |side: &Expr, offset: Option<&Expr>| match &side.kind {
            ExprKind::Binary(op, a, b) if offset.is_some() => {
                binary(self.value(a), token(*op), self.value(b))
            }
            _ => self.beside(side),
        };
        Some(binary(in_full(left, near), token(op), in_full(right, far)))
    }

    /// `x >= 1 && x < 10` is `(1..10).contains(&x)`, and the same negated for `||`.
    fn range_test(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<syn::Expr> {
        if let ExprKind::Binary(outer, earlier, last) = &left.kind
            && *outer == op
            && let Some(test) = self.range_test(op, last, right)
        {
            return Some(binary(self.value(earlier), token(op), test));
        }
        let (first, second) = (self.limit_test(left)?, self.limit_test(right)?);
        let (from, before, through) = match op {
            BinaryOp::AndThen => (BinaryOp::GreaterOrEqual, BinaryOp::Less, BinaryOp::LessOrEqual),
            _ => (BinaryOp::Less, BinaryOp::GreaterOrEqual, BinaryOp::Greater),
        };
        let (low, high) = if first.op == from { (first, second) } else { (second, first) };
        let is_range = low.op == from
            && [before, through].contains(&high.op)
            && (low.value < high.value || low.value.is_none());
        if !is_range || !low.subject.is_same(high.subject) {
            return None;
        }
        let range = if high.op == before { syntax::up_to } else { syntax::through };
        let range = range(self.beside(low.limit), self.beside(high.limit));
        let test = method(range, "contains", [syntax::borrow(self.operand(low.subject))]);
        Some(if op == BinaryOp::AndThen { test } else { syntax::not(test) })
    }

    fn limit_test<'e>(&self, test: &'e Expr) -> Option<LimitTest<'e>> {
        let ExprKind::Binary(op, a, b) = &test.kind else { return None };
        let is_text = |e: &Expr| matches!(e.kind, ExprKind::Literal(Literal::Str(_)));
        let is_constant = is_text(b) || constant_value(self.context, b).is_some();
        let (subject, op, limit) = if is_constant { (a, *op, b) } else { (b, mirrored(*op), a) };
        let value = constant_value(self.context, limit);
        let is_bare = is_text(limit)
            || bare_value(limit).is_some()
            || subject.ty.is_primitive() && value.is_some();
        let variable = subject.as_variable().filter(|_| is_bare)?;
        let is_local = self.context.plan.variables[variable].storage == Storage::Plain
            && self.holding(variable) == Holding::Owned;
        is_local.then_some(LimitTest { subject, op, limit, value })
    }

    /// `x += e` for `x = x + e`. The analyses have made sure that `e` leaves `x` alone.
    pub fn update(&mut self, place: &Place, value: &Expr) -> Option<syn::Expr> {
        let ExprKind::Binary(op, left, right) = &value.kind else { return None };
        let token = assigning_token(*op)?;
        let target = Expr::load(place.clone(), value.ty.clone(), value.span);
        let commutes = value.ty.is_primitive()
            && !matches!(op, BinaryOp::Subtract | BinaryOp::Divide | BinaryOp::Remainder);
        let other = if left.is_same(&target) {
            right
        } else {
            Some(left).filter(|_| commutes && right.is_same(&target))?
        };
        let is_evaluated_twice = place
            .contains(&|e| e.is_active_call() || e.as_place().is_some_and(|p| !self.is_plain(p)));
        let root = place.root()?;
        // A machine's `+=` borrows the array, or the whole state, before it evaluates `e`.
        let is_borrowed = !value.ty.is_primitive()
            && matches!(place, Place::Element(..))
            && other.contains(&|e| named_by(self.context, e).contains(&root));
        if is_evaluated_twice || is_borrowed {
            return None;
        }
        // Clippy takes anything that a bare 1 is added to for a loop's counter.
        let looks_like_counter =
            (!value.ty.is_integer() || self.is_tally(root)) && bare_value(other) == Some(1);
        let other = if looks_like_counter { self.operand(other) } else { self.beside(other) };
        Some(binary(self.place(place, true), token, other))
    }
}
