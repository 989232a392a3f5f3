//! The methods for short reals.

use super::super::word::SHORT;
use super::super::{Length, LongReal, Real, long_real};
use super::{
    HALF, is_flat, is_near_pole, log_reduction, long, negated_if, octant, polynomial, scaled,
    short, square_above, underflow,
};
use crate::decimal::Binary;

/// 16^-3
const NEGLIGIBLE: Real = short(0x3E10_0000);
/// π × 2^18
const ANGLE_LIMIT: Real = short(0x45C9_0FDA);
const FOUR_OVER_PI: LongReal = long(0x4114_5F30_6DC9_C883);

/// A number that is not zero, with more digits after its last, so that cutting a long sum rounds.
fn extended(x: Real, digits: u32) -> LongReal {
    if x.is_zero() { LongReal::ZERO } else { long(x.word() | u64::from(digits)) }
}

pub fn sqrt(x: Real) -> Option<Real> {
    if x <= Real::ZERO {
        return x.is_zero().then_some(Real::ZERO);
    }
    // x is m × 16^(2p + q), where q is 0 or 1, and `scale` is 16^p × 4^q.
    let (p, q) = (x.exponent() >> 1, x.exponent() & 1);
    let m = short(0x4000_0000 | x.to_bits() & 0xFF_FFFF);
    let scale = short(((p + 65) << 24 | 1 << (20 + 2 * q)) as u32);
    let estimate =
        long_real!(1.6815948) - long_real!(1.2889728) / (long_real!(0.8408065) + m.long());
    let y = estimate.short() * scale;
    let y = (x / y + y).halve();
    let quotient = x / y;
    let last_place = short((y.to_bits() & 0x7F00_0000) - 0x0500_0000 + 0x10_0000);
    Some((y + last_place - quotient).halve() + quotient)
}

#[track_caller]
pub fn exp(x: Real) -> Option<Real> {
    const FOUR_LOG2_E: LongReal = long(0x415C_551D_94AE_0BF8);
    if x > short(0x42AE_AC4F) {
        return None;
    } else if x < short(0xC2B4_37E0) {
        return Some(underflow(Length::Short).short());
    }
    // The result is 2^-(halvings + t), where t is a fraction of 30 bits.
    let units = (-x.long() * FOUR_LOG2_E * long(0x4810_0000_0000_0000)).split().0;
    let (halvings, t) = (units >> 30, units & ((1 << 30) - 1));
    let fixed = |value: f64| (value * f64::from(1 << 30)) as i64;
    let square = (t * t) >> 30;
    let quotient = (fixed(617.972269) << 23) / ((square + fixed(87.4174972)) >> 7);
    let divisor = ((fixed(0.034657359) * square) >> 30) + t + fixed(9.95459578) - quotient;
    let mantissa = ((1 << 30) - (t << 31) / divisor) as u64;
    let exponent = -30 - (halvings & 3) as i32;
    let rounded = Real::nearest(Binary { negative: false, mantissa, exponent })?;
    Some(Real::from_word(scaled::<SHORT>(rounded.word(), -(halvings >> 2))))
}

pub fn ln(x: Real) -> Option<Real> {
    if x <= Real::ZERO {
        return None;
    }
    let (m, a, k) = log_reduction(x.long());
    let (m, a) = (m.short(), a.short());
    let w = (m - a) / (m.halve() + a.halve());
    let u = w * w;
    let ratio = short(0x408D_8BC7) * u / (short(0x416A_298C) - u);
    let w = extended(w, 0xF000_0000);
    Some((k * short(0x40B1_7219).long() + (w + w * ratio.long())).short())
}

pub fn log10(x: Real) -> Option<Real> {
    super::long::log10(x.long()).map(LongReal::round_to_short)
}

/// The sine of |x| and `first_octant` eighths of a turn.
pub fn sine(x: Real, first_octant: i64) -> Option<Real> {
    const SINE: [u32; 4] = [0xBD25_B368, 0x3EA3_2F62, 0xC014_ABBC, 0x40C9_0FDB];
    const COSINE: [u32; 4] = [0xBE14_F17D, 0x3F40_ED0F, 0xC04E_F4EE, 0x4110_0000];
    if x.abs() >= ANGLE_LIMIT {
        return None;
    }
    let (octant, r) = octant(x.abs().long() * FOUR_OVER_PI, first_octant);
    let u = square_above(r.short(), NEGLIGIBLE);
    let size = if is_flat(octant) {
        r.short() * polynomial(u, SINE.map(short))
    } else {
        polynomial(u, COSINE.map(short))
    };
    Some(negated_if(octant >= 4, size))
}

pub fn tan(x: Real) -> Option<Real> {
    const DIVISOR: [u32; 3] = [0xC028_C93F, 0x415B_40FD, 0xC1AC_5D33];
    if x.abs() >= ANGLE_LIMIT {
        return None;
    }
    let eighths = x.abs().long() * FOUR_OVER_PI;
    let (octant, r) = octant(eighths, 0);
    if !is_flat(octant) && is_near_pole(r, eighths, SHORT) {
        return None;
    }
    let u = square_above(r.short(), NEGLIGIBLE).halve();
    let (p, q) = (r.short() * (u + short(0xC187_5FDC)), polynomial(u, DIVISOR.map(short)));
    let size = if is_flat(octant) { p / q } else { q / p };
    Some(negated_if((octant % 4 >= 2) != x.is_negative(), size))
}

/// The arcsine and the arccosine of |x|.
fn arcs(x: Real) -> Option<(Real, Real)> {
    const RIGHT_ANGLE: LongReal = long(0x4119_21FB_5FFF_FFFF);
    let x = x.abs();
    if x > Real::ONE {
        return None;
    }
    let is_small = x <= HALF.short();
    let u = if is_small { square_above(x, NEGLIGIBLE) } else { (Real::ONE - x).halve() };
    let z = if is_small { x } else { sqrt(short(0x4140_0000) * u)? };
    let divisor = u + short(0xC13B_446A) + short(0xC114_06BF) / (u + short(0xC11D_B034));
    let g = short(0xC081_43C7) * u / divisor;
    let arc = extended(z, 0x5FFF_FFFF) + z.long() * g.long();
    let (arc, complement) = (arc.short(), (RIGHT_ANGLE - arc).short());
    Some(if is_small { (arc, complement) } else { (complement, arc) })
}

pub fn asin(x: Real) -> Option<Real> {
    Some(negated_if(x.is_negative(), arcs(x)?.0))
}

pub fn acos(x: Real) -> Option<Real> {
    let arc = arcs(x)?.1;
    Some(if x.is_negative() { short(0x4132_43F7) - arc } else { arc })
}

pub fn atan(x: Real) -> Real {
    let inverted = x.abs() > Real::ONE;
    let mut z = if inverted { Real::ONE / x.abs() } else { x.abs() };
    // Above tan(π/12), turn back by π/6.
    let turned = z > short(0x4044_9851);
    if turned {
        z = (z * short(0x40BB_67AF) - Real::ONE + z) / (z + short(0x411B_B67B));
    }
    if z.abs() >= NEGLIGIBLE {
        let u = z * z;
        z *= short(0xBFD3_5F49) * u
            + short(0x408F_239C) / (u + short(0x4116_8A5E))
            + short(0x409A_6524);
    }
    let offset = match (inverted, turned) {
        (false, false) => Real::ZERO,
        (false, true) => short(0x4086_0A92),
        (true, false) => short(0xC119_21FB),
        (true, true) => short(0xC110_C152),
    };
    negated_if(x.is_negative(), (z + offset).abs())
}
