//! Variables, constants, conditions and the conversions between types.

use super::code::{Code, Level, Literal};
use super::{Repair, advice, counted, swap};
use crate::b5500::ast::{Class, Expr, ExprKind};
use crate::b5500::lex::{Kind, Pos};
use crate::b5500::model::{Definition, Id, Rep, TEXT_LENGTH};
use crate::b5500::output::{Piece, Text, text};

/// The characters of a word.
pub const LONGEST_STRING: usize = 8;

impl Repair<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::Number => self.constant(expr),
            ExprKind::String => Code::primary(Piece::Gap(expr.first), Rep::Unknown)
                .replaced_by_string(self.spelt(expr.first)),
            ExprKind::Truth => Code::primary(self.keep(expr.first), Rep::Logical),
            ExprKind::Star => self.error(expr, "a row is not a value", "give every subscript"),
            ExprKind::Name | ExprKind::Indexed(_) | ExprKind::Call(_) => self.named(expr),
            ExprKind::Parenthesised(inner) => {
                let code = self.expr(inner);
                Code::primary(
                    text![self.keep(expr.first), code.text, self.keep(expr.last)],
                    code.rep,
                )
            }
            ExprKind::Unary(operand) if self.kind(expr.first) == Kind::Not => {
                let operand = self.condition(operand).bare().negated();
                Code { text: swap(expr.first, operand.text), ..operand }
            }
            ExprKind::Unary(operand) => self.signed(expr, operand),
            ExprKind::Binary(parts) => self.binary(&parts[0], &parts[1]),
            ExprKind::If(parts) => {
                let condition = self.condition(&parts[0]).at(Level::Relation);
                let mut text = text![self.keep(expr.first), condition];
                let (values, rep) = self.choices(&parts[1..]);
                for (part, (value, level)) in parts[1..]
                    .iter()
                    .zip(values.into_iter().zip([Level::Relation, Level::Conditional]))
                {
                    text.push(text![self.keep(part.first - 1), value.at(level)]);
                }
                Code::new(text, rep, Level::Conditional)
            }
            ExprKind::Case(parts) => {
                let selector = self.selector(&parts[0]);
                let mut text = text![self.keep(expr.first), selector, self.keep(parts[0].last + 1)];
                let (values, rep) = self.choices(&parts[1..]);
                for (part, value) in parts[1..].iter().zip(values) {
                    text.push(text![self.keep(part.first - 1), value.text]);
                }
                Code::new(text![text, self.keep(expr.last)], rep, Level::Conditional)
            }
            ExprKind::Assign(parts) => self.assigned_value(expr, parts),
            ExprKind::Field(parts) => self.partial_word(expr, parts),
            ExprKind::Concatenation(parts) => self.concatenation(expr, parts),
            ExprKind::Transfer(operand) => self.transfer_function(expr, operand),
        }
    }

    /// Without its `L` a real constant would cut a long expression short (manual, 6.3.2.7).
    fn constant(&mut self, expr: &Expr) -> Code {
        let at = expr.first;
        let digits = match self.model.octal_string(expr) {
            _ if at == expr.last => self.spelt(at).replace('@', "'"),
            Some(value) if value >> 39 == 0 => value.to_string(),
            _ => return self.flagged_expr(expr, advice::BIT_STRING),
        };
        // The B5500's largest real was about 4.3@68.
        if self.model.number(expr).is_none_or(|value| value > 4.4e68) {
            return self.error(expr, "this number is too large", "the largest is about 4.3@68");
        }
        if let Ok(value) = digits.parse::<i32>() {
            let literal = Some(Literal::Integer(value.into()));
            return Code { literal, ..Code::primary(swap(at, digits), Rep::Integer) };
        }
        match self.model.is_long(at) || self.model.is_whole(expr) {
            true => Code::primary(swap(at, digits + "L"), Rep::Long),
            false => Code::primary(swap(at, digits), Rep::Real),
        }
    }

    fn named(&mut self, expr: &Expr) -> Code {
        let Some(id) = self.model.head(expr) else { return self.intrinsic(expr) };
        let symbol = &self.model[id];
        match (symbol.class, &expr.kind) {
            (Class::Variable, _) if matches!(symbol.definition, Definition::Foreign) => {
                self.flagged_expr(expr, advice::MONITOR)
            }
            (Class::Variable, ExprKind::Name) => {
                Code::primary(swap(expr.first, self.name(id)), symbol.rep)
            }
            (Class::Array, ExprKind::Indexed(_)) if !self.model.is_row(expr) => {
                self.element(id, expr, &mut |_| "*".into())
            }
            (Class::Procedure, ExprKind::Name | ExprKind::Call(_)) if symbol.ty.is_some() => {
                Code::primary(self.call(id, expr), symbol.rep)
            }
            (class, _) => {
                let (what, hint) = match class {
                    Class::Variable => ("a simple variable", "leave out the brackets"),
                    Class::Array => ("an array", "give it all its subscripts, in `[ ]`"),
                    Class::Procedure if symbol.ty.is_some() => ("a procedure", "use `( )`"),
                    Class::Procedure => ("a procedure with no type", "call it as a statement"),
                    _ => ("no variable", "a value is wanted here"),
                };
                self.error(expr, format!("`{}` is {what}", self.spelt(expr.first)), hint)
            }
        }
    }

    /// An element or a part of an array. `open` gives the text for the dimension of each `*`.
    pub(super) fn element(
        &mut self,
        array: Id,
        expr: &Expr,
        open: &mut dyn FnMut(usize) -> Text,
    ) -> Code {
        let (symbol, rank) = (&self.model[array], self.model.rank(array));
        let name = swap(expr.first, self.name(array));
        if let ExprKind::Name = expr.kind {
            return Code::primary(
                text![name, "(", Text::join((0..rank).map(open), ", "), ")"],
                symbol.rep,
            );
        }
        if expr.parts().len() != rank {
            let message =
                format!("`{}` has {}", self.spelt(expr.first), counted(rank, "dimension"));
            return self.error(expr, message, "give one subscript for each");
        }
        let mut text = name;
        for (dimension, subscript) in expr.parts().iter().enumerate() {
            text.push(self.keep(subscript.first - 1));
            text.push(match subscript.kind {
                ExprKind::Star => swap(subscript.first, open(dimension)),
                _ if symbol.facts.shifted.contains(&dimension) => {
                    let shift = self.shift_name(array, dimension);
                    text![self.integer(subscript).at(Level::Sum), " + ", shift]
                }
                _ => self.integer(subscript).text,
            });
        }
        Code::primary(text![text, self.keep(expr.last)], symbol.rep)
    }

    /// The values of an IF or CASE expression, and the type that they have in common.
    fn choices(&mut self, parts: &[Expr]) -> (Vec<Code>, Rep) {
        let codes: Vec<_> = parts.iter().map(|part| self.expr(part)).collect();
        let length =
            |code: &Code| if let Rep::Text(length) = code.rep { Some(length) } else { None };
        let lengths: Option<Vec<_>> = codes.iter().map(length).collect();
        let wanted = match lengths.and_then(|lengths| lengths.into_iter().max()) {
            Some(longest) if codes.iter().all(|code| code.as_text(longest).is_some()) => {
                Rep::Text(longest)
            }
            _ if codes.iter().any(|code| code.rep == Rep::Logical) => Rep::Logical,
            _ => Rep::Long,
        };
        let converted =
            codes.into_iter().zip(parts).map(|(code, part)| self.convert(code, wanted, part));
        let codes: Vec<_> = converted.collect();
        let rep = codes.iter().map(|code| code.rep).reduce(Rep::with).unwrap_or(Rep::Unknown);
        (codes, rep)
    }

    /// The B5500 counted cases from 0, and Algol W counts them from 1.
    pub(super) fn selector(&mut self, expr: &Expr) -> Text {
        if let ExprKind::Binary(parts) = &expr.without_parentheses().kind {
            let [left, right] = &**parts;
            if self.kind(left.last + 1) == Kind::Minus && self.model.number(right) == Some(1.0) {
                return text![" ", self.integer(left).bare().text];
            }
        }
        text![" ", self.integer(expr).bare().plus(1).text]
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Code {
        self.value(expr, Rep::Logical)
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Code {
        self.value(expr, Rep::Long)
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Code {
        self.value(expr, Rep::Integer)
    }

    pub(super) fn value(&mut self, expr: &Expr, wanted: Rep) -> Code {
        let code = self.expr(expr);
        self.convert(code, wanted, expr)
    }

    /// Makes the translation of `expr` fit to be assigned to a variable of the type `wanted`.
    pub(super) fn convert(&mut self, code: Code, wanted: Rep, expr: &Expr) -> Code {
        match (code.rep, wanted) {
            (Rep::Unknown, _) | (_, Rep::Unknown) | (Rep::Logical, Rep::Logical) => code,
            (Rep::Logical, _) => {
                self.error(expr, "a number is wanted here", "`REAL(B)` makes one of a Boolean")
            }
            (_, Rep::Logical) => {
                self.error(expr, "a Boolean is wanted here", "`BOOLEAN(X)` makes one of a number")
            }
            (Rep::Text(length), _) if length == 0 || length > LONGEST_STRING => {
                self.error(expr, "this string is not a word", "a word holds 1 to 8 characters")
            }
            (_, Rep::Text(length)) => {
                code.as_text(length).or_else(|| code.as_text(TEXT_LENGTH)).unwrap_or(code)
            }
            (Rep::Text(length), Rep::Integer) if length > 5 => {
                self.flagged_expr(expr, advice::WIDE)
            }
            (Rep::Text(_), _) => self.convert(code.as_number(), wanted, expr),
            (Rep::Real | Rep::Long, Rep::Integer) => match self.model.number(expr) {
                Some(value) if value.abs() > f64::from(i32::MAX) => {
                    self.flagged_expr(expr, advice::WIDE)
                }
                _ => without_parentheses(code, expr).passed_to("AS_INTEGER", [], Rep::Integer),
            },
            _ => code,
        }
    }

    /// AND, OR, IMP and EQV. The B5500 always evaluated both operands; Algol W may not (6.4.2.2).
    pub(super) fn logical(&mut self, left: &Expr, operator: Pos, right: &Expr) -> Code {
        let (mut first, second) = (self.condition(left), self.condition(right));
        let kind = self.kind(operator);
        if kind == Kind::Imp {
            first = first.negated();
        }
        let (word, level, helper) = match kind {
            Kind::And => ("AND", Level::Product, "BOTH_TRUE"),
            Kind::Or | Kind::Imp => ("OR", Level::Sum, "EITHER_TRUE"),
            _ => {
                let (first, second) = (first.at(Level::Primary), second.at(Level::Primary));
                return Code::new(
                    text![first, swap(operator, "="), second],
                    Rep::Logical,
                    Level::Relation,
                );
            }
        };
        if !self.model.is_pure(right) {
            return first.passed_to(helper, [second], Rep::Logical);
        }
        Code::new(
            text![first.at(level), swap(operator, word), second.at(level)],
            Rep::Logical,
            level,
        )
    }
}

/// The translation of `expr` as an argument, which needs no parentheses of its own.
pub fn without_parentheses(mut code: Code, expr: &Expr) -> Code {
    let is_enclosed = match code.text.0.as_slice() {
        [Piece::Gap(first), Piece::Words(open), .., Piece::Gap(last), Piece::Words(close)] => {
            (*first, *last) == (expr.first, expr.last) && open == "(" && close == ")"
        }
        _ => false,
    };
    if is_enclosed && matches!(expr.kind, ExprKind::Parenthesised(_)) {
        code.text.0.pop();
        code.text.0.remove(1);
        code.level = Level::Conditional;
    }
    code
}
