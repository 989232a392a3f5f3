//! The arithmetic procedures of table 7-4, for the machine's numbers and the host's alike.

mod complex;
mod converting;
pub(super) mod random;
mod wide;

use std::ops::Sub;

pub use converting::{Converting, assign_converted, converted};

use super::Failure;
use crate::u1108::{Int, Real, Real2};
use crate::{Complex, Fault, Float, Integer};

/// An integer or real type.
pub trait Number: Copy + Default + PartialOrd + Sub<Output = Self> {
    /// The nearest `f64`.
    fn to_f64(self) -> f64;

    /// The nearest number of the type. One that is out of range is a run error.
    #[track_caller]
    fn from_f64(value: f64) -> Self;
}

/// A real type.
pub trait RealNumber: Number + Float {
    /// The integer type that goes with it.
    type Int: Number + Integer;

    /// The function's value, for an argument in its domain.
    #[track_caller]
    fn evaluate(self, function: Function) -> Self {
        Self::from_f64(function.on_host(self.to_f64()))
    }

    /// A positive number to a power.
    #[track_caller]
    fn raised(self, exponent: Self) -> Self {
        Self::from_f64(self.to_f64().powf(exponent.to_f64()))
    }

    /// A number that is not zero to an integer power.
    #[inline]
    #[track_caller]
    fn raised_to_integer(self, exponent: i64) -> Self {
        Self::from_f64(crate::float::power(self.to_f64(), exponent, 1.0))
    }

    /// The largest whole number that is not greater.
    #[inline]
    fn floor(self) -> f64 {
        self.to_f64().floor()
    }

    /// The nearest whole number; the greater of two that are equally near.
    #[inline]
    fn nearest_whole(self) -> f64 {
        let floor = RealNumber::floor(self);
        if self.to_f64() - floor >= 0.5 { floor + 1.0 } else { floor }
    }
}

/// A real or complex type.
pub trait Elementary: Copy {
    /// The function's value. An argument outside its domain is a run error.
    #[track_caller]
    fn apply(self, function: Function) -> Self;

    /// This number to a power of its own type.
    #[track_caller]
    fn power(self, exponent: Self) -> Self;

    /// This number to an integer power.
    #[track_caller]
    fn integer_power(self, exponent: i64) -> Self;
}

macro_rules! functions {
    ($($name:ident $variant:ident $host:ident $doc:literal,)*) => {
        /// One of the elementary functions.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $($variant),*
        }

        impl Function {
            #[inline]
            fn on_host(self, x: f64) -> f64 {
                match self {
                    $(Self::$variant => x.$host()),*
                }
            }
        }

        $(
            #[doc = $doc]
            #[inline]
            #[track_caller]
            pub fn $name<T: Elementary>(x: T) -> T {
                x.apply(Function::$variant)
            }
        )*
    };
}

functions! {
    sqrt Sqrt sqrt "The square root.",
    cbroot Cbroot cbrt "The cube root.",
    exp Exp exp "The exponential function.",
    ln Ln ln "The natural logarithm.",
    sin Sin sin "The sine.",
    cos Cos cos "The cosine.",
    tan Tan tan "The tangent.",
    arcsin Arcsin asin "The inverse sine.",
    arccos Arccos acos "The inverse cosine.",
    arctan Arctan atan "The inverse tangent.",
    sinh Sinh sinh "The hyperbolic sine.",
    cosh Cosh cosh "The hyperbolic cosine.",
    tanh Tanh tanh "The hyperbolic tangent.",
}

#[cold]
#[track_caller]
fn outside_domain(function: Function, x: impl std::fmt::Debug) -> ! {
    Failure::ArgumentRange.raise(format!("{function:?}({x:?})").to_uppercase())
}

#[inline]
#[track_caller]
fn require_power_of_zero(is_positive: bool) {
    if !is_positive {
        Failure::ArgumentRange.raise("zero can only be raised to a positive power");
    }
}

macro_rules! elementary_reals {
    ($($real:ty),*) => {$(
        impl Elementary for $real {
            #[inline]
            fn apply(self, function: Function) -> Self {
                let is_outside = match function {
                    Function::Sqrt => self < Self::default(),
                    Function::Ln => self <= Self::default(),
                    Function::Arcsin | Function::Arccos => self.abs() > <Self as Float>::ONE,
                    _ => false,
                };
                if is_outside {
                    outside_domain(function, Number::to_f64(self));
                }
                if function == Function::Sqrt { Float::sqrt(self) } else { self.evaluate(function) }
            }

            fn power(self, exponent: Self) -> Self {
                let zero = Self::default();
                if self > zero {
                    self.raised(exponent)
                } else if self == zero {
                    require_power_of_zero(exponent > zero);
                    zero
                } else if RealNumber::floor(exponent) == -RealNumber::floor(-exponent) {
                    self.integer_power(RealNumber::floor(exponent) as i64)
                } else {
                    Failure::ArgumentRange.raise("a negative number to a fractional power")
                }
            }

            #[inline]
            fn integer_power(self, exponent: i64) -> Self {
                if self == Self::default() {
                    require_power_of_zero(exponent > 0);
                }
                self.raised_to_integer(exponent)
            }
        }
    )*};
}

elementary_reals!(f64, Real, Real2);

impl<T: RealNumber> Elementary for Complex<T> {
    fn apply(self, function: Function) -> Self {
        let z = self.map(T::to_f64);
        match complex::evaluate(function, z) {
            Some(value) => Self::new(T::from_f64(value.re), T::from_f64(value.im)),
            None => outside_domain(function, (z.re, z.im)),
        }
    }

    fn power(self, exponent: Self) -> Self {
        if self == Self::default() {
            require_power_of_zero(exponent.re > T::default());
            return self;
        }
        let value = complex::power(self.map(T::to_f64), exponent.map(T::to_f64));
        Self::new(T::from_f64(value.re), T::from_f64(value.im))
    }

    fn integer_power(self, exponent: i64) -> Self {
        if self == Self::default() {
            require_power_of_zero(exponent > 0);
        }
        let value = self.map(T::to_f64).powi(exponent);
        Self::new(T::from_f64(value.re), T::from_f64(value.im))
    }
}

#[inline]
#[track_caller]
fn whole_below(value: f64, limit: f64) -> i64 {
    let whole = value.nearest_whole();
    if whole.abs() < limit {
        whole as i64
    } else {
        Failure::UndefinedConversion.raise(format_args!("{value:e} is too large for an integer"))
    }
}

macro_rules! numbers {
    ($($number:ty: $to_f64:expr, $from_f64:ident => $converted:expr;)*) => {$(
        impl Number for $number {
            #[inline]
            fn to_f64(self) -> f64 {
                $to_f64(self)
            }

            #[inline]
            fn from_f64($from_f64: f64) -> Self {
                $converted
            }
        }
    )*};
}

numbers! {
    i64: |whole| whole as f64, value => whole_below(value, i64::MAX as f64);
    Int: |whole: Int| whole.0 as f64, value => Self(whole_below(value, (Int::MAX.0 + 1) as f64));
    f64: std::convert::identity, value => value;
    Real: Real::to_f64, value => Real::from_f64(value);
    Real2: Real2::to_f64, value => Real2::from_f64(value);
}

impl RealNumber for f64 {
    type Int = i64;
}

impl RealNumber for Real {
    type Int = Int;
}

/// `base ** exponent`.
#[inline]
#[track_caller]
pub fn pow<T: Elementary>(base: T, exponent: T) -> T {
    base.power(exponent)
}

/// `base ** exponent`, for an integer exponent.
#[inline]
#[track_caller]
pub fn powi<T: Elementary>(base: T, exponent: impl Integer) -> T {
    base.integer_power(exponent.to_i64())
}

/// The largest integer that is not greater.
#[inline]
#[track_caller]
pub fn entier<R: RealNumber>(x: R) -> R::Int {
    Number::from_f64(x.floor())
}

/// The nearest integer, which is `ENTIER(X + 0.5)`.
#[inline]
#[track_caller]
pub fn round<R: RealNumber>(x: R) -> R::Int {
    Number::from_f64(x.nearest_whole())
}

/// `X - ENTIER(X/Y) * Y`, which has the sign of `y`.
#[inline]
#[track_caller]
pub fn modulo<I: Integer + Number>(x: I, y: impl Integer) -> I {
    let (x, y) = (x.to_i64(), y.to_i64());
    if y == 0 {
        Fault::IntegerDivideByZero.raise();
    }
    let remainder = x.wrapping_rem(y);
    I::from_i64(if remainder != 0 && remainder ^ y < 0 { remainder + y } else { remainder })
}

/// The largest of some numbers.
#[inline]
pub fn largest<R: RealNumber>(values: &[R]) -> R {
    values.iter().copied().reduce(|best, x| if x > best { x } else { best }).unwrap_or_default()
}

/// The smallest of some numbers.
#[inline]
pub fn smallest<R: RealNumber>(values: &[R]) -> R {
    values.iter().copied().reduce(|best, x| if x < best { x } else { best }).unwrap_or_default()
}
