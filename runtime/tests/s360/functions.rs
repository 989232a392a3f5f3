//! The elementary functions against the host's, within the errors of their methods.

use algolx_runtime::call;
use algolx_runtime::s360::{Function, Int, LongReal, Real, long_real, real, set_handler};

/// A function, the host's, the arguments to try, and the relative error allowed in units of 1e-7
/// (short) and 1e-16 (long). The host's result is itself uncertain by about 2e-16.
type Trial = (Function, fn(f64) -> f64, fn(f64) -> f64, f64, f64);

const TRIALS: [Trial; 10] = [
    (Function::Sqrt, f64::sqrt, |t| 1e75_f64.powf(t), 6.0, 4.0),
    (Function::Exp, f64::exp, |t| 174.0 * t, 6.0, 5.0),
    (Function::Ln, f64::ln, |t| 1e75_f64.powf(t * t * t), 11.0, 6.0),
    (Function::Log10, f64::log10, |t| 1e75_f64.powf(t * t * t), 5.0, 7.0),
    (Function::Sin, f64::sin, |t| 1.57 * t, 16.0, 5.0),
    (Function::Cos, f64::cos, |t| 1.5 * t, 16.0, 25.0),
    (Function::Tan, f64::tan, |t| 1.2 * t, 20.0, 14.0),
    (Function::Asin, f64::asin, |t| t, 11.0, 5.0),
    (Function::Acos, f64::acos, |t| t, 11.0, 5.0),
    (Function::Atan, f64::atan, |t| 1250.0 * t.powi(7), 14.0, 5.0),
];

fn from_minus_one_to_one() -> impl Iterator<Item = f64> {
    (-2000..=2000).map(|step| f64::from(step) / 2000.0)
}

#[test]
fn errors_are_those_of_the_methods() {
    let mut all_within = true;
    for (function, host, argument, short_limit, long_limit) in TRIALS {
        let error =
            |x: f64, y: f64| if y == host(x) { 0.0 } else { ((y - host(x)) / host(x)).abs() };
        let (mut short_error, mut long_error) = (0.0_f64, 0.0_f64);
        for x in from_minus_one_to_one().map(argument) {
            let (short, long) = (Real::from_f64(x).unwrap(), LongReal::from_f64(x).unwrap());
            let y = short.checked(function).unwrap();
            short_error = short_error.max(error(short.to_f64(), y.to_f64()) / 1e-7);
            long_error = long_error.max(error(x, long.checked(function).unwrap().to_f64()) / 1e-16);
        }
        println!("{function:?}: short {short_error:.1}e-7, long {long_error:.1}e-16");
        all_within &= short_error < short_limit && long_error < long_limit;
    }
    assert!(all_within);
}

#[test]
fn every_octant_has_its_sign() {
    for x in (-200..200).map(|step| f64::from(step) / 8.0) {
        let (short, long) = (Real::from_f64(x).unwrap(), LongReal::from_f64(x).unwrap());
        let host = [x.sin(), x.cos(), x.tan()];
        let shorts = [short.sin(), short.cos(), short.tan()].map(Real::to_f64);
        let longs = [long.sin(), long.cos(), long.tan()].map(LongReal::to_f64);
        for ((host, short), long) in host.into_iter().zip(shorts).zip(longs) {
            assert!((short - host).abs() <= 3e-6 * host.abs(), "{x}");
            assert!((long - host).abs() <= 1e-11 * host.abs(), "{x}");
        }
    }
}

#[test]
fn whole_results_are_exact() {
    for root in Int::range(0, 1999) {
        assert_eq!((root * root).short().sqrt(), root.short());
        assert_eq!((root * root).long().sqrt(), root.long());
    }
    for power in Int::range(0, 22) {
        assert_eq!(long_real!(10.0).powi(power).log10(), power.long());
        assert_eq!(long_real!(10.0).powi(power).round_to_short().log10(), power.short());
    }
    let (zero, one) = (Real::ZERO, Real::ONE);
    assert_eq!(
        [zero.exp(), zero.cos(), zero.sin(), one.ln(), one.acos()],
        [one, one, zero, zero, zero]
    );
    let (zero, one) = (LongReal::ZERO, LongReal::ONE);
    assert_eq!(
        [zero.exp(), zero.cos(), zero.sin(), one.ln(), one.acos()],
        [one, one, zero, zero, zero]
    );
}

#[test]
fn domains_end_at_the_library_s_limits() {
    let short_limits = [
        (Function::Exp, 0x42AE_AC4F),
        (Function::Sin, 0x45C9_0FD9),
        (Function::Cos, 0xC5C9_0FD9),
        (Function::Asin, 0x4110_0000),
    ];
    for (function, last) in short_limits {
        assert!(Real::from_bits(last).checked(function).is_some());
        assert!(Real::from_bits(last + 1).checked(function).is_none());
    }
    let long_limits = [
        (Function::Exp, 0x42AE_AC4E_FFFF_FFFF),
        (Function::Sin, 0x4DC9_0FD9_FFFF_FFFF),
        (Function::Acos, 0xC110_0000_0000_0000),
    ];
    for (function, last) in long_limits {
        assert!(LongReal::from_bits(last).checked(function).is_some());
        assert!(LongReal::from_bits(last + 1).checked(function).is_none());
    }
    assert!(Real::PI.halve().checked(Function::Tan).is_none());
    assert!(LongReal::PI.halve().checked(Function::Tan).is_none());
    assert!(real!(0.0).checked(Function::Log10).is_none());
}

#[test]
fn no_step_of_a_method_overflows_or_underflows() {
    set_handler(|exception| Err(exception.error));
    let fractions = [0x10_0000_0000_0100, 0x7F_FFFF_8000_0000, 0xFF_FFFF_FFFF_FFFF];
    for (function, ..) in TRIALS {
        for bits in (0..256).flat_map(|first: u64| fractions.map(|rest| first << 56 | rest)) {
            let x = LongReal::from_bits(bits);
            let result_is_tiny = function == Function::Exp && x < long_real!(-180.0);
            if !result_is_tiny && x.abs() > long_real!(1e-78) {
                let outcome = call(|| (x.short().checked(function), x.checked(function)));
                assert!(outcome.is_ok(), "{function:?} of {bits:016X}");
            }
        }
    }
}

/// The long square root as floating-point instructions, which the runtime does in fixed point.
fn root_by_instructions(x: LongReal) -> LongReal {
    const FRACTION: u64 = (1 << 56) - 1;
    let m = Real::from_bits(0x4000_0000 | x.short().to_bits() & 0xFF_FFFF);
    let estimate = (m + Real::from_bits(0x4042_3A2A)) * Real::from_bits(0x4038_5F07);
    let y = estimate * real!(4.0).powi(x.exponent() + 1);
    let y = (x.short() / y + y).halve();
    let y = (x.short() / y + y).halve().long();
    let y = (x / y + y).halve();
    let correction = (x / y - y).halve();
    let shift = 4 * (y.exponent() - correction.exponent());
    let digits = (correction.to_bits() & FRACTION).unbounded_shr(shift as u32);
    y + LongReal::from_bits(correction.to_bits() & 1 << 63 | y.to_bits() & !FRACTION | digits)
}

#[test]
fn the_long_square_root_has_the_digits_of_its_instructions() {
    for step in 0..50_000_u64 {
        let scattered = step.wrapping_mul(0x9E37_79B9_7F4A_7C15) % (15 << 52);
        let near_an_end = scattered >> (step % 56);
        for offset in [scattered, near_an_end, (15 << 52) - 1 - near_an_end] {
            let x = LongReal::from_bits((61 + step / 56 % 8) << 56 | ((1 << 52) + offset));
            assert_eq!(x.sqrt().to_bits(), root_by_instructions(x).to_bits(), "{x}");
        }
    }
}
