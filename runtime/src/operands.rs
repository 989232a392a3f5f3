//! Bare whole numbers as operands of a machine's numbers, so that `2 * x + 1` reads as it should.

/// Lets a `$raw` stand on either side of a comparison with a `$name`, to which `$convert` turns it.
#[allow(unused_macros, reason = "which machines are built depends on the features")]
macro_rules! bare_comparisons {
    ($name:ident, $raw:ty, $convert:expr) => {
        impl PartialEq<$raw> for $name {
            #[inline]
            fn eq(&self, other: &$raw) -> bool {
                *self == $convert(*other)
            }
        }

        impl PartialEq<$name> for $raw {
            #[inline]
            fn eq(&self, other: &$name) -> bool {
                $convert(*self) == *other
            }
        }

        impl PartialOrd<$raw> for $name {
            #[inline]
            fn partial_cmp(&self, other: &$raw) -> Option<std::cmp::Ordering> {
                self.partial_cmp(&$convert(*other))
            }
        }

        impl PartialOrd<$name> for $raw {
            #[inline]
            fn partial_cmp(&self, other: &$name) -> Option<std::cmp::Ordering> {
                $convert(*self).partial_cmp(other)
            }
        }
    };
}

/// The same for the four arithmetic operators, or for one that is named. Adds `+=` and its kin.
macro_rules! bare_arithmetic {
    ($name:ident, $raw:ty, $convert:expr) => {
        $crate::operands::bare_arithmetic!($name, $raw, $convert; Add add AddAssign add_assign);
        $crate::operands::bare_arithmetic!($name, $raw, $convert; Sub sub SubAssign sub_assign);
        $crate::operands::bare_arithmetic!($name, $raw, $convert; Mul mul MulAssign mul_assign);
        $crate::operands::bare_arithmetic!($name, $raw, $convert; Div div DivAssign div_assign);
    };
    (
        $name:ident, $raw:ty, $convert:expr;
        $op:ident $method:ident $assign:ident $assign_method:ident
    ) => {
        impl std::ops::$op<$raw> for $name {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: $raw) -> Self {
                std::ops::$op::$method(self, $convert(other))
            }
        }

        impl std::ops::$op<$name> for $raw {
            type Output = $name;

            #[inline]
            #[track_caller]
            fn $method(self, other: $name) -> $name {
                std::ops::$op::$method($convert(self), other)
            }
        }

        impl<T> std::ops::$assign<T> for $name
        where
            Self: std::ops::$op<T, Output = Self>,
        {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: T) {
                *self = std::ops::$op::$method(*self, other);
            }
        }
    };
}

#[allow(unused_imports, reason = "which machines are built depends on the features")]
pub(crate) use {bare_arithmetic, bare_comparisons};
