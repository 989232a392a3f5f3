//! The program with its names resolved and its expressions grouped.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use algolx_ir::{Note, Table, ids};
use algolx_source::Span;

use super::ast::{Kind, TypeEntry};
use super::builtins::{Builtin, Function};
use super::value::{Location, Value};

ids!(VariableId, RoutineId, LabelId, FormalId);

#[derive(Default)]
pub struct Tree {
    pub doc: Vec<String>,
    pub body: Block,
    pub variables: Table<VariableId, Variable>,
    pub routines: Table<RoutineId, Routine>,
    pub labels: Table<LabelId, Label>,
    pub formals: Table<FormalId, Formal>,
    /// Formals that are given as arguments for other formals.
    pub handovers: Vec<(FormalId, FormalId)>,
    pub dumps: Vec<DumpPage>,
    pub scopes: Vec<Names>,
    /// The names that are known in every scope.
    pub procedures: HashMap<String, RoutineId>,
    /// Where an integer stands for a label.
    pub numeric_labels: HashSet<Span>,
}

/// The names of one procedure, or of the main program.
pub struct Names {
    pub owner: Option<RoutineId>,
    pub meanings: HashMap<String, Meaning>,
    pub type_entries: Vec<(Kind, TypeEntry)>,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(VariableId),
    Routine(RoutineId),
    /// A parameter that is written `F()`.
    Formal(FormalId),
    Label(LabelId),
    Builtin(Builtin),
}

pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub rank: usize,
    pub storage: Storage,
    pub is_assigned: bool,
    pub span: Span,
}

pub enum Storage {
    /// Nothing is on a stack, so a procedure's variables keep their values too.
    Static { lengths: Vec<i64>, filling: Vec<Value> },
    /// A parameter of value. It has a static cell only if something outside a call looks at it.
    Input { has_cell: bool },
    /// A parameter of name, or an array parameter.
    Address,
    /// Assigned once, by the compiler.
    Temporary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Procedure,
    Function,
    External,
    Subroutine,
    Input,
    Output,
}

pub struct Routine {
    pub name: String,
    pub name_span: Span,
    pub doc: Vec<String>,
    pub class: Class,
    pub parameters: Vec<Parameter>,
    pub kind: Kind,
    /// Whether it has a statement `NAME() = ...`.
    pub sets_value: bool,
    /// Whether an expression calls it.
    pub value_is_used: bool,
    /// The procedures and functions that it calls or passes on.
    pub callees: Vec<RoutineId>,
    /// Whether a call may assign to variables that are not its arguments.
    pub has_side_effects: bool,
    pub is_in_procedure: bool,
    pub body: Block,
    pub span: Span,
}

impl Routine {
    pub fn has_value(&self) -> bool {
        self.sets_value || self.value_is_used
    }
}

#[derive(Clone, Copy)]
pub enum Parameter {
    Variable(VariableId),
    Formal(FormalId),
}

/// A program-reference parameter, whose nature is inferred from its uses.
pub struct Formal {
    pub name: String,
    pub slot: Slot,
    /// The type that its name has, if it is written `F()`.
    pub kind: Option<Kind>,
    pub span: Span,
}

/// What a parameter takes, or what an argument is.
#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Value(Kind),
    /// A variable, or an array of this many dimensions.
    Address(Kind, usize),
    Label,
    Subroutine,
    Segment,
    Input,
    Output,
    Format,
    Callable(Rc<Shape>),
    /// A program reference that nothing uses.
    Unused,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub slots: Vec<Slot>,
    pub result: Option<Kind>,
}

/// Any name that may be used before it is defined.
pub struct Label {
    pub name: String,
    pub definition: Option<Definition>,
    pub span: Span,
}

pub enum Definition {
    Statement,
    Segment,
    /// A subroutine or a data set.
    Routine(RoutineId),
    Format {
        phrases: String,
        doc: Vec<String>,
    },
    Formal(FormalId),
}

pub type Block = Vec<Statement>;

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Note(Note),
    Label(LabelId, Option<Counting>),
    /// An assignment or a call.
    Evaluate(Value),
    Goto(LabelId),
    Switch(Value, Vec<LabelId>),
    Stop,
    If {
        condition: Value,
        then: Block,
        otherwise: Block,
    },
    Until(Value, Block),
    For(Vec<ForElement>, Block),
    Enter(LabelId),
    Return,
    SetValue {
        value: Value,
        is_monitored: bool,
    },
    Read {
        data_set: LabelId,
        sentinel: Option<Location>,
    },
    Write {
        data_set: Option<LabelId>,
        format: LabelId,
    },
    Get(Location),
    Put(Value),
    /// Where a subroutine or procedure stands, which is where running off its end leads.
    Declared(RoutineId),
    Segment(String, Block),
    External(String),
    /// From here on, each counted label is printed as it is passed.
    ListLabels,
}

/// The statements that a member of an iteration list stands for (chapter VI).
pub struct ForElement {
    pub start: Value,
    pub test_and_step: Option<(Value, Value)>,
}

/// What happens on arriving at a label of a program that is being monitored.
#[derive(Clone)]
pub struct Counting {
    /// The name by which the runtime knows the label.
    pub key: String,
    pub trace: Option<Trace>,
}

#[derive(Clone, Copy)]
pub enum Trace {
    Always,
    Arrival(u32),
}

/// What a `DUMP` shows, in order.
pub struct DumpPage {
    pub procedure: Option<String>,
    pub labels: Vec<String>,
    pub variables: Vec<VariableId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Routine(RoutineId),
    Formal(FormalId),
    /// Only as an argument.
    Library(Function),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Value),
    Variable(Location),
    Array(VariableId, Vec<Option<Value>>, Span),
    Label(LabelId, Span),
    Callable(Callee, Span),
}

impl Statement {
    /// The blocks that are part of this statement.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let blocks = match &self.kind {
            StatementKind::If { then, otherwise, .. } => [Some(then), Some(otherwise)],
            StatementKind::Until(_, body)
            | StatementKind::For(_, body)
            | StatementKind::Segment(_, body) => [Some(body), None],
            _ => [None, None],
        };
        blocks.into_iter().flatten()
    }

    /// The expressions that are directly part of this statement.
    pub fn values(&self) -> Vec<&Value> {
        match &self.kind {
            StatementKind::Evaluate(value)
            | StatementKind::Switch(value, _)
            | StatementKind::If { condition: value, .. }
            | StatementKind::Until(value, _)
            | StatementKind::SetValue { value, .. }
            | StatementKind::Put(value) => vec![value],
            StatementKind::For(elements, _) => elements
                .iter()
                .flat_map(|element| {
                    let others = element.test_and_step.iter().flat_map(|(test, step)| [test, step]);
                    others.chain([&element.start])
                })
                .collect(),
            StatementKind::Get(location) | StatementKind::Read { sentinel: Some(location), .. } => {
                location.subscripts.iter().collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Visits every statement of a block, however deeply it is nested.
pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        statement.blocks().for_each(|inner| walk(inner, visit));
    }
}

impl Tree {
    /// The main program's body, and every routine's.
    pub fn bodies(&self) -> impl Iterator<Item = (Option<RoutineId>, &Block)> {
        let routines = self.routines.iter().map(|(id, routine)| (Some(id), &routine.body));
        std::iter::once((None, &self.body)).chain(routines)
    }

    /// The subroutine or data set that a label names.
    pub fn routine_of(&self, label: LabelId) -> Option<RoutineId> {
        match self.labels[label].definition {
            Some(Definition::Routine(routine)) => Some(routine),
            _ => None,
        }
    }
}
