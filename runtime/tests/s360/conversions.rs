//! Literals, conversions and printing.

use algolx_runtime::s360::{Complex, Int, LongReal, Real, ShortInt, long_real, real};
use algolx_runtime::{Fault, Float, call};

#[test]
fn literals_have_the_images_in_the_algol_w_manual() {
    const SHORT: [Real; 6] =
        [real!(0.0), real!(1.0), real!(0.0625), real!(-16.0), real!(3.5), real!(0.1)];
    let images = [0, 0x4110_0000, 0x4010_0000, 0xC210_0000, 0x4138_0000, 0x4019_999A];
    assert_eq!(SHORT.map(Real::to_bits), images);
    assert_eq!(long_real!(0.1).to_bits(), 0x4019_9999_9999_999A);
    assert_eq!(long_real!(1_000.0e-3), LongReal::ONE);
    assert_eq!(real!(0.99999999), Real::ONE);
    assert_eq!(LongReal::PI.to_bits(), 0x4132_43F6_A888_5A31);
    assert_eq!(Real::EPSILON, real!(9.536743e-7));
    assert_eq!(LongReal::EPSILON.to_f64(), f64::EPSILON);
}

#[test]
fn the_range_ends_where_the_machine_s_does() {
    assert_eq!(Real::parse("7.237005e75"), Some(Real::MAX));
    assert_eq!(Real::parse("7.237006e75"), None);
    assert_eq!(Real::parse("5.397606e-79"), Some(Real::MIN_POSITIVE));
    assert_eq!(Real::parse("5.39e-79"), Some(Real::ZERO));
    assert_eq!(LongReal::from_f64(f64::NAN), None);
}

#[test]
fn a_tenth_times_a_hundred_is_not_ten() {
    assert_eq!((real!(0.1) * Int(100).short()).to_bits(), 0x41A0_0002);
}

#[test]
fn shortening_cuts_unless_rounding_is_asked_for() {
    assert_eq!(long_real!(0.1).short().to_bits(), 0x4019_9999);
    assert_eq!(long_real!(0.1).round_to_short(), real!(0.1));
    assert_eq!(Int::MAX.short().to_bits(), 0x487F_FFFF);
    assert_eq!(Int::MIN.long().to_f64(), -2147483648.0);
    assert_eq!(ShortInt(-3).long_complex().complex(), Complex::from(real!(-3.0)));
}

#[test]
fn conversions_to_integer_agree_with_f64() {
    let sizes = [0.0, 1e-70, 0.01, 0.4999, 0.5, 1.0, 2.5, 15.99, 1e9 + 0.5, 2147483646.75];
    for x in sizes.into_iter().flat_map(|x: f64| [x, -x]) {
        let long = LongReal::from_f64(x).unwrap();
        assert_eq!(long.to_f64(), x);
        let expected = [x.trunc(), x.floor(), x.round()].map(|x| Int(x as i32));
        assert_eq!([long.truncate(), long.floor(), long.round()], expected, "{x}");
    }
    assert_eq!(long_real!(-2147483648.5).truncate(), Int::MIN);
    for x in [long_real!(2147483648.0), long_real!(-2147483648.5), long_real!(1e19), -LongReal::MAX]
    {
        assert_eq!(call(|| x.floor()).unwrap_err().fault(), Some(Fault::IntegerOverflow));
    }
}

#[test]
fn display_reads_back_and_a_precision_shows_the_true_value() {
    assert_eq!(
        format!("{} {:?} {:>6}", real!(0.1), long_real!(-1e3), -Real::ZERO),
        "0.1 -1000      0"
    );
    assert_eq!(format!("{:.10}", real!(0.1)), "0.1000000238");
    let third = LongReal::ONE / long_real!(3.0);
    assert_eq!(LongReal::parse(&third.to_string()), Some(third));
}

#[test]
fn powers_multiply_from_the_left() {
    let x = real!(1.1);
    assert_eq!(x.powi(5), x * x * x * x * x);
    assert_eq!(x.powi(Int(-2)), Real::ONE / (x * x));
    assert_eq!(Real::ZERO.powi(0), Real::ONE);
    assert_eq!(real!(-1.0).powi(i32::MAX), real!(-1.0));
    assert!((long_real!(1.001).powi(1001).to_f64() - 1.001_f64.powi(1001)).abs() < 1e-11);
    let powers = [Int(-2).pow(31), Int(2).pow(-1), Int(-1).pow(-3), Int(-1).pow(-2), Int(0).pow(0)];
    assert_eq!(powers, [i32::MIN, 0, -1, 1, 1]);
}
