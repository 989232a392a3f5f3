//! The program as written, after the grammar of appendix 2.

use algolx_ir::Side;
use algolx_source::Span;

use crate::mode::{Length, Mode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identifier {
    /// In capitals, without the comments inside it.
    pub name: String,
    /// With the comments that spell it out: `SINGULAR` for `SINGUL#AR#`.
    pub spelling: String,
    pub span: Span,
}

/// What the original compiled in one go.
#[derive(Debug)]
pub struct Unit {
    pub pragmats: Vec<Pragmat>,
    pub commons: Vec<CommonUse>,
    pub body: UnitBody,
    pub span: Span,
}

#[derive(Debug)]
pub enum UnitBody {
    Main { label: Option<Identifier>, block: Clause, saved: Vec<SavedCommon> },
    Procedure(ProcedureDeclaration),
}

/// The promise that a procedure is compiled separately (21.4).
#[derive(Debug)]
pub struct Pragmat {
    pub name: Identifier,
    pub mode: Mode,
    pub is_fortran: bool,
}

/// One item after `SAVE` (appendix 6).
#[derive(Debug)]
pub struct SavedCommon {
    /// Without one, the common is named after the source file.
    pub name: Option<Identifier>,
    /// `None` for `ALL`.
    pub members: Option<Vec<Identifier>>,
    pub span: Span,
}

/// One item between `CO` symbols (appendix 6).
#[derive(Debug)]
pub struct CommonUse {
    pub name: Identifier,
    /// `None` for the whole common.
    pub members: Option<Vec<Import>>,
}

#[derive(Debug)]
pub struct Import {
    pub local: Identifier,
    pub saved: Identifier,
}

/// Phrases in a row. The span reaches to the symbol that closes them.
#[derive(Debug)]
pub struct Clause {
    pub phrases: Vec<Phrase>,
    pub span: Span,
}

/// A declaration, a label or a statement.
#[derive(Debug)]
pub struct Phrase {
    pub kind: PhraseKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PhraseKind {
    Variables { mode: Mode, bounds: Vec<(Expr, Expr)>, names: Vec<Identifier> },
    Identity { mode: Mode, name: Identifier, value: Expr },
    Procedure(ProcedureDeclaration),
    Label(Identifier),
    Skip,
    Goto(Identifier),
    Block(Clause),
    Assignation { destination: Expr, source: Expr },
    Call { callee: Identifier, arguments: Vec<Expr> },
    If { condition: Expr, then: Clause, otherwise: Option<Clause> },
    Case { selector: Expr, arms: Vec<Phrase>, otherwise: Option<Box<Phrase>> },
    Loop(Box<Loop>),
}

impl PhraseKind {
    pub fn is_declaration(&self) -> bool {
        matches!(self, Self::Variables { .. } | Self::Identity { .. } | Self::Procedure(_))
    }
}

#[derive(Debug)]
pub struct ProcedureDeclaration {
    /// As it stands before the name, where the parameters' modes may be left out (21.2).
    pub declarer: Mode,
    pub name: Identifier,
    pub parameters: Vec<(Mode, Identifier)>,
    pub body: Box<Phrase>,
    pub span: Span,
}

impl ProcedureDeclaration {
    pub fn mode(&self) -> Mode {
        Mode::Proc(self.parameters.iter().map(|(mode, _)| mode.clone()).collect())
    }
}

/// Section 19. The checked tree has the same parts.
#[derive(Debug)]
pub struct Loop<Counter = Identifier, Part = Expr, Body = Clause> {
    pub counter: Option<Counter>,
    pub from: Option<Part>,
    pub by: Option<Part>,
    pub to: Option<Part>,
    pub condition: Option<Part>,
    pub body: Body,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Integer(Length, String),
    Real(Length, String),
    Bool(bool),
    /// A character denotation if it has one character, and else a string (6.5).
    Quoted(String),
    Identifier(Identifier),
    Slice(Identifier, Vec<Expr>),
    Call(Identifier, Vec<Expr>),
    Monadic(Monadic, Box<Expr>),
    Dyadic(Dyadic, Box<Expr>, Box<Expr>),
    /// `LWB` or `UPB`, with the dimension if it is dyadic.
    Bound(Side, Option<Box<Expr>>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Plus,
    Minus,
    Not,
    Abs,
    Repr,
    Leng,
    Short,
    Odd,
    Sign,
    Round,
    Entier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Or,
    And,
    Eq,
    Ne,
    Lt,
    Le,
    Ge,
    Gt,
    Plus,
    Minus,
    Times,
    Divide,
    Over,
    Mod,
    Up,
}

impl Monadic {
    pub fn symbol(self) -> String {
        match self {
            Self::Plus => "+".to_owned(),
            Self::Minus => "-".to_owned(),
            word => format!("{word:?}").to_uppercase(),
        }
    }
}

impl Dyadic {
    pub fn symbol(self) -> String {
        match self {
            Self::Plus => "+".to_owned(),
            Self::Minus => "-".to_owned(),
            Self::Times => "*".to_owned(),
            Self::Divide => "/".to_owned(),
            Self::Up => "**".to_owned(),
            word => format!("{word:?}").to_uppercase(),
        }
    }
}
