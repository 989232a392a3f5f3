//! The corners of Algol W's reader and printer that would each take a program of their own.

#![cfg(feature = "algolw")]

use algolx_runtime::algolw::native::{self, Io};
use algolx_runtime::algolw::{Datum, Item, Text, write_line};
use algolx_runtime::call;
use algolx_runtime::native::Complex;

/// What is printed, or else the run error.
fn outcome(input: &str, program: impl FnOnce(&Io) + Send) -> String {
    let mut printed = Vec::new();
    match native::run(input.as_bytes(), &mut printed, program) {
        Ok(()) => String::from_utf8_lossy(&printed).trim().to_owned(),
        Err(error) => error.message().to_owned(),
    }
}

fn echo<T: Datum + Item>(input: &str) -> String {
    outcome(input, |io| write_line!(io, io.read::<T>()))
}

#[test]
fn an_item_must_suit_its_variable() {
    for item in ["1.0", "1L", "2147483648", "1,2", "--1", "TRUE", "\"1\""] {
        assert_eq!(echo::<i32>(item), format!("NUMERICAL INPUT: `{item}` is not an integer"));
    }
    for item in ["1E5", "1'", ".", "+", "1'999", "1I", "1_0", "INF"] {
        assert_eq!(echo::<f64>(item), format!("NUMERICAL INPUT: `{item}` is not a real number"));
    }
    for item in ["I", "1+I", "1+2", "1I+2"] {
        assert_eq!(echo::<Complex>(item), format!("NUMERICAL INPUT: `{item}` is not a number"));
    }
    assert_eq!(echo::<bool>("1"), "LOGICAL INPUT: `1` is not TRUE or FALSE");
    assert_eq!([echo::<i32>("-2147483648"), echo::<bool>("true")], ["-2147483648", "TRUE"]);
}

#[test]
fn a_string_must_be_quoted_and_fit() {
    let error = |item: &str| echo::<Text<3>>(item).split(':').next().map(str::to_owned);
    for item in ["ABC", "\"\"", "\"A", "\"A\"B", "\"→\"", &format!("\"A{}", "\n".repeat(9))] {
        assert_eq!(error(item).as_deref(), Some("STRING INPUT"), "{item}");
    }
    assert_eq!(error("\"ABCD\"").as_deref(), Some("LENGTH OF STRING INPUT"));
    assert_eq!(echo::<Text<3>>("\"é\"\"¬\""), "é\"¬");
}

#[test]
fn an_item_that_ends_in_column_80_leaves_the_next_card_unread() {
    let cards = format!("{:>80}\n 2\n", 1);
    let printed = outcome(&cards, |io| write_line!(io, io.read::<i32>() + io.read::<i32>()));
    assert_eq!(printed, "3");
}

#[test]
fn numbers_outside_the_old_machine_are_printed_in_words() {
    let printed = outcome("", |io| write_line!(io, io.set_r_w(0), f64::NEG_INFINITY, f64::NAN));
    assert_eq!(printed, "-inf  nan");
}

#[test]
fn an_unknown_format_is_a_run_error() {
    let error = outcome("", |io| write_line!(io, io.set_r_format("E"), 1.0));
    assert_eq!(error, r#"R_FORMAT is "E", not "F", "A" or "S""#);
}

#[test]
fn every_short_item_is_read_or_refused() {
    const ALPHABET: [char; 9] = ['-', '1', '.', '\'', 'I', 'L', '"', '#', 'é'];
    fn check<T: Datum>(item: &str) {
        if let Err(error) = call(|| T::from_item(item)) {
            assert!(error.message().contains(" INPUT: "), "{item}: {error}");
        }
    }
    for number in 0..ALPHABET.len().pow(4) {
        let digits = std::iter::successors(Some(number), |rest| (*rest >= 9).then_some(rest / 9));
        let item: String = digits.map(|rest| ALPHABET[rest % 9]).collect();
        check::<u32>(&item);
        check::<Complex>(&item);
        check::<Text<1>>(&item);
    }
}

#[test]
fn a_number_is_read_back_as_it_was_printed() {
    for format in ["F", "S"] {
        for x in (-30..30).map(|power| (-7.3_f64).powi(power * power * power / 90)) {
            let printed =
                outcome("", |io| write_line!(io, io.set_r_format(format), io.set_r_w(24), x));
            let same = outcome(&printed, |io| write_line!(io, io.read::<f64>() == x));
            assert_eq!(same, "TRUE", "{printed}");
        }
    }
}
