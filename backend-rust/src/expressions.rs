//! Expressions that give a value.

use algolx_ir::{Expr, ExprKind, Lowered, NumberKind, NumberType, Place, Side, Type};
use quote::quote;
use syn::parse_quote;

use crate::disguise::generic;
use crate::function::Writer;
use crate::statements::Position;
use crate::syntax::{self, call, method, named};

impl Writer<'_> {
    /// The value where it is only looked at, so that it need not be cloned.
    pub fn operand(&mut self, expr: &Expr) -> syn::Expr {
        match (expr.as_place(), expr.as_lowered()) {
            (Some(place), _) if self.can_look_at(place) => self.place(place, false),
            (_, Some(Lowered::Move(variable))) => self.variable(*variable),
            _ => self.value(expr),
        }
    }

    pub fn values(&mut self, all: &[Expr]) -> Vec<syn::Expr> {
        all.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value(&mut self, expr: &Expr) -> syn::Expr {
        let context = self.context;
        if let (Some(value), Type::Number(number)) = (expr.as_integer(), &expr.ty) {
            return self.integer(value, number, "");
        }
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, &expr.ty),
            ExprKind::Load(place) => self.load(place, &expr.ty),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right),
            ExprKind::Convert(operand) => match (&operand.ty, &expr.ty) {
                (Type::Number(from), Type::Number(to)) => self.convert(operand, from, to),
                _ => context.unsupported("a conversion that is not of a number"),
            },
            ExprKind::Call(called) => self.call(called, &expr.ty),
            ExprKind::List(items) => syntax::borrow(syntax::array(self.values(items))),
            ExprKind::NewArray(bounds) => self.new_array(bounds, None),
            ExprKind::Bound { array, side, dimension } => {
                let (name, ty) =
                    (if *side == Side::Lower { "lower" } else { "upper" }, context.ty(&expr.ty));
                let array = self.place(&Place::Variable(*array), false);
                method(array, &generic(name, &[quote!(#ty)]), [self.any_integer(dimension)])
            }
            ExprKind::NewRecord(class, values) => self.new_record(*class, values),
            ExprKind::Is(reference, class) => {
                let (reference, name) = (self.reference(reference), &context.names.classes[*class]);
                match context.program.families[context.program.classes[*class].family].classes.len()
                {
                    1 => syntax::not(method(reference, "is_null", [])),
                    _ => method(reference, &generic("is", &[name]), []),
                }
            }
            ExprKind::StoredProcedure(lambda) => self.stored_procedure(lambda),
            ExprKind::Lowered(lowered) => match (&**lowered, &expr.ty) {
                (Lowered::Move(variable), _) => self.variable(*variable),
                (Lowered::NewActivation, _) => {
                    call(named(context.runtime("", "Activation::fresh")), [])
                }
                (Lowered::State(state), Type::State(machine)) => self
                    .machine_state(*machine, *state)
                    .unwrap_or_else(|| context.unsupported("an unknown state")),
                _ => self.action(expr, Position::Value),
            },
            _ => self.action(expr, Position::Value),
        }
    }

    fn convert(&mut self, operand: &Expr, from: &NumberType, to: &NumberType) -> syn::Expr {
        match (&from.machine, &to.machine) {
            (Some(_), Some(target)) => method(self.value(operand), target.conversion, []),
            (None, None) if to.kind == NumberKind::Real && operand.as_integer().is_some() => {
                let value = operand.as_integer().unwrap_or_default();
                let magnitude = self.literal(
                    &algolx_ir::Literal::Real(value.unsigned_abs().to_string()),
                    &Type::Number(&algolx_ir::F64),
                );
                if value < 0 { syntax::negative(magnitude) } else { magnitude }
            }
            (None, None)
                if from.name == "i64"
                    || from.kind == NumberKind::Bits && to.name == "i32"
                    || to.kind == NumberKind::Bits =>
            {
                let target = self.context.number_path(to);
                syntax::cast(self.typed_value(operand), parse_quote!(#target))
            }
            _ => call(
                named(syntax::member(self.context.number_path(to), "from")),
                [self.typed_value(operand)],
            ),
        }
    }

    /// `Array::new(..)`, or with its type `Array::<T>::new(..)`.
    pub fn new_array(&mut self, bounds: &[(Expr, Expr)], ty: Option<syn::Type>) -> syn::Expr {
        let mut limits =
            self.like_integers(bounds.iter().flat_map(|(lower, upper)| [lower, upper])).into_iter();
        let mut ranges: Vec<_> =
            std::iter::from_fn(|| Some(syntax::through(limits.next()?, limits.next()?))).collect();
        let bounds = if ranges.len() == 1 { ranges.remove(0) } else { syntax::array(ranges) };
        let array = match ty {
            Some(syn::Type::Path(ty)) => crate::disguise::unbroken(ty.path),
            _ => self.context.runtime(self.context.program.library.arrays, "Array"),
        };
        call(named(syntax::member(array, "new")), [bounds])
    }
}
