//! The grammar of B5500 Extended ALGOL.

mod declaration;
mod expression;
mod format;
mod heading;
mod statement;

use algolx_source::parse::{self, TokenStream};
use algolx_source::{Diagnostic, SourceFile};
use nom::Parser;
use nom::multi::separated_list1;

use super::ast::{Heading, Stmt, StmtKind};
use super::lex::{Kind, Pos, Token};

type Input<'a> = parse::Tokens<'a, &'a Token>;
type Parsed<'a, T> = parse::Parsed<'a, &'a Token, T>;

pub struct Grammar<'a>(TokenStream<'a, &'a Token>);

impl<'a> Grammar<'a> {
    pub fn new(file: &'a SourceFile, tokens: &'a [Token]) -> Self {
        // Without the last token, so that the shared wording for the end of a program applies.
        let tokens = tokens.iter().filter(|token| token.kind != Kind::Eof);
        let tokens = tokens.map(|token| parse::Token { kind: token, span: token.span });
        Self(TokenStream::new(file, tokens.collect()))
    }

    /// A block; or, for a fragment, declarations and statements with no BEGIN and END round them.
    /// What has a syntax error is left out.
    pub fn program(&self, is_fragment: bool) -> (Option<Stmt>, Vec<Diagnostic>) {
        let input = self.0.start();
        let parsed = if is_fragment {
            let (rest, block) = statement::block_contents(input);
            Ok((rest, Stmt { kind: StmtKind::Block(block), first: 0, end: position(rest) }))
        } else {
            statement::statement(input)
        };
        match parsed {
            Ok((rest, program)) => {
                let ends = |ahead| matches!(kind(rest, ahead), Kind::Eof | Kind::Period);
                // A procedure taken from a library is often followed by the `END.` of its test.
                let is_trailer = matches!(kind(rest, 0), Kind::Semicolon | Kind::End) && ends(1);
                if !ends(0) && !is_trailer {
                    let error = Diagnostic::error(rest.span(), "the program has already ended");
                    rest.report(error.with_hint("look for an END too many, or a missing BEGIN"));
                }
                (Some(program), self.0.take_diagnostics())
            }
            Err(error) => {
                input.report(with_hint(input.diagnose(error)));
                (None, self.0.take_diagnostics())
            }
        }
    }

    /// The procedure heading that starts at a token, and the token after its specifications.
    pub fn heading(&self, at: Pos) -> Option<(Heading, Pos)> {
        let (rest, heading) = heading::heading(self.0.start().skip(at)).ok()?;
        Some((heading, position(rest)))
    }
}

fn with_hint(error: Diagnostic) -> Diagnostic {
    match error.hint {
        Some(_) => error,
        None => error.with_hint("`b5500-to-algolw --classic` converts a deck without parsing it"),
    }
}

/// The index of the next token.
fn position(input: Input<'_>) -> Pos {
    input.index()
}

fn kind(input: Input<'_>, ahead: usize) -> Kind {
    input.peek(ahead).map_or(Kind::Eof, |token| token.kind)
}

/// The next token's text, if it is a name.
fn word<'a>(input: Input<'a>) -> &'a str {
    input.peek(0).filter(|token| token.kind == Kind::Name).map_or("", |token| &token.text)
}

fn symbol<'a>(wanted: Kind, what: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Pos> {
    parse::token(what, move |token: &&Token| (token.kind == wanted).then_some(token.at))
}

fn keyword<'a>(wanted: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Pos> {
    parse::token(wanted, move |token: &&Token| token.is_name(wanted).then_some(token.at))
}

fn name(input: Input<'_>) -> Parsed<'_, Pos> {
    symbol(Kind::Name, "a name")(input)
}

fn comma(input: Input<'_>) -> Parsed<'_, Pos> {
    symbol(Kind::Comma, "`,`")(input)
}

fn commas<'a, T>(item: fn(Input<'a>) -> Parsed<'a, T>, input: Input<'a>) -> Parsed<'a, Vec<T>> {
    separated_list1(comma, nom::combinator::cut(item)).parse(input)
}

/// A comma, or `)"LETTERS"(`, which may stand for one between parameters.
fn delimiter(input: Input<'_>) -> Parsed<'_, Pos> {
    match [0, 1, 2].map(|ahead| kind(input, ahead)) {
        [Kind::Close, Kind::String, Kind::Open] => Ok((input.skip(3), position(input))),
        _ => comma(input),
    }
}

/// Passes tokens up to one that `is_end` accepts and that no inner BEGIN encloses.
fn skip_to(mut input: Input<'_>, is_end: impl Fn(Kind) -> bool) -> Input<'_> {
    let mut depth = 0_usize;
    loop {
        match kind(input, 0) {
            Kind::Eof => return input,
            next if depth == 0 && is_end(next) => return input,
            Kind::Begin => depth += 1,
            Kind::End => depth = depth.saturating_sub(1),
            _ => {}
        }
        input = input.skip(1);
    }
}

fn skip_statement(input: Input<'_>) -> Input<'_> {
    skip_to(input, |kind| matches!(kind, Kind::Semicolon | Kind::End))
}
