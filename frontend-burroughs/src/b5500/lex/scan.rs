//! Cuts the cards into tokens and comments.

use algolx_source::Diagnostic;
use nom::branch::alt;
use nom::character::complete::{alphanumeric0, char, digit1, one_of, satisfy};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

use super::token::{Kind, Note, SYMBOLS, Token, plain};
use crate::b5500::deck::{Cards, MARGIN};

const COMMENT: &str = "COMMENT";
/// A string had at most 132 characters, so one that is still open after these cards never closed.
const STRING_CARDS: usize = 3;
/// The compiler's limit for a name or a number.
const LONGEST_WORD: usize = 63;

pub struct Scanner<'a> {
    cards: &'a Cards<'a>,
    pub offset: usize,
    /// The comments passed since they were last taken.
    pub notes: Vec<Note>,
    pub errors: Vec<Diagnostic>,
}

fn word(input: &str) -> IResult<&str, &str> {
    recognize((satisfy(|c| c.is_ascii_alphabetic()), alphanumeric0)).parse(input)
}

fn number(input: &str) -> IResult<&str, &str> {
    let fraction = || (char('.'), digit1);
    let scale = || recognize((char('@'), opt(one_of("+-")), digit1));
    let decimal = alt((recognize((digit1, opt(fraction()))), recognize(fraction())));
    alt((recognize((decimal, opt(scale()))), scale())).parse(input)
}

impl<'a> Scanner<'a> {
    pub fn new(cards: &'a Cards<'a>, offset: usize) -> Self {
        Self { cards, offset, notes: Vec::new(), errors: Vec::new() }
    }

    fn rest(&self) -> &'a str {
        &self.cards.text[self.offset..]
    }

    /// Passes blanks and line ends, and counts the blanks; a line end counts as one.
    fn skip_blanks(&mut self) -> usize {
        let rest = self.rest();
        let blanks = &rest[..rest.len() - rest.trim_start().len()];
        self.offset += blanks.len();
        if blanks.contains('\n') { 1 } else { blanks.len() }
    }

    pub fn next_token(&mut self) -> Token {
        loop {
            let gap = self.skip_blanks();
            let start = self.offset;
            if self.rest().starts_with('%') {
                self.percent_comment(gap);
                continue;
            }
            let (kind, text) = self.symbol();
            if kind == Kind::Name && text == COMMENT {
                self.comment(start, gap);
                continue;
            }
            let (span, line) =
                (self.cards.file.span(start..self.offset), self.cards.line_of(start));
            if matches!(kind, Kind::Name | Kind::Number) && text.len() > LONGEST_WORD {
                let message = format!("this has more than {LONGEST_WORD} characters");
                self.errors.push(Diagnostic::error(span, message).with_hint("shorten it"));
            }
            return Token { kind, text, span, line, origin: span, gap, at: 0 };
        }
    }

    fn symbol(&mut self) -> (Kind, String) {
        let rest = self.rest();
        let (kind, text) = if let Ok((_, text)) = word(rest) {
            self.offset += text.len();
            let text = text.to_owned() + self.continuation();
            return (Kind::of_word(&text), text);
        } else if let Ok((_, text)) = number(rest) {
            (Kind::Number, text)
        } else if rest.starts_with('"') {
            return (Kind::String, self.string());
        } else if let Some((text, kind)) = SYMBOLS.iter().find(|(text, _)| rest.starts_with(text)) {
            (*kind, *text)
        } else if let Some(character) = rest.chars().next() {
            (Kind::Stray, &rest[..character.len_utf8()])
        } else {
            (Kind::Eof, "")
        };
        self.offset += text.len();
        (kind, text.to_owned())
    }

    /// The rest of a word that reaches column 72 of a punched card and goes on in column 1.
    fn continuation(&mut self) -> &'a str {
        let line = self.cards.line_of(self.offset);
        let card = &self.cards.text[self.cards.lines[line].start..self.offset];
        if !self.cards.is_punched || card.chars().count() != MARGIN {
            return "";
        }
        let Some(next) = self.cards.lines.get(line + 1) else { return "" };
        let text = &self.cards.text[next.start..];
        let letters = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if letters > 0 {
            self.offset = next.start + letters;
        }
        &text[..letters]
    }

    /// A string has at least one character, so `"""` is a quote. It may run on to the next card.
    fn string(&mut self) -> String {
        let start = self.offset;
        let inside = &self.rest()[1..];
        let first = usize::from(inside.starts_with("\"\""));
        let length = inside[first..].find('"').map(|length| first + length);
        // A stray quote must not swallow the cards up to the start of the next string.
        let is_near = |length: &usize| match inside[..*length].matches('\n').count() {
            0 => true,
            ends => {
                ends < STRING_CARDS
                    && (self.cards.is_punched || word(&inside[length + 1..]).is_err())
            }
        };
        let Some(length) = length.filter(is_near) else {
            let error =
                Diagnostic::error(self.cards.file.span(start..start + 1), "unclosed string");
            self.errors.push(error.with_hint("end it with `\"`"));
            let card = inside.lines().next().unwrap_or_default();
            self.offset += 1 + card.len();
            return plain(card.trim_end());
        };
        self.offset += length + 2;
        let mut cards = inside[..length].split('\n');
        let last = cards.next_back().unwrap_or_default();
        let mut text = String::new();
        for (number, card) in cards.enumerate() {
            let column = if number == 0 { self.column(start) + 1 } else { 0 };
            let width = MARGIN.saturating_sub(column);
            text += &format!("{:width$}", card.trim_end());
        }
        plain(&(text + last))
    }

    fn column(&self, offset: usize) -> usize {
        let start = self.cards.lines[self.cards.line_of(offset)].start;
        self.cards.text[start..offset].chars().count()
    }

    fn note(&mut self, start: usize, gap: usize, text: &str) {
        let line = self.cards.line_of(start);
        let last_line = self.cards.line_of(self.offset.saturating_sub(1)).max(line);
        let cards = plain(text).lines().map(|card| card.trim_end().to_owned()).collect();
        self.notes.push(Note { before: 0, line, last_line, gap, cards });
    }

    fn comment(&mut self, start: usize, gap: usize) {
        let rest = self.rest();
        let length = rest.find(';');
        if length.is_none() {
            let span = self.cards.file.span(start..self.offset);
            let error = Diagnostic::error(span, "this comment runs to the end of the deck");
            self.errors.push(error.with_hint("end it with `;`"));
        }
        let text = length.map_or(rest.trim_end(), |length| &rest[..length]);
        self.offset += length.map_or(rest.len(), |length| length + 1);
        self.note(start, gap, &format!("{COMMENT}{text};"));
    }

    /// `%` ends a card. A run of cards that hold nothing else becomes one comment.
    fn percent_comment(&mut self, gap: usize) {
        let start = self.offset;
        let line = self.cards.lines[self.cards.line_of(start)];
        let stands_alone = line.start + line.indent == start;
        let mut cards = Vec::new();
        loop {
            let (card, after) = self.rest().split_once('\n').unwrap_or((self.rest(), ""));
            self.offset += card.len();
            let card = card.trim();
            let words = card.trim_start_matches('%');
            let is_rule = words.is_empty() && card.len() > 3;
            let text = if is_rule { card.replace('%', "-") } else { words.replace(';', ",") };
            cards.push(text.strip_prefix(' ').unwrap_or(&text).to_owned());
            if !stands_alone || !after.trim_start_matches(' ').starts_with('%') {
                break;
            }
            self.offset += 1;
        }
        self.remark(start, gap, if stands_alone { line.indent } else { 0 }, &cards);
    }

    /// Makes a comment of lines of text that was none in Algol W.
    fn remark(&mut self, start: usize, gap: usize, indent: usize, cards: &[String]) {
        let is_long = |card: &String| indent + COMMENT.len() + card.len() + 2 > MARGIN;
        let hangs = cards.len() == 1 || !cards.iter().any(is_long);
        let margin =
            format!("\n{}", " ".repeat(indent + if hangs { COMMENT.len() + 1 } else { 1 }));
        let text = cards.join(&margin);
        if !text.trim().is_empty() {
            let lead = if hangs { " " } else { &margin };
            self.note(start, gap, &format!("{COMMENT}{lead}{};", text.trim_end()));
        }
    }

    /// Passes over what precedes the program at offset `end`, and keeps it as a comment.
    pub fn title(&mut self, end: usize) {
        let gap = self.skip_blanks();
        let (start, title) = (self.offset, &self.cards.text[self.offset.min(end)..end]);
        let tidy = |card: &str| card.trim_end().replace(';', ",");
        self.offset += title.trim_end().len();
        self.remark(start, gap, 0, &title.trim_end().lines().map(tidy).collect::<Vec<_>>());
    }

    /// Passes over the words that follow an END and gives them. After the outermost END a period
    /// ends them too.
    pub fn end_remark(&mut self, is_outermost: bool) -> String {
        let mut words = Vec::new();
        let mut rest = self.rest();
        let mut length = 0;
        loop {
            rest = rest.trim_start();
            let text = word(rest).map_or_else(
                |_| &rest[..rest.chars().next().map_or(0, char::len_utf8)],
                |(_, word)| word,
            );
            match text {
                "" | ";" | "%" | "#" | "END" | "ELSE" | "UNTIL" | COMMENT => break,
                "." if is_outermost || words.is_empty() => break,
                // A statement follows, and the parser will miss its semicolon.
                "~" | "←" | "=" | "_" => return String::new(),
                _ => words.push(text),
            }
            rest = &rest[text.len()..];
            length = self.rest().len() - rest.len();
        }
        let remark = self.rest()[..length].split_whitespace().collect::<Vec<_>>().join(" ");
        self.offset += length;
        plain(&remark)
    }
}
