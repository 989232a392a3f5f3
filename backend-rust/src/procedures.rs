//! The text of the procedures. Each is printed as soon as its tree is built, and threads share them.

use algolx_ir::ProcId;
use algolx_source::in_parallel_with;
use syn::{ImplItem, ImplItemFn, Item, ItemFn, ItemImpl};

use crate::context::Context;
use crate::function::function;
use crate::layout::Line;
use crate::syntax::{self, ident};
use crate::text;

/// The lines of each procedure. What they import is added to `context`.
pub(crate) fn printed(context: &Context, procedures: &[ProcId]) -> Vec<Vec<Line>> {
    let (analysed, census) = (context.analysed, context.census);
    let start = || Context::new(analysed, census);
    let written =
        in_parallel_with(procedures, start, |own, &id| (id, lines(own, id), own.take_needs()));
    // A name that two modules have goes to the first to use it, so a later one may need a path.
    let settled = |(id, text, needs)| if context.adopt(needs) { text } else { lines(context, id) };
    written.into_iter().map(settled).collect()
}

fn lines(context: &Context, id: ProcId) -> Vec<Line> {
    let item = function(context, id);
    if context.plan.procedures[id].receiver.is_none() {
        return text::lines(context, vec![Item::Fn(item)]);
    }
    // Inside an `impl`, the printer gives it the right indentation.
    let mut lines = text::lines(context, vec![Item::Impl(as_method(item))]);
    lines.pop();
    lines.remove(0);
    lines
}

fn as_method(ItemFn { attrs, vis, sig, block, .. }: ItemFn) -> ItemImpl {
    let method = ImplItemFn { attrs, vis, modifiers: Default::default(), sig, block: *block };
    ItemImpl {
        attrs: Vec::new(),
        modifiers: Default::default(),
        unsafety: None,
        impl_token: Default::default(),
        generics: Default::default(),
        trait_: None,
        self_ty: syntax::named_type(ident("State").into()).into(),
        brace_token: Default::default(),
        items: vec![ImplItem::Fn(method)],
    }
}
