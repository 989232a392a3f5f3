//! Assignments, jumps, conditionals and loops (7.2, 7.4 to 7.7).

use algolx_ir::{Block, Counter, Expr, ExprKind, LoopHead, Mode, Place, Type};
use algolx_source::Span;

use super::blocks::{contents, map_results, sequence};
use super::designators::Variable;
use super::numbers::plain;
use super::scope::{Entity, Scope};
use super::strings::fit_to;
use super::{Lowering, Value, apply};
use crate::ast::{ForValues, Name, Node};
use crate::codes::Code;
use crate::library;
use crate::types::{NULL, Ty};

impl Lowering<'_> {
    /// From right to left, each variable takes the value of the one after it (7.2.2).
    pub(super) fn assignment(&mut self, targets: &[Node], source: &Node, span: Span) -> Value {
        let targets: Vec<_> = targets.iter().map(|target| self.target(target)).collect();
        let is_safe = targets.iter().flatten().all(|target| !self.runs_code(&target.place));
        let mut value = self.expression(source);
        let mut ty = value.ty.clone();
        let mut block = Block::new();
        for (position, target) in targets.into_iter().enumerate().rev() {
            let Some(target) = target else {
                (value, ty) = (Value::wrong(span), Ty::Wrong);
                continue;
            };
            let at = target.span.to(source.span);
            if let Err(error) = self.check_assignment(&target.ty, &ty, at) {
                value = self.report(error);
            }
            ty = if ty == NULL { NULL } else { target.ty.clone() };
            if position == 0 {
                block.push(self.store(target, value, span));
                break;
            }
            value = self.store_and_keep(target, value, is_safe, &mut block);
        }
        Value::statement(sequence(block, span))
    }

    pub(super) fn store(&mut self, mut target: Variable, value: Value, span: Span) -> Expr {
        let is_reported = self.reports_store(&target.place);
        // The runtime's setters take any string that fits, and any integer.
        let value = match (&mut target.place, &target.ty) {
            (Place::Part(part), Ty::String(_) | Ty::Integer) if !is_reported => {
                fit_to(part, &value);
                self.check_characters(&value.expr);
                plain(value.expr)
            }
            _ => self.convert(value, &target.ty),
        };
        self.assign((target.place, target.span), value, span)
    }

    /// Whether finding a place, or assigning to it, may run some of the program.
    fn runs_code(&self, place: &Place) -> bool {
        let is_name = |place: &Place| {
            place.root().is_some_and(|id| self.program.variables[id].mode == Mode::Name)
        };
        is_name(place)
            || place.contains(&|operand| match operand.as_place() {
                Some(place) => is_name(place),
                None => matches!(operand.kind, ExprKind::Call(_) | ExprKind::Assign(..)),
            })
    }

    /// Assigns, and gives the value that was assigned. A variable stands for its value only if it
    /// `is_safe` from being changed in the meantime.
    fn store_and_keep(
        &mut self,
        target: Variable,
        value: Value,
        is_safe: bool,
        block: &mut Block,
    ) -> Value {
        let (ty, span) = (target.ty.clone(), target.span);
        let is_literal = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(_));
        if is_literal(&value.expr) && !ty.is_number() {
            block.push(self.store(target, value.clone(), span));
            return value;
        }
        let expr = self.convert(value, &ty);
        let is_variable = expr.as_variable().is_some() && self.is_repeatable(&expr);
        let (stored, kept) = match target.place {
            _ if is_literal(&expr) => (expr.clone(), expr),
            Place::Variable(id) if is_safe => (expr, self.program.load(id, span)),
            _ if is_variable && is_safe => (expr.clone(), expr),
            _ => {
                let kept = self.kept("value", expr, block);
                (kept.clone(), kept)
            }
        };
        block.push(self.assign((target.place, span), stored, span));
        Value { expr: kept, ty }
    }

    pub(super) fn goto(&mut self, label: &Name, span: Span) -> Value {
        match self.look_up(label) {
            Entity::Label(label) => Value::statement(Expr::goto(label, span)),
            Entity::Undefined => Value::wrong(span),
            _ => {
                let error =
                    Code::Undefined.error(label.span, format!("`{}` is not a label", label.text));
                self.report(error.with_hint("to pass a jump, pass the statement `GOTO L` itself"))
            }
        }
    }

    fn condition(&mut self, node: &Node) -> Expr {
        self.expression_of(node, &Ty::Logical, Code::Operand, "a condition")
    }

    pub(super) fn assertion(&mut self, condition: &Node, span: Span) -> Value {
        let condition = self.condition(condition);
        Value::statement(apply(&library::ENSURE, [condition], Type::Unit, span))
    }

    fn controlled(&mut self, node: &Node) -> Block {
        let value = self.branch(node);
        contents(self.require_statement(value, node.last_span()))
    }

    pub(super) fn conditional(
        &mut self,
        condition: &Node,
        then: &Node,
        otherwise: Option<&Node>,
        span: Span,
    ) -> Value {
        let condition = self.condition(condition);
        let condition = self.decision(condition);
        let mut arms = vec![self.branch(then)];
        if otherwise.is_none() && !matches!(arms[0].ty, Ty::Statement | Ty::Wrong) {
            let error = Code::Syntax.error(span, "an `IF` that gives a value needs an `ELSE`");
            return self.report(error.with_hint("an assignment is written `:=`"));
        }
        arms.extend(otherwise.map(|node| self.branch(node)));
        let (arms, ty, ir_type) = self.alternatives(arms);
        let mut arms = arms.into_iter();
        let (then, otherwise) = (arms.next().unwrap_or_default(), arms.next().unwrap_or_default());
        Value { expr: Expr::conditional(condition, then, otherwise, ir_type, span), ty }
    }

    /// Brings alternatives to one type (section 6).
    fn alternatives(&mut self, arms: Vec<Value>) -> (Vec<Block>, Ty, Type) {
        let mut ty = arms.first().map_or(Ty::Wrong, |first| first.ty.clone());
        for arm in &arms {
            ty = self.either_type(&ty, &arm.ty, arm.expr.span).unwrap_or_else(|| {
                let (earlier, found) = (self.describe(&ty), self.describe(&arm.ty));
                let message = format!("this is {found}, but an earlier alternative is {earlier}");
                let hint = "all must be numbers, or all of one other type, or all statements";
                self.report(Code::Alternatives.error(arm.expr.span, message).with_hint(hint)).ty
            });
        }
        if arms.iter().all(|arm| arm.expr.ty == Type::Str) {
            return (arms.into_iter().map(|arm| contents(arm.expr)).collect(), ty, Type::Str);
        }
        let arms = arms.into_iter().map(|arm| match &ty {
            // Nothing around the alternatives need tell Rust their length.
            Ty::String(length) if arm.ty != ty && arm.expr.ty != Type::Str => {
                let ir_type = self.ir_type(&ty);
                map_results(arm.expr, &ir_type, &mut |string| self.padded(string, *length))
            }
            _ => self.convert(arm, &ty),
        });
        let arms = arms.map(contents).collect();
        let ir_type = self.ir_type(&ty);
        (arms, ty, ir_type)
    }

    fn selector(&mut self, node: &Node) -> Expr {
        let index = self.expression_of(node, &Ty::Integer, Code::Operand, "the index of a `CASE`");
        self.decision(index)
    }

    pub(super) fn case_expression(&mut self, selector: &Node, arms: &[Node], span: Span) -> Value {
        let selector = self.selector(selector);
        let arms = arms.iter().map(|arm| {
            let value = self.branch(arm);
            self.require_value(value, arm.span)
        });
        let arms = arms.collect();
        let (arms, ty, ir_type) = self.alternatives(arms);
        Value { expr: case(selector, arms, ir_type, span), ty }
    }

    pub(super) fn case_statement(&mut self, selector: &Node, arms: &[Node], span: Span) -> Value {
        let selector = self.selector(selector);
        let arms = arms.iter().map(|arm| self.controlled(arm)).collect();
        Value::statement(case(selector, arms, Type::Unit, span))
    }

    pub(super) fn while_loop(&mut self, condition: &Node, body: &Node, span: Span) -> Value {
        let condition = self.condition(condition);
        let condition = self.decision(condition);
        let is_endless = condition == Expr::bool(true, condition.span);
        let head = if is_endless { LoopHead::Forever } else { LoopHead::While(condition) };
        let body = self.controlled(body);
        Value::statement(Expr::repeat(head, self.pass(None, body, span), span))
    }

    pub(super) fn for_loop(
        &mut self,
        control: &Name,
        values: &ForValues,
        body: &Node,
        span: Span,
    ) -> Value {
        let variable = self.temporary(&control.text, &Ty::Integer, control.span);
        self.watch(variable);
        let one = Expr::integer(1, self.ir_type(&Ty::Integer), control.span);
        let mut integer =
            |node, code| self.expression_of(node, &Ty::Integer, code, "a value of a `FOR`");
        let head = match values {
            ForValues::Counted { from, step, until } => LoopHead::For(Box::new(Counter {
                variable,
                from: integer(from, Code::Operand),
                step: step.as_ref().map_or(one, |step| integer(step, Code::Operands)),
                to: integer(until, Code::Operands),
            })),
            ForValues::Listed(values) => LoopHead::Each {
                variable,
                values: values.iter().map(|value| integer(value, Code::Operand)).collect(),
            },
        };
        self.scopes.push(Scope::from([(control.key(), Entity::Control(variable))]));
        let body = self.controlled(body);
        self.scopes.pop();
        Value::statement(Expr::repeat(head, self.pass(Some(variable), body, span), span))
    }
}

fn case(selector: Expr, arms: Vec<Block>, ty: Type, span: Span) -> Expr {
    let otherwise = vec![apply(&library::NO_SUCH_CASE, [], Type::Never, selector.span)];
    Expr::new(ExprKind::Case { selector: Box::new(selector), arms, otherwise }, ty, span)
}
