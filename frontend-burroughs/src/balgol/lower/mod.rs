//! Turns the resolved program into the IR.

mod arithmetic;
mod calls;
mod conditions;
mod counters;
mod items;
mod loops;
mod monitoring;
mod runtime;
mod statements;
mod subroutines;
mod transput;
mod values;

use std::collections::{HashMap, HashSet};

use algolx_ir::{
    Argument, Block, Expr, F64, I32, I64, LabelId, Mode, Nesting, ProcId, Procedure, Program,
    Routine, Signature, SignatureId, Table, Type, VarId,
};
use algolx_source::{Arithmetic, Diagnostic, Span};

use super::ast::Kind;
use super::control::Control;
use super::tree::{self, FormalId, RoutineId, Tree, VariableId};
use super::words::Words;
use counters::Counters;
use monitoring::Watchlist;
use subroutines::Linkage;

/// Whose statements are being lowered.
#[derive(Clone, Copy, Default)]
struct Context {
    /// The procedure or function that `P() = ...` sets, or the data set whose items these are.
    procedure: Option<RoutineId>,
    /// What `RETURN` leaves.
    routine: Option<RoutineId>,
    /// Whether the statements end up in the main program's own body.
    is_main: bool,
}

struct Lowerer<'a> {
    tree: &'a Tree,
    control: Control<'a>,
    words: Words<'a>,
    is_exact: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
    program: Program,
    context: Context,
    /// The declarations that open the main program. Every lasting variable is there.
    statics: Block,
    variables: Table<VariableId, VarId>,
    /// A parameter that is never used is left out.
    formals: HashMap<FormalId, VarId>,
    /// A subroutine that stays in place has no procedure.
    procedures: HashMap<RoutineId, ProcId>,
    /// The parameters of each procedure and signature, with a gap for each that is left out.
    procedure_slots: HashMap<ProcId, Vec<Option<VarId>>>,
    signature_slots: HashMap<SignatureId, Vec<Option<VarId>>>,
    labels: HashMap<tree::LabelId, LabelId>,
    formats: HashMap<tree::LabelId, VarId>,
    counters: Counters,
    /// The variables that the data set in hand has filled so far.
    just_read: HashSet<VariableId>,
    linkage: Linkage,
    watchlist: Watchlist,
}

pub fn lower(
    tree: &Tree,
    arithmetic: Arithmetic,
    is_cards: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let is_exact = arithmetic == Arithmetic::Exact;
    let library = if is_cards { &runtime::FOR_CARDS } else { &runtime::FOR_PLAIN_TEXT };
    let mut lowerer = Lowerer {
        tree,
        control: Control::of(tree, is_exact, diagnostics),
        words: Words::of(tree, is_exact),
        is_exact,
        diagnostics,
        program: Program { doc: tree.doc.clone(), ..Program::new(library) },
        context: Context { is_main: true, ..Context::default() },
        statics: Vec::new(),
        variables: Table::default(),
        formals: HashMap::new(),
        procedures: HashMap::new(),
        procedure_slots: HashMap::new(),
        signature_slots: HashMap::new(),
        labels: HashMap::new(),
        formats: HashMap::new(),
        counters: Counters::default(),
        just_read: HashSet::new(),
        linkage: Linkage::default(),
        watchlist: Watchlist::default(),
    };
    lowerer.declare_items();
    lowerer.find_counters();
    let body = lowerer.block(&tree.body, false);
    lowerer.define_free_routines();
    lowerer.define_dump();
    let Lowerer { mut program, mut statics, mut watchlist, .. } = lowerer;
    statics.extend(body);
    let main = program.main;
    program.procedures[main].body = statics;
    watchlist.instrument(&mut program);
    program
}

impl Lowerer<'_> {
    fn type_of(&self, kind: Kind) -> Type {
        match (kind, self.is_exact) {
            (Kind::Boolean, _) => Type::Bool,
            (Kind::Integer, true) => Type::Number(&runtime::INT),
            (Kind::Integer, false) => Type::Number(&I64),
            (Kind::Real, true) => Type::Number(&runtime::REAL),
            (Kind::Real, false) => Type::Number(&F64),
        }
    }

    fn number_type(&self, is_real: bool) -> Type {
        self.type_of(if is_real { Kind::Real } else { Kind::Integer })
    }

    fn local(&mut self, name: &str, ty: Type, span: Span) -> VarId {
        self.program.add_variable(name, ty, Mode::Local, span)
    }

    /// A variable that starts as zero and lasts for the whole run.
    fn new_static(&mut self, name: &str, ty: Type, span: Span) -> VarId {
        let variable = self.local(name, ty, span);
        self.statics.push(Expr::declare(variable, None, span));
        variable
    }

    /// Adds to `block` a variable that holds `value`, and gives the variable's value.
    fn kept(&mut self, name: &str, value: Expr, block: &mut Block) -> Expr {
        let span = value.span;
        let variable = self.local(name, value.ty.clone(), span);
        block.push(Expr::declare(variable, Some(value), span));
        self.program.load(variable, span)
    }

    /// A procedure with no parameters and no counterpart in the source.
    fn made_up(&mut self, name: &str, body: Block, span: Span) -> ProcId {
        self.program.procedures.push(Procedure {
            name: name.to_owned(),
            doc: Vec::new(),
            parameters: Vec::new(),
            result: Type::Unit,
            body,
            nesting: Nesting::Inner,
            span,
        })
    }

    fn new_signature(&mut self, slots: Vec<Option<VarId>>, result: Type) -> SignatureId {
        let parameters = slots.iter().flatten().copied().collect();
        let signature = self.program.signatures.push(Signature { parameters, result });
        self.signature_slots.insert(signature, slots);
        signature
    }

    /// A method or macro of the device.
    fn on_device(
        &self,
        routine: &'static Routine,
        arguments: impl IntoIterator<Item = Argument>,
        ty: Type,
        span: Span,
    ) -> Expr {
        on_device(&self.program, routine, arguments, ty, span)
    }
}

fn on_device(
    program: &Program,
    routine: &'static Routine,
    arguments: impl IntoIterator<Item = Argument>,
    ty: Type,
    span: Span,
) -> Expr {
    let device = Argument::Borrowed(program.load(program.device, span));
    Expr::routine(routine, std::iter::once(device).chain(arguments).collect(), ty, span)
}

fn apply(
    routine: &'static Routine,
    operands: impl IntoIterator<Item = Expr>,
    ty: Type,
    span: Span,
) -> Expr {
    Expr::routine(routine, operands.into_iter().map(Argument::Value).collect(), ty, span)
}

fn run_error(message: impl Into<String>, span: Span) -> Expr {
    apply(&runtime::FAIL, [Expr::str(message, span)], Type::Never, span)
}

/// A plain count, of the host's type.
fn count(number: usize, span: Span) -> Expr {
    Expr::integer(number as i64, Type::Number(&I32), span)
}

fn call_of(procedure: ProcId, span: Span) -> Expr {
    Expr::call(algolx_ir::Callee::Procedure(procedure), Vec::new(), Type::Unit, span)
}

/// `value`, after the statements of `first` if there are any.
fn after(mut first: Block, value: Expr) -> Expr {
    if first.is_empty() {
        return value;
    }
    let (ty, span) = (value.ty.clone(), value.span);
    first.push(value);
    Expr::block(first, ty, span)
}
