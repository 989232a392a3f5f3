//! Procedure declarations, and the results of typed procedures (paper, 4.1).

use super::block::{Additions, unlabelled};
use super::code::{Code, Level};
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Decl, ExprKind, Heading, Stmt, StmtKind};
use crate::b5500::model::{Id, Rep};
use crate::b5500::output::{Text, text};
use crate::b5500::spelling::{self, Parameter};

impl Repair<'_, '_> {
    pub(super) fn procedure(&mut self, declaration: &Decl, heading: &Heading, body: &Stmt) -> Text {
        let Some(id) = self.model.binding(heading.name) else { return Text::default() };
        let keyword = heading.name - 1;
        let ty = heading.ty.map(|_| swap(keyword - 1, self.model[id].rep.keyword()));
        let mut text = text![ty, self.keep(keyword), swap(heading.name, self.name(id))];
        let parameters: Vec<_> =
            self.model[id].formals.iter().flat_map(|id| self.parameters(*id)).collect();
        if !parameters.is_empty() {
            text.push(swap(heading.name + 1, spelling::parameters(parameters)));
        }
        self.procedures.push(id);
        let body = if heading.ty.is_some() {
            self.function_body(id, body)
        } else {
            self.statement(body).single()
        };
        self.procedures.pop();
        text![text, "; ", body, self.semicolon(declaration.end)]
    }

    /// The Algol W parameters that a formal one becomes. A file needs none.
    fn parameters(&mut self, formal: Id) -> Vec<Parameter> {
        let symbol = &self.model[formal];
        let ty = symbol.rep.keyword();
        let kind = match symbol.class {
            _ if symbol.is_file() => return Vec::new(),
            Class::Variable if symbol.is_by_name() => ty,
            Class::Variable => ty + " VALUE",
            Class::Array => ty + " ARRAY",
            Class::Procedure if symbol.ty.is_some() => ty + " PROCEDURE",
            _ => "PROCEDURE".to_owned(),
        };
        let flag = (symbol.facts.directions.len() > 1)
            .then(|| self.flag(symbol.at, symbol.at, advice::BOTH_WAYS));
        let name = text![flag, self.name(formal)];
        let mut parameters = vec![Parameter { name, kind, rank: self.model.rank(formal) }];
        let added = |name: String, kind: &str| Parameter {
            name: name.into(),
            kind: kind.to_owned(),
            rank: 0,
        };
        parameters.extend(
            symbol.facts.has_setter.then(|| added(self.suffixed(formal, "STORE"), "PROCEDURE")),
        );
        let shifts =
            symbol.facts.shifted.iter().map(|dimension| self.shift_name(formal, *dimension));
        parameters.extend(shifts.map(|name| added(name, "INTEGER VALUE")));
        parameters
    }

    /// The body ends with the value itself if it is only assigned last, and else with a variable.
    fn function_body(&mut self, procedure: Id, body: &Stmt) -> Text {
        let symbol = &self.model[procedure];
        let gives_all =
            |stmt: &Stmt| self.results_given(stmt, procedure) == Some(symbol.facts.results);
        let result = self.suffixed(procedure, "RESULT");
        let declaration = format!("{} {result}", symbol.rep.keyword());
        let first = matches!(symbol.rep, Rep::Text(_)).then(|| format!("{result} := \"000000\""));
        match &body.kind {
            StmtKind::Block(block) => {
                let last =
                    block.statements.iter().rfind(|stmt| !matches!(stmt.kind, StmtKind::Empty));
                let additions = match last.map(unlabelled).is_some_and(gives_all) {
                    true => Additions { value_of: Some(procedure), ..Additions::default() },
                    false => Additions {
                        declaration: Some(declaration),
                        first: first.map(Text::from),
                        last: Some(result.into()),
                        value_of: None,
                    },
                };
                self.block(body, block, additions)
            }
            _ if gives_all(body) => self.result_value(body, procedure).text,
            _ => {
                let parting = self.parting(body.first, body.first);
                let opening =
                    text![format!("BEGIN {declaration};"), first.map(|first| format!(" {first};"))];
                let closing = text![";", parting.clone(), result, parting.clone(), "END"];
                self.statement(body).text.around(text![opening, parting], closing)
            }
        }
    }

    /// How many assignments to the result a statement consists of, if it does nothing else.
    fn results_given(&self, stmt: &Stmt, procedure: Id) -> Option<usize> {
        match &stmt.kind {
            StmtKind::Expr(expr) => match &expr.kind {
                ExprKind::Assign(parts) => {
                    let is_chain = matches!(parts[1].kind, ExprKind::Assign(_));
                    (self.result_of(&parts[0]) == Some(procedure) && !is_chain).then_some(1)
                }
                _ => None,
            },
            StmtKind::If(_, _, Some(_)) | StmtKind::Case(..) => stmt
                .children()
                .into_iter()
                .map(|branch| self.results_given(branch, procedure))
                .sum(),
            _ => None,
        }
    }

    /// Such a statement as an expression.
    pub(super) fn result_value(&mut self, stmt: &Stmt, procedure: Id) -> Code {
        let rep = self.model[procedure].rep;
        let text = match &stmt.kind {
            StmtKind::Labelled(inner) => {
                text![self.label(stmt), self.result_value(inner, procedure).text]
            }
            StmtKind::If(condition, then, Some(otherwise)) => text![
                self.keep(stmt.first),
                self.condition(condition).at(Level::Relation),
                self.keep(then.first - 1),
                self.result_value(then, procedure).at(Level::Relation),
                self.keep(then.end),
                self.result_value(otherwise, procedure).text,
            ],
            StmtKind::Case(selector, cases) => {
                let mut text = text![self.keep(stmt.first), self.selector(selector), " OF "];
                let mut lead = swap(selector.last + 2, "(");
                for case in cases {
                    text.push(text![lead, self.result_value(case, procedure).text]);
                    lead = swap(case.end, ",");
                }
                text![text, ")"]
            }
            _ => {
                let assignment = stmt.expressions().into_iter().flat_map(|expr| expr.parts());
                let Some(value) = assignment.last() else { return Code::primary("", rep) };
                let mut code = self.value(value, rep);
                // One short branch would make them all short.
                if rep == Rep::Long && code.rep == Rep::Real {
                    code = code.as_real(rep);
                }
                return Code { text: swap(stmt.first, code.text.bare()), ..code };
            }
        };
        Code::new(text, rep, Level::Conditional)
    }
}
