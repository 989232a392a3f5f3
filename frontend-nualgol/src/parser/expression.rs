//! Expressions (chapter 4), list elements (8.7) and `FOR` clauses (5.6).

use algolx_ir::BinaryOp;
use algolx_source::parse::nested;
use algolx_source::{Diagnostic, Span, check_depth};
use nom::Parser;
use nom::sequence::preceded;

use super::format::inline_format;
use super::{
    AN_EXPRESSION, Input, Result, bracketed, comma_list, is_sign, is_word, name, sign, symbol, word,
};
use crate::ast::{Expr, ExprKind, ForClause, ForElement, Operator, Prefix, Reference, Ty};
use crate::message::Message;
use crate::token::{Sign, Symbol, Word};

/// A constant with more significant digits than this is a `REAL2` (table 4-1).
const REAL_DIGITS: usize = 8;

/// The ranks of 4.4, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Negation,
    Relation,
    Sum,
    Product,
    Power,
    Primary,
}

/// An operator, its rank, and the rank of its right operand.
fn operator(symbol: &Symbol) -> Option<(Operator, Rank, Rank)> {
    let relation = |op| (Operator::Relation(op), Rank::Relation, Rank::Sum);
    Some(match symbol {
        Symbol::Word(Word::Eqiv) => (Operator::Equivalent, Rank::Equivalence, Rank::Implication),
        Symbol::Word(Word::Impl) => (Operator::Implies, Rank::Implication, Rank::Disjunction),
        Symbol::Word(Word::Or) => (Operator::Or, Rank::Disjunction, Rank::Conjunction),
        Symbol::Word(Word::Xor) => (Operator::Xor, Rank::Disjunction, Rank::Conjunction),
        Symbol::Word(Word::And) => (Operator::And, Rank::Conjunction, Rank::Negation),
        Symbol::Word(Word::Lss) => relation(BinaryOp::Less),
        Symbol::Word(Word::Leq) => relation(BinaryOp::LessOrEqual),
        Symbol::Word(Word::Eql) => relation(BinaryOp::Equal),
        Symbol::Word(Word::Geq) => relation(BinaryOp::GreaterOrEqual),
        Symbol::Word(Word::Gtr) => relation(BinaryOp::Greater),
        Symbol::Word(Word::Neq) => relation(BinaryOp::NotEqual),
        Symbol::Sign(Sign::Plus) => (Operator::Add, Rank::Sum, Rank::Product),
        Symbol::Sign(Sign::Minus) => (Operator::Subtract, Rank::Sum, Rank::Product),
        Symbol::Sign(Sign::Times) => (Operator::Multiply, Rank::Product, Rank::Power),
        Symbol::Sign(Sign::Divide) => (Operator::Divide, Rank::Product, Rank::Power),
        Symbol::Sign(Sign::IntegerDivide) => (Operator::IntegerDivide, Rank::Product, Rank::Power),
        Symbol::Sign(Sign::Power) => (Operator::Power, Rank::Power, Rank::Primary),
        _ => return None,
    })
}

fn node<'a>(start: Input<'a>, rest: Input<'a>, kind: ExprKind) -> Result<'a, Expr> {
    Ok((rest, Expr { kind, span: start.span_to(rest) }))
}

/// An actual parameter, or an element of a list.
pub(super) fn element(input: Input<'_>) -> Result<'_, Expr> {
    if !is_word(input, 0, Word::For) {
        return expression(input);
    }
    let (rest, (clause, body)) = nested((for_clause, element))(input)?;
    node(input, rest, ExprKind::For(Box::new(clause), Box::new(body)))
}

pub(super) fn expression(input: Input<'_>) -> Result<'_, Expr> {
    if !is_word(input, 0, Word::If) {
        return operation(input, Rank::Equivalence);
    }
    let then = preceded(word(Word::Then), |input| operation(input, Rank::Equivalence));
    let parts = (expression, then, preceded(word(Word::Else), element));
    let (rest, (condition, then, otherwise)) = nested(parts)(input.skip(1))?;
    node(input, rest, ExprKind::If(Box::new(condition), Box::new(then), Box::new(otherwise)))
}

/// An expression whose operators have at least the rank `least`.
fn operation(input: Input<'_>, least: Rank) -> Result<'_, Expr> {
    let prefix = match symbol(input, 0) {
        Symbol::Word(Word::Not) if least <= Rank::Negation => Some((Prefix::Not, Rank::Negation)),
        Symbol::Sign(Sign::Plus) if least <= Rank::Sum => Some((Prefix::Plus, Rank::Product)),
        Symbol::Sign(Sign::Minus) if least <= Rank::Sum => Some((Prefix::Minus, Rank::Product)),
        _ => None,
    };
    let (mut rest, mut left) = match prefix {
        Some((prefix, rank)) => {
            let (rest, operand) = nested(|input| operation(input, rank))(input.skip(1))?;
            node(input, rest, ExprKind::Unary(prefix, Box::new(operand)))?
        }
        None => primary(input)?,
    };
    let mut depth = None;
    while let Some((operator, _, right_rank)) = operator(symbol(rest, 0)).filter(|op| op.1 >= least)
    {
        let (after, right) = operation(rest.skip(1), right_rank)?;
        let so_far = depth.unwrap_or_else(|| height(&left));
        let deeper = *depth.insert(so_far.max(height(&right)) + 1);
        check_depth(deeper, rest.span()).map_err(|error| rest.reject(error))?;
        (rest, left) =
            node(input, after, ExprKind::Binary(operator, Box::new(left), Box::new(right)))?;
    }
    Ok((rest, left))
}

/// How deep the chains of operators go, which parsing in a loop does not count as nesting.
fn height(expr: &Expr) -> usize {
    let tallest = |all: &[Expr]| all.iter().map(height).max().unwrap_or(0);
    match &expr.kind {
        ExprKind::Binary(_, left, right) => 1 + height(left).max(height(right)),
        ExprKind::Unary(_, inner) => height(inner),
        ExprKind::For(clause, body) => {
            clause.expressions().map(height).fold(height(body), usize::max)
        }
        ExprKind::Format(format) => {
            format.computations().iter().map(|it| height(it.expr)).max().unwrap_or(0)
        }
        ExprKind::If(condition, then, otherwise) => {
            height(condition).max(height(then)).max(height(otherwise))
        }
        ExprKind::Parentheses(inner) => tallest(inner),
        ExprKind::Reference(it) => tallest(&it.arguments).max(tallest(&it.substring)),
        _ => 0,
    }
}

fn primary(input: Input<'_>) -> Result<'_, Expr> {
    let (rest, kind) = match symbol(input, 0) {
        Symbol::Number(text) => (input.skip(1), number(input, text)),
        Symbol::String(text) => (input.skip(1), ExprKind::String(text.clone())),
        Symbol::Word(word @ (Word::True | Word::False)) => {
            (input.skip(1), ExprKind::Boolean(*word == Word::True))
        }
        Symbol::Identifier(_) => reference.map(ExprKind::Reference).parse(input)?,
        Symbol::Sign(Sign::Open) => {
            nested(bracketed(comma_list(element))).map(ExprKind::Parentheses).parse(input)?
        }
        Symbol::Sign(Sign::Less) if is_sign(input, 1, Sign::Less) => {
            inline_format.map(ExprKind::Format).parse(input)?
        }
        Symbol::Sign(Sign::Less) => {
            let parts = (signed_number, sign(Sign::Comma), signed_number, sign(Sign::Greater));
            let complex = |(re, (), im, ())| ExprKind::Complex(Box::new(re), Box::new(im));
            parts.map(complex).parse(input.skip(1))?
        }
        _ => return Err(input.expected(AN_EXPRESSION)),
    };
    node(input, rest, kind)
}

fn signed_number(input: Input<'_>) -> Result<'_, Expr> {
    let is_negative = is_sign(input, 0, Sign::Minus);
    let digits = input.skip(usize::from(is_negative || is_sign(input, 0, Sign::Plus)));
    if !matches!(symbol(digits, 0), Symbol::Number(_)) {
        return Err(digits.expected("a number"));
    }
    let (rest, number) = primary(digits)?;
    match is_negative {
        true => node(input, rest, ExprKind::Unary(Prefix::Minus, Box::new(number))),
        false => Ok((rest, number)),
    }
}

fn number(input: Input<'_>, text: &str) -> ExprKind {
    constant(text, input.span()).unwrap_or_else(|error| {
        input.report(error);
        ExprKind::Integer(1)
    })
}

fn constant(text: &str, span: Span) -> std::result::Result<ExprKind, Diagnostic> {
    let (mantissa, exponent) = text.split_once('&').unzip();
    let mantissa = mantissa.unwrap_or(text);
    if exponent.is_none() && !mantissa.contains('.') {
        let too_large = |_| Message::IllegalNumber.at(span, "it is too large for an integer");
        return text.parse().map(ExprKind::Integer).map_err(too_large);
    }
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let whole = if mantissa.is_empty() { "1" } else { whole.trim_start_matches('0') };
    let digits = format!("{whole}{fraction}").trim_start_matches('0').len();
    let is_double = digits > REAL_DIGITS || text.contains("&&");
    let power: i32 =
        exponent.map_or(Ok(0), |power| power.trim_start_matches('&').parse()).map_err(|_| {
            let error = Message::IllegalNumber.at(span, "the power of ten is missing or too large");
            error.with_hint("a number has no blanks in it: `1.5&-3`")
        })?;
    let literal = match (power, fraction) {
        (0, _) => format!("{whole:0>1}.{fraction:0>1}"),
        (_, "") => format!("{whole:0>1}e{power}"),
        _ => format!("{whole:0>1}.{fraction}e{power}"),
    };
    Ok(ExprKind::Real(literal, if is_double { Ty::Real2 } else { Ty::Real }))
}

pub(super) fn reference(input: Input<'_>) -> Result<'_, Reference> {
    let (mut rest, name) = name(input)?;
    let (mut substring, mut arguments) = (Vec::new(), Vec::new());
    if is_sign(rest, 0, Sign::Open) {
        (rest, arguments) = nested(comma_list(element))(rest.skip(1))?;
        if is_sign(rest, 0, Sign::Colon) {
            substring = arguments;
            (rest, arguments) = nested(comma_list(expression))(rest.skip(1))?;
        }
        (rest, ()) = sign(Sign::Close)(rest)?;
    }
    Ok((rest, Reference { name, substring, arguments, span: input.span_to(rest) }))
}

/// From `FOR` to `DO`.
pub(super) fn for_clause(input: Input<'_>) -> Result<'_, ForClause> {
    (word(Word::For), reference, sign(Sign::Assign), comma_list(for_element), word(Word::Do))
        .map(|((), variable, (), elements, ())| ForClause { variable, elements })
        .parse(input)
}

fn for_element(input: Input<'_>) -> Result<'_, ForElement> {
    let (rest, Expr { kind, span }) = expression(input)?;
    let kind = match kind {
        ExprKind::Parentheses(inner) => match <[Expr; 3]>::try_from(inner) {
            Ok([from, step, limit]) => return Ok((rest, ForElement::Step { from, step, limit })),
            Err(inner) => ExprKind::Parentheses(inner),
        },
        other => other,
    };
    let from = Expr { kind, span };
    match symbol(rest, 0) {
        Symbol::Word(Word::Step) => {
            let mut parts = (expression, word(Word::Until), expression);
            let (rest, (step, (), limit)) = parts.parse(rest.skip(1))?;
            Ok((rest, ForElement::Step { from, step, limit }))
        }
        Symbol::Word(Word::While) => {
            let (rest, condition) = expression(rest.skip(1))?;
            Ok((rest, ForElement::While(from, condition)))
        }
        _ => Ok((rest, ForElement::Value(from))),
    }
}
