//! Short and long hexadecimal floating-point numbers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::word::{self, FRACTION, LONG, SHORT, SIGN};
use crate::decimal::{Binary, Decimal, Ties};
use crate::float::power;
use crate::{Float, Integer};

/// A short real: six hexadecimal digits, or about seven decimal ones. Arithmetic truncates.
#[derive(Clone, Copy, Default)]
pub struct Real(u32);

/// A long real: fourteen hexadecimal digits, or about sixteen decimal ones. Arithmetic truncates.
#[derive(Clone, Copy, Default)]
pub struct LongReal(u64);

/// The [`Real`] that is nearest to a decimal literal, found while compiling: `real!(0.1)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __s360_real {
    ($value:literal) => {
        const { $crate::s360::Real::literal(stringify!($value)) }
    };
}

/// The [`LongReal`] that is nearest to a decimal literal, found while compiling: `long_real!(1e-7)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __s360_long_real {
    ($value:literal) => {
        const { $crate::s360::LongReal::literal(stringify!($value)) }
    };
}

/// The normalised word that is nearest to a value, halves going away from zero. It is zero if the
/// value is too small, and there is none if it is too large.
const fn nearest_word(value: Binary, digits: u32) -> Option<u64> {
    if value.mantissa == 0 {
        return Some(0);
    }
    let mut exponent = (value.magnitude() + 3) >> 2;
    let mut fraction = value.units(4 * (exponent - digits as i32), Ties::Away);
    if fraction >> (4 * digits) != 0 {
        fraction >>= 4;
        exponent += 1;
    }
    let rest = (value.negative as u64) << 63 | fraction << (4 * (LONG - digits));
    match exponent + 64 {
        ..0 => Some(0),
        characteristic @ 0..128 => Some(rest | (characteristic as u64) << 56),
        _ => None,
    }
}

macro_rules! real_type {
    ($name:ident($raw:ty), $digits:ident) => {
        impl $name {
            /// True zero.
            pub const ZERO: Self = Self(0);
            /// The number one.
            pub const ONE: Self = Self::from_word(0x411 << 52);
            /// The greatest number, about 7.237e75.
            pub const MAX: Self = Self::from_word(!SIGN);
            /// The least normalised number above zero, about 5.398e-79.
            pub const MIN_POSITIVE: Self = Self::from_word(1 << 52);
            /// The distance from one to the next number above it.
            pub const EPSILON: Self = Self::from_word((0x42 - $digits as u64) << 56 | 1 << 52);
            /// The number that is nearest to π.
            pub const PI: Self = Self::literal("3.14159265358979323846264");

            /// The number with this image in storage.
            #[inline]
            pub const fn from_bits(bits: $raw) -> Self {
                Self(bits)
            }

            /// The number's image in storage.
            #[inline]
            pub const fn to_bits(self) -> $raw {
                self.0
            }

            #[inline]
            pub(super) const fn from_word(word: u64) -> Self {
                Self((word >> (64 - <$raw>::BITS)) as $raw)
            }

            #[inline]
            pub(super) const fn word(self) -> u64 {
                (self.0 as u64) << (64 - <$raw>::BITS)
            }

            pub(super) const fn nearest(value: Binary) -> Option<Self> {
                match nearest_word(value, $digits) {
                    Some(word) => Some(Self::from_word(word)),
                    None => None,
                }
            }

            /// For the literal macros, in which a failure is an error at compile time.
            #[doc(hidden)]
            pub const fn literal(text: &str) -> Self {
                let value = match Binary::parse(text) {
                    Some(value) => Self::nearest(value),
                    None => None,
                };
                assert!(value.is_some(), "not a decimal number below 7.237e75");
                if let Some(value) = value { value } else { Self::ZERO }
            }

            /// The nearest number: zero if `value` is too small, `None` if it is too large or NaN.
            pub const fn from_f64(value: f64) -> Option<Self> {
                match Binary::from_f64(value) {
                    Some(value) => Self::nearest(value),
                    None => None,
                }
            }

            /// The nearest `f64`.
            pub const fn to_f64(self) -> f64 {
                self.binary().to_f64()
            }

            const fn binary(self) -> Binary {
                let (word, mantissa) = (self.word(), self.word() & FRACTION);
                let exponent = 4 * (word::characteristic(word) as i32 - 64) - 56;
                Binary { negative: word & SIGN != 0 && mantissa != 0, mantissa, exponent }
            }

            /// The power of 16 by which the fraction is multiplied: 1 for one, and 0 for zero.
            #[inline]
            pub const fn exponent(self) -> i32 {
                if self.is_zero() { 0 } else { word::characteristic(self.word()) as i32 - 64 }
            }

            #[inline]
            pub(super) const fn is_zero(self) -> bool {
                self.word() & FRACTION == 0
            }

            #[inline]
            pub(super) const fn is_negative(self) -> bool {
                self.word() & SIGN != 0 && !self.is_zero()
            }

            /// The absolute value.
            #[inline]
            #[must_use]
            pub const fn abs(self) -> Self {
                Self::from_word(self.word() & !SIGN)
            }

            /// Half of the number, as the halve instruction gives it.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn halve(self) -> Self {
                Self::from_word(word::halve::<$digits>(self.word()))
            }

            /// An integer power. A negative one is one over the positive one.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn powi(self, exponent: impl Integer) -> Self {
                power(self, exponent.to_i64(), Self::ONE)
            }
        }

        impl Float for $name {
            const ONE: Self = Self::ONE;

            fn to_binary(self) -> Option<Binary> {
                Some(self.binary())
            }

            fn from_binary(value: Binary) -> Option<Self> {
                Self::nearest(value)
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

        impl Neg for $name {
            type Output = Self;

            /// A true zero stays one, so that no program meets a minus zero.
            #[inline]
            fn neg(self) -> Self {
                if self.0 == 0 { self } else { Self::from_word(self.word() ^ SIGN) }
            }
        }

        real_type!($name, $digits: Add add = add);
        real_type!($name, $digits: Sub sub = subtract);
        real_type!($name, $digits: Mul mul = multiply);
        real_type!($name, $digits: Div div = divide);
        $crate::operands::bare_arithmetic!($name, i32, $name::from);
        $crate::operands::bare_comparisons!($name, i32, $name::from);

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                word::compare::<$digits>(self.word(), other.word()).is_eq()
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(word::compare::<$digits>(self.word(), other.word()))
            }
        }

        /// With a precision, the exact value rounded to so many places. Without one, the fewest
        /// digits that read back as the same number.
        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let exact = Decimal::from(self.binary());
                if formatter.precision().is_some() {
                    return exact.fmt(formatter);
                }
                let mut rounded = (1..=18).map(|count| exact.significant(count, Ties::Even));
                let shortest = rounded.find(|text| Self::parse(&text.to_string()) == Some(*self));
                shortest.unwrap_or(exact).fmt(formatter)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, formatter)
            }
        }
    };
    (
        $name:ident, $digits:ident: $operator:ident $method:ident
        = $instruction:ident
    ) => {
        impl $operator for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                Self::from_word(word::$instruction::<$digits>(self.word(), other.word()))
            }
        }
    };
}

real_type!(Real(u32), SHORT);
real_type!(LongReal(u64), LONG);
