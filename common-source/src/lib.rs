//! Source files, spans and diagnostics for algolx, and what its parsers have in common.

mod cards;
mod comments;
mod decode;
mod diagnostic;
mod file;
mod limits;
mod listing;
pub mod parse;
mod render;
mod threads;
mod translation;

pub use cards::{Card, Columns, Deck};
pub use comments::{Comment, Comments};
pub use decode::{DecodeError, Decoded, Encoding, decode};
pub use diagnostic::{Diagnostic, Outcome, Severity};
pub use file::{FileId, Lines, Position, SourceFile, Span};
pub use limits::{Level, NESTING_LIMIT, Nesting, Repetition, SIZE_LIMIT, check_depth};
pub use listing::{Outline, ScopedWalk};
pub use render::{Renderer, Style};
pub use threads::{in_parallel, in_parallel_with, on_large_stack};
pub use translation::{Arithmetic, Translation};
