//! Why algolx could not do what was asked.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use algolx_source::DecodeError;

use crate::Diagnostics;

#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are errors in the source.
    #[error("{0}")]
    Source(Diagnostics),
    #[error("cannot read {name}: {cause}")]
    Undecodable { name: String, cause: DecodeError },
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Usage(String),
    /// These files would be overwritten, and are not as algolx wrote them.
    #[error(
        "nothing was written, because these files have been edited or are not algolx's:\n{}\
         pass --force to overwrite them, or choose another folder with -o",
        .0.iter().map(|path| format!("  {}\n", path.display())).collect::<String>()
    )]
    Edited(Vec<PathBuf>),
    #[error(
        "{0}\nRunning a program needs the Rust toolchain, version {version} or later, and a C \
         linker. Install Rust from https://rustup.rs, or set RUSTC to the path of rustc.",
        version = env!("CARGO_PKG_RUST_VERSION")
    )]
    Toolchain(String),
    /// A fault in algolx itself.
    #[error(
        "{0}\nThis is a fault in algolx, not in your program. Please report it with the source."
    )]
    Internal(String),
}

impl Error {
    /// The exit status of the command.
    pub fn status(&self) -> u8 {
        match self {
            Self::Source(_) | Self::Undecodable { cause: DecodeError::TooLarge, .. } => 1,
            Self::Internal(_) => 70,
            _ => 2,
        }
    }

    /// For `map_err`. `action` is a verb, such as "read".
    pub fn io(action: &'static str, path: impl AsRef<Path>) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.as_ref().to_owned(), cause }
    }
}

/// The same as `Display`, since this is what a build script's `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
