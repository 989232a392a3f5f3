//! The editing variables, and the three formats of a real number.

use super::Text;
use super::output::LINE_LENGTH;
use crate::decimal::{Decimal, Ties};
use crate::fail;

#[derive(Clone, Copy)]
pub(super) struct Editing {
    pub i_w: i32,
    pub r_w: i32,
    pub r_d: i32,
    pub s_w: i32,
    pub r_format: Text<1>,
}

impl Default for Editing {
    fn default() -> Self {
        Self { i_w: 14, r_w: 14, r_d: 0, s_w: 2, r_format: "F".into() }
    }
}

/// A width of more than a line counts as a line.
pub(super) fn columns(width: i32) -> usize {
    (width.unsigned_abs() as usize).min(LINE_LENGTH)
}

/// What the free-point format does with zeros at the end of a fraction.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FinalZeros {
    Kept,
    Dropped,
}

impl Editing {
    /// The text of a number for a field of `width` columns, which it may exceed.
    #[track_caller]
    pub fn real(&self, number: &Decimal, width: i32, zeros: FinalZeros) -> String {
        // A sign, a point and an exponent take six columns, and one is left blank.
        let digits = usize::try_from(width.min(LINE_LENGTH as i32).saturating_sub(7)).ok();
        let size = match self.r_format.to_string().as_str() {
            "F" | "f" => free_point(number, digits.map_or(6, |digits| digits.max(1)), zeros),
            "A" | "a" => {
                let places = columns(self.r_d.max(0));
                plain(&number.fractional(places, Ties::Even), places)
            }
            "S" | "s" if number.is_zero() => return "0    ".to_owned(),
            "S" | "s" => {
                let digits = digits.filter(|digits| *digits > 0).unwrap_or(7);
                scaled(&number.significant(digits, Ties::Even), digits)
            }
            other => fail(format_args!("R_FORMAT is \"{other}\", not \"F\", \"A\" or \"S\"")),
        };
        if number.is_negative() { format!("-{size}") } else { size }
    }
}

fn free_point(number: &Decimal, digits: usize, zeros: FinalZeros) -> String {
    if number.is_zero() {
        return "0".to_owned();
    }
    let rounded = number.significant(digits, Ties::Even);
    let shown = if zeros == FinalZeros::Kept { digits } else { rounded.precision() };
    if (-3..=digits as i32).contains(&rounded.exponent()) {
        plain(&rounded, usize::try_from(shown as i32 - rounded.exponent()).unwrap_or(0))
    } else {
        scaled(&rounded, shown)
    }
}

fn plain(number: &Decimal, places: usize) -> String {
    let point = if places > 0 { "." } else { "" };
    format!("{:0>1}{point}{}", number.whole(), number.fraction(places))
}

fn scaled(number: &Decimal, digits: usize) -> String {
    let mut text = number.digits(digits);
    if digits > 1 {
        text.insert(1, '.');
    }
    format!("{text}'{:+03}", number.exponent() - 1)
}
