//! Statements and blocks (section 7).

use algolx_source::parse::{exactly, expecting, nested};
use nom::Parser;
use nom::combinator::{cut, opt, peek};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

use super::declaration::{declaration, skip_declaration, starts_declaration};
use super::expression::expression;
use super::{Input, Parsed, name, report, semicolon, skip_statement};
use crate::ast::{Block, ForValues, Labelled, Node, NodeKind};
use crate::codes::Code;
use crate::token::Symbol;

/// A statement, which may be empty, or an expression.
pub fn statement(input: Input<'_>) -> Parsed<'_, Node> {
    use Symbol::{Close, Comma, Else, End, Period, Semicolon};
    let (rest, kind) = match input.peek(0) {
        None | Some(Semicolon | End | Else | Comma | Close | Period) => (input, NodeKind::Empty),
        Some(Symbol::Goto) => cut(name).map(NodeKind::Goto).parse(input.skip(1))?,
        Some(Symbol::Assert) => {
            cut(expression).map(Box::new).map(NodeKind::Assert).parse(input.skip(1))?
        }
        Some(Symbol::For) => cut(nested(for_statement)).parse(input.skip(1))?,
        Some(Symbol::While) => cut(nested(while_statement)).parse(input.skip(1))?,
        _ => return assignment_or_expression(input),
    };
    Ok((rest, Node { kind, span: input.span_to(rest) }))
}

fn assignment_or_expression(input: Input<'_>) -> Parsed<'_, Node> {
    let (mut rest, mut value) = expecting("a statement or an expression", expression)(input)?;
    let mut targets = Vec::new();
    while rest.peek(0) == Some(&Symbol::Becomes) {
        targets.push(value);
        (rest, value) = cut(expression).parse(rest.skip(1))?;
    }
    if targets.is_empty() {
        return Ok((rest, value));
    }
    let kind = NodeKind::Assignment { targets, value: Box::new(value) };
    Ok((rest, Node { kind, span: input.span_to(rest) }))
}

fn controlled_statement(input: Input<'_>) -> Parsed<'_, Box<Node>> {
    preceded(exactly(Symbol::Do, "`DO`"), statement).map(Box::new).parse(input)
}

fn while_statement(input: Input<'_>) -> Parsed<'_, NodeKind> {
    (expression.map(Box::new), controlled_statement)
        .map(|(condition, body)| NodeKind::While { condition, body })
        .parse(input)
}

fn for_statement(input: Input<'_>) -> Parsed<'_, NodeKind> {
    let control = terminated(name, exactly(Symbol::Becomes, "`:=`"));
    (control, for_values.map(Box::new), controlled_statement)
        .map(|(control, values, body)| NodeKind::For { control, values, body })
        .parse(input)
}

fn for_values(input: Input<'_>) -> Parsed<'_, ForValues> {
    let after = |symbol, what| preceded(exactly(symbol, what), cut(expression));
    let (rest, (from, step)) =
        (expression, opt(after(Symbol::Step, "`STEP`").map(Box::new))).parse(input)?;
    match after(Symbol::Until, "`UNTIL`").parse(rest) {
        Ok((rest, until)) => Ok((rest, ForValues::Counted { from, step, until })),
        Err(nom::Err::Error(_)) if step.is_none() => {
            let (rest, mut values) = many0(after(Symbol::Comma, "`,`")).parse(rest)?;
            values.insert(0, from);
            Ok((rest, ForValues::Listed(values)))
        }
        Err(error) => Err(error),
    }
}

pub fn block(input: Input<'_>) -> Parsed<'_, Block> {
    let (mut rest, _) = exactly(Symbol::Begin, "`BEGIN`")(input)?;
    let mut declarations = Vec::new();
    while starts_declaration(rest) {
        match (declaration.map(|it| declarations.push(it)), semicolon).parse(rest) {
            Ok((after, _)) => rest = after,
            Err(error) => {
                let after = skip_declaration(rest, report(rest, error));
                rest = if after.peek(0) == Some(&Symbol::End) { after } else { after.skip(1) };
            }
        }
    }
    let (rest, statements) = statement_list(rest, labelled);
    Ok((rest, Block { declarations, statements }))
}

fn labelled(mut input: Input<'_>) -> Parsed<'_, Labelled> {
    let mut labels = Vec::new();
    while input.peek(1) == Some(&Symbol::Colon)
        && let Ok((rest, label)) = name(input)
    {
        labels.push(label);
        input = rest.skip(1);
    }
    if starts_declaration(input) {
        let (rest, misplaced) = declaration(input)?;
        let error = Code::Syntax
            .error(input.span(), "a declaration cannot follow a statement")
            .with_hint("move it to the head of the block, or remove a stray `;` before it");
        input.report(error);
        let statement = Node { kind: NodeKind::Empty, span: misplaced.span };
        return Ok((rest, Labelled { labels, statement }));
    }
    let (rest, statement) = statement(input)?;
    Ok((rest, Labelled { labels, statement }))
}

/// Items parted by semicolons, up to and including `END`. Faulty ones are reported and left out.
pub fn statement_list<'a, T>(
    mut input: Input<'a>,
    item: fn(Input<'a>) -> Parsed<'a, T>,
) -> (Input<'a>, Vec<T>) {
    let mut items = Vec::new();
    loop {
        let closer = semicolon.or(exactly(Symbol::End, "`END`"));
        let at_closer = match (item.map(|it| items.push(it)), peek(closer)).parse(input) {
            Ok((rest, _)) => rest,
            Err(error) => skip_statement(report(input, error)),
        };
        input = at_closer.skip(1);
        if at_closer.peek(0) != Some(&Symbol::Semicolon) {
            return (input, items);
        }
    }
}
