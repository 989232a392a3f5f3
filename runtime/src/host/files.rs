//! Where a program's punch, tapes, drums and disks are kept.

use std::path::{Component, Path, PathBuf};

use crate::fail;

/// The path of a file in the working folder. A name that leads anywhere else is a run error.
#[track_caller]
pub fn work_file(name: &str) -> PathBuf {
    let mut parts = Path::new(name).components();
    let is_plain = matches!((parts.next(), parts.next()), (Some(Component::Normal(_)), None))
        && !name.contains(|c: char| c.is_control() || matches!(c, '/' | '\\' | ':'));
    if !is_plain {
        fail(format_args!("{name:?} is not the name of a file in the working folder"));
    }
    PathBuf::from(name)
}
