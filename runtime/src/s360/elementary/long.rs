//! The methods for long reals.

use super::super::word::{self, LONG};
use super::super::{Int, Length, LongReal, long_real};
use super::{
    HALF, is_flat, is_near_pole, log_reduction, long, negated_if, octant, polynomial, scaled,
    short, square_above, underflow,
};

const ONE: LongReal = LongReal::ONE;
/// 16^-7
const NEGLIGIBLE: LongReal = long(0x3A10_0000_0000_0000);
/// π × 2^50
const ANGLE_LIMIT: LongReal = long(0x4DC9_0FDA_0000_0000);
const HALF_PI_LESS_ONE: LongReal = long(0x4092_1FB5_4442_D184);

/// n₁/(u + d₁ + n₂/(u + d₂ + …)), from the images of its pairs (n, d).
fn continued_fraction(u: LongReal, terms: &[(u64, u64)]) -> LongReal {
    terms.iter().rfold(LongReal::ZERO, |tail, &(n, d)| long(n) / (u + long(d) + tail))
}

/// Newton's method. With the even power of 16 taken out, every value lies between 1/16 and 16, so
/// fixed point gives the digits of the floating-point instructions in a fraction of their time.
pub fn sqrt(x: LongReal) -> Option<LongReal> {
    if x.is_zero() || x.is_negative() {
        return x.is_zero().then_some(LongReal::ZERO);
    }
    // A number of one or more has room for one digit less after the point.
    let cut = |value: u64, places: u32| if value >> places == 0 { value } else { value & !0xF };
    let step = |y, quotient, places| cut(cut(cut(quotient, places) + y, places) / 2, places);
    let (m, odd) = (x.word() & word::FRACTION, 4 * (x.exponent() & 1));
    let short_quotient = |y: u64| (m >> 32 << (24 + odd)) / y;
    let quotient = |y: u64| ((u128::from(m << odd) << 56) / u128::from(y)) as u64;

    let estimate = (cut((m >> 32) + 0x42_3A2A, 24) * 0x38_5F07) >> 24;
    let y = cut(estimate << (2 + odd / 2), 24);
    let y = step(y, short_quotient(y), 24);
    let y = step(y, short_quotient(y), 24) << 32;
    let y = step(y, quotient(y), 56);
    // The correction is cut at the last place, so that a negative one cannot pull the result down.
    let correction = (cut(quotient(y), 56) as i64 - y as i64) / 2;
    let correction = if y > word::FRACTION { correction / 16 * 16 } else { correction };
    let root = y.wrapping_add_signed(correction);
    let characteristic = (64 + (x.exponent() >> 1)) as u64;
    let (carry, fraction) = if root > word::FRACTION { (1, root >> 4) } else { (0, root) };
    Some(long((characteristic + carry) << 56 | fraction))
}

/// 2^(-c/16) for c from 0 to 15; five of them are one unit high, which offsets truncation.
const ROOTS_OF_HALF: [u64; 16] = [
    0x4110_0000_0000_0000,
    0x40F5_257D_1524_86CD,
    0x40EA_C0C6_E7DD_243A,
    0x40E0_CCDE_EC2A_94E1,
    0x40D7_44FC_CAD6_9D6B,
    0x40CE_248C_151F_8481,
    0x40C5_672A_1155_06DB,
    0x40BD_08A3_9F58_0C37,
    0x40B5_04F3_33F9_DE65,
    0x40AD_583E_EA42_A14B,
    0x40A5_FED6_A9B1_5139,
    0x409E_F532_6091_A112,
    0x4098_37F0_518D_B8AA,
    0x4091_C3D3_73AB_11C4,
    0x408B_95C1_E3EA_8BD7,
    0x4085_AAC3_67CC_487C,
];

#[track_caller]
pub fn exp(x: LongReal) -> Option<LongReal> {
    /// -ln(2)/16
    const STEP: LongReal = long(0xBFB1_7217_F7D1_CF7A);
    const SERIES: [u64; 6] = [
        0x3E59_1893_0000_0000,
        0x3F22_2055_9A15_E158,
        0x3FAA_AA9D_6AC1_D734,
        0x402A_AAAA_A794_AA99,
        0x407F_FFFF_FFFA_B64A,
        0x40FF_FFFF_FFFF_FCFC,
    ];
    if x.short() > short(0x42AE_AC4E) {
        return None;
    } else if x.short() < short(0xC2B4_37DF) {
        return Some(underflow(Length::Long));
    } else if x.exponent() < -15 {
        return Some(ONE);
    }
    // x = steps × STEP + r, with ln 2 taken off in two parts to keep the digits of r.
    let mut steps = (x.short() / STEP.short()).long().split().0;
    let twos = Int(-steps as i32).long() * long_real!(0.0625);
    let mut r = x - twos * long(0x40B1_7218_0000_0000) - twos * long(0xB982_E308_6543_61C4);
    while r > LongReal::ZERO {
        (r, steps) = (r + STEP, steps - 1);
    }
    while r <= STEP {
        (r, steps) = (r - STEP, steps + 1);
    }
    let root = long(ROOTS_OF_HALF[(steps & 15) as usize]);
    let mut result = r * polynomial(r, SERIES.map(long)) * root + root;
    for _ in 0..(steps >> 4 & 3) {
        result = result.halve();
    }
    Some(long(scaled::<LONG>(result.word(), -(steps >> 6))))
}

pub fn ln(x: LongReal) -> Option<LongReal> {
    const TERMS: [(u64, u64); 2] = [
        (0xC38E_5A1C_55CE_B1C4, 0xC16F_2A64_DDFC_C1FD),
        (0xC12A_0175_78F5_48D1, 0xC158_FA4E_0E40_C0A5),
    ];
    if x <= LongReal::ZERO {
        return None;
    }
    let (m, a, k) = log_reduction(x);
    let w = (m - a) / (m.halve() + a.halve());
    let u = w * w;
    let sum = u + long(0x422F_C604_E13C_20FE) + continued_fraction(u, &TERMS);
    let g = w + long(0x3DDA_BB6C_9F18_C6DD) * sum * u * w;
    Some(k * long(0x40B1_7217_F7D1_CF7B) + g)
}

pub fn log10(x: LongReal) -> Option<LongReal> {
    let log = ln(x)? * long(0x406F_2DEC_549B_9439);
    // Programs count digits with this function, so a power of ten must not come out just too low.
    let nearest = log.round();
    let is_power_of_ten = (1..=22).contains(&nearest.0)
        && log < nearest.long() + NEGLIGIBLE
        && x == long_real!(10).powi(nearest);
    Some(if is_power_of_ten { nearest.long() } else { log })
}

/// The sine of |x| and `first_octant` eighths of a turn.
pub fn sine(x: LongReal, first_octant: i64) -> Option<LongReal> {
    const SINE: [u64; 7] = [
        0x3778_FCE0_E5AD_1685,
        0xB978_C01C_6BEF_8CB3,
        0x3B54_1E0B_F684_B527,
        0xBD26_5A59_9C5C_B632,
        0x3EA3_35E3_3BAC_3FBD,
        0xC014_ABBC_E625_BE41,
        0x40C9_0FDA_A221_68C2,
    ];
    const COSINE: [u64; 8] = [
        0xB66C_992E_84B6_AA37,
        0x387E_7310_4501_7594,
        0xBA69_B47B_1E41_AEF6,
        0x3C3C_3EA0_D06A_BC29,
        0xBE15_5D3C_7E3C_90F8,
        0x3F40_F07C_206D_6AB1,
        0xC04E_F4F3_26F9_1777,
        0x4110_0000_0000_0000,
    ];
    if x.abs() >= ANGLE_LIMIT {
        return None;
    }
    let (octant, r) = octant(x.abs() / long(0x40C9_0FDA_A221_68C2), first_octant);
    let u = square_above(r, NEGLIGIBLE);
    let size = if is_flat(octant) {
        r * polynomial(u, SINE.map(long))
    } else {
        polynomial(u, COSINE.map(long))
    };
    Some(negated_if(octant >= 4, size))
}

pub fn tan(x: LongReal) -> Option<LongReal> {
    const DIVIDEND: [u64; 4] = [
        0x4110_0000_0000_0000,
        0xC325_FD4A_8735_7CAF,
        0x44AF_FA63_9315_9226,
        0xC58A_FDD0_A419_92D4,
    ];
    const DIVISOR: [u64; 4] = [
        0x4223_76F1_71F7_2282,
        0xC419_26DB_BB1F_469B,
        0x4532_644B_1E45_A133,
        0xC5B0_F82C_871A_3B68,
    ];
    if x.abs() >= ANGLE_LIMIT {
        return None;
    }
    let eighths = x.abs() * long(0x4114_5F30_6DC9_C882);
    let (octant, r) = octant(eighths, 0);
    if !is_flat(octant) && is_near_pole(r, eighths, LONG) {
        return None;
    }
    let u = square_above(r, NEGLIGIBLE);
    let (p, q) = (r * polynomial(u, DIVIDEND.map(long)), polynomial(u, DIVISOR.map(long)));
    let size = if is_flat(octant) { p / q } else { q / p };
    Some(negated_if((octant % 4 >= 2) != x.is_negative(), size))
}

/// The arcsine and the arccosine of |x|.
fn arcs(x: LongReal) -> Option<(LongReal, LongReal)> {
    const TERMS: [(u64, u64); 4] = [
        (0xC07F_E6DD_798C_BF27, 0xC147_0EC5_E7C7_075C),
        (0xC148_9A75_2C6A_6B54, 0xC13A_5496_A02A_788D),
        (0xC06B_411D_9ED0_1722, 0xC11B_FB2E_6EB6_17AA),
        (0xBF99_1192_72C8_7E78, 0xC113_23D9_C96F_1661),
    ];
    let x = x.abs();
    if x > ONE {
        return None;
    }
    let is_small = x <= HALF;
    let u = if is_small { square_above(x, NEGLIGIBLE) } else { (ONE - x).halve() };
    let z = if is_small { x } else { sqrt(long_real!(4) * u)? };
    let excess = z * (u * (long(0x3F18_0CD9_6B42_A610) + continued_fraction(u, &TERMS)));
    let (arc, complement) = (z + excess, (HALF_PI_LESS_ONE - z) + (ONE - excess));
    Some(if is_small { (arc, complement) } else { (complement, arc) })
}

pub fn asin(x: LongReal) -> Option<LongReal> {
    Some(negated_if(x.is_negative(), arcs(x)?.0))
}

pub fn acos(x: LongReal) -> Option<LongReal> {
    let arc = arcs(x)?.1;
    Some(if x.is_negative() { long(0x4132_43F6_A888_5A30) - arc } else { arc })
}

pub fn atan(x: LongReal) -> LongReal {
    const TERMS: [(u64, u64); 3] = [
        (0xC0AC_DB34_C0D1_B35D, 0x412B_7CE4_5AF5_C165),
        (0xC11A_8F92_3B17_8C78, 0x412A_B4FD_5D43_3FF6),
        (0xC022_98BB_68CF_D869, 0x4115_4CEE_8B70_CA99),
    ];
    let inverted = x.abs() > ONE;
    let mut z = if inverted { ONE / x.abs() } else { x.abs() };
    // Above tan(π/12), turn back by π/6.
    let turned = z > long(0x4044_9851_C5F0_64AC);
    if turned {
        z = (z * long(0x40BB_67AE_8584_CAA8) - ONE + z) / (z + long(0x411B_B67A_E858_4CAB));
    }
    if z.abs() >= NEGLIGIBLE {
        let u = z * z;
        z += z * u * (long(0xBF1E_31FF_1784_B965) + continued_fraction(u, &TERMS));
    }
    let sum = match (inverted, turned) {
        (false, false) => z,
        (false, true) => z + long(0x4086_0A91_C16B_9B2C),
        (true, false) => z - HALF_PI_LESS_ONE - ONE,
        (true, true) => z + long(0xBFC1_5238_2D73_6574) - ONE,
    };
    negated_if(x.is_negative(), sum.abs())
}
