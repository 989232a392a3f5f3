//! Formats and cards that no sensible program has.

use algolx_runtime::nualgol::Phrase::{
    self, A, ASkip, B, D, E, F, Group, I, IBase, J, Lit, M, N, R, Repeat, S, U, V, X,
};
use algolx_runtime::nualgol::{Io, Text, read_in, run, try_read, write_out};
use algolx_runtime::u1108::{Int, Real2, real};

use crate::seeded;

fn printed(program: impl FnOnce(&Io) + Send) -> String {
    let mut listing = Vec::new();
    assert_eq!(run(&b""[..], &mut listing, program), Ok(()));
    String::from_utf8_lossy(&listing).into_owned()
}

#[test]
fn a_page_is_ejected_only_if_its_line_has_been_passed() {
    let format = [Lit("A"), A(1), E(4), Lit("B"), A(1), E(2), Lit("C"), A(1)];
    assert_eq!(printed(|io| write_out!(io, format)), "A\n\n\nB\n\x0c\nC\n");
}

#[test]
fn a_heading_has_the_date_and_page() {
    let listing = printed(|io| {
        io.margin("H,,7,REPORT.");
        write_out!(io, "A", &[E(1), Lit("B"), A(1)]);
    });
    let headings: Vec<Vec<_>> =
        listing.split('\x0c').map(|page| page.split_whitespace().collect()).collect();
    for (words, number) in headings.iter().zip(["7", "8"]) {
        assert_eq!([words[0], words[1], words[3], words[4]], ["REPORT", "DATE", "PAGE", number]);
        assert!(words[2].len() == 6 && words[2].parse::<u32>().is_ok());
    }
    assert_eq!(headings.len(), 2);
}

#[test]
fn rounding_may_change_the_number_of_digits() {
    let listing = printed(|io| {
        write_out!(
            io,
            &[R(10, 3), R(10, 3), D(6, 1), I(3), A(1)],
            9.999e99,
            9.9e-100,
            99.95001,
            -2.5
        )
    });
    assert_eq!(listing, "  1.0,+100  9.9,-100 100.0 -2\n");
}

#[test]
fn a_number_without_digits_is_an_editing_error() {
    assert_eq!(printed(|io| write_out!(io, f64::NAN)), "\nEDITING ERROR. CHECK YOUR FORMAT\n\n");
}

#[test]
fn a_free_field_holds_any_number_of_values() {
    let (mut a, mut b, mut c, mut d, mut text) = (Int(0), Int(0), Int(0), Int(0), String::new());
    let outcome = run(&b"1 'IT''S' 2.6 *9 45"[..], std::io::sink(), |io| {
        let s = Text::blanks(4);
        read_in!(io, &[A(0), F(17), I(1), F(9)], a, s, b, c, d);
        text = s.to_string();
    });
    assert_eq!((outcome, [a, b, c, d], &*text), (Ok(()), [1, 3, 4, 5].map(Int), "IT'S"));
}

fn random_phrase(next: &mut impl FnMut() -> u64) -> Phrase<'static> {
    let mut size = || [-1, 0, 1, 2, 7, 12, 63, 64, 80, 132, 133, 3000][next() as usize % 12];
    let (w, d) = (size(), size());
    let phrases = [
        A(w),
        ASkip(w, d),
        B(w),
        D(w, d),
        E(w),
        F(w),
        I(w),
        IBase(w, d),
        J(w),
        M(w),
        N(w),
        R(w, d),
        S(w),
        U(w, d),
        V(w),
        X(w),
        Lit("É"),
        Repeat(w, &[I(2), X(70)]),
        Group(&[X(9)]),
        Group(&[F(9), A(1)]),
    ];
    phrases[next() as usize % phrases.len()]
}

#[test]
fn no_format_or_card_makes_a_panic() {
    let mut next = seeded(7884);
    for _ in 0..40 {
        let symbols = ["1", "9999999", " ", " ", "'", "&", ",", ".", "-", "*", "T", "\n", "É", "E"];
        let mut symbol =
            |at: usize| if at % 11 == 10 { "\n" } else { symbols[next() as usize % symbols.len()] };
        let cards: String = (0..4000).map(&mut symbol).collect();
        let formats: Vec<Vec<_>> =
            (0..50).map(|_| (0..4).map(|_| random_phrase(&mut next)).collect()).collect();
        let outcome = run(cards.as_bytes(), std::io::sink(), |io| {
            let (mut n, mut x, mut b, s) = (Int(-7), Real2::default(), false, Text::blanks(9));
            for format in &formats {
                try_read!(io, format[..], x, n, s, b).exit(3);
                try_read!(io, x, s).exit(3);
                write_out!(io, format[..], n, x, real!(1e-30), s, b);
            }
        });
        assert_eq!(outcome, Ok(()));
    }
}
