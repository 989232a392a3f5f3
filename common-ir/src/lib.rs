//! The intermediate representation of algolx, with its analyses.
//!
//! A front end builds a [`Program`]: typed and resolved, with every rule of its dialect spelt out,
//! but with the source's structure, names and comments. It states what the program means and
//! leaves the form (`let`, `&mut`, `Cell`, `break`) to the analyses.

mod analysis;
mod build;
mod expr;
mod library;
mod program;
mod table;
mod types;

pub use analysis::*;
pub use expr::*;
pub use library::*;
pub use program::*;
pub use table::*;
pub use types::*;
