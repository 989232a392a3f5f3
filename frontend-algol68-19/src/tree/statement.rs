//! Statements and declarations.

use algolx_source::Span;

use super::{Expr, LabelId, RoutineId, SymbolId};
use crate::syntax::ast;

#[derive(Debug, Default)]
pub struct Clause {
    pub statements: Vec<Stat>,
    pub span: Span,
}

impl Clause {
    pub fn of(statement: Stat) -> Self {
        Self { span: statement.span, statements: vec![statement] }
    }

    /// Visits every statement, outer ones first, without entering routines.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Stat)) {
        self.statements.iter().for_each(|statement| statement.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Stat)) {
        for statement in &mut self.statements {
            visit(statement);
            statement.parts_mut().1.into_iter().for_each(|clause| clause.walk_mut(visit));
        }
    }
}

#[derive(Debug)]
pub struct Stat {
    pub kind: StatKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatKind {
    /// Generates a name for each symbol.
    Variables {
        symbols: Vec<SymbolId>,
        bounds: Vec<(Expr, Expr)>,
    },
    Identity(SymbolId, Expr),
    /// Where a routine's text stands.
    Routine(RoutineId),
    Label(LabelId),
    Skip,
    /// `GOTO EXIT`.
    Stop,
    Goto(LabelId),
    Block(Clause),
    Assign {
        destination: Expr,
        source: Expr,
    },
    Call {
        callee: Expr,
        arguments: Vec<Expr>,
    },
    /// Elaborates an expression for what it does, or for the errors that it raises.
    Elaborate(Expr),
    /// Each item is a name.
    Get(Vec<Expr>),
    Put(Vec<Expr>),
    On {
        code: Expr,
        handler: Expr,
    },
    Reset {
        code: Expr,
        /// Whether the code is known to be one, or has been accepted by `ON`.
        is_valid: bool,
    },
    If {
        condition: Expr,
        then: Clause,
        otherwise: Clause,
    },
    Case {
        selector: Expr,
        arms: Vec<Clause>,
        otherwise: Clause,
    },
    Loop(Box<Loop>),
    Guarded(Box<Guarded>),
    /// Notes for a traceback which unit comes next.
    Mark(Position),
    /// Raises error 0 unless the stack has room for a call.
    RequireStack,
    /// `DUMP`, until the analysis makes it a call.
    Dump,
    /// Prints the name of the routine whose variables follow.
    ShowHeading(String),
    /// Prints an identifier with its value.
    Show(String, Expr),
}

/// A unit of a block, as A7.3 numbers them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub block: u32,
    pub unit: u32,
}

pub type Loop = ast::Loop<SymbolId, Expr, Clause>;

/// Statements whose run errors a procedure given to `ON` may take over (A7.7).
#[derive(Debug, Default)]
pub struct Guarded {
    pub attempt: Clause,
    /// The procedures that can be in charge here. Empty if they are held as values.
    pub handlers: Vec<RoutineId>,
    /// For a handler that can lead to `DUMP`, the parameter that it then has.
    pub arguments: Vec<Expr>,
    /// What follows when a handler returns.
    pub recovered: Clause,
    /// What follows when nothing fails.
    pub otherwise: Clause,
}

/// Defines a method that gives a statement's own expressions and the clauses inside it.
macro_rules! parts {
    ($name:ident, $iter:ident $(, $mutable:tt)?) => {
        pub fn $name(&$($mutable)? self) -> (Vec<&$($mutable)? Expr>, Vec<&$($mutable)? Clause>) {
            use StatKind::*;
            match &$($mutable)? self.kind {
                Routine(_) | Label(_) | Skip | Stop | Goto(_) | Mark(_) => (vec![], vec![]),
                RequireStack | Dump | ShowHeading(_) => (vec![], vec![]),
                Variables { bounds, .. } => {
                    (bounds.$iter().flat_map(|(lower, upper)| [lower, upper]).collect(), vec![])
                }
                Identity(_, value) | Elaborate(value) | Show(_, value) => (vec![value], vec![]),
                Reset { code, .. } => (vec![code], vec![]),
                Block(clause) => (vec![], vec![clause]),
                Assign { destination, source } => (vec![destination, source], vec![]),
                Call { callee, arguments } => {
                    ([callee].into_iter().chain(arguments).collect(), vec![])
                }
                Get(items) | Put(items) => (items.$iter().collect(), vec![]),
                On { code, handler } => (vec![code, handler], vec![]),
                If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
                Case { selector, arms, otherwise } => {
                    (vec![selector], arms.$iter().chain([otherwise]).collect())
                }
                Loop(head) => {
                    let self::Loop { from, by, to, condition, body, .. } = &$($mutable)? **head;
                    ([from, by, to, condition].into_iter().flatten().collect(), vec![body])
                }
                Guarded(guarded) => {
                    let self::Guarded { attempt, arguments, recovered, otherwise, .. } =
                        &$($mutable)? **guarded;
                    (arguments.$iter().collect(), vec![attempt, recovered, otherwise])
                }
            }
        }
    };
}

impl Stat {
    parts!(parts, iter);
    parts!(parts_mut, iter_mut, mut);

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().1.into_iter().for_each(|clause| clause.walk(visit));
    }

    /// If this just copies a plain value from one identifier to another: to which, and from which.
    pub(super) fn plain_move(&self) -> Option<(SymbolId, SymbolId)> {
        let (target, source) = match &self.kind {
            StatKind::Identity(symbol, value) => (*symbol, value),
            StatKind::Assign { destination, source } => (destination.symbol()?, source),
            _ => return None,
        };
        source.mode.plain()?;
        Some((target, source.symbol().or(source.dereferenced_symbol())?))
    }

    /// Visits the statement's own expressions and all their operands.
    pub fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.parts().0.into_iter().for_each(|expression| expression.walk(visit));
    }
}
