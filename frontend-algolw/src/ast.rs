//! The syntax tree. Statements and expressions are one kind of node, which only types tell apart.

use algolx_source::Span;

use crate::types::Precision;

/// One compilation: a main program, or a procedure for others to link with.
#[derive(Debug)]
pub enum Unit {
    Main(Node),
    Procedure(Procedure),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Names are compared regardless of case.
    pub fn key(&self) -> String {
        self.text.to_ascii_uppercase()
    }
}

#[derive(Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum NodeKind {
    Empty,
    Constant(Constant),
    Name(Name),
    /// An element, a field, a call or a new record.
    Applied(Name, Vec<Node>),
    /// The `*` of a subarray designator.
    Star,
    Substring {
        string: Box<Node>,
        start: Box<Node>,
        length: Length,
    },
    Parenthesised(Box<Node>),
    /// Operands and operators as written: how they group depends on the edition.
    Formula(Vec<Term>),
    If {
        condition: Box<Node>,
        then: Box<Node>,
        otherwise: Option<Box<Node>>,
    },
    CaseExpression {
        selector: Box<Node>,
        arms: Vec<Node>,
    },
    CaseStatement {
        selector: Box<Node>,
        arms: Vec<Node>,
    },
    Block(Block),
    Assignment {
        targets: Vec<Node>,
        value: Box<Node>,
    },
    Goto(Name),
    Assert(Box<Node>),
    For {
        control: Name,
        values: Box<ForValues>,
        body: Box<Node>,
    },
    While {
        condition: Box<Node>,
        body: Box<Node>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Integer(i32),
    /// The digits are in Rust's notation.
    Real(String, Precision),
    Imaginary(String, Precision),
    Logical(bool),
    Bits(u32),
    String(String),
    Null,
}

#[derive(Clone, Copy, Debug)]
pub struct Length {
    pub value: usize,
    pub span: Span,
}

#[derive(Debug)]
pub enum Term {
    Operand(Node),
    Prefix(Prefix, Span),
    Infix(Infix, Span),
    Is(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Abs,
    Long,
    Short,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Rem,
    Power,
    Shl,
    Shr,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Debug)]
pub enum ForValues {
    Counted { from: Node, step: Option<Box<Node>>, until: Node },
    Listed(Vec<Node>),
}

#[derive(Debug)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    /// Never empty, though the last may be an empty statement.
    pub statements: Vec<Labelled>,
}

#[derive(Debug)]
pub struct Labelled {
    pub labels: Vec<Name>,
    pub statement: Node,
}

#[derive(Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclarationKind {
    Simple(Variables),
    Arrays(Variables, Vec<(Node, Node)>),
    Procedure(Procedure),
    Record(Name, Vec<Variables>),
}

#[derive(Debug)]
pub struct Variables {
    pub ty: SimpleType,
    pub names: Vec<Name>,
}

#[derive(Debug)]
pub enum SimpleType {
    Integer,
    Real(Precision),
    Complex(Precision),
    Logical,
    Bits,
    String(usize),
    Reference(Vec<Name>),
}

#[derive(Debug)]
pub struct Procedure {
    pub result: Option<SimpleType>,
    pub name: Name,
    pub parameters: Vec<Segment>,
    pub body: Body,
    pub span: Span,
}

#[derive(Debug)]
pub enum Body {
    Here(Node),
    External(Linkage, Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Algol,
    Fortran,
}

/// Formal parameters of one type.
#[derive(Debug)]
pub struct Segment {
    pub names: Vec<Name>,
    pub ty: FormalType,
}

#[derive(Debug)]
pub enum FormalType {
    Simple(SimpleType, Passing),
    Array(SimpleType, usize),
    /// With its result, and its own parameters if they are given.
    Procedure(Option<SimpleType>, Option<Vec<Segment>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Name,
    Value,
    Result,
    ValueResult,
}

impl Node {
    /// The span of a block's last statement that is not empty, or else of the whole node.
    pub fn last_span(&self) -> Span {
        let NodeKind::Block(block) = &self.kind else { return self.span };
        let mut spans = block.statements.iter().map(|labelled| labelled.statement.span);
        spans.rfind(|span| span.start < span.end).unwrap_or(self.span)
    }
}
