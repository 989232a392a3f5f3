//! Lambdas, name arguments and stored procedures.

use std::collections::BTreeSet;
use std::mem;

use algolx_ir::{Argument, Block, Callee, Expr, ExprKind, Lambda, Lowered, Place, Storage, VarId};
use syn::{Pat, Stmt, parse_quote};

use crate::context::{Context, RUNTIME};
use crate::disguise::is_disguised;
use crate::function::Writer;
use crate::literals::value_of;
use crate::locals::named_by;
use crate::statements::Position;
use crate::syntax::{self, borrow, call, named};
use crate::types::Holding;

impl Writer<'_> {
    fn closure_body(&mut self, body: &[Expr], raises: bool) -> Vec<Stmt> {
        let outer = (mem::take(&mut self.frames), mem::replace(&mut self.raises, raises));
        let statements = self.unmarked_if_short(body, Position::Result);
        (self.frames, self.raises) = outer;
        statements
    }

    fn lambda_parameters(&self, lambda: &Lambda) -> Vec<Pat> {
        let parameters = &self.context.program.signatures[lambda.signature].parameters;
        let is_used = |parameter: &VarId, test: &dyn Fn(&Expr) -> bool| {
            lambda
                .body
                .iter()
                .any(|s| s.contains(&|e| test(e) && named_by(self.context, e).contains(parameter)))
        };
        let pattern = |parameter: &VarId| {
            let is_written = |e: &Expr| e.as_place().is_none();
            let is_mutable =
                self.holding(*parameter) == Holding::ViewMut && is_used(parameter, &is_written);
            if is_used(parameter, &|_| true) {
                syntax::binding(&self.name(*parameter), is_mutable, None)
            } else {
                parse_quote!(_)
            }
        };
        parameters.iter().map(pattern).collect()
    }

    pub fn lambda(&mut self, lambda: &Lambda) -> syn::Expr {
        let raises = self.context.plan.raising_signatures.contains(&lambda.signature);
        let body = syntax::compact_body(self.closure_body(&lambda.body, raises), &lambda.body);
        without_wrapper(
            self.context,
            syntax::closure(self.lambda_parameters(lambda), body),
            &lambda.body,
        )
    }

    /// A closure or function as the argument for this parameter.
    pub fn as_function(&self, function: syn::Expr, parameter: VarId) -> syn::Expr {
        let is_reference = |(&variable, name): (&VarId, &syn::Ident)| {
            self.holding(variable) == Holding::Function
                && !self.context.is_generic(variable)
                && function == named(name.clone())
        };
        if self.context.is_generic(parameter) || self.names.iter().any(is_reference) {
            function
        } else {
            borrow(function)
        }
    }

    pub fn thunk(
        &mut self,
        getter: &Block,
        setter: Option<&(VarId, Block)>,
        parameter: VarId,
    ) -> syn::Expr {
        let context = self.context;
        let raises = context.raises(parameter);
        let has_setter = context.own_holding(parameter) == Holding::Accessors;
        if let ([actual], Some(_)) = (getter.as_slice(), setter)
            && let Some(variable) = actual.as_variable().filter(|&v| context.raises(v) == raises)
        {
            match self.holding(variable) {
                Holding::Accessors => return self.variable(variable),
                _ if context.is_shared(variable) => return borrow(self.variable(variable)),
                _ => {}
            }
        }
        let body = syntax::compact(self.closure_body(getter, raises));
        let getter = without_wrapper(context, syntax::closure(Vec::new(), body), getter);
        match setter {
            _ if !has_setter => self.as_function(getter, parameter),
            None => borrow(call(named(context.runtime("", "ReadOnly")), [getter])),
            Some((value, body)) => {
                self.holdings.insert(*value, Holding::Owned);
                let pattern = syntax::binding(&self.name(*value), false, None);
                let setter = syntax::closure(
                    vec![pattern],
                    syntax::compact(self.closure_body(body, raises)),
                );
                borrow(call(
                    named(context.runtime("", "Accessors")),
                    [getter, syn::Expr::Closure(setter)],
                ))
            }
        }
    }

    /// A closure that owns copies of the variables that it uses.
    pub fn stored_procedure(&mut self, lambda: &Lambda) -> syn::Expr {
        let context = self.context;
        let mut inner: BTreeSet<_> =
            context.program.signatures[lambda.signature].parameters.iter().copied().collect();
        let mut used = BTreeSet::new();
        let mut calls_stored = false;
        for statement in &lambda.body {
            statement.walk(&mut |e| {
                used.extend(named_by(context, e));
                inner.extend(bound_by(context, e));
                calls_stored |=
                    e.as_call().is_some_and(|called| matches!(called.callee, Callee::Stored(_)));
            });
        }
        let outer = self.holdings.clone();
        let mut statements = Vec::new();
        for &variable in used.difference(&inner) {
            let ty = &context.program.variables[variable].ty;
            match context.plan.variables[variable].storage {
                Storage::Constant => {}
                Storage::Plain if ty.is_copy() && self.holding(variable) == Holding::Owned => {}
                Storage::Plain if !context.plan.variables[variable].is_view => {
                    let copy = self.load(&Place::Variable(variable), ty);
                    statements.push(syntax::local(
                        syntax::binding(&self.name(variable), false, None),
                        Some(copy),
                    ));
                    self.holdings.insert(variable, Holding::Owned);
                }
                _ => {
                    return context
                        .unsupported("a stored procedure that uses a variable that changes");
                }
            }
        }
        let mut body = self.closure_body(
            &lambda.body,
            context.plan.raising_signatures.contains(&lambda.signature),
        );
        if calls_stored {
            body.insert(0, self.stack_check());
        }
        let mut closure = syntax::closure(
            self.lambda_parameters(lambda),
            syntax::compact_body(body, &lambda.body),
        );
        self.holdings = outer;
        closure.capture = used.difference(&inner).next().map(|_| Default::default());
        let closure = if closure.capture.is_some() {
            syn::Expr::Closure(closure)
        } else {
            without_wrapper(context, closure, &lambda.body)
        };
        let shared = call(named(context.import("std::rc", "Rc::new")), [closure]);
        let new = syntax::member(context.names.stored[&lambda.signature].clone().into(), "new");
        statements.push(syntax::tail(call(named(new), [shared])));
        syntax::compact(statements)
    }

    pub fn recursing(&mut self, case: &Expr) -> syn::Expr {
        let closure = syntax::closure(Vec::new(), self.value(case));
        let closure = without_wrapper(self.context, closure, std::slice::from_ref(case));
        call(self.helper(RUNTIME, "recurse"), [closure])
    }

    pub fn stack_check(&self) -> Stmt {
        syntax::statement(call(named(self.context.runtime("", "check_stack")), []))
    }
}

/// The variables that one node brings into scope.
fn bound_by(context: &Context, expr: &Expr) -> Vec<VarId> {
    let parameters =
        |lambda: &Lambda| context.program.signatures[lambda.signature].parameters.clone();
    match (&expr.kind, expr.as_lowered()) {
        (_, Some(Lowered::Let(variable, _))) => vec![*variable],
        (ExprKind::Loop(repeat), _) => repeat.head.variable().into_iter().collect(),
        (ExprKind::StoredProcedure(lambda), _) => parameters(lambda),
        (ExprKind::Call(called), _) => {
            let bound = |argument: &Argument| match argument {
                Argument::Lambda(lambda) => parameters(lambda),
                Argument::Thunk(_, Some((value, _))) => vec![*value],
                _ => Vec::new(),
            };
            called.arguments.iter().flat_map(bound).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the function that a closure ends by calling has the very type of the closure.
fn is_called_as_it_is(context: &Context, source: &[Expr]) -> bool {
    let Some((last, called)) = algolx_ir::last_code(source).and_then(|e| Some((e, e.as_call()?)))
    else {
        return true;
    };
    let parameters = context.program.parameters_of(&called.callee);
    let is_alike = |(argument, &parameter): (&Argument, &VarId)| {
        let passed = argument
            .place()
            .and_then(Place::root)
            .or(value_of(argument).and_then(Expr::as_variable));
        !context.is_generic(parameter)
            && passed
                .is_none_or(|passed| context.own_holding(passed) == context.own_holding(parameter))
    };
    !last.diverges() && called.arguments.iter().zip(parameters).all(is_alike)
}

/// `f` for `|x| f(x)`.
fn without_wrapper(context: &Context, closure: syn::ExprClosure, source: &[Expr]) -> syn::Expr {
    if let syn::Expr::Call(inner) = &*closure.body && is_called_as_it_is(context, source)
        && matches!(&*inner.func, syn::Expr::Path(function) if !is_disguised(&function.path))
        && inner.args.len() == closure.inputs.len()
        && closure.inputs.iter().zip(&inner.args).all(|(input, argument)| {
            matches!(input, Pat::Ident(input) if *argument == named(input.ident.clone()))
        })
    {
        return (*inner.func).clone();
    }
    syn::Expr::Closure(closure)
}
