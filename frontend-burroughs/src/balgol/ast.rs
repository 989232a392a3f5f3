//! The program as it is written.

use algolx_source::Span;

/// An identifier, or the digits of a numeric label without their leading zeros.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub fn is_numeric_label(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(String),
    /// Spelt as in Rust: `2.5`, `1e-6`.
    Real(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Real,
    Boolean,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    /// In a [`Formula`] it is always unary: `A - B` is there as `A + -B`.
    Minus,
    Times,
    Divide,
    Power,
    Not,
    And,
    Or,
    Equivalent,
    Implies,
    Relation(Relation),
}

/// An expression or assignment. Its operators are left ungrouped, because the grouping depends on
/// what the names stand for.
#[derive(Clone, Debug)]
pub struct Formula {
    /// What stands before each `=`.
    pub targets: Vec<Reference>,
    /// Operands and operators, with implied multiplications put in.
    pub parts: Vec<Part>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Part {
    Operator(Operator, Span),
    Number(Number, Span),
    Reference(Reference),
    Group(Formula),
}

/// A variable, an element, a call, or a variable times what is in the brackets.
#[derive(Clone, Debug)]
pub struct Reference {
    pub name: Name,
    /// What is in the brackets, parted by semicolons and then by commas. `None` is a position
    /// that is left empty.
    pub groups: Option<Vec<Vec<Option<Formula>>>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub labels: Vec<Name>,
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub struct Compound {
    pub statements: Vec<Statement>,
    /// The name that follows `END`.
    pub closing: Option<Name>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Empty,
    Formula(Formula),
    Compound(Compound),
    Goto(Name),
    Switch(Formula, Vec<Name>),
    Stop(Option<Formula>),
    /// `IF` has one arm and nothing else; `EITHER` may have more.
    If {
        arms: Vec<(Formula, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    Until(Formula, Box<Statement>),
    For(ForClause, Box<Statement>),
    Enter(Name),
    Return,
    Overlay(Name),
    Declaration(Declaration),
}

#[derive(Debug)]
pub struct ForClause {
    pub variable: Reference,
    pub elements: Vec<ForElement>,
    pub span: Span,
}

#[derive(Debug)]
pub struct ForElement {
    pub first: Formula,
    pub step_and_limit: Option<(Formula, Formula)>,
}

#[derive(Debug)]
pub enum Declaration {
    Type(Kind, Vec<TypeEntry>),
    Arrays(Vec<ArrayItem>),
    Subroutine(Name, Box<Statement>),
    Segment(Name, Box<Statement>),
    Function(Heading, Formula),
    Procedure(Heading, Box<Statement>),
    ExternalProcedure(Heading),
    ExternalStatement(Name),
    Inputs(Vec<DataSet>),
    Outputs(Vec<DataSet>),
    Formats(Vec<(Name, String)>),
    Monitor(Vec<Name>),
    Trace(Vec<Traced>),
    Dump(Vec<Name>),
}

/// A label at which to dump, and the one arrival at which to do so.
pub type Traced = (Name, Option<u32>);

#[derive(Clone, Debug)]
pub enum TypeEntry {
    Name(Name),
    Prefix(Name),
    Otherwise,
}

#[derive(Debug)]
pub struct ArrayItem {
    pub name: Name,
    pub lengths: Vec<Formula>,
    pub filling: Vec<Formula>,
}

#[derive(Debug)]
pub struct Heading {
    pub name: Name,
    /// The inputs, the outputs and the program references, as far as they go. Each has the number
    /// of empty positions in its brackets.
    pub groups: Vec<Vec<(Name, usize)>>,
}

#[derive(Debug)]
pub struct DataSet {
    pub name: Name,
    pub items: Vec<DataItem>,
    pub span: Span,
}

#[derive(Debug)]
pub enum DataItem {
    Single(Formula),
    Group(Vec<DataItem>),
    For(ForClause, Box<DataItem>),
}

impl Formula {
    /// The reference that is all there is to the formula.
    pub fn as_reference(&self) -> Option<&Reference> {
        match (self.targets.as_slice(), self.parts.as_slice()) {
            ([], [Part::Reference(reference)]) => Some(reference),
            _ => None,
        }
    }

    /// The name, or the integer that may be a label, that is all there is to the formula.
    pub fn as_label(&self) -> Option<Name> {
        match (self.targets.as_slice(), self.parts.as_slice()) {
            ([], [Part::Reference(Reference { name, groups: None, .. })]) => Some(name.clone()),
            ([], [Part::Number(Number::Integer(digits), span)]) => {
                Some(Name { text: digits.clone(), span: *span })
            }
            _ => None,
        }
    }
}

impl Reference {
    /// The positions in the brackets, if no semicolon parts them.
    pub fn positions(&self) -> Option<&[Option<Formula>]> {
        match self.groups.as_deref()? {
            [positions] => Some(positions),
            _ => None,
        }
    }

    /// Whether it is written `NAME()`.
    pub fn has_empty_brackets(&self) -> bool {
        matches!(self.positions(), Some([None]))
    }
}

impl StatementKind {
    /// Whether it declares a named item, which the comments before it describe.
    pub fn has_doc(&self) -> bool {
        use Declaration::{ExternalProcedure, Function, Procedure, Subroutine};
        matches!(
            self,
            Self::Declaration(Subroutine(..) | Function(..) | Procedure(..) | ExternalProcedure(_))
        )
    }

    /// Whether it declares data sets or formats, of which the first gets the comments before it.
    pub fn is_transput_declaration(&self) -> bool {
        use Declaration::{Formats, Inputs, Outputs};
        matches!(self, Self::Declaration(Inputs(_) | Outputs(_) | Formats(_)))
    }
}
