//! Input and output lists (8.7).

use algolx_ir::{
    Argument, Block, Callee, Counter, Expr, ExprKind, Lambda, LoopHead, Mode, Place, ProcId, Side,
    Type,
};
use algolx_source::{Diagnostic, Span};

use super::scope::{Symbol, SymbolId, Variable};
use super::sink::{Direction, Sink};
use super::variable::Target;
use super::{Actual, Lowered, Lowering, Value, apply, call_procedure, count, lend, run_error};
use crate::ast::{self, Kind, Name, Ty};
use crate::library;
use crate::message::Message;

impl<'a> Lowering<'a> {
    pub(super) fn hand_over(&mut self, elements: &[&'a ast::Expr], sink: &mut Sink) -> Lowered<()> {
        let outcomes: Vec<_> =
            elements.iter().map(|element| self.element_of_list(element, sink)).collect();
        outcomes.into_iter().collect()
    }

    /// Whether an element is an expression, and not a list, an array or a control.
    pub(super) fn is_single_value(&self, element: &'a ast::Expr) -> bool {
        let actual = Actual::Source(element);
        match &element.bare().kind {
            ast::ExprKind::If(_, then, otherwise) => {
                self.is_single_value(then) && self.is_single_value(otherwise)
            }
            ast::ExprKind::Parentheses(_) | ast::ExprKind::For(..) | ast::ExprKind::Format(_) => {
                false
            }
            _ if self.marker_of(element).is_some() || self.is_designational(actual) => false,
            _ if self.device_of(element).is_some() => false,
            _ => !matches!(
                self.bare_symbol(actual).and_then(|(_, s)| s.kind()),
                Some(Kind::Array(_) | Kind::List | Kind::Format)
            ),
        }
    }

    fn element_of_list(&mut self, element: &'a ast::Expr, sink: &mut Sink) -> Lowered<()> {
        let (element, span) = (element.bare(), element.span);
        let actual = Actual::Source(element);
        match &element.kind {
            ast::ExprKind::Parentheses(sublist) => {
                return self.hand_over(&sublist.iter().collect::<Vec<_>>(), sink);
            }
            ast::ExprKind::For(clause, inner) => {
                let body = self.nested(sink, |this, sink| this.element_of_list(inner, sink))?;
                return self.repeat(clause, body, span, &mut sink.out);
            }
            ast::ExprKind::If(condition, then, otherwise)
                if sink.direction == Direction::Read || !self.is_single_value(element) =>
            {
                let condition = self.condition(condition)?;
                let then = self.nested(sink, |this, sink| this.element_of_list(then, sink))?;
                let otherwise =
                    self.nested(sink, |this, sink| this.element_of_list(otherwise, sink))?;
                sink.out.push(Expr::conditional(condition, then, otherwise, Type::Unit, span));
                return Ok(());
            }
            _ => {}
        }
        let control = if let Some((device, reference)) = self.device_of(element) {
            self.device(device, reference)?
        } else if let Some((marker, reference, is_backward)) = self.marker_of(element) {
            self.marker(marker, reference, is_backward)?
        } else if self.is_format(actual) {
            self.format(actual, sink.suppliers.is_some())?
        } else {
            return self.data_element(element, sink);
        };
        self.end_format(sink);
        sink.batch.push(Argument::Value(control));
        Ok(())
    }

    fn data_element(&mut self, element: &'a ast::Expr, sink: &mut Sink) -> Lowered<()> {
        let (actual, span) = (Actual::Source(element), element.span);
        let symbol = self.bare_symbol(actual);
        let is_list = symbol.as_ref().is_some_and(|(_, symbol)| symbol.kind() == Some(Kind::List));
        if is_list && sink.is_in_declared_list || self.is_designational(actual) {
            let warning =
                Diagnostic::warning(span, "neither labels nor lists are allowed in lists");
            self.warn(warning.with_hint("this is a run error if it is reached"));
            self.emit(
                run_error(&library::LIST_IN_LIST, "name it in the statement itself", span),
                sink,
            );
            return Ok(());
        }
        let traced = element.reference().map(|reference| &reference.name);
        let traced = traced
            .filter(|name| sink.direction == Direction::Read && self.is_traced(name, sink.span));
        match symbol {
            Some((id, Symbol::List { .. })) => return self.declared_list(id, span, sink),
            Some((_, Symbol::Formal { kind: Kind::List, node, variables })) => {
                self.survey.stored.extend((sink.direction == Direction::Read).then_some(node));
                let list = self.transfer(sink);
                let mut arguments = vec![Argument::Value(list.clone())];
                if self.known.traits.has_travelling_formats {
                    let body =
                        self.supplier_calls(sink.suppliers.as_deref().unwrap_or_default(), &list);
                    arguments.push(Argument::Lambda(Lambda {
                        signature: self.prompt_signature(),
                        body,
                    }));
                }
                self.emit(
                    Expr::call(Callee::Formal(variables[0]), arguments, Type::Unit, span),
                    sink,
                );
            }
            Some((_, Symbol::Array(array))) => self.whole_array(array, traced, span, sink),
            _ if sink.direction == Direction::Write => {
                let value = self.value(element)?;
                self.write_value(value, sink);
            }
            _ => match self.actual_variable(actual) {
                Some(target) => {
                    self.named(actual).into_iter().for_each(|(id, _)| self.note_store(id));
                    self.read_target(target?, traced, span, sink);
                }
                // A list parameter may be written by one statement and read by another.
                None if sink.is_in_declared_list => {
                    let value = self.value(element)?;
                    self.supply(sink);
                    let put =
                        apply(&library::PUT, [self.transfer(sink), value.expr], Type::Unit, span);
                    self.emit(put, sink);
                }
                None => {
                    self.value(element)?;
                    let error = Message::ParameterKind.at(span, "READ");
                    return Err(
                        self.error(error.with_hint("only variables and arrays can be read"))
                    );
                }
            },
        }
        Ok(())
    }

    fn add_data(&mut self, argument: Argument, ty: Ty, sink: &mut Sink) {
        self.supply(sink);
        self.mark_length(ty, true, sink);
        sink.batch.push(argument);
        self.mark_length(ty, false, sink);
    }

    fn mark_length(&mut self, ty: Ty, is_double: bool, sink: &mut Sink) {
        if ty == Ty::Real2 && sink.marks_lengths {
            let (flag, ty) = (Expr::bool(is_double, sink.span), library::of(&library::LENGTH_MARK));
            sink.batch.push(Argument::Value(apply(&library::DOUBLE_LENGTH, [flag], ty, sink.span)));
        }
    }

    fn write_value(&mut self, value: Value, sink: &mut Sink) {
        if value.ty != Ty::Complex || sink.suppliers.is_none() {
            return self.add_data(lend(value.expr), value.ty, sink);
        }
        // The format may want an expression between the two parts.
        self.flush(sink);
        let (whole, span) = (self.temporary("value", value.expr, &mut sink.out), sink.span);
        for part in [&library::RE, &library::IM] {
            self.add_data(
                lend(apply(part, [whole.clone()], self.ir_type(Ty::Real), span)),
                Ty::Real,
                sink,
            );
        }
    }

    /// `traced` is the variable's name, if what is read into it is to be reported.
    fn read_target(&mut self, target: Target, traced: Option<&Name>, span: Span, sink: &mut Sink) {
        let trace = traced.map(|name| {
            self.flush(sink);
            let list = self.transfer(sink);
            self.trace(list, name, sink.span)
        });
        let (mut place, ty) = match target {
            Target::String(mut string) => {
                let report =
                    trace.and_then(|it| self.trace_string(&it, &mut string, &mut sink.out));
                self.add_data(Argument::Borrowed(string), Ty::String, sink);
                return report.into_iter().for_each(|report| self.emit(report, sink));
            }
            Target::Place(place, ty) => (place, ty),
        };
        let is_name =
            matches!(place, Place::Variable(variable) if self.is_name_parameter(variable));
        let is_in_parts = ty == Ty::Complex && sink.suppliers.is_some();
        let is_named_again = is_in_parts || trace.is_some();
        if let Place::Element(array, subscripts) = &place {
            // Nothing that might touch the array can be evaluated while its element is lent.
            let is_involved = |e: &Expr| {
                e.as_place().and_then(Place::root) == Some(*array)
                    || e.as_call().is_some_and(|call| !matches!(call.callee, Callee::Routine(..)))
            };
            if is_named_again || subscripts.iter().any(|subscript| subscript.contains(&is_involved))
            {
                self.flush(sink);
                self.pin_subscripts(&mut place, &mut sink.out);
            }
        }
        if !is_name && !is_named_again {
            return self.add_data(Argument::Reference(place, self.ir_type(ty)), ty, sink);
        }
        let old = Expr::load(place.clone(), self.ir_type(ty), span);
        let mut next = |this: &mut Self, old: Expr| {
            this.supply(sink);
            this.mark_length(ty, true, sink);
            this.flush(sink);
            let value = apply(&library::NEXT_OR, [this.transfer(sink), old.clone()], old.ty, span);
            if is_in_parts { this.temporary("part", value, &mut sink.out) } else { value }
        };
        let mut value = if is_in_parts {
            let parts = [&library::RE, &library::IM].map(|part| {
                let old = apply(part, [old.clone()], self.ir_type(Ty::Real), span);
                next(self, old)
            });
            apply(library::NEW_COMPLEX.for_mode(self.arithmetic), parts, old.ty, span)
        } else {
            next(self, old)
        };
        if let Some(trace) = trace {
            value = trace.of_value(&place, value);
        }
        self.emit(Expr::assign(place, value, span), sink);
        self.mark_length(ty, false, sink);
    }

    fn whole_array(&mut self, array: Variable, traced: Option<&Name>, span: Span, sink: &mut Sink) {
        let whole = self.program.load(array.id, span);
        if sink.suppliers.is_none() && traced.is_none() {
            let is_assigned = sink.direction == Direction::Read && array.ty != Ty::String;
            let argument = if is_assigned {
                Argument::Reference(Place::Variable(array.id), whole.ty)
            } else {
                Argument::Borrowed(whole)
            };
            return self.add_data(argument, array.ty, sink);
        }
        // The format may want an expression between two elements. The first subscript is innermost.
        let integer = self.ir_type(Ty::Integer);
        let counters: Vec<_> = (0..self.rank(array))
            .map(|_| self.program.add_variable("index", integer.clone(), Mode::Local, span))
            .collect();
        self.counters.extend(&counters);
        let place = Place::Element(
            array.id,
            counters.iter().map(|&counter| self.program.load(counter, span)).collect(),
        );
        let element = self.load(Target::Place(place.clone(), array.ty), span);
        let body = self.nested(sink, |this, sink| {
            match sink.direction {
                Direction::Read if array.ty == Ty::String => {
                    this.read_target(Target::String(element.expr), traced, span, sink)
                }
                Direction::Read => {
                    this.read_target(Target::Place(place, array.ty), traced, span, sink)
                }
                Direction::Write => this.write_value(element, sink),
            }
            Ok(())
        });
        sink.out.extend(counters.into_iter().zip(1..).fold(
            body.unwrap_or_default(),
            |body, (variable, dimension)| {
                let bound = |side| {
                    Expr::new(
                        ExprKind::Bound {
                            array: array.id,
                            side,
                            dimension: Box::new(count(dimension, span)),
                        },
                        integer.clone(),
                        span,
                    )
                };
                let counter = Counter {
                    variable,
                    from: bound(Side::Lower),
                    step: Expr::integer(1, integer.clone(), span),
                    to: bound(Side::Upper),
                };
                vec![Expr::repeat(LoopHead::For(Box::new(counter)), body, span)]
            },
        ));
    }

    /// A declared list is a procedure, unless formats or a trace make it a part of its statement.
    fn declared_list(&mut self, id: SymbolId, span: Span, sink: &mut Sink) -> Lowered<()> {
        let Symbol::List { name, elements, context } = self.symbol(id) else { return Ok(()) };
        if sink.suppliers.is_none()
            && self.usage_of_list(id, false).formats.is_none()
            && !(sink.direction == Direction::Read && self.aids.trace_values())
            && let Some(procedure) = self.list_procedure(id, sink.direction)
        {
            let call = call_procedure(procedure, [self.transfer(sink)], span);
            self.emit(call, sink);
            return Ok(());
        }
        sink.is_in_declared_list = true;
        let text = elements.iter().map(|element| element.span).reduce(Span::to).unwrap_or(span);
        let outcome = self.write_out(name, text, context, |this| {
            this.hand_over(&elements.iter().collect::<Vec<_>>(), sink)
        });
        sink.is_in_declared_list = false;
        outcome
    }

    fn list_procedure(&mut self, id: SymbolId, direction: Direction) -> Option<ProcId> {
        let Symbol::List { name, elements, context } = self.symbol(id) else { return None };
        let key = (id, vec![direction as usize]);
        if let Some(&procedure) = self.instances.get(&key) {
            return Some(procedure);
        }
        let verb = if direction == Direction::Read { "get" } else { "put" };
        let list = self.transfer_parameter(name.span);
        let procedure = self.made_up(format!("{verb}_{name}"), vec![list], Block::new(), name.span);
        self.instances.insert(key, procedure);
        self.later(context, move |this| {
            let mut sink = this.shared_sink(list, direction, name.span);
            sink.is_in_declared_list = true;
            if this.hand_over(&elements.iter().collect::<Vec<_>>(), &mut sink).is_ok() {
                this.program.procedures[procedure].body = this.drain(sink);
            }
        });
        Some(procedure)
    }

    pub(super) fn check_list(&mut self, id: SymbolId) {
        self.list_procedure(id, Direction::Write);
    }

    /// The arguments for a `LIST` parameter.
    pub(super) fn list_arguments(
        &mut self,
        node: Span,
        list: &'a ast::Expr,
    ) -> Lowered<Vec<Argument>> {
        let span = list.span;
        self.survey.traits.has_travelling_formats |= self.usage([list], false).formats.is_some();
        let signature = self.callable(node, Kind::List, 0).signature;
        let parameters = self.program.signatures[signature].parameters.clone();
        // Until the survey is over, any list may turn out to be read.
        let direction = if self.is_survey || self.known.is_stored(node) {
            Direction::Read
        } else {
            Direction::Write
        };
        let mut sink = self.shared_sink(parameters[0], direction, span);
        sink.is_in_declared_list = self.bare_symbol(Actual::Source(list)).is_none();
        let own = parameters.get(1).map(|&given| {
            sink.suppliers = Some(vec![Callee::Formal(given)]);
            self.suppliers_of(&[list])
        });
        self.hand_over(&[list], &mut sink)?;
        let mut arguments = vec![Argument::Lambda(Lambda { signature, body: self.drain(sink) })];
        arguments.extend(own.map(|suppliers| self.supplier_argument(&suppliers, span)));
        Ok(arguments)
    }
}
