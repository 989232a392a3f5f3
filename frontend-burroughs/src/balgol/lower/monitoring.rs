//! `MONITOR`, `TRACE` and `DUMP`, as a probe that is put into the finished program.

use std::collections::HashMap;

use algolx_ir::{
    Argument, Block, Expr, ExprKind, I64, LabelId, Probe, ProcId, Program, Type, instrument,
};
use algolx_source::Span;

use super::{Lowerer, call_of, on_device, run_error, runtime};
use crate::balgol::tree::{Counting, DumpPage, Trace};

#[derive(Default)]
pub struct Watchlist {
    /// The names that are printed, by the spans of their assignments.
    stores: HashMap<Span, String>,
    arrivals: HashMap<LabelId, Block>,
    dump: Option<ProcId>,
}

impl Watchlist {
    /// Monitors the assignment, or the return with a value, that has this span.
    pub fn watch_store(&mut self, span: Span, name: &str) {
        self.stores.insert(span, name.to_owned());
    }

    pub fn instrument(&mut self, program: &mut Program) {
        if !(self.stores.is_empty() && self.arrivals.is_empty()) {
            instrument(program, self);
        }
    }
}

impl Probe for Watchlist {
    fn stored(
        &mut self,
        program: &Program,
        _: Option<&algolx_ir::Place>,
        value: Expr,
        span: Span,
    ) -> Expr {
        let Some(name) = self.stores.get(&span) else { return value };
        let ty = value.ty.clone();
        let arguments = [Expr::str(name, span), value].map(Argument::Value);
        on_device(program, &runtime::MONITOR, arguments, ty, span)
    }

    fn arrived(&mut self, _: &Program, label: LabelId, _: Span) -> Block {
        self.arrivals.remove(&label).unwrap_or_default()
    }
}

impl Lowerer<'_> {
    /// A traced label dumps before it is counted.
    pub(super) fn count_label(&mut self, label: LabelId, counting: &Counting, span: Span) {
        let key = || Argument::Value(Expr::str(&counting.key, span));
        let mut arrival = Vec::new();
        if let Some(trace) = counting.trace {
            let is_due = match trace {
                Trace::Always => self.on_device(&runtime::TRACES, [], Type::Bool, span),
                Trace::Arrival(number) => {
                    let number =
                        Argument::Value(Expr::integer(number.into(), Type::Number(&I64), span));
                    self.on_device(&runtime::TRACES_ARRIVAL, [key(), number], Type::Bool, span)
                }
            };
            arrival.push(Expr::conditional(
                is_due,
                vec![self.dump(span)],
                Vec::new(),
                Type::Unit,
                span,
            ));
        }
        arrival.push(self.on_device(&runtime::PASS, [key()], Type::Unit, span));
        self.watchlist.arrivals.insert(label, arrival);
    }

    fn dump(&mut self, span: Span) -> Expr {
        let Some(first) = self.tree.dumps.first() else {
            return run_error("TRACE reached this label, but the program has no DUMP", span);
        };
        let dump =
            self.watchlist.dump.unwrap_or_else(|| self.made_up("dump", Vec::new(), first.span));
        self.watchlist.dump = Some(dump);
        call_of(dump, span)
    }

    /// Comes after all the routines, in some of which a counter's name means a parameter.
    pub(super) fn define_dump(&mut self) {
        let (Some(dump), Some(first)) = (self.watchlist.dump, self.tree.dumps.first()) else {
            return;
        };
        let blank = DumpPage {
            procedure: None,
            labels: Vec::new(),
            variables: Vec::new(),
            span: first.span,
        };
        let pages = first.procedure.is_some().then_some(&blank).into_iter().chain(&self.tree.dumps);
        self.program.procedures[dump].body = pages.flat_map(|page| self.dump_page(page)).collect();
    }

    fn dump_page(&self, page: &DumpPage) -> Block {
        let span = page.span;
        let print = |routine, arguments: Vec<Argument>| {
            self.on_device(routine, arguments, Type::Unit, span)
        };
        let text = |text: &String| Expr::str(text, span);
        let labels = ExprKind::List(page.labels.iter().map(text).collect());
        let labels = Argument::Value(Expr::new(labels, Type::Str, span));
        let mut block = vec![match &page.procedure {
            Some(name) => {
                print(&runtime::DUMP_PROCEDURE, vec![Argument::Value(text(name)), labels])
            }
            None => print(&runtime::DUMP_PROGRAM, vec![labels]),
        }];
        let listed = page.variables.iter().map(|id| {
            let name = Argument::Value(text(&self.tree.variables[*id].name));
            (name, self.program.load(self.variables[*id], span))
        });
        let (arrays, simple): (Vec<_>, Vec<_>) = listed.partition(|(_, value)| value.ty.is_array());
        block.extend((!simple.is_empty()).then(|| print(&runtime::DUMP_VARIABLES, Vec::new())));
        for (name, value) in simple {
            block.push(print(&runtime::DUMP_VARIABLE, vec![name, Argument::Value(value)]));
        }
        for (name, array) in arrays {
            block.push(print(&runtime::DUMP_ARRAY, vec![name, Argument::Borrowed(array)]));
        }
        block.push(print(&runtime::DUMP_END, Vec::new()));
        block
    }
}
