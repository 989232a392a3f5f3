//! Strings and substrings (3.3, 4.5). A substring is a handle on characters of its main string.

use algolx_ir::{Argument, BinaryOp, Block, Expr, Type, VarId};
use algolx_source::Span;

use super::conversion::plain_integer;
use super::{Lowered, Lowering, Value, apply};
use crate::ast::{self, Name, StringDeclaration, Ty};
use crate::library;
use crate::message::Message;

/// A declared substring: its variable, its main string, its first position and its length.
type Substring = (VarId, VarId, Expr, Expr);

fn sum(left: Expr, right: Expr) -> Expr {
    match (left.as_integer(), right.as_integer()) {
        (Some(a), Some(b)) => Expr::integer(a.saturating_add(b), left.ty, left.span),
        (Some(0), _) => right,
        _ => Expr::binary(BinaryOp::Add, left, right),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn declare_string(&mut self, name: &Name, parts: &[ast::Expr], rank: usize) {
        self.declare_variable(name, Ty::String, rank);
        for inner in parts.iter().filter_map(ast::Expr::substring_declaration) {
            let hides_callable = self.find(&inner.name).and_then(|id| self.symbol(id).kind());
            if matches!(
                hides_callable,
                Some(ast::Kind::Procedure(Some(Ty::Integer)) | ast::Kind::Array(Ty::Integer))
            ) {
                let message = format!("this declares a substring named {}", inner.name);
                let warning = algolx_source::Diagnostic::warning(inner.span, message);
                self.warn(
                    warning.with_hint("to use its value as the length, put it in parentheses"),
                );
            }
            self.declare_string(&inner.name, &inner.arguments, rank);
        }
    }

    pub(super) fn create_string(
        &mut self,
        string: &'a StringDeclaration,
        out: &mut Block,
    ) -> Lowered<()> {
        let StringDeclaration { name, parts, bounds } = string;
        let (variable, span) = (self.declared_variable(name)?.id, name.span);
        let mut substrings = Vec::new();
        let has_substrings = parts.iter().any(|part| part.substring_declaration().is_some());
        let length =
            plain_integer(self.measure(name, parts, has_substrings, &mut substrings, out)?);
        let ty = self.program.variables[variable].ty.clone();
        let value = if bounds.is_empty() {
            apply(&library::BLANKS, [length], ty.clone(), span)
        } else {
            let bounds = self.bounds(std::slice::from_ref(name), bounds, out)?;
            let arguments = [self.new_array(variable, bounds, span), length].map(Argument::Value);
            Expr::routine(&library::OF_LENGTH, arguments.into(), ty.clone(), span)
        };
        self.create(variable, Some(value), out);
        for (substring, main, first, length) in substrings {
            let span = self.program.variables[substring].span;
            let routine = if bounds.is_empty() { &library::PART } else { &library::PARTS };
            let operands =
                [self.program.load(main, span), plain_integer(first), plain_integer(length)];
            out.push(Expr::declare(
                substring,
                Some(apply(routine, operands, ty.clone(), span)),
                span,
            ));
        }
        Ok(())
    }

    /// The length of a string part. Its substrings are added to `all`, each before its own.
    fn measure(
        &mut self,
        name: &Name,
        parts: &'a [ast::Expr],
        is_reused: bool,
        all: &mut Vec<Substring>,
        out: &mut Block,
    ) -> Lowered<Expr> {
        let main = self.declared_variable(name)?.id;
        let ty = self.ir_type(Ty::Integer);
        let integer = |value| Expr::integer(value, ty.clone(), name.span);
        let mut total = integer(0);
        for part in parts {
            let length = if let Some(inner) = part.substring_declaration() {
                let (variable, place) = (self.declared_variable(&inner.name)?.id, all.len());
                let length = self.measure(&inner.name, &inner.arguments, is_reused, all, out)?;
                all.insert(place, (variable, main, sum(total.clone(), integer(1)), length.clone()));
                length
            } else {
                let length = self.declared_size(part, Message::StringParameter, name)?;
                let is_plain = !is_reused || super::usage::is_repeatable(&self.program, &length);
                if is_plain { length } else { self.temporary("length", length, out) }
            };
            total = sum(total, length);
            algolx_source::check_depth(parts.len(), part.span)
                .map_err(|error| self.error(error))?;
        }
        Ok(total)
    }

    /// `string(first, length)`, or `string` itself if there is no substring part (4.5.3.2).
    pub(super) fn substring(
        &mut self,
        string: Expr,
        name: &Name,
        part: &'a [ast::Expr],
        span: Span,
    ) -> Lowered<Value> {
        let routine = match part {
            [] => return Ok(Value { expr: string, ty: Ty::String }),
            [_] => &library::AT,
            [_, _] => &library::PART,
            _ => {
                let error = Message::StringParameterCount.at(span, name);
                return Err(
                    self.error(error.with_hint("a substring has a first position and a length"))
                );
            }
        };
        let mut operands = vec![string];
        for expr in part {
            operands.push(plain_integer(self.index(expr, Message::StringParameter, name)?));
        }
        Ok(Value { expr: apply(routine, operands, self.ir_type(Ty::String), span), ty: Ty::String })
    }

    /// A string as a handle, which a constant is not yet.
    pub(super) fn handle(&self, string: Expr) -> Expr {
        let span = string.span;
        match string.ty {
            Type::Str => apply(&library::TEXT_CONSTANT, [string], self.ir_type(Ty::String), span),
            _ => string,
        }
    }

    /// A new string with the same characters.
    pub(super) fn string_copy(&self, string: Expr) -> Expr {
        let (routine, span) = (
            if string.ty == Type::Str { &library::TEXT_FROM } else { &library::COPY },
            string.span,
        );
        apply(routine, [string], self.ir_type(Ty::String), span)
    }

    /// `value` is a string or an integer.
    pub(super) fn assign_string(&self, target: Expr, value: Value, span: Span) -> Expr {
        match value.ty {
            Ty::Integer => apply(&library::SET_INTEGER, [target, value.expr], Type::Unit, span),
            _ => apply(&library::SET, [target, value.expr], Type::Unit, span),
        }
    }

    pub(super) fn compare_strings(&self, op: BinaryOp, mut left: Expr, right: Expr) -> Expr {
        // An operator does not tell the analyses that it looks behind handles; a routine does.
        if self.context.may_be_moved {
            left = self.string_copy(left);
        } else if right.ty == Type::Str {
            left = self.handle(left);
        }
        Expr::binary(op, left, right)
    }
}
