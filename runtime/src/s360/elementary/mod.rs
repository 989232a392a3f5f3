//! The elementary functions, by the methods of IBM's FORTRAN IV library.
//!
//! The results have not been compared bit for bit with that library's. Constants are written as
//! their images in storage, and a polynomial's coefficients start with the highest power's.

mod long;
mod short;

use super::exception::signal;
use super::word;
use super::{Condition, Int, Length, LongReal, Real};
use crate::Float;

/// An elementary function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The square root, of a number that is not negative.
    Sqrt,
    /// e to a power of at most 174.673.
    Exp,
    /// The natural logarithm, of a number above zero.
    Ln,
    /// The logarithm to base 10, of a number above zero.
    Log10,
    /// The sine, of less than π × 2^18 radians (long: π × 2^50).
    Sin,
    /// The cosine, with the sine's limits.
    Cos,
    /// The tangent, with the sine's limits, and not too near a pole.
    Tan,
    /// The arcsine, of a number from -1 to 1.
    Asin,
    /// The arccosine, of a number from -1 to 1.
    Acos,
    /// The arctangent, of any number.
    Atan,
}

impl Function {
    pub(super) fn complaint(self) -> &'static str {
        match self {
            Self::Sqrt => "square root of a negative number",
            Self::Exp => "argument of the exponential function too large",
            Self::Ln | Self::Log10 => "logarithm of a number that is not positive",
            Self::Sin | Self::Cos => "argument of the sine or cosine too large",
            Self::Tan => "argument of the tangent too large or too near a pole",
            Self::Asin | Self::Acos | Self::Atan => "argument of the inverse function out of range",
        }
    }
}

macro_rules! functions {
    ($name:ident, $methods:ident, $length:ident) => {
        impl $name {
            /// The function's value, or `None` if the number is outside its domain.
            #[inline]
            #[track_caller]
            pub fn checked(self, function: Function) -> Option<Self> {
                // The methods look at exponents, so they need a normalised argument.
                let x = if self.word() & word::FIRST_DIGIT == 0 { self + Self::ZERO } else { self };
                match function {
                    Function::Sqrt => $methods::sqrt(x),
                    Function::Exp => $methods::exp(x),
                    Function::Ln => $methods::ln(x),
                    Function::Log10 => $methods::log10(x),
                    Function::Sin => $methods::sine(x, if x.is_negative() { 4 } else { 0 }),
                    Function::Cos => $methods::sine(x, 2),
                    Function::Tan => $methods::tan(x),
                    Function::Asin => $methods::asin(x),
                    Function::Acos => $methods::acos(x),
                    Function::Atan => Some($methods::atan(x)),
                }
            }

            #[inline]
            #[track_caller]
            fn apply(self, function: Function) -> Self {
                if let Some(value) = self.checked(function) {
                    return value;
                }
                let condition = Condition::Domain(function, LongReal::from_word(self.word()));
                Self::from_word(signal(condition, Length::$length, LongReal::ZERO).word())
            }

            functions!(sqrt Sqrt, exp Exp, ln Ln, log10 Log10, sin Sin, cos Cos, tan Tan);
            functions!(asin Asin, acos Acos, atan Atan);
        }
    };
    ($($method:ident $function:ident),*) => {$(
        #[doc = concat!("[`Function::", stringify!($function), "`].")]
        /// Any other argument is a [`Condition::Domain`].
        #[inline]
        #[must_use]
        #[track_caller]
        pub fn $method(self) -> Self {
            self.apply(Function::$function)
        }
    )*};
}

functions!(Real, short, Short);
functions!(LongReal, long, Long);

const fn short(bits: u32) -> Real {
    Real::from_bits(bits)
}

const fn long(bits: u64) -> LongReal {
    LongReal::from_bits(bits)
}

const HALF: LongReal = long(0x4080_0000_0000_0000);

/// Horner's rule.
fn polynomial<T: Float, const N: usize>(x: T, coefficients: [T; N]) -> T {
    coefficients.into_iter().reduce(|sum, coefficient| sum * x + coefficient).unwrap_or_default()
}

/// `x` squared, or zero where that could not change the result and might underflow.
fn square_above<T: Float>(x: T, negligible: T) -> T {
    if x.abs() <= negligible { T::default() } else { x * x }
}

fn negated_if<T: Float>(negative: bool, x: T) -> T {
    if negative { -x } else { x }
}

/// Writes a positive `x` as m/a × 2^k, where a is 1 or ½ and m/a lies between √½ and √2.
fn log_reduction(x: LongReal) -> (LongReal, LongReal, LongReal) {
    let fraction = x.word() & word::FRACTION;
    let zeros = fraction.leading_zeros() - 8;
    let m = long(0x40 << 56 | fraction << zeros);
    let n = 4 * x.exponent() - zeros as i32;
    let (a, k) = if m.short().to_bits() > 0x40B5_04F3 { (LongReal::ONE, n) } else { (HALF, n - 1) };
    (m, a, Int(k).long())
}

/// Splits an angle that is measured in eighths of a turn into the number of its octant, counted on
/// from `first`, and its distance from the nearer axis.
fn octant(eighths: LongReal, first: i64) -> (i64, LongReal) {
    let whole = eighths.split().0;
    let fraction = eighths - (long(0x4E << 56 | whole as u64) + LongReal::ZERO);
    let octant = (whole + first) % 8;
    (octant, if octant % 2 == 0 { fraction } else { LongReal::ONE - fraction })
}

/// Whether an octant touches the horizontal axis.
fn is_flat(octant: i64) -> bool {
    matches!(octant % 4, 0 | 3)
}

/// Whether `distance` is at most 8 units in the last place of `eighths`.
fn is_near_pole(distance: LongReal, eighths: LongReal, digits: u32) -> bool {
    let characteristic = word::characteristic(eighths.word()) as u64 + 1 - u64::from(digits);
    distance <= long(characteristic << 56 | 8 << 52)
}

/// Multiplies a result of the exponential function by 16^`power`.
#[track_caller]
fn scaled<const DIGITS: u32>(x: u64, power: i64) -> u64 {
    word::pack::<DIGITS>(x, word::characteristic(x) + power, x & word::FRACTION)
}

/// The result of the exponential function far below zero.
#[track_caller]
fn underflow(length: Length) -> LongReal {
    signal(Condition::Underflow, length, LongReal::ZERO)
}
