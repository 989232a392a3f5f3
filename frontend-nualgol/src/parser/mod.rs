//! Basic symbols into the syntax tree. After an error, parsing goes on at the next statement.

mod declaration;
mod expression;
mod format;
mod statement;

use algolx_ir::Note;
use algolx_source::parse::{Parsed, SyntaxError, Token, TokenStream, Tokens, spanned, token};
use algolx_source::{Diagnostic, SourceFile};
use nom::Parser;
use nom::multi::separated_list1;

use crate::ast::{Block, Directive, Element, ItemKind, Name};
use crate::deck;
use crate::directives::Action;
use crate::message::Message;
use crate::token::{Lexeme, Sign, Symbol, Word};

type Input<'a> = Tokens<'a, Lexeme>;
type Result<'a, T> = Parsed<'a, Lexeme, T>;

const AN_EXPRESSION: &str = "an expression";
const AN_IDENTIFIER: &str = "an identifier";

pub fn parse(
    file: &SourceFile,
    tokens: Vec<Token<Lexeme>>,
    cards: &deck::Element<'_>,
) -> (Element, Vec<Diagnostic>) {
    let stream = TokenStream::new(file, tokens);
    let element = element(stream.start(), cards);
    (element, stream.take_diagnostics())
}

fn element(start: Input<'_>, cards: &deck::Element<'_>) -> Element {
    let (mut input, mut items, mut doc) = (start, Vec::new(), Vec::new());
    let mut is_external = cards.options.contains(&Action::ExternalCompilation);
    while statement::starts_directive(input) {
        let (rest, item) = statement::recovering(input);
        is_external |= matches!(&item.kind, ItemKind::Directive(it) if asks_external(it));
        items.push(item);
        input = rest.skip(usize::from(is_sign(rest, 0, Sign::Separator)));
    }
    let is_enclosed = is_word(input, 0, Word::Begin);
    let (rest, mut block) = if is_enclosed {
        doc.extend(comments(notes(input)));
        let (rest, mut block) = statement::block(input);
        doc.extend(take_opening_comments(&mut block));
        (rest, block)
    } else if declaration::starts_declaration(input) {
        statement::items(input)
    } else {
        let error = Message::MissingBegin.at(input.span(), "a program is a block");
        input.report(error.with_hint("start with `BEGIN`; no label may stand before it"));
        (input.skip(input.as_slice().len() - 1), Block::default())
    };
    block.last_notes.extend(termination(rest, is_enclosed));
    let is_statement = |item: &&crate::ast::Item| {
        !matches!(item.kind, ItemKind::Declaration(_) | ItemKind::Directive(_) | ItemKind::Empty)
    };
    let first_statement = block.items.iter().find(is_statement).map(|item| item.span);
    if let Some(span) = first_statement.filter(|_| !is_enclosed) {
        let error = Message::MissingBegin.at(span, "only procedures may stand outside a block");
        input.report(error.with_hint("put the program between `BEGIN` and `END`"));
    }
    items.append(&mut block.items);
    let is_program = is_enclosed && (first_statement.is_some() || !is_external);
    let bare = |it: &Token<Lexeme>| Token { kind: it.kind.symbol.clone(), span: it.span };
    let read = &start.as_slice()[..start.as_slice().len() - rest.as_slice().len()];
    Element {
        doc,
        block: Block { items, ..block },
        is_program,
        options: cards.options.clone(),
        symbols: read.iter().map(bare).collect(),
        cards: cards.cards.iter().fold(input.span(), |all, card| all.to(card.span)),
        span: input.span(),
    }
}

fn asks_external(directive: &Directive) -> bool {
    directive.is_set && directive.actions().any(|(action, _)| action == Action::ExternalCompilation)
}

/// Checks what follows the last `END`, and gives the comments there.
fn termination(mut input: Input<'_>, is_enclosed: bool) -> Vec<Note> {
    let mut last_notes = notes(input).to_vec();
    while is_sign(input, 0, Sign::Separator) {
        input = input.skip(1);
        last_notes.extend_from_slice(notes(input));
    }
    last_notes.retain(|note| is_enclosed && matches!(note, Note::Comment(_)));
    let is_end = |token: &Token<Lexeme>| token.kind.symbol == Symbol::Word(Word::End);
    if symbol(input, 0) == &Symbol::EndOfText {
        return last_notes;
    } else if !is_enclosed {
        input.report(Message::BlockStructure.at(input.span(), "this `END` has no `BEGIN`"));
    } else {
        let hint = match input.as_slice().iter().any(is_end) {
            true => "a `BEGIN` may be missing above; each element needs an `@ALG` card or a file",
            false => "data follow an `@XQT` card, or come from standard input",
        };
        let warning =
            Message::ImproperTermination.at(input.span(), "the remaining cards are ignored");
        input.report(warning.with_hint(hint));
    }
    last_notes
}

fn symbol(input: Input<'_>, ahead: usize) -> &Symbol {
    input.peek(ahead).map_or(&Symbol::EndOfText, |lexeme| &lexeme.symbol)
}

fn notes(input: Input<'_>) -> &[Note] {
    input.peek(0).map_or(&[], |lexeme| &lexeme.notes)
}

fn comments(notes: &[Note]) -> impl Iterator<Item = String> {
    notes.iter().filter_map(|note| match note {
        Note::Comment(text) | Note::Trailing(text) => Some(text.clone()),
        Note::Gap => None,
    })
}

/// The comments that directly follow a block's `BEGIN`, which describe it.
fn take_opening_comments(block: &mut Block) -> Vec<String> {
    let first = block.items.iter_mut().find(|item| !item.kind.is_directive());
    let notes = first.map_or(&mut block.last_notes, |item| &mut item.notes);
    let count = notes.iter().take_while(|note| matches!(note, Note::Comment(_))).count();
    comments(notes.drain(..count).as_slice()).collect()
}

fn is_word(input: Input<'_>, ahead: usize, word: Word) -> bool {
    symbol(input, ahead) == &Symbol::Word(word)
}

fn is_sign(input: Input<'_>, ahead: usize, sign: Sign) -> bool {
    symbol(input, ahead) == &Symbol::Sign(sign)
}

fn word<'a>(word: Word) -> impl Fn(Input<'a>) -> Result<'a, ()> {
    token(word.quoted(), move |next: &Lexeme| (next.symbol == Symbol::Word(word)).then_some(()))
}

fn sign<'a>(sign: Sign) -> impl Fn(Input<'a>) -> Result<'a, ()> {
    token(sign.quoted(), move |next: &Lexeme| (next.symbol == Symbol::Sign(sign)).then_some(()))
}

fn name(input: Input<'_>) -> Result<'_, Name> {
    let identifier = token(AN_IDENTIFIER, |next: &Lexeme| match &next.symbol {
        Symbol::Identifier(text) => Some(text.clone()),
        _ => None,
    });
    spanned(identifier).map(|(text, span)| Name { text, span }).parse(input)
}

/// One or more, with commas between. After a comma there is no way back.
fn comma_list<'a, T>(
    item: impl Parser<Input<'a>, Output = T, Error = SyntaxError>,
) -> impl Parser<Input<'a>, Output = Vec<T>, Error = SyntaxError> {
    separated_list1(sign(Sign::Comma), nom::combinator::cut(item))
}

fn bracketed<'a, T>(
    inner: impl Parser<Input<'a>, Output = T, Error = SyntaxError>,
) -> impl Parser<Input<'a>, Output = T, Error = SyntaxError> {
    nom::sequence::delimited(sign(Sign::Open), inner, sign(Sign::Close))
}

/// Gives a syntax error the original's number, and a hint. Returns where the error is.
fn report<'a>(input: Input<'a>, error: nom::Err<SyntaxError>) -> Input<'a> {
    let explanation = input.explain(error);
    let (at, expected) = (explanation.at, explanation.expected);
    if expected.is_empty() {
        input.report(explanation.diagnostic);
        return at;
    }
    let expects = |what| expected.contains(&what);
    let (message, hint) = match symbol(at, 0) {
        Symbol::Word(_) if expected == [AN_IDENTIFIER] => {
            (Message::ReservedIdentifier, Some("choose another name"))
        }
        Symbol::Sign(Sign::Plus | Sign::Minus) if expects(AN_EXPRESSION) => {
            (Message::ImproperOperand, Some("put a signed operand in parentheses: `A*(-B)`"))
        }
        Symbol::Word(Word::If) if expects(AN_EXPRESSION) => {
            (Message::ImproperOperand, Some("put the conditional expression in parentheses"))
        }
        _ if expects(AN_EXPRESSION) || expects(AN_IDENTIFIER) => (Message::ImproperOperand, None),
        Symbol::Sign(Sign::Assign | Sign::Less | Sign::Greater) if !expects("`$`") => {
            (Message::WrongDelimiter, Some("the relations are LSS, LEQ, EQL, GEQ, GTR and NEQ"))
        }
        Symbol::Word(Word::Else) => {
            (Message::WrongDelimiter, Some("no `$` may stand before `ELSE`"))
        }
        Symbol::Sign(Sign::Separator) if expects("`)`") => {
            (Message::IllegalConstruction, Some("a right parenthesis is missing"))
        }
        Symbol::Sign(Sign::Close) if expects("`$`") => {
            (Message::IllegalConstruction, Some("there is a right parenthesis too many"))
        }
        Symbol::Sign(_) | Symbol::EndOfText => (Message::WrongDelimiter, None),
        _ if expects("`$`") => (Message::MissingDelimiter, Some("statements are separated by `$`")),
        Symbol::Word(_) => (Message::WrongDelimiter, None),
        _ => (Message::MissingDelimiter, None),
    };
    let diagnostic = message.at(at.span(), explanation.diagnostic.message);
    input.report(Diagnostic { hint: hint.map(str::to_owned), ..diagnostic });
    at
}
