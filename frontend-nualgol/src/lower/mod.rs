//! The syntax tree into the IR, with names resolved and types checked on the way.
//!
//! After an error a method gives [`Reported`], and lowering goes on at the next statement.

mod aids;
mod argument;
mod block;
mod call;
mod conversion;
mod declaration;
mod device;
mod directive;
mod expression;
mod format;
mod jump;
mod list;
mod logic;
mod numbered;
mod procedure;
mod repetition;
mod scope;
mod signature;
mod sink;
mod standard;
mod statement;
mod string;
mod transput;
mod usage;
mod variable;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;

use algolx_ir::{
    Argument, Block, Expr, Mode, Nesting, Place, ProcId, Procedure, Program, Routine, Type, VarId,
};
use algolx_source::{Arithmetic, Diagnostic, Repetition, SourceFile, Span};

use crate::Options;
use crate::ast::{self, Ty};
use crate::inference::{Knowledge, Survey};
use crate::library::{self, LIBRARY};
use scope::{Context, Scope, Symbol, SymbolId};
pub use standard::is_standard;

/// An error for which there is a diagnostic already.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Lowered<T> = Result<T, Reported>;

/// An expression with its ALGOL type, which the IR's does not always tell.
#[derive(Clone)]
struct Value {
    expr: Expr,
    ty: Ty,
}

/// What stands for a parameter: text of the program, or a parameter of a made-up lambda.
#[derive(Clone, Copy)]
enum Actual<'a> {
    Source(&'a ast::Expr),
    Parameter(SymbolId, Span),
}

impl Actual<'_> {
    fn span(self) -> Span {
        match self {
            Self::Source(expr) => expr.span,
            Self::Parameter(_, span) => span,
        }
    }
}

/// Work that waits until the block that gave rise to it has been lowered.
type Job<'a> = Box<dyn FnOnce(&mut Lowering<'a>) + 'a>;

struct Lowering<'a> {
    program: Program,
    arithmetic: Arithmetic,
    diagnostics: Vec<Diagnostic>,
    /// In the survey nothing is `known` yet, and the program that is made is thrown away.
    is_survey: bool,
    survey: Survey,
    known: &'a Knowledge,
    aids: &'a aids::Aids<'a>,
    watchlist: aids::Watchlist,
    scopes: Vec<Scope>,
    /// The keys of the names in all of the scopes.
    declared: HashSet<String>,
    symbols: Vec<Symbol<'a>>,
    context: Context,
    jobs: VecDeque<(Context, Job<'a>)>,
    /// The procedures of the elements that are not the program.
    externals: HashMap<String, SymbolId>,
    /// The procedures that are made for a symbol, told apart by some numbers.
    instances: HashMap<(SymbolId, Vec<usize>), ProcId>,
    /// For numbered formals: by class, calling procedure, form and type.
    dispatchers: HashMap<(Span, Option<Span>, usize, Option<Ty>), ProcId>,
    signatures: signature::Signatures,
    formats: format::Formats,
    /// By list, and by whether it is read.
    list_usages: HashMap<(SymbolId, bool), Rc<usage::Usage>>,
    expansion: jump::Expansion,
    repeated: Repetition,
    /// The variables of made-up loops, which nothing else can change.
    counters: BTreeSet<VarId>,
    /// For warning 93: the first use of each simple variable, and those that may be assigned.
    first_uses: BTreeMap<VarId, Span>,
    assigned: BTreeSet<VarId>,
}

pub fn lower(
    sources: &[SourceFile],
    elements: &[ast::Element],
    options: &Options,
) -> (Program, Vec<Diagnostic>) {
    let aids = aids::Aids::new(sources, elements, options.no_debug);
    let nothing = Knowledge::default();
    let mut first = Lowering::new(&nothing, &aids, options.arithmetic, true);
    first.elements(elements);
    if crate::has_error(&first.diagnostics) {
        return (first.program, first.diagnostics);
    }
    let known = Knowledge::infer(first.survey);
    let mut second = Lowering::new(&known, &aids, options.arithmetic, false);
    second.elements(elements);
    second.instrument();
    first.diagnostics.append(&mut second.diagnostics);
    (second.program, first.diagnostics)
}

impl<'a> Lowering<'a> {
    fn new(
        known: &'a Knowledge,
        aids: &'a aids::Aids<'a>,
        arithmetic: Arithmetic,
        is_survey: bool,
    ) -> Self {
        Self {
            program: Program::new(&LIBRARY),
            arithmetic,
            diagnostics: Vec::new(),
            is_survey,
            survey: Survey::default(),
            known,
            aids,
            watchlist: aids::Watchlist::default(),
            scopes: vec![Scope::default()],
            declared: HashSet::new(),
            symbols: Vec::new(),
            context: Context::default(),
            jobs: VecDeque::new(),
            externals: HashMap::new(),
            instances: HashMap::new(),
            dispatchers: HashMap::new(),
            signatures: signature::Signatures::default(),
            formats: format::Formats::default(),
            list_usages: HashMap::new(),
            expansion: jump::Expansion::default(),
            repeated: Repetition::default(),
            counters: BTreeSet::new(),
            first_uses: BTreeMap::new(),
            assigned: BTreeSet::new(),
        }
    }

    fn error(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }

    /// Notes that the `text` of a declaration is written out once more.
    fn count_repeated(&mut self, text: Span, name: &ast::Name) -> Lowered<()> {
        self.repeated.add(text.range().len(), name.span).map_err(|error| self.error(error))
    }

    fn warn(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn later(&mut self, context: Context, job: impl FnOnce(&mut Self) + 'a) {
        self.jobs.push_back((context, Box::new(job)));
    }

    /// Lowers something as if it stood in another place.
    fn within<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = outer;
        result
    }

    fn ir_type(&self, ty: Ty) -> Type {
        library::type_of(ty, self.arithmetic)
    }

    fn io(&self, span: Span) -> Argument {
        Argument::Borrowed(self.program.load(self.program.device, span))
    }

    /// Evaluates `value` once, into a new variable, and gives that variable's value.
    fn temporary(&mut self, name: &str, value: Expr, block: &mut Block) -> Expr {
        let span = value.span;
        let variable = self.program.add_variable(name, value.ty.clone(), Mode::Local, span);
        block.push(Expr::declare(variable, Some(value), span));
        self.program.load(variable, span)
    }

    /// Evaluates the subscripts of a place once, so that it can be named again.
    fn pin_subscripts(&mut self, place: &mut Place, block: &mut Block) {
        if let Place::Element(_, subscripts) = place {
            for subscript in subscripts {
                let is_counter =
                    subscript.as_variable().is_some_and(|id| self.counters.contains(&id));
                if !subscript.is_literal() && !is_counter {
                    *subscript = self.temporary("index", subscript.clone(), block);
                }
            }
        }
    }

    /// A procedure that the source does not have, and that has no value.
    fn made_up(&mut self, name: String, parameters: Vec<VarId>, body: Block, span: Span) -> ProcId {
        let (doc, result, nesting) = (Vec::new(), Type::Unit, Nesting::Inner);
        self.program.procedures.push(Procedure {
            name,
            doc,
            parameters,
            result,
            body,
            nesting,
            span,
        })
    }
}

/// A call of a routine with plain values.
fn apply(
    routine: &'static Routine,
    values: impl IntoIterator<Item = Expr>,
    ty: Type,
    span: Span,
) -> Expr {
    Expr::routine(routine, values.into_iter().map(lend).collect(), ty, span)
}

/// A string or another handle is borrowed; anything else is passed as it is.
fn lend(value: Expr) -> Argument {
    let temporary = [&library::DEVICE, &library::OUTCOME, &library::ELEMENT_NAME];
    let is_temporary_handle = matches!(value.ty, Type::Library(ty, _) if temporary.contains(&ty));
    if value.ty.is_copy() || is_temporary_handle {
        Argument::Value(value)
    } else {
        Argument::Borrowed(value)
    }
}

fn count(value: usize, span: Span) -> Expr {
    Expr::integer(value as i64, library::count_type(), span)
}

/// Ends the run with one of the messages of table 10-2.
fn run_error(failure: &'static Routine, detail: impl Into<String>, span: Span) -> Expr {
    let failure = apply(failure, [], library::of(&library::FAILURE), span);
    apply(&library::RAISE, [failure, Expr::str(detail, span)], Type::Never, span)
}

fn call_procedure(procedure: ProcId, values: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    let arguments = values.into_iter().map(Argument::Value).collect();
    Expr::call(algolx_ir::Callee::Procedure(procedure), arguments, Type::Unit, span)
}
