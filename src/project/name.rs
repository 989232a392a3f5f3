//! The names of generated crates.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::Error;

/// Rust's keywords, and the names that rustc, cargo, Windows or the generated code use otherwise.
const TAKEN: &str = "abstract algolx_runtime alloc as async await aux become box break build con \
    const continue core crate deps do dyn else enum examples extern false final fn for gen if impl \
    in incremental let loop macro match mod move mut nul override priv prn proc_macro pub ref \
    return self static std struct super test trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// A name that cargo accepts for a package, and that Rust code can refer to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CrateName(String);

impl CrateName {
    /// The nearest usable name to that of a source file.
    pub fn after(source: &Path) -> Self {
        Self::like(&source.file_stem().unwrap_or_default().to_string_lossy())
    }

    /// The nearest usable name to any text.
    pub fn like(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let words: Vec<_> = words.map(|w| w.trim_matches('_')).filter(|w| !w.is_empty()).collect();
        let name = if words.is_empty() { "program".into() } else { words.join("-").to_lowercase() };
        name.parse().unwrap_or_else(|_| Self(format!("algol-{name}")))
    }

    /// The name as Rust code spells it.
    pub fn identifier(&self) -> String {
        self.0.replace('-', "_")
    }
}

impl FromStr for CrateName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = Self(text.to_owned());
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let fault = if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            "it must start with a letter"
        } else if !text.chars().all(is_allowed) {
            "it may hold only letters, digits, `-` and `_`"
        } else if TAKEN.split(' ').any(|taken| taken.eq_ignore_ascii_case(&name.identifier())) {
            "Rust or cargo reserves it"
        } else {
            return Ok(name);
        };
        Err(Error::Usage(format!("{text:?} cannot be the name of a crate: {fault}")))
    }
}

impl fmt::Display for CrateName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_gives_a_usable_name() {
        let name = |file| CrateName::after(Path::new(file)).to_string();
        assert_eq!(name("decks/PAY ROLL.V2.ALW"), "pay-roll-v2");
        assert_eq!(name("a\"{b}\\_c.alw"), "a-b-c");
        assert_eq!(name("8queens.alw"), "algol-8queens");
        assert_eq!(name("test.alw"), "algol-test");
        assert_eq!(name("algolx-runtime.alw"), "algol-algolx-runtime");
        assert_eq!(name("-"), "program");
    }
}
