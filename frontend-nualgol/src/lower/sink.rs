//! Gathers the parameters of a transfer. Those that simply follow one another share a macro call.

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, LabelId, Mode, Type, VarId};
use algolx_source::{Arithmetic, Span};

use super::device::Device;
use super::{Lowered, Lowering, apply, lend};
use crate::{ast, library};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Read,
    Write,
}

/// Where the elements of a list go.
pub struct Sink {
    pub direction: Direction,
    /// The variable of the transfer. A statement that is one macro call never needs it.
    list: Option<VarId>,
    pub batch: Vec<Argument>,
    pub out: Block,
    /// If formats wait for their expressions: what to call before each element.
    pub suppliers: Option<Vec<Callee>>,
    /// Where to go when a transfer with labels has stopped.
    on_stop: Option<LabelId>,
    can_stop: bool,
    pub is_in_declared_list: bool,
    /// Whether the host's numbers must say when they stand for a REAL2.
    pub marks_lengths: bool,
    pub span: Span,
}

impl Sink {
    pub fn new(direction: Direction, span: Span) -> Self {
        Self {
            direction,
            list: None,
            batch: Vec::new(),
            out: Block::new(),
            suppliers: None,
            on_stop: None,
            can_stop: false,
            is_in_declared_list: false,
            marks_lengths: false,
            span,
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn statement_sink(
        &mut self,
        direction: Direction,
        elements: &[&'a ast::Expr],
        has_labels: bool,
        span: Span,
    ) -> Sink {
        let usage = self.usage(elements.iter().copied(), direction == Direction::Read);
        let traits = &mut self.survey.traits;
        traits.has_travelling_formats |= usage.has_formal_list && usage.formats.is_some();
        traits.has_stopping_lists |=
            has_labels && (usage.has_formal_list || usage.has_declared_list);
        let is_indexed = |element: &&'a ast::Expr| {
            self.device_of(element)
                .is_some_and(|(device, r)| device == Device::Drum || r.arguments.len() == 2)
        };
        let marks_lengths =
            self.arithmetic == Arithmetic::Native && elements.iter().any(is_indexed);
        let suppliers = self.formats_must_wait(&usage).then(|| self.suppliers_of(elements));
        Sink { suppliers, can_stop: has_labels, marks_lengths, ..Sink::new(direction, span) }
    }

    /// The sink of a list that does not know which statement will use it.
    pub(super) fn shared_sink(&self, list: VarId, direction: Direction, span: Span) -> Sink {
        let traits = self.known.traits;
        let marks_lengths = self.arithmetic == Arithmetic::Native && traits.has_indexed_files;
        Sink {
            can_stop: traits.has_stopping_lists,
            marks_lengths,
            list: Some(list),
            ..Sink::new(direction, span)
        }
    }

    /// The transfer's variable and the statements that feed it; or, if there are none, the
    /// parameters for one macro call.
    pub(super) fn close_sink(&mut self, mut sink: Sink) -> Result<(VarId, Block), Vec<Argument>> {
        self.end_format(&mut sink);
        let Some(list) = sink.list else { return Err(sink.batch) };
        Ok((list, self.drain(sink)))
    }

    pub(super) fn drain(&mut self, mut sink: Sink) -> Block {
        self.flush(&mut sink);
        let is_check = |last: &mut Expr| {
            matches!(&last.kind, ExprKind::If { condition, .. }
            if condition.as_call().is_some_and(|call| call.callee == Callee::Routine(&library::HAS_STOPPED, Vec::new())))
        };
        sink.out.pop_if(is_check);
        sink.out.extend(sink.on_stop.map(|label| Expr::label(label, sink.span)));
        sink.out
    }

    pub(super) fn transfer(&mut self, sink: &mut Sink) -> Expr {
        let (ty, span) = (library::of(&library::TRANSFER), sink.span);
        let list = *sink
            .list
            .get_or_insert_with(|| self.program.add_variable("list", ty, Mode::Local, span));
        self.program.load(list, span)
    }

    pub(super) fn flush(&mut self, sink: &mut Sink) {
        let (list, batch) = (self.transfer(sink), std::mem::take(&mut sink.batch));
        if !batch.is_empty() {
            let routine =
                if sink.direction == Direction::Read { &library::GET } else { &library::PUT };
            sink.out.push(Expr::routine(
                routine,
                [lend(list)].into_iter().chain(batch).collect(),
                Type::Unit,
                sink.span,
            ));
            self.check_stop(sink);
        }
    }

    fn check_stop(&mut self, sink: &mut Sink) {
        if sink.can_stop {
            let span = sink.span;
            let label = *sink.on_stop.get_or_insert_with(|| self.program.add_label("list", span));
            let has_stopped = apply(&library::HAS_STOPPED, [self.transfer(sink)], Type::Bool, span);
            sink.out.push(Expr::conditional(
                has_stopped,
                vec![Expr::goto(label, span)],
                Block::new(),
                Type::Unit,
                span,
            ));
        }
    }

    /// Adds a statement that may stop the transfer.
    pub(super) fn emit(&mut self, statement: Expr, sink: &mut Sink) {
        self.flush(sink);
        sink.out.push(statement);
        self.check_stop(sink);
    }

    /// The statements that `work` adds, as a block of their own.
    pub(super) fn nested(
        &mut self,
        sink: &mut Sink,
        work: impl FnOnce(&mut Self, &mut Sink) -> Lowered<()>,
    ) -> Lowered<Block> {
        self.flush(sink);
        let outer = std::mem::take(&mut sink.out);
        let outcome = work(self, sink);
        self.flush(sink);
        let inner = std::mem::replace(&mut sink.out, outer);
        outcome.map(|()| inner)
    }

    /// Lets the format ask for its expressions, up to the phrase for the next element.
    pub(super) fn supply(&mut self, sink: &mut Sink) {
        if let Some(suppliers) = sink.suppliers.clone().filter(|all| !all.is_empty()) {
            let list = self.transfer(sink);
            self.supplier_calls(&suppliers, &list)
                .into_iter()
                .for_each(|call| self.emit(call, sink));
        }
    }

    /// Lets a format that waits for expressions come to its end.
    pub(super) fn end_format(&mut self, sink: &mut Sink) {
        let is_first = sink.list.is_none() && sink.batch.is_empty();
        if sink.suppliers.is_some() && !is_first {
            self.flush(sink);
            let end = apply(&library::END_ELEMENTS, [self.transfer(sink)], Type::Unit, sink.span);
            sink.out.push(end);
            self.supply(sink);
        }
    }
}
