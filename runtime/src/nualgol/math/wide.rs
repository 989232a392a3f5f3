//! The functions of a double-precision argument. An `f64` is seven bits too short for them, so they
//! are worked out in pairs of `f64` and rounded once.

use std::f64::consts;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Function, RealNumber, outside_domain};
use crate::decimal::Binary;
use crate::u1108::{Int, Real2};
use crate::{Fault, Float};

/// The sum of two numbers, of which the second is below the last place of the first.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

const ONE: Wide = Wide(1.0, 0.0);
const LN_2: Wide = Wide(consts::LN_2, 2.319_046_813_846_299_6e-17);
const HALF_PI: Wide = Wide(consts::FRAC_PI_2, 6.123_233_995_736_766e-17);

/// Below this an odd function with slope 1 equals its argument to the last bit.
const TINY: f64 = 1e-10;
/// Past this the period of the circular functions is lost in the argument's last bits.
const LARGEST_ANGLE: f64 = 1e15;
/// Past this, `exp(-x)` is nothing beside `exp(x)`.
const ONE_SIDED: f64 = 40.0;

impl Wide {
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let taken = sum - a;
        Self(sum, (a - (sum - taken)) + (b - taken))
    }

    /// A fraction between ½ and 1 in magnitude, and its power of two.
    fn split(x: Real2) -> (Self, i32) {
        let value = x.binary();
        let high = value.mantissa as f64;
        let low = (value.mantissa as i64 - high as i64) as f64;
        let fraction = Self(high, low).scaled(-60);
        (if value.negative { -fraction } else { fraction }, value.exponent + 60)
    }

    fn scaled(self, twos: i32) -> Self {
        let (first, second) = (2_f64.powi(twos / 2), 2_f64.powi(twos - twos / 2));
        Self(self.0 * first * second, self.1 * first * second)
    }

    /// This number times 2^`twos`.
    #[track_caller]
    fn rounded(self, twos: i32) -> Real2 {
        let Some(high) = Binary::from_f64(self.0) else { Fault::Overflow.raise() };
        let exponent = high.exponent - 40;
        let units = self.scaled(-exponent);
        let mantissa = units.0 as i128 + units.1 as i128;
        Real2::rounded(mantissa < 0, mantissa.unsigned_abs(), exponent + twos)
    }

    fn sqrt(self) -> Self {
        let root = Self::from(self.0.sqrt());
        if root.0 == 0.0 { root } else { (root + self / root).scaled(-1) }
    }

    /// The exponential function, as a factor near 1 and a power of two.
    fn exp(self) -> (Self, i32) {
        if self.0.abs() > 1000.0 {
            return (ONE, 5000 * self.0.signum() as i32);
        }
        let twos = (self.0 / LN_2.0).round();
        let rest = self - LN_2 * twos.into();
        let series = (1..24).rev().fold(ONE, |sum, n| ONE + sum * rest / f64::from(n).into());
        (series, twos as i32)
    }

    fn sin_cos(self) -> (Self, Self) {
        let quarters = (self.0 / HALF_PI.0).round();
        let rest = self - HALF_PI * quarters.into();
        let series = |odd: i32| {
            let divisor = |n: i32| f64::from((2 * n + odd) * (2 * n + odd - 1)).into();
            (1..14).rev().fold(ONE, |sum, n| ONE - sum * rest * rest / divisor(n))
        };
        let (sin, cos) = (rest * series(1), series(0));
        match (quarters as i64).rem_euclid(4) {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        }
    }

    /// The host's angle of the point (`x`, `y`), corrected by the tangent of its error.
    fn angle(y: Self, x: Self) -> Self {
        let guess = Self::from(y.0.atan2(x.0));
        let (sin, cos) = guess.sin_cos();
        guess + (y * cos - x * sin) / (x * cos + y * sin)
    }

    /// The logarithm of a positive number, from the series of the inverse hyperbolic tangent.
    fn ln(x: Real2) -> Self {
        let (mut fraction, mut twos) = Self::split(x);
        if fraction.0 < consts::FRAC_1_SQRT_2 {
            (fraction, twos) = (fraction.scaled(1), twos - 1);
        }
        let s = (fraction - ONE) / (fraction + ONE);
        let term = |sum: Self, n: i32| ONE / f64::from(2 * n + 1).into() + sum * s * s;
        (s * (0..20).rev().fold(0.0.into(), term)).scaled(1) + LN_2 * f64::from(twos).into()
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl From<Real2> for Wide {
    fn from(value: Real2) -> Self {
        let (fraction, twos) = Self::split(value);
        fraction.scaled(twos)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (high, low) = (Self::sum(self.0, other.0), Self::sum(self.1, other.1));
        let partial = Self::sum(high.0, high.1 + low.0);
        Self::sum(partial.0, partial.1 + low.1)
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self::sum(product, self.0.mul_add(other.0, -product) + self.0 * other.1 + self.1 * other.0)
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.0 / other.0;
        Self::sum(quotient, (self - other * quotient.into()).0 / other.0)
    }
}

#[track_caller]
fn exponential(x: Wide) -> Real2 {
    let (factor, twos) = x.exp();
    factor.rounded(twos)
}

/// Of an argument that is not negative.
#[track_caller]
fn hyperbolic(function: Function, x: Wide) -> Real2 {
    let (factor, twos) = x.exp();
    if x.0 > ONE_SIDED {
        return if function == Function::Tanh { Real2::ONE } else { factor.rounded(twos - 1) };
    }
    let rising = factor.scaled(twos);
    let falling = ONE / rising;
    match function {
        Function::Sinh => (rising - falling).rounded(-1),
        Function::Cosh => (rising + falling).rounded(-1),
        _ => ((rising - falling) / (rising + falling)).rounded(0),
    }
}

impl RealNumber for Real2 {
    type Int = Int;

    fn evaluate(self, function: Function) -> Self {
        use Function::{Arccos, Arcsin, Arctan, Cbroot, Cos, Cosh, Exp, Ln, Sin, Sinh, Tan, Tanh};
        let x = Wide::from(self);
        let is_negative = self < Self::default();
        let cathetus = || ((ONE - x) * (ONE + x)).sqrt();
        match function {
            Sin | Tan | Arcsin | Arctan | Sinh | Tanh if x.0.abs() < TINY => self,
            Cbroot | Sinh | Tanh if is_negative => -(-self).evaluate(function),
            Sin | Cos | Tan if x.0.abs() > LARGEST_ANGLE => outside_domain(function, x.0),
            Cbroot if self == Self::default() => self,
            Cbroot => exponential(Wide::ln(self) / 3.0.into()),
            Function::Sqrt => self.sqrt(),
            Exp => exponential(x),
            Ln => Wide::ln(self).rounded(0),
            Sin => x.sin_cos().0.rounded(0),
            Cos => x.sin_cos().1.rounded(0),
            Tan => (x.sin_cos().0 / x.sin_cos().1).rounded(0),
            Arcsin => Wide::angle(x, cathetus()).rounded(0),
            Arccos => Wide::angle(cathetus(), x).rounded(0),
            Arctan => Wide::angle(x, ONE).rounded(0),
            Sinh | Cosh | Tanh => hyperbolic(function, self.abs().into()),
        }
    }

    fn raised(self, exponent: Self) -> Self {
        // Any base but 1 has left the range long before, and the product must stay finite.
        let exponent = Wide::from(exponent);
        let exponent =
            if exponent.0.abs() > 1e30 { 1e30_f64.copysign(exponent.0).into() } else { exponent };
        exponential(Wide::ln(self) * exponent)
    }

    fn raised_to_integer(self, exponent: i64) -> Self {
        if (0..=4).contains(&exponent) || self == Self::default() {
            return crate::float::power(self, exponent, Self::ONE);
        }
        let magnitude = exponential(Wide::ln(self.abs()) * (exponent as f64).into());
        if self < Self::default() && exponent % 2 != 0 { -magnitude } else { magnitude }
    }

    fn floor(self) -> f64 {
        let floor = self.to_f64().floor();
        if floor.abs() < 1e15 && Self::from_f64(floor) > self { floor - 1.0 } else { floor }
    }

    fn nearest_whole(self) -> f64 {
        let floor = RealNumber::floor(self);
        if floor.abs() < 1e15 && self >= Self::from_f64(floor + 0.5) { floor + 1.0 } else { floor }
    }
}
