//! Machine arithmetic and input and output for programs translated by algolx.

mod counting;

pub use counting::{Integer, Steps, steps};
