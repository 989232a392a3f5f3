//! Formulas and their operands (section 6).

use algolx_source::check_depth;
use algolx_source::parse::{chain, exactly, nested, spanned, token};
use nom::Parser;
use nom::combinator::cut;
use nom::sequence::{delimited, preceded};

use super::statement::{block, statement, statement_list};
use super::{Input, Parsed, comma_list, in_parentheses, name};
use crate::ast::{Constant, Infix, Length, Node, NodeKind, Prefix, Term};
use crate::codes::Code;
use crate::token::Symbol;

pub fn expression(input: Input<'_>) -> Parsed<'_, Node> {
    chain(formula)(input)
}

/// With the number of its operators.
fn formula(input: Input<'_>) -> Parsed<'_, (Node, usize)> {
    let mut terms = Vec::new();
    let mut rest = input;
    loop {
        while let Some(operator) = rest.peek(0).and_then(prefix) {
            terms.push(Term::Prefix(operator, rest.span()));
            rest = rest.skip(1);
        }
        let (after, operand) = nested(primary)(rest)?;
        terms.push(Term::Operand(operand));
        rest = after;
        if rest.peek(0) == Some(&Symbol::Is) {
            let (after, class) = cut(name).parse(rest.skip(1))?;
            terms.push(Term::Is(class));
            rest = after;
        }
        let Some(Symbol::Operator(operator)) = rest.peek(0) else { break };
        terms.push(Term::Infix(*operator, rest.span()));
        rest = rest.skip(1);
    }
    let operators = terms.iter().filter(|term| !matches!(term, Term::Operand(_))).count();
    let node = match terms.pop() {
        Some(Term::Operand(only)) if operators == 0 => only,
        last => {
            terms.extend(last);
            Node { kind: NodeKind::Formula(terms), span: input.span_to(rest) }
        }
    };
    Ok((rest, (node, operators)))
}

fn prefix(symbol: &Symbol) -> Option<Prefix> {
    Some(match symbol {
        Symbol::Operator(Infix::Add) => Prefix::Plus,
        Symbol::Operator(Infix::Subtract) => Prefix::Minus,
        Symbol::Not => Prefix::Not,
        Symbol::Abs => Prefix::Abs,
        Symbol::Long => Prefix::Long,
        Symbol::Short => Prefix::Short,
        _ => return None,
    })
}

fn primary(input: Input<'_>) -> Parsed<'_, Node> {
    let (rest, kind) = match input.peek(0) {
        Some(Symbol::Constant(constant)) => (input.skip(1), NodeKind::Constant(constant.clone())),
        Some(Symbol::Identifier(_)) => return chain(designator)(input),
        Some(Symbol::Open) => {
            in_parentheses(expression.map(Box::new)).map(NodeKind::Parenthesised).parse(input)?
        }
        Some(Symbol::If) => conditional(input)?,
        Some(Symbol::Case) => case(input)?,
        Some(Symbol::Begin) => block.map(NodeKind::Block).parse(input)?,
        _ => return Err(input.expected("an expression")),
    };
    Ok((rest, Node { kind, span: input.span_to(rest) }))
}

/// An `ELSE` belongs to the nearest `IF`.
fn conditional(input: Input<'_>) -> Parsed<'_, NodeKind> {
    let clause =
        delimited(exactly(Symbol::If, "`IF`"), expression, exactly(Symbol::Then, "`THEN`"));
    let (rest, (condition, then)) = cut((clause, statement)).parse(input)?;
    let (rest, otherwise) = match rest.peek(0) {
        Some(Symbol::Else) => cut(statement).map(Box::new).map(Some).parse(rest.skip(1))?,
        _ => (rest, None),
    };
    Ok((rest, NodeKind::If { condition: Box::new(condition), then: Box::new(then), otherwise }))
}

fn case(input: Input<'_>) -> Parsed<'_, NodeKind> {
    let clause =
        delimited(exactly(Symbol::Case, "`CASE`"), expression, exactly(Symbol::Of, "`OF`"));
    let (rest, selector) = cut(clause).map(Box::new).parse(input)?;
    if exactly(Symbol::Begin, "`BEGIN`")(rest).is_ok() {
        let (rest, arms) = statement_list(rest.skip(1), statement);
        return Ok((rest, NodeKind::CaseStatement { selector, arms }));
    }
    let (rest, arms) = cut(in_parentheses(comma_list(expression))).parse(rest)?;
    Ok((rest, NodeKind::CaseExpression { selector, arms }))
}

/// A name, then perhaps subscripts or arguments, then perhaps substring selections, and how many
/// of these lists follow the first.
fn designator(input: Input<'_>) -> Parsed<'_, (Node, usize)> {
    let (mut rest, identifier) = name(input)?;
    let mut node = Node { span: identifier.span, kind: NodeKind::Name(identifier) };
    let mut depth = 0;
    while rest.peek(0) == Some(&Symbol::Open) {
        depth += 1;
        check_depth(depth, rest.span()).map_err(|error| rest.reject(error))?;
        let (after, mut arguments) = comma_list(argument).parse(rest.skip(1))?;
        let is_substring = arguments.len() == 1 && after.peek(0) == Some(&Symbol::Bar);
        let (after, kind) = match node.kind {
            NodeKind::Name(identifier) if !is_substring => {
                (after, NodeKind::Applied(identifier, arguments))
            }
            _ => {
                let start = arguments.pop().filter(|_| is_substring).map(Box::new);
                let start = start.ok_or_else(|| after.expected("`|`"))?;
                let (after, length) =
                    preceded(exactly(Symbol::Bar, "`|`"), substring_length).parse(after)?;
                (after, NodeKind::Substring { string: Box::new(node), start, length })
            }
        };
        (rest, _) = cut(exactly(Symbol::Close, "`)`")).parse(after)?;
        node = Node { kind, span: input.span_to(rest) };
    }
    Ok((rest, (node, depth.saturating_sub(1))))
}

fn argument(input: Input<'_>) -> Parsed<'_, Node> {
    match input.peek(0) {
        Some(Symbol::Operator(Infix::Multiply)) => {
            Ok((input.skip(1), Node { kind: NodeKind::Star, span: input.span() }))
        }
        _ => statement(input),
    }
}

fn substring_length(input: Input<'_>) -> Parsed<'_, Length> {
    if input.peek(0) != Some(&Symbol::Operator(Infix::Subtract)) {
        return length(input);
    }
    let error = Code::SubstringLength.error(input.span(), "a length cannot be negative");
    Err(input.reject(error.with_hint("a substring has 1 to 256 characters")))
}

pub fn length(input: Input<'_>) -> Parsed<'_, Length> {
    let integer = token("an unsigned integer", |symbol| match symbol {
        Symbol::Constant(Constant::Integer(value)) => usize::try_from(*value).ok(),
        _ => None,
    });
    cut(spanned(integer)).map(|(value, span)| Length { value, span }).parse(input)
}
