//! The numbers of blocks and units (A7.3).

use algolx_source::Span;

use super::Checker;
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::tree::{Position, Stat, StatKind};

/// How far the counting of one compilation unit has come.
#[derive(Default)]
pub(super) struct Numbering {
    blocks: u32,
    last: Position,
}

impl Checker<'_> {
    /// Checks a block, a loop's body or a routine, each of which has units of its own.
    pub(super) fn in_block<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        self.numbering.blocks += 1;
        self.list_number(span, self.numbering.blocks);
        let opening = Position { block: self.numbering.blocks, unit: 0 };
        let outer = std::mem::replace(&mut self.numbering.last, opening);
        let checked = check(self);
        self.numbering.last = outer;
        checked
    }

    fn mark(&self, position: Position, span: Span) -> Option<Stat> {
        self.options.debug.then_some(Stat { kind: StatKind::Mark(position), span })
    }

    pub(super) fn next_unit(&mut self, span: Span) -> Option<Stat> {
        self.numbering.last.unit += 1;
        self.mark(self.numbering.last, span)
    }

    /// Counts a phrase's own units, and gives the mark that goes before it.
    pub(super) fn count_units(&mut self, phrase: &Phrase) -> Option<Stat> {
        if matches!(phrase.kind, PhraseKind::Label(_)) {
            return None;
        }
        self.list_number(phrase.span, self.numbering.last.block);
        let span = Span { end: phrase.span.start, ..phrase.span };
        let mark = self.next_unit(span);
        match &phrase.kind {
            PhraseKind::Loop(_) => {
                return self.mark(Position { block: self.numbering.blocks + 1, unit: 1 }, span);
            }
            PhraseKind::Block(_) | PhraseKind::Procedure(_) | PhraseKind::Skip => return None,
            PhraseKind::Call { callee, arguments } if matches!(&*callee.name, "GET" | "PUT") => {
                let is_own = self.ranges.iter().any(|reach| reach.contains_key(&callee.name));
                self.numbering.last.unit += if is_own { 0 } else { arguments.len() as u32 };
            }
            _ => {}
        }
        mark
    }
}
