//! The Algol W front end of algolx.
//!
//! `deck` sorts the cards, `lexer` and `parser` build the `ast`, and `lower` checks names and types
//! as it writes the IR. Section numbers are those of the Stanford manual of February 1972.

mod ast;
mod codes;
mod deck;
mod facts;
mod lexer;
mod library;
mod lower;
mod outline;
mod parser;
mod precedence;
mod predeclared;
mod pseudo_listing;
mod recognition;
mod sequence;
mod settings;
mod subarrays;
mod token;
mod types;

use algolx_ir::Program;
use algolx_source::{Arithmetic, Comments, Diagnostic, Outcome, Severity, SourceFile, Translation};

use crate::facts::Facts;
use crate::lower::Compilation;
pub use crate::outline::outline;
use crate::pseudo_listing::Symbols;
pub use crate::recognition::recognises;
pub use crate::settings::Debugging;

/// The card by which the runtime tells one program's data from the next one's.
const DIVIDER: &str = "%ALGOL\n";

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
    /// Takes the place of any `$DEBUG` card.
    pub debug: Option<Debugging>,
    /// Ignores `$DEBUG`, `$SYNTAX`, and the limits of a `%ALGOL` card.
    pub no_debug: bool,
}

/// Translates a main program and the procedures that it links with.
pub fn translate(sources: &[SourceFile], options: &Options) -> Outcome<Translation<Program>> {
    let mut diagnostics = Vec::new();
    let mut compilations = Vec::new();
    let mut facts = Facts::default();
    let jobs: Vec<_> = (sources.iter())
        .flat_map(|file| {
            deck::jobs(file, options, &mut diagnostics).into_iter().map(move |job| (file, job))
        })
        .collect();
    let is_debugged = jobs.iter().any(|(_, job)| job.settings.level() > settings::Level::Nothing);
    // For each main program, the data that follow it.
    let mut data: Vec<Option<String>> = vec![None];
    let mut coordinates = Vec::new();
    for (file, job) in jobs {
        let mut lexed = lexer::lex(file, &job.deck.text());
        diagnostics.append(&mut lexed.diagnostics);
        facts.needs_june |= lexed.needs_june;
        if lexed.ran_away {
            continue;
        }
        coordinates.extend(pseudo_listing::coordinates(&lexed.tokens));
        let symbols = is_debugged.then(|| Symbols::new(file, &lexed.tokens));
        let (units, mut errors) = parser::parse(file, lexed.tokens);
        diagnostics.append(&mut errors);
        let (comments, settings) = (Comments::new(lexed.comments), job.settings);
        let compilation = Compilation { file, units, comments, settings, symbols };
        if compilation.has_main() && compilations.iter().any(Compilation::has_main) {
            data.push(None);
        }
        if let (Some(cards), Some(data)) = (job.data, data.last_mut()) {
            data.get_or_insert_default().push_str(&cards);
        }
        compilations.push(compilation);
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
        let mut program = lower::program(&compilations, options, facts, &mut diagnostics);
        if compilations
            .iter()
            .filter(|it| it.has_main())
            .map(|it| it.settings.is_only_checked)
            .eq([true])
        {
            program = Program::new(program.library);
        }
        program.statement_numbers = coordinates;
        let data = data.iter().any(Option::is_some).then(|| {
            data.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>().join(DIVIDER)
        });
        translation = Some(Translation { program, data });
    }
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
    diagnostics.dedup();
    Outcome::new(translation, diagnostics)
}
