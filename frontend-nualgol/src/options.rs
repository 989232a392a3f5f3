//! The options and directives that silence warnings (9.2, 9.3).

use algolx_source::{Diagnostic, Severity, Span};

use crate::ast::{self, Directive, Item, ItemKind};
use crate::deck;

/// The warning that option Y is about.
const NEVER_ASSIGNED: &str = "93";

/// The warning that cards are ignored, which is too important to silence.
const CARDS_IGNORED: &str = "18";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Silence {
    All,
    NeverAssigned,
}

/// Where each kind of silence is turned on or off, in the order of the source.
#[derive(Default)]
pub struct Quiet(Vec<(Span, Silence, bool)>);

impl Quiet {
    pub fn note(&mut self, cards: &deck::Element<'_>, element: &ast::Element) {
        let start = cards.cards.first().map_or(element.span, |card| card.span);
        self.letters(start, "VY", false);
        self.letters(start, &cards.options, true);
        element.block.items.iter().for_each(|item| self.item(item));
    }

    fn letters(&mut self, at: Span, letters: &str, is_set: bool) {
        for (names, silence) in [("ANV", Silence::All), ("Y", Silence::NeverAssigned)] {
            if letters.contains(|letter| names.contains(letter)) {
                self.0.push((at, silence, is_set));
            }
        }
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Directive(Directive::Options { is_set, letters }) => {
                self.letters(item.span, letters, *is_set);
            }
            ItemKind::Directive(Directive::Utility { is_set, actions }) => {
                let silences = |key| matches!(key, "NOWARNINGS" | "ACCEPTERRORS");
                if actions.iter().any(|action| silences(action.name.key())) {
                    self.0.push((item.span, Silence::All, *is_set));
                }
            }
            ItemKind::Declaration(ast::Declaration::Procedure(procedure)) => {
                procedure.body.iter().for_each(|body| self.item(body));
            }
            other => other.inner_items().for_each(|inner| self.item(inner)),
        }
    }

    /// Only the original compiler's own warnings, which have numbers, can be silenced.
    pub fn silences(&self, diagnostic: &Diagnostic) -> bool {
        let is_on = |wanted| {
            let is_before =
                |at: &Span| at.file == diagnostic.span.file && at.start <= diagnostic.span.start;
            let last = self.0.iter().rfind(|(at, silence, _)| *silence == wanted && is_before(at));
            last.is_some_and(|&(_, _, is_set)| is_set)
        };
        diagnostic.severity == Severity::Warning
            && diagnostic.code.as_deref().filter(|code| *code != CARDS_IGNORED).is_some_and(
                |code| {
                    is_on(Silence::All) || code == NEVER_ASSIGNED && is_on(Silence::NeverAssigned)
                },
            )
    }
}
