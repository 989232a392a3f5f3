//! What every front end is told, and what it gives back.

/// Whose arithmetic the translated program does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// The original machine's.
    #[default]
    Exact,
    /// Rust's own integers and `f64`.
    Native,
}

/// A translated deck.
#[derive(Clone, Debug)]
pub struct Translation<P> {
    pub program: P,
    /// The data cards that came with the program, each ending in `\n`.
    pub data: Option<String>,
}
