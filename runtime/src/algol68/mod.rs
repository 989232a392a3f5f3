//! The prelude of Algol 68/19, on the numbers of the System/360.
//!
//! Section numbers are those of the language's reference manual. A position, length or unit may be
//! an integer of any type. [`native`] has the same for `i32` and `f64`.
//!
//! ```
//! use algolx_runtime::algol68::{Int, put, run};
//!
//! let mut printed = Vec::new();
//! let outcome = run("12\n".as_bytes(), &mut printed, |io| {
//!     let side: Int = io.read_int();
//!     io.format(3, "S4,I5");
//!     put!(io, "AREA", side * side);
//! });
//! assert_eq!((outcome, printed.as_slice()), (Ok(()), &b"AREA  144\n"[..]));
//! ```

mod character;
mod clock;
mod conversion;
mod error;
mod fields;
mod handlers;
mod io;
pub mod native;
mod operators;
mod rows;
mod shared;

pub use self::character::{Char, row_of};
pub use self::clock::{edit_date, edit_time};
pub use self::fields::{
    blank_out, copy_text, edit_bool, edit_fixed, edit_int, edit_long_fixed, edit_long_int,
    edit_long_real, edit_real, fill_text, parse_bool,
};
pub use self::handlers::Handlers;
pub use self::io::{Dumped, Io, Item, Machine, Number};
pub use self::operators::{entier, is_odd, long_entier, long_round, loop_limit, raised, round};
pub use self::rows::{AnyBounds, Array, Row, RowMut, View, ViewMut};
pub use self::shared::{Shared, SharedRow};
#[doc(inline)]
pub use crate::__algol68_put as put;
pub use crate::RunError;
pub use crate::s360::{Int as LongInt, LongReal, Real, ShortInt as Int, long_real, real};

/// The numbers of the System/360.
#[derive(Clone, Copy)]
pub struct Exact;

/// Defines the routines whose results have the types of one arithmetic.
macro_rules! arithmetic {
    ($machine:ident: $int:ty, $long_int:ty, $real:ty, $long_real:ty) => {
        use $crate::Integer;
        use $crate::algol68::conversion::Length::{Long as LONG, Short as SHORT};
        use $crate::algol68::fields;

        impl Machine for $machine {
            type Int = $int;
            type LongInt = $long_int;
            type Real = $real;
            type LongReal = $long_real;
        }

        /// `ABS` of a character: its EBCDIC code.
        #[inline]
        pub fn char_code(character: Char) -> $int {
            Integer::from_i64(character.0.into())
        }

        /// `SIGN`: -1, 0 or 1.
        #[inline]
        pub fn signum<T: PartialOrd + Default>(number: T) -> $int {
            Integer::from_i64(i64::from(number > T::default()) - i64::from(number < T::default()))
        }

        /// `LWB` of a shared row. Dimensions count from 1.
        #[track_caller]
        pub fn lower_bound<T, const N: usize>(row: &SharedRow<T, N>, dimension: impl Integer) -> $int {
            row.names().lower(dimension)
        }

        /// `UPB` of a shared row.
        #[track_caller]
        pub fn upper_bound<T, const N: usize>(row: &SharedRow<T, N>, dimension: impl Integer) -> $int {
            row.names().upper(dimension)
        }

        /// `COMP`: -1, 0 or 1, as the first substring is before, equal to or after the second.
        #[track_caller]
        pub fn compare_text(
            first: &(impl Row<Char> + ?Sized),
            first_at: impl Integer,
            second: &(impl Row<Char> + ?Sized),
            second_at: impl Integer,
            length: impl Integer,
        ) -> $int {
            let first = fields::substring(10, first, first_at.to_i64(), length.to_i64());
            let second = fields::substring(10, second, second_at.to_i64(), length.to_i64());
            Integer::from_i64(first.cmp(&second) as i64)
        }

        $crate::algol68::arithmetic!(parse_int "INI": $int = fields::parse_integer, SHORT);
        $crate::algol68::arithmetic!(parse_long_int "INLI": $long_int = fields::parse_integer, LONG);
        $crate::algol68::arithmetic!(parse_real "INR": $real = fields::parse_float, SHORT);
        $crate::algol68::arithmetic!(parse_long_real "INLR": $long_real = fields::parse_float, LONG);
    };
    ($name:ident $original:literal: $result:ty = $parse:path, $length:ident) => {
        #[doc = concat!("`", $original, "`: the number in a field.")]
        /// With a width below one, the field holds the number's bytes.
        #[track_caller]
        pub fn $name(row: &impl Row<Char>, at: impl Integer, width: impl Integer) -> $result {
            $parse(row, at.to_i64(), width.to_i64(), $length)
        }
    };
}

use arithmetic;

mod exact {
    use super::{Char, Exact, Int, LongInt, LongReal, Machine, Real, Row, SharedRow};

    super::arithmetic!(Exact: Int, LongInt, Real, LongReal);
}

pub use self::exact::*;

crate::host::define_run! {
    /// Runs a program whose card reader and keyboard are `input` and whose printer is `output`.
}
