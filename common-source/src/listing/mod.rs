//! The listing of a program: a front end fills in an [`Outline`], which is then rendered.

mod cross_reference;
mod numbered;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::parse::Token;
use crate::{SourceFile, Span};

/// What a front end can tell of the structure of its sources, even if they have errors.
///
/// Facts may be added in any order, and more than once.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    blocks: BTreeSet<Span>,
    /// Each statement number, by the place from which it holds.
    numbers: BTreeMap<Span, u32>,
    declarations: BTreeMap<Span, Identifier>,
    /// The uses of each declaration.
    uses: BTreeMap<Span, BTreeSet<Span>>,
    undeclared: BTreeMap<Identifier, BTreeSet<Span>>,
    /// Where each name of the open scopes is declared, by its key. The innermost is last.
    scopes: Vec<HashMap<String, Span>>,
}

/// A walk over a tree that has an [`Outline`] resolve its names, by the usual rule of blocks.
pub trait ScopedWalk: Sized {
    fn outline(&mut self) -> &mut Outline;

    /// Does `work` in a new scope, inside the present one.
    fn in_scope(&mut self, work: impl FnOnce(&mut Self)) {
        self.outline().scopes.push(HashMap::new());
        work(self);
        self.outline().scopes.pop();
    }

    /// Like [`Outline::declare`]. Of two declarations with one `key` in a scope, the first holds.
    fn declare_in_scope(&mut self, key: impl Into<String>, span: Span, name: &str, kind: &str) {
        self.outline().declare(span, name, kind);
        if let Some(scope) = self.outline().scopes.last_mut() {
            scope.entry(key.into()).or_insert(span);
        }
    }

    /// Adds a use of the innermost declaration of `key`, and tells whether there is one.
    fn use_in_scope(&mut self, key: &str, span: Span) -> bool {
        let outline = self.outline();
        let declaration = outline.scopes.iter().rev().find_map(|scope| scope.get(key).copied());
        declaration.map(|declaration| outline.add_use(span, declaration)).is_some()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Identifier {
    name: String,
    kind: String,
}

impl Outline {
    /// Adds a block, from its first symbol to its last.
    pub fn add_block(&mut self, span: Span) {
        self.blocks.insert(span);
    }

    /// Adds the blocks that the brackets among `tokens` make, which needs no parsing. One that is
    /// never closed runs to the last token.
    pub fn add_bracketed<T: PartialEq>(&mut self, tokens: &[Token<T>], opener: &T, closer: &T) {
        let mut open = Vec::new();
        for Token { kind, span } in tokens {
            if kind == opener {
                open.push(*span);
            } else if kind == closer {
                self.blocks.extend(open.pop().map(|start| start.to(*span)));
            }
        }
        if let Some(last) = tokens.last() {
            self.blocks.extend(open.into_iter().map(|start| start.to(last.span)));
        }
    }

    /// Adds the number by which the original compiler knew the text at `span`. A line shows the
    /// first number that starts on it.
    pub fn add_number(&mut self, span: Span, number: u32) {
        self.numbers.insert(span, number);
    }

    /// Adds the identifier that is declared at `span`. Its `kind` is in the dialect's own words,
    /// in lower case, such as "real array".
    pub fn declare(&mut self, span: Span, name: impl Into<String>, kind: impl Into<String>) {
        self.declarations.insert(span, Identifier { name: name.into(), kind: kind.into() });
    }

    /// Adds a use of the identifier that is declared at `declaration`.
    pub fn add_use(&mut self, span: Span, declaration: Span) {
        self.uses.entry(declaration).or_default().insert(span);
    }

    /// Adds a use of an identifier that has no declaration in the sources: a standard one, an
    /// implicit one or an undefined one, as `kind` says.
    pub fn add_undeclared_use(
        &mut self,
        span: Span,
        name: impl Into<String>,
        kind: impl Into<String>,
    ) {
        let identifier = Identifier { name: name.into(), kind: kind.into() };
        self.undeclared.entry(identifier).or_default().insert(span);
    }

    /// Each source with its lines numbered, and then the cross-reference.
    pub fn render(&self, sources: &[SourceFile]) -> String {
        let mut parts: Vec<_> = sources.iter().map(|file| numbered::render(self, file)).collect();
        parts.extend(cross_reference::render(self, sources));
        crate::render::printable(&parts.join("\n"))
    }
}
