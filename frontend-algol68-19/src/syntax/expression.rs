//! Expressions (sections 13, 14 and 16).

use algolx_ir::Side;
use algolx_source::parse::{exactly, nested, token};
use algolx_source::{Diagnostic, Span, check_depth};
use nom::Parser;
use nom::combinator::cut;
use nom::multi::separated_list1;
use nom::sequence::delimited;

use super::ast::{Dyadic, Expr, ExprKind, Identifier, Monadic};
use super::lexer::LONGEST_IDENTIFIER;
use super::standard;
use super::token::{Keyword, Kind, Parsed, Tokens};
use crate::mode::Length;

pub fn keyword<'a>(keyword: Keyword) -> impl Fn(Tokens<'a>) -> Parsed<'a, Span> {
    exactly(Kind::Keyword(keyword), keyword.quoted())
}

pub fn open(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Open, "`(`")(input)
}

pub fn close(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Close, "`)`")(input)
}

pub fn comma(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Comma, "`,`")(input)
}

pub fn colon(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Colon, "`:`")(input)
}

pub fn bus(input: Tokens<'_>) -> Parsed<'_, ()> {
    token("`]`", |kind| matches!(kind, Kind::Bus { .. }).then_some(()))(input)
}

/// One item or more, with commas between them.
pub fn list<'a, T>(
    item: impl Fn(Tokens<'a>) -> Parsed<'a, T>,
) -> impl FnMut(Tokens<'a>) -> Parsed<'a, Vec<T>> {
    let mut items = separated_list1(comma, cut(item));
    move |input| items.parse(input)
}

pub fn identifier(input: Tokens<'_>) -> Parsed<'_, Identifier> {
    let span = input.span();
    let Some(Kind::Word { name, spelling }) = input.peek(0) else {
        return Err(input.expected("an identifier"));
    };
    if name.len() > LONGEST_IDENTIFIER {
        input.report(standard::word(name, span).unwrap_or_else(|| {
            let (kept, rest) = name.split_at(LONGEST_IDENTIFIER);
            Diagnostic::error(span, "an identifier has at most six letters and digits")
                .with_hint(format!("put the rest in a comment: `{kept}#{rest:.20}#`"))
        }));
    }
    Ok((input.skip(1), Identifier { name: name.clone(), spelling: spelling.clone(), span }))
}

/// An expression, and how deep its tree is.
type Deep = (Expr, usize);

pub fn expression(input: Tokens<'_>) -> Parsed<'_, Expr> {
    deep_expression(input).map(|(rest, (expression, _))| (rest, expression))
}

fn deep_expression(input: Tokens<'_>) -> Parsed<'_, Deep> {
    formula(input, 0)
}

enum Operator<T> {
    Plain(T),
    Bound(Side),
}

fn dyadic_operator(kind: &Kind) -> Option<(Operator<Dyadic>, u8)> {
    let (operator, priority) = match kind {
        Kind::Keyword(Keyword::Or) => (Dyadic::Or, 2),
        Kind::Keyword(Keyword::And) => (Dyadic::And, 3),
        Kind::Keyword(Keyword::Eq) => (Dyadic::Eq, 4),
        Kind::Keyword(Keyword::Ne) => (Dyadic::Ne, 4),
        Kind::Keyword(Keyword::Lt) => (Dyadic::Lt, 5),
        Kind::Keyword(Keyword::Le) => (Dyadic::Le, 5),
        Kind::Keyword(Keyword::Ge) => (Dyadic::Ge, 5),
        Kind::Keyword(Keyword::Gt) => (Dyadic::Gt, 5),
        Kind::Plus => (Dyadic::Plus, 6),
        Kind::Minus => (Dyadic::Minus, 6),
        Kind::Times => (Dyadic::Times, 7),
        Kind::Divide => (Dyadic::Divide, 7),
        Kind::Keyword(Keyword::Over) => (Dyadic::Over, 7),
        Kind::Keyword(Keyword::Mod) => (Dyadic::Mod, 7),
        Kind::Up => (Dyadic::Up, 8),
        Kind::Keyword(Keyword::Lwb) => return Some((Operator::Bound(Side::Lower), 8)),
        Kind::Keyword(Keyword::Upb) => return Some((Operator::Bound(Side::Upper), 8)),
        _ => return None,
    };
    Some((Operator::Plain(operator), priority))
}

fn monadic_operator(kind: &Kind) -> Option<Operator<Monadic>> {
    Some(Operator::Plain(match kind {
        Kind::Plus => Monadic::Plus,
        Kind::Minus => Monadic::Minus,
        Kind::Keyword(Keyword::Not) => Monadic::Not,
        Kind::Keyword(Keyword::Abs) => Monadic::Abs,
        Kind::Keyword(Keyword::Repr) => Monadic::Repr,
        Kind::Keyword(Keyword::Leng) => Monadic::Leng,
        Kind::Keyword(Keyword::Short) => Monadic::Short,
        Kind::Keyword(Keyword::Odd) => Monadic::Odd,
        Kind::Keyword(Keyword::Sign) => Monadic::Sign,
        Kind::Keyword(Keyword::Round) => Monadic::Round,
        Kind::Keyword(Keyword::Entier) => Monadic::Entier,
        Kind::Keyword(Keyword::Lwb) => return Some(Operator::Bound(Side::Lower)),
        Kind::Keyword(Keyword::Upb) => return Some(Operator::Bound(Side::Upper)),
        _ => return None,
    }))
}

/// A formula whose operators have a priority above `floor`. All of them group from the left.
fn formula(start: Tokens<'_>, floor: u8) -> Parsed<'_, Deep> {
    let (mut input, (mut left, mut depth)) = nested(operand)(start)?;
    while let Some((operator, priority)) = input.peek(0).and_then(dyadic_operator)
        && priority > floor
    {
        let (rest, (right, right_depth)) = formula(input.skip(1), priority)?;
        depth = depth.max(right_depth) + 1;
        check_depth(depth, input.span()).map_err(|too_deep| input.reject(too_deep))?;
        let kind = match operator {
            Operator::Plain(operator) => ExprKind::Dyadic(operator, left.into(), right.into()),
            Operator::Bound(side) => ExprKind::Bound(side, Some(left.into()), right.into()),
        };
        (input, left) = (rest, Expr { kind, span: start.span_to(rest) });
    }
    Ok((input, (left, depth)))
}

fn operand(input: Tokens<'_>) -> Parsed<'_, Deep> {
    let (rest, (kind, depth)) = match input.peek(0) {
        Some(Kind::Open) => {
            let (rest, (inner, depth)) = delimited(open, deep_expression, close).parse(input)?;
            (rest, (inner.kind, depth))
        }
        Some(Kind::Word { .. }) => applied(input)?,
        next => match next.and_then(monadic_operator) {
            Some(operator) => {
                let (rest, (operand, depth)) = nested(operand)(input.skip(1))?;
                let kind = match operator {
                    Operator::Plain(operator) => ExprKind::Monadic(operator, operand.into()),
                    Operator::Bound(side) => ExprKind::Bound(side, None, operand.into()),
                };
                (rest, (kind, depth + 1))
            }
            None => denotation(input).map(|(rest, kind)| (rest, (kind, 1)))?,
        },
    };
    Ok((rest, (Expr { kind, span: input.span_to(rest) }, depth)))
}

/// An identifier, a slice or a call.
fn applied(input: Tokens<'_>) -> Parsed<'_, (ExprKind, usize)> {
    let (input, name) = identifier(input)?;
    let (rest, items, build): (_, _, fn(_, _) -> _) = match input.peek(0) {
        Some(Kind::Open) => {
            let (rest, items) = delimited(open, list(deep_expression), close).parse(input)?;
            (rest, items, ExprKind::Call)
        }
        Some(&Kind::Sub { is_angled }) => {
            let (rest, items) = list(deep_expression)(input.skip(1))?;
            let (rest, ()) = bus(rest).map_err(|error| {
                let (what, hint) = match rest.peek(0) {
                    Some(Kind::Colon) => ("a slice of several elements", "copy them in a loop"),
                    _ if is_angled => ("comparing with `<`", standard::COMPARISON_HINT),
                    _ => return error,
                };
                rest.reject(standard::beyond(input.span(), what, hint))
            })?;
            (rest, items, ExprKind::Slice)
        }
        _ => return Ok((input, (ExprKind::Identifier(name), 1))),
    };
    let (items, depths): (Vec<_>, Vec<_>) = items.into_iter().unzip();
    Ok((rest, (build(name, items), depths.into_iter().max().unwrap_or(0) + 1)))
}

fn denotation(input: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let number = |length, kind: &Kind| match kind {
        Kind::Integer(digits) => Some(ExprKind::Integer(length, digits.clone())),
        Kind::Real(text) => Some(ExprKind::Real(length, text.clone())),
        _ => None,
    };
    if input.peek(0) == Some(&Kind::Keyword(Keyword::Long)) {
        let rest = input.skip(1);
        return token("a number", |kind| number(Length::Long, kind))(rest).map_err(|_| {
            let hint = "lengthen any other value with LENG; a sign goes first: `-LONG 1`";
            let error = Diagnostic::error(rest.span(), "only a number may follow `LONG` here");
            rest.reject(error.with_hint(hint))
        });
    }
    token("an expression", |kind| match kind {
        Kind::Keyword(Keyword::True) => Some(ExprKind::Bool(true)),
        Kind::Keyword(Keyword::False) => Some(ExprKind::Bool(false)),
        Kind::Quoted(text) => Some(ExprKind::Quoted(text.clone())),
        _ => number(Length::Short, kind),
    })(input)
}
