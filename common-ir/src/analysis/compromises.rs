//! What the user is told: where the Rust could not take a plain form, and where it may differ.

use algolx_source::{Diagnostic, Span};

use super::effects::Facts;
use super::sharing::Sharing;

use super::{Plan, Storage};
use crate::{Effect, Lowered, Mode, Program};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Compromise {
    pub span: Span,
    pub message: String,
}

/// A name parameter's variable is found after the value that it is given, where ALGOL 60 (4.2.3)
/// finds it before. Warns wherever that can make a difference.
pub(super) fn late_targets(program: &Program, facts: &Facts, sharing: &Sharing) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if sharing
        .forms
        .keys()
        .any(|name| facts.assigned.contains(name) && sharing.is_closure(program, *name))
    {
        program.walk(&mut |e| {
            if let Some((name, value)) = e.as_assignment() && sharing.is_closure(program, name)
                && sharing.resolve(program, &facts.of(program, value)).meets(Effect::WRITES_SHARED)
            {
                let name = &program.variables[name].name;
                let message = format!("this value has side effects, and the variable that `{name}` stands for is found only after them");
                let hint = "if they change a subscript in the argument, the original may have assigned to another element";
                warnings.push(Diagnostic::warning(e.span, message).with_hint(hint));
            }
        });
    }
    warnings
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
            let message = format!(
                "the loop through `{}` is a state machine, because it has more than one way in",
                names.join("`, `")
            );
            found.push(Compromise { span: e.span, message });
        }
    }));
    found.sort();
    found.dedup();
    found
}
