//! The types of values.

use crate::{FamilyId, LabelId, LibraryType, NumberKind, NumberType, SignatureId};

/// Which number types a front end gives to the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arithmetic {
    /// Those of the original machine.
    #[default]
    Exact,
    /// The host's own.
    Native,
}

#[derive(Clone, Debug)]
pub enum Type {
    /// The type of a statement.
    Unit,
    /// The type of a jump, or of a routine that ends the run. It fits wherever a value is wanted.
    Never,
    Bool,
    Number(&'static NumberType),
    /// Constant text as it stands in the source, for passing to routines or comparing with a string.
    Str,
    /// A type that the runtime defines, such as a dialect's strings or formats.
    Library(&'static LibraryType, Vec<TypeArgument>),
    /// The bounds belong to the value, not to the type.
    Array {
        element: Box<Type>,
        rank: usize,
    },
    /// Null, or a record of one of the family's classes.
    Reference(FamilyId),
    /// A formal procedure, which can only be called or passed on.
    Procedure(SignatureId),
    /// A procedure as a value that can be stored. Calling one that was never set is a run error.
    StoredProcedure(SignatureId),
    /// Made by the analyses: what tells one activation of a procedure from another.
    Activation,
    /// Made by the analyses: the states of the `Dispatch` with this label.
    State(LabelId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeArgument {
    Size(usize),
    Type(Type),
}

/// Most comparisons are with a type that has no parts, and this settles those in line.
impl PartialEq for Type {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
            && (matches!(self, Self::Unit | Self::Never | Self::Bool) || self.has_parts_of(other))
    }
}

impl Type {
    /// Compares two types of one kind.
    fn has_parts_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => std::ptr::eq(*a, *b) || a == b,
            (Self::Library(a, own), Self::Library(b, others)) => a == b && own == others,
            (Self::Array { element, rank }, Self::Array { element: b, rank: n }) => {
                element == b && rank == n
            }
            (Self::Reference(a), Self::Reference(b)) => a == b,
            (
                Self::Procedure(a) | Self::StoredProcedure(a),
                Self::Procedure(b) | Self::StoredProcedure(b),
            ) => a == b,
            (Self::State(a), Self::State(b)) => a == b,
            (Self::Unit | Self::Never | Self::Bool | Self::Str | Self::Activation, _) => true,
            (
                Self::Number(_)
                | Self::Library(..)
                | Self::Array { .. }
                | Self::Reference(_)
                | Self::Procedure(_)
                | Self::StoredProcedure(_)
                | Self::State(_),
                _,
            ) => false,
        }
    }
    pub fn array(element: Self, rank: usize) -> Self {
        Self::Array { element: Box::new(element), rank }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array { .. })
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Number(number) if number.kind == NumberKind::Integer)
    }

    /// Whether this is one of the host's own number types, or the truth values.
    pub fn is_primitive(&self) -> bool {
        match self {
            Self::Number(number) => number.machine.is_none(),
            other => *other == Self::Bool,
        }
    }

    /// Whether an expression of this type leaves a value behind.
    pub fn has_value(&self) -> bool {
        !matches!(self, Self::Unit | Self::Never)
    }

    /// The type of an array's elements; any other type is its own element.
    pub fn element(&self) -> &Self {
        match self {
            Self::Array { element, .. } => element,
            other => other,
        }
    }

    /// Whether a value is plain bits that can be used twice without being cloned.
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Library(library, _) => library.is_copy,
            Self::Array { .. } | Self::Reference(_) | Self::StoredProcedure(_) => false,
            _ => true,
        }
    }
}
