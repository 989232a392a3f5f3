//! Formats. Their phrases are not tokens: `6E16.7` is scanned as a number, a name and a number.

use algolx_source::Diagnostic;
use algolx_source::parse::nested;
use nom::branch::alt;
use nom::character::complete::{char, one_of, u32 as number};
use nom::combinator::{all_consuming, opt, value, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{Input, Parsed, kind};
use crate::b5500::ast::{Count, Phrase};
use crate::b5500::lex::{Kind, PHRASE_LETTERS};

/// No count or width on a B5500 came near this.
const LARGEST_COUNT: u32 = 100_000;

/// The phrases between `(` and `)`, or between `<` and `>`.
pub fn format(input: Input<'_>) -> Parsed<'_, Vec<Phrase>> {
    let (closer, what) = match kind(input, 0) {
        Kind::Open => (Kind::Close, "`)`"),
        Kind::Less => (Kind::Greater, "`>`"),
        _ => return Err(input.expected("`(`")),
    };
    let mut rest = input.skip(1);
    let mut phrases = Vec::new();
    while let Some(token) = rest.peek(0).filter(|token| token.kind != Kind::Semicolon) {
        match token.kind {
            next if next == closer => return Ok((rest.skip(1), phrases)),
            Kind::Comma => {}
            Kind::Slash => phrases.push(Phrase::NewLine),
            Kind::String => phrases.push(Phrase::Text(token.text.clone())),
            _ => {
                let (after, phrase) = nested(phrase)(rest)?;
                phrases.push(phrase);
                rest = after;
                continue;
            }
        }
        rest = rest.skip(1);
    }
    Err(rest.expected(what))
}

fn phrase(input: Input<'_>) -> Parsed<'_, Phrase> {
    use Kind::{Minus, Name, Number, Period, Plus, Star};
    let is_part = |kind| matches!(kind, Name | Number | Period | Star | Plus | Minus);
    let parts = input.as_slice().iter().take_while(|token| is_part(token.kind.kind));
    let rest = input.skip(parts.clone().count());
    let text: String = parts.map(|token| token.kind.text.as_str()).collect();
    if let Ok((_, times)) = all_consuming(opt(count)).parse(&text) {
        let repeated = |phrases| Phrase::Repeated(times.unwrap_or(Count::Fixed(1)), phrases);
        match rest.peek(0).map(|token| (token.kind, &token.text)) {
            Some((Kind::Open, _)) => return format.map(repeated).parse(rest),
            Some((Kind::Slash, _)) => return Ok((rest.skip(1), repeated(vec![Phrase::NewLine]))),
            Some((Kind::String, text)) => {
                return Ok((rest.skip(1), repeated(vec![Phrase::Text(text.clone())])));
            }
            _ => {}
        }
    }
    all_consuming(field).parse(&text).map(|(_, phrase)| (rest, phrase)).map_err(|_| {
        let span = input.span().to(input.span_to(rest));
        let hint =
            "phrases look like `I5`, `3F10.2`, `X8`, `/` and `\"TEXT\"`, with commas between";
        input.reject(Diagnostic::error(span, "this is not an editing phrase").with_hint(hint))
    })
}

fn count(input: &str) -> IResult<&str, Count> {
    let fixed = verify(number, |count| *count <= LARGEST_COUNT).map(Count::Fixed);
    alt((fixed, value(Count::FromList, char('*')))).parse(input)
}

fn field(input: &str) -> IResult<&str, Phrase> {
    let width = opt(preceded(opt(one_of("+-")), count));
    let decimals = opt(preceded(char('.'), count));
    let (rest, (times, letter, width, decimals)) =
        (opt(count), one_of(PHRASE_LETTERS), width, decimals).parse(input)?;
    let zero = Count::Fixed(0);
    let (width, decimals) = (width.unwrap_or(zero), decimals.unwrap_or(zero));
    let field = Phrase::Field { letter, width, decimals };
    Ok((rest, times.map_or(field.clone(), |times| Phrase::Repeated(times, vec![field]))))
}
