//! What algolx has to say about a program, ready for people and for tools.

use std::fmt;

use algolx_source::{Diagnostic, Renderer, Severity};

use crate::{Position, SourceFile, Style};

/// More than this many of a kind are counted but not shown.
const SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    Error,
    Warning,
    /// A remark about the generated Rust.
    Note,
}

/// A diagnostic with its place looked up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub kind: MessageKind,
    pub file: String,
    pub start: Position,
    pub end: Position,
    pub text: String,
    /// The original compiler's number or wording.
    pub code: Option<String>,
    /// Its wording, if `code` is a number.
    pub wording: Option<&'static str>,
    pub hint: Option<String>,
}

impl Message {
    pub(crate) fn new(renderer: &Renderer<'_>, diagnostic: &Diagnostic) -> Self {
        let top = Position { line: 1, column: 1 };
        let (file, start, end) = renderer.locate(diagnostic.span).unwrap_or(("", top, top));
        let kind = match diagnostic.severity {
            Severity::Error => MessageKind::Error,
            Severity::Warning => MessageKind::Warning,
        };
        let Diagnostic { message: text, code, wording, hint, .. } = diagnostic.clone();
        Self { kind, file: file.to_owned(), start, end, text, code, wording, hint }
    }
}

/// `FILE:LINE:COLUMN: text`
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.start.line, self.start.column, self.text)
    }
}

/// The errors and warnings of one translation, in the order of the source.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    sources: Vec<SourceFile>,
    list: Vec<Diagnostic>,
}

impl Diagnostics {
    pub(crate) fn new(sources: Vec<SourceFile>, mut list: Vec<Diagnostic>) -> Self {
        list.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        list.dedup();
        Self { sources, list }
    }

    pub(crate) fn sources(&self) -> &[SourceFile] {
        &self.sources
    }

    pub fn errors(&self) -> usize {
        self.list.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
    }

    pub fn warnings(&self) -> usize {
        self.list.len() - self.errors()
    }

    /// The first hundred errors and the first hundred warnings.
    pub fn messages(&self) -> Vec<Message> {
        let renderer = Renderer::new(&self.sources, Style::Plain);
        self.shown().iter().map(|diagnostic| Message::new(&renderer, diagnostic)).collect()
    }

    /// Each of [`Self::messages`] with its source line.
    pub fn render(&self, style: Style) -> String {
        let shown = self.shown();
        let text = Renderer::new(&self.sources, style).render(&shown);
        match self.list.len() - shown.len() {
            0 => text,
            rest => format!("{text}... and {rest} more\n"),
        }
    }

    fn shown(&self) -> Vec<Diagnostic> {
        let (mut errors, mut warnings) = (0, 0);
        let has_room = |diagnostic: &&Diagnostic| {
            let is_error = diagnostic.severity == Severity::Error;
            let count = if is_error { &mut errors } else { &mut warnings };
            *count += 1;
            *count <= SHOWN
        };
        self.list.iter().filter(has_room).cloned().collect()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Style::Plain))
    }
}
