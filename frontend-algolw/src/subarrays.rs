//! Warns where it matters that a subarray is selected once, and not at each use (7.3.2).

use std::collections::{BTreeSet, HashMap};

use algolx_ir::{Argument, Call, Callee, Expr, ExprKind, Place, ProcId, Program, VarId};
use algolx_source::Diagnostic;

/// A warning for each subscript of a subarray that the call itself may change.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let mut changes = Changes { program, by_procedure: HashMap::new() };
    let mut warnings = Vec::new();
    program.walk(&mut |expr| {
        let Some(call) = expr.as_call() else { return };
        for argument in &call.arguments {
            let Argument::Reference(Place::Slice(_, subscripts), _) = argument else { continue };
            let changed = changes.during(call);
            let reads_changed = |operand: &Expr| {
                operand.as_place().and_then(Place::root).is_some_and(|id| changed.contains(&id))
            };
            let moving = subscripts.iter().flatten().filter(|it| it.contains(&reads_changed));
            warnings.extend(moving.map(|subscript| {
                Diagnostic::warning(subscript.span, "the call may change this subscript")
                    .with_hint("the subarray is selected once, before the call")
            }));
        }
    });
    warnings
}

type Variables = BTreeSet<VarId>;

struct Changes<'a> {
    program: &'a Program,
    /// A procedure that is being looked into has an empty set, which cuts recursion short.
    by_procedure: HashMap<ProcId, Variables>,
}

impl Changes<'_> {
    /// The caller's variables that may be assigned before the call returns.
    fn during(&mut self, call: &Call) -> Variables {
        let mut changed = match call.callee {
            Callee::Procedure(id) => self.by(id),
            _ => Variables::new(),
        };
        let parameters = self.program.parameters_of(&call.callee);
        let is_assigned: Vec<_> = parameters.iter().map(|it| changed.remove(it)).collect();
        for (argument, is_assigned) in call.arguments.iter().zip(is_assigned) {
            match argument {
                Argument::Name(actual) if is_assigned => {
                    changed.extend(actual.as_place().and_then(Place::root));
                }
                Argument::Reference(place, _) if is_assigned => changed.extend(place.root()),
                Argument::Lambda(lambda) => changed.append(&mut self.within(&lambda.body)),
                _ => {}
            }
        }
        changed
    }

    fn by(&mut self, id: ProcId) -> Variables {
        if let Some(changed) = self.by_procedure.get(&id) {
            return changed.clone();
        }
        self.by_procedure.insert(id, Variables::new());
        let changed = self.within(&self.program.procedures[id].body);
        self.by_procedure.insert(id, changed.clone());
        changed
    }

    /// What the statements assign, other than what they declare.
    fn within(&mut self, statements: &[Expr]) -> Variables {
        let (mut changed, mut declared) = (Variables::new(), Variables::new());
        for statement in statements {
            statement.walk_region(&mut |expr| match &expr.kind {
                ExprKind::Declare(id, _) => declared.extend([id]),
                ExprKind::Assign(place, _) => changed.extend(place.root()),
                ExprKind::Call(call) => {
                    changed.append(&mut self.during(call));
                    changed.extend(call.arguments.iter().filter_map(|argument| match argument {
                        Argument::Copied(place, _) => place.root(),
                        _ => None,
                    }));
                }
                _ => {}
            });
        }
        &changed - &declared
    }
}
