//! Types as the IR has them, constants, and the conversions of an assignment (7.2.2).

use algolx_ir::{Expr, Literal, Type, TypeArgument, U32};
use algolx_source::{Diagnostic, Span};

use super::blocks::map_results;
use super::{Lowering, Value};
use crate::ast::Constant;
use crate::codes::Code;
use crate::types::{NULL, Precision, Ty};
use crate::{library, predeclared};

impl Lowering<'_> {
    /// `null` has no family until it meets a reference, so a truth value stands in for it.
    pub(super) fn ir_type(&self, ty: &Ty) -> Type {
        match ty {
            Ty::Statement => Type::Unit,
            Ty::Integer => Type::Number(self.machine.integer),
            Ty::Real(Precision::Short) => Type::Number(self.machine.real),
            Ty::Real(Precision::Long) => Type::Number(self.machine.long_real),
            Ty::Complex(Precision::Short) => Type::Number(self.machine.complex),
            Ty::Complex(Precision::Long) => Type::Number(self.machine.long_complex),
            Ty::Logical | Ty::Wrong => Type::Bool,
            Ty::Bits => Type::Number(&U32),
            Ty::String(length) => Type::Library(&library::TEXT, vec![TypeArgument::Size(*length)]),
            Ty::Reference(_) => (self.class_of(ty))
                .map_or(Type::Bool, |class| Type::Reference(self.program.classes[class.id].family)),
            Ty::Exception => Type::Library(&self.machine.exception, Vec::new()),
        }
    }

    /// Like [`Ty::common`], and notes that the classes of two references have met.
    pub(super) fn common_type(&mut self, a: &Ty, b: &Ty) -> Option<Ty> {
        let ty = a.common(b)?;
        if let Ty::Reference(classes) = &ty {
            for pair in classes.windows(2) {
                self.learnt.families.join(pair[0], pair[1]);
            }
        }
        Some(ty)
    }

    pub(super) fn constant(&mut self, constant: &Constant, span: Span) -> Value {
        let (literal, ty) = match constant {
            Constant::Integer(value) => (Literal::Integer((*value).into()), Ty::Integer),
            Constant::Logical(value) => (Literal::Bool(*value), Ty::Logical),
            Constant::Bits(bits) => (Literal::Integer((*bits).into()), Ty::Bits),
            Constant::Null => (Literal::Zero, NULL),
            Constant::String(text) => return self.string(text, span),
            Constant::Real(digits, precision) => {
                self.check_range(digits, span);
                (Literal::Real(digits.clone()), Ty::Real(*precision))
            }
            Constant::Imaginary(digits, precision) => {
                let part = self.constant(&Constant::Real(digits.clone(), *precision), span);
                let name = if *precision == Precision::Long { "LONGIMAG" } else { "IMAG" };
                let Some(function) = predeclared::function(name) else { return part };
                return self.standard_function(function, part, span);
            }
        };
        Value { expr: Expr::literal(literal, self.ir_type(&ty), span), ty }
    }

    /// Converts a value for assignment to `target`, or reports why it cannot be.
    pub(super) fn assigned(&mut self, value: Value, target: &Ty, span: Span) -> Expr {
        match self.check_assignment(target, &value.ty, span) {
            Ok(()) => self.convert(value, target),
            Err(error) => self.report(error).expr,
        }
    }

    pub(super) fn check_assignment(
        &self,
        target: &Ty,
        ty: &Ty,
        span: Span,
    ) -> Result<(), Diagnostic> {
        if target.accepts(ty) {
            return Ok(());
        }
        let code = match (target, ty) {
            (Ty::String(_), Ty::String(_)) => Code::StringLengths,
            _ if target.is_reference() && ty.is_reference() => Code::References,
            _ => Code::Assignment,
        };
        let (found, wanted) = (self.describe(ty), self.describe(target));
        let error = code.error(span, format!("{found} cannot be assigned to {wanted}"));
        Err(error.with_hint(advice(target, ty)))
    }

    /// Converts a value that `target` accepts.
    pub(super) fn convert(&mut self, value: Value, target: &Ty) -> Expr {
        let ty = self.ir_type(target);
        match (&value.ty, target) {
            (Ty::String(_), Ty::String(length)) => self.text(value.expr, *length),
            (Ty::Reference(classes), _) if classes.is_empty() => {
                map_results(value.expr, &ty, &mut |null| Expr::zero(ty.clone(), null.span))
            }
            (Ty::Reference(classes), Ty::Reference(allowed)) => {
                self.common_type(&value.ty, target);
                self.narrowed(value.expr, classes, allowed)
            }
            (from, to) if from.is_number() && to.is_number() => self.number(value.expr, &ty),
            _ => value.expr,
        }
    }
}

/// What to do about a value of type `found` where `wanted` is needed.
pub fn advice(wanted: &Ty, found: &Ty) -> &'static str {
    match (wanted, found) {
        (Ty::Integer, Ty::Real(_)) => "use TRUNCATE, ENTIER or ROUND; `/` and `**` give reals",
        (Ty::Integer | Ty::Real(_), Ty::Complex(_)) => "use REALPART, IMAGPART or ABS",
        (Ty::Integer, Ty::Bits) | (Ty::Bits, Ty::Integer) => "use NUMBER or BITSTRING",
        (Ty::Integer, Ty::String(1)) | (Ty::String(_), Ty::Integer) => "use DECODE or CODE",
        (Ty::String(_), Ty::String(_)) => "declare a longer string, or select a substring",
        _ if wanted.is_reference() && found.is_reference() => "the two have no class in common",
        (Ty::Statement, _) => "pass a statement, or the name of a procedure without a type",
        (Ty::Logical, _) => "compare it with something",
        _ => "only numbers are converted, and only from integer to real to complex",
    }
}
