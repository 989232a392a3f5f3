//! Names that hold punctuation, as letters that are exchanged for it after printing.
//!
//! The printer lays out a macro's arguments as bare tokens, and breaks lines inside `state.x` and
//! `sub::<3>` where rustfmt would not. Each of these is printed well when it is taken for one name.

use std::fmt::Display;

use quote::{format_ident, quote};
use syn::{Expr, Ident, Item, Path, PathArguments, parse_quote};

use crate::syntax::{call, named};

const BANG: char = '\u{1c3}';
const DOT: char = '\u{b7}';
const OPEN: char = '\u{1c0}';
const CLOSE: char = '\u{1c1}';
const COMMA: char = '\u{1c2}';

/// No name from the source has these letters, and a string has them only as escapes.
const LETTERS: [(char, &str); 5] =
    [(BANG, "!"), (DOT, "."), (OPEN, "::<"), (CLOSE, ">"), (COMMA, ", ")];

pub(crate) fn macro_call(mut name: Path, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    if let Some(last) = name.segments.last_mut() {
        last.ident = format_ident!("{}{BANG}", last.ident);
    }
    call(named(name), arguments)
}

/// A macro with plain names for arguments, as an item.
pub(crate) fn item_macro(name: &Path, arguments: &[&Ident]) -> Item {
    let arguments = quote!(#(#arguments),*);
    parse_quote!(#name!(#arguments);)
}

/// `variable.member`
pub(crate) fn member_of(variable: &Ident, member: &str) -> Expr {
    named(format_ident!("{variable}{DOT}{member}"))
}

pub(crate) fn is_member(expr: &Expr) -> bool {
    let has_dot = |name: &Ident| name.to_string().contains(DOT);
    matches!(expr, Expr::Path(path) if path.path.get_ident().is_some_and(has_dot))
}

/// `name::<arguments>`, each of which is a number or a plain name.
pub(crate) fn generic(name: &str, arguments: &[impl Display]) -> String {
    let arguments: Vec<_> = arguments.iter().map(ToString::to_string).collect();
    if arguments.is_empty() {
        name.to_owned()
    } else {
        format!("{name}{OPEN}{}{CLOSE}", arguments.join(&COMMA.to_string()))
    }
}

/// A path such as `Array::<Real, 2>`, with its arguments made part of its last name if they are plain.
pub(crate) fn unbroken(mut path: Path) -> Path {
    let is_plain = |text: &String| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if let Some(last) = path.segments.last_mut()
        && let PathArguments::AngleBracketed(list) = &last.arguments
    {
        let arguments: Vec<_> =
            list.args.iter().map(|argument| quote!(#argument).to_string()).collect();
        if arguments.iter().all(is_plain) {
            *last = crate::syntax::ident(&generic(&last.ident.to_string(), &arguments)).into();
        }
    }
    path
}

/// Whether this is a macro or a method, though it looks like a function.
pub(crate) fn is_disguised(name: &Path) -> bool {
    name.segments.last().is_some_and(|last| last.ident.to_string().contains([BANG, DOT]))
}

/// A string literal that [`reveal`] leaves alone.
pub(crate) fn escape(literal: String) -> String {
    LETTERS.iter().fold(literal, |text, (letter, _)| {
        text.replace(*letter, &letter.escape_unicode().to_string())
    })
}

pub(crate) fn reveal(line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    let mut rest = line;
    while let Some(at) = rest.bytes().position(|byte| !byte.is_ascii()) {
        let (plain, marked) = rest.split_at(at);
        let (letter, after) = marked.split_at(marked.chars().next().map_or(0, char::len_utf8));
        let known = LETTERS.iter().find(|(known, _)| letter.starts_with(*known));
        text.extend([plain, known.map_or(letter, |(_, meaning)| meaning)]);
        rest = after;
    }
    text + rest
}
