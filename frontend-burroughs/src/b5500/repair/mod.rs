//! Writes a parsed deck in Algol W, with the same meaning.

mod advice;
mod arithmetic;
mod assignment;
mod block;
mod call;
mod code;
mod declaration;
mod double;
mod dump;
mod edited;
mod expression;
mod fill;
mod formats;
mod intrinsic;
mod library;
mod loops;
mod partial_words;
mod procedure;
mod statement;
mod transfer;

use std::collections::HashSet;

use algolx_source::{Diagnostic, Span};

use self::code::{Action, Code};
pub use self::intrinsic::is_standard;
use super::ast::{Expr, Stmt};
use super::deck::{Cards, MARGIN};
use super::flag::Advice;
use super::lex::{Kind, Pos, plain};
use super::model::{Direction, Id, Model, Rep};
use super::output::{Piece, Text, text};
use super::spelling;

/// What was found on the way.
#[derive(Default)]
pub struct Findings {
    /// One warning for each `?`.
    pub flags: Vec<Diagnostic>,
    /// Errors, and warnings of differences that leave the translation usable.
    pub others: Vec<Diagnostic>,
}

/// `is_whole` says that every name must be declared in the deck.
pub fn translate(
    model: &Model<'_>,
    cards: &Cards<'_>,
    program: &Stmt,
    is_whole: bool,
) -> (Text, Findings) {
    let mut repair = Repair {
        model,
        cards,
        is_whole,
        findings: Findings::default(),
        procedures: Vec::new(),
        direction: Direction::Output,
        called: HashSet::new(),
        owns: Vec::new(),
        labels: 0,
        prints: false,
        phrases_written: 0,
    };
    let text = repair.program(program);
    (text, repair.findings)
}

struct Repair<'m, 'a> {
    model: &'m Model<'a>,
    cards: &'m Cards<'m>,
    is_whole: bool,
    findings: Findings,
    /// The procedures that enclose what is being translated.
    procedures: Vec<Id>,
    /// What the items of the list that is being translated are for.
    direction: Direction,
    /// The formats and lists that must become procedures.
    called: HashSet<(Id, Direction)>,
    /// The declarations that move to the outermost block, each with its place in the deck.
    owns: Vec<(Pos, Text)>,
    /// How many labels have been made up.
    labels: usize,
    prints: bool,
    phrases_written: usize,
}

impl Repair<'_, '_> {
    fn kind(&self, at: Pos) -> Kind {
        self.model.kind(at)
    }

    fn spelt(&self, at: Pos) -> &str {
        &self.model.tokens[at].text
    }

    fn span(&self, first: Pos, last: Pos) -> Span {
        let (first, last) = (&self.model.tokens[first], &self.model.tokens[last.max(first)]);
        if first.line == last.line { first.span.to(last.span) } else { first.span }
    }

    /// A token as the paper's table has it, where it stood.
    fn keep(&self, at: Pos) -> Text {
        swap(at, spelling::symbol(&self.model.tokens[at], self.model.is_long(at)))
    }

    /// Tokens as they were punched.
    fn punched(&self, first: Pos, end: Pos) -> Text {
        let punched = |at| match self.kind(at) {
            Kind::String => swap(at, format!("\"{}\"", self.spelt(at))),
            _ => swap(at, plain(self.spelt(at))),
        };
        Text::join((first..end).map(punched), "")
    }

    /// Tokens that Algol W has no use for, kept for the reader.
    fn commented(&self, first: Pos, end: Pos) -> Text {
        self.punched(first, end).around(Piece::OpenComment, Piece::CloseComment)
    }

    fn flag(&mut self, first: Pos, last: Pos, advice: Advice) -> Piece {
        self.findings.flags.push(advice.at(self.span(first, last)));
        Piece::Flag
    }

    /// Tokens that are left to be translated by hand.
    fn flagged(&mut self, first: Pos, end: Pos, advice: Advice) -> Text {
        let flag = self.flag(first, end.saturating_sub(1), advice);
        let is_row = |at: Pos| matches!(self.kind(at + 1), Kind::CloseBracket | Kind::Comma);
        let token = |at| match self.kind(at) {
            Kind::Star if is_row(at) => swap(at, "*"),
            _ => self.model.binding(at).map_or(self.keep(at), |id| swap(at, self.name(id))),
        };
        Text::join((first..end).map(token), "").around(flag, "")
    }

    fn flagged_expr(&mut self, expr: &Expr, advice: Advice) -> Code {
        Code::primary(self.flagged(expr.first, expr.last + 1, advice), Rep::Unknown)
    }

    fn flagged_statement(&mut self, stmt: &Stmt, advice: Advice) -> Action {
        Action::simple(self.flagged(stmt.first, stmt.end, advice))
    }

    /// Tells of a difference that needs no repair by hand.
    fn warn(&mut self, first: Pos, last: Pos, advice: Advice) {
        self.findings.others.push(advice.at(self.span(first, last)));
    }

    /// Reports what the B5500's compiler would have refused.
    fn error(&mut self, expr: &Expr, message: impl Into<String>, hint: &str) -> Code {
        let span = self.span(expr.first, expr.last);
        self.findings.others.push(Diagnostic::error(span, message).with_hint(hint));
        Code::primary("0", Rep::Unknown)
    }

    fn undeclared(&mut self, expr: &Expr) -> Code {
        if !self.is_whole {
            return self.flagged_expr(expr, advice::ELSEWHERE);
        }
        let message = format!("`{}` is not declared", self.spelt(expr.first));
        self.error(expr, message, "declare it at the head of a block, or correct its spelling")
    }

    fn name(&self, id: Id) -> &str {
        &self.model[id].name
    }

    /// A name made up for something that belongs to `id`.
    fn suffixed(&self, id: Id, suffix: &str) -> String {
        format!("{}_{suffix}", self.name(id).trim_end_matches('_'))
    }

    fn new_label(&mut self, purpose: &str) -> String {
        self.labels += 1;
        format!("{purpose}_L{}", self.labels)
    }

    fn starts_card(&self, at: Pos) -> bool {
        let tokens = self.model.tokens;
        at == 0 || tokens[at - 1].line < tokens[at].line
    }

    /// The column at which statements start on the card of a token, after any label.
    fn indent(&self, at: Pos) -> usize {
        let tokens = self.model.tokens;
        let line = self.cards.lines[tokens[at].line];
        let first = tokens.partition_point(|token| token.line < tokens[at].line);
        let is_prefix = |at: Pos| tokens.get(at).is_some_and(|token| token.kind == Kind::Colon);
        let start = match self.kind(first) {
            Kind::Name if is_prefix(first + 1) => first + 2,
            Kind::Begin => first + 1,
            _ => first,
        };
        if start > at || start == first {
            return line.indent;
        }
        (tokens[start].span.start as usize).saturating_sub(line.start).min(MARGIN / 2)
    }

    /// What parts a made-up statement from the one before: a new card like that of `like` if the
    /// token `next` starts a card, or else a blank.
    fn parting(&self, like: Pos, next: Pos) -> Text {
        if self.starts_card(next) { Piece::Break(self.indent(like)).into() } else { " ".into() }
    }
}

/// Other words in the place of a token.
fn swap(at: Pos, words: impl Into<Text>) -> Text {
    text![Piece::Gap(at), words]
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
