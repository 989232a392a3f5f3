//! Declarations (chapter 3): the names that they make, and what they do when their block is entered.

use algolx_ir::{Block, Expr, ExprKind, Mode, Type};
use algolx_source::Span;

use super::scope::{Symbol, Variable};
use super::usage::is_repeatable;
use super::{Lowered, Lowering};
use crate::ast::{self, Declaration, Name, Ty};
use crate::message::Message;

/// An array has at most this many subscripts (3.4.1).
const MOST_DIMENSIONS: usize = 10;

impl<'a> Lowering<'a> {
    /// `rank` is 0 for a simple variable.
    pub(super) fn declare_variable(&mut self, name: &Name, ty: Ty, rank: usize) {
        let element = self.storage_type(ty);
        let ir_type = if rank == 0 { element } else { Type::array(element, rank) };
        let id = self.program.add_variable(&name.text, ir_type, Mode::Local, name.span);
        let variable = Variable { id, ty, node: None };
        self.declare(
            name,
            if rank == 0 { Symbol::Variable(variable) } else { Symbol::Array(variable) },
        );
        if rank > MOST_DIMENSIONS {
            let error = Message::SubscriptCount.at(name.span, name);
            self.error(error.with_hint("an array has at most 10 dimensions"));
        }
    }

    pub(super) fn declare_names(&mut self, declaration: &'a Declaration) {
        let context = self.context.clone();
        match declaration {
            Declaration::Simple(ty, names) => {
                names.iter().for_each(|name| self.declare_variable(name, *ty, 0));
            }
            Declaration::Arrays(ty, segments) => {
                for segment in segments {
                    let rank = segment.bounds.len();
                    segment.names.iter().for_each(|name| self.declare_variable(name, *ty, rank));
                }
            }
            Declaration::Strings(strings) => {
                for string in strings {
                    self.declare_string(&string.name, &string.parts, string.bounds.len());
                }
            }
            Declaration::Switch(name, entries) => {
                self.declare(name, Symbol::Switch { name, entries, context });
            }
            Declaration::Formats(formats) => {
                for (name, format) in formats {
                    self.declare(name, Symbol::Format { name, format, context: context.clone() });
                }
            }
            Declaration::Lists(lists) => {
                for (name, elements) in lists {
                    self.declare(name, Symbol::List { name, elements, context: context.clone() });
                }
            }
            Declaration::Procedure(declaration) => {
                let is_this = |id| matches!(self.symbol(id), Symbol::Procedure { declaration: d, .. } if std::ptr::eq(d, &**declaration));
                if !self.declared_here(&declaration.name).is_some_and(is_this) {
                    self.declare(&declaration.name, Symbol::Procedure { declaration, context });
                }
            }
            Declaration::External { is_algol, result, names } => {
                names.iter().for_each(|name| self.declare_external(name, *result, *is_algol));
            }
            Declaration::Local => {}
        }
    }

    /// The variable that a name of the present block stands for.
    pub(super) fn declared_variable(&self, name: &Name) -> Lowered<Variable> {
        match self.declared_here(name).map(|id| self.symbol(id)) {
            Some(Symbol::Variable(variable) | Symbol::Array(variable)) => Ok(variable),
            // It is declared twice.
            _ => Err(super::Reported),
        }
    }

    /// The code that runs when a block is entered.
    pub(super) fn declaration(
        &mut self,
        declaration: &'a Declaration,
        out: &mut Block,
    ) -> Lowered<()> {
        match declaration {
            Declaration::Simple(_, names) => {
                for name in names {
                    self.create(self.declared_variable(name)?.id, None, out);
                }
            }
            Declaration::Arrays(_, segments) => {
                for segment in segments {
                    let bounds = self.bounds(&segment.names, &segment.bounds, out)?;
                    for name in &segment.names {
                        let array = self.declared_variable(name)?.id;
                        let value = self.new_array(array, bounds.clone(), name.span);
                        self.create(array, Some(value), out);
                    }
                }
            }
            Declaration::Strings(strings) => {
                strings.iter().try_for_each(|string| self.create_string(string, out))?;
            }
            Declaration::Switch(name, _) => self.check_later(name, Self::check_switch),
            Declaration::Lists(lists) => {
                lists.iter().for_each(|(name, _)| self.check_later(name, Self::check_list));
            }
            Declaration::Formats(formats) => {
                formats.iter().for_each(|(name, _)| self.declare_format(name, out));
            }
            Declaration::Procedure(procedure) => {
                if let Some(id) = self.declared_here(&procedure.name) {
                    self.instance(id, &[]);
                }
            }
            Declaration::External { .. } | Declaration::Local => {}
        }
        Ok(())
    }

    /// What is lowered only where it is used is still checked once, in the survey.
    pub(super) fn check_later(&mut self, name: &Name, check: fn(&mut Self, super::SymbolId)) {
        if let Some(id) = self.declared_here(name).filter(|_| self.is_survey) {
            self.later(self.context.clone(), move |this| check(this, id));
        }
    }

    pub(super) fn new_array(
        &self,
        array: algolx_ir::VarId,
        bounds: Vec<(Expr, Expr)>,
        span: Span,
    ) -> Expr {
        Expr::new(ExprKind::NewArray(bounds), self.program.variables[array].ty.clone(), span)
    }

    /// The bounds are evaluated once, however many arrays share them.
    pub(super) fn bounds(
        &mut self,
        names: &[Name],
        pairs: &'a [(ast::Expr, ast::Expr)],
        out: &mut Block,
    ) -> Lowered<Vec<(Expr, Expr)>> {
        let mut bound = |this: &mut Self, expr: &'a ast::Expr, role: &str| {
            let value = this.declared_size(expr, Message::BoundType, &names[0])?;
            let is_shared = names.len() > 1 && !is_repeatable(&this.program, &value);
            Ok(if is_shared { this.temporary(role, value, out) } else { value })
        };
        pairs
            .iter()
            .map(|(lower, upper)| Ok((bound(self, lower, "lower")?, bound(self, upper, "upper")?)))
            .collect()
    }

    /// A bound or a length, which sees only the names outside its block (6.5).
    pub(super) fn declared_size(
        &mut self,
        expr: &'a ast::Expr,
        message: Message,
        name: &Name,
    ) -> Lowered<Expr> {
        let before = self.diagnostics.len();
        let size = self.within(self.outer_context(), |this| this.index(expr, message, name));
        for error in
            self.diagnostics[before..].iter_mut().filter(|e| e.code.as_deref() == Some("24"))
        {
            error.hint = Some(
                "a bound or length can only use what is declared in an outer block".to_owned(),
            );
        }
        size
    }
}
