//! Conversions between numbers, in the shortest form that gives the same bits.

use algolx_ir::{BinaryOp, Expr, ExprKind, I32, Literal, Type, UnaryOp};
use algolx_source::{Arithmetic, Span};

use super::Lowering;
use super::blocks::{map_results, results};
use crate::codes::Code;

impl Lowering<'_> {
    pub(super) fn check_range(&mut self, digits: &str, span: Span) {
        let (range, hint) = match self.arithmetic {
            Arithmetic::Exact => (5.3976e-79..=7.237_005_577_332_261e75, "5.4'-79 to 7.2'+75"),
            Arithmetic::Native => (f64::MIN_POSITIVE..=f64::MAX, "2.3'-308 to 1.7'+308"),
        };
        let mut mantissa = digits.chars().take_while(|c| *c != 'e');
        let is_zero = mantissa.all(|c| matches!(c, '0' | '.'));
        if !is_zero && !digits.parse::<f64>().is_ok_and(|value| range.contains(&value)) {
            let error = Code::Range.error(span, "this constant is out of range");
            self.report(error.with_hint(format!("a real number lies from {hint}")));
        }
    }

    /// A number as one of type `ty`.
    pub(super) fn number(&self, expr: Expr, ty: &Type) -> Expr {
        if expr.ty == *ty {
            return expr;
        }
        let span = expr.span;
        let (real, long_real) =
            (Type::Number(self.machine.real), Type::Number(self.machine.long_real));
        let is_real = *ty == real || *ty == long_real;
        if is_real && let Some(literal) = self.real_literal(&expr, ty) {
            return literal;
        }
        let shortens = *ty == real && expr.ty == long_real;
        let is_literal = |result: &&Expr| matches!(result.kind, ExprKind::Literal(_));
        let has_literal = results(&expr).iter().any(is_literal);
        match expr.kind {
            ExprKind::Convert(inner) if self.is_lossless(&inner.ty, &expr.ty) => {
                self.number(*inner, ty)
            }
            // Cutting digits off does not depend on the sign.
            ExprKind::Unary(operator, operand) if shortens && operand.ty == expr.ty => {
                Expr::unary(operator, self.number(*operand, ty), span)
            }
            ExprKind::Unary(UnaryOp::Negate, operand) if is_real && !expr.ty.is_integer() => {
                Expr::unary(UnaryOp::Negate, self.number(*operand, ty), span)
            }
            // The machine's short product is its long one, cut.
            ExprKind::Binary(BinaryOp::Multiply, a, b)
                if shortens && self.is_short(&a) && self.is_short(&b) =>
            {
                let (a, b) = (self.number(*a, ty), self.number(*b, ty));
                Expr { span, ..Expr::binary(BinaryOp::Multiply, a, b) }
            }
            ExprKind::Block(_) => map_results(expr, ty, &mut |result| self.number(result, ty)),
            ExprKind::If { .. } | ExprKind::Case { .. } if has_literal => {
                map_results(expr, ty, &mut |result| self.number(result, ty))
            }
            _ => expr.converted(ty),
        }
    }

    fn is_lossless(&self, from: &Type, to: &Type) -> bool {
        let machine = self.machine;
        [machine.long_real, machine.long_complex].map(Type::Number).contains(to)
            || *from == Type::Number(machine.real)
    }

    /// Whether an integer or a long real is known to have nothing past its sixth digit.
    pub(super) fn is_short(&self, expr: &Expr) -> bool {
        let real = Type::Number(self.machine.real);
        match &expr.kind {
            ExprKind::Convert(inner) => inner.ty == real,
            ExprKind::Unary(_, operand) => operand.ty == expr.ty && self.is_short(operand),
            _ => self.real_literal(expr, &real).is_some(),
        }
    }

    /// A literal that has the same value in the real type `ty`, written as one of that type.
    fn real_literal(&self, expr: &Expr, ty: &Type) -> Option<Expr> {
        let real = |digits| Expr::literal(Literal::Real(digits), ty.clone(), expr.span);
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(value)) => {
                let digits = format!("{}.0", value.unsigned_abs());
                let is_exact = *ty == Type::Number(self.machine.long_real) || fits_short(&digits);
                let size = is_exact.then(|| real(digits))?;
                Some(if *value < 0 { Expr::unary(UnaryOp::Negate, size, expr.span) } else { size })
            }
            ExprKind::Literal(Literal::Real(digits)) => {
                fits_short(digits).then(|| real(digits.clone()))
            }
            _ => None,
        }
    }
}

/// Whether a decimal number is exactly a fraction of six hexadecimal digits.
fn fits_short(digits: &str) -> bool {
    let fits = || {
        let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let number: u128 = format!("{whole}{fraction}").parse().ok()?;
        let tens = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
        let fives = 5_u128.checked_pow(tens.unsigned_abs())?;
        let binary = match tens {
            0.. => number.checked_mul(fives)?,
            _ => number.is_multiple_of(fives).then_some(number / fives)?,
        };
        // The number is `binary` × 2^tens. Digits are four bits, counted from the point.
        let Some(first_bit) = binary.checked_ilog2() else { return Some(true) };
        let digit = |bit: u32| (bit as i32 + tens).div_euclid(4);
        Some(digit(first_bit) - digit(binary.trailing_zeros()) < 6)
    };
    fits().unwrap_or(false)
}

/// An integer literal as Rust's own, for a routine that takes an integer of any type.
pub fn plain(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::Literal(Literal::Integer(value)) if expr.ty.is_integer() => {
            Expr::integer(value, Type::Number(&I32), expr.span)
        }
        _ => expr,
    }
}

#[cfg(test)]
mod tests {
    use super::fits_short;

    #[test]
    fn short_reals_hold_six_digits_wherever_the_point_is() {
        for digits in ["0.0", "0.5", "2.25", "16777215.0", "16777216.0", "1e9", "625e-4"] {
            assert!(fits_short(digits), "{digits}");
        }
        for digits in ["0.1", "16777217.0", "1048576.5", "1e10", "1e-3", "1e70"] {
            assert!(!fits_short(digits), "{digits}");
        }
    }
}
