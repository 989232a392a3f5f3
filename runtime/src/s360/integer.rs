//! Integers that detect overflow whatever the cargo profile.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::exception::signal;
use super::{Condition, Length};
use crate::Integer;
use crate::counting::machine_integer;

/// A fullword: a 32-bit integer.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int(pub i32);

/// A halfword: a 16-bit integer.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShortInt(pub i16);

macro_rules! integer {
    ($name:ident($raw:ty), $length:ident) => {
        impl $name {
            /// The least integer.
            pub const MIN: Self = Self(<$raw>::MIN);
            /// The greatest integer.
            pub const MAX: Self = Self(<$raw>::MAX);

            /// The absolute value.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn abs(self) -> Self {
                Self::checked(self.0.overflowing_abs())
            }

            /// The sign: -1, 0 or 1.
            #[inline]
            #[must_use]
            pub fn signum(self) -> Self {
                Self(self.0.signum())
            }

            /// The remainder that is never negative.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn rem_euclid(self, divisor: impl Into<Self>) -> Self {
                match divisor.into().0 {
                    0 => self.exceptional(Condition::IntegerDivide),
                    divisor => Self(self.0.wrapping_rem_euclid(divisor)),
                }
            }

            /// A power. A negative one is the integer quotient of one by the positive one.
            #[must_use]
            #[track_caller]
            pub fn pow(self, exponent: impl Integer) -> Self {
                let exponent = exponent.to_i64();
                match (self.0, exponent) {
                    (1 | -1, _) if exponent & 1 == 0 => Self(1),
                    (_, ..0) => Self(1) / self,
                    _ => Self::checked(
                        self.0.overflowing_pow(u32::try_from(exponent).unwrap_or(u32::MAX)),
                    ),
                }
            }

            #[inline]
            #[track_caller]
            pub(super) fn checked((wrapped, overflowed): ($raw, bool)) -> Self {
                if overflowed {
                    return Self(wrapped).exceptional(Condition::IntegerOverflow);
                }
                Self(wrapped)
            }

            #[cold]
            #[inline(never)]
            #[track_caller]
            fn exceptional(self, condition: Condition) -> Self {
                Self(signal(condition, Length::$length, self.long()).split().0 as $raw)
            }
        }

        impl Integer for $name {
            #[inline]
            fn to_i64(self) -> i64 {
                self.0.into()
            }

            #[inline]
            fn from_i64(value: i64) -> Self {
                Self(value as $raw)
            }
        }

        impl From<$name> for $raw {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl Neg for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn neg(self) -> Self {
                Self::checked(self.0.overflowing_neg())
            }
        }

        integer!($name: Add add overflowing_add);
        integer!($name: Sub sub overflowing_sub);
        integer!($name: Mul mul overflowing_mul);

        impl Div for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn div(self, divisor: Self) -> Self {
                match divisor.0 {
                    0 => self.exceptional(Condition::IntegerDivide),
                    divisor => Self::checked(self.0.overflowing_div(divisor)),
                }
            }
        }

        impl Rem for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn rem(self, divisor: Self) -> Self {
                match divisor.0 {
                    0 => self.exceptional(Condition::IntegerDivide),
                    divisor => Self(self.0.wrapping_rem(divisor)),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, formatter)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.0, formatter)
            }
        }

        machine_integer!($name($raw));
    };
    ($name:ident: $operator:ident $method:ident $overflowing:ident) => {
        impl $operator for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                Self::checked(self.0.$overflowing(other.0))
            }
        }
    };
}

integer!(Int(i32), Long);
integer!(ShortInt(i16), Short);
