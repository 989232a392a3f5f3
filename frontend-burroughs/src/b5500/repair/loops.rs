//! FOR, WHILE and DO statements.

use super::arithmetic::operation;
use super::block::Additions;
use super::code::{Action, Code, Level};
use super::{Repair, advice, swap};
use crate::b5500::ast::{Expr, ExprKind, For, ForElement, Stmt, StmtKind};
use crate::b5500::lex::Kind;
use crate::b5500::model::Rep;
use crate::b5500::output::{Piece, Text, text};

/// A controlled statement of more tokens than this is not repeated for each element of a list.
const LONGEST_REPEATED: usize = 12;

/// One element of a for list, in parts.
struct Progression {
    start: Action,
    /// The condition for going round again, and how to get to the next value.
    repeat: Option<(Code, Action)>,
    /// A declaration that these need.
    declaration: Option<String>,
}

impl Repair<'_, '_> {
    pub(super) fn for_statement(&mut self, stmt: &Stmt, looped: &For) -> Action {
        if is_list(stmt) && stmt.expressions().into_iter().any(|expr| self.model.acts(expr)) {
            return self.flagged_statement(stmt, advice::LIST_CLAUSE);
        }
        if let Some(clause) =
            self.model.is_counted(stmt).then(|| self.for_clause(stmt, looped)).flatten()
        {
            return Action::structured(text![clause, self.statement(&looped.body).single()]);
        }
        let is_entered = self.model.is_jumped_into(&looped.body);
        let action = match looped.elements.as_slice() {
            [element] => {
                let Progression { start, repeat, declaration } = self.progression(looped, element);
                if is_entered && declaration.is_some() {
                    return self.flagged_statement(stmt, advice::ENTERED_LOOP);
                }
                let rest = match repeat {
                    Some((test, step)) => {
                        let test = Code { text: text![" ", test.text], ..test };
                        self.while_loop("WHILE".into(), test, &looped.body, Some(step))
                    }
                    None => self.statement(&looped.body),
                };
                let parting = self.parting(stmt.first, stmt.first);
                declaring(declaration, Action::sequence(text![start.text, ";", parting, rest.text]))
            }
            _ if is_entered => return self.flagged_statement(stmt, advice::ENTERED_LOOP),
            all if all.iter().all(|element| element.parts().count() == 1) => self.for_each(looped),
            _ => self.for_elements(stmt, looped),
        };
        Action { text: swap(stmt.first, action.text.bare()), ..action }
    }

    /// Algol W's own FOR clause, if the expressions are integers.
    fn for_clause(&mut self, stmt: &Stmt, looped: &For) -> Option<Text> {
        let mut text = text![self.keep(stmt.first), self.expr(&looped.variable).text];
        for element in &looped.elements {
            text.push(text![self.keep(element.start.first - 1), self.integer(&element.start).text]);
            let Some((step, until)) = element.step.as_ref().zip(element.until.as_ref()) else {
                continue;
            };
            let (increment, mut limit) = (self.number(step), self.number(until));
            let constant = self.model.number(step);
            if limit.rep.is_real() && constant? > 0.0 {
                limit = limit.passed_to("LONG_ENTIER", [], Rep::Integer);
            }
            if increment.rep.with(limit.rep) != Rep::Integer || constant == Some(0.0) {
                return None;
            }
            if constant != Some(1.0) {
                text.push(text![self.keep(step.first - 1), increment.text]);
            }
            text.push(text![self.keep(until.first - 1), limit.text]);
        }
        Some(text![text, self.keep(looped.body.first - 1)])
    }

    fn set(&mut self, variable: &Expr, value: &Expr) -> Action {
        let code = self.expr(value);
        self.store(variable, code, value)
    }

    /// The step and the limit are evaluated on every pass, and the variable keeps the value that
    /// failed the test.
    fn progression(&mut self, looped: &For, element: &ForElement) -> Progression {
        let variable = &looped.variable;
        let mut start = self.set(variable, &element.start);
        let condition =
            element.condition.as_ref().map(|condition| self.condition(condition).bare());
        let Some(step) = &element.step else {
            let repeat = condition.map(|condition| (condition, self.set(variable, &element.start)));
            return Progression { start, repeat, declaration: None };
        };
        let current = self.stored_value(variable).bare();
        let current = self.convert(current, Rep::Long, variable);
        let (mut increment, mut declaration, mut steps) =
            (self.number(step).bare(), None, Vec::new());
        // The test wants the step's sign, and must not evaluate it again if that would show.
        let is_repeatable = self.model.is_pure(step) && !self.mentions(step, variable);
        if element.until.is_some() && !is_repeatable {
            let evaluation = Action::simple(text!["FOR_STEP := ", increment.text]);
            declaration = Some(format!("{} FOR_STEP", increment.rep.keyword()));
            increment = Code::primary("FOR_STEP", increment.rep);
            start = Action::all([start, evaluation.clone()]);
            steps.push(evaluation);
        }
        let next = match &step.kind {
            ExprKind::Unary(size)
                if declaration.is_none() && self.kind(step.first) == Kind::Minus =>
            {
                operation(current.clone(), Kind::Minus, " - ".into(), self.number(size).bare())
            }
            _ => operation(current.clone(), Kind::Plus, " + ".into(), increment.clone()),
        };
        steps.push(self.store(variable, Code { text: text![" ", next.text], ..next }, variable));
        let test = match &element.until {
            Some(until) => Some(within_limit(
                current,
                increment,
                self.model.number(step),
                self.number(until).bare(),
            )),
            None => condition,
        };
        let steps = Action::all(steps);
        Progression { start, repeat: test.map(|test| (test, steps)), declaration }
    }

    fn mentions(&self, expr: &Expr, variable: &Expr) -> bool {
        (expr.first..=expr.last).any(|at| {
            self.model.binding(at).is_some_and(|id| Some(id) == self.model.head(variable))
        })
    }

    /// A list of plain values.
    fn for_each(&mut self, looped: &For) -> Action {
        let variable = &looped.variable;
        let rep = self.stored_value(variable).rep;
        let mut values = Text::default();
        for (index, element) in looped.elements.iter().enumerate() {
            let mut value = self.value(&element.start, rep);
            // One short value would make them all short.
            if rep == Rep::Long && value.rep == Rep::Real {
                value = value.as_real(rep);
            }
            values.push(match index {
                0 => value.text.bare(),
                _ => text![self.keep(element.start.first - 1), value.text],
            });
        }
        let choice = Code::new(text![" CASE FOR_PASS OF (", values, ")"], rep, Level::Conditional);
        let set = self.store(variable, choice, variable).text.bare();
        let clause = format!("FOR FOR_PASS := 1 UNTIL {} DO", looped.elements.len());
        Action::structured(text![clause, self.extended(&looped.body, Some(set.moved()), None)])
    }

    /// A list of several kinds of element: a loop for each, with one body between them.
    fn for_elements(&mut self, stmt: &Stmt, looped: &For) -> Action {
        let body = &looped.body;
        let is_short = body.end - body.first <= LONGEST_REPEATED
            && matches!(body.kind, StmtKind::Expr(_) | StmtKind::Item(_));
        let mut pass = self.statement(body);
        let indent = self.indent(stmt.first);
        let mut procedure = None;
        if !is_short {
            procedure =
                Some(text!["BEGIN PROCEDURE FOR_BODY; ", pass.single(), ";", Piece::Break(indent)]);
            pass = Action::simple("FOR_BODY");
        }
        let mut loops = Vec::new();
        for element in &looped.elements {
            let Progression { start, repeat, declaration } = self.progression(looped, element);
            let pass = pass.clone().text.bare();
            let rest = match repeat {
                Some((test, step)) => {
                    text!["WHILE ", test.text, " DO BEGIN ", pass, "; ", step.text, " END"]
                }
                None => pass,
            };
            loops.push(
                declaring(declaration, Action::all([start, Action::structured(rest)])).text.bare(),
            );
        }
        let mut text = Text::default();
        for (index, one) in loops.into_iter().enumerate() {
            text.push(text![(index > 0).then(|| text![";", Piece::Break(indent)]), one]);
        }
        match procedure {
            Some(procedure) => Action::simple(text![procedure, text, Piece::Break(indent), "END"]),
            None => Action::sequence(text),
        }
    }

    /// `step` is done after each pass.
    pub(super) fn while_loop(
        &mut self,
        keyword: Text,
        test: Code,
        body: &Stmt,
        step: Option<Action>,
    ) -> Action {
        let step = step.map(|step| step.text.moved());
        if self.model.is_jumped_into(body) {
            let (again, end) = (self.new_label("LOOP"), self.new_label("END_LOOP"));
            let place = keyword.replaced("");
            let exit = text![
                format!("{again}: IF "),
                test.bare().negated().text,
                format!(" THEN GO TO {end}; ")
            ];
            let (body, step) = (self.statement(body).text, step.map(|step| text![step, "; "]));
            return Action::sequence(text![
                place,
                exit,
                body,
                "; ",
                step,
                format!("GO TO {again}; {end}:")
            ]);
        }
        let head = text![keyword, test.at(Level::Relation), self.keep(body.first - 1)];
        Action::structured(text![head, self.extended(body, None, step)])
    }

    /// A statement, with something more to do at its start or its end.
    fn extended(&mut self, body: &Stmt, first: Option<Text>, last: Option<Text>) -> Text {
        match &body.kind {
            _ if first.is_none() && last.is_none() => self.statement(body).single(),
            StmtKind::Block(block) if block.declarations.is_empty() => {
                self.block(body, block, Additions { first, last, ..Additions::default() })
            }
            _ => {
                let parting = self.parting(body.first, body.first);
                let first = first.map(|first| text![parting.clone(), first, ";"]);
                let last = last.map(|last| text![";", parting.clone(), last]);
                let statement = self.statement(body).text;
                text![parting.clone(), "BEGIN", first, " ", statement, last, parting, "END"]
            }
        }
    }

    pub(super) fn do_until(&mut self, stmt: &Stmt, body: &Stmt, condition: &Expr) -> Action {
        let again = self.opposite(condition).bare().text;
        if self.model.is_jumped_into(body) {
            let label = self.new_label("LOOP");
            let test = swap(body.end, text!["IF ", again, format!(" THEN GO TO {label}")]);
            let start = swap(stmt.first, format!("{label}: "));
            return Action::sequence(text![start, self.statement(body).text, "; ", test]);
        }
        // The loop is all condition: a block that ends with the value.
        let passes = match &body.kind {
            StmtKind::Block(block) if block.declarations.is_empty() => {
                self.extended(body, None, Some(again.moved()))
            }
            _ => text![" BEGIN ", self.statement(body).text, "; ", swap(body.end, again), " END"],
        };
        Action::structured(text![swap(stmt.first, "WHILE"), passes, " DO"])
    }
}

fn is_list(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::For(looped) => is_list(&looped.body),
        kind => matches!(kind, StmtKind::Item(_) | StmtKind::Items(_)),
    }
}

fn within_limit(current: Code, step: Code, constant_step: Option<f64>, limit: Code) -> Code {
    let relation = match constant_step {
        Some(step) if step > 0.0 => " <= ",
        Some(step) if step < 0.0 => " >= ",
        _ => return current.passed_to("NOT_PAST", [limit, step], Rep::Logical),
    };
    Code::new(
        text![current.at(Level::Sum), relation, limit.at(Level::Sum)],
        Rep::Logical,
        Level::Relation,
    )
}

fn declaring(declaration: Option<String>, action: Action) -> Action {
    match declaration {
        Some(declaration) => {
            Action::simple(action.text.around(format!("BEGIN {declaration}; "), " END"))
        }
        None => action,
    }
}
