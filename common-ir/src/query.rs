//! Small questions about nodes, and small changes to them, that many passes share.

use std::collections::BTreeSet;
use std::mem;

use algolx_source::Span;

use crate::{
    Argument, Block, Call, Callee, Child, Effect, Expr, ExprKind, LabelId, Literal, LoopHead,
    Lowered, Owner, Place, Program, SignatureId, Type, UnaryOp, VarId,
};

impl Expr {
    #[inline]
    pub fn is_note(&self) -> bool {
        matches!(self.kind, ExprKind::Note(_))
    }

    #[inline]
    pub fn as_lowered(&self) -> Option<&Lowered> {
        match &self.kind {
            ExprKind::Lowered(lowered) => Some(lowered),
            _ => None,
        }
    }

    pub(crate) fn as_lowered_mut(&mut self) -> Option<&mut Lowered> {
        match &mut self.kind {
            ExprKind::Lowered(lowered) => Some(lowered),
            _ => None,
        }
    }

    #[inline]
    pub fn as_call(&self) -> Option<&Call> {
        match &self.kind {
            ExprKind::Call(call) => Some(call),
            _ => None,
        }
    }

    /// Whether this is a call that may do more than give a value or fail.
    pub fn is_active_call(&self) -> bool {
        self.as_call().is_some_and(|call| !matches!(call.callee, Callee::Routine(routine, _) if routine.effects.without(Effect::FAILS) == Effect::NONE))
    }

    /// Whether this node itself holds a closure.
    pub(crate) fn has_closure(&self) -> bool {
        let is_closure = |a: &Argument| matches!(a, Argument::Lambda(_) | Argument::Thunk(..));
        matches!(self.kind, ExprKind::StoredProcedure(_))
            || self.as_call().is_some_and(|call| call.arguments.iter().any(is_closure))
    }

    #[inline]
    pub fn as_place(&self) -> Option<&Place> {
        match &self.kind {
            ExprKind::Load(place) => Some(place),
            _ => None,
        }
    }

    /// The variable, if this is just the value of one.
    #[inline]
    pub fn as_variable(&self) -> Option<VarId> {
        match (&self.kind, self.as_lowered()) {
            (ExprKind::Load(Place::Variable(variable)), _) | (_, Some(Lowered::Move(variable))) => {
                Some(*variable)
            }
            _ => None,
        }
    }

    /// The variable and the value, if this assigns a whole variable.
    pub fn as_assignment(&self) -> Option<(VarId, &Self)> {
        match &self.kind {
            ExprKind::Assign(Place::Variable(variable), value) => Some((*variable, value)),
            _ => None,
        }
    }

    /// The same, or if this declares a variable with a value.
    pub(crate) fn as_setting(&self) -> Option<(VarId, &Self)> {
        match &self.kind {
            ExprKind::Declare(variable, Some(value)) => Some((*variable, value)),
            _ => self.as_assignment(),
        }
    }

    /// The value of an integer literal, with or without a sign.
    pub fn as_integer(&self) -> Option<i64> {
        match &self.kind {
            ExprKind::Literal(Literal::Integer(value)) => Some(*value),
            ExprKind::Literal(Literal::Zero) if self.ty.is_integer() => Some(0),
            // A machine may have a minus zero.
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                operand.as_integer().filter(|&value| value != 0)?.checked_neg()
            }
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind {
            ExprKind::Literal(Literal::Bool(value)) => Some(value),
            ExprKind::Literal(Literal::Zero) if self.ty == Type::Bool => Some(false),
            _ => None,
        }
    }

    /// Whether this is a literal, with or without a sign.
    pub fn is_literal(&self) -> bool {
        match &self.kind {
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                matches!(operand.kind, ExprKind::Literal(_))
            }
            kind => matches!(kind, ExprKind::Literal(_)),
        }
    }

    /// The label that a `Break` or `Continue` names.
    pub fn local_target(&self) -> Option<LabelId> {
        match self.as_lowered()? {
            Lowered::Break(label) | Lowered::Continue(label) => Some(*label),
            _ => None,
        }
    }

    /// Whether control never passes beyond this node.
    pub fn diverges(&self) -> bool {
        let is_left = |label: Option<LabelId>| {
            label.is_some_and(|label| {
                // While blocks are being structured, a `Break` is still a `Goto`.
                self.contains(&|e| {
                    e.as_lowered() == Some(&Lowered::Break(label))
                        || e.kind == ExprKind::Goto(label)
                })
            })
        };
        match (&self.kind, self.as_lowered()) {
            (ExprKind::Block(body), _) => diverges(body),
            (ExprKind::If { then, otherwise, .. }, _) => diverges(then) && diverges(otherwise),
            (ExprKind::Case { arms, otherwise, .. }, _) => {
                diverges(otherwise) && arms.iter().all(|arm| diverges(arm))
            }
            (ExprKind::Loop(repeat), _) => {
                repeat.head == LoopHead::Forever && !is_left(repeat.label)
            }
            (_, Some(Lowered::Labelled(label, body))) => diverges(body) && !is_left(Some(*label)),
            (_, Some(Lowered::Dispatch { label, .. })) => !is_left(Some(*label)),
            _ => self.ty == Type::Never,
        }
    }

    /// Whether the two are written alike, wherever they stand.
    pub fn is_same(&self, other: &Self) -> bool {
        let unplaced = |expr: &Self| {
            let mut copy = expr.clone();
            copy.rewrite(&mut |e| e.span = Span::default());
            copy
        };
        if mem::discriminant(&self.kind) != mem::discriminant(&other.kind) || self.ty != other.ty {
            return false;
        }
        match (&self.kind, &other.kind) {
            (ExprKind::Load(Place::Variable(_)) | ExprKind::Literal(_), _) => {
                self.kind == other.kind
            }
            (ExprKind::Load(one), ExprKind::Load(two)) if one.root() != two.root() => false,
            (ExprKind::Binary(op, a, b), ExprKind::Binary(other, c, d)) => {
                op == other && a.is_same(c) && b.is_same(d)
            }
            _ => unplaced(self) == unplaced(other),
        }
    }

    pub(crate) fn lowered(lowered: Lowered, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Lowered(Box::new(lowered)), ty, span)
    }

    /// A `Break`, `Continue` or `Raise`.
    pub(crate) fn jump(jump: Lowered, span: Span) -> Self {
        Self::lowered(jump, Type::Never, span)
    }

    /// Takes the node, and leaves an empty statement.
    pub(crate) fn take(&mut self) -> Self {
        let empty = Self::block(Vec::new(), Type::Unit, self.span);
        mem::replace(self, empty)
    }

    /// The operands that are evaluated exactly once, in order.
    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Self> {
        let mut operands = Vec::new();
        self.children_mut(&mut |child| {
            if let Child::Operand(operand) = child {
                operands.push(operand);
            }
        });
        operands
    }

    /// The blocks of an `If` or `Case`, exactly one of which runs.
    pub(crate) fn branches_mut(&mut self) -> Vec<&mut Block> {
        match &mut self.kind {
            ExprKind::If { then, otherwise, .. } => vec![then, otherwise],
            ExprKind::Case { arms, otherwise, .. } => arms.iter_mut().chain([otherwise]).collect(),
            _ => Vec::new(),
        }
    }
}

/// The last statement that is not a note.
pub fn last_code(block: &[Expr]) -> Option<&Expr> {
    block.iter().rfind(|e| !e.is_note())
}

pub(crate) fn last_code_index(block: &[Expr]) -> Option<usize> {
    block.iter().rposition(|e| !e.is_note())
}

/// The block's one statement, notes aside.
pub(crate) fn only_code(block: &[Expr]) -> Option<&Expr> {
    let mut code = block.iter().filter(|e| !e.is_note());
    code.next().filter(|_| code.next().is_none())
}

/// Whether control never passes the end of the block.
pub fn diverges(block: &[Expr]) -> bool {
    last_code(block).is_some_and(Expr::diverges)
}

impl Place {
    /// The variable that holds the place. A field, or a part behind a handle, has none.
    pub fn root(&self) -> Option<VarId> {
        match self {
            Self::Variable(root) | Self::Element(root, _) | Self::Slice(root, _) => Some(*root),
            Self::Field(..) => None,
            Self::Part(part) => match &part.owner {
                Owner::Place(place, _) => place.root(),
                Owner::Handle(_) => None,
            },
        }
    }

    pub(crate) fn root_mut(&mut self) -> Option<&mut VarId> {
        match self {
            Self::Variable(root) | Self::Element(root, _) | Self::Slice(root, _) => Some(root),
            Self::Field(..) => None,
            Self::Part(part) => match &mut part.owner {
                Owner::Place(place, _) => place.root_mut(),
                Owner::Handle(_) => None,
            },
        }
    }

    /// Whether any operand of the place has a node that passes the test.
    pub fn contains(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.operands(&mut |operand| found = found || operand.contains(test));
        found
    }
}

impl LoopHead {
    pub fn variable(&self) -> Option<VarId> {
        match self {
            Self::For(counter) => Some(counter.variable),
            Self::Each { variable, .. } => Some(*variable),
            Self::Forever | Self::While(_) => None,
        }
    }
}

impl Call {
    /// The arrays of which a procedure is given more than one element by reference.
    pub fn arrays_lent_twice(&self) -> Vec<VarId> {
        let is_procedure = !matches!(self.callee, Callee::Routine(..));
        let elements = self
            .arguments
            .iter()
            .filter_map(Argument::place)
            .filter(|place| is_procedure && matches!(place, Place::Element(..)));
        let mut arrays: Vec<_> = elements.filter_map(Place::root).collect();
        arrays.sort();
        arrays.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
    }
}

impl Argument {
    /// The place that is passed as such, not for its value.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Reference(place, _) | Self::Copied(place, _) => Some(place),
            _ => None,
        }
    }
}

impl Program {
    /// Whether there are procedures but no main program.
    pub fn is_library(&self) -> bool {
        self.procedures.values().any(|procedure| procedure.nesting == crate::Nesting::Outermost)
            && self.procedures[self.main].body.iter().all(Expr::is_note)
    }

    /// The signature of a formal or stored procedure that is called.
    pub fn signature_of(&self, callee: &Callee) -> Option<SignatureId> {
        let ty = match callee {
            Callee::Formal(formal) => &self.variables[*formal].ty,
            Callee::Stored(procedure) => &procedure.ty,
            Callee::Procedure(_) | Callee::Routine(..) => return None,
        };
        match ty {
            Type::Procedure(signature) | Type::StoredProcedure(signature) => Some(*signature),
            _ => None,
        }
    }

    /// The parameters that a call binds. A routine has none.
    pub fn parameters_of(&self, callee: &Callee) -> &[VarId] {
        match (callee, self.signature_of(callee)) {
            (Callee::Procedure(procedure), _) => &self.procedures[*procedure].parameters,
            (_, Some(signature)) => &self.signatures[signature].parameters,
            _ => &[],
        }
    }

    pub(crate) fn control_variables(&self) -> BTreeSet<VarId> {
        let variables = self.gather(|e, found| {
            if let ExprKind::Loop(repeat) = &e.kind {
                found.extend(repeat.head.variable());
            }
        });
        variables.collect()
    }

    /// A new local variable with the name and type of another.
    pub(crate) fn twin(&mut self, variable: VarId) -> VarId {
        let mode = crate::Mode::Local;
        self.variables.push(crate::Variable { mode, ..self.variables[variable].clone() })
    }
}

/// Replaces variables by others throughout a block, wherever they are named directly.
pub(crate) fn rename(block: &mut [Expr], new_name: &dyn Fn(VarId) -> Option<VarId>) {
    let replace = |variable: &mut VarId| *variable = new_name(*variable).unwrap_or(*variable);
    crate::walk::rewrite(block, &mut |e| match &mut e.kind {
        ExprKind::Load(place) | ExprKind::Assign(place, _) => {
            place.root_mut().into_iter().for_each(replace);
        }
        ExprKind::Bound { array, .. } => replace(array),
        ExprKind::Call(call) => {
            for argument in &mut call.arguments {
                if let Argument::Reference(place, _) | Argument::Copied(place, _) = argument {
                    place.root_mut().into_iter().for_each(replace);
                }
            }
        }
        _ => {}
    });
}
