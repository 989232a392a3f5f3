//! Values into fields (table 8-1).

use super::cursor::{Edit, Field};
use super::value::Value;
use crate::decimal::{Decimal, Ties};

const WIDEST_NUMBER: usize = 63;
const MOST_DIGITS: usize = 31;

/// The width of a field in free format (8.6.1).
pub(super) const FREE_WIDTH: usize = 12;
const FREE_DIGITS: usize = 5;

/// The whole field, or `None` for an editing error.
pub(super) fn edit(field: Field<Edit>, value: &Value, line_width: usize) -> Option<String> {
    let width =
        usize::try_from(field.width).ok().filter(|width| (1..=line_width).contains(width))?;
    let digits = usize::try_from(field.digits).ok()?;
    let text = match (field.kind, value) {
        (Edit::Boolean, Value::Boolean(truth)) => return Some(left(truth_word(*truth), width)),
        (Edit::String | Edit::Free, Value::String(text)) => return Some(left(text, width)),
        (Edit::Middle, Value::String(text)) => return Some(format!("{text:^width$.width$}")),
        (Edit::Free, Value::Boolean(truth)) => {
            return Some(left(&format!(" {}", truth_word(*truth)), width));
        }
        (Edit::Free, Value::Integer(value)) => value.to_string(),
        (Edit::Free, _) => scientific(value, FREE_DIGITS.min(width.checked_sub(6)?))?,
        _ if width > WIDEST_NUMBER || digits > MOST_DIGITS => return None,
        (Edit::DecimalOrBlank, _) if value.number()?.mantissa == 0 => String::new(),
        (Edit::Decimal | Edit::DecimalOrBlank, _) => fixed(value, digits)?,
        (Edit::Real, _) => scientific(value, digits)?,
        (Edit::IntegerOrBlank, _) if whole(value)? == 0 => String::new(),
        (Edit::Integer | Edit::IntegerOrBlank, _) => in_base(whole(value)?, digits)?,
        (Edit::LeftInteger, _) => {
            let value = whole(value)?;
            let text = format!("{}{}", if value < 0 { '-' } else { ' ' }, value.unsigned_abs());
            format!("{text:width$}")
        }
        (Edit::Boolean | Edit::String | Edit::Middle, _) => return None,
    };
    (text.len() <= width).then(|| format!("{text:>width$}"))
}

/// A string is filled to a whole number of fields.
pub(super) fn edit_freely(value: &Value) -> Option<String> {
    if let Value::String(text) = value {
        return Some(left(text, text.chars().count().next_multiple_of(FREE_WIDTH)));
    }
    edit(Field { kind: Edit::Free, width: FREE_WIDTH as i32, digits: 0 }, value, FREE_WIDTH)
}

pub(super) fn truth_word(truth: bool) -> &'static str {
    if truth { "TRUE" } else { "FALSE" }
}

fn left(text: &str, width: usize) -> String {
    format!("{text:width$.width$}")
}

fn whole(value: &Value) -> Option<i64> {
    match value {
        Value::Boolean(truth) => Some((*truth).into()),
        number => number.rounded(),
    }
}

/// The base that a phrase's d stands for.
pub(super) fn base(digits: usize) -> Option<u32> {
    match digits {
        0 => Some(10),
        2..=10 => Some(digits as u32),
        _ => None,
    }
}

fn in_base(value: i64, digits: usize) -> Option<String> {
    let base = u64::from(base(digits)?);
    let mut reversed = Vec::new();
    let mut rest = value.unsigned_abs();
    while rest > 0 || reversed.is_empty() {
        reversed.push(char::from(b'0' + (rest % base) as u8));
        rest /= base;
    }
    reversed.extend((value < 0).then_some('-'));
    Some(reversed.into_iter().rev().collect())
}

fn sign(number: &Decimal) -> &'static str {
    if number.is_negative() && !number.is_zero() { "-" } else { "" }
}

/// An exact zero is a bare `0`, here and with an exponent, as in the example of 8.6.4.
fn fixed(value: &Value, digits: usize) -> Option<String> {
    let exact = Decimal::from(value.number()?);
    if exact.is_zero() {
        return Some("0".to_owned());
    }
    let number = exact.fractional(digits, Ties::Away);
    let whole = if number.is_zero() && digits == 0 { "0".to_owned() } else { number.whole() };
    Some(format!("{}{whole}.{}", sign(&number), number.fraction(digits)))
}

fn scientific(value: &Value, digits: usize) -> Option<String> {
    let exact = Decimal::from(value.number().filter(|_| digits > 0)?);
    if exact.is_zero() {
        return Some("0".to_owned());
    }
    // A third digit of the exponent takes the place of the last significant one.
    let is_vast = (exact.significant(digits, Ties::Away).exponent() - 1).abs() > 99;
    let digits = (digits - usize::from(is_vast)).max(1);
    let number = exact.significant(digits, Ties::Away);
    let mantissa = number.digits(digits);
    let (first, rest) = mantissa.split_at(1);
    Some(format!("{}{first}.{rest},{:+03}", sign(&number), number.exponent() - 1))
}
