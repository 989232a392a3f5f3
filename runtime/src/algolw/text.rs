//! Strings of a fixed length (4.4, 6.6).

use std::cmp::Ordering;
use std::fmt::{self, Write};

use crate::{Integer, ebcdic, fail};

/// A string of exactly `N` characters, at first all blank.
///
/// Strings of any two lengths compare as if the shorter were filled with blanks, and in the order
/// of EBCDIC, where digits follow letters.
#[derive(Clone, Copy)]
pub struct Text<const N: usize>([u8; N]);

/// A [`Text`] or a `&str`.
pub trait Characters: fmt::Display {
    /// Lends out the characters as Latin-1, which has just those of EBCDIC.
    #[doc(hidden)]
    fn with_latin1<R>(&self, look: impl FnOnce(&[u8]) -> R) -> R;
}

impl<const N: usize> Characters for Text<N> {
    #[inline]
    fn with_latin1<R>(&self, look: impl FnOnce(&[u8]) -> R) -> R {
        look(&self.0)
    }
}

/// A character that EBCDIC lacks counts as `?`.
impl Characters for &str {
    #[inline]
    fn with_latin1<R>(&self, look: impl FnOnce(&[u8]) -> R) -> R {
        if self.bytes().all(|byte| byte.is_ascii()) {
            look(self.as_bytes())
        } else {
            look(&latin1(self))
        }
    }
}

#[cold]
fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect()
}

/// A string filled with blanks, or cut, to `N` characters.
#[inline]
pub fn padded<const N: usize>(string: impl Characters) -> Text<N> {
    string.with_latin1(Text::from_latin1)
}

impl<const N: usize> Text<N> {
    #[inline]
    pub(super) fn from_latin1(bytes: &[u8]) -> Self {
        let mut text = Self::default();
        let length = bytes.len().min(N);
        text.0[..length].copy_from_slice(&bytes[..length]);
        text
    }

    /// At most `N` characters from a card.
    #[track_caller]
    pub(super) fn from_input(characters: &[char]) -> Self {
        let mut text = Self::default();
        for (byte, character) in text.0.iter_mut().zip(characters) {
            *byte = match u8::try_from(*character) {
                Ok(byte) => byte,
                Err(_) => fail(format_args!("STRING INPUT: EBCDIC has no `{character}`")),
            };
        }
        text
    }

    /// The character at `position`. The first position is 0.
    #[inline]
    #[track_caller]
    pub fn at(&self, position: impl Integer) -> Text<1> {
        self.sub(position)
    }

    /// Assigns to the character that [`Self::at`] selects.
    #[inline]
    #[track_caller]
    pub fn set_at(&mut self, position: impl Integer, character: impl Characters) {
        self.set_sub::<1>(position, character);
    }

    /// The substring of `M` characters from position `start` on.
    #[inline]
    #[track_caller]
    pub fn sub<const M: usize>(&self, start: impl Integer) -> Text<M> {
        let start = checked_start(start.to_i64(), M, N);
        Text::from_latin1(&self.0[start..start + M])
    }

    /// Assigns to the substring that [`Self::sub`] selects.
    #[inline]
    #[track_caller]
    pub fn set_sub<const M: usize>(&mut self, start: impl Integer, value: impl Characters) {
        self.overwrite(start, padded::<M>(value));
    }

    /// Assigns to the substring from position `start` on that is as long as `value`.
    #[inline]
    #[track_caller]
    pub fn overwrite(&mut self, start: impl Integer, value: impl Characters) {
        let length = value.with_latin1(<[u8]>::len);
        let start = checked_start(start.to_i64(), length, N);
        value.with_latin1(|bytes| self.0[start..start + length].copy_from_slice(bytes));
    }
}

#[inline]
#[track_caller]
fn checked_start(start: i64, length: usize, room: usize) -> usize {
    match usize::try_from(start) {
        Ok(start) if length <= room && start <= room - length => start,
        _ => off_the_end(start, length, room),
    }
}

#[cold]
#[track_caller]
fn off_the_end(start: i64, length: usize, room: usize) -> ! {
    fail(format_args!("SUBSTRING INDEXING: ({start}|{length}) of a STRING({room})"))
}

impl<const N: usize> Default for Text<N> {
    #[inline]
    fn default() -> Self {
        Self([b' '; N])
    }
}

/// Fills with blanks, or cuts.
impl<const N: usize> From<&str> for Text<N> {
    #[inline]
    fn from(string: &str) -> Self {
        padded(string)
    }
}

#[inline]
fn equal(a: &[u8], b: &[u8]) -> bool {
    let shared = a.len().min(b.len());
    let is_blank = |rest: &[u8]| rest.iter().all(|byte| *byte == b' ');
    a[..shared] == b[..shared] && is_blank(&a[shared..]) && is_blank(&b[shared..])
}

#[inline]
fn compare(a: &[u8], b: &[u8]) -> Ordering {
    for position in 0..a.len().max(b.len()) {
        let [a, b] = [a, b].map(|bytes| bytes.get(position).copied().unwrap_or(b' '));
        if a != b {
            return ebcdic::from_latin1(a).cmp(&ebcdic::from_latin1(b));
        }
    }
    Ordering::Equal
}

impl<const N: usize, T: Characters> PartialEq<T> for Text<N> {
    #[inline]
    fn eq(&self, other: &T) -> bool {
        other.with_latin1(|other| equal(&self.0, other))
    }
}

impl<const N: usize> Eq for Text<N> {}

impl<const N: usize, T: Characters> PartialOrd<T> for Text<N> {
    #[inline]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(other.with_latin1(|other| compare(&self.0, other)))
    }
}

impl<const N: usize> PartialEq<Text<N>> for &str {
    #[inline]
    fn eq(&self, other: &Text<N>) -> bool {
        other == self
    }
}

impl<const N: usize> PartialOrd<Text<N>> for &str {
    #[inline]
    fn partial_cmp(&self, other: &Text<N>) -> Option<Ordering> {
        other.partial_cmp(self).map(Ordering::reverse)
    }
}

impl<const N: usize> fmt::Display for Text<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(&self.0) {
            Ok(ascii) if ascii.is_ascii() => f.pad(ascii),
            _ => self.0.iter().try_for_each(|byte| f.write_char(char::from(*byte))),
        }
    }
}

impl<const N: usize> fmt::Debug for Text<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), f)
    }
}
