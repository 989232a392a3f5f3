//! Expressions, grouped and signed as the original's code computed them.

use algolx_source::Span;

use super::ast::{Operator, Relation};
use super::builtins::Function;
use super::tree::{Argument, Callee, VariableId};

#[derive(Clone, Debug)]
pub struct Value {
    pub kind: ValueKind,
    /// Otherwise it is an integer, which is all that a truth value is.
    pub is_real: bool,
    pub span: Span,
    /// Whether it is the negative of what the source seems to say at this place.
    pub is_mirrored: bool,
    pub effect: Effect,
    pub depth: usize,
}

/// The most that evaluating something can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Quiet,
    /// May print a message, or test the overflow flag.
    Reports,
    Calls,
    /// May assign to a variable that the rest of the expression can see.
    Assigns,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub variable: VariableId,
    pub subscripts: Vec<Value>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
    Integer(i64),
    Real(String),
    Load(Location),
    Negate(Box<Value>),
    /// A zero integer sum has the sign of its `leader`.
    Sum {
        operands: Box<[Value; 2]>,
        leader: Side,
    },
    Product(Box<[Value; 2]>),
    Quotient(Box<[Value; 2]>),
    Remainder(Box<[Value; 2]>),
    Power(Box<[Value; 2]>),
    Square(Box<Value>),
    /// An integer times a constant power of ten.
    Rotation(Box<[Value; 2]>),
    /// A twenty-digit product, which is the first operand, divided by the second.
    LongDivision {
        operands: Box<[Value; 2]>,
        keeps_remainder: bool,
    },
    Relation(Relation, Box<[Value; 2]>),
    Not(Box<Value>),
    Logic(Operator, Box<[Value; 2]>),
    Float(Box<Value>),
    Fix(Box<Value>),
    /// The same word as a value of the other type.
    Retype(Box<Value>),
    Abs(Box<Value>),
    Sign(Box<Value>),
    Max(Vec<Value>),
    Min(Vec<Value>),
    Switch(Box<Value>),
    Library(Function, Box<Value>),
    Call(Callee, Vec<Argument>),
    Assign {
        target: Location,
        value: Box<Value>,
        is_monitored: bool,
    },
    /// The second operand, after the first has been evaluated for its effects.
    Then(Box<[Value; 2]>),
}

impl ValueKind {
    /// What the operation does, its operands aside.
    pub fn own_effect(&self) -> Effect {
        match self {
            Self::Assign { .. } => Effect::Assigns,
            Self::Call(..) => Effect::Calls,
            Self::Power(_)
            | Self::Fix(_)
            | Self::Library(..)
            | Self::Relation(..)
            | Self::Max(_)
            | Self::Min(_) => Effect::Reports,
            _ => Effect::Quiet,
        }
    }
}

impl Value {
    pub fn new(kind: ValueKind, is_real: bool, span: Span) -> Self {
        use ValueKind as K;
        let own = kind.own_effect();
        let is_mirrored = match &kind {
            K::Negate(operand) => !operand.is_mirrored,
            K::Float(operand) => operand.is_mirrored,
            K::Product(pair) | K::Rotation(pair) => pair[0].is_mirrored != pair[1].is_mirrored,
            _ => false,
        };
        let mut value = Self { kind, is_real, span, is_mirrored, effect: own, depth: 0 };
        let operands = value.operands();
        let effect = operands.iter().map(|operand| operand.effect).fold(own, Effect::max);
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        (value.effect, value.depth) = (effect, depth);
        value
    }

    /// An operation on this value alone.
    pub fn wrapped(self, kind: impl FnOnce(Box<Self>) -> ValueKind, is_real: bool) -> Self {
        let span = self.span;
        Self::new(kind(Box::new(self)), is_real, span)
    }

    /// An operation on this value and another, with the type of the other.
    pub fn paired(self, kind: impl FnOnce(Box<[Self; 2]>) -> ValueKind, other: Self) -> Self {
        let (is_real, span) = (other.is_real, self.span.to(other.span));
        Self::new(kind(Box::new([self, other])), is_real, span)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        let is_real = self.is_real;
        match self.kind {
            _ if !negate => self,
            ValueKind::Negate(operand) => *operand,
            _ => self.wrapped(ValueKind::Negate, is_real),
        }
    }

    /// The value, without any minus before it.
    pub fn unsigned(&self) -> &Self {
        match &self.kind {
            ValueKind::Negate(operand) => operand,
            _ => self,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.unsigned().kind, ValueKind::Integer(_) | ValueKind::Real(_))
    }

    /// Whether it is written as a constant zero.
    pub fn is_zero(&self) -> bool {
        match &self.unsigned().kind {
            ValueKind::Integer(number) => *number == 0,
            ValueKind::Real(text) => text.parse() == Ok(0.0),
            _ => false,
        }
    }

    /// The expressions that are directly part of this one, subscripts and arguments included.
    pub fn operands(&self) -> Vec<&Self> {
        use ValueKind as K;
        match &self.kind {
            K::Integer(_) | K::Real(_) => Vec::new(),
            K::Load(location) => location.subscripts.iter().collect(),
            K::Negate(operand)
            | K::Square(operand)
            | K::Not(operand)
            | K::Float(operand)
            | K::Fix(operand)
            | K::Retype(operand)
            | K::Abs(operand)
            | K::Sign(operand)
            | K::Switch(operand)
            | K::Library(_, operand) => vec![operand],
            K::Sum { operands, .. }
            | K::Product(operands)
            | K::Quotient(operands)
            | K::Remainder(operands)
            | K::Power(operands)
            | K::Rotation(operands)
            | K::LongDivision { operands, .. }
            | K::Relation(_, operands)
            | K::Logic(_, operands)
            | K::Then(operands) => operands.iter().collect(),
            K::Max(operands) | K::Min(operands) => operands.iter().collect(),
            K::Call(_, arguments) => arguments.iter().flat_map(Argument::values).collect(),
            K::Assign { target, value, .. } => target.subscripts.iter().chain([&**value]).collect(),
        }
    }

    /// Visits this expression and all that are part of it, each after its own parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        self.operands().into_iter().for_each(|operand| operand.walk(visit));
        visit(self);
    }
}

impl Argument {
    pub fn values(&self) -> Vec<&Value> {
        match self {
            Self::Value(value) => vec![value],
            Self::Variable(location) => location.subscripts.iter().collect(),
            Self::Array(_, subscripts, _) => subscripts.iter().flatten().collect(),
            Self::Label(..) | Self::Callable(..) => Vec::new(),
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Value(Value { span, .. })
            | Self::Variable(Location { span, .. })
            | Self::Array(_, _, span)
            | Self::Label(_, span)
            | Self::Callable(_, span) => *span,
        }
    }

    /// The variable or array whose address it is.
    pub fn address(&self) -> Option<VariableId> {
        match self {
            Self::Variable(Location { variable, .. }) | Self::Array(variable, ..) => {
                Some(*variable)
            }
            _ => None,
        }
    }
}
