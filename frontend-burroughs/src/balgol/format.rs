//! Checks the phrases of a format, and spells them as the runtime reads them (chapter VIII).

use algolx_runtime::balgol::as_printed;
use algolx_source::Diagnostic;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{char, multispace0, satisfy};
use nom::combinator::{opt, value, verify};
use nom::multi::many1;
use nom::sequence::{delimited, preceded};

use super::deck::Deck;
use super::errors::Original;
use super::lexer::{Scanned, digits, symbol};

#[derive(Clone)]
enum Phrase<'a> {
    Field(String),
    Text(&'a str),
    Open(String),
    Close,
    Comma,
}

/// A number that fits its field of the format's word. Blanks in it are ignored (appendix E).
fn count(text: &str) -> Scanned<'_, String> {
    let joined = many1(digits).map(|runs| runs.concat());
    verify(joined, |digits: &str| digits.trim_start_matches('0').len() <= 3).parse(text)
}

fn phrase(text: &str) -> Scanned<'_, Phrase<'_>> {
    let number = || opt(count).map(Option::unwrap_or_default);
    let letter = preceded(multispace0, satisfy(|c| c.is_ascii_alphabetic()));
    let field = (number(), letter, number(), opt(preceded(symbol('.'), count)));
    alt((
        field.map(|(repeat, letter, width, places)| {
            let places = places.map(|places| format!(".{places}")).unwrap_or_default();
            Phrase::Field(format!("{repeat}{}{width}{places}", as_printed(letter)))
        }),
        delimited(symbol('*'), take_till(|c| c == '*'), char('*')).map(Phrase::Text),
        (number(), symbol('(')).map(|(repeat, _)| Phrase::Open(repeat)),
        value(Phrase::Close, symbol(')')),
        value(Phrase::Comma, symbol(',')),
    ))
    .parse(text)
}

/// Reads from after a format's left parenthesis to after its right one.
pub fn phrases<'a>(
    deck: &Deck<'_>,
    mut rest: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> (&'a str, String) {
    let position = |rest: &str| deck.text.len() - rest.len();
    let mut spelt = String::new();
    let mut depth = 0_usize;
    loop {
        let Ok((after, phrase)) = phrase(rest) else {
            rest = rest.trim_start();
            diagnostics.push(fault(deck, rest));
            return (rest.trim_start_matches(|c| as_printed(c) != '$'), String::new());
        };
        let follows_phrase = !spelt.is_empty() && !spelt.ends_with('(');
        if follows_phrase && !matches!(phrase, Phrase::Close | Phrase::Comma) {
            spelt.push_str(", ");
        }
        match phrase {
            Phrase::Comma => {}
            Phrase::Field(field) => spelt.push_str(&field),
            Phrase::Text(text) => {
                let start = position(after) - text.len() - 1;
                spelt.push('*');
                for (index, character) in text.char_indices() {
                    match character {
                        '\n' => spelt.push_str(&" ".repeat(deck.blanks_at(start + index))),
                        _ => spelt.push(as_printed(character)),
                    }
                }
                spelt.push('*');
            }
            Phrase::Open(repeat) => {
                depth += 1;
                spelt.extend([&repeat, "("]);
            }
            Phrase::Close if depth == 0 => return (after, spelt),
            Phrase::Close => {
                depth -= 1;
                spelt.push(')');
            }
        }
        rest = after;
    }
}

fn fault(deck: &Deck<'_>, rest: &str) -> Diagnostic {
    let start = deck.text.len() - rest.len();
    let first = rest.chars().next();
    let span = deck.span(start..start + first.map_or(0, char::len_utf8));
    match first.map(as_printed) {
        Some('*') => Diagnostic::error(span, "this text in a format never ends")
            .with_hint("close it with an asterisk"),
        None | Some('$') => Original::ExtraLeft.error(
            span,
            "the format has not ended",
            "close each of its left parentheses",
        ),
        Some(_) => Diagnostic::error(span, "this is not a phrase of a format")
            .with_hint("write phrases like 3X10.2, *TEXT* or 2(I5, W0), with numbers below 1000"),
    }
}

/// Whether a minus zero can show under these phrases. `F` and `A` print both zeros alike.
pub fn shows_sign_of_zero(phrases: &str) -> bool {
    phrases.split('*').step_by(2).any(|fields| fields.contains(['I', 'X', 'S']))
}
