//! NU ALGOL's strings, standard procedures, and input and output.
//!
//! ```
//! use algolx_runtime::nualgol::Phrase::{A, D, I, Lit};
//! use algolx_runtime::nualgol::{read_in, run, sqrt, write_out};
//! use algolx_runtime::u1108::Int;
//!
//! let mut listing = Vec::new();
//! run("2".as_bytes(), &mut listing, |io| {
//!     let mut n = Int(0);
//!     read_in!(io, n);
//!     write_out!(io, &[Lit("ROOT OF"), I(2), D(8, 4), A(1)], n, sqrt(n.real()));
//! })
//! .unwrap();
//! assert_eq!(listing, b"ROOT OF 2  1.4142\n");
//! ```

mod failure;
mod io;
mod math;
mod text;

pub use failure::Failure;
pub use io::debug;
pub use io::{
    Control, Device, DoubleLength, FileName, Format, Identification, Io, Item, Marker, Outcome,
    Phrase, Target, Transfer, asked, size,
};
pub use math::random::{
    discrete, draw, erlang, histd, histo, linear, negexp, normal, poisson, psnorm, randint, uniform,
};
pub use math::{
    Converting, Elementary, Number, RealNumber, arccos, arcsin, arctan, assign_converted, cbroot,
    converted, cos, cosh, entier, exp, largest, ln, modulo, pow, powi, round, sin, sinh, smallest,
    sqrt, tan, tanh,
};
pub use text::{Characters, Text, alphabetic, numeric};

pub use crate::RunError;
pub use crate::{
    nualgol_collect as collect, nualgol_get as get, nualgol_position as position,
    nualgol_put as put, nualgol_read_in as read_in, nualgol_try_position as try_position,
    nualgol_try_read as try_read, nualgol_try_write as try_write, nualgol_write_out as write_out,
};

/// A lower bound may not exceed its upper bound (3.4.1).
pub struct NeverEmpty;

impl crate::Rules for NeverEmpty {
    const SHORTEST: i64 = 1;
}

/// An array with NU ALGOL's rule for bounds.
pub type Array<T, const RANK: usize = 1> = crate::Array<T, RANK, NeverEmpty>;
/// Some dimensions of an [`Array`], to read.
pub type View<'a, T, const RANK: usize = 1> = crate::View<'a, T, RANK, NeverEmpty>;
/// Some dimensions of an [`Array`], to read and change.
pub type ViewMut<'a, T, const RANK: usize = 1> = crate::ViewMut<'a, T, RANK, NeverEmpty>;

crate::host::define_run! {
    /// Runs a program that reads its cards from `input` and prints to `output`.
}

/// The procedures whose result has a type that no argument gives away.
macro_rules! typed_procedures {
    ($int:ty, $real:ty) => {
        /// The number of characters in a string.
        pub fn length(text: &(impl Characters + ?Sized)) -> $int {
            crate::Integer::from_i64(text.characters().count() as i64)
        }

        /// The Fieldata code of a string's first character.
        pub fn rank(text: &(impl Characters + ?Sized)) -> $int {
            let first = text.characters().next().unwrap_or(' ');
            crate::Integer::from_i64(crate::nualgol::text::collating_rank(first).into())
        }

        /// The integer that a string spells.
        #[track_caller]
        pub fn int(text: &(impl Characters + ?Sized)) -> $int {
            crate::Integer::from_i64(crate::nualgol::text::integer_value(text))
        }

        /// 1, 0 or -1.
        #[inline]
        pub fn sign<T: Number>(x: T) -> $int {
            crate::Integer::from_i64(i64::from(x > T::default()) - i64::from(x < T::default()))
        }

        /// The seconds since midnight, UTC.
        pub fn clock() -> $int {
            crate::Integer::from_i64(crate::nualgol::io::seconds_since_1970() % 86_400)
        }

        /// The tenths of a millisecond since the last call, or since the run began.
        pub fn time(io: &Io) -> $int {
            crate::Integer::from_i64(io.lap())
        }

        /// The address of the drum's next word.
        pub fn drum_position(io: &Io) -> $int {
            crate::Integer::from_i64(io.drum_position())
        }

        /// The address at which an indexed file's next sector starts.
        #[track_caller]
        pub fn file_index(io: &Io, name: impl FileName) -> $int {
            crate::Integer::from_i64(io.file_index(&name.file_name()))
        }

        /// The largest number that was put into a [`Transfer::collecting`].
        #[track_caller]
        pub fn maximum(list: &Transfer) -> $real {
            Number::from_f64(list.extremes().1)
        }

        /// The smallest number that was put into a [`Transfer::collecting`].
        #[track_caller]
        pub fn minimum(list: &Transfer) -> $real {
            Number::from_f64(list.extremes().0)
        }
    };
}

typed_procedures!(crate::u1108::Int, crate::u1108::Real);

/// The same procedures for programs in the host's own arithmetic.
pub mod native {
    use super::{Characters, FileName, Io, Number, Transfer};

    typed_procedures!(i64, f64);
}
