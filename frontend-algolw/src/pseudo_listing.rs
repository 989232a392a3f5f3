//! Coordinates, and the listing that the trace and the counts quote (Deck Setup, 4.1).

use std::collections::HashMap;

use algolx_source::parse::Token;
use algolx_source::{SourceFile, Span};

use crate::ast::{Body, Constant, DeclarationKind, Node, NodeKind, Procedure};
use crate::token::Symbol;

/// The symbols of a compilation, which are its text without comments and sequence fields.
pub struct Symbols<'a> {
    file: &'a SourceFile,
    tokens: Vec<Token<Symbol>>,
    coordinates: Vec<(Span, u32)>,
}

/// Where each coordinate starts. It goes up by one after each `;`, `BEGIN` and `ELSE` (4.1.1).
pub fn coordinates(tokens: &[Token<Symbol>]) -> impl Iterator<Item = (Span, u32)> {
    let marks = (tokens.iter())
        .filter(|it| matches!(it.kind, Symbol::Semicolon | Symbol::Begin | Symbol::Else))
        .map(|Token { span, .. }| Span { start: span.end, ..*span });
    tokens.first().map(|first| first.span).into_iter().chain(marks).zip(0..)
}

impl<'a> Symbols<'a> {
    pub fn new(file: &'a SourceFile, tokens: &[Token<Symbol>]) -> Self {
        Self { file, tokens: tokens.to_vec(), coordinates: coordinates(tokens).collect() }
    }

    fn coordinate(&self, offset: u32) -> usize {
        self.coordinates.partition_point(|(span, _)| span.start <= offset).saturating_sub(1)
    }

    fn position(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    fn between(&self, start: u32, end: u32) -> &[Token<Symbol>] {
        self.tokens.get(self.position(start)..self.position(end)).unwrap_or_default()
    }

    pub fn is_one_symbol(&self, span: Span) -> bool {
        self.between(span.start, span.end).len() == 1
    }

    pub fn text(&self, span: Span) -> String {
        self.spelt(self.between(span.start, span.end))
    }

    /// One blank stands for whatever parts two symbols.
    fn spelt(&self, tokens: &[Token<Symbol>]) -> String {
        let (mut text, mut end) = (String::new(), u32::MAX);
        for Token { kind, span } in tokens {
            if span.start > end {
                text.push(' ');
            }
            end = span.end;
            match kind {
                Symbol::Constant(Constant::String(string)) => {
                    text.extend(["\"", &string.replace('"', "\"\""), "\""]);
                }
                Symbol::Goto => text.push_str("GOTO"),
                // The halves of `:=` and its kin may stand on two cards.
                _ => {
                    let written = self.file.slice(*span);
                    match written.contains(char::is_whitespace) {
                        true => text.extend(written.chars().take(1).chain(written.chars().last())),
                        false => text.push_str(written),
                    }
                }
            }
        }
        text
    }
}

#[derive(Clone)]
pub struct Line {
    pub coordinate: usize,
    pub depth: usize,
    pub text: String,
    pub is_counted: bool,
}

#[derive(Clone, Default)]
pub struct Listing {
    pub lines: Vec<Line>,
    /// The counted lines, by the span of their statement or declaration.
    pub numbers: HashMap<Span, usize>,
}

impl Listing {
    pub fn add_main(&mut self, symbols: &Symbols<'_>, main: &Node) {
        Lister { listing: self, symbols }.statement(main, 0);
    }

    pub fn add_procedure(&mut self, symbols: &Symbols<'_>, procedure: &Procedure) {
        Lister { listing: self, symbols }.procedure(procedure, 0);
    }
}

struct Lister<'a> {
    listing: &'a mut Listing,
    symbols: &'a Symbols<'a>,
}

impl Lister<'_> {
    /// Lists the symbols from `start` to `end`. The line counts the executions of any `owner`.
    fn line(&mut self, (start, end): (u32, u32), depth: usize, owner: Option<Span>) {
        let symbols = self.symbols;
        let tokens = symbols.between(start, end);
        let Some(first) = tokens.first() else { return };
        let mut text = symbols.spelt(tokens);
        let next = symbols.tokens.get(symbols.position(end));
        if next.is_some_and(|it| it.kind == Symbol::Semicolon) && !text.ends_with(';') {
            text.push(';');
        }
        self.listing.numbers.extend(owner.map(|span| (span, self.listing.lines.len())));
        let (coordinate, is_counted) = (symbols.coordinate(first.span.start), owner.is_some());
        self.listing.lines.push(Line { coordinate, depth, text, is_counted });
    }

    /// Lists the symbol that starts or ends just before `offset`.
    fn symbol_before(&mut self, offset: u32, depth: usize) {
        let position = self.symbols.position(offset).checked_sub(1);
        if let Some(Token { span, .. }) = position.and_then(|it| self.symbols.tokens.get(it)) {
            self.line((span.start, span.end), depth, None);
        }
    }

    fn procedure(&mut self, Procedure { body, span, .. }: &Procedure, depth: usize) {
        match body {
            Body::Here(body) => self.clause(*span, body, depth),
            Body::External(..) => self.line((span.start, span.end), depth, None),
        }
    }

    /// Lists what stands before `body`, and then that.
    fn clause(&mut self, whole: Span, body: &Node, depth: usize) {
        let end = if matches!(body.kind, NodeKind::Empty) { whole.end } else { body.span.start };
        self.line((whole.start, end), depth, Some(whole));
        self.statement(body, depth + 1);
    }

    fn statement(&mut self, node: &Node, depth: usize) {
        let span = node.span;
        match &node.kind {
            NodeKind::Empty => {}
            NodeKind::For { body, .. } | NodeKind::While { body, .. } => {
                self.clause(span, body, depth);
            }
            NodeKind::If { condition, then, otherwise } => {
                let after = |offset| self.symbols.between(offset, span.end).first();
                let clause_end = after(condition.span.end).map_or(span.end, |it| it.span.end);
                let is_empty = matches!(then.kind, NodeKind::Empty);
                let word = after(if is_empty { clause_end } else { then.span.end });
                let word = word.map(|it| (it.span.start, it.span.end));
                self.line((span.start, clause_end), depth, Some(span));
                self.statement(then, depth + 1);
                if let (Some(otherwise), Some(word)) = (otherwise, word) {
                    self.line(word, depth, None);
                    // A chain of `ELSE IF` stays at one depth.
                    let is_chain = matches!(otherwise.kind, NodeKind::If { .. });
                    self.statement(otherwise, depth + usize::from(!is_chain));
                }
            }
            NodeKind::CaseStatement { selector, arms } => {
                let rest = self.symbols.between(selector.span.end, span.end);
                if let [of, begin, ..] = rest {
                    self.line((span.start, of.span.end), depth, Some(span));
                    self.line((begin.span.start, begin.span.end), depth, None);
                }
                arms.iter().for_each(|arm| self.statement(arm, depth + 1));
                self.symbol_before(span.end, depth);
            }
            NodeKind::Block(block) => {
                self.symbol_before(span.start + 1, depth);
                for declaration in &block.declarations {
                    let (span, inner) = (declaration.span, depth + 1);
                    match &declaration.kind {
                        DeclarationKind::Procedure(procedure) => self.procedure(procedure, inner),
                        // Its bounds are evaluated.
                        DeclarationKind::Arrays(..) => {
                            self.line((span.start, span.end), inner, Some(span));
                        }
                        _ => self.line((span.start, span.end), inner, None),
                    }
                }
                for labelled in &block.statements {
                    for label in &labelled.labels {
                        let colon = self.symbols.between(label.span.end, span.end).first();
                        let end = colon.map_or(label.span.end, |it| it.span.end);
                        self.line((label.span.start, end), depth, None);
                    }
                    self.statement(&labelled.statement, depth + 1);
                }
                self.symbol_before(span.end, depth);
            }
            _ => self.line((span.start, span.end), depth, Some(span)),
        }
    }
}
