//! Integers: a sign and ten digits.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::alarm::{clear_overflow, set_overflow};
use super::{Real, WORD, compared_as_words};
use crate::Integer;
use crate::counting::machine_integer;

/// An integer of at most ten digits. Minus zero is [`Int::MINUS_ZERO`].
///
/// A sum that comes to zero has the sign of the operand that the machine loaded first: the right
/// one of `a + b`, and the left one of `a - b`.
#[derive(Clone, Copy, Default)]
pub struct Int(pub i64);

impl Int {
    /// Equal to zero, but printed as `-0`.
    pub const MINUS_ZERO: Self = Self(i64::MIN);

    #[inline]
    pub(crate) const fn signed(negative: bool, magnitude: u64) -> Self {
        match (negative, magnitude) {
            (false, _) => Self(magnitude as i64),
            (true, 0) => Self::MINUS_ZERO,
            (true, _) => Self(-(magnitude as i64)),
        }
    }

    /// The value, for which both zeros are 0: the shifts drop the one bit that minus zero has.
    #[inline]
    const fn rank(self) -> i64 {
        (self.0 << 1) >> 1
    }

    #[inline]
    pub const fn magnitude(self) -> u64 {
        self.rank().unsigned_abs()
    }

    /// True of minus zero too.
    #[inline]
    pub const fn is_sign_negative(self) -> bool {
        self.0 < 0
    }

    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self(self.rank().abs())
    }

    /// `SIGN`: 1, -1, or the zero itself.
    #[inline]
    #[must_use]
    pub const fn sign(self) -> Self {
        if self.rank() == 0 { self } else { Self(self.0.signum()) }
    }

    /// `FLOAT`: the first eight digits as a floating number.
    #[inline]
    pub const fn float(self) -> Real {
        Real::from_scaled(self.is_sign_negative(), self.magnitude(), 0)
    }

    /// Multiplication by a constant power of ten, which rotates the ten digits: those that leave
    /// on the left come back on the right.
    #[inline]
    #[must_use]
    pub fn rotating_mul(self, power_of_ten: impl Into<Self>) -> Self {
        let (high, low) = self.double_product(power_of_ten.into());
        Self::signed(self.is_sign_negative(), (high + low) % WORD)
    }

    /// `self * factor / divisor`, with all twenty digits of the product.
    #[inline]
    #[must_use]
    pub fn mul_div(self, factor: impl Into<Self>, divisor: impl Into<Self>) -> Self {
        self.divide_product(factor.into(), divisor.into()).0
    }

    /// `self * factor % divisor`, with all twenty digits of the product.
    #[inline]
    #[must_use]
    pub fn mul_mod(self, factor: impl Into<Self>, divisor: impl Into<Self>) -> Self {
        self.divide_product(factor.into(), divisor.into()).1
    }

    /// The high and low ten digits of the product's magnitude.
    #[inline]
    fn double_product(self, other: Self) -> (u64, u64) {
        match self.magnitude().checked_mul(other.magnitude()) {
            Some(product) if product < WORD => (0, product),
            Some(product) => (product / WORD, product % WORD),
            None => {
                let product = u128::from(self.magnitude()) * u128::from(other.magnitude());
                ((product / u128::from(WORD)) as u64, (product % u128::from(WORD)) as u64)
            }
        }
    }

    #[inline]
    fn divide_product(self, factor: Self, divisor: Self) -> (Self, Self) {
        let negative = self.is_sign_negative() != factor.is_sign_negative();
        divide(negative, self.double_product(factor), divisor)
    }

    /// `self + other`, where `self` is in the accumulator.
    #[inline]
    fn accumulate(self, other: i64) -> Self {
        let sum = self.rank() + other;
        if sum.unsigned_abs().wrapping_sub(1) < WORD - 1 {
            Self(sum)
        } else if sum == 0 {
            Self::signed(self.is_sign_negative(), 0)
        } else {
            set_overflow();
            Self::signed(sum < 0, sum.unsigned_abs() % WORD)
        }
    }
}

/// The quotient and remainder of a dividend of twenty digits. On overflow the halves stay as they
/// are.
#[inline]
fn divide(negative: bool, (high, low): (u64, u64), divisor: Int) -> (Int, Int) {
    let size = divisor.magnitude();
    if high >= size {
        set_overflow();
        return (Int::signed(negative, high), Int::signed(negative, low));
    }
    let (quotient, remainder) = if high == 0 {
        (low / size, low % size)
    } else {
        let dividend = u128::from(high) * u128::from(WORD) + u128::from(low);
        ((dividend / u128::from(size)) as u64, (dividend % u128::from(size)) as u64)
    };
    (
        Int::signed(negative != divisor.is_sign_negative(), quotient),
        Int::signed(negative, remainder),
    )
}

impl Add for Int {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        other.accumulate(self.rank())
    }
}

impl Sub for Int {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.accumulate(-other.rank())
    }
}

/// Keeps the low ten digits, and never sets the overflow flag.
impl Mul for Int {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let negative = self.is_sign_negative() != other.is_sign_negative();
        Self::signed(negative, self.double_product(other).1)
    }
}

impl Div for Int {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Self) -> Self {
        divide(self.is_sign_negative(), (0, self.magnitude()), divisor).0
    }
}

impl Rem for Int {
    type Output = Self;

    #[inline]
    fn rem(self, divisor: Self) -> Self {
        divide(self.is_sign_negative(), (0, self.magnitude()), divisor).1
    }
}

impl Neg for Int {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::signed(!self.is_sign_negative(), self.magnitude())
    }
}

impl Integer for Int {
    #[inline]
    fn to_i64(self) -> i64 {
        self.rank()
    }

    #[inline]
    fn from_i64(value: i64) -> Self {
        Self(value)
    }

    #[inline]
    fn test_limit() {
        clear_overflow();
    }
}

impl From<bool> for Int {
    #[inline]
    fn from(truth: bool) -> Self {
        Self(truth.into())
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_sign_negative(), "", &self.magnitude().to_string())
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

compared_as_words!(Int);
machine_integer!(Int(i64), without comparisons);
