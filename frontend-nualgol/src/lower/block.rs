//! Elements and blocks (chapter 6).

use algolx_ir::{Block, Expr, ExprKind, Note, Type};
use algolx_source::{Diagnostic, Span};

use super::Lowering;
use super::scope::{Context, Symbol};
use super::standard::STANDARD_IDENTIFIERS;
use crate::ast::{self, Declaration, Item, ItemKind, Name};
use crate::message::Message;

impl<'a> Lowering<'a> {
    pub(super) fn elements(&mut self, elements: &'a [ast::Element]) {
        for &(text, standard) in STANDARD_IDENTIFIERS {
            let name = Name { text: text.to_owned(), span: Span::default() };
            self.declare(&name, Symbol::Standard(standard));
        }
        let (programs, libraries): (Vec<_>, Vec<_>) = elements.iter().partition(|e| e.is_program);
        if let Some(second) = programs.get(1) {
            let error = Diagnostic::error(second.span, "this is a second main program");
            self.error(error.with_hint("an external procedure has no `BEGIN` around it"));
        }
        let contexts: Vec<Context> = libraries.iter().map(|library| self.export(library)).collect();
        let main = programs.first().map(|program| (*program, self.inner_context()));
        let mut body = if programs.is_empty() { Block::new() } else { self.if_table() };
        for (element, context) in libraries.into_iter().zip(contexts).chain(main) {
            self.program.doc.extend(element.doc.iter().cloned());
            self.within(context, |this| {
                let start = Some(element.span)
                    .filter(|_| element.is_program || element.block.has_variables());
                body.extend(this.block_in_scope(&element.block, start));
            });
        }
        let span = programs.first().map_or(Span::default(), |program| program.span);
        body.extend(self.resumption(span).filter(|_| !programs.is_empty()));
        let main = &mut self.program.procedures[self.program.main];
        (main.body, main.span) = (body, span);
        while let Some((context, job)) = self.jobs.pop_front() {
            self.within(context, job);
        }
        self.warn_of_unassigned();
    }

    /// Makes an element's procedures known to all `EXTERNAL` declarations (7.3.2).
    fn export(&mut self, element: &'a ast::Element) -> Context {
        let context = self.inner_context();
        for declaration in element.block.declarations() {
            let Declaration::Procedure(declaration) = declaration else { continue };
            let (name, symbol) =
                (&declaration.name, Symbol::Procedure { declaration, context: context.clone() });
            let id = self.within(context.clone(), |this| this.declare(name, symbol));
            if declaration.body.is_some()
                && self.externals.insert(name.key().to_owned(), id).is_some()
            {
                let error = Message::DoubleDeclaration.at(name.span, name);
                self.error(error.with_hint("another external procedure has this name"));
            }
        }
        context
    }

    fn warn_of_unassigned(&mut self) {
        for (variable, span) in std::mem::take(&mut self.first_uses) {
            if self.is_survey && !self.assigned.contains(&variable) {
                self.warn(Message::NeverAssigned.at(span, &self.program.variables[variable].name));
            }
        }
    }

    /// A block, or the statements of a compound statement.
    pub(super) fn block(&mut self, block: &'a ast::Block, span: Span, out: &mut Block) {
        if block.has_own_scope() {
            let context = self.inner_context();
            let mut body = self.within(context, |this| this.block_in_scope(block, Some(span)));
            body.extend(self.leave_frame(span));
            out.push(Expr::block(body, Type::Unit, span));
        } else {
            self.items(block, out);
        }
    }

    /// `start` is given if the debugging aids are to know of the block.
    fn block_in_scope(&mut self, block: &'a ast::Block, start: Option<Span>) -> Block {
        block.declarations().for_each(|declaration| self.declare_names(declaration));
        let inside = self.context.loops.last().copied();
        block.items.iter().for_each(|item| self.declare_labels(item, inside));
        let mut out = start.map_or_else(Block::new, |start| self.enter_frame(None, start));
        self.items(block, &mut out);
        out
    }

    fn items(&mut self, block: &'a ast::Block, out: &mut Block) {
        // A directive among the declarations acts when they have all been made.
        let is_declaration = |item: &Item| matches!(item.kind, ItemKind::Declaration(_));
        let head = block.items.iter().rposition(is_declaration).map_or(0, |last| last + 1);
        let (head, statements) = block.items.split_at(head);
        let (directives, head): (Vec<_>, Vec<_>) =
            head.iter().partition(|it| it.kind.is_directive());
        head.into_iter().chain(directives).chain(statements).for_each(|item| self.item(item, out));
        let end = block.items.last().map_or(Span::default(), |item| item.span);
        out.extend(block.last_notes.iter().map(|note| Expr::note(note.clone(), end)));
    }

    /// The labels of a statement belong to the nearest block (4.6.1). `inside` is the nearest `FOR`.
    pub(super) fn declare_labels(&mut self, item: &'a Item, mut inside: Option<Span>) {
        match &item.kind {
            ItemKind::Block(block) if block.has_own_scope() => return,
            ItemKind::For(..) => inside = Some(item.span),
            ItemKind::Labelled(name, _) => {
                let label = self.program.add_label(&name.text, name.span);
                self.declare(name, Symbol::Label { label, inside });
            }
            _ => {}
        }
        item.kind.inner_items().for_each(|inner| self.declare_labels(inner, inside));
    }
}

/// Takes the comments at the end of `out`, to describe something that is declared elsewhere.
pub(super) fn take_comments(out: &mut Block) -> Vec<String> {
    let mut doc = Vec::new();
    while let Some(ExprKind::Note(Note::Comment(text))) = out.last().map(|last| &last.kind) {
        doc.insert(0, text.clone());
        out.pop();
    }
    doc
}
