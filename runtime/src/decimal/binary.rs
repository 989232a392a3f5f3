//! Binary fractions, and reading them from decimal text.

use super::Ties;
use super::natural::Natural;

/// Digits after this many can only break a tie: within the range below, no point halfway between
/// two 62-bit fractions has more.
const MAX_DIGITS: i64 = 1000;

/// Powers of ten past this are out of every machine's range, and are read as this.
const MAX_MAGNITUDE: i64 = 400;

/// The number ±`mantissa` × 2^`exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Binary {
    /// The sign, which a zero has too.
    pub negative: bool,
    /// Need not be normalised.
    pub mantissa: u64,
    /// A power of two.
    pub exponent: i32,
}

impl Binary {
    /// Reads `12`, `-.5`, `3.` or `+6.02e23`, with any number of digits and no blanks. Underscores
    /// between digits are skipped, as in a Rust literal.
    ///
    /// The mantissa has 64 bits, the last of them set if anything was cut off, so that
    /// [`round`](Self::round) to 62 bits or fewer gives the correctly rounded value.
    pub const fn parse(text: &str) -> Option<Self> {
        let (negative, mut rest) = split_sign(text.as_bytes());
        let mut number = Natural::new(0);
        let (mut kept, mut scale) = (0, 0);
        let (mut any_digit, mut after_point, mut inexact) = (false, false, false);
        while let [byte, tail @ ..] = rest {
            match *byte {
                b'0'..=b'9' => {
                    any_digit = true;
                    if kept < MAX_DIGITS {
                        number.multiply_add(10, (*byte - b'0') as u64);
                        kept += !number.is_zero() as i64;
                        scale -= after_point as i64;
                    } else {
                        inexact |= *byte != b'0';
                        scale += !after_point as i64;
                    }
                }
                b'.' if !after_point => after_point = true,
                b'_' if any_digit => {}
                _ => break,
            }
            rest = tail;
        }
        let (true, Some(exponent)) = (any_digit, parse_exponent(rest)) else { return None };
        if number.is_zero() {
            return Some(Self { negative, mantissa: 0, exponent: 0 });
        }
        scale += exponent;
        if scale + kept > MAX_MAGNITUDE {
            scale = MAX_MAGNITUDE - kept;
        } else if scale + kept < -MAX_MAGNITUDE {
            scale = -MAX_MAGNITUDE - kept;
        }

        let mut exponent = scale as i32;
        let fives = exponent.unsigned_abs();
        if scale >= 0 {
            number.multiply_by_fives(fives);
        } else {
            // 5^n has fewer than 7n/3 + 1 bits, so this leaves a quotient of at least 64.
            let room = (fives * 7 / 3 + 66).saturating_sub(number.bits());
            number.multiply_by_twos(room);
            exponent -= room as i32;
            inexact |= number.divide_by_fives(fives);
        }
        Some(Self {
            negative,
            mantissa: number.leading_bits() | inexact as u64,
            exponent: exponent + number.bits() as i32 - 64,
        })
    }

    /// An integer, exactly.
    pub const fn from_i64(value: i64) -> Self {
        Self { negative: value < 0, mantissa: value.unsigned_abs(), exponent: 0 }
    }

    /// Exactly the value, unless it is infinite or not a number.
    pub const fn from_f64(value: f64) -> Option<Self> {
        let bits = value.to_bits();
        let fraction = bits & ((1 << 52) - 1);
        let (mantissa, exponent) = match (bits >> 52 & 0x7FF) as i32 {
            0x7FF => return None,
            0 => (fraction, -1074),
            biased => (fraction | 1 << 52, biased - 1075),
        };
        Some(Self { negative: value.is_sign_negative(), mantissa, exponent })
    }

    /// The nearest `f64`, which is infinite if the value is too large.
    pub const fn to_f64(self) -> f64 {
        let last_place = if self.magnitude() - 53 < -1074 { -1074 } else { self.magnitude() - 53 };
        let bits = if self.mantissa == 0 {
            0
        } else if last_place > 971 {
            f64::INFINITY.to_bits()
        } else {
            // The hidden bit, and any carry out of rounding, add to the exponent field.
            (((last_place + 1074) as u64) << 52) + self.units(last_place, Ties::Even)
        };
        f64::from_bits(bits | (self.negative as u64) << 63)
    }

    /// The `n` for which 2^(n-1) ≤ |value| < 2^n. It means nothing for zero.
    pub const fn magnitude(self) -> i32 {
        self.exponent + 64 - self.mantissa.leading_zeros() as i32
    }

    /// The nearest value whose mantissa has exactly `bits` bits (1 to 63), or else is zero.
    #[must_use]
    pub const fn round(self, bits: u32, ties: Ties) -> Self {
        if self.mantissa == 0 {
            return Self { exponent: 0, ..self };
        }
        let exponent = self.magnitude() - bits as i32;
        let mantissa = self.units(exponent, ties);
        let carry = (mantissa >> bits) as i32;
        Self { negative: self.negative, mantissa: mantissa >> carry, exponent: exponent + carry }
    }

    /// The nearest whole number to |value| / 2^`last_place`, which must fit.
    pub(crate) const fn units(self, last_place: i32, ties: Ties) -> u64 {
        let dropped = last_place - self.exponent;
        if dropped > 64 || self.mantissa == 0 {
            return 0;
        } else if dropped <= 0 {
            return self.mantissa << -dropped;
        }
        let wide = (self.mantissa as u128) << (64 - dropped);
        let (kept, rest) = ((wide >> 64) as u64, wide as u64);
        let tie_goes_up = matches!(ties, Ties::Away) || kept & 1 == 1;
        kept + (rest > 1 << 63 || rest == 1 << 63 && tie_goes_up) as u64
    }
}

const fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// Reads all of `e-7`; no text at all is an exponent of zero.
const fn parse_exponent(text: &[u8]) -> Option<i64> {
    let (negative, mut rest) = match text {
        [] => return Some(0),
        [b'e' | b'E', rest @ ..] => split_sign(rest),
        _ => return None,
    };
    if rest.is_empty() {
        return None;
    }
    let mut value = 0;
    while let [byte, tail @ ..] = rest {
        if !byte.is_ascii_digit() {
            return None;
        }
        if value < 1 << 50 {
            value = value * 10 + (*byte - b'0') as i64;
        }
        rest = tail;
    }
    Some(if negative { -value } else { value })
}
