//! A whole program: its procedures and everything that they name.
//!
//! Names are the source's own, in any case; the back end makes them legal and distinct.

use algolx_source::Span;

use crate::{
    Block, ClassId, Expr, FamilyId, FieldId, LabelId, Library, ProcId, SignatureId, Table, Type,
    VarId,
};

#[derive(Clone, Debug)]
pub struct Program {
    /// The comments that describe the program as a whole.
    pub doc: Vec<String>,
    pub library: &'static Library,
    /// The main program. Its one parameter is the device.
    pub main: ProcId,
    /// The reader, printer and files, which routines take as a borrowed argument.
    pub device: VarId,
    /// Named constants, such as formats. Their variables are not declared anywhere else.
    pub constants: Vec<Constant>,
    /// If the old system numbered statements: in order, each place at which a number starts.
    pub statement_numbers: Vec<(Span, u32)>,
    pub variables: Table<VarId, Variable>,
    pub procedures: Table<ProcId, Procedure>,
    pub signatures: Table<SignatureId, Signature>,
    pub labels: Table<LabelId, Label>,
    pub families: Table<FamilyId, Family>,
    pub classes: Table<ClassId, Class>,
    pub fields: Table<FieldId, Field>,
}

/// A variable belongs to the procedure that declares it, once, as a parameter, as the control
/// variable of a loop or by [`Declare`](crate::ExprKind::Declare). Procedures that run inside an
/// activation of that one use it freely, so one that must outlive calls is declared in the main
/// program.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub mode: Mode,
    pub span: Span,
}

/// How a variable gets its storage, and so which [`Argument`](crate::Argument) a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Not a parameter.
    Local,
    /// A copy of the argument, which may be an array. Takes `Value`.
    Value,
    /// The argument, evaluated afresh at each use; never an array. Takes `Name`.
    Name,
    /// A variable, array or slice that is fixed at the call. Takes `Reference` or `Copied`.
    Reference,
    /// Like `Reference`, but starts as zero. Takes `Copied`.
    Result,
    /// A formal procedure. Takes `Lambda`, or `Value` to pass on another of the same signature.
    Procedure,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub doc: Vec<String>,
    pub variable: VarId,
    /// Made of literals, lists, earlier constants and routines that are `const fn`.
    pub value: Expr,
}

/// Procedures are only ever called; one that is passed or stored is wrapped in a
/// [`Lambda`](crate::Lambda).
#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: String,
    pub doc: Vec<String>,
    pub parameters: Vec<VarId>,
    pub result: Type,
    /// Ends in the procedure's value, if it has one.
    pub body: Block,
    pub nesting: Nesting,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    /// Declared in the main program or on its own, and so part of the crate's interface.
    Outermost,
    /// Declared in another procedure, or made up by the front end.
    Inner,
    /// Has no source. Its body is only a run error that names it, which the user will replace by
    /// Rust that may do anything with its arguments.
    External,
}

/// The parameters and result of a formal or stored procedure.
///
/// Every lambda of the signature uses these same variables as its parameters, which is how they all
/// come to be passed alike. So give formals one signature only if one can be passed to the other.
#[derive(Clone, Debug)]
pub struct Signature {
    pub parameters: Vec<VarId>,
    /// Not `Never`, even for a label: rustc could not tell that a call which gives a `Result` never returns.
    pub result: Type,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    pub span: Span,
}

/// Record classes that one reference may designate, directly or through a chain of shared classes.
#[derive(Clone, Debug)]
pub struct Family {
    pub classes: Vec<ClassId>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: String,
    pub doc: Vec<String>,
    pub family: FamilyId,
    pub fields: Vec<FieldId>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    pub class: ClassId,
}

impl Program {
    /// A program whose main procedure is empty.
    pub fn new(library: &'static Library) -> Self {
        let mut variables = Table::default();
        let device = variables.push(Variable {
            name: "io".to_owned(),
            ty: Type::Library(library.device, Vec::new()),
            mode: Mode::Value,
            span: Span::default(),
        });
        let mut procedures = Table::default();
        let main = procedures.push(Procedure {
            name: "program".to_owned(),
            doc: Vec::new(),
            parameters: vec![device],
            result: Type::Unit,
            body: Vec::new(),
            nesting: Nesting::Inner,
            span: Span::default(),
        });
        Self {
            doc: Vec::new(),
            library,
            main,
            device,
            constants: Vec::new(),
            statement_numbers: Vec::new(),
            variables,
            procedures,
            signatures: Table::default(),
            labels: Table::default(),
            families: Table::default(),
            classes: Table::default(),
            fields: Table::default(),
        }
    }

    pub fn add_variable(&mut self, name: &str, ty: Type, mode: Mode, span: Span) -> VarId {
        self.variables.push(Variable { name: name.to_owned(), ty, mode, span })
    }

    pub fn add_label(&mut self, name: &str, span: Span) -> LabelId {
        self.labels.push(Label { name: name.to_owned(), span })
    }

    /// The value of a variable.
    pub fn load(&self, variable: VarId, span: Span) -> Expr {
        Expr::load(crate::Place::Variable(variable), self.variables[variable].ty.clone(), span)
    }
}
