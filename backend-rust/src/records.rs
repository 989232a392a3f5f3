//! A struct for each record class, and an enum for each family of several.

use algolx_ir::{ClassId, FamilyId, Type, TypeArgument};
use quote::quote;
use syn::{Item, Path, parse_quote};

use crate::context::Context;
use crate::lints::MOST_ARGUMENTS;
use crate::syntax::{self, named};
use crate::text::{doc_attributes, macro_call};

/// Clippy asks for a box when one variant is this much larger than the rest.
const LARGE_RECORD_BYTES: usize = 200;

fn is_alone(context: &Context, class: ClassId) -> bool {
    context.program.families[context.program.classes[class].family].classes.len() == 1
}

/// `new` is kept for a constructor whose result names its own type.
pub(crate) fn constructor(context: &Context, class: ClassId) -> Path {
    syntax::member(
        context.names.classes[class].clone().into(),
        if is_alone(context, class) { "new" } else { "create" },
    )
}

fn is_boxed(context: &Context, class: ClassId) -> bool {
    let most_bytes = |ty: &Type| match ty {
        Type::Library(_, arguments) => match arguments.first() {
            Some(TypeArgument::Size(length)) => *length,
            _ => 24,
        },
        Type::Number(number) if number.kind == algolx_ir::NumberKind::Complex => 16,
        _ => 8,
    };
    let fields = context.program.classes[class].fields.iter();
    fields.map(|&field| most_bytes(&context.program.fields[field].ty)).sum::<usize>()
        > LARGE_RECORD_BYTES
}

pub(crate) fn family_items(context: &Context, family: FamilyId) -> Vec<Item> {
    let classes = &context.program.families[family].classes;
    let mut items = Vec::new();
    if classes.len() != 1 {
        let name = &context.names.families[family];
        let variants = classes.iter().map(|&class| {
            let record = &context.names.classes[class];
            if is_boxed(context, class) {
                quote!(#record(Box<#record>))
            } else {
                quote!(#record(#record))
            }
        });
        items.push(parse_quote!(pub enum #name { #(#variants),* }));
    }
    if classes.len() > 1 {
        let names = [&context.names.families[family]]
            .into_iter()
            .chain(classes.iter().map(|&c| &context.names.classes[c]));
        let invocation =
            macro_call(context.runtime("", "classes"), names.map(|name| named(name.clone())));
        items.push(crate::text::item_macro(invocation));
    }
    items.extend(classes.iter().flat_map(|&class| class_items(context, class)));
    items
}

fn class_items(context: &Context, id: ClassId) -> [Item; 2] {
    let (class, name) = (&context.program.classes[id], &context.names.classes[id]);
    let (mut members, mut parameters, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for field in &class.fields {
        let (name, ty) = (&context.names.fields[field], &context.program.fields[*field].ty);
        let plain = context.ty(ty);
        parameters.push(quote!(#name: #plain));
        if context.plan.assigned_fields.contains(field) {
            let cell = context.cell_type(ty);
            members.push(quote!(pub #name: #cell));
            values.push(quote!(#name: #name.into()));
        } else {
            members.push(quote!(pub #name: #plain));
            values.push(quote!(#name));
        }
    }
    let family = &context.names.families[class.family];
    let (result, record) = match (is_alone(context, id), is_boxed(context, id)) {
        (true, _) => (quote!(Self), quote!(Self { #(#values),* })),
        (false, true) => (quote!(#family), quote!(#family::#name(Box::new(Self { #(#values),* })))),
        (false, false) => (quote!(#family), quote!(#family::#name(Self { #(#values),* }))),
    };
    let (doc, reference) = (doc_attributes(&class.doc), context.runtime("", "Ref"));
    let allowed =
        (parameters.len() > MOST_ARGUMENTS).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    let constructor = constructor(context, id).segments.pop();
    [
        parse_quote!(#doc pub struct #name { #(#members),* }),
        parse_quote! {
            impl #name {
                #allowed
                pub fn #constructor(#(#parameters),*) -> #reference<#result> {
                    #reference::new(#record)
                }
            }
        },
    ]
}
