//! Declarations (section 5).

use algolx_source::parse::{exactly, nested, spanned, token};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::separated_list1;
use nom::sequence::{preceded, separated_pair};

use super::expression::{expression, length};
use super::statement::statement;
use super::{Input, Parsed, comma_list, in_parentheses, name, semicolon, skip_statement};
use crate::ast::{
    Body, Constant, Declaration, DeclarationKind, FormalType, Infix, Name, Passing, Procedure,
    Segment, SimpleType, Variables,
};
use crate::codes::Code;
use crate::lexer::LONGEST_STRING;
use crate::token::Symbol;
use crate::types::Precision;

/// The length of a plain `STRING` (5.1.2).
const USUAL_STRING: usize = 16;

fn starts_type(input: Input<'_>) -> bool {
    use Symbol::{Bits, Complex, Integer, Logical, Long, Real, Reference, String};
    matches!(
        (input.peek(0), input.peek(1)),
        (Some(Integer | Real | Complex | Logical | Bits | String | Reference), _)
            | (Some(Long), Some(Real | Complex))
    )
}

pub fn starts_declaration(input: Input<'_>) -> bool {
    starts_type(input) || matches!(input.peek(0), Some(Symbol::Procedure | Symbol::Record))
}

pub fn starts_procedure(input: Input<'_>) -> bool {
    let mut symbols = input.as_slice().iter().map(|token| &token.kind);
    starts_declaration(input)
        && symbols.find(|symbol| matches!(symbol, Symbol::Procedure | Symbol::Semicolon))
            == Some(&Symbol::Procedure)
}

/// Passes over the declaration at `start`, which went wrong at `fault`.
pub fn skip_declaration<'a>(start: Input<'a>, fault: Input<'a>) -> Input<'a> {
    // The semicolons in a list of parameters or fields do not end a heading.
    let mut depth = 0;
    let heading = start.as_slice().iter().position(|token| {
        depth += i32::from(token.kind == Symbol::Open) - i32::from(token.kind == Symbol::Close);
        matches!(token.kind, Symbol::Begin | Symbol::End | Symbol::Becomes)
            || token.kind == Symbol::Semicolon && depth <= 0
    });
    let end = start.skip(heading.unwrap_or(0));
    if end.peek(0) != Some(&Symbol::Semicolon) || end.span() < fault.span() {
        return skip_statement(fault);
    }
    if starts_procedure(start) { skip_statement(end.skip(1)) } else { end }
}

pub fn declaration(input: Input<'_>) -> Parsed<'_, Declaration> {
    spanned(nested(declaration_kind)).map(|(kind, span)| Declaration { kind, span }).parse(input)
}

fn declaration_kind(input: Input<'_>) -> Parsed<'_, DeclarationKind> {
    if input.peek(0) == Some(&Symbol::Record) {
        let variables = (simple_type, comma_list(name)).map(|(ty, names)| Variables { ty, names });
        let fields = in_parentheses(separated_list1(semicolon, cut(variables)));
        return (name, fields)
            .map(|(name, fields)| DeclarationKind::Record(name, fields))
            .parse(input.skip(1));
    }
    if starts_procedure(input) {
        return procedure.map(DeclarationKind::Procedure).parse(input);
    }
    let (rest, ty) = simple_type(input)?;
    if rest.peek(0) != Some(&Symbol::Array) {
        let (rest, names) = comma_list(name).parse(rest)?;
        return Ok((rest, DeclarationKind::Simple(Variables { ty, names })));
    }
    let pair = separated_pair(expression, exactly(Symbol::DoubleColon, "`::`"), expression);
    let (rest, (names, bounds)) =
        (comma_list(name), in_parentheses(comma_list(pair))).parse(rest.skip(1))?;
    Ok((rest, DeclarationKind::Arrays(Variables { ty, names }, bounds)))
}

fn simple_type(input: Input<'_>) -> Parsed<'_, SimpleType> {
    let rest = input.skip(1);
    Ok(match (input.peek(0), input.peek(1)) {
        (Some(Symbol::Integer), _) => (rest, SimpleType::Integer),
        (Some(Symbol::Logical), _) => (rest, SimpleType::Logical),
        (Some(Symbol::Real), _) => (rest, SimpleType::Real(Precision::Short)),
        (Some(Symbol::Complex), _) => (rest, SimpleType::Complex(Precision::Short)),
        (Some(Symbol::Long), Some(Symbol::Real)) => {
            (rest.skip(1), SimpleType::Real(Precision::Long))
        }
        (Some(Symbol::Long), Some(Symbol::Complex)) => {
            (rest.skip(1), SimpleType::Complex(Precision::Long))
        }
        (Some(Symbol::Bits), _) => {
            let (rest, _) = size(rest, 32..=32, "the length of BITS is always 32")?;
            (rest, SimpleType::Bits)
        }
        (Some(Symbol::String), _) => {
            let (rest, size) = size(rest, 1..=LONGEST_STRING, "a string has 1 to 256 characters")?;
            (rest, SimpleType::String(size.unwrap_or(USUAL_STRING)))
        }
        (Some(Symbol::Reference), Some(Symbol::Open)) => {
            in_parentheses(comma_list(name)).map(SimpleType::Reference).parse(rest)?
        }
        (Some(Symbol::Reference), _) => {
            let error = Code::MissingOpen
                .error(rest.span(), "`(` is missing after `REFERENCE`")
                .with_hint("name the record classes, as in `REFERENCE(NODE)`");
            return Err(rest.reject(error));
        }
        _ => return Err(input.expected("a type")),
    })
}

/// The length in parentheses that may follow `BITS` or `STRING`.
fn size<'a>(
    input: Input<'a>,
    allowed: std::ops::RangeInclusive<usize>,
    rule: &str,
) -> Parsed<'a, Option<usize>> {
    if input.peek(0) != Some(&Symbol::Open) {
        return Ok((input, None));
    }
    let number = input.skip(1);
    let wrong = |message| Code::Declaration.error(number.span(), message).with_hint(rule);
    let (rest, size) =
        length(number).map_err(|_| number.reject(wrong("this length is not a number")))?;
    if !allowed.contains(&size.value) {
        input.report(wrong("this length is not allowed"));
    }
    if rest.peek(0) == Some(&Symbol::Close) {
        return Ok((rest.skip(1), Some(size.value)));
    }
    let warning = Code::MissingClose.warning(size.span, "`)` is missing after this length");
    input.report(warning.with_hint("it is supplied"));
    Ok((rest, Some(size.value)))
}

fn result_type(input: Input<'_>) -> Parsed<'_, Option<SimpleType>> {
    match input.peek(0) {
        Some(Symbol::Procedure) => Ok((input, None)),
        _ => simple_type.map(Some).parse(input),
    }
}

pub fn procedure(input: Input<'_>) -> Parsed<'_, Procedure> {
    let name = preceded(exactly(Symbol::Procedure, "`PROCEDURE`"), name);
    let (rest, (result, name, parameters, body)) =
        (result_type, name, opt(formal_parameters), preceded(semicolon, body)).parse(input)?;
    let parameters = parameters.unwrap_or_default();
    Ok((rest, Procedure { result, name, parameters, body, span: input.span_to(rest) }))
}

fn body(input: Input<'_>) -> Parsed<'_, Body> {
    let Some(Symbol::Linkage(linkage)) = input.peek(0) else {
        return statement.map(Body::Here).parse(input);
    };
    let entry = token("the external name as a string", |symbol| match symbol {
        Symbol::Constant(Constant::String(text)) => Some(text.trim_end().to_owned()),
        _ => None,
    });
    spanned(entry)
        .map(|(text, span)| Body::External(*linkage, Name { text, span }))
        .parse(input.skip(1))
}

fn formal_parameters(input: Input<'_>) -> Parsed<'_, Vec<Segment>> {
    in_parentheses(separated_list1(semicolon, cut(nested(segment)))).parse(input)
}

fn segment(input: Input<'_>) -> Parsed<'_, Segment> {
    let (rest, ty) = result_type(input)?;
    let (rest, (names, ty)) = match (ty, rest.peek(0)) {
        (Some(ty), Some(Symbol::Array)) => {
            let stars =
                in_parentheses(comma_list(exactly(Symbol::Operator(Infix::Multiply), "`*`")));
            let (rest, (names, stars)) = (comma_list(name), stars).parse(rest.skip(1))?;
            (rest, (names, FormalType::Array(ty, stars.len())))
        }
        (Some(ty), next) if next != Some(&Symbol::Procedure) => {
            let (rest, (passing, names)) = (passing, comma_list(name)).parse(rest)?;
            (rest, (names, FormalType::Simple(ty, passing)))
        }
        (result, _) => {
            let (rest, (names, heading)) =
                (comma_list(name), opt(formal_parameters)).parse(rest.skip(1))?;
            (rest, (names, FormalType::Procedure(result, heading)))
        }
    };
    Ok((rest, Segment { names, ty }))
}

fn passing(input: Input<'_>) -> Parsed<'_, Passing> {
    Ok(match (input.peek(0), input.peek(1)) {
        (Some(Symbol::Value), Some(Symbol::Result)) => (input.skip(2), Passing::ValueResult),
        (Some(Symbol::Value), _) => (input.skip(1), Passing::Value),
        (Some(Symbol::Result), _) => (input.skip(1), Passing::Result),
        _ => (input, Passing::Name),
    })
}
