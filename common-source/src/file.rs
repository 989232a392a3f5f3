//! A decoded source file, and positions in it.

use std::ops::Range;

use crate::Columns;
use crate::decode::normalise;

/// The position of a file in the list of sources that are translated together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in [`SourceFile::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span that covers this one, `other` and all between them.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The text of one source, with `\n` line ends.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub id: FileId,
    pub name: String,
    pub text: String,
    /// What the user has said about columns 73 and beyond.
    pub columns: Columns,
    /// See [`Decoded::guessed`](crate::Decoded::guessed).
    pub guessed: Option<char>,
    /// For a text that was made from another source, where in that source each line came from.
    pub origins: Vec<Span>,
}

impl SourceFile {
    /// Makes `text` what a keypunch would have made of it, line for line. Every line ends in `\n`,
    /// tabs are expanded to stops 8 columns apart, and no form feed, byte-order mark or final
    /// Ctrl-Z is left. No-break spaces, typographic quotes and minus signs become plain ones.
    /// Letter case is kept.
    pub fn new(id: FileId, name: impl Into<String>, text: &str) -> Self {
        let (name, text) = (name.into(), normalise(text));
        Self { id, name, text, columns: Columns::Auto, guessed: None, origins: Vec::new() }
    }

    /// The span of a range of bytes in the text.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.id, start: range.start as u32, end: range.end as u32 }
    }

    /// The text of a span; empty if the span is not of this file.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).filter(|_| span.file == self.id).unwrap_or_default()
    }

    /// An index for looking up positions. Build it once for many.
    pub fn lines(&self) -> Lines<'_> {
        let after_ends = self.text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = std::iter::once(0).chain(after_ends.filter(|at| *at < self.text.len()));
        Lines { text: &self.text, starts: starts.collect() }
    }
}

/// A line and a column, both counted from 1. A column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Where the lines of a file start.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl Lines<'_> {
    /// The line of a byte offset. The end of the file counts as part of the last line.
    pub fn line(&self, offset: u32) -> u32 {
        self.starts.partition_point(|start| *start <= offset as usize) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let range = self.range(line);
        let end = (offset as usize..range.end).find(|at| self.text.is_char_boundary(*at));
        let before = self.text[range.start..end.unwrap_or(range.end)].chars().count();
        Position { line, column: before as u32 + 1 }
    }

    /// The bytes of a line, without its end.
    pub(crate) fn range(&self, line: u32) -> Range<usize> {
        let last_end = self.text.strip_suffix('\n').unwrap_or(self.text).len();
        let end = self.starts.get(line as usize).map_or(last_end, |next| next - 1);
        self.starts[line as usize - 1]..end
    }
}
