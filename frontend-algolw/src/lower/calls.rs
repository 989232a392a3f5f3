//! Calls, and how actual parameters meet formal ones (7.3.2).

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, Place, Type};
use algolx_source::{Diagnostic, Span};

use super::conversions::advice;
use super::designators::{Actual, Variable};
use super::numbers::plain;
use super::scope::{Declared, Formal};
use super::{Lowering, Value, apply, counted};
use crate::ast::{Name, Node, NodeKind, Passing};
use crate::codes::Code;
use crate::predeclared::{Function, Transput};
use crate::types::{Heading, NULL, Parameter, ParameterTy, Site, Ty};

#[derive(Clone, Debug)]
pub enum Callable {
    Declared(Declared),
    Formal(Formal),
    Function(&'static Function),
    Transput(Transput),
}

impl Callable {
    pub fn result(&self) -> Ty {
        match self {
            Self::Declared(declared) => declared.result.clone(),
            Self::Formal(formal) => formal.ty.result.clone(),
            Self::Function(function) => function.result.clone(),
            Self::Transput(_) => Ty::Statement,
        }
    }

    /// The heading, if the source or the manual gives one.
    pub fn heading(&self, span: Span) -> Option<Heading> {
        match self {
            Self::Declared(declared) => Some(declared.heading.clone()),
            Self::Formal(formal) => formal.ty.heading.clone(),
            Self::Function(function) => {
                let ty = ParameterTy::Simple(function.parameter.clone(), Passing::Value);
                Some([Parameter { name: Name { text: "x".to_owned(), span }, ty }].into())
            }
            Self::Transput(_) => None,
        }
    }
}

/// Actual parameters that do not fit. Through a formal procedure that is a run error.
pub struct Mismatch {
    pub diagnostic: Diagnostic,
    /// Counted from 0; `None` if there are too many or too few.
    pub parameter: Option<usize>,
}

impl Mismatch {
    pub fn at(position: usize, diagnostic: Diagnostic) -> Self {
        Self { diagnostic, parameter: Some(position) }
    }

    pub fn count(wanted: usize, found: usize, span: Span) -> Self {
        let message = format!("this procedure takes {}, not {found}", counted(wanted, "parameter"));
        let diagnostic = Code::ParameterCount
            .error(span, message)
            .with_hint("compare the call with its heading");
        Self { diagnostic, parameter: None }
    }
}

/// What a call goes to.
pub struct Target {
    pub callee: Callee,
    /// It is a version that takes each subarray as its array and its subscripts.
    pub takes_whole_arrays: bool,
}

/// A call in the making.
#[derive(Default)]
struct Binding {
    before: Block,
    arguments: Vec<Argument>,
    after: Block,
}

impl Lowering<'_> {
    pub(super) fn call_statement(
        &mut self,
        callable: &Callable,
        arguments: &[Node],
        span: Span,
    ) -> Value {
        let mut actuals: Vec<_> = arguments.iter().map(|node| self.actual(node)).collect();
        // `P()` passes an empty statement if `P` has a parameter for one.
        if matches!(arguments, [Node { kind: NodeKind::Empty, .. }]) {
            let heading = match callable {
                Callable::Formal(Formal { ty, .. }) if ty.heading.is_none() => {
                    self.known.agreed_heading(ty.site).cloned()
                }
                _ => callable.heading(span),
            };
            if heading.is_none_or(|heading| heading.len() != 1) {
                self.learnt.needs_june = true;
                actuals.clear();
            }
        }
        self.call(callable, actuals, span).unwrap_or_else(|it| self.report(it.diagnostic))
    }

    pub(super) fn call(
        &mut self,
        callable: &Callable,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Result<Value, Mismatch> {
        match callable {
            Callable::Declared(Declared { id, result, heading }) => {
                let target = self.version(*id, self.selection(heading, &actuals, span));
                self.call_with(target, heading, result, actuals, span)
            }
            Callable::Formal(formal) => self.call_formal(formal, actuals, span),
            Callable::Transput(procedure) => self.transput(*procedure, actuals, span),
            Callable::Function(function) => {
                let [actual] = <[Actual; 1]>::try_from(actuals)
                    .map_err(|actuals| Mismatch::count(1, actuals.len(), span))?;
                let value = self.value_actual(&function.parameter, actual);
                Ok(self.standard_function(function, value.map_err(|it| Mismatch::at(0, it))?, span))
            }
        }
    }

    pub(super) fn standard_function(
        &mut self,
        function: &'static Function,
        argument: Value,
        span: Span,
    ) -> Value {
        let argument = match function.parameter {
            Ty::Integer | Ty::String(_) => {
                self.check_characters(&argument.expr);
                plain(argument.expr)
            }
            _ => self.convert(argument, &function.parameter),
        };
        let (routine, ty) = (function.routine.get(self.arithmetic), function.result.clone());
        Value { expr: apply(routine, [argument], self.ir_type(&ty), span), ty }
    }

    pub(super) fn call_with(
        &mut self,
        Target { callee, takes_whole_arrays }: Target,
        heading: &[Parameter],
        result: &Ty,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Result<Value, Mismatch> {
        if actuals.len() != heading.len() {
            return Err(Mismatch::count(heading.len(), actuals.len(), span));
        }
        let is_reported = !std::mem::take(&mut self.aids.is_handing_on) && self.aids.are_on();
        let (mut binding, mut passed) = (Binding::default(), Vec::new());
        for (position, (parameter, actual)) in heading.iter().zip(actuals).enumerate() {
            if !actual.is_wrong() {
                let (mut report, earlier) =
                    (self.passed(parameter, &actual), binding.arguments.len());
                self.bind(parameter, actual, &mut binding)
                    .map_err(|it| Mismatch::at(position, it))?;
                if takes_whole_arrays && matches!(parameter.ty, ParameterTy::Array(..)) {
                    self.spread_subarray(&mut binding.arguments);
                }
                report.argument_count = binding.arguments.len() - earlier;
                passed.push(report);
            }
        }
        let Binding { before: mut block, arguments, mut after } = binding;
        let ty = self.ir_type(result);
        let call = match is_reported {
            true => self.reported_call(callee, (arguments, passed), ty.clone(), span),
            false => Expr::call(callee, arguments, ty.clone(), span),
        };
        if block.is_empty() {
            return Ok(Value { expr: call, ty: result.clone() });
        }
        if ty.has_value() {
            after.push(self.kept("value", call, &mut block));
        } else {
            block.push(call);
        }
        block.append(&mut after);
        Ok(Value { expr: Expr::block(block, ty, span), ty: result.clone() })
    }

    fn bind(
        &mut self,
        parameter: &Parameter,
        actual: Actual,
        binding: &mut Binding,
    ) -> Result<(), Diagnostic> {
        let argument = match &parameter.ty {
            ParameterTy::Simple(ty, Passing::Value) => {
                let value = self.value_actual(ty, actual)?;
                Argument::Value(self.convert(value, ty))
            }
            ParameterTy::Simple(ty, Passing::Name) => {
                Argument::Name(self.name_actual(parameter.name.span, ty, actual)?)
            }
            ParameterTy::Simple(ty, passing) => {
                let variable = self.variable_actual(actual)?;
                self.copied(&parameter.name, ty, *passing, variable, binding)?
            }
            ParameterTy::Array(ty, rank) => self.array_actual(ty, *rank, actual)?,
            ParameterTy::Procedure(formal) => {
                binding.arguments.append(&mut self.procedure_actual(formal, actual)?);
                return Ok(());
            }
        };
        binding.arguments.push(argument);
        Ok(())
    }

    fn wrong_type(&self, wanted: &Ty, found: &Ty, span: Span, hint: &str) -> Diagnostic {
        let code = if matches!((wanted, found), (Ty::String(_), Ty::String(_))) {
            Code::StringLengths
        } else {
            Code::Parameter
        };
        let (wanted, found) = (self.describe(wanted), self.describe(found));
        code.error(span, format!("this is {found}, but the parameter is {wanted}")).with_hint(hint)
    }

    /// A value that is assignment compatible with `ty`, not yet converted.
    pub(super) fn value_actual(&mut self, ty: &Ty, actual: Actual) -> Result<Value, Diagnostic> {
        let span = actual.span();
        let value = self.evaluate(actual)?;
        if !ty.accepts(&value.ty) {
            return Err(self.wrong_type(ty, &value.ty, span, advice(ty, &value.ty)));
        }
        Ok(value)
    }

    pub(super) fn variable_actual(&mut self, actual: Actual) -> Result<Variable, Diagnostic> {
        match self.assignable(actual) {
            Actual::Variable(variable) => Ok(variable),
            other => Err(Code::ResultActual
                .error(other.span(), "a result parameter must be a variable")
                .with_hint("the procedure assigns to it")),
        }
    }

    fn name_actual(&mut self, formal: Site, ty: &Ty, actual: Actual) -> Result<Expr, Diagnostic> {
        let actual = match actual {
            Actual::Constant(constant, _) => {
                self.constants_by_name.push((constant.name, formal));
                actual
            }
            _ => self.assignable(actual),
        };
        match actual {
            Actual::Variable(variable) if ty.matches(&variable.ty) && variable.ty != NULL => {
                self.common_type(ty, &variable.ty);
                Ok(Expr::load(variable.place, self.ir_type(&variable.ty), variable.span))
            }
            Actual::Variable(variable) if !ty.matches(&variable.ty) => {
                let hint =
                    "a variable passed by name must have the same type; or else specify VALUE";
                Err(self.wrong_type(ty, &variable.ty, variable.span, hint))
            }
            _ => {
                let value = self.value_actual(ty, actual)?;
                let expr = self.convert(value, ty);
                // A block keeps `(X)` and a control identifier from being assigned to.
                Ok(match expr.kind {
                    ExprKind::Load(_) => Expr::block(vec![expr.clone()], expr.ty, expr.span),
                    _ => expr,
                })
            }
        }
    }

    /// A `result` or `value result` parameter (5.3.2.2).
    fn copied(
        &mut self,
        name: &Name,
        ty: &Ty,
        passing: Passing,
        variable: Variable,
        binding: &mut Binding,
    ) -> Result<Argument, Diagnostic> {
        let (span, copies_in) = (variable.span, passing == Passing::ValueResult);
        if !variable.ty.accepts(ty) || copies_in && !ty.accepts(&variable.ty) {
            let hint = "the result is assigned to the variable, so their types must allow that";
            return Err(self.wrong_type(ty, &variable.ty, span, hint));
        }
        let common = self.common_type(ty, &variable.ty);
        let ir_type = self.ir_type(ty);
        let is_checked = ty.is_reference()
            && (common.as_ref() != Some(&variable.ty) || copies_in && common.as_ref() != Some(ty));
        // Parameters are copied from left to right, on the way in and on the way out.
        if ir_type == self.ir_type(&variable.ty) && !is_checked && binding.after.is_empty() {
            return Ok(Argument::Copied(variable.place, ir_type));
        }
        for earlier in binding.arguments.iter_mut().filter(|_| copies_in) {
            if let Argument::Value(value) = earlier
                && !matches!(value.ty, Type::Procedure(_))
                && !value.is_literal()
            {
                *value = self.kept("value", value.clone(), &mut binding.before);
            }
        }
        let copy = self.temporary(&name.text, ty, span);
        let initial = copies_in.then(|| {
            let value = self.read(variable.clone());
            self.convert(value, ty)
        });
        binding.before.push(Expr::declare(copy, initial, span));
        let result = Value { expr: self.program.load(copy, span), ty: ty.clone() };
        binding.after.push(self.store(variable, result, span));
        Ok(Argument::Copied(Place::Variable(copy), ir_type))
    }

    fn array_actual(
        &mut self,
        ty: &Ty,
        rank: usize,
        actual: Actual,
    ) -> Result<Argument, Diagnostic> {
        let span = actual.span();
        let Actual::Array(array, found) = actual else {
            let error = Code::Parameter.error(span, "this is not an array, but the parameter is");
            return Err(error.with_hint("pass an array's name, or a part of one such as `A(I, *)`"));
        };
        if found != rank {
            let found = counted(found, "dimension");
            let message = format!("this array has {found}, but the parameter has {rank}");
            return Err(Code::Dimension
                .error(span, message)
                .with_hint("each `*` of a subarray counts as one"));
        }
        if !ty.matches(&array.ty) {
            let hint = "the elements of the two arrays must have the same type";
            return Err(self.wrong_type(ty, &array.ty, span, hint));
        }
        self.common_type(ty, &array.ty);
        Ok(Argument::Reference(array.place, Type::array(self.ir_type(ty), rank)))
    }
}
