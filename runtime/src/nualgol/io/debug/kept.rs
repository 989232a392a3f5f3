//! Variables that a dump can still see when a run error has unwound their block.

use std::cell::Cell;
use std::rc::Rc;

use crate::nualgol::{Array, Control, Converting, Item, Target, Transfer};

/// A number or a truth value behind a handle. A clone is the same variable.
#[derive(Clone, Default)]
pub struct Kept<T: Copy>(Rc<Cell<T>>);

impl<T: Copy> Kept<T> {
    pub fn get(&self) -> T {
        self.0.get()
    }

    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    /// Like [`converted`](crate::nualgol::converted).
    #[track_caller]
    pub fn converted<U>(&self) -> U
    where
        T: Converting<U>,
    {
        self.get().fetch_converted()
    }

    /// Like [`assign_converted`](crate::nualgol::assign_converted).
    #[track_caller]
    pub fn assign_converted<U>(&self, value: U)
    where
        T: Converting<U>,
    {
        let mut variable = self.get();
        variable.store_converted(value);
        self.set(variable);
    }
}

impl<T: Item + Copy> Item for Kept<T> {
    fn put_into(&self, list: &Transfer) {
        self.0.put_into(list);
    }
}

impl<T: Target + Copy> Control for Kept<T> {
    fn get_from(&self, list: &Transfer) {
        self.0.get_from(list);
    }
}

impl<T: Copy, const RANK: usize> Array<Kept<T>, RANK> {
    /// An array of new variables with the same values.
    #[must_use]
    pub fn copies(&self) -> Self {
        self.map(|element| Kept(Rc::new(element.get().into())))
    }

    /// The values, as an ordinary array.
    pub fn values(&self) -> Array<T, RANK> {
        self.map(Kept::get)
    }

    /// Assigns all the elements of an array of the same size.
    pub fn set_values(&self, values: Array<T, RANK>) {
        for (element, value) in self.as_slice().iter().zip(values.as_slice()) {
            element.set(*value);
        }
    }
}
