//! Subarrays whose subscripts have to be evaluated at each use (7.3.2).
//!
//! Such a call goes to another *version* of its procedure, which takes the whole array, and each
//! subscript as a name parameter.

use algolx_ir::{Argument, Callee, Expr, Mode, Nesting, Place, ProcId, Type, VarId};
use algolx_source::{Diagnostic, Span};

use super::Lowering;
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
                self.report(Diagnostic::error(original.span, message).with_hint(FIX_IT));
                return;
            }
            let version = self.program.procedures.push(original.clone());
            self.versions.entry(id).or_default().push((selection.clone(), version));
        }
    }

    /// The version of the procedure that a call needs, if it is not the first.
    pub(super) fn version(
        &mut self,
        callee: &Callee,
        actuals: &[Actual],
        span: Span,
    ) -> Option<ProcId> {
        if !self.known.moving.contains(&span) {
            return None;
        }
        let selection = actuals.iter().enumerate().filter_map(|(position, actual)| {
            let Actual::Array(array, _) = actual else { return None };
            let Place::Slice(_, subscripts) = &array.place else { return None };
            let dimension = |it: &Option<Expr>| {
                if it.is_some() { Dimension::Subscripted } else { Dimension::Free }
            };
            Some((position, subscripts.iter().map(dimension).collect()))
        });
        let selection: Selection = selection.collect();
        match *callee {
            _ if selection.is_empty() => None,
            // It is given an address, which is computed once (Deck Setup, 3.3).
            Callee::Procedure(id) if self.program.procedures[id].nesting == Nesting::External => {
                None
            }
            Callee::Procedure(id) => {
                let site = self.program.procedures[id].span;
                self.learnt.versions.entry(site).or_default().insert(selection.clone());
                let mut versions = self.versions.get(&id)?.iter();
                versions.find(|(known, _)| *known == selection).map(|(_, version)| *version)
            }
            _ => {
                let message = "a subarray whose subscript may change during the call is not \
                               supported for a formal procedure";
                self.report(Diagnostic::error(span, message).with_hint(FIX_IT));
                None
            }
        }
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

    /// Like [`Self::parameter`], for an array that a version takes with these dimensions.
    pub(super) fn subarray_parameter(
        &mut self,
        parameter: &Parameter,
        dimensions: &[Dimension],
        variables: &mut Vec<VarId>,
    ) -> Entity {
        let ParameterTy::Array(element, _) = &parameter.ty else {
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

const FIX_IT: &str = "to select the subarray once, assign the subscript to a new variable first";
