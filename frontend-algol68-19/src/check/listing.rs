//! What a listing shows (A5.2), noted while the program is checked.

use std::fmt::Display;

use algolx_source::Span;

use super::{Checker, Meaning};
use crate::syntax::ast::Identifier;

impl Checker<'_> {
    pub(super) fn list_block(&mut self, span: Span) {
        if let Some(outline) = &mut self.outline {
            outline.add_block(span);
        }
    }

    /// The original's listing has the numbers of blocks, and leaves units to be counted (A7.4).
    pub(super) fn list_number(&mut self, span: Span, block: u32) {
        if let Some(outline) = &mut self.outline {
            outline.add_number(span, block);
        }
    }

    pub(super) fn list_declaration(&mut self, name: &Identifier, kind: impl Display) {
        if let Some(outline) = self.outline.as_mut().filter(|_| is_written(name.span)) {
            outline.declare(name.span, &name.name, kind.to_string().to_lowercase());
        }
    }

    /// `found` is the identifier's meaning and where it got that, if a range has one for it.
    pub(super) fn list_use(&mut self, name: &Identifier, found: Option<(Meaning, Span)>) {
        let Some(outline) = &mut self.outline else { return };
        let kind = match found {
            Some((_, declared)) if declared == name.span => return,
            None if Meaning::standard(&name.name).is_some() => "prelude",
            None | Some((Meaning::Undefined, _)) => "undefined",
            Some((_, declared)) if is_written(declared) => {
                return outline.add_use(name.span, declared);
            }
            Some(_) => "implicit label",
        };
        outline.add_undeclared_use(name.span, &name.name, kind);
    }

    /// Commons have names apart from those of any range.
    pub(super) fn list_common(&mut self, name: &Identifier, saved: Option<Span>) {
        match (&mut self.outline, saved) {
            (Some(outline), Some(saved)) => outline.add_use(name.span, saved),
            (Some(outline), None) => outline.add_undeclared_use(name.span, &name.name, "undefined"),
            (None, _) => {}
        }
    }
}

/// Only the label of a program that has none is not (11.1).
fn is_written(name: Span) -> bool {
    !name.range().is_empty()
}
