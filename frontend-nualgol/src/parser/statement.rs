//! Blocks and statements (chapters 5 and 6).

use algolx_source::parse::nested;
use nom::Parser;
use nom::combinator::opt;

use super::declaration::{declaration, starts_declaration};
use super::expression::{expression, for_clause, reference};
use super::{Input, Result, comma_list, is_sign, is_word, name, notes, report, symbol, word};
use crate::ast::{Block, Directive, ExprKind, Item, ItemKind, Reference};
use crate::message::Message;
use crate::token::{Sign, Symbol, Word};

/// From `BEGIN` to its `END`.
pub(super) fn block(input: Input<'_>) -> (Input<'_>, Block) {
    let (rest, block) = items(input.skip(1));
    if is_word(rest, 0, Word::End) {
        return (rest.skip(1), block);
    }
    let warning = Message::MissingEnd.at(input.span(), "one is inserted for this `BEGIN`");
    input.report(warning.with_hint("check that each `BEGIN` has its `END`"));
    (rest, block)
}

fn ends_block(input: Input<'_>) -> bool {
    matches!(symbol(input, 0), Symbol::Word(Word::End) | Symbol::EndOfText)
}

/// Declarations and statements, up to an `END`.
pub(super) fn items(mut input: Input<'_>) -> (Input<'_>, Block) {
    let (mut block, mut has_statement) = (Block::default(), false);
    while !ends_block(input) {
        let (rest, item) = recovering(input);
        match item.kind {
            ItemKind::Declaration(_) if has_statement => {
                let detail = "a declaration follows a statement";
                let error = Message::ReservedIdentifier.at(input.span(), detail);
                input.report(error.with_hint("move it to the head of the block"));
            }
            ItemKind::Declaration(_) | ItemKind::Directive(_) | ItemKind::Empty => {}
            _ => has_statement = true,
        }
        block.items.push(item);
        if !is_sign(rest, 0, Sign::Separator) {
            return (rest, block);
        }
        input = rest.skip(1);
    }
    block.last_notes = notes(input).to_vec();
    (input, block)
}

/// An item that is followed by `$` or `END`. One with an error is reported and passed over.
pub(super) fn recovering(input: Input<'_>) -> (Input<'_>, Item) {
    let parsed = nested(item)(input).and_then(|(rest, item)| {
        match is_sign(rest, 0, Sign::Separator) || ends_block(rest) {
            true => Ok((rest, item)),
            false => Err(rest.expected(Sign::Separator.quoted())),
        }
    });
    parsed.unwrap_or_else(|error| {
        let rest = pass_statement(report(input, error));
        (rest, Item { notes: Vec::new(), kind: ItemKind::Empty, span: input.span() })
    })
}

pub(super) fn pass_statement(mut input: Input<'_>) -> Input<'_> {
    let mut depth = 0_usize;
    loop {
        match symbol(input, 0) {
            Symbol::EndOfText => return input,
            Symbol::Word(Word::End) | Symbol::Sign(Sign::Separator) if depth == 0 => return input,
            Symbol::Word(Word::End) => depth -= 1,
            Symbol::Word(Word::Begin) => depth += 1,
            _ => {}
        }
        input = input.skip(1);
    }
}

fn item(input: Input<'_>) -> Result<'_, Item> {
    let mut notes = notes(input).to_vec();
    let (rest, kind) = if starts_directive(input) {
        directive.map(ItemKind::Directive).parse(input)?
    } else if starts_declaration(input) {
        let (rest, declaration) = declaration(input, &mut notes)?;
        (rest, ItemKind::Declaration(declaration))
    } else {
        return statement(input);
    };
    Ok((rest, Item { notes, kind, span: input.span_to(rest) }))
}

/// `SET` and `RESET` are not reserved, but no statement has a second identifier after its first.
pub(super) fn starts_directive(input: Input<'_>) -> bool {
    match (symbol(input, 0), symbol(input, 1)) {
        (Symbol::Identifier(first), Symbol::Identifier(_)) => first == "SET" || first == "RESET",
        (first, _) => first == &Symbol::Word(Word::Option),
    }
}

pub(super) fn directive(input: Input<'_>) -> Result<'_, Directive> {
    if let Symbol::Identifier(verb) = symbol(input, 0) {
        let (rest, named) = comma_list(reference).parse(input.skip(1))?;
        return Ok((rest, Directive { is_set: verb == "SET", named, letters: String::new() }));
    }
    let Symbol::String(letters) = symbol(input, 1) else {
        return Err(input.skip(1).expected("a string of option letters"));
    };
    let (rest, off) = opt(word(Word::Off)).parse(input.skip(2))?;
    let letters = letters.to_ascii_uppercase();
    Ok((rest, Directive { is_set: off.is_none(), named: Vec::new(), letters }))
}

pub(super) fn statement(input: Input<'_>) -> Result<'_, Item> {
    let inner = |input| nested(statement).map(Box::new).parse(input);
    let (rest, kind) = match symbol(input, 0) {
        Symbol::Word(Word::Begin) => {
            let (rest, block) = block(input);
            (rest, ItemKind::Block(block))
        }
        Symbol::Word(Word::If) => conditional(input)?,
        Symbol::Word(Word::For) => {
            (for_clause, inner).map(|(clause, body)| ItemKind::For(clause, body)).parse(input)?
        }
        Symbol::Word(Word::Go | Word::Goto) => {
            let has_to = is_word(input, 0, Word::Go) && is_word(input, 1, Word::To);
            expression.map(ItemKind::Goto).parse(input.skip(1 + usize::from(has_to)))?
        }
        _ if starts_directive(input) => directive.map(ItemKind::Directive).parse(input)?,
        Symbol::Identifier(_) if is_sign(input, 1, Sign::Colon) => {
            let (rest, label) = name(input)?;
            let (rest, labelled) = inner(rest.skip(1))?;
            (rest, ItemKind::Labelled(label, labelled))
        }
        Symbol::Identifier(_) => assignment_or_call(input)?,
        Symbol::Number(_) if is_sign(input, 1, Sign::Colon) => {
            let error = Message::IllegalConstruction.at(input.span(), "a label cannot be a number");
            return Err(input.reject(error.with_hint("put a letter before it")));
        }
        Symbol::Word(Word::End | Word::Else)
        | Symbol::Sign(Sign::Separator)
        | Symbol::EndOfText => (input, ItemKind::Empty),
        Symbol::Word(reserved) => {
            let detail = format!("{} cannot start a statement", reserved.quoted());
            return Err(input.reject(Message::ReservedIdentifier.at(input.span(), detail)));
        }
        _ => return Err(input.expected("a statement")),
    };
    Ok((rest, Item { notes: notes(input).to_vec(), kind, span: input.span_to(rest) }))
}

fn conditional(input: Input<'_>) -> Result<'_, ItemKind> {
    let (rest, (condition, ())) = (expression, word(Word::Then)).parse(input.skip(1))?;
    if is_word(rest, 0, Word::If) {
        let error = Message::MissingOperand.at(rest.span(), "`IF` cannot follow `THEN`");
        rest.report(error.with_hint("put the inner statement between `BEGIN` and `END`"));
    }
    let (mut rest, then) = nested(statement).map(Box::new).parse(rest)?;
    let mut otherwise = None;
    if is_word(rest, 0, Word::Else) {
        (rest, otherwise) = nested(statement).map(Box::new).map(Some).parse(rest.skip(1))?;
    }
    Ok((rest, ItemKind::If(condition, then, otherwise)))
}

fn assignment_or_call(input: Input<'_>) -> Result<'_, ItemKind> {
    let (mut rest, first) = reference(input)?;
    if !is_sign(rest, 0, Sign::Assign) {
        return Ok((rest, ItemKind::Call(first)));
    }
    let mut targets: Vec<Reference> = vec![first];
    loop {
        let (after, value) = expression(rest.skip(1))?;
        match value.kind {
            _ if !is_sign(after, 0, Sign::Assign) => {
                return Ok((after, ItemKind::Assignment(targets, value)));
            }
            ExprKind::Reference(target) => targets.push(target),
            _ => {
                let error = Message::IllegalAssignment.at(value.span, "this is not a variable");
                return Err(after.reject(error.with_hint("equality is written `EQL`")));
            }
        }
        rest = after;
    }
}
