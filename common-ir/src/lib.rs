//! The intermediate representation of algolx, with its analyses.
//!
//! A front end builds a [`Program`]: typed and resolved, with every rule of its dialect spelt out,
//! but with the source's structure, names and comments. It states what the program means and
//! leaves the form (`let`, `&mut`, `Cell`, `break`) to the analyses.

mod analysis;
mod bodies;
mod build;
mod expr;
mod instrument;
mod library;
mod print;
mod program;
mod query;
mod table;
mod types;
mod verify;
mod walk;

pub use analysis::*;
pub use expr::*;
pub use instrument::{Probe, instrument};
pub use library::*;
pub use program::*;
pub use query::{diverges, last_code};
pub use table::*;
pub use types::*;
pub use verify::{Malformed, verify};
pub use walk::Child;
