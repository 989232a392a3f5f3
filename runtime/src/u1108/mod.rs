//! The numbers of the UNIVAC 1100 series, and its character code.
//!
//! Every real result is rounded to the nearest number, with ties away from zero. One that is too
//! small is zero, and one that is too large is a run error.

pub mod fieldata;
mod int;
mod real;
mod real2;

pub use int::Int;
pub use real::Real;
pub use real2::Real2;

pub use crate::{u1108_real as real, u1108_real2 as real2};

/// Two single-precision parts.
pub type Complex = crate::Complex<Real>;

/// The 36 bits of a word.
pub(crate) const WORD_MASK: u64 = (1 << 36) - 1;

/// A [`Real`] constant: `real!(0.1)`.
#[doc(hidden)]
#[macro_export]
macro_rules! u1108_real {
    ($literal:literal) => {
        const { $crate::u1108::Real::from_literal(stringify!($literal)) }
    };
}

/// A [`Real2`] constant, with all its digits: `real2!(3.14159265358979324)`.
#[doc(hidden)]
#[macro_export]
macro_rules! u1108_real2 {
    ($literal:literal) => {
        const { $crate::u1108::Real2::from_literal(stringify!($literal)) }
    };
}

/// Gives a real type `+=` and its kin, and `Display` with `digits` significant digits.
macro_rules! real_conveniences {
    ($name:ident, $digits:literal, $from_int:ident) => {
        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let exact = $crate::decimal::Decimal::from(self.binary());
                match formatter.precision() {
                    Some(_) => exact.fmt(formatter),
                    None => exact.significant($digits, Ties::Even).fmt(formatter),
                }
            }
        }

        $crate::operands::bare_arithmetic!($name, i64, |whole| $crate::u1108::Int(whole)
            .$from_int());
        $crate::operands::bare_comparisons!($name, i64, |whole| $crate::u1108::Int(whole)
            .$from_int());
    };
}

use real_conveniences;
