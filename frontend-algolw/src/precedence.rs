//! Groups the operators of a formula, as either edition does.

use algolx_source::Span;

use crate::Edition;
use crate::ast::{Infix, Name, Prefix, Term};
use crate::types::Ty;

/// One step of a formula in postfix order. Operands come in the order of the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step<'a> {
    Operand,
    Prefix(Prefix, Span),
    Infix(Infix, Span),
    Is(&'a Name),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    JuneOr,
    JuneAnd,
    JuneNot,
    Relation,
    Sum,
    Product,
    FebruaryNot,
    Power,
    Primary,
}

fn infix_level(operator: Infix, edition: Edition) -> Level {
    match (operator, edition) {
        (Infix::Or, Edition::June) => Level::JuneOr,
        (Infix::And, Edition::June) => Level::JuneAnd,
        (Infix::Add | Infix::Subtract | Infix::Or, _) => Level::Sum,
        (Infix::Multiply | Infix::Divide | Infix::Div | Infix::Rem | Infix::And, _) => {
            Level::Product
        }
        (Infix::Power | Infix::Shl | Infix::Shr, _) => Level::Power,
        _ => Level::Relation,
    }
}

fn prefix_level(operator: Prefix, edition: Edition) -> Level {
    match (operator, edition) {
        (Prefix::Not, Edition::June) => Level::JuneNot,
        (Prefix::Not, Edition::February) => Level::FebruaryNot,
        (Prefix::Plus | Prefix::Minus, _) => Level::Sum,
        _ => Level::Primary,
    }
}

/// The formula in postfix order (6.8), or `None` if one relation is the operand of another.
pub fn group(terms: &[Term], edition: Edition) -> Option<Vec<Step<'_>>> {
    let mut steps = Vec::new();
    let mut waiting: Vec<(Step<'_>, Level)> = Vec::new();
    for term in terms {
        let (step, level) = match term {
            Term::Operand(_) => {
                steps.push(Step::Operand);
                continue;
            }
            Term::Prefix(operator, span) => {
                // In `2 ** -1 * 3` the sign reaches no further than the operator before it does.
                let outer = waiting.last().map_or(Level::JuneOr, |(_, level)| *level);
                let level = prefix_level(*operator, edition).max(outer);
                waiting.push((Step::Prefix(*operator, *span), level));
                continue;
            }
            Term::Infix(operator, span) => {
                (Step::Infix(*operator, *span), infix_level(*operator, edition))
            }
            Term::Is(class) => (Step::Is(class), Level::Relation),
        };
        while let Some((earlier, earlier_level)) = waiting.pop_if(|(_, found)| *found >= level) {
            if earlier_level == Level::Relation && level == Level::Relation {
                return None;
            }
            steps.push(earlier);
        }
        match step {
            Step::Is(_) => steps.push(step),
            _ => waiting.push((step, level)),
        }
    }
    steps.extend(waiting.into_iter().rev().map(|(step, _)| step));
    Some(steps)
}

/// Whether every operator gets operands of the right types.
pub fn is_valid<'a>(steps: &[Step<'_>], mut operands: impl Iterator<Item = &'a Ty>) -> bool {
    let mut stack: Vec<Ty> = Vec::new();
    steps.iter().all(|step| {
        let result = match step {
            Step::Operand => operands.next().cloned(),
            Step::Prefix(operator, _) => stack.pop().and_then(|ty| operator.result(&ty)),
            Step::Infix(operator, _) => stack
                .pop()
                .zip(stack.pop())
                .and_then(|(right, left)| operator.result(&left, &right)),
            Step::Is(_) => {
                stack.pop().filter(|ty| ty.is_reference() || *ty == Ty::Wrong).map(|_| Ty::Logical)
            }
        };
        result.map(|ty| stack.push(ty)).is_some()
    })
}
