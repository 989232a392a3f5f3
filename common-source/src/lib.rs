//! Source files, spans and diagnostics for algolx.

mod diagnostic;
mod file;

pub use diagnostic::{Diagnostic, Outcome, Severity};
pub use file::{FileId, SourceFile, Span};
