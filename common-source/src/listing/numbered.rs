//! A source with the number and the nesting of each line.

use super::Outline;
use crate::SourceFile;

/// What stands beside a line.
#[derive(Clone, Copy, Default)]
struct Margin {
    number: Option<u32>,
    /// That of the innermost block with any text on the line.
    depth: usize,
    opens: bool,
    closes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Start,
    End,
}

pub fn render(outline: &Outline, file: &SourceFile) -> String {
    let margins = margins(outline, file);
    let has_numbers = margins.iter().any(|margin| margin.number.is_some());
    let row = |line: &str, number: &str, depth: &str, text: &str| {
        let number = if has_numbers { format!("{number:>6}") } else { String::new() };
        format!("{line:>6}{number} {depth:>6}  {text}").trim_end().to_owned() + "\n"
    };
    let mut text = format!("{}\n\n{}", file.name, row("line", "stmt", "depth", "source"));
    for ((card, margin), line) in file.cards().zip(margins).zip(1_u32..) {
        let number = margin.number.map(|number| number.to_string()).unwrap_or_default();
        let before = if margin.opens { "(" } else { "" };
        let after = if margin.closes { ")" } else { " " };
        let depth = (margin.depth > 0).then(|| format!("{before}{}{after}", margin.depth));
        text += &row(&line.to_string(), &number, &depth.unwrap_or_default(), card.text);
    }
    text
}

fn margins(outline: &Outline, file: &SourceFile) -> Vec<Margin> {
    let blocks = outline.blocks.iter().filter(|span| span.file == file.id && span.start < span.end);
    let mut edges: Vec<_> =
        blocks.flat_map(|span| [(span.start, Edge::Start), (span.end - 1, Edge::End)]).collect();
    edges.sort_unstable();
    let mut edges = edges.into_iter().peekable();
    let mut numbers = outline.numbers.iter().filter(|(span, _)| span.file == file.id).peekable();
    let mut depth = 0;
    let margins = file.cards().map(|card| {
        let mut margin = Margin { depth, ..Margin::default() };
        while let Some((_, edge)) = edges.next_if(|(offset, _)| *offset <= card.span.end) {
            match edge {
                Edge::Start => (depth, margin.opens) = (depth + 1, true),
                Edge::End => (depth, margin.closes) = (depth - 1, true),
            }
            margin.depth = margin.depth.max(depth);
        }
        while let Some((_, number)) = numbers.next_if(|(span, _)| span.start <= card.span.end) {
            margin.number.get_or_insert(*number);
        }
        margin
    });
    margins.collect()
}
