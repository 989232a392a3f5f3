//! Tells Algol W from the other ALGOLs.

use algolx_source::{FileId, Severity, SourceFile};

use crate::codes::Code;
use crate::token::Symbol;
use crate::{deck, lexer, parser};

/// Predeclared names that no other dialect has.
const OWN_WORDS: [&str; 6] = ["WRITEON", "READON", "READCARD", "IOCONTROL", "INTFIELDSIZE", "I_W"];

/// Words of the dialects whose simplest programs would parse as Algol W.
const FOREIGN_WORDS: [&str; 5] = ["FORMAT", "FILE", "LIST", "PRINTER", "CARDS"];

/// Whether a text whose file name says nothing looks like Algol W.
pub fn recognises(text: &str) -> bool {
    let file = SourceFile::new(FileId::default(), "", text);
    file.cards().any(|card| card.text.starts_with("%ALGOL"))
        || deck::jobs(&file, &crate::Options::default(), &mut Vec::new())
            .iter()
            .any(|job| is_program(&file, &job.deck.text()))
}

fn is_program(file: &SourceFile, text: &str) -> bool {
    let lexed = lexer::lex(file, text);
    let symbols = || lexed.tokens.iter().map(|token| &token.kind);
    let has_word = |words: &[&str]| symbols().any(|it| words.iter().any(|word| it.is_word(word)));
    if !symbols().any(|symbol| matches!(symbol, Symbol::Begin | Symbol::Procedure)) {
        return false;
    }
    let has_own_symbol =
        symbols().any(|it| matches!(it, Symbol::DoubleColon | Symbol::Logical | Symbol::Reference));
    let has_assignment = symbols().any(|symbol| *symbol == Symbol::Becomes);
    if has_word(&OWN_WORDS) || has_own_symbol && has_assignment {
        return true;
    }
    let is_doubtful = !has_own_symbol && has_word(&FOREIGN_WORDS) && !lexed.needs_june;
    let (_, errors) = parser::parse(file, lexed.tokens);
    let mut diagnostics = lexed.diagnostics.iter().chain(&errors);
    !is_doubtful
        && diagnostics.all(|it| it.severity != Severity::Error && !Code::Character.marks(it))
}
