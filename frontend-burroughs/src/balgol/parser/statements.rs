//! Statements (chapters IV and VI), and going on after an error.

use algolx_source::check_depth;
use algolx_source::parse::{exactly, nested, token};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

use super::declarations::declaration;
use super::formulas::{for_clause, formula, starts_formula};
use super::{
    Parsed, Tokens, bracketed, closes, comma, commas, empty_positions, label, opens, report,
    semicolon, word,
};
use crate::balgol::ast::{Compound, Formula, Name, Operator, Statement, StatementKind};
use crate::balgol::errors::Original;
use crate::balgol::lexer::{Kind, Word};

fn ends_list(input: Tokens<'_>) -> bool {
    input.peek(0).is_none_or(|kind| closes(kind) || *kind == Kind::Word(Word::Finish))
}

/// Adds the statements up to a closing bracket or `FINISH`, and reports those that are wrong.
pub fn list<'a>(mut input: Tokens<'a>, statements: &mut Vec<Statement>) -> Tokens<'a> {
    loop {
        while input.peek(0) == Some(&Kind::Semicolon) {
            input = input.skip(1);
        }
        if ends_list(input) {
            return input;
        }
        match terminated(statement, separator).parse(input) {
            Ok((rest, statement)) => {
                let is_plain = matches!(statement.kind, StatementKind::Formula(_));
                if is_plain && rest.peek(0) == Some(&Kind::Semicolon) {
                    let (message, hint) = ("a statement is missing here", "remove one semicolon");
                    rest.report(Original::CharacterPair.error(rest.span(), message, hint));
                }
                statements.push(statement);
                input = rest;
            }
            Err(error) => input = after_error(input, report(input, error)),
        }
    }
}

fn separator(input: Tokens<'_>) -> Parsed<'_, ()> {
    if ends_list(input) { Ok((input, ())) } else { semicolon.map(drop).parse(input) }
}

/// Where to go on: after the statement that begins at `start` and is wrong at `fault`.
fn after_error<'a>(start: Tokens<'a>, fault: Tokens<'a>) -> Tokens<'a> {
    let mut depth = 0_usize;
    let mut rest = start;
    while let Some(kind) = rest.peek(0) {
        let has_passed = rest.as_slice().len() <= fault.as_slice().len();
        let is_first = rest.as_slice().len() == start.as_slice().len();
        match kind {
            Kind::Word(Word::Finish) => break,
            Kind::Semicolon if depth == 0 && has_passed => break,
            Kind::Word(Word::End) if depth == 0 && has_passed && !is_first => break,
            Kind::Word(Word::Either) => depth += 1,
            Kind::Word(Word::Otherwise) => depth = depth.saturating_sub(1),
            _ if opens(kind) => depth += 1,
            _ if closes(kind) => depth = depth.saturating_sub(1),
            _ => {}
        }
        rest = rest.skip(1);
    }
    rest
}

pub fn statement(input: Tokens<'_>) -> Parsed<'_, Statement> {
    let mut labels = Vec::new();
    let mut rest = input;
    while rest.peek(1) == Some(&Kind::Colon) {
        let (after, name) = label(rest)?;
        labels.push(name);
        rest = after.skip(1);
    }
    let is_empty = ends_list(rest) || !labels.is_empty() && rest.peek(0) == Some(&Kind::Semicolon);
    let (rest, kind) =
        if is_empty { (rest, StatementKind::Empty) } else { nested(unlabelled)(rest)? };
    Ok((rest, Statement { labels, kind, span: input.span_to(rest) }))
}

fn unlabelled(input: Tokens<'_>) -> Parsed<'_, StatementKind> {
    let after = input.skip(1);
    match input.peek(0) {
        Some(kind) if opens(kind) => compound.map(StatementKind::Compound).parse(input),
        Some(Kind::Name(_) | Kind::Number(_)) => formula.map(StatementKind::Formula).parse(input),
        Some(Kind::Word(Word::Go)) => {
            preceded(opt(word(Word::To, "TO")), label).map(StatementKind::Goto).parse(after)
        }
        Some(Kind::Word(Word::Switch)) => (formula, comma, bracketed(commas(label)))
            .map(|(selector, _, labels)| StatementKind::Switch(selector, labels))
            .parse(after),
        Some(Kind::Word(Word::Stop)) if starts_formula(after) => {
            formula.map(|value| StatementKind::Stop(Some(value))).parse(after)
        }
        Some(Kind::Word(Word::Stop)) => Ok((after, StatementKind::Stop(None))),
        Some(Kind::Word(Word::If)) => {
            governed.map(|arm| StatementKind::If { arms: vec![arm], otherwise: None }).parse(after)
        }
        Some(Kind::Word(Word::Either)) => alternative(after),
        Some(Kind::Word(Word::Until)) => governed
            .map(|(condition, body)| StatementKind::Until(condition, Box::new(body)))
            .parse(after),
        Some(Kind::Word(Word::For)) => (for_clause, statement)
            .map(|(clause, body)| StatementKind::For(clause, Box::new(body)))
            .parse(input),
        Some(Kind::Word(Word::Enter)) => label.map(StatementKind::Enter).parse(after),
        Some(Kind::Word(Word::Return)) => Ok((after, StatementKind::Return)),
        Some(Kind::Word(Word::Overlay)) => label.map(StatementKind::Overlay).parse(after),
        _ => declaration.map(StatementKind::Declaration).parse(input),
    }
}

/// A condition and the statement that it governs.
fn governed(input: Tokens<'_>) -> Parsed<'_, (Formula, Statement)> {
    (terminated(formula, semicolon), statement).parse(input)
}

/// What follows `EITHER`.
fn alternative(input: Tokens<'_>) -> Parsed<'_, StatementKind> {
    let arm = || preceded(word(Word::If, "IF"), cut(governed));
    let or = (opt(semicolon), exactly(Kind::Operator(Operator::Or), "OR IF"));
    let (rest, (first, others)) = (arm(), many0(preceded(or, cut(arm())))).parse(input)?;
    check_depth(others.len(), input.span()).map_err(|diagnostic| rest.reject(diagnostic))?;
    let arms = std::iter::once(first).chain(others).collect();
    let (rest, _) = opt(semicolon).parse(rest)?;
    let last = preceded(word(Word::Otherwise, "OTHERWISE"), cut(preceded(semicolon, statement)));
    let (rest, otherwise) = opt(last).parse(rest)?;
    let rest = if otherwise.is_some() { rest } else { ending(rest)?.0 };
    Ok((rest, StatementKind::If { arms, otherwise: otherwise.map(Box::new) }))
}

fn compound(input: Tokens<'_>) -> Parsed<'_, Compound> {
    let mut statements = Vec::new();
    let rest = list(input.skip(1), &mut statements);
    if !rest.peek(0).is_some_and(closes) {
        let hint = "add its END; an EITHER without OTHERWISE needs an END too";
        rest.report(Original::ExtraLeft.error(input.span(), "this is never closed", hint));
        return Ok((rest, Compound { statements, closing: None, span: input.span_to(rest) }));
    }
    let (rest, closing) = ending(rest)?;
    Ok((rest, Compound { statements, closing, span: input.span_to(rest) }))
}

/// `)`, or `END` with the name that may follow it.
fn ending(input: Tokens<'_>) -> Parsed<'_, Option<Name>> {
    let (rest, closer) = token("END", |kind| closes(kind).then_some(kind))(input)?;
    let is_named = *closer != Kind::Close && rest.peek(1) != Some(&Kind::Equals);
    if is_named { opt(terminated(label, empty_positions)).parse(rest) } else { Ok((rest, None)) }
}
