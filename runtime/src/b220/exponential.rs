//! The square root, the exponential, the logarithm and the hyperbolic functions.

use super::alarm::Alarm;
use super::registers::{Registers, exceeds, fixed_polynomial, high_product};
use super::{Int, POWERS_OF_TEN, Real, WORD, real};

/// The largest argument of the exponential.
pub(super) const EXP_LIMIT: Real = real!(112.82665);

/// `ENTIRE`: the greatest whole number that is not above `x`.
pub fn entire(x: Real) -> Real {
    if x.exponent() > 58 {
        return x;
    }
    let size = if x.is_sign_negative() { x.abs() + real!(0.99999999) } else { x };
    (size + real!(1e7) - real!(1e7)).with_sign(x.is_sign_negative())
}

/// `SQRT`.
pub fn sqrt(x: Real) -> Real {
    Registers::default().sqrt(x)
}

/// `EXP`.
pub fn exp(x: Real) -> Real {
    Registers::default().exp(x, "EXP")
}

/// `LOG`: the natural logarithm.
pub fn log(x: Real) -> Real {
    if x.rank() <= 0 {
        return Alarm::Undefined("LOG").report();
    }
    let mantissa = x.mantissa() as i64;
    let (decades, fraction) = match mantissa {
        ..10_141_600 => (x.exponent() - 51, log_near_one(mantissa - 10_000_000, -7)),
        98_584_801.. => (x.exponent() - 50, log_near_one(mantissa - 100_000_000, -8)),
        _ => (x.exponent() - 51, log_of_mantissa(mantissa)),
    };
    Int(decades.into()).float() * real!(2.3025851) + fraction
}

/// The logarithm of `1 + excess * 10^scale`, by its series.
fn log_near_one(excess: i64, scale: i32) -> Real {
    let excess = Real::from_scaled(excess < 0, excess.unsigned_abs(), scale);
    let series = (real!(-0.25) * excess + real!(0.33333333)) * excess + real!(-0.5);
    series * excess * excess + excess
}

/// The logarithm of a number from 1 to 10, expanded about the square root of 10.
fn log_of_mantissa(mantissa: i64) -> Real {
    const ROOT_OF_TEN: i64 = 316_227_766;
    const SERIES: [i64; 7] = [
        410_597_044,
        57_228_327,
        250_341_093,
        282_433_571,
        400_193_033,
        666_661_710,
        2_000_000_037,
    ];
    let ratio = (10 * mantissa - ROOT_OF_TEN) * WORD as i64 / (10 * mantissa + ROOT_OF_TEN);
    let series = fixed_polynomial(high_product(ratio, ratio), &SERIES);
    let logarithm = high_product(series, ratio) + 1_151_292_547;
    Real::from_scaled(logarithm < 0, logarithm.unsigned_abs(), -9)
}

/// `SINH`.
pub fn sinh(x: Real) -> Real {
    Registers::default().sinh(x)
}

/// `COSH`.
pub fn cosh(x: Real) -> Real {
    let mut registers = Registers::default();
    let growth = registers.exp(x.abs(), "COSH");
    (registers.divide(real!(1.0), growth) + growth) * real!(0.5)
}

/// `TANH`.
pub fn tanh(x: Real) -> Real {
    if exceeds(x, real!(50.0)) {
        return real!(1.0).with_sign(x.is_sign_negative());
    }
    let cosh = cosh(x);
    let mut registers = Registers::default();
    let sinh = registers.sinh(x);
    registers.divide(sinh, cosh)
}

impl Registers {
    /// A quadratic guess, then two steps of Newton's method.
    pub(super) fn sqrt(&mut self, x: Real) -> Real {
        match x.rank() {
            0 => return x,
            ..0 => return Alarm::Undefined("SQRT").report(),
            _ => {}
        }
        let reduced = Real::pack(false, 51, x.mantissa());
        let guess =
            self.polynomial(reduced, real!(-0.016450338), &[real!(0.41117101), real!(0.62697923)]);
        let twice = self.divide(reduced, guess) + guess;
        let guess = self.multiply(twice, real!(0.5));
        let twice = self.divide(reduced, guess) + guess;
        let exponent = twice.exponent() + (x.exponent() - 50).div_euclid(2);
        let factor = if x.exponent() % 2 == 1 { real!(0.5) } else { real!(0.15811388) };
        self.multiply(Real::pack(false, exponent, twice.mantissa()), factor)
    }

    /// A rational function gives 10 to the fractional part of `x / ln 10`.
    fn exp(&mut self, x: Real, name: &'static str) -> Real {
        const ODD: [i64; 4] = [-17_159, -4_893_282, -169_203_872, -995_711_477];
        const EVEN: [i64; 3] = [417_304, 35_418_755, 529_087_016];
        if exceeds(x, EXP_LIMIT) {
            return if x.is_sign_negative() {
                Real::ZERO
            } else {
                Alarm::OutOfRange(name).report()
            };
        }
        let scale = POWERS_OF_TEN.get((58 - x.exponent()) as usize);
        let decades = scale.map_or(0, |scale| x.mantissa() * 4_342_944_819 / scale);
        let fraction = (decades % WORD) as i64;
        let square = high_product(fraction, fraction);
        let odd = high_product(fixed_polynomial(square, &ODD), fraction);
        let product = (fixed_polynomial(square, &EVEN) * square) as u64;
        let even = (product / WORD) as i64 + 864_864_000;
        let dividend = (even - odd) as u64 * (WORD / 1000) + product % WORD / 1000;
        let divisor = (even + odd) as u64;
        let quotient = dividend / divisor;
        let growth = Real::from_word(Int(((51 + decades / WORD) * (WORD / 100) + quotient) as i64));
        self.leftover = dividend % divisor;
        if !x.is_sign_negative() {
            return growth;
        }
        self.leftover = 9_999_419_900;
        self.divide(real!(0.99999999), growth)
    }

    fn sinh(&mut self, x: Real) -> Real {
        if exceeds(x, EXP_LIMIT) {
            return Alarm::OutOfRange("SINH").report();
        }
        if !exceeds(x, real!(0.49999999)) {
            let others = [real!(0.0083333333), real!(0.16666667)];
            return self.odd_series(x, real!(0.0001984127), &others);
        }
        let growth = self.exp(x, "SINH");
        let twice = self.divide(real!(-1.0), growth) + growth;
        self.multiply(twice, real!(0.5))
    }
}
