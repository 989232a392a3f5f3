//! The table of identifiers, with the lines that declare and use each.

use std::collections::BTreeSet;

use super::{Identifier, Outline};
use crate::{FileId, Lines, SourceFile, Span};

/// A longer cell pushes the rest of its row to the right, and leaves the other rows alone.
const WIDEST_COLUMN: usize = 40;

/// A list of uses goes on in a new row after this many characters.
const USES_WIDTH: usize = 48;

/// Nothing if there are no identifiers.
pub fn render(outline: &Outline, sources: &[SourceFile]) -> Option<String> {
    let unused = BTreeSet::new();
    let declared = (outline.declarations.iter())
        .map(|(at, identifier)| (identifier, Some(*at), outline.uses.get(at).unwrap_or(&unused)));
    let undeclared = outline.undeclared.iter().map(|(identifier, uses)| (identifier, None, uses));
    let mut entries: Vec<_> = declared.chain(undeclared).collect();
    entries.sort_by_cached_key(|(identifier, at, _)| (identifier.name.to_uppercase(), *at));

    let places = Places(sources.iter().map(|file| (file, file.lines())).collect());
    let mut rows = vec![["identifier", "kind", "declared", "used"].map(String::from)];
    for (Identifier { name, kind }, declaration, uses) in entries {
        let mut cells = [name.clone(), kind.clone(), places.list(declaration).concat()];
        for uses in wrapped(&places.list(uses.iter().copied())) {
            let [name, kind, declaration] = std::mem::take(&mut cells);
            rows.push([name, kind, declaration, uses]);
        }
    }
    (rows.len() > 1).then(|| table(&rows))
}

struct Places<'a>(Vec<(&'a SourceFile, Lines<'a>)>);

impl Places<'_> {
    /// Each line once. Among several files, the first line of each is given with the file's name.
    fn list(&self, spans: impl IntoIterator<Item = Span>) -> Vec<String> {
        let mut last: Option<(FileId, u32)> = None;
        let place = |span: Span| {
            let (file, lines) = self.0.iter().find(|(file, _)| file.id == span.file)?;
            let line = lines.line(span.start);
            match last.replace((file.id, line)) {
                Some(last) if last == (file.id, line) => None,
                Some((last, _)) if last == file.id => Some(line.to_string()),
                _ if self.0.len() == 1 => Some(line.to_string()),
                _ => Some(format!("{}:{line}", file.name)),
            }
        };
        spans.into_iter().filter_map(place).collect()
    }
}

/// At least one row, though it may be empty.
fn wrapped(words: &[String]) -> Vec<String> {
    let (mut rows, mut row) = (Vec::new(), String::new());
    for word in words {
        if row.len() + word.len() >= USES_WIDTH && !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
        row.extend([if row.is_empty() { "" } else { " " }, word]);
    }
    rows.push(row);
    rows
}

fn table(rows: &[[String; 4]]) -> String {
    let [first, second, third] = [0, 1, 2].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.filter(|width| *width <= WIDEST_COLUMN).max().unwrap_or(0)
    });
    let line = |[name, kind, declaration, uses]: &[String; 4]| {
        let line = format!("{name:first$}  {kind:second$}  {declaration:>third$}  {uses}");
        line.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
