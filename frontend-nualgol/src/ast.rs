//! The syntax tree. Brackets after a name are not yet told apart: that takes the declarations.

use std::fmt;

use algolx_ir::Note;
use algolx_source::Span;
use algolx_source::parse::Token;

use crate::directives::Action;
use crate::token::Symbol;

/// Identifiers that agree in this many characters are the same (2.2).
const SIGNIFICANT_CHARACTERS: usize = 12;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// The part that tells it from other names.
    pub fn key(&self) -> &str {
        significant(&self.text)
    }
}

pub fn significant(identifier: &str) -> &str {
    identifier.get(..SIGNIFICANT_CHARACTERS).unwrap_or(identifier)
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The arithmetic types are in the order in which mixed operands widen (4.2.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ty {
    Integer,
    Real,
    Real2,
    Complex,
    Boolean,
    String,
}

impl Ty {
    pub fn is_arithmetic(self) -> bool {
        self <= Self::Complex
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Real | Self::Real2)
    }

    /// Whether table 5-1 has a transfer function.
    pub fn converts_to(self, other: Self) -> bool {
        self == other
            || self < Self::Complex && other.is_arithmetic()
            || matches!(
                (self, other),
                (Self::Integer, Self::String) | (Self::String, Self::Integer)
            )
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_uppercase())
    }
}

/// What one call of the compiler was given: a program, or procedures for other elements.
#[derive(Debug)]
pub struct Element {
    pub doc: Vec<String>,
    pub block: Block,
    pub is_program: bool,
    /// What the control cards turn on.
    pub options: Vec<Action>,
    /// The symbols that it is made of, for numbering its `BEGIN`s and `IF`s.
    pub symbols: Vec<Token<Symbol>>,
    /// All its cards.
    pub cards: Span,
    /// Its first symbol that is not in a directive.
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Block {
    pub items: Vec<Item>,
    /// The comments before its `END`.
    pub last_notes: Vec<Note>,
}

impl Block {
    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Declaration(declaration) => Some(declaration),
            _ => None,
        })
    }

    pub fn has_variables(&self) -> bool {
        use Declaration::{Arrays, Simple, Strings};
        self.declarations().any(|it| matches!(it, Simple(..) | Arrays(..) | Strings(_)))
    }

    /// Without declarations it is a compound statement, whose labels belong to the block around.
    pub fn has_own_scope(&self) -> bool {
        self.declarations().next().is_some()
    }
}

/// A declaration or a statement, with what stands before it.
#[derive(Debug)]
pub struct Item {
    pub notes: Vec<Note>,
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Declaration(Declaration),
    Directive(Directive),
    Empty,
    Labelled(Name, Box<Item>),
    Assignment(Vec<Reference>, Expr),
    Call(Reference),
    Goto(Expr),
    If(Expr, Box<Item>, Option<Box<Item>>),
    For(ForClause, Box<Item>),
    Block(Block),
}

impl ItemKind {
    pub fn is_directive(&self) -> bool {
        matches!(self, Self::Directive(_))
    }

    /// The statements and declarations directly inside a statement.
    pub fn inner_items(&self) -> impl Iterator<Item = &Item> {
        let (many, first, second): (&[Item], _, _) = match self {
            Self::Labelled(_, inner) | Self::For(_, inner) => (&[], Some(inner), None),
            Self::If(_, then, otherwise) => (&[], Some(then), otherwise.as_ref()),
            Self::Block(block) => (&block.items, None, None),
            _ => (&[], None, None),
        };
        many.iter().chain(first.into_iter().chain(second).map(Box::as_ref))
    }
}

#[derive(Debug)]
pub enum Declaration {
    Simple(Ty, Vec<Name>),
    Arrays(Ty, Vec<ArraySegment>),
    Strings(Vec<StringDeclaration>),
    Switch(Name, Vec<Expr>),
    Formats(Vec<(Name, Format)>),
    Lists(Vec<(Name, Vec<Expr>)>),
    Procedure(Box<Procedure>),
    External {
        is_algol: bool,
        result: Option<Ty>,
        names: Vec<Name>,
    },
    /// A dummy declaration (appendix E).
    Local,
}

#[derive(Debug)]
pub struct ArraySegment {
    pub names: Vec<Name>,
    pub bounds: Vec<(Expr, Expr)>,
}

#[derive(Debug)]
pub struct StringDeclaration {
    pub name: Name,
    /// Lengths, and substrings in the guise of subscripted variables (3.3.2).
    pub parts: Vec<Expr>,
    /// Empty unless it is an array.
    pub bounds: Vec<(Expr, Expr)>,
}

#[derive(Debug)]
pub struct Procedure {
    pub name: Name,
    pub doc: Vec<String>,
    pub result: Option<Ty>,
    pub formals: Vec<Formal>,
    /// An `EXTERNAL LIBRARY` procedure has none.
    pub body: Option<Item>,
}

#[derive(Debug)]
pub struct Formal {
    pub name: Name,
    pub kind: Kind,
    pub by_value: bool,
}

/// What a parameter is (table 7-1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Simple(Ty),
    Array(Ty),
    Label,
    Switch,
    Format,
    List,
    Procedure(Option<Ty>),
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let article = |ty| if ty == Ty::Integer { "an" } else { "a" };
        match *self {
            Self::Simple(ty) => write!(f, "{} {ty} value", article(ty)),
            Self::Array(ty) => write!(f, "{} {ty} array", article(ty)),
            Self::Procedure(Some(ty)) => write!(f, "{} {ty} procedure", article(ty)),
            Self::Procedure(None) => f.write_str("a procedure without a type"),
            other => write!(f, "a {}", format!("{other:?}").to_lowercase()),
        }
    }
}

/// A utility statement (9.2) or an `OPTION` (9.3).
#[derive(Debug)]
pub struct Directive {
    pub is_set: bool,
    pub named: Vec<Reference>,
    pub letters: String,
}

#[derive(Debug)]
pub struct ForClause {
    pub variable: Reference,
    pub elements: Vec<ForElement>,
}

#[derive(Debug)]
pub enum ForElement {
    Value(Expr),
    Step { from: Expr, step: Expr, limit: Expr },
    While(Expr, Expr),
}

impl ForClause {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.elements.iter().flat_map(|element| match element {
            ForElement::Value(value) => vec![value],
            ForElement::Step { from, step, limit } => vec![from, step, limit],
            ForElement::While(value, condition) => vec![value, condition],
        })
    }
}

/// A name, perhaps with subscripts, a substring part or parameters.
#[derive(Debug)]
pub struct Reference {
    pub name: Name,
    /// What precedes the colon in `SA(5,2:1,2)`.
    pub substring: Vec<Expr>,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// An expression of any kind, or an element of a list.
#[derive(Debug)]
pub enum ExprKind {
    Integer(i64),
    /// In the form of a Rust literal, and whether it is `REAL` or `REAL2`.
    Real(String, Ty),
    Complex(Box<Expr>, Box<Expr>),
    Boolean(bool),
    String(String),
    Reference(Reference),
    Unary(Prefix, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// With more than one element it is a sublist (8.7.4).
    Parentheses(Vec<Expr>),
    For(Box<ForClause>, Box<Expr>),
    Format(Format),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Power,
    Multiply,
    Divide,
    IntegerDivide,
    Add,
    Subtract,
    Relation(algolx_ir::BinaryOp),
    And,
    Or,
    Xor,
    Implies,
    Equivalent,
}

#[derive(Debug)]
pub struct Format {
    pub phrases: Vec<Phrase>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Phrase {
    Field {
        letter: Letter,
        width: Size,
        digits: Size,
    },
    Literal(String),
    Repeat(Size, Vec<Phrase>),
    /// An indefinite repeat.
    Group(Vec<Phrase>),
}

/// The letters of tables 8-1 and 8-2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Letter { A, B, D, E, F, I, J, M, N, R, S, U, V, X }

#[derive(Debug)]
pub enum Size {
    Fixed(u16),
    Computed(Expr),
}

/// An expression of a format.
pub struct Computation<'a> {
    pub expr: &'a Expr,
    /// Whether it lies in a repeat that may be skipped.
    pub is_conditional: bool,
}

impl Format {
    /// Its expressions, in the order in which they are written.
    pub fn computations(&self) -> Vec<Computation<'_>> {
        fn gather<'a>(phrases: &'a [Phrase], is_conditional: bool, all: &mut Vec<Computation<'a>>) {
            for phrase in phrases {
                let (sizes, inner): (&[&Size], &[Phrase]) = match phrase {
                    Phrase::Field { width, digits, .. } => (&[width, digits], &[]),
                    Phrase::Repeat(count, inner) => (&[count], inner),
                    Phrase::Group(inner) => (&[], inner),
                    Phrase::Literal(_) => continue,
                };
                let before = all.len();
                all.extend(sizes.iter().filter_map(|size| match size {
                    Size::Computed(expr) => Some(Computation { expr, is_conditional }),
                    Size::Fixed(_) => None,
                }));
                gather(inner, is_conditional || all.len() > before, all);
            }
        }
        let mut all = Vec::new();
        gather(&self.phrases, false, &mut all);
        all
    }
}

impl Expr {
    /// The expression inside any number of parentheses.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            ExprKind::Parentheses(inner) if inner.len() == 1 => inner[0].bare(),
            _ => self,
        }
    }

    pub fn reference(&self) -> Option<&Reference> {
        match &self.kind {
            ExprKind::Reference(reference) => Some(reference),
            _ => None,
        }
    }

    /// In a string part, a name with anything in brackets declares a substring (3.3.2).
    pub fn substring_declaration(&self) -> Option<&Reference> {
        self.reference().filter(|reference| !reference.arguments.is_empty())
    }

    /// Whether it is made of constants and arithmetic alone.
    pub fn is_constant(&self) -> bool {
        match &self.bare().kind {
            ExprKind::Integer(_) | ExprKind::Real(..) | ExprKind::Complex(..) => true,
            ExprKind::Unary(_, operand) => operand.is_constant(),
            ExprKind::Binary(_, left, right) => right.is_constant() && left.is_constant(),
            _ => false,
        }
    }
}
