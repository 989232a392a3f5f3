//! Constructors for types and the headings of functions, which are slow to parse from tokens.

use syn::{Ident, Pat, Path};

pub(crate) fn named_type(path: Path) -> syn::Type {
    syn::Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path })
}

pub(crate) fn reference_type(referent: syn::Type, is_mutable: bool) -> syn::Type {
    syn::Type::Reference(syn::TypeReference {
        attrs: Vec::new(),
        and_token: Default::default(),
        lifetime: None,
        mutability: is_mutable.then(Default::default),
        elem: referent.into(),
    })
}

/// `&self` or `&mut self`
pub(crate) fn receiver(is_mutable: bool) -> syn::FnArg {
    let kind =
        syn::ReceiverKind::Reference(Default::default(), None, is_mutable.then(Default::default));
    syn::FnArg::Receiver(syn::Receiver {
        attrs: Vec::new(),
        mutability: None,
        self_token: Default::default(),
        kind,
    })
}

pub(crate) fn parameter(pattern: Pat, ty: syn::Type) -> syn::FnArg {
    syn::FnArg::Typed(typed(pattern, ty))
}

pub(super) fn typed(pattern: Pat, ty: syn::Type) -> syn::PatType {
    syn::PatType {
        attrs: Vec::new(),
        pat: pattern.into(),
        colon_token: Default::default(),
        ty: ty.into(),
    }
}

pub(crate) fn signature(
    name: &Ident,
    inputs: Vec<syn::FnArg>,
    output: syn::ReturnType,
) -> syn::Signature {
    let (constness, asyncness, abi, fn_token, generics, paren_token, variadic) = Default::default();
    let (ident, inputs, safety) =
        (name.clone(), inputs.into_iter().collect(), syn::Safety::Default);
    syn::Signature {
        constness,
        asyncness,
        safety,
        abi,
        fn_token,
        ident,
        generics,
        paren_token,
        inputs,
        variadic,
        output,
    }
}
