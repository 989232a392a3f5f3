//! Puts comments and blank lines where they stood.

use std::collections::BTreeMap;

use algolx_ir::{Block, Expr, Note};
use algolx_source::{Comment, Comments, SourceFile, Span};

use crate::tree::{MAIN, Origin, RoutineId, Tree};

/// The comments of one compilation unit that have not been placed yet.
#[derive(Default)]
pub struct Notes<'a> {
    file: Option<&'a SourceFile>,
    comments: Comments,
}

impl<'a> Notes<'a> {
    /// Gives each unit the comments before it, in it, and on its last line.
    pub fn by_unit(
        tree: &Tree,
        files: Vec<(&'a SourceFile, Comments)>,
    ) -> BTreeMap<RoutineId, Self> {
        let mut notes = BTreeMap::from([(MAIN, Self::default())]);
        for (file, mut comments) in files {
            let mut units: Vec<_> = (tree.routines.iter())
                .filter(|(_, routine)| routine.origin == Origin::Unit)
                .filter(|(_, routine)| routine.span.file == file.id && routine.span.end > 0)
                .collect();
            units.sort_by_key(|(_, routine)| routine.span);
            let last = units.last().map(|(unit, _)| *unit);
            for (unit, routine) in units {
                let end = if Some(unit) == last { u32::MAX } else { routine.span.end };
                let mut own = comments.take_before(end);
                own.extend(comments.take_trailing(file, routine.span));
                notes.insert(unit, Self { file: Some(file), comments: Comments::new(own) });
            }
        }
        notes
    }

    pub fn take_before(&mut self, offset: u32) -> Vec<Comment> {
        self.comments.take_before(offset)
    }

    pub fn take_trailing(&mut self, statement: Span) -> Option<Comment> {
        self.comments.take_trailing(self.file?, statement)
    }

    /// Adds the comments that lead up to a declaration, but gives back those that adjoin it.
    pub fn take_description(&mut self, declaration: Span, block: &mut Block) -> Vec<Comment> {
        let mut comments = self.take_before(declaration.start);
        let starts: Vec<_> = comments.iter().map(|it| it.span).chain([declaration]).collect();
        let apart = starts.iter().rposition(|span| self.has_gap_before(*span)).unwrap_or(0);
        let description = comments.split_off(apart);
        self.add(comments, block);
        description
    }

    /// Adds the comments before `offset`.
    pub fn flush(&mut self, offset: u32, block: &mut Block) {
        let comments = self.take_before(offset);
        self.add(comments, block);
    }

    fn add(&self, comments: Vec<Comment>, block: &mut Block) {
        for comment in comments {
            self.keep_gap(comment.span, block);
            block.push(Expr::note(Note::Comment(comment.text), comment.span));
        }
    }

    pub fn keep_gap(&self, before: Span, block: &mut Block) {
        let is_repeated = block.last().is_none_or(|last| *last == Expr::note(Note::Gap, last.span));
        if !is_repeated && self.has_gap_before(before) {
            block.push(Expr::note(Note::Gap, before));
        }
    }

    fn has_gap_before(&self, span: Span) -> bool {
        self.file.is_some_and(|file| file.has_gap_before(span.start))
    }

    /// Adds the comment that follows a statement on its line.
    pub fn trail(&mut self, statement: Span, has_code: bool, block: &mut Block) {
        if let Some(Comment { text, span }) = self.take_trailing(statement) {
            let fits = has_code && !text.contains('\n');
            let note = if fits { Note::Trailing(text) } else { Note::Comment(text) };
            block.push(Expr::note(note, span));
        }
    }
}

pub fn texts(comments: Vec<Comment>) -> Vec<String> {
    comments.into_iter().map(|comment| comment.text).collect()
}
