//! Utility statements (9.2): their checks, and what they do when they are reached.

use algolx_ir::Block;

use super::conversion::plain_integer;
use super::{Actual, Lowered, Lowering};
use crate::ast::{Directive, Kind, Reference, Ty};
use crate::directives::Action;
use crate::message::Message;

impl<'a> Lowering<'a> {
    pub(super) fn directive(&mut self, directive: &'a Directive, out: &mut Block) -> Lowered<()> {
        for reference in &directive.named {
            let name = &reference.name;
            let Some(action) = Action::named(name) else {
                let error = Message::IllegalConstruction
                    .at(name.span, format_args!("{name} is not a directive"));
                return Err(self.error(error.with_hint("section 9.2 of the manual lists them")));
            };
            let given = self.actuals(reference)?;
            match action {
                Action::NoSubscriptCheck => {
                    let suits = |kind| matches!(kind, Kind::Array(_));
                    self.listed_names(reference, Message::NotArrayDirective, suits)?;
                }
                Action::ValueTrace => {
                    let suits = |kind| matches!(kind, Kind::Simple(_) | Kind::Array(_));
                    self.listed_names(reference, Message::NotVariableDirective, suits)?;
                }
                Action::ProcedureTrace => {
                    let suits = |kind| matches!(kind, Kind::Procedure(_));
                    self.listed_names(reference, Message::NotProcedureDirective, suits)?;
                }
                Action::ValueDump | Action::TimeChart | Action::TimeTrace => {
                    self.require_count(name, given.len().min(1), given.len(), reference.span)?;
                    if directive.is_set && !self.aids.are_stripped {
                        self.act(action, reference, given.first().copied(), out)?;
                    }
                }
                _ => self.require_count(name, 0, given.len(), reference.span)?,
            }
        }
        Ok(())
    }

    fn act(
        &mut self,
        action: Action,
        Reference { name, span, .. }: &Reference,
        parameter: Option<Actual<'a>>,
        out: &mut Block,
    ) -> Lowered<()> {
        let number = parameter.map(|actual| {
            let value = self.standard_number(actual, Ty::Real2, name)?;
            self.convert(value, Ty::Integer).map(plain_integer)
        });
        out.push(self.reached(action, number.transpose()?, *span));
        Ok(())
    }

    fn listed_names(
        &mut self,
        directive: &'a Reference,
        unsuitable: Message,
        suits: fn(Kind) -> bool,
    ) -> Lowered<()> {
        for parameter in &directive.arguments {
            let Some(Reference { name, .. }) =
                parameter.reference().filter(|it| it.arguments.is_empty())
            else {
                let error = Message::ParameterKind.at(parameter.span, &directive.name);
                return Err(self.error(error.with_hint("this must be a bare identifier")));
            };
            // A directive may stand before the block that declares what it names.
            self.survey.listed.extend(self.declaration_of(name).map(|meant| (name.span, meant)));
            let kind = self.find(name).and_then(|id| self.symbol(id).kind());
            if kind.is_some_and(|kind| !suits(kind)) {
                self.warn(unsuitable.at(name.span, name));
            }
        }
        Ok(())
    }
}
