//! Machine arithmetic and input and output for programs translated by algolx.
//!
//! What is hidden from the documentation is there for algolx itself, and may change.

#[cfg(feature = "algol68")]
pub mod algol68;
#[cfg(feature = "algolw")]
pub mod algolw;
mod array;
#[cfg(feature = "balgol")]
pub mod b220;
#[cfg(feature = "balgol")]
pub mod balgol;
mod cell;
mod complex;
mod counting;
mod cycles;
#[doc(hidden)]
pub mod decimal;
#[doc(hidden)]
pub mod ebcdic;
mod entry;
mod error;
mod float;
#[doc(hidden)]
pub mod host;
mod name;
pub mod native;
#[cfg(feature = "nualgol")]
pub mod nualgol;
#[cfg(any(feature = "balgol", feature = "s360", feature = "u1108"))]
mod operands;
mod procedure;
mod record;
#[cfg(feature = "s360")]
pub mod s360;
mod source_map;
mod spares;
mod stack;
#[cfg(feature = "u1108")]
pub mod u1108;

pub use array::{Array, Bounds, Rules, Strict, Subscripts, View, ViewMut};
pub use cell::{CloneCell, Store};
pub use complex::Complex;
pub use counting::{Integer, Steps, steps, within};
pub use cycles::Links;
pub use entry::{main, with_switches};
pub use error::{Fault, RunError, RustLocation, call, catch, fail, stop};
pub use float::Float;
pub use name::{Accessors, JumpingName, Name, ReadOnly};
pub use procedure::{Activation, Stored, no_jump};
pub use record::{Class, Ref};
#[doc(hidden)]
pub use source_map::SourceMap;
pub use stack::{check_stack, recurse};
