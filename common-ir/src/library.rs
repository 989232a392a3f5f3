//! How a front end describes the parts of the runtime that its programs use.
//!
//! These are `static` tables in the front end. A `module` is a path inside the runtime crate, such
//! as `s360` or `algolw::native`; the empty path is its root.

use std::ops::{BitOr, BitOrAssign};

/// The runtime's support for one dialect.
#[derive(Debug, PartialEq)]
pub struct Library {
    /// The module with the dialect's `run(input, output, program)`, which calls `program(&device)`.
    pub module: &'static str,
    /// The type of [`Program::device`](crate::Program::device). Its methods take `&self`.
    pub device: &'static LibraryType,
    /// The module with the `Array`, `View` and `ViewMut` that follow the dialect's subscript rules.
    pub arrays: &'static str,
    /// The cargo features of the runtime that the dialect needs.
    pub features: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberKind {
    Integer,
    Real,
    Complex,
    Bits,
}

/// A `Copy` type whose `Default` is zero, with the ordinary operators (and `+=` and its kin)
/// between two values of the type, and an `abs` method.
#[derive(Debug, PartialEq)]
pub struct NumberType {
    pub name: &'static str,
    pub kind: NumberKind,
    /// `None` for one of the host's own types.
    pub machine: Option<MachineNumber>,
}

/// A number type of the runtime.
///
/// An integer type is a tuple struct, `Int(5)`, set up by the runtime's `machine_integer!`, which
/// lets a bare literal stand on either side of an operator.
#[derive(Debug, PartialEq)]
pub struct MachineNumber {
    pub module: &'static str,
    /// For a real type, the macro that makes a constant from a literal: `real!(0.1)`, `real!(1e-7)`.
    /// A small whole number can also stand bare beside a real operand.
    /// A complex type has no literals: the front end calls a routine.
    pub literal_macro: &'static str,
    /// The method of the other machine types that converts to this one: `x.long()`.
    /// From one of the host's types the conversion is `From`.
    pub conversion: &'static str,
}

pub static I32: NumberType = NumberType { name: "i32", kind: NumberKind::Integer, machine: None };
pub static I64: NumberType = NumberType { name: "i64", kind: NumberKind::Integer, machine: None };
pub static F64: NumberType = NumberType { name: "f64", kind: NumberKind::Real, machine: None };
pub static U32: NumberType = NumberType { name: "u32", kind: NumberKind::Bits, machine: None };

/// Any other type of the runtime. A variable of the type needs it to be `Clone` and, unless it is
/// declared with a value and no label stands between that and its uses, `Default`.
#[derive(Debug, PartialEq)]
pub struct LibraryType {
    pub module: &'static str,
    pub name: &'static str,
    pub is_copy: bool,
}

/// An operation of the runtime. One that is generic in its result, and takes an argument of that
/// type, takes it first (after any receiver), which is where the back end puts a literal's suffix.
#[derive(Debug, PartialEq)]
pub struct Routine {
    /// Where to import it from. A method needs no import.
    pub module: &'static str,
    /// `sqrt`, or with its type `Phrase::Skip`.
    pub name: &'static str,
    pub form: RoutineForm,
    pub effects: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineForm {
    /// `name(a, b)`
    Function,
    /// `a.name(b)`
    Method,
    /// `name!(a, b)`. It deals with each argument before it evaluates the next, and takes the
    /// address of a borrowed one itself, which suits input and output lists. A `Reference` has
    /// to be a variable or an element, and comes as `&mut T` or, if it is shared, as `&Cell<T>`.
    Macro,
    /// `name`, with no arguments. One of type `I32` must be the greatest integer.
    Constant,
}

/// `within(variable, step, limit)`: the test of a counting loop whose step may have either sign.
pub static WITHIN: Routine = Routine::function("", "within", Effect::NONE);

impl Routine {
    pub const fn function(module: &'static str, name: &'static str, effects: Effect) -> Self {
        Self { module, name, form: RoutineForm::Function, effects }
    }

    pub const fn method(name: &'static str, effects: Effect) -> Self {
        Self { module: "", name, form: RoutineForm::Method, effects }
    }

    pub const fn list_macro(module: &'static str, name: &'static str, effects: Effect) -> Self {
        Self { module, name, form: RoutineForm::Macro, effects }
    }

    pub const fn constant(module: &'static str, name: &'static str) -> Self {
        Self { module, name, form: RoutineForm::Constant, effects: Effect::NONE }
    }
}

/// What an operation can do besides using its arguments: a set, joined by `|` or [`Effect::and`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effect(u16);

impl Effect {
    pub const NONE: Self = Self(0);
    /// May end the run with an error, or never return.
    pub const FAILS: Self = Self(1);
    /// Looks at state outside the variables: the device, or what lies behind a handle.
    pub const READS_WORLD: Self = Self(2);
    /// Changes such state, as all input and output does.
    pub const WRITES_WORLD: Self = Self(4);
    /// Makes something with an identity, so that two evaluations differ.
    pub const ALLOCATES: Self = Self(8);
    /// Assigns each `Reference` argument without reading it, unless it does not return.
    pub const FILLS: Self = Self(1024);
    /// Has run its lambda to the end, exactly once, whenever it returns.
    pub const RUNS_ONCE: Self = Self(2048);
    /// Input or output.
    pub const TRANSPUT: Self = Self::FAILS.and(Self::READS_WORLD).and(Self::WRITES_WORLD);

    pub(crate) const READS_FIELDS: Self = Self(16);
    pub(crate) const WRITES_FIELDS: Self = Self(32);
    /// Uses a variable that may also go by another name.
    pub(crate) const READS_SHARED: Self = Self(64);
    pub(crate) const WRITES_SHARED: Self = Self(128);
    /// May jump out of the running procedure or closure.
    pub(crate) const RAISES: Self = Self(256);
    /// May jump to another place in the running procedure or closure.
    pub(crate) const BRANCHES: Self = Self(512);

    #[must_use]
    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the two sets have anything in common.
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Effect {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.and(other)
    }
}

impl BitOrAssign for Effect {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.and(other);
    }
}
