//! Formal procedures that are given themselves, as in `P(P)`. No closure has such a type, so the
//! parameter is a number, and a made-up procedure calls the actual that the number stands for.

use algolx_ir::{Block, Expr, ExprKind, Mode, ProcId};
use algolx_source::Span;

use super::scope::{Symbol, SymbolId};
use super::{Lowered, Lowering, count};
use crate::ast::{Name, Ty};
use crate::inference::Numbered;
use crate::library;
use crate::message::Message;

impl Lowering<'_> {
    fn cannot_number(&mut self, actual: &Name, span: Span) -> super::Reported {
        let detail = format_args!("{actual} stands for a parameter that is given itself");
        let hint = "declare it in the program's outermost block";
        self.error(Message::NotImplemented.at(span, detail).with_hint(hint))
    }

    /// The argument for a numbered formal.
    pub(super) fn number_of(
        &mut self,
        numbered: &Numbered,
        id: SymbolId,
        name: &Name,
    ) -> Lowered<Expr> {
        if let Symbol::Formal { variables, .. } = self.symbol(id) {
            return Ok(self.program.load(variables[0], name.span));
        }
        let declared = self.symbol(id).declared_name(name);
        let is_it = |actual: &Name| (actual.key(), actual.span) == (declared.key(), declared.span);
        match numbered.actuals.iter().position(is_it) {
            Some(at) => Ok(count(at + 1, name.span)),
            None => Err(self.cannot_number(name, name.span)),
        }
    }

    /// A number brings no variables with it. So the call must be able to name those of the actual,
    /// and they must be of the activation in which the number was made.
    fn within_reach(
        &mut self,
        numbered: &Numbered,
        actual: &Name,
        call: Span,
    ) -> Lowered<SymbolId> {
        let found = self.procedure_declared_as(actual).filter(|&id| match self.symbol(id) {
            Symbol::Procedure { context, .. } => {
                let holds_all = |body: Span| {
                    numbered.extent.is_some_and(|all| all.file == body.file && body.to(all) == body)
                };
                self.can_name_variables_of(&context) && context.procedure.is_none_or(holds_all)
            }
            _ => true,
        });
        found.ok_or_else(|| self.cannot_number(actual, call))
    }

    /// The procedure that takes the number, and then the parameters of one form of the call.
    pub(super) fn dispatcher(
        &mut self,
        numbered: &Numbered,
        (node, form): (Span, usize),
        result: Option<Ty>,
        call: &Name,
    ) -> Lowered<ProcId> {
        let actuals = numbered
            .actuals
            .iter()
            .map(|it| Ok((self.within_reach(numbered, it, call.span)?, it.clone())));
        let actuals = actuals.collect::<Lowered<Vec<_>>>()?;
        let key = (self.known.class(node), self.context.procedure, form, result);
        if let Some(&procedure) = self.dispatchers.get(&key) {
            return Ok(procedure);
        }
        let (span, ty) = (call.span, self.result_type(result));
        let number = self.program.add_variable("number", library::count_type(), Mode::Value, span);
        let mut variables = vec![number];
        let parameters = self.known.forms(node)[form].iter();
        let symbols: Vec<_> =
            parameters.map(|it| self.parameter_symbol(it, None, &mut variables)).collect();
        let procedure = self.made_up(format!("call_{call}"), variables, Block::new(), span);
        self.program.procedures[procedure].result = ty.clone();
        self.dispatchers.insert(key, procedure);

        let arm = |(id, name): (SymbolId, Name)| {
            self.adapter(id, &Name { span, ..name }, form, &symbols, result)
        };
        let mut arms: Vec<_> = actuals.into_iter().map(arm).collect();
        let never_given =
            || vec![super::run_error(&library::ILLEGAL_OPERATION, "no procedure is given", span)];
        let otherwise = arms.pop().unwrap_or_else(never_given);
        let selector = Box::new(self.program.load(number, span));
        self.program.procedures[procedure].body = match arms.is_empty() {
            true => otherwise,
            false => vec![Expr::new(ExprKind::Case { selector, arms, otherwise }, ty, span)],
        };
        Ok(procedure)
    }
}
