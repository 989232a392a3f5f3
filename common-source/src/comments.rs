//! Hands out the comments that a lexer set aside, as a front end walks the program in order.

use std::collections::VecDeque;

use crate::{SourceFile, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comment {
    /// Without the source's marks.
    pub text: String,
    pub span: Span,
}

/// The comments of one file that have not been placed yet. Each is handed out once.
#[derive(Clone, Debug, Default)]
pub struct Comments(VecDeque<Comment>);

impl Comments {
    pub fn new(mut comments: Vec<Comment>) -> Self {
        comments.sort_by_key(|comment| comment.span);
        Self(comments.into())
    }

    /// All that start before `offset`.
    pub fn take_before(&mut self, offset: u32) -> Vec<Comment> {
        let count = self.0.partition_point(|comment| comment.span.start < offset);
        self.0.drain(..count).collect()
    }

    /// The next one, if it follows `statement` on the same line with only separators between.
    pub fn take_trailing(&mut self, file: &SourceFile, statement: Span) -> Option<Comment> {
        let between = file.text.get(statement.end as usize..self.0.front()?.span.start as usize)?;
        let adjoins = between.chars().all(|c| matches!(c, ' ' | ';' | '$' | '.' | ','));
        if adjoins { self.0.pop_front() } else { None }
    }
}

impl SourceFile {
    /// Whether `offset` is on a line that follows a blank one, with nothing before it on its own.
    /// A card with only a sequence field is blank.
    pub fn has_gap_before(&self, offset: u32) -> bool {
        let before = self.text.get(..offset as usize).unwrap_or_default();
        let Some(earlier) = before.trim_end_matches(' ').strip_suffix('\n') else { return false };
        let previous = earlier.rsplit('\n').next().unwrap_or_default();
        previous.chars().take(72).all(|c| c == ' ')
    }
}
