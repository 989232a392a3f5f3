//! Double precision: a 60-bit fraction and an 11-bit exponent.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Complex, Real, WORD_MASK, real_conveniences};
use crate::decimal::{Binary, Ties};
use crate::{Fault, Float};

const FRACTION_BITS: u32 = 60;
const EXPONENT_BIAS: i32 = 1024;

/// A real number of about 18 digits, between 2.8e-309 and 9.0e307 in magnitude.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Real2 {
    /// Signed, and of exactly 60 bits unless it is zero.
    fraction: i64,
    /// Biased as in the machine, so that zero has the least.
    characteristic: i32,
}

impl Real2 {
    const ZERO: Self = Self { fraction: 0, characteristic: 0 };

    /// What [`real2!`](super::real2) calls.
    #[doc(hidden)]
    pub const fn from_literal(text: &str) -> Self {
        let value = match Binary::parse(text) {
            Some(value) => Self::nearest(value.negative, value.mantissa as u128, value.exponent),
            None => None,
        };
        assert!(value.is_some(), "not a number within the range of Real2");
        match value {
            Some(value) => value,
            None => Self::ZERO,
        }
    }

    /// The nearest number to ±`mantissa` × 2^`exponent`. Since ties go away from zero, a mantissa
    /// that was cut off below its 61st bit rounds as the whole one would.
    #[inline]
    const fn nearest(negative: bool, mantissa: u128, exponent: i32) -> Option<Self> {
        if mantissa == 0 {
            return Some(Self::ZERO);
        }
        let zeros = mantissa.leading_zeros();
        let rounded = (((mantissa << zeros) >> (127 - FRACTION_BITS)) as i64 + 1) >> 1;
        let carry = (rounded >> FRACTION_BITS) as i32;
        let fraction = if negative { -(rounded >> carry) } else { rounded >> carry };
        match exponent + 128 - zeros as i32 + carry + EXPONENT_BIAS {
            ..0 => Some(Self::ZERO),
            characteristic @ 0..2048 => Some(Self { fraction, characteristic }),
            _ => None,
        }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn rounded(negative: bool, mantissa: u128, exponent: i32) -> Self {
        match Self::nearest(negative, mantissa, exponent) {
            Some(value) => value,
            None => Fault::Overflow.raise(),
        }
    }

    /// For a value that is known to be in range.
    #[inline]
    pub(super) fn exactly(value: Binary) -> Self {
        Self::from_binary(value).unwrap_or_default()
    }

    /// The nearest number. One that is too large is a run error.
    #[track_caller]
    pub fn from_f64(value: f64) -> Self {
        match Binary::from_f64(value).and_then(Self::from_binary) {
            Some(value) => value,
            None => Fault::Overflow.raise(),
        }
    }

    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        self.binary().to_f64()
    }

    /// The absolute value.
    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self { fraction: self.fraction.abs(), ..self }
    }

    /// Cut off to single precision, not rounded.
    #[track_caller]
    pub fn real(self) -> Real {
        let value = self.binary();
        let cut = Binary { mantissa: value.mantissa >> 33, exponent: value.exponent + 33, ..value };
        Real::from_f64(cut.to_f64())
    }

    /// The complex number whose real part is this one, cut off to single precision.
    #[track_caller]
    pub fn complex(self) -> Complex {
        self.real().into()
    }

    /// The two words: sign, biased exponent and fraction, all complemented if it is negative.
    pub fn to_words(self) -> [u64; 2] {
        let bits = (self.characteristic as u128) << FRACTION_BITS | self.mantissa();
        let bits = if self.fraction < 0 { !bits } else { bits };
        [(bits >> 36) as u64 & WORD_MASK, bits as u64 & WORD_MASK]
    }

    /// The value of the low 36 bits of each word. The fraction need not be normalised.
    pub fn from_words(words: [u64; 2]) -> Self {
        let negative = words[0] >> 35 & 1 == 1;
        let [high, low] = words.map(|word| (if negative { !word } else { word }) & WORD_MASK);
        let exponent = (high >> 24) as i32 - EXPONENT_BIAS - FRACTION_BITS as i32;
        Self::exactly(Binary { negative, mantissa: (high & 0xFF_FFFF) << 36 | low, exponent })
    }

    #[inline]
    const fn mantissa(self) -> u128 {
        self.fraction.unsigned_abs() as u128
    }

    /// The power of two of the last place.
    #[inline]
    const fn exponent(self) -> i32 {
        self.characteristic - EXPONENT_BIAS - FRACTION_BITS as i32
    }

    pub(crate) const fn binary(self) -> Binary {
        let mantissa = self.fraction.unsigned_abs();
        Binary { negative: self.fraction < 0, mantissa, exponent: self.exponent() }
    }
}

impl Float for Real2 {
    const ONE: Self = Self { fraction: 1 << 59, characteristic: EXPONENT_BIAS + 1 };

    fn to_binary(self) -> Option<Binary> {
        Some(self.binary())
    }

    #[inline]
    fn from_binary(value: Binary) -> Option<Self> {
        Self::nearest(value.negative, value.mantissa.into(), value.exponent)
    }

    fn sqrt(self) -> Self {
        let shift = 66 + (self.exponent() & 1);
        Self::rounded(false, (self.mantissa() << shift).isqrt(), (self.exponent() - shift) / 2)
    }
}

impl PartialOrd for Real2 {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let key = |x: &Self| {
            let sign = x.fraction.signum();
            (sign, sign * i64::from(x.characteristic), x.fraction)
        };
        Some(key(self).cmp(&key(other)))
    }
}

impl Neg for Real2 {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { fraction: -self.fraction, ..self }
    }
}

impl Add for Real2 {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn add(self, other: Self) -> Self {
        let swapped = self.characteristic < other.characteristic;
        let (large, small) = if swapped { (other, self) } else { (self, other) };
        let gap = large.characteristic - small.characteristic;
        if gap > 64 {
            return large;
        }
        let sum = (i128::from(large.fraction) << gap) + i128::from(small.fraction);
        Self::rounded(sum < 0, sum.unsigned_abs(), small.exponent())
    }
}

impl Sub for Real2 {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Real2 {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn mul(self, other: Self) -> Self {
        let product = self.mantissa() * other.mantissa();
        Self::rounded(
            self.fraction ^ other.fraction < 0,
            product,
            self.exponent() + other.exponent(),
        )
    }
}

impl Div for Real2 {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn div(self, other: Self) -> Self {
        if other.fraction == 0 {
            Fault::DivideByZero.raise();
        }
        let quotient = (self.mantissa() << 62) / other.mantissa();
        let exponent = self.exponent() - other.exponent() - 62;
        Self::rounded(self.fraction ^ other.fraction < 0, quotient, exponent)
    }
}

real_conveniences!(Real2, 18, real2);
