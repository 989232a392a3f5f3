//! The limits on a source, which keep every later pass within its stack and memory.

use std::cell::Cell;

use crate::{Diagnostic, Span};

/// The largest source file, in bytes.
pub const SIZE_LIMIT: usize = 8 << 20;

/// How deeply statements and expressions may nest.
pub const NESTING_LIMIT: usize = 1000;

/// How many characters of the source a front end may translate more than once.
const REPETITION_LIMIT: usize = 2_000_000;

/// Counts how deep a recursive parser is.
#[derive(Debug, Default)]
pub struct Nesting(Cell<usize>);

/// One level of [`Nesting`], left when it is dropped.
#[derive(Debug)]
#[must_use]
pub struct Level<'a>(&'a Nesting);

impl Nesting {
    /// Enters the construct that starts at `span`.
    pub fn enter(&self, span: Span) -> Result<Level<'_>, Diagnostic> {
        check_depth(self.0.get() + 1, span)?;
        self.0.set(self.0.get() + 1);
        Ok(Level(self))
    }
}

impl Drop for Level<'_> {
    fn drop(&mut self) {
        self.0.0.set(self.0.0.get() - 1);
    }
}

/// Applies the limit to a tree that a loop builds, as `a + b + c` is built.
pub fn check_depth(depth: usize, span: Span) -> Result<(), Diagnostic> {
    if depth <= NESTING_LIMIT {
        return Ok(());
    }
    Err(Diagnostic::error(span, format!("this is nested more than {NESTING_LIMIT} levels deep"))
        .with_hint("move a part of it into a procedure or a variable of its own"))
}

/// Counts the text that is written out again at each use, which could square a program's size.
#[derive(Debug, Default)]
pub struct Repetition(usize);

impl Repetition {
    /// Adds so many characters, for the sake of what is at `span`.
    pub fn add(&mut self, characters: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 += characters;
        if self.0 <= REPETITION_LIMIT {
            return Ok(());
        }
        let message = format!(
            "this is written out at each use, and all such text comes to more than \
             {REPETITION_LIMIT} characters"
        );
        Err(Diagnostic::error(span, message).with_hint("use it in one procedure, and call that"))
    }
}
