//! Actual parameters, for each kind of formal (table 7-2).

use algolx_ir::{Argument, Block, Expr, Lambda, Owner, Part, Place, Type};
use algolx_source::{Diagnostic, Severity, Span};

use super::procedure::parameters;
use super::scope::{Symbol, SymbolId};
use super::variable::Target;
use super::{Actual, Lowered, Lowering, Reported, Value, apply, run_error};
use crate::ast::{Kind, Name, Ty};
use crate::inference::Parameter;
use crate::library;
use crate::message::Message;

impl<'a> Lowering<'a> {
    /// Adds the IR's arguments for one actual. `is_form` says that the callee is a formal one.
    pub(super) fn argument(
        &mut self,
        parameter: &Parameter,
        actual: Actual<'a>,
        callee: &Name,
        is_form: bool,
        out: &mut Vec<Argument>,
    ) -> Lowered<()> {
        let (symbol, span) = (self.bare_symbol(actual), actual.span());
        let given = symbol.as_ref().and_then(|(_, symbol)| symbol.kind());
        match (parameter.kind, symbol, actual) {
            (Kind::Simple(ty), ..)
                if matches!(given, None | Some(Kind::Simple(_) | Kind::Procedure(Some(_))))
                    && !self.is_designational(actual) =>
            {
                out.push(self.simple_argument(parameter, ty, actual, callee)?);
            }
            (Kind::Array(ty), Some((_, Symbol::Array(array))), _) if array.ty == ty => {
                out.push(self.array_argument(parameter, array, callee, is_form, span)?);
            }
            (Kind::Array(_), Some((_, Symbol::Array(_))), _) => {
                return Err(self.mismatch(Message::ParameterType, parameter, callee, span));
            }
            (
                Kind::Label | Kind::Switch | Kind::List,
                Some((_, Symbol::Formal { kind, node, variables })),
                _,
            ) if kind == parameter.kind => {
                self.survey.joins.push((node, parameter.node));
                out.extend(
                    variables
                        .iter()
                        .map(|&variable| Argument::Value(self.program.load(variable, span))),
                );
            }
            (Kind::Label, _, Actual::Source(destination)) if self.is_designational(actual) => {
                let body = self.jump(destination)?;
                let signature = self.callable(parameter.node, Kind::Label, 0).signature;
                out.push(Argument::Lambda(Lambda { signature, body }));
            }
            (Kind::Switch, Some((id, Symbol::Switch { .. })), _) => {
                let signature = self.callable(parameter.node, Kind::Switch, 0).signature;
                let index =
                    self.program.load(self.program.signatures[signature].parameters[0], span);
                out.push(Argument::Lambda(Lambda {
                    signature,
                    body: self.switch(id, index, span)?,
                }));
            }
            (Kind::Format, ..) if self.is_format(actual) => {
                out.extend(self.format_arguments(actual)?)
            }
            (Kind::List, _, Actual::Source(list)) if matches!(given, None | Some(Kind::List)) => {
                out.extend(self.list_arguments(parameter.node, list)?);
            }
            (Kind::Procedure(result), Some((id, _)), _)
                if matches!(given, Some(Kind::Procedure(_))) =>
            {
                let gives = |wanted| matches!(given, Some(Kind::Procedure(Some(own))) if own.converts_to(wanted));
                if !result.is_none_or(gives) {
                    return Err(self.mismatch(Message::ParameterType, parameter, callee, span));
                }
                self.procedure_arguments(parameter.node, result, id, actual, out)?;
            }
            _ => {
                if let Actual::Source(expr) = actual
                    && let Some(reference) = expr.bare().reference()
                {
                    self.resolve(&reference.name)?;
                }
                return Err(self.mismatch(Message::ParameterKind, parameter, callee, span));
            }
        }
        Ok(())
    }

    fn mismatch(
        &mut self,
        message: Message,
        parameter: &Parameter,
        callee: &Name,
        span: Span,
    ) -> Reported {
        let hint = format!("{} must be {}", parameter.name, parameter.kind);
        self.error(message.at(span, callee).with_hint(hint))
    }

    pub(super) fn note_name_argument(&mut self, actual: Actual<'a>, node: Span) {
        if let Some((_, Symbol::Variable(variable))) = self.bare_symbol(actual) {
            self.assigned.insert(variable.id);
            self.survey.passes.extend(variable.node.map(|source| (source, node)));
        } else if let Actual::Source(expr) = actual
            && self.is_survey
            && !self.survey.traits.has_calling_names
        {
            self.survey.traits.has_calling_names = self.usage([expr], false).calls;
        }
    }

    fn simple_argument(
        &mut self,
        parameter: &Parameter,
        ty: Ty,
        actual: Actual<'a>,
        callee: &Name,
    ) -> Lowered<Argument> {
        let span = actual.span();
        let mut context = self.context.clone();
        context.may_be_moved |= !parameter.by_value;
        let (target, value) = self.within(context, |this| {
            match (!parameter.by_value).then(|| this.actual_variable(actual)).flatten() {
                Some(target) => {
                    target.map(|target| (Some(target.clone()), this.load(target, span)))
                }
                None => this.value_of(actual).map(|value| (None, value)),
            }
        })?;
        if !value.ty.converts_to(ty) {
            return Err(self.mismatch(Message::ParameterType, parameter, callee, span));
        } else if parameter.by_value {
            let value = self.convert(value, ty)?;
            return Ok(Argument::Value(if ty == Ty::String {
                self.string_copy(value)
            } else {
                value
            }));
        }
        self.note_name_argument(actual, parameter.node);
        let is_converted = value.ty != ty && self.known.is_stored(parameter.node);
        Ok(Argument::Name(match target.filter(|_| is_converted) {
            Some(target) => self.converting_variable(target, value, parameter, ty)?,
            None if ty == Ty::String => {
                let string = self.convert(value, ty)?;
                self.handle(string)
            }
            None => self.convert(value, ty)?,
        }))
    }

    /// A variable that is converted on each fetch and store.
    fn converting_variable(
        &mut self,
        target: Target,
        value: Value,
        parameter: &Parameter,
        ty: Ty,
    ) -> Lowered<Expr> {
        let span = value.expr.span;
        let (owner, getter, setter) = match target {
            _ if self.known.is_controlled(parameter.node) => {
                let message = format!(
                    "{} controls a FOR statement, so its actual must be {ty}",
                    parameter.name
                );
                self.warn(Diagnostic::warning(span, &message).with_hint("using it is a run error"));
                let failure =
                    apply(&library::CONTROLLED_VARIABLE, [], library::of(&library::FAILURE), span);
                (Owner::Handle(failure), &library::ON_FETCH, &library::ON_STORE)
            }
            // An integer is a string constant, and the host has one real type.
            _ if ty == Ty::String || value.expr.ty == self.ir_type(ty) => {
                return self.convert(value, ty);
            }
            Target::Place(place, _) => (
                Owner::Place(place, value.expr.ty),
                &library::CONVERTED,
                &library::ASSIGN_CONVERTED,
            ),
            Target::String(string) => {
                (Owner::Handle(string), &library::INTEGER, &library::SET_INTEGER)
            }
        };
        let part = Part { owner, getter, setter, sizes: Vec::new(), operands: Vec::new() };
        Ok(Expr::load(Place::Part(Box::new(part)), self.ir_type(ty), span))
    }

    fn array_argument(
        &mut self,
        parameter: &Parameter,
        array: super::scope::Variable,
        callee: &Name,
        is_form: bool,
        span: Span,
    ) -> Lowered<Argument> {
        let (rank, wanted) = (self.rank(array), self.known.rank(parameter.node));
        match array.node {
            Some(source) => self.survey.passes.push((source, parameter.node)),
            None => self.survey.arrays.push((parameter.node, rank)),
        }
        if !self.is_survey
            && rank != wanted
            && (is_form || !self.known.has_open_rank(parameter.node))
        {
            let hint = format!(
                "{} is used with {wanted} subscripts, but this array has {rank}",
                parameter.name
            );
            return Err(self.error(Message::ParameterKind.at(span, callee).with_hint(hint)));
        }
        let whole = self.program.load(array.id, span);
        let has_handles = !whole.ty.element().is_copy();
        Ok(match (parameter.by_value, has_handles) {
            (false, _) => Argument::Reference(Place::Variable(array.id), whole.ty),
            (true, true) => {
                Argument::Value(apply(&library::COPIES, [whole.clone()], whole.ty, span))
            }
            (true, false) => Argument::Value(whole),
        })
    }

    /// One argument for each form in which the formal is called.
    fn procedure_arguments(
        &mut self,
        node: Span,
        result: Option<Ty>,
        id: SymbolId,
        actual: Actual<'a>,
        out: &mut Vec<Argument>,
    ) -> Lowered<()> {
        let name = match actual {
            Actual::Source(expr) => expr.bare().reference().map(|reference| reference.name.clone()),
            Actual::Parameter(..) => None,
        };
        let name =
            name.unwrap_or_else(|| Name { text: "the parameter".to_owned(), span: actual.span() });
        let symbol = self.symbol(id);
        match &symbol {
            Symbol::Formal { node: source, .. } => self.survey.joins.push((*source, node)),
            Symbol::Missing { name, .. } => self.survey.joins.push((name.span, node)),
            Symbol::Procedure { declaration, .. } => self.survey.procedures.push((
                node,
                declaration.name.clone(),
                Some(parameters(declaration)),
            )),
            _ => self.survey.procedures.push((node, symbol.declared_name(&name), None)),
        }
        if let Some(numbered) = self.known.numbered(node) {
            out.push(Argument::Value(self.number_of(numbered, id, &name)?));
            return Ok(());
        }
        for form in 0..self.known.forms(node).len() {
            let callable = self.callable(node, Kind::Procedure(result), form);
            out.push(match &symbol {
                Symbol::Formal { kind, variables, .. } if *kind == Kind::Procedure(result) => {
                    Argument::Value(self.program.load(variables[form], name.span))
                }
                _ => {
                    let body = self.adapter(id, &name, form, &callable.symbols, result);
                    Argument::Lambda(Lambda { signature: callable.signature, body })
                }
            });
        }
        Ok(())
    }

    /// Calls a procedure with a lambda's parameters. As in the original, parameters that do not
    /// suit it are an error only if the call is made.
    pub(super) fn adapter(
        &mut self,
        id: SymbolId,
        name: &Name,
        form: usize,
        symbols: &[SymbolId],
        result: Option<Ty>,
    ) -> Block {
        let (span, before) = (name.span, self.diagnostics.len());
        let actuals: Vec<_> =
            symbols.iter().map(|&symbol| Actual::Parameter(symbol, span)).collect();
        let called = match self.symbol(id) {
            Symbol::Formal { .. } | Symbol::Missing { .. } => {
                self.call_in_form(id, form, name, &actuals, span)
            }
            _ => self
                .call(id, name, &actuals, span)
                .map(|(call, ty)| (self.traced_actual(id, name, call), ty)),
        };
        let call = called.and_then(|called| match (called, result) {
            ((expr, Some(ty)), Some(wanted)) => self.convert(Value { expr, ty }, wanted),
            ((expr, _), _) => Ok(expr),
        });
        let is_mismatch =
            |error: &mut Diagnostic| error.severity == Severity::Error && error.span == span;
        let errors: Vec<_> = self.diagnostics.extract_if(before.., is_mismatch).collect();
        match (call, errors.first()) {
            (Ok(call), _) if result.is_none() && call.ty != Type::Unit => {
                vec![Expr::block(vec![call], Type::Unit, span)]
            }
            (Ok(call), _) => vec![call],
            (Err(Reported), None) => Block::new(),
            (Err(Reported), Some(error)) => {
                let failure = match error.code.as_deref() {
                    Some("38") => &library::PARAMETER_COUNT,
                    Some("34") => &library::PARAMETER_KIND,
                    _ => &library::PARAMETER_TYPE,
                };
                let detail =
                    format!("{name} does not suit a call of the parameter that it stands for");
                let hint = error.hint.clone().unwrap_or_else(|| error.message.clone());
                self.warn(
                    Diagnostic::warning(span, format!("{detail}, which would be a run error"))
                        .with_hint(hint),
                );
                vec![run_error(failure, detail, span)]
            }
        }
    }
}
