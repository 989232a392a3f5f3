//! Serial clauses and statements (sections 11, 12, 18 and 19).

use algolx_source::parse::{SyntaxError, exactly, expecting, nested};
use algolx_source::{Diagnostic, Span};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded, terminated};

use super::ast::{Clause, ExprKind, Loop, Phrase, PhraseKind};
use super::declaration::{declaration, starts_declarer};
use super::expression::{close, colon, expression, identifier, keyword, list, open};
use super::standard;
use super::token::{Keyword, Kind, Parsed, Tokens};

pub fn block(input: Tokens<'_>) -> Parsed<'_, Clause> {
    delimited(keyword(Keyword::Begin), serial_clause, keyword(Keyword::End)).parse(input)
}

fn complain(input: Tokens<'_>, span: Span, message: &str, hint: &str) {
    input.report(Diagnostic::error(span, message).with_hint(hint));
}

/// Section 11.1: declarations come before all labels, and a statement comes last.
fn serial_clause(input: Tokens<'_>) -> Parsed<'_, Clause> {
    let (rest, (clause, is_whole)) = phrases(input)?;
    let is_label = |phrase: &Phrase| matches!(phrase.kind, PhraseKind::Label(_));
    let labelled = clause.phrases.iter().skip_while(|phrase| !is_label(phrase));
    for late in labelled.filter(|phrase| phrase.kind.is_declaration()) {
        let hint = "move it before the first label, or into a block of its own";
        complain(input, late.span, "a declaration may not follow a label", hint);
    }
    if let Some(last) = clause.phrases.last().filter(|last| is_whole && last.kind.is_declaration())
    {
        complain(input, last.span, "a statement must follow the declarations", "add `; SKIP`");
    }
    Ok((rest, clause))
}

/// The part after `THEN` or `ELSE`, which has only statements (18.1).
fn statements(input: Tokens<'_>) -> Parsed<'_, Clause> {
    let (rest, (clause, _)) = phrases(input)?;
    for phrase in &clause.phrases {
        if phrase.kind.is_declaration() || matches!(phrase.kind, PhraseKind::Label(_)) {
            let message = "a THEN or ELSE part may hold no declaration or label";
            complain(input, phrase.span, message, "put BEGIN and END round the part");
        }
    }
    Ok((rest, clause))
}

fn is_closer(kind: Option<&Kind>) -> bool {
    use Keyword::{Else, End, Esac, Fi, Out};
    matches!(kind, None | Some(Kind::Close | Kind::Keyword(End | Fi | Else | Esac | Out)))
}

/// Phrases up to a closing symbol, and whether all of them could be parsed.
fn phrases(start: Tokens<'_>) -> Parsed<'_, (Clause, bool)> {
    let (mut input, mut phrases, mut is_whole) = (start, Vec::new(), true);
    loop {
        let parsed = labelled_phrase(input, &mut phrases).and_then(|(rest, ())| {
            let is_ended = is_closer(rest.peek(0)) || rest.peek(0) == Some(&Kind::Semicolon);
            if is_ended { Ok(rest) } else { Err(rest.expected("`;`")) }
        });
        input = parsed.unwrap_or_else(|error| {
            is_whole = false;
            recover(input, error)
        });
        let Ok((rest, semicolon)) = exactly(Kind::Semicolon, "`;`")(input) else { break };
        input = rest;
        if is_closer(input.peek(0)) {
            let hint = "remove it, or write SKIP after it";
            complain(input, semicolon, "a statement must follow this `;`", hint);
            break;
        }
    }
    let span = Span { start: start.previous_span().end, end: input.span().start, ..input.span() };
    Ok((input, (Clause { phrases, span }, is_whole)))
}

fn labelled_phrase<'a>(mut input: Tokens<'a>, phrases: &mut Vec<Phrase>) -> Parsed<'a, ()> {
    let mut labels = 0;
    while input.peek(1) == Some(&Kind::Colon)
        && let Ok((rest, name)) = terminated(identifier, colon).parse(input)
    {
        labels += 1;
        if labels == 2 {
            complain(
                input,
                name.span,
                "a statement has one label at most",
                "put `SKIP;` before it",
            );
        }
        phrases.push(Phrase { kind: PhraseKind::Label(name), span: input.span_to(rest) });
        input = rest;
    }
    let (rest, phrase) = if starts_declarer(input) {
        let (rest, kind) = nested(declaration)(input)?;
        (rest, Phrase { kind, span: input.span_to(rest) })
    } else {
        statement(input)?
    };
    phrases.push(phrase);
    Ok((rest, ()))
}

/// Reports an error in the phrase that begins at `start`, and gives the input at its end.
pub fn recover(start: Tokens<'_>, error: nom::Err<SyntaxError>) -> Tokens<'_> {
    let explanation = start.explain(error);
    let at = explanation.at;
    let mut diagnostic = explanation.diagnostic;
    if diagnostic.hint.is_none() {
        diagnostic = standard::explain(start, at)
            .unwrap_or_else(|| diagnostic.with_hint(hint(&explanation.expected, at.peek(0))));
    }
    start.report(diagnostic);
    if at.is_empty() { at } else { end_of_phrase(start, at) }
}

fn hint(expected: &[&str], found: Option<&Kind>) -> &'static str {
    let wants = |what| expected.contains(&what);
    match found {
        Some(Kind::Keyword(_)) if wants("an identifier") => "a keyword cannot be an identifier",
        Some(Kind::Equals) if wants("`:=`") || wants("`;`") => "an assignation is written `:=`",
        _ if wants("`FI`") => "every IF is closed by its own FI",
        _ if wants("`ESAC`") => "each case is one statement: put BEGIN and END round several",
        _ if wants("`END`") => "every BEGIN is closed by its own END",
        Some(Kind::Semicolon) if wants("`)`") => {
            "close the parenthesis; a routine of several statements needs BEGIN and END"
        }
        _ if wants("`;`") => "a `;` stands between two statements",
        _ if wants("a statement") => "the statement that does nothing is SKIP",
        _ => "look for a symbol that is missing or misspelt just before this one",
    }
}

/// The `;` or closing symbol after `error` that belongs to the clause round the phrase.
fn end_of_phrase<'a>(start: Tokens<'a>, error: Tokens<'a>) -> Tokens<'a> {
    // Each entry is the closer that is awaited, and whether a `;` may come before it.
    let mut awaited: Vec<(Kind, bool)> = Vec::new();
    let (mut input, mut previous) = (start, None);
    while let Some(kind) = input.peek(0) {
        let is_past = input.as_slice().len() <= error.as_slice().len();
        match kind {
            Kind::Keyword(Keyword::Begin) => awaited.push((Kind::Keyword(Keyword::End), true)),
            Kind::Keyword(Keyword::If) => awaited.push((Kind::Keyword(Keyword::Fi), true)),
            Kind::Keyword(Keyword::Case) => awaited.push((Kind::Keyword(Keyword::Esac), true)),
            Kind::Open => {
                let is_clause = previous == Some(&Kind::Keyword(Keyword::Do))
                    || matches!(input.peek(1), Some(Kind::Colon))
                    || starts_declarer(input.skip(2));
                awaited.push((Kind::Close, is_clause));
            }
            Kind::Semicolon => {
                while awaited.pop_if(|(_, is_clause)| !*is_clause).is_some() {}
                if awaited.is_empty() && is_past {
                    break;
                }
            }
            Kind::Keyword(Keyword::Else | Keyword::Out) if !awaited.is_empty() => {}
            _ if is_closer(Some(kind)) => {
                match awaited.iter().rposition(|(closer, _)| closer == kind) {
                    Some(opened) => awaited.truncate(opened),
                    None if is_past => break,
                    None => {}
                }
            }
            _ => {}
        }
        (input, previous) = (input.skip(1), Some(kind));
    }
    input
}

pub fn statement(input: Tokens<'_>) -> Parsed<'_, Phrase> {
    let (rest, kind) = nested(expecting("a statement", statement_kind))(input)?;
    Ok((rest, Phrase { kind, span: input.span_to(rest) }))
}

fn statement_kind(input: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    use Keyword::{Begin, By, Case, Do, For, From, Goto, If, Skip, To, While};
    let rest = input.skip(1);
    match input.peek(0) {
        Some(Kind::Keyword(Skip)) => Ok((rest, PhraseKind::Skip)),
        Some(Kind::Keyword(Goto)) => identifier.map(PhraseKind::Goto).parse(rest),
        Some(Kind::Keyword(Begin)) => block.map(PhraseKind::Block).parse(input),
        Some(Kind::Keyword(If)) => conditional(rest),
        Some(Kind::Keyword(Case)) => case(rest),
        Some(Kind::Keyword(For | From | By | To | While | Do)) => repetition(input),
        _ => assignation_or_call(input),
    }
}

/// An optional part that begins with a keyword.
fn part<'a, T>(
    word: Keyword,
    parser: impl Fn(Tokens<'a>) -> Parsed<'a, T>,
) -> impl Parser<Tokens<'a>, Output = Option<T>, Error = SyntaxError> {
    opt(preceded(keyword(word), cut(parser)))
}

fn conditional(input: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    let then = preceded(keyword(Keyword::Then), statements);
    terminated((expression, then, part(Keyword::Else, statements)), keyword(Keyword::Fi))
        .map(|(condition, then, otherwise)| PhraseKind::If { condition, then, otherwise })
        .parse(input)
}

fn case(input: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    let arms = preceded(keyword(Keyword::In), list(statement));
    terminated((expression, arms, part(Keyword::Out, statement)), keyword(Keyword::Esac))
        .map(|(selector, arms, otherwise)| PhraseKind::Case {
            selector,
            arms,
            otherwise: otherwise.map(Box::new),
        })
        .parse(input)
}

fn repetition(input: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    let (rest, (counter, from, by, to, condition, body)) = (
        part(Keyword::For, identifier),
        part(Keyword::From, expression),
        part(Keyword::By, expression),
        part(Keyword::To, expression),
        part(Keyword::While, expression),
        preceded(keyword(Keyword::Do), delimited(open, serial_clause, close)),
    )
        .parse(input)?;
    Ok((rest, PhraseKind::Loop(Loop { counter, from, by, to, condition, body }.into())))
}

fn assignation_or_call(input: Tokens<'_>) -> Parsed<'_, PhraseKind> {
    let (rest, first) = expression(input)?;
    if rest.peek(0) == Some(&Kind::Becomes) {
        let (rest, source) = expression(rest.skip(1))?;
        if rest.peek(0) == Some(&Kind::Becomes) {
            let hint = "write one assignation for each destination";
            return Err(rest.reject(standard::beyond(
                rest.span(),
                "a chain of assignations",
                hint,
            )));
        }
        return Ok((rest, PhraseKind::Assignation { destination: first, source }));
    }
    let is_bare = input.peek(0) != Some(&Kind::Open);
    match first.kind {
        ExprKind::Identifier(callee) if is_bare => {
            Ok((rest, PhraseKind::Call { callee, arguments: Vec::new() }))
        }
        ExprKind::Call(callee, arguments) if is_bare => {
            Ok((rest, PhraseKind::Call { callee, arguments }))
        }
        ExprKind::Slice(..) if rest.peek(0) != Some(&Kind::Equals) => {
            let error = Diagnostic::error(first.span, "a slice is not a statement");
            let hint = "to call an element of a row, assign it to a PROC variable first (21.3)";
            Err(rest.reject(error.with_hint(hint)))
        }
        _ => Err(rest.expected("`:=`")),
    }
}
