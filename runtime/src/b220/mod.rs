//! The arithmetic of the Burroughs 220, and the library of its Algebraic Compiler.
//!
//! A word is a sign and ten decimal digits, so there is a minus zero. Everything truncates.
//! Overflow only sets a flag, and an error in the library only prints a message.
//!
//! ```
//! use algolx_runtime::b220::{Int, Real, real, sqrt};
//!
//! let third = real!(1.0) / real!(3.0);
//! assert_eq!(third * real!(3.0), real!(0.99999999));
//! assert_eq!(sqrt(Int(2).float()), real!(1.4142136));
//! assert_eq!(Real::from_word(Int(5_110_000_000)), real!(1.0));
//! ```

mod alarm;
mod circular;
mod exponential;
mod int;
mod powers;
mod real;
mod registers;
#[cfg(test)]
mod vectors;

pub use alarm::take_overflow;
pub(crate) use alarm::{Alarm, report_overflow, set_listener};
pub use circular::{arccos, arcsin, arctan, cos, romxx, sin, tan};
pub use exponential::{cosh, entire, exp, log, sinh, sqrt, tanh};
pub use int::Int;
pub use real::Real;

#[doc(inline)]
pub use crate::b220_real as real;

/// One more than the largest magnitude of a word.
const WORD: u64 = 10_000_000_000;

/// What a library routine returns after an error.
const ERROR_WORD: Int = Int(10);

const POWERS_OF_TEN: [u64; 20] = {
    let mut powers = [1; 20];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// Gives a word type the comparisons of the machine, which orders all words as integers by their
/// `rank`, and the intrinsic functions that compare.
macro_rules! compared_as_words {
    ($name:ident) => {
        impl $name {
            /// `MAX`.
            #[inline]
            #[must_use]
            pub fn max(self, other: impl Into<Self>) -> Self {
                let other = other.into();
                if other > self { other } else { self }
            }

            /// `MIN`.
            #[inline]
            #[must_use]
            pub fn min(self, other: impl Into<Self>) -> Self {
                let other = other.into();
                if other < self { other } else { self }
            }

            /// The word that `NEQ` yields, which is minus zero for equal negative operands.
            pub fn neq(self, other: impl Into<Self>) -> $crate::b220::Int {
                let other = other.into();
                let differ = self != other;
                let negative = !differ && self.is_sign_negative() && other.is_sign_negative();
                $crate::b220::Int::signed(negative, differ.into())
            }
        }

        /// Clears the overflow flag, as the machine's comparison did.
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::b220::alarm::clear_overflow();
                self.rank() == other.rank()
            }
        }

        /// Clears the overflow flag, as the machine's comparison did.
        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                $crate::b220::alarm::clear_overflow();
                Some(self.rank().cmp(&other.rank()))
            }
        }

        impl PartialEq<i64> for $name {
            #[inline]
            fn eq(&self, literal: &i64) -> bool {
                self.partial_cmp(literal) == Some(std::cmp::Ordering::Equal)
            }
        }

        /// A bare `0` is a test of the sign, which leaves the overflow flag alone.
        impl PartialOrd<i64> for $name {
            #[inline]
            fn partial_cmp(&self, literal: &i64) -> Option<std::cmp::Ordering> {
                match literal {
                    0 => Some(self.rank().cmp(&0)),
                    _ => self.partial_cmp(&Self::from($crate::b220::Int(*literal))),
                }
            }
        }

        impl PartialEq<$name> for i64 {
            #[inline]
            fn eq(&self, other: &$name) -> bool {
                other == self
            }
        }

        impl PartialOrd<$name> for i64 {
            #[inline]
            fn partial_cmp(&self, other: &$name) -> Option<std::cmp::Ordering> {
                other.partial_cmp(self).map(std::cmp::Ordering::reverse)
            }
        }
    };
}

use compared_as_words;
