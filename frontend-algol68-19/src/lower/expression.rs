//! Expressions as values.

use algolx_ir::{self as ir, Argument, BinaryOp, I32, Literal, Side, Type, UnaryOp};
use algolx_source::{Arithmetic, Span};

use super::{Binding, Lowerer, after};
use crate::analysis::Shape;
use crate::mode::Length::{Long, Short};
use crate::mode::{Mode, Plain};
use crate::runtime::{self, Operation};
use crate::tree::{Dyadic, Expr, ExprKind, Monadic};

impl Lowerer<'_> {
    /// An expression as the value of something with this shape.
    pub(super) fn value_for(&mut self, expression: &Expr, shape: &Shape) -> ir::Expr {
        match expression.kind {
            ExprKind::Routine(routine) => {
                let lambda = self.lambda(routine, shape, expression.span);
                let kind = ir::ExprKind::StoredProcedure(lambda.into());
                ir::Expr::new(kind, self.ty(shape), expression.span)
            }
            ExprKind::String(_) if self.sharing.is_kept(shape) => self.string_as_row(expression),
            _ => self.value(expression),
        }
    }

    fn string_as_row(&mut self, string: &Expr) -> ir::Expr {
        let ty = Type::array(runtime::plain_type(Plain::Char, self.arithmetic), 1);
        self.applied(&runtime::STRING, &[string], ty, string.span)
    }

    /// An integer for a routine that takes any, so that a denotation can stay a bare number.
    pub(super) fn count(&mut self, integer: &Expr) -> ir::Expr {
        match integer.kind {
            ExprKind::Integer(value) => ir::Expr::integer(value, Type::Number(&I32), integer.span),
            _ => self.value(integer),
        }
    }

    /// A value for what also takes a character as a string of one.
    pub(super) fn value_or_text(&mut self, expression: &Expr) -> ir::Expr {
        match expression.kind {
            ExprKind::Char(character) => ir::Expr::str(character, expression.span),
            _ => self.value(expression),
        }
    }

    /// A name that is not kept gives the value that it refers to.
    pub(super) fn value(&mut self, expression: &Expr) -> ir::Expr {
        let (ty, span) = (self.type_of(expression), expression.span);
        match &expression.kind {
            ExprKind::Integer(value) => ir::Expr::integer(*value, ty, span),
            ExprKind::Real(text) => ir::Expr::literal(Literal::Real(text.clone()), ty, span),
            ExprKind::Bool(value) => ir::Expr::bool(*value, span),
            ExprKind::Char(character) => {
                let text = Argument::Value(ir::Expr::str(*character, span));
                self.operation(&runtime::CHARACTER, vec![text], ty, span)
            }
            ExprKind::String(text) => ir::Expr::str(text, span),
            ExprKind::Symbol(_) | ExprKind::Routine(_) => match self.binding(expression) {
                Some(Binding::Value(variable)) => self.program.load(*variable, span),
                Some(Binding::Name(place)) => ir::Expr::load(place.clone(), ty, span),
                // A routine is lowered by what takes it, and the verifier refuses this.
                Some(Binding::Routine(_)) | None => ir::Expr::zero(Type::Unit, span),
            },
            ExprKind::Dereference(name) => ir::Expr::load(self.place(name).0, ty, span),
            ExprKind::Widen(integer) => match integer.kind {
                ExprKind::Integer(value) => {
                    let real = Literal::Real(format!("{}.0", value.abs()));
                    let real = ir::Expr::literal(real, ty, span);
                    if value < 0 { ir::Expr::unary(UnaryOp::Negate, real, span) } else { real }
                }
                _ => self.value(integer).converted(&ty),
            },
            ExprKind::Slice(row, subscripts) => self.slice(expression, row, subscripts),
            ExprKind::Monadic(operator, operand) => self.monadic(*operator, operand, ty, span),
            ExprKind::Dyadic(operator, left, right) => {
                self.dyadic(*operator, left, right, ty, span)
            }
            ExprKind::Bound { side, dimension, row } => self.bound(*side, dimension, row, ty, span),
            ExprKind::Prelude(procedure, arguments) => self.prelude(procedure, arguments, span),
        }
    }

    fn applied(
        &mut self,
        operation: &'static Operation,
        operands: &[&Expr],
        ty: Type,
        span: Span,
    ) -> ir::Expr {
        let arguments = operands.iter().map(|it| Argument::Value(self.value(it))).collect();
        self.operation(operation, arguments, ty, span)
    }

    fn monadic(&mut self, operator: Monadic, operand: &Expr, ty: Type, span: Span) -> ir::Expr {
        let is_exact = self.arithmetic == Arithmetic::Exact;
        let operation = match (operator, operand.mode.plain()) {
            (Monadic::Abs, Some(Plain::Char)) => &runtime::CHAR_CODE,
            (Monadic::Odd, _) => &runtime::ODD,
            (Monadic::Sign, _) => &runtime::SIGN,
            (Monadic::Round, Some(Plain::Real(Short))) => &runtime::ROUND,
            (Monadic::Round, _) => &runtime::LONG_ROUND,
            (Monadic::Entier, Some(Plain::Real(Short))) => &runtime::ENTIER,
            (Monadic::Entier, _) => &runtime::LONG_ENTIER,
            (Monadic::Short, Some(Plain::Real(Long))) if is_exact => &runtime::SHORTEN_REAL,
            (Monadic::Repr, _) => {
                let code = Argument::Value(self.count(operand));
                return self.operation(&runtime::REPR, vec![code], ty, span);
            }
            (Monadic::Plus | Monadic::Leng | Monadic::Short, _) => {
                return ir::Expr { span, ..self.value(operand).converted(&ty) };
            }
            (Monadic::Minus, _) => {
                return ir::Expr::unary(UnaryOp::Negate, self.value(operand), span);
            }
            (Monadic::Not, _) => return ir::Expr::unary(UnaryOp::Not, self.value(operand), span),
            (Monadic::Abs, _) => return ir::Expr::unary(UnaryOp::Abs, self.value(operand), span),
        };
        self.applied(operation, &[operand], ty, span)
    }

    fn dyadic(
        &mut self,
        operator: Dyadic,
        left: &Expr,
        right: &Expr,
        ty: Type,
        span: Span,
    ) -> ir::Expr {
        let operator = match operator {
            Dyadic::Or => BinaryOp::Or,
            Dyadic::And => BinaryOp::And,
            Dyadic::Eq => BinaryOp::Equal,
            Dyadic::Ne => BinaryOp::NotEqual,
            Dyadic::Lt => BinaryOp::Less,
            Dyadic::Le => BinaryOp::LessOrEqual,
            Dyadic::Ge => BinaryOp::GreaterOrEqual,
            Dyadic::Gt => BinaryOp::Greater,
            Dyadic::Plus => BinaryOp::Add,
            Dyadic::Minus => BinaryOp::Subtract,
            Dyadic::Times => BinaryOp::Multiply,
            Dyadic::Divide | Dyadic::Over => BinaryOp::Divide,
            Dyadic::Mod | Dyadic::Up => {
                let operation = match (operator, ty.is_integer()) {
                    (Dyadic::Mod, _) => &runtime::MOD,
                    (_, true) => &runtime::INT_POWER,
                    (_, false) => &runtime::REAL_POWER,
                };
                let operands = [self.value(left), self.count(right)].map(Argument::Value);
                return self.operation(operation, operands.into(), ty, span);
            }
        };
        // Two strings would be compared in Unicode, so one side at least is a character.
        let (left, right) = match right.kind {
            ExprKind::Char(_) => (self.value(left), self.value_or_text(right)),
            _ => (self.value_or_text(left), self.value(right)),
        };
        ir::Expr { span, ..ir::Expr::binary(operator, left, right) }
    }

    /// Section 20.4.
    fn bound(
        &mut self,
        side: Side,
        dimension: &Expr,
        row: &Expr,
        ty: Type,
        span: Span,
    ) -> ir::Expr {
        let dimension = self.count(dimension);
        if matches!(row.mode, Mode::Ref(_)) && self.is_kept(row) {
            let operation = match side {
                Side::Lower => &runtime::LOWER_BOUND,
                Side::Upper => &runtime::UPPER_BOUND,
            };
            let arguments = vec![Argument::Borrowed(self.value(row)), Argument::Value(dimension)];
            return self.operation(operation, arguments, ty, span);
        }
        let mut before = Vec::new();
        let array = self.variable(row).unwrap_or_else(|| {
            let string = self.string_as_row(row);
            let (array, declaration) = self.hold("string", string);
            before.push(declaration);
            array
        });
        let kind = ir::ExprKind::Bound { array, side, dimension: dimension.into() };
        after(before, ir::Expr::new(kind, ty, span))
    }
}
