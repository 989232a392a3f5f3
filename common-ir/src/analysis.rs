//! Placeholder.
use crate::Program;
use algolx_source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Forms {
    #[default]
    Plainest,
    General,
}
#[derive(Debug, thiserror::Error)]
#[error("malformed IR: {0}")]
pub struct Malformed(String);
pub struct Compromise {
    pub span: Span,
    pub message: String,
}
pub struct Analysed {
    pub program: Program,
}
impl Analysed {
    pub fn compromises(&self) -> &[Compromise] {
        &[]
    }
}
pub fn verify(_: &Program) -> Result<(), Malformed> {
    Err(Malformed("the verifier is not built yet".into()))
}
pub fn analyse(_: Program, _: Forms) -> Result<Analysed, Malformed> {
    Err(Malformed("the analyses are not built yet".into()))
}
impl std::fmt::Display for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{self:#?}")
    }
}
