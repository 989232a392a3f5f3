//! Algol W's strings, input and output, standard functions and exceptional conditions.
//!
//! Section numbers are those of the Stanford manual of February 1972.
//!
//! ```
//! use algolx_runtime::algolw::{self, Int, Text, write_line};
//!
//! let mut printed = Vec::new();
//! let result = algolw::run(&b"\"JOHN\" 41"[..], &mut printed, |io| {
//!     let name: Text<6> = io.read();
//!     let age: Int = io.read_on();
//!     write_line!(io, name, io.set_i_w(3), age + 1);
//! });
//! assert_eq!((result, printed.as_slice()), (Ok(()), &b"JOHN   42\n"[..]));
//! ```

pub mod debug;
mod device;
mod editing;
mod errors;
mod exception;
mod functions;
mod input;
mod items;
mod limits;
pub mod native;
mod output;
mod session;
mod text;

pub use self::device::Io;
pub use self::errors::{
    ensure, no_such_case, not_linked, wrong_class, wrong_parameter, wrong_parameter_count,
};
pub use self::exception::ExceptionRef;
pub use self::functions::{
    base10, base16, bitstring, code, int_base10, int_base16, long_base10, long_base16, odd, shl,
    shr,
};
pub use self::input::Datum;
pub use self::items::{Hex, Item};
pub use self::limits::{check_time, limit_pages, limit_time};
#[doc(hidden)]
pub use self::output::List;
pub use self::text::{Characters, Text, padded};
use crate::Integer;
pub use crate::RunError;
pub use crate::s360::{Complex, Int, LongComplex, LongReal, Real, long_real, real};
#[doc(inline)]
pub use crate::{__algolw_write_line as write_line, __algolw_write_on as write_on};
pub use crate::{Array, View, ViewMut};

/// A reference to a record of the class `EXCEPTION`.
pub type Exception = ExceptionRef<Int>;

crate::host::define_run! {
    /// Runs a program with `input` as its card reader and `output` as its line printer.
}

/// The greatest integer.
pub const MAXINTEGER: Int = Int::MAX;
/// The greatest short real that leaves one as it is when added to it (8.4).
pub const EPSILON: Real = Real::from_bits(0x3BFF_FFFF);
/// The greatest long real that leaves one as it is when added to it.
pub const LONGEPSILON: LongReal = LongReal::from_bits(0x33FF_FFFF_FFFF_FFFF);
/// The greatest long real.
pub const MAXREAL: LongReal = LongReal::MAX;
/// The long real nearest to π.
pub const PI: LongReal = LongReal::PI;

/// The EBCDIC code of a character.
#[inline]
pub fn decode(character: impl Characters) -> Int {
    Int(native::decode(character))
}

/// The integer whose two's complement form is `bits`.
#[inline]
pub fn number(bits: u32) -> Int {
    Int(native::number(bits))
}

/// The power of 16 by which the fraction of `x` is multiplied.
pub fn exponent(x: Real) -> Int {
    Int(x.exponent())
}

/// Reads the clock; see [`native::time`].
pub fn time(unit: impl Integer) -> Int {
    Int(native::time(unit))
}
