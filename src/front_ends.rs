//! The only place that knows which crate serves which dialect.

use algolx_frontend_burroughs::b5500;
use algolx_ir::Program;
use algolx_source::{
    Columns, Diagnostic, FileId, Outcome, Outline, Severity, SourceFile, Translation,
};

use crate::{B5500Options, Dialect, Options};

/// A front end that makes a source of its own on the way adds it to `sources`.
pub(crate) fn translate(
    dialect: Dialect,
    sources: &mut Vec<SourceFile>,
    options: &Options,
) -> Outcome<Translation<Program>> {
    match dialect {
        Dialect::AlgolW => algolx_frontend_algolw::translate(sources, &algolw_options(options)),

        Dialect::Algol68_19 => {
            let options = algolx_frontend_algol68_19::Options {
                arithmetic: options.arithmetic,
                debug: options.debug.is_some(),
                no_debug: options.no_debug,
            };
            algolx_frontend_algol68_19::translate(sources, &options)
        }

        Dialect::Balgol => {
            let options = algolx_frontend_burroughs::balgol::Options {
                arithmetic: options.arithmetic,
                no_debug: options.no_debug,
            };
            algolx_frontend_burroughs::balgol::translate(sources, &options)
        }

        Dialect::NuAlgol => {
            let options = algolx_frontend_nualgol::Options {
                arithmetic: options.arithmetic,
                no_debug: options.no_debug,
            };
            algolx_frontend_nualgol::translate(sources, &options)
        }

        Dialect::B5500 => by_way_of_algolw(sources, options),
    }
}

pub(crate) fn outline(dialect: Dialect, sources: &[SourceFile]) -> Outline {
    match dialect {
        Dialect::AlgolW => algolx_frontend_algolw::outline(sources),

        Dialect::Algol68_19 => algolx_frontend_algol68_19::outline(sources),

        Dialect::Balgol => algolx_frontend_burroughs::balgol::outline(sources),

        Dialect::NuAlgol => algolx_frontend_nualgol::outline(sources),

        Dialect::B5500 => b5500::outline(sources),
    }
}

fn algolw_options(options: &Options) -> algolx_frontend_algolw::Options {
    let Options { arithmetic, edition, debug, no_debug, .. } = *options;
    algolx_frontend_algolw::Options { arithmetic, edition, debug, no_debug }
}

pub(crate) fn recognises(dialect: Dialect, text: &str) -> bool {
    let recognises: fn(&str) -> bool = match dialect {
        Dialect::AlgolW => algolx_frontend_algolw::recognises,

        Dialect::Algol68_19 => algolx_frontend_algol68_19::recognises,

        Dialect::Balgol => algolx_frontend_burroughs::balgol::recognises,

        Dialect::NuAlgol => algolx_frontend_nualgol::recognises,

        Dialect::B5500 => b5500::recognises,
    };
    recognises(text)
}

/// The Algol W text, with a warning for each flagged card.
pub(crate) fn b5500_to_algolw(source: &SourceFile, options: B5500Options) -> Outcome<String> {
    let mode = if options.classic { b5500::Mode::Classic } else { b5500::Mode::Repair };
    let options =
        b5500::Options { mode, long: options.long, sequenced: options.seq, no_debug: false };
    let Outcome { value, mut diagnostics } = b5500::translate(source, &options);
    diagnostics.extend(value.iter().flat_map(|algol_w| algol_w.flags.iter().cloned()));
    Outcome::new(value.map(|algol_w| algol_w.deck()), diagnostics)
}

/// A B5500 deck goes on to the Algol W front end only if nothing in it is flagged.
fn by_way_of_algolw(
    sources: &mut Vec<SourceFile>,
    options: &Options,
) -> Outcome<Translation<Program>> {
    let [deck] = sources.as_slice() else {
        let second = sources.get(1).map(|file| file.span(0..0)).unwrap_or_default();
        let error = Diagnostic::error(second, "a B5500 program is a single deck");
        return Outcome::new(None, vec![error.with_hint("translate the decks one by one")]);
    };
    let repairs = b5500::Options { no_debug: options.no_debug, ..b5500::Options::default() };
    let Outcome { value, mut diagnostics } = b5500::translate(deck, &repairs);
    let Some(algol_w) = value else { return Outcome::new(None, diagnostics) };
    if !algol_w.flags.is_empty() {
        diagnostics.extend(algol_w.flags.into_iter().map(refusal));
        return Outcome::new(None, diagnostics);
    }
    let made = SourceFile::new(FileId(1), &deck.name, &algol_w.program);
    sources.push(SourceFile { columns: Columns::First72, origins: algol_w.origins, ..made });
    let options = algolw_options(&Options { edition: None, ..*options });
    let outcome = algolx_frontend_algolw::translate(&sources[1..], &options);
    // Its warnings are about a text that the user did not write.
    let errors = outcome.diagnostics.into_iter().filter(|d| d.severity == Severity::Error);
    diagnostics.extend(errors.map(|error| Diagnostic {
        message: format!("in the Algol W translation: {}", error.message),
        ..error
    }));
    let translation = outcome.value.map(|value| Translation { data: algol_w.data, ..value });
    Outcome::new(translation, diagnostics)
}

fn refusal(flag: Diagnostic) -> Diagnostic {
    const BY_HAND: &str = "`algolx b5500-to-algolw` writes the Algol W with this card flagged";
    let hint = flag.hint.iter().map(String::as_str).chain([BY_HAND]).collect::<Vec<_>>();
    Diagnostic::error(flag.span, flag.message).with_hint(hint.join("\n"))
}
