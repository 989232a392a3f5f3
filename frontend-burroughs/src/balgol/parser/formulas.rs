//! Expressions, assignments and `FOR` clauses (chapters III, IV and VI).

use algolx_source::parse::{nested, spanned};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::separated_list1;
use nom::sequence::preceded;

use super::{
    OPERAND, Parsed, Tokens, bracketed, close, closes, comma, commas, equals, identifier, opens,
    semicolon, word,
};
use crate::balgol::ast::{ForClause, ForElement, Formula, Operator, Part, Reference};
use crate::balgol::errors::Original;
use crate::balgol::lexer::{Kind, Word};

pub fn formula(input: Tokens<'_>) -> Parsed<'_, Formula> {
    let mut targets = Vec::new();
    let mut start = input;
    loop {
        let (rest, mut parts) = nested(parts)(start)?;
        if rest.peek(0) != Some(&Kind::Equals) {
            return Ok((rest, Formula { targets, parts, span: input.span_to(rest) }));
        }
        let (Some(Part::Reference(target)), []) = (parts.pop(), parts.as_slice()) else {
            return Err(rest.reject(Original::Assignment.error(
                start.span_to(rest),
                "only a variable can stand before `=`",
                "to compare two values, write EQL",
            )));
        };
        targets.push(target);
        start = rest.skip(1);
        if !starts_formula(start) {
            return cut(|input: Tokens<'_>| Err(input.expected(OPERAND))).parse(start);
        }
    }
}

pub fn starts_formula(input: Tokens<'_>) -> bool {
    use Operator::{Minus, Not, Plus};
    matches!(
        input.peek(0),
        Some(Kind::Name(_) | Kind::Number(_) | Kind::Open | Kind::Operator(Plus | Minus | Not))
    )
}

fn parts(input: Tokens<'_>) -> Parsed<'_, Vec<Part>> {
    let mut parts = Vec::new();
    let mut rest = input;
    loop {
        while let Some(Kind::Operator(sign @ (Operator::Plus | Operator::Minus | Operator::Not))) =
            rest.peek(0)
        {
            parts.extend((*sign != Operator::Plus).then(|| Part::Operator(*sign, rest.span())));
            rest = rest.skip(1);
        }
        let is_first = rest.span() == input.span();
        let (after, operand) = if is_first { operand(rest) } else { cut(operand).parse(rest) }?;
        rest = after;
        let (operator, taken) = match (&operand, rest.peek(0), rest.peek(1)) {
            (_, Some(Kind::Operator(Operator::Or)), Some(Kind::Word(Word::If)))
            | (_, Some(Kind::Operator(Operator::Not)), _) => (None, 0),
            (_, Some(Kind::Operator(Operator::Power)), Some(Kind::Operator(Operator::Power))) => {
                return Err(rest.reject(Original::ScaleFactor.error(
                    rest.span_to(rest.skip(2)),
                    "`**` joins only a constant and an integer power of ten",
                    "a power is written with one asterisk, as in X*2",
                )));
            }
            (_, Some(Kind::Operator(Operator::Minus)), _) => (Some(Operator::Plus), 0),
            (_, Some(Kind::Operator(operator)), _) => (Some(*operator), 1),
            (Part::Reference(Reference { groups: None, .. }), ..)
            | (Part::Number(..), Some(Kind::Number(_)), _) => (None, 0),
            (_, Some(Kind::Name(_) | Kind::Number(_) | Kind::Open), _) => {
                (Some(Operator::Times), 0)
            }
            _ => (None, 0),
        };
        parts.push(operand);
        let Some(operator) = operator else { return Ok((rest, parts)) };
        parts.push(Part::Operator(operator, rest.span()));
        rest = rest.skip(taken);
    }
}

fn operand(input: Tokens<'_>) -> Parsed<'_, Part> {
    match input.peek(0) {
        Some(Kind::Number(number)) => {
            Ok((input.skip(1), Part::Number(number.clone(), input.span())))
        }
        Some(Kind::Name(_)) => reference.map(Part::Reference).parse(input),
        Some(Kind::Open) => spanned(bracketed(formula))
            .map(|(inner, span)| Part::Group(Formula { span, ..inner }))
            .parse(input),
        _ => Err(input.expected(OPERAND)),
    }
}

fn reference(input: Tokens<'_>) -> Parsed<'_, Reference> {
    let groups =
        |input| separated_list1(semicolon, commas(|input| opt(formula).parse(input))).parse(input);
    spanned((identifier, opt(bracketed(groups))))
        .map(|((name, groups), span)| Reference { name, groups, span })
        .parse(input)
}

/// Whether the brackets that open here directly hold a comma, and what follows them.
pub fn look_inside(input: Tokens<'_>) -> (bool, Tokens<'_>) {
    let (mut depth, mut has_comma) = (0_usize, false);
    for (index, token) in input.as_slice().iter().enumerate() {
        has_comma |= depth == 1 && token.kind == Kind::Comma;
        depth += usize::from(opens(&token.kind));
        depth = depth.saturating_sub(closes(&token.kind).into());
        if depth == 0 {
            return (has_comma, input.skip(index + 1));
        }
    }
    (has_comma, input.skip(input.as_slice().len()))
}

/// From `FOR` to its semicolon.
pub fn for_clause(input: Tokens<'_>) -> Parsed<'_, ForClause> {
    let rest = (reference, equals, commas(for_element));
    let (rest, ((variable, _, elements), span)) =
        spanned(preceded(word(Word::For, "FOR"), cut(rest))).parse(input)?;
    let (rest, _) = cut(semicolon).parse(rest)?;
    Ok((rest, ForClause { variable, elements, span }))
}

fn for_element(input: Tokens<'_>) -> Parsed<'_, ForElement> {
    let is_triplet = input.peek(0) == Some(&Kind::Open) && look_inside(input).0;
    if !is_triplet {
        return formula.map(|first| ForElement { first, step_and_limit: None }).parse(input);
    }
    cut((formula, comma, formula, comma, formula, close))
        .map(|(first, _, step, _, limit, _)| ForElement {
            first,
            step_and_limit: Some((step, limit)),
        })
        .parse(input.skip(1))
}
