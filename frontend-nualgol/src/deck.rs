//! Splits a run deck at its `@` control cards into ALGOL elements and data.

use algolx_source::{Card, Diagnostic, SourceFile};

use crate::directives::Action;

/// The cards that one call of the compiler was given.
pub struct Element<'a> {
    pub cards: Vec<Card<'a>>,
    /// What the option letters of the `@ALG` card ask for (9.3.1).
    pub options: Vec<Action>,
}

#[derive(Default)]
pub struct Run<'a> {
    pub elements: Vec<Element<'a>>,
    /// The cards after `@XQT`.
    pub data: Option<String>,
    /// `@XQT` has option I (9.3.2).
    pub lists_input: bool,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Algol,
    Data,
    /// The cards of another processor.
    Foreign,
}

/// The command and option letters of `@ALG,IS NAME`, or of EXEC II's `@IS ALG NAME`.
fn control_statement(card: &str) -> Option<(String, String)> {
    let text = card.strip_prefix(['@', '∇'])?.to_ascii_uppercase();
    let mut words = text.split_whitespace();
    let first = words.next().unwrap_or_default();
    let first = first.rsplit(':').next().unwrap_or(first);
    let (command, options) = match (first.split_once(','), words.next()) {
        (Some((command, "")), Some(options)) => (command, options),
        (Some(parts), _) => parts,
        (None, Some(command @ ("ALG" | "XQT"))) if !is_command(first) => (command, first),
        (None, _) => (first, ""),
    };
    Some((command.to_owned(), options.to_owned()))
}

fn is_command(word: &str) -> bool {
    is_compiler(word) || matches!(word, "XQT" | "MAP" | "RUN" | "FOR" | "ASM" | "ASG" | "ADD")
}

fn is_compiler(command: &str) -> bool {
    matches!(command, "ALG" | "ALGOL" | "NUALG" | "NUALGOL")
}

/// Whether a text has a card that calls the compiler.
pub fn calls_compiler(text: &str) -> bool {
    text.lines().filter_map(control_statement).any(|(command, _)| is_compiler(&command))
}

pub fn split(file: &SourceFile) -> Run<'_> {
    let mut run = Run::default();
    run.elements.push(Element { cards: Vec::new(), options: Vec::new() });
    let mut section = Section::Algol;
    for card in file.cards() {
        match (control_statement(card.text), section) {
            (None, Section::Algol) => {
                if let Some(element) = run.elements.last_mut() {
                    element.cards.push(card);
                }
            }
            (None, Section::Foreign) => {}
            (None, Section::Data) => run.add_data(card),
            (Some((command, _)), Section::Data) if command == "EOF" => run.add_data(card),
            (Some((command, options)), _) => section = run.obey(card, &command, options),
        }
    }
    run.elements.retain(|element| !element.cards.iter().all(|card| card.is_blank()));
    run
}

impl Run<'_> {
    fn add_data(&mut self, card: Card<'_>) {
        self.data.get_or_insert_default().extend([card.text, "\n"]);
    }

    fn obey(&mut self, card: Card<'_>, command: &str, options: String) -> Section {
        let mut ignore = |what: &str, hint: &str| {
            let message = format!("{what} is ignored");
            self.diagnostics.push(Diagnostic::warning(card.span, message).with_hint(hint));
            Section::Foreign
        };
        match command {
            "XQT" if self.data.is_some() => {
                ignore("this second execution", "give its data to a run of its own")
            }
            "XQT" => {
                self.lists_input |= options.contains('I');
                Section::Data
            }
            "FOR" | "FTN" | "ASM" | "COB" => {
                ignore("this element in another language", "rewrite it in ALGOL or in Rust")
            }
            "ADD" | "ELT" | "DATA" => ignore(
                "the file that this card names or makes",
                "give ALGOL on the command line, and put data in a file of the working folder",
            ),
            "MAP" | "FIN" | "PMD" => Section::Foreign,
            _ if self.data.is_some() && !is_compiler(command) => Section::Foreign,
            _ => {
                // On the compiler's card I is the operating system's, and inserts an element.
                let letters =
                    options.chars().filter(|&letter| is_compiler(command) && letter != 'I');
                let options = letters.map(Action::of_letter).collect();
                self.elements.push(Element { cards: Vec::new(), options });
                Section::Algol
            }
        }
    }
}
