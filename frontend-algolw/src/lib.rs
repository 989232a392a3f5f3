//! The Algol W front end of algolx.
//!
//! `deck` sorts the cards, `lexer` and `parser` build the `ast`, and `lower` checks names and types
//! as it writes the IR. Section numbers are those of the Stanford manual of February 1972.

mod ast;
mod deck;
mod facts;
mod lexer;
mod library;
mod lower;
mod parser;
mod precedence;
mod predeclared;
mod recognition;
mod subarrays;
mod token;
mod types;

use algolx_ir::Program;
use algolx_source::{Arithmetic, Comments, Diagnostic, Outcome, Severity, SourceFile, Translation};

use crate::facts::Facts;
use crate::lower::Compilation;
pub use crate::recognition::recognises;

/// The two descriptions of 1972, which differ in operator precedence and in the layout of reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edition {
    February,
    June,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub arithmetic: Arithmetic,
    /// If none is given, it is June for a source that uses anything which February lacks.
    pub edition: Option<Edition>,
}

/// Translates a main program and the procedures that it links with.
pub fn translate(sources: &[SourceFile], options: &Options) -> Outcome<Translation<Program>> {
    let mut diagnostics = Vec::new();
    let mut compilations = Vec::new();
    let mut facts = Facts::default();
    let mut data: Option<String> = None;
    for file in sources {
        for job in deck::jobs(file, &mut diagnostics) {
            let mut lexed = lexer::lex(file, &job.deck.text());
            diagnostics.append(&mut lexed.diagnostics);
            facts.needs_june |= lexed.needs_june;
            if let Some(cards) = &job.data {
                data.get_or_insert_default().push_str(cards);
            }
            if !lexed.ran_away {
                let (units, mut errors) = parser::parse(file, lexed.tokens);
                diagnostics.append(&mut errors);
                let (comments, narrow_margin) = (Comments::new(lexed.comments), job.narrow_margin);
                compilations.push(Compilation { file, units, comments, narrow_margin });
            }
        }
    }
    let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
    let mut translation = None;
    if is_sound && compilations.iter().all(|compilation| compilation.units.is_empty()) {
        let start = sources.first().map(|file| file.span(0..0)).unwrap_or_default();
        let error = Diagnostic::error(start, "there is no program here")
            .with_code("NO EXECUTABLE STATEMENTS")
            .with_hint("a program is a block, from `BEGIN` to `END.`");
        diagnostics.push(error);
    } else if is_sound {
        let program = lower::program(&compilations, options, facts, &mut diagnostics);
        diagnostics.extend(subarrays::warnings(&program));
        translation = Some(Translation { program, data });
    }
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
    diagnostics.dedup();
    Outcome::new(translation, diagnostics)
}
