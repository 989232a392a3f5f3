//! The library's power routines.

use super::alarm::{Alarm, report_overflow, take_overflow};
use super::exponential::EXP_LIMIT;
use super::{Int, Real, WORD, entire, exp, log, real};
use crate::Integer;

impl Int {
    /// This number to an integer power. A negative power divides as integers do.
    #[must_use]
    pub fn pow(self, power: impl Into<Self>) -> Self {
        let power = power.into();
        let size = match self.magnitude() {
            0 if power.to_i64() > 0 => return self,
            0 => return Alarm::Undefined("FXFX").report().word(),
            1 => Some(1),
            base => u32::try_from(power.magnitude()).ok().and_then(|power| base.checked_pow(power)),
        };
        let negative = self.is_sign_negative() && power.magnitude() % 2 == 1;
        match (size.filter(|size| *size < WORD), power.to_i64() < 0) {
            (Some(size), false) => Self::signed(negative, size),
            (Some(size), true) => Self::signed(negative, 1 / size),
            (None, false) => Alarm::OutOfRange("FXFX").report().word(),
            (None, true) => Self(0),
        }
    }

    /// The product of this number with itself, which is what `I*2` compiled to.
    #[inline]
    #[must_use]
    pub fn squared(self) -> Self {
        self * self
    }
}

impl Real {
    /// This number to an integer power, by repeated squaring.
    #[must_use]
    pub fn powi(self, power: impl Into<Int>) -> Self {
        let power = power.into().to_i64();
        report_overflow();
        if self.rank() == 0 {
            return if power > 0 { self } else { Alarm::Undefined("FLFX").report() };
        }
        let (mut product, mut square, mut bits) = (real!(1.0), self, power.unsigned_abs());
        while bits > 0 {
            if bits % 2 == 1 {
                product *= square;
            }
            bits /= 2;
            if bits > 0 {
                square *= square;
            }
        }
        match (take_overflow(), power < 0) {
            (false, false) => product,
            (false, true) => real!(1.0) / product,
            (true, false) => Alarm::OutOfRange("FLFX").report(),
            (true, true) => Self::ZERO,
        }
    }

    /// This number to a floating power, by way of its logarithm.
    #[must_use]
    pub fn powf(self, power: Self) -> Self {
        report_overflow();
        if self.rank() == 0 && power.rank() > 0 {
            return self;
        }
        let is_whole = || entire(power.abs()).rank() == power.abs().rank();
        if self.rank() == 0 || self.is_sign_negative() && !is_whole() {
            return Alarm::Undefined("FLFL").report();
        }
        let logarithm = log(self.abs()) * power;
        if logarithm.rank() > EXP_LIMIT.rank() {
            return Alarm::OutOfRange("FLFL").report();
        }
        let is_odd = || power.exponent() <= 58 && power.fix().magnitude() % 2 == 1;
        exp(logarithm).with_sign(self.is_sign_negative() && is_odd())
    }

    /// The product of this number with itself, which is what `X*2` compiled to.
    #[inline]
    #[must_use]
    pub fn squared(self) -> Self {
        self * self
    }
}
