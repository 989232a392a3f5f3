//! `FOR` (5.6), in statements and in lists.

use std::rc::Rc;

use algolx_ir::{BinaryOp, Block, Expr, LoopHead, Mode, Place, Type, UnaryOp, WITHIN};
use algolx_source::Span;

use super::conversion::constant_value;
use super::scope::{Context, Symbol};
use super::variable::Target;
use super::{Lowered, Lowering, apply, call_procedure};
use crate::ast::{self, ForClause, ForElement, Item, Ty};
use crate::message::Message;

/// A body of more nodes than this becomes a procedure, rather than being written out again for
/// each element of the list.
const LARGEST_REPEATED_BODY: usize = 24;

/// A `WHILE` element whose value has no more nodes than this is written before the loop and at its
/// end, which makes it a plain `while`.
const LARGEST_REPEATED_VALUE: usize = 5;

/// The controlled variable.
struct Control {
    place: Place,
    ty: Ty,
    value: Expr,
}

impl Control {
    fn assign(&self, value: Expr) -> Expr {
        let span = value.span;
        Expr::assign(self.place.clone(), value, span)
    }
}

enum Element {
    Values(Vec<Expr>),
    Step {
        from: Expr,
        step: Expr,
        limit: Expr,
    },
    /// With the value that comes before it, if that is the only one.
    While {
        first: Option<Expr>,
        next: Expr,
        condition: Expr,
    },
}

fn can_be_repeated(body: &[Expr], most_nodes: usize) -> bool {
    let (mut nodes, mut is_unique) = (0, false);
    for statement in body {
        statement.walk(&mut |e| {
            use algolx_ir::ExprKind::{Declare, Label, Loop};
            nodes += 1;
            is_unique |= matches!(e.kind, Label(_) | Declare(..) | Loop(_));
        });
    }
    nodes <= most_nodes && !is_unique
}

impl<'a> Lowering<'a> {
    pub(super) fn for_statement(
        &mut self,
        clause: &'a ForClause,
        body: &'a Item,
        span: Span,
        out: &mut Block,
    ) -> Lowered<()> {
        let loops = Rc::new(self.context.loops.iter().copied().chain([span]).collect());
        let mut context = self.context.clone();
        context.loops = loops;
        let body = self.within(context, |this| this.statement(body));
        self.repeat(clause, body, span, out)
    }

    pub(super) fn repeat(
        &mut self,
        clause: &'a ForClause,
        mut body: Block,
        span: Span,
        out: &mut Block,
    ) -> Lowered<()> {
        let control = self.control(clause, out)?;
        let mut context: Context = self.context.clone();
        let is_moved = std::mem::replace(&mut context.may_be_moved, true);
        let elements = self.within(context, |this| this.for_list(clause, control.ty, is_moved))?;
        if elements.len() > 1 && !can_be_repeated(&body, LARGEST_REPEATED_BODY) {
            let name = format!("for_each_{}", clause.variable.name);
            body = vec![call_procedure(self.made_up(name, Vec::new(), body, span), [], span)];
        }
        let bodies = std::iter::repeat_n(body, elements.len());
        for (element, body) in elements.into_iter().zip(bodies) {
            match element {
                Element::Values(values) => self.each_value(&control, values, body, span, out),
                Element::Step { from, step, limit } => {
                    out.extend([control.assign(from), stepping(&control, step, limit, body, span)]);
                }
                Element::While { first, next, condition } => {
                    out.extend(self.while_loop(&control, first, next, condition, body));
                }
            }
        }
        Ok(())
    }

    /// Subscripts are evaluated once, before the loop.
    fn control(&mut self, clause: &'a ForClause, out: &mut Block) -> Lowered<Control> {
        let reference = &clause.variable;
        let (mut place, ty) = match self.left_part(reference)? {
            Target::Place(place, ty @ (Ty::Integer | Ty::Real)) => (place, ty),
            other => {
                let error = Message::ControlledVariable.at(reference.span, &reference.name);
                return Err(self
                    .error(error.with_hint(format!("it is {}, not INTEGER or REAL", other.ty()))));
            }
        };
        if let Some(Symbol::Variable(variable)) =
            self.find(&reference.name).map(|id| self.symbol(id))
        {
            self.survey.controlled.extend(variable.node);
        }
        self.pin_subscripts(&mut place, out);
        Ok(Control {
            value: Expr::load(place.clone(), self.ir_type(ty), reference.span),
            place,
            ty,
        })
    }

    /// Limits may be moved out of the loop. A condition only moves with the whole, if `is_moved`.
    fn for_list(&mut self, clause: &'a ForClause, ty: Ty, is_moved: bool) -> Lowered<Vec<Element>> {
        let mut elements = Vec::new();
        for element in &clause.elements {
            let lowered = match element {
                ForElement::Value(value) => {
                    let value = self.for_value(value, ty)?;
                    if let Some(Element::Values(values)) = elements.last_mut() {
                        values.push(value);
                        continue;
                    }
                    Element::Values(vec![value])
                }
                ForElement::Step { from, step, limit } => {
                    let [from, step, limit] = [from, step, limit].map(|e| self.for_value(e, ty));
                    let (from, step, limit) = (from?, step?, limit?);
                    if constant_value(&step) == Some(0.0) {
                        self.warn(Message::ZeroStep.at(step.span, "the variable will not change"));
                    }
                    Element::Step { from, step, limit }
                }
                ForElement::While(next, condition) => {
                    let is_single = |last: &mut Element| matches!(last, Element::Values(values) if values.len() == 1);
                    let first = match elements.pop_if(is_single) {
                        Some(Element::Values(mut values)) => values.pop(),
                        _ => None,
                    };
                    let next = self.for_value(next, ty)?;
                    let mut context = self.context.clone();
                    context.may_be_moved = is_moved;
                    let condition = self.within(context, |this| {
                        this.truth_value(condition, Message::ForElementType)
                    })?;
                    Element::While { first, next, condition }
                }
            };
            elements.push(lowered);
        }
        Ok(elements)
    }

    fn for_value(&mut self, expr: &'a ast::Expr, ty: Ty) -> Lowered<Expr> {
        let value = self.value(expr)?;
        if value.ty > Ty::Real2 {
            let detail = format_args!("this is {}, not INTEGER or REAL", value.ty);
            return Err(self.error(Message::ForElementType.at(expr.span, detail)));
        }
        self.convert(value, ty)
    }

    fn each_value(
        &mut self,
        control: &Control,
        mut values: Vec<Expr>,
        body: Block,
        span: Span,
        out: &mut Block,
    ) {
        if values.len() == 1 {
            return out
                .extend(values.pop().map(|value| control.assign(value)).into_iter().chain(body));
        }
        let variable =
            self.program.add_variable("value", control.value.ty.clone(), Mode::Local, span);
        let body = [control.assign(self.program.load(variable, control.value.span))]
            .into_iter()
            .chain(body);
        out.push(Expr::repeat(LoopHead::Each { variable, values }, body.collect(), span));
    }

    fn while_loop(
        &mut self,
        control: &Control,
        first: Option<Expr>,
        next: Expr,
        condition: Expr,
        body: Block,
    ) -> Block {
        let span = condition.span;
        if first.is_none() && can_be_repeated(std::slice::from_ref(&next), LARGEST_REPEATED_VALUE) {
            let advance = control.assign(next);
            let pass = body.into_iter().chain([advance.clone()]).collect();
            return vec![advance, Expr::repeat(LoopHead::While(condition), pass, span)];
        }
        let end = self.program.add_label("exhausted", span);
        let fails = Expr::unary(UnaryOp::Not, condition, span);
        let test = [
            control.assign(next),
            Expr::conditional(fails, vec![Expr::goto(end, span)], Vec::new(), Type::Unit, span),
        ];
        let pass = match first {
            Some(_) => body.into_iter().chain(test).collect(),
            None => test.into_iter().chain(body).collect(),
        };
        let start = first.map(|first| control.assign(first));
        start
            .into_iter()
            .chain([Expr::repeat(LoopHead::Forever, pass, span), Expr::label(end, span)])
            .collect()
    }
}

/// The step and the limit are evaluated anew for every pass (5.6.2).
fn stepping(control: &Control, step: Expr, limit: Expr, mut body: Block, span: Span) -> Expr {
    let variable = control.value.clone();
    let (test, op, step) = match (constant_value(&step), step.kind.clone()) {
        (Some(size), kind) if size < 0.0 => {
            let magnitude = match kind {
                algolx_ir::ExprKind::Unary(_, magnitude) => *magnitude,
                _ => Expr::integer(-step.as_integer().unwrap_or_default(), step.ty, step.span),
            };
            (
                Expr::binary(BinaryOp::GreaterOrEqual, variable.clone(), limit),
                BinaryOp::Subtract,
                magnitude,
            )
        }
        (Some(_), _) => {
            (Expr::binary(BinaryOp::LessOrEqual, variable.clone(), limit), BinaryOp::Add, step)
        }
        (None, _) => {
            let operands = [variable.clone(), step.clone(), limit];
            (apply(&WITHIN, operands, Type::Bool, variable.span), BinaryOp::Add, step)
        }
    };
    body.push(control.assign(Expr::binary(op, variable, step)));
    Expr::repeat(LoopHead::While(test), body, span)
}
