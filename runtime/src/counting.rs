//! Integers as subscripts and loop counters.

/// An integer of any machine.
pub trait Integer: Copy {
    fn to_i64(self) -> i64;

    /// Never fails: a `value` outside the type's range gives some number that is not used.
    fn from_i64(value: i64) -> Self;

    /// The counter's value once adding `step` has brought it to `value`. On a machine with a minus
    /// zero that depends on the direction.
    #[inline]
    fn counted(value: i64, _step: i64) -> Self {
        Self::from_i64(value)
    }

    /// Whatever else the machine does when a loop compares its counter with the limit.
    #[inline]
    fn test_limit() {}
}

impl Integer for i32 {
    #[inline]
    fn to_i64(self) -> i64 {
        self.into()
    }

    #[inline]
    fn from_i64(value: i64) -> Self {
        value as Self
    }
}

impl Integer for i64 {
    #[inline]
    fn to_i64(self) -> i64 {
        self
    }

    #[inline]
    fn from_i64(value: i64) -> Self {
        value
    }
}

/// The values of a `for` statement. A step of zero repeats the first for ever.
#[derive(Clone, Debug)]
pub struct Steps<T> {
    value: T,
    /// The same number, in a type that can also hold the one past the limit.
    position: i64,
    step: i64,
    limit: i64,
}

/// Counts from `from` by `step`, up or down, for as long as `limit` is not passed.
#[inline]
pub fn steps<T: Integer>(from: T, step: T, limit: T) -> Steps<T> {
    Steps { value: from, position: from.to_i64(), step: step.to_i64(), limit: limit.to_i64() }
}

/// Whether a variable that moves by `step`, up or down, has not yet passed `limit`.
#[inline]
pub fn within<T: PartialOrd + Default>(value: T, step: T, limit: T) -> bool {
    if step < T::default() { value >= limit } else { value <= limit }
}

#[allow(dead_code, reason = "which machines are built depends on the features")]
impl<T> Steps<T> {
    #[inline]
    pub(crate) fn without_limit(self) -> Self {
        Self { limit: self.limit - 1, ..self }
    }
}

impl<T: Integer> Iterator for Steps<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        T::test_limit();
        let passed =
            if self.step < 0 { self.position < self.limit } else { self.position > self.limit };
        if passed {
            return None;
        }
        self.position = self.position.wrapping_add(self.step);
        Some(std::mem::replace(&mut self.value, T::counted(self.position, self.step)))
    }
}

/// Completes a machine's integer type `$name(pub $raw)`, which has [`Integer`], `PartialOrd` and
/// the five arithmetic operators: adds `+=` and its kin, lets a bare literal stand on either side
/// of an operator, and gives it `range` and `steps` for loops.
#[allow(unused_macros, reason = "which machines are built depends on the features")]
macro_rules! machine_integer {
    ($name:ident($raw:ty)) => {
        $crate::counting::machine_integer!($name($raw), without comparisons);
        $crate::operands::bare_comparisons!($name, $raw, $name);
    };
    ($name:ident($raw:ty), without comparisons) => {
        impl $name {
            /// Counts up from `from` to `to`, both included.
            #[inline]
            pub fn range(from: impl Into<Self>, to: impl Into<Self>) -> $crate::Steps<Self> {
                Self::steps(from, Self(1), to)
            }

            /// Counts up from `from`, and stops short of `limit`.
            #[inline]
            pub fn below(from: impl Into<Self>, limit: impl Into<Self>) -> $crate::Steps<Self> {
                Self::range(from, limit).without_limit()
            }

            /// Counts from `from` by `step`, up or down, for as long as `limit` is not passed.
            #[inline]
            pub fn steps(
                from: impl Into<Self>,
                step: impl Into<Self>,
                limit: impl Into<Self>,
            ) -> $crate::Steps<Self> {
                $crate::steps(from.into(), step.into(), limit.into())
            }
        }

        impl From<$raw> for $name {
            #[inline]
            fn from(value: $raw) -> Self {
                Self(value)
            }
        }

        $crate::operands::bare_arithmetic!($name, $raw, $name);
        $crate::operands::bare_arithmetic!($name, $raw, $name; Rem rem RemAssign rem_assign);
    };
}

#[allow(unused_imports, reason = "which machines are built depends on the features")]
pub(crate) use machine_integer;
