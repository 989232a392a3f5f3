//! Checks the rules that the IR's types cannot express, so that a fault is caught where it is made.

use std::collections::BTreeSet;

use algolx_source::in_parallel;

use crate::{
    Argument, BinaryOp, Call, Callee, Child, Expr, ExprKind, LabelId, Literal, LoopHead, Lowered,
    Mode, NumberKind, Place, Program, RoutineForm, Table, Type, VarId, last_code,
};

/// A fault in algolx itself.
#[derive(Debug, thiserror::Error)]
#[error("malformed IR{context}: {fault}, in `{procedure}`: {node}")]
pub struct Malformed {
    context: String,
    fault: &'static str,
    procedure: String,
    node: String,
}

impl Malformed {
    pub(crate) fn after(self, pass: &str) -> Self {
        Self { context: format!(" after {pass}"), ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    FrontEnd,
    Unstructured,
    Structured,
}

/// Checks a front end's program.
pub fn verify(program: &Program) -> Result<(), Malformed> {
    verify_at(program, Stage::FrontEnd)
}

pub(crate) fn verify_at(program: &Program, stage: Stage) -> Result<(), Malformed> {
    let mut declared = program.variables.map(|_| false);
    let variables = program.gather(|e, found| match &e.kind {
        ExprKind::Declare(variable, _) => found.push(*variable),
        ExprKind::Loop(repeat) => found.extend(repeat.head.variable()),
        _ => {}
    });
    let constants = program.constants.iter().map(|constant| constant.variable);
    variables.chain(constants).for_each(|variable| declared[variable] = true);
    let labels = program.gather(|e, found| {
        if let ExprKind::Label(label) = e.kind {
            found.push(label);
        }
    });
    let (declared, labels) = (&declared, &labels.collect());
    let faults = in_parallel(program.procedures.values(), |procedure| {
        let mut verifier =
            Verifier { program, stage, declared, labels, open: Vec::new(), fault: None };
        procedure.body.iter().for_each(|e| verifier.visit(e, Some(&procedure.result)));
        if !yields(&procedure.body, &procedure.result) {
            verifier.fault.get_or_insert(("the body does not end in the result", String::new()));
        }
        let (fault, node) = verifier.fault?;
        Some(Malformed { context: String::new(), fault, procedure: procedure.name.clone(), node })
    });
    faults.into_iter().flatten().next().map_or(Ok(()), Err)
}

fn fits(value: &Expr, ty: &Type) -> bool {
    value.ty == *ty || value.diverges()
}

fn yields(block: &[Expr], ty: &Type) -> bool {
    !ty.has_value() || last_code(block).is_some_and(|last| fits(last, ty))
}

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

struct Verifier<'a> {
    program: &'a Program,
    stage: Stage,
    declared: &'a Table<VarId, bool>,
    labels: &'a BTreeSet<LabelId>,
    /// The loops and labelled blocks that enclose the present node.
    open: Vec<LabelId>,
    fault: Option<(&'static str, String)>,
}

impl Verifier<'_> {
    /// `result` is the procedure's result type, unless the node is in a closure.
    fn visit(&mut self, expr: &Expr, result: Option<&Type>) {
        if self.fault.is_some() {
            return;
        }
        let depth = self.open.len();
        match (&expr.kind, expr.as_lowered()) {
            (ExprKind::Loop(repeat), _) => self.open.extend(repeat.label),
            (_, Some(Lowered::Labelled(label, _) | Lowered::Dispatch { label, .. })) => {
                self.open.push(*label)
            }
            _ => {}
        }
        expr.children(&mut |child| match child {
            Child::Operand(e) | Child::Deferred(e) => self.visit(e, result),
            Child::Block(body) => body.iter().for_each(|e| self.visit(e, result)),
            Child::Closure(body) => {
                let outer = std::mem::take(&mut self.open);
                body.iter().for_each(|e| self.visit(e, None));
                self.open = outer;
            }
        });
        self.open.truncate(depth);
        if let Err(fault) = self.check(expr, result) {
            self.fault.get_or_insert_with(|| {
                (fault, self.program.show(expr).chars().take(400).collect())
            });
        }
    }

    fn check(&self, expr: &Expr, result: Option<&Type>) -> Result<(), &'static str> {
        let program = self.program;
        match &expr.kind {
            ExprKind::Literal(literal) => {
                let kind =
                    if let Type::Number(number) = expr.ty { Some(number.kind) } else { None };
                let suits = match literal {
                    Literal::Bool(_) => expr.ty == Type::Bool,
                    Literal::Integer(_) => {
                        matches!(kind, Some(NumberKind::Integer | NumberKind::Bits))
                    }
                    Literal::Real(digits) => {
                        kind == Some(NumberKind::Real) && digits.parse::<f64>().is_ok()
                    }
                    Literal::Str(_) => expr.ty == Type::Str,
                    Literal::Zero => expr.ty.has_value(),
                };
                require(suits, "a literal does not suit its type")
            }
            ExprKind::Load(place) => self.place(place, &expr.ty),
            ExprKind::Assign(place, value) if value.ty.has_value() => self.place(place, &value.ty),
            ExprKind::Declare(variable, value) => {
                let ty = &program.variables[*variable].ty;
                require(
                    value.as_ref().map_or(!ty.is_array(), |value| fits(value, ty)),
                    "a declaration's value has the wrong type",
                )
            }
            ExprKind::Binary(op, left, right) if !op.is_comparison() => {
                let skips = matches!(op, BinaryOp::AndThen | BinaryOp::OrElse);
                require(
                    fits(left, &expr.ty)
                        && fits(right, &expr.ty)
                        && (!skips || expr.ty == Type::Bool),
                    "operands differ in type",
                )
            }
            ExprKind::Convert(operand) => {
                let are_numbers =
                    matches!((&operand.ty, &expr.ty), (Type::Number(_), Type::Number(_)));
                require(
                    are_numbers && (operand.ty.is_integer() || !expr.ty.is_integer()),
                    "no such conversion",
                )
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::NewRecord(class, values) => {
                let fields = &program.classes[*class].fields;
                let mut pairs = values.iter().zip(fields);
                require(
                    values.len() == fields.len()
                        && pairs.all(|(v, f)| fits(v, &program.fields[*f].ty)),
                    "a record's values do not match its fields",
                )
            }
            ExprKind::Block(body) => {
                require(yields(body, &expr.ty), "a block does not end in its value")
            }
            ExprKind::If { condition, then, otherwise } => {
                require(fits(condition, &Type::Bool), "a condition is not a truth value")?;
                require(
                    yields(then, &expr.ty) && yields(otherwise, &expr.ty),
                    "a branch does not end in its value",
                )
            }
            ExprKind::Case { selector, arms, otherwise } => {
                require(
                    selector.ty.is_integer() || selector.diverges(),
                    "a selector is not an integer",
                )?;
                require(
                    arms.iter().chain([otherwise]).all(|arm| yields(arm, &expr.ty)),
                    "an arm does not end in its value",
                )
            }
            ExprKind::Loop(repeat) => match &repeat.head {
                LoopHead::While(condition) => {
                    require(fits(condition, &Type::Bool), "a condition is not a truth value")
                }
                LoopHead::For(counter) => {
                    let ty = &program.variables[counter.variable].ty;
                    require(
                        ty.is_integer()
                            && [&counter.from, &counter.step, &counter.to]
                                .iter()
                                .all(|e| fits(e, ty)),
                        "a loop does not count in one integer type",
                    )
                }
                _ => Ok(()),
            },
            ExprKind::Label(_) | ExprKind::Goto(_) if self.stage == Stage::Structured => {
                Err("a jump is left unstructured")
            }
            ExprKind::Goto(label) => require(self.labels.contains(label), "a label is not placed"),
            ExprKind::Return(value) => {
                let result = result.ok_or("a closure returns")?;
                require(
                    value.as_ref().map_or(!result.has_value(), |value| fits(value, result)),
                    "the wrong type is returned",
                )
            }
            ExprKind::Lowered(_) if self.stage == Stage::FrontEnd => {
                Err("a front end made a lowered form")
            }
            _ => require(
                expr.local_target().is_none_or(|label| self.open.contains(&label)),
                "a jump is outside its block",
            ),
        }
    }

    fn place(&self, place: &Place, ty: &Type) -> Result<(), &'static str> {
        if let Some(root) = place.root().filter(|_| self.stage == Stage::FrontEnd) {
            require(
                self.program.variables[root].mode != Mode::Local || self.declared[root],
                "a variable is not declared",
            )?;
        }
        let suits = match place {
            Place::Variable(variable) => self.program.variables[*variable].ty == *ty,
            Place::Element(array, subscripts) => {
                self.program.variables[*array].ty == Type::array(ty.clone(), subscripts.len())
                    && subscripts.iter().all(|e| e.ty.is_integer() || e.diverges())
            }
            Place::Slice(array, subscripts) => {
                let free = subscripts.iter().filter(|subscript| subscript.is_none()).count();
                self.program.variables[*array].ty
                    == Type::array(ty.element().clone(), subscripts.len())
                    && *ty == Type::array(ty.element().clone(), free)
            }
            Place::Field(_, field) => self.program.fields[*field].ty == *ty,
            Place::Part(_) => true,
        };
        require(suits, "a place has another type")
    }

    fn call(&self, call: &Call) -> Result<(), &'static str> {
        if let Callee::Routine(routine, _) = &call.callee {
            require(
                routine.form != RoutineForm::Method || !call.arguments.is_empty(),
                "a method has no receiver",
            )?;
            let is_in_reach = |place: &Place| matches!(place, Place::Variable(v) | Place::Element(v, _) if self.program.variables[*v].mode != Mode::Name);
            let places = call.arguments.iter().filter_map(Argument::place);
            require(
                routine.form != RoutineForm::Macro || places.into_iter().all(is_in_reach),
                "a macro is given a place that cannot be lent",
            )?;
            let is_name = |argument: &Argument| matches!(argument, Argument::Name(_));
            return require(!call.arguments.iter().any(is_name), "a routine takes a name");
        }
        let parameters = self.program.parameters_of(&call.callee);
        require(parameters.len() == call.arguments.len(), "the number of arguments is wrong")?;
        for (argument, parameter) in call.arguments.iter().zip(parameters) {
            let crate::Variable { ty, mode, .. } = &self.program.variables[*parameter];
            let suits = match (argument, mode) {
                (Argument::Value(e), Mode::Value | Mode::Procedure)
                | (Argument::Name(e), Mode::Name) => fits(e, ty),
                (Argument::Thunk(getter, _), Mode::Name) => yields(getter, ty),
                (Argument::Reference(Place::Field(..) | Place::Part(_), _), _) => false,
                (
                    Argument::Reference(place, _) | Argument::Copied(place, _),
                    Mode::Reference | Mode::Result,
                ) => self.place(place, ty).is_ok(),
                (Argument::Lambda(lambda), Mode::Procedure) => {
                    *ty == Type::Procedure(lambda.signature)
                        && yields(&lambda.body, &self.program.signatures[lambda.signature].result)
                }
                _ => false,
            };
            require(suits, "an argument does not suit its parameter")?;
        }
        Ok(())
    }
}
