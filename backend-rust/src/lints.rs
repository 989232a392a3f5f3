//! The lints that the author's own code sets off, which are allowed on the function concerned.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts;

use algolx_ir::{
    Argument, BinaryOp, Callee, Child, Expr, ExprKind, I32, Literal, LoopHead, Lowered, NumberKind,
    ProcId, RoutineForm, Storage, Type, UnaryOp, VarId, diverges,
};
use syn::{Attribute, parse_quote};

use crate::context::Context;
use crate::locals::named_by;
use crate::syntax::{ident, path};

pub(crate) const MOST_ARGUMENTS: usize = 7;

const KNOWN_CONSTANTS: &[f64] = &[
    consts::E,
    consts::FRAC_1_PI,
    consts::FRAC_1_SQRT_2,
    consts::FRAC_2_PI,
    consts::FRAC_2_SQRT_PI,
    consts::FRAC_PI_2,
    consts::FRAC_PI_3,
    consts::FRAC_PI_4,
    consts::FRAC_PI_6,
    consts::FRAC_PI_8,
    consts::LN_2,
    consts::LN_10,
    consts::LOG2_10,
    consts::LOG2_E,
    consts::LOG10_2,
    consts::LOG10_E,
    consts::PI,
    consts::SQRT_2,
    consts::TAU,
    1.618_033_988_749_895,
    0.577_215_664_901_532_9,
];

/// The value of an expression that is made of literals and constants.
pub(crate) fn constant_value(context: &Context, expr: &Expr) -> Option<f64> {
    value_with(expr, &|variable| context.census.constants.get(&variable).copied())
}

pub(crate) fn value_with(expr: &Expr, known: &dyn Fn(VarId) -> Option<f64>) -> Option<f64> {
    let Type::Number(number) = expr.ty else { return None };
    match &expr.kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(*value as f64),
        ExprKind::Literal(Literal::Real(digits)) => digits.parse().ok(),
        ExprKind::Literal(Literal::Zero) => Some(0.0),
        ExprKind::Unary(UnaryOp::Negate, operand) => Some(-value_with(operand, known)?),
        ExprKind::Binary(op, left, right) if number.machine.is_none() => {
            let (right, left) = (value_with(right, known)?, value_with(left, known)?);
            match op {
                BinaryOp::Add => Some(left + right),
                BinaryOp::Subtract => Some(left - right),
                BinaryOp::Multiply => Some(left * right),
                BinaryOp::Divide if number.kind == NumberKind::Real => Some(left / right),
                BinaryOp::Divide => Some((left / right).trunc()),
                BinaryOp::Remainder => Some(left % right),
                _ => None,
            }
        }
        ExprKind::Call(call) if *number == I32 => {
            let Callee::Routine(routine, _) = call.callee else { return None };
            (routine.form == RoutineForm::Constant).then_some(i32::MAX.into())
        }
        _ => known(expr.as_variable()?),
    }
}

pub(crate) fn allow_attribute(
    context: &Context,
    id: ProcId,
    arguments: usize,
) -> Option<Attribute> {
    let (procedure, plan) = (&context.program.procedures[id], &context.plan.procedures[id]);
    let mut lints = Lints::new(context);
    procedure.body.iter().for_each(|statement| lints.tree(statement));
    lints.variables(&procedure.parameters, &procedure.body);
    lints.allow("dead_code", !plan.is_reachable);
    lints.allow("clippy::too_many_arguments", arguments > MOST_ARGUMENTS);
    if plan.is_recursive {
        lints.allow("unconditional_recursion", always_calls(&procedure.body, id));
        lints.allow("clippy::only_used_in_recursion", has_idle_parameter(context, id));
    }
    lints.attribute()
}

pub(crate) fn allow_for_constant(context: &Context, value: &Expr) -> Option<Attribute> {
    let mut lints = Lints::new(context);
    lints.tree(value);
    lints.attribute()
}

struct Lints<'a> {
    context: &'a Context<'a>,
    allowed: BTreeSet<&'static str>,
    /// The values that rustc can follow through variables.
    known: BTreeMap<VarId, f64>,
}

impl<'a> Lints<'a> {
    fn new(context: &'a Context) -> Self {
        Self { context, allowed: BTreeSet::new(), known: BTreeMap::new() }
    }

    fn allow(&mut self, lint: &'static str, is_set_off: bool) {
        self.allowed.extend(is_set_off.then_some(lint));
    }

    fn attribute(&self) -> Option<Attribute> {
        let lints = self.allowed.iter().map(|lint| path(lint.split("::").map(ident)));
        (!self.allowed.is_empty()).then(|| parse_quote!(#[allow(#(#lints),*)]))
    }

    fn followed(&self, expr: &Expr) -> Option<f64> {
        value_with(expr, &|variable| {
            self.known.get(&variable).or(self.context.census.constants.get(&variable)).copied()
        })
    }

    fn is_empty_range(&self, from: &Expr, to: &Expr) -> bool {
        let is_written_bare = from.ty.is_primitive() || from.is_literal() && to.is_literal();
        let limits = constant_value(self.context, from).zip(constant_value(self.context, to));
        is_written_bare && limits.is_some_and(|(from, to)| from > to)
    }

    /// Operands come first, since they see the values from before an assignment.
    fn tree(&mut self, expr: &Expr) {
        expr.children(&mut |child| match child {
            Child::Operand(operand) | Child::Deferred(operand) => {
                self.allow("unreachable_code", operand.diverges());
                self.tree(operand);
            }
            Child::Block(body) | Child::Closure(body) => body.iter().for_each(|e| self.tree(e)),
        });
        match (&expr.kind, expr.as_lowered()) {
            (ExprKind::Literal(Literal::Real(digits)), _) if expr.ty.is_primitive() => {
                self.allow("clippy::approx_constant", is_near_known_constant(digits));
            }
            (ExprKind::Binary(op, left, right), _) => self.operation(expr, *op, left, right),
            (ExprKind::Assign(place, value), _) => {
                let is_itself = value.as_place().is_some()
                    && value.is_same(&Expr::load(place.clone(), value.ty.clone(), value.span));
                self.allow("clippy::self_assignment", is_itself);
                self.allow(
                    "dead_code",
                    is_itself && !matches!(place, algolx_ir::Place::Element(..)),
                );
                if let Some((variable, value)) = expr.as_assignment() {
                    self.follow(variable, value);
                }
            }
            (_, Some(Lowered::Let(variable, Some(value)))) => self.follow(*variable, value),
            (ExprKind::If { then, otherwise, .. }, _) => {
                let next = match otherwise.as_slice() {
                    [Expr { kind: ExprKind::If { then, .. }, .. }] => then,
                    _ => otherwise,
                };
                let is_same =
                    then.len() == next.len() && then.iter().zip(next).all(|(a, b)| a.is_same(b));
                self.allow("clippy::if_same_then_else", is_same);
            }
            (ExprKind::NewArray(bounds), _) => {
                self.allow(
                    "clippy::reversed_empty_ranges",
                    bounds.iter().any(|(from, to)| self.is_empty_range(from, to)),
                );
            }
            (ExprKind::Loop(repeat), _) => {
                let again = repeat.label.map(Lowered::Continue);
                let continues =
                    again.is_some() && expr.contains(&|e| e.as_lowered() == again.as_ref());
                self.allow("clippy::never_loop", diverges(&repeat.body) && !continues);
                if let LoopHead::For(counter) = &repeat.head {
                    let is_empty = match counter
                        .step
                        .as_integer()
                        .filter(|_| counter.from.ty.is_primitive())
                    {
                        Some(1) => self.is_empty_range(&counter.from, &counter.to),
                        Some(-1) => self.is_empty_range(&counter.to, &counter.from),
                        _ => false,
                    };
                    self.allow("clippy::reversed_empty_ranges", is_empty);
                }
            }
            _ => {}
        }
    }

    fn follow(&mut self, variable: VarId, value: &Expr) {
        match self.followed(value) {
            Some(value) => self.known.insert(variable, value),
            None => self.known.remove(&variable),
        };
    }

    fn operation(&mut self, whole: &Expr, op: BinaryOp, left: &Expr, right: &Expr) {
        use BinaryOp::{Add, And, Divide, Multiply, Or, Remainder, Subtract, Xor};
        let has_call = |e: &Expr| e.contains(&|e| e.as_call().is_some());
        let is_commuted = matches!((&left.kind, &right.kind), (ExprKind::Binary(a, ..), ExprKind::Binary(b, ..)) if a == b)
            && matches!((&left.kind, &right.kind), (ExprKind::Binary(_, a, b), ExprKind::Binary(_, c, d)) if a.is_same(d) && b.is_same(c));
        let (first, second) =
            (constant_value(self.context, left), constant_value(self.context, right));
        let are_equal = left.is_same(right) && !has_call(left)
            || is_commuted
            || left.ty.is_primitive() && first.is_some() && first == second;
        self.allow("clippy::eq_op", are_equal && !matches!(op, Add | Multiply));
        let Type::Number(number) = left.ty else { return };
        if number.machine.is_none() && number.kind == NumberKind::Real {
            return;
        }
        let either = |value: f64| first == Some(value) || second == Some(value);
        self.allow(
            "clippy::erasing_op",
            matches!(op, Multiply | And) && either(0.0) || op == Divide && first == Some(0.0),
        );
        self.allow(
            "clippy::modulo_one",
            op == Remainder && second.is_some_and(|divisor| divisor.abs() == 1.0),
        );
        if number.machine.is_some() {
            return;
        }
        let is_identity = match op {
            Add | Or | Xor => either(0.0),
            Subtract => second == Some(0.0),
            Multiply => either(1.0),
            Divide => second == Some(1.0),
            And => either(f64::from(u32::MAX)),
            Remainder => first.zip(second).is_some_and(|(a, b)| a.abs() < b.abs()),
            _ => false,
        };
        self.allow("clippy::identity_op", is_identity);
        let (least, most) = match number.name {
            "i32" => (f64::from(i32::MIN), f64::from(i32::MAX)),
            "u32" => (0.0, f64::from(u32::MAX)),
            _ => (i64::MIN as f64, i64::MAX as f64),
        };
        let is_ordering = op.is_comparison() && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        self.allow(
            "clippy::absurd_extreme_comparisons",
            is_ordering && (either(least) || either(most)),
        );
        let by_zero = matches!(op, Divide | Remainder) && self.followed(right) == Some(0.0);
        self.allow("unconditional_panic", by_zero);
        self.allow(
            "arithmetic_overflow",
            !by_zero && self.followed(whole).is_some_and(|value| value < least || value > most),
        );
    }

    fn variables(&mut self, parameters: &[VarId], body: &[Expr]) {
        let context = self.context;
        let mut own: BTreeSet<_> =
            parameters.iter().copied().filter(|&p| context.plan.variables[p].is_mutable).collect();
        // Each variable's reads, less those in which it is only brought up to date.
        let mut reads = BTreeMap::<VarId, isize>::new();
        let mut assigned = BTreeSet::new();
        for statement in body {
            statement.walk(&mut |e| match (e.as_assignment(), e.as_lowered()) {
                (Some((variable, value)), _) => {
                    assigned.insert(variable);
                    let is_update = matches!(&value.kind, ExprKind::Binary(op, a, b)
                        if !op.is_comparison() && value.ty.is_primitive() && [a, b].iter().any(|e| e.as_variable() == Some(variable)));
                    *reads.entry(variable).or_default() -= isize::from(is_update);
                }
                (_, Some(Lowered::Let(variable, _))) => own.extend([*variable]),
                _ => named_by(context, e).into_iter().for_each(|variable| *reads.entry(variable).or_default() += 1),
            });
        }
        for variable in own.into_iter().filter(|v| {
            assigned.contains(v) && context.plan.variables[*v].storage == Storage::Plain
        }) {
            let is_unread = reads.get(&variable).is_none_or(|&count| count <= 0);
            self.allow("unused_variables", is_unread);
            self.allow(
                "unused_assignments",
                is_unread || context.plan.variables[variable].has_wasted_value,
            );
        }
    }
}

fn is_near_known_constant(digits: &str) -> bool {
    let decimals =
        digits.split_once('.').map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len());
    let tolerance = 10_f64.powi(-(decimals.min(15) as i32));
    let value: f64 = digits.parse().unwrap_or(0.0);
    let is_famous = |constant: f64| {
        decimals >= 3 || [consts::PI, consts::TAU].contains(&constant) && decimals == 2
    };
    KNOWN_CONSTANTS
        .iter()
        .any(|&constant| is_famous(constant) && (constant - value).abs() < tolerance)
}

/// Whether no path through the block ends without calling the procedure.
fn always_calls(block: &[Expr], id: ProcId) -> bool {
    fn calls(expr: &Expr, id: ProcId) -> bool {
        let (mut in_operand, mut branches) = (false, Vec::new());
        expr.children(&mut |child| match child {
            Child::Operand(operand) => in_operand |= calls(operand, id),
            Child::Deferred(operand) => {
                in_operand |= !matches!(expr.kind, ExprKind::Binary(..)) && calls(operand, id)
            }
            Child::Block(body) => branches.push(always_calls(body, id)),
            Child::Closure(_) => {}
        });
        let may_skip =
            matches!(&expr.kind, ExprKind::Loop(repeat) if repeat.head != LoopHead::Forever);
        in_operand
            || expr.as_call().is_some_and(|call| call.callee == Callee::Procedure(id))
            || !may_skip && !branches.is_empty() && branches.iter().all(|&branch| branch)
    }
    let can_leave = |e: &Expr| e.contains(&|e| e.ty == Type::Never);
    block.iter().find(|e| calls(e, id) || can_leave(e)).is_some_and(|e| calls(e, id))
}

/// Whether some parameter is used only in the arguments of the procedure's calls of itself.
fn has_idle_parameter(context: &Context, id: ProcId) -> bool {
    let procedure = &context.program.procedures[id];
    let count = |expr: &Expr, parameter: VarId| {
        let mut uses = 0;
        expr.walk(&mut |e| {
            uses += named_by(context, e).iter().filter(|&&variable| variable == parameter).count()
        });
        uses
    };
    procedure.parameters.iter().any(|&parameter| {
        let mut passed = 0;
        for statement in &procedure.body {
            statement.walk(&mut |e| {
                for argument in e
                    .as_call()
                    .filter(|call| call.callee == Callee::Procedure(id))
                    .iter()
                    .flat_map(|call| &call.arguments)
                {
                    passed += match argument {
                        Argument::Value(value) if value.contains(&|e| e.as_call().is_some()) => 0,
                        Argument::Value(value) => count(value, parameter),
                        Argument::Thunk(getter, setter) => getter
                            .iter()
                            .chain(setter.iter().flat_map(|(_, body)| body))
                            .map(|e| count(e, parameter))
                            .sum(),
                        other => usize::from(
                            other.place().and_then(algolx_ir::Place::root) == Some(parameter),
                        ),
                    };
                }
            });
        }
        passed > 0
            && passed >= procedure.body.iter().map(|statement| count(statement, parameter)).sum()
    })
}
