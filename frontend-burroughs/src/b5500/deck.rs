//! Sorts a deck's cards into control cards, option cards, program and data.

use algolx_source::{Card, Deck, Diagnostic, SourceFile, Span};

use super::{Mode, Options};

/// The last column that holds program text.
pub const MARGIN: usize = 72;
const CARD_WIDTH: usize = 80;

/// What the `$` cards have set so far (paper, 2a).
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub long: bool,
    pub sequenced: bool,
}

/// One line of the file. Lines are counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub start: usize,
    pub indent: usize,
    pub is_blank: bool,
    pub settings: Settings,
}

/// The cards that follow a `?DATA` card.
struct DataFile<'a> {
    name: String,
    cards: Vec<Card<'a>>,
}

pub struct Cards<'a> {
    pub file: &'a SourceFile,
    /// The program in capitals, with blanks for all else, so that offsets are the file's.
    pub text: String,
    pub lines: Vec<Line>,
    /// Whether the cards have sequence fields, and so run on from column 72 to column 1.
    pub is_punched: bool,
    /// The `$$` cards, which call for text from a library.
    pub includes: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
    program: Vec<Card<'a>>,
    data_files: Vec<DataFile<'a>>,
}

impl<'a> Cards<'a> {
    pub fn new(file: &'a SourceFile, options: &Options) -> Self {
        let (program, data_files) = split_at_control_cards(file);
        let last = program.iter().rposition(|card| has_final_end(card.text));
        let source = &program[..last.map_or(program.len(), |last| last + 1)];
        let mut deck = Deck::new(file, source.iter().copied());
        let is_punched = deck.is_sequenced;
        let cut = |card: &Card<'a>| if is_punched { card.split_at(MARGIN).0 } else { *card };
        deck.cards.extend(program[source.len()..].iter().map(cut));

        let mut diagnostics = std::mem::take(&mut deck.diagnostics);
        let mut includes = Vec::new();
        let long = options.long || options.mode == Mode::Repair;
        let mut settings = Settings { long, sequenced: options.sequenced };
        let mut lines = Vec::new();
        let mut pending = deck.cards.iter().peekable();
        for whole in file.cards() {
            let card = pending.next_if(|card| card.span.start == whole.span.start);
            match card.and_then(|card| Some((card.span, card.text.strip_prefix('$')?))) {
                Some((span, rest)) if rest.starts_with('$') => includes.push(span),
                Some((span, rest)) => diagnostics.extend(settings.obey(rest, span, options.mode)),
                None => {}
            }
            lines.push(Line {
                start: whole.span.start as usize,
                indent: whole.text.len() - whole.text.trim_start_matches(' ').len(),
                is_blank: card.is_some_and(|card| card.is_blank()),
                settings,
            });
        }
        let end = Line { start: file.text.len(), indent: 0, is_blank: false, settings };
        lines.push(end);
        deck.cards.retain(|card| !card.text.starts_with('$'));
        let text = deck.text().to_ascii_uppercase();
        Self { file, text, lines, is_punched, includes, diagnostics, program, data_files }
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    /// The program text on a line.
    pub fn span_of(&self, line: usize) -> Span {
        let Line { start, indent, .. } = self.lines[line];
        let text = self.text[start..].lines().next().unwrap_or_default().trim_end();
        self.file.span(start + indent.min(text.len())..start + text.len())
    }

    /// The data for the file named `reader`: a `?DATA` section, or else the cards after the one
    /// on which the program ended, at offset `end`.
    pub fn data(&self, end: usize, reader: Option<&str>) -> Option<String> {
        let (source, trailing) =
            self.program.split_at(self.program.partition_point(|c| c.span.start as usize <= end));
        let named = self.data_files.iter().find(|file| Some(file.name.as_str()) == reader);
        let mut cards = match named.or(self.data_files.first()) {
            Some(file) => file.cards.clone(),
            None => {
                // `%EOF` ended the deck in the job that ran the translator (paper, appendix III).
                let deck = trailing.iter().take_while(|card| !card.text.starts_with("%EOF"));
                deck.copied().filter(|card| !is_trailer(card.text)).collect()
            }
        };
        // Data may use all 80 columns. Only numbers that go on from the program's are cut off.
        let fields: Option<Vec<_>> = source.last().into_iter().chain(&cards).map(field).collect();
        let counts_on = fields.is_some_and(|fields| fields.is_sorted_by(|a, b| a < b));
        if self.is_punched {
            let width = if counts_on { MARGIN } else { CARD_WIDTH };
            cards.iter_mut().for_each(|card| *card = card.split_at(width).0);
        }
        let has_data = cards.iter().any(|card| !card.is_blank());
        has_data.then(|| cards.iter().map(|card| format!("{}\n", card.text.trim_end())).collect())
    }
}

impl Settings {
    /// Obeys the text of an option card after its `$`.
    fn obey(&mut self, text: &str, span: Span, mode: Mode) -> Option<Diagnostic> {
        let text = text.to_ascii_uppercase();
        let words = || text.split([' ', ',']).filter(|word| !word.is_empty());
        let is_ours = |word| matches!(word, "SEQ" | "NOSEQ" | "LONG" | "SHORT");
        if text.starts_with(' ') {
            // Such a card is usually meant for the B5500's compiler, which has a SEQ of its own.
            if words().next().is_none() || !words().all(is_ours) {
                return None;
            }
            if mode == Mode::Classic {
                let warning = Diagnostic::warning(span, "this option card is ignored");
                return Some(warning.with_hint("start the keyword in column 2"));
            }
        }
        for word in words() {
            match word {
                "SEQ" | "NOSEQ" => self.sequenced = word == "SEQ",
                "LONG" | "SHORT" => self.long = word == "LONG",
                _ => {}
            }
        }
        None
    }
}

/// The program is the first run of cards between control cards that is not blank.
fn split_at_control_cards(file: &SourceFile) -> (Vec<Card<'_>>, Vec<DataFile<'_>>) {
    let mut program: Vec<Card> = Vec::new();
    let mut files: Vec<DataFile> = Vec::new();
    let (mut has_begun, mut has_ended, mut in_data) = (false, false, false);
    for card in file.cards() {
        if let Some(control) = card.split_at(MARGIN).0.text.strip_prefix('?') {
            let control = control.to_ascii_uppercase();
            let mut words = control.split([' ', '.', ';']).filter(|word| !word.is_empty());
            has_ended = has_begun;
            in_data = has_ended && matches!(words.next(), Some("DATA" | "LABEL"));
            if in_data {
                let name = words.next().unwrap_or_default().to_owned();
                files.push(DataFile { name, cards: Vec::new() });
            }
        } else if !has_ended {
            let text = card.text.to_ascii_uppercase();
            has_begun |= text.contains("BEGIN") || text.contains(';');
            program.push(card);
        } else if let Some(file) = files.last_mut().filter(|_| in_data) {
            file.cards.push(card);
        }
    }
    (program, files)
}

fn has_final_end(card: &str) -> bool {
    card.to_ascii_uppercase().split("END").skip(1).any(|rest| rest.trim_start().starts_with('.'))
}

/// Whether a card after the program is a library tape's `END;END.` or label, and so is not data.
fn is_trailer(card: &str) -> bool {
    let packed = card.replace(' ', "").to_ascii_uppercase();
    packed.starts_with("END;END.") || packed.starts_with("END.") || card.starts_with(" LABEL  0")
}

fn field<'a>(card: &Card<'a>) -> Option<&'a str> {
    let field = card.split_at(MARGIN).1.split_at(CARD_WIDTH - MARGIN).0.text;
    let is_number = field.len() == 8 && field.ends_with(|c: char| c.is_ascii_digit());
    (is_number && field.chars().all(|c| c.is_ascii_alphanumeric())).then_some(field)
}
