//! DOUBLE statements: reverse Polish on pairs of words, done here in long reals (paper, 4.5).

use super::arithmetic::operation;
use super::code::{Action, Code};
use super::{Repair, advice, swap};
use crate::b5500::ast::{DoublePart, Expr, ExprKind, Stmt};
use crate::b5500::lex::Kind;
use crate::b5500::model::Rep;
use crate::b5500::output::text;
use crate::b5500::spelling;

enum Step<'e> {
    Push(&'e Expr, Option<&'e Expr>),
    Operate(usize),
    Store(&'e Expr, &'e Expr),
}

impl Repair<'_, '_> {
    pub(super) fn double(&mut self, stmt: &Stmt, parts: &[DoublePart]) -> Action {
        let Some(steps) = self.steps(parts, false).or_else(|| self.steps(parts, true)) else {
            return self.flagged_statement(stmt, advice::DOUBLE);
        };
        let (mut stack, mut actions) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::Push(high, low) => stack.push(self.pair(high, low)),
                Step::Operate(at) => {
                    let operator = format!(" {} ", spelling::symbol(&self.model.tokens[at], true));
                    let operands = stack.pop().zip(stack.pop());
                    let apply =
                        |(right, left)| operation(left, self.kind(at), operator.into(), right);
                    stack.extend(operands.map(apply));
                }
                Step::Store(high, low) => {
                    actions.extend(stack.pop().map(|value| self.split(value, high, low)))
                }
            }
        }
        let all = Action::all(actions);
        // The operands come in a new order, so they cannot keep their places.
        Action { text: swap(stmt.first, all.text.moved()), shape: all.shape }
    }

    /// The statement's steps, if each leaves the stack as the next needs it. A number may stand for
    /// both words of an operand, which `lone_numbers` assumes.
    fn steps<'e>(&self, mut parts: &'e [DoublePart], lone_numbers: bool) -> Option<Vec<Step<'e>>> {
        use DoublePart::{Operand, Operator};
        let (mut steps, mut depth) = (Vec::new(), 0_usize);
        while !parts.is_empty() {
            let (step, rest) = match parts {
                [Operator(at), Operand(high), Operand(low), rest @ ..]
                    if self.kind(*at) == Kind::Arrow =>
                {
                    // A value that stayed on the stack would be computed after this store.
                    depth = depth.checked_sub(1).filter(|depth| *depth == 0)?;
                    (Step::Store(high, low), rest)
                }
                [Operator(at), rest @ ..] if self.kind(*at) != Kind::Arrow && depth >= 2 => {
                    depth -= 1;
                    (Step::Operate(*at), rest)
                }
                [Operand(number), rest @ ..]
                    if lone_numbers && self.model.number(number).is_some() =>
                {
                    depth += 1;
                    (Step::Push(number, None), rest)
                }
                [Operand(high), Operand(low), rest @ ..] => {
                    depth += 1;
                    (Step::Push(high, Some(low)), rest)
                }
                _ => return None,
            };
            steps.push(step);
            parts = rest;
        }
        (depth == 0).then_some(steps)
    }

    fn long(&mut self, expr: &Expr) -> Code {
        let code = self.number(expr);
        match (&expr.kind, code.rep) {
            (ExprKind::Number, Rep::Real) => {
                Code::primary(self.spelt(expr.first).replace('@', "'") + "L", Rep::Long)
            }
            _ => code.as_real(Rep::Long),
        }
    }

    fn pair(&mut self, high: &Expr, low: Option<&Expr>) -> Code {
        match low.filter(|low| self.model.number(low) != Some(0.0)) {
            Some(low) => operation(self.long(high), Kind::Plus, " + ".into(), self.long(low)),
            None => self.long(high),
        }
    }

    /// The second word gets what the first has no room for.
    fn split(&mut self, value: Code, high: &Expr, low: &Expr) -> Action {
        if self.plain_target(high) == Some(Rep::Long) {
            return Action::all([
                self.store(high, value, high),
                self.store(low, Code::integer(0), low),
            ]);
        }
        let whole = Code::primary("DOUBLE_SUM", Rep::Long);
        let rest = operation(whole.clone(), Kind::Minus, " - ".into(), self.long(high));
        let stores = Action::all([self.store(high, whole, high), self.store(low, rest, low)]);
        Action::simple(text![
            "BEGIN LONG REAL DOUBLE_SUM; DOUBLE_SUM := ",
            value.text,
            "; ",
            stores.text,
            " END"
        ])
    }
}
