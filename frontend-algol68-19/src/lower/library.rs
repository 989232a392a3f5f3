//! Calls of the prelude (appendices 3 and 10).

use algolx_ir::{self as ir, Argument, Block, Place, RoutineForm, Type};
use algolx_source::{Arithmetic, Span};

use super::{Lowerer, after};
use crate::mode::Length::{Long, Short};
use crate::mode::{Mode, Plain};
use crate::prelude::{Delivery, Parameter, Procedure};
use crate::runtime;
use crate::tree::{Expr, ExprKind};

/// The mode of a row's elements, or of any other value itself.
fn element(mode: &Mode) -> Option<Plain> {
    match mode.dereferenced() {
        Mode::Row { element, .. } => element.plain(),
        other => other.plain(),
    }
}

impl Lowerer<'_> {
    pub(super) fn prelude(
        &mut self,
        procedure: &'static Procedure,
        values: &[Expr],
        span: Span,
    ) -> ir::Expr {
        let (mut before, mut arguments) = (Vec::new(), Vec::new());
        let ty = match procedure.delivery {
            Delivery::Nothing => Type::Unit,
            Delivery::Never => Type::Never,
            Delivery::EndOfFile => Type::Bool,
            Delivery::Function(result) | Delivery::Assigned(result) => {
                runtime::plain_type(result, self.arithmetic)
            }
        };
        let is_method = procedure.operation.get(self.arithmetic).form == RoutineForm::Method;
        if is_method && !matches!(procedure.delivery, Delivery::Function(_)) {
            arguments.push(self.device(span));
        }
        for (parameter, value) in procedure.parameters.iter().zip(values) {
            arguments.push(match parameter {
                Parameter::Count | Parameter::Value(_) => Argument::Value(self.count(value)),
                Parameter::String | Parameter::Source => self.row_to_read(value),
                Parameter::Buffer => self.row_to_fill(value, &mut before),
            });
        }
        after(before, self.operation(&procedure.operation, arguments, ty, span))
    }

    /// The runtime reads strings, arrays and kept rows alike, so nothing is copied.
    pub(super) fn row_to_read(&mut self, row: &Expr) -> Argument {
        let row = match &row.kind {
            ExprKind::Dereference(name) if matches!(row.mode, Mode::Row { .. }) => name,
            _ => row,
        };
        match self.value(row) {
            string @ ir::Expr { ty: Type::Str, .. } => Argument::Value(string),
            row => Argument::Borrowed(row),
        }
    }

    /// A kept row is filled through a second handle if the first cannot be lent.
    fn row_to_fill(&mut self, name: &Expr, before: &mut Block) -> Argument {
        if !self.is_kept(name) {
            let (place, ty) = self.place(name);
            return Argument::Reference(place, ty);
        }
        let handle = self.value(name);
        let ty = handle.ty.clone();
        if let ir::ExprKind::Load(place @ Place::Variable(_)) = &handle.kind
            && name.symbol().is_none_or(|symbol| !self.sharing.is_captured(symbol))
        {
            return Argument::Reference(place.clone(), ty);
        }
        let (variable, declaration) = self.hold("buffer", handle);
        before.push(declaration);
        Argument::Reference(Place::Variable(variable), ty)
    }

    /// Each item is a unit of its own (A7.3), so its subscripts see the items before it.
    pub(super) fn get(&mut self, item: &Expr) -> ir::Expr {
        let span = item.span;
        let (mut before, mut arguments) = (Vec::new(), vec![self.device(span)]);
        let is_row = item.mode.is_row();
        let operation = match (element(&item.mode), is_row) {
            (Some(Plain::Int(Short)), false) => &runtime::GET_INT,
            (Some(Plain::Int(Long)), false) => &runtime::GET_LONG_INT,
            (Some(Plain::Real(Short)), false) => &runtime::GET_REAL,
            (Some(Plain::Real(Long)), false) => &runtime::GET_LONG_REAL,
            (_, false) => &runtime::GET_CHAR,
            (Some(Plain::Char), true) => &runtime::GET_TEXT,
            (_, true) if self.is_disguised_long(item) => &runtime::GET_LONG_ROW,
            (_, true) => &runtime::GET_ROW,
        };
        if is_row {
            arguments.push(self.row_to_fill(item, &mut before));
            return after(before, self.operation(operation, arguments, Type::Unit, span));
        }
        let (place, ty) = self.place(item);
        ir::Expr::assign(place, self.operation(operation, arguments, ty, span), span)
    }

    /// Whether the item is long though its type does not show it.
    fn is_disguised_long(&self, item: &Expr) -> bool {
        let length = element(&item.mode).and_then(Plain::length);
        self.arithmetic == Arithmetic::Native && length == Some(Long)
    }

    pub(super) fn put(&mut self, items: &[Expr], span: Span) -> ir::Expr {
        let mut arguments = vec![self.device(span)];
        for item in items {
            let mut argument = match item.mode {
                Mode::INT => Argument::Value(self.count(item)),
                Mode::Plain(_) => Argument::Value(self.value_or_text(item)),
                _ => self.row_to_read(item),
            };
            if self.is_disguised_long(item) {
                let ty = Type::Library(runtime::LONG_ITEM.get(self.arithmetic), Vec::new());
                let long = self.operation(&runtime::LONG, vec![argument], ty, item.span);
                argument = Argument::Value(long);
            }
            arguments.push(argument);
        }
        self.operation(&runtime::PUT, arguments, Type::Unit, span)
    }
}
