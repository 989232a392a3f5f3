//! Statements, and the lists of READ and WRITE.

use algolx_source::Diagnostic;
use algolx_source::parse::{SyntaxError, nested};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::sequence::preceded;

use super::declaration::{declaration, starts_declaration};
use super::expression::{close_bracket, expression, primary, starts_case, subscript};
use super::{Input, Parsed, comma, commas, format, keyword, kind, position, skip_statement};
use super::{skip_to, symbol, with_hint, word};
use crate::b5500::ast::{Block, DoublePart, Editing, ExprKind, For, ForElement, Io, Stmt};
use crate::b5500::ast::{StmtKind, Verb};
use crate::b5500::lex::Kind;

fn placed<'a>(input: Input<'a>, parser: fn(Input<'a>) -> Parsed<'a, StmtKind>) -> Parsed<'a, Stmt> {
    let (rest, kind) = nested(parser)(input)?;
    Ok((rest, Stmt { kind, first: position(input), end: position(rest) }))
}

pub fn statement(input: Input<'_>) -> Parsed<'_, Stmt> {
    placed(input, statement_kind)
}

fn inner(input: Input<'_>) -> Parsed<'_, Box<Stmt>> {
    cut(statement).map(Box::new).parse(input)
}

fn ends_statement(kind: Kind) -> bool {
    matches!(kind, Kind::Semicolon | Kind::End | Kind::Else | Kind::Until | Kind::Eof)
}

fn statement_kind(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let rest = input.skip(1);
    match kind(input, 0) {
        next if ends_statement(next) => Ok((input, StmtKind::Empty)),
        Kind::Begin => {
            let (rest, block) = block_contents(rest);
            Ok((end(rest, input), StmtKind::Block(block)))
        }
        Kind::Go => {
            preceded(opt(symbol(Kind::To, "TO")), expression).map(StmtKind::Goto).parse(rest)
        }
        Kind::If => {
            let otherwise = opt(preceded(symbol(Kind::Else, "ELSE"), inner));
            let (rest, (condition, _, then, otherwise)) =
                (expression, symbol(Kind::Then, "THEN"), inner, otherwise).parse(rest)?;
            Ok((rest, StmtKind::If(condition, then, otherwise)))
        }
        Kind::For => for_clause(rest, statement),
        Kind::While => (expression, preceded(symbol(Kind::Do, "DO"), inner))
            .map(|(condition, body)| StmtKind::While(condition, body))
            .parse(rest),
        Kind::Do => (inner, preceded(symbol(Kind::Until, "UNTIL"), expression))
            .map(|(body, condition)| StmtKind::Do(body, condition))
            .parse(rest),
        Kind::Name => named_statement(input),
        _ if starts_declaration(input) => {
            let error = Diagnostic::error(input.span(), "a declaration cannot follow a statement");
            Err(input.reject(error.with_hint("move it to the head of its block")))
        }
        _ => Err(input.expected("a statement")),
    }
}

fn end<'a>(input: Input<'a>, begin: Input<'a>) -> Input<'a> {
    if kind(input, 0) == Kind::End {
        return input.skip(1);
    }
    let error = Diagnostic::error(begin.span(), "this BEGIN has no END");
    input.report(error.with_hint("a COMMENT with no `;` may have swallowed one"));
    input
}

fn named_statement(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let rest = input.skip(1);
    match (word(input), kind(rest, 0)) {
        (_, Kind::Colon) => inner.map(StmtKind::Labelled).parse(rest.skip(1)),
        ("READ", Kind::Open) => io(Verb::Read, rest),
        ("WRITE", Kind::Open) => io(Verb::Write, rest),
        ("SPACE", Kind::Open) => io(Verb::Space, rest),
        ("REWIND", Kind::Open) => io(Verb::Rewind, rest),
        ("CLOSE" | "LOCK", Kind::Open) => io(Verb::Close, rest),
        ("DOUBLE", Kind::Open) => {
            let (rest, parts) = commas(double_part, rest.skip(1))?;
            Ok((symbol(Kind::Close, "`)`")(rest)?.0, StmtKind::Double(parts)))
        }
        ("FILL", Kind::Name) => {
            let (rest, (row, _)) = (primary, keyword("WITH")).parse(rest)?;
            commas(subscript, rest).map(|(rest, values)| (rest, StmtKind::Fill(row, values)))
        }
        ("GOTO", Kind::Name | Kind::If) => expression.map(StmtKind::Goto).parse(rest),
        ("READ" | "ZIP", Kind::Name) | ("RELEASE" | "ZIP", Kind::Open) => {
            Ok((skip_to(rest, ends_statement), StmtKind::Foreign))
        }
        ("REPLACE" | "SCAN" | "POINTER", Kind::Name) => {
            let error = Diagnostic::error(input.span(), "this is XALGOL, not B5500 Extended ALGOL");
            Err(input.reject(error.with_hint("algolx does not translate XALGOL's pointers")))
        }
        (_, Kind::Period) if kind(rest, 1) == Kind::Name => {
            Ok((skip_to(rest, ends_statement), StmtKind::Foreign))
        }
        _ if starts_case(input) => {
            let (begin, (selector, _)) = (expression, keyword("OF")).parse(rest)?;
            let (rest, _) = symbol(Kind::Begin, "BEGIN")(begin)?;
            let (rest, cases) = statements(rest);
            Ok((end(rest, begin), StmtKind::Case(selector, cases)))
        }
        _ => assignment_or_call(input),
    }
}

fn assignment_or_call(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let (rest, expr) = expression(input)?;
    if matches!(expr.kind, ExprKind::Assign(_) | ExprKind::Name | ExprKind::Call(_)) {
        return Ok((rest, StmtKind::Expr(expr)));
    }
    let error = Diagnostic::error(input.span_to(rest), "this is not a statement");
    Err(input.reject(error.with_hint("an assignment is written `←`, `~` or `:=`")))
}

/// Reports an error, and goes on from the end of the declaration or statement at `start`.
fn recover(start: Input<'_>, error: nom::Err<SyntaxError>) -> Input<'_> {
    start.report(with_hint(start.diagnose(error)));
    skip_statement(start)
}

pub fn block_contents(mut input: Input<'_>) -> (Input<'_>, Block) {
    let mut declarations = Vec::new();
    while starts_declaration(input) {
        input = match declaration(input) {
            Ok((rest, declaration)) => {
                declarations.push(declaration);
                rest
            }
            Err(error) => recover(input, error),
        };
        // A DEFINE may end in the semicolon that its use is also given.
        let is_spare = |input| kind(input, 0) == Kind::Semicolon;
        input = input.skip(usize::from(is_spare(input)));
        let after_spares = skip_to(input, |kind| kind != Kind::Semicolon);
        if starts_declaration(after_spares) {
            input = after_spares;
        }
    }
    let (rest, statements) = statements(input);
    (rest, Block { declarations, statements })
}

fn statements(mut input: Input<'_>) -> (Input<'_>, Vec<Stmt>) {
    let mut statements = Vec::new();
    loop {
        let parsed = statement(input).and_then(|(rest, statement)| match kind(rest, 0) {
            Kind::Semicolon | Kind::End | Kind::Eof | Kind::Period => Ok((rest, statement)),
            _ => Err(rest.expected("`;`")),
        });
        input = match parsed {
            Ok((rest, statement)) => {
                statements.push(statement);
                rest
            }
            Err(error) => recover(input, error),
        };
        if kind(input, 0) != Kind::Semicolon {
            return (input, statements);
        }
        input = input.skip(1);
    }
}

fn for_clause<'a>(
    input: Input<'a>,
    body: fn(Input<'a>) -> Parsed<'a, Stmt>,
) -> Parsed<'a, StmtKind> {
    let (rest, (variable, _)) = (primary, symbol(Kind::Arrow, "`←`")).parse(input)?;
    let (rest, elements) = commas(for_element, rest)?;
    let (rest, body) = preceded(symbol(Kind::Do, "DO"), body).parse(rest)?;
    Ok((rest, StmtKind::For(Box::new(For { variable, elements, body }))))
}

fn for_element(input: Input<'_>) -> Parsed<'_, ForElement> {
    let after = |kind, what| opt(preceded(symbol(kind, what), cut(expression)));
    let (rest, (start, step)) = (expression, after(Kind::Step, "STEP")).parse(input)?;
    let (rest, until) =
        if step.is_some() { after(Kind::Until, "UNTIL").parse(rest)? } else { (rest, None) };
    let (rest, condition) =
        if until.is_none() { after(Kind::While, "WHILE").parse(rest)? } else { (rest, None) };
    if step.is_some() && until.is_none() && condition.is_none() {
        return Err(rest.expected("UNTIL"));
    }
    Ok((rest, ForElement { start, step, until, condition }))
}

fn double_part(input: Input<'_>) -> Parsed<'_, DoublePart> {
    use Kind::{Arrow, Close, Comma, Minus, Plus, Slash, Times};
    match [kind(input, 0), kind(input, 1)] {
        [Plus | Minus | Times | Slash | Arrow, Comma | Close] => {
            Ok((input.skip(1), DoublePart::Operator(position(input))))
        }
        _ => expression.map(DoublePart::Operand).parse(input),
    }
}

/// The items between two brackets, of which the first is next.
pub fn items(input: Input<'_>) -> Parsed<'_, Stmt> {
    placed(input, |input| {
        let (rest, items) = commas(item, input.skip(1))?;
        let is_square = kind(input, 0) == Kind::OpenBracket;
        let (rest, _) =
            if is_square { close_bracket(rest)? } else { symbol(Kind::Close, "`)`")(rest)? };
        Ok((rest, StmtKind::Items(items)))
    })
}

fn item(input: Input<'_>) -> Parsed<'_, Stmt> {
    match kind(input, 0) {
        Kind::OpenBracket => items(input),
        Kind::For => placed(input, |input| for_clause(input.skip(1), item)),
        _ => placed(input, |input| expression.map(StmtKind::Item).parse(input)),
    }
}

fn io(verb: Verb, open: Input<'_>) -> Parsed<'_, StmtKind> {
    let mut io =
        Io { verb, arguments: Vec::new(), carriage: None, editing: None, end_of_file: None };
    let mut rest = open;
    loop {
        rest = io_argument(rest.skip(1), &mut io)?.0;
        if comma(rest).is_err() {
            break;
        }
    }
    rest = symbol(Kind::Close, "`)`")(rest)?.0;
    if kind(rest, 0) == Kind::OpenBracket {
        // The second label is for a parity error, which cannot happen any more.
        let parity = opt(preceded(symbol(Kind::Colon, "`:`"), expression));
        (rest, (io.end_of_file, _, _)) =
            (opt(expression), parity, close_bracket).parse(rest.skip(1))?;
    }
    Ok((rest, StmtKind::Io(Box::new(io))))
}

fn io_argument<'a>(input: Input<'a>, io: &mut Io) -> Parsed<'a, ()> {
    let may_edit = io.editing.is_none() && io.arguments.len() < 2;
    let (rest, editing) = match [kind(input, 0), kind(input, 1)] {
        [Kind::Less, _] if may_edit => {
            let (rest, phrases) = format::format(input)?;
            (rest, Editing::Format(phrases))
        }
        [Kind::Slash, Kind::Comma | Kind::Close] if may_edit => (input.skip(1), Editing::Free),
        [Kind::Slash | Kind::Star, _] if may_edit => {
            (skip_to(input, |kind| matches!(kind, Kind::Comma | Kind::Close)), Editing::Other)
        }
        _ => {
            let (mut rest, argument) = item(input)?;
            if io.arguments.is_empty() && kind(rest, 0) == Kind::OpenBracket {
                (rest, (io.carriage, _)) = (opt(expression), close_bracket).parse(rest.skip(1))?;
            }
            io.arguments.push(argument);
            return Ok((rest, ()));
        }
    };
    io.editing = Some(editing);
    Ok((rest, ()))
}
