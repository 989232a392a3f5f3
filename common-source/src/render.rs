//! Diagnostics as people read them.

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};

use crate::{Diagnostic, Lines, Position, Severity, SourceFile, Span};

/// Of a line with more bytes than this, only the part round the mark is laid out.
const LONGEST_LINE: usize = 1000;
const CONTEXT: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

/// Shows diagnostics about a list of sources.
#[derive(Debug)]
pub struct Renderer<'a> {
    files: Vec<(&'a SourceFile, Lines<'a>)>,
    style: Style,
}

impl<'a> Renderer<'a> {
    pub fn new(sources: &'a [SourceFile], style: Style) -> Self {
        Self { files: sources.iter().map(|file| (file, file.lines())).collect(), style }
    }

    /// The name of the file that `span` is in, and the positions of its start and its end.
    pub fn locate(&self, span: Span) -> Option<(&'a str, Position, Position)> {
        let span = self.origin(span);
        let (file, lines) = self.file(span)?;
        Some((&file.name, lines.position(span.start), lines.position(span.end)))
    }

    /// Each diagnostic with its place, its first source line and its hint, and a blank line.
    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        diagnostics.iter().map(|diagnostic| self.render_one(diagnostic) + "\n\n").collect()
    }

    /// The place in a source of the user's from which the text at `span` came.
    pub fn origin(&self, span: Span) -> Span {
        let origin = |(file, lines): &(&SourceFile, Lines<'_>)| {
            file.origins.get(lines.line(span.start) as usize - 1).copied()
        };
        self.file(span).and_then(origin).unwrap_or(span)
    }

    fn file(&self, span: Span) -> Option<&(&'a SourceFile, Lines<'a>)> {
        self.files.iter().find(|(file, _)| file.id == span.file)
    }

    fn render_one(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut title = level.primary_title(&diagnostic.message);
        if let Some(code) = &diagnostic.code {
            title = title.id(code);
        }
        let mut group = Group::with_title(title);
        let span = self.origin(diagnostic.span);
        // The renderer counts columns from the start of the text that it is given.
        let mut correction = None;
        if let Some((file, lines)) = self.file(span) {
            let number = lines.line(span.start);
            let mut range = lines.range(number);
            let boundary = |at| (0..=at).rfind(|at| file.text.is_char_boundary(*at)).unwrap_or(0);
            if range.len() > LONGEST_LINE {
                let at = (span.start as usize).min(range.end);
                let start = at.saturating_sub(CONTEXT).max(range.start);
                range = boundary(start)..boundary(range.end.min(at + CONTEXT));
                let column = |offset| lines.position(offset).column;
                let (true_column, first) = (column(span.start), column(range.start as u32));
                let place = |column| {
                    format!(
                        ":{number}:{column}
"
                    )
                };
                correction = Some([place(true_column + 1 - first), place(true_column)]);
            }
            let within = |offset: u32| {
                boundary((offset as usize).clamp(range.start, range.end)) - range.start
            };
            let start = within(span.start);
            let mark = AnnotationKind::Primary.span(start..within(span.end).max(start));
            let snippet =
                Snippet::source(&file.text[range]).line_start(number as usize).path(&file.name);
            group = group.element(snippet.annotation(mark.label(diagnostic.wording)));
        }
        if let Some(hint) = &diagnostic.hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        let renderer = match self.style {
            Style::Plain => annotate_snippets::Renderer::plain(),
            Style::Coloured => annotate_snippets::Renderer::styled(),
        };
        let text = renderer.render(&[group]);
        correction.map(|[shown, meant]| text.replacen(&shown, &meant, 1)).unwrap_or(text)
    }
}

/// Quoted source must not be able to command the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
