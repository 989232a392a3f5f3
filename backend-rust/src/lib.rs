//! The Rust back end of algolx.
