//! Diagnostics as people read them.

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};

use crate::{Diagnostic, Lines, Position, Severity, SourceFile, Span};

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
        if let Some((file, lines)) = self.file(span) {
            let number = lines.line(span.start);
            let range = lines.range(number);
            let line = &file.text[range.clone()];
            let within = |offset: u32| {
                let at = (offset as usize).saturating_sub(range.start).min(line.len());
                (0..=at).rfind(|at| line.is_char_boundary(*at)).unwrap_or(0)
            };
            let start = within(span.start);
            let mark = AnnotationKind::Primary.span(start..within(span.end).max(start));
            let snippet = Snippet::source(line).line_start(number as usize).path(&file.name);
            group = group.element(snippet.annotation(mark.label(diagnostic.wording)));
        }
        if let Some(hint) = &diagnostic.hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        let renderer = match self.style {
            Style::Plain => annotate_snippets::Renderer::plain(),
            Style::Coloured => annotate_snippets::Renderer::styled(),
        };
        renderer.render(&[group])
    }
}

/// Quoted source must not be able to command the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
