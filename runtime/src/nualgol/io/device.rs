//! Devices (8.3), and the markers of sequential files (8.4).

use std::path::PathBuf;

use super::value::{Scalar, pack};
use crate::Integer;
use crate::host::work_file;
use crate::nualgol::{Characters, Failure, Text};
use crate::u1108::{Int, Real, Real2};

/// Only this many characters of a file's name count (8.3.6.1).
const NAME_LENGTH: usize = 12;

/// Where the list elements that follow come from or go to.
#[derive(Clone, Debug)]
pub enum Device {
    /// The card reader or, for output, the punch.
    Cards,
    Punch,
    Printer,
    /// The drum, at its current address.
    Drum,
    /// The drum, at this address.
    DrumAt(i64),
    /// A sequential file.
    File(String),
    /// An indexed file, at this address.
    Indexed(String, i64),
    /// A string, in place of a line or a card.
    Core(Text),
    /// A file of cards, to read or to punch.
    CardFile(String),
    /// A file of cards, only to punch.
    PunchFile(String),
    /// A file of printed lines.
    PrintFile(String),
}

impl Device {
    /// `FILE(name)`
    pub fn file(name: impl FileName) -> Self {
        Self::File(name.file_name())
    }

    /// `FILE(name, address)`
    pub fn indexed(name: impl FileName, address: impl Integer) -> Self {
        Self::Indexed(name.file_name(), address.to_i64())
    }

    /// `DRUM(address)`
    pub fn drum_at(address: impl Integer) -> Self {
        Self::DrumAt(address.to_i64())
    }

    /// `CORE(text)`
    pub fn core(text: &Text) -> Self {
        Self::Core(text.clone())
    }

    /// `ACARDS(name)`
    pub fn card_file(name: impl FileName) -> Self {
        Self::CardFile(name.file_name())
    }

    /// `APUNCH(name)`
    pub fn punch_file(name: impl FileName) -> Self {
        Self::PunchFile(name.file_name())
    }

    /// `APRINTER(name)`
    pub fn print_file(name: impl FileName) -> Self {
        Self::PrintFile(name.file_name())
    }
}

/// A string or an integer that names a file.
pub trait FileName {
    /// The significant characters, in capitals and without blanks at either end.
    fn file_name(&self) -> String;
}

fn significant(name: impl Iterator<Item = char>) -> String {
    name.take(NAME_LENGTH).collect::<String>().trim_matches(' ').to_ascii_uppercase()
}

/// The path of a file in the working folder.
#[track_caller]
pub(super) fn path_of(name: &str, extension: &str) -> PathBuf {
    if name.is_empty() {
        Failure::File.raise("the name of the file is blank");
    }
    work_file(&format!("{name}.{extension}"))
}

/// A record that POSITION can search for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marker {
    pub(super) mark: Mark,
    pub(super) is_backward: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Key(u64),
    EndOfFile(u64),
    EndOfInformation,
}

impl Marker {
    /// `KEY`
    pub const KEY: Self = Self::forward(Mark::Key(0));
    /// `EOF`
    pub const EOF: Self = Self::forward(Mark::EndOfFile(0));
    /// `EOI`
    pub const EOI: Self = Self::forward(Mark::EndOfInformation);

    const fn forward(mark: Mark) -> Self {
        Self { mark, is_backward: false }
    }

    /// `KEY(identification)`
    #[track_caller]
    pub fn key(identification: impl Identification) -> Self {
        Self::forward(Mark::Key(identification.word()))
    }

    /// `EOF(identification)`
    #[track_caller]
    pub fn eof(identification: impl Identification) -> Self {
        Self::forward(Mark::EndOfFile(identification.word()))
    }

    /// The same marker, to be searched for towards the start of the file.
    #[must_use]
    pub const fn backward(self) -> Self {
        Self { is_backward: true, ..self }
    }
}

/// A number, or a string of which six characters count, that tells one marker from another.
pub trait Identification {
    /// The word that is written and compared.
    #[track_caller]
    fn word(&self) -> u64;
}

#[track_caller]
pub(super) fn word_of(characters: &[char], padding: char) -> u64 {
    match pack(characters, padding) {
        Some(word) => word,
        None => Failure::Write.raise("a file can only hold the characters below U+0400"),
    }
}

macro_rules! strings {
    ($($string:ty),*) => {$(
        impl FileName for $string {
            fn file_name(&self) -> String {
                significant(self.characters())
            }
        }

        impl Identification for $string {
            fn word(&self) -> u64 {
                let first = self.characters().take(6).map(|c| c.to_ascii_uppercase());
                word_of(&first.collect::<Vec<_>>(), '@')
            }
        }
    )*};
}

strings!(&str, &Text);

macro_rules! numbers {
    (names $($integer:ty),*; identifications $($number:ty),*) => {
        $(impl FileName for $integer {
            fn file_name(&self) -> String {
                significant(self.to_string().chars())
            }
        })*

        $(impl Identification for $number {
            fn word(&self) -> u64 {
                Scalar::to_words(*self)[0]
            }
        })*
    };
}

numbers!(names Int, i64, i32; identifications Int, i64, Real, Real2, f64);
