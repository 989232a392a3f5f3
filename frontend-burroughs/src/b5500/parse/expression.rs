//! Expressions. Arithmetic, Boolean and designational ones share a grammar.

use algolx_source::check_depth;
use algolx_source::parse::nested;
use nom::Parser;
use nom::combinator::cut;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};

use super::{Input, Parsed, commas, delimiter, keyword, kind, position, symbol, word};
use crate::b5500::ast::{Expr, ExprKind};
use crate::b5500::lex::{Kind, Pos, Token};

const NOT: u8 = 5;
const SUM: u8 = 7;
const POWER: u8 = 9;

fn precedence(operator: Kind) -> Option<u8> {
    Some(match operator {
        Kind::Eqv => 1,
        Kind::Imp => 2,
        Kind::Or => 3,
        Kind::And => 4,
        _ if operator.is_relation() => 6,
        Kind::Plus | Kind::Minus => SUM,
        Kind::Times | Kind::Slash | Kind::Div | Kind::Mod => 8,
        Kind::Star => POWER,
        _ => return None,
    })
}

/// The expression that starts at `first` and ends just before `rest`.
fn node(first: Pos, rest: Input<'_>, kind: ExprKind) -> Parsed<'_, Expr> {
    let height = 1 + kind.parts().iter().map(|part| part.height).max().unwrap_or(0);
    check_depth(height, rest.previous_span()).map_err(|error| rest.reject(error))?;
    Ok((rest, Expr { kind, first, last: position(rest) - 1, height }))
}

pub fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    operation(input, 0)
}

/// An expression whose operators all bind at least as tightly as `lowest`.
fn operation(input: Input<'_>, lowest: u8) -> Parsed<'_, Expr> {
    let first = position(input);
    let (mut rest, mut left) = nested(|input| operand(input, lowest))(input)?;
    while let Some(level) = precedence(kind(rest, 0)).filter(|level| *level >= lowest) {
        let (after, right) = operation(rest.skip(1), level + 1)?;
        (rest, left) = node(first, after, ExprKind::Binary(Box::new([left, right])))?;
    }
    Ok((rest, left))
}

fn operand(input: Input<'_>, lowest: u8) -> Parsed<'_, Expr> {
    let first = position(input);
    let level = match kind(input, 0) {
        Kind::Not => NOT,
        Kind::Plus | Kind::Minus => lowest.max(SUM + 1),
        Kind::If => {
            let then = preceded(symbol(Kind::Then, "THEN"), expression);
            let otherwise = preceded(symbol(Kind::Else, "ELSE"), expression);
            let (rest, parts) = (expression, then, otherwise).parse(input.skip(1))?;
            return node(first, rest, ExprKind::If(Box::new(parts.into())));
        }
        _ => return concatenation(input),
    };
    let (rest, inner) = operation(input.skip(1), level)?;
    node(first, rest, ExprKind::Unary(Box::new(inner)))
}

fn concatenation(input: Input<'_>) -> Parsed<'_, Expr> {
    let first = position(input);
    let (mut rest, mut base) = primary(input)?;
    if kind(rest, 0) == Kind::Arrow && is_variable(&base) {
        let (rest, value) = expression(rest.skip(1))?;
        return node(first, rest, ExprKind::Assign(Box::new([base, value])));
    }
    while kind(rest, 0) == Kind::Ampersand {
        let (after, source) = primary(rest.skip(1))?;
        let (after, [to, second]) = bit_pair(after)?;
        let mut parts = vec![base, source, to, second];
        let (after, third) = nom::combinator::opt(preceded(colon, expression)).parse(after)?;
        parts.extend(third);
        (rest, base) = node(first, close_bracket(after)?.0, ExprKind::Concatenation(parts))?;
    }
    Ok((rest, base))
}

fn is_variable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Name | ExprKind::Indexed(_) => true,
        ExprKind::Field(parts) => matches!(parts[0].kind, ExprKind::Name | ExprKind::Indexed(_)),
        _ => false,
    }
}

fn colon(input: Input<'_>) -> Parsed<'_, Pos> {
    symbol(Kind::Colon, "`:`")(input)
}

pub fn close_bracket(input: Input<'_>) -> Parsed<'_, Pos> {
    symbol(Kind::CloseBracket, "`]`")(input)
}

/// `[a:b`
fn bit_pair(input: Input<'_>) -> Parsed<'_, [Expr; 2]> {
    let open = symbol(Kind::OpenBracket, "`[`");
    (preceded(open, expression), preceded(colon, expression)).map(Into::into).parse(input)
}

pub fn primary(input: Input<'_>) -> Parsed<'_, Expr> {
    let first = position(input);
    let (rest, kind_of_word) = match kind(input, 0) {
        Kind::Number if kind(input, 1) == Kind::String => (input.skip(2), ExprKind::Number),
        Kind::Number => (input.skip(1), ExprKind::Number),
        Kind::String => (input.skip(1), ExprKind::String),
        Kind::True | Kind::False => (input.skip(1), ExprKind::Truth),
        Kind::Open => parenthesised.map(ExprKind::Parenthesised).parse(input)?,
        Kind::Real | Kind::Boolean => parenthesised.map(ExprKind::Transfer).parse(input.skip(1))?,
        Kind::Name if starts_case(input) => case(input.skip(1))?,
        Kind::Name => named(input.skip(1))?,
        _ => return Err(input.expected("an expression")),
    };
    let (rest, word) = node(first, rest, kind_of_word)?;
    if [kind(rest, 0), kind(rest, 1)] != [Kind::Period, Kind::OpenBracket] {
        return Ok((rest, word));
    }
    let (rest, [start, bits]) = bit_pair(rest.skip(1))?;
    node(first, close_bracket(rest)?.0, ExprKind::Field(Box::new([word, start, bits])))
}

fn parenthesised(input: Input<'_>) -> Parsed<'_, Box<Expr>> {
    let (open, close) = (symbol(Kind::Open, "`(`"), symbol(Kind::Close, "`)`"));
    delimited(open, expression, close).map(Box::new).parse(input)
}

/// CASE came late to the language, and is not reserved.
pub fn starts_case(input: Input<'_>) -> bool {
    let goes_on = |token: &&&Token| {
        !matches!(token.kind, Kind::Semicolon | Kind::Begin) && !token.is_name("CASE")
    };
    let next = kind(input, 1);
    let opens = matches!(next, Kind::Name | Kind::Number | Kind::Open | Kind::If | Kind::Real);
    let ahead = || (1..).map_while(|ahead| input.peek(ahead)).take_while(goes_on);
    word(input) == "CASE" && opens && (next != Kind::Open || ahead().any(|t| t.is_name("OF")))
}

fn case(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let (rest, (selector, _, _)) =
        (expression, keyword("OF"), symbol(Kind::Open, "`(`")).parse(input)?;
    let (rest, mut parts) = commas(expression, rest)?;
    parts.insert(0, selector);
    Ok((symbol(Kind::Close, "`)`")(rest)?.0, ExprKind::Case(parts)))
}

/// What follows a name.
fn named(input: Input<'_>) -> Parsed<'_, ExprKind> {
    match kind(input, 0) {
        Kind::Open => {
            let (rest, arguments) =
                separated_list1(delimiter, cut(expression)).parse(input.skip(1))?;
            Ok((symbol(Kind::Close, "`)`")(rest)?.0, ExprKind::Call(arguments)))
        }
        Kind::OpenBracket if !starts_bit_pair(input) => {
            let (rest, subscripts) = commas(subscript, input.skip(1))?;
            Ok((close_bracket(rest)?.0, ExprKind::Indexed(subscripts)))
        }
        _ => Ok((input, ExprKind::Name)),
    }
}

/// Tells `B[36:42:6]` from a subscripted variable.
fn starts_bit_pair(input: Input<'_>) -> bool {
    let is_simple = |kind: &Kind| {
        matches!(kind, Kind::Number | Kind::Name | Kind::Open | Kind::Close)
            || precedence(*kind).is_some()
    };
    (1..).map(|ahead| kind(input, ahead)).find(|kind| !is_simple(kind)) == Some(Kind::Colon)
}

pub fn subscript(input: Input<'_>) -> Parsed<'_, Expr> {
    match kind(input, 0) {
        Kind::Star => node(position(input), input.skip(1), ExprKind::Star),
        _ => expression(input),
    }
}
