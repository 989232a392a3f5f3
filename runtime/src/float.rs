//! What the real types of all binary machines have in common.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::decimal::Binary;

/// A real type, so that editing, reading and complex arithmetic are written once. `Default` is zero.
pub trait Float:
    Copy
    + Default
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The number one.
    const ONE: Self;

    /// The exact value. Only an `f64` that is infinite or not a number has none.
    fn to_binary(self) -> Option<Binary>;

    /// The nearest number of the type: zero if the value is too small, `None` if it is too large.
    fn from_binary(value: Binary) -> Option<Self>;

    /// The square root of a number that is not negative.
    #[track_caller]
    fn sqrt(self) -> Self;

    /// The absolute value.
    #[inline]
    fn abs(self) -> Self {
        if self < Self::default() { -self } else { self }
    }

    /// The nearest number to `12`, `-.5` or `6.02e23`; `None` if that is malformed or too large.
    fn parse(text: &str) -> Option<Self> {
        Binary::parse(text).filter(|_| !text.contains('_')).and_then(Self::from_binary)
    }
}

impl Float for f64 {
    const ONE: Self = 1.0;

    fn to_binary(self) -> Option<Binary> {
        Binary::from_f64(self)
    }

    fn from_binary(value: Binary) -> Option<Self> {
        Some(value.to_f64()).filter(|value| value.is_finite())
    }

    #[inline]
    fn sqrt(self) -> Self {
        self.sqrt()
    }

    #[inline]
    fn abs(self) -> Self {
        self.abs()
    }
}

/// Higher powers than this are found by squaring, so that none takes long.
const MAX_FACTORS: u64 = 256;

/// `base` to an integer power, multiplied from left to right as the manuals define it. A negative
/// power is one over the positive one.
#[inline]
#[track_caller]
pub(crate) fn power<T>(base: T, exponent: i64, one: T) -> T
where
    T: Copy + Mul<Output = T> + Div<Output = T>,
{
    let count = exponent.unsigned_abs();
    let mut product = if count == 0 { one } else { base };
    if count <= MAX_FACTORS {
        for _ in 1..count {
            product = product * base;
        }
    } else {
        for bit in (0..count.ilog2()).rev() {
            product = product * product;
            if count >> bit & 1 == 1 {
                product = product * base;
            }
        }
    }
    if exponent < 0 { one / product } else { product }
}
