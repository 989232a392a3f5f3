//! The grammar. One symbol of lookahead picks each rule, so nothing is parsed twice.

mod declaration;
mod expression;
mod statement;

use algolx_source::parse::{self, SyntaxError, Token, TokenStream, Tokens, exactly, spanned};
use algolx_source::{Diagnostic, SourceFile};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::separated_list1;
use nom::sequence::delimited;

use crate::ast::{Name, Unit};
use crate::codes::Code;
use crate::token::Symbol;

type Input<'a> = Tokens<'a, Symbol>;
type Parsed<'a, T> = parse::Parsed<'a, Symbol, T>;

/// The units of a job. They are whole only if no diagnostic is an error.
pub fn parse(file: &SourceFile, tokens: Vec<Token<Symbol>>) -> (Vec<Unit>, Vec<Diagnostic>) {
    let stream = TokenStream::new(file, tokens);
    let mut input = stream.start();
    let mut units = Vec::new();
    while !input.is_empty() {
        let follows_main = matches!(units.last(), Some(Unit::Main(_)));
        if follows_main && !declaration::starts_procedure(input) {
            input.report(text_after_program(input));
            break;
        }
        match unit(input) {
            Ok((rest, unit)) if rest.as_slice().len() < input.as_slice().len() => {
                units.push(unit);
                input = rest;
            }
            Ok(_) => {
                report(input, input.expected("`BEGIN`"));
                break;
            }
            Err(error) => {
                report(input, error);
                break;
            }
        }
    }
    (units, stream.take_diagnostics())
}

/// The final period is optional (section 7).
fn unit(input: Input<'_>) -> Parsed<'_, Unit> {
    let (rest, unit) = if declaration::starts_procedure(input) {
        declaration::procedure.map(Unit::Procedure).parse(input)?
    } else {
        statement::statement.map(Unit::Main).parse(input)?
    };
    let (rest, _) = opt(semicolon).parse(rest)?;
    let (rest, _) = opt(exactly(Symbol::Period, "`.`")).parse(rest)?;
    Ok((rest, unit))
}

fn text_after_program(input: Input<'_>) -> Diagnostic {
    let error = Diagnostic::error(input.span(), "this stands after the end of the program");
    if input.as_slice().iter().any(|token| token.kind == Symbol::End) {
        Code::UnmatchedEnd.mark(error).with_hint("look for an `END` too many, or a missing `BEGIN`")
    } else {
        Code::Period.mark(error).with_hint("data cards follow a `%DATA` card")
    }
}

/// Reports a syntax error, and gives the input from the offending symbol on.
fn report(input: Input<'_>, error: nom::Err<SyntaxError>) -> Input<'_> {
    let parse::Explanation { mut diagnostic, at, expected } = input.explain(error);
    if !expected.is_empty() {
        let (code, hint) = match at.peek(0) {
            None | Some(Symbol::Period) if expected.contains(&"`END`") => {
                (Code::MissingEnd, "every `BEGIN` needs its `END`, and every comment its `;`")
            }
            Some(Symbol::Else) => (Code::Syntax, "this `ELSE` has no `IF`"),
            _ if expected.contains(&"`;`") || expected.contains(&"`,`") => {
                (Code::CannotFollow, "a `;`, a `,`, a `)` or an operator may be missing before it")
            }
            _ if expected.contains(&"an identifier") => {
                (Code::Syntax, "a reserved word cannot be used as an identifier")
            }
            _ => (Code::Syntax, "the mistake may lie earlier in the statement"),
        };
        diagnostic = code.mark(diagnostic).with_hint(hint);
    }
    input.report(diagnostic);
    at
}

/// Passes over the rest of a faulty statement or declaration.
fn skip_statement(mut input: Input<'_>) -> Input<'_> {
    let mut depth = 0;
    loop {
        match input.peek(0) {
            None => return input,
            Some(Symbol::Semicolon | Symbol::End) if depth == 0 => return input,
            Some(Symbol::Begin) => depth += 1,
            Some(Symbol::End) => depth -= 1,
            Some(_) => {}
        }
        input = input.skip(1);
    }
}

fn name(input: Input<'_>) -> Parsed<'_, Name> {
    let identifier = parse::token("an identifier", |symbol| match symbol {
        Symbol::Identifier(text) => Some(text.clone()),
        _ => None,
    });
    spanned(identifier).map(|(text, span)| Name { text, span }).parse(input)
}

fn semicolon(input: Input<'_>) -> Parsed<'_, algolx_source::Span> {
    exactly(Symbol::Semicolon, "`;`")(input)
}

fn comma_list<'a, T>(
    item: impl Parser<Input<'a>, Output = T, Error = SyntaxError>,
) -> impl Parser<Input<'a>, Output = Vec<T>, Error = SyntaxError> {
    separated_list1(exactly(Symbol::Comma, "`,`"), cut(item))
}

fn in_parentheses<'a, T>(
    inner: impl Parser<Input<'a>, Output = T, Error = SyntaxError>,
) -> impl Parser<Input<'a>, Output = T, Error = SyntaxError> {
    delimited(exactly(Symbol::Open, "`(`"), cut(inner), cut(exactly(Symbol::Close, "`)`")))
}
