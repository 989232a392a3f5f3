//! The only place that knows which crate serves which dialect.

use algolx_ir::Program;
use algolx_source::{Diagnostic, Outcome, SourceFile, Span, Translation};

use crate::{B5500Options, Dialect, Options};

/// A front end that makes a source of its own on the way adds it to `sources`.
#[allow(clippy::ptr_arg, unused_variables)]
pub(crate) fn translate(
    dialect: Dialect,
    sources: &mut Vec<SourceFile>,
    options: &Options,
) -> Outcome<Translation<Program>> {
    match dialect {
        Dialect::AlgolW => algolx_frontend_algolw::translate(sources, &algolw_options(options)),

        Dialect::Algol68_19 => {
            let options = algolx_frontend_algol68_19::Options { arithmetic: options.arithmetic };
            algolx_frontend_algol68_19::translate(sources, &options)
        }

        Dialect::Balgol => {
            let options =
                algolx_frontend_burroughs::balgol::Options { arithmetic: options.arithmetic };
            algolx_frontend_burroughs::balgol::translate(sources, &options)
        }

        Dialect::NuAlgol => {
            let options = algolx_frontend_nualgol::Options { arithmetic: options.arithmetic };
            algolx_frontend_nualgol::translate(sources, &options)
        }

        Dialect::B5500 => not_built(dialect),
    }
}

fn algolw_options(options: &Options) -> algolx_frontend_algolw::Options {
    let edition = options.edition.map(|edition| match edition {
        crate::Edition::February => algolx_frontend_algolw::Edition::February,
        crate::Edition::June => algolx_frontend_algolw::Edition::June,
    });
    algolx_frontend_algolw::Options { arithmetic: options.arithmetic, edition }
}

pub(crate) fn recognises(dialect: Dialect, text: &str) -> bool {
    let recognises: fn(&str) -> bool = match dialect {
        Dialect::AlgolW => algolx_frontend_algolw::recognises,

        Dialect::Algol68_19 => algolx_frontend_algol68_19::recognises,

        Dialect::Balgol => algolx_frontend_burroughs::balgol::recognises,

        Dialect::NuAlgol => algolx_frontend_nualgol::recognises,

        Dialect::B5500 => |_| false,
    };
    recognises(text)
}

/// The Algol W text, with a warning for each flagged card.
#[allow(unused_variables)]
pub(crate) fn b5500_to_algolw(source: &SourceFile, options: B5500Options) -> Outcome<String> {
    not_built(Dialect::B5500)
}

#[allow(dead_code)]
fn not_built<T>(dialect: Dialect) -> Outcome<T> {
    let message = format!("the {dialect} front end is not built yet");
    Outcome::new(None, vec![Diagnostic::error(Span::default(), message)])
}
