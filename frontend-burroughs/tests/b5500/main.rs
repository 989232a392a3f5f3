//! The text that `b5500-to-algolw` writes. What that text prints is tested in `tests/programs`.

#![cfg(test)]

mod cards;
mod classic;
mod diagnostics;
mod listing;
mod mutations;
mod paper;
mod repairs;

use algolx_frontend_burroughs::b5500::{self, AlgolW, Mode, Options};
use algolx_source::{Diagnostic, FileId, Outcome, Renderer, Severity, SourceFile, Style};

const CLASSIC: Options =
    Options { mode: Mode::Classic, long: false, sequenced: false, no_debug: false };

fn file(text: &str) -> SourceFile {
    SourceFile::new(FileId(0), "deck.b55", text)
}

fn attempt(deck: &str, options: &Options) -> Outcome<AlgolW> {
    let file = file(deck);
    algolx_source::on_large_stack(|| b5500::translate(&file, options)).unwrap()
}

fn render(text: &str, diagnostics: &[Diagnostic]) -> String {
    Renderer::new(&[file(text)], Style::Plain).render(diagnostics)
}

fn translate(deck: &str, options: &Options) -> AlgolW {
    let Outcome { value, diagnostics } = attempt(deck, options);
    value.unwrap_or_else(|| panic!("{}", render(deck, &diagnostics)))
}

fn listing(deck: &str) -> String {
    let sources = [file(deck)];
    algolx_source::on_large_stack(|| b5500::outline(&sources).render(&sources)).unwrap()
}

fn classic(deck: &str) -> String {
    translate(deck, &CLASSIC).deck()
}

/// The default translation, which must have no flag and be valid Algol W.
fn repaired(deck: &str) -> String {
    let algol_w = translate(deck, &Options::default());
    assert!(algol_w.flags.is_empty(), "{}", render(deck, &algol_w.flags));
    assert_is_algol_w(&algol_w);
    algol_w.deck()
}

fn assert_is_algol_w(algol_w: &AlgolW) {
    let text = algol_w.deck();
    let sources = [file(&text)];
    let check = || algolx_frontend_algolw::translate(&sources, &Default::default()).diagnostics;
    let mut errors = algolx_source::on_large_stack(check).unwrap();
    errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
    assert!(errors.is_empty(), "{text}\n{}", render(&text, &errors));
}

/// Columns 1 to 72, with each run of blanks and line ends as one blank.
fn words(text: &str) -> String {
    let cards: Vec<String> = text.lines().map(|card| card.chars().take(72).collect()).collect();
    cards.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The numbers of the cards that are flagged.
fn flagged(text: &str) -> Vec<usize> {
    let cards = (1..).zip(text.lines());
    cards.filter(|(_, card)| card.chars().nth(72) == Some('?')).map(|(number, _)| number).collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(words(text).contains(part), "no `{part}` in:\n{text}");
}
