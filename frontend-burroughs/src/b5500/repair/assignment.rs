//! Assignments, as statements and within expressions.

use super::code::{Action, Code};
use super::{Repair, swap};
use crate::b5500::ast::{Class, Expr, ExprKind};
use crate::b5500::lex::Kind;
use crate::b5500::model::{Id, Rep};
use crate::b5500::output::{Text, text};

/// The variable through which a setter is given its value.
pub const NEW_NUMBER: &str = "NEW_NUMBER";

impl Repair<'_, '_> {
    /// The procedure whose result `target` is.
    pub(super) fn result_of(&self, target: &Expr) -> Option<Id> {
        let is_open = |id: &Id| self.procedures.contains(id) && self.model[*id].ty.is_some();
        self.model.head(target).filter(|_| matches!(target.kind, ExprKind::Name)).filter(is_open)
    }

    /// A left part, or the value that it now has.
    pub(super) fn stored_value(&mut self, target: &Expr) -> Code {
        if let Some(id) = self.result_of(target) {
            return Code::primary(
                swap(target.first, self.suffixed(id, "RESULT")),
                self.model[id].rep,
            );
        }
        let is_procedure =
            self.model.head(target).is_some_and(|id| self.model[id].class == Class::Procedure);
        if is_procedure || !(target.is_named() || matches!(target.kind, ExprKind::Field(_))) {
            let hint =
                "only a variable, or a typed procedure within its own body, is given a value";
            return self.error(target, "this cannot be assigned to", hint);
        }
        self.expr(target)
    }

    fn setter(&self, target: &Expr) -> Option<Id> {
        self.model.head(target).filter(|id| self.model[*id].facts.has_setter)
    }

    /// The type of a left part that Algol W's `:=` can store into.
    pub(super) fn plain_target(&self, target: &Expr) -> Option<Rep> {
        self.model
            .head(target)
            .filter(|_| self.setter(target).is_none())
            .map(|id| self.model[id].rep)
    }

    /// Stores `value`, which is the translation of `source`, and starts with its own blank.
    pub(super) fn store(&mut self, target: &Expr, value: Code, source: &Expr) -> Action {
        if let ExprKind::Field(_) = target.kind {
            return self.store_part(target, value, source);
        }
        let place = self.stored_value(target);
        let value = self.convert(value, place.rep, source);
        if let Some(formal) = self.setter(target) {
            let store = text![swap(target.first, NEW_NUMBER), " := ", value.as_number().text];
            return Action::sequence(text![store, "; ", self.suffixed(formal, "STORE")]);
        }
        Action::simple(text![place.text, self.arrow(target), value.text])
    }

    fn arrow(&self, target: &Expr) -> Text {
        if self.kind(target.last + 1) == Kind::Arrow {
            self.keep(target.last + 1)
        } else {
            " := ".into()
        }
    }

    /// Whether Algol W passes the value of an assignment on to `outer` as the B5500 did. It works
    /// from right to left, so it would find `outer` last (manual, 7.2.2).
    fn chains(&self, outer: &Expr, assignment: &Expr) -> bool {
        let inner = assignment.parts().first().and_then(|inner| self.plain_target(inner));
        let is_number = |rep: Rep| rep.is_real() || rep == Rep::Integer;
        let suits =
            |(outer, inner): (Rep, Rep)| outer == inner || (outer.is_real() && is_number(inner));
        self.plain_target(outer).zip(inner).is_some_and(suits) && self.stays_put(outer, assignment)
    }

    fn chain(&mut self, [target, value]: &[Expr; 2]) -> Action {
        match &value.kind {
            ExprKind::Assign(inner) if self.chains(target, value) => {
                let place = self.stored_value(target).text;
                Action::simple(text![place, self.arrow(target), self.chain(inner).text])
            }
            _ => {
                let code = self.expr(value);
                self.store(target, code, value)
            }
        }
    }

    pub(super) fn assignment(&mut self, parts: &[Expr; 2]) -> Action {
        let [target, value] = parts;
        match &value.kind {
            ExprKind::Assign(inner)
                if !self.chains(target, value)
                    && self.stays_put(target, value)
                    && self.stays_put(&inner[0], value) =>
            {
                let first = self.assignment(inner);
                let stored = self.stored_value(&inner[0]);
                let first = Action { text: swap(target.first, first.text.bare()), ..first };
                Action::all([first, self.store(target, stored, &inner[0])])
            }
            _ => self.chain(parts),
        }
    }

    /// Whether `target` is the same variable after `assignment` as before.
    fn stays_put(&self, target: &Expr, assignment: &Expr) -> bool {
        let model = self.model;
        // A name parameter is wherever its actual parameters are.
        let formals = model.head(target).filter(|id| model[*id].class == Class::Variable);
        let formals = formals
            .into_iter()
            .flat_map(|id| model.reached(id))
            .filter(|id| model[*id].is_by_name());
        let actuals = formals.flat_map(|id| model[id].facts.actuals.iter().copied());
        let variables = actuals.filter(|actual| model.variable(actual).is_some()).chain([target]);
        let mut subscripts = variables.flat_map(Expr::parts);
        target.is_named()
            && subscripts.all(|subscript| model.is_independent_of(subscript, assignment))
    }

    /// An assignment within an expression is a block that ends with the value.
    pub(super) fn assigned_value(&mut self, expr: &Expr, parts: &[Expr; 2]) -> Code {
        let [target, value] = parts;
        if self.stays_put(target, expr) {
            let (action, stored) = (self.assignment(parts), self.stored_value(target));
            let text = action.text.around("BEGIN ", text!["; ", stored.text.bare(), " END"]);
            return Code::primary(text, stored.rep);
        }
        let code = self.expr(value);
        let rep = self.plain_target(target).unwrap_or(code.rep);
        let code = self.convert(code, rep, value);
        let opening = format!("BEGIN {} NEW_VALUE; ", rep.keyword());
        // The subscripts are evaluated first, as on the B5500.
        let action = if self.plain_target(target).is_some() {
            let place = self.stored_value(target).text;
            text![
                place,
                self.arrow(target),
                code.text.around("BEGIN NEW_VALUE := ", "; NEW_VALUE END")
            ]
        } else {
            let store = self.store(target, Code::primary(" NEW_VALUE", rep), value).text;
            text![swap(target.first, "NEW_VALUE := "), code.text, "; ", store]
        };
        Code::primary(action.around(opening, "; NEW_VALUE END"), rep)
    }

    /// Algol W cannot call a function as a statement.
    pub(super) fn discard(&mut self, value: Code) -> Action {
        if value.rep == Rep::Unknown {
            return Action::simple(value.text);
        }
        let opening = format!("BEGIN {} NOT_USED; NOT_USED := ", value.rep.keyword());
        Action::simple(value.text.around(opening, " END"))
    }
}
