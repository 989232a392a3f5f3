//! Declarations (chapters 3 and 7, 4.6.2, 8.6.2 and 8.7.2).

use std::collections::{HashMap, HashSet};

use algolx_ir::Note;
use algolx_source::parse::nested;
use nom::Parser;
use nom::sequence::{preceded, separated_pair};

use super::expression::{element, expression};
use super::format::declared_format;
use super::statement::{directive, pass_statement, starts_directive, statement};
use super::{
    Input, Result, bracketed, comma_list, comments, is_sign, is_word, name, notes, report, sign,
    symbol, take_opening_comments, word,
};
use crate::ast::{
    ArraySegment, Block, Declaration, Expr, Formal, Item, ItemKind, Kind, Name, Procedure,
    StringDeclaration, Ty,
};
use crate::message::Message;
use crate::token::{Sign, Symbol, Word};

fn type_word(input: Input<'_>) -> (Input<'_>, Option<Ty>) {
    let ty = match symbol(input, 0) {
        Symbol::Word(Word::Integer) => Ty::Integer,
        Symbol::Word(Word::Real) => Ty::Real,
        Symbol::Word(Word::Real2) => Ty::Real2,
        Symbol::Word(Word::Complex) => Ty::Complex,
        Symbol::Word(Word::Boolean) => Ty::Boolean,
        Symbol::Word(Word::String) => Ty::String,
        _ => return (input, None),
    };
    (input.skip(1), Some(ty))
}

/// The words that open a declaration or a specification.
fn specifier(input: Input<'_>) -> Option<(Input<'_>, Kind)> {
    let (rest, ty) = type_word(input);
    let kind = match (ty, symbol(rest, 0)) {
        (_, Symbol::Word(Word::Array)) => Kind::Array(ty.unwrap_or(Ty::Real)),
        (_, Symbol::Word(Word::Procedure)) => Kind::Procedure(ty),
        (Some(ty), _) => return Some((rest, Kind::Simple(ty))),
        (None, Symbol::Word(Word::Label)) => Kind::Label,
        (None, Symbol::Word(Word::Switch)) => Kind::Switch,
        (None, Symbol::Word(Word::Format)) => Kind::Format,
        (None, Symbol::Word(Word::List)) => Kind::List,
        (None, _) => return None,
    };
    Some((rest.skip(1), kind))
}

fn is_own(input: Input<'_>) -> bool {
    matches!(symbol(input, 0), Symbol::Identifier(word) if word == "OWN")
        && specifier(input.skip(1)).is_some()
}

pub(super) fn starts_declaration(input: Input<'_>) -> bool {
    specifier(input).is_some()
        || is_own(input)
        || matches!(symbol(input, 0), Symbol::Word(Word::External | Word::Local))
}

/// A procedure takes the comments just before it out of `notes`, to describe it.
pub(super) fn declaration<'a>(input: Input<'a>, notes: &mut Vec<Note>) -> Result<'a, Declaration> {
    let Some((rest, kind)) = specifier(input) else {
        return match symbol(input, 0) {
            Symbol::Word(Word::External) => external(input.skip(1), notes),
            Symbol::Word(Word::Local) => Ok((pass_statement(input), Declaration::Local)),
            _ => {
                let error = Message::NotImplemented.at(input.span(), "NU ALGOL has no `OWN`");
                Err(input.reject(error.with_hint("declare the variable in an outer block")))
            }
        };
    };
    match kind {
        Kind::Simple(Ty::String) => strings(rest, false),
        Kind::Array(Ty::String) => strings(rest, true),
        Kind::Simple(ty) => {
            comma_list(name).map(|names| Declaration::Simple(ty, names)).parse(rest)
        }
        Kind::Array(ty) => {
            let segment = (comma_list(name), bracketed(bound_pairs));
            let segments =
                comma_list(segment.map(|(names, bounds)| ArraySegment { names, bounds }));
            segments.map(|segments| Declaration::Arrays(ty, segments)).parse(rest)
        }
        Kind::Switch => separated_pair(name, sign(Sign::Assign), comma_list(expression))
            .map(|(name, entries)| Declaration::Switch(name, entries))
            .parse(rest),
        Kind::Format => comma_list((name, declared_format)).map(Declaration::Formats).parse(rest),
        Kind::List => {
            comma_list((name, bracketed(comma_list(element)))).map(Declaration::Lists).parse(rest)
        }
        Kind::Procedure(result) => procedure(rest, result, notes, true),
        Kind::Label => {
            let error =
                Message::ReservedIdentifier.at(input.span(), "`LABEL` specifies a parameter");
            Err(input.reject(error.with_hint("a label is declared by standing before a statement")))
        }
    }
}

fn bound_pairs(input: Input<'_>) -> Result<'_, Vec<(Expr, Expr)>> {
    comma_list(separated_pair(expression, sign(Sign::Colon), expression)).parse(input)
}

fn strings(input: Input<'_>, are_arrays: bool) -> Result<'_, Declaration> {
    let bounds = |input| match are_arrays {
        true => preceded(sign(Sign::Colon), bound_pairs).parse(input),
        false => Ok((input, Vec::new())),
    };
    let string = (name, bracketed((comma_list(expression), bounds)))
        .map(|(name, (parts, bounds))| StringDeclaration { name, parts, bounds });
    comma_list(string).map(Declaration::Strings).parse(input)
}

fn external<'a>(input: Input<'a>, notes: &mut Vec<Note>) -> Result<'a, Declaration> {
    let language = match symbol(input, 0) {
        &Symbol::Word(
            language @ (Word::Algol
            | Word::Fortran
            | Word::Assembler
            | Word::Sleuth
            | Word::Library),
        ) => Some(language),
        _ => None,
    };
    let (rest, result) = type_word(input.skip(usize::from(language.is_some())));
    let (rest, ()) = word(Word::Procedure)(rest)?;
    if language == Some(Word::Library) {
        return procedure(rest, result, notes, false);
    }
    let is_algol = matches!(language, None | Some(Word::Algol));
    comma_list(name).map(|names| Declaration::External { is_algol, result, names }).parse(rest)
}

fn procedure<'a>(
    input: Input<'a>,
    result: Option<Ty>,
    notes_before: &mut Vec<Note>,
    has_body: bool,
) -> Result<'a, Declaration> {
    if result == Some(Ty::String) {
        let error = Message::NotImplemented.at(input.span(), "a procedure cannot give a string");
        input.report(error.with_hint("assign to a STRING parameter instead"));
    }
    let own = notes_before.iter().rev().take_while(|note| matches!(note, Note::Comment(_))).count();
    let mut doc: Vec<_> = comments(&notes_before.split_off(notes_before.len() - own)).collect();
    let (rest, name) = name(input)?;
    let (rest, parameters) = formal_list(rest, &mut doc)?;
    let keys = parameters.iter().map(|name| name.key().to_owned()).collect();
    let mut heading =
        Heading { parameters, keys, kinds: HashMap::new(), values: HashSet::new(), doc };
    let mut directives = Vec::new();
    let (mut rest, ()) = sign(Sign::Separator)(rest)?;
    let mut before_separator = rest;
    loop {
        let parsed = if starts_directive(rest) {
            directive(rest).map(|(after, directive)| {
                let (kind, span) = (ItemKind::Directive(directive), rest.span_to(after));
                directives.push(Item { notes: Vec::new(), kind, span });
                after
            })
        } else if has_body || heading.kinds.len() < heading.parameters.len() {
            match heading.specification(rest) {
                Some(parsed) => parsed.map(|(after, ())| after),
                None => break,
            }
        } else {
            break;
        };
        heading.doc.extend(comments(notes(rest)));
        let after = parsed.and_then(|after| sign(Sign::Separator)(after).map(|_| after));
        before_separator = after.unwrap_or_else(|error| pass_statement(report(rest, error)));
        rest = before_separator.skip(usize::from(is_sign(before_separator, 0, Sign::Separator)));
    }
    let formals = heading.formals(input);
    let mut doc = heading.doc;
    let body = if has_body {
        let (after, mut body) = nested(statement)(rest)?;
        doc.extend(comments(&std::mem::take(&mut body.notes)));
        if let ItemKind::Block(block) = &mut body.kind {
            doc.extend(take_opening_comments(block));
        }
        let span = body.span;
        directives.push(body);
        rest = after;
        let block = Block { items: directives, last_notes: Vec::new() };
        Some(Item { notes: Vec::new(), kind: ItemKind::Block(block), span })
    } else {
        // The `$` that ends the heading may or may not be followed by that of an empty body.
        if is_sign(rest, 0, Sign::Separator) {
            doc.extend(comments(notes(rest)));
        } else {
            rest = if formals.is_empty() { input.skip(1) } else { before_separator };
        }
        None
    };
    Ok((rest, Declaration::Procedure(Box::new(Procedure { name, doc, result, formals, body }))))
}

/// The words of a delimiter `) ANY WORDS :(` go into `doc` (7.1.4).
fn formal_list<'a>(mut input: Input<'a>, doc: &mut Vec<String>) -> Result<'a, Vec<Name>> {
    let mut all = Vec::new();
    let mut explanation: Option<String> = None;
    while is_sign(input, 0, Sign::Open) {
        let (rest, names) = bracketed(comma_list(name)).parse(input)?;
        doc.extend(explanation.take().map(|words| format!("{words}: {}", names[0])));
        all.extend(names);
        let (Symbol::String(words), true) = (symbol(rest, 0), is_sign(rest, 1, Sign::Colon)) else {
            return Ok((rest, all));
        };
        (input, explanation) = (rest.skip(2), Some(words.clone()));
    }
    Ok((input, all))
}

struct Heading {
    parameters: Vec<Name>,
    keys: HashSet<String>,
    kinds: HashMap<String, Kind>,
    values: HashSet<String>,
    doc: Vec<String>,
}

impl Heading {
    /// `None` if the body comes next.
    fn specification<'a>(&mut self, input: Input<'a>) -> Option<Result<'a, ()>> {
        let (rest, kind) = match specifier(input) {
            Some((rest, kind)) => (rest, Some(kind)),
            None if is_word(input, 0, Word::Value) => (input.skip(1), None),
            None => return None,
        };
        if kind.is_none() && !self.kinds.is_empty() {
            let error = Message::WrongDelimiter.at(input.span(), "`VALUE` follows a specification");
            input.report(error.with_hint("the value part comes first"));
        }
        Some(comma_list(name).parse(rest).map(|(rest, names)| {
            names.iter().for_each(|name| self.specify(input, name, kind));
            (rest, ())
        }))
    }

    fn specify(&mut self, input: Input<'_>, name: &Name, kind: Option<Kind>) {
        let key = name.key().to_owned();
        if !self.keys.contains(&key) {
            let hint = "a local variable is declared after the procedure's `BEGIN`";
            return input.report(Message::MissingFormal.at(name.span, name).with_hint(hint));
        }
        let is_value = self.values.contains(&key);
        let is_new = match kind {
            Some(kind) => self.kinds.insert(key, kind).is_none(),
            None => self.values.insert(key),
        };
        if !is_new {
            input.report(Message::DoubleSpecification.at(name.span, name));
        } else if is_value && !matches!(kind, Some(Kind::Simple(_) | Kind::Array(_))) {
            let hint = "only variables and arrays can be in the value part";
            input.report(Message::IllegalValue.at(name.span, name).with_hint(hint));
        }
    }

    fn formals(&mut self, input: Input<'_>) -> Vec<Formal> {
        let formal = |name: Name| {
            let kind = self.kinds.get(name.key()).copied().unwrap_or_else(|| {
                let error = Message::MissingSpecification.at(name.span, &name);
                input.report(error.with_hint("give the type of every parameter before the body"));
                Kind::Simple(Ty::Real)
            });
            Formal { by_value: self.values.contains(name.key()), name, kind }
        };
        std::mem::take(&mut self.parameters).into_iter().map(formal).collect()
    }
}
