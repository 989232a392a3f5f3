//! Formats (8.6). The lexer has split `D10.4` into `D10` and `.4`.

use algolx_source::parse::{SyntaxError, nested};
use nom::Parser;

use super::expression::expression;
use super::{Input, Result, bracketed, comma_list, is_sign, sign, symbol};
use crate::ast::{Expr, ExprKind, Format, Letter, Phrase, Size};
use crate::message::Message;
use crate::token::{Sign, Symbol};

const LINE_COLUMNS: u16 = 132;

fn reject(input: Input<'_>, message: Message, detail: &str) -> nom::Err<SyntaxError> {
    input.reject(message.at(input.span(), detail))
}

pub(super) fn declared_format(input: Input<'_>) -> Result<'_, Format> {
    let (rest, phrases) = group(input)?;
    if is_sign(rest, 0, Sign::Close) {
        return Err(reject(rest, Message::MissingLeftParenthesis, "the format has ended"));
    }
    Ok((rest, Format { phrases, span: input.span_to(rest) }))
}

pub(super) fn inline_format(input: Input<'_>) -> Result<'_, Format> {
    let (rest, phrases) = nested(phrases)(input.skip(2))?;
    match (symbol(rest, 0), symbol(rest, 1)) {
        (Symbol::Sign(Sign::Greater), Symbol::Sign(Sign::Greater)) => {
            Ok((rest.skip(2), Format { phrases, span: input.span_to(rest.skip(2)) }))
        }
        (Symbol::Sign(Sign::Close), _) => {
            Err(reject(rest, Message::MissingLeftParenthesis, "expected `>>`"))
        }
        _ => Err(reject(rest, Message::FormatConstruction, "expected `,` or `>>`")),
    }
}

fn phrases(input: Input<'_>) -> Result<'_, Vec<Phrase>> {
    comma_list(phrase).parse(input)
}

fn group(input: Input<'_>) -> Result<'_, Vec<Phrase>> {
    let (rest, ((), phrases)) = (sign(Sign::Open), nested(phrases)).parse(input)?;
    match symbol(rest, 0) {
        Symbol::Sign(Sign::Close) => Ok((rest.skip(1), phrases)),
        Symbol::Sign(Sign::Separator | Sign::Greater) => {
            Err(reject(rest, Message::MissingRightParenthesis, "expected `)`"))
        }
        _ => Err(reject(rest, Message::FormatConstruction, "expected `,` or `)`")),
    }
}

fn phrase(input: Input<'_>) -> Result<'_, Phrase> {
    let (rest, count) = match symbol(input, 0) {
        Symbol::Number(digits) => match digits.parse() {
            Ok(0) => {
                return Err(reject(input, Message::ZeroReplicator, "nothing would be repeated"));
            }
            Ok(count) => (input.skip(1), Size::Fixed(count)),
            Err(_) => {
                let detail = "a replicator is an integer below 65536";
                return Err(reject(input, Message::FormatConstruction, detail));
            }
        },
        Symbol::Sign(Sign::Colon) => {
            let (rest, (count, ())) = (expression, sign(Sign::Colon)).parse(input.skip(1))?;
            (rest, Size::Computed(count))
        }
        Symbol::Sign(Sign::Open) => {
            let (rest, phrases) = group(input)?;
            if !activates(&phrases) {
                let detail = "no line is printed and no card read";
                input.report(Message::MissingActivate.at(input.span_to(rest), detail));
            }
            return Ok((rest, Phrase::Group(phrases)));
        }
        _ => return single_phrase(input),
    };
    let (rest, phrases) = match is_sign(rest, 0, Sign::Open) {
        true => group(rest)?,
        false => single_phrase.map(|phrase| vec![phrase]).parse(rest)?,
    };
    Ok((rest, Phrase::Repeat(count, phrases)))
}

fn activates(phrases: &[Phrase]) -> bool {
    phrases.iter().any(|phrase| match phrase {
        Phrase::Field { letter, .. } => *letter == Letter::A,
        Phrase::Repeat(_, inner) | Phrase::Group(inner) => activates(inner),
        Phrase::Literal(_) => false,
    })
}

fn letter(character: char) -> Option<Letter> {
    use Letter::{A, B, D, E, F, I, J, M, N, R, S, U, V, X};
    Some([A, B, D, E, F, I, J, M, N, R, S, U, V, X]["ABDEFIJMNRSUVX".find(character)?])
}

fn single_phrase(input: Input<'_>) -> Result<'_, Phrase> {
    let text = match symbol(input, 0) {
        Symbol::String(text) => return Ok((input.skip(1), Phrase::Literal(text.clone()))),
        Symbol::Identifier(text) => text,
        _ => return Err(reject(input, Message::FormatConstruction, "expected a phrase")),
    };
    let (first, written) = text.split_at(1);
    let Some(letter) = first.chars().next().and_then(letter) else {
        let error = Message::FormatCharacter.at(input.span(), format_args!("`{first}`"));
        return Err(
            input.reject(error.with_hint("the phrases are A B D E F I J M N R S U V and X"))
        );
    };
    let (rest, (width, digits)) = if written.is_empty() && is_sign(input, 1, Sign::Open) {
        computed_sizes(input.skip(1))?
    } else {
        fixed_sizes(input, written)?
    };
    let span = input.span_to(rest);
    let takes_digits =
        !matches!(letter, Letter::B | Letter::E | Letter::J | Letter::M | Letter::S | Letter::X);
    if !takes_digits && !matches!(digits, Size::Fixed(0)) {
        let detail = format_args!("the {first} phrase has only a width");
        input.report(Message::FieldSpecification.at(span, detail));
    }
    if let Size::Fixed(width @ 133..) = width {
        input.report(
            Message::LongField.at(span, format_args!("{width} exceeds {LINE_COLUMNS} columns")),
        );
    }
    Ok((rest, Phrase::Field { letter, width, digits }))
}

/// `(E1,E2)` or `(E1)`.
fn computed_sizes(input: Input<'_>) -> Result<'_, (Size, Size)> {
    let size = |expr: Expr| match expr.kind {
        ExprKind::Integer(value @ 0..=0xFFFF) => Size::Fixed(value as u16),
        _ => Size::Computed(expr),
    };
    let (rest, expressions) = bracketed(comma_list(expression)).parse(input)?;
    let mut sizes = expressions.into_iter().map(size);
    match (sizes.next(), sizes.next(), sizes.next()) {
        (Some(width), digits, None) => Ok((rest, (width, digits.unwrap_or(Size::Fixed(0))))),
        _ => Err(reject(input, Message::FieldSpecification, "a phrase has at most two numbers")),
    }
}

/// `w.d`, `w` or nothing. `written` is the part that the lexer took with the letter.
fn fixed_sizes<'a>(input: Input<'a>, written: &str) -> Result<'a, (Size, Size)> {
    let (rest, text) = match symbol(input, 1) {
        Symbol::Number(more) if written.is_empty() || more.starts_with('.') => {
            (input.skip(2), format!("{written}{more}"))
        }
        _ => (input.skip(1), written.to_owned()),
    };
    let (width, digits) = text.split_once('.').unwrap_or((&text, ""));
    let size = |digits: &str| format!("0{digits}").parse().ok().map(Size::Fixed);
    match size(width).zip(size(digits)) {
        Some(sizes) => Ok((rest, sizes)),
        None => {
            Err(reject(input, Message::FieldSpecification, "expected a letter and `w` or `w.d`"))
        }
    }
}
