//! A struct for each record class, and an enum for each family of several.

use algolx_ir::{ClassId, Expr, ExprKind, FamilyId, Literal, Type, TypeArgument};
use quote::quote;
use syn::{Item, Path, parse_quote};

use crate::context::Context;
use crate::disguise::item_macro;
use crate::function::Writer;
use crate::lints::MOST_ARGUMENTS;
use crate::syntax::{self, call, named};
use crate::text::doc_attributes;

/// Clippy asks for a box when one variant is this much larger than the rest.
const LARGE_RECORD_BYTES: usize = 200;

fn is_alone(context: &Context, class: ClassId) -> bool {
    context.program.families[context.program.classes[class].family].classes.len() == 1
}

/// `new` is kept for a constructor whose result names its own type.
fn constructor(context: &Context, class: ClassId) -> Path {
    syntax::member(
        context.names.classes[class].clone().into(),
        if is_alone(context, class) { "new" } else { "create" },
    )
}

/// A class that is made in more places than this gets a constructor.
const MOST_LITERALS: usize = 2;

fn has_constructor(context: &Context, class: ClassId) -> bool {
    context.census.record_makers.get(&class).is_some_and(|&count| count > MOST_LITERALS)
}

fn is_zero(value: &Expr) -> bool {
    matches!(
        value.kind,
        ExprKind::Literal(Literal::Zero | Literal::Integer(0) | Literal::Bool(false))
    )
}

/// Whether so many of a new record's values are zero that they are better left to `Default`.
pub(crate) fn has_defaults(values: &[Expr]) -> bool {
    values.iter().filter(|value| is_zero(value)).count() > 2
}

impl Writer<'_> {
    pub fn new_record(&mut self, class: ClassId, values: &[Expr]) -> syn::Expr {
        let context = self.context;
        if has_constructor(context, class) {
            return call(named(constructor(context, class)), self.values(values));
        }
        let leaves_zeros = has_defaults(values);
        let values = values
            .iter()
            .map(|value| (!leaves_zeros || !is_zero(value)).then(|| self.value(value)))
            .collect();
        let name = &context.names.classes[class];
        reference_to(context, class, parse_quote!(#name), values)
    }
}

/// `Ref::new(Class { .. })`, where `name` is how the struct is called. A field with no
/// value takes its default.
fn reference_to(
    context: &Context,
    class: ClassId,
    name: Path,
    values: Vec<Option<syn::Expr>>,
) -> syn::Expr {
    let program = context.program;
    let mut literal: syn::ExprStruct = if values.contains(&None) {
        parse_quote!(#name { ..Default::default() })
    } else {
        parse_quote!(#name {})
    };
    for (field, value) in program.classes[class].fields.iter().zip(values) {
        let Some(mut value) = value else { continue };
        if context.plan.assigned_fields.contains(field) {
            let cell =
                |name| named(syntax::member(context.cell_path(&program.fields[*field].ty), name));
            let is_null = matches!(&value, syn::Expr::Path(constant) if constant.path.segments.last().is_some_and(|last| last.ident == "NULL") && constant.path.segments.len() > 1);
            value = if is_null { call(cell("default"), []) } else { call(cell("new"), [value]) };
        }
        literal.fields.push(syntax::field_value(&context.names.fields[field], value));
    }
    let mut record = if literal.fields.is_empty() && literal.rest.is_some() {
        parse_quote!(#name::default())
    } else {
        syn::Expr::Struct(literal)
    };
    if !is_alone(context, class) {
        if is_boxed(context, class) {
            record = call(parse_quote!(Box::new), [record]);
        }
        let family = context.names.families[program.classes[class].family].clone();
        record =
            call(named(syntax::path([family, context.names.classes[class].clone()])), [record]);
    }
    let new =
        if is_cyclic(context, program.classes[class].family) { "Ref::traced" } else { "Ref::new" };
    call(named(context.runtime("", new)), [record])
}

fn cyclic_fields<'a>(context: &'a Context, class: ClassId) -> impl Iterator<Item = &'a syn::Ident> {
    let fields = context.program.classes[class].fields.iter();
    fields
        .filter(|field| context.plan.cyclic_fields.contains(field))
        .map(|field| &context.names.fields[field])
}

fn is_cyclic(context: &Context, family: FamilyId) -> bool {
    context.program.families[family]
        .classes
        .iter()
        .any(|&class| cyclic_fields(context, class).next().is_some())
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
        let names: Vec<_> = names.collect();
        items.push(item_macro(&context.runtime("", "classes"), &names));
        if is_cyclic(context, family) {
            items.push(item_macro(&context.runtime("", "class_links"), &names));
        }
    }
    items.extend(classes.iter().flat_map(|&class| class_items(context, class)));
    items
}

fn class_items(context: &Context, id: ClassId) -> Vec<Item> {
    let (class, name) = (&context.program.classes[id], &context.names.classes[id]);
    let fields = class
        .fields
        .iter()
        .map(|field| (field, &context.names.fields[field], &context.program.fields[*field].ty));
    let members = fields.clone().map(|(field, name, ty)| {
        let ty = if context.plan.assigned_fields.contains(field) {
            context.cell_type(ty)
        } else {
            context.ty(ty)
        };
        quote!(pub #name: #ty)
    });
    let doc = doc_attributes(&class.doc);
    let derive = (!has_constructor(context, id) && context.census.defaulted.contains(&id))
        .then(|| quote!(#[derive(Default)]));
    let mut items = vec![parse_quote!(#(#doc)* #derive pub struct #name { #(#members),* })];
    if is_cyclic(context, class.family) {
        let names: Vec<_> = [name].into_iter().chain(cyclic_fields(context, id)).collect();
        items.push(item_macro(&context.runtime("", "links"), &names));
    }
    if has_constructor(context, id) {
        let parameters =
            fields.clone().map(|(_, name, ty)| syntax::binding(name, false, Some(context.ty(ty))));
        let record = reference_to(
            context,
            id,
            parse_quote!(Self),
            fields.map(|(_, name, _)| Some(named(name.clone()))).collect(),
        );
        let result = if is_alone(context, id) {
            syntax::ident("Self")
        } else {
            context.names.families[class.family].clone()
        };
        let allowed = (class.fields.len() > MOST_ARGUMENTS)
            .then(|| quote!(#[allow(clippy::too_many_arguments)]));
        let (constructor, reference) =
            (constructor(context, id).segments.pop(), context.runtime("", "Ref"));
        items.push(parse_quote! {
            impl #name {
                #allowed
                pub fn #constructor(#(#parameters),*) -> #reference<#result> { #record }
            }
        });
    }
    items
}
