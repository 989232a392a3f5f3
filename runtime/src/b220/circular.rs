//! The circular functions and their inverses.

use super::alarm::{Alarm, report_overflow};
use super::registers::{Registers, exceeds, fixed_polynomial, high_product};
use super::{ERROR_WORD, POWERS_OF_TEN, Real, WORD, real};

const QUARTER_PI: Real = real!(0.78539816);
const HALF_PI: Real = real!(1.5707963);
const PI: Real = real!(3.1415927);
const BELOW_ONE: Real = real!(0.99999999);

/// `SIN`.
pub fn sin(x: Real) -> Real {
    Registers::default().sin(x, "SIN")
}

/// `COS`.
pub fn cos(x: Real) -> Real {
    cos_as(x, "COS")
}

fn cos_as(x: Real, name: &'static str) -> Real {
    Registers::default().sin(x + QUARTER_PI + QUARTER_PI, name)
}

/// `TAN`.
pub fn tan(x: Real) -> Real {
    let cosine = cos_as(x, "TAN");
    if cosine.rank() == 0 {
        return Alarm::Undefined("TAN").report();
    }
    let mut registers = Registers::default();
    let sine = registers.sin(x, "SIN");
    registers.divide(sine, cosine)
}

/// `ARCTAN`.
pub fn arctan(x: Real) -> Real {
    Registers::default().arctan(x)
}

/// `ROMXX`: the root of one minus `x` squared.
pub fn romxx(x: Real) -> Real {
    Registers::default().romxx(x, "ROMXX")
}

/// `ARCSIN`.
pub fn arcsin(x: Real) -> Real {
    let mut registers = Registers::default();
    let cosine = registers.romxx(x, "ASIN");
    if cosine.rank() == 0 {
        return HALF_PI.with_sign(x.is_sign_negative());
    }
    let tangent = registers.divide(x, cosine);
    registers.arctan(tangent)
}

/// `ARCCOS`. Like the original, it gives 0 for -1.
pub fn arccos(x: Real) -> Real {
    if x.rank() == 0 {
        return HALF_PI;
    }
    let mut registers = Registers::default();
    let sine = registers.romxx(x, "ACOS");
    let tangent = registers.divide(sine, x);
    let angle = arctan(tangent).abs();
    if tangent.is_sign_negative() { PI - angle } else { angle }
}

impl Registers {
    fn sin(&mut self, x: Real, name: &'static str) -> Real {
        const SERIES: [Real; 4] =
            [real!(-0.0046737656), real!(0.079689679), real!(-0.64596371), real!(0.57079632)];
        let mut half_turns = self.multiply(x, real!(0.31830989));
        let negative = half_turns.is_sign_negative();
        let mut is_odd = false;
        match half_turns.exponent() - 50 {
            8.. => return Alarm::IllDefined(name).report(),
            whole_digits @ 1.. => {
                let digits = half_turns.mantissa() * (WORD / 100) + self.leftover / 100;
                let kept = digits / POWERS_OF_TEN[8 - whole_digits as usize];
                is_odd = kept / (WORD / 100) % 2 == 1;
                half_turns = Real::pack(negative, 50, kept % (WORD / 100));
            }
            _ => {}
        }
        let mut quarters = half_turns + half_turns;
        if exceeds(quarters, BELOW_ONE) {
            quarters = (real!(2.0) - quarters.abs()).with_sign(negative);
        }
        let series = self.polynomial(quarters * quarters, real!(0.00015148419), &SERIES);
        let sine = series * quarters + quarters;
        self.leftover = if is_odd { WORD / 2 } else { 0 };
        if is_odd { -sine } else { sine }
    }

    fn arctan(&mut self, x: Real) -> Real {
        const ABOVE: [i64; 4] = [8_561_189, 280_504_541, 1_120_234_014, 1_000_000_000];
        const BELOW: [i64; 4] = [49_017_591, 565_030_980, 1_453_567_135, 1_000_000_000];
        let is_steep = exceeds(x, BELOW_ONE);
        let tangent = if is_steep { self.divide(BELOW_ONE, x) } else { x };
        let negative = tangent.is_sign_negative();
        let angle = if exceeds(tangent, real!(0.10109999)) {
            let fraction = tangent.mantissa() as i64 * 100 + 50;
            let square = high_product(fraction, fraction);
            let above = fixed_polynomial(square, &ABOVE) as u128 * fraction as u128 / 100;
            Real::pack(negative, 50, above as u64 / fixed_polynomial(square, &BELOW) as u64)
        } else {
            self.odd_series(tangent, real!(-0.14281428), &[real!(0.2), real!(-0.33333333)])
        };
        if is_steep { HALF_PI.with_sign(negative) - angle } else { angle }
    }

    /// The subtraction is done on twenty digits, and borrows the wrong way, as the original's did.
    fn romxx(&mut self, x: Real, name: &'static str) -> Real {
        let x = if report_overflow() { Real::from_word(ERROR_WORD) } else { x };
        if exceeds(x, real!(1.0)) {
            return Alarm::Undefined(name).report();
        }
        if exceeds(x, BELOW_ONE) {
            return Real::ZERO;
        }
        let square = self.multiply(x, x);
        let word = u128::from(WORD);
        let digits = (u128::from(square.mantissa()) * word + u128::from(self.leftover)) * 100
            + square.exponent() as u128;
        let shifted = digits / u128::from(POWERS_OF_TEN[(51 - square.exponent()) as usize % 20]);
        let (high, low) = (shifted / word, shifted % word);
        let difference =
            high.abs_diff(word / 10) * word + if low == 0 { 0 } else { 2 * word - low };
        // The difference is at least 10^11, so its last digit is not among the first eight.
        self.sqrt(Real::from_scaled(false, (difference / 10) as u64, -18))
    }
}
