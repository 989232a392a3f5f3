//! The routines that work on a field of a string (A3.3).
//!
//! Given a width below one, they move a value's bytes in place of its characters.

use super::character::{decode, encode, fitted};
use super::conversion::{self, Layout, Length, WIDEST, right_adjusted};
use super::error::{OrRaise, Reasoned, within};
use super::rows::{field, whole};
use super::{Char, Row, RowMut};
use crate::decimal::Binary;
use crate::{Float, Integer};

/// Some characters of a string, or the run error `code`.
#[track_caller]
pub(super) fn substring(
    code: u32,
    row: &(impl Row<Char> + ?Sized),
    at: i64,
    length: i64,
) -> Vec<Char> {
    row.elements(field(row.extent(), at, length).or_raise(code))
}

#[track_caller]
fn replace(code: u32, row: &mut impl RowMut<Char>, at: i64, characters: Reasoned<Vec<Char>>) {
    let characters = characters.or_raise(code);
    let offsets = field(row.extent(), at, characters.len() as i64).or_raise(code);
    row.set_elements(offsets.start, &characters);
}

/// `TRC`: copies `length` characters from one string to another.
#[track_caller]
pub fn copy_text(
    source: &impl Row<Char>,
    from: impl Integer,
    target: &mut impl RowMut<Char>,
    to: impl Integer,
    length: impl Integer,
) {
    replace(11, target, to.to_i64(), Ok(substring(11, source, from.to_i64(), length.to_i64())));
}

/// `FILL`: puts a string in a field, cut or padded on the right.
#[track_caller]
pub fn fill_text(
    row: &mut impl RowMut<Char>,
    at: impl Integer,
    width: impl Integer,
    text: &(impl Row<Char> + ?Sized),
) {
    let offsets = field(row.extent(), at.to_i64(), width.to_i64()).or_raise(12);
    row.set_elements(offsets.start, &fitted(whole(text), offsets.len()));
}

/// `BLANK`: fills a string with blanks.
#[track_caller]
pub fn blank_out(row: &mut impl RowMut<Char>) {
    let (_, length) = row.extent();
    row.set_elements(0, &fitted(Vec::new(), length));
}

enum Contents {
    Text(String),
    Bytes(Vec<u8>),
}

#[track_caller]
fn contents(code: u32, row: &impl Row<Char>, at: i64, width: i64, size: i64) -> Contents {
    if width < 1 {
        return Contents::Bytes(substring(code, row, at, size).iter().map(|byte| byte.0).collect());
    }
    within("the width", width, 1, WIDEST).or_raise(code);
    Contents::Text(decode(&substring(code, row, at, width)))
}

#[track_caller]
pub(super) fn parse_integer<T: Integer>(
    row: &impl Row<Char>,
    at: i64,
    width: i64,
    length: Length,
) -> T {
    let code = length.choose(15, 16);
    T::from_i64(match contents(code, row, at, width, length.choose(2, 4)) {
        Contents::Text(text) => conversion::read_integer(&text, length).or_raise(code),
        Contents::Bytes(bytes) => {
            let sign = -i64::from(bytes[0] >> 7);
            bytes.iter().fold(sign, |value, &byte| value << 8 | i64::from(byte))
        }
    })
}

#[track_caller]
pub(super) fn parse_float<T: Float>(
    row: &impl Row<Char>,
    at: i64,
    width: i64,
    length: Length,
) -> T {
    let code = length.choose(19, 20);
    let value = match contents(code, row, at, width, length.choose(4, 8)) {
        Contents::Text(text) => conversion::read_real(&text, length),
        Contents::Bytes(bytes) => conversion::real_from_image(&bytes),
    };
    value.and_then(conversion::nearest).or_raise(code)
}

/// `INB`: the 1 or 0 in a field.
#[track_caller]
pub fn parse_bool(row: &impl Row<Char>, at: impl Integer, width: impl Integer) -> bool {
    match contents(13, row, at.to_i64(), width.to_i64(), 1) {
        Contents::Text(text) => conversion::read_bool(&text).or_raise(13),
        Contents::Bytes(bytes) => bytes[0] & 1 == 1,
    }
}

fn edited(
    width: i64,
    text: impl FnOnce(usize) -> Reasoned<String>,
    bytes: impl FnOnce() -> Reasoned<Vec<u8>>,
) -> Reasoned<Vec<Char>> {
    if width < 1 {
        return Ok(bytes()?.into_iter().map(Char).collect());
    }
    Ok(encode(&text(within("the width", width, 1, WIDEST)?)?))
}

fn integer_field(value: i64, width: i64, length: Length) -> Reasoned<Vec<Char>> {
    let bytes = || match conversion::fits(value, length) {
        true => Ok(value.to_be_bytes()[length.choose(6, 4)..].to_vec()),
        false => Err(format!("{value} does not fit in the bytes of its mode")),
    };
    edited(width, |width| right_adjusted(&value.to_string(), width), bytes)
}

fn real_field(
    value: Option<Binary>,
    layout: Layout,
    length: Length,
    width: i64,
    digits: i64,
) -> Reasoned<Vec<Char>> {
    let text = |width| conversion::write_real(value, layout, width, digits);
    edited(width, text, || conversion::real_image(value, length))
}

/// `OUTB`: writes 1 or 0 in a field.
#[track_caller]
pub fn edit_bool(row: &mut impl RowMut<Char>, at: impl Integer, width: impl Integer, value: bool) {
    let text = |width| right_adjusted(if value { "1" } else { "0" }, width);
    replace(14, row, at.to_i64(), edited(width.to_i64(), text, || Ok(vec![value.into()])));
}

macro_rules! edit_integers {
    ($($name:ident $original:literal $length:ident $code:literal),*) => {$(
        #[doc = concat!("`", $original, "`: writes an integer in a field.")]
        #[track_caller]
        pub fn $name(
            row: &mut impl RowMut<Char>,
            at: impl Integer,
            width: impl Integer,
            value: impl Integer,
        ) {
            let characters = integer_field(value.to_i64(), width.to_i64(), Length::$length);
            replace($code, row, at.to_i64(), characters);
        }
    )*};
}

edit_integers!(edit_int "OUTI" Short 17, edit_long_int "OUTLI" Long 18);

macro_rules! edit_reals {
    ($example:literal $layout:ident: $($name:ident $original:literal $length:ident),*) => {$(
        #[doc = concat!("`", $original, "`: writes a real in a field, as in `", $example, "`.")]
        #[track_caller]
        pub fn $name(
            row: &mut impl RowMut<Char>,
            at: impl Integer,
            width: impl Integer,
            digits: impl Integer,
            value: impl Float,
        ) {
            let (layout, length) = (Layout::$layout, Length::$length);
            let (width, digits) = (width.to_i64(), digits.to_i64());
            let characters = real_field(value.to_binary(), layout, length, width, digits);
            replace(layout.error_code(length), row, at.to_i64(), characters);
        }
    )*};
}

edit_reals!(".125E+02" Exponent: edit_real "OUTR" Short, edit_long_real "OUTLR" Long);
edit_reals!("12.500" Fixed: edit_fixed "OUTFR" Short, edit_long_fixed "OUTFLR" Long);
