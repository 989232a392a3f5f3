//! The module in which the user writes the procedures that have no ALGOL source.

use std::collections::BTreeSet;

use algolx_ir::{Nesting, ProcId};
use algolx_source::Span;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemFn, parse_quote};

use crate::context::Context;
use crate::function::function;
use crate::text;

pub(crate) const MODULE: &str = "external";

/// The first text of `external.rs`.
pub struct Externals {
    pub external_rs: String,
    pub procedures: Vec<External>,
}

pub struct External {
    /// Its name in Rust.
    pub name: String,
    pub span: Span,
    /// The function as it stands in [`Externals::external_rs`].
    pub stub: String,
}

pub(crate) fn is_external(context: &Context, id: ProcId) -> bool {
    context.program.procedures[id].nesting == Nesting::External
}

/// The module has imports of its own, so those of `lib.rs` must have been written.
pub(crate) fn externals(context: &Context) -> Option<Externals> {
    context.forget_imports();
    let ids = context.program.procedures.ids().filter(|&id| is_external(context, id));
    let mut stubs: Vec<_> = ids.map(|id| (id, stub(context, id))).collect();
    stubs.sort_by_key(|(id, _)| context.program.procedures[*id].span);
    if stubs.is_empty() {
        return None;
    }
    let printed = |items| text::lines(context, items);
    let procedures = (stubs.iter())
        .map(|(id, stub)| External {
            name: stub.sig.ident.to_string(),
            span: context.program.procedures[*id].span,
            stub: text::join(&[], [printed(vec![Item::Fn(stub.clone())])]).lib_rs,
        })
        .collect();
    let mut sections = Vec::from(context.uses());
    sections.push(program_types(context, stubs.iter().map(|(_, stub)| stub)).into_iter().collect());
    sections.extend(stubs.into_iter().map(|(_, stub)| vec![Item::Fn(stub)]));
    let doc = ["The procedures that have no ALGOL source.\n\n\
        This file is yours, and algolx never overwrites it. Write each body in place of\n\
        the run error."
        .to_owned()];
    Some(Externals {
        external_rs: text::join(&doc, sections.into_iter().map(printed)).lib_rs,
        procedures,
    })
}

/// Its run errors name the line of the call.
fn stub(context: &Context, id: ProcId) -> ItemFn {
    let mut stub = function(context, id);
    stub.attrs.push(parse_quote!(#[track_caller]));
    stub
}

/// The `use` for those of the program's own types that the stubs name.
fn program_types<'a>(context: &Context, stubs: impl Iterator<Item = &'a ItemFn>) -> Option<Item> {
    let mut pending: Vec<TokenStream> = stubs.map(|stub| stub.sig.to_token_stream()).collect();
    let mut named = BTreeSet::new();
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) => drop(named.insert(name)),
                _ => {}
            }
        }
    }
    let names = &context.names;
    let own: Vec<_> = names
        .classes
        .values()
        .chain(names.families.values())
        .chain(names.stored.values())
        .chain(names.formals.values())
        .collect();
    named.retain(|name| own.contains(&name) || name == "Jump");
    match named.first()? {
        only if named.len() == 1 => Some(parse_quote!(use super::#only;)),
        _ => Some(parse_quote!(use super::{#(#named),*};)),
    }
}
