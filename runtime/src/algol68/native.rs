//! The prelude of Algol 68/19 for `i32` and `f64`.
//!
//! Data are read and printed by the original's rules, so a number that is read keeps to its
//! mode's range, and an unconverted field holds the System/360's bytes.

use super::error::{self, function_code};
pub use super::io::Long;
pub use super::{
    Array, Char, Handlers, Shared, SharedRow, View, ViewMut, blank_out, copy_text, edit_bool,
    edit_date, edit_fixed, edit_int, edit_long_fixed, edit_long_int, edit_long_real, edit_real,
    edit_time, fill_text, is_odd, loop_limit, parse_bool, put, raised, row_of,
};
use super::{Machine, Row};
use crate::Fault;
pub use crate::native::{entier, int_power};
use crate::s360::Function;

/// Rust's own numbers.
#[derive(Clone, Copy)]
pub struct Native;

/// The reader, printer, punch, terminal, tapes and disks.
pub type Io = super::Io<Native>;

super::arithmetic!(Native: i32, i32, f64, f64);

crate::host::define_run! {
    /// Runs a program whose card reader and keyboard are `input` and whose printer is `output`.
}

/// `MOD`, which is never negative.
#[inline]
#[track_caller]
pub fn modulo(dividend: i32, divisor: i32) -> i32 {
    if divisor == 0 {
        Fault::IntegerDivideByZero.raise()
    } else {
        dividend.wrapping_rem_euclid(divisor)
    }
}

/// `ROUND`: halves go upwards.
#[inline]
#[track_caller]
pub fn round(x: f64) -> i32 {
    entier(x + 0.5)
}

macro_rules! functions {
    ($($short:ident $long:ident $function:ident),*) => {$(
        functions!($short: $short $function SHORT);
        functions!($long: $short $function LONG);
    )*};
    ($name:ident: $method:ident $function:ident $length:ident) => {
        #[doc = concat!("[`f64::", stringify!($method), "`], with the original's error if the result is not finite.")]
        #[inline]
        #[track_caller]
        pub fn $name(x: f64) -> f64 {
            let value = x.$method();
            if !value.is_finite() {
                error::raise(function_code(Function::$function, $length), error::OUTSIDE_DOMAIN)
            }
            value
        }
    };
}

functions!(exp long_exp Exp, ln long_ln Ln, sqrt long_sqrt Sqrt);
functions!(sin long_sin Sin, cos long_cos Cos, tan long_tan Tan);
functions!(asin long_asin Asin, acos long_acos Acos, atan long_atan Atan);
