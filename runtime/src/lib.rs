//! Machine arithmetic and input and output for programs translated by algolx.

mod complex;
mod counting;
pub mod decimal;
pub mod ebcdic;
mod entry;
mod error;
mod float;
pub mod host;
pub mod native;
#[cfg(feature = "s360")]
pub mod s360;
mod source_map;
mod stack;

pub use complex::Complex;
pub use counting::{Integer, Steps, steps};
pub use entry::{main, with_switches};
pub use error::{Fault, RunError, RustLocation, call, catch, fail, stop};
pub use float::Float;
pub use source_map::SourceMap;
pub use stack::check_stack;
