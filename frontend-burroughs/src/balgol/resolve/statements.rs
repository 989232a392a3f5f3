//! Statements (chapters IV and VI).

use algolx_ir::Note;
use algolx_source::Diagnostic;

use super::{Checked, Resolver, push_note};
use crate::balgol::ast::{
    self, ForClause, Formula, Kind, Operator, Part, Reference, Relation, StatementKind as Written,
};
use crate::balgol::builtins::Builtin;
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Block, Callee, Class, Definition, ForElement, Meaning, Slot, Statement, StatementKind,
};
use crate::balgol::value::{Effect, Value};

impl Resolver<'_> {
    pub(super) fn block_of(&mut self, statement: &ast::Statement) -> Block {
        let mut block = Vec::new();
        self.statement(statement, &mut block);
        block
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement, block: &mut Block) {
        let span = statement.span;
        if !(statement.kind.has_doc() || statement.kind.is_transput_declaration()) {
            self.notes_before(span.start, block);
        }
        self.gap_before(span, block);
        for name in &statement.labels {
            if let Ok(label) = self.define_label(name, Definition::Statement) {
                let kind = StatementKind::Label(label, self.counting(name));
                block.push(Statement { kind, span: name.span });
            }
        }
        let was_watching = self.watch_labelled(&statement.labels);
        if let Ok(Some(kind)) = self.unlabelled(statement, block) {
            let is_simple = matches!(statement.kind, Written::Formula(_) | Written::Goto(_));
            block.push(Statement { kind, span });
            if is_simple
                && let Some(comment) = self.layout.comments.take_trailing(self.layout.file, span)
            {
                push_note(Note::Trailing(comment.text), comment.span, block);
            }
        }
        self.scope.monitoring.watches_all = was_watching;
    }

    fn unlabelled(
        &mut self,
        statement: &ast::Statement,
        block: &mut Block,
    ) -> Checked<Option<StatementKind>> {
        Ok(Some(match &statement.kind {
            Written::Empty => return Ok(None),
            Written::Compound(compound) => {
                compound.statements.iter().for_each(|inner| self.statement(inner, block));
                self.notes_before(compound.span.end, block);
                self.scope.closings.extend(compound.closing.clone());
                return Ok(None);
            }
            Written::Declaration(declaration) => {
                self.declaration(declaration, statement.span, block);
                return Ok(None);
            }
            Written::Formula(formula) => self.formula_statement(formula)?,
            Written::Goto(name) => StatementKind::Goto(self.use_label(name, Slot::Label)?),
            Written::Switch(selector, names) => {
                let labels: Vec<_> =
                    names.iter().map(|name| self.use_label(name, Slot::Label)).collect();
                StatementKind::Switch(
                    self.integer(selector)?,
                    labels.into_iter().collect::<Checked<_>>()?,
                )
            }
            Written::Stop(shown) => {
                // The value was only shown in the console's lights.
                let shown = shown.as_ref().map(|formula| self.value(formula)).transpose()?;
                if let Some(value) = shown.filter(|value| value.effect > Effect::Quiet) {
                    block
                        .push(Statement { span: value.span, kind: StatementKind::Evaluate(value) });
                }
                StatementKind::Stop
            }
            Written::If { arms, otherwise } => {
                let arms: Vec<_> = arms
                    .iter()
                    .map(|(condition, then)| (self.condition(condition), self.block_of(then)))
                    .collect();
                let mut rest =
                    otherwise.as_ref().map(|last| self.block_of(last)).unwrap_or_default();
                for (condition, then) in arms.into_iter().rev() {
                    let condition = condition?;
                    let span = condition.span;
                    let kind = StatementKind::If { condition, then, otherwise: rest };
                    rest = vec![Statement { kind, span }];
                }
                return Ok(rest.pop().map(|first| first.kind));
            }
            Written::Until(condition, body) => {
                let (condition, body) = (self.condition(condition), self.block_of(body));
                StatementKind::Until(condition?, body)
            }
            Written::For(clause, body) => {
                let (elements, body) = (self.for_clause(clause), self.block_of(body));
                StatementKind::For(elements?, body)
            }
            Written::Enter(name) => StatementKind::Enter(self.use_label(name, Slot::Subroutine)?),
            Written::Return if self.routine.is_none() => {
                let message = "RETURN stands outside any subroutine or procedure";
                return self
                    .error(Diagnostic::error(statement.span, message).with_hint("write STOP"));
            }
            Written::Return => StatementKind::Return,
            Written::Overlay(name) => {
                self.use_label(name, Slot::Segment)?;
                StatementKind::Note(Note::Comment(format!("OVERLAY {}", name.text)))
            }
        }))
    }

    fn condition(&mut self, formula: &Formula) -> Checked<Value> {
        if let Some(target) = formula.targets.first() {
            let (message, hint) = ("this condition is an assignment", "to compare, write EQL");
            return self.error(Original::Assignment.error(
                target.span.to(formula.span),
                message,
                hint,
            ));
        }
        let value = self.value(formula)?;
        if value.is_real {
            let message = "this condition is floating, and is true unless it is zero";
            let warning = Diagnostic::warning(formula.span, message);
            self.diagnostics.push(warning.with_hint("declare it BOOLEAN, or write a relation"));
        }
        Ok(value)
    }

    /// The original expands `V = (A, S, L)` as text into `V = A`, `V LEQ L` and `V = V + S`.
    pub(super) fn for_clause(&mut self, clause: &ForClause) -> Checked<Vec<ForElement>> {
        let variable = std::slice::from_ref(&clause.variable);
        let own = Part::Reference(clause.variable.clone());
        let mut elements = Vec::new();
        for element in &clause.elements {
            let first = as_parts(&element.first);
            let start = self.assignment(variable, &first)?.value;
            let mut test_and_step = None;
            if let Some((step, limit)) = &element.step_and_limit {
                let descends =
                    matches!(step.parts.first(), Some(Part::Operator(Operator::Minus, _)));
                let relation =
                    if descends { Relation::GreaterOrEqual } else { Relation::LessOrEqual };
                let joined = |operator, formula: &Formula| {
                    let head = [own.clone(), Part::Operator(operator, formula.span)];
                    head.into_iter().chain(as_parts(formula)).collect::<Vec<_>>()
                };
                let (test, step) =
                    (joined(Operator::Relation(relation), limit), joined(Operator::Plus, step));
                test_and_step =
                    Some((self.parts(&test)?.applied(), self.assignment(variable, &step)?.value));
            }
            elements.push(ForElement { start, test_and_step });
        }
        Ok(elements)
    }

    fn formula_statement(&mut self, formula: &Formula) -> Checked<StatementKind> {
        if let Some((first, others)) = formula.targets.split_first() {
            if !first.has_empty_brackets() {
                return self.value(formula).map(StatementKind::Evaluate);
            }
            return self.set_value(first, &Formula { targets: others.to_vec(), ..formula.clone() });
        }
        if let Some(reference) = formula.as_reference() {
            let callee = match self.find(&reference.name) {
                Some(Meaning::Builtin(Builtin::Read)) => return self.read(reference),
                Some(Meaning::Builtin(Builtin::Write)) => return self.write(reference),
                Some(Meaning::Builtin(_)) => {
                    return self.value(formula).map(StatementKind::Evaluate);
                }
                Some(Meaning::Routine(routine)) => Callee::Routine(routine),
                Some(Meaning::Formal(formal)) => Callee::Formal(formal),
                _ => {
                    let message = format!("`{}` is not a procedure", reference.name.text);
                    let hint = "a procedure is declared before it is used, and cannot call itself; \
                        a subroutine is called by ENTER";
                    return self.error(Original::ExtraOperand.error(reference.span, message, hint));
                }
            };
            return self.call(callee, reference, false).map(StatementKind::Evaluate);
        }
        let (message, hint) = ("this is not a statement", "assign the value to a variable");
        self.error(Original::ExtraOperand.error(formula.span, message, hint))
    }

    /// `P() = ...`.
    fn set_value(&mut self, target: &Reference, formula: &Formula) -> Checked<StatementKind> {
        let name = &target.name.text;
        let Some(procedure) =
            self.scope.procedure.filter(|own| self.tree.routines[*own].name == *name)
        else {
            let message = format!("`{name}()` is assigned to outside the procedure `{name}`");
            let hint = "an element of an array needs its subscripts";
            return self.error(Original::EmptySubscript.error(target.span, message, hint));
        };
        let kind = self.scope.fix_kind(name);
        self.tree.routines[procedure].sets_value = true;
        self.refuse_bare_relation(&formula.parts)?;
        let operand = self.operand(formula)?;
        let value = self.converted(operand, kind == Kind::Real);
        if self
            .routine
            .is_some_and(|routine| self.tree.routines[routine].class == Class::Subroutine)
        {
            let message = "a procedure's value is set in one of its subroutines";
            let hint = "set it just before the procedure's own RETURN";
            self.diagnostics.push(Diagnostic::warning(target.span, message).with_hint(hint));
        }
        Ok(StatementKind::SetValue { value, is_monitored: self.monitors_value(name) })
    }
}

fn as_parts(formula: &Formula) -> Vec<Part> {
    if formula.targets.is_empty() {
        formula.parts.clone()
    } else {
        vec![Part::Group(formula.clone())]
    }
}
