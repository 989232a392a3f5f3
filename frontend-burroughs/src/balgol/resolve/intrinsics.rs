//! The intrinsic functions and the library (chapter VII and appendix F).

use super::accumulator::{Operand, long_division};
use super::formulas::Stacks;
use super::{Checked, Resolver};
use crate::balgol::ast::{Formula, Operator, Reference};
use crate::balgol::builtins::{Builtin, Function};
use crate::balgol::errors::Original;
use crate::balgol::value::{Value, ValueKind};

impl Resolver<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        reference: &Reference,
        stacks: &mut Stacks,
    ) -> Checked<Operand> {
        let positions = reference.positions().unwrap_or_default();
        let arguments: Option<Vec<&Formula>> = positions.iter().map(Option::as_ref).collect();
        // A minus just before these three is applied inside them, and so before any power.
        let takes_minus = matches!(builtin, Builtin::Abs | Builtin::Sign | Builtin::Mod);
        let is_minus = |top: &mut (Operator, _)| top.0 == Operator::Minus;
        let minus = takes_minus && self.is_exact && stacks.operators.pop_if(is_minus).is_some();
        let value = match (builtin, arguments.unwrap_or_default().as_slice()) {
            (Builtin::Abs, [argument]) => {
                let value = self.value(argument)?;
                let is_real = value.is_real;
                value.wrapped(ValueKind::Abs, is_real).negated_if(minus)
            }
            (Builtin::Sign, [argument]) => {
                let value = self.value(argument)?;
                let is_real = value.is_real;
                value.wrapped(ValueKind::Sign, is_real).negated_if(minus)
            }
            (Builtin::Mod, [dividend, divisor]) => self.remainder(dividend, divisor, minus)?,
            (Builtin::Max, arguments @ [_, ..]) => self.extreme(arguments, ValueKind::Max)?,
            (Builtin::Min, arguments @ [_, ..]) => self.extreme(arguments, ValueKind::Min)?,
            (Builtin::Pcs, [number]) => self.integer(number)?.wrapped(ValueKind::Switch, false),
            (Builtin::Library(function), [argument]) => {
                let operand = self.operand(argument)?;
                let value = if function == Function::Float {
                    let whole = self.converted(operand, false);
                    whole.wrapped(ValueKind::Float, true)
                } else if operand.value.is_real {
                    operand.applied()
                } else {
                    self.converted(operand, true)
                };
                match function {
                    Function::Float => value,
                    Function::Fix => value.wrapped(ValueKind::Fix, false),
                    _ => value.wrapped(|operand| ValueKind::Library(function, operand), true),
                }
            }
            _ => return self.wrong_arguments(builtin, reference),
        };
        Ok(self.computed(Value { span: reference.span, ..value }, false))
    }

    fn wrong_arguments<T>(&mut self, builtin: Builtin, reference: &Reference) -> Checked<T> {
        let (wanted, hint) = match builtin {
            Builtin::Read | Builtin::Write => ("has no value", "call it as a statement"),
            Builtin::Mod => ("takes two arguments", "write MOD(I, J)"),
            Builtin::Max | Builtin::Min => ("takes a list of arguments", "write MAX(A, B, C)"),
            _ => ("takes one argument", "a name of the library cannot be used for a variable"),
        };
        let message = format!("{} {wanted}", reference.name.text);
        self.error(Original::FunctionArgument.error(reference.span, message, hint))
    }

    fn extreme(
        &mut self,
        arguments: &[&Formula],
        kind: fn(Vec<Value>) -> ValueKind,
    ) -> Checked<Value> {
        let operands: Vec<_> =
            arguments.iter().map(|argument| self.operand(argument)).collect::<Checked<_>>()?;
        let is_real = operands.iter().any(|operand| operand.value.is_real);
        let mut floated = |operand| if is_real { self.floated(operand) } else { operand };
        let values: Vec<_> =
            operands.into_iter().map(|operand| floated(operand).applied()).collect();
        let (count, span) = (values.len(), arguments.first().map(|first| first.span));
        let value = Value::new(kind(values), is_real, span.unwrap_or_default());
        Ok(Value { depth: value.depth + count, ..value })
    }

    fn remainder(&mut self, dividend: &Formula, divisor: &Formula, minus: bool) -> Checked<Value> {
        let (dividend, divisor) = (self.operand(dividend)?, self.operand(divisor)?);
        if let Some(real) = [&dividend, &divisor].into_iter().find(|operand| operand.value.is_real)
        {
            let message = "MOD takes integers, and this is floating";
            let hint = "declare it INTEGER, or write FIX(...)";
            return self.error(Original::ModArgument.error(real.value.span, message, hint));
        }
        let is_parity = self.is_exact && divisor.is_constant(2);
        if is_parity && (minus || dividend.minus) {
            let message = "the original ignores a minus before MOD(..., 2) or its first argument";
            self.accident(dividend.value.span, message, "applies the minus");
        }
        let result = self.fetching_late(dividend, divisor, |resolver, dividend, divisor| {
            let is_shift = divisor.constant().is_some_and(|constant| constant.is_power_of_ten());
            let value = if is_parity {
                dividend.value.paired(ValueKind::Remainder, divisor.value)
            } else if resolver.is_long_product(&dividend) && !dividend.minus && !is_shift {
                long_division(dividend.value, divisor.applied(), true).negated_if(minus)
            } else {
                dividend.applied().paired(ValueKind::Remainder, divisor.applied()).negated_if(minus)
            };
            Ok(resolver.computed(value, false))
        });
        result.map(Operand::applied)
    }
}
