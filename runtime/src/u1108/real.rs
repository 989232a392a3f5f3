//! Single precision: a 27-bit fraction and an 8-bit exponent.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Complex, Real2, WORD_MASK, real_conveniences};
use crate::decimal::{Binary, Ties};
use crate::{Fault, Float};

const FRACTION_BITS: u32 = 27;
const EXPONENT_BIAS: i32 = 128;

/// The bits of an `f64` that lie below the last place, and their value at a tie.
const SURPLUS: u64 = (1 << (53 - FRACTION_BITS)) - 1;
const TIE: u64 = SURPLUS / 2 + 1;

/// 2⁻¹²⁹, the smallest magnitude, and 2¹²⁷, the first that is too large.
const SMALLEST: f64 = f64::from_bits((1023 - 129) << 52);
const TOO_LARGE: f64 = f64::from_bits((1023 + 127) << 52);

/// A real number of about 8 digits, between 1.47e-39 and 1.70e38 in magnitude.
///
/// An `f64` holds each one exactly, so the host does the arithmetic and the result is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Real(f64);

impl Real {
    /// What [`real!`](super::real) calls.
    #[doc(hidden)]
    pub const fn from_literal(text: &str) -> Self {
        let value = match Binary::parse(text) {
            Some(value) => Self::nearest(value),
            None => None,
        };
        assert!(value.is_some(), "not a number within the range of Real");
        match value {
            Some(value) => value,
            None => Self(0.0),
        }
    }

    const fn nearest(value: Binary) -> Option<Self> {
        let value = value.round(FRACTION_BITS, Ties::Away).to_f64();
        if value.abs() >= TOO_LARGE {
            return None;
        }
        Some(Self(if value.abs() < SMALLEST { 0.0 } else { value }))
    }

    /// The nearest number. One that is too large is a run error.
    #[inline]
    #[track_caller]
    pub fn from_f64(value: f64) -> Self {
        let rounded = f64::from_bits(value.to_bits().wrapping_add(TIE) & !SURPLUS);
        if (SMALLEST..TOO_LARGE).contains(&rounded.abs()) {
            Self(rounded)
        } else if value.abs() < SMALLEST {
            Self(0.0)
        } else {
            Fault::Overflow.raise()
        }
    }

    /// Rounds a result of the host. The host's own rounding may have carried it up onto a tie, in
    /// which case `error`, the true result less `value`, has the opposite sign.
    #[inline]
    #[track_caller]
    fn from_result(value: f64, inexact_tie: bool, error: impl FnOnce() -> f64) -> Self {
        let falls_short = inexact_tie && error() * value < 0.0;
        Self::from_f64(if falls_short { f64::from_bits(value.to_bits() - 1) } else { value })
    }

    /// Exactly the value.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        self.0
    }

    /// The absolute value.
    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// The same value in double precision.
    #[inline]
    pub fn real2(self) -> Real2 {
        Real2::exactly(self.binary())
    }

    /// The complex number with this real part.
    #[inline]
    pub fn complex(self) -> Complex {
        self.into()
    }

    /// The word: sign, biased exponent and fraction, all complemented if the number is negative.
    pub fn to_word(self) -> u64 {
        let value = self.binary().round(FRACTION_BITS, Ties::Away);
        if value.mantissa == 0 {
            return 0;
        }
        let word = ((value.magnitude() + EXPONENT_BIAS) as u64) << FRACTION_BITS | value.mantissa;
        if value.negative { !word & WORD_MASK } else { word }
    }

    /// The value of the low 36 bits, whose fraction need not be normalised.
    pub fn from_word(word: u64) -> Self {
        let negative = word >> 35 & 1 == 1;
        let word = (if negative { !word } else { word }) & WORD_MASK;
        let exponent = (word >> FRACTION_BITS) as i32 - EXPONENT_BIAS - FRACTION_BITS as i32;
        let mantissa = word & ((1 << FRACTION_BITS) - 1);
        Self::nearest(Binary { negative, mantissa, exponent }).unwrap_or_default()
    }

    #[inline]
    fn binary(self) -> Binary {
        Binary::from_f64(self.0).unwrap_or_default()
    }
}

#[inline]
fn is_tie(value: f64) -> bool {
    value.to_bits() & SURPLUS == TIE
}

impl Float for Real {
    const ONE: Self = Self(1.0);

    fn to_binary(self) -> Option<Binary> {
        Some(self.binary())
    }

    fn from_binary(value: Binary) -> Option<Self> {
        Self::nearest(value)
    }

    #[inline]
    fn sqrt(self) -> Self {
        let root = self.0.sqrt();
        Self::from_result(root, is_tie(root), || root.mul_add(-root, self.0))
    }
}

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(0.0 - self.0)
    }
}

impl Add for Real {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let taken = sum - self.0;
        let error = (self.0 - (sum - taken)) + (other.0 - taken);
        // Exact ties are common, so one rarely taken branch tests for both conditions.
        Self::from_result(sum, is_tie(sum) & (error != 0.0), || error)
    }
}

impl Sub for Real {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Real {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self::from_result(product, is_tie(product), || self.0.mul_add(other.0, -product))
    }
}

impl Div for Real {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn div(self, other: Self) -> Self {
        if other.0 == 0.0 {
            Fault::DivideByZero.raise();
        }
        let quotient = self.0 / other.0;
        let error = || quotient.mul_add(-other.0, self.0) / other.0;
        Self::from_result(quotient, is_tie(quotient), error)
    }
}

real_conveniences!(Real, 8, real);
