//! The checked program: every identifier is resolved and every coercion is written out.

use algolx_ir::{Side, Table, ids};
use algolx_source::Span;

use crate::mode::Mode;
use crate::prelude;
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
    pub name: String,
    pub mode: Mode,
    pub owner: RoutineId,
    /// From its declaration to the end of its range.
    pub scope: Span,
    pub span: Span,
    /// The integer that it possesses, if that is known here.
    pub constant: Option<i64>,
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
    /// Prints identifiers with their values.
    Dump(Vec<(String, Expr)>),
}

/// A unit of a block, as A7.3 numbers them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub block: u32,
    pub unit: u32,
}

#[derive(Debug)]
pub struct Loop {
    pub counter: Option<SymbolId>,
    pub from: Option<Expr>,
    pub by: Option<Expr>,
    pub to: Option<Expr>,
    pub condition: Option<Expr>,
    pub body: Clause,
}

/// Statements whose run errors a procedure given to `ON` may take over (A7.7).
#[derive(Debug)]
pub struct Guarded {
    pub attempt: Clause,
    /// The procedures that can be in charge here. Empty if they are held as values.
    pub handlers: Vec<RoutineId>,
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
                Dump(items) => (items.$iter().map(|(_, value)| value).collect(), vec![]),
                Variables { bounds, .. } => {
                    (bounds.$iter().flat_map(|(lower, upper)| [lower, upper]).collect(), vec![])
                }
                Identity(_, value) | Elaborate(value) | Reset { code: value, .. } => (vec![value], vec![]),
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
                    let self::Guarded { attempt, recovered, otherwise, .. } =
                        &$($mutable)? **guarded;
                    (vec![], vec![attempt, recovered, otherwise])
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
    fn plain_move(&self) -> Option<(SymbolId, SymbolId)> {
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
