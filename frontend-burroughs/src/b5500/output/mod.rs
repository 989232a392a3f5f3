//! Lays Algol W out on cards, as the deck was laid out.

mod fold;
mod text;

use self::fold::{Atom, Row};
pub(super) use self::text::{Piece, Text, text};
use super::deck::{Cards, MARGIN};
use super::lex::{Kind, Lexed, Note, Pos};

/// A card of the translation.
pub struct Card {
    pub text: String,
    pub is_flagged: bool,
    /// The line of the deck from which it came.
    pub line: usize,
}

pub fn lay_out(text: &Text, cards: &Cards<'_>, lexed: &Lexed) -> Vec<Card> {
    let mut layout = Layout {
        cards,
        lexed,
        notes: &lexed.notes,
        next: 0,
        row: Row::default(),
        gap: 0,
        is_flagged: false,
        in_comment: false,
        done: Vec::new(),
    };
    text.0.iter().for_each(|piece| layout.piece(piece));
    layout.notes_while(|_| true);
    layout.new_row(0);
    layout.done
}

/// The cards as a file. A flag takes column 73, and a sequence number the columns from there on.
pub fn punch(output: &[Card], cards: &Cards<'_>) -> String {
    let mut file = String::new();
    for (index, card) in output.iter().enumerate() {
        let is_sequenced = cards.lines[card.line].settings.sequenced;
        let mut field = if is_sequenced { format!("{:08}", index + 1) } else { String::new() };
        if card.is_flagged {
            field.replace_range(..field.len().min(1), "?");
        }
        let width = if field.is_empty() { 0 } else { MARGIN };
        file += &format!("{:width$}{field}\n", card.text);
    }
    file
}

struct Layout<'a> {
    cards: &'a Cards<'a>,
    lexed: &'a Lexed,
    /// The comments that are still to be placed.
    notes: &'a [Note],
    /// The first token that has not been reached.
    next: Pos,
    row: Row,
    /// The blanks that are due before the next word.
    gap: usize,
    is_flagged: bool,
    in_comment: bool,
    done: Vec<Card>,
}

impl Layout<'_> {
    fn piece(&mut self, piece: &Piece) {
        match piece {
            Piece::Words(words) if self.in_comment => self.words(&words.replace(';', ","), true),
            Piece::Words(words) => self.words(words, false),
            Piece::Gap(at) if *at >= self.next => self.reach(*at),

            Piece::Gap(at) | Piece::Echo(at) => {
                self.gap = self.gap.max(self.lexed.tokens[*at].gap.min(1));
            }
            Piece::Break(indent) => self.end_card(*indent),
            Piece::BlankCard => {
                self.end_card(0);
                self.blank_card(self.row.line);
            }
            Piece::Flag => self.is_flagged = true,
            Piece::OpenComment => {
                self.words("COMMENT ", true);
                self.in_comment = true;
            }
            Piece::CloseComment => {
                self.gap = 0;
                self.words(";", true);
                self.in_comment = false;
            }
        }
    }

    /// Starts a card that the deck did not have, after any remark that ends this one.
    fn end_card(&mut self, indent: usize) {
        let (line, next) = (self.row.line, self.next);
        self.notes_while(|note| note.before <= next && note.line == line);
        self.new_row(indent);
    }

    fn reach(&mut self, at: Pos) {
        let tokens = &self.lexed.tokens;
        let token = &tokens[at];
        self.notes_while(|note| note.before <= at);
        let follows_dropped = at > self.next && tokens[at - 1].line == token.line;
        self.next = at + 1;
        if token.kind == Kind::Semicolon && follows_dropped {
            return;
        }
        // What a card has no room for joins the rest of its statement, on the next card.
        let goes_on = at > 0 && [tokens[at - 1].kind, token.kind].into_iter().any(is_infix);
        if token.line == self.row.line + 1 && goes_on && !self.in_comment && self.row.overflows() {
            self.row.line = token.line;
        }
        self.move_to(token.line, token.gap);
    }

    fn move_to(&mut self, line: usize, gap: usize) {
        if line <= self.row.line && !(self.row.is_empty() && self.done.is_empty()) {
            self.gap = self.gap.max(gap);
            return;
        }
        self.new_row(self.cards.lines[line].indent);
        for blank in (self.row.line + 1..line).filter(|line| self.cards.lines[*line].is_blank) {
            self.blank_card(blank);
        }
        self.row.line = line;
    }

    fn blank_card(&mut self, line: usize) {
        if !self.done.is_empty() {
            self.done.push(Card { text: String::new(), is_flagged: false, line });
        }
    }

    fn new_row(&mut self, indent: usize) {
        let next = Row::new(indent, self.row.line);
        std::mem::replace(&mut self.row, next).fold(&mut self.done);
        self.gap = 0;
    }

    fn notes_while(&mut self, is_due: impl Fn(&Note) -> bool) {
        while let Some((note, rest)) = self.notes.split_first().filter(|(note, _)| is_due(note)) {
            self.notes = rest;
            self.move_to(note.line, note.gap.max(1));
            for (number, card) in note.cards.iter().enumerate() {
                if number > 0 {
                    self.new_row(card.len() - card.trim_start().len());
                    self.row.line = (note.line + number).min(note.last_line);
                }
                if card.is_empty() {
                    self.blank_card(self.row.line);
                } else if self.in_comment {
                    let card = card.strip_prefix("COMMENT").filter(|_| number == 0).unwrap_or(card);
                    self.words(card.trim_end_matches(';'), true);
                } else {
                    self.words(card, true);
                }
            }
            self.row.line = self.row.line.max(note.last_line);
        }
    }

    fn words(&mut self, words: &str, in_comment: bool) {
        let mut rest = words;
        loop {
            let word = rest.trim_start_matches(' ');
            self.gap = self.gap.max(rest.len() - word.len());
            if word.is_empty() {
                return;
            }
            let mut in_string = false;
            let is_end = |c: char| {
                in_string ^= c == '"' && !in_comment;
                c == ' ' && !in_string
            };
            let length = word.find(is_end).unwrap_or(word.len());
            // An END is an atom of its own, so that it can be matched with its BEGIN.
            let is_end = word.strip_prefix("END").is_some_and(|rest| rest.starts_with([';', ')']));
            let (text, after) = word.split_at(if is_end { "END".len() } else { length });
            let (gap, is_flagged) = (self.gap, self.is_flagged);
            self.row.push(Atom { text: text.to_owned(), gap, is_flagged, in_comment });
            (self.gap, self.is_flagged, rest) = (0, false, after);
        }
    }
}

fn is_infix(kind: Kind) -> bool {
    use Kind::{And, Comma, Minus, Or, Plus, Slash, Times};
    matches!(kind, Comma | Plus | Minus | Times | Slash | And | Or)
}
