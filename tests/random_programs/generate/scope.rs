//! What has been declared, and what may be done with it.

use crate::tree::Type;

/// How deep a procedure recurs.
pub const MAX_DEPTH: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Free,
    ReadOnly,
    /// Read-only, and from 0 to 3.
    Subscript,
    /// Out of sight, but for just after it has been assigned.
    Scratch,
    /// Set only by counting loops. Anyone may move it on by its step.
    Counter {
        step: i8,
        in_use: bool,
    },
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// Zero for a simple variable. Every dimension has the subscripts 0 to 3.
    pub rank: usize,
    pub access: Access,
    pub is_name: bool,
    /// How many procedures enclose the declaration.
    pub level: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Value(Type),
    Result(Type),
    ValueResult(Type),
    /// A name parameter that is only read.
    Name(Type),
    AssignedName(Type),
    Array(Type, usize),
    /// With its result, and the number of the way in which it is called.
    Procedure(Option<Type>, usize),
}

impl Mode {
    /// What a call through a formal procedure has to provide.
    pub fn usage(self) -> Self {
        match self {
            Self::Value(ty) => Self::Name(ty),
            Self::Result(ty) | Self::ValueResult(ty) => Self::AssignedName(ty),
            other => other,
        }
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub number: usize,
    pub mode: Mode,
}

#[derive(Clone)]
pub enum Recursion {
    None,
    /// The first parameter limits the depth.
    Limited,
    /// The body of this procedure, or of its partner, is being made. A call must pass on less than
    /// the variable `depth`.
    Open {
        depth: String,
        calls: u64,
    },
}

#[derive(Clone)]
pub struct Procedure {
    pub name: String,
    pub result: Option<Type>,
    pub parameters: Vec<Parameter>,
    pub recursion: Recursion,
    pub is_formal: bool,
    pub is_pure: bool,
    pub cost: Cost,
    /// The names of those that it uses.
    pub outer_variables: Vec<String>,
}

impl Procedure {
    /// Whether it can be the argument for a formal procedure.
    pub fn fits(&self, result: Option<Type>, usage: &[Mode]) -> bool {
        let accepts = |(parameter, &given): (&Parameter, &Mode)| {
            parameter.mode == given
                || parameter.mode.usage() == given
                || matches!(parameter.mode.usage(), Mode::Name(ty) if given == Mode::AssignedName(ty))
        };
        self.parameters.len() == usage.len()
            && self.parameters.iter().zip(usage).all(accepts)
            && self.result == result
            && matches!(self.recursion, Recursion::None)
    }
}

/// An estimate of the work in one call.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub steps: u64,
    /// How often name and procedure parameters are used.
    pub argument_uses: u64,
}

#[derive(Clone)]
pub struct Label {
    pub name: String,
    /// The variable that limits the number of jumps back, if there may be any.
    pub counter: Option<String>,
    /// Whether control may have passed the label already.
    pub is_behind: bool,
    /// How many procedures and delayed arguments enclose it.
    pub closures: usize,
}

#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    pub procedures: Vec<Procedure>,
    pub labels: Vec<Label>,
}
