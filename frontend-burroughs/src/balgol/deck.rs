//! Finds the program's text in a file of cards or of plain lines (appendix A).

use std::ops::Range;

use algolx_source::{Card, Columns, Deck as PlainDeck, Diagnostic, SourceFile, Span};

use super::monitor_cards::MonitorCard;

/// Columns 2 to 72.
const TEXT_WIDTH: usize = 71;
const SEQUENCE_WIDTH: usize = 8;

/// The program's text as one stream, in which column 72 runs straight on into the next card.
pub struct Deck<'a> {
    file: &'a SourceFile,
    pub is_cards: bool,
    /// A line end stands for the blanks that fill out a card.
    pub text: String,
    /// Each card's text, with where it starts in the stream.
    pieces: Vec<(usize, Card<'a>)>,
}

/// What follows the program in its file.
pub struct Sequel {
    pub monitor_cards: Vec<MonitorCard>,
    pub data: Option<String>,
}

/// Whether most lines start with one of the digits that told the card reader a card's kind.
pub fn is_card_form(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let is_source = |line: &str| line.starts_with('2');
    let has_kind = |line: &&str| line.starts_with(['2', '5', '6', '7']);
    let is_numeric_label = |line: &str| {
        line.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start().starts_with("..")
    };
    lines().any(|line| is_source(line) && !is_numeric_label(line))
        && lines().take(3).any(is_source)
        && lines().filter(has_kind).count() * 2 > lines().count()
}

impl<'a> Deck<'a> {
    pub fn new(file: &'a SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let is_cards = is_card_form(&file.text);
        let cards = if is_cards {
            let sources = file.cards().filter(|card| card.text.starts_with('2') || card.is_blank());
            sources.map(|card| source_columns(file, card, diagnostics)).collect()
        } else {
            let deck = PlainDeck::new(file, file.cards());
            diagnostics.extend(deck.diagnostics);
            deck.cards
        };
        let mut deck = Self { file, is_cards, text: String::new(), pieces: Vec::new() };
        for card in cards {
            deck.pieces.push((deck.text.len(), card));
            deck.text.push_str(card.text);
            if !is_cards || card.text.chars().count() != TEXT_WIDTH {
                deck.text.push('\n');
            }
        }
        deck
    }

    fn piece_index(&self, position: usize) -> usize {
        self.pieces.partition_point(|(start, _)| *start <= position).saturating_sub(1)
    }

    /// The span in the file of a part of the stream.
    pub fn span(&self, range: Range<usize>) -> Span {
        let offset = |inside: usize, position: usize| {
            self.pieces.get(self.piece_index(inside)).map_or(0, |(start, card)| {
                card.span.start as usize + (position - start).min(card.text.len())
            })
        };
        let last = range.end.saturating_sub(1).max(range.start);
        self.file.span(offset(range.start, range.start)..offset(last, range.end))
    }

    /// How many blanks the line end at `position` stands for.
    pub fn blanks_at(&self, position: usize) -> usize {
        match self.pieces.get(self.piece_index(position)) {
            Some((_, card)) if self.is_cards => {
                TEXT_WIDTH.saturating_sub(card.text.chars().count())
            }
            _ => 1,
        }
    }

    /// A part of the stream, card by card.
    pub fn lines(&self, range: Range<usize>) -> impl Iterator<Item = &str> {
        let pieces = self.pieces.iter().skip(self.piece_index(range.start));
        pieces.take_while(move |(start, _)| *start <= range.end).filter_map(move |(start, card)| {
            self.text.get(range.start.max(*start)..range.end.min(start + card.text.len()))
        })
    }

    /// Where in the file the cards that follow a blank one have their first character.
    pub fn after_gaps(&self) -> impl Iterator<Item = u32> {
        self.pieces.windows(2).filter(|pair| pair[0].1.is_blank()).map(|pair| {
            let card = pair[1].1;
            card.span.end - card.text.trim_start().len() as u32
        })
    }

    /// What follows the program, which ends at `finish`.
    pub fn sequel(&self, finish: u32, diagnostics: &mut Vec<Diagnostic>) -> Sequel {
        let (mut data, mut monitor_cards) = (String::new(), Vec::new());
        let mut add = |card: Card<'_>| {
            let columns = card.split_at(self.is_cards.into()).1;
            match data.trim_start().is_empty().then(|| MonitorCard::read(columns)).flatten() {
                Some(monitor_card) => monitor_cards.push(monitor_card),
                None => data.extend([card.text, "\n"]),
            }
        };
        let mut has_machine_code = false;
        for card in self.file.cards() {
            let is_after = card.span.start >= finish;
            match card.text.chars().next() {
                _ if !self.is_cards && is_after => add(card),
                _ if !self.is_cards || card.is_blank() => {}
                Some('7') => {}
                Some('2') if !is_after || card.split_at(1).1.is_blank() => {}
                Some('5') if is_after => add(card),
                Some('2' | '6') if is_after => {
                    if !std::mem::replace(&mut has_machine_code, true) {
                        diagnostics.push(machine_code(card));
                    }
                }
                _ => diagnostics.push(wrong_kind(card, if is_after { 5 } else { 2 })),
            }
        }
        Sequel { monitor_cards, data: (!data.trim().is_empty()).then_some(data) }
    }
}

fn source_columns<'a>(
    file: &SourceFile,
    card: Card<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Card<'a> {
    let whole = card.split_at(1).1;
    let (text, tail) = whole.split_at(TEXT_WIDTH);
    let field = tail.text.trim_end();
    let is_sequence = field.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ')
        && (text.text.ends_with(' ') || field.ends_with(|c: char| c.is_ascii_digit()));
    let hint = "continue on the next card, or pass `--columns 72` or `--columns all`";
    match file.columns {
        Columns::All => return whole,
        Columns::Auto if field.chars().count() > SEQUENCE_WIDTH => {
            let message = "this card is longer than 80 columns";
            diagnostics.push(Diagnostic::error(tail.span, message).with_hint(hint));
        }
        Columns::Auto if !field.is_empty() && !is_sequence => {
            let message = "this text after column 72 is ignored, as the original ignored it";
            diagnostics.push(Diagnostic::warning(tail.span, message).with_hint(hint));
        }
        Columns::Auto | Columns::First72 => {}
    }
    text
}

fn wrong_kind(card: Card<'_>, kind: u8) -> Diagnostic {
    Diagnostic::error(card.split_at(1).0.span, format!("this card has no {kind} in column 1"))
        .with_hint("source cards start with 2, and the data cards after FINISH with 5")
}

fn machine_code(card: Card<'_>) -> Diagnostic {
    Diagnostic::warning(card.span, "the machine-language cards after FINISH are not translated")
        .with_hint("write the external procedures in Rust")
}
