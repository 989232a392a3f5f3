//! Brings the printer's layout of brackets into line with rustfmt's.
//!
//! The printer gives each argument a line as soon as one needs several, and breaks a struct literal
//! early. This goes by indentation alone, and only moves text between lines.

use algolx_source::Span;

/// The printer's own margin, which the crate's `rustfmt.toml` repeats.
const WIDTH: usize = 89;
const INDENT: usize = 4;

pub(crate) struct Line {
    pub text: String,
    pub span: Option<Span>,
}

impl Line {
    /// One that stands for nothing in the source.
    pub fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), span: None }
    }
    fn code(&self) -> &str {
        self.text.trim_ascii_start()
    }

    fn indent(&self) -> usize {
        self.text.len() - self.code().len()
    }

    fn closes(&self) -> bool {
        self.code().starts_with([')', '}', ']'])
    }
}

pub(crate) fn tighten(lines: Vec<Line>) -> Vec<Line> {
    let mut done: Vec<Line> = Vec::with_capacity(lines.len());
    for line in rejoin_updates(lines) {
        // Past the margin nothing can be made to fit, and trying would take long.
        let opener = (line.closes() && line.indent() < WIDTH).then(|| {
            done.iter().rposition(|above| !above.text.is_empty() && above.indent() <= line.indent())
        });
        done.push(line);
        if let Some(opener) = opener.flatten()
            && let Some(tighter) = joined(&done[opener..]).or_else(|| hugged(&done[opener..]))
        {
            done.splice(opener.., tighter);
        }
    }
    done
}

/// Puts `+=` back on the line of its variable.
fn rejoin_updates(lines: Vec<Line>) -> Vec<Line> {
    let mut done: Vec<Line> = Vec::with_capacity(lines.len());
    // The lines deeper than this continue an update that has moved up.
    let mut moved_from = usize::MAX;
    for mut line in lines {
        if line.indent() > moved_from {
            line.text.drain(..INDENT);
        } else {
            moved_from = usize::MAX;
            if ["+= ", "-= ", "*= ", "/= "].iter().any(|op| line.code().starts_with(op))
                && let Some(above) =
                    done.last_mut().filter(|above| fits(&format!("{} {}", above.text, line.code())))
            {
                above.text = format!("{} {}", above.text, line.code());
                moved_from = line.indent();
                continue;
            }
        }
        done.push(line);
    }
    done
}

fn fits(text: &str) -> bool {
    text.chars().count() <= WIDTH
}

fn opens_struct_literal(opener: &str) -> bool {
    let name = opener
        .strip_suffix(" {")
        .and_then(|head| head.rsplit(|c: char| !c.is_alphanumeric()).next());
    let is_item =
        ["pub ", "enum ", "impl ", "fn ", "use "].iter().any(|start| opener.starts_with(start));
    !is_item && name.is_some_and(|name| name.starts_with(char::is_uppercase))
}

/// A list on one line, or on the line after its `=`.
fn joined(group: &[Line]) -> Option<Vec<Line>> {
    let [opener, items @ .., closer] = group else { return None };
    let is_item = |line: &Line| {
        line.indent() == opener.indent() + INDENT
            && (line.text.ends_with(',') || line.code().starts_with(".."))
            && !line.text.contains("=>")
            && !line.text.contains("//")
    };
    let space = if opener.text.ends_with('(') {
        ""
    } else {
        Some(" ").filter(|_| opens_struct_literal(opener.code()))?
    };
    if items.is_empty() || !items.iter().all(is_item) || opener.text.contains("//") {
        return None;
    }
    let list = items.iter().map(Line::code).collect::<Vec<_>>().join(" ");
    let text =
        format!("{}{space}{}{space}{}", opener.text, list.trim_end_matches(','), closer.code());
    let line = |text| Line { text, span: opener.span };
    if fits(&text) {
        return Some(vec![line(text)]);
    }
    let (target, value) = text
        .split_once(" = ")
        .filter(|(target, _)| !target.contains('"') && text.ends_with(';'))?;
    let value = format!("{:1$}{value}", "", opener.indent() + INDENT);
    fits(&value).then(|| vec![line(format!("{target} =")), line(value)])
}

/// A call whose only argument, or whose last if that is a closure, starts on the call's own line.
fn hugged(group: &[Line]) -> Option<Vec<Line>> {
    let [opener, inside @ .., end, closer] = group else { return None };
    let depth = opener.indent() + INDENT;
    if !opener.text.ends_with('(')
        || opener.text.contains("//")
        || !end.closes()
        || end.indent() != depth
    {
        return None;
    }
    let last = inside
        .iter()
        .rposition(|line| !line.text.is_empty() && line.indent() == depth && !line.closes())?;
    let (head, body) = inside.split_at(last + 1);
    let start = head[last].code();
    let is_closure = ["|", "&|", "move |", "{"].iter().any(|mark| start.starts_with(mark));
    let are_short = head[..last].iter().all(|line| {
        line.indent() == depth && line.text.ends_with(',') && !line.text.contains(['|', '/'])
    });
    if !start.ends_with(['{', '(', '['])
        || start.starts_with("//")
        || last > 0 && !(is_closure && are_short && start.ends_with('{'))
    {
        return None;
    }
    let first =
        format!("{}{}", opener.text, head.iter().map(Line::code).collect::<Vec<_>>().join(" "));
    let ending = format!("{}{}", end.text.get(INDENT..)?.strip_suffix(',')?, closer.code());
    let body = body.iter().map(|line| Line {
        text: line.text.get(INDENT..).unwrap_or_default().to_owned(),
        span: line.span,
    });
    fits(&first).then(|| {
        let first = Line { text: first, span: opener.span };
        [first].into_iter().chain(body).chain([Line { text: ending, span: closer.span }]).collect()
    })
}
