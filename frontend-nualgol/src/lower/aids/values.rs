//! `VALUETRACE`: reports what assignments and READ statements store.

use algolx_ir::{Argument, Block, Expr, ExprKind, Place, Type};
use algolx_source::Span;

use super::Aids;
use crate::ast::{Name, Reference};
use crate::directives::Action;
use crate::library;
use crate::lower::variable::Target;
use crate::lower::{Lowering, apply};

/// The report of what the statement at some line stores in one variable.
pub struct Trace {
    /// The device, or the transfer of a READ.
    reporter: Expr,
    line: Expr,
    name: String,
}

impl Trace {
    /// `value`, on its way to `place`, whose subscripts are pinned.
    pub fn of_value(&self, place: &Place, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), value.span);
        apply(&library::TRACE_VALUE, self.operands(Some(place), value), ty, span)
    }

    fn operands(&self, place: Option<&Place>, value: Expr) -> [Expr; 4] {
        let span = value.span;
        let mut name = Expr::str(&self.name, span);
        if let Some(Place::Element(_, subscripts)) = place {
            let list = Expr::new(ExprKind::List(subscripts.clone()), library::count_type(), span);
            name =
                apply(&library::ELEMENT, [name, list], library::of(&library::ELEMENT_NAME), span);
        }
        [self.reporter.clone(), value, self.line.clone(), name]
    }
}

impl Aids<'_> {
    pub fn trace_values(&self) -> bool {
        self.ranges.has(&[Action::ValueTrace])
    }
}

/// The string or element of which `string` is all or a part.
fn whole_string(string: &mut Expr) -> Option<&mut Expr> {
    match string.kind {
        ExprKind::Call(ref mut call) => match call.arguments.first_mut()? {
            Argument::Borrowed(whole) => Some(whole),
            _ => None,
        },
        _ => Some(string),
    }
}

impl Lowering<'_> {
    pub(in crate::lower) fn is_traced(&self, name: &Name, statement: Span) -> bool {
        self.is_listed(Action::ValueTrace, name, statement)
    }

    pub(in crate::lower) fn trace(&self, reporter: Expr, name: &Name, statement: Span) -> Trace {
        Trace { reporter, line: self.aids.line(statement), name: name.text.clone() }
    }

    /// Pins a string that is about to be assigned to, and gives the report that follows that.
    pub(in crate::lower) fn trace_string(
        &mut self,
        trace: &Trace,
        string: &mut Expr,
        out: &mut Block,
    ) -> Option<Expr> {
        let whole = whole_string(string)?;
        match &mut whole.kind {
            ExprKind::Load(Place::Variable(id)) if self.is_name_parameter(*id) => {
                *whole = self.temporary("target", whole.clone(), out);
            }
            ExprKind::Load(place) => self.pin_subscripts(place, out),
            _ => {}
        }
        let operands = trace.operands(whole.as_place(), whole.clone());
        Some(apply(&library::TRACE_TEXT, operands, Type::Unit, whole.span))
    }

    /// Watches the traced left parts of an assignment. Gives the reports that have to follow it.
    pub(in crate::lower) fn watch_assignment(
        &mut self,
        left: &[Reference],
        targets: &mut [Target],
        span: Span,
        out: &mut Block,
    ) -> Block {
        let mut reports = Block::new();
        if !left.iter().any(|reference| self.is_traced(&reference.name, span)) {
            return reports;
        }
        for (Reference { name, .. }, target) in left.iter().zip(targets) {
            let trace = self.trace(self.program.load(self.program.device, span), name, span);
            let is_traced = self.is_traced(name, span);
            // All are pinned, so that their subscripts are still evaluated from left to right.
            match target {
                Target::String(string) => {
                    reports.extend(self.trace_string(&trace, string, out).filter(|_| is_traced));
                }
                Target::Place(place, _) => {
                    self.pin_subscripts(place, out);
                    let variable = place.root().filter(|_| is_traced);
                    self.watchlist.stores.extend(variable.map(|id| ((span, id), trace)));
                }
            }
        }
        reports
    }
}
