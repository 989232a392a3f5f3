//! Identifies identifiers (section 27) and checks modes (section 17).

mod call;
mod expression;
mod listing;
mod numbering;
mod statement;
mod units;

use std::collections::{HashMap, HashSet};

use algolx_source::{Diagnostic, Outline, Span};

use self::numbering::Numbering;
pub use self::units::check;
use crate::Options;
use crate::mode::Mode;
use crate::prelude::Entry;
use crate::syntax::ast::Identifier;
use crate::syntax::standard;
use crate::tree::{Label, LabelId, RoutineId, Symbol, SymbolId, Tree};

/// What an identifier stands for.
#[derive(Clone, Copy, Debug)]
enum Meaning {
    Symbol(SymbolId),
    Routine(RoutineId),
    Prelude(Entry),
    Label(LabelId),
    /// The label of the standard postlude (section 23).
    Exit,
    /// Declared further on in its range.
    Later,
    /// Its declaration has been reported.
    Faulty,
    /// Its lack of a declaration has been reported.
    Undefined,
}

impl Meaning {
    /// What an identifier means outside the program (section 23).
    fn standard(name: &str) -> Option<Self> {
        if name == "EXIT" { Some(Self::Exit) } else { Entry::find(name).map(Self::Prelude) }
    }
}

/// The defining occurrences in a reach (27.3).
type Reach = HashMap<String, (Meaning, Span)>;

struct Checker<'a> {
    tree: Tree,
    /// The ranges round the phrase in hand, outermost first.
    ranges: Vec<Reach>,
    routine: RoutineId,
    options: Options,
    numbering: Numbering,
    /// The constants that have been the code in a call of `ON`.
    given_to_on: HashSet<SymbolId>,
    diagnostics: &'a mut Vec<Diagnostic>,
    outline: Option<&'a mut Outline>,
}

impl Checker<'_> {
    fn error<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Option<T> {
        self.diagnostics.push(Diagnostic::error(span, message).with_hint(hint));
        None
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message).with_hint(hint));
    }

    /// Records a defining occurrence in the innermost range.
    fn define(&mut self, name: &Identifier, meaning: Meaning) {
        if self.ranges.last().is_some_and(|reach| reach.contains_key(&name.name)) {
            let message = format!("`{}` is declared twice in one range", name.name);
            self.error::<()>(name.span, message, "rename one of them");
        } else {
            self.bind(name, meaning);
        }
    }

    /// Gives an identifier of the innermost range its meaning from here on.
    fn bind(&mut self, name: &Identifier, meaning: Meaning) {
        if let Some(reach) = self.ranges.last_mut() {
            reach.insert(name.name.clone(), (meaning, name.span));
        }
    }

    fn identify(&mut self, applied: &Identifier) -> Option<Meaning> {
        let name = &applied.name;
        let declared = self.ranges.iter().rev().find_map(|reach| reach.get(name)).copied();
        self.list_use(applied, declared);
        match declared.map(|(meaning, _)| meaning).or_else(|| Meaning::standard(name)) {
            Some(Meaning::Faulty | Meaning::Undefined) => None,
            Some(Meaning::Later) => self.error(
                applied.span,
                format!("`{name}` is used before its declaration"),
                "move the declaration up; procedures that call each other go through a PROC \
                 variable (27.2)",
            ),
            Some(meaning) => Some(meaning),
            None => {
                self.diagnostics.push(standard::word(name, applied.span).unwrap_or_else(|| {
                    Diagnostic::error(applied.span, format!("`{name}` is not declared")).with_hint(
                        "declare it earlier in this or an enclosing range; a separately compiled \
                         procedure needs a pragmat",
                    )
                }));
                self.bind(applied, Meaning::Undefined);
                None
            }
        }
    }

    fn new_symbol(&mut self, name: &Identifier, mode: Mode, scope: Span) -> SymbolId {
        let symbol = Symbol::made_up(&name.spelling, mode, self.routine, name.span);
        self.tree.symbols.push(Symbol { identifier: Some(name.name.clone()), scope, ..symbol })
    }

    fn define_label(&mut self, name: &Identifier, scope: Span) {
        let label = Label {
            name: name.spelling.clone(),
            owner: self.routine,
            scope,
            span: name.span,
            is_target: false,
        };
        let label = self.tree.labels.push(label);
        self.define(name, Meaning::Label(label));
        self.list_declaration(name, "label");
    }
}

/// The values, if there is one for each item. Every item is checked in any case.
fn all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.collect::<Vec<_>>().into_iter().collect()
}
