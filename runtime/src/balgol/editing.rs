//! Numbers as the `I`, `X`, `F` and `S` phrases show them. Nothing is rounded (chapter VIII).

use std::fmt::Write;

use super::item::Datum;
use crate::b220::Real;
use crate::decimal::{Decimal, Ties};

/// A host's number is first rounded to this many digits, so that 0.3 is not cut to `.29`.
const HOST_DIGITS: usize = 13;

impl Datum {
    /// The sign and size of the value as an integer.
    pub(super) fn as_integer(self) -> (bool, u64) {
        match self {
            Self::Word(word) => (word.is_sign_negative(), word.magnitude()),
            Self::Integer(value) => (value < 0, value.unsigned_abs()),
            Self::Real(value) => Self::Integer(value as i64).as_integer(),
        }
    }
}

/// Adds the `I` form.
pub(super) fn integer(datum: Datum, text: &mut String) {
    let (negative, magnitude) = datum.as_integer();
    let _ = write!(text, "{}{magnitude}", if negative { "-" } else { "" });
}

/// A floating number, worth `0.digits` times 10 to the `power`.
pub(super) struct Floating {
    negative: bool,
    digits: [u8; HOST_DIGITS],
    power: i32,
    is_zero: bool,
}

impl Floating {
    /// `None` for the host's infinities and NaN.
    pub fn of(datum: Datum) -> Option<Self> {
        let value = match datum {
            Datum::Word(word) => {
                return Some(Self::of_word(Real::from_word(word)));
            }
            Datum::Integer(value) => value as f64,
            Datum::Real(value) => value,
        };
        if value == 0.0 {
            return Some(Self::of_word(Real::default()));
        }
        let decimal = Decimal::of(value)?.significant(HOST_DIGITS, Ties::Even);
        let digits = decimal.digits(HOST_DIGITS).as_bytes().try_into().ok()?;
        Some(Self { negative: value < 0.0, digits, power: decimal.exponent(), is_zero: false })
    }

    fn of_word(real: Real) -> Self {
        let mut digits = [b'0'; HOST_DIGITS];
        let mut mantissa = real.mantissa();
        for digit in digits[..8].iter_mut().rev() {
            *digit += (mantissa % 10) as u8;
            mantissa /= 10;
        }
        let is_zero = real.word().magnitude() == 0;
        Self { negative: real.is_sign_negative(), digits, power: real.exponent() - 50, is_zero }
    }

    /// Adds `count` digits from the one at `first`, with zeros on both sides of those there are.
    fn push_digits(&self, first: i32, count: usize, text: &mut String) {
        let digit = |index: i32| self.digits.get(usize::try_from(index).ok()?).copied();
        text.extend((first..).take(count).map(|index| char::from(digit(index).unwrap_or(b'0'))));
    }

    fn whole_digits(&self) -> usize {
        usize::try_from(self.power).unwrap_or(0)
    }

    /// Adds the `X` form.
    pub fn fixed(&self, places: usize, text: &mut String) {
        if self.negative {
            text.push('-');
        }
        if places == 0 && self.power < 0 {
            text.push('0');
        }
        self.push_digits(0, self.whole_digits(), text);
        text.push('.');
        self.push_digits(self.power, places, text);
    }

    /// Adds the `S` form, unless the whole part alone has more digits than that.
    pub fn significant(&self, count: usize, text: &mut String) -> Option<()> {
        self.fixed(count.checked_sub(self.whole_digits())?, text);
        Some(())
    }

    /// Adds the `F` form.
    pub fn scientific(&self, count: usize, text: &mut String) {
        text.push_str(if self.negative && !self.is_zero { "-." } else { "." });
        self.push_digits(0, count, text);
        let power = if self.is_zero { 0 } else { self.power };
        let _ = write!(text, ",{}{:02}", if power < 0 { '-' } else { ' ' }, power.abs());
    }
}

/// A value as monitor lines and dumps show it: ten digits, or `digits` of a floating number.
pub(super) fn diagnostic(datum: Datum, is_floating: bool, digits: usize) -> String {
    if !is_floating {
        let (negative, magnitude) = datum.as_integer();
        return format!("{} {magnitude:010}", if negative { '-' } else { ' ' });
    }
    let mut text = String::new();
    match Floating::of(datum) {
        Some(number) => number.scientific(digits, &mut text),
        None => text.push('*'),
    }
    format!("{text:>width$}", width = digits + 6)
}
