//! Multiple values (section 20), and what the prelude needs of one.

use std::ops::Range;

use super::Char;
use super::error::Reasoned;
use crate::Rules;

/// An upper bound may lie any distance below the lower one (20.1).
pub struct AnyBounds;

impl Rules for AnyBounds {
    const SHORTEST: i64 = i64::MIN;
    const HAS_NARROW_BOUNDS: bool = true;
}

/// A row of `RANK` dimensions.
pub type Array<T, const RANK: usize = 1> = crate::Array<T, RANK, AnyBounds>;
/// A row to read.
pub type View<'a, T, const RANK: usize = 1> = crate::View<'a, T, RANK, AnyBounds>;
/// A row to read and change.
pub type ViewMut<'a, T, const RANK: usize = 1> = crate::ViewMut<'a, T, RANK, AnyBounds>;

/// What the prelude can read: an [`Array`], a [`SharedRow`](super::SharedRow) or a string.
pub trait Row<T> {
    /// The first lower bound, and the number of elements.
    #[track_caller]
    fn extent(&self) -> (i64, usize);

    /// The elements at these offsets, with the last subscript running fastest.
    fn elements(&self, offsets: Range<usize>) -> Vec<T>;
}

/// What the prelude can fill.
pub trait RowMut<T>: Row<T> {
    /// Replaces the elements from this offset on.
    fn set_elements(&mut self, offset: usize, elements: &[T]);
}

impl Row<Char> for str {
    fn extent(&self) -> (i64, usize) {
        (1, self.chars().count())
    }

    fn elements(&self, offsets: Range<usize>) -> Vec<Char> {
        self.chars().skip(offsets.start).take(offsets.len()).map(Char::from).collect()
    }
}

impl<T: Clone, const RANK: usize> Row<T> for Array<T, RANK> {
    fn extent(&self) -> (i64, usize) {
        (self.lower(1), self.as_slice().len())
    }

    fn elements(&self, offsets: Range<usize>) -> Vec<T> {
        self.as_slice()[offsets].to_vec()
    }
}

impl<T: Clone, const RANK: usize> RowMut<T> for Array<T, RANK> {
    fn set_elements(&mut self, offset: usize, elements: &[T]) {
        self.as_mut_slice()[offset..][..elements.len()].clone_from_slice(elements);
    }
}

#[track_caller]
pub(super) fn whole<T>(row: &(impl Row<T> + ?Sized)) -> Vec<T> {
    row.elements(0..row.extent().1)
}

/// The offsets of the `length` characters from position `at`, in a string with this extent.
pub(super) fn field((lower, count): (i64, usize), at: i64, length: i64) -> Reasoned<Range<usize>> {
    let (last, upper) = (at.saturating_add(length) - 1, lower + count as i64 - 1);
    if length < 1 {
        Err(format!("the length is {length}"))
    } else if at < lower || last > upper {
        Err(format!("positions {at} to {last} are not all in a string from {lower} to {upper}"))
    } else {
        Ok((at - lower) as usize..(last - lower + 1) as usize)
    }
}
