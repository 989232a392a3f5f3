//! The children of each kind of node, in the order in which they are evaluated.

use crate::{
    Argument, BinaryOp, Block, Callee, Expr, ExprKind, LoopHead, Lowered, Owner, Place, RoutineForm,
};

/// A child of a node, as shared or mutable references to an expression `E` or a block `B`.
pub enum Child<E, B> {
    /// Evaluated exactly once, before the node's own work.
    Operand(E),
    /// Evaluated at a moment that the node chooses, perhaps many times or never.
    Deferred(E),
    /// Statements of the same procedure or closure.
    Block(B),
    /// The body of a closure.
    Closure(B),
}

macro_rules! children {
    ($children:ident, $place_children:ident, $iter:ident $(, $mut:tt)?) => {
        impl Place {
            #[inline]
            pub(crate) fn $place_children<'a>(
                &'a $($mut)? self,
                visit: &mut impl FnMut(&'a $($mut)? Expr),
            ) {
                match self {
                    Self::Variable(_) => {}
                    Self::Element(_, subscripts) => subscripts.$iter().for_each(visit),
                    Self::Slice(_, subscripts) => subscripts.$iter().flatten().for_each(visit),
                    Self::Field(record, _) => visit(record),
                    Self::Part(part) => {
                        let crate::Part { owner, operands, .. } = &$($mut)? **part;
                        match owner {
                            Owner::Place(place, _) => place.$place_children(visit),
                            Owner::Handle(handle) => visit(handle),
                        }
                        operands.$iter().for_each(visit);
                    }
                }
            }
        }

        impl Expr {
            pub fn $children<'a>(
                &'a $($mut)? self,
                visit: &mut impl FnMut(Child<&'a $($mut)? Expr, &'a $($mut)? Block>),
            ) {
                use Child::{Block, Closure, Deferred, Operand};
                match &$($mut)? self.kind {
                    ExprKind::Literal(_)
                    | ExprKind::Label(_)
                    | ExprKind::Goto(_)
                    | ExprKind::Note(_)
                    | ExprKind::Return(None)
                    | ExprKind::Declare(_, None) => {}
                    ExprKind::Load(place) => place.$place_children(&mut |e| visit(Operand(e))),
                    ExprKind::Unary(_, operand)
                    | ExprKind::Convert(operand)
                    | ExprKind::Is(operand, _)
                    | ExprKind::Bound { dimension: operand, .. }
                    | ExprKind::Declare(_, Some(operand))
                    | ExprKind::Return(Some(operand)) => visit(Operand(operand)),
                    ExprKind::Binary(op, left, right) => {
                        let skips = matches!(op, BinaryOp::AndThen | BinaryOp::OrElse);
                        visit(Operand(left));
                        visit(if skips { Deferred(right) } else { Operand(right) });
                    }
                    ExprKind::Call(call) => {
                        let crate::Call { callee, arguments, landings } = &$($mut)? **call;
                        let one_by_one = matches!(
                            callee,
                            Callee::Routine(routine, _) if routine.form == RoutineForm::Macro
                        );
                        let operand = if one_by_one { Deferred } else { Operand };
                        if let Callee::Stored(procedure) = callee {
                            visit(Operand(procedure));
                        }
                        for argument in arguments {
                            match argument {
                                Argument::Value(e) | Argument::Borrowed(e) => visit(operand(e)),
                                Argument::Name(e) => visit(Deferred(e)),
                                Argument::Reference(place, _) => {
                                    place.$place_children(&mut |e| visit(operand(e)));
                                }
                                Argument::Copied(place, _) => {
                                    place.$place_children(&mut |e| visit(Deferred(e)));
                                }
                                Argument::Lambda(lambda) => visit(Closure(&$($mut)? lambda.body)),
                                Argument::Thunk(getter, setter) => {
                                    visit(Closure(getter));
                                    if let Some((_, setter)) = setter {
                                        visit(Closure(setter));
                                    }
                                }
                            }
                        }
                        for landing in landings {
                            if let Some(activation) = &$($mut)? landing.activation {
                                visit(Deferred(activation));
                            }
                            visit(Block(&$($mut)? landing.body));
                        }
                    }
                    ExprKind::List(items) | ExprKind::NewRecord(_, items) => {
                        items.$iter().for_each(|e| visit(Operand(e)));
                    }
                    ExprKind::NewArray(bounds) => {
                        for (lower, upper) in bounds {
                            visit(Operand(lower));
                            visit(Operand(upper));
                        }
                    }
                    ExprKind::StoredProcedure(lambda) => visit(Closure(&$($mut)? lambda.body)),
                    ExprKind::Block(body) => visit(Block(body)),
                    ExprKind::If { condition, then, otherwise } => {
                        visit(Operand(condition));
                        visit(Block(then));
                        visit(Block(otherwise));
                    }
                    ExprKind::Case { selector, arms, otherwise } => {
                        visit(Operand(selector));
                        arms.$iter().for_each(|arm| visit(Block(arm)));
                        visit(Block(otherwise));
                    }
                    ExprKind::Loop(repeat) => {
                        let crate::Loop { head, body, .. } = &$($mut)? **repeat;
                        match head {
                            LoopHead::Forever => {}
                            LoopHead::While(condition) => visit(Deferred(condition)),
                            LoopHead::For(counter) => {
                                let crate::Counter { from, step, to, .. } = &$($mut)? **counter;
                                [from, step, to].into_iter().for_each(|e| visit(Operand(e)));
                            }
                            LoopHead::Each { values, .. } => {
                                values.$iter().for_each(|e| visit(Deferred(e)));
                            }
                        }
                        visit(Block(body));
                    }
                    ExprKind::Assign(place, value) => {
                        place.$place_children(&mut |e| visit(Operand(e)));
                        visit(Operand(value));
                    }
                    ExprKind::Lowered(lowered) => match &$($mut)? **lowered {
                        Lowered::Let(_, Some(e))
                        | Lowered::Raise(_, Some(e))
                        | Lowered::Discard(e) => visit(Operand(e)),
                        Lowered::Swap(places) => places.$iter().for_each(|e| visit(Deferred(e))),
                        Lowered::Labelled(_, body) => visit(Block(body)),
                        Lowered::Dispatch { arms, .. } => {
                            arms.$iter().for_each(|(_, arm)| visit(Block(arm)));
                        }
                        _ => {}
                    },
                }
            }
        }
    };
}

children!(children, operands, iter);
children!(children_mut, operands_mut, iter_mut, mut);

impl Expr {
    /// Visits this node and all below it, parents first, closures included.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.children(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => e.walk(visit),
            Child::Block(body) | Child::Closure(body) => body.iter().for_each(|e| e.walk(visit)),
        });
    }

    /// Like [`Self::walk`], but keeps out of closures.
    pub fn walk_region<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.children(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => e.walk_region(visit),
            Child::Block(body) => body.iter().for_each(|e| e.walk_region(visit)),
            Child::Closure(_) => {}
        });
    }

    /// Whether this node or any below it passes the test.
    pub fn contains(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        let mut found = test(self);
        self.children(&mut |child| {
            found = found
                || match child {
                    Child::Operand(e) | Child::Deferred(e) => e.contains(test),
                    Child::Block(body) | Child::Closure(body) => {
                        body.iter().any(|e| e.contains(test))
                    }
                }
        });
        found
    }

    /// Visits all nodes below this one and then this one, closures included.
    pub(crate) fn rewrite(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        self.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => e.rewrite(visit),
            Child::Block(body) | Child::Closure(body) => rewrite(body, visit),
        });
        visit(self);
    }

    /// Visits each block below this node, inner ones first, closures included.
    pub(crate) fn rewrite_blocks(&mut self, visit: &mut dyn FnMut(&mut Block)) {
        self.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => e.rewrite_blocks(visit),
            Child::Block(body) | Child::Closure(body) => rewrite_blocks(body, visit),
        });
    }

    /// Visits the body of each closure that this node holds, other than those in other closures.
    pub(crate) fn closures_mut(&mut self, visit: &mut dyn FnMut(&mut Block)) {
        self.children_mut(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => e.closures_mut(visit),
            Child::Block(body) => body.iter_mut().for_each(|e| e.closures_mut(visit)),
            Child::Closure(body) => visit(body),
        });
    }
}

pub(crate) fn walk<'a>(block: &'a [Expr], visit: &mut dyn FnMut(&'a Expr)) {
    block.iter().for_each(|e| e.walk(visit));
}

pub(crate) fn walk_region<'a>(block: &'a [Expr], visit: &mut dyn FnMut(&'a Expr)) {
    block.iter().for_each(|e| e.walk_region(visit));
}

pub(crate) fn rewrite(block: &mut [Expr], visit: &mut dyn FnMut(&mut Expr)) {
    block.iter_mut().for_each(|e| e.rewrite(visit));
}

pub(crate) fn rewrite_blocks(block: &mut Block, visit: &mut dyn FnMut(&mut Block)) {
    block.iter_mut().for_each(|e| e.rewrite_blocks(visit));
    visit(block);
}

/// Visits a region (the body of a procedure or closure) and then each closure in it.
pub(crate) fn regions(block: &mut Block, visit: &mut dyn FnMut(&mut Block)) {
    visit(block);
    for statement in block {
        statement.closures_mut(&mut |closure| regions(closure, visit));
    }
}
