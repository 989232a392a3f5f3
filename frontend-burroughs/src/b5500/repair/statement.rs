//! Statements and jumps.
//!
//! Algol W can only jump to a label of an enclosing block (paper, 5.2). So a statement that is
//! jumped into is opened out, until the label stands in a block that holds all its uses.

use super::block::Additions;
use super::code::{Action, Level, Shape};
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Expr, ExprKind, Stmt, StmtKind};
use crate::b5500::model::{Definition, Direction, Id};
use crate::b5500::output::{Piece, Text, text};

/// A switch of more labels than this becomes a procedure if it is used more than once.
const LONGEST_REPEATED_SWITCH: usize = 4;

impl Repair<'_, '_> {
    pub(super) fn statement(&mut self, stmt: &Stmt) -> Action {
        match &stmt.kind {
            StmtKind::Empty => Action::simple(""),
            StmtKind::Labelled(inner) => {
                Action::sequence(text![self.label(stmt), self.statement(inner).text])
            }
            StmtKind::Block(block) if self.model.is_jumped_into(stmt) => {
                let statements = self.statements(&block.statements, None);
                Action::sequence(text![Piece::Gap(stmt.first), statements])
            }
            StmtKind::Block(block) => Action::simple(self.block(stmt, block, Additions::default())),
            StmtKind::Expr(expr) => self.expression_statement(expr),
            StmtKind::Goto(target) => self.go_to(stmt, target),
            StmtKind::If(condition, then, otherwise) => {
                self.if_statement(stmt, condition, then, otherwise.as_deref())
            }
            StmtKind::For(looped) => self.for_statement(stmt, looped),
            StmtKind::While(condition, body) => {
                let condition = self.condition(condition);
                self.while_loop(self.keep(stmt.first), condition, body, None)
            }
            StmtKind::Do(body, condition) => self.do_until(stmt, body, condition),
            StmtKind::Case(selector, cases) => self.case(stmt, selector, cases),
            StmtKind::Io(_) => self.transfer(stmt),
            StmtKind::Fill(row, values) => self.fill(stmt, row, values),
            StmtKind::Double(parts) => self.double(stmt, parts),
            StmtKind::Item(item) => self.item(item),
            StmtKind::Items(items) => {
                let all =
                    Action::all(items.iter().map(|item| self.statement(item)).collect::<Vec<_>>());
                Action { text: swap(stmt.first, all.text), ..all }
            }
            StmtKind::Foreign => self.flagged_statement(stmt, advice::SYSTEM),
        }
    }

    /// The label of a statement, and the dumps that it sets off.
    pub(super) fn label(&mut self, stmt: &Stmt) -> Text {
        let Some(label) = self.model.binding(stmt.first) else { return Text::default() };
        let mut text = text![swap(stmt.first, self.name(label)), self.keep(stmt.first + 1)];
        for dump in &self.model[label].facts.dumps {
            text.push(format!(" {};", self.dump_name(label, dump)));
        }
        text
    }

    fn expression_statement(&mut self, expr: &Expr) -> Action {
        match (&expr.kind, self.model.head(expr)) {
            (ExprKind::Assign(parts), _) => {
                let is_fault = self.model.head(&parts[0]).is_some_and(|id| {
                    self.model[id].ty.is_none() && self.model[id].class == Class::Variable
                });
                if is_fault {
                    return Action::simple(self.flagged_expr(expr, advice::MONITOR).text);
                }
                self.assignment(parts)
            }
            (_, None) => self.intrinsic_statement(expr),
            (_, Some(id)) if self.model[id].class != Class::Procedure => {
                let message = format!("`{}` is not a procedure", self.spelt(expr.first));
                Action::simple(self.error(expr, message, "a statement is wanted here").text)
            }
            (_, Some(id)) if self.model[id].ty.is_none() => Action::simple(self.call(id, expr)),
            _ => {
                let value = self.expr(expr);
                self.discard(value)
            }
        }
    }

    fn go_to(&mut self, stmt: &Stmt, target: &Expr) -> Action {
        let jump = self.jump(target);
        Action { text: swap(stmt.first, jump.text.bare()), ..jump }
    }

    /// The statement that goes where a designational expression leads.
    pub(super) fn jump(&mut self, target: &Expr) -> Action {
        let symbol = self.model.head(target).map(|id| (id, &self.model[id]));
        match (&target.kind, symbol) {
            (ExprKind::Parenthesised(inner), _) => {
                let jump = self.jump(inner);
                Action { text: swap(target.first, jump.text.bare()), ..jump }
            }
            (ExprKind::If(parts), _) => {
                let [condition, then, otherwise] = &**parts;
                Action::structured(text![
                    self.keep(target.first),
                    self.condition(condition).at(Level::Relation),
                    self.keep(then.first - 1),
                    self.jump(then).within(Shape::Simple),
                    self.keep(otherwise.first - 1),
                    self.jump(otherwise).single(),
                ])
            }
            (ExprKind::Name, Some((id, label))) if label.class == Class::Label => {
                let go = if label.is_formal() { "" } else { "GO TO " };
                Action::simple(swap(target.first, format!("{go}{}", self.name(id))))
            }
            (ExprKind::Indexed(_), Some((id, switch))) if switch.class == Class::Switch => self
                .case_of_labels(id, target)
                .unwrap_or_else(|| Action::simple(self.editor(id, target, Direction::Output))),
            (_, None) if target.is_named() => {
                Action::simple(self.undeclared(target).text.around("GO TO ", ""))
            }
            _ => {
                let hint = "a label, or a switch and its index, is wanted here";
                Action::simple(self.error(target, "this leads to no label", hint).text)
            }
        }
    }

    /// A switch of plain labels is written out where it is used, as the paper advises (4.6).
    fn case_of_labels(&mut self, switch: Id, target: &Expr) -> Option<Action> {
        let model = self.model;
        let (Definition::Entries(entries), [index]) = (&model[switch].definition, target.parts())
        else {
            return None;
        };
        let is_short =
            entries.len() <= LONGEST_REPEATED_SWITCH || model[switch].facts.uses.len() == 1;
        if !is_short || !matches!(index.kind, ExprKind::Name) || !model.is_pure(index) {
            return None;
        }
        let jump = |entry: &&Expr| {
            let label = &model[model.head(entry)?];
            let is_hidden = label.facts.hidden_at.iter().any(|at| *at > model[switch].at);
            let is_plain =
                matches!((&label.definition, &entry.kind), (Definition::Place(_), ExprKind::Name));
            (is_plain && !is_hidden).then(|| format!("GO TO {}", label.name))
        };
        let jumps: Vec<_> = entries.iter().map(jump).collect::<Option<_>>()?;
        let index = self.integer(index).text.moved();
        let guard = text![
            "IF (",
            index.clone(),
            " >= 1) AND (",
            index.clone(),
            format!(" <= {})", jumps.len())
        ];
        let case = text![" THEN CASE ", index, " OF BEGIN ", Text::join(jumps, "; "), " END"];
        Some(Action::structured(swap(target.first, text![guard, case])))
    }

    /// A call of the procedure that a switch has become.
    pub(super) fn switched(&mut self, name: String, expr: &Expr, index: &[Expr]) -> Text {
        let [index] = index else {
            return self.error(expr, "a switch has one index", "leave out the others").text;
        };
        let index = self.integer(index).text;
        text![swap(expr.first, name), self.keep(expr.first + 1), index, self.keep(expr.last)]
    }

    fn if_statement(
        &mut self,
        stmt: &Stmt,
        condition: &Expr,
        then: &Stmt,
        otherwise: Option<&Stmt>,
    ) -> Action {
        let is_entered =
            stmt.children().into_iter().any(|branch| self.model.is_jumped_into(branch));
        let test = if is_entered { self.opposite(condition) } else { self.condition(condition) };
        let keyword = self.keep(stmt.first);
        let (then_word, first) = (self.keep(then.first - 1), self.statement(then));
        let second = otherwise.map(|otherwise| self.statement(otherwise));
        if !is_entered {
            let branches = match second {
                Some(second) => {
                    text![first.within(Shape::Simple), self.keep(then.end), second.single()]
                }
                None => first.single(),
            };
            return Action::structured(text![
                keyword,
                test.at(Level::Relation),
                then_word,
                branches
            ]);
        }
        let skipped = self.new_label(if second.is_some() { "ELSE" } else { "END_IF" });
        let mut text = text![keyword, test.text, then_word, format!(" GO TO {skipped}; ")];
        text.push(text![first.text, "; "]);
        let end = match second {
            Some(second) => {
                let end = self.new_label("END_IF");
                text.push(text![format!("GO TO {end}; "), swap(then.end, format!("{skipped}: "))]);
                text.push(text![second.text, "; "]);
                end
            }
            None => skipped,
        };
        Action::sequence(text![text, format!("{end}:")])
    }

    fn case(&mut self, stmt: &Stmt, selector: &Expr, cases: &[Stmt]) -> Action {
        let mut text = text![self.keep(stmt.first), self.selector(selector)];
        text.push(text![self.keep(selector.last + 1), self.keep(selector.last + 2)]);
        if !cases.iter().any(|case| self.model.is_jumped_into(case)) {
            for case in cases {
                text.push(text![self.statement(case).single(), self.keep(case.end)]);
            }
            return Action::structured(text);
        }
        let labels: Vec<_> = cases.iter().map(|_| self.new_label("CASE")).collect();
        let end = self.new_label("END_CASE");
        let jumps = Text::join(labels.iter().map(|label| format!("GO TO {label}")), "; ");
        text.push(text![" ", jumps, " END; "]);
        for (case, label) in cases.iter().zip(labels) {
            let action = self.statement(case).text.around(format!("{label}: "), "");
            text.push(text![action, format!("; GO TO {end}; ")]);
        }
        Action::sequence(text![text, swap(stmt.end - 1, format!("{end}:"))])
    }
}
