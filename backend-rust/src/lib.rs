//! The Rust back end of algolx.
//!
//! It writes down an analysed program as it stands: every choice that needs proof was made by the
//! analyses, and what is left here is spelling.

mod calls;
mod census;
mod closures;
mod context;
mod control;
mod disguise;
mod expressions;
mod externals;
mod function;
mod identifiers;
mod items;
mod layout;
mod lints;
mod literals;
mod locals;
mod names;
mod operators;
mod places;
mod procedures;
mod records;
mod recursion;
mod statements;
mod sums;
mod syntax;
mod tallies;
mod text;
mod types;

use algolx_ir::Analysed;
use algolx_source::Span;
pub use externals::{External, Externals};

#[derive(Default)]
pub struct Generated {
    pub lib_rs: String,
    /// Lines of `lib_rs`, counted from 1, each with the ALGOL that it and those after it stand for.
    pub lines: Vec<(u32, Span)>,
    pub externals: Option<Externals>,
}

/// A fault in algolx itself.
#[derive(Debug, thiserror::Error)]
#[error("cannot write Rust for {0}")]
pub struct GenerateError(&'static str);

pub fn generate(analysed: &Analysed) -> Result<Generated, GenerateError> {
    let census = census::Census::new(&analysed.program, &analysed.plan);
    let context = context::Context::new(analysed, &census);
    let sections = items::sections(&context);
    let externals = externals::externals(&context);
    match context.fault() {
        Some(fault) => Err(GenerateError(fault)),
        None => Ok(Generated { externals, ..text::join(&context.program.doc, sections) }),
    }
}
