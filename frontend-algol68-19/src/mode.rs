//! Modes (section 5).

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Short,
    Long,
}

/// The modes of plain values (section 4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plain {
    Int(Length),
    Real(Length),
    Bool,
    Char,
}

impl Plain {
    /// The length of an arithmetic mode.
    pub fn length(self) -> Option<Length> {
        match self {
            Self::Int(length) | Self::Real(length) => Some(length),
            Self::Bool | Self::Char => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mode {
    Plain(Plain),
    Ref(Box<Mode>),
    Row { rank: usize, element: Box<Mode> },
    Proc(Vec<Mode>),
}

impl Mode {
    pub const INT: Self = Self::Plain(Plain::Int(Length::Short));
    pub const BOOL: Self = Self::Plain(Plain::Bool);
    pub const CHAR: Self = Self::Plain(Plain::Char);
    /// A procedure without parameters.
    pub const PROC: Self = Self::Proc(Vec::new());

    pub fn string() -> Self {
        Self::Row { rank: 1, element: Box::new(Self::CHAR) }
    }

    /// The mode of a name that refers to a value of this mode.
    pub fn name(self) -> Self {
        Self::Ref(Box::new(self))
    }

    /// How many `REF`s, rows and `PROC`s stand one inside another.
    pub fn depth(&self) -> usize {
        match self {
            Self::Plain(_) => 0,
            Self::Ref(inner) | Self::Row { element: inner, .. } => 1 + inner.depth(),
            Self::Proc(parameters) => 1 + parameters.iter().map(Self::depth).max().unwrap_or(0),
        }
    }

    pub fn referent(&self) -> Option<&Self> {
        match self {
            Self::Ref(referent) => Some(referent),
            _ => None,
        }
    }

    /// What is left when every leading `ref` is gone.
    pub fn dereferenced(&self) -> &Self {
        self.referent().map_or(self, Self::dereferenced)
    }

    pub fn plain(&self) -> Option<Plain> {
        match self {
            Self::Plain(plain) => Some(*plain),
            _ => None,
        }
    }

    /// Whether this is a row, after any dereferencing.
    pub fn is_row(&self) -> bool {
        matches!(self.dereferenced(), Self::Row { .. })
    }

    /// Whether this is a plain value or a row of them, with or without one `ref`.
    pub fn is_data(&self) -> bool {
        match self.referent().unwrap_or(self) {
            Self::Row { element, .. } => element.plain().is_some(),
            other => other.plain().is_some(),
        }
    }

    /// What to call a value of this mode that has no identifier.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Plain(Plain::Int(_)) => "number",
            Self::Plain(Plain::Real(_)) => "value",
            Self::Plain(Plain::Bool) => "condition",
            Self::Plain(Plain::Char) => "character",
            Self::Ref(referent) => referent.noun(),
            Self::Row { .. } if *self == Self::string() => "string",
            Self::Row { .. } => "row",
            Self::Proc(_) => "action",
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(Plain::Int(Length::Short)) => f.write_str("INT"),
            Self::Plain(Plain::Int(Length::Long)) => f.write_str("LONG INT"),
            Self::Plain(Plain::Real(Length::Short)) => f.write_str("REAL"),
            Self::Plain(Plain::Real(Length::Long)) => f.write_str("LONG REAL"),
            Self::Plain(Plain::Bool) => f.write_str("BOOL"),
            Self::Plain(Plain::Char) => f.write_str("CHAR"),
            Self::Ref(referent) => write!(f, "REF {referent}"),
            Self::Row { rank, element } => write!(f, "[{}] {element}", ",".repeat(rank - 1)),
            Self::Proc(parameters) if parameters.is_empty() => f.write_str("PROC"),
            Self::Proc(parameters) => {
                let parameters: Vec<_> = parameters.iter().map(Self::to_string).collect();
                write!(f, "PROC ({})", parameters.join(", "))
            }
        }
    }
}
