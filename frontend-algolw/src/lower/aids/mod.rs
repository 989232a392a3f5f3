//! Makes a program report its statements and segments, if `$DEBUG` asks for that (Deck Setup, 4).
//!
//! Otherwise all that is here and below leaves the IR as it is.

mod calls;
mod places;
mod routines;

use std::collections::HashMap;

use algolx_ir::{Argument, Block, Expr, ExprKind, I32, Mode, Routine, Side, Type, VarId};
use algolx_source::Span;

use super::blocks::{contents, map_results};
use super::scope::Entity;
use super::{Lowering, Value, apply};
use crate::ast::{self, Passing, Procedure};
use crate::library;
use crate::pseudo_listing::{Listing, Symbols};
use crate::settings::{Debugging, Level};
use crate::types::{Parameter, ParameterTy};

pub struct Aids<'a> {
    /// The highest that any compilation asks for, since they may call each other.
    pub level: Level,
    pub has_time_limit: bool,
    /// Those of the compilation that is being lowered.
    pub symbols: Option<&'a Symbols<'a>>,
    pub listing: Listing,
    /// The next call only hands on the parameters of one that has been reported.
    pub is_handing_on: bool,
    segments: Vec<Segment>,
    /// The handle of each variable's segment, and its number there.
    variables: HashMap<VarId, (VarId, usize)>,
}

/// The main program, a procedure or a block, while it is being lowered.
struct Segment {
    handle: VarId,
    /// A block that only has labels leaves its control identifiers to the segment round it.
    takes_variables: bool,
    /// What reports each parameter.
    parameters: Block,
    locals: Vec<Expr>,
}

impl Aids<'_> {
    pub fn new(level: Level, has_time_limit: bool) -> Self {
        let (listing, segments, variables) = Default::default();
        let (symbols, is_handing_on) = (None, false);
        Self { level, has_time_limit, symbols, listing, is_handing_on, segments, variables }
    }

    pub fn are_on(&self) -> bool {
        self.level > Level::Nothing
    }

    pub fn trace(&self) -> bool {
        self.level >= Level::Stores
    }

    fn line(&self, span: Span) -> Option<Expr> {
        Some(number(*self.listing.numbers.get(&span)?, span))
    }

    fn text(&self, span: Span) -> Expr {
        Expr::str(self.symbols.map(|symbols| symbols.text(span)).unwrap_or_default(), span)
    }
}

fn number(value: usize, span: Span) -> Expr {
    Expr::integer(value as i64, Type::Number(&I32), span)
}

/// A statement that calls a routine.
fn report(routine: &'static Routine, operands: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    apply(routine, operands, Type::Unit, span)
}

/// A call of a routine that looks at `value`, after its other operands.
fn showing(
    routine: &'static Routine,
    operands: impl IntoIterator<Item = Expr>,
    value: Expr,
) -> Expr {
    let span = value.span;
    let arguments = operands.into_iter().map(Argument::Value).chain([Argument::Borrowed(value)]);
    Expr::routine(routine, arguments.collect(), Type::Unit, span)
}

impl Lowering<'_> {
    /// `expr`, and then the statement that `look` makes from its value.
    fn observed(&mut self, expr: Expr, look: impl FnOnce(Expr) -> Expr) -> Expr {
        let (ty, span, mut block) = (expr.ty.clone(), expr.span, Block::new());
        let value = self.kept("value", expr, &mut block);
        block.extend([look(value.clone()), value]);
        Expr::block(block, ty, span)
    }

    /// A statement or an expression, between other statements.
    fn enclosed(&mut self, mut block: Block, expr: Expr, after: &Expr) -> Expr {
        let (ty, span) = (expr.ty.clone(), expr.span);
        if !ty.has_value() {
            block.extend(contents(expr).into_iter().chain([after.clone()]));
            return Expr::block(block, Type::Unit, span);
        }
        // A literal stays last, where its context can still pad it or give it a class.
        block.extend(contents(map_results(expr, &ty, &mut |result| match result.kind {
            ExprKind::Literal(_) => Expr::block(vec![after.clone(), result], ty.clone(), span),
            _ => self.observed(result, |_| after.clone()),
        })));
        Expr::block(block, ty, span)
    }

    /// What counts and traces a statement, to stand before it.
    pub(super) fn counter(&self, span: Span) -> Option<Expr> {
        Some(report(&routines::STATEMENT, [self.aids.line(span)?], span))
    }

    pub(super) fn time_check(&self, span: Span) -> Option<Expr> {
        self.aids.has_time_limit.then(|| report(&library::CHECK_TIME, [], span))
    }

    /// The expression of an `IF`, `WHILE` or `CASE` clause.
    pub(super) fn decision(&mut self, expr: Expr) -> Expr {
        match self.aids.trace() {
            true => self.observed(expr, |value| showing(&routines::DECIDED, [], value)),
            false => expr,
        }
    }

    /// One pass of the loop at `span`.
    pub(super) fn pass(&mut self, control: Option<VarId>, body: Block, span: Span) -> Block {
        let step = control.and_then(|control| self.control_stored(control, span));
        let again = self.aids.line(span).map(|line| report(&routines::AGAIN, [line], span));
        self.time_check(span).into_iter().chain(step).chain(body).chain(again).collect()
    }

    /// What stands after a label.
    pub(super) fn arrival(&self, span: Span) -> impl Iterator<Item = Expr> + use<> {
        let handle = self.aids.segments.last().map(|it| self.program.load(it.handle, span));
        let arrive = handle.map(|handle| report(&routines::ARRIVE, [handle], span));
        arrive.into_iter().chain(self.time_check(span))
    }

    pub(super) fn trace_bound(&self, bound: Expr) -> Expr {
        let span = bound.span;
        report(&routines::TRACE, [bound], span)
    }

    /// Starts a segment, whose lowering ends with `main_segment` or `procedure_segment`.
    pub(super) fn open_segment(&mut self, takes_variables: bool, span: Span) {
        if self.aids.are_on() {
            let handle =
                self.program.add_variable("segment", routines::segment(), Mode::Local, span);
            let (parameters, locals) = Default::default();
            self.aids.segments.push(Segment { handle, takes_variables, parameters, locals });
        }
    }

    /// What a segment starts with, and its handle.
    fn close_segment(&mut self, start: Expr) -> Option<(Block, Expr)> {
        let Segment { handle, parameters, locals, .. } = self.aids.segments.pop()?;
        let span = Span { end: start.span.start, ..start.span };
        let mut block = vec![Expr::declare(handle, Some(start), span)];
        block.extend(parameters);
        let handle = self.program.load(handle, span);
        if !locals.is_empty() {
            let names = Expr::new(ExprKind::List(locals), Type::Str, span);
            block.push(report(&routines::DECLARE, [handle.clone(), names], span));
        }
        Some((block, handle))
    }

    /// Adds a variable or a control identifier to its segment.
    pub(super) fn watch(&mut self, id: VarId) {
        let variable = &self.program.variables[id];
        if let Some(segment) = self.aids.segments.iter_mut().rfind(|it| it.takes_variables) {
            let number = segment.parameters.len() + segment.locals.len();
            self.aids.variables.insert(id, (segment.handle, number));
            segment.locals.push(Expr::str(&variable.name, variable.span));
        }
    }

    pub(super) fn watch_parameter(&mut self, parameter: &Parameter, entity: &Entity) {
        let Some(segment) = self.aids.segments.last_mut() else { return };
        let span = parameter.name.span;
        let operands =
            [self.program.load(segment.handle, span), Expr::str(&parameter.name.text, span)];
        if let Entity::Variable(id, _) | Entity::Array(id, ..) = entity {
            self.aids.variables.insert(*id, (segment.handle, segment.parameters.len()));
        }
        segment.parameters.push(match (&parameter.ty, entity) {
            (ParameterTy::Simple(_, Passing::Value), Entity::Variable(id, _)) => {
                showing(&routines::VALUE, operands, self.program.load(*id, span))
            }
            (ParameterTy::Simple(_, Passing::ValueResult), Entity::Variable(id, _)) => {
                showing(&routines::VALUE_RESULT, operands, self.program.load(*id, span))
            }
            (ParameterTy::Simple(_, Passing::Result), _) => {
                report(&routines::RESULT, operands, span)
            }
            _ => report(&routines::FORMAL, operands, span),
        });
    }

    /// What reports the bounds of an array that has just been made.
    pub(super) fn dimensions(&self, array: VarId, rank: usize, span: Span) -> Block {
        let Some(&(handle, position)) = self.aids.variables.get(&array) else {
            return Block::new();
        };
        let dimensions = (1..=rank).map(|dimension| {
            let [lower, upper] = [Side::Lower, Side::Upper].map(|side| {
                let dimension = Box::new(number(dimension, span));
                Expr::new(ExprKind::Bound { array, side, dimension }, Type::Number(&I32), span)
            });
            let operands = [self.program.load(handle, span), number(position, span), lower, upper];
            report(&routines::DIMENSION, operands, span)
        });
        dimensions.collect()
    }

    /// A block that is not the body of a procedure or of the program.
    pub(super) fn inner_block(&mut self, block: &ast::Block, span: Span) -> Value {
        let declares = !block.declarations.is_empty();
        let has_labels = block.statements.iter().any(|statement| !statement.labels.is_empty());
        if !self.aids.are_on() || !declares && !has_labels {
            return self.block(block, span);
        }
        self.open_segment(declares, span);
        let Value { expr, ty } = self.block(block, span);
        let start =
            apply(&routines::BEGIN, [Expr::bool(declares, span)], routines::segment(), span);
        let Some((before, handle)) = self.close_segment(start) else { return Value { expr, ty } };
        Value { expr: self.enclosed(before, expr, &report(&routines::END, [handle], span)), ty }
    }

    pub(super) fn procedure_segment(&mut self, procedure: &Procedure, body: Block) -> Block {
        let span = procedure.name.span;
        let line = self.aids.line(procedure.span);
        let line = line.unwrap_or(Expr::integer(-1, Type::Number(&I32), span));
        let operands = [Expr::str(&procedure.name.text, span), line];
        let start = apply(&routines::ENTER, operands, routines::segment(), span);
        let (before, _) = self.close_segment(start).unzip();
        before.into_iter().flatten().chain(self.time_check(span)).chain(body).collect()
    }

    pub(super) fn main_segment(&mut self, debugging: Debugging, body: Block, span: Span) -> Block {
        let span = Span { end: span.start, ..span };
        let level = match debugging.level {
            Level::Nothing => None,
            Level::Dump => Some(&routines::DUMP),
            Level::Counts => Some(&routines::COUNTS),
            Level::Stores => Some(&routines::STORES),
            Level::Fetches => Some(&routines::FETCHES),
        };
        let lines = self.aids.listing.lines.iter().map(|line| {
            let routine = if line.is_counted { &routines::COUNTED } else { &routines::LISTED };
            let [coordinate, depth] = [line.coordinate, line.depth].map(|it| number(it, span));
            apply(routine, [coordinate, depth, Expr::str(&line.text, span)], routines::line(), span)
        });
        let start = level.map_or(Expr::zero(routines::segment(), span), |level| {
            let operands = [
                apply(level, [], routines::level(), span),
                Expr::integer(debugging.bound.into(), Type::Number(&I32), span),
                Expr::new(ExprKind::List(lines.collect()), routines::line(), span),
            ];
            apply(&routines::START, operands, routines::segment(), span)
        });
        let Some((before, _)) = self.close_segment(start) else { return body };
        before.into_iter().chain(body).chain([report(&routines::FINISH, [], span)]).collect()
    }
}
