//! The floating-point instructions, on register images.
//!
//! A word has a sign bit, an exponent of 16 in excess 64, and a fraction of 14 hexadecimal digits.
//! A short number is the left half of a word; `DIGITS` says how many digits an instruction keeps.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::exception::signal;
use super::{Condition, Length, LongReal};

pub const SIGN: u64 = 1 << 63;
pub const FRACTION: u64 = (1 << 56) - 1;
pub const FIRST_DIGIT: u64 = 0xF << 52;

pub const SHORT: u32 = 6;
pub const LONG: u32 = 14;

/// The exponent field, which is 64 more than the power of 16.
#[inline]
pub const fn characteristic(word: u64) -> i64 {
    (word >> 56 & 0x7F) as i64
}

/// Clears the last `14 - DIGITS` digits.
#[inline]
const fn cut<const DIGITS: u32>(digits: u64) -> u64 {
    digits & u64::MAX << (4 * (LONG - DIGITS))
}

/// The characteristic and fraction of a word, shifted until the first digit is not zero.
#[inline]
pub const fn normalised(word: u64) -> (i64, u64) {
    let fraction = word & FRACTION;
    let zeros = fraction.leading_zeros() / 4 - 2;
    (characteristic(word) - zeros as i64, fraction << (4 * zeros))
}

/// Puts a result together, with the sign of the word `signed`.
#[inline]
#[track_caller]
pub fn pack<const DIGITS: u32>(signed: u64, characteristic: i64, fraction: u64) -> u64 {
    let rest = signed & SIGN | cut::<DIGITS>(fraction);
    if characteristic as u64 > 0x7F {
        return out_of_range::<DIGITS>(rest, characteristic);
    }
    rest | (characteristic as u64) << 56
}

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_range<const DIGITS: u32>(rest: u64, characteristic: i64) -> u64 {
    let condition = if characteristic < 0 { Condition::Underflow } else { Condition::Overflow };
    exceptional::<DIGITS>(condition, rest | (characteristic as u64 & 0x7F) << 56)
}

#[cold]
#[inline(never)]
#[track_caller]
fn exceptional<const DIGITS: u32>(condition: Condition, result: u64) -> u64 {
    let length = if DIGITS == SHORT { Length::Short } else { Length::Long };
    cut::<DIGITS>(signal(condition, length, LongReal::from_bits(result)).to_bits())
}

/// The characteristic and signed 15-digit fraction of a sum before it is normalised. Of the digits
/// that alignment shifts out, only the first, the guard digit, takes part.
#[inline]
fn intermediate_sum<const DIGITS: u32>(a: u64, b: u64) -> (i64, i64) {
    let larger = characteristic(a).max(characteristic(b));
    let aligned = |word: u64| {
        let shift = (4 * (larger - characteristic(word))).min(60);
        let digits = cut::<DIGITS>((word & FRACTION) << 4 >> shift) as i64;
        if word & SIGN == 0 { digits } else { -digits }
    };
    (larger, aligned(a) + aligned(b))
}

/// Most sums keep the sign and characteristic of one operand, and are then a single addition to
/// its word.
#[inline]
#[track_caller]
pub fn add<const DIGITS: u32>(a: u64, b: u64) -> u64 {
    // In bits. The constants here are all small, so that none takes up a register.
    let gap = (a >> 54 & 0x1FC) as i32 - (b >> 54 & 0x1FC) as i32;
    if (0..60).contains(&gap) {
        add_aligned::<DIGITS>(a, b, gap)
    } else if (0..60).contains(&-gap) {
        add_aligned::<DIGITS>(b, a, -gap)
    } else {
        let high = if gap > 0 { a } else { b };
        if high & FIRST_DIGIT != 0 {
            high
        } else {
            normalise_sum::<DIGITS>(high, (high << 8 >> 4) as i64)
        }
    }
}

/// `low` is to be moved `gap` bits to the right, which leaves some of its digits.
#[inline]
#[track_caller]
fn add_aligned<const DIGITS: u32>(high: u64, low: u64, gap: i32) -> u64 {
    let aligned = cut::<DIGITS>(low << 8 >> (gap + 4)) as i64;
    let change = if (high ^ low) & SIGN == 0 { aligned } else { -aligned };
    let sum = high.wrapping_add_signed(change >> 4);
    if (high ^ sum) >> 56 == 0 && sum << 8 >> 60 != 0 {
        return cut::<DIGITS>(sum);
    }
    normalise_sum::<DIGITS>(high, (high << 8 >> 4) as i64 + change)
}

/// `sum` has a guard digit, and is to be read with the sign and characteristic of `high`.
#[cold]
#[inline(never)]
#[track_caller]
fn normalise_sum<const DIGITS: u32>(high: u64, sum: i64) -> u64 {
    if sum == 0 {
        return 0;
    }
    let zeros = sum.unsigned_abs().leading_zeros() / 4;
    let fraction = sum.unsigned_abs() << (4 * zeros) >> 8;
    pack::<DIGITS>(high ^ sum as u64, characteristic(high) + 1 - i64::from(zeros), fraction)
}

#[inline]
#[track_caller]
pub fn subtract<const DIGITS: u32>(a: u64, b: u64) -> u64 {
    add::<DIGITS>(a, b ^ SIGN)
}

#[inline]
pub fn compare<const DIGITS: u32>(a: u64, b: u64) -> Ordering {
    let is_plain = |word: u64| word & FIRST_DIGIT != 0 || word == 0;
    // Normalised words of one sign are in the order of their sizes.
    let rank = |word: u64| (if word & SIGN == 0 { word } else { word ^ !SIGN }) as i64;
    if is_plain(a) && is_plain(b) {
        rank(a).cmp(&rank(b))
    } else {
        subtract_to_compare::<DIGITS>(a, b)
    }
}

#[cold]
#[inline(never)]
fn subtract_to_compare<const DIGITS: u32>(a: u64, b: u64) -> Ordering {
    intermediate_sum::<DIGITS>(a, b ^ SIGN).1.cmp(&0)
}

/// The first 16 digits of the product of two fractions.
#[inline]
fn leading_product(a: u64, b: u64) -> u64 {
    ((u128::from(a << 8) * u128::from(b << 8)) >> 64) as u64
}

#[inline]
#[track_caller]
pub fn multiply<const DIGITS: u32>(a: u64, b: u64) -> u64 {
    if a << 8 == 0 || b << 8 == 0 {
        return 0;
    }
    let product = leading_product(a, b);
    // Adding the first bytes adds the signs too. A characteristic out of range spoils the sign.
    let first_byte = ((a >> 56) + (b >> 56) + 192) << 56;
    let one_digit_up = (product >> 4).wrapping_sub(1 << 56);
    let rest = select_unpredictable(product >> 60 == 0, one_digit_up, product >> 8);
    let word = first_byte.wrapping_add(rest);
    if product >> 56 != 0 && (word ^ a ^ b) & SIGN == 0 {
        return cut::<DIGITS>(word);
    }
    normalise_and_multiply::<DIGITS>(a, b)
}

#[cold]
#[inline(never)]
#[track_caller]
fn normalise_and_multiply<const DIGITS: u32>(a: u64, b: u64) -> u64 {
    let ((a_scale, a_digits), (b_scale, b_digits)) = (normalised(a), normalised(b));
    let product = leading_product(a_digits, b_digits);
    let small = product >> 60 == 0;
    let fraction = if small { product >> 4 } else { product >> 8 };
    pack::<DIGITS>(a ^ b, a_scale + b_scale - 64 - i64::from(small), fraction)
}

#[inline]
#[track_caller]
pub fn divide<const DIGITS: u32>(a: u64, b: u64) -> u64 {
    if b & FRACTION == 0 {
        return exceptional::<DIGITS>(Condition::Divide, a);
    } else if a & FRACTION == 0 {
        return 0;
    }
    let ((a_scale, a_digits), (b_scale, b_digits)) = (normalised(a), normalised(b));
    let quotient = if DIGITS == SHORT {
        ((a_digits >> 8) / (b_digits >> 32)) << 32
    } else {
        ((u128::from(a_digits) << 56) / u128::from(b_digits)) as u64
    };
    let large = quotient > FRACTION;
    let fraction = if large { quotient >> 4 } else { quotient };
    pack::<DIGITS>(a ^ b, a_scale - b_scale + 64 + i64::from(large), fraction)
}

#[inline]
#[track_caller]
pub fn halve<const DIGITS: u32>(word: u64) -> u64 {
    // The bit that is shifted out goes into the guard digit.
    let half = (word & FRACTION) << 7;
    if half == 0 {
        return 0;
    }
    let zeros = half.leading_zeros() / 4;
    pack::<DIGITS>(word, characteristic(word) - i64::from(zeros), half << (4 * zeros) >> 8)
}

/// Rounds a long word to a short one, halves away from zero, without normalising it.
#[inline]
#[track_caller]
pub fn round(word: u64) -> u64 {
    let sum = (word & FRACTION) + (1 << 31);
    let carry = sum > FRACTION;
    let fraction = if carry { sum >> 4 } else { sum };
    pack::<SHORT>(word, characteristic(word) + i64::from(carry), fraction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::s360::set_handler;

    /// Words whose characteristics are often close, and whose digits are often all 0 or all F.
    fn word(seed: u64) -> u64 {
        let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (bits, shape) = (mix(mix(seed)), mix(mix(!seed)) >> 32);
        let run = FRACTION >> ((shape >> 8) % 57);
        let fraction = [bits, bits | run, bits & !run, bits & run][shape as usize % 4] & FRACTION;
        let characteristic =
            if shape & 4 == 0 { bits >> 56 & 0x7F } else { 56 + (shape >> 16) % 18 };
        bits & SIGN | characteristic << 56 | fraction
    }

    fn add_and_normalise<const DIGITS: u32>(a: u64, b: u64) -> u64 {
        let (characteristic, sum) = intermediate_sum::<DIGITS>(a, b);
        normalise_sum::<DIGITS>((characteristic as u64) << 56, sum)
    }

    fn check_short_cuts<const DIGITS: u32>() {
        set_handler(|exception| Ok(exception.result));
        for seed in 0..200_000 {
            let (a, b) = (cut::<DIGITS>(word(2 * seed)), cut::<DIGITS>(word(2 * seed + 1)));
            assert_eq!(add::<DIGITS>(a, b), add_and_normalise::<DIGITS>(a, b));
            assert_eq!(compare::<DIGITS>(a, b), subtract_to_compare::<DIGITS>(a, b));
            if a & FRACTION != 0 && b & FRACTION != 0 {
                assert_eq!(multiply::<DIGITS>(a, b), normalise_and_multiply::<DIGITS>(a, b));
            }
        }
    }

    #[test]
    fn the_short_cuts_agree_with_the_general_paths() {
        check_short_cuts::<SHORT>();
        check_short_cuts::<LONG>();
    }
}
