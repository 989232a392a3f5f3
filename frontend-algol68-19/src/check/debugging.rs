//! The numbers of blocks and units (A7.3), and what `DUMP` shows.

use std::collections::HashMap;

use algolx_source::Span;

use super::{Checker, Meaning};
use crate::mode::Mode;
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
    pub(super) fn in_block<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.numbering.blocks += 1;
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

    /// The plain values, and rows of them, that identifiers give here, in the order of the source.
    pub(super) fn dump(&self, span: Span) -> StatKind {
        if self.options.no_debug {
            return StatKind::Skip;
        }
        let innermost: HashMap<_, _> = self.ranges.iter().flatten().collect();
        let mut visible: Vec<_> = innermost.into_iter().collect();
        visible.sort_by_key(|(name, (_, declared))| (*declared, *name));
        let items = visible.into_iter().filter_map(|(name, (meaning, _))| {
            let Meaning::Symbol(symbol) = *meaning else { return None };
            let item = self.tree.applied(symbol, span);
            match item.mode.referent().unwrap_or(&item.mode) {
                Mode::Plain(_) => Some((name.clone(), item.dereference())),
                Mode::Row { element, .. } if element.plain().is_some() => {
                    Some((name.clone(), item))
                }
                _ => None,
            }
        });
        StatKind::Dump(items.collect())
    }
}
