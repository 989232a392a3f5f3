//! Groups a formula's operators as the original's precedence parser did (chapter III).

use algolx_source::{Span, check_depth};

use super::accumulator::{Operand, Site};
use super::constants::Constant;
use super::{Checked, Reported, Resolver};
use crate::balgol::ast::{Formula, Kind, Operator, Part, Reference};
use crate::balgol::errors::Original;
use crate::balgol::tree::{Callee, Meaning, Storage, VariableId};
use crate::balgol::value::{Effect, Location, Side, Value, ValueKind};

/// How tightly an operator binds. The original has `EQIV` tighter than `IMPL`, unlike its manual.
fn strength(operator: Operator) -> u8 {
    match operator {
        Operator::Relation(_) => 0,
        Operator::Plus => 1,
        Operator::Divide => 2,
        Operator::Times => 3,
        Operator::Power | Operator::Minus => 4,
        Operator::Implies => 5,
        Operator::Equivalent => 6,
        Operator::Or => 7,
        Operator::And => 8,
        Operator::Not => 9,
    }
}

#[derive(Default)]
pub struct Stacks {
    pub operands: Vec<Operand>,
    pub operators: Vec<(Operator, Span)>,
}

impl Resolver<'_> {
    /// The value of a formula, with its minus applied.
    pub(super) fn value(&mut self, formula: &Formula) -> Checked<Value> {
        self.operand(formula).map(Operand::applied)
    }

    pub(super) fn operand(&mut self, formula: &Formula) -> Checked<Operand> {
        match formula.targets.as_slice() {
            [] => self.parts(&formula.parts),
            targets => self.assignment(targets, &formula.parts),
        }
    }

    pub(super) fn parts<'p>(
        &mut self,
        parts: impl IntoIterator<Item = &'p Part>,
    ) -> Checked<Operand> {
        let mut stacks = Stacks::default();
        for part in parts {
            match part {
                Part::Operator(operator, span) => self.shift(*operator, *span, &mut stacks)?,
                Part::Number(number, span) => stacks.operands.push(self.number(number, *span)?),
                Part::Group(formula) => stacks.operands.push(self.operand(formula)?),
                Part::Reference(reference) => self.reference(reference, &mut stacks)?,
            }
        }
        while !stacks.operators.is_empty() {
            self.reduce(&mut stacks)?;
        }
        let result = stacks.operands.pop().ok_or(Reported)?;
        self.within_limit(&result.value)?;
        Ok(result)
    }

    pub(super) fn within_limit(&mut self, value: &Value) -> Checked<()> {
        check_depth(value.depth, value.span).or_else(|diagnostic| self.error(diagnostic))
    }

    fn shift(&mut self, arriving: Operator, span: Span, stacks: &mut Stacks) -> Checked<()> {
        let is_prefix = matches!(arriving, Operator::Minus | Operator::Not);
        while !is_prefix && self.comes_first(arriving, stacks) {
            self.reduce(stacks)?;
        }
        if let (Operator::Relation(_), [(Operator::Relation(_), _), ..]) =
            (arriving, stacks.operators.as_slice())
        {
            let hint = "put each relation in parentheses, as in (A LSS B) AND (B LSS C)";
            return self.error(Original::Relation.error(span, "this is a second relation", hint));
        }
        stacks.operators.push((arriving, span));
        Ok(())
    }

    /// Whether the operator on top of the stack is applied before the one that arrives.
    fn comes_first(&self, arriving: Operator, stacks: &Stacks) -> bool {
        let Some(&(top, _)) = stacks.operators.last() else { return false };
        let mut operands = stacks.operands.iter().rev().take(2);
        match arriving {
            _ if top != arriving => strength(top) > strength(arriving),
            Operator::And | Operator::Or | Operator::Equivalent => true,
            Operator::Plus | Operator::Times if !self.is_exact => true,
            // So `A+B+C` is A+(B+C), but `X.Y+B+C` is ((X.Y)+B)+C.
            Operator::Plus | Operator::Times | Operator::Divide => {
                operands.any(|operand| self.is_in_accumulator(operand))
            }
            _ => false,
        }
    }

    fn reduce(&mut self, stacks: &mut Stacks) -> Checked<()> {
        let ((operator, span), right) =
            stacks.operators.pop().zip(stacks.operands.pop()).ok_or(Reported)?;
        let result = match operator {
            Operator::Minus => Operand { minus: !right.minus, ..right },
            Operator::Not => {
                let value = self.truth(right)?.wrapped(ValueKind::Not, false);
                self.computed(Value { span: span.to(value.span), ..value }, false)
            }
            _ => {
                let left = stacks.operands.pop().ok_or(Reported)?;
                self.fetching_late(left, right, |resolver, left, right| {
                    resolver.binary(operator, left, right)
                })?
            }
        };
        self.within_limit(&result.value)?;
        stacks.operands.push(result);
        Ok(())
    }

    fn binary(&mut self, operator: Operator, left: Operand, right: Operand) -> Checked<Operand> {
        let value = match operator {
            Operator::Plus | Operator::Times | Operator::Divide => {
                return self.arithmetic(operator, left, right);
            }
            Operator::Power => return self.power(left, right),
            Operator::Relation(relation) => {
                let is_real = left.value.is_real || right.value.is_real;
                let [left, right] = [left, right]
                    .map(|operand| if is_real { self.floated(operand) } else { operand }.applied());
                let value = left.paired(|operands| ValueKind::Relation(relation, operands), right);
                Value { is_real: false, ..value }
            }
            _ => self
                .truth(left)?
                .paired(|operands| ValueKind::Logic(operator, operands), self.truth(right)?),
        };
        Ok(self.computed(value, false))
    }

    fn truth(&mut self, operand: Operand) -> Checked<Value> {
        if !operand.value.is_real {
            return Ok(operand.applied());
        }
        self.error(Original::BooleanOperand.error(
            operand.value.span,
            "this is floating, where a truth value is needed",
            "declare it BOOLEAN; a relation next to AND or OR needs parentheses",
        ))
    }

    fn power(&mut self, base: Operand, power: Operand) -> Checked<Operand> {
        let is_real = base.value.is_real || power.value.is_real;
        if power.is_constant(2) && !power.minus && is_real == base.value.is_real {
            let base = Operand { minus: false, ..base };
            return Ok(match base.site {
                Site::Constant(constant) => {
                    let square = self.fold(
                        Operator::Times,
                        (base.clone(), constant),
                        (base.clone(), constant),
                    )?;
                    let value = if square.value.is_literal() {
                        square.value
                    } else {
                        base.value.wrapped(ValueKind::Square, is_real)
                    };
                    Operand { value, ..square }
                }
                _ => self.computed(base.value.wrapped(ValueKind::Square, is_real), false),
            });
        }
        let base = if is_real { self.floated(base) } else { base };
        let value = base.applied().paired(ValueKind::Power, power.applied());
        Ok(self.computed(Value { is_real, ..value }, false))
    }

    fn reference(&mut self, reference: &Reference, stacks: &mut Stacks) -> Checked<()> {
        let operand = match self.meaning(&reference.name) {
            Meaning::Variable(variable) if self.tree.variables[variable].rank == 0 => {
                let location =
                    Location { variable, subscripts: Vec::new(), span: reference.name.span };
                stacks.operands.push(self.load(location));
                if reference.groups.is_none() {
                    return Ok(());
                }
                let factor = self.implied_factor(reference)?;
                self.shift(Operator::Times, reference.span, stacks)?;
                self.operand(factor)?
            }
            Meaning::Variable(array) => {
                let (location, _) = self.element(array, reference)?;
                self.load(location)
            }
            Meaning::Routine(routine) => self.evaluated(Callee::Routine(routine), reference)?,
            Meaning::Formal(formal) => self.evaluated(Callee::Formal(formal), reference)?,
            Meaning::Builtin(builtin) => self.builtin(builtin, reference, stacks)?,
            label @ Meaning::Label(_) => return self.not_a_variable(reference, label),
        };
        stacks.operands.push(operand);
        Ok(())
    }

    pub(super) fn not_a_variable<T>(&mut self, reference: &Reference, it: Meaning) -> Checked<T> {
        let message = format!("`{}` is {}, not a variable", reference.name.text, self.describe(it));
        let hint = "a name has one meaning in a program or procedure";
        self.error(Original::VariableSymbol.error(reference.name.span, message, hint))
    }

    /// What is in the brackets after a simple variable, which multiplies it.
    fn implied_factor<'r>(&mut self, reference: &'r Reference) -> Checked<&'r Formula> {
        let name = &reference.name.text;
        let is_own_name = self
            .scope
            .procedure
            .is_some_and(|procedure| self.tree.routines[procedure].name == *name);
        match reference.positions() {
            Some([Some(factor)]) => {
                if is_own_name {
                    let message = format!("this multiplies by a variable `{name}`: it is no call");
                    let warning = algolx_source::Diagnostic::warning(reference.span, message);
                    self.diagnostics.push(warning.with_hint("a procedure cannot call itself"));
                }
                Ok(factor)
            }
            _ => {
                let hint = match is_own_name {
                    true => "a procedure cannot call itself",
                    false => "arrays, functions and procedures are declared before they are used",
                };
                let message = format!("`{name}` is a simple variable, and takes no arguments");
                self.error(Original::VariableSymbol.error(reference.span, message, hint))
            }
        }
    }

    pub(super) fn load(&self, location: Location) -> Operand {
        let (is_real, span) =
            (self.tree.variables[location.variable].kind == Kind::Real, location.span);
        let value = Value::new(ValueKind::Load(location), is_real, span);
        Operand { value, minus: false, site: Site::Memory }
    }

    /// An element, and whether its address takes arithmetic, which displaces the accumulator.
    pub(super) fn element(
        &mut self,
        array: VariableId,
        reference: &Reference,
    ) -> Checked<(Location, bool)> {
        let before = self.accumulator;
        let mut subscripts = Vec::new();
        for position in self.positions_of(array, reference)? {
            let Some(formula) = position else {
                let hint = "a position is left empty only in an array that is an argument";
                let message = "a subscript is missing";
                return self.error(Original::EmptySubscript.error(reference.span, message, hint));
            };
            subscripts.push(plainest(self.integer(formula)?));
        }
        let is_parameter = matches!(self.tree.variables[array].storage, Storage::Address);
        let is_direct = match subscripts.as_slice() {
            _ if is_parameter => false,
            [subscript] => is_index(subscript),
            _ => subscripts.iter().all(Value::is_literal),
        };
        if is_direct {
            self.accumulator = before;
        } else {
            self.displace_accumulator();
        }
        Ok((Location { variable: array, subscripts, span: reference.span }, !is_direct))
    }

    /// One position for each of the array's dimensions.
    pub(super) fn positions_of<'r>(
        &mut self,
        array: VariableId,
        reference: &'r Reference,
    ) -> Checked<&'r [Option<Formula>]> {
        let rank = self.tree.variables[array].rank;
        if let Some(positions) = reference.positions().filter(|positions| positions.len() == rank) {
            return Ok(positions);
        }
        let plural = if rank == 1 { "" } else { "s" };
        let message = format!("the array `{}` has {rank} dimension{plural}", reference.name.text);
        let hint = "give one position for each, with commas between";
        self.error(Original::Subscript.error(reference.span, message, hint))
    }

    /// A formula as an integer: a floating one is truncated.
    pub(super) fn integer(&mut self, formula: &Formula) -> Checked<Value> {
        let operand = self.operand(formula)?;
        Ok(self.converted(operand, false))
    }

    /// An operand as it is stored in a variable of either type. A constant zero is stored as +0.
    pub(super) fn converted(&mut self, operand: Operand, is_real: bool) -> Value {
        let operand = Operand { minus: operand.minus && !operand.value.is_zero(), ..operand };
        match (operand.site, operand.value.is_real, is_real) {
            (Site::Constant(_), false, true) => operand.floated_constant().applied(),
            (_, false, true) => operand.applied().wrapped(ValueKind::Float, true),
            (Site::Constant(Constant::Real(number)), true, false)
                if operand.value.is_literal() && number.to_f64() < 1e10 =>
            {
                let whole = Operand::integer(number.fix().0, operand.value.span).value;
                whole.negated_if(operand.minus && number.fix().0 != 0)
            }
            (_, true, false) => operand.applied().wrapped(ValueKind::Fix, false),
            _ => operand.applied(),
        }
    }
}

/// Whether the index register alone finds the element: `V(2)`, `V(N)`, `V(N+1)` or `V(N-5)`.
pub fn is_index(subscript: &Value) -> bool {
    let is_fetch = |value: &Value| match &value.kind {
        ValueKind::Load(location) => location.subscripts.iter().all(is_index),
        _ => false,
    };
    match &subscript.kind {
        ValueKind::Sum { operands, .. } => {
            let [base, offset] = &**operands;
            let is_step = matches!(offset.kind, ValueKind::Integer(1) | ValueKind::Negate(_));
            is_fetch(base) && offset.is_literal() && is_step
        }
        _ => subscript.is_literal() || is_fetch(subscript),
    }
}

/// A subscript with its sums grouped from the left and its rotations as products. Where that makes
/// a difference, the subscript is far out of range.
fn plainest(value: Value) -> Value {
    let sum = |left: Value, right| {
        left.paired(|operands| ValueKind::Sum { operands, leader: Side::Right }, right)
    };
    match value.kind {
        ValueKind::Rotation(operands) => Value { kind: ValueKind::Product(operands), ..value },
        ValueKind::Sum { operands, .. } if !value.is_mirrored && value.effect == Effect::Quiet => {
            let [left, mut right] = *operands;
            let mut total = plainest(left);
            while let (ValueKind::Sum { operands, .. }, false) = (&right.kind, right.is_mirrored) {
                let [next, rest] = (**operands).clone();
                (total, right) = (sum(total, plainest(next)), rest);
            }
            sum(total, plainest(right))
        }
        _ => value,
    }
}
