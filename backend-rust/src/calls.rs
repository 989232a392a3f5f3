//! Calls, their arguments, and the jumps that come out of them.

use algolx_ir::{
    Access, Argument, Call, Callee, Capture, Expr, Landing, Place, ProcId, Routine, RoutineForm,
    Type, VarId,
};
use quote::quote;
use syn::parse_quote;

use crate::disguise::{self, macro_call};
use crate::function::{Writer, split_captures};
use crate::identifiers::Style;
use crate::literals::{is_bits, value_of};
use crate::locals::MEANT_FOR;
use crate::statements::Position;
use crate::syntax::{self, borrow, call, ident, method, named};
use crate::types::Holding;

impl Writer<'_> {
    pub fn call(&mut self, called: &Call, ty: &Type) -> syn::Expr {
        let context = self.context;
        let outer = std::mem::take(&mut self.opened);
        let mut statements = self.open_as_cells(called);
        let written = self.attempt(called);
        self.opened = outer;
        let written = if called.landings.is_empty() {
            self.unwrapped(written, context.plan.call_raises(context.program, called))
        } else {
            self.landed(written, &called.landings, ty)
        };
        statements.push(if ty.has_value() || statements.is_empty() {
            syntax::tail(written)
        } else {
            syntax::statement(written)
        });
        syntax::compact(statements)
    }

    /// The call itself, which may give a `Result`.
    fn attempt(&mut self, called: &Call) -> syn::Expr {
        match &called.callee {
            Callee::Routine(routine, sizes) => self.routine_call(routine, sizes, &called.arguments),
            Callee::Procedure(id) => self.procedure_call(*id, called),
            Callee::Formal(formal) => call(self.variable(*formal), self.arguments(called)),
            Callee::Stored(procedure) => {
                let procedure = match syntax::auto_deref(self.operand(procedure)) {
                    // Without parentheses this would call a method.
                    field if crate::disguise::is_member(&field) => syntax::parenthesised(field),
                    other => other,
                };
                call(procedure, self.arguments(called))
            }
        }
    }

    /// Two elements of one array may be the same element, so they are lent through a view of cells.
    fn open_as_cells(&mut self, called: &Call) -> Vec<syn::Stmt> {
        let context = self.context;
        let parameters = context.program.parameters_of(&called.callee);
        let is_changed = |array: &VarId| {
            called.arguments.iter().zip(parameters).any(|(argument, &parameter)| {
                argument.place().and_then(Place::root) == Some(*array)
                    && context.plan.variables[parameter].is_assigned
            })
        };
        let arrays = called
            .arrays_lent_twice()
            .into_iter()
            .filter(|array| !context.is_shared(*array) && is_changed(array));
        let open = |array: VarId| {
            let is_free = |name: &String| {
                self.names.values().chain(self.opened.values()).all(|taken| taken != name)
            };
            let name = ident(
                &Style::Snake
                    .candidates(&format!("{}_cells", context.program.variables[array].name))
                    .find(is_free)
                    .unwrap_or_default(),
            );
            let cells = method(self.place(&Place::Variable(array), true), "as_cells", []);
            self.opened.insert(array, name.clone());
            syntax::local(syntax::binding(&name, false, None), Some(cells))
        };
        arrays.map(open).collect()
    }

    /// A place that is no cell, for a parameter that is one.
    fn lend_as_cell(&mut self, place: &Place, ty: &Type, parameter: VarId) -> syn::Expr {
        let cell = |name| named(syntax::member(self.context.cell_path(ty), name));
        match place {
            Place::Element(array, subscripts) if self.opened.contains_key(array) => borrow(
                syntax::index(named(self.opened[array].clone()), self.subscripts(subscripts)),
            ),
            _ if self.context.plan.variables[parameter].is_assigned => {
                call(cell("from_mut"), [self.lend(place, ty, Holding::BorrowedMut)])
            }
            _ => borrow(call(cell("new"), [self.load(place, ty)])),
        }
    }

    /// The value of something that gives a `Result` if it `raises`. Its jumps are passed on.
    pub fn unwrapped(&self, attempt: syn::Expr, raises: bool) -> syn::Expr {
        match (raises, self.raises) {
            (false, _) => attempt,
            (true, true) => syntax::question(attempt),
            (true, false) => call(named(self.context.runtime("", "no_jump")), [attempt]),
        }
    }

    /// Whether no jump but to these landings can come out of the call.
    fn takes_all_jumps(&self, landings: &[Landing]) -> bool {
        let names = &self.context.names;
        let may_stray = self.raises || !names.stored.is_empty();
        landings.iter().all(|landing| landing.activation.is_none())
            && (!may_stray || landings.len() == names.jumps.len())
    }

    /// `let Ok(x) = f() else { .. };` for a call with one landing.
    pub fn let_or_land(&mut self, pattern: &syn::Pat, value: &Expr) -> Option<syn::Stmt> {
        let called = value.as_call().filter(|called| self.takes_all_jumps(&called.landings))?;
        let [landing] = called.landings.as_slice() else { return None };
        if !called.arrays_lent_twice().is_empty() {
            return None;
        }
        let mut statement = syntax::local(parse_quote!(Ok(#pattern)), Some(self.attempt(called)));
        if let syn::Stmt::Local(syn::Local { init: Some(init), .. }) = &mut statement {
            let body = syntax::block_expr(None, self.block(&landing.body, Position::Statement));
            init.diverge = Some((Default::default(), body.into()));
        }
        Some(statement)
    }

    fn landed(&mut self, attempt: syn::Expr, landings: &[Landing], ty: &Type) -> syn::Expr {
        let jumps = &self.context.names.jumps;
        let is_guarded = landings.iter().any(|landing| landing.activation.is_some());
        let has_others = is_guarded || landings.len() < jumps.len();
        let passes_on = has_others && self.raises;
        let takes_all = self.takes_all_jumps(landings);
        if let [only] = landings
            && takes_all
            && !ty.has_value()
        {
            if only.body.is_empty() {
                return syntax::assign(parse_quote!(_), attempt);
            }
            let body = self.block(&only.body, Position::Statement);
            return syntax::conditional(method(attempt, "is_err", []), body, None);
        }
        let returned = if ty.has_value() {
            (quote!(Ok(value)), parse_quote!(value))
        } else {
            (quote!(Ok(())), parse_quote!({}))
        };
        let mut arms = vec![syntax::arm(returned.0, returned.1)];
        for landing in landings {
            let Some((variant, _)) = jumps.get(&landing.label) else { continue };
            let head = match &landing.activation {
                Some(activation) => {
                    let (meant_for, own) = (ident(MEANT_FOR), self.value(activation));
                    quote!(Err(Jump::#variant(#meant_for)) if #meant_for == #own)
                }
                None if has_others && takes_all && Some(landing) == landings.last() => {
                    quote!(Err(_))
                }
                None => quote!(Err(Jump::#variant)),
            };
            arms.push(self.arm(head, &landing.body, Position::Statement));
        }
        if passes_on {
            arms.push(syntax::arm(quote!(Err(jump)), parse_quote!(return Err(jump))));
        } else if !takes_all {
            arms.push(syntax::arm(
                quote!(Err(_)),
                method(named(self.context.runtime("", "Fault::StrayJump")), "raise", []),
            ));
        }
        syntax::matching(attempt, arms)
    }

    fn procedure_call(&mut self, id: ProcId, called: &Call) -> syn::Expr {
        let context = self.context;
        let (before, after) = split_captures(context, id);
        let mut arguments = self.captured(&before);
        arguments.extend(self.arguments(called));
        arguments.extend(self.captured(&after));
        let name = &context.names.procedures[&id];
        match context.plan.procedures[id].receiver {
            Some(access) => {
                self.changes_state |= access == Access::Write;
                method(named(self.state.clone()), &name.to_string(), arguments)
            }
            None if crate::externals::is_external(context, id) => {
                let module = crate::syntax::ident(crate::externals::MODULE);
                call(syn::parse_quote!(#module::#name), arguments)
            }
            None => call(named(name.clone()), arguments),
        }
    }

    fn captured(&mut self, captures: &[&Capture]) -> Vec<syn::Expr> {
        let context = self.context;
        let lend = |&&Capture { variable, access }: &&Capture| {
            self.lend(
                &Place::Variable(variable),
                &context.program.variables[variable].ty,
                context.lending(variable, access),
            )
        };
        captures.iter().map(lend).collect()
    }

    fn arguments(&mut self, called: &Call) -> Vec<syn::Expr> {
        let parameters = self.context.program.parameters_of(&called.callee);
        called
            .arguments
            .iter()
            .zip(parameters)
            .map(|(argument, &parameter)| self.argument(argument, parameter))
            .collect()
    }

    fn argument(&mut self, argument: &Argument, parameter: VarId) -> syn::Expr {
        let holding = self.context.own_holding(parameter);
        match argument {
            Argument::Value(value) if holding == Holding::Borrowed => borrow(self.operand(value)),
            Argument::Value(value) => self.value(value),
            Argument::Reference(place, ty)
                if self.context.is_shared(parameter) && self.is_plain(place) =>
            {
                self.lend_as_cell(place, ty, parameter)
            }
            Argument::Reference(place, ty) => self.lend(place, ty, holding),
            Argument::Lambda(lambda) => {
                let closure = self.lambda(lambda);
                self.as_function(closure, parameter)
            }
            Argument::Thunk(getter, setter) => self.thunk(getter, setter.as_ref(), parameter),
            _ => self.context.unsupported("an argument that was not lowered"),
        }
    }

    fn routine_call(
        &mut self,
        routine: &Routine,
        sizes: &[usize],
        arguments: &[Argument],
    ) -> syn::Expr {
        let mut written = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let is_receiver = position == 0 && routine.form == RoutineForm::Method;
            let is_bare = is_receiver || routine.form == RoutineForm::Macro;
            written.push(match argument {
                Argument::Value(value) | Argument::Borrowed(value) if value.diverges() => {
                    syntax::cast(self.value(value), parse_quote!(()))
                }

                Argument::Value(value) | Argument::Borrowed(value) if value.ty.is_primitive() => {
                    let is_small = value.ty.is_integer()
                        && value.as_integer().is_some_and(|v| i32::try_from(v).is_ok());
                    let written = if is_small || is_bits(value) && !is_bare {
                        self.value(value)
                    } else {
                        self.typed_value(value)
                    };
                    if is_bare || matches!(argument, Argument::Value(_)) {
                        written
                    } else {
                        borrow(written)
                    }
                }
                Argument::Value(value) => self.value(value),
                Argument::Borrowed(value) if is_bare && !value.ty.is_copy() => {
                    syntax::auto_deref(self.operand(value))
                }
                Argument::Borrowed(value) if is_bare || value.ty == Type::Str => {
                    self.operand(value)
                }
                Argument::Borrowed(value) => borrow(self.operand(value)),
                Argument::Reference(place, _) if is_receiver => self.place(place, true),
                Argument::Reference(place, ty) if !self.is_plain(place) => {
                    self.lend(place, ty, Holding::Borrowed)
                }
                Argument::Reference(place, ty) => self.lend(place, ty, Holding::BorrowedMut),
                Argument::Lambda(lambda) => self.lambda(lambda),
                _ => self.context.unsupported("an argument that was not lowered"),
            });
        }
        if routine.form == RoutineForm::Method && !written.is_empty() {
            // Rust looks up no method on a number whose type it has yet to learn.
            if let Some(receiver) = arguments.first().and_then(value_of)
                && let Type::Number(number) = receiver.ty
                && !self.is_typed(receiver)
            {
                return call(
                    named(syntax::member(self.context.number_path(number), routine.name)),
                    written,
                );
            }
            let receiver = written.remove(0);
            return method(receiver, &disguise::generic(routine.name, sizes), written);
        }
        let mut path = self.context.runtime(routine.module, routine.name);
        if let Some(last) = path.segments.last_mut() {
            last.ident = ident(&disguise::generic(&last.ident.to_string(), sizes));
        }
        match routine.form {
            RoutineForm::Constant => named(path),
            RoutineForm::Macro => macro_call(path, written),
            RoutineForm::Function | RoutineForm::Method => call(named(path), written),
        }
    }
}
