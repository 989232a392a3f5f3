//! The Algol W procedures that a translation may need, and the choice of those that it does.
//!
//! A paragraph of the library declares the made-up names that appear in no paragraph before it.

use std::collections::{BTreeSet, HashMap};

use crate::b5500::output::{Piece, Text, text};

const LIBRARY: [&str; 3] = [
    include_str!("library/words.alw"),
    include_str!("library/output.alw"),
    include_str!("library/input.alw"),
];

/// Marks the lines that are left out unless the deck has a formatted READ.
const FORMATTED_ONLY: char = '+';
/// Marks those that are left out unless it has ALPHA variables.
const ALPHA_ONLY: char = '&';

fn made_up_names(text: &str) -> impl Iterator<Item = &str> {
    let is_editing = |word: &str| matches!(word, "I_W" | "R_W" | "R_D" | "S_W" | "R_FORMAT");
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.filter(move |word| word.contains('_') && !is_editing(word))
}

/// The declarations that `program` calls on, directly or not.
pub fn needed_by(program: &[&Text], has_alpha: bool) -> Text {
    let words = program.iter().flat_map(|text| &text.0).filter_map(|piece| match piece {
        Piece::Words(words) => Some(words.as_str()),
        _ => None,
    });
    let mut pending: Vec<_> = words.flat_map(made_up_names).collect();
    let is_formatted = pending.contains(&"FINISH_READ");
    let line = |line: &'static str| match line.strip_prefix(FORMATTED_ONLY) {
        Some(line) => is_formatted.then_some(line),
        None => line.strip_prefix(ALPHA_ONLY).map_or(Some(line), |line| has_alpha.then_some(line)),
    };
    let paragraphs = LIBRARY.iter().flat_map(|file| file.split("\n\n"));
    let paragraphs: Vec<Vec<_>> =
        paragraphs.map(|text| text.lines().filter_map(line).collect()).collect();
    let names = |index: usize| paragraphs[index].iter().flat_map(|line| made_up_names(line));
    let mut declarers = HashMap::new();
    for index in 0..paragraphs.len() {
        names(index).for_each(|name| _ = declarers.entry(name).or_insert(index));
    }
    let mut needed = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if let Some(index) = declarers.get(name).filter(|index| needed.insert(**index)) {
            pending.extend(names(*index));
        }
    }
    if needed.is_empty() {
        return Text::default();
    }
    let mut text = text![
        Piece::BlankCard,
        "COMMENT ADDED IN TRANSLATION, TO DO AS THE B5500 DID;",
        Piece::BlankCard
    ];
    for line in needed.into_iter().flat_map(|index| &paragraphs[index]) {
        text.push(text![Piece::Break(line.len() - line.trim_start().len()), line.trim_start()]);
    }
    text![text, Piece::BlankCard]
}
