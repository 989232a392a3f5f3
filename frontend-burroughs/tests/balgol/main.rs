//! What the BALGOL front end says and refuses. What its programs print is in `tests/programs`.

mod diagnostics;
mod listing;
mod mutations;
mod sources;

use algolx_frontend_burroughs::balgol::{Options, outline, translate};
use algolx_ir::Program;
use algolx_source::{Arithmetic, FileId, Outcome, Renderer, SourceFile, Style, Translation};

fn file(text: &str) -> [SourceFile; 1] {
    [SourceFile::new(FileId(0), "a.bal", text)]
}

fn translated(text: &str, arithmetic: Arithmetic) -> Outcome<Translation<Program>> {
    translate(&file(text), &Options { arithmetic, no_debug: false })
}

fn report(text: &str) -> String {
    let outcome = translated(text, Arithmetic::Exact);
    let verdict = if outcome.value.is_some() { "translated" } else { "refused" };
    Renderer::new(&file(text), Style::Plain).render(&outcome.diagnostics) + verdict
}

fn listing(text: &str) -> String {
    outline(&file(text)).render(&file(text))
}
