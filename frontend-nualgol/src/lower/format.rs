//! Formats (8.6), as slices of phrases.
//!
//! An expression in a format is evaluated when its phrase is reached. Where that cannot differ from
//! evaluating it when the format is named, it is written into the slice. Otherwise the slice asks
//! for it by number, and a made-up procedure supplies it.

use std::collections::HashMap;

use algolx_ir::{
    Argument, Block, Callee, Constant, Expr, ExprKind, Lambda, LoopHead, Mode, ProcId, Routine,
    Type, VarId,
};
use algolx_source::Span;

use super::block::take_comments;
use super::scope::{Context, Symbol, SymbolId};
use super::{Actual, Lowered, Lowering, Value, apply, count};
use crate::ast::{self, Kind, Letter, Name, Phrase, Size, Ty};
use crate::library;
use crate::message::Message;

/// More than this takes an expression in a list or format that uses another one.
const MOST_OPEN: usize = 4;

#[derive(Default)]
pub struct Formats {
    /// The constant for a format, and its supplier if it has expressions.
    made: HashMap<(Span, usize), (VarId, Option<ProcId>)>,
    /// How many expressions have been given numbers.
    asked: usize,
    pub is_being_surveyed: bool,
    /// How many declared lists and formats are being written out, one inside another.
    open: usize,
}

/// A format of the source, with the place whose names it sees.
struct Source<'a> {
    format: &'a ast::Format,
    declared: Option<&'a Name>,
    context: Context,
}

/// The numbers and values of a format's expressions, if they are to be asked for.
type Asked = Option<Vec<(usize, Expr)>>;

impl<'a> Lowering<'a> {
    pub(super) fn is_format(&self, actual: Actual<'a>) -> bool {
        self.format_source(actual).is_some() || self.formal_format(actual).is_some()
    }

    fn formal_format(&self, actual: Actual<'a>) -> Option<std::rc::Rc<[VarId]>> {
        match self.bare_symbol(actual)? {
            (_, Symbol::Formal { kind: Kind::Format, variables, .. }) => Some(variables),
            _ => None,
        }
    }

    fn format_source(&self, actual: Actual<'a>) -> Option<Source<'a>> {
        if let Actual::Source(expr) = actual
            && let ast::ExprKind::Format(format) = &expr.bare().kind
        {
            return Some(Source { format, declared: None, context: self.context.clone() });
        }
        self.declared_source(self.bare_symbol(actual)?.0)
    }

    fn declared_source(&self, id: SymbolId) -> Option<Source<'a>> {
        let Symbol::Format { name, format, context } = self.symbol(id) else { return None };
        Some(Source { format, declared: Some(name), context })
    }

    pub(super) fn declare_format(&mut self, name: &Name, out: &mut Block) {
        let Some(source) = self.declared_here(name).and_then(|id| self.declared_source(id)) else {
            return;
        };
        if !source.format.computations().is_empty() {
            self.check_later(name, |this, id| {
                _ = this.declared_source(id).map(|source| this.constant_format(&source))
            });
        } else if let Ok((variable, _)) = self.constant_format(&source) {
            let constant =
                self.program.constants.iter_mut().rfind(|constant| constant.variable == variable);
            constant.into_iter().for_each(|constant| constant.doc = take_comments(out));
        }
    }

    /// A format as a parameter of a statement. `waits` says that its expressions are asked for.
    pub(super) fn format(&mut self, actual: Actual<'a>, waits: bool) -> Lowered<Expr> {
        let span = actual.span();
        let Some(source) = self.format_source(actual) else {
            let variables = self.formal_format(actual).ok_or(super::Reported)?;
            return Ok(self.program.load(variables[0], span));
        };
        let is_constant =
            if source.format.computations().is_empty() { source.declared.is_some() } else { waits };
        if is_constant {
            let (variable, _) = self.constant_format(&source)?;
            return Ok(self.program.load(variable, span));
        }
        let phrases = |this: &mut Self| this.phrases(&source.format.phrases, &mut None, span);
        match source.declared {
            Some(name) => self.write_out(name, source.format.span, source.context, phrases),
            None => phrases(self),
        }
    }

    /// Lowers a declared list or format in the place where it is used.
    pub(super) fn write_out<T>(
        &mut self,
        name: &Name,
        text: Span,
        context: Context,
        work: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        if self.formats.open == MOST_OPEN {
            let detail = format_args!(
                "{name} has format expressions, and is used inside other lists or formats"
            );
            let error = Message::NotImplemented.at(name.span, detail);
            return Err(self.error(error.with_hint("move the inner use into a procedure")));
        }
        self.count_repeated(text, name)?;
        self.formats.open += 1;
        let outcome = self.within(context, work);
        self.formats.open -= 1;
        outcome
    }

    /// The arguments for a `FORMAT` parameter.
    pub(super) fn format_arguments(&mut self, actual: Actual<'a>) -> Lowered<Vec<Argument>> {
        let span = actual.span();
        if let Some(variables) = self.formal_format(actual) {
            return Ok(variables
                .iter()
                .map(|&variable| Argument::Value(self.program.load(variable, span)))
                .collect());
        }
        let has_expressions = self
            .format_source(actual)
            .is_some_and(|source| !source.format.computations().is_empty());
        self.survey.traits.has_travelling_formats |= has_expressions;
        let mut arguments = vec![Argument::Value(self.format(actual, true)?)];
        if let (true, Actual::Source(format)) = (self.known.traits.has_travelling_formats, actual) {
            let suppliers = self.suppliers_of(&[format]);
            arguments.push(self.supplier_argument(&suppliers, span));
        }
        Ok(arguments)
    }

    /// The procedures that supply the expressions of all the formats among some list elements.
    pub(super) fn suppliers_of(&mut self, elements: &[&'a ast::Expr]) -> Vec<Callee> {
        let mut suppliers = Vec::new();
        elements.iter().for_each(|element| self.find_suppliers(element, true, &mut suppliers));
        suppliers
    }

    fn find_suppliers(&mut self, element: &'a ast::Expr, opens_lists: bool, all: &mut Vec<Callee>) {
        let actual = Actual::Source(element);
        let mut inside = |this: &mut Self, element| this.find_suppliers(element, opens_lists, all);
        let supplier = match (&element.kind, self.bare_symbol(actual)) {
            (ast::ExprKind::Parentheses(inner), _) => {
                return inner.iter().for_each(|e| inside(self, e));
            }
            (ast::ExprKind::For(_, inner), _) => return inside(self, inner),
            (ast::ExprKind::If(_, then, otherwise), _) => {
                return [then, otherwise].into_iter().for_each(|e| inside(self, e));
            }
            (_, Some((_, Symbol::List { elements, context, .. }))) if opens_lists => {
                return self.within(context, |this| {
                    elements.iter().for_each(|e| this.find_suppliers(e, false, all))
                });
            }
            (_, Some((_, Symbol::Formal { kind: Kind::Format | Kind::List, variables, .. }))) => {
                variables.get(1).copied().map(Callee::Formal)
            }
            _ => self
                .format_source(actual)
                .filter(|source| !source.format.computations().is_empty())
                .and_then(|source| self.constant_format(&source).ok()?.1)
                .map(Callee::Procedure),
        };
        if let Some(supplier) = supplier.filter(|supplier| !all.contains(supplier)) {
            all.push(supplier);
        }
    }

    /// A procedure that calls each of `suppliers`.
    pub(super) fn supplier_argument(&mut self, suppliers: &[Callee], span: Span) -> Argument {
        let signature = self.supplier_signature();
        let list = self.program.load(self.program.signatures[signature].parameters[0], span);
        Argument::Lambda(Lambda { signature, body: self.supplier_calls(suppliers, &list) })
    }

    pub(super) fn supplier_calls(&self, suppliers: &[Callee], list: &Expr) -> Block {
        let call = |callee: &Callee| {
            let arguments =
                self.program.parameters_of(callee).iter().map(|_| Argument::Value(list.clone()));
            Expr::call(callee.clone(), arguments.collect(), Type::Unit, list.span)
        };
        suppliers.iter().map(call).collect()
    }

    fn constant_format(&mut self, source: &Source<'a>) -> Lowered<(VarId, Option<ProcId>)> {
        let span = source.format.span;
        let key = (span, source.context.scope_number());
        if let Some(&made) = self.formats.made.get(&key) {
            return Ok(made);
        }
        let name = source.declared.map_or("FORMAT", |name| &name.text);
        let variable =
            self.program.add_variable(name, library::of(&library::FORMAT), Mode::Local, span);
        // An expression of the format might name the format again.
        self.formats.made.insert(key, (variable, None));
        let mut asked = Some(Vec::new());
        let value = self.within(source.context.clone(), |this| {
            this.phrases(&source.format.phrases, &mut asked, span)
        })?;
        self.program.constants.push(Constant { doc: Vec::new(), variable, value });
        let supplier =
            asked.filter(|asked| !asked.is_empty()).map(|asked| self.supplier(name, asked, span));
        self.formats.made.insert(key, (variable, supplier));
        Ok((variable, supplier))
    }

    fn supplier(&mut self, format: &str, asked: Vec<(usize, Expr)>, span: Span) -> ProcId {
        let list = self.transfer_parameter(span);
        let transfer = self.program.load(list, span);
        let answer = |(number, value)| {
            let wants =
                apply(&library::WANTS, [transfer.clone(), count(number, span)], Type::Bool, span);
            (wants, vec![apply(&library::SUPPLY, [transfer.clone(), value], Type::Unit, span)])
        };
        let (head, pass) =
            match <[_; 1]>::try_from(asked.into_iter().map(answer).collect::<Vec<_>>()) {
                Ok([(wants, supply)]) => (LoopHead::While(wants), supply),
                Err(answers) => {
                    let choose = |otherwise, (wants, supply)| {
                        vec![Expr::conditional(wants, supply, otherwise, Type::Unit, span)]
                    };
                    (
                        LoopHead::Forever,
                        answers.into_iter().rev().fold(vec![Expr::leave(None, span)], choose),
                    )
                }
            };
        let body = vec![Expr::repeat(head, pass, span)];
        self.made_up(format!("supply_{format}"), vec![list], body, span)
    }

    fn phrases(&mut self, phrases: &'a [Phrase], asked: &mut Asked, span: Span) -> Lowered<Expr> {
        let phrases = phrases
            .iter()
            .map(|phrase| self.phrase(phrase, asked, span))
            .collect::<Lowered<_>>()?;
        Ok(Expr::new(ExprKind::List(phrases), library::of(&library::FORMAT), span))
    }

    fn phrase(&mut self, phrase: &'a Phrase, asked: &mut Asked, span: Span) -> Lowered<Expr> {
        let (routine, operands) = match phrase {
            Phrase::Literal(text) => (&library::LITERAL, vec![Expr::str(text, span)]),
            Phrase::Group(inner) => (&library::GROUP, vec![self.phrases(inner, asked, span)?]),
            Phrase::Repeat(times, inner) => {
                let times = self.size(times, true, asked, span)?;
                let routine =
                    if times.ty == Type::Bool { &library::WHEN } else { &library::REPEAT };
                (routine, vec![times, self.phrases(inner, asked, span)?])
            }
            Phrase::Field { letter, width, digits } => {
                let mut operands = vec![self.size(width, false, asked, span)?];
                let routine = match (field_routines(*letter), digits) {
                    ((Some(short), _), Size::Fixed(0)) | ((Some(short), None), _) => short,
                    ((_, long), _) => {
                        operands.push(self.size(digits, false, asked, span)?);
                        long.ok_or(super::Reported)?
                    }
                };
                (routine, operands)
            }
        };
        Ok(apply(routine, operands, library::of(&library::PHRASE), span))
    }

    fn size(
        &mut self,
        size: &'a Size,
        may_be_boolean: bool,
        asked: &mut Asked,
        span: Span,
    ) -> Lowered<Expr> {
        let expr = match size {
            Size::Fixed(value) => return Ok(count((*value).into(), span)),
            Size::Computed(expr) => expr,
        };
        let (ty, span) = (library::count_type(), expr.span);
        let value = match self.value(expr)? {
            Value { expr, ty: Ty::Boolean } if may_be_boolean => expr,
            value if value.ty.converts_to(Ty::Integer) => self.convert(value, Ty::Integer)?,
            Value { ty, .. } => {
                return Err(self.error(
                    Message::ImproperType
                        .at(span, format_args!("a format needs a number here, not {ty}")),
                ));
            }
        };
        let Some(asked) = asked else {
            return Ok(if value.ty == Type::Bool {
                value
            } else {
                apply(&library::SIZE, [value], ty, span)
            });
        };
        algolx_source::check_depth(asked.len(), span).map_err(|error| self.error(error))?;
        self.formats.asked += 1;
        asked.push((
            self.formats.asked,
            match value.ty {
                Type::Bool => Expr::conditional(
                    value,
                    vec![count(1, span)],
                    vec![count(0, span)],
                    ty.clone(),
                    span,
                ),
                _ => value,
            },
        ));
        Ok(apply(&library::ASKED, [count(self.formats.asked, span)], ty, span))
    }
}

/// The phrase that has only w, and the one that has w and d.
fn field_routines(letter: Letter) -> (Option<&'static Routine>, Option<&'static Routine>) {
    match letter {
        Letter::A => (Some(&library::A), Some(&library::A_SKIP)),
        Letter::B => (Some(&library::B), None),
        Letter::D => (None, Some(&library::D)),
        Letter::E => (Some(&library::E), None),
        Letter::F => (Some(&library::F), None),
        Letter::I => (Some(&library::I), Some(&library::I_BASE)),
        Letter::J => (Some(&library::J), None),
        Letter::M => (Some(&library::M), None),
        Letter::N => (Some(&library::N), None),
        Letter::R => (None, Some(&library::R)),
        Letter::S => (Some(&library::S), None),
        Letter::U => (None, Some(&library::U)),
        Letter::V => (Some(&library::V), Some(&library::V_BASE)),
        Letter::X => (Some(&library::X), None),
    }
}
