//! Checks names and types, and writes the IR.

mod adapters;
mod aids;
mod blocks;
mod calls;
mod conversions;
mod declarations;
mod designators;
mod notes;
mod numbers;
mod operators;
mod procedures;
mod programs;
mod records;
mod scope;
mod statements;
mod strings;
mod transput;
mod units;
mod versions;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use algolx_ir::{
    Argument, Expr, ExprKind, FamilyId, Mode, Place, ProcId, Program, Routine, Type, VarId,
};
use algolx_source::{Arithmetic, Comments, Diagnostic, Repetition, SourceFile, Span};

use self::adapters::Variant;
use self::aids::Aids;
use self::notes::Remarks;
use self::scope::{Class, Declared, Scope};
use crate::ast::{Node, NodeKind, Unit};
use crate::codes::Code;
use crate::facts::{Facts, Selection};
use crate::library::{self, Machine};
use crate::pseudo_listing::Symbols;
use crate::settings::{Level, Settings};
use crate::types::{Site, Ty};
use crate::{Edition, Options, subarrays};

/// A parsed job.
pub struct Compilation<'a> {
    pub file: &'a SourceFile,
    pub units: Vec<Unit>,
    pub comments: Comments,
    pub settings: Settings,
    /// Kept only for the debugging aids.
    pub symbols: Option<Symbols<'a>>,
}

impl Compilation<'_> {
    pub fn has_main(&self) -> bool {
        self.units.iter().any(|unit| matches!(unit, Unit::Main(_)))
    }
}

/// Lowers the program again and again, until a pass learns nothing new about it.
pub fn program(
    compilations: &[Compilation<'_>],
    options: &Options,
    mut facts: Facts,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let level = compilations.iter().map(|it| it.settings.level()).fold(Level::Nothing, Level::max);
    let has_time_limit = compilations.iter().any(|it| it.settings.seconds.is_some());
    let lower = |facts: &Facts, aids| {
        let mut lowering = Lowering::new(options, facts, aids);
        lowering.compilations(compilations);
        (lowering.program, lowering.learnt, lowering.diagnostics)
    };
    loop {
        let (program, mut learnt, mut found) = lower(&facts, Aids::new(Level::Nothing, false));
        if learnt == facts {
            learnt.moving.append(&mut subarrays::moving(&program));
        }
        if learnt == facts {
            diagnostics.append(&mut found);
            // The aids come last, so that they have no say in what is learnt.
            let has_aids = level > Level::Nothing || has_time_limit;
            return if has_aids {
                lower(&facts, Aids::new(level, has_time_limit)).0
            } else {
                program
            };
        }
        facts = learnt;
    }
}

/// An expression or statement, with its Algol W type.
#[derive(Clone, Debug)]
struct Value {
    expr: Expr,
    ty: Ty,
}

impl Value {
    fn statement(expr: Expr) -> Self {
        Self { expr, ty: Ty::Statement }
    }

    /// Stands in for something that has been reported.
    fn wrong(span: Span) -> Self {
        Self { expr: Expr::zero(Type::Bool, span), ty: Ty::Wrong }
    }
}

struct Lowering<'a> {
    program: Program,
    arithmetic: Arithmetic,
    machine: &'static Machine,
    edition: Edition,
    edition_is_given: bool,
    known: &'a Facts,
    learnt: Facts,
    diagnostics: Vec<Diagnostic>,
    scopes: Vec<Scope>,
    /// How many procedure bodies enclose what is being lowered.
    depth: usize,
    remarks: Remarks<'a>,
    aids: Aids<'a>,
    classes: HashMap<Site, Class>,
    families: HashMap<Site, FamilyId>,
    /// `None` while they are being made.
    variants: HashMap<Site, Option<Rc<[Variant]>>>,
    /// The further versions of each procedure, and how many there are in all.
    versions: HashMap<ProcId, Vec<(Selection, ProcId)>>,
    version_count: usize,
    repeated: Repetition,
    /// The separately compiled procedures, by the names that link to them.
    entries: HashMap<String, Vec<Declared>>,
    /// The predeclared values that have become variables, with their declarations.
    prelude: BTreeMap<&'static str, (VarId, Expr)>,
    /// The predeclared values that are passed by name, each with its formal parameter.
    constants_by_name: Vec<(&'static str, Site)>,
    /// The declarations of the variables that are assigned to, or passed on by name.
    targets: HashSet<Site>,
    depends_on_layout: bool,
    scans_cards: bool,
}

impl<'a> Lowering<'a> {
    fn new(options: &Options, known: &'a Facts, aids: Aids<'a>) -> Self {
        let machine = library::machine(options.arithmetic);
        let likely = if known.needs_june { Edition::June } else { Edition::February };
        Self {
            program: Program::new(machine.library),
            arithmetic: options.arithmetic,
            machine,
            edition: options.edition.unwrap_or(likely),
            edition_is_given: options.edition.is_some(),
            known,
            learnt: known.clone(),
            diagnostics: Vec::new(),
            scopes: Vec::new(),
            depth: 0,
            remarks: Remarks::default(),
            aids,
            classes: HashMap::new(),
            families: HashMap::new(),
            variants: HashMap::new(),
            versions: HashMap::new(),
            version_count: 0,
            repeated: Repetition::default(),
            entries: HashMap::new(),
            prelude: BTreeMap::new(),
            constants_by_name: Vec::new(),
            targets: HashSet::new(),
            depends_on_layout: false,
            scans_cards: false,
        }
    }

    /// Lowers anything; what it may be is for the caller to check.
    fn value(&mut self, node: &Node) -> Value {
        let span = node.span;
        match &node.kind {
            NodeKind::Empty => Value::statement(Expr::block(Vec::new(), Type::Unit, span)),
            NodeKind::Constant(constant) => self.constant(constant, span),
            NodeKind::Name(_) | NodeKind::Applied(..) | NodeKind::Substring { .. } => {
                let actual = self.actual(node);
                self.evaluate(actual).unwrap_or_else(|error| self.report(error))
            }
            NodeKind::Star => self.report(
                Code::ArrayUse
                    .error(span, "`*` can stand only among the subscripts of an array")
                    .with_hint("`A(I, *)` passes a row of `A` to a procedure"),
            ),
            NodeKind::Parenthesised(inner) => self.expression(inner),
            NodeKind::Formula(terms) => self.formula(terms, span),
            NodeKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref(), span)
            }
            NodeKind::CaseExpression { selector, arms } => {
                self.case_expression(selector, arms, span)
            }
            NodeKind::CaseStatement { selector, arms } => self.case_statement(selector, arms, span),
            NodeKind::Block(block) => {
                let value = self.inner_block(block, span);
                self.learnt.needs_june |= !matches!(value.ty, Ty::Statement | Ty::Wrong);
                value
            }
            NodeKind::Assignment { targets, value } => self.assignment(targets, value, span),
            NodeKind::Goto(label) => self.goto(label, span),
            NodeKind::Assert(condition) => self.assertion(condition, span),
            NodeKind::For { control, values, body } => self.for_loop(control, values, body, span),
            NodeKind::While { condition, body } => self.while_loop(condition, body, span),
        }
    }

    fn expression(&mut self, node: &Node) -> Value {
        let value = self.value(node);
        self.require_value(value, node.span)
    }

    fn require_value(&mut self, value: Value, span: Span) -> Value {
        if value.ty != Ty::Statement {
            return value;
        }
        let hint =
            "only a procedure with a type, or a block that ends in an expression, has a value";
        self.report(Code::Syntax.error(span, "an expression is needed here").with_hint(hint))
    }

    fn require_statement(&mut self, value: Value, span: Span) -> Expr {
        if !matches!(value.ty, Ty::Statement | Ty::Wrong) {
            let error = Code::Syntax.error(span, "an expression cannot stand as a statement");
            self.report(error.with_hint("its value would be lost; an assignment is written `:=`"));
        }
        value.expr
    }

    /// An integer or logical expression, where the grammar allows nothing else.
    fn expression_of(&mut self, node: &Node, ty: &Ty, code: Code, role: &str) -> Expr {
        let value = self.expression(node);
        if !ty.accepts(&value.ty) {
            let (wanted, found) = (self.describe(ty), self.describe(&value.ty));
            let error = code.error(node.span, format!("{role} must be {wanted}, not {found}"));
            self.report(error.with_hint(conversions::advice(ty, &value.ty)));
        }
        value.expr
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Value {
        let span = diagnostic.span;
        self.diagnostics.push(diagnostic);
        Value::wrong(span)
    }

    fn temporary(&mut self, name: &str, ty: &Ty, span: Span) -> VarId {
        let ty = self.ir_type(ty);
        self.program.add_variable(name, ty, Mode::Local, span)
    }

    /// Evaluates an expression into a new variable at the end of `block`, and gives that variable.
    fn kept(&mut self, name: &str, expr: Expr, block: &mut Vec<Expr>) -> Expr {
        let span = expr.span;
        let variable = self.program.add_variable(name, expr.ty.clone(), Mode::Local, span);
        block.push(Expr::declare(variable, Some(expr), span));
        self.program.load(variable, span)
    }

    /// Whether evaluating an expression twice in a row is as good as doing so once.
    fn is_repeatable(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Load(Place::Variable(id)) => self.program.variables[*id].mode != Mode::Name,
            ExprKind::Unary(_, operand) => self.is_repeatable(operand),
            ExprKind::Binary(_, a, b) => self.is_repeatable(a) && self.is_repeatable(b),
            _ => false,
        }
    }

    fn device(&self, span: Span) -> Expr {
        self.program.load(self.program.device, span)
    }

    fn is_native(&self) -> bool {
        self.arithmetic == Arithmetic::Native
    }
}

/// "1 field", "2 fields".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A call of a routine that takes all its arguments by value.
fn apply(
    routine: &'static Routine,
    arguments: impl IntoIterator<Item = Expr>,
    ty: Type,
    span: Span,
) -> Expr {
    Expr::routine(routine, arguments.into_iter().map(Argument::Value).collect(), ty, span)
}
