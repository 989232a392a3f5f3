//! The warning that goes with a `?` in column 73.

use algolx_source::{Diagnostic, Span};

/// What cannot be translated, and what to do about it.
#[derive(Clone, Copy)]
pub struct Advice(pub &'static str, pub &'static str);

impl Advice {
    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic::warning(span, self.0).with_hint(self.1)
    }
}
