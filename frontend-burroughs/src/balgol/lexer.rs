//! Turns the program's text into tokens (chapter II).

use algolx_runtime::balgol::as_printed;
use algolx_source::parse::Token;
use algolx_source::{Comment, Diagnostic, Span};
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{alphanumeric1, digit1, multispace0, satisfy};
use nom::combinator::{opt, value};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::ast::{Number, Operator, Relation};
use super::deck::Deck;
use super::errors::Original;
use super::format;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Name(String),
    Number(Number),
    Word(Word),
    Operator(Operator),
    /// The phrases of a format, without its outer parentheses, as the runtime reads them.
    Phrases(String),
    Open,
    Close,
    Comma,
    Semicolon,
    Equals,
    /// `..`, which follows a label.
    Colon,
    /// `...`, which follows a prefix.
    Ellipsis,
}

/// The reserved words of appendix B, less the operators and the intrinsic functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Array,
    Begin,
    Boolean,
    Dump,
    Either,
    End,
    Enter,
    External,
    Finish,
    Floating,
    For,
    Format,
    Function,
    Go,
    If,
    Input,
    Integer,
    Monitor,
    Otherwise,
    Output,
    Overlay,
    Procedure,
    Return,
    Segment,
    Statement,
    Stop,
    Subroutine,
    Switch,
    To,
    Trace,
    Until,
}

fn word_or_name(text: String) -> Kind {
    let relation = |relation| Kind::Operator(Operator::Relation(relation));
    Kind::Word(match text.as_str() {
        "ARRAY" => Word::Array,
        "BEGIN" => Word::Begin,
        "BOOLEAN" => Word::Boolean,
        "DUMP" => Word::Dump,
        "EITHER" => Word::Either,
        "END" => Word::End,
        "ENTER" => Word::Enter,
        "EXTERNAL" => Word::External,
        "FINISH" => Word::Finish,
        "FLOATING" | "REAL" => Word::Floating,
        "FOR" => Word::For,
        "FORMAT" => Word::Format,
        "FUNCTION" => Word::Function,
        "GO" => Word::Go,
        "IF" => Word::If,
        "INPUT" => Word::Input,
        "INTEGER" => Word::Integer,
        "MONITOR" => Word::Monitor,
        "OTHERWISE" => Word::Otherwise,
        "OUTPUT" => Word::Output,
        "OVERLAY" => Word::Overlay,
        "PROCEDURE" => Word::Procedure,
        "RETURN" => Word::Return,
        "SEGMENT" => Word::Segment,
        "STATEMENT" => Word::Statement,
        "STOP" => Word::Stop,
        "SUBROUTINE" => Word::Subroutine,
        "SWITCH" => Word::Switch,
        "TO" => Word::To,
        "TRACE" => Word::Trace,
        "UNTIL" => Word::Until,
        "NOT" => return Kind::Operator(Operator::Not),
        "AND" => return Kind::Operator(Operator::And),
        "OR" => return Kind::Operator(Operator::Or),
        "EQIV" => return Kind::Operator(Operator::Equivalent),
        "IMPL" => return Kind::Operator(Operator::Implies),
        "LSS" => return relation(Relation::Less),
        "LEQ" => return relation(Relation::LessOrEqual),
        "EQL" => return relation(Relation::Equal),
        "NEQ" => return relation(Relation::NotEqual),
        "GEQ" => return relation(Relation::GreaterOrEqual),
        "GTR" => return relation(Relation::Greater),
        _ => return Kind::Name(text),
    })
}

pub type Scanned<'a, T> = IResult<&'a str, T>;

/// A special character in either character set, after any blanks.
pub fn symbol<'a>(wanted: char) -> impl Fn(&'a str) -> Scanned<'a, char> {
    let matches = move |found| as_printed(found) == wanted || (wanted, found) == ('-', '@');
    move |text| preceded(multispace0, satisfy(matches)).parse(text)
}

pub fn digits(text: &str) -> Scanned<'_, &str> {
    preceded(multispace0, digit1).parse(text)
}

/// A dot between digits is a decimal point, even with blanks round it.
fn fraction(text: &str) -> Scanned<'_, &str> {
    preceded(symbol('.'), digits).parse(text)
}

pub fn without_leading_zeros(digits: &str) -> &str {
    match digits.trim_start_matches('0') {
        "" => "0",
        trimmed => trimmed,
    }
}

fn number(text: &str) -> Scanned<'_, Number> {
    let sign = opt(alt((value("-", symbol('-')), value("", symbol('+')))));
    let scale = preceded((symbol('*'), symbol('*')), (sign, digits));
    let (rest, (whole, fraction, scale)) = (digit1, opt(fraction), opt(scale)).parse(text)?;
    let trim = |digits| without_leading_zeros(digits).to_owned();
    if fraction.is_none() && scale.is_none() {
        return Ok((rest, Number::Integer(trim(whole))));
    }
    let mut spelling = trim(whole);
    spelling.extend(fraction.map(|digits| format!(".{digits}")));
    spelling.extend(scale.map(|(sign, digits)| format!("e{}{}", sign.unwrap_or(""), trim(digits))));
    Ok((rest, Number::Real(spelling)))
}

fn token(text: &str) -> Scanned<'_, Kind> {
    let operator = |character, operator| value(Kind::Operator(operator), symbol(character));
    alt((
        number.map(Kind::Number),
        alphanumeric1.map(|name: &str| word_or_name(name.to_ascii_uppercase())),
        value(Kind::Open, symbol('(')),
        value(Kind::Close, symbol(')')),
        value(Kind::Comma, symbol(',')),
        value(Kind::Semicolon, symbol('$')),
        value(Kind::Equals, symbol('=')),
        value(Kind::Ellipsis, (symbol('.'), symbol('.'), symbol('.'))),
        value(Kind::Colon, (symbol('.'), symbol('.'))),
        operator('.', Operator::Times),
        operator('·', Operator::Times),
        operator('+', Operator::Plus),
        operator('-', Operator::Minus),
        operator('/', Operator::Divide),
        operator('*', Operator::Power),
    ))
    .parse(text)
}

/// All that comes before the end of `FINISH`.
#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token<Kind>>,
    pub comments: Vec<Comment>,
}

struct Lexer<'a> {
    deck: &'a Deck<'a>,
    rest: &'a str,
    lexed: Lexed,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// In a `FORMAT` declaration, a parenthesis after a name starts phrases.
    in_formats: bool,
}

pub fn lex(deck: &Deck<'_>, diagnostics: &mut Vec<Diagnostic>) -> Lexed {
    let lexed = Lexed::default();
    let mut lexer = Lexer { deck, rest: &deck.text, lexed, diagnostics, in_formats: false };
    loop {
        lexer.rest = lexer.rest.trim_start();
        if lexer.rest.is_empty() || lexer.last() == Some(&Kind::Word(Word::Finish)) {
            return lexer.lexed;
        }
        lexer.step();
    }
}

impl Lexer<'_> {
    fn last(&self) -> Option<&Kind> {
        self.lexed.tokens.last().map(|token| &token.kind)
    }

    fn position(&self) -> usize {
        self.deck.text.len() - self.rest.len()
    }

    fn span_from(&self, start: usize) -> Span {
        self.deck.span(start..self.position())
    }

    fn step(&mut self) {
        let start = self.position();
        let Ok((rest, mut kind)) = token(self.rest) else { return self.stray_characters() };
        self.rest = rest;
        match &kind {
            Kind::Name(name) if name == "COMMENT" => return self.comment(start),
            Kind::Number(Number::Real(spelling))
                if spelling.contains('e') && fraction(rest).is_ok() =>
            {
                let (message, hint) =
                    ("a scale factor is an integer", "put a factor that follows it in parentheses");
                self.diagnostics.push(Original::ScaleFactor.error(
                    self.span_from(start),
                    message,
                    hint,
                ));
            }
            Kind::Word(word) => self.in_formats = *word == Word::Format,
            Kind::Semicolon => self.in_formats = false,
            Kind::Open
                if self.in_formats
                    && matches!(self.last(), Some(Kind::Name(_) | Kind::Number(_))) =>
            {
                let phrases;
                (self.rest, phrases) = format::phrases(self.deck, self.rest, self.diagnostics);
                kind = Kind::Phrases(phrases);
            }
            _ => {}
        }
        self.lexed.tokens.push(Token { kind, span: self.span_from(start) });
    }

    /// A comment takes its semicolon with it, so it is not the statement that a clause governs.
    fn comment(&mut self, start: usize) {
        let body = self.position();
        let scanned: Scanned<'_, _> = take_till(|c| as_printed(c) == '$').parse(self.rest);
        self.rest = scanned.map_or("", |(rest, _)| rest);
        let lines: Vec<_> = self.deck.lines(body..self.position()).map(str::trim).collect();
        let text = lines.join("\n").trim().to_owned();
        match self.rest.get(1..) {
            Some(rest) => self.rest = rest,
            None => self.diagnostics.push(
                Diagnostic::error(self.deck.span(start..body), "this comment never ends")
                    .with_hint("end it with a semicolon"),
            ),
        }
        self.lexed.comments.push(Comment { text, span: self.span_from(start) });
    }

    fn stray_characters(&mut self) {
        let start = self.position();
        let mut characters = self.rest.chars();
        let Some(first) = characters.next() else { return };
        self.rest = characters.as_str().trim_start_matches(first);
        let hint = match first {
            ':' => "a label ends in two dots, and assignment is `=`",
            '>' => "the relations are LSS, LEQ, EQL, NEQ, GEQ and GTR",
            '[' | ']' => "subscripts go in parentheses",
            _ => "the special characters are + - . / * = ( ) , and ; or $",
        };
        let message = format!("BALGOL has no character {first:?}");
        self.diagnostics.push(Original::CharacterPair.error(self.span_from(start), message, hint));
    }
}
