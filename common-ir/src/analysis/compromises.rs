//! What the user is told: where the Rust could not take a plain form.

use algolx_source::Span;

use super::{Plan, Storage};
use crate::{Lowered, Mode, Program};

const MOST_NAMES: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Compromise {
    pub span: Span,
    pub message: String,
}

pub(super) fn compromises(program: &Program, plan: &Plan) -> Vec<Compromise> {
    let mut found = Vec::new();
    for (id, variable) in program.variables.iter() {
        let reason = match (plan.variables[id].storage, variable.mode) {
            (Storage::Shared, Mode::Local) if variable.ty.is_array() => {
                "is an array of cells, because a call can reach it in two ways or changes it from a closure"
            }
            (Storage::Shared, Mode::Local) => {
                "is a cell, because a call can reach it in two ways or changes it from a closure"
            }
            (Storage::Closure { .. }, Mode::Name) => {
                "is a closure, because evaluating an argument just once, at the call, could give another result"
            }
            _ => continue,
        };
        found.push(Compromise {
            span: variable.span,
            message: format!("`{}` {reason}", variable.name),
        });
    }
    found.extend(program.gather(|e, found| {
        if let Some(Lowered::Dispatch { arms, .. }) = e.as_lowered() {
            let names: Vec<_> =
                arms.iter().map(|(label, _)| program.labels[*label].name.as_str()).collect();
            let (shown, others) = names.split_at(names.len().min(MOST_NAMES));
            let rest = match others.len() {
                0 => "it has more than one way in".to_owned(),
                count => {
                    format!("it is too tangled for loops and blocks, with {count} more labels")
                }
            };
            let message = format!(
                "the loop through `{}` is a state machine, because {rest}",
                shown.join("`, `")
            );
            found.push(Compromise { span: e.span, message });
        }
    }));
    found.sort();
    found.dedup();
    found
}
