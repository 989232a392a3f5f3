//! Turns card images into symbols, and sets the comments aside.

use algolx_source::{Comment, Diagnostic, SourceFile, Span};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{opt, recognize, value};
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::standard;
use super::token::{Keyword, Kind, Token};

/// Section 8.
pub const LONGEST_IDENTIFIER: usize = 6;
/// A4.4.
const LONGEST_STRING: usize = 127;
/// A5.1.
const COLUMNS: usize = 72;

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `text` is the file's, with blanks for its sequence fields.
pub fn lex(file: &SourceFile, text: &str) -> Lexed {
    let mut lexer = Lexer { file, text, rest: text, lexed: Lexed::default() };
    loop {
        lexer.rest = lexer.rest.trim_start();
        let Some(first) = lexer.rest.chars().next() else { return lexer.lexed };
        let start = lexer.offset();
        if let Some(kind) = lexer.symbol(first) {
            lexer.lexed.tokens.push(Token { kind, span: lexer.span_from(start) });
        }
    }
}

struct Lexer<'a> {
    file: &'a SourceFile,
    text: &'a str,
    rest: &'a str,
    lexed: Lexed,
}

type Scanned<'a, T> = IResult<&'a str, T, ()>;

/// Only the mark that opens a comment closes it.
fn comment(input: &str) -> Scanned<'_, &str> {
    let closed_by = |mark| delimited(char(mark), take_till(move |c| c == mark), char(mark));
    alt((closed_by('#'), closed_by('%'))).parse(input)
}

fn letters(input: &str) -> Scanned<'_, &str> {
    take_while1(|c: char| c.is_ascii_alphanumeric()).parse(input)
}

fn exponent(input: &str) -> Scanned<'_, &str> {
    recognize((one_of("Ee"), opt(one_of("+-")), digit1)).parse(input)
}

fn punctuation(input: &str) -> Scanned<'_, Kind> {
    alt((
        value(Kind::Becomes, alt((tag(":="), tag(".="), tag("..=")))),
        value(Kind::Colon, alt((tag(":"), tag("..")))),
        value(Kind::Semicolon, alt((tag(";"), tag(".,")))),
        value(Kind::Sub { is_angled: false }, alt((tag("["), tag("(/")))),
        value(Kind::Bus { is_angled: false }, alt((tag("]"), tag("/)")))),
        value(Kind::Sub { is_angled: true }, tag("<")),
        value(Kind::Bus { is_angled: true }, tag(">")),
        value(Kind::Up, tag("**")),
        value(Kind::Times, tag("*")),
        value(Kind::Divide, tag("/")),
        value(Kind::Plus, tag("+")),
        value(Kind::Minus, tag("-")),
        value(Kind::Equals, tag("=")),
        value(Kind::Comma, tag(",")),
        value(Kind::Open, tag("(")),
        value(Kind::Close, tag(")")),
    ))
    .parse(input)
}

impl<'a> Lexer<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.offset())
    }

    fn eat<T>(&mut self, mut parser: impl Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        let (rest, output) = parser.parse(self.rest).ok()?;
        self.rest = rest;
        Some(output)
    }

    fn complain(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.lexed.diagnostics.push(Diagnostic::error(span, message).with_hint(hint));
    }

    fn symbol(&mut self, first: char) -> Option<Kind> {
        let starts_fraction = self.rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
        match first {
            '#' | '%' => {
                self.comment(first);
                None
            }
            '"' | '$' => Some(self.quoted(first)),
            '\'' => self.stropped(),
            '0'..='9' => Some(self.number()),
            '.' if starts_fraction => Some(self.number()),
            'A'..='Z' | 'a'..='z' => Some(self.word()),
            _ => self.eat(punctuation).or_else(|| {
                self.stray(first);
                None
            }),
        }
    }

    fn stray(&mut self, character: char) {
        let start = self.offset();
        self.rest = self.rest.trim_start_matches(character);
        let span = self.span_from(start);
        if character == '|' {
            let hint = "write IF ... THEN ... ELSE ... FI, or CASE ... IN ... ESAC";
            self.lexed.diagnostics.push(standard::beyond(span, "a choice with `|`", hint));
        } else {
            let message = format!("{character:?} is not a symbol of Algol 68/19");
            self.complain(span, message, "it may stand only in a string or a comment");
        }
    }

    fn comment(&mut self, mark: char) {
        let start = self.offset();
        match self.eat(comment) {
            Some(body) => self.keep_comment(body, self.span_from(start)),
            None => {
                let hint = format!("close it with another `{mark}`");
                self.complain(self.file.span(start..start + 1), "this comment never ends", hint);
                self.rest = "";
            }
        }
    }

    fn keep_comment(&mut self, body: &str, span: Span) {
        let lines: Vec<_> = body.trim().lines().map(str::trim).collect();
        if !lines.is_empty() {
            self.lexed.comments.push(Comment { text: lines.join("\n"), span });
        }
    }

    /// The comments that stand right here, and the input after them.
    fn adjoining_comments(&self) -> (Vec<(&'a str, Span)>, &'a str) {
        let (mut comments, mut rest) = (Vec::new(), self.rest);
        while let Ok((after, body)) = comment(rest) {
            let end = self.text.len() - after.len();
            comments.push((body, self.file.span(end - body.len() - 2..end)));
            rest = after;
        }
        (comments, rest)
    }

    /// Comments inside an identifier are no part of it, but may spell it out (section 8).
    fn word(&mut self) -> Kind {
        let mut name = self.eat(letters).unwrap_or_default().to_ascii_uppercase();
        let mut spelling = name.clone();
        loop {
            let (comments, rest) = self.adjoining_comments();
            let (after, more) = letters(rest).unwrap_or((rest, ""));
            let more = more.to_ascii_uppercase();
            let is_keyword = Keyword::find(&name).is_some();
            let are_two_symbols = name.len() + more.len() > LONGEST_IDENTIFIER
                && (is_keyword || Keyword::find(&more).is_some());
            if comments.is_empty() || are_two_symbols || is_keyword && more.is_empty() {
                break;
            }
            for (body, span) in comments {
                match letters(body) {
                    Ok(("", _)) => spelling.push_str(&body.to_ascii_uppercase()),
                    _ => self.keep_comment(body, span),
                }
            }
            name.push_str(&more);
            spelling.push_str(&more);
            self.rest = after;
        }
        Keyword::find(&name).map_or(Kind::Word { name, spelling }, Kind::Keyword)
    }

    fn stropped(&mut self) -> Option<Kind> {
        let start = self.offset();
        let inside = take_while1(|c: char| c.is_ascii_alphabetic() || c == ' ');
        let Some(word) = self.eat(delimited(char('\''), inside, char('\''))) else {
            self.rest = &self.rest[1..];
            let hint = "apostrophes enclose a keyword; a string stands between `\"` or `$`";
            self.complain(self.span_from(start), "this apostrophe opens no keyword", hint);
            return None;
        };
        let name = word.replace(' ', "").to_ascii_uppercase();
        if let Some(keyword) = Keyword::find(&name) {
            return Some(Kind::Keyword(keyword));
        }
        let span = self.span_from(start);
        if let Some(diagnostic) = standard::word(&name, span) {
            self.lexed.diagnostics.push(diagnostic);
        } else if !matches!(name.as_str(), "SAVE" | "ALL" | "FORT") {
            let hint = "write an identifier without apostrophes";
            self.complain(span, format!("`{name}` is not a keyword"), hint);
        }
        Some(Kind::Word { spelling: name.clone(), name })
    }

    fn digits(&mut self) -> String {
        let mut digits = String::new();
        while let Some(run) = self.eat(digit1) {
            digits.push_str(run);
            let (comments, rest) = self.adjoining_comments();
            if rest.starts_with(|c: char| c.is_ascii_digit()) {
                comments.into_iter().for_each(|(body, span)| self.keep_comment(body, span));
                self.rest = rest;
            }
        }
        digits
    }

    fn number(&mut self) -> Kind {
        let start = self.offset();
        let whole = self.digits();
        let has_point = self.rest.starts_with('.') && punctuation(self.rest).is_err();
        let mut text = if whole.is_empty() { "0".to_owned() } else { whole };
        if has_point {
            self.rest = &self.rest[1..];
            let fraction = self.digits();
            if fraction.is_empty() {
                let message = "a real denotation needs a digit after its point";
                self.complain(self.span_from(start), message, format!("write `{text}.0`"));
            }
            text = format!("{text}.{fraction:0>1}");
        }
        match self.eat(exponent) {
            Some(exponent) => Kind::Real(text + &exponent.to_ascii_lowercase()),
            None if has_point => Kind::Real(text),
            None => Kind::Integer(text),
        }
    }

    /// A string may go on to the next card, and then takes in all 72 columns of this one.
    fn quoted(&mut self, mark: char) -> Kind {
        let start = self.offset();
        let mut string = Vec::new();
        let mut characters = self.rest[1..].chars();
        let is_closed = loop {
            match characters.next() {
                None => break false,
                Some('\n') => {
                    let end = self.text.len() - characters.as_str().len() - 1;
                    let line = self.text[..end].rsplit('\n').next().unwrap_or_default();
                    let blanks = line.len() - line.trim_end_matches(' ').len();
                    let width = line.chars().count() - blanks;
                    string.truncate(string.len().saturating_sub(blanks));
                    string.resize(string.len() + COLUMNS.saturating_sub(width), ' ');
                    if string.len() > LONGEST_STRING {
                        break false;
                    }
                }
                Some(c) if c != mark => string.push(c),
                Some(_) if characters.as_str().starts_with(mark) => {
                    string.extend(characters.next());
                }
                Some(_) => break true,
            }
        };
        self.rest = match is_closed {
            true => characters.as_str(),
            false => &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..],
        };
        let span = self.span_from(start);
        if !is_closed {
            let message = format!("this string does not end within {LONGEST_STRING} characters");
            self.complain(span, message, format!("close it with another `{mark}`"));
        } else if string.len() > LONGEST_STRING {
            let message = format!("a string denotation has at most {LONGEST_STRING} characters");
            self.complain(span, message, "build a longer string in pieces, with FILL");
        } else if let Some(foreign) = string.iter().find(|c| u8::try_from(**c).is_err()) {
            let hint = "only the characters of Latin-1 have one";
            self.complain(span, format!("{foreign:?} has no EBCDIC code"), hint);
        }
        Kind::Quoted(string.into_iter().collect())
    }
}
