//! `READ`, `WRITE` and the items of data sets (chapter VIII).

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, Lambda, Place, Routine, Type};
use algolx_source::Span;

use super::items::format_type;
use super::{Lowerer, runtime};
use crate::balgol::tree::{Class, Definition, LabelId, Storage};
use crate::balgol::value::{Location, Value, ValueKind};
use crate::balgol::words::Holder;

impl Lowerer<'_> {
    /// The format that a label names, if it is one.
    pub(super) fn format(&self, label: LabelId, span: Span) -> Option<Expr> {
        let variable = match self.tree.labels[label].definition {
            Some(Definition::Formal(formal)) => self.formals.get(&formal),
            _ => self.formats.get(&label),
        };
        Some(self.program.load(*variable?, span)).filter(|format| format.ty == format_type())
    }

    fn data_set_argument(&mut self, data_set: LabelId, span: Span) -> Argument {
        let signature = self.new_signature(Vec::new(), Type::Unit);
        Argument::Lambda(Lambda { signature, body: vec![self.transfer(data_set, span)] })
    }

    pub(super) fn write(
        &mut self,
        data_set: Option<LabelId>,
        format: LabelId,
        span: Span,
        block: &mut Block,
    ) {
        let format = self.format(format, span).map(Argument::Value);
        match data_set {
            None => block.push(self.on_device(&runtime::WRITE_TEXT, format, Type::Unit, span)),
            Some(data_set) if self.control.may_be_left(data_set, Class::Output) => block.extend([
                self.on_device(&runtime::BEGIN_WRITE, format, Type::Unit, span),
                self.transfer(data_set, span),
                self.on_device(&runtime::END_WRITE, [], Type::Unit, span),
            ]),
            Some(data_set) => {
                let arguments = format.into_iter().chain([self.data_set_argument(data_set, span)]);
                block.push(self.on_device(&runtime::WRITE, arguments, Type::Unit, span));
            }
        }
    }

    pub(super) fn read(
        &mut self,
        data_set: LabelId,
        sentinel: Option<&Location>,
        span: Span,
        block: &mut Block,
    ) {
        match (sentinel, self.control.may_be_left(data_set, Class::Input)) {
            (None, true) => block.extend([
                self.on_device(&runtime::BEGIN_READ, [], Type::Unit, span),
                self.transfer(data_set, span),
            ]),
            (None, false) => {
                let data_set = self.data_set_argument(data_set, span);
                block.push(self.on_device(&runtime::READ, [data_set], Type::Unit, span));
            }
            (Some(sentinel), may_be_left) => {
                let (place, ty) = self.place(sentinel);
                let found = if may_be_left {
                    block.push(self.on_device(
                        &runtime::BEGIN_READ_OR_SENTINEL,
                        [],
                        Type::Unit,
                        span,
                    ));
                    block.push(self.transfer(data_set, span));
                    self.on_device(&runtime::MET_SENTINEL, [], Type::Bool, span)
                } else {
                    let data_set = self.data_set_argument(data_set, span);
                    self.on_device(&runtime::READ_OR_SENTINEL, [data_set], Type::Bool, span)
                };
                block.push(Expr::assign(place, self.retyped(found, &ty), span));
            }
        }
    }

    /// Leaves the data set in hand if a sentinel card comes before its next item.
    fn look_for_sentinel(&mut self, span: Span, block: &mut Block) {
        if let Some(set) =
            self.context.procedure.filter(|set| self.control.looks_for_sentinel(*set))
        {
            let is_next = self.on_device(&runtime::IS_AT_SENTINEL, [], Type::Bool, span);
            let leave = vec![Expr::goto(self.end_label(set), span)];
            block.push(Expr::conditional(is_next, leave, Vec::new(), Type::Unit, span));
        }
    }

    pub(super) fn get(&mut self, location: &Location, block: &mut Block) {
        self.look_for_sentinel(location.span, block);
        let (place, ty) = self.place(location);
        let mut is_from_card = false;
        for subscript in &location.subscripts {
            subscript.walk(&mut |part| {
                let ValueKind::Load(read) = &part.kind else { return };
                is_from_card |= self.just_read.contains(&read.variable);
            });
        }
        self.just_read.insert(location.variable);
        let is_whole =
            matches!(self.tree.variables[location.variable].storage, Storage::Static { .. });
        if let (Place::Element(array, subscripts), true) = (&place, is_from_card && is_whole) {
            let span = location.span;
            let whole = Argument::Reference(
                Place::Variable(*array),
                self.program.variables[*array].ty.clone(),
            );
            let subscripts =
                Expr::new(ExprKind::List(subscripts.clone()), self.number_type(false), span);
            let device = Argument::Borrowed(self.program.load(self.program.device, span));
            let arguments = vec![whole, device, Argument::Value(subscripts)];
            return block.push(Expr::routine(&runtime::READ_ELEMENT, arguments, Type::Unit, span));
        }
        let item = Argument::Reference(place, ty);
        if is_from_card {
            // In a list of its own, it is plain that the subscript is filled before it is used.
            return block.push(self.on_device(&runtime::GET, [item], Type::Unit, location.span));
        }
        self.add_item(&runtime::GET, item, location.span, block);
    }

    pub(super) fn put(&mut self, value: &Value, block: &mut Block) {
        let strict =
            self.context.procedure.is_none_or(|set| self.words.shows_sign(Holder::Result(set)));
        let item = self.natural(value, strict);
        self.add_item(&runtime::PUT, Argument::Value(item), value.span, block);
    }

    /// Items that follow one another go in one list.
    fn add_item(&self, list: &'static Routine, item: Argument, span: Span, block: &mut Block) {
        if let Some(Expr { kind: ExprKind::Call(call), span: list_span, .. }) = block.last_mut()
            && matches!(call.callee, Callee::Routine(routine, _) if routine == list)
        {
            *list_span = list_span.to(span);
            return call.arguments.push(item);
        }
        block.push(self.on_device(list, [item], Type::Unit, span));
    }
}
