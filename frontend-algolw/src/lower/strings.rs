//! Strings and substrings (4.4, 6.6).
//!
//! A literal, or a choice among literals, stays a Rust literal until it has to be stored.

use algolx_ir::{Argument, Callee, Expr, ExprKind, Literal, Owner, Part, Place, Type};
use algolx_source::{Diagnostic, Span};

use super::blocks::{map_results, results};
use super::designators::{Actual, Variable};
use super::numbers::plain;
use super::{Lowering, Value, apply};
use crate::ast::{Length, Node};
use crate::codes::Code;
use crate::lexer::LONGEST_STRING;
use crate::types::Ty;
use crate::{Edition, library};

impl Lowering<'_> {
    pub(super) fn string(&mut self, mut text: &str, span: Span) -> Value {
        if text.is_empty() {
            let hint;
            (text, hint) = match self.edition {
                Edition::February => ("?", "it is replaced with \"?\""),
                Edition::June => ("", "it is taken to have no characters"),
            };
            let warning = Code::StringLength.warning(span, "a string should not be empty");
            self.report(warning.with_hint(hint));
        }
        Value { expr: Expr::str(text, span), ty: Ty::String(text.chars().count()) }
    }

    /// A string of the given length, in a context that gives the Rust its type.
    pub(super) fn text(&mut self, string: Expr, length: usize) -> Expr {
        let ty = self.ir_type(&Ty::String(length));
        if string.ty == ty {
            return string;
        }
        self.check_characters(&string);
        if string.ty != Type::Str {
            let span = string.span;
            return apply(&library::PADDED, [string], ty, span);
        }
        map_results(string, &ty, &mut |literal| {
            let span = literal.span;
            apply(&library::INTO_TEXT, [literal], ty.clone(), span)
        })
    }

    /// A string of the given length, in any context.
    pub(super) fn padded(&self, string: Expr, length: usize) -> Expr {
        let (span, ty) = (string.span, self.ir_type(&Ty::String(length)));
        let callee = Callee::Routine(&library::PADDED, vec![length]);
        Expr::call(callee, vec![Argument::Value(string)], ty, span)
    }

    /// A literal may print any character, but a variable holds only those of EBCDIC.
    pub(super) fn check_characters(&mut self, string: &Expr) {
        for result in results(string) {
            if let ExprKind::Literal(Literal::Str(text)) = &result.kind
                && let Some(character) = text.chars().find(|c| u8::try_from(*c).is_err())
            {
                let message = format!("`{character}` is not an EBCDIC character");
                let hint = "a string with a character outside Latin-1 can only be written";
                self.report(Diagnostic::error(result.span, message).with_hint(hint));
            }
        }
    }

    pub(super) fn substring(
        &mut self,
        string: &Node,
        start: &Node,
        length: Length,
        span: Span,
    ) -> Actual {
        let owner = match self.actual(string) {
            Actual::Variable(variable) => Ok(variable),
            other => Err(self.evaluate(other).unwrap_or_else(|error| self.report(error))),
        };
        let start =
            plain(self.expression_of(start, &Ty::Integer, Code::Index, "the start of a substring"));
        let whole = owner.as_ref().map_or_else(|value| &value.ty, |variable| &variable.ty).clone();
        let Some(room) = self.room_for(&whole, string.span, length) else {
            return Actual::Value(Value::wrong(span));
        };
        let ty = Ty::String(length.value);
        let (getter, setter, sizes) = match length.value {
            1 => (&library::CHARACTER, &library::SET_CHARACTER, Vec::new()),
            length => (&library::SUBSTRING, &library::SET_SUBSTRING, vec![length]),
        };
        match owner {
            Ok(variable) => {
                let owner = Owner::Place(variable.place, self.ir_type(&whole));
                let part = Part { owner, getter, setter, sizes, operands: vec![start] };
                Actual::Variable(Variable { place: Place::Part(Box::new(part)), ty, span })
            }
            Err(Value { expr, .. }) => {
                let string = if expr.ty == Type::Str { self.padded(expr, room) } else { expr };
                let arguments = vec![Argument::Value(string), Argument::Value(start)];
                let callee = Callee::Routine(getter, sizes);
                let expr = Expr::call(callee, arguments, self.ir_type(&ty), span);
                Actual::Value(Value { expr, ty })
            }
        }
    }

    /// The length of a string that has substrings of the given length.
    fn room_for(&mut self, whole: &Ty, span: Span, length: Length) -> Option<usize> {
        let error = match whole {
            Ty::Wrong => return None,
            Ty::String(_) if !(1..=LONGEST_STRING).contains(&length.value) => {
                Code::SubstringLength.error(length.span, "a substring has 1 to 256 characters")
            }
            Ty::String(room) if length.value > *room => Code::StringLengths
                .error(length.span, format!("this is longer than the whole STRING({room})")),
            Ty::String(room) => return Some(*room),
            _ => {
                Code::VariableUse.error(span, format!("{} has no substrings", self.describe(whole)))
            }
        };
        self.report(
            error.with_hint("`S(I|N)` is N characters of the string S, from position I on"),
        );
        None
    }
}

/// Spares a substring its length, if that of the value which is assigned to it says the same.
pub fn fit_to(part: &mut Part, value: &Value) {
    let is_choice = value.expr.ty == Type::Str && !matches!(value.expr.kind, ExprKind::Literal(_));
    if !is_choice && part.sizes.first().is_some_and(|length| value.ty == Ty::String(*length)) {
        (part.setter, part.sizes) = (&library::OVERWRITE, Vec::new());
    }
}

/// The alternatives of a conditional all have the length of the longest (section 6).
pub fn padded_literals(string: Expr, length: usize) -> Expr {
    map_results(string, &Type::Str, &mut |literal| match &literal.kind {
        ExprKind::Literal(Literal::Str(text)) => Expr::str(format!("{text:length$}"), literal.span),
        _ => literal,
    })
}
