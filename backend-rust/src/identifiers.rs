//! Legal Rust identifiers from the source's names.

use std::collections::{BTreeMap, BTreeSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use syn::Ident;

const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Names that clippy takes for placeholders.
const PLACEHOLDERS: &[&str] = &["baz", "foo", "quux"];

#[derive(Clone, Copy)]
pub(crate) enum Style {
    Snake,
    Camel,
    Shouting,
}

impl Style {
    pub fn apply(self, name: &str) -> String {
        let ascii: String =
            name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let trimmed = ascii.trim_start_matches('_');
        let word = if trimmed.starts_with(|c: char| c.is_ascii_alphabetic()) {
            trimmed.to_owned()
        } else {
            format!("l{trimmed}")
        };
        let is_one_word =
            word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
        let styled = match self {
            Self::Snake if is_one_word => word.to_ascii_lowercase(),
            Self::Snake => word.to_snake_case(),
            Self::Camel => word.to_upper_camel_case(),
            Self::Shouting => word.to_shouty_snake_case(),
        };
        match self {
            _ if !KEYWORDS.contains(&styled.as_str())
                && !PLACEHOLDERS.contains(&styled.as_str()) =>
            {
                styled
            }
            Self::Camel => format!("{styled}Item"),
            Self::Snake | Self::Shouting => format!("{styled}_"),
        }
    }

    /// The name in this style, then the same with 2, 3 and so on.
    pub fn candidates(self, name: &str) -> impl Iterator<Item = String> + use<> {
        let first = self.apply(name);
        (1..).map(
            move |number| if number == 1 { first.clone() } else { self.numbered(&first, number) },
        )
    }

    fn numbered(self, name: &str, number: usize) -> String {
        let separator = if matches!(self, Self::Camel) || name.ends_with('_') { "" } else { "_" };
        format!("{name}{separator}{number}")
    }
}

/// Names that must all differ.
#[derive(Clone, Default)]
pub(crate) struct Namespace {
    taken: BTreeSet<String>,
    /// For each name that has been wanted twice, the last number that was tried with it.
    numbers: BTreeMap<String, usize>,
}

impl Namespace {
    pub fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { taken: names.into_iter().map(str::to_owned).collect(), ..Self::default() }
    }

    pub fn add(&mut self, style: Style, name: &str) -> Ident {
        let first = style.apply(name);
        let mut free = first.clone();
        while !self.taken.insert(free.clone()) {
            let number = self.numbers.entry(first.clone()).or_insert(1);
            *number += 1;
            free = style.numbered(&first, *number);
        }
        crate::syntax::ident(&free)
    }
}
