//! Expressions, each with its mode.

use algolx_ir::Side;
use algolx_source::Span;

use super::{Dyadic, Monadic, RoutineId, SymbolId};
use crate::mode::Mode;
use crate::prelude;

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub mode: Mode,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Integer(i64),
    /// Unsigned, as the IR writes it.
    Real(String),
    Bool(bool),
    Char(char),
    String(String),
    Symbol(SymbolId),
    Routine(RoutineId),
    Dereference(Box<Expr>),
    Widen(Box<Expr>),
    /// Of a row, an element; of a name of a row, the element's name (20.3).
    Slice(Box<Expr>, Vec<Expr>),
    Monadic(Monadic, Box<Expr>),
    /// Both operands have one mode, except with `**`.
    Dyadic(Dyadic, Box<Expr>, Box<Expr>),
    Bound {
        side: Side,
        dimension: Box<Expr>,
        row: Box<Expr>,
    },
    /// A call of the prelude, without the parameter that takes its result or its end of file. If it
    /// has no result, the mode means nothing.
    Prelude(&'static prelude::Procedure, Vec<Expr>),
}

impl Expr {
    /// Visits the expression and all its operands.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        use ExprKind::*;
        visit(self);
        match &self.kind {
            Integer(_) | Real(_) | Bool(_) | Char(_) | String(_) | Symbol(_) | Routine(_) => {}
            Dereference(operand) | Widen(operand) | Monadic(_, operand) => operand.walk(visit),
            Slice(row, subscripts) => {
                row.walk(visit);
                subscripts.iter().for_each(|subscript| subscript.walk(visit));
            }
            Dyadic(_, left, right) | Bound { dimension: left, row: right, .. } => {
                left.walk(visit);
                right.walk(visit);
            }
            Prelude(_, arguments) => arguments.iter().for_each(|argument| argument.walk(visit)),
        }
    }

    pub fn symbol(&self) -> Option<SymbolId> {
        match self.kind {
            ExprKind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The identifier, if this is one that is dereferenced once.
    pub fn dereferenced_symbol(&self) -> Option<SymbolId> {
        match &self.kind {
            ExprKind::Dereference(name) => name.symbol(),
            _ => None,
        }
    }

    pub fn routine(&self) -> Option<RoutineId> {
        match self.kind {
            ExprKind::Routine(routine) => Some(routine),
            _ => None,
        }
    }

    /// What to call a variable that holds this value for a moment.
    pub fn temporary_name(&self) -> &'static str {
        match &self.kind {
            ExprKind::Monadic(Monadic::Not, read) if matches!(read.kind, ExprKind::Prelude(..)) => {
                "at_end"
            }
            _ => self.mode.noun(),
        }
    }

    /// The value that this name refers to. Anything but a name stays as it is.
    pub fn dereference(self) -> Self {
        match self.mode.referent() {
            Some(mode) => {
                let (mode, span) = (mode.clone(), self.span);
                Self { kind: ExprKind::Dereference(Box::new(self)), mode, span }
            }
            None => self,
        }
    }

    pub fn negation(self) -> Self {
        let span = self.span;
        Self { kind: ExprKind::Monadic(Monadic::Not, Box::new(self)), mode: Mode::BOOL, span }
    }
}
