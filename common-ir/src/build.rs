//! Short ways to build the common nodes.

use algolx_source::Span;

use crate::{
    Argument, BinaryOp, Block, Call, Callee, Expr, ExprKind, LabelId, Literal, Loop, LoopHead,
    Note, Place, Routine, Type, UnaryOp, VarId,
};

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub fn statement(kind: ExprKind, span: Span) -> Self {
        Self::new(kind, Type::Unit, span)
    }

    pub fn literal(literal: Literal, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Literal(literal), ty, span)
    }

    pub fn bool(value: bool, span: Span) -> Self {
        Self::literal(Literal::Bool(value), Type::Bool, span)
    }

    pub fn integer(value: i64, ty: Type, span: Span) -> Self {
        Self::literal(Literal::Integer(value), ty, span)
    }

    pub fn str(text: impl Into<String>, span: Span) -> Self {
        Self::literal(Literal::Str(text.into()), Type::Str, span)
    }

    pub fn zero(ty: Type, span: Span) -> Self {
        Self::literal(Literal::Zero, ty, span)
    }

    pub fn load(place: Place, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Load(place), ty, span)
    }

    /// An operation whose result has the type of its operand.
    pub fn unary(op: UnaryOp, operand: Self, span: Span) -> Self {
        let ty = operand.ty.clone();
        Self::new(ExprKind::Unary(op, Box::new(operand)), ty, span)
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        let ty = if op.is_comparison() { Type::Bool } else { left.ty.clone() };
        let span = left.span.to(right.span);
        Self::new(ExprKind::Binary(op, Box::new(left), Box::new(right)), ty, span)
    }

    /// This number as one of type `ty`, which it may be already.
    #[must_use]
    pub fn converted(self, ty: &Type) -> Self {
        if self.ty == *ty {
            return self;
        }
        let span = self.span;
        Self::new(ExprKind::Convert(Box::new(self)), ty.clone(), span)
    }

    pub fn call(callee: Callee, arguments: Vec<Argument>, ty: Type, span: Span) -> Self {
        let call = Call { callee, arguments, landings: Vec::new() };
        Self::new(ExprKind::Call(Box::new(call)), ty, span)
    }

    pub fn routine(
        routine: &'static Routine,
        arguments: Vec<Argument>,
        ty: Type,
        span: Span,
    ) -> Self {
        Self::call(Callee::Routine(routine, Vec::new()), arguments, ty, span)
    }

    pub fn block(body: Block, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Block(body), ty, span)
    }

    pub fn conditional(
        condition: Self,
        then: Block,
        otherwise: Block,
        ty: Type,
        span: Span,
    ) -> Self {
        Self::new(ExprKind::If { condition: Box::new(condition), then, otherwise }, ty, span)
    }

    pub fn repeat(head: LoopHead, body: Block, span: Span) -> Self {
        Self::statement(ExprKind::Loop(Box::new(Loop { head, body, label: None })), span)
    }

    pub fn declare(variable: VarId, value: Option<Self>, span: Span) -> Self {
        Self::statement(ExprKind::Declare(variable, value.map(Box::new)), span)
    }

    pub fn assign(place: Place, value: Self, span: Span) -> Self {
        Self::statement(ExprKind::Assign(place, Box::new(value)), span)
    }

    pub fn label(label: LabelId, span: Span) -> Self {
        Self::statement(ExprKind::Label(label), span)
    }

    pub fn goto(label: LabelId, span: Span) -> Self {
        Self::new(ExprKind::Goto(label), Type::Never, span)
    }

    pub fn leave(value: Option<Self>, span: Span) -> Self {
        Self::new(ExprKind::Return(value.map(Box::new)), Type::Never, span)
    }

    pub fn note(note: Note, span: Span) -> Self {
        Self::statement(ExprKind::Note(note), span)
    }
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}
