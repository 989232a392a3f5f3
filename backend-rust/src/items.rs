//! The items of the crate, in the order in which they are read.

use algolx_ir::{Constant, Nesting, Storage};
use quote::quote;
use syn::{Item, parse_quote};

use crate::context::Context;
use crate::externals::{MODULE, is_external};
use crate::function::Writer;
use crate::layout::Line;
use crate::procedures::printed;
use crate::records::family_items;
use crate::syntax::ident;
use crate::text::{self, doc_attributes};
use crate::types::Holding;

/// The lines of each group of items that stand together.
pub(crate) fn sections(context: &Context) -> Vec<Vec<Line>> {
    let program = context.program;
    let constants =
        program.constants.iter().map(|constant| constant_item(context, constant)).collect();
    let mut items: Vec<Item> =
        program.families.ids().flat_map(|family| family_items(context, family)).collect();
    items.extend(jump_enum(context));
    items.extend(context.names.stored.iter().map(|(signature, name)| {
        let (stored, bound) = (context.runtime("", "Stored"), context.signature_bound(*signature));
        parse_quote!(pub type #name = #stored<dyn #bound>;)
    }));
    items.extend(context.names.formals.iter().map(|(signature, name)| {
        let bound = context.signature_bound(*signature);
        parse_quote!(pub type #name<'a> = dyn #bound + 'a;)
    }));
    items.extend(context.names.machines.values().map(|machine| {
        let (name, states) = (&machine.name, machine.states.iter().map(|(_, name)| name));
        parse_quote!(enum #name { #(#states),* })
    }));
    let (externals, mut procedures): (Vec<_>, Vec<_>) = (program.procedures.ids())
        .filter(|&id| id != program.main)
        .partition(|&id| is_external(context, id));
    procedures.sort_by_key(|&id| program.procedures[id].span);
    let (methods, functions): (Vec<_>, Vec<_>) =
        procedures.into_iter().partition(|&id| context.plan.procedures[id].receiver.is_some());
    items.extend((!methods.is_empty()).then(|| state_struct(context)));
    let main = (!program.is_library()).then_some(program.main);
    let order: Vec<_> = methods.iter().copied().chain(functions).chain(main).collect();
    let mut code = printed(context, &order);
    if !methods.is_empty() {
        let methods = text::spaced(code.drain(..methods.len()));
        let whole = [Line::plain("impl State {")]
            .into_iter()
            .chain(methods)
            .chain([Line::plain("}")])
            .collect();
        code.insert(0, whole);
    }
    code.extend(main.map(|_| text::lines(context, vec![entry(context)])));
    let module = ident(MODULE);
    let module = (!externals.is_empty()).then(|| parse_quote!(pub mod #module;));
    std::iter::once(Vec::from_iter(module))
        .chain(context.uses())
        .chain([Vec::from_iter(runtime_export(context)), constants])
        .chain(items.into_iter().map(|item| vec![item]))
        .map(|items| text::lines(context, items))
        .chain(code)
        .collect()
}

/// Callers of the public procedures need the runtime's types, and a way to catch run errors.
fn runtime_export(context: &Context) -> Option<Item> {
    let program = context.program;
    let public = program.procedures.iter().filter(|(_, p)| p.nesting == Nesting::Outermost);
    let captures: Vec<_> = public.map(|(id, _)| &context.plan.procedures[id].captures).collect();
    let mut doc = vec![
        " To have a procedure's run errors returned, call it inside `runtime::call`.".to_owned(),
    ];
    if captures.iter().copied().flatten().any(|capture| capture.variable == program.device) {
        let module = program.library.module;
        doc.push(format!(" One that takes an `Io` gets it from `runtime::{module}::run`."));
    }
    let is_library = algolx_ir::last_code(&program.procedures[program.main].body).is_none();
    (is_library && !captures.is_empty())
        .then(|| parse_quote!(#(#[doc = #doc])* pub use algolx_runtime as runtime;))
}

fn constant_item(context: &Context, constant: &Constant) -> Item {
    let (doc, name) = (
        doc_attributes(&[&*constant.doc, &context.plan.variables[constant.variable].doc].concat()),
        &context.names.variables[&constant.variable],
    );
    let ty = match &constant.value.ty {
        algolx_ir::Type::Str => parse_quote!(&str),
        ty => context.ty(ty),
    };
    let allowed = crate::lints::allow_for_constant(context, &constant.value);
    // One that nothing uses is there for the reader, and public so that it is no dead code.
    let visibility = (!context.census.used.contains(&constant.variable)).then(|| quote!(pub));
    let mut item: syn::ItemConst =
        parse_quote!(#(#doc)* #allowed #visibility const #name: #ty = (););
    *item.expr =
        Writer::new(context, &[], std::slice::from_ref(&constant.value)).value(&constant.value);
    Item::Const(item)
}

fn jump_enum(context: &Context) -> Option<Item> {
    let variants = context.names.jumps.values().map(|(name, has_activation)| {
        let activation = has_activation.then(|| context.runtime("", "Activation")).into_iter();
        quote!(#name #((#activation))*)
    });
    // A closure may have been given its `Result` before its jump proved unreachable.
    let is_needed = !context.names.jumps.is_empty()
        || !context.plan.raising_signatures.is_empty()
        || context.program.variables.ids().any(|variable| context.raises(variable));
    is_needed.then(|| {
        parse_quote! {
            /// The labels that a procedure can be left for.

            pub enum Jump { #(#variants),* }
        }
    })
}

fn state_struct(context: &Context) -> Item {
    let fields = context
        .names
        .variables
        .iter()
        .filter(|(id, _)| context.plan.variables[**id].storage == Storage::Field);
    let fields = fields.map(|(&id, name)| {
        let ty = context.held_type(id, Holding::Owned);
        let doc = doc_attributes(&context.plan.variables[id].doc);
        quote!(#(#doc)* pub #name: #ty)
    });
    parse_quote! {
        /// The variables that the procedures share.
        #[derive(Default)]
        pub struct State { #(#fields),* }
    }
}

fn entry(context: &Context) -> Item {
    let dialect = context.program.library.module;
    context.runtime(dialect, "self");
    let (module, main) = (
        ident(dialect.rsplit("::").next().unwrap_or(dialect)),
        &context.names.procedures[&context.program.main],
    );
    let [read, write] = ["Read", "Write"].map(|name| context.import("std::io", name));
    let (error, run) =
        (context.runtime(dialect.split("::").next().unwrap_or(dialect), "RunError"), ident("run"));
    parse_quote! {
        /// Runs the program, with `input` as its card reader and `output` as its printer.
        pub fn #run(input: impl #read, output: impl #write) -> Result<(), #error> {
            #module::run(input, output, #main)
        }
    }
}
