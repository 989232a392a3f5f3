//! The operators and transfer functions (8.1) that are the same in both arithmetic modes.

use super::Text;
use crate::decimal::{Decimal, Ties};
use crate::{Float, Integer, ebcdic};

fn places(count: impl Integer) -> u32 {
    u32::try_from(count.to_i64().unsigned_abs()).unwrap_or(u32::MAX)
}

/// `SHL`, by the absolute value of `count`.
#[inline]
pub fn shl(bits: u32, count: impl Integer) -> u32 {
    bits.unbounded_shl(places(count))
}

/// `SHR`, by the absolute value of `count`.
#[inline]
pub fn shr(bits: u32, count: impl Integer) -> u32 {
    bits.unbounded_shr(places(count))
}

/// Whether `n REM 2 = 1`, which no negative number satisfies.
#[inline]
pub fn odd(n: impl Integer) -> bool {
    n.to_i64() % 2 == 1
}

/// The two's complement form of `n`.
#[inline]
pub fn bitstring(n: impl Integer) -> u32 {
    n.to_i64() as u32
}

/// The character whose EBCDIC code is `ABS (n REM 256)`.
#[inline]
pub fn code(n: impl Integer) -> Text<1> {
    Text::from_latin1(&[ebcdic::to_latin1(n.to_i64().unsigned_abs() as u8)])
}

fn right_justified<const N: usize>(text: &str) -> Text<N> {
    format!("{text:>N$}").as_str().into()
}

fn minus(is_negative: bool) -> char {
    if is_negative { '-' } else { ' ' }
}

fn decimal<const N: usize>(x: impl Float, digits: usize) -> Text<N> {
    let Some(number) = Decimal::of(x) else { return right_justified("*") };
    let rounded = number.significant(digits, Ties::Even);
    let sign = minus(rounded.is_negative() && !rounded.is_zero());
    right_justified(&format!("{:+03}{sign}{}", rounded.exponent(), rounded.digits(digits)))
}

/// A number as ±0.`fraction` × 16^`exponent`, with fourteen hexadecimal digits.
#[derive(Default)]
pub(super) struct Hexadecimal {
    is_negative: bool,
    fraction: u64,
    pub exponent: i32,
}

pub(super) fn hexadecimal(x: impl Float) -> Hexadecimal {
    let Some(binary) = x.to_binary().filter(|binary| binary.mantissa != 0) else {
        return Hexadecimal::default();
    };
    let exponent = (binary.magnitude() + 3).div_euclid(4);
    let leading_zeros = (4 * exponent - binary.magnitude()) as u32;
    let fraction = binary.mantissa << binary.mantissa.leading_zeros() >> (8 + leading_zeros);
    Hexadecimal { is_negative: binary.negative, fraction, exponent }
}

fn hexadecimal_text<const N: usize>(x: impl Float, digits: usize) -> Text<N> {
    let Hexadecimal { is_negative, fraction, exponent } = hexadecimal(x);
    let (exponent_sign, sign) = (if exponent < 0 { '-' } else { '+' }, minus(is_negative));
    let (exponent, fraction) = (exponent.unsigned_abs(), fraction >> (56 - 4 * digits));
    right_justified(&format!("{exponent_sign}{exponent:02X}{sign}{fraction:0digits$X}"))
}

/// A power of ten and seven digits of a fraction: ` +02-1250000` for -12.5.
pub fn base10(x: impl Float) -> Text<12> {
    decimal(x, 7)
}

/// Like [`base10`], with fifteen digits.
pub fn long_base10(x: impl Float) -> Text<20> {
    decimal(x, 15)
}

/// A power of sixteen and six hexadecimal digits of a fraction: `  +01-C80000` for -12.5.
pub fn base16(x: impl Float) -> Text<12> {
    hexadecimal_text(x, 6)
}

/// Like [`base16`], with fourteen digits.
pub fn long_base16(x: impl Float) -> Text<20> {
    hexadecimal_text(x, 14)
}

/// A sign and ten digits: ` -0000000012` for -12.
pub fn int_base10(n: impl Integer) -> Text<12> {
    right_justified(&format!("{}{:010}", minus(n.to_i64() < 0), n.to_i64().unsigned_abs()))
}

/// The eight hexadecimal digits of the two's complement form: `    FFFFFFF4` for -12.
pub fn int_base16(n: impl Integer) -> Text<12> {
    right_justified(&format!("{:08X}", bitstring(n)))
}
