//! Finds where the program starts. The B5500's compiler skipped everything before the first BEGIN,
//! but libraries also hold procedures with no block round them.

use algolx_source::{Diagnostic, FileId, SourceFile};

use super::Options;
use super::deck::Cards;
use super::lex::{Kind, Token, unexpanded};

pub struct Start {
    pub offset: usize,
    /// Whether it is declarations or statements with no BEGIN before them.
    pub is_fragment: bool,
}

pub fn find(cards: &Cards<'_>) -> Result<Start, Diagnostic> {
    // A title is not made of tokens, so each card is looked at afresh, unless it is in a comment.
    let mut resume = 0;
    for line in cards.lines.iter().filter(|line| !line.is_blank) {
        let text = cards.text[line.start..].lines().next().unwrap_or_default();
        if line.start + text.len() < resume || text.trim().is_empty() {
            continue;
        }
        let from = resume.max(line.start);
        let tokens: Vec<_> = unexpanded(cards, from).take(6).collect();
        let Some(first) = tokens.first() else { break };
        resume = first.span.start as usize;
        if resume > line.start + text.len() {
            continue;
        }
        if starts_fragment(&tokens) {
            return Ok(Start { offset: resume, is_fragment: true });
        }
        let card =
            cards.text[resume..line.start + text.len()].split('%').next().unwrap_or_default();
        if let Some(at) = word_offset(card, "BEGIN") {
            return Ok(Start { offset: resume + at, is_fragment: false });
        }
    }
    let error =
        Diagnostic::error(cards.file.span(0..0), "this is not B5500 ALGOL: no program was found");
    Err(error
        .with_hint("a program starts with BEGIN; `b5500-to-algolw --classic` converts any text"))
}

fn word_offset(text: &str, word: &str) -> Option<usize> {
    let is_letter = |c: char| c.is_ascii_alphanumeric();
    let is_whole = |at: &usize| {
        !text[..*at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter)
    };
    text.match_indices(word).map(|(at, _)| at).find(is_whole)
}

/// Tells a declaration or a statement from a title such as `REAL ROOTS OF A CUBIC`.
fn starts_fragment(tokens: &[Token]) -> bool {
    use Kind::{Arrow, Comma, Equal, Name, Open, OpenBracket, Semicolon};
    let is_keyword = |token: &&Token| {
        token.kind.is_declarator()
            || matches!(token.kind, Kind::Own | Kind::Stream | Kind::Define | Kind::For)
            || ["SAVE", "IN", "OUT"].iter().any(|word| token.is_name(word))
    };
    let keywords = tokens.iter().take_while(is_keyword).count();
    let kinds: Vec<_> = tokens[keywords..].iter().map(|token| token.kind).collect();
    let is_transfer =
        tokens.first().is_some_and(|first| first.is_name("READ") || first.is_name("WRITE"));
    match kinds.as_slice() {
        [Name, Arrow, ..] => true,
        [Name, Open, ..] if is_transfer => true,
        [Name, Kind::Number, ..] => tokens[0].kind == Kind::File,
        [Name, Comma | Semicolon | Open | OpenBracket | Equal, ..] => keywords > 0,
        _ => false,
    }
}

/// Whether a file with an unknown extension looks like B5500 ALGOL rather than another dialect.
pub fn recognises(text: &str) -> bool {
    let file = SourceFile::new(FileId(0), "", text);
    let cards = Cards::new(&file, &Options::default());
    let Ok(start) = find(&cards) else { return false };
    let tokens: Vec<_> = unexpanded(&cards, start.offset).collect();
    let kinds = |window: &[Token]| [window[0].kind, window[1].kind, window[2].kind];
    let is_ours = |window: &[Token]| match kinds(window) {
        [Kind::Name | Kind::CloseBracket, Kind::Arrow, _] => {
            matches!(window[1].text.as_str(), "←" | "~")
        }
        [Kind::File, Kind::Name, Kind::Name | Kind::Number | Kind::Open] => true,
        [Kind::Stream, Kind::Procedure, _] | [Kind::Define, Kind::Name, Kind::Equal] => true,
        _ => false,
    };
    let has_job_card = text.lines().any(|card| card.starts_with("?COMPILE"));
    has_job_card
        || (tokens.iter().any(|token| token.kind == Kind::Semicolon)
            && tokens.windows(3).any(is_ours))
}
