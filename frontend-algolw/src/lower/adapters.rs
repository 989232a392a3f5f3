//! Formal procedures.
//!
//! Most have no parameter list, so it is inferred. If all the actual procedures have one heading,
//! that is it. Otherwise the formal becomes one parameter for each way in which it is called, and
//! an actual procedure is wrapped once for each of these *variants*.

use std::rc::Rc;

use algolx_ir::{Argument, Callee, Expr, I32, Lambda, Signature, SignatureId, Type};
use algolx_source::{Diagnostic, Severity, Span};

use super::blocks::contents;
use super::calls::{Callable, Mismatch, Target};
use super::designators::Actual;
use super::scope::{Entity, Formal};
use super::versions::fits;
use super::{Lowering, Value, apply};
use crate::ast::{Name, Passing};
use crate::codes::Code;
use crate::facts::Selection;
use crate::library;
use crate::types::{FormalProcedure, Heading, Parameter, ParameterTy, Ty, alike, conforms};

pub struct Variant {
    pub signature: SignatureId,
    heading: Heading,
    /// Which of its arrays it takes whole, with their subscripts.
    selection: Selection,
    /// The signature's parameters.
    entities: Vec<Entity>,
}

impl Lowering<'_> {
    pub(super) fn variants(&mut self, formal: &FormalProcedure) -> Rc<[Variant]> {
        let leader = self.known.leader(formal.site);
        match self.variants.get(&leader) {
            Some(Some(variants)) => return variants.clone(),
            Some(None) => {
                let message = "a procedure that is passed to itself is not supported";
                let hint = "Rust has no type for it; call the procedure by its own name instead";
                self.report(Diagnostic::error(formal.site, message).with_hint(hint));
                return Rc::new([]);
            }
            None => self.variants.insert(leader, None),
        };
        let headings = match formal.heading.as_ref().or(self.known.agreed_heading(leader)) {
            Some(heading) => vec![heading.clone()],
            None if self.known.call_headings(leader).is_empty() => vec![Heading::default()],
            None => self.known.call_headings(leader).to_vec(),
        };
        let (known, plain) = (self.known, Selection::new());
        let mut variants = Vec::new();
        for heading in &headings {
            let selections = known.selections(leader).filter(|it| fits(it, heading));
            for selection in std::iter::once(&plain).chain(selections) {
                variants.push(self.variant(heading, selection, &formal.result));
            }
        }
        let variants: Rc<[Variant]> = variants.into();
        self.variants.insert(leader, Some(variants.clone()));
        variants
    }

    fn variant(&mut self, heading: &Heading, selection: &Selection, result: &Ty) -> Variant {
        let mut parameters = Vec::new();
        let entities = (heading.iter().enumerate())
            .map(|(at, it)| self.version_parameter(it, selection.get(&at), &mut parameters))
            .collect();
        let result = self.ir_type(result);
        let signature = self.program.signatures.push(Signature { parameters, result });
        Variant { signature, heading: heading.clone(), selection: selection.clone(), entities }
    }

    pub(super) fn call_formal(
        &mut self,
        formal: &Formal,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Result<Value, Mismatch> {
        let FormalProcedure { site, result, heading: given } = &formal.ty;
        let variants = self.variants(&formal.ty);
        let mut choices = variants.iter().zip(&formal.variables);
        let mut choice = choices.clone().next();
        if given.is_none() {
            let shape = shape(&actuals);
            if self.known.agreed_heading(*site).is_none() {
                choice = choices.find(|(variant, _)| alike(&variant.heading, &shape));
            }
            self.learnt.note_called(*site, shape);
        }
        // The next pass will have a variant for this call.
        let Some((variant, variable)) = choice else {
            return Ok(Value { expr: Expr::zero(self.ir_type(result), span), ty: result.clone() });
        };
        let selection = self.selection(&variant.heading, &actuals, span);
        let (variant, variable) = (variants.iter().zip(&formal.variables))
            .find(|(it, _)| it.selection == selection && alike(&it.heading, &variant.heading))
            .unwrap_or((variant, variable));
        if !selection.is_empty() {
            self.learnt.note_selection(*site, selection);
        }
        let takes_whole_arrays = !variant.selection.is_empty();
        let target = Target { callee: Callee::Formal(*variable), takes_whole_arrays };
        match self.call_with(target, &variant.heading, result, actuals, span) {
            Err(mismatch) if given.is_none() => {
                let expr = self.run_error(&mismatch, result, span);
                let hint =
                    "no procedure that is passed here takes this, so the call is a run error";
                let warning = Diagnostic { severity: Severity::Warning, ..mismatch.diagnostic };
                self.report(warning.with_hint(hint));
                Ok(Value { expr, ty: result.clone() })
            }
            call => call,
        }
    }

    fn run_error(&self, mismatch: &Mismatch, result: &Ty, span: Span) -> Expr {
        let number = |position: usize| Expr::integer(position as i64 + 1, Type::Number(&I32), span);
        let routine = match mismatch.parameter {
            Some(_) => &library::WRONG_PARAMETER,
            None => &library::WRONG_PARAMETER_COUNT,
        };
        let ty = self.ir_type(result);
        let mut block = vec![apply(routine, mismatch.parameter.map(number), Type::Unit, span)];
        block.extend(ty.has_value().then(|| Expr::zero(ty.clone(), span)));
        Expr::block(block, ty, span)
    }

    /// The arguments for a formal procedure: one for each of its variants.
    pub(super) fn procedure_actual(
        &mut self,
        formal: &FormalProcedure,
        actual: Actual,
    ) -> Result<Vec<Argument>, Diagnostic> {
        let Actual::Procedure(callable, span) = &actual else {
            return self.deferred(formal, actual);
        };
        let (span, heading, result) = (*span, callable.heading(*span), callable.result());
        if !formal.result.resembles(&result) {
            if formal.result.accepts(&result) && heading.is_none_or(|heading| heading.is_empty()) {
                return self.deferred(formal, actual);
            }
            let [found, wanted] = [&result, &formal.result].map(|ty| match ty {
                Ty::Statement => "has no value".to_owned(),
                _ => format!("gives {}", self.describe(ty)),
            });
            let message = format!("this procedure {found}, but the parameter {wanted}");
            return Err(Code::Parameter
                .error(span, message)
                .with_hint("the types must be identical"));
        }
        if let Callable::Formal(passed) = callable
            && passed.ty.is_like(formal)
        {
            self.learnt.join_formals(passed.ty.site, formal.site);
            let load = |variable: &_| Argument::Value(self.program.load(*variable, span));
            return Ok(passed.variables.iter().map(load).collect());
        }
        match (&formal.heading, heading) {
            (Some(wanted), Some(found)) if !conforms(wanted, &found) => {
                let error = Code::Parameter
                    .error(span, "this procedure's parameters are not those asked for");
                return Err(
                    error.with_hint("compare its heading with that of the formal procedure")
                );
            }
            (Some(_), _) => {}
            (None, heading) => self.learnt.note_given(formal.site, heading),
        }
        let variants = self.variants(formal);
        variants.iter().map(|variant| self.adapter(formal, variant, callable, span)).collect()
    }

    /// A lambda that hands its parameters on to `callable`.
    fn adapter(
        &mut self,
        formal: &FormalProcedure,
        variant: &Variant,
        callable: &Callable,
        span: Span,
    ) -> Result<Argument, Diagnostic> {
        if !variant.selection.is_empty() {
            self.learnt.moving.insert(span);
        }
        let name = Name { text: String::new(), span };
        let actuals = variant.entities.iter().map(|it| self.named(it.clone(), &name)).collect();
        self.aids.is_handing_on = matches!(callable, Callable::Declared(_) | Callable::Formal(_));
        let call = self.call(callable, actuals, span);
        self.aids.is_handing_on = false;
        let body = match call {
            Ok(value) => self.convert(value, &formal.result),
            Err(mismatch) if formal.heading.is_some() => return Err(mismatch.diagnostic),
            Err(mismatch) => self.run_error(&mismatch, &formal.result, span),
        };
        Ok(Argument::Lambda(Lambda { signature: variant.signature, body: contents(body) }))
    }

    /// A statement or an expression, as a procedure without parameters.
    fn deferred(
        &mut self,
        formal: &FormalProcedure,
        actual: Actual,
    ) -> Result<Vec<Argument>, Diagnostic> {
        let span = actual.span();
        let value = self.value_actual(&formal.result, actual)?;
        if formal.heading.is_some() {
            let error =
                Code::Parameter.error(span, "this is not a procedure, but the parameter is");
            return Err(error.with_hint("pass the name of one that takes those parameters"));
        }
        self.learnt.note_given(formal.site, Some(Heading::default()));
        let mut body = Some(self.convert(value, &formal.result));
        let variants = self.variants(formal);
        let lambdas = variants.iter().map(|variant| {
            let count = variant.heading.len();
            let miscount =
                || self.run_error(&Mismatch::count(0, count, span), &formal.result, span);
            let body = body.take_if(|_| count == 0).unwrap_or_else(miscount);
            Argument::Lambda(Lambda { signature: variant.signature, body: contents(body) })
        });
        Ok(lambdas.collect())
    }
}

/// A heading that takes these actuals as they are, and leaves converting them to the callee.
fn shape(actuals: &[Actual]) -> Heading {
    let parameters = actuals.iter().zip(('a'..='z').cycle()).map(|(actual, letter)| {
        let span = actual.span();
        let by_name = |ty: &Ty| ParameterTy::Simple(ty.clone(), Passing::Name);
        let procedure =
            |result| ParameterTy::Procedure(FormalProcedure { site: span, result, heading: None });
        let ty = match actual {
            Actual::Value(Value { ty: Ty::Statement, .. }) => procedure(Ty::Statement),
            Actual::Value(value) => by_name(&value.ty),
            Actual::Variable(variable) => by_name(&variable.ty),
            Actual::Constant(constant, _) => by_name(&constant.ty),
            Actual::Array(array, rank) => ParameterTy::Array(array.ty.clone(), *rank),
            Actual::Procedure(Callable::Formal(it), _) => ParameterTy::Procedure(it.ty.clone()),
            Actual::Procedure(callable, _) => procedure(callable.result()),
        };
        Parameter { name: Name { text: letter.to_string(), span }, ty }
    });
    parameters.collect()
}
