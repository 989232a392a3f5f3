//! Turns text into symbols and comments, with the repairs of the compiler's first pass.

mod neighbours;

use algolx_source::parse::Token;
use algolx_source::{Comment, Diagnostic, SourceFile, Span};
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while};
use nom::character::complete::{char, digit0, digit1, hex_digit0, one_of, satisfy};
use nom::combinator::{not, opt, peek, recognize, success};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::ast::Constant;
use crate::codes::Code;
use crate::token::Symbol;
use crate::types::Precision;

/// The most characters in a string (4.4.2).
pub const LONGEST_STRING: usize = 256;

/// The most characters of an identifier, and the most digits of a number.
const LONGEST_WORD: usize = 256;

/// The last column of a card that holds program text.
const MARGIN: usize = 72;

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token<Symbol>>,
    pub comments: Vec<Comment>,
    pub diagnostics: Vec<Diagnostic>,
    /// Something is spelt in a way that February's compiler did not accept.
    pub needs_june: bool,
    /// A string or comment never ends, so the tokens are not worth parsing.
    pub ran_away: bool,
}

/// `text` is the file's, with blanks for what is not program.
pub fn lex(file: &SourceFile, text: &str) -> Lexed {
    let mut lexer = Lexer { file, text, rest: text, lexed: Lexed::default() };
    loop {
        lexer.rest = lexer.rest.trim_start();
        let Some(first) = lexer.rest.chars().next() else { break };
        lexer.item(first);
    }
    lexer.lexed.finished()
}

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn word(input: &str) -> IResult<&str, &str> {
    recognize((satisfy(|c| c.is_ascii_alphabetic()), take_while(is_word_character))).parse(input)
}

/// The parts of a number as they are written (4.1.1).
struct Number<'a> {
    whole: &'a str,
    fraction: Option<&'a str>,
    scale: Option<&'a str>,
    suffix: &'a str,
}

fn number(input: &str) -> IResult<&str, Number<'_>> {
    let start = peek(alt((digit1, preceded(char('.'), digit1), tag("'"))));
    let fraction = opt(preceded(char('.'), digit0));
    let scale = opt(preceded(char('\''), recognize((opt(one_of("+-")), digit0))));
    let letters = alt((tag_no_case("IL"), tag_no_case("LI"), tag_no_case("I"), tag_no_case("L")));
    let suffix = alt((terminated(letters, not(satisfy(is_word_character))), success("")));
    preceded(start, (digit0, fraction, scale, suffix))
        .map(|(whole, fraction, scale, suffix)| Number { whole, fraction, scale, suffix })
        .parse(input)
}

fn bit_sequence(input: &str) -> IResult<&str, &str> {
    preceded(char('#'), hex_digit0).parse(input)
}

struct Lexer<'a> {
    file: &'a SourceFile,
    text: &'a str,
    rest: &'a str,
    lexed: Lexed,
}

impl<'a> Lexer<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.offset())
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn push(&mut self, kind: Symbol, start: usize) {
        self.lexed.tokens.push(Token { kind, span: self.span_from(start) });
    }

    fn warn(&mut self, start: usize, code: Code, message: &str, hint: &str) {
        let warning = code.warning(self.span_from(start), message);
        self.lexed.diagnostics.push(warning.with_hint(hint));
    }

    fn error(&mut self, start: usize, code: Code, message: &str, hint: &str) {
        let error = code.error(self.span_from(start), message);
        self.lexed.diagnostics.push(error.with_hint(hint));
    }

    fn item(&mut self, first: char) {
        let start = self.offset();
        if let Ok((rest, word)) = word(self.rest) {
            self.rest = rest;
            return self.word(word, start);
        }
        if let Ok((rest, number)) = number(self.rest) {
            self.rest = rest;
            let number = self.within_limit(number, start);
            let constant = self.number(&number, start);
            return self.push(Symbol::Constant(constant), start);
        }
        if let Ok((rest, digits)) = bit_sequence(self.rest) {
            self.rest = rest;
            return self.bits(digits, start);
        }
        self.take(first.len_utf8());
        match (first, Symbol::of_character(first)) {
            (_, Some(symbol)) => self.push(symbol, start),
            ('"', _) => self.string(start),
            ('%', _) => self.percent_comment(start),
            ('@', _) if start == 0 || self.text[..start].ends_with('\n') => self.directive(start),
            ('!', _) if self.rest.starts_with('=') => {
                self.error(
                    start,
                    Code::Character,
                    "illegal character `!`",
                    "\"not equal\" is written `¬=`",
                );
            }
            ('¢' | '&' | '!' | '$' | '?' | '@', _) => {
                let message = format!("illegal character `{first}`");
                self.warn(start, Code::Character, &message, "it is treated as a blank");
            }
            _ => {
                let message = format!("illegal character `{}`", first.escape_debug());
                self.error(
                    start,
                    Code::Character,
                    &message,
                    "it may stand only in a string or a comment",
                );
            }
        }
    }

    fn word(&mut self, word: &str, start: usize) {
        let upper = word.to_ascii_uppercase();
        self.lexed.needs_june |= upper != word;
        if upper == "COMMENT" {
            return self.comment(start, self.rest.find(';'), "`;`");
        }
        let follows_end = self.lexed.tokens.last().is_some_and(|token| {
            let between = self.text.get(token.span.end as usize..start).unwrap_or_default();
            token.kind == Symbol::End && between.trim_start().is_empty()
        });
        match Symbol::reserved(&upper) {
            Some(symbol) => self.push(symbol, start),
            // An identifier right after END is a comment (1.2).
            None if follows_end => {}
            None if word.len() > LONGEST_WORD => {
                let hint = "it is cut to 256 characters";
                self.warn(start, Code::NameLength, "this identifier is too long", hint);
                self.push(Symbol::Identifier(word[..LONGEST_WORD].to_owned()), start);
            }
            None => self.push(Symbol::Identifier(word.to_owned()), start),
        }
    }

    fn within_limit(&mut self, number: Number<'a>, start: usize) -> Number<'a> {
        if number.whole.len() + number.fraction.map_or(0, str::len) <= LONGEST_WORD {
            return number;
        }
        self.warn(start, Code::Constant, "this has more than 256 digits", "it is treated as 0");
        Number { whole: "0", fraction: number.fraction.and(Some("0")), ..number }
    }

    fn number(&mut self, number: &Number<'_>, start: usize) -> Constant {
        if number.fraction.is_none() && number.scale.is_none() && number.suffix.is_empty() {
            return Constant::Integer(number.whole.parse().unwrap_or_else(|_| {
                let hint = "the greatest integer is 2147483647; a final `L` makes it a long real";
                self.error(start, Code::Range, "this integer is out of range", hint);
                0
            }));
        }
        let mut scale = number.scale.map(|scale| scale.trim_start_matches('+'));
        if scale.is_some_and(|scale| !scale.ends_with(|c: char| c.is_ascii_digit())) {
            self.warn(start, Code::Constant, "this exponent has no digits", "it is treated as 0");
            scale = None;
        }
        let whole = match number.whole.trim_start_matches('0') {
            "" if number.whole.is_empty() && number.fraction.is_none() => "1",
            "" => "0",
            digits => digits,
        };
        let digits = match (number.fraction.filter(|digits| !digits.is_empty()), scale) {
            (Some(fraction), Some(scale)) => format!("{whole}.{fraction}e{scale}"),
            (None, Some(scale)) => format!("{whole}e{scale}"),
            (fraction, None) => format!("{whole}.{}", fraction.unwrap_or("0")),
        };
        let is_long = number.suffix.contains(['L', 'l']);
        let precision = if is_long { Precision::Long } else { Precision::Short };
        if number.suffix.contains(['I', 'i']) {
            Constant::Imaginary(digits, precision)
        } else {
            Constant::Real(digits, precision)
        }
    }

    fn bits(&mut self, digits: &str, start: usize) {
        let bits = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 8);
        if bits.is_none() {
            let message = "a bit sequence has from 1 to 8 hexadecimal digits";
            self.warn(start, Code::BitsLength, message, "it is treated as #0");
        }
        self.push(Symbol::Constant(Constant::Bits(bits.unwrap_or(0))), start);
    }

    fn string(&mut self, start: usize) {
        let mut value = String::new();
        let mut continued = None;
        loop {
            let length = self.rest.find(['"', '\n']).unwrap_or(self.rest.len());
            value.push_str(self.take(length));
            if let Some(rest) = self.rest.strip_prefix("\"\"") {
                self.rest = rest;
                value.push('"');
            } else if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                break;
            } else {
                let line_end = *continued.get_or_insert(self.offset());
                if !self.continue_on_next_card(&mut value) {
                    self.rest = &self.text[line_end..];
                    self.lexed.ran_away = true;
                    let hint = "end it with `\"`, and double any `\"` inside it";
                    return self.error(start, Code::MissingPeriod, "this string has no end", hint);
                }
            }
        }
        if let Some((cut, _)) = value.char_indices().nth(LONGEST_STRING) {
            value.truncate(cut);
            self.warn(
                start,
                Code::StringLength,
                "this string is too long",
                "it is cut to 256 characters",
            );
        }
        if continued.is_some() {
            let warning = Diagnostic::warning(self.span_from(start), "this string spans two cards")
                .with_hint("column 1 of a card follows column 72 of the one before it");
            self.lexed.diagnostics.push(warning);
        }
        self.push(Symbol::Constant(Constant::String(value)), start);
    }

    /// Brings a string that has reached the end of a line to column 72, and passes the line end.
    fn continue_on_next_card(&mut self, value: &mut String) -> bool {
        let line = self.text[..self.offset()].rsplit('\n').next().unwrap_or_default();
        let Some(rest) = self.rest.strip_prefix('\n') else { return false };
        if line.trim_end().chars().count() > MARGIN || value.chars().count() > LONGEST_STRING {
            return false;
        }
        let width = line.chars().count();
        value.truncate(value.len().saturating_sub(width.saturating_sub(MARGIN)));
        value.extend(std::iter::repeat_n(' ', MARGIN.saturating_sub(width)));
        self.rest = rest;
        true
    }

    /// A `;` ends such a comment too, unless the line plainly goes on to a closing `%`.
    fn percent_comment(&mut self, start: usize) {
        self.lexed.needs_june = true;
        let end = self.rest.find(['%', ';']).map(|end| {
            let closing = self.rest[end..].find(['%', '\n']).map_or(end, |length| end + length);
            let after = self.rest[closing..].strip_prefix('%').map(|s| s.trim_start_matches(' '));
            if after.is_some_and(|after| after.starts_with('\n')) { closing } else { end }
        });
        self.comment(start, end, "`%`");
    }

    /// `length` is that of the text before the one character that ends the comment.
    fn comment(&mut self, start: usize, length: Option<usize>, closer: &str) {
        let Some(length) = length else { return self.run_away(start, closer) };
        let body = self.take(length);
        self.take(1);
        self.keep_comment(body, start);
    }

    fn keep_comment(&mut self, body: &str, start: usize) {
        let text = without_indentation(body);
        if !text.is_empty() {
            self.lexed.comments.push(Comment { text, span: self.span_from(start) });
        }
    }

    fn run_away(&mut self, start: usize, closer: &str) {
        self.error(
            start,
            Code::MissingPeriod,
            "this comment has no end",
            &format!("end it with {closer}"),
        );
        self.lexed.ran_away = true;
        self.rest = "";
    }

    /// A line that starts with `@` is ignored, and so is all from `@awe_text` to `@awe_code`.
    fn directive(&mut self, start: usize) {
        self.lexed.needs_june = true;
        let line = self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
        if line.trim_end() != "awe_text" {
            return;
        }
        match self.rest.find("\n@awe_code") {
            Some(length) if !self.rest[..length].contains("\n@awe_text") => {
                let body = self.take(length);
                self.keep_comment(body, start);
            }
            _ => self.run_away(start, "an `@awe_code` line before any other `@awe_text`"),
        }
    }
}

/// The lines of a comment, less the indentation that all but the first share.
fn without_indentation(body: &str) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let mut lines = body.lines().map(str::trim_end);
    let first = lines.next().unwrap_or_default().trim_start();
    let shared = lines.clone().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    let others = lines.map(|line| line.get(shared..).unwrap_or_default());
    let text = std::iter::once(first).chain(others).collect::<Vec<_>>().join("\n");
    text.trim_matches('\n').to_owned()
}
