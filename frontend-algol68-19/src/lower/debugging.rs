//! Tracebacks (A7.2) and `DUMP`.

use algolx_ir::{self as ir, Argument, Block, I32, Type};
use algolx_source::Span;

use super::Lowerer;
use crate::runtime;
use crate::tree::{Expr, Position, Routine};

impl Lowerer<'_> {
    /// A routine's body, which first tells the device of the call if there is to be a traceback.
    pub(super) fn traced_body(&mut self, routine: &Routine) -> Block {
        if !self.tree.is_traced || routine.body.statements.is_empty() {
            return self.clause(&routine.body);
        }
        let span = routine.span;
        let name = Argument::Value(ir::Expr::str(&routine.name, span));
        let arguments = vec![self.device(span), name];
        let entry = self.operation(&runtime::ENTER, arguments, Type::Number(&I32), span);
        let (depth, declaration) = self.hold("depth", entry);
        let outer = self.trace.replace((depth, Position::default()));
        let body = [declaration].into_iter().chain(self.clause(&routine.body)).collect();
        self.trace = outer;
        body
    }

    pub(super) fn mark(&mut self, position: Position, span: Span) -> Option<ir::Expr> {
        let (depth, _) = self.trace?;
        self.trace = Some((depth, position));
        let number = |n: u32| ir::Expr::integer(n.into(), Type::Number(&I32), span);
        let values =
            [self.program.load(depth, span), number(position.block), number(position.unit)];
        let arguments = [self.device(span)].into_iter().chain(values.map(Argument::Value));
        Some(self.operation(&runtime::MARK, arguments.collect(), Type::Unit, span))
    }

    /// Each parameter of `GET` and `PUT` is a unit.
    pub(super) fn each_as_a_unit(
        &mut self,
        items: &[Expr],
        transmit: impl Fn(&mut Self, &Expr) -> ir::Expr,
    ) -> Block {
        let mut block = Vec::new();
        for item in items {
            let next = self.trace.map(|(_, last)| Position { unit: last.unit + 1, ..last });
            block.extend(next.and_then(|next| self.mark(next, item.span)));
            block.push(transmit(self, item));
        }
        block
    }

    pub(super) fn show_heading(&self, routine: &str, span: Span) -> ir::Expr {
        let arguments = vec![self.device(span), Argument::Value(ir::Expr::str(routine, span))];
        self.operation(&runtime::DUMP_HEADING, arguments, Type::Unit, span)
    }

    pub(super) fn show(&mut self, name: &str, item: &Expr) -> ir::Expr {
        let span = item.span;
        let (operation, value) = match item.mode.plain() {
            Some(_) => (&runtime::DUMP, Argument::Value(self.value(item))),
            None => (&runtime::DUMP_ROW, self.row_to_read(item)),
        };
        let arguments = vec![self.device(span), Argument::Value(ir::Expr::str(name, span)), value];
        self.operation(operation, arguments, Type::Unit, span)
    }
}
