//! The operators of section 15 that the number types do not have as they are.

use super::{Int, LongInt, LongReal, Real, long_real, real};
use crate::{Float, Integer};

impl Int {
    /// `LENG`.
    #[inline]
    pub const fn long_int(self) -> LongInt {
        self.int()
    }

    /// The same value as a real.
    #[inline]
    pub const fn real(self) -> Real {
        self.short()
    }
}

/// `**` on a real: multiplications one after another, and then an inversion if need be.
#[inline]
#[track_caller]
pub fn raised<T: Float>(base: T, exponent: impl Integer) -> T {
    let exponent = exponent.to_i64();
    let mut product = if exponent == 0 { T::ONE } else { base };
    for _ in 1..exponent.unsigned_abs() {
        product = product * base;
    }
    if exponent < 0 { T::ONE / product } else { product }
}

/// `ODD`.
#[inline]
pub fn is_odd(number: impl Integer) -> bool {
    number.to_i64() & 1 == 1
}

/// `ENTIER`: the greatest integer that is not above `x`.
#[inline]
#[track_caller]
pub fn entier(x: Real) -> Int {
    x.floor().short_int()
}

/// `ENTIER` of a long real.
#[inline]
#[track_caller]
pub fn long_entier(x: LongReal) -> LongInt {
    x.floor()
}

/// `ROUND`: halves go upwards.
#[inline]
#[track_caller]
pub fn round(x: Real) -> Int {
    entier(x + real!(0.5))
}

/// `ROUND` of a long real.
#[inline]
#[track_caller]
pub fn long_round(x: LongReal) -> LongInt {
    long_entier(x + long_real!(0.5))
}

/// The limit for a loop whose step may be zero, since such a loop ignores its `TO` part.
#[inline]
pub fn loop_limit<T: Limited>(step: T, limit: T) -> T {
    if step.to_i64() == 0 { T::MAX } else { limit }
}

/// The type of a loop's counter.
pub trait Limited: Integer {
    const MAX: Self;
}

impl Limited for Int {
    const MAX: Self = Self::MAX;
}

impl Limited for i32 {
    const MAX: Self = Self::MAX;
}
