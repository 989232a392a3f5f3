//! Designational expressions and switches (4.6).

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, Type};
use algolx_source::Span;

use super::scope::{Symbol, SymbolId};
use super::{Actual, Lowered, Lowering, call_procedure, run_error};
use crate::ast::{self, Kind, Name};
use crate::library;
use crate::message::Message;

/// A switch is written out where it is used, until one jump has written out this many.
const MOST_EXPANSIONS: usize = 8;

/// The switches that one jump has written out.
#[derive(Default)]
pub struct Expansion {
    open: Vec<SymbolId>,
    total: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn is_designational(&self, actual: Actual<'a>) -> bool {
        if let Actual::Source(expr) = actual
            && let ast::ExprKind::If(_, then, _) = &expr.bare().kind
        {
            return self.is_designational(Actual::Source(then));
        }
        self.named(actual).is_some_and(|(id, arguments)| match self.symbol(id).kind() {
            Some(Kind::Label) => true,
            Some(Kind::Switch) => !arguments.is_empty(),
            _ => false,
        })
    }

    /// Statements that go to the label, or do nothing if a switch has no such entry.
    pub(super) fn jump(&mut self, destination: &'a ast::Expr) -> Lowered<Block> {
        let span = destination.span;
        let reference = match &destination.bare().kind {
            ast::ExprKind::Reference(reference) => reference,
            ast::ExprKind::If(condition, then, otherwise) => {
                let condition = self.condition(condition)?;
                let (then, otherwise) = (self.jump(then)?, self.jump(otherwise)?);
                return Ok(vec![Expr::conditional(condition, then, otherwise, Type::Unit, span)]);
            }
            _ => {
                let error = Message::ImproperType.at(span, "this does not designate a label");
                return Err(self.error(error.with_hint("a label is an identifier, not a number")));
            }
        };
        let (id, name) = (self.resolve(&reference.name)?, &reference.name);
        match (self.symbol(id), reference.arguments.as_slice()) {
            (Symbol::Label { label, inside }, []) => {
                if inside.is_none_or(|repetition| self.context.loops.contains(&repetition)) {
                    return Ok(vec![Expr::goto(label, span)]);
                } else if self.expansion.open.is_empty() {
                    let error = Message::JumpIntoFor.at(span, name);
                    return Err(
                        self.error(error.with_hint("a jump cannot lead into a `FOR` statement"))
                    );
                } else if !self.is_survey {
                    let hint = "from outside the `FOR` statement this entry is a run error";
                    self.warn(Message::SwitchIntoFor.at(span, name).with_hint(hint));
                }
                Ok(vec![run_error(
                    &library::ILLEGAL_OPERATION,
                    format!("a jump into a FOR statement, to {name}"),
                    span,
                )])
            }
            (Symbol::Formal { kind: Kind::Label, variables, .. }, []) => {
                Ok(vec![Expr::call(Callee::Formal(variables[0]), Vec::new(), Type::Unit, span)])
            }
            (symbol, [index]) if symbol.kind() == Some(Kind::Switch) => {
                let index = self.index(index, Message::SubscriptType, name)?;
                self.switch(id, index, span)
            }
            (symbol, _) => {
                let hint = match symbol.kind() {
                    Some(Kind::Switch) => "a switch takes one subscript".to_owned(),
                    Some(kind) => format!("it is {kind}"),
                    None => "it is a standard identifier".to_owned(),
                };
                let error = Message::ImproperType
                    .at(span, format_args!("{name} does not designate a label here"));
                Err(self.error(error.with_hint(hint)))
            }
        }
    }

    /// Statements that go to an entry of a declared or formal switch.
    pub(super) fn switch(&mut self, id: SymbolId, index: Expr, span: Span) -> Lowered<Block> {
        let (name, entries, context) = match self.symbol(id) {
            Symbol::Switch { name, entries, context } => (name, entries, context),
            Symbol::Formal { variables, .. } => {
                return Ok(vec![Expr::call(
                    Callee::Formal(variables[0]),
                    vec![Argument::Value(index)],
                    Type::Unit,
                    span,
                )]);
            }
            _ => return Ok(Block::new()),
        };
        if self.expansion.open.contains(&id) || self.expansion.total >= MOST_EXPANSIONS {
            return Ok(vec![call_procedure(
                self.switch_procedure(id, name, context),
                [index],
                span,
            )]);
        }
        if let (None, Some(last)) = (index.as_integer(), entries.last()) {
            self.count_repeated(name.span.to(last.span), name)?;
        }
        self.expansion.open.push(id);
        self.expansion.total +=
            usize::from(index.as_integer().is_none() || self.expansion.open.len() > 2);
        let jump =
            self.within(self.context.with_names_of(&context), |this| match index.as_integer() {
                Some(number) => {
                    match usize::try_from(number - 1).ok().and_then(|at| entries.get(at)) {
                        Some(entry) => this.jump(entry),
                        None => Ok(Block::new()),
                    }
                }
                None => {
                    let arms: Vec<_> = entries.iter().map(|entry| this.jump(entry)).collect();
                    let arms = arms.into_iter().collect::<Lowered<_>>()?;
                    let case =
                        ExprKind::Case { selector: Box::new(index), arms, otherwise: Block::new() };
                    Ok(vec![Expr::statement(case, span)])
                }
            });
        self.expansion.open.pop();
        if self.expansion.open.is_empty() {
            self.expansion.total = 0;
        }
        jump
    }

    /// For a switch that leads back to itself.
    fn switch_procedure(
        &mut self,
        id: SymbolId,
        name: &Name,
        context: super::Context,
    ) -> algolx_ir::ProcId {
        if let Some(&procedure) = self.instances.get(&(id, Vec::new())) {
            return procedure;
        }
        let span = name.span;
        let index = self.index_parameter(span);
        let procedure = self.made_up(name.text.clone(), vec![index], Block::new(), span);
        self.instances.insert((id, Vec::new()), procedure);
        self.later(context, move |this| {
            let body = this.switch(id, this.program.load(index, span), span);
            this.program.procedures[procedure].body = body.unwrap_or_default();
        });
        procedure
    }

    pub(super) fn check_switch(&mut self, id: SymbolId) {
        let span = Span::default();
        let index = self.index_parameter(span);
        let _ = self.switch(id, self.program.load(index, span), span);
    }
}
