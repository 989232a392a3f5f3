//! One procedure as a function or method.

use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{Access, Callee, Capture, Expr, LabelId, Nesting, ProcId, Storage, VarId};

use syn::{Ident, ItemFn, Stmt, Visibility, parse_quote};

use crate::context::Context;
use crate::locals::{STATE, local_names, named_by};
use crate::statements::Position;
use crate::syntax::{self, ident};
use crate::types::Holding;

/// Writes the code of one function.
pub(crate) struct Writer<'a> {
    pub context: &'a Context<'a>,
    pub names: BTreeMap<VarId, Ident>,
    /// The variables that are not held here as they are where they belong.
    pub holdings: BTreeMap<VarId, Holding>,
    /// The variables whose type Rust knows only as some integer or some float.
    pub untyped: BTreeSet<VarId>,
    /// The loops and labelled blocks round the present statement.
    pub frames: Vec<Frame>,
    /// Whether the innermost function or closure gives a `Result`.
    pub raises: bool,
    /// `self`, or the main program's variable.
    pub state: Ident,
    pub changes_state: bool,
    /// The variable that counts the passes of each loop that has one.
    pub tallies: BTreeMap<LabelId, VarId>,
    /// The arrays that the present call lends as cells, with the name of each view.
    pub opened: BTreeMap<VarId, Ident>,
    /// The results that are worked out inside `recurse`.
    pub recursive_cases: Vec<&'a Expr>,
}

pub(crate) struct Frame {
    pub label: Option<LabelId>,
    pub name: Ident,
    /// Whether a bare `break` or `continue` reaches it.
    pub is_loop: bool,
    pub is_named: bool,
}

impl<'a> Writer<'a> {
    pub fn new(context: &'a Context<'a>, parameters: &[VarId], body: &[Expr]) -> Self {
        Self {
            context,
            names: local_names(context, parameters, body),
            holdings: BTreeMap::new(),
            untyped: BTreeSet::new(),
            frames: Vec::new(),
            raises: false,
            state: ident(STATE),
            changes_state: false,
            tallies: BTreeMap::new(),
            opened: BTreeMap::new(),
            recursive_cases: Vec::new(),
        }
    }

    pub fn holding(&self, variable: VarId) -> Holding {
        self.holdings.get(&variable).copied().unwrap_or_else(|| self.context.own_holding(variable))
    }

    pub fn name(&self, variable: VarId) -> Ident {
        self.names.get(&variable).cloned().unwrap_or_else(|| {
            self.context.unsupported("a variable that is not in scope");
            ident("unknown")
        })
    }

    /// A function that the back end itself calls, by its full path if the program has its name.
    pub fn helper(&self, module: &str, name: &str) -> syn::Expr {
        let is_taken = self.context.names.functions.contains(name)
            || self.names.values().any(|taken| taken == name);
        syntax::named(if is_taken {
            syntax::path(module.split("::").chain([name]).map(ident))
        } else {
            self.context.import(module, name)
        })
    }

    /// The main program, which makes the state struct just before it first needs it.
    fn main_body(&mut self, body: &[Expr]) -> Vec<Stmt> {
        let context = self.context;
        let Some(first) = body.iter().position(|statement| uses_state(context, statement)) else {
            return self.block(body, Position::Result);
        };
        let mut statements = self.block(&body[..first], Position::Statement);
        let mut initial: Vec<(VarId, syn::Expr)> = Vec::new();
        let mut rest = first;
        for (index, statement) in body.iter().enumerate().skip(first).filter(|(_, e)| !e.is_note())
        {
            let is_new =
                |field| is_field(context, field) && initial.iter().all(|(set, _)| *set != field);
            match statement.as_assignment() {
                Some((field, value)) if is_new(field) && !uses_state(context, value) => {
                    initial.push((field, self.value(value)));
                    rest = index + 1;
                }
                _ => break,
            }
        }
        let notes: Vec<_> = body[first..rest].iter().filter(|e| e.is_note()).cloned().collect();
        statements.extend(self.block(&notes, Position::Statement));
        statements.push(context.marks.line(body[first].span));
        let value = self.state_literal(initial);
        let later = self.block(&body[rest..], Position::Result);
        let name = if body[rest..].iter().any(|e| uses_state(context, e)) {
            self.state.clone()
        } else {
            ident("_state")
        };
        statements
            .push(syntax::local(syntax::binding(&name, self.changes_state, None), Some(value)));
        statements.extend(later);
        statements
    }

    fn state_literal(&self, initial: Vec<(VarId, syn::Expr)>) -> syn::Expr {
        let variables = &self.context.names.variables;
        if initial.is_empty() {
            return parse_quote!(State::default());
        }
        let is_whole =
            initial.len() == variables.keys().filter(|&&v| is_field(self.context, v)).count();
        let mut literal: syn::ExprStruct = if is_whole {
            parse_quote!(State {})
        } else {
            parse_quote!(State { ..Default::default() })
        };
        literal.fields.extend(
            initial
                .into_iter()
                .map(|(field, value)| syntax::field_value(&variables[&field], value)),
        );
        syn::Expr::Struct(literal)
    }
}

fn is_field(context: &Context, variable: VarId) -> bool {
    context.plan.variables[variable].storage == Storage::Field
}

fn uses_state(context: &Context, statement: &Expr) -> bool {
    statement.contains(&|e| {
        matches!(e.as_call().map(|call| &call.callee), Some(Callee::Procedure(id)) if context.plan.procedures[*id].receiver.is_some())
            || named_by(context, e).into_iter().any(|variable| is_field(context, variable))
    })
}

/// The outer variables that come before a procedure's own parameters, and those that come after.
/// Coming last, they are read and borrowed only once the arguments have been evaluated.
pub(crate) fn split_captures<'a>(
    context: &'a Context,
    id: ProcId,
) -> (Vec<&'a Capture>, Vec<&'a Capture>) {
    context.plan.procedures[id]
        .captures
        .iter()
        .partition(|capture| capture.variable == context.program.device)
}

pub(crate) fn function(context: &Context, id: ProcId) -> ItemFn {
    let (procedure, plan) = (&context.program.procedures[id], &context.plan.procedures[id]);
    let (before, after) = split_captures(context, id);
    let variables =
        |captures: &[&Capture]| captures.iter().map(|capture| capture.variable).collect::<Vec<_>>();
    let parameters = [variables(&before), procedure.parameters.clone(), variables(&after)].concat();
    let mut writer = Writer::new(context, &parameters, &procedure.body);
    writer.raises = plan.raises;
    writer
        .holdings
        .extend(plan.captures.iter().map(|c| (c.variable, context.lending(c.variable, c.access))));
    if plan.receiver.is_some() {
        writer.state = ident("self");
    }

    let receiver = plan.receiver.map(|access| syntax::receiver(access == Access::Write));
    let inputs = parameters.iter().map(|&parameter| {
        let ty = if context.is_generic(parameter) {
            let bound = context.function_bound(parameter);
            parse_quote!(impl #bound)
        } else {
            context.held_type(parameter, writer.holding(parameter))
        };
        let is_own = procedure.parameters.contains(&parameter)
            && context.plan.variables[parameter].is_mutable;
        let is_mutable = is_own
            || context.is_mutating(parameter)
                && !writer.name(parameter).to_string().starts_with('_')
            || writer.holding(parameter) == Holding::ViewMut;
        syntax::parameter(syntax::binding(&writer.name(parameter), is_mutable, None), ty)
    });
    let inputs: Vec<_> = receiver.into_iter().chain(inputs).collect();

    let mut body = Vec::new();
    writer.recursive_cases = crate::recursion::recursive_cases(context, id);
    if plan.is_recursive && writer.recursive_cases.is_empty() {
        body.extend([context.marks.line(procedure.span), writer.stack_check()]);
    }
    body.extend(if id == context.program.main {
        writer.main_body(&procedure.body)
    } else {
        writer.block(&procedure.body, Position::Result)
    });

    let mut attrs = crate::text::doc_attributes(&procedure.doc);
    attrs.extend(crate::lints::allow_attribute(context, id, inputs.len()));
    let is_public = procedure.nesting != Nesting::Inner;
    let output = context.output(&procedure.result, plan.raises);
    ItemFn {
        attrs,
        vis: if is_public { Visibility::Public(Default::default()) } else { Visibility::Inherited },
        modifiers: Default::default(),
        sig: syntax::signature(&context.names.procedures[&id], inputs, output),
        block: syntax::block(body).into(),
    }
}
