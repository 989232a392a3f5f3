//! From decoded sources to the text of the Rust. Nothing here touches a file.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use algolx_ir::Program;
use algolx_runtime::SourceMap;
use algolx_source::{Diagnostic, Outcome, Renderer, Severity, Span, Translation, on_large_stack};

use crate::{
    B5500Options, Diagnostics, Dialect, Error, Message, MessageKind, Options, SourceFile, Style,
    front_ends,
};

/// A program in Rust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translated {
    pub dialect: Dialect,
    /// The names of the sources, without their folders.
    pub source_names: Vec<String>,
    pub lib_rs: String,
    /// In the format of [`algolx_runtime::SourceMap`].
    pub source_map: String,
    /// The features of the runtime that `lib_rs` needs.
    pub features: &'static [&'static str],
    /// The data cards that were in the deck.
    pub data: Option<String>,
    /// Whether the sources hold only procedures.
    pub is_library: bool,
    /// The module of procedures that have no ALGOL source, if there are any. As translated, it has
    /// their stubs.
    pub external_rs: Option<String>,
    pub externals: Vec<External>,
    pub warnings: Diagnostics,
    /// Each place that needed a `Cell`, a closure or a state machine, and why.
    pub compromises: Vec<Message>,
}

/// A procedure whose body is the user's to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct External {
    /// Its name in Rust.
    pub name: String,
    /// Its first definition, whose body is a run error.
    pub stub: String,
    /// Says where it is declared.
    pub note: Message,
}

/// Looks for errors in a program. Gives its dialect and its warnings if there are none.
pub fn check(sources: &[SourceFile], options: &Options) -> Result<(Dialect, Diagnostics), Error> {
    guarded(|| front_end(sources, options).map(|(dialect, _, warnings)| (dialect, warnings)))
}

/// The numbered sources with their block nesting, and a cross-reference of their identifiers.
/// Sources with errors get as much of it as can be had.
pub fn listing(sources: &[SourceFile], options: &Options) -> Result<String, Error> {
    guarded(|| {
        let dialect = options.dialect.map_or_else(|| Dialect::of(sources), Ok)?;
        Ok(front_ends::outline(dialect, sources).render(sources))
    })
}

/// The front end's result, before it is verified, for those who work on algolx.
#[doc(hidden)]
pub fn intermediate_form(sources: &[SourceFile], options: &Options) -> Result<String, Error> {
    guarded(|| Ok(front_end(sources, options)?.1.program.to_string()))
}

/// Translates a program.
pub fn translate(sources: &[SourceFile], options: &Options) -> Result<Translated, Error> {
    guarded(|| {
        let (dialect, Translation { mut program, data }, warnings) = front_end(sources, options)?;
        let numbers = std::mem::take(&mut program.statement_numbers);
        let (features, is_library) = (program.library.features, program.is_library());
        let analysed = algolx_ir::analyse(program, options.forms).map_err(internal)?;
        let generated = algolx_backend_rust::generate(&analysed).map_err(internal)?;

        let renderer = Renderer::new(warnings.sources(), Style::Plain);
        let compromises = (analysed.compromises().iter())
            .map(|compromise| note(&renderer, compromise.span, &compromise.message))
            .collect();
        let (external_rs, externals) =
            generated.externals.map(|module| (module.external_rs, module.procedures)).unzip();
        let externals = externals.into_iter().flatten().map(|external| External {
            note: note(&renderer, external.span, &format!("`{}` has no source", external.name)),
            name: external.name,
            stub: external.stub,
        });
        Ok(Translated {
            external_rs,
            externals: externals.collect(),
            dialect,
            source_names: sources.iter().map(|file| base_name(file).to_owned()).collect(),
            source_map: source_map(
                warnings.sources(),
                &generated.lib_rs,
                &generated.lines,
                &numbers,
            ),
            lib_rs: generated.lib_rs,
            features,
            data: data.filter(|cards| !cards.trim().is_empty()),
            is_library,
            compromises,
            warnings,
        })
    })
}

/// Turns a B5500 deck into Algol W, with a warning for each card that is flagged.
pub fn b5500_to_algolw(
    source: &SourceFile,
    options: B5500Options,
) -> Result<(String, Diagnostics), Error> {
    guarded(|| settle(front_ends::b5500_to_algolw(source, options), vec![source.clone()]))
}

fn front_end(
    sources: &[SourceFile],
    options: &Options,
) -> Result<(Dialect, Translation<Program>, Diagnostics), Error> {
    if let Some(empty) = sources.iter().find(|file| file.text.trim().is_empty()) {
        let error = Diagnostic::error(empty.span(0..0), "this file is empty");
        return Err(Error::Source(Diagnostics::new(sources.to_vec(), vec![error])));
    }
    let dialect = options.dialect.map_or_else(|| Dialect::of(sources), Ok)?;
    let mut sources = sources.to_vec();
    let outcome = front_ends::translate(dialect, &mut sources, options);
    settle(outcome, sources).map(|(translation, warnings)| (dialect, translation, warnings))
}

fn settle<T>(mut outcome: Outcome<T>, sources: Vec<SourceFile>) -> Result<(T, Diagnostics), Error> {
    suspect_sequence_fields(&mut outcome.diagnostics, &sources);
    outcome.diagnostics.extend(sources.iter().filter_map(guessed_encoding));
    let diagnostics = Diagnostics::new(sources, outcome.diagnostics);
    if diagnostics.errors() > 0 {
        return Err(Error::Source(diagnostics));
    }
    let value = outcome.value.ok_or_else(|| internal("the front end failed without a message"))?;
    Ok((value, diagnostics))
}

fn guessed_encoding(file: &SourceFile) -> Option<Diagnostic> {
    let character = file.guessed?;
    let at = file.text.find(character)?;
    let message =
        format!("this is not UTF-8, and is read as Windows-1252, which gives `{character}`");
    let warning = Diagnostic::warning(file.span(at..at + character.len_utf8()), message);
    Some(warning.with_hint("pass `--encoding windows-1252` if that is right, or name another"))
}

/// An error in the last columns of a card may come of a sequence field that was not recognised.
fn suspect_sequence_fields(diagnostics: &mut [Diagnostic], sources: &[SourceFile]) {
    const HINT: &str = "if columns 73 to 80 are a sequence field, pass `--columns 72`";
    let Some(first) = diagnostics.iter_mut().find(|d| d.severity == Severity::Error) else {
        return;
    };
    let located = Renderer::new(sources, Style::Plain).locate(first.span);
    let in_field = located.is_some_and(|(_, start, end)| start.column > 72 && end.column <= 81);
    match &mut first.hint {
        None if in_field => first.hint = Some(HINT.to_owned()),
        Some(hint) if in_field && !hint.contains("--columns") => *hint += &format!("\n{HINT}"),
        _ => {}
    }
}

fn note(renderer: &Renderer<'_>, span: Span, text: &str) -> Message {
    Message { kind: MessageKind::Note, ..Message::new(renderer, &Diagnostic::warning(span, text)) }
}

/// Folders are left out, so that the output does not depend on where the sources are.
fn base_name(file: &SourceFile) -> &str {
    Path::new(&file.name).file_name().and_then(|name| name.to_str()).unwrap_or(&file.name)
}

fn source_map(
    sources: &[SourceFile],
    lib_rs: &str,
    spans: &[(u32, Span)],
    numbers: &[(Span, u32)],
) -> String {
    let names: Vec<_> = sources.iter().map(base_name).collect();
    let indexes: Vec<_> = sources.iter().map(SourceFile::lines).collect();
    let renderer = Renderer::new(sources, Style::Plain);
    let lines = spans.iter().filter_map(|(rust_line, span)| {
        let span = renderer.origin(*span);
        Some([*rust_line, span.file.0, indexes.get(span.file.0 as usize)?.line(span.start)])
    });
    let statements = spans.iter().filter_map(|(rust_line, span)| {
        let after =
            numbers.partition_point(|(at, _)| (at.file, at.start) <= (span.file, span.start));
        Some([*rust_line, numbers.get(after.checked_sub(1)?)?.1])
    });
    SourceMap::new(lib_rs, &names, lines.collect())
        .with_statements(statements.collect())
        .to_string()
}

fn internal(fault: impl Display) -> Error {
    Error::Internal(fault.to_string())
}

/// Gives the passes the stack that they need, and turns a panic of theirs into an error.
fn guarded<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    match on_large_stack(|| panic::catch_unwind(AssertUnwindSafe(work))) {
        Ok(Ok(result)) => result,
        Ok(Err(_)) => Err(internal("the translation panicked")),
        Err(cause) => Err(Error::Usage(format!("cannot start a thread to translate on: {cause}"))),
    }
}
