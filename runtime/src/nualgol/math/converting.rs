//! Variables that are passed by name for a parameter of another type.

use super::{Number, round};
use crate::Complex;
use crate::nualgol::Failure;
use crate::u1108::{Int, Real, Real2};

/// A variable seen as one of type `T`: each fetch and each store converts (7.1.5.1).
pub trait Converting<T> {
    /// The variable's value as a `T`.
    #[track_caller]
    fn fetch_converted(&self) -> T;

    /// Assigns a `T` to the variable.
    #[track_caller]
    fn store_converted(&mut self, value: T);
}

macro_rules! conversions {
    ($($variable:ty as $formal:ty: $fetch:expr, $store:expr;)*) => {$(
        impl Converting<$formal> for $variable {
            #[inline]
            fn fetch_converted(&self) -> $formal {
                $fetch(*self)
            }

            #[inline]
            fn store_converted(&mut self, value: $formal) {
                *self = $store(value);
            }
        }
    )*};
}

#[track_caller]
fn refuse<T, U>(_: Complex<T>) -> U {
    Failure::TypeConversion.raise("a complex value is assigned to a variable that is not complex")
}

/// The value of a variable as a `T`.
#[inline]
#[track_caller]
pub fn converted<T>(variable: &impl Converting<T>) -> T {
    variable.fetch_converted()
}

/// Assigns a `T` to a variable of another type.
#[inline]
#[track_caller]
pub fn assign_converted<T>(variable: &mut impl Converting<T>, value: T) {
    variable.store_converted(value);
}

conversions! {
    Int as Real: Int::real, round;
    Int as Real2: Int::real2, round;
    Int as Complex<Real>: Int::complex, refuse;
    Real as Int: round, Int::real;
    Real as Real2: Real::real2, Real2::real;
    Real as Complex<Real>: Real::complex, refuse;
    Real2 as Int: round, Int::real2;
    Real2 as Real: Real2::real, Real::real2;
    Real2 as Complex<Real>: Real2::complex, refuse;
    i64 as f64: Number::to_f64, round;
    i64 as Complex<f64>: Complex::from, refuse;
    f64 as i64: round, Number::to_f64;
    f64 as Complex<f64>: Complex::from, refuse;
}
