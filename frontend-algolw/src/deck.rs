//! Sorts the cards of a file into programs, data and control cards (Deck Setup, 1 and 2).

use algolx_source::{Card, Deck, Diagnostic, SourceFile};

/// The most compilations in one file. Each is scanned from the start of the file.
const MOST_JOBS: usize = 200;

/// What stands between one `%ALGOL` card and the next.
pub struct Job<'a> {
    pub deck: Deck<'a>,
    /// Whether `READ` starts by scanning only 72 columns.
    pub narrow_margin: bool,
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
    parameters: &'a str,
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

pub fn jobs<'a>(file: &'a SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Job<'a>> {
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
                piles.push(std::mem::replace(&mut pile, Pile { parameters, ..Pile::default() }));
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
                    Some(option) => diagnostics.extend(unsupported_option(&option, card)),
                    None => pile.program.push(card),
                }
                Section::Program
            }
        };
    }
    piles.push(pile);
    piles.retain(|pile| !pile.program.is_empty() || pile.data.is_some());
    piles.into_iter().map(|pile| pile.into_job(file, diagnostics)).collect()
}

impl<'a> Pile<'a> {
    fn into_job(self, file: &'a SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Job<'a> {
        let mut deck = Deck::new(file, self.program);
        diagnostics.append(&mut deck.diagnostics);
        let parameters = self.parameters.to_ascii_uppercase();
        let margin = parameters.split([',', ' ']).find_map(|parameter| {
            parameter.strip_prefix("MARGIN=").or_else(|| parameter.strip_prefix("MARG="))
        });
        // Numbered program cards are taken to mean numbered data cards (1.2).
        let narrow_margin = margin.map_or(deck.is_sequenced, |columns| columns == "72");
        Job { deck, narrow_margin, data: self.data }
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

fn unsupported_option(option: &str, card: Card<'_>) -> Option<Diagnostic> {
    let message = match option.strip_prefix("DEBUG") {
        Some(level) if !level.starts_with(",0") && !level.starts_with(",1") => {
            "statement counts and tracing are not supported"
        }
        _ if option == "SYNTAX" => "$SYNTAX is not supported; `algolx check` does that job",
        _ => return None,
    };
    Some(Diagnostic::warning(card.span, message).with_hint("the card is ignored"))
}
