//! The blocks and identifiers that a listing shows. It needs only the rules of scope (chapter 6),
//! so it also serves for a tree that is not whole.

use algolx_source::{Outline, ScopedWalk, SourceFile};

use crate::ast::{
    Block, Declaration, Expr, ExprKind, ForClause, Format, Item, ItemKind, Kind, Name, Procedure,
    Reference, Ty,
};
use crate::token::{Symbol, Word};
use crate::{deck, lower};

/// As much as can be told of the sources, whatever their errors.
pub fn outline(sources: &[SourceFile]) -> Outline {
    let mut resolver = Resolver::default();
    for file in sources {
        for cards in deck::split(file).elements {
            let (element, _) = crate::read_element(file, &cards);
            let [begin, end] = [Word::Begin, Word::End].map(Symbol::Word);
            resolver.outline.add_bracketed(&element.symbols, &begin, &end);
            resolver.block(&element.block);
        }
    }
    resolver.outline
}

#[derive(Default)]
struct Resolver {
    outline: Outline,
}

impl ScopedWalk for Resolver {
    fn outline(&mut self) -> &mut Outline {
        &mut self.outline
    }
}

impl Resolver {
    fn declare<'a>(&mut self, names: impl IntoIterator<Item = &'a Name>, kind: &str) {
        for name in names {
            self.declare_in_scope(name.key(), name.span, &name.text, kind);
        }
    }

    fn refer(&mut self, name: &Name) {
        if !self.use_in_scope(name.key(), name.span) {
            let kind = if lower::is_standard(name) { "standard" } else { "undefined" };
            self.outline.add_undeclared_use(name.span, &name.text, kind);
        }
    }

    fn block(&mut self, block: &Block) {
        block.declarations().for_each(|declaration| self.sizes(declaration));
        self.in_scope(|this| {
            block.declarations().for_each(|declaration| this.declare_names(declaration));
            block.items.iter().for_each(|item| this.declare_labels(item));
            block.items.iter().for_each(|item| this.item(item));
        });
    }

    /// Bounds and lengths do not see the names of their own block (6.5).
    fn sizes(&mut self, declaration: &Declaration) {
        let bounds: Vec<_> = match declaration {
            Declaration::Arrays(_, segments) => segments.iter().flat_map(|it| &it.bounds).collect(),
            Declaration::Strings(strings) => {
                strings.iter().for_each(|string| self.lengths(&string.parts));
                strings.iter().flat_map(|string| &string.bounds).collect()
            }
            _ => return,
        };
        self.expressions(bounds.into_iter().flat_map(|(lower, upper)| [lower, upper]));
    }

    fn lengths(&mut self, parts: &[Expr]) {
        for part in parts {
            match part.substring_declaration() {
                Some(inner) => self.lengths(&inner.arguments),
                None => self.expression(part),
            }
        }
    }

    fn declare_names(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Simple(ty, names) => self.declare(names, &spelt(Kind::Simple(*ty))),
            Declaration::Arrays(ty, segments) => {
                self.declare(segments.iter().flat_map(|it| &it.names), &spelt(Kind::Array(*ty)));
            }
            Declaration::Strings(strings) => {
                for string in strings {
                    let kind = if string.bounds.is_empty() { Kind::Simple } else { Kind::Array };
                    self.declare([&string.name], &spelt(kind(Ty::String)));
                    self.declare_substrings(&string.name, &string.parts);
                }
            }
            Declaration::Switch(name, _) => self.declare([name], "switch"),
            Declaration::Formats(formats) => self.declare(formats.iter().map(|it| &it.0), "format"),
            Declaration::Lists(lists) => self.declare(lists.iter().map(|it| &it.0), "list"),
            Declaration::Procedure(procedure) => {
                let linkage = if procedure.body.is_some() { "" } else { "external " };
                let kind = spelt(Kind::Procedure(procedure.result));
                self.declare([&procedure.name], &format!("{linkage}{kind}"));
            }
            Declaration::External { result, names, .. } => {
                self.declare(names, &format!("external {}", spelt(Kind::Procedure(*result))));
            }
            Declaration::Local => {}
        }
    }

    fn declare_substrings(&mut self, main: &Name, parts: &[Expr]) {
        for Reference { name, arguments, .. } in
            parts.iter().filter_map(Expr::substring_declaration)
        {
            self.declare([name], &format!("substring of {main}"));
            self.declare_substrings(name, arguments);
        }
    }

    fn declare_labels(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Block(block) if block.has_own_scope() => return,
            ItemKind::Labelled(name, _) => self.declare([name], "label"),
            _ => {}
        }
        item.kind.inner_items().for_each(|inner| self.declare_labels(inner));
    }

    fn procedure(&mut self, Procedure { formals, body, .. }: &Procedure) {
        self.in_scope(|this| {
            for formal in formals {
                let passing = if formal.by_value { " value" } else { "" };
                this.declare([&formal.name], &format!("{}{passing} parameter", spelt(formal.kind)));
            }
            if let Some(body) = body {
                this.in_scope(|this| {
                    this.declare_labels(body);
                    this.item(body);
                });
            }
        });
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Block(block) if block.has_own_scope() => return self.block(block),
            ItemKind::Declaration(Declaration::Procedure(procedure)) => self.procedure(procedure),
            ItemKind::Declaration(Declaration::Switch(_, entries)) => self.expressions(entries),
            ItemKind::Declaration(Declaration::Lists(lists)) => {
                self.expressions(lists.iter().flat_map(|(_, elements)| elements));
            }
            ItemKind::Declaration(Declaration::Formats(formats)) => {
                formats.iter().for_each(|(_, format)| self.format(format));
            }
            ItemKind::Directive(directive) => {
                self.expressions(directive.named.iter().flat_map(|it| &it.arguments));
            }
            ItemKind::Assignment(targets, value) => {
                targets.iter().for_each(|target| self.reference(target));
                self.expression(value);
            }
            ItemKind::Call(reference) => self.reference(reference),
            ItemKind::Goto(expr) | ItemKind::If(expr, ..) => self.expression(expr),
            ItemKind::For(clause, _) => self.clause(clause),
            _ => {}
        }
        item.kind.inner_items().for_each(|inner| self.item(inner));
    }

    fn clause(&mut self, clause: &ForClause) {
        self.reference(&clause.variable);
        self.expressions(clause.expressions());
    }

    fn format(&mut self, format: &Format) {
        self.expressions(format.computations().iter().map(|computation| computation.expr));
    }

    fn reference(&mut self, reference: &Reference) {
        self.refer(&reference.name);
        self.expressions(reference.substring.iter().chain(&reference.arguments));
    }

    fn expressions<'a>(&mut self, all: impl IntoIterator<Item = &'a Expr>) {
        all.into_iter().for_each(|expr| self.expression(expr));
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Reference(reference) => self.reference(reference),
            ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Binary(_, left, right) => self.expressions([&**left, right]),
            ExprKind::If(condition, then, otherwise) => {
                self.expressions([&**condition, then, otherwise])
            }
            ExprKind::Parentheses(inner) => self.expressions(inner),
            ExprKind::For(clause, body) => {
                self.clause(clause);
                self.expression(body);
            }
            ExprKind::Format(format) => self.format(format),
            _ => {}
        }
    }
}

/// A kind in the words of its declaration.
fn spelt(kind: Kind) -> String {
    let words = match kind {
        Kind::Simple(ty) => ty.to_string(),
        Kind::Array(ty) => format!("{ty} array"),
        Kind::Procedure(Some(ty)) => format!("{ty} procedure"),
        Kind::Procedure(None) => "procedure".to_owned(),
        other => format!("{other:?}"),
    };
    words.to_lowercase()
}
