//! Calls and their actual parameters.

use super::assignment::NEW_NUMBER;
use super::code::{Code, Level, Shape};
use super::{Repair, advice, counted, swap};
use crate::b5500::ast::{Class, Expr, ExprKind};
use crate::b5500::lex::Kind;
use crate::b5500::model::{Definition, Direction, Id, Lower, Rep};
use crate::b5500::output::{Text, text};

impl Repair<'_, '_> {
    pub(super) fn call(&mut self, callee: Id, expr: &Expr) -> Text {
        let model = self.model;
        let targets = model.targets(callee);
        if targets.iter().any(|id| matches!(model[*id].definition, Definition::Foreign)) {
            return self.flagged(expr.first, expr.last + 1, advice::STREAM);
        }
        let name = swap(expr.first, self.name(callee));
        let (arguments, is_formal) = (expr.parts(), model[callee].is_formal());
        let formals = targets.first().map(|target| &model[*target].formals);
        if is_formal && !targets.iter().all(|target| self.have_same_parameters(targets[0], *target))
        {
            return self.flagged(expr.first, expr.last + 1, advice::UNLIKE_PROCEDURES);
        }
        if let Some(formals) = formals.filter(|formals| formals.len() != arguments.len()) {
            let message = format!(
                "`{}` takes {}",
                self.spelt(expr.first),
                counted(formals.len(), "parameter")
            );
            return self.error(expr, message, "give one actual parameter for each").text;
        }
        let mut list = Text::default();
        for (index, argument) in arguments.iter().enumerate() {
            let actual = match formals {
                Some(formals) if model[formals[index]].is_file() => continue,
                Some(formals) => self.actual(formals[index], argument, is_formal),
                None => self.unmatched_actual(argument),
            };
            let is_first = list.is_empty();
            let lead = if is_first {
                self.keep(expr.first + 1)
            } else {
                swap(
                    argument.first - 1,
                    if self.kind(argument.first - 1) == Kind::Comma { "," } else { ", " },
                )
            };
            list.push(text![lead, if is_first && index > 0 { actual.bare() } else { actual }]);
        }
        let close = (!list.is_empty()).then(|| self.keep(expr.last));
        text![name, list, close]
    }

    /// Whether one call suits two procedures.
    fn have_same_parameters(&self, one: Id, other: Id) -> bool {
        let shape = |procedure: Id| {
            let formals = self.model[procedure].formals.iter().map(|id| &self.model[*id]);
            formals
                .map(|s| (s.class, s.rep, s.facts.has_setter, &s.facts.shifted))
                .collect::<Vec<_>>()
        };
        shape(one) == shape(other)
    }

    /// An actual parameter of a procedure that the deck does not declare.
    fn unmatched_actual(&mut self, actual: &Expr) -> Text {
        match self.model.head(actual) {
            Some(id) if self.model.is_row(actual) => self.subarray(id, actual),
            Some(id) if self.model[id].class == Class::Label => self.jump(actual).single(),
            Some(id) if matches!(actual.kind, ExprKind::Name) => {
                self.editor(id, actual, Direction::Output)
            }
            _ => self.expr(actual).text,
        }
    }

    fn subarray(&mut self, array: Id, actual: &Expr) -> Text {
        match actual.kind {
            ExprKind::Name => swap(actual.first, self.name(array)),
            _ => self.element(array, actual, &mut |_| "*".into()).text,
        }
    }

    /// `is_indirect` is for a call of a formal procedure, where even values must have exact types.
    fn actual(&mut self, formal: Id, actual: &Expr, is_indirect: bool) -> Text {
        let symbol = &self.model[formal];
        let head = self.model.head(actual);
        match symbol.class {
            Class::Variable => {
                let mut code = self.value(actual, symbol.rep);
                if symbol.rep.is_real() && (symbol.is_by_name() || is_indirect) {
                    code = code.as_real(symbol.rep);
                }
                text![
                    code.text,
                    symbol.facts.has_setter.then(|| text![", ", self.setter_for(actual)])
                ]
            }
            Class::Label => self.label_actual(formal, actual),
            Class::Procedure => self.procedure_actual(formal, actual),
            _ if head.is_none() && actual.is_named() => self.undeclared(actual).text,
            Class::Array => self.array_actual(formal, actual),
            class => match head.filter(|id| self.suits(*id, actual, class)) {
                Some(id) => self.editor(id, actual, self.direction_of(formal)),
                None => self.mismatch(formal, actual),
            },
        }
    }

    /// Whether `actual`, which names `id`, is of the class that a formal parameter wants.
    pub(super) fn suits(&self, id: Id, actual: &Expr, wanted: Class) -> bool {
        match (self.model[id].class, &actual.kind) {
            (class, ExprKind::Name) => class == wanted,
            (Class::FormatSwitch, ExprKind::Indexed(_)) => wanted == Class::Format,
            (Class::ListSwitch, ExprKind::Indexed(_)) => wanted == Class::List,
            _ => false,
        }
    }

    fn mismatch(&mut self, formal: Id, actual: &Expr) -> Text {
        let message =
            format!("this does not suit the parameter `{}`", self.spelt(self.model[formal].at));
        self.error(actual, message, "compare it with the procedure's specifications").text
    }

    /// The statement that stores into an actual parameter.
    fn setter_for(&mut self, actual: &Expr) -> Text {
        match self.model.variable(actual) {
            Some(id) if self.model[id].facts.has_setter => self.suffixed(id, "STORE").into(),
            // Each such call within another would double the length of the text.
            Some(_) if self.passes_setter(actual) => {
                text![self.flag(actual.first, actual.last, advice::NESTED_STORE), "ASSERT FALSE"]
            }
            Some(_) => {
                let value = Code::primary(NEW_NUMBER, Rep::Long);
                self.store(actual, value, actual).single().moved()
            }
            // A store into an expression stopped the B5500 too.
            None => "BEGIN ASSERT FALSE END".into(),
        }
    }

    fn passes_setter(&self, expr: &Expr) -> bool {
        let model = self.model;
        let targets = (expr.first..=expr.last)
            .filter_map(|at| model.binding(at))
            .flat_map(|id| model.targets(id));
        targets.flat_map(|id| &model[id].formals).any(|formal| model[*formal].facts.has_setter)
    }

    /// A label is passed as the statement that jumps to it (paper, 4.1b).
    fn label_actual(&mut self, formal: Id, actual: &Expr) -> Text {
        let by_value = matches!(self.model[formal].definition, Definition::Formal(f) if f.by_value);
        let is_fixed = actual.parts().iter().all(|part| self.model.constant(part).is_some());
        if by_value && !is_fixed {
            return self.flagged_expr(actual, advice::LABEL_VALUE).text;
        }
        self.jump(actual).within(Shape::Simple)
    }

    fn procedure_actual(&mut self, formal: Id, actual: &Expr) -> Text {
        let wanted = self.model[formal].rep;
        match self.model.head(actual) {
            Some(id) if !self.suits(id, actual, Class::Procedure) => self.mismatch(formal, actual),
            Some(id) if self.model[id].rep == wanted => swap(actual.first, self.name(id)),
            Some(_) => self.flagged_expr(actual, advice::OTHER_TYPE).text,
            None if self.analytic(actual).is_some() => match self.analytic(actual) {
                Some((name, rep)) if rep == wanted => swap(actual.first, name),
                _ => self.flagged_expr(actual, advice::OTHER_TYPE).text,
            },
            None if actual.is_named() => self.undeclared(actual).text,
            None => self.mismatch(formal, actual),
        }
    }

    fn array_actual(&mut self, formal: Id, actual: &Expr) -> Text {
        let model = self.model;
        let fits = |(_, open): &(Id, Vec<usize>)| open.len() == model.rank(formal);
        let Some((array, open)) = model.subarray(actual).filter(fits) else {
            return self.mismatch(formal, actual);
        };
        if model[array].rep != model[formal].rep {
            return self.flagged_expr(actual, advice::OTHER_TYPE).text;
        }
        let mut text = self.subarray(array, actual);
        for dimension in &model[formal].facts.shifted {
            let specified = model.specified_bounds(formal)[*dimension].unwrap_or(0);
            let Some(shift) = self.lower_bound(array, open[*dimension], -specified) else {
                return self.flagged_expr(actual, advice::BOUNDS).text;
            };
            text.push(text![", ", shift.text]);
        }
        text
    }

    /// The parameter that says how far a formal array's subscripts are from the actual array's.
    pub(super) fn shift_name(&self, array: Id, dimension: usize) -> String {
        match self.model.rank(array) {
            1 => self.suffixed(array, "SHIFT"),
            _ => self.suffixed(array, &format!("SHIFT{}", dimension + 1)),
        }
    }

    /// An array's lower bound in the translation, plus `offset`.
    pub(super) fn lower_bound(&mut self, array: Id, dimension: usize, offset: i64) -> Option<Code> {
        Some(match self.model.lower(array, dimension) {
            Lower::Constant(bound) => Code::integer(bound + offset),
            Lower::Stable(bound) => self.integer(bound).bare().plus(offset),
            Lower::Shifted(bound) => {
                let shift =
                    Code::new(self.shift_name(array, dimension), Rep::Integer, Level::Primary);
                shift.plus(bound + offset)
            }
            Lower::Unknown => return None,
        })
    }
}
