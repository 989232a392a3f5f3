//! Turns the analysed tree into the IR.

mod debugging;
mod expression;
mod library;
mod names;
mod notes;
mod recovery;
mod routines;
mod statement;

use std::collections::HashMap;

use algolx_ir::{self as ir, Argument, Place, ProcId, Program, SignatureId, Table, Type, VarId};
use algolx_source::{Arithmetic, Comments, SourceFile, Span};

use self::notes::Notes;
use crate::analysis::{Analysed, Class, Recovery, Sharing};
use crate::runtime::{self, Operation};
use crate::tree::{LabelId, MAIN, Position, RoutineId, SymbolId, Tree};

/// Where an identifier's value is.
#[derive(Clone, Debug)]
enum Binding {
    /// In a variable that is never assigned.
    Value(VarId),
    /// It is the name of this place, and is not kept.
    Name(Place),
    Routine(RoutineId),
}

struct Lowerer<'a> {
    tree: &'a Tree,
    sharing: &'a Sharing,
    arithmetic: Arithmetic,
    program: Program,
    notes: Notes<'a>,
    bindings: Table<SymbolId, Option<Binding>>,
    /// `None` for a routine that is written out where it is called.
    procedures: Table<RoutineId, Option<ProcId>>,
    labels: Table<LabelId, ir::LabelId>,
    signatures: HashMap<Class, SignatureId>,
    /// What the device calls each handler.
    handler_names: HashMap<RoutineId, String>,
    /// The variable that holds the handlers, if they are values.
    handler_table: Option<VarId>,
    /// Whether the code in hand is the main procedure's own, so that returning ends the run.
    is_main: bool,
    /// For a traceback: the routine's depth of calls, and the unit that was marked last.
    trace: Option<(VarId, Position)>,
}

pub fn lower(
    analysed: &Analysed,
    comments: Vec<(&SourceFile, Comments)>,
    arithmetic: Arithmetic,
) -> Program {
    let Analysed { tree, recovery, sharing } = analysed;
    let mut program = Program::new(runtime::LIBRARY.get(arithmetic));
    let labels = tree.labels.map(|label| program.add_label(&label.name, label.span));
    let mut lowerer = Lowerer {
        tree,
        sharing,
        arithmetic,
        program,
        notes: Notes::default(),
        bindings: tree.symbols.map(|_| None),
        procedures: tree.routines.map(|_| None),
        labels,
        signatures: HashMap::new(),
        handler_names: HashMap::new(),
        handler_table: None,
        is_main: false,
        trace: None,
    };
    tree.routines.ids().skip(1).for_each(|routine| lowerer.heading(routine));
    if *recovery == Recovery::ByValue {
        lowerer.add_handler_table();
    }
    // The main program comes first, since it declares what the others have in common.
    for (unit, notes) in Notes::by_unit(tree, comments) {
        lowerer.notes = notes;
        if unit == MAIN { lowerer.main() } else { lowerer.definition(unit) }
    }
    lowerer.program
}

impl Lowerer<'_> {
    fn operation(
        &self,
        operation: &'static Operation,
        arguments: Vec<Argument>,
        ty: Type,
        span: Span,
    ) -> ir::Expr {
        ir::Expr::routine(operation.get(self.arithmetic), arguments, ty, span)
    }

    fn device(&self, span: Span) -> Argument {
        Argument::Borrowed(self.program.load(self.program.device, span))
    }

    /// A new variable, and the statement that gives it its value.
    fn hold(&mut self, name: &str, value: ir::Expr) -> (VarId, ir::Expr) {
        let span = value.span;
        let variable = self.program.add_variable(name, value.ty.clone(), ir::Mode::Local, span);
        (variable, ir::Expr::declare(variable, Some(value), span))
    }
}

/// An expression that needs some statements before it.
fn after(mut statements: ir::Block, value: ir::Expr) -> ir::Expr {
    if statements.is_empty() {
        return value;
    }
    let (ty, span) = (value.ty.clone(), value.span);
    statements.push(value);
    ir::Expr::block(statements, ty, span)
}
