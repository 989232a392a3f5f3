//! Declarations (chapters V and VII to X).

use algolx_source::parse::{exactly, nested, spanned, token};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};

use super::formulas::{for_clause, formula, look_inside};
use super::statements::statement;
use super::{
    Parsed, Tokens, bracketed, closes, commas, declared_list, empty_positions, equals, identifier,
    label, opens, semicolon, word,
};
use crate::balgol::ast::{
    self, ArrayItem, DataItem, DataSet, Declaration, Heading, Name, Number, Statement, Traced,
    TypeEntry,
};
use crate::balgol::errors::Original;
use crate::balgol::lexer::{Kind, Word};

pub fn declaration(input: Tokens<'_>) -> Parsed<'_, Declaration> {
    let Some(Kind::Word(declarator)) = input.peek(0) else {
        return Err(input.expected("a statement"));
    };
    let rest = input.skip(1);
    let typed = |kind| declared_list(type_entry).map(move |list| Declaration::Type(kind, list));
    let names = || opt(declared_list(listed_name)).map(Option::unwrap_or_default);
    match declarator {
        Word::Integer => typed(ast::Kind::Integer).parse(rest),
        Word::Floating => typed(ast::Kind::Real).parse(rest),
        Word::Boolean => typed(ast::Kind::Boolean).parse(rest),
        Word::Array => declared_list(array_item).map(Declaration::Arrays).parse(rest),
        Word::Subroutine => {
            (label, body).map(|(name, body)| Declaration::Subroutine(name, body)).parse(rest)
        }
        Word::Segment => {
            (label, body).map(|(name, body)| Declaration::Segment(name, body)).parse(rest)
        }
        Word::Function => (heading, equals, formula)
            .map(|(heading, _, value)| Declaration::Function(heading, value))
            .parse(rest),
        Word::Procedure => {
            (heading, body).map(|(heading, body)| Declaration::Procedure(heading, body)).parse(rest)
        }
        Word::External => alt((
            preceded(word(Word::Procedure, "PROCEDURE"), heading)
                .map(Declaration::ExternalProcedure),
            preceded(word(Word::Statement, "STATEMENT"), label).map(Declaration::ExternalStatement),
        ))
        .parse(rest),
        Word::Input => declared_list(data_set).map(Declaration::Inputs).parse(rest),
        Word::Output => declared_list(data_set).map(Declaration::Outputs).parse(rest),
        Word::Format => declared_list(format).map(Declaration::Formats).parse(rest),
        Word::Monitor => names().map(Declaration::Monitor).parse(rest),
        Word::Dump => names().map(Declaration::Dump).parse(rest),
        Word::Trace => opt(declared_list(traced_label))
            .map(|labels| Declaration::Trace(labels.unwrap_or_default()))
            .parse(rest),
        _ => Err(input.expected("a statement")),
    }
}

fn body(input: Tokens<'_>) -> Parsed<'_, Box<Statement>> {
    preceded(semicolon, statement).map(Box::new).parse(input)
}

fn type_entry(input: Tokens<'_>) -> Parsed<'_, TypeEntry> {
    alt((
        word(Word::Otherwise, "OTHERWISE").map(|_| TypeEntry::Otherwise),
        terminated(identifier, exactly(Kind::Ellipsis, "`...`")).map(TypeEntry::Prefix),
        terminated(identifier, empty_positions).map(TypeEntry::Name),
    ))
    .parse(input)
}

fn array_item(input: Tokens<'_>) -> Parsed<'_, ArrayItem> {
    let (rest, name) = identifier(input)?;
    if rest.peek(0) != Some(&Kind::Open) {
        let hint = "give the length of each dimension, as in ARRAY A(10, 20)";
        let message = format!("the array `{}` has no dimensions", name.text);
        return Err(rest.reject(Original::ArrayDeclaration.error(name.span, message, hint)));
    }
    let constants = || bracketed(commas(formula));
    let (rest, (lengths, filling)) =
        (constants(), opt(preceded(equals, cut(constants())))).parse(rest)?;
    Ok((rest, ArrayItem { name, lengths, filling: filling.unwrap_or_default() }))
}

fn heading(input: Tokens<'_>) -> Parsed<'_, Heading> {
    let groups = |input| {
        let group = opt(commas(|input| (identifier, empty_positions).parse(input)));
        separated_list1(semicolon, group.map(Option::unwrap_or_default)).parse(input)
    };
    (identifier, bracketed(groups)).map(|(name, groups)| Heading { name, groups }).parse(input)
}

fn data_set(input: Tokens<'_>) -> Parsed<'_, DataSet> {
    spanned((label, data_group))
        .map(|((name, items), span)| DataSet { name, items, span })
        .parse(input)
}

fn data_group(input: Tokens<'_>) -> Parsed<'_, Vec<DataItem>> {
    let opener = token("`(`", |kind| opens(kind).then_some(()));
    let closer = token("`)`", |kind| closes(kind).then_some(()));
    preceded(opener, cut(terminated(commas(data_item), closer))).parse(input)
}

fn data_item(input: Tokens<'_>) -> Parsed<'_, DataItem> {
    // Brackets that an operator or an operand follows are the start of an expression.
    let is_group = || {
        let (has_comma, after) = look_inside(input);
        has_comma || after.peek(0).is_none_or(|next| *next == Kind::Comma || closes(next))
    };
    match input.peek(0) {
        Some(Kind::Word(Word::For)) => (for_clause, nested(data_item))
            .map(|(clause, item)| DataItem::For(clause, Box::new(item)))
            .parse(input),
        Some(kind) if opens(kind) && is_group() => {
            nested(data_group).map(DataItem::Group).parse(input)
        }
        _ => formula.map(DataItem::Single).parse(input),
    }
}

fn format(input: Tokens<'_>) -> Parsed<'_, (Name, String)> {
    let phrases = token("`(`", |kind| match kind {
        Kind::Phrases(phrases) => Some(phrases.clone()),
        _ => None,
    });
    (label, phrases).parse(input)
}

fn listed_name(input: Tokens<'_>) -> Parsed<'_, Name> {
    terminated(label, empty_positions).parse(input)
}

fn traced_label(input: Tokens<'_>) -> Parsed<'_, Traced> {
    let arrival = token("a count below 10000", |kind| match kind {
        Kind::Number(Number::Integer(digits)) if digits.len() <= 4 => digits.parse().ok(),
        _ => None,
    });
    (label, opt(bracketed(arrival))).parse(input)
}
