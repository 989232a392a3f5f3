//! Fields into values (table 8-2).

use super::cursor::{Edit, Field};
use super::editing::base;
use super::value::Value;
use crate::decimal::Binary;

pub(super) enum Scanned {
    Value(Value),
    /// A blank U or V field.
    NoChange,
}

/// What a field holds, unless it is malformed.
pub(super) fn scan(field: Field<Edit>, text: &str) -> Option<Scanned> {
    let digits = usize::try_from(field.digits).ok().filter(|digits| *digits <= 31)?;
    let word = text.trim_matches(' ');
    Some(Scanned::Value(match field.kind {
        Edit::String | Edit::Middle => Value::String(text.to_owned()),
        Edit::Boolean => Value::Boolean(truth(word)?),
        Edit::Free => constant(word)?,
        Edit::DecimalOrBlank | Edit::IntegerOrBlank if word.is_empty() => {
            return Some(Scanned::NoChange);
        }
        _ if word.is_empty() => Value::Integer(0),
        Edit::Decimal | Edit::DecimalOrBlank | Edit::Real => Value::Real(Some(real(word, digits)?)),
        Edit::Integer | Edit::IntegerOrBlank | Edit::LeftInteger => {
            Value::Integer(i64::from_str_radix(word, base(digits)?).ok()?)
        }
    }))
}

/// A number or truth value in free format (8.6.1).
pub(super) fn constant(word: &str) -> Option<Value> {
    if word.eq_ignore_ascii_case("TRUE") || word.eq_ignore_ascii_case("FALSE") {
        return truth(word).map(Value::Boolean);
    }
    word.parse().ok().map(Value::Integer).or_else(|| Some(Value::Real(Some(real(word, 0)?))))
}

fn truth(word: &str) -> Option<bool> {
    match word.to_ascii_uppercase().as_str() {
        "TRUE" | "T" | "1" => Some(true),
        "FALSE" | "F" | "0" => Some(false),
        _ => None,
    }
}

/// A number without a point has one `places` digits from its right.
fn real(word: &str, places: usize) -> Option<Binary> {
    let (number, exponent) = match word.split_once("&&") {
        Some(parts) => parts,
        None => word.split_once(['&', ',', 'E', 'e']).unwrap_or((word, "0")),
    };
    let exponent: i32 = exponent.parse().ok()?;
    let digits = number.strip_prefix(['+', '-']).unwrap_or(number);
    if !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    } else if digits.is_empty() {
        // Only the symbols of the language itself can stand for a power of ten alone.
        return word.contains('&').then(|| Binary::parse(&format!("{number}1e{exponent}")))?;
    }
    let shift = if digits.contains('.') { 0 } else { places as i64 };
    Binary::parse(&format!("{number}e{}", i64::from(exponent) - shift))
}
