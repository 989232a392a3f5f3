//! What the fuzz targets share. `fuzz/run` runs them.

mod mutation;
mod script;
mod source;

pub use mutation::mutate;
pub use script::{Paper, Script, put_files};
pub use source::translate;
