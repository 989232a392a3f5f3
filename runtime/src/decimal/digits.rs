//! The decimal digits of a number, and rounding them.

use std::fmt;

use super::natural::Natural;
use super::{Binary, Ties};
use crate::Float;

/// No machine's exponent of two is this far from zero.
const MAX_EXPONENT: i32 = 2000;

/// The number ±0.d₁d₂… × 10^exponent, exactly. The first digit is not zero unless the number is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// In ASCII, with no zero at either end.
    digits: Vec<u8>,
    exponent: i32,
}

impl From<Binary> for Decimal {
    /// Exact for exponents within ±2000, which is more than any machine has.
    fn from(value: Binary) -> Self {
        let twos = value.exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT);
        let mut number = Natural::new(value.mantissa);
        if twos >= 0 {
            number.multiply_by_twos(twos.unsigned_abs());
        } else {
            number.multiply_by_fives(twos.unsigned_abs());
        }
        let mut digits = Vec::with_capacity(number.bits() as usize / 3 + 1);
        while !number.is_zero() {
            let mut group = number.divide(10_u64.pow(19));
            for _ in 0..19 {
                if group == 0 && number.is_zero() {
                    break;
                }
                digits.push(b'0' + (group % 10) as u8);
                group /= 10;
            }
        }
        digits.reverse();
        let exponent = digits.len() as i32 + twos.min(0);
        Self::trimmed(value.negative, digits, exponent)
    }
}

impl Decimal {
    /// The digits of a real number. Only an `f64` that is infinite or not a number has none.
    pub fn of(value: impl Float) -> Option<Self> {
        value.to_binary().map(Self::from)
    }

    fn trimmed(negative: bool, mut digits: Vec<u8>, exponent: i32) -> Self {
        while digits.pop_if(|digit| *digit == b'0').is_some() {}
        Self { negative, exponent: if digits.is_empty() { 0 } else { exponent }, digits }
    }

    /// The sign, which stays when a number is rounded to zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Whether every digit is zero.
    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// The power of ten when the point stands before the first digit: 3 for 123.4, 0 for zero.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    /// How many digits there are from the first that is not zero to the last.
    pub fn precision(&self) -> usize {
        self.digits.len()
    }

    /// Rounded to `count` significant digits.
    #[must_use]
    pub fn significant(&self, count: usize, ties: Ties) -> Self {
        let Some((kept, [next, rest @ ..])) = self.digits.split_at_checked(count) else {
            return self.clone();
        };
        let tie_goes_up = ties == Ties::Away || kept.last().is_some_and(|digit| digit % 2 == 1);
        let (mut digits, mut exponent) = (kept.to_vec(), self.exponent);
        if *next > b'5' || *next == b'5' && (tie_goes_up || !rest.is_empty()) {
            while digits.pop_if(|digit| *digit == b'9').is_some() {}
            match digits.last_mut() {
                Some(digit) => *digit += 1,
                None => (digits, exponent) = (vec![b'1'], exponent + 1),
            }
        }
        Self::trimmed(self.negative, digits, exponent)
    }

    /// Rounded to `count` digits after the point.
    #[must_use]
    pub fn fractional(&self, count: usize, ties: Ties) -> Self {
        let count = isize::try_from(count).unwrap_or(isize::MAX);
        match usize::try_from(count.saturating_add(self.exponent as isize)) {
            Ok(significant) => self.significant(significant, ties),
            Err(_) => Self::trimmed(self.negative, Vec::new(), 0),
        }
    }

    /// The first `count` significant digits, cut off or filled with zeros.
    pub fn digits(&self, count: usize) -> String {
        self.span(0, count)
    }

    /// The digits before the point. A number below one has none.
    pub fn whole(&self) -> String {
        self.span(0, self.exponent.max(0) as usize)
    }

    /// The first `count` digits after the point, cut off or filled with zeros.
    pub fn fraction(&self, count: usize) -> String {
        self.span(self.exponent as isize, count)
    }

    fn span(&self, from: isize, count: usize) -> String {
        let digit = |at| usize::try_from(at).ok().and_then(|at| self.digits.get(at));
        (from..).take(count).map(|at| digit(at).map_or('0', |&digit| digit.into())).collect()
    }
}

/// Every digit, without an exponent; or, given a precision, that many after the point.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = (self.digits.len() as i32 - self.exponent).max(0) as usize;
        let places = formatter.precision().unwrap_or(all);
        let rounded = self.fractional(places, Ties::Even);
        let point = if places > 0 { "." } else { "" };
        let text = format!("{:0>1}{point}{}", rounded.whole(), rounded.fraction(places));
        formatter.pad_integral(!self.negative, "", &text)
    }
}
