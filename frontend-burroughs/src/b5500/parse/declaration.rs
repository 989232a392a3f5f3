//! Declarations.

use algolx_source::parse::nested;
use nom::Parser;
use nom::sequence::{preceded, separated_pair};

use super::expression::{close_bracket, expression};
use super::format::format;
use super::heading::heading;
use super::statement::{items, statement};
use super::{Input, Parsed, commas, kind, name, position, skip_statement, skip_to, symbol, word};
use crate::b5500::ast::{Class, Decl, DeclKind, Dump, Expr, File, FormatEntry, Medium, Segment};
use crate::b5500::ast::{Stmt, Type};
use crate::b5500::lex::{Kind, Pos};

pub fn starts_declaration(input: Input<'_>) -> bool {
    let (first, second) = (kind(input, 0), kind(input, 1));
    match word(input) {
        "SAVE" => second.is_declarator() || second == Kind::Own,
        "DUMP" | "MONITOR" => second == Kind::Name,
        _ => first.is_declarator() || matches!(first, Kind::Own | Kind::Define | Kind::Stream),
    }
}

pub fn declared_type(input: Input<'_>) -> (Input<'_>, Option<Type>) {
    let ty = match kind(input, 0) {
        Kind::Integer => Type::Integer,
        Kind::Real => Type::Real,
        Kind::Boolean => Type::Boolean,
        Kind::Alpha => Type::Alpha,
        _ => return (input, None),
    };
    (input.skip(1), Some(ty))
}

/// Passes the IN or OUT of a file or format. Its uses show the direction as well.
pub fn direction(input: Input<'_>) -> Input<'_> {
    input.skip(usize::from(matches!(word(input), "IN" | "OUT") && kind(input, 1) == Kind::Name))
}

/// A declaration, up to its semicolon.
pub fn declaration(input: Input<'_>) -> Parsed<'_, Decl> {
    let (rest, declared) = nested(declaration_kind)(input)?;
    if !matches!(kind(rest, 0), Kind::Semicolon | Kind::Eof | Kind::Period | Kind::End) {
        return Err(rest.expected("`;`"));
    }
    Ok((rest, Decl { kind: declared, first: position(input), end: position(rest) }))
}

fn declaration_kind(mut input: Input<'_>) -> Parsed<'_, DeclKind> {
    // SAVE keeps an array in core.
    let mut is_own = false;
    while kind(input, 0) == Kind::Own || word(input) == "SAVE" {
        is_own |= kind(input, 0) == Kind::Own;
        input = input.skip(1);
    }
    let (after_type, ty) = declared_type(input);
    let rest = after_type.skip(1);
    match (kind(after_type, 0), ty) {
        (Kind::Array, _) => {
            let (rest, segments) = commas(segment, rest)?;
            Ok((rest, DeclKind::Arrays { is_own, ty: ty.unwrap_or(Type::Real), segments }))
        }
        (Kind::Procedure, _) => {
            let (rest, heading) = heading(input)?;
            if word(rest) == "FORWARD" {
                return Ok((rest.skip(1), DeclKind::Forward(heading.name)));
            }
            statement(rest).map(|(rest, body)| (rest, DeclKind::Procedure(heading, Box::new(body))))
        }
        (Kind::Stream, _) => {
            let (rest, name) = preceded(symbol(Kind::Procedure, "PROCEDURE"), name).parse(rest)?;
            let body = skip_to(rest, |kind| kind == Kind::Begin);
            Ok((skip_statement(body), DeclKind::Stream { name, ty }))
        }
        (Kind::File, _) => commas(file, direction(rest)).map(|(r, all)| (r, DeclKind::Files(all))),
        (_, Some(ty)) => {
            let (rest, names) = commas(name, after_type)?;
            Ok((rest, DeclKind::Variables { is_own, ty, names }))
        }
        (Kind::Label, _) => commas(name, rest).map(|(rest, all)| (rest, DeclKind::Labels(all))),
        (Kind::Define, _) => Ok((skip_to(rest, |kind| kind != Kind::Quoted), DeclKind::Define)),
        (Kind::Switch, _) => switch(rest),
        (Kind::Format, _) => commas(|input| (name, format).parse(input), direction(rest))
            .map(|(rest, formats)| (rest, DeclKind::Formats(formats))),
        (Kind::List, _) => commas(list, rest).map(|(rest, lists)| (rest, DeclKind::Lists(lists))),
        _ if word(after_type) == "DUMP" => dump(rest),
        _ if word(after_type) == "MONITOR" => {
            // `MONITOR INDEX, ZERO` declares faults; the other form has a file and a list.
            let (after, names) = commas(name, rest)?;
            let faults = if kind(after, 0) == Kind::Open { Vec::new() } else { names };
            Ok((skip_statement(after), DeclKind::Monitor(faults)))
        }
        _ => Err(after_type.expected("a type")),
    }
}

fn segment(input: Input<'_>) -> Parsed<'_, Segment> {
    fn bound_pair(input: Input<'_>) -> Parsed<'_, [Expr; 2]> {
        separated_pair(expression, symbol(Kind::Colon, "`:`"), expression)
            .map(Into::into)
            .parse(input)
    }
    let (rest, names) = commas(name, input)?;
    let (rest, bounds) = commas(bound_pair, symbol(Kind::OpenBracket, "`[`")(rest)?.0)?;
    Ok((close_bracket(rest)?.0, Segment { names, bounds }))
}

fn list(input: Input<'_>) -> Parsed<'_, (Pos, Stmt)> {
    let (rest, name) = name(input)?;
    symbol(Kind::Open, "`(`")(rest)?;
    items(rest).map(|(rest, items)| (rest, (name, items)))
}

fn switch(input: Input<'_>) -> Parsed<'_, DeclKind> {
    let class = match kind(input, 0) {
        Kind::File => Class::FileSwitch,
        Kind::Format => Class::FormatSwitch,
        Kind::List => Class::ListSwitch,
        _ => Class::Switch,
    };
    let (rest, name) = name(input.skip(usize::from(class != Class::Switch)))?;
    if word(rest) == "FORWARD" {
        return Ok((rest.skip(1), DeclKind::Forward(name)));
    }
    let (rest, _) = symbol(Kind::Arrow, "`←`")(rest)?;
    if class != Class::FormatSwitch {
        let (rest, entries) = commas(expression, rest)?;
        return Ok((rest, DeclKind::Switch { class, name, entries }));
    }
    let (rest, entries) = commas(format_entry, rest)?;
    Ok((rest, DeclKind::FormatSwitch { name, entries }))
}

fn format_entry(input: Input<'_>) -> Parsed<'_, FormatEntry> {
    match kind(input, 0) {
        Kind::Name => expression.map(FormatEntry::Named).parse(input),
        _ => format.map(|phrases| FormatEntry::Inline(position(input), phrases)).parse(input),
    }
}

/// Of all that describes a file, only its medium matters here.
fn file(input: Input<'_>) -> Parsed<'_, File> {
    let (mut rest, name) = name(input)?;
    let mut medium = match rest.peek(0).map(|token| (token.kind, token.text.as_str())) {
        Some((Kind::Number, "1" | "4" | "6" | "15" | "16" | "17" | "18")) => Medium::Printer,
        Some((Kind::Name, "PRINT" | "PRINTER")) => Medium::Printer,
        Some((Kind::Number, "11" | "14" | "19") | (Kind::Name, "REMOTE" | "SPO")) => {
            Medium::Typewriter
        }
        Some((Kind::Number, "0") | (Kind::Name, "READER" | "PUNCH")) => Medium::Cards,
        Some((Kind::Number | Kind::Name, _)) => Medium::Other,
        _ => Medium::Unstated,
    };
    let mut depth = 0;
    loop {
        match kind(rest, 0) {
            Kind::Semicolon | Kind::Eof => break,
            Kind::Comma if depth == 0 => break,
            // `(buffers, words)`: a record of 10 words is a card, and of 15 or 17 a printed line.
            Kind::Open if medium == Medium::Unstated => {
                depth += 1;
                medium = match rest.peek(3).and_then(|words| words.text.parse::<u32>().ok()) {
                    Some(15 | 17) => Medium::Printer,
                    Some(18..) => Medium::Other,
                    _ => Medium::Unstated,
                };
            }
            next => depth += next.nesting(),
        }
        rest = rest.skip(1);
    }
    Ok((rest, File { name, medium }))
}

fn dump(input: Input<'_>) -> Parsed<'_, DeclKind> {
    let (rest, (file, _)) = (name, symbol(Kind::Open, "`(`")).parse(input)?;
    let (rest, items) = commas(expression, rest)?;
    let (rest, (_, label, _, period)) =
        (symbol(Kind::Close, "`)`"), name, symbol(Kind::Colon, "`:`"), expression).parse(rest)?;
    Ok((rest, DeclKind::Dump(Dump { file, items, label, period })))
}
