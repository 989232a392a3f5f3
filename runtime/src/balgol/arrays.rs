//! Arrays with BALGOL's subscript rules.

use super::Item;
use crate::array::{self, Rules};

/// A subscript's sign is ignored, and it may run over into the next row, as on the machine. Only
/// an element outside the whole array is an error.
pub struct Unchecked;

impl Rules for Unchecked {
    const OVERRUNS: bool = true;

    #[inline]
    fn subscript(given: i64) -> i64 {
        given.wrapping_abs()
    }
}

pub type Array<T, const RANK: usize = 1> = array::Array<T, RANK, Unchecked>;
pub type View<'a, T, const RANK: usize = 1> = array::View<'a, T, RANK, Unchecked>;
pub type ViewMut<'a, T, const RANK: usize = 1> = array::ViewMut<'a, T, RANK, Unchecked>;

impl<T: Item, const RANK: usize> Array<T, RANK> {
    /// This array with its first elements set, row by row (chapter V).
    #[must_use]
    pub fn filled(mut self, values: &[T]) -> Self {
        for (element, value) in self.as_mut_slice().iter_mut().zip(values) {
            *element = *value;
        }
        self
    }

    /// A copy for a parameter of the other type. The machine's words keep their digits, and the
    /// host's numbers their values.
    pub fn retyped(&self) -> Array<T::Other, RANK> {
        self.map(|element| element.retyped())
    }
}
