//! Damaged decks: nothing panics, cards keep their width, and what has no flag is Algol W.

use algolx_frontend_burroughs::b5500::Options;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::{CLASSIC, assert_is_algol_w, attempt, flagged, listing};

const DECK: &str = include_str!("everything.b55");

fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

/// The deck in words and single characters.
fn symbols() -> Vec<String> {
    let characters: Vec<_> = DECK.chars().collect();
    characters.chunk_by(|a, b| is_letter(*a) && is_letter(*b)).map(String::from_iter).collect()
}

fn check(deck: &str) {
    assert!(listing(deck).starts_with("deck.b55"));
    for (options, is_repaired) in [(CLASSIC, false), (Options::default(), true)] {
        let Some(algol_w) = attempt(deck, &options).value else { continue };
        let is_narrow =
            |card: &str| matches!(card.chars().skip(72).collect::<String>().as_str(), "" | "?");
        assert!(algol_w.program.lines().all(is_narrow), "{}", algol_w.program);
        assert_eq!(algol_w.flags.is_empty(), flagged(&algol_w.program).is_empty(), "{deck}");
        if is_repaired && algol_w.flags.is_empty() {
            assert_is_algol_w(&algol_w);
        }
    }
}

#[test]
fn the_undamaged_deck_translates() {
    crate::repaired(DECK);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(5500),
        failure_persistence: None,
        max_shrink_iters: 0,
        cases: std::env::var("PROPTEST_CASES").map_or(100, |cases| cases.parse().unwrap()),
        ..Config::default()
    })]

    #[test]
    fn a_word_in_place_of_another(place: Index, other: Index) {
        let mut symbols = symbols();
        let is_word = |at: &usize| symbols[*at].starts_with(is_letter);
        let words: Vec<_> = (0..symbols.len()).filter(is_word).collect();
        symbols[*place.get(&words)] = symbols[*other.get(&words)].clone();
        check(&symbols.concat());
    }

    #[test]
    fn symbols_moved_or_lost(from: Index, to: Index, length in 1..6_usize, is_lost: bool) {
        let mut symbols = symbols();
        let from = from.index(symbols.len() - length);
        let moved: String = symbols.drain(from..from + length).collect();
        symbols.insert(to.index(symbols.len()), if is_lost { String::new() } else { moved });
        check(&symbols.concat());
    }

    #[test]
    fn cut_short_at_either_end(at: Index) {
        let symbols = symbols();
        let (head, tail) = symbols.split_at(at.index(symbols.len()));
        check(&head.concat());
        check(&tail.concat());
    }
}
