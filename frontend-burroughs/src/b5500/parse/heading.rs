//! Procedure headings, with their value parts and specifications.

use std::collections::HashMap;

use algolx_source::Diagnostic;
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::separated_list1;
use nom::sequence::delimited;

use super::declaration::{declared_type, direction};
use super::expression::close_bracket;
use super::{Input, Parsed, commas, delimiter, kind, name, position, symbol};
use crate::b5500::ast::{Class, Formal, Heading, Specification, Type};
use crate::b5500::lex::{Kind, Pos, Token};

fn semicolon(input: Input<'_>) -> Parsed<'_, Pos> {
    symbol(Kind::Semicolon, "`;`")(input)
}

fn name_token<'a>(input: Input<'a>) -> Parsed<'a, &'a Token> {
    algolx_source::parse::token("a name", |token: &&'a Token| {
        (token.kind == Kind::Name).then_some(*token)
    })(input)
}

pub fn heading(input: Input<'_>) -> Parsed<'_, Heading> {
    let (rest, ty) = declared_type(input);
    let list = separated_list1(delimiter, cut(name_token));
    let list = delimited(symbol(Kind::Open, "`(`"), list, cut(symbol(Kind::Close, "`)`")));
    let (mut rest, (_, name, names, _)) =
        (symbol(Kind::Procedure, "PROCEDURE"), name, opt(list), semicolon).parse(rest)?;
    let names = names.unwrap_or_default();
    let unspecified =
        |name: &&Token| Formal { name: name.at, by_value: false, specification: None };
    let mut formals: Vec<_> = names.iter().map(unspecified).collect();
    let indexes: HashMap<_, _> =
        names.iter().enumerate().map(|(index, name)| (&name.text, index)).collect();
    let mut unspecified = names.len();
    let index_of = |named: &Token, at: Input<'_>| {
        indexes.get(&named.text).copied().ok_or_else(|| {
            let error = Diagnostic::error(named.span, format!("`{}` is no parameter", named.text));
            at.reject(error.with_hint("declare the procedure's own variables after a BEGIN"))
        })
    };
    loop {
        if kind(rest, 0) == Kind::Value {
            let (after, values) = commas(name_token, rest.skip(1))?;
            for value in values {
                formals[index_of(value, rest)?].by_value = true;
            }
            rest = semicolon(after)?.0;
        } else if kind(rest, 0).is_declarator() && unspecified > 0 {
            let (after, specified) = specification(rest)?;
            for (named, specification) in specified {
                let earlier = formals[index_of(named, rest)?].specification.replace(specification);
                unspecified -= usize::from(earlier.is_none());
            }
            rest = semicolon(after)?.0;
        } else {
            return Ok((rest, Heading { ty, name, formals }));
        }
    }
}

fn specification<'a>(input: Input<'a>) -> Parsed<'a, Vec<(&'a Token, Specification)>> {
    let (rest, ty) = declared_type(input);
    let (class, words) = match (kind(rest, 0), kind(rest, 1)) {
        (Kind::Array, _) => (Class::Array, 1),
        (Kind::Procedure, _) => (Class::Procedure, 1),
        (Kind::Label, _) => (Class::Label, 1),
        (Kind::Switch, Kind::File) => (Class::FileSwitch, 2),
        (Kind::Switch, Kind::Format) => (Class::FormatSwitch, 2),
        (Kind::Switch, Kind::List) => (Class::ListSwitch, 2),
        (Kind::Switch, _) => (Class::Switch, 1),
        (Kind::File, _) => (Class::File, 1),
        (Kind::Format, _) => (Class::Format, 1),
        (Kind::List, _) => (Class::List, 1),
        _ => (Class::Variable, 0),
    };
    let mut rest = direction(rest.skip(words));
    let ty = if class == Class::Array { ty.or(Some(Type::Real)) } else { ty };
    let mut specified = Vec::new();
    loop {
        let (after, names) = commas(name_token, rest)?;
        let (after, lower_bounds) = match class {
            Class::Array => {
                let (after, _) = symbol(Kind::OpenBracket, "`[` and the lower bounds")(after)?;
                let (after, bounds) = commas(lower_bound, after)?;
                (close_bracket(after)?.0, bounds)
            }
            _ => (after, Vec::new()),
        };
        let specification = Specification { class, ty, at: position(input), lower_bounds };
        specified.extend(names.into_iter().map(|name| (name, specification.clone())));
        if kind(after, 0) != Kind::Comma {
            return Ok((after, specified));
        }
        rest = after.skip(1);
    }
}

fn lower_bound(input: Input<'_>) -> Parsed<'_, Option<i64>> {
    let (rest, sign) = match kind(input, 0) {
        Kind::Star => return Ok((input.skip(1), None)),
        Kind::Minus => (input.skip(1), -1),
        Kind::Plus => (input.skip(1), 1),
        _ => (input, 1),
    };
    let whole = |token: &&Token| {
        token.text.parse::<i32>().ok().filter(|_| token.kind == Kind::Number).map(i64::from)
    };
    let (rest, bound) = algolx_source::parse::token("an integer or `*`", whole)(rest)?;
    Ok((rest, Some(sign * bound)))
}
