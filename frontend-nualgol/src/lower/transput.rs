//! READ, WRITE, POSITION, REWIND and MARGIN (8.8), with their labels.

use algolx_ir::{Argument, Block, Expr, ExprKind, Routine, Type};
use algolx_source::Span;

use super::device::Device;
use super::sink::{Direction, Sink};
use super::standard::Takes;
use super::{Actual, Lowered, Lowering, apply, count, run_error};
use crate::ast::{self, Name, Reference, Ty};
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
        if verb == Verb::Read {
            sink.batch.extend(self.input_listing(span).map(Argument::Value));
        }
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
        let mut sink = Sink::new(Direction::Write, span);
        self.hand_over(elements, &mut sink)?;
        Ok(match self.close_sink(sink) {
            Err(arguments) => Expr::routine(&library::COLLECT, arguments, transfer, span),
            Ok((list, block)) => {
                let begun = apply(&library::COLLECTING, [], transfer, span);
                out.push(Expr::declare(list, Some(begun), span));
                out.extend(block);
                self.program.load(list, span)
            }
        })
    }

    /// `MARGIN`, in the form of 8.8.5 or in that of appendix F.
    fn margin(
        &mut self,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
        out: &mut Block,
    ) -> Lowered<()> {
        let (numbers, string) =
            if actuals.len() < 3 { actuals.split_at(0) } else { actuals.split_at(3) };
        self.require_count(
            name,
            if numbers.is_empty() { 1 } else { actuals.len().min(4) },
            actuals.len(),
            span,
        )?;
        if !numbers.is_empty() {
            let mut arguments = vec![self.io(span)];
            for &number in numbers {
                arguments.push(self.standard_argument(Takes::Value(Ty::Integer), number, name)?);
            }
            out.push(Expr::routine(&library::PAGE_LAYOUT, arguments, Type::Unit, span));
        }
        if let &[string] = string {
            let routine =
                if numbers.is_empty() { &library::MARGIN } else { &library::TELL_OPERATOR };
            let arguments = vec![
                self.io(span),
                self.standard_argument(Takes::Value(Ty::String), string, name)?,
            ];
            out.push(Expr::routine(routine, arguments, Type::Unit, span));
        }
        Ok(())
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
