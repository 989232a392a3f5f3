//! Exact conversion between binary fractions and decimal digits, for any machine.
//!
//! A real type takes itself apart into a [`Binary`], whose [`Decimal`] digits are then rounded and
//! laid out by a dialect. Reading goes the other way, through [`Binary::parse`].
//!
//! ```
//! use algolx_runtime::decimal::{Decimal, Ties};
//!
//! let number = Decimal::of(-1234.5_f64).unwrap();
//! assert_eq!(number.fractional(0, Ties::Away).whole(), "1235");
//! let rounded = number.significant(3, Ties::Even);
//! assert_eq!((rounded.digits(3).as_str(), rounded.exponent()), ("123", 4));
//! ```

mod binary;
mod digits;
mod natural;

pub use binary::Binary;
pub use digits::Decimal;

/// Where rounding to nearest sends a value that lies exactly halfway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    /// To the neighbour whose last digit is even.
    Even,
    /// Away from zero.
    Away,
}
