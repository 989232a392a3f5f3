//! The checked program: every identifier is resolved and every coercion is written out.

mod expression;
mod statement;

use algolx_ir::{Table, ids};
use algolx_source::Span;

pub use self::expression::{Expr, ExprKind};
pub use self::statement::{Clause, Guarded, Loop, Position, Stat, StatKind};
use crate::mode::Mode;
pub use crate::syntax::ast::{Dyadic, Monadic};

ids!(SymbolId, RoutineId, LabelId);

/// The main program is the first routine.
pub const MAIN: RoutineId = RoutineId(0);

#[derive(Debug, Default)]
pub struct Tree {
    pub symbols: Table<SymbolId, Symbol>,
    pub routines: Table<RoutineId, Routine>,
    pub labels: Table<LabelId, Label>,
    /// Whether the units are marked.
    pub is_traced: bool,
}

/// An identifier that possesses something other than a known routine.
#[derive(Debug)]
pub struct Symbol {
    /// With the comments that spell it out.
    pub name: String,
    /// As the original knew it, unless the symbol is made up.
    pub identifier: Option<String>,
    pub mode: Mode,
    pub owner: RoutineId,
    /// From its declaration to the end of its range.
    pub scope: Span,
    pub span: Span,
    /// The integer that it possesses, if that is known here.
    pub constant: Option<i64>,
}

impl Symbol {
    pub fn made_up(name: &str, mode: Mode, owner: RoutineId, span: Span) -> Self {
        let name = name.to_owned();
        Self { name, identifier: None, mode, owner, scope: span, span, constant: None }
    }
}

#[derive(Debug)]
pub struct Label {
    pub name: String,
    pub owner: RoutineId,
    pub scope: Span,
    pub span: Span,
    /// Whether anything jumps to it.
    pub is_target: bool,
}

#[derive(Debug)]
pub struct Routine {
    pub name: String,
    pub origin: Origin,
    /// How many routines enclose it.
    pub depth: usize,
    pub parameters: Vec<SymbolId>,
    pub body: Clause,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The main program or a separately compiled procedure.
    Unit,
    Declared,
    /// A procedure of the prelude, at one place where it is used as a value.
    Prelude,
    /// Made up to show variables for `DUMP`.
    Dumper,
    /// Promised by a pragmat, but not among the sources.
    Missing {
        is_fortran: bool,
    },
}

impl Routine {
    /// The jump that is all this routine does: the manual's way to pass a label (21.6).
    pub fn only_jump(&self) -> Option<LabelId> {
        let mut body = &self.body;
        while self.origin == Origin::Declared && self.parameters.is_empty() {
            match body.statements.as_slice() {
                [Stat { kind: StatKind::Goto(label), .. }] => return Some(*label),
                [Stat { kind: StatKind::Block(inner), .. }] => body = inner,
                _ => break,
            }
        }
        None
    }

    /// Whether this is the prelude's `DUMP`, which by the end of the analysis just calls the
    /// parameter that it has gained.
    pub fn is_dump(&self) -> bool {
        self.origin == Origin::Prelude && self.name == "DUMP"
    }

    /// Whether all this routine does is exchange the values of its two parameters (21.2).
    pub fn is_exchange(&self) -> bool {
        let (&[first, second], [Stat { kind: StatKind::Block(block), .. }]) =
            (self.parameters.as_slice(), self.body.statements.as_slice())
        else {
            return false;
        };
        let (declared, moves) = match block.statements.split_first() {
            Some((Stat { kind: StatKind::Variables { symbols, .. }, .. }, moves)) => {
                (symbols.first().copied(), moves)
            }
            Some((Stat { kind: StatKind::Identity(symbol, _), .. }, _)) => {
                (Some(*symbol), block.statements.as_slice())
            }
            _ => return false,
        };
        let moves: Vec<_> = moves.iter().map(Stat::plain_move).collect();
        declared.is_some_and(|held| {
            [(first, second), (second, first)]
                .into_iter()
                .any(|(a, b)| moves == [Some((held, a)), Some((a, b)), Some((b, held))])
        })
    }
}

impl Tree {
    pub fn applied(&self, symbol: SymbolId, span: Span) -> Expr {
        Expr { kind: ExprKind::Symbol(symbol), mode: self.symbols[symbol].mode.clone(), span }
    }

    pub fn routine_mode(&self, routine: RoutineId) -> Mode {
        let parameters = &self.routines[routine].parameters;
        Mode::Proc(parameters.iter().map(|&symbol| self.symbols[symbol].mode.clone()).collect())
    }

    /// The value of an integer denotation, or of an identifier that possesses one.
    pub fn constant(&self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            ExprKind::Integer(value) => Some(*value),
            ExprKind::Symbol(symbol) => self.symbols[*symbol].constant,
            _ => None,
        }
    }
}

/// Whether `inner` starts within `outer`.
pub fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && (outer.start..outer.end).contains(&inner.start)
}
