//! Arrays with BALGOL's subscript rules.

use super::{Io, Item};
use crate::array::{self, Rules};
use crate::{Integer, RunError, catch};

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

    /// Reads an element whose subscripts have just been read themselves. The card that ends a deck
    /// often names one outside the array, so that is an error only if the program goes on to read
    /// or write.
    #[track_caller]
    pub fn read_element(&mut self, io: &Io, subscripts: &[impl Integer; RANK]) {
        let value = io.get();
        if catch(|| self[*subscripts] = value).is_err() {
            io.devices.defer(RunError::new("a data card gave a subscript that is out of range"));
        }
    }
}
