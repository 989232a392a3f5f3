//! Parsing a list of tokens with nom.
//!
//! A syntax error is reported at the furthest token that any alternative reached, with all that
//! would have been accepted there.
//!
//! ```
//! use algolx_source::parse::{Parsed, Token, TokenStream, Tokens, exactly, nested};
//! use algolx_source::{FileId, SourceFile};
//! use nom::{Parser, branch::alt, sequence::delimited};
//!
//! fn depth(input: Tokens<'_, char>) -> Parsed<'_, char, u32> {
//!     let inner = delimited(exactly('(', "`(`"), nested(depth), exactly(')', "`)`"));
//!     alt((exactly('x', "`x`").map(|_| 0), inner.map(|depth| depth + 1))).parse(input)
//! }
//!
//! let file = SourceFile::new(FileId(0), "a", "((+");
//! let token = |(at, kind)| Token { kind, span: file.span(at..at + 1) };
//! let stream = TokenStream::new(&file, "((+".char_indices().map(token).collect());
//! let error = depth(stream.start()).unwrap_err();
//! assert_eq!(stream.start().diagnose(error).message, "expected `x` or `(`, found `+`");
//! ```

use std::cell::{Cell, RefCell};
use std::iter::Enumerate;
use std::{fmt, slice};

use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Input, Needed, Parser};

use crate::{Diagnostic, Nesting, SourceFile, Span, check_depth};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<K> {
    pub kind: K,
    pub span: Span,
}

/// The tokens of a file, and what the parser has learnt about them.
#[derive(Debug)]
pub struct TokenStream<'a, K> {
    file: &'a SourceFile,
    tokens: Vec<Token<K>>,
    nesting: Nesting,
    /// The height of the tallest [`chain`] that has been parsed within the present one.
    tallest: Cell<usize>,
    furthest: RefCell<Furthest>,
    reported: RefCell<Vec<Diagnostic>>,
}

#[derive(Debug, Default)]
struct Furthest {
    position: usize,
    expected: Vec<&'static str>,
}

impl<'a, K> TokenStream<'a, K> {
    pub fn new(file: &'a SourceFile, tokens: Vec<Token<K>>) -> Self {
        let (nesting, tallest, furthest, reported) = Default::default();
        Self { file, tokens, nesting, tallest, furthest, reported }
    }

    pub fn start(&self) -> Tokens<'_, K> {
        Tokens { stream: self, position: 0, end: self.tokens.len() }
    }

    /// All that was given to [`Tokens::report`], in the order of the source and once each.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.reported.take();
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        diagnostics
    }
}

/// The tokens that are still to be parsed: nom's input.
pub struct Tokens<'a, K> {
    stream: &'a TokenStream<'a, K>,
    position: usize,
    end: usize,
}

impl<K> Clone for Tokens<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Tokens<'_, K> {}

impl<K> fmt::Debug for Tokens<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tokens({}..{})", self.position, self.end)
    }
}

impl<'a, K> Tokens<'a, K> {
    pub fn as_slice(self) -> &'a [Token<K>] {
        &self.stream.tokens[self.position..self.end]
    }

    /// How many tokens of the stream come before these.
    pub fn index(self) -> usize {
        self.position
    }

    pub fn is_empty(self) -> bool {
        self.position == self.end
    }

    /// The kind of the token `ahead` places on; the next is 0.
    pub fn peek(self, ahead: usize) -> Option<&'a K> {
        self.as_slice().get(ahead).map(|token| &token.kind)
    }

    /// Passes over `count` tokens, or as many as there are.
    #[must_use]
    pub fn skip(self, count: usize) -> Self {
        Self { position: self.end.min(self.position + count), ..self }
    }

    /// The span of the next token, or an empty one after the last.
    pub fn span(self) -> Span {
        let previous = self.previous_span();
        let at_end = Span { start: previous.end, ..previous };
        self.stream.tokens.get(self.position).map_or(at_end, |token| token.span)
    }

    /// The span of the token that was parsed last.
    pub fn previous_span(self) -> Span {
        let previous = self.position.checked_sub(1).map(|at| self.stream.tokens[at].span);
        previous.unwrap_or(self.stream.file.span(0..0))
    }

    /// The span of what was parsed to get from here to `rest`.
    pub fn span_to(self, rest: Self) -> Span {
        let first = self.span();
        let empty = Span { end: first.start, ..first };
        if rest.position > self.position { first.to(rest.previous_span()) } else { empty }
    }

    /// The error that `what` should have come next. Other alternatives are still tried.
    pub fn expected(self, what: &'static str) -> nom::Err<SyntaxError> {
        let mut furthest = self.stream.furthest.borrow_mut();
        if self.position > furthest.position {
            furthest.position = self.position;
            furthest.expected.clear();
        }
        if self.position == furthest.position && !furthest.expected.contains(&what) {
            furthest.expected.push(what);
        }
        nom::Err::Error(SyntaxError::at(self))
    }

    /// An error with its own wording. No other alternative is tried.
    pub fn reject(self, diagnostic: Diagnostic) -> nom::Err<SyntaxError> {
        let diagnostic = Some(Box::new(diagnostic));
        nom::Err::Failure(SyntaxError { diagnostic, ..SyntaxError::at(self) })
    }

    /// Records a diagnostic from which the parser goes on.
    pub fn report(self, diagnostic: Diagnostic) {
        self.stream.reported.borrow_mut().push(diagnostic);
    }

    /// Puts an error into words, and starts afresh for the next.
    pub fn diagnose(self, error: nom::Err<SyntaxError>) -> Diagnostic {
        self.explain(error).diagnostic
    }

    /// Like [`Self::diagnose`], with what a parser needs to choose a number and to recover.
    pub fn explain(self, error: nom::Err<SyntaxError>) -> Explanation<'a, K> {
        let furthest = self.stream.furthest.take();
        let error = match error {
            nom::Err::Error(error) | nom::Err::Failure(error) => error,
            nom::Err::Incomplete(_) => SyntaxError::at(self),
        };
        let at = |position: usize| Self { position: position.min(self.end), ..self };
        if let Some(diagnostic) = error.diagnostic {
            let (at, expected) = (at(error.position), Vec::new());
            return Explanation { diagnostic: *diagnostic, at, expected };
        }
        let is_known = furthest.position >= error.position;
        let expected = if is_known { furthest.expected } else { Vec::new() };
        let at = at(furthest.position.max(error.position));
        let diagnostic = Diagnostic::error(at.span(), wording(&expected, &at.describe()));
        Explanation { diagnostic, at, expected }
    }

    fn describe(self) -> String {
        const LONGEST: usize = 30;
        if self.position == self.stream.tokens.len() {
            return "the end of the program".to_owned();
        }
        let text = self.stream.file.slice(self.span());
        let shown: String = text.chars().take(LONGEST).take_while(|c| *c != '\n').collect();
        format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
    }
}

fn wording(expected: &[&str], found: &str) -> String {
    match expected {
        [] => format!("did not expect {found}"),
        [only] => format!("expected {only}, found {found}"),
        [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
    }
}

/// A syntax error in full.
#[derive(Debug)]
pub struct Explanation<'a, K> {
    pub diagnostic: Diagnostic,
    /// The input from the offending token on.
    pub at: Tokens<'a, K>,
    /// What would have been accepted there. Empty for an error with its own wording.
    pub expected: Vec<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    position: usize,
    diagnostic: Option<Box<Diagnostic>>,
}

impl SyntaxError {
    fn at<K>(input: Tokens<'_, K>) -> Self {
        Self { position: input.position, diagnostic: None }
    }
}

impl<K> ParseError<Tokens<'_, K>> for SyntaxError {
    fn from_error_kind(input: Tokens<'_, K>, _: ErrorKind) -> Self {
        Self::at(input)
    }

    fn append(_: Tokens<'_, K>, _: ErrorKind, other: Self) -> Self {
        other
    }

    fn or(self, other: Self) -> Self {
        if other.position > self.position { other } else { self }
    }
}

pub type Parsed<'a, K, T> = IResult<Tokens<'a, K>, T, SyntaxError>;

/// One token for which `select` has a value. `what` names it in errors: "a number".
pub fn token<'a, K: 'a, T>(
    what: &'static str,
    select: impl Fn(&'a K) -> Option<T>,
) -> impl Fn(Tokens<'a, K>) -> Parsed<'a, K, T> {
    move |input| match input.peek(0).and_then(&select) {
        Some(value) => Ok((input.skip(1), value)),
        None => Err(input.expected(what)),
    }
}

/// One token of the given kind. Gives its span.
pub fn exactly<'a, K: PartialEq + 'a>(
    kind: K,
    what: &'static str,
) -> impl Fn(Tokens<'a, K>) -> Parsed<'a, K, Span> {
    move |input| match input.peek(0) {
        Some(next) if *next == kind => Ok((input.skip(1), input.span())),
        _ => Err(input.expected(what)),
    }
}

/// Adds the span of all that `parser` took.
pub fn spanned<'a, K: 'a, T>(
    mut parser: impl Parser<Tokens<'a, K>, Output = T, Error = SyntaxError>,
) -> impl FnMut(Tokens<'a, K>) -> Parsed<'a, K, (T, Span)> {
    move |input| parser.parse(input).map(|(rest, value)| (rest, (value, input.span_to(rest))))
}

/// Counts `parser` against the nesting limit. Every cycle of a grammar must pass through this.
pub fn nested<'a, K: 'a, T>(
    mut parser: impl Parser<Tokens<'a, K>, Output = T, Error = SyntaxError>,
) -> impl FnMut(Tokens<'a, K>) -> Parsed<'a, K, T> {
    move |input| {
        let level = input.stream.nesting.enter(input.span());
        let _level = level.map_err(|diagnostic| input.reject(diagnostic))?;
        parser.parse(input)
    }
}

/// Applies the nesting limit to a tree that a loop builds, as `a + b + c` is built. `parser` also
/// gives the number of links, to which those of the chains inside it are added.
pub fn chain<'a, K: 'a, T>(
    mut parser: impl Parser<Tokens<'a, K>, Output = (T, usize), Error = SyntaxError>,
) -> impl FnMut(Tokens<'a, K>) -> Parsed<'a, K, T> {
    move |input| {
        let tallest = &input.stream.tallest;
        let earlier = tallest.take();
        let parsed = parser.parse(input);
        let inner = tallest.replace(earlier);
        let (rest, (value, links)) = parsed?;
        check_depth(inner + links, input.span()).map_err(|error| rest.reject(error))?;
        tallest.set(earlier.max(inner + links));
        Ok((rest, value))
    }
}

/// Says "expected `what`" in place of listing every token that `parser` can start with.
pub fn expecting<'a, K: 'a, T>(
    what: &'static str,
    mut parser: impl Parser<Tokens<'a, K>, Output = T, Error = SyntaxError>,
) -> impl FnMut(Tokens<'a, K>) -> Parsed<'a, K, T> {
    move |input| {
        let furthest = &input.stream.furthest;
        let known_here = || {
            let furthest = furthest.borrow();
            (furthest.position == input.position).then_some(furthest.expected.len())
        };
        let earlier = known_here().unwrap_or(0);
        let result = parser.parse(input);
        if matches!(result, Err(nom::Err::Error(_))) {
            if known_here().is_some() {
                furthest.borrow_mut().expected.truncate(earlier);
            }
            input.expected(what);
        }
        result
    }
}

impl<'a, K> Input for Tokens<'a, K> {
    type Item = &'a Token<K>;
    type Iter = slice::Iter<'a, Token<K>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.end - self.position
    }

    fn take(&self, count: usize) -> Self {
        Self { end: self.skip(count).position, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        self.skip(count)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.skip(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.as_slice().iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        let length = self.input_len();
        if count <= length { Ok(count) } else { Err(Needed::new(count - length)) }
    }
}
