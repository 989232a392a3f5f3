//! Statements.

use algolx_ir::{self as ir, Block, Expr, ExprKind, I32, LoopHead, Note, Type};
use algolx_source::Span;

use super::items::numbered;
use super::{Lowerer, apply, count, run_error, runtime};
use crate::balgol::tree::{LabelId, Statement, StatementKind};

/// Whether the last thing in a block is certain to jump.
pub fn ends_in_jump(block: &[Expr]) -> bool {
    let last = block.iter().rfind(|statement| !matches!(statement.kind, ExprKind::Note(_)));
    last.is_some_and(|last| match &last.kind {
        ExprKind::If { then, otherwise, .. } => ends_in_jump(then) && ends_in_jump(otherwise),
        _ => last.ty == Type::Never,
    })
}

impl Lowerer<'_> {
    /// `then_returns` says that the procedure returns as soon as the block ends.
    pub(super) fn block(&mut self, statements: &[Statement], then_returns: bool) -> Block {
        let mut returns = vec![then_returns; statements.len()];
        for index in (1..statements.len()).rev() {
            returns[index - 1] = self.control.just_returns(&statements[index], returns[index]);
        }
        let mut block = Vec::new();
        let mut has_returned = false;
        for (statement, then_returns) in statements.iter().zip(returns) {
            let is_exit = matches!(statement.kind, StatementKind::Return | StatementKind::Goto(_));
            // The statement that gave the procedure its value has returned with it.
            if !(is_exit && has_returned && ends_in_jump(&block)) {
                self.statement(statement, then_returns, &mut block);
            }
            has_returned |= then_returns;
        }
        block
    }

    pub(super) fn label(&mut self, label: LabelId) -> ir::LabelId {
        let written = &self.tree.labels[label];
        let add = || self.program.add_label(&numbered("LABEL", &written.name), written.span);
        *self.labels.entry(label).or_insert_with(add)
    }

    fn statement(&mut self, statement: &Statement, then_returns: bool, block: &mut Block) {
        let span = statement.span;
        let lowered = match &statement.kind {
            StatementKind::Note(note) => Expr::note(note.clone(), span),
            StatementKind::Label(label, None) if self.control.uses(*label) == 0 => return,
            StatementKind::Label(label, counting) => {
                let label = self.label(*label);
                if let Some(counting) = counting {
                    self.count_label(label, counting, span);
                }
                Expr::label(label, span)
            }
            StatementKind::Evaluate(value) if then_returns => {
                return self.last_assignment(value, block);
            }
            StatementKind::Evaluate(value) => return self.perform(value, block),
            StatementKind::Goto(label) => self.transfer(*label, span),
            StatementKind::Switch(selector, labels) => {
                let operands = [self.number(selector, false), count(labels.len(), span)];
                let selector =
                    Box::new(apply(&runtime::SWITCH_INDEX, operands, Type::Number(&I32), span));
                let arms = labels.iter().map(|label| vec![self.transfer(*label, span)]).collect();
                Expr::statement(ExprKind::Case { selector, arms, otherwise: Vec::new() }, span)
            }
            StatementKind::Stop if self.context.is_main => Expr::leave(None, span),
            StatementKind::Stop => apply(&runtime::STOP, [], Type::Never, span),
            StatementKind::If { condition, then, otherwise } => {
                let condition = self.truth(condition, false);
                let [then, otherwise] = [then, otherwise].map(|arm| self.block(arm, then_returns));
                Expr::conditional(condition, then, otherwise, Type::Unit, span)
            }
            StatementKind::Until(condition, body) => {
                let head = LoopHead::While(self.truth(condition, true));
                Expr::repeat(head, self.block(body, false), span)
            }
            StatementKind::For(elements, body) => {
                return self.for_statement(elements, body, span, block);
            }
            StatementKind::Enter(label) => return self.enter(*label, span, block),
            StatementKind::Return => self.leave(span),
            StatementKind::SetValue { value, is_monitored } => {
                return self.set_value(value, *is_monitored, then_returns, block);
            }
            StatementKind::Read { data_set, sentinel } => {
                return self.read(*data_set, sentinel.as_ref(), span, block);
            }
            StatementKind::Write { data_set, format } => {
                return self.write(*data_set, *format, span, block);
            }
            StatementKind::Get(location) => return self.get(location, block),
            StatementKind::Put(value) => return self.put(value, block),
            StatementKind::Declared(routine) => return self.declared(*routine, span, block),
            StatementKind::Segment(name, body) => {
                let heading = Expr::note(Note::Comment(format!("SEGMENT {name}")), span);
                let mut body = self.block(body, false);
                let first_label = body.iter().position(|it| matches!(it.kind, ExprKind::Label(_)));
                body.insert(first_label.map_or(0, |index| index + 1), heading);
                let past = self.program.add_label(&format!("after_{name}"), span);
                return passed_over(body, past, span, block);
            }
            StatementKind::ListLabels => {
                self.on_device(&runtime::LIST_LABELS, [], Type::Unit, span)
            }
            StatementKind::External(name) => {
                let missing = run_error(format!("the external statement {name} has no body"), span);
                let name = numbered("STATEMENT", name);
                super::call_of(self.made_up(&name, vec![missing], span), span)
            }
        };
        block.push(lowered);
    }
}

/// Adds statements that only a jump can reach, and the label `past` after them.
pub fn passed_over(statements: Block, past: ir::LabelId, span: Span, block: &mut Block) {
    if !ends_in_jump(block) {
        block.push(Expr::goto(past, span));
    }
    block.extend(statements);
    block.push(Expr::label(past, span));
}
