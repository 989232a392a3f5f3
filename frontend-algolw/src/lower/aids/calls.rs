//! Reports calls and their parameters (Deck Setup, 4.2.2).

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, Place, Type};
use algolx_source::Span;

use super::places::named;
use super::{number, report, routines, showing};
use crate::lower::blocks::contents;
use crate::lower::designators::Actual;
use crate::lower::{Lowering, apply};
use crate::types::Parameter;

/// What the trace needs to know of a parameter that has been bound.
pub struct Passed {
    formal: Expr,
    span: Span,
    /// It is a statement, or an expression other than a variable or a constant.
    is_nameless: bool,
    /// A formal procedure or a subarray may take several.
    pub argument_count: usize,
}

impl Lowering<'_> {
    pub(in crate::lower) fn passed(&self, parameter: &Parameter, actual: &Actual) -> Passed {
        let span = actual.span();
        let is_nameless = matches!(actual, Actual::Value(_))
            && self.aids.symbols.is_some_and(|symbols| !symbols.is_one_symbol(span));
        Passed {
            formal: Expr::str(&parameter.name.text, span),
            span,
            is_nameless,
            argument_count: 0,
        }
    }

    /// A call, between the reports of its start and its end.
    pub(in crate::lower) fn reported_call(
        &mut self,
        callee: Callee,
        (mut arguments, passed): (Vec<Argument>, Vec<Passed>),
        ty: Type,
        span: Span,
    ) -> Expr {
        let (name, heading) = match callee {
            Callee::Procedure(id) => {
                let procedure = &self.program.procedures[id];
                (&procedure.name, self.aids.line(procedure.span).filter(|_| self.aids.trace()))
            }
            Callee::Formal(id) => (&self.program.variables[id].name, None),
            Callee::Stored(_) | Callee::Routine(..) => {
                return Expr::call(callee, arguments, ty, span);
            }
        };
        let mut block = Block::new();
        let call = apply(&routines::CALL, [Expr::str(name, span)], routines::call(), span);
        let call = self.kept("call", call, &mut block);
        let mut rest = arguments.iter_mut();
        for (position, parameter) in passed.into_iter().enumerate() {
            let which = [call.clone(), number(position, span)];
            let mut location = None;
            for argument in rest.by_ref().take(parameter.argument_count) {
                // After an array there can only be its subscripts, which are not its location.
                location = location.or_else(|| {
                    self.reported_argument(argument, &parameter, &which, heading.is_some())
                });
            }
            let text = match parameter.is_nameless {
                true => Expr::str("#", span),
                false => self.aids.text(parameter.span),
            };
            let routine = if location.is_some() { &routines::LEND } else { &routines::PASS };
            let operands = [call.clone(), parameter.formal, text].into_iter().chain(location);
            block.push(report(routine, operands, span));
        }
        block.extend(heading.map(|line| report(&routines::OPEN, [call.clone(), line], span)));
        let expr = Expr::call(callee, arguments, ty.clone(), span);
        if ty.has_value() {
            block.push(self.observed(expr, |value| showing(&routines::GAVE, [call], value)));
        } else {
            block.extend([expr, report(&routines::RETURNED, [call], span)]);
        }
        Expr::block(block, ty, span)
    }

    /// Makes an argument report its evaluation, and gives its location if it has one. `which` is
    /// the call and the parameter's number.
    fn reported_argument(
        &mut self,
        argument: &mut Argument,
        &Passed { span, is_nameless, .. }: &Passed,
        which: &[Expr; 2],
        is_opened: bool,
    ) -> Option<Expr> {
        let in_caller = |lowering: &mut Self, expr: Expr| {
            if !is_nameless {
                return expr;
            }
            let [reenter, resume] = [&routines::REENTER, &routines::RESUME]
                .map(|it| report(it, [which[0].clone()], span));
            lowering.enclosed(vec![reenter], expr, &resume)
        };
        let taken = |expr: &mut Expr| std::mem::replace(expr, Expr::bool(false, span));
        match argument {
            Argument::Name(Expr { kind: ExprKind::Load(place), .. })
            | Argument::Reference(place, _)
            | Argument::Copied(place, _) => return self.lent(place, which, span),
            Argument::Name(expr) => *expr = in_caller(self, taken(expr)),
            Argument::Lambda(lambda) => {
                let ty = self.program.signatures[lambda.signature].result.clone();
                let body = Expr::block(std::mem::take(&mut lambda.body), ty, span);
                lambda.body = contents(in_caller(self, body));
            }
            Argument::Value(expr) if is_opened && !matches!(expr.ty, Type::Procedure(_)) => {
                let (ty, value) = (expr.ty.clone(), in_caller(self, taken(expr)));
                let block = vec![
                    report(&routines::EVALUATE, which.clone(), span),
                    self.observed(value, |it| showing(&routines::EVALUATED, which.clone(), it)),
                ];
                *expr = Expr::block(block, ty, span);
            }
            _ => {}
        }
        None
    }

    /// The location of a place that reports its subscripts each time they are evaluated.
    fn lent(&mut self, place: &mut Place, which: &[Expr; 2], span: Span) -> Option<Expr> {
        if place.root().is_none() {
            return Some(named(self.aids.text(span)));
        }
        let located = self.location(place, span, &mut |lowering, operand, step| {
            if operand.is_literal() {
                return operand.clone();
            }
            let operands = which.iter().cloned().chain([number(step, span)]);
            let selected = |value| report(&routines::SELECTED, operands.chain([value]), span);
            *operand = lowering.observed(operand.clone(), selected);
            number(0, span)
        });
        located.map(|(location, _)| location)
    }
}
