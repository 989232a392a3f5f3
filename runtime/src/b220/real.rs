//! Floating numbers: a sign, a two-digit exponent and an eight-digit mantissa.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::alarm::{Alarm, set_overflow};
use super::{Int, POWERS_OF_TEN, WORD, compared_as_words};

/// The least normalised mantissa.
const LEAST: u64 = 10_000_000;
/// One more than the greatest mantissa.
const FULL: u64 = 100_000_000;
const GREATEST_EXPONENT: i32 = 99;

const SIGN_BIT: u64 = 1 << 63;
const EXPONENT_SHIFT: u32 = 32;

/// A floating word, worth its mantissa times 10 to the power of its exponent less 58.
///
/// Any word can be taken for one, so the mantissa need not be normalised.
#[derive(Clone, Copy, Default)]
pub struct Real(u64);

/// A [`Real`](crate::b220::Real) constant, cut to eight digits: `real!(0.1)`, `real!(-2.5e-7)`.
#[doc(hidden)]
#[macro_export]
macro_rules! b220_real {
    ($number:literal) => {
        const { $crate::b220::Real::from_literal(stringify!($number)) }
    };
}

/// Drops the last digits of a mantissa. Multiplying by a reciprocal is exact for eight digits, and
/// much quicker than dividing.
#[inline]
const fn shift_right(mantissa: u64, digits: u32) -> u64 {
    const SCALE: u32 = 56;
    const RECIPROCALS: [u64; 9] = {
        let mut reciprocals = [0; 9];
        let mut index = 0;
        while index < 8 {
            reciprocals[index] = (1_u64 << SCALE).div_ceil(POWERS_OF_TEN[index]);
            index += 1;
        }
        reciprocals
    };
    let index = if digits < 8 { digits } else { 8 };
    ((mantissa as u128 * RECIPROCALS[index as usize] as u128) >> SCALE) as u64
}

impl Real {
    pub(super) const ZERO: Self = Self(0);

    #[inline]
    pub(crate) const fn pack(negative: bool, exponent: i32, mantissa: u64) -> Self {
        Self((negative as u64) << 63 | (exponent as u64) << EXPONENT_SHIFT | mantissa)
    }

    #[inline]
    pub(crate) const fn exponent(self) -> i32 {
        (self.0 >> EXPONENT_SHIFT) as u8 as i32
    }

    #[inline]
    pub(crate) const fn mantissa(self) -> u64 {
        self.0 as u32 as u64
    }

    /// True of minus zero too.
    #[inline]
    pub const fn is_sign_negative(self) -> bool {
        self.0 & SIGN_BIT != 0
    }

    /// A number that orders words as the machine does, without touching the overflow flag.
    #[inline]
    pub(super) const fn rank(self) -> i64 {
        let size = self.abs().0 as i64;
        if self.is_sign_negative() { -size } else { size }
    }

    /// The same ten digits and sign, read as a floating number.
    pub const fn from_word(word: Int) -> Self {
        let digits = word.magnitude() % WORD;
        Self::pack(word.is_sign_negative(), (digits / FULL) as i32, digits % FULL)
    }

    /// The same ten digits and sign, read as an integer.
    pub const fn word(self) -> Int {
        Int::signed(self.is_sign_negative(), self.exponent() as u64 * FULL + self.mantissa())
    }

    /// `digits` times 10 to the `scale`, cut to eight digits. The result is not too large.
    #[inline]
    pub(super) const fn from_scaled(negative: bool, mut digits: u64, mut scale: i32) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        while digits >= FULL {
            digits /= 10;
            scale += 1;
        }
        if digits < LEAST {
            let missing = 7 - digits.ilog10();
            digits *= POWERS_OF_TEN[missing as usize];
            scale -= missing as i32;
        }
        if scale < -58 { Self::ZERO } else { Self::pack(negative, scale + 58, digits) }
    }

    /// Reads a decimal number such as `-1.5e3`, cut to eight digits. One that is too small is zero,
    /// and one that is too large or is misspelt is `None`.
    pub const fn parse(text: &str) -> Option<Self> {
        let mut rest = text.as_bytes();
        let (mut negative, mut digits, mut scale, mut after_point) = (false, 0, 0_i32, false);
        while let [byte, tail @ ..] = rest {
            rest = tail;
            match byte {
                b'-' => negative = true,
                b'.' => after_point = true,
                b'0'..=b'9' if digits < LEAST => {
                    digits = digits * 10 + (*byte - b'0') as u64;
                    scale -= after_point as i32;
                }
                b'0'..=b'9' => scale += !after_point as i32,
                b' ' | b'_' => {}
                b'e' | b'E' => {
                    let Ok(power) = str::from_utf8(rest) else { return None };
                    let Ok(power) = i16::from_str_radix(power, 10) else { return None };
                    scale += power as i32;
                    break;
                }
                _ => return None,
            }
        }
        if digits > 0 && scale + digits.ilog10() as i32 > 48 {
            return None;
        }
        Some(Self::from_scaled(false, digits, scale).with_sign(negative))
    }

    /// For [`real!`](crate::b220::real), which calls it while the program is compiled.
    #[doc(hidden)]
    #[expect(clippy::expect_used, reason = "in a constant this is an error of compilation")]
    pub const fn from_literal(text: &str) -> Self {
        Self::parse(text).expect("a constant of the 220 is a decimal number below 1e49")
    }

    /// The first eight digits of the number, or `None` if the machine has nothing so large.
    pub fn from_f64(value: f64) -> Option<Self> {
        Self::parse(&format!("{value:e}"))
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        let text = format!("{}e{}", self.mantissa(), self.exponent() - 58);
        let size: f64 = text.parse().unwrap_or_default();
        if self.is_sign_negative() { -size } else { size }
    }

    #[inline]
    pub(super) const fn with_sign(self, negative: bool) -> Self {
        Self(self.abs().0 | (negative as u64) << 63)
    }

    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self(self.0 & !SIGN_BIT)
    }

    /// `SIGN`: 1, -1, or the zero itself.
    #[inline]
    #[must_use]
    pub const fn sign(self) -> Self {
        if self.rank() == 0 { self } else { Self::pack(self.is_sign_negative(), 51, LEAST) }
    }

    /// `FIX`: the integer part.
    #[inline]
    pub fn fix(self) -> Int {
        let magnitude = match self.exponent() {
            ..=50 => return Int(0),
            exponent @ ..=58 => shift_right(self.mantissa(), (58 - exponent) as u32),
            59 => self.mantissa() * 10,
            60 => self.mantissa() * 100,
            _ => return Alarm::OutOfRange("FIX").report().word(),
        };
        Int::signed(self.is_sign_negative(), magnitude)
    }

    /// The product, and the digits that it leaves in the machine's second register.
    #[inline]
    pub(super) fn multiply(self, other: Self) -> (Self, u64) {
        if self.mantissa() < LEAST || other.mantissa() < LEAST {
            return (Self::ZERO, 0);
        }
        let exponent = self.exponent() + other.exponent() - 50;
        if exponent > GREATEST_EXPONENT {
            return (overflowed(0), 0);
        }
        let product = self.mantissa() * other.mantissa();
        let is_short = product < LEAST * FULL;
        let product = if is_short { product * 10 } else { product };
        let exponent = exponent - i32::from(is_short);
        if exponent < 0 {
            return (Self::ZERO, 0);
        }
        let negative = self.is_sign_negative() != other.is_sign_negative();
        (Self::pack(negative, exponent, product / FULL), product % FULL * 100)
    }

    /// The quotient of a dividend that goes on into the second register, and what is left there.
    #[inline]
    pub(super) fn divide(self, leftover: u64, divisor: Self) -> (Self, u64) {
        if divisor.mantissa() < LEAST {
            set_overflow();
            return (self.abs(), leftover);
        }
        let exponent = self.exponent() - divisor.exponent() + 50;
        if self.mantissa() < LEAST || exponent < 0 {
            return (Self::ZERO, 0);
        }
        if exponent > GREATEST_EXPONENT {
            return (overflowed(self.mantissa()), leftover);
        }
        let dividend = self.mantissa() * (WORD / 10) + leftover / 10;
        let (quotient, remainder) = (dividend / divisor.mantissa(), dividend % divisor.mantissa());
        let negative = self.is_sign_negative() != divisor.is_sign_negative();
        if quotient < WORD / 10 {
            let left = quotient % 10 * (WORD / 10) + remainder / 10;
            (Self::pack(negative, exponent, quotient / 10), left)
        } else if exponent < GREATEST_EXPONENT {
            let left = quotient % 100 * FULL + remainder / 100;
            (Self::pack(negative, exponent + 1, quotient / 100), left)
        } else {
            (overflowed(quotient), remainder)
        }
    }
}

/// Sets the flag. The unfinished digits stay in the accumulator as the result.
#[cold]
fn overflowed(digits: u64) -> Real {
    set_overflow();
    Real::from_word(Int(digits as i64))
}

/// There is no guard digit, and a sum of zero is positive.
impl Add for Real {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.abs().0 >= other.abs().0 { (self, other) } else { (other, self) };
        let (exponent, negative) = (large.exponent(), large.is_sign_negative());
        let gap = (exponent - small.exponent()) as u32;
        let addend = shift_right(small.mantissa(), gap) as i64;
        let addend = if negative == small.is_sign_negative() { addend } else { -addend };
        let sum = large.mantissa() as i64 + addend;
        if (LEAST as i64..FULL as i64).contains(&sum) {
            Self::pack(negative, exponent, sum as u64)
        } else if addend == 0 && gap > 0 {
            large
        } else if sum < FULL as i64 {
            Self::from_scaled(negative != (sum < 0), sum.unsigned_abs(), exponent - 58)
        } else if exponent < GREATEST_EXPONENT {
            Self::pack(negative, exponent + 1, sum as u64 / 10)
        } else {
            overflowed(sum as u64)
        }
    }
}

impl Sub for Real {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Real {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.multiply(other).0
    }
}

/// Division by zero sets the overflow flag and gives the dividend without its sign.
impl Div for Real {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Self) -> Self {
        self.divide(0, divisor).0
    }
}

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0 ^ SIGN_BIT)
    }
}

crate::operands::bare_arithmetic!(Real, i64, |whole| Int(whole).float());

impl From<Int> for Real {
    #[inline]
    fn from(value: Int) -> Self {
        value.float()
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_f64(), f)
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_f64(), f)
    }
}

compared_as_words!(Real);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reciprocals_divide_exactly_on_both_sides_of_every_step() {
        for digits in 0..12 {
            let power = POWERS_OF_TEN[digits as usize];
            let steps = (1..=FULL / power).rev().take(1000).map(|multiple| multiple * power);
            for mantissa in steps.flat_map(|step| [step - 1, step % FULL]).chain([FULL - 1]) {
                assert_eq!(shift_right(mantissa, digits), mantissa / power);
            }
        }
    }

    #[test]
    fn literals_are_cut_to_eight_digits() {
        let word = |text| Real::parse(text).map(|real| real.word().0);
        assert_eq!(word("1.23456789"), Some(5_112_345_678));
        assert_eq!(word("-1234567899.9"), Some(-6_012_345_678));
        assert_eq!(word("0.00006174205"), Some(4_661_742_050));
        assert_eq!(word("0.99999999e49"), Some(9_999_999_999));
        assert_eq!(word("1e-51"), Some(10_000_000));
        assert_eq!(word("9e-52"), Some(0));
        assert_eq!(word("1e49"), None);
    }

    #[test]
    fn converts_to_and_from_f64() {
        assert_eq!(Real::from_f64(-0.3).map(Real::to_f64), Some(-0.3));
        assert_eq!(Real::from_f64(2.0 / 3.0).map(Real::to_f64), Some(0.66666666));
        assert_eq!(Real::from_f64(f64::NAN), None);
    }
}
