//! Machine arithmetic and input and output for programs translated by algolx.

mod complex;
mod counting;
pub mod decimal;
pub mod ebcdic;
mod float;

pub use complex::Complex;
pub use counting::{Integer, Steps, steps};
pub use float::Float;
