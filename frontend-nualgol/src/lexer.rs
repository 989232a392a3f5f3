//! Text into basic symbols. Comments travel with the first symbol of the next statement, past
//! any directives, so that a deck has the same comments with and without those.

use algolx_ir::Note;
use algolx_source::parse::Token;
use algolx_source::{Card, Diagnostic, SourceFile, Span};
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alphanumeric0, char, digit0, digit1, one_of, satisfy};
use nom::combinator::{not, opt, recognize};
use nom::{IResult, Parser};

use crate::message::Message;
use crate::token::{ALTERNATIVES, Lexeme, Sign, Symbol, Word};

const TEXT_COLUMNS: usize = 72;

/// A string that goes on over several cards for longer than this has lost its closing quote.
const LONGEST_STRING: usize = 200;

struct Lexer<'a> {
    file: &'a SourceFile,
    /// The file's text from `origin` on, with blanks for whatever is not program.
    text: &'a str,
    origin: usize,
    at: usize,
    /// Where the last symbol or comment ended.
    previous_end: usize,
    /// Where the last statement ended, if only comments and directives have followed it.
    statement_end: Option<usize>,
    is_in_directive: bool,
    is_in_heading: bool,
    /// How far the text has been searched for the end of a parameter delimiter.
    searched: usize,
    brackets: usize,
    notes: Vec<Note>,
    tokens: Vec<Token<Lexeme>>,
    diagnostics: Vec<Diagnostic>,
}

/// `cards` are consecutive lines of `file`, perhaps without their last columns.
pub fn tokenise(file: &SourceFile, cards: &[Card<'_>]) -> (Vec<Token<Lexeme>>, Vec<Diagnostic>) {
    let origin = cards.first().map_or(0, |card| card.span.start as usize);
    let mut text = String::new();
    for (number, card) in cards.iter().enumerate() {
        if number > 0 {
            let cut = card.span.start as usize - origin - text.len() - 1;
            text.extend(std::iter::repeat_n(' ', cut).chain(['\n']));
        }
        text.push_str(card.text);
    }
    // nom's `recognize` cuts short a token that runs to the very end of the text.
    text.push('\n');
    let mut lexer = Lexer {
        file,
        text: &text,
        origin,
        at: 0,
        previous_end: 0,
        statement_end: None,
        is_in_directive: false,
        is_in_heading: false,
        searched: 0,
        brackets: 0,
        notes: Vec::new(),
        tokens: Vec::new(),
        diagnostics: Vec::new(),
    };
    lexer.run(cards);
    (lexer.tokens, lexer.diagnostics)
}

fn identifier(text: &str) -> IResult<&str, &str, ()> {
    recognize((satisfy(|c| c.is_ascii_alphabetic()), alphanumeric0)).parse(text)
}

/// `1..3` is a bound pair, not the numbers `1.` and `.3`.
fn number(text: &str) -> IResult<&str, &str, ()> {
    let exponent = || recognize((alt((tag("&&"), tag("&"))), opt(one_of("+-")), digit0));
    let whole = recognize((digit1, opt((not(tag("..")), char('.'), digit0))));
    let fraction = recognize((char('.'), digit1));
    alt((recognize((alt((whole, fraction)), opt(exponent()))), exponent())).parse(text)
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, start: usize) -> Span {
        self.file.span(self.origin + start..self.origin + self.at)
    }

    fn run(&mut self, cards: &[Card<'_>]) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let start = self.at;
            let Some(first) = self.rest().chars().next() else { break };
            if let Ok((_, word)) = identifier(self.rest()) {
                self.at += word.len();
                self.word(&word.to_ascii_uppercase(), start);
            } else if let Ok((_, digits)) = number(self.rest()) {
                self.at += digits.len();
                self.push(Symbol::Number(digits.to_owned()), start);
            } else if first == '\'' {
                let string = self.string(cards);
                self.push(Symbol::String(string), start);
            } else if let Some((sign, spelling)) = self.sign() {
                self.at += spelling.len();
                self.push(Symbol::Sign(sign), start);
                if sign == Sign::Close {
                    self.parameter_delimiter();
                }
            } else {
                self.at += first.len_utf8();
                self.illegal(first, start);
            }
        }
        self.at = self.previous_end;
        let lexeme = Lexeme { symbol: Symbol::EndOfText, notes: std::mem::take(&mut self.notes) };
        self.tokens.push(Token { kind: lexeme, span: self.span(self.at) });
    }

    fn sign(&self) -> Option<(Sign, &'static str)> {
        let mut signs = ALTERNATIVES.iter().chain(Sign::ALL).copied();
        signs.find(|(_, spelling)| self.rest().starts_with(spelling))
    }

    /// Takes the text of `) ANY WORDS :(` in a procedure's heading as one string (7.1.4).
    fn parameter_delimiter(&mut self) {
        if !self.is_in_heading || self.at <= self.searched {
            return;
        }
        let length = self.rest().find([':', '$', ';']).unwrap_or(self.rest().len());
        let (words, after) = self.rest().split_at(length);
        self.searched = self.at + length;
        if after.strip_prefix(':').is_some_and(|after| after.trim_start().starts_with(['(', '['])) {
            let start = self.at;
            self.at += words.len();
            let words: Vec<_> = words.split_whitespace().collect();
            self.push(Symbol::String(words.join(" ").to_ascii_uppercase()), start);
        }
    }

    fn illegal(&mut self, character: char, start: usize) {
        let hint = match character {
            '"' => "a string stands between single quotes",
            '^' | '↑' => "a power is written `**`",
            '@' => "a control card has its `@` in column 1",
            _ => "it may only stand in a string or a comment",
        };
        let shown = format!("`{}`", character.escape_debug());
        self.diagnostics
            .push(Message::IllegalCharacter.at(self.span(start), shown).with_hint(hint));
    }

    fn word(&mut self, word: &str, start: usize) {
        match Word::ALL.iter().find(|(_, spelling)| *spelling == word) {
            Some(&(reserved, _)) => {
                self.push(Symbol::Word(reserved), start);
                if reserved == Word::End {
                    self.end_comment();
                }
            }
            None if word == "COMMENT" => self.comment(start),
            None => self.push(Symbol::Identifier(word.to_owned()), start),
        }
    }

    fn previous(&self) -> Option<&Symbol> {
        self.tokens.last().map(|token| &token.kind.symbol)
    }

    fn note_gap(&mut self, start: usize) {
        let line_ends = self.text[self.previous_end..start].matches('\n').count();
        if line_ends > 1 && self.statement_end.is_some() && self.notes.last() != Some(&Note::Gap) {
            self.notes.push(Note::Gap);
        }
    }

    fn push(&mut self, symbol: Symbol, start: usize) {
        self.note_gap(start);
        let starts_statement = match self.previous() {
            None | Some(Symbol::Sign(Sign::Separator) | Symbol::Word(Word::Begin)) => true,
            Some(Symbol::Sign(Sign::Colon) | Symbol::Word(Word::Do | Word::Then)) => {
                self.brackets == 0
                    && !self.notes.iter().any(|note| matches!(note, Note::Trailing(_)))
            }
            _ => false,
        };
        self.brackets = match symbol {
            Symbol::Sign(Sign::Open) => self.brackets + 1,
            Symbol::Sign(Sign::Close) => self.brackets.saturating_sub(1),
            Symbol::Sign(Sign::Separator) => 0,
            _ => self.brackets,
        };
        self.is_in_directive |= starts_statement && self.starts_directive(&symbol);
        let takes_notes = starts_statement && !self.is_in_directive;
        let notes = if takes_notes { std::mem::take(&mut self.notes) } else { Vec::new() };
        let is_separator = symbol == Symbol::Sign(Sign::Separator);
        self.is_in_directive &= !matches!(symbol, Symbol::Word(Word::End | Word::Else));
        if !self.is_in_directive {
            self.statement_end = is_separator.then_some(self.at);
        }
        self.is_in_directive &= !is_separator;
        self.is_in_heading =
            symbol == Symbol::Word(Word::Procedure) || self.is_in_heading && !is_separator;
        self.tokens.push(Token { kind: Lexeme { symbol, notes }, span: self.span(start) });
        self.previous_end = self.at;
    }

    fn starts_directive(&self, symbol: &Symbol) -> bool {
        match (symbol, identifier(self.rest().trim_start())) {
            (Symbol::Identifier(verb), Ok((_, next))) if verb == "SET" || verb == "RESET" => {
                !["END", "ELSE"].iter().any(|end| next.eq_ignore_ascii_case(end))
            }
            _ => *symbol == Symbol::Word(Word::Option),
        }
    }

    fn comment(&mut self, start: usize) {
        self.note_gap(start);
        let length = self.rest().find([';', '$']);
        let text = tidy(&self.rest()[..length.unwrap_or(self.rest().len())]);
        if length.is_none() {
            let error = Message::MissingDelimiter.at(self.span(start), "this comment never ends");
            self.diagnostics.push(error.with_hint("end it with `$` or `;`"));
        }
        self.at += length.map_or(self.rest().len(), |length| length + 1);
        let is_trailing = self.notes.is_empty()
            && self.statement_end.is_some_and(|end| !self.text[end..self.at].contains('\n'));
        if !text.is_empty() {
            self.notes.push(if is_trailing { Note::Trailing(text) } else { Note::Comment(text) });
        }
        self.previous_end = self.at;
    }

    /// Passes the text after `END` (9.1). One word alone only names what has ended.
    fn end_comment(&mut self) {
        let start = self.at;
        while let Some(next) = self.rest().chars().next().filter(|c| !matches!(c, ';' | '$')) {
            self.at += match identifier(self.rest()) {
                Ok((_, word))
                    if ["END", "ELSE"].iter().any(|end| word.eq_ignore_ascii_case(end)) =>
                {
                    break;
                }
                Ok((_, word)) => word.len(),
                Err(_) => next.len_utf8(),
            };
        }
        let text = self.text[start..self.at].trim();
        if text.contains(['=', '(']) && self.text[start..self.at].trim_end().contains('\n') {
            let span = self.span(self.at - self.text[start..self.at].trim_start().len());
            let warning = Diagnostic::warning(span, "this is a comment, because it follows `END`");
            self.diagnostics
                .push(warning.with_hint("if it is a statement, put `$` after the `END`"));
        }
        let words: Vec<_> = text.split_whitespace().collect();
        if words.len() > 1 {
            self.notes.push(Note::Trailing(format!("END {}", words.join(" "))));
        }
        if !words.is_empty() {
            self.previous_end = start + self.text[start..self.at].trim_end().len();
        }
    }

    /// A string may go on from one card to the next, after the blanks up to column 72.
    fn string(&mut self, cards: &[Card<'_>]) -> String {
        let start = self.at;
        let mut card = cards.partition_point(|card| card.span.end as usize <= self.origin + start);
        let mut string = String::new();
        self.at += 1;
        while let Some(current) = cards.get(card) {
            let line = &self.text[self.at..current.span.end as usize - self.origin];
            let Some(quote) = line.find('\'') else {
                let blanks = TEXT_COLUMNS.saturating_sub(current.text.chars().count());
                string.extend(line.chars().chain(std::iter::repeat_n(' ', blanks)));
                card += 1;
                match cards.get(card).filter(|_| string.chars().count() <= LONGEST_STRING) {
                    Some(next) => self.at = next.span.start as usize - self.origin,
                    None => break,
                }
                continue;
            };
            string.push_str(&line[..quote]);
            self.at += quote + 1;
            if !line[quote + 1..].starts_with('\'') {
                return string;
            }
            string.push('\'');
            self.at += 1;
        }
        self.at = start + self.text[start..].lines().next().unwrap_or_default().trim_end().len();
        let error = Message::TooLongString.at(self.span(start), "it has no closing quote");
        self.diagnostics.push(error.with_hint("a quote inside a string is written `''`"));
        string
    }
}

/// The lines of a comment, without the indentation that they share.
fn tidy(comment: &str) -> String {
    let mut lines = comment.lines().map(str::trim_end);
    let first = lines.next().unwrap_or_default().trim_start();
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let shared = lines.clone().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    let rest = lines.map(|line| line.get(shared..).unwrap_or_default());
    std::iter::once(first).chain(rest).collect::<Vec<_>>().join("\n").trim_matches('\n').to_owned()
}
