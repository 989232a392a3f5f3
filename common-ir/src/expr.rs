//! Statements and expressions, which are one kind of tree.
//!
//! Operands and arguments are evaluated from left to right. Nothing is converted implicitly.

use algolx_source::Span;

use crate::{ClassId, FieldId, LabelId, ProcId, Routine, SignatureId, Type, VarId};

/// Statements in order. Where a value is wanted it is the last one's, comments aside; any other
/// value is dropped.
pub type Block = Vec<Expr>;

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    /// The value in a place. For an array or slice, a copy of it.
    Load(Place),
    Unary(UnaryOp, Box<Expr>),
    /// Arithmetic needs two operands of one type. A comparison takes whatever the runtime compares.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// From one number type to the expression's. Never from real to integer: that is a routine.
    Convert(Box<Expr>),
    Call(Box<Call>),
    /// Values of one type, as a slice for a routine: `&[a, b]`.
    List(Vec<Expr>),
    /// An array of zeros with these lower and upper bounds.
    NewArray(Vec<(Expr, Expr)>),
    /// A bound of an array, as the expression's integer type. Dimensions count from 1.
    Bound {
        array: VarId,
        side: Side,
        dimension: Box<Expr>,
    },
    /// A new record with a value for each field.
    NewRecord(ClassId, Vec<Expr>),
    /// Whether a reference designates a record of the class.
    Is(Box<Expr>, ClassId),
    /// A procedure as a value. It keeps copies of the variables that it uses, directly or through
    /// calls, so these must be locals or value parameters that it does not assign and that do not
    /// change afterwards. What has to change goes behind a handle of the runtime.
    StoredProcedure(Box<Lambda>),

    Block(Block),
    If {
        condition: Box<Expr>,
        then: Block,
        otherwise: Block,
    },
    /// The arms are numbered from 1.
    Case {
        selector: Box<Expr>,
        arms: Vec<Block>,
        otherwise: Block,
    },
    /// Also the form for a `for` whose variable is an ordinary one: `v := a`, then a loop on
    /// `v <= b` (or `>=`) that ends in `v := v + c` (or `-`) becomes a `For` where that is safe.
    /// If `c` is no literal, the test is a call of [`WITHIN`](crate::WITHIN).
    Loop(Box<Loop>),

    /// Starts a variable afresh, as the value or else as zero. An array needs a value.
    Declare(VarId, Option<Box<Expr>>),
    /// Evaluates the place's operands, then the value. A whole array is assigned as a `Slice`.
    Assign(Place, Box<Expr>),
    /// Stands directly in a block.
    Label(LabelId),
    /// Jumps within the procedure or out to an enclosing one. It may enter a `Block`, an `If`, a
    /// `Case` or a `While` loop that is a statement, but no other loop.
    Goto(LabelId),
    /// Leaves the procedure. Not allowed in a lambda or a name argument.
    Return(Option<Box<Expr>>),
    /// Stands directly in a block.
    Note(Note),

    /// Made by the analyses, never by a front end.
    Lowered(Box<Lowered>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Bool(bool),
    /// Of an integer or bits type. A routine's plain count, width or code is an `I32`.
    Integer(i64),
    /// Unsigned decimal digits with a point, an exponent or both: `0.5`, `6.02e23`, `1e-7`.
    Real(String),
    Str(String),
    /// The initial value of the type: zero, false, blank or null.
    Zero,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// Lines of comment, without the source's marks, about what follows.
    Comment(String),
    /// A comment that stood on the same line as the statement before it.
    Trailing(String),
    /// An empty line between statements.
    Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    /// Of a truth value or of bits.
    Not,
    /// Of a complex number it has the real type.
    Abs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// Truncates an integer quotient towards zero.
    Divide,
    /// Has the sign of the dividend.
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Skips the right operand when the left decides.
    AndThen,
    OrElse,
    /// Evaluates both operands, which are truth values or bits.
    And,
    Or,
    Xor,
}

/// Something that can be assigned to.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Variable(VarId),
    /// The subscripts have one integer type.
    Element(VarId, Vec<Expr>),
    /// The part of an array in which the dimensions marked `None` run free. Assigning to it copies
    /// the elements of an array with the same bounds.
    Slice(VarId, Vec<Option<Expr>>),
    /// A run error if the reference is null or designates another class.
    Field(Box<Expr>, FieldId),
    Part(Box<Part>),
}

/// A place that the runtime reaches through two methods, such as a substring: it is read by
/// `owner.getter::<sizes>(operands)` and written by `owner.setter::<sizes>(operands, value)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub owner: Owner,
    pub getter: &'static Routine,
    pub setter: &'static Routine,
    pub sizes: Vec<usize>,
    pub operands: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Owner {
    /// A variable that holds the part. The setter takes `&mut self`.
    Place(Place, Type),
    /// A value that only leads to the part, such as the device. The setter takes `&self`.
    Handle(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    /// Where the jumps out of this call land. Left empty by a front end.
    pub landings: Vec<Landing>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Procedure(ProcId),
    /// A parameter of mode `Procedure`.
    Formal(VarId),
    /// A value of type `StoredProcedure`.
    Stored(Expr),
    /// With the sizes that it takes as constants: `name::<3>(..)`.
    Routine(&'static Routine, Vec<usize>),
}

/// An argument has exactly the type of its parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Value(Expr),
    /// For a routine that only looks at the value: `&T`, or `&Array<T, N>` for any array or slice.
    Borrowed(Expr),
    /// A `Load` is a variable that the procedure can assign. Assigning to anything else is a run
    /// error.
    Name(Expr),
    /// A place, found once. A routine gets `&mut T` or `&mut Array<T, N>`; a procedure can only be
    /// given a variable, an element or a slice.
    Reference(Place, Type),
    /// The procedure works on a copy, which is assigned to the place on a normal return. The place
    /// is found again then.
    Copied(Place, Type),
    /// For a routine this is an `impl FnMut`, and no jump may leave it.
    Lambda(Lambda),
    /// Made by the analyses from `Name`: a block that gives the value and, if the parameter is
    /// assigned and the argument is a variable, a block that stores the given variable in it.
    Thunk(Block, Option<(VarId, Block)>),
}

/// Code to be run later: a procedure, statement, label or list that is passed as an argument.
#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    pub signature: SignatureId,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub head: LoopHead,
    pub body: Block,
    /// What `Break` and `Continue` call this loop. Left empty by a front end.
    pub label: Option<LabelId>,
}

/// The loop declares its control variable, which nothing else assigns.
#[derive(Clone, Debug, PartialEq)]
pub enum LoopHead {
    Forever,
    While(Expr),
    For(Box<Counter>),
    /// Each value is evaluated just before its pass.
    Each {
        variable: VarId,
        values: Vec<Expr>,
    },
}

/// Integers, each evaluated once. Counts down if the step is negative, and never overflows.
#[derive(Clone, Debug, PartialEq)]
pub struct Counter {
    pub variable: VarId,
    pub from: Expr,
    pub step: Expr,
    pub to: Expr,
}

/// The forms that take the place of `Declare`, `Label` and `Goto`.
#[derive(Clone, Debug, PartialEq)]
pub enum Lowered {
    /// Brings a variable into scope for the rest of the block.
    Let(VarId, Option<Expr>),
    /// A block that `Break` can leave.
    Labelled(LabelId, Block),
    Break(LabelId),
    Continue(LabelId),
    /// A jump out of the running procedure or lambda, with the activation that it is meant for if
    /// there can be several.
    Raise(LabelId, Option<Expr>),
    /// Evaluates an expression and drops its value.
    Discard(Expr),
    /// Exchanges the values of two places, each given as its `Load`.
    Swap(Box<[Expr; 2]>),
    /// The value that tells this activation of a procedure from all others.
    NewActivation,
    /// The value of a variable that is not used again.
    Move(VarId),
    /// The state of a `Dispatch` in which it runs the arm with this label.
    State(LabelId),
    /// Runs the arm that the variable names, again and again until a `Break`.
    Dispatch {
        label: LabelId,
        state: VarId,
        arms: Vec<(LabelId, Block)>,
    },
}

/// What a caller does when the call is left by a jump to one of its own labels.
#[derive(Clone, Debug, PartialEq)]
pub struct Landing {
    pub label: LabelId,
    /// Only a jump meant for this activation lands here.
    pub activation: Option<Expr>,
    pub body: Block,
}
