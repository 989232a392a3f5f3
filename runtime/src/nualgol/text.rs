//! Strings.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use super::{Array, Failure};
use crate::Integer;
use crate::u1108::{Int, fieldata};

/// A declared string has fewer characters than this (appendix E).
const LENGTH_LIMIT: i64 = 4096;

/// A string of fixed length, or some consecutive characters of one.
///
/// Like the original's string descriptor this is a handle: a [`part`](Self::part) or a clone names
/// the same characters, and [`set`](Self::set) changes them for all. [`copy`](Self::copy) makes a
/// string of its own. Strings compare in Fieldata order, as if filled up with blanks.
#[derive(Clone, Default)]
pub struct Text {
    storage: Rc<[Cell<char>]>,
    start: usize,
    length: usize,
    is_constant: bool,
}

/// What a string can be assigned from or compared with: a [`Text`] or a `str`.
pub trait Characters {
    /// Each character, fetched only when it is asked for.
    fn characters(&self) -> impl Iterator<Item = char>;
}

impl Characters for Text {
    fn characters(&self) -> impl Iterator<Item = char> {
        self.cells().iter().map(Cell::get)
    }
}

impl Characters for str {
    fn characters(&self) -> impl Iterator<Item = char> {
        self.chars()
    }
}

impl<T: Characters + ?Sized> Characters for &T {
    fn characters(&self) -> impl Iterator<Item = char> {
        T::characters(self)
    }
}

impl Text {
    /// A new string of blanks.
    #[track_caller]
    pub fn blanks(length: impl Integer) -> Self {
        match length.to_i64() {
            length @ ..1 => Failure::StringLength.raise(format_args!("the length is {length}")),
            length @ LENGTH_LIMIT.. => Failure::ImproperParameter
                .raise(format_args!("a string has at most 4095 characters, not {length}")),
            length => Self::of(std::iter::repeat_n(' ', length as usize)),
        }
    }

    /// A string constant. Assigning to it is a run error.
    pub fn constant(text: &str) -> Self {
        Self { is_constant: true, ..text.into() }
    }

    /// The string constant that holds just the sign and digits of an integer.
    pub fn digits(value: impl Integer) -> Self {
        Self::constant(&value.to_i64().to_string())
    }

    fn of(characters: impl Iterator<Item = char>) -> Self {
        let storage: Rc<[_]> = characters.map(Cell::new).collect();
        Self { length: storage.len(), storage, start: 0, is_constant: false }
    }

    fn cells(&self) -> &[Cell<char>] {
        &self.storage[self.start..][..self.length]
    }

    /// A new string with the same characters.
    #[must_use]
    pub fn copy(&self) -> Self {
        Self::of(self.characters())
    }

    /// The `length` characters from position `first`, counted from 1 (4.5.3.2).
    #[must_use]
    #[track_caller]
    pub fn part(&self, first: impl Integer, length: impl Integer) -> Self {
        let (first, length) = (first.to_i64(), length.to_i64());
        if first < 1 || length < 0 || length > self.length as i64 - (first - 1) {
            let whole = self.length;
            let detail = format_args!("substring ({first},{length}) of a string of length {whole}");
            Failure::SubscriptRange.raise(detail);
        }
        Self { start: self.start + first as usize - 1, length: length as usize, ..self.clone() }
    }

    /// The one character at a position, counted from 1.
    #[must_use]
    #[track_caller]
    pub fn at(&self, position: impl Integer) -> Self {
        self.part(position, 1)
    }

    /// Assigns one character at a time from the left, and fills the rest with blanks (5.2.4).
    #[track_caller]
    pub fn set(&self, source: &(impl Characters + ?Sized)) {
        if self.is_constant {
            Failure::StoreIntoConstant.raise(format_args!("'{self}'"));
        }
        let mut characters = source.characters().fuse();
        for cell in self.cells() {
            cell.set(characters.next().unwrap_or(' '));
        }
    }

    /// Assigns the sign and digits of an integer, left-justified (table 5-1).
    #[track_caller]
    pub fn set_integer(&self, value: impl Integer) {
        let digits = value.to_i64().to_string();
        if digits.len() > self.length {
            let detail = format_args!("{digits} does not fit a string of length {}", self.length);
            Failure::UndefinedConversion.raise(detail);
        }
        self.set(digits.as_str());
    }

    /// The integer that the string spells (4.5.2.1).
    #[track_caller]
    pub fn integer<I: Integer>(&self) -> I {
        I::from_i64(integer_value(self))
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::of(text.chars())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.characters().collect::<String>())
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(formatter)
    }
}

/// A character's place in the collating sequence. Those that Fieldata lacks come after its own.
pub(super) fn collating_rank(character: char) -> u32 {
    fieldata::code(character).map_or(64 + u32::from(character), u32::from)
}

fn compare(left: &(impl Characters + ?Sized), right: &(impl Characters + ?Sized)) -> Ordering {
    let (mut left, mut right) = (left.characters().fuse(), right.characters().fuse());
    loop {
        let order = match (left.next(), right.next()) {
            (None, None) => return Ordering::Equal,
            (a, b) if a == b => continue,
            (a, b) => collating_rank(a.unwrap_or(' ')).cmp(&collating_rank(b.unwrap_or(' '))),
        };
        if order.is_ne() {
            return order;
        }
    }
}

macro_rules! comparisons {
    ($($left:ty, $right:ty;)*) => {$(
        impl PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                compare(self, other).is_eq()
            }
        }

        impl PartialOrd<$right> for $left {
            fn partial_cmp(&self, other: &$right) -> Option<Ordering> {
                Some(compare(self, other))
            }
        }
    )*};
}

comparisons! {
    Text, Text;
    Text, &str;
    &str, Text;
}

pub(super) fn spelt_integer(text: &(impl Characters + ?Sized)) -> Option<i64> {
    let value = text.characters().collect::<String>().trim_matches(' ').parse().ok()?;
    Int::checked(value).map(Int::to_i64)
}

#[track_caller]
pub(super) fn integer_value(text: &(impl Characters + ?Sized)) -> i64 {
    let Some(value) = spelt_integer(text) else {
        let text: String = text.characters().collect();
        Failure::UndefinedConversion.raise(format_args!("'{text}' is not an integer"));
    };
    value
}

/// Whether a string has only letters and blanks.
pub fn alphabetic(text: &(impl Characters + ?Sized)) -> bool {
    text.characters().all(|character| character == ' ' || character.is_ascii_alphabetic())
}

/// Whether a string spells an integer.
pub fn numeric(text: &(impl Characters + ?Sized)) -> bool {
    spelt_integer(text).is_some()
}

/// The operations on a whole array of strings.
impl<const RANK: usize> Array<Text, RANK> {
    /// Makes each element a new string of blanks.
    #[must_use]
    #[track_caller]
    pub fn of_length(mut self, length: impl Integer) -> Self {
        let blanks = Text::blanks(length);
        if self.as_slice().len().saturating_mul(blanks.length) > 1 << 30 {
            Failure::MemoryExceeded.raise("a string array has at most 2**30 characters");
        }
        self.as_mut_slice().fill_with(|| blanks.copy());
        self
    }

    /// The array of the same substring of each element (3.4.4).
    #[must_use]
    #[track_caller]
    pub fn parts(&self, first: impl Integer, length: impl Integer) -> Self {
        let mut parts = self.clone();
        for element in parts.as_mut_slice() {
            *element = element.part(first, length);
        }
        parts
    }

    /// An array of new strings with the same characters.
    #[must_use]
    pub fn copies(&self) -> Self {
        self.map(Text::copy)
    }
}
