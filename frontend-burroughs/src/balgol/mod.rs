//! BALGOL, the language of the Burroughs 220 Algebraic Compiler.
//!
//! The text goes from `deck` through `lexer` and `parser` to `resolve`, which makes a `tree` with
//! the original's grouping. `control` and `words` study that tree, `lower` turns it into the IR,
//! and `outline` into a listing.

mod ast;
mod builtins;
mod control;
mod deck;
mod errors;
mod format;
mod lexer;
mod lower;
mod monitor_cards;
mod outline;
mod parser;
mod resolve;
mod tree;
mod value;
mod words;

use algolx_ir::Program;
use algolx_source::{Arithmetic, Comments, Diagnostic, Outcome, Severity, SourceFile, Translation};

use deck::{Deck, Sequel};
use lexer::{Kind, Word};
pub use outline::outline;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub arithmetic: Arithmetic,
    /// Ignore `MONITOR`, `TRACE` and `DUMP`.
    pub no_debug: bool,
}

/// Translates a program, which is one file.
pub fn translate(sources: &[SourceFile], options: &Options) -> Outcome<Translation<Program>> {
    let mut diagnostics = Vec::new();
    if let Some(second) = sources.get(1) {
        let error = Diagnostic::error(second.span(0..0), "a BALGOL program is one file");
        diagnostics.push(error.with_hint("join the decks, with the procedures first"));
    }
    let translation =
        sources.first().and_then(|file| translate_file(file, options, &mut diagnostics));
    // A `FOR` clause is expanded as text, so one fault can be met more than once.
    diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    diagnostics.dedup();
    Outcome::new(translation, diagnostics)
}

fn translate_file(
    file: &SourceFile,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Translation<Program>> {
    let is_sound = |diagnostics: &[Diagnostic]| {
        diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error).then_some(())
    };
    let deck = Deck::new(file, diagnostics);
    let lexed = lexer::lex(&deck, diagnostics);
    let finish = lexed.tokens.last().filter(|last| last.kind == Kind::Word(Word::Finish));
    let Sequel { monitor_cards, data } =
        deck.sequel(finish.map_or(u32::MAX, |finish| finish.span.end), diagnostics);
    is_sound(diagnostics)?;
    let statements = parser::parse(file, lexed.tokens, diagnostics);
    is_sound(diagnostics)?;
    let comments = Comments::new(lexed.comments);
    let layout = resolve::Layout { file, comments, after_gaps: deck.after_gaps().collect() };
    let tree = resolve::resolve(&statements, layout, &monitor_cards, options, diagnostics);
    is_sound(diagnostics)?;
    let program = lower::lower(&tree, options.arithmetic, deck.is_cards, diagnostics);
    Some(Translation { program, data })
}

/// Whether the text looks like a BALGOL program: it has `FINISH;` as a statement of its own.
pub fn recognises(text: &str) -> bool {
    let is_cards = deck::is_card_form(text);
    text.lines().any(|line| {
        let line = line.strip_prefix('2').filter(|_| is_cards).unwrap_or(line);
        let mut statements = line.split([';', '$']).rev().skip(1);
        statements.any(|statement| statement.trim().eq_ignore_ascii_case("FINISH"))
    }) && (is_cards || !has_other_assignments(text))
}

fn has_other_assignments(text: &str) -> bool {
    text.contains(":=") || text.contains('←')
}
