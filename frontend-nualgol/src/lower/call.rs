//! Procedure statements and function designators (7.1.5, 7.2.2).

use algolx_ir::{Argument, Block, Callee, Expr};
use algolx_source::Span;

use super::procedure::parameters;
use super::scope::{Symbol, SymbolId};
use super::standard::Standard;
use super::{Actual, Lowered, Lowering, Value};
use crate::ast::{self, Kind, Name, Reference, Ty};
use crate::inference::Parameter;
use crate::message::Message;

/// A call, and the type of its value if it has one.
pub type Called = (Expr, Option<Ty>);

impl<'a> Lowering<'a> {
    pub(super) fn actuals(&mut self, reference: &'a Reference) -> Lowered<Vec<Actual<'a>>> {
        if !reference.substring.is_empty() {
            let error =
                Message::WrongDelimiter.at(reference.span, "a colon stands among the parameters");
            return Err(self.error(error.with_hint("only commas may separate them")));
        }
        Ok(reference.arguments.iter().map(Actual::Source).collect())
    }

    pub(super) fn procedure_statement(
        &mut self,
        reference: &'a Reference,
        out: &mut Block,
    ) -> Lowered<()> {
        let (id, actuals) = (self.resolve(&reference.name)?, self.actuals(reference)?);
        match self.symbol(id) {
            Symbol::Standard(Standard::Statement(verb)) => self.transput(verb, reference, out)?,
            _ => {
                let (call, _) = self.call(id, &reference.name, &actuals, reference.span)?;
                out.push(self.traced_call(id, &reference.name, call));
            }
        }
        Ok(())
    }

    pub(super) fn function_value(
        &mut self,
        id: SymbolId,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Value> {
        let complaint = match self.symbol(id) {
            Symbol::Standard(standard) if !standard.is_callable() => format!("{name} has no value"),
            symbol => match symbol.kind() {
                None | Some(Kind::Procedure(_)) => match self.call(id, name, actuals, span)? {
                    (call, Some(ty)) => {
                        return Ok(Value { expr: self.traced_call(id, name, call), ty });
                    }
                    (_, None) => format!("{name} is a procedure without a type"),
                },
                Some(kind) => format!("{name} is {kind}"),
            },
        };
        Err(self.error(Message::ImproperType.at(span, complaint)))
    }

    pub(super) fn call(
        &mut self,
        id: SymbolId,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Called> {
        let (node, result) = match self.symbol(id) {
            Symbol::Procedure { declaration, .. } => {
                return self.call_declared(id, declaration, actuals, span);
            }
            Symbol::Standard(standard) if standard.is_callable() => {
                return self.call_standard(standard, name, actuals, span);
            }
            Symbol::Formal { kind: Kind::Procedure(result), node, .. } => (node, result),
            Symbol::Missing { name, result } => (name.span, result),
            symbol => {
                let is_formal = matches!(symbol, Symbol::Formal { .. })
                    || matches!(symbol, Symbol::Variable(v) | Symbol::Array(v) if self.program.variables[v.id].mode != algolx_ir::Mode::Local);
                let error = match is_formal {
                    true => Message::FormalMisuse.at(span, name),
                    false => Message::MissingDelimiter
                        .at(span, format_args!("{name} is not a procedure")),
                };
                return Err(
                    self.error(error.with_hint("only a procedure can stand alone as a statement"))
                );
            }
        };
        let Some(form) = self.known.form_of(node, span, actuals.len()) else {
            let positions = actuals
                .iter()
                .enumerate()
                .map(|(at, &actual)| self.survey_position(actual, at, name));
            let positions = positions.collect::<Lowered<_>>()?;
            self.survey.calls.push((node, span, positions));
            return Ok((Expr::block(Block::new(), self.result_type(result), span), result));
        };
        self.call_in_form(id, form, name, actuals, span)
    }

    /// Calls a formal or missing procedure in one of its forms.
    pub(super) fn call_in_form(
        &mut self,
        id: SymbolId,
        form: usize,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Called> {
        let mut arguments = Vec::new();
        let (callee, node, result) = match self.symbol(id) {
            Symbol::Formal { kind: Kind::Procedure(result), node, variables } => {
                match self.known.numbered(node) {
                    Some(numbered) => {
                        arguments.push(Argument::Value(self.program.load(variables[0], span)));
                        let dispatcher = self.dispatcher(numbered, (node, form), result, name)?;
                        (Callee::Procedure(dispatcher), node, result)
                    }
                    None => (Callee::Formal(variables[form]), node, result),
                }
            }
            Symbol::Missing { name, result } => {
                (Callee::Procedure(self.stand_in(id, name, result, form)), name.span, result)
            }
            _ => return Err(super::Reported),
        };
        arguments.extend(self.arguments(&self.known.forms(node)[form], actuals, name, true)?);
        Ok((Expr::call(callee, arguments, self.result_type(result), span), result))
    }

    /// Describes an actual of a formal procedure as a parameter that takes just that.
    fn survey_position(
        &mut self,
        actual: Actual<'a>,
        at: usize,
        callee: &Name,
    ) -> Lowered<Parameter> {
        let bare = self.bare_symbol(actual).and_then(|(_, symbol)| symbol.kind());
        let kind = match (bare, actual) {
            (Some(kind), _) => kind,
            _ if self.is_designational(actual) => Kind::Label,
            (_, Actual::Source(ast::Expr { kind: ast::ExprKind::Format(_), .. })) => Kind::Format,
            (_, Actual::Source(ast::Expr { kind: ast::ExprKind::For(..), .. })) => Kind::List,
            _ => Kind::Simple(self.value_of(actual)?.ty),
        };
        let name = match actual {
            Actual::Source(expr) if bare.is_some() => {
                expr.bare().reference().map(|r| r.name.text.clone())
            }
            _ => None,
        };
        let name = name.unwrap_or_else(|| format!("argument{}", at + 1));
        let position = Parameter { node: actual.span(), name, kind, by_value: false };
        if bare.is_none() && matches!(kind, Kind::Simple(_)) {
            self.note_name_argument(actual, position.node);
        } else {
            self.argument(&position, actual, callee, true, &mut Vec::new())?;
        }
        Ok(position)
    }

    fn call_declared(
        &mut self,
        id: SymbolId,
        declaration: &'a ast::Procedure,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Called> {
        let (parameters, name) = (parameters(declaration), &declaration.name);
        self.require_count(name, parameters.len(), actuals.len(), span)?;
        let arguments = self.arguments(&parameters, actuals, name, false)?;
        let open = parameters
            .iter()
            .zip(actuals)
            .filter(|(parameter, _)| self.known.has_open_rank(parameter.node));
        let ranks = open.filter_map(|(_, &actual)| match self.bare_symbol(actual)? {
            (_, Symbol::Array(array)) => Some(self.rank(array)),
            _ => None,
        });
        let ranks: Vec<usize> = ranks.collect();
        let procedure = self.instance(id, &ranks).ok_or(super::Reported)?;
        let call = Expr::call(
            Callee::Procedure(procedure),
            arguments,
            self.result_type(declaration.result),
            span,
        );
        Ok((call, declaration.result))
    }

    pub(super) fn require_count(
        &mut self,
        name: &Name,
        wanted: usize,
        given: usize,
        span: Span,
    ) -> Lowered<()> {
        if wanted == given {
            return Ok(());
        }
        let hint = format!("it takes {wanted}, but is given {given}");
        Err(self.error(Message::ParameterCount.at(span, name).with_hint(hint)))
    }

    fn arguments(
        &mut self,
        parameters: &[Parameter],
        actuals: &[Actual<'a>],
        callee: &Name,
        is_form: bool,
    ) -> Lowered<Vec<Argument>> {
        let mut arguments = Vec::new();
        let mut outcome = Ok(());
        for (parameter, &actual) in parameters.iter().zip(actuals) {
            outcome =
                self.argument(parameter, actual, callee, is_form, &mut arguments).and(outcome);
        }
        outcome.map(|()| arguments)
    }
}
