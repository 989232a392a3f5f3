//! Decimal conversion, compared with the standard library's, which is exact for `f64`.

use algolx_runtime::decimal::{Binary, Decimal, Ties};
use algolx_runtime::{Complex, Float};

fn random_words(count: usize) -> impl Iterator<Item = u64> {
    let next = |x: &u64| {
        let x = x ^ x << 13;
        let x = x ^ x >> 7;
        Some(x ^ x << 17)
    };
    std::iter::successors(Some(0x9E37_79B9_7F4A_7C15), next).take(count)
}

#[test]
fn digits_agree_with_the_standard_library() {
    for word in random_words(3000) {
        let places = (word % 20) as usize;
        for value in [f64::from_bits(word), f64::from(word as i16) / 256.0] {
            let Some(number) = Decimal::of(value) else { continue };
            assert_eq!(format!("{number:.places$}"), format!("{value:.places$}"));
            let rounded = number.significant(places + 1, Ties::Even);
            let exponent = rounded.exponent() - i32::from(value != 0.0);
            let ours = format!("{}e{exponent}", rounded.digits(places + 1));
            assert_eq!(ours, format!("{:.places$e}", value.abs()).replace('.', ""));
        }
    }
}

#[test]
fn reading_agrees_with_the_standard_library() {
    let edges = ["0", "-0.0", ".5", "3.", "1e400", "1e-400", "2.47e-324", "2.48e-324", "1.8e308"];
    let random = random_words(5000).map(|word| {
        format!("{}.{}e{}", word % 1000, word >> (word % 64), (word % 700) as i32 - 350)
    });
    for text in edges.map(String::from).into_iter().chain(random) {
        let ours = Binary::parse(&text).unwrap().to_f64();
        assert_eq!(ours.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
    }
}

#[test]
fn a_far_digit_breaks_a_tie() {
    let tie = format!("9007199254740993.{}", "0".repeat(5000));
    assert_eq!(f64::parse(&tie), Some(9007199254740992.0));
    assert_eq!(f64::parse(&format!("{tie}1")), Some(9007199254740994.0));
}

#[test]
fn extreme_text_is_out_of_range_or_zero() {
    let nines = "9".repeat(3000);
    assert_eq!(f64::parse(&nines), None);
    assert_eq!(f64::parse(&format!("1e{nines}")), None);
    assert_eq!(f64::parse(&format!("{nines}e-{nines}")), Some(0.0));
    assert_eq!(f64::parse(&format!("{nines}e-3000")), Some(1.0));
}

#[test]
fn malformed_text_is_refused() {
    for text in ["", "-", ".", "e5", "1e", "1e+", "1.2.3", " 1", "1 ", "1_0", "inf", "--1"] {
        assert_eq!(f64::parse(text), None, "{text}");
    }
}

#[test]
fn fractions_of_any_width_are_rounded_in_constants() {
    const TENTH: Binary = Binary::parse("0.1").unwrap().round(60, Ties::Even);
    assert_eq!((TENTH.mantissa, TENTH.exponent), (0xCCC_CCCC_CCCC_CCCD, -63));
    let narrow = |value, ties| Binary::from_i64(value).round(3, ties).to_f64();
    assert_eq!([narrow(9, Ties::Even), narrow(9, Ties::Away)], [8.0, 10.0]);
    assert_eq!(Binary::from_i64(15).round(3, Ties::Even).mantissa, 4);
}

#[test]
fn decimal_ties_go_where_they_are_sent() {
    let round = |value: f64, places, ties| Decimal::of(value).unwrap().fractional(places, ties);
    assert_eq!(round(0.125, 2, Ties::Even).to_string(), "0.12");
    assert_eq!(round(0.125, 2, Ties::Away).to_string(), "0.13");
    assert_eq!(round(-0.5, 0, Ties::Even).to_string(), "-0");
    assert_eq!(round(0.5, 0, Ties::Away).to_string(), "1");
    assert_eq!(round(99.5, 0, Ties::Away).to_string(), "100");
    assert!(round(0.04, 0, Ties::Away).is_zero());
}

#[test]
fn complex_arithmetic_keeps_the_exponent_range() {
    let (a, b) = (Complex::new(3.0, 4.0), Complex::new(1.0, -2.0));
    assert_eq!(a * b, Complex::new(11.0, -2.0));
    assert_eq!(a * b / b, a);
    assert_eq!(b.powi(3), b * b * b);
    assert_eq!(Complex::imaginary(2.0).powi(-2), Complex::from(-0.25));
    assert_eq!((a - b + -a).to_string(), "-1+2i");
    let huge = a * Complex::from(2_f64.powi(1000));
    assert_eq!(huge.abs(), 5.0 * 2_f64.powi(1000));
    assert_eq!(huge / huge, Complex::from(1));
}
