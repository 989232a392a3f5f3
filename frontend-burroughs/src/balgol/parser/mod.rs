//! The grammar of appendix C.

mod declarations;
mod formulas;
mod statements;

use algolx_source::parse::{Parsed as Outcome, SyntaxError, Token, TokenStream, exactly, token};
use algolx_source::{Diagnostic, SourceFile, Span};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::preceded;

use super::ast::{Name, Number, Operator, Statement};
use super::errors::Original;
use super::lexer::{Kind, Word};

type Tokens<'a> = algolx_source::parse::Tokens<'a, Kind>;
type Parsed<'a, T> = Outcome<'a, Kind, T>;

/// What the parser expects where an operand must come.
const OPERAND: &str = "an operand";

/// The statements before `FINISH`.
pub fn parse(
    file: &SourceFile,
    tokens: Vec<Token<Kind>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Statement> {
    let stream = TokenStream::new(file, tokens);
    let mut rest = stream.start();
    let mut program = Vec::new();
    loop {
        rest = statements::list(rest, &mut program);
        match rest.peek(0) {
            Some(Kind::Word(Word::Finish)) => break,
            Some(_) => rest.report(Original::ExtraRight.error(
                rest.span(),
                "there is nothing for this to close",
                "remove it, or add the BEGIN or `(` that it belongs to",
            )),
            None => {
                let hint = "end the program with `FINISH;`";
                let message = "the program has no FINISH";
                rest.report(Original::MissingFinish.error(rest.span(), message, hint));
                break;
            }
        }
        rest = rest.skip(1);
    }
    diagnostics.extend(stream.take_diagnostics());
    program
}

fn word<'a>(word: Word, what: &'static str) -> impl Fn(Tokens<'a>) -> Parsed<'a, Span> {
    exactly(Kind::Word(word), what)
}

fn open(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Open, "`(`")(input)
}

fn close(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Close, "`)`")(input)
}

fn comma(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Comma, "`,`")(input)
}

fn semicolon(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Semicolon, "`;`")(input)
}

fn equals(input: Tokens<'_>) -> Parsed<'_, Span> {
    exactly(Kind::Equals, "`=`")(input)
}

/// `BEGIN` and `END` are parentheses by another name (chapter IV).
pub fn opens(kind: &Kind) -> bool {
    matches!(kind, Kind::Open | Kind::Word(Word::Begin))
}

pub fn closes(kind: &Kind) -> bool {
    matches!(kind, Kind::Close | Kind::Word(Word::End))
}

fn identifier(input: Tokens<'_>) -> Parsed<'_, Name> {
    let select = |kind: &Kind| match kind {
        Kind::Name(text) => Some(Name { text: text.clone(), span: input.span() }),
        _ => None,
    };
    token("a name", select)(input)
}

fn label(input: Tokens<'_>) -> Parsed<'_, Name> {
    let select = |kind: &Kind| match kind {
        Kind::Name(text) | Kind::Number(Number::Integer(text)) => {
            Some(Name { text: text.clone(), span: input.span() })
        }
        _ => None,
    };
    token("a label", select)(input)
}

/// One or more of `item`, with commas between.
fn commas<'a, T>(
    item: impl Fn(Tokens<'a>) -> Parsed<'a, T>,
) -> impl Fn(Tokens<'a>) -> Parsed<'a, Vec<T>> {
    move |input| {
        let (rest, (first, others)) = (&item, many0(preceded(comma, cut(&item)))).parse(input)?;
        Ok((rest, std::iter::once(first).chain(others).collect()))
    }
}

/// `inner` between parentheses.
fn bracketed<'a, T>(
    inner: impl Fn(Tokens<'a>) -> Parsed<'a, T>,
) -> impl Fn(Tokens<'a>) -> Parsed<'a, T> {
    move |input| preceded(open, cut((&inner, close))).map(|(inner, _)| inner).parse(input)
}

/// The list of a declaration, which may be put in parentheses (chapter V).
fn declared_list<'a, T>(
    item: impl Fn(Tokens<'a>) -> Parsed<'a, T>,
) -> impl Fn(Tokens<'a>) -> Parsed<'a, Vec<T>> {
    move |input| alt((bracketed(commas(&item)), commas(&item))).parse(input)
}

/// How many empty positions follow a name: none, or those of `()`, `(,)` and so on.
fn empty_positions(input: Tokens<'_>) -> Parsed<'_, usize> {
    let (rest, commas) = opt(bracketed(|input| many0(comma).parse(input))).parse(input)?;
    Ok((rest, commas.map_or(0, |commas| commas.len() + 1)))
}

/// Reports a syntax error under the original's wording for it, and gives the offending token.
fn report<'a>(input: Tokens<'a>, error: nom::Err<SyntaxError>) -> Tokens<'a> {
    let explanation = input.explain(error);
    let diagnostic = explanation.diagnostic;
    if explanation.expected.is_empty() {
        input.report(diagnostic);
        return explanation.at;
    }
    let wants_operand = explanation.expected.contains(&OPERAND);
    let (original, hint) = match explanation.at.peek(0) {
        Some(Kind::Name(_) | Kind::Number(_)) => {
            (Original::ExtraOperand, "look for a missing semicolon, comma or operator")
        }
        Some(Kind::Operator(Operator::Relation(_))) => {
            (Original::Relation, "a relation stands between two expressions")
        }
        Some(Kind::Operator(Operator::Times) | Kind::Colon | Kind::Ellipsis) => {
            (Original::DecimalPoint, "a decimal point needs a digit on each side, as in 0.5")
        }
        Some(Kind::Word(_)) if wants_operand => {
            (Original::MissingOperand, "a reserved word cannot be the name of a variable")
        }
        None | Some(Kind::Word(Word::Finish) | Kind::Semicolon)
            if explanation.expected.contains(&"`)`") =>
        {
            (Original::ExtraLeft, "close each left parenthesis")
        }
        Some(Kind::Word(_)) => (Original::ExtraOperand, "look for a missing semicolon"),
        Some(Kind::Operator(_)) if !wants_operand => {
            (Original::MisplacedOperation, "an operator stands between two operands")
        }
        _ => (Original::CharacterPair, "look for something left out just before this"),
    };
    input.report(diagnostic.with_code(original.wording()).with_hint(hint));
    explanation.at
}
