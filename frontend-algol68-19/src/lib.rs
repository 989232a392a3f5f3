//! The front end for Algol 68/19, the subset of Algol 68 that was used at Louvain.
//!
//! Section numbers are those of the *ALGOL 68/19 Reference Manual* (Gennart and Louis, 1975).
//! Sources go through `syntax`, `check`, `analysis` and `lower`, in that order.

mod analysis;
mod check;
mod lower;
mod mode;
mod prelude;
mod runtime;
mod syntax;
mod tree;

use algolx_ir::Program;
use algolx_source::{Arithmetic, FileId, Outcome, Outline, Severity, SourceFile, Translation};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub arithmetic: Arithmetic,
    /// Gives run errors their block and unit numbers and a traceback.
    pub debug: bool,
    /// Leaves out the calls of `DUMP`.
    pub no_debug: bool,
}

/// Translates a main program and its separately compiled procedures, in any order and any files.
pub fn translate(sources: &[SourceFile], options: &Options) -> Outcome<Translation<Program>> {
    let (mut units, mut comments, mut diagnostics) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_parsed = true;
    for file in sources {
        let parsed = syntax::parse(file);
        is_parsed &= !parsed.has_errors();
        units.extend(parsed.units);
        comments.push((file, parsed.comments));
        diagnostics.extend(parsed.diagnostics);
    }
    let tree = is_parsed.then(|| check::check(sources, &units, *options, &mut diagnostics, None));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
    let translation = tree.filter(|_| is_sound).map(|tree| {
        let program = lower::lower(&analysis::analyse(tree), comments, options.arithmetic);
        Translation { program, data: None }
    });
    Outcome::new(translation, diagnostics)
}

/// The blocks and identifiers that a listing shows, as far as they can be told.
pub fn outline(sources: &[SourceFile]) -> Outline {
    let (mut outline, mut units) = (Outline::default(), Vec::new());
    for file in sources {
        let parsed = syntax::parse(file);
        syntax::add_blocks(&SourceFile { columns: parsed.columns, ..file.clone() }, &mut outline);
        units.extend(parsed.units);
    }
    check::check(sources, &units, Options::default(), &mut Vec::new(), Some(&mut outline));
    outline
}

/// Whether a text looks like Algol 68/19.
pub fn recognises(text: &str) -> bool {
    syntax::recognises(&SourceFile::new(FileId(0), "", text))
}
