//! Variables: simple, subscripted, and the value of the procedure being declared.

use algolx_ir::{Expr, Mode, Place, Type};
use algolx_source::Span;

use super::scope::{Symbol, SymbolId, Variable};
use super::{Actual, Lowered, Lowering, Value, run_error};
use crate::ast::{Kind, Name, Reference, Ty};
use crate::library;
use crate::message::Message;

/// Something that can be assigned to.
#[derive(Clone)]
pub enum Target {
    Place(Place, Ty),
    /// The handle of a string or substring.
    String(Expr),
}

impl Target {
    pub fn ty(&self) -> Ty {
        match self {
            Self::Place(_, ty) => *ty,
            Self::String(_) => Ty::String,
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn load(&self, target: Target, span: Span) -> Value {
        match target {
            Target::Place(place, ty) => {
                Value { expr: Expr::load(place, self.ir_type(ty), span), ty }
            }
            Target::String(expr) => Value { expr, ty: Ty::String },
        }
    }

    pub(super) fn reference_value(&mut self, reference: &'a Reference) -> Lowered<Value> {
        let (id, span) = (self.resolve(&reference.name)?, reference.span);
        match self.symbol(id) {
            Symbol::Variable(variable) | Symbol::Array(variable) => {
                let declared = &self.program.variables[variable.id];
                if declared.mode == Mode::Local
                    && !declared.ty.is_array()
                    && variable.ty != Ty::String
                {
                    self.first_uses.entry(variable.id).or_insert(span);
                }
                let target = self.variable(id, reference)?;
                Ok(self.load(target, span))
            }
            _ => {
                let actuals = self.actuals(reference)?;
                self.function_value(id, &reference.name, &actuals, span)
            }
        }
    }

    pub(super) fn parameter_value(&mut self, id: SymbolId, span: Span) -> Lowered<Value> {
        match self.symbol(id) {
            Symbol::Variable(variable) => {
                Ok(Value { expr: self.program.load(variable.id, span), ty: variable.ty })
            }
            _ => {
                self.function_value(id, &Name { text: "the parameter".to_owned(), span }, &[], span)
            }
        }
    }

    /// The variable that an actual is, if it is one. In parentheses it is an expression.
    pub(super) fn actual_variable(&mut self, actual: Actual<'a>) -> Option<Lowered<Target>> {
        let (id, _) = self.named(actual)?;
        match (actual, self.symbol(id)) {
            (Actual::Source(expr), Symbol::Variable(_) | Symbol::Array(_)) => {
                let reference = expr.reference()?;
                Some(self.variable(id, reference))
            }
            (Actual::Parameter(_, span), Symbol::Variable(variable)) => {
                Some(Ok(self.whole(variable, span)))
            }
            _ => None,
        }
    }

    /// Notes that an actual may be assigned to.
    pub(super) fn note_store(&mut self, id: SymbolId) {
        if let Symbol::Variable(variable) = self.symbol(id) {
            self.assigned.insert(variable.id);
            self.survey.stored.extend(variable.node);
        }
    }

    /// The left part of an assignment.
    pub(super) fn left_part(&mut self, reference: &'a Reference) -> Lowered<Target> {
        let (id, name) = (self.resolve(&reference.name)?, &reference.name);
        self.note_store(id);
        let hint = match (self.symbol(id), self.result_of(id)) {
            (Symbol::Variable(_) | Symbol::Array(_), _) => return self.variable(id, reference),
            (Symbol::Procedure { declaration, .. }, Some(result))
                if reference.arguments.is_empty() =>
            {
                return Ok(Target::Place(
                    Place::Variable(result),
                    declaration.result.unwrap_or(Ty::Real),
                ));
            }
            (Symbol::Procedure { declaration, .. }, _) if declaration.result.is_some() => {
                "a procedure's value is assigned to its bare name, inside its body"
            }
            _ => "only variables can be assigned to",
        };
        let error =
            Message::IllegalAssignment.at(reference.span, format_args!("{name} is not a variable"));
        Err(self.error(error.with_hint(hint)))
    }

    fn whole(&self, variable: Variable, span: Span) -> Target {
        match variable.ty {
            Ty::String => Target::String(self.program.load(variable.id, span)),
            ty => Target::Place(Place::Variable(variable.id), ty),
        }
    }

    /// `id` is a variable or an array.
    fn variable(&mut self, id: SymbolId, reference: &'a Reference) -> Lowered<Target> {
        let Reference { name, substring, arguments, span } = reference;
        let (string, part) = match self.symbol(id) {
            Symbol::Array(array) if array.ty == Ty::String => {
                let element = self.element(array, reference)?;
                (Expr::load(element, self.ir_type(Ty::String), *span), substring)
            }
            _ if !substring.is_empty() => {
                let error =
                    Message::WrongDelimiter.at(*span, format_args!("{name} is not a string array"));
                return Err(
                    self.error(error.with_hint("a colon parts a substring from the subscripts"))
                );
            }
            Symbol::Array(array) => {
                return Ok(Target::Place(self.element(array, reference)?, array.ty));
            }
            Symbol::Variable(string) if string.ty == Ty::String => {
                (self.program.load(string.id, *span), arguments)
            }
            Symbol::Variable(variable) if arguments.is_empty() => {
                return Ok(self.whole(variable, *span));
            }
            _ => {
                let error = Message::IllegalParenthesis.at(*span, name);
                return Err(
                    self.error(error.with_hint("it is a simple variable; is an operator missing?"))
                );
            }
        };
        Ok(Target::String(self.substring(string, name, part, *span)?.expr))
    }

    pub(super) fn rank(&self, array: Variable) -> usize {
        match self.program.variables[array.id].ty {
            Type::Array { rank, .. } => rank,
            _ => 0,
        }
    }

    fn element(&mut self, array: Variable, reference: &'a Reference) -> Lowered<Place> {
        let Reference { name, arguments, span, .. } = reference;
        let subscripts: Vec<_> =
            arguments.iter().map(|e| self.index(e, Message::SubscriptType, name)).collect();
        let mut subscripts = subscripts.into_iter().collect::<Lowered<Vec<_>>>()?;
        let (given, rank) = (subscripts.len(), self.rank(array));
        match array.node {
            Some(node) if given > 0 && self.is_survey => {
                _ = self.survey.ranks.entry(node).or_default().insert(given)
            }
            _ if given == rank => {}
            Some(_) if given > 0 => {
                let warning = Message::InconsistentDimensions.at(*span, name);
                self.warn(warning.with_hint("this use is a run error if it is reached"));
                let failure = run_error(
                    &library::SUBSCRIPT_RANGE,
                    format!("{name} has {rank} dimensions"),
                    *span,
                );
                subscripts = vec![Expr::zero(self.ir_type(Ty::Integer), *span); rank];
                subscripts[0] = Expr::block(vec![failure], self.ir_type(Ty::Integer), *span);
            }
            _ => {
                let hint = match given {
                    0 => format!("{name} is {}, and needs subscripts here", Kind::Array(array.ty)),
                    _ => format!("it is declared with {rank}"),
                };
                return Err(self.error(Message::SubscriptCount.at(*span, name).with_hint(hint)));
            }
        }
        Ok(Place::Element(array.id, subscripts))
    }
}
