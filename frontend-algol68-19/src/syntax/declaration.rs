//! Declarers and declarations (sections 8, 9, 20.2 and 21.2).

use algolx_source::Diagnostic;
use algolx_source::parse::{exactly, nested, token};
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0_count;
use nom::sequence::{delimited, separated_pair, terminated};

use super::ast::{Expr, Identifier, PhraseKind, ProcedureDeclaration};
use super::expression::{bus, close, colon, comma, expression, identifier, list, open};
use super::standard::beyond;
use super::statement::statement;
use super::token::{Keyword, Kind, Parsed, Tokens};
use crate::mode::{Length, Mode, Plain};

/// Section 20.1.
const MOST_DIMENSIONS: usize = 7;

/// Each level is several in the Rust type, which rustc follows to a depth of 128.
const DEEPEST_MODE: usize = 20;

pub fn starts_declarer(input: Tokens<'_>) -> bool {
    use Keyword::{Bool, Char, Int, Long, Proc, Real, Ref};
    matches!(
        input.peek(0),
        Some(Kind::Sub { .. } | Kind::Keyword(Int | Real | Bool | Char | Long | Ref | Proc))
    )
}

/// The bounds of an actual declarer.
type Bounds = Vec<(Expr, Expr)>;

fn declarer(input: Tokens<'_>) -> Parsed<'_, (Mode, Bounds)> {
    if !matches!(input.peek(0), Some(Kind::Sub { .. })) {
        return nonrow(input).map(|(rest, mode)| (rest, (mode, Vec::new())));
    }
    let inside = input.skip(1);
    let (rest, (rank, bounds)) = match inside.peek(0) {
        Some(Kind::Comma | Kind::Bus { .. }) => {
            terminated(many0_count(comma), bus).map(|n| (n + 1, Vec::new())).parse(inside)?
        }
        _ => {
            let pair = |input| separated_pair(expression, colon, expression).parse(input);
            terminated(list(pair), bus).map(|bounds| (bounds.len(), bounds)).parse(inside)?
        }
    };
    if rank > MOST_DIMENSIONS {
        let error = Diagnostic::error(input.span_to(rest), "a row has at most seven dimensions");
        input.report(error.with_hint("fold two subscripts into one"));
    }
    if matches!(rest.peek(0), Some(Kind::Sub { .. })) {
        let hint = "give one row two dimensions, as in `[1:M,1:N] REAL`, or make a row of REF";
        return Err(rest.reject(beyond(rest.span(), "a row of rows", hint)));
    }
    let (rest, element) = nonrow(rest)?;
    Ok((rest, (Mode::Row { rank, element: element.into() }, bounds)))
}

pub fn virtual_declarer(input: Tokens<'_>) -> Parsed<'_, Mode> {
    let (rest, (mode, bounds)) = nested(declarer)(input)?;
    forbid_bounds(input, &bounds, &mode);
    if mode.depth() == DEEPEST_MODE {
        let message = format!("a mode may be nested at most {DEEPEST_MODE} levels deep");
        let error = Diagnostic::error(input.span_to(rest), message);
        return Err(rest.reject(error.with_hint("each `REF`, row and `PROC` is a level")));
    }
    Ok((rest, mode))
}

fn forbid_bounds(input: Tokens<'_>, bounds: &Bounds, mode: &Mode) {
    if let (Some((first, _)), Some((_, last))) = (bounds.first(), bounds.last()) {
        let message = "only the first brackets in the declaration of a variable have bounds";
        let error = Diagnostic::error(first.span.to(last.span), message);
        input.report(error.with_hint(format!("write `{mode}`: the bounds come with the value")));
    }
}

fn nonrow(input: Tokens<'_>) -> Parsed<'_, Mode> {
    let arithmetic = |length, kind: &Kind| match kind {
        Kind::Keyword(Keyword::Int) => Some(Mode::Plain(Plain::Int(length))),
        Kind::Keyword(Keyword::Real) => Some(Mode::Plain(Plain::Real(length))),
        _ => None,
    };
    let rest = input.skip(1);
    match input.peek(0) {
        Some(Kind::Keyword(Keyword::Ref)) => virtual_declarer.map(Mode::name).parse(rest),
        Some(Kind::Keyword(Keyword::Long)) => {
            token("`INT` or `REAL`", |kind| arithmetic(Length::Long, kind))(rest)
        }
        Some(Kind::Keyword(Keyword::Proc)) => {
            let (rest, parameters) =
                opt(delimited(open, list(virtual_declarer), close)).parse(rest)?;
            forbid_result(rest)?;
            Ok((rest, Mode::Proc(parameters.unwrap_or_default())))
        }
        _ => token("a declarer", |kind| match kind {
            Kind::Keyword(Keyword::Bool) => Some(Mode::BOOL),
            Kind::Keyword(Keyword::Char) => Some(Mode::CHAR),
            _ => arithmetic(Length::Short, kind),
        })(input),
    }
}

fn forbid_result(input: Tokens<'_>) -> Parsed<'_, ()> {
    if !starts_declarer(input) {
        return Ok((input, ()));
    }
    let hint = "hand the result back through a REF parameter";
    Err(input.reject(beyond(input.span(), "a procedure that yields a value", hint)))
}

pub fn declaration(start: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    let (input, (mode, bounds)) = declarer(start)?;
    let (rest, mut names) = list(identifier)(input)?;
    if names.len() == 1
        && let Ok((rest, _)) = exactly(Kind::Equals, "`=`")(rest)
    {
        forbid_bounds(start, &bounds, &mode);
        return identity(start, rest, mode, names.remove(0));
    }
    if rest.peek(0) == Some(&Kind::Becomes) {
        let hint = "declare the variable, and assign to it in a statement of its own";
        return Err(rest.reject(beyond(rest.span(), "a variable with an initial value", hint)));
    }
    if bounds.is_empty() && matches!(mode, Mode::Row { .. }) {
        let error = Diagnostic::error(start.span_to(input), "a row variable needs bounds");
        start.report(error.with_hint("give each dimension a pair, as in `[1:10]`"));
    }
    Ok((rest, PhraseKind::Variables { mode, bounds, names }))
}

fn identity<'a>(
    start: Tokens<'a>,
    input: Tokens<'a>,
    mode: Mode,
    name: Identifier,
) -> Parsed<'a, PhraseKind> {
    let inside = input.skip(1);
    if input.peek(0) == Some(&Kind::Open) && starts_declarer(inside) && mode.plain().is_none() {
        let hint = "put the whole routine in parentheses: `PROC P = ((INT I): ...)`";
        return Err(input.reject(beyond(input.span(), "this form of routine", hint)));
    }
    let has_parameters = inside.peek(0) == Some(&Kind::Open)
        && starts_declarer(inside.skip(1))
        && !matches!(inside.peek(2), Some(Kind::Integer(_) | Kind::Real(_)));
    if input.peek(0) == Some(&Kind::Open)
        && (has_parameters || inside.peek(0) == Some(&Kind::Colon))
    {
        let (rest, parameters) = opt(delimited(open, suite, close)).parse(inside)?;
        forbid_result(rest)?;
        let (rest, body) = delimited(colon, statement, close).parse(rest)?;
        let declaration = ProcedureDeclaration {
            declarer: mode,
            name,
            parameters: parameters.unwrap_or_default(),
            body: body.into(),
            span: start.span_to(rest),
        };
        return Ok((rest, PhraseKind::Procedure(declaration)));
    }
    let (rest, value) = expression(input)?;
    if rest.peek(0) == Some(&Kind::Comma) {
        let hint = "give each its own declarer, with `;` between them";
        return Err(rest.reject(beyond(rest.span(), "a list of identities", hint)));
    }
    Ok((rest, PhraseKind::Identity { mode, name, value }))
}

/// Identifiers, each with the last `declarer` that stands before it.
pub fn declared<'a, D: Clone>(
    declarer: impl Fn(Tokens<'a>) -> Parsed<'a, D>,
    start: Tokens<'a>,
) -> Parsed<'a, Vec<(D, Identifier)>> {
    let (mut input, mut current) = declarer(start)?;
    let mut items = Vec::new();
    loop {
        let (rest, name) = identifier(input)?;
        items.push((current.clone(), name));
        let Ok((rest, _)) = comma(rest) else { return Ok((rest, items)) };
        let (rest, next) = opt(&declarer).parse(rest)?;
        (input, current) = (rest, next.unwrap_or(current));
    }
}

fn suite(input: Tokens<'_>) -> Parsed<'_, Vec<(Mode, Identifier)>> {
    declared(virtual_declarer, input)
}
