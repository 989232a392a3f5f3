//! Fields into values (table 8-2).

use std::collections::VecDeque;

use super::cursor::{Edit, Field};
use super::editing::base;
use super::value::Value;
use crate::decimal::Binary;

pub(super) enum Scanned {
    Value(Value),
    /// A blank U or V field.
    NoChange,
}

/// What a field holds, unless it is malformed or [free](free_values).
pub(super) fn scan(field: Field<Edit>, text: &str) -> Option<Scanned> {
    let digits = usize::try_from(field.digits).ok().filter(|digits| *digits <= 31)?;
    let word = text.trim_matches(' ');
    Some(Scanned::Value(match field.kind {
        Edit::String | Edit::Middle => Value::String(text.to_owned()),
        Edit::Boolean => Value::Boolean(truth(word)?),
        Edit::Free => return None,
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

/// The values of an F field, which is read as a card is in free format.
pub(super) fn free_values(text: &str) -> Option<VecDeque<Value>> {
    let (mut values, mut rest) = (VecDeque::new(), text.trim_start_matches(' '));
    while !rest.is_empty() && !rest.starts_with('*') {
        let mut length = rest.find([' ', '*']).unwrap_or(rest.len());
        values.push_back(if rest.starts_with('\'') {
            length = 0;
            while let Some(piece) = rest[length..].strip_prefix('\'') {
                length += piece.find('\'')? + 2;
            }
            Value::String(rest[1..length - 1].replace("''", "'"))
        } else {
            constant(&rest[..length])?
        });
        rest = rest[length..].trim_start_matches(' ');
    }
    Some(values)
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
