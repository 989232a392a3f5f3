//! What a dialect's device is built from. Translated programs do not use this module directly.
//!
//! A dialect implements [`Device`] for its `Io`, which holds a [`CardReader`] and a
//! [`LinePrinter`], and its own `run` is then [`run`] for that device.

mod cards;
mod encoding;
mod files;
mod printer;
mod running;
mod streams;

pub use cards::CardReader;
pub use encoding::{decode_text, ebcdic_cards};
pub use files::work_file;
pub use printer::LinePrinter;
#[allow(unused_imports, reason = "no dialect need be enabled")]
pub(crate) use running::define_run;
pub(crate) use running::end_process_if_owned;
pub use running::{Device, run};
pub use streams::Host;
