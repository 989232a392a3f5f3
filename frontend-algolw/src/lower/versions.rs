//! Subarrays whose subscripts have to be evaluated at each use (7.3.2).
//!
//! Such a call goes to another *version* of its procedure, which takes the whole array, and each
//! subscript as a name parameter. A formal procedure gets a variant for it.

use algolx_ir::{Argument, Callee, Expr, Mode, Nesting, Place, ProcId, Type, VarId};
use algolx_source::{Diagnostic, Span};

use super::Lowering;
use super::calls::Target;
use super::designators::Actual;
use super::scope::Entity;
use crate::facts::{Dimension, Selection};
use crate::types::{Parameter, ParameterTy, Ty};

/// Each version of a procedure has versions of those inside it, so their number needs a limit.
const MOST_VERSIONS: usize = 500;

impl Lowering<'_> {
    /// Makes the versions that the passes before this one have found a need for.
    pub(super) fn declare_versions(&mut self, id: ProcId) {
        let original = self.program.procedures[id].clone();
        for selection in self.known.versions.get(&original.span).into_iter().flatten() {
            self.version_count += 1;
            if self.version_count > MOST_VERSIONS {
                let message =
                    format!("subarrays need more than {MOST_VERSIONS} copies of procedures");
                let hint =
                    "to select a subarray once, assign its subscript to a new variable first";
                self.report(Diagnostic::error(original.span, message).with_hint(hint));
                return;
            }
            let version = self.program.procedures.push(original.clone());
            self.versions.entry(id).or_default().push((selection.clone(), version));
        }
    }

    /// The subarrays of a call that have to be selected anew at each use.
    pub(super) fn selection(
        &self,
        heading: &[Parameter],
        actuals: &[Actual],
        span: Span,
    ) -> Selection {
        if !self.known.moving.contains(&span) {
            return Selection::new();
        }
        let selection = actuals.iter().enumerate().filter_map(|(position, actual)| {
            let Actual::Array(array, _) = actual else { return None };
            let Place::Slice(_, subscripts) = &array.place else { return None };
            let dimension = |it: &Option<Expr>| {
                if it.is_some() { Dimension::Subscripted } else { Dimension::Free }
            };
            Some((position, subscripts.iter().map(dimension).collect()))
        });
        Some(selection.collect()).filter(|it| fits(it, heading)).unwrap_or_default()
    }

    /// The version of a procedure that a call needs.
    pub(super) fn version(&mut self, id: ProcId, selection: Selection) -> Target {
        let first = Target { callee: Callee::Procedure(id), takes_whole_arrays: false };
        let procedure = &self.program.procedures[id];
        // An external one is given an address, which is computed once (Deck Setup, 3.3).
        if selection.is_empty() || procedure.nesting == Nesting::External {
            return first;
        }
        let found = self.versions.get(&id).into_iter().flatten().find(|(it, _)| *it == selection);
        self.learnt.versions.entry(procedure.span).or_default().insert(selection);
        found.map_or(first, |(_, version)| Target {
            callee: Callee::Procedure(*version),
            takes_whole_arrays: true,
        })
    }

    /// Replaces the last argument, if it is a subarray, by those that a version takes.
    pub(super) fn spread_subarray(&self, arguments: &mut Vec<Argument>) {
        let is_slice = |it: &mut Argument| matches!(it, Argument::Reference(Place::Slice(..), _));
        if let Some(Argument::Reference(Place::Slice(id, subscripts), _)) =
            arguments.pop_if(is_slice)
        {
            let ty = self.program.variables[id].ty.clone();
            arguments.push(Argument::Reference(Place::Variable(id), ty));
            arguments.extend(subscripts.into_iter().flatten().map(Argument::Name));
        }
    }

    /// Like [`Self::parameter`], but takes a whole array if a version gives it `dimensions`.
    pub(super) fn version_parameter(
        &mut self,
        parameter: &Parameter,
        dimensions: Option<&Vec<Dimension>>,
        variables: &mut Vec<VarId>,
    ) -> Entity {
        let (ParameterTy::Array(element, _), Some(dimensions)) = (&parameter.ty, dimensions) else {
            return self.parameter(parameter, variables);
        };
        let (name, span) = (&parameter.name.text, parameter.name.span);
        let (ty, integer) =
            (Type::array(self.ir_type(element), dimensions.len()), self.ir_type(&Ty::Integer));
        let array = self.program.add_variable(name, ty, Mode::Reference, span);
        let subscripts = dimensions.iter().map(|dimension| {
            (*dimension == Dimension::Subscripted).then(|| {
                self.program.add_variable(&format!("{name}_at"), integer.clone(), Mode::Name, span)
            })
        });
        let subscripts: Vec<_> = subscripts.collect();
        variables.extend(std::iter::once(&array).chain(subscripts.iter().flatten()));
        Entity::Array(array, element.clone(), subscripts)
    }
}

/// Whether each of the subarrays suits its parameter.
pub fn fits(selection: &Selection, heading: &[Parameter]) -> bool {
    selection.iter().all(|(position, dimensions)| {
        let free = dimensions.iter().filter(|it| **it == Dimension::Free).count();
        let ty = heading.get(*position).map(|parameter| &parameter.ty);
        matches!(ty, Some(ParameterTy::Array(_, rank)) if *rank == free)
    })
}
