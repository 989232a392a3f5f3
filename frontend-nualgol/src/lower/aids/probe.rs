//! What is put into the finished program: the reports of stores and of arrivals at labels, and the
//! way to a variable that lies behind a handle.

use std::collections::HashMap;

use algolx_ir::{
    Argument, Block, Callee, Expr, ExprKind, LabelId, Owner, Part, Place, Probe, Program, Routine,
    RoutineForm, VarId, instrument,
};
use algolx_source::Span;

use super::values::Trace;
use crate::library;
use crate::lower::Lowering;

#[derive(Default)]
pub struct Watchlist {
    /// By the span of an assignment, and the variable or array that it assigns to.
    pub(super) stores: HashMap<(Span, VarId), Trace>,
    pub(super) arrivals: HashMap<LabelId, Block>,
}

impl Lowering<'_> {
    pub(in crate::lower) fn instrument(&mut self) {
        let Watchlist { stores, arrivals } = &self.watchlist;
        if self.aids.keep_variables() || !stores.is_empty() || !arrivals.is_empty() {
            instrument(&mut self.program, &mut self.watchlist);
        }
    }
}

impl Probe for Watchlist {
    fn stored(&mut self, _: &Program, place: Option<&Place>, value: Expr, span: Span) -> Expr {
        match place.and_then(|place| Some((place, self.stores.get(&(span, place.root()?))?))) {
            Some((place, trace)) => trace.of_value(place, value),
            None => value,
        }
    }

    fn arrived(&mut self, _: &Program, label: LabelId, _: Span) -> Block {
        self.arrivals.remove(&label).unwrap_or_default()
    }

    fn visited(&mut self, program: &Program, node: &mut Expr) {
        let span = node.span;
        match &mut node.kind {
            ExprKind::Load(_) if library::is_kept(node.ty.element()) => {}
            ExprKind::Load(place) | ExprKind::Assign(place, _) => reach(program, place, span),
            ExprKind::Call(call) => {
                if let Callee::Routine(routine, _) = call.callee {
                    call.arguments.iter_mut().for_each(|it| lend(program, routine, it, span));
                }
            }
            _ => {}
        }
    }
}

/// The handle of a kept variable or element, or the array of them.
fn handle(program: &Program, place: &Place, span: Span) -> Option<Expr> {
    let ty = match place {
        Place::Variable(id) => &program.variables[*id].ty,
        Place::Element(id, _) => program.variables[*id].ty.element(),
        _ => return None,
    };
    library::is_kept(ty.element()).then(|| Expr::load(place.clone(), ty.clone(), span))
}

/// Makes a place that is kept lead through its handle.
fn reach(program: &Program, place: &mut Place, span: Span) {
    let (kept, getter, setter) = match &*place {
        Place::Part(part) => match &part.owner {
            Owner::Place(converted, _) => {
                (converted, &library::KEPT_CONVERTED, &library::KEPT_ASSIGN_CONVERTED)
            }
            Owner::Handle(_) => return,
        },
        Place::Variable(id) if program.variables[*id].ty.is_array() => {
            (&*place, &library::VALUES, &library::SET_VALUES)
        }
        plain => (plain, &library::VALUE, &library::SET),
    };
    if let Some(owner) = handle(program, kept, span).map(Owner::Handle) {
        let part = Part { owner, getter, setter, sizes: Vec::new(), operands: Vec::new() };
        *place = Place::Part(Box::new(part));
    }
}

/// READ takes a handle as it is. Any other routine that assigns is given a copy.
fn lend(program: &Program, routine: &Routine, argument: &mut Argument, span: Span) {
    let Argument::Reference(place, _) = argument else { return };
    if routine.form != RoutineForm::Macro {
        reach(program, place, span);
    } else if let Some(handle) = handle(program, place, span) {
        *argument = Argument::Borrowed(handle);
    }
}
