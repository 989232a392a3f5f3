//! Variables that several parts of a program hold at once.

use std::cell::Cell;

/// A [`Cell`] for a value that is cloned rather than copied, such as a reference.
#[derive(Default)]
pub struct CloneCell<T>(Cell<T>);

impl<T> CloneCell<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Cell::new(value))
    }

    #[inline]
    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    #[inline]
    pub fn get(&self) -> T
    where
        T: Clone + Default,
    {
        let value = self.0.take();
        self.0.set(value.clone());
        value
    }
}

impl<T> From<T> for CloneCell<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

/// Either kind of cell.
pub trait Store<T> {
    fn store(&self, value: T);
}

impl<T> Store<T> for Cell<T> {
    fn store(&self, value: T) {
        self.set(value);
    }
}

impl<T> Store<T> for CloneCell<T> {
    fn store(&self, value: T) {
        self.set(value);
    }
}
