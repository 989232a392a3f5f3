//! Finds where the program starts. The B5500's compiler skipped everything before the first BEGIN,
//! but libraries also hold procedures with no block round them.

use algolx_source::{Diagnostic, FileId, SourceFile};

use super::Options;
use super::deck::Cards;
use super::lex::{Kind, Token, unexpanded};

/// How many cards of a title are looked at as tokens.
const LONGEST_TITLE: usize = 200;

#[derive(Clone, Copy)]
pub struct Start {
    pub offset: usize,
    /// Whether it is declarations or statements with no BEGIN before them.
    pub is_fragment: bool,
}

/// The likeliest start; and the first BEGIN, if that start may be only a title after all.
pub fn find(cards: &Cards<'_>) -> Result<(Start, Option<Start>), Diagnostic> {
    let (mut resume, mut looks, mut fragment) = (0, 0, None);
    // A title is not made of tokens, so each card is looked at afresh, unless it is in a comment.
    for line in &cards.lines {
        let end = line.start + cards.text[line.start..].lines().next().map_or(0, str::len);
        resume = resume.max(line.start);
        if resume >= end || cards.text[resume..end].trim().is_empty() {
            continue;
        }
        looks += 1;
        if looks <= LONGEST_TITLE {
            let tokens: Vec<_> = unexpanded(cards, resume).take(8).collect();
            resume = tokens.first().map_or(cards.text.len(), |first| first.span.start as usize);
            if fragment.is_none() && starts_fragment(&tokens) {
                let start = Start { offset: resume, is_fragment: true };
                if tokens.iter().take(3).any(|token| token.kind == Kind::Procedure) {
                    return Ok((start, None));
                }
                fragment = Some(start);
            }
        }
        let card = cards.text[resume.min(end)..end].split('%').next().unwrap_or_default();
        if let Some(at) = word_offset(card, "BEGIN") {
            let block = Start { offset: resume + at, is_fragment: false };
            return Ok(fragment.map_or((block, None), |fragment| (fragment, Some(block))));
        }
    }
    fragment.map(|fragment| (fragment, None)).ok_or_else(|| {
        let hint = "a program starts with BEGIN; `b5500-to-algolw --classic` converts any text";
        let message = "this is not B5500 ALGOL: no program was found";
        Diagnostic::error(cards.file.span(0..0), message).with_hint(hint)
    })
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
        [Name, Arrow, ..] | [Name, OpenBracket | Kind::Period, ..] if kinds.contains(&Arrow) => {
            true
        }
        [Kind::If, ..] => kinds.iter().any(|kind| kind.is_relation() || *kind == Kind::Then),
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
    let Ok((start, _)) = find(&cards) else { return false };
    let tokens: Vec<_> = unexpanded(&cards, start.offset).collect();
    let kinds = |window: &[Token]| [window[0].kind, window[1].kind, window[2].kind];
    let is_ours = |window: &[Token]| match kinds(window) {
        // Today's Algol W writes `~` for NOT.
        [_, Kind::Arrow, next] if next == Kind::Equal || window[0].is_name("ASSERT") => false,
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
