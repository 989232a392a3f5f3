//! What an expression touches, for deciding whether it may be evaluated twice or early.

use std::collections::BTreeSet;
use std::rc::Rc;

use algolx_ir::{Argument, Callee, Effect, Expr, ExprKind, Mode, Place, Program};

use super::Lowering;
use super::scope::{Symbol, SymbolId};
use crate::ast::{self, Kind, Operator, Reference};

/// Whether evaluating it again at once gives the same value and does nothing more.
pub fn is_repeatable(program: &Program, expr: &Expr) -> bool {
    !expr.contains(&|e| match &e.kind {
        ExprKind::Load(Place::Variable(id)) => program.variables[*id].mode == Mode::Name,
        ExprKind::Call(call) => {
            let is_pure = matches!(call.callee, Callee::Routine(routine, _)
                if !routine.effects.meets(Effect::WRITES_WORLD | Effect::READS_WORLD));
            !is_pure || call.arguments.iter().any(|a| matches!(a, Argument::Reference(..)))
        }
        _ => false,
    })
}

pub fn mentions(expr: &Expr, test: fn(&Place) -> bool) -> bool {
    expr.contains(&|e| e.as_place().is_some_and(test))
}

/// What some source text does, with its declared lists written out.
#[derive(Default)]
pub struct Usage {
    pub variables: BTreeSet<SymbolId>,
    pub assigned: BTreeSet<SymbolId>,
    /// It calls a procedure that may have side effects.
    pub calls: bool,
    /// It uses something that may be another name for any variable: a name parameter.
    pub uses_names: bool,
    /// It uses a string or an array, which may share its storage with another.
    pub uses_storage: bool,
    pub assigns_names: bool,
    pub may_fail: bool,
    pub has_formal_list: bool,
    pub has_formal_format: bool,
    pub has_declared_list: bool,
    /// What the expressions of its formats do, if there are any.
    pub formats: Option<Box<Usage>>,
}

impl Usage {
    fn add(&mut self, other: &Self) {
        self.variables.extend(&other.variables);
        self.assigned.extend(&other.assigned);
        self.calls |= other.calls;
        self.uses_names |= other.uses_names;
        self.uses_storage |= other.uses_storage;
        self.assigns_names |= other.assigns_names;
        self.may_fail |= other.may_fail;
        self.has_formal_list |= other.has_formal_list;
        self.has_formal_format |= other.has_formal_format;
        self.has_declared_list |= other.has_declared_list;
        if let Some(formats) = &other.formats {
            self.formats.get_or_insert_default().add(formats);
        }
    }
}

impl<'a> Lowering<'a> {
    /// What the elements of a declared list do. It is worked out once for all the list's uses.
    pub(super) fn usage_of_list(&mut self, id: SymbolId, is_read: bool) -> Rc<Usage> {
        if let Some(usage) = self.list_usages.get(&(id, is_read)) {
            return Rc::clone(usage);
        }
        let mut usage = Usage::default();
        if let Symbol::List { elements, context, .. } = self.symbol(id) {
            self.within(context, |this| {
                elements.iter().for_each(|e| this.note_usage(e, is_read, false, &mut usage))
            });
        }
        Rc::clone(self.list_usages.entry((id, is_read)).or_insert(usage.into()))
    }

    /// `is_read` says that the variables among `elements` are assigned.
    pub(super) fn usage(
        &mut self,
        elements: impl IntoIterator<Item = &'a ast::Expr>,
        is_read: bool,
    ) -> Usage {
        let mut usage = Usage::default();
        elements
            .into_iter()
            .for_each(|element| self.note_usage(element, is_read, true, &mut usage));
        usage
    }

    fn note_usage(
        &mut self,
        expr: &'a ast::Expr,
        is_read: bool,
        opens_lists: bool,
        usage: &mut Usage,
    ) {
        let mut operand =
            |this: &mut Self, expr, is_read| this.note_usage(expr, is_read, opens_lists, usage);
        match &expr.kind {
            ast::ExprKind::Unary(_, inner) => operand(self, inner, false),
            ast::ExprKind::Binary(operator, left, right) => {
                operand(self, left, false);
                operand(self, right, false);
                usage.may_fail |= matches!(
                    operator,
                    Operator::Divide | Operator::IntegerDivide | Operator::Power
                );
            }
            ast::ExprKind::If(condition, then, otherwise) => {
                operand(self, condition, false);
                operand(self, then, is_read);
                operand(self, otherwise, is_read);
            }
            ast::ExprKind::Parentheses(inner) => {
                inner.iter().for_each(|e| operand(self, e, is_read))
            }
            ast::ExprKind::For(clause, body) => {
                clause.expressions().for_each(|e| operand(self, e, false));
                operand(self, body, is_read);
                self.note_reference(&clause.variable, true, opens_lists, usage);
            }
            ast::ExprKind::Reference(reference) => {
                self.note_reference(reference, is_read, opens_lists, usage)
            }
            ast::ExprKind::Format(format) => self.note_format(format, usage),
            _ => {}
        }
    }

    fn note_format(&mut self, format: &'a ast::Format, usage: &mut Usage) {
        // Whatever stands in a format's expression, it cannot lead back to a format.
        if std::mem::replace(&mut self.formats.is_being_surveyed, true) {
            return;
        }
        for computation in format.computations() {
            let all = usage.formats.get_or_insert_default();
            let could_fail = std::mem::take(&mut all.may_fail);
            self.note_usage(computation.expr, false, false, all);
            // An expression that is always reached would fail in any case.
            all.may_fail = could_fail || all.may_fail && computation.is_conditional;
        }
        self.formats.is_being_surveyed = false;
    }

    fn note_reference(
        &mut self,
        reference: &'a Reference,
        is_assigned: bool,
        opens_lists: bool,
        usage: &mut Usage,
    ) {
        for operand in reference.substring.iter().chain(&reference.arguments) {
            usage.may_fail = true;
            self.note_usage(operand, false, opens_lists, usage);
        }
        let Some(id) = self.find(&reference.name) else { return };
        match self.symbol(id) {
            symbol @ (Symbol::Variable(variable) | Symbol::Array(variable)) => {
                let is_name = self.is_name_parameter(variable.id);
                usage.variables.insert(id);
                usage.assigned.extend(is_assigned.then_some(id));
                usage.uses_names |= is_name;
                usage.assigns_names |= is_name && is_assigned;
                usage.uses_storage |=
                    matches!(symbol, Symbol::Array(_)) || variable.ty == ast::Ty::String;
            }
            Symbol::Format { format, context, .. } => {
                self.within(context, |this| this.note_format(format, usage));
            }
            Symbol::List { .. } if opens_lists => {
                usage.has_declared_list = true;
                usage.add(&self.usage_of_list(id, is_assigned));
            }
            Symbol::Formal { kind: Kind::List, .. } => {
                (usage.has_formal_list, usage.calls) = (true, true)
            }
            Symbol::Formal { kind: Kind::Format, .. } => usage.has_formal_format = true,
            Symbol::Standard(standard) => usage.calls |= standard.has_side_effects(),
            Symbol::List { .. } => usage.calls = true,
            symbol => usage.calls |= matches!(symbol.kind(), Some(Kind::Procedure(_))),
        }
    }

    /// Whether the expressions of a statement's formats must wait until their phrases are reached
    /// (8.6.6.1), because evaluating them when the format is named might give something else.
    pub(super) fn formats_must_wait(&self, list: &Usage) -> bool {
        let traits = self.known.traits;
        if traits.has_travelling_formats && (list.has_formal_list || list.has_formal_format) {
            return true;
        }
        let Some(format) = &list.formats else { return false };
        let calls = |usage: &Usage| usage.calls || usage.uses_names && traits.has_calling_names;
        let assigns_storage = list
            .assigned
            .iter()
            .any(|&id| !matches!(self.symbol(id), Symbol::Variable(v) if v.ty != ast::Ty::String));
        calls(format)
            || format.may_fail
            || !format.variables.is_empty() && (calls(list) || list.assigns_names)
            || format.uses_names && !list.assigned.is_empty()
            || format.uses_storage && assigns_storage
            || !format.variables.is_disjoint(&list.assigned)
    }
}
