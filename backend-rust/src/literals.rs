//! Literals, and the types that Rust can and cannot work out for them.

use algolx_ir::{
    Argument, Callee, Effect, Expr, ExprKind, Literal, NumberKind, NumberType, RoutineForm, Type,
    last_code,
};
use syn::parse_quote;

use crate::disguise::{escape, macro_call};
use crate::function::Writer;
use crate::syntax::{self, call, named};

fn token(text: &str) -> Option<syn::Expr> {
    text.parse().ok().map(syntax::literal)
}

/// An integer with no type, in groups of three digits once it is long.
pub(crate) fn bare_integer(value: i64, suffix: &str) -> syn::Expr {
    let mut digits = value.unsigned_abs().to_string();
    if digits.len() > 5 {
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, '_'));
    }
    let magnitude = token(&format!("{digits}{suffix}")).unwrap_or_else(|| parse_quote!(0));
    if value < 0 { syntax::negative(magnitude) } else { magnitude }
}

/// The source's digits, with what Rust requires on each side of the point.
fn real_digits(source: &str) -> String {
    let source = source.to_ascii_lowercase();
    let (mantissa, exponent) =
        source.split_once('e').map_or((&*source, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) =
        mantissa.split_once('.').map_or((mantissa, None), |(w, f)| (w, Some(f)));
    let whole =
        Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    let fraction =
        fraction.filter(|digits| !digits.is_empty()).or(exponent.is_none().then_some("0"));
    let fraction = fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    let exponent =
        exponent.map(|digits| format!("e{}", digits.trim_start_matches('+'))).unwrap_or_default();
    format!("{whole}{fraction}{exponent}")
}

/// Digits past what an `f64` holds are dropped.
fn host_real(source: &str) -> Option<syn::Expr> {
    let digits = real_digits(source);
    let value: f64 = digits.parse().ok()?;
    if value.is_infinite() {
        return Some(parse_quote!(f64::INFINITY));
    }
    let mantissa = digits.chars().take_while(|&c| c != 'e');
    let is_long =
        mantissa.filter(char::is_ascii_digit).count() > 15 || value.abs() < f64::MIN_POSITIVE;
    token(&if is_long { format!("{value:?}") } else { digits })
}

fn string(text: &str) -> Option<syn::Expr> {
    token(&escape(proc_macro2::Literal::string(text).to_string()))
}

impl Writer<'_> {
    pub fn literal(&self, literal: &Literal, ty: &Type) -> syn::Expr {
        let written = match (literal, ty) {
            (Literal::Bool(value), _) => Some(parse_quote!(#value)),
            (Literal::Str(text), _) => string(text),
            (Literal::Integer(value), Type::Number(number)) => {
                Some(self.integer(*value, number, ""))
            }
            (Literal::Real(digits), Type::Number(number)) => self.real(digits, number),
            (Literal::Zero, _) => self.zero(ty),
            _ => None,
        };
        written.unwrap_or_else(|| self.context.unsupported("a malformed literal"))
    }

    pub fn integer(&self, value: i64, number: &NumberType, suffix: &str) -> syn::Expr {
        match (&number.machine, number.kind) {
            (Some(_), _) => {
                call(named(self.context.number_path(number)), [bare_integer(value, "")])
            }
            (None, NumberKind::Bits) => {
                token(&format!("0x{:X}{suffix}", value as u32)).unwrap_or_else(|| parse_quote!(0))
            }
            (None, _) => bare_integer(value, suffix),
        }
    }

    fn real(&self, digits: &str, number: &NumberType) -> Option<syn::Expr> {
        match &number.machine {
            Some(machine) => {
                let name = self.context.runtime(machine.module, machine.literal_macro);
                Some(macro_call(name, [token(&real_digits(digits))?]))
            }
            None => host_real(digits),
        }
    }

    fn zero(&self, ty: &Type) -> Option<syn::Expr> {
        let context = self.context;
        let default = |name| Some(call(named(syntax::member(name, "default")), []));
        match ty {
            Type::Bool => Some(parse_quote!(false)),
            Type::Str => string(""),
            Type::Number(number) => match number.kind {
                NumberKind::Integer | NumberKind::Bits => Some(self.integer(0, number, "")),
                NumberKind::Real => self.real("0.0", number),
                NumberKind::Complex => default(context.number_path(number)),
            },
            Type::Library(library, _) => default(context.runtime(library.module, library.name)),
            Type::Array { .. } => default(context.runtime(context.program.library.arrays, "Array")),
            Type::Reference(_) => Some(named(context.runtime("", "Ref::NULL"))),
            Type::StoredProcedure(signature) => {
                default(context.names.stored[signature].clone().into())
            }
            Type::Activation => default(context.runtime("", "Activation")),
            Type::State(machine) => {
                self.machine_state(*machine, context.names.machines[machine].states.first()?.0)
            }
            Type::Unit | Type::Never | Type::Procedure(_) => None,
        }
    }

    /// Whether Rust can tell the expression's type without help from its surroundings.
    pub fn is_typed(&self, expr: &Expr) -> bool {
        let is_loose = match &expr.ty {
            Type::Number(number) => number.machine.is_none(),
            Type::Library(_, arguments) => !arguments.is_empty(),
            ty => matches!(ty, Type::Array { .. } | Type::Reference(_)),
        };
        let yields_typed = |block: &Vec<Expr>| {
            last_code(block).is_some_and(|e| e.ty.has_value() && self.is_typed(e))
        };
        match &expr.kind {
            ExprKind::Call(call) => match &call.callee {
                // What a method takes out of a value of the runtime has a type that follows from that value's.
                Callee::Routine(routine, _)
                    if routine.form == RoutineForm::Method
                        && !routine.effects.meets(Effect::WRITES_WORLD)
                        && call
                            .arguments
                            .first()
                            .and_then(value_of)
                            .is_some_and(|e| matches!(e.ty, Type::Library(..))) =>
                {
                    true
                }
                Callee::Routine(_, sizes) if sizes.is_empty() && is_loose && !is_bits(expr) => {
                    let mut alike = call
                        .arguments
                        .iter()
                        .filter_map(value_of)
                        .filter(|e| e.ty == expr.ty)
                        .peekable();
                    if alike.peek().is_some() {
                        alike.any(|e| self.is_typed(e))
                    } else {
                        expr.ty.is_primitive()
                    }
                }
                _ => true,
            },
            _ if !is_loose => true,
            ExprKind::Literal(_) | ExprKind::NewArray(_) => false,
            ExprKind::Unary(_, operand) => operand.ty != expr.ty || self.is_typed(operand),
            ExprKind::Binary(_, left, right) => self.is_typed(right) || self.is_typed(left),
            ExprKind::Block(body) => yields_typed(body),
            ExprKind::If { then, otherwise, .. } => yields_typed(then) || yields_typed(otherwise),
            ExprKind::Case { arms, otherwise, .. } => {
                arms.iter().chain([otherwise]).any(yields_typed)
            }
            _ => expr.as_variable().is_none_or(|variable| !self.untyped.contains(&variable)),
        }
    }

    /// Whether Rust, left to itself, would choose another type.
    pub fn is_mistyped(&self, expr: &Expr) -> bool {
        let falls_back =
            matches!(expr.ty, Type::Number(number) if ["i32", "f64"].contains(&number.name));
        !falls_back && !self.is_typed(expr)
    }

    /// The value, where nothing round it says what type it has.
    pub fn typed_value(&mut self, expr: &Expr) -> syn::Expr {
        let mut written = self.value(expr);
        if let Type::Number(number) = expr.ty
            && self.is_mistyped(expr)
        {
            add_suffix(&mut written, number.name);
        }
        written
    }
}

/// There is one type of bits, so no routine is generic over it.
pub(crate) fn is_bits(expr: &Expr) -> bool {
    matches!(expr.ty, Type::Number(number) if number.kind == NumberKind::Bits)
}

pub(crate) fn value_of(argument: &Argument) -> Option<&Expr> {
    match argument {
        Argument::Value(value) | Argument::Borrowed(value) => Some(value),
        _ => None,
    }
}

/// Gives the type to a literal that the expression takes its own from.
fn add_suffix(expr: &mut syn::Expr, suffix: &str) -> bool {
    let in_block = |block: &mut syn::Block| match block.stmts.last_mut() {
        Some(syn::Stmt::Expr(value, None)) => add_suffix(value, suffix),
        _ => false,
    };
    match expr {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(digits), .. }) => {
            !digits.suffix().is_empty()
                || token(&format!("{digits}_{suffix}")).map(|typed| *expr = typed).is_some()
        }
        syn::Expr::Unary(syn::ExprUnary { expr, .. })
        | syn::Expr::Paren(syn::ExprParen { expr, .. }) => add_suffix(expr, suffix),
        syn::Expr::Binary(binary) => add_suffix(&mut binary.left, suffix),
        syn::Expr::Call(call) => {
            call.args.first_mut().is_some_and(|first| add_suffix(first, suffix))
        }
        syn::Expr::Block(block) => in_block(&mut block.block),
        syn::Expr::If(choice) => {
            in_block(&mut choice.then_branch)
                || choice.else_branch.as_mut().is_some_and(|(_, e)| add_suffix(e, suffix))
        }
        syn::Expr::Match(choice) => {
            choice.arms.iter_mut().any(|arm| add_suffix(&mut arm.body, suffix))
        }
        _ => false,
    }
}
