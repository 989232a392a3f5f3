//! Characters, which are bytes in EBCDIC.

use std::cmp::Ordering;
use std::fmt;

use super::Array;
use crate::{Integer, ebcdic, fail};

/// A `CHAR`. It is ordered by its EBCDIC code, and compares with a string of one character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Char(pub(super) u8);

impl Char {
    pub(super) const BLANK: Self = Self(ebcdic::BLANK);

    /// The first character of a string, or a blank.
    #[inline]
    pub fn of(text: &str) -> Self {
        text.chars().next().map_or(Self::BLANK, Self::from)
    }

    /// `REPR`: the character with an EBCDIC code.
    #[inline]
    #[track_caller]
    pub fn from_code(code: impl Integer) -> Self {
        match u8::try_from(code.to_i64()) {
            Ok(code) => Self(code),
            Err(_) => fail(format_args!("REPR {}: no character has this code", code.to_i64())),
        }
    }

    /// What a printer shows: a blank for a control character.
    pub(super) fn printed(self) -> char {
        Some(char::from(self)).filter(|character| !character.is_control()).unwrap_or(' ')
    }
}

impl Default for Char {
    fn default() -> Self {
        Self::BLANK
    }
}

/// A character outside Latin-1 becomes the substitute character.
impl From<char> for Char {
    #[inline]
    fn from(character: char) -> Self {
        const SUBSTITUTE: u8 = 0x3F;
        Self(ebcdic::encode(character).unwrap_or(SUBSTITUTE))
    }
}

impl From<Char> for char {
    #[inline]
    fn from(character: Char) -> Self {
        ebcdic::decode(character.0)
    }
}

impl fmt::Debug for Char {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::from(*self).fmt(formatter)
    }
}

impl PartialEq<&str> for Char {
    #[inline]
    fn eq(&self, text: &&str) -> bool {
        *self == Self::of(text)
    }
}

impl PartialEq<Char> for &str {
    #[inline]
    fn eq(&self, character: &Char) -> bool {
        Char::of(self) == *character
    }
}

impl PartialOrd<&str> for Char {
    #[inline]
    fn partial_cmp(&self, text: &&str) -> Option<Ordering> {
        self.partial_cmp(&Self::of(text))
    }
}

impl PartialOrd<Char> for &str {
    #[inline]
    fn partial_cmp(&self, character: &Char) -> Option<Ordering> {
        Char::of(self).partial_cmp(character)
    }
}

/// A string as a `[] CHAR` whose lower bound is 1.
pub fn row_of(text: &str) -> Array<Char> {
    text.chars().map(Char::from).collect()
}

pub(super) fn encode(text: &str) -> Vec<Char> {
    text.chars().map(Char::from).collect()
}

pub(super) fn decode(characters: &[Char]) -> String {
    characters.iter().copied().map(char::from).collect()
}

pub(super) fn printed(characters: &[Char]) -> String {
    characters.iter().copied().map(Char::printed).collect()
}

/// Cut, or padded on the right with blanks.
pub(super) fn fitted(mut characters: Vec<Char>, length: usize) -> Vec<Char> {
    characters.resize(length, Char::BLANK);
    characters
}
