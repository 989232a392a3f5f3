//! From trees to text.
//!
//! The printer knows nothing of comments or empty lines, so the trees hold marks for them, and for
//! places in the source, which are taken out once they are printed.

use std::cell::RefCell;

use algolx_ir::Note;
use algolx_source::Span;

use syn::{Attribute, Stmt, parse_quote};

use crate::Generated;
use crate::context::Context;

use crate::layout::{Line, tighten};
use crate::syntax;

const MARK: &str = "__mark";

enum Mark {
    /// The lines from here to the end of the block stand for this source.
    Line(Span),
    /// The same for the `else if` just above.
    Heading(Span),
    Note(Note),
}

#[derive(Default)]
pub(crate) struct Marks(RefCell<Vec<Mark>>);

impl Marks {
    fn add(&self, mark: Mark) -> usize {
        let mut marks = self.0.borrow_mut();
        marks.push(mark);
        marks.len() - 1
    }

    fn statement(&self, mark: Mark) -> Stmt {
        syntax::statement(syntax::named(syntax::ident(&format!("{MARK}{}", self.add(mark)))))
    }

    pub fn line(&self, span: Span) -> Stmt {
        self.statement(Mark::Line(span))
    }

    pub fn heading(&self, span: Span) -> Stmt {
        self.statement(Mark::Heading(span))
    }

    pub fn note(&self, note: &Note) -> Stmt {
        self.statement(Mark::Note(note.clone()))
    }

    /// A line mark for an arm of a `match`, which the printer puts on a line of its own.
    pub fn arm(&self, span: Span) -> Attribute {
        let text = format!("{MARK}{};", self.add(Mark::Line(span)));
        parse_quote!(#[comment = #text])
    }
}

/// Whether a statement is only a line mark.
pub(crate) fn is_mark(statement: &Stmt) -> bool {
    let Stmt::Expr(syn::Expr::Path(name), Some(_)) = statement else { return false };
    name.path.get_ident().is_some_and(|name| name.to_string().starts_with(MARK))
}

/// The lines of a comment, without the indentation that they share or anything that rustc objects to.
fn comment_lines(text: &str) -> Vec<String> {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let lines: Vec<String> = text
        .trim()
        .lines()
        .map(|line| line.replace(is_hidden, " ").trim_end().to_owned())
        .collect();
    let indent = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared =
        lines.iter().skip(1).filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    lines.iter().map(|line| line[indent(line).min(shared)..].to_owned()).collect()
}

/// Documentation lines, with nothing that Markdown would take for a list, a quotation or code.
fn doc_lines(paragraphs: &[String]) -> Vec<String> {
    let escape = |line: &str| {
        let line = line.trim_start();
        let (number, rest) =
            line.split_at(line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len());
        let starts_item = |marks: &[char]| {
            rest.strip_prefix(marks).is_some_and(|text| text.is_empty() || text.starts_with(' '))
        };
        let is_markup = match number {
            "" => {
                starts_item(&['-', '*', '+'])
                    || ["```", "~~~", ">", "["].iter().any(|mark| rest.starts_with(mark))
            }
            _ => starts_item(&['.', ')']),
        };
        match line {
            "" => String::new(),
            _ if is_markup => format!(" {number}\\{rest}"),
            _ => format!(" {line}"),
        }
    };
    paragraphs
        .iter()
        .flat_map(|paragraph| comment_lines(paragraph))
        .map(|line| escape(&line))
        .collect()
}

pub(crate) fn doc_attributes(paragraphs: &[String]) -> Vec<Attribute> {
    doc_lines(paragraphs).into_iter().map(|line| parse_quote!(#[doc = #line])).collect()
}

/// Items that stand together, with no empty line between them.
pub(crate) fn lines(context: &Context, items: Vec<syn::Item>) -> Vec<Line> {
    let file = syn::File { shebang: None, frontmatter: None, attrs: Vec::new(), items };
    let (mut page, marks) = (Page::default(), context.marks.0.borrow());
    prettyplease::unparse(&file).lines().for_each(|line| page.add(line, &marks));
    tighten(page.lines)
}

/// A file, with an empty line between each section and the next.
pub(crate) fn join(doc: &[String], sections: impl IntoIterator<Item = Vec<Line>>) -> Generated {
    let doc = doc_lines(doc).into_iter().map(|line| Line::plain(&format!("//!{line}"))).collect();
    let mut generated = Generated::default();
    for (number, Line { text, span }) in (1..).zip(spaced(std::iter::once(doc).chain(sections))) {
        generated.lib_rs.extend([&text, "\n"]);
        generated.lines.extend(span.map(|span| (number, span)));
    }
    generated
}

pub(crate) fn spaced(sections: impl IntoIterator<Item = Vec<Line>>) -> impl Iterator<Item = Line> {
    let sections = sections.into_iter().filter(|section| !section.is_empty());
    sections.flat_map(|section| std::iter::once(Line::plain("")).chain(section)).skip(1)
}

#[derive(Default)]
struct Page {
    lines: Vec<Line>,
    /// The line marks in force, each with the indentation of its block.
    spans: Vec<(usize, Span)>,
    wants_gap: bool,
}

impl Page {
    fn push(&mut self, line: String, span: Option<Span>) {
        let follows_opening = self.lines.last().is_none_or(|last| last.text.ends_with('{'));
        if std::mem::take(&mut self.wants_gap)
            && !follows_opening
            && !line.trim_start().starts_with('}')
        {
            self.lines.push(Line::plain(""));
        }
        self.lines.push(Line { text: line, span });
    }

    fn add(&mut self, line: &str, marks: &[Mark]) {
        let code = line.trim_ascii_start();
        let indent = line.len() - code.len();
        self.spans.retain(|&(depth, _)| depth <= indent);
        let number = code
            .strip_prefix("//")
            .unwrap_or(code)
            .strip_prefix(MARK)
            .filter(|_| !code.starts_with("///"));
        match number.and_then(|rest| marks.get(rest.strip_suffix(';')?.parse::<usize>().ok()?)) {
            Some(Mark::Line(span)) => {
                self.spans.retain(|&(depth, _)| depth < indent);
                self.spans.push((indent, *span));
            }
            Some(Mark::Heading(span)) => {
                for Line { text, span: place } in self.lines.iter_mut().rev() {
                    *place = Some(*span);
                    if text.contains("else if") {
                        break;
                    }
                }
            }
            Some(Mark::Note(note)) => self.note(note, &line[..indent]),
            None if code.starts_with("///") => self.code(line.to_owned(), indent),
            None => self.code(crate::disguise::reveal(line), indent),
        }
    }

    fn code(&mut self, line: String, indent: usize) {
        let starts_method =
            ["fn ", "pub fn ", "///", "#["].iter().any(|start| line[indent..].starts_with(start));
        self.wants_gap |=
            starts_method && self.lines.last().is_some_and(|last| last.text.ends_with('}'));
        self.push(line, self.spans.last().map(|&(_, span)| span));
    }

    fn note(&mut self, note: &Note, indent: &str) {
        let (Note::Comment(text) | Note::Trailing(text)) = note else {
            self.wants_gap = true;
            return;
        };
        let lines = comment_lines(text);
        if let (Note::Trailing(_), [only], Some(Line { text: last, .. })) =
            (note, lines.as_slice(), self.lines.last_mut())
            && last.ends_with([';', '}'])
            && !last.contains("//")
        {
            return last.push_str(&format!(" // {only}"));
        }
        for line in lines {
            self.push(format!("{indent}// {line}").trim_end().to_owned(), None);
        }
    }
}
