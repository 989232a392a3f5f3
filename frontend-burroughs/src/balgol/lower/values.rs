//! Expressions and assignments.

use algolx_ir::{BinaryOp, Block, Expr, ExprKind, I64, Literal, Place, Type, UnaryOp};
use algolx_source::Span;

use super::arithmetic::bare;
use super::{Lowerer, after, apply, runtime};
use crate::balgol::builtins::Function;
use crate::balgol::tree::{Callee, Storage};
use crate::balgol::value::{Effect, Location, Value, ValueKind};
use crate::balgol::words::{Holder, may_be_minus_zero};

impl Lowerer<'_> {
    /// The value as an integer or floating number. `strict` keeps the sign of a zero.
    pub(super) fn number(&mut self, value: &Value, strict: bool) -> Expr {
        self.signed(value, false, strict)
    }

    /// The value for a place of this type, which the resolver has made it suit.
    pub(super) fn value_as(&mut self, value: &Value, ty: &Type, strict: bool) -> Expr {
        if *ty == Type::Bool { self.truth(value, false) } else { self.number(value, strict) }
    }

    /// The value in whichever type it has of itself.
    pub(super) fn natural(&mut self, value: &Value, strict: bool) -> Expr {
        use ValueKind as K;
        let span = value.span;
        match &value.kind {
            K::Relation(_, operands) if strict && self.is_exact && may_be_minus_zero(value) => {
                let [left, right] = [&operands[0], &operands[1]].map(|it| self.number(it, false));
                let operands = [left, bare(right, &Type::Number(&I64))];
                apply(&runtime::NEQ, operands, self.number_type(false), span)
            }
            K::Relation(..) | K::Not(_) | K::Logic(..) => self.truth(value, false),
            K::Switch(number) => {
                let number = bare(self.number(number, false), &Type::Number(&I64));
                self.on_device(
                    &runtime::PCS,
                    [algolx_ir::Argument::Value(number)],
                    Type::Bool,
                    span,
                )
            }
            K::Load(location) => {
                let (place, ty) = self.place(location);
                Expr::load(place, ty, span)
            }
            K::Call(callee, arguments) => {
                let call = self.call(*callee, arguments, span);
                let is_word = matches!(callee, Callee::Formal(_)) && call.ty != Type::Bool;
                if is_word { self.retyped(call, &self.number_type(value.is_real)) } else { call }
            }
            K::Assign { .. } | K::Then(_) => {
                let mut first = Vec::new();
                let result = self.staged(value, strict, &mut first);
                after(first, result)
            }
            _ => self.number(value, strict),
        }
    }

    /// Anything but a sum, a product or a negation.
    pub(super) fn unsigned(&mut self, value: &Value, strict: bool) -> Expr {
        use ValueKind as K;
        let (ty, span) = (self.number_type(value.is_real), value.span);
        match &value.kind {
            K::Integer(number) => Expr::integer(*number, ty, span),
            K::Real(digits) => Expr::literal(Literal::Real(digits.clone()), ty, span),
            K::Remainder(operands) => {
                let dividend = self.number(&operands[0], strict);
                Expr::binary(BinaryOp::Remainder, dividend, self.number(&operands[1], false))
            }
            K::Power(operands) => self.power(operands, strict),
            K::Square(root) => self.square(root),
            K::Float(operand) | K::Fix(operand) => {
                let operand = self.number(operand, false);
                self.converted(operand, &ty)
            }
            K::Retype(operand) => {
                let operand = self.number(operand, strict);
                self.retyped(operand, &ty)
            }
            K::Abs(operand) => {
                Expr::unary(UnaryOp::Abs, self.signed(operand, operand.is_mirrored, false), span)
            }
            K::Sign(operand) => {
                let routine = match (self.is_exact, value.is_real) {
                    (true, _) => &runtime::SIGN,
                    (false, true) => &runtime::NATIVE_SIGN,
                    (false, false) => &runtime::SIGNUM,
                };
                apply(routine, [self.number(operand, strict)], ty, span)
            }
            K::Max(operands) | K::Min(operands) => {
                let routine =
                    if matches!(value.kind, K::Max(_)) { &runtime::MAX } else { &runtime::MIN };
                let operands: Vec<_> = operands.iter().map(|it| self.number(it, strict)).collect();
                let pair = |best, next| {
                    apply(routine, [best, bare(next, &Type::Number(&I64))], ty.clone(), span)
                };
                operands.into_iter().reduce(pair).unwrap_or(Expr::zero(ty.clone(), span))
            }
            K::Library(function, operand) => {
                let operand = self.number(operand, strict || *function == Function::Exp);
                self.library(*function, operand, span)
            }
            _ => {
                let natural = self.natural(value, strict);
                self.retyped(natural, &ty)
            }
        }
    }

    pub(super) fn library(&self, function: Function, operand: Expr, span: Span) -> Expr {
        match runtime::function(function, self.is_exact) {
            Some(routine) => apply(routine, [operand], self.number_type(true), span),
            None => self.converted(operand, &self.number_type(function == Function::Float)),
        }
    }

    /// The same value in another type.
    fn converted(&self, value: Expr, ty: &Type) -> Expr {
        let span = value.span;
        match &value.kind {
            _ if value.ty == *ty => value,
            _ if value.ty == Type::Bool => {
                self.converted(self.retyped(value, &self.number_type(false)), ty)
            }
            _ if *ty == Type::Bool => {
                self.is_nonzero(self.converted(value, &self.number_type(false)), false)
            }
            ExprKind::Literal(Literal::Integer(number)) => {
                Expr::literal(Literal::Real(format!("{number}.0")), ty.clone(), span)
            }
            _ if !ty.is_integer() => value.converted(ty),
            _ if self.is_exact => apply(&runtime::FIX, [value], ty.clone(), span),
            _ => apply(&runtime::NATIVE_FIX, [value], ty.clone(), span),
        }
    }

    /// The same word in another type. Native arithmetic has no words, and keeps the value.
    pub(super) fn retyped(&self, value: Expr, ty: &Type) -> Expr {
        let (integer, span) = (self.number_type(false), value.span);
        if value.ty == *ty || !value.ty.has_value() || !ty.has_value() {
            value
        } else if *ty == Type::Bool {
            self.is_nonzero(value, false)
        } else if value.ty == Type::Bool {
            let routine =
                if self.is_exact { &runtime::FROM_TRUTH } else { &runtime::NATIVE_FROM_TRUTH };
            let number = match value.kind {
                ExprKind::Literal(Literal::Bool(truth)) => {
                    Expr::integer(truth.into(), integer, span)
                }
                _ => apply(routine, [value], integer, span),
            };
            self.retyped(number, ty)
        } else if !self.is_exact {
            self.converted(value, ty)
        } else {
            let routine = if ty.is_integer() { &runtime::WORD } else { &runtime::FROM_WORD };
            apply(routine, [value], ty.clone(), span)
        }
    }

    pub(super) fn place(&mut self, location: &Location) -> (Place, Type) {
        let variable = self.variables[location.variable];
        let ty = self.program.variables[variable].ty.element().clone();
        if location.subscripts.is_empty() {
            return (Place::Variable(variable), ty);
        }
        let subscripts = location.subscripts.iter().map(|subscript| self.number(subscript, false));
        (Place::Element(variable, subscripts.collect()), ty)
    }

    /// Adds the statements that evaluate a value for its effects alone.
    pub(super) fn perform(&mut self, value: &Value, block: &mut Block) {
        match &value.kind {
            ValueKind::Assign { .. } => drop(self.assign(value, false, block)),
            ValueKind::Then(steps) => steps.iter().for_each(|step| self.perform(step, block)),
            ValueKind::Call(callee, arguments) => {
                block.push(self.call(*callee, arguments, value.span))
            }
            _ => block.push(self.natural(value, false)),
        }
    }

    /// Adds the assignments that a value begins with as statements, and gives what is left of it.
    pub(super) fn staged(&mut self, value: &Value, strict: bool, block: &mut Block) -> Expr {
        match &value.kind {
            ValueKind::Assign { .. } => self.assign(value, true, block),
            ValueKind::Then(steps) => {
                self.perform(&steps[0], block);
                self.staged(&steps[1], strict, block)
            }
            ValueKind::Float(operand) | ValueKind::Fix(operand)
                if operand.effect == Effect::Assigns =>
            {
                let operand = self.staged(operand, false, block);
                self.converted(operand, &self.number_type(value.is_real))
            }
            _ => self.natural(value, strict),
        }
    }

    /// Adds an assignment. If its value `is_needed`, gives a way to have it again.
    fn assign(&mut self, assignment: &Value, is_needed: bool, block: &mut Block) -> Expr {
        let span = assignment.span;
        let ValueKind::Assign { target, value, is_monitored } = &assignment.kind else {
            return self.natural(assignment, false);
        };
        let strict = self.words.shows_sign(Holder::Variable(target.variable)) || *is_monitored;
        let (place, ty) = self.place(target);
        let stored = self.staged(value, strict, block);
        let mut stored = self.retyped(stored, &ty);
        let is_repeatable =
            matches!(stored.kind, ExprKind::Literal(_) | ExprKind::Load(Place::Variable(_)));
        let again = match place {
            _ if !is_needed || is_repeatable => stored.clone(),
            Place::Variable(variable) => self.program.load(variable, span),
            _ => {
                stored = self.kept("value", stored, block);
                stored.clone()
            }
        };
        if *is_monitored {
            self.watchlist.watch_store(span, &self.tree.variables[target.variable].name);
        }
        block.push(match self.tree.variables[target.variable].storage {
            Storage::Temporary => {
                Expr::declare(self.variables[target.variable], Some(stored), span)
            }
            _ => Expr::assign(place, stored, span),
        });
        again
    }
}
