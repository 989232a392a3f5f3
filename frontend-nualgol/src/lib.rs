//! The NU ALGOL front end: ALGOL 60 for the UNIVAC 1100 series. Section numbers are those of the
//! manual, UP-7884.
//!
//! A [`deck`] is split into elements, each of which is read by the [`lexer`] and the [`parser`].
//! The tree is then [`lower`]ed twice. The first pass is a survey, from which [`inference`] works
//! out what specifications leave unsaid; the second makes the program.

#![allow(rustdoc::private_intra_doc_links)]

mod ast;
mod deck;
mod directives;
mod inference;
mod lexer;
mod library;
mod lower;
mod message;

mod outline;
mod parser;
mod token;

use algolx_ir::Program;
use algolx_source::{
    Arithmetic, Card, Columns, Deck, Diagnostic, Outcome, Severity, SourceFile, Translation,
};

use crate::directives::{Action, Ranges};
pub use crate::outline::outline;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub arithmetic: Arithmetic,
    /// Leaves out the traces, dumps, tables and charts that directives ask for.
    pub no_debug: bool,
}

/// Translates a program and the external procedures that go with it.
pub fn translate(sources: &[SourceFile], options: &Options) -> Outcome<Translation<Program>> {
    let (mut elements, mut diagnostics, mut data) = (Vec::new(), Vec::new(), None);
    let mut lists_input = false;

    for file in sources {
        let run = deck::split(file);
        diagnostics.extend(run.diagnostics);
        data = data.or(run.data);
        lists_input |= run.lists_input;
        if run.elements.is_empty() {
            let error = message::Message::MissingBegin.at(file.span(0..0), "there is no program");
            diagnostics.push(error);
        }
        for cards in run.elements {
            let (element, found) = read_element(file, &cards);

            diagnostics.extend(found);
            elements.push(element);
        }
    }
    for element in elements.iter_mut().filter(|_| lists_input) {
        element.options.push(Action::ListInput);
    }
    let mut program = None;
    if !has_error(&diagnostics) {
        let (lowered, found) = lower::lower(sources, &elements, options);
        program = Some(lowered);
        diagnostics.extend(found);
    }
    let ranges = Ranges::of(&elements);
    diagnostics.retain(|diagnostic| !ranges.silences(diagnostic));
    diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    diagnostics.dedup();
    Outcome::new(program.map(|program| Translation { program, data }), diagnostics)
}

fn has_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

fn read_element(file: &SourceFile, element: &deck::Element<'_>) -> (ast::Element, Vec<Diagnostic>) {
    let parse = |cards: &[Card<'_>]| {
        let (tokens, mut diagnostics) = lexer::tokenise(file, cards);
        let (tree, syntax_errors) = parser::parse(file, tokens, element);
        diagnostics.extend(syntax_errors);
        (tree, diagnostics)
    };
    let deck = Deck::new(file, element.cards.iter().copied());
    let (tree, mut diagnostics) = parse(&deck.cards);
    diagnostics.extend(deck.diagnostics);

    // Columns 73 to 80 may hold anything (2.4). If the text only makes sense without them, they did.
    let (heads, tails): (Vec<_>, Vec<_>) = deck.cards.iter().map(|card| card.split_at(72)).unzip();
    let may_be_cards = tails.iter().all(|tail| tail.text.trim_end().chars().count() <= 8);
    if let Some(tail) = tails.iter().find(|tail| !tail.is_blank())
        && file.columns == Columns::Auto
        && may_be_cards
        && has_error(&diagnostics)
        && let (cut, mut found) = parse(&heads)
        && !has_error(&found)
    {
        let warning = Diagnostic::warning(tail.span, "all that follows column 72 is ignored");
        found.push(
            warning.with_hint("pass `--columns 72` to say so, or `--columns all` to keep it"),
        );
        return (cut, found);
    }
    (tree, diagnostics)
}

/// Whether a text has the marks of NU ALGOL that the other dialects lack.
pub fn recognises(text: &str) -> bool {
    let text = text.to_ascii_uppercase();
    let words = || text.split(|c: char| !c.is_ascii_alphanumeric());
    let has = |wanted: &[&str]| words().any(|word| wanted.contains(&word));
    let has_dollars = text.lines().filter(|line| line.trim_end().ends_with('$')).count() > 1;
    let has_own_marks = text.contains("<<") && text.contains(">>")
        || text.contains("FILE('")
        || has(&["REAL2", "EQIV", "DRUMPOS"]);
    let has_shared_marks = has_dollars || has(&["LSS", "GTR", "EQL"]);
    // The Burroughs dialects also have `$`, and words for relations.
    let is_burroughs = text.contains("$$") && has(&["FINISH"]) || text.contains("END.");
    deck::calls_compiler(&text)
        || has(&["BEGIN"])
            && !is_burroughs
            && (has_own_marks
                || has_shared_marks
                    && has(&["THEN", "DO", "READ", "WRITE"])
                    && !text.contains("$$"))
}
