//! READ, WRITE, POSITION and REWIND (8.8), with their devices, markers and labels.

use algolx_ir::{Argument, Block, Expr, ExprKind, Mode, Routine, Type};
use algolx_source::Span;

use super::scope::Symbol;
use super::sink::{Direction, Sink};
use super::standard::{Standard, Takes};
use super::{Actual, Lowered, Lowering, apply, count, lend, run_error};
use crate::ast::{self, Prefix, Reference, Ty};
use crate::library;
use crate::message::Message;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Read,
    Write,
    Position,
    Rewind,
    Margin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Device {
    Cards,
    Punch,
    Printer,
    Drum,
    File,
    Core,
    Alternate(&'static Routine),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    Key,
    Eof,
    Eoi,
}

impl Verb {
    /// The macro for a whole statement without labels, the one with labels, and the method that
    /// begins a statement.
    fn routines(self) -> [&'static Routine; 3] {
        match self {
            Self::Read => [&library::READ_IN, &library::TRY_READ, &library::READING],
            Self::Position => [&library::POSITION, &library::TRY_POSITION, &library::POSITIONING],
            _ => [&library::WRITE_OUT, &library::TRY_WRITE, &library::WRITING],
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn transput(
        &mut self,
        verb: Verb,
        statement: &'a Reference,
        out: &mut Block,
    ) -> Lowered<()> {
        let span = statement.span;
        match verb {
            Verb::Margin => {
                let actuals = self.actuals(statement)?;
                return self.margin(&statement.name, &actuals, span, out);
            }
            Verb::Rewind => return self.rewind(statement, out),
            Verb::Read | Verb::Write | Verb::Position => {}
        }
        let (labels, mut elements): (Vec<_>, Vec<_>) = statement
            .arguments
            .iter()
            .partition(|element| self.is_designational(Actual::Source(element)));
        let implied = if verb == Verb::Read { Device::Cards } else { Device::Printer };
        if verb != Verb::Position
            && elements.first().is_some_and(|first| {
                self.device_of(first)
                    .is_some_and(|(device, r)| device == implied && r.arguments.is_empty())
            })
        {
            elements.remove(0);
        }
        let exits = labels.iter().map(|label| self.jump(label)).collect::<Lowered<Vec<_>>>()?;
        let most = if verb == Verb::Write { 1 } else { 3 };
        if exits.len() > most {
            let detail = format!("{} takes at most {most}", statement.name);
            self.warn(
                algolx_source::Diagnostic::warning(span, format!("too many labels: {detail}"))
                    .with_hint("this is a run error if it is reached"),
            );
            out.push(run_error(&library::TOO_MANY_LABELS, detail, span));
        }

        let direction = if verb == Verb::Read { Direction::Read } else { Direction::Write };
        let mut sink = self.statement_sink(direction, &elements, !exits.is_empty(), span);
        self.hand_over(&elements, &mut sink)?;
        let [plain, with_labels, begin] = verb.routines();
        let result = if exits.is_empty() { Type::Unit } else { library::of(&library::OUTCOME) };
        let (mut block, ending) = match self.close_sink(sink) {
            Err(parameters) => {
                let arguments = [self.io(span)].into_iter().chain(parameters).collect();
                (
                    Block::new(),
                    Expr::routine(
                        if exits.is_empty() { plain } else { with_labels },
                        arguments,
                        result,
                        span,
                    ),
                )
            }
            Ok((list, mut block)) => {
                let transfer = library::of(&library::TRANSFER);
                let mut begun = Expr::routine(begin, vec![self.io(span)], transfer.clone(), span);
                if !exits.is_empty() {
                    begun = Expr::routine(
                        &library::WITH_LABELS,
                        vec![Argument::Value(begun)],
                        transfer,
                        span,
                    );
                }
                block.insert(0, Expr::declare(list, Some(begun), span));
                let end =
                    if exits.is_empty() { &library::FINISH } else { &library::END_WITH_OUTCOME };
                (block, apply(end, [self.program.load(list, span)], result, span))
            }
        };
        block.push(take_exit(ending, exits, span));
        out.push(Expr::block(block, Type::Unit, span));
        Ok(())
    }

    fn rewind(&mut self, statement: &'a Reference, out: &mut Block) -> Lowered<()> {
        let (name, given) = (&statement.name, statement.arguments.len());
        self.require_count(name, given.max(1), given, statement.span)?;
        for element in &statement.arguments {
            let Some((device, reference)) = self.device_of(element) else {
                let error = Message::ParameterKind.at(element.span, name);
                return Err(self.error(error.with_hint("this must be a `FILE` or the `DRUM`")));
            };
            let arguments =
                vec![self.io(element.span), Argument::Value(self.device(device, reference)?)];
            out.push(Expr::routine(&library::REWIND, arguments, Type::Unit, element.span));
        }
        Ok(())
    }

    /// The elements of `MAX` or `MIN`, in a transfer that only looks for the extremes.
    pub(super) fn collect(
        &mut self,
        elements: &[&'a ast::Expr],
        span: Span,
        out: &mut Block,
    ) -> Lowered<Expr> {
        let transfer = library::of(&library::TRANSFER);
        let values = self.program.add_variable("values", transfer.clone(), Mode::Local, span);
        out.push(Expr::declare(
            values,
            Some(apply(&library::COLLECTING, [], transfer, span)),
            span,
        ));
        let mut sink = Sink::onto(values, Direction::Write, span);
        self.hand_over(elements, &mut sink)?;
        out.extend(self.close_sink(sink).map(|(_, block)| block).unwrap_or_default());
        Ok(self.program.load(values, span))
    }

    pub(super) fn device_of(&self, element: &'a ast::Expr) -> Option<(Device, &'a Reference)> {
        let reference = element.bare().reference()?;
        match self.symbol(self.find(&reference.name)?) {
            Symbol::Standard(Standard::Device(device)) => Some((device, reference)),
            _ => None,
        }
    }

    pub(super) fn device(&mut self, device: Device, reference: &'a Reference) -> Lowered<Expr> {
        let (name, span, actuals) = (&reference.name, reference.span, self.actuals(reference)?);
        let (routine, arguments) = match (device, actuals.as_slice()) {
            (Device::Cards, []) => (&library::CARDS, Vec::new()),
            (Device::Punch, []) => (&library::PUNCH, Vec::new()),
            (Device::Printer, []) => (&library::PRINTER, Vec::new()),
            (Device::Drum, []) => (&library::DRUM, Vec::new()),
            (Device::Drum, &[address]) => {
                (&library::DRUM_AT, vec![self.standard_argument(Takes::AnyInteger, address, name)?])
            }
            (Device::File, &[file]) => {
                (&library::FILE, vec![self.standard_argument(Takes::FileName, file, name)?])
            }
            (Device::File, &[file, address]) => (
                &library::INDEXED,
                vec![
                    self.standard_argument(Takes::FileName, file, name)?,
                    self.standard_argument(Takes::AnyInteger, address, name)?,
                ],
            ),
            (Device::Alternate(routine), &[file]) => {
                (routine, vec![self.standard_argument(Takes::FileName, file, name)?])
            }
            (Device::Core, &[string]) => match self.value_of(string)? {
                value if value.ty == Ty::String => {
                    (&library::CORE, vec![lend(self.handle(value.expr))])
                }
                _ => return Err(self.wrong_type(name, "a string", string.span())),
            },
            _ => return Err(self.error(Message::ParameterCount.at(span, name))),
        };
        self.survey.traits.has_indexed_files |= device == Device::Drum || arguments.len() == 2;
        Ok(Expr::routine(routine, arguments, library::of(&library::DEVICE), span))
    }

    /// The marker that an element is, and whether it has a minus sign.
    pub(super) fn marker_of(
        &self,
        element: &'a ast::Expr,
    ) -> Option<(Marker, &'a Reference, bool)> {
        let (element, is_backward) = match &element.bare().kind {
            ast::ExprKind::Unary(prefix, inner) => (&**inner, *prefix == Prefix::Minus),
            _ => (element, false),
        };
        let reference = element.bare().reference()?;
        match self.symbol(self.find(&reference.name)?) {
            Symbol::Standard(Standard::Marker(marker)) => Some((marker, reference, is_backward)),
            _ => None,
        }
    }

    pub(super) fn marker(
        &mut self,
        marker: Marker,
        reference: &'a Reference,
        is_backward: bool,
    ) -> Lowered<Expr> {
        let (name, span, ty) = (&reference.name, reference.span, library::of(&library::MARKER));
        let forward = match (marker, self.actuals(reference)?.as_slice()) {
            (Marker::Key, []) => apply(&library::KEY, [], ty.clone(), span),
            (Marker::Eof, []) => apply(&library::EOF, [], ty.clone(), span),
            (Marker::Eoi, []) => apply(&library::EOI, [], ty.clone(), span),
            (Marker::Key | Marker::Eof, &[identification]) => {
                let value = self.value_of(identification)?;
                if matches!(value.ty, Ty::Complex | Ty::Boolean) {
                    return Err(self.wrong_type(
                        name,
                        "a number or a string",
                        identification.span(),
                    ));
                }
                let routine =
                    if marker == Marker::Key { &library::KEY_WITH } else { &library::EOF_WITH };
                apply(routine, [value.expr], ty.clone(), span)
            }
            _ => return Err(self.error(Message::ParameterCount.at(span, name))),
        };
        Ok(if is_backward { apply(&library::BACKWARD, [forward], ty, span) } else { forward })
    }
}

/// Ends a statement, and goes to the label for its outcome (8.5).
fn take_exit(ending: Expr, mut exits: Vec<Block>, span: Span) -> Expr {
    match exits.len() {
        0 => ending,
        1 => {
            let at_end = apply(&library::AT_END, [ending], Type::Bool, span);
            Expr::conditional(at_end, exits.remove(0), Block::new(), Type::Unit, span)
        }
        labels => {
            let selector = Box::new(apply(
                &library::EXIT,
                [ending, count(labels, span)],
                library::count_type(),
                span,
            ));
            Expr::statement(ExprKind::Case { selector, arms: exits, otherwise: Block::new() }, span)
        }
    }
}
