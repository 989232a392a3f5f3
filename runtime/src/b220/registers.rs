//! The steps that the library's routines are made of.

use super::{Real, WORD};

/// The machine's second register. Compiled code clears it before each division, but the library
/// does not, so the digits that one operation drops lengthen the next dividend.
#[derive(Default)]
pub(super) struct Registers {
    pub leftover: u64,
}

impl Registers {
    pub fn multiply(&mut self, left: Real, right: Real) -> Real {
        let (product, leftover) = left.multiply(right);
        self.leftover = leftover;
        product
    }

    pub fn divide(&mut self, dividend: Real, divisor: Real) -> Real {
        let (quotient, leftover) = dividend.divide(self.leftover, divisor);
        self.leftover = leftover;
        quotient
    }

    /// Horner's rule, from the highest power down.
    pub fn polynomial(&mut self, x: Real, highest: Real, others: &[Real]) -> Real {
        others.iter().fold(highest, |sum, &coefficient| self.multiply(sum, x) + coefficient)
    }

    /// `x + x^3 * polynomial(x^2)`.
    pub fn odd_series(&mut self, x: Real, highest: Real, others: &[Real]) -> Real {
        let square = x * x;
        let correction = self.polynomial(square, highest, others) * square;
        self.multiply(correction, x) + x
    }
}

/// The product of two fractions of ten digits, as another.
pub(super) fn high_product(left: i64, right: i64) -> i64 {
    match left.checked_mul(right) {
        Some(product) => product / WORD as i64,
        None => (i128::from(left) * i128::from(right) / i128::from(WORD)) as i64,
    }
}

/// Horner's rule on fractions of ten digits, from the highest power down.
pub(super) fn fixed_polynomial(x: i64, coefficients: &[i64]) -> i64 {
    coefficients.iter().fold(0, |sum, coefficient| high_product(sum, x) + coefficient)
}

/// Whether `x` is larger in size than a positive `limit`.
pub(super) fn exceeds(x: Real, limit: Real) -> bool {
    x.abs().rank() > limit.rank()
}
