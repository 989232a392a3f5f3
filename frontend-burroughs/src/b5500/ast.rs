//! The syntax tree. It holds the places of tokens, not their texts, so that the translation can
//! put each word where it stood.

use super::lex::Pos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Alpha,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub first: Pos,
    pub last: Pos,
    /// The height of the tree, which the parser limits.
    pub height: usize,
}

/// A name, a constant or a leading operator is the expression's first token.
#[derive(Debug)]
pub enum ExprKind {
    Number,
    String,
    Truth,
    Name,
    /// `*` for a subscript or a bound.
    Star,
    Indexed(Vec<Expr>),
    Call(Vec<Expr>),
    Parenthesised(Box<Expr>),
    Unary(Box<Expr>),
    /// The operator is the token after the left operand.
    Binary(Box<[Expr; 2]>),
    /// The condition and the two values.
    If(Box<[Expr; 3]>),
    /// The selector, then the values.
    Case(Vec<Expr>),
    Assign(Box<[Expr; 2]>),
    /// `word.[start:bits]`
    Field(Box<[Expr; 3]>),
    /// `base & source[to:from:bits]`, in that order. `from` may be left out.
    Concatenation(Vec<Expr>),
    /// `REAL(...)` or `BOOLEAN(...)`.
    Transfer(Box<Expr>),
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub first: Pos,
    /// The token after it.
    pub end: Pos,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Labelled(Box<Stmt>),
    Block(Block),
    /// An assignment or a call.
    Expr(Expr),
    Goto(Expr),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    For(Box<For>),
    While(Expr, Box<Stmt>),
    Do(Box<Stmt>, Expr),
    Case(Expr, Vec<Stmt>),
    Io(Box<Io>),
    Fill(Expr, Vec<Expr>),
    Double(Vec<DoublePart>),
    /// An element of an input or output list. Such a list is a statement that moves its items.
    Item(Expr),
    Items(Vec<Stmt>),
    /// One that Algol W has nothing like, such as SORT.
    Foreign,
}

#[derive(Debug)]
pub struct Block {
    pub declarations: Vec<Decl>,
    pub statements: Vec<Stmt>,
}

#[derive(Debug)]
pub struct For {
    pub variable: Expr,
    pub elements: Vec<ForElement>,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct ForElement {
    pub start: Expr,
    pub step: Option<Expr>,
    pub until: Option<Expr>,
    pub condition: Option<Expr>,
}

#[derive(Debug)]
pub enum DoublePart {
    Operand(Expr),
    Operator(Pos),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Read,
    Write,
    Space,
    Rewind,
    /// CLOSE or LOCK.
    Close,
}

/// Which argument is the file and which a named format shows only from their declarations.
#[derive(Debug)]
pub struct Io {
    pub verb: Verb,
    pub arguments: Vec<Stmt>,
    /// What follows a switch file's subscript in brackets.
    pub carriage: Option<Expr>,
    pub editing: Option<Editing>,
    pub end_of_file: Option<Expr>,
}

#[derive(Debug)]
pub enum Editing {
    Format(Vec<Phrase>),
    /// `/`
    Free,
    /// `*`, `*/` and the like.
    Other,
}

/// A count or a width in a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Fixed(u32),
    /// `*`: the next item of the list.
    FromList,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    Text(String),
    NewLine,
    Field { letter: char, width: Count, decimals: Count },
    Repeated(Count, Vec<Phrase>),
}

#[derive(Debug)]
pub struct Decl {
    pub kind: DeclKind,
    pub first: Pos,
    /// Its semicolon.
    pub end: Pos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Variable,
    Array,
    Procedure,
    Label,
    Switch,
    File,
    FileSwitch,
    Format,
    FormatSwitch,
    List,
    ListSwitch,
}

#[derive(Debug)]
pub enum DeclKind {
    Variables {
        is_own: bool,
        ty: Type,
        names: Vec<Pos>,
    },
    Arrays {
        is_own: bool,
        ty: Type,
        segments: Vec<Segment>,
    },
    Labels(Vec<Pos>),
    Define,
    Forward(Pos),
    /// A switch of labels, files or lists.
    Switch {
        class: Class,
        name: Pos,
        entries: Vec<Expr>,
    },
    FormatSwitch {
        name: Pos,
        entries: Vec<FormatEntry>,
    },
    Files(Vec<File>),
    Formats(Vec<(Pos, Vec<Phrase>)>),
    Lists(Vec<(Pos, Stmt)>),
    Procedure(Heading, Box<Stmt>),
    Stream {
        name: Pos,
        ty: Option<Type>,
    },
    Dump(Dump),
    Monitor(Vec<Pos>),
}

/// Arrays that share their bounds.
#[derive(Debug)]
pub struct Segment {
    pub names: Vec<Pos>,
    pub bounds: Vec<[Expr; 2]>,
}

#[derive(Debug)]
pub enum FormatEntry {
    Named(Expr),
    Inline(Pos, Vec<Phrase>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Unstated,
    Printer,
    /// The reader, or the punch.
    Cards,
    /// A terminal or the operator's console.
    Typewriter,
    /// Disk or tape.
    Other,
}

#[derive(Debug)]
pub struct File {
    pub name: Pos,
    pub medium: Medium,
}

#[derive(Debug)]
pub struct Dump {
    pub file: Pos,
    pub items: Vec<Expr>,
    pub label: Pos,
    pub period: Expr,
}

#[derive(Debug)]
pub struct Heading {
    pub ty: Option<Type>,
    pub name: Pos,
    pub formals: Vec<Formal>,
}

#[derive(Debug)]
pub struct Formal {
    pub name: Pos,
    pub by_value: bool,
    pub specification: Option<Specification>,
}

#[derive(Clone, Debug)]
pub struct Specification {
    pub class: Class,
    pub ty: Option<Type>,
    pub at: Pos,
    /// An array's lower bounds; `None` for `*`, which takes the actual array's.
    pub lower_bounds: Vec<Option<i64>>,
}

impl Expr {
    pub fn parts(&self) -> &[Self] {
        self.kind.parts()
    }

    pub fn without_parentheses(&self) -> &Self {
        match &self.kind {
            ExprKind::Parenthesised(inner) => inner.without_parentheses(),
            _ => self,
        }
    }

    /// Visits this expression and all within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// Whether the first token is a name that the expression uses.
    pub fn is_named(&self) -> bool {
        matches!(self.kind, ExprKind::Name | ExprKind::Indexed(_) | ExprKind::Call(_))
    }
}

impl ExprKind {
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Number | Self::String | Self::Truth | Self::Name | Self::Star => &[],
            Self::Indexed(parts)
            | Self::Call(parts)
            | Self::Case(parts)
            | Self::Concatenation(parts) => parts,
            Self::Parenthesised(inner) | Self::Unary(inner) | Self::Transfer(inner) => {
                std::slice::from_ref(inner)
            }
            Self::Binary(parts) | Self::Assign(parts) => parts.as_slice(),
            Self::If(parts) | Self::Field(parts) => parts.as_slice(),
        }
    }
}

impl ForElement {
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        [&self.start].into_iter().chain(&self.step).chain(&self.until).chain(&self.condition)
    }
}

impl Stmt {
    /// The statements directly within this one, apart from input and output lists.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            StmtKind::Labelled(inner) | StmtKind::While(_, inner) | StmtKind::Do(inner, _) => {
                vec![inner]
            }
            StmtKind::Block(Block { statements, .. })
            | StmtKind::Case(_, statements)
            | StmtKind::Items(statements) => statements.iter().collect(),
            StmtKind::If(_, then, otherwise) => {
                [then].into_iter().chain(otherwise).map(AsRef::as_ref).collect()
            }
            StmtKind::For(looped) => vec![&looped.body],
            _ => Vec::new(),
        }
    }

    /// The expressions directly within this statement, apart from those of input and output.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            StmtKind::Expr(expr)
            | StmtKind::Goto(expr)
            | StmtKind::Item(expr)
            | StmtKind::If(expr, ..)
            | StmtKind::While(expr, _)
            | StmtKind::Do(_, expr)
            | StmtKind::Case(expr, _)
            | StmtKind::Fill(expr, _) => vec![expr],
            StmtKind::For(looped) => {
                let elements = looped.elements.iter().flat_map(ForElement::parts);
                [&looped.variable].into_iter().chain(elements).collect()
            }
            StmtKind::Double(parts) => parts.iter().filter_map(DoublePart::operand).collect(),
            StmtKind::Block(block) => block.declarations.iter().flat_map(Decl::bounds).collect(),
            _ => Vec::new(),
        }
    }

    pub fn contains(&self, at: Pos) -> bool {
        (self.first..self.end).contains(&at)
    }
}

impl DoublePart {
    pub fn operand(&self) -> Option<&Expr> {
        match self {
            Self::Operand(expr) => Some(expr),
            Self::Operator(_) => None,
        }
    }
}

impl FormatEntry {
    pub fn named(&self) -> Option<&Expr> {
        match self {
            Self::Named(expr) => Some(expr),
            Self::Inline(..) => None,
        }
    }
}

impl Decl {
    fn bounds(&self) -> impl Iterator<Item = &Expr> {
        let segments = match &self.kind {
            DeclKind::Arrays { segments, .. } => segments.as_slice(),
            _ => &[],
        };
        segments.iter().flat_map(|segment| segment.bounds.iter().flatten())
    }
}
