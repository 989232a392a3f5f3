//! The Rust back end of algolx.

use algolx_ir::Analysed;
use algolx_source::Span;

pub struct Generated {
    pub lib_rs: String,
    pub lines: Vec<(u32, Span)>,
}

#[derive(Debug, thiserror::Error)]
#[error("the back end is not built yet")]
pub struct GenerateError;

pub fn generate(_: &Analysed) -> Result<Generated, GenerateError> {
    Err(GenerateError)
}
