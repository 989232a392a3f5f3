//! Moves legacy ALGOL programs into Rust projects.
//!
//! Most people use the `algolx` command. To keep the ALGOL as the source of a Rust project, call
//! [`Build`] from its `build.rs`. For other tools, [`read`] and [`translate`] give the Rust as
//! text, a [`Project`] writes it as a crate, and a [`Cache`] compiles it.

mod build_script;
mod diagnostics;
mod dialect;
mod error;
mod front_ends;
mod options;
mod pipeline;
mod project;
mod runtime;
mod sources;
mod toolchain;

pub use algolx_frontend_algolw::{Debugging, Edition};
#[doc(hidden)]
pub use algolx_ir::Forms;
pub use algolx_source::{Arithmetic, Columns, Encoding, Position, SourceFile, Style};
pub use build_script::Build;
pub use diagnostics::{Diagnostics, Message, MessageKind};
pub use dialect::Dialect;
pub use error::Error;
pub use options::{B5500Options, Options};
pub use pipeline::{
    External, Translated, b5500_to_algolw, check, intermediate_form, listing, translate,
};
pub use project::{CrateName, Project, Recording, Written, is_generated};
pub use sources::read;
pub use toolchain::{Cache, Executable};
