//! What a dialect's device is built from. Translated programs do not use this module directly.
//!
//! A dialect implements [`Device`] for its `Io`, which holds a [`CardReader`] and a
//! [`LinePrinter`], and its own `run` is then a call of [`run`].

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
pub(crate) use running::end_process_if_owned;
pub use running::{Device, run};
pub use streams::Host;
