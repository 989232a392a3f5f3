//! The 36-bit integer.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::{Complex, Real, Real2, WORD_MASK};
use crate::counting::machine_integer;
use crate::decimal::Binary;
use crate::{Fault, Integer};

/// An integer between -(2³⁵ - 1) and 2³⁵ - 1. A result outside that range is a run error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int(pub i64);

impl Int {
    /// The largest integer. Ones' complement makes its negative the smallest.
    pub const MAX: Self = Self((1 << 35) - 1);

    /// The value, if it fits a word.
    #[inline]
    pub const fn checked(value: i64) -> Option<Self> {
        if value.unsigned_abs() <= Self::MAX.0 as u64 { Some(Self(value)) } else { None }
    }

    #[inline]
    #[track_caller]
    fn fitted(value: i64) -> Self {
        match Self::checked(value) {
            Some(value) => value,
            None => Fault::IntegerOverflow.raise(),
        }
    }

    #[inline]
    #[track_caller]
    fn divisor(self) -> i64 {
        if self.0 == 0 {
            Fault::IntegerDivideByZero.raise();
        }
        self.0
    }

    /// The absolute value.
    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self(self.0.wrapping_abs())
    }

    /// The nearest single-precision number.
    #[inline]
    pub fn real(self) -> Real {
        Real::from_f64(self.0 as f64)
    }

    /// The same value in double precision.
    #[inline]
    pub fn real2(self) -> Real2 {
        Real2::exactly(Binary::from_i64(self.0))
    }

    /// The complex number with this real part.
    #[inline]
    pub fn complex(self) -> Complex {
        self.real().into()
    }

    /// The word, in ones' complement.
    pub const fn to_word(self) -> u64 {
        (if self.0 < 0 { !self.0.unsigned_abs() } else { self.0 as u64 }) & WORD_MASK
    }

    /// The value of the low 36 bits. Minus zero is zero.
    pub const fn from_word(word: u64) -> Self {
        let negative = word >> 35 & 1 == 1;
        Self(if negative { -((!word & WORD_MASK) as i64) } else { (word & WORD_MASK) as i64 })
    }
}

impl Integer for Int {
    #[inline]
    fn to_i64(self) -> i64 {
        self.0
    }

    #[inline]
    fn from_i64(value: i64) -> Self {
        Self(value)
    }
}

impl Neg for Int {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl Add for Int {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn add(self, other: Self) -> Self {
        Self::fitted(self.0.wrapping_add(other.0))
    }
}

impl Sub for Int {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn sub(self, other: Self) -> Self {
        Self::fitted(self.0.wrapping_sub(other.0))
    }
}

impl Mul for Int {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn mul(self, other: Self) -> Self {
        match self.0.checked_mul(other.0) {
            Some(product) => Self::fitted(product),
            None => Fault::IntegerOverflow.raise(),
        }
    }
}

impl Div for Int {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn div(self, other: Self) -> Self {
        Self(self.0.wrapping_div(other.divisor()))
    }
}

impl Rem for Int {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn rem(self, other: Self) -> Self {
        Self(self.0.wrapping_rem(other.divisor()))
    }
}

machine_integer!(Int(i64));

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
