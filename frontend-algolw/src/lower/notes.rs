//! Puts comments and blank lines back among the statements, as the source is walked in order.

use algolx_ir::{Block, Expr, Note};
use algolx_source::{Comment, Comments, SourceFile, Span};

use crate::ast::{self, DeclarationKind, Node, NodeKind};

#[derive(Default)]
pub struct Remarks<'a> {
    file: Option<&'a SourceFile>,
    comments: Comments,
    /// Taken from `comments`, but not placed after all.
    held: Vec<Comment>,
}

impl<'a> Remarks<'a> {
    pub fn new(file: &'a SourceFile, comments: Comments) -> Self {
        Self { file: Some(file), comments, held: Vec::new() }
    }

    fn take_before(&mut self, offset: u32) -> Vec<Comment> {
        let mut comments = std::mem::take(&mut self.held);
        comments.append(&mut self.comments.take_before(offset));
        comments
    }

    fn take_trailing(&mut self, span: Span) -> Option<Comment> {
        self.comments.take_trailing(self.file?, span)
    }

    fn has_gap_before(&self, span: Span) -> bool {
        self.file.is_some_and(|file| file.has_gap_before(span.start))
    }

    /// Keeps a blank line before `span`, unless it would open the block.
    fn gap(&self, span: Span, block: &mut Block) {
        if !block.is_empty() && span.start < span.end && self.has_gap_before(span) {
            block.push(Expr::note(Note::Gap, span));
        }
    }

    /// Adds the comments that stand before `offset`.
    pub fn flush(&mut self, offset: u32, block: &mut Block) {
        for comment in self.take_before(offset) {
            self.gap(comment.span, block);
            block.push(Expr::note(Note::Comment(comment.text), comment.span));
        }
    }

    /// Adds what stands before an item that is about to be lowered.
    pub fn lead_into(&mut self, span: Span, block: &mut Block) {
        self.flush(span.start, block);
        self.gap(span, block);
    }

    /// Adds a lowered item: first any comments from inside it, and last the one on its line.
    pub fn place(&mut self, span: Span, items: impl IntoIterator<Item = Expr>, block: &mut Block) {
        self.flush(span.end, block);
        let length = block.len();
        block.extend(items);
        if let Some(Comment { text, span }) = self.take_trailing(span) {
            let is_trailing = block.len() > length && !text.contains('\n');
            let note = if is_trailing { Note::Trailing(text) } else { Note::Comment(text) };
            block.push(Expr::note(note, span));
        }
    }

    /// The comments up to the end of a declaration, and the one on its last line.
    pub fn documentation(&mut self, span: Span) -> Vec<String> {
        let mut comments = self.take_before(span.end);
        comments.extend(self.take_trailing(span));
        comments.into_iter().map(|comment| comment.text).collect()
    }

    /// The comments that describe a procedure or a program: those before its body, and the one
    /// that opens the body if that is not plainly about something else.
    pub fn introduction(&mut self, body: &Node) -> Vec<String> {
        let mut comments = self.take_before(body.span.start);
        if let NodeKind::Block(block) = &body.kind {
            let begin = Span { end: body.span.start + "BEGIN".len() as u32, ..body.span };
            match self.take_trailing(begin) {
                Some(comment) => comments.push(comment),
                None if comments.is_empty() => comments.extend(self.opening(block)),
                None => {}
            }
        }
        comments.into_iter().map(|comment| comment.text).collect()
    }

    fn opening(&mut self, block: &ast::Block) -> Option<Comment> {
        let first_statement = (block.statements.first())
            .map(|first| first.labels.first().map_or(first.statement.span, |label| label.span));
        let first = block.declarations.first();
        let span = first.map(|declaration| declaration.span).or(first_statement)?;
        self.held = self.take_before(span.start);
        let is_procedure = first.is_some_and(|it| matches!(it.kind, DeclarationKind::Procedure(_)));
        let needs_one = is_procedure && !self.has_gap_before(span);
        (self.held.len() > usize::from(needs_one)).then(|| self.held.remove(0))
    }
}
