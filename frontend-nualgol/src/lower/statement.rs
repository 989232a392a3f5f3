//! Statements (chapter 5).

use algolx_ir::{Block, Expr, Place, Type};
use algolx_source::Span;

use super::scope::Symbol;
use super::usage::{is_repeatable, mentions};
use super::variable::Target;
use super::{Lowered, Lowering, Value};
use crate::ast::{self, Item, ItemKind, Reference, Ty};
use crate::message::Message;

impl<'a> Lowering<'a> {
    pub(super) fn item(&mut self, item: &'a Item, out: &mut Block) {
        out.extend(item.notes.iter().map(|note| Expr::note(note.clone(), item.span)));
        self.announce(item, out);
        // An error has been reported, and spoils nothing that follows.
        let _ = self.bare_item(item, out);
    }

    pub(super) fn statement(&mut self, item: &'a Item) -> Block {
        let mut block = Block::new();
        self.item(item, &mut block);
        block
    }

    fn bare_item(&mut self, item: &'a Item, out: &mut Block) -> Lowered<()> {
        let span = item.span;
        match &item.kind {
            ItemKind::Empty => {}
            ItemKind::Declaration(declaration) => self.declaration(declaration, out)?,
            ItemKind::Directive(directive) => self.directive(directive, out)?,
            ItemKind::Labelled(name, inner) => {
                if let Some(Symbol::Label { label, .. }) = self.find(name).map(|id| self.symbol(id))
                {
                    // The comments before a labelled statement are about the statement.
                    let comments = super::block::take_comments(out);
                    out.push(Expr::label(label, name.span));
                    self.watch_label(label, name);
                    out.extend(
                        comments
                            .into_iter()
                            .map(|text| Expr::note(algolx_ir::Note::Comment(text), span)),
                    );
                }
                self.item(inner, out);
            }
            ItemKind::Assignment(targets, value) => self.assignment(targets, value, span, out)?,
            ItemKind::Call(reference) => self.procedure_statement(reference, out)?,
            ItemKind::Goto(destination) => out.extend(self.jump(destination)?),
            ItemKind::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition), self.statement(then));
                let otherwise =
                    otherwise.as_ref().map_or_else(Block::new, |item| self.statement(item));
                out.push(Expr::conditional(condition?, then, otherwise, Type::Unit, span));
            }
            ItemKind::For(clause, body) => self.for_statement(clause, body, span, out)?,
            ItemKind::Block(block) => self.block(block, span, out),
        }
        Ok(())
    }

    fn assignment(
        &mut self,
        left: &'a [Reference],
        right: &'a ast::Expr,
        span: Span,
        out: &mut Block,
    ) -> Lowered<()> {
        let targets: Vec<_> = left.iter().map(|reference| self.left_part(reference)).collect();
        let value = self.value(right)?;
        let mut targets = targets.into_iter().collect::<Lowered<Vec<_>>>()?;
        let ty = targets[0].ty();
        if let Some((reference, other)) =
            left.iter().zip(&targets).find(|(_, target)| target.ty() != ty)
        {
            let detail =
                format_args!("{} is {ty}, but {} is {}", left[0].name, reference.name, other.ty());
            let error = Message::MixedTypes.at(reference.span, detail);
            return Err(self.error(error.with_hint("assign to each in a statement of its own")));
        }
        if !value.ty.converts_to(ty) {
            let detail = format_args!("{} cannot become {ty}", value.ty);
            let hint = match (value.ty, ty) {
                (Ty::Complex, _) => "take a part with `RE` or `IM`",
                (_, Ty::String) => "edit it with `WRITE(CORE(S), ...)`",
                _ => "table 5-1 has no such transfer function",
            };
            return Err(self.error(Message::IllegalAssignment.at(span, detail).with_hint(hint)));
        }
        let value =
            if ty == Ty::String { value } else { Value { expr: self.convert(value, ty)?, ty } };
        let reports = self.watch_assignment(left, &mut targets, span, out);
        match <[Target; 1]>::try_from(targets) {
            Ok([target]) => out.push(self.store(target, value, span)),
            Err(targets) => self.store_in_all(targets, value, span, out),
        }
        out.extend(reports);
        Ok(())
    }

    fn store(&self, target: Target, value: Value, span: Span) -> Expr {
        match target {
            Target::Place(place, _) => Expr::assign(place, value.expr, span),
            Target::String(string) => self.assign_string(string, value, span),
        }
    }

    /// The variables are all determined before the value is (5.2.1).
    fn store_in_all(
        &mut self,
        mut targets: Vec<Target>,
        mut value: Value,
        span: Span,
        out: &mut Block,
    ) {
        // An element is assigned before the simple variables that its subscripts may use.
        targets.sort_by_key(|target| match target {
            Target::Place(Place::Variable(variable), _) => {
                1 + usize::from(!self.is_name_parameter(*variable))
            }
            _ => 0,
        });
        let arrays: Vec<_> = targets
            .iter()
            .filter_map(|target| match target {
                Target::Place(Place::Element(array, _), _) => Some(*array),
                _ => None,
            })
            .collect();
        let is_calm = is_repeatable(&self.program, &value.expr);
        for target in &mut targets {
            let (operands, role) = match target {
                Target::Place(Place::Element(_, subscripts), _) => {
                    (subscripts.as_mut_slice(), "index")
                }
                Target::String(string) => (std::slice::from_mut(string), "target"),
                Target::Place(..) => continue,
            };
            for operand in operands
                .iter_mut()
                .filter(|e| !(e.is_literal() || role == "target" && e.as_variable().is_some()))
            {
                let looks_at_array = !arrays.is_empty()
                    && mentions(operand, |place| matches!(place, Place::Element(..)));
                if !is_calm || looks_at_array || !is_repeatable(&self.program, operand) {
                    *operand = self.temporary(role, operand.clone(), out);
                }
            }
        }
        let is_own =
            |place: &Place| matches!(place, Place::Variable(id) if !self.is_name_parameter(*id));
        let only_variable = matches!(&targets[..], [Target::Place(a, _), Target::Place(b, _)] if is_own(a) && is_own(b));
        if only_variable
            && !value.expr.is_literal()
            && let Some(last) = targets.pop()
        {
            out.push(self.store(last.clone(), value, span));
            value = self.load(last, span);
        } else if !value.expr.is_literal() {
            let saved =
                if value.ty == Ty::String { self.string_copy(value.expr) } else { value.expr };
            value.expr = self.temporary("value", saved, out);
        }
        out.extend(targets.into_iter().map(|target| self.store(target, value.clone(), span)));
    }
}
