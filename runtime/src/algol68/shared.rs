//! Names that a program stores (section 9).
//!
//! A variable lives for as long as one of its names does, so a name that outlives its range
//! (27.5) still works.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::{Array, Row, RowMut};
use crate::{Fault, Integer};

/// The name of a variable. A clone names the same one; the default names none, and using it is a
/// run error.
pub struct Shared<T>(Option<Rc<RefCell<T>>>);

impl<T> Shared<T> {
    /// The name of a new variable.
    pub fn new(value: T) -> Self {
        Self(Some(Rc::new(RefCell::new(value))))
    }

    /// The variable's value.
    #[inline]
    #[track_caller]
    pub fn get(&self) -> T
    where
        T: Clone,
    {
        present(&self.0).borrow().clone()
    }

    /// Assigns to the variable.
    #[inline]
    #[track_caller]
    pub fn set(&self, value: T) {
        present(&self.0).replace(value);
    }
}

/// The name of a row variable, whose elements have names of their own.
pub struct SharedRow<T, const RANK: usize = 1>(Option<Rc<Array<Shared<T>, RANK>>>);

impl<T, const RANK: usize> SharedRow<T, RANK> {
    #[inline]
    #[track_caller]
    pub(super) fn names(&self) -> &Array<Shared<T>, RANK> {
        present(&self.0)
    }
}

impl<T: Clone, const RANK: usize> SharedRow<T, RANK> {
    /// The name of a new row.
    pub fn new(row: Array<T, RANK>) -> Self {
        Self(Some(Rc::new(row.map(|element| Shared::new(element.clone())))))
    }

    /// The name of the element with a subscript for each dimension.
    #[inline]
    #[track_caller]
    pub fn element(&self, subscripts: &[impl Integer; RANK]) -> Shared<T> {
        self.names()[*subscripts].clone()
    }

    /// A copy of the row.
    #[track_caller]
    pub fn get(&self) -> Array<T, RANK> {
        self.names().map(Shared::get)
    }

    /// Assigns a row with the same bounds.
    #[track_caller]
    pub fn set(&self, row: Array<T, RANK>) {
        self.names().store(&row);
    }
}

impl<T: Clone> SharedRow<T> {
    /// The name of an element.
    #[inline]
    #[track_caller]
    pub fn at(&self, subscript: impl Integer) -> Shared<T> {
        self.element(&[subscript])
    }
}

impl<T> crate::Store<T> for Shared<T> {
    fn store(&self, value: T) {
        self.set(value);
    }
}

#[inline]
#[track_caller]
fn present<T>(name: &Option<Rc<T>>) -> &T {
    match name {
        Some(variable) => variable,
        None => Fault::NullReference.raise(),
    }
}

impl<T: Clone, const RANK: usize> Row<T> for SharedRow<T, RANK> {
    fn extent(&self) -> (i64, usize) {
        self.names().extent()
    }

    fn elements(&self, offsets: Range<usize>) -> Vec<T> {
        self.names().as_slice()[offsets].iter().map(Shared::get).collect()
    }
}

impl<T: Clone, const RANK: usize> RowMut<T> for SharedRow<T, RANK> {
    fn set_elements(&mut self, offset: usize, elements: &[T]) {
        for (name, element) in self.names().as_slice()[offset..].iter().zip(elements) {
            name.set(element.clone());
        }
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T, const RANK: usize> Clone for SharedRow<T, RANK> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, const RANK: usize> Default for SharedRow<T, RANK> {
    fn default() -> Self {
        Self(None)
    }
}
