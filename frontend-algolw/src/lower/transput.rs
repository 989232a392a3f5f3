//! The standard procedures (7.8).

use algolx_ir::{Argument, Block, Expr, ExprKind, Literal, Place, Routine, Type};
use algolx_source::{Diagnostic, Span};

use super::blocks::sequence;
use super::calls::Mismatch;
use super::designators::{Actual, Variable};
use super::numbers::plain;
use super::strings::padded_literals;
use super::{Lowering, Value, apply};
use crate::codes::Code;
use crate::predeclared::Transput;
use crate::types::{Precision, Ty};
use crate::{Edition, library};

impl Lowering<'_> {
    pub(super) fn on_device(
        &self,
        method: &'static Routine,
        operands: impl IntoIterator<Item = Expr>,
        ty: Type,
        span: Span,
    ) -> Expr {
        let device = Argument::Borrowed(self.device(span));
        let arguments = std::iter::once(device).chain(operands.into_iter().map(Argument::Value));
        Expr::routine(method, arguments.collect(), ty, span)
    }

    /// The items of a list are dealt with one by one, and a statement among them is executed.
    pub(super) fn transput(
        &mut self,
        procedure: Transput,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Result<Value, Mismatch> {
        let is_empty = actuals.is_empty();
        let mut needs_new_card = procedure == Transput::Read;
        let mut block = Block::new();
        for (position, actual) in actuals.into_iter().enumerate() {
            let is_statement = match &actual {
                Actual::Value(value) => matches!(value.ty, Ty::Statement | Ty::Wrong),
                Actual::Procedure(callable, _) => callable.result() == Ty::Statement,
                _ => false,
            };
            self.learnt.needs_june |= is_statement && !actual.is_wrong();
            let item = match procedure {
                _ if is_statement => self.evaluate(actual).map(|value| value.expr),
                Transput::Write | Transput::WriteOn => self.written(actual),
                Transput::WriteCard => self.written_card(actual, span),
                Transput::Read | Transput::ReadOn => {
                    self.scanned(actual, std::mem::take(&mut needs_new_card), span)
                }
                Transput::ReadCard => self.card(actual, span),
                Transput::IoControl => self.control(actual, span),
                Transput::Trace => self.trace(actual),
            };
            block.push(item.map_err(|diagnostic| Mismatch::at(position, diagnostic))?);
        }
        let on_device = |method| self.on_device(method, [], Type::Unit, span);
        Ok(Value::statement(match procedure {
            Transput::Write | Transput::WriteCard if is_empty => on_device(&library::NEW_LINE),
            Transput::Read if is_empty => on_device(&library::NEW_CARD),
            Transput::Write => self.output_list(&library::WRITE, block, span),
            Transput::WriteOn if !is_empty => self.output_list(&library::WRITE_ON, block, span),
            _ => sequence(block, span),
        }))
    }

    /// An item that is sure to jump has no type in Rust, so it follows the list instead.
    fn output_list(&self, list: &'static Routine, mut items: Block, span: Span) -> Expr {
        let jump = items.iter().position(Expr::diverges);
        let mut block = items.split_off(jump.unwrap_or(items.len()));
        block.truncate(1);
        block.insert(0, self.on_device(list, items, Type::Unit, span));
        sequence(block, span)
    }

    fn written(&mut self, actual: Actual) -> Result<Expr, Diagnostic> {
        let span = actual.span();
        let Value { expr, ty } = self.evaluate(actual)?;
        let wrapped = |routine, expr: Expr| {
            let ty = expr.ty.clone();
            apply(routine, [expr], ty, span)
        };
        Ok(match ty {
            Ty::Reference(_) | Ty::Exception => {
                let error = Code::Parameter.error(span, "a reference cannot be written");
                return Err(error.with_hint("write the fields of its record"));
            }
            Ty::String(length) if expr.ty == Type::Str => padded_literals(expr, length),
            Ty::Bits => wrapped(&library::HEX, expr),
            Ty::Real(precision) | Ty::Complex(precision) => {
                self.depends_on_layout = true;
                let is_february = self.edition == Edition::February;
                let is_wide = is_february && precision == Precision::Long && self.is_native();
                if is_wide { wrapped(&library::WIDE, expr) } else { expr }
            }
            _ => plain(expr),
        })
    }

    fn written_card(&mut self, actual: Actual, span: Span) -> Result<Expr, Diagnostic> {
        let at = actual.span();
        let value = self.evaluate(actual)?;
        if !matches!(value.ty, Ty::String(_)) {
            let message = format!("WRITECARD takes strings, not {}", self.describe(&value.ty));
            return Err(Code::Parameter.error(at, message).with_hint("use WRITE"));
        }
        Ok(self.on_device(&library::WRITE_CARD, [value.expr], Type::Unit, span))
    }

    fn scanned(
        &mut self,
        actual: Actual,
        on_new_card: bool,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let variable = self.variable_actual(actual)?;
        if variable.ty.is_reference() {
            let error = Diagnostic::error(variable.span, "a reference cannot be read");
            return Err(error.with_code("REFERENCE INPUT").with_hint("read its record's fields"));
        }
        self.scans_cards = true;
        let method = if on_new_card { &library::READ } else { &library::READ_ON };
        Ok(self.input(method, variable, span))
    }

    fn card(&mut self, actual: Actual, span: Span) -> Result<Expr, Diagnostic> {
        let variable = self.variable_actual(actual)?;
        if !matches!(variable.ty, Ty::String(_) | Ty::Wrong) {
            let message = format!("READCARD takes strings, not {}", self.describe(&variable.ty));
            return Err(Code::Parameter.error(variable.span, message).with_hint("use READ"));
        }
        Ok(self.input(&library::READ_CARD, variable, span))
    }

    fn input(&mut self, method: &'static Routine, variable: Variable, span: Span) -> Expr {
        let mut item = self.on_device(method, [], self.ir_type(&variable.ty), span);
        let mut block = Block::new();
        // A setter takes several types, so it does not tell the reader which one is wanted.
        if matches!(variable.place, Place::Part(_)) {
            item = self.kept("item", item, &mut block);
        }
        block.push(self.assign((variable.place, variable.span), item, span));
        sequence(block, span)
    }

    fn control(&mut self, actual: Actual, span: Span) -> Result<Expr, Diagnostic> {
        let code = self.value_actual(&Ty::Integer, actual)?.expr;
        let (method, operand) = match code.kind {
            ExprKind::Literal(Literal::Integer(1)) => (&library::NEW_CARD, None),
            ExprKind::Literal(Literal::Integer(2)) => (&library::NEW_LINE, None),
            ExprKind::Literal(Literal::Integer(3)) => (&library::NEW_PAGE, None),
            _ => (&library::CONTROL, Some(plain(code))),
        };
        Ok(self.on_device(method, operand, Type::Unit, span))
    }

    /// Without tracing, all that `TRACE` does is evaluate its parameter (7.8.6).
    fn trace(&mut self, actual: Actual) -> Result<Expr, Diagnostic> {
        let bound = self.value_actual(&Ty::Integer, actual)?.expr;
        if self.aids.trace() {
            return Ok(self.trace_bound(plain(bound)));
        }
        let (span, mut block) = (bound.span, Block::new());
        if !self.is_repeatable(&bound) {
            self.kept("trace_bound", bound, &mut block);
        }
        Ok(sequence(block, span))
    }
}
