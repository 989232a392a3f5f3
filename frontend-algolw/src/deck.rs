//! Sorts the cards of a file into programs, data and control cards (Deck Setup, 1 and 2).

use algolx_source::{Card, Columns, Deck, Diagnostic, SourceFile};

use crate::settings::{Debugging, Settings};
use crate::{Options, sequence};

/// The most compilations in one file. Each is scanned from the start of the file.
const MOST_JOBS: usize = 200;

/// What stands between one `%ALGOL` card and the next.
pub struct Job<'a> {
    pub deck: Deck<'a>,
    pub settings: Settings,
    pub data: Option<String>,
}

enum Control<'a> {
    /// With its parameters.
    Algol(&'a str),
    Data,
    Object,
    EndOfFile,
}

#[derive(Default)]
struct Pile<'a> {
    settings: Settings,
    program: Vec<Card<'a>>,
    data: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// Where the operating system's cards may stand.
    Outside,
    Program,
    Data,
    Object,
}

pub fn jobs<'a>(
    file: &'a SourceFile,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Job<'a>> {
    let mut piles = Vec::new();
    let mut pile = Pile::default();
    let mut section = Section::Outside;
    for card in file.cards() {
        let is_job_control = card.text.starts_with("//") || card.text.starts_with("/*");
        section = match (control(card), section) {
            (Some(Control::Algol(_)), _) if piles.len() == MOST_JOBS => {
                let message = format!("a file may have at most {MOST_JOBS} `%ALGOL` cards");
                diagnostics.push(Diagnostic::error(card.span, message).with_hint("split it up"));
                return Vec::new();
            }
            (Some(Control::Algol(parameters)), _) => {
                piles.push(std::mem::take(&mut pile));
                diagnostics.extend(pile.settings.take_parameters(parameters).into_iter().map(
                    |it| {
                        Diagnostic::warning(card.span, format!("the parameter `{it}` is ignored"))
                            .with_hint(
                                "the card takes TIME=seconds, PAGES=pages and MARGIN=72 or 80",
                            )
                    },
                ));
                Section::Program
            }
            (Some(Control::Data), _) => {
                pile.data.get_or_insert_default();
                Section::Data
            }
            (Some(Control::Object), _) => {
                let warning = Diagnostic::warning(card.span, "this object deck is ignored")
                    .with_hint("name the procedure's source on the command line instead");
                diagnostics.push(warning);
                Section::Object
            }
            (Some(Control::EndOfFile), _) => Section::Outside,
            (None, Section::Data) => {
                pile.data.get_or_insert_default().extend([card.text, "\n"]);
                section
            }
            (None, Section::Outside) if is_job_control || card.split_at(72).0.is_blank() => section,
            (None, Section::Object) => section,
            (None, Section::Outside | Section::Program) => {
                match option(card) {
                    Some(_) if options.no_debug => {}
                    Some(option) => diagnostics.extend(obey(&option, card, &mut pile.settings)),
                    None => pile.program.push(card),
                }
                Section::Program
            }
        };
    }
    piles.push(pile);
    piles.retain(|pile| !pile.program.is_empty() || pile.data.is_some());
    piles.into_iter().map(|pile| pile.into_job(file, options, diagnostics)).collect()
}

impl<'a> Pile<'a> {
    fn into_job(
        self,
        file: &'a SourceFile,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Job<'a> {
        let mut deck = Deck::new(file, self.program.iter().copied());
        diagnostics.append(&mut deck.diagnostics);
        if deck.is_sequenced && file.columns == Columns::Auto {
            diagnostics.extend(sequence::check(&self.program));
        }
        let mut settings = if options.no_debug { self.settings.stripped() } else { self.settings };
        settings.debugging = options.debug.or(settings.debugging);
        // Numbered program cards are taken to mean numbered data cards (1.2).
        settings.narrow_margin.get_or_insert(deck.is_sequenced);
        Job { deck, settings, data: self.data }
    }
}

/// A `%` comment may start in column 1 too, so the whole card has to fit.
fn control(card: Card<'_>) -> Option<Control<'_>> {
    let text = card.split_at(72).0.text.trim_end();
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    let is_parameter = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit() || c == ',' || c == ':') || word.contains('=')
    };
    let has_parameters = rest.split_whitespace().next().is_none_or(is_parameter);
    let is = |name: &str| {
        let in_any_case = word.eq_ignore_ascii_case(name) && has_parameters;
        (word == name || in_any_case) && !rest.contains(['%', ';'])
    };
    match word {
        "/*" if rest.is_empty() => Some(Control::EndOfFile),
        _ if is("%ALGOL") => Some(Control::Algol(rest)),
        _ if is("%DATA") || is("%EOF") => Some(Control::Data),
        _ if is("%OBJECT") => Some(Control::Object),
        _ => None,
    }
}

/// The text of a compiler option card.
fn option(card: Card<'_>) -> Option<String> {
    const OPTIONS: [&str; 8] =
        ["NOLIST", "LIST", "TITLE", "SYNTAX", "STACK", "DUMP", "NOCHECK", "DEBUG"];
    let text = card.split_at(72).0.text.strip_prefix('$')?.trim_end().to_ascii_uppercase();
    let word = text.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    OPTIONS.contains(&word).then_some(text)
}

/// The options other than these two are about the old compiler's listing and object code.
fn obey(option: &str, card: Card<'_>, settings: &mut Settings) -> Option<Diagnostic> {
    if option.starts_with("SYNTAX") {
        settings.is_only_checked = true;
        let warning = Diagnostic::warning(card.span, "this program is checked, but not executed");
        return Some(warning.with_hint("remove the card, or pass `--no-debug`"));
    }
    let debugging = match option.strip_prefix("DEBUG")?.trim_start().strip_prefix(',') {
        Some(rest) => rest.split_whitespace().next().unwrap_or_default().parse(),
        None if option == "DEBUG" => Ok(Debugging::EVERYTHING),
        None => Err("a comma follows the word, as in $DEBUG,3"),
    };
    settings.debugging = debugging.ok().or(settings.debugging);
    Some(Diagnostic::warning(card.span, "this card is ignored").with_hint(debugging.err()?))
}
