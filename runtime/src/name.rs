//! Name parameters that are assigned to, in their most general form.

use std::cell::Cell;

use crate::{CloneCell, Fault};

/// An argument that is found afresh at each use.
pub trait Name<T> {
    #[track_caller]
    fn get(&self) -> T;

    #[track_caller]
    fn set(&self, value: T);
}

/// A [`Name`] whose evaluation may end in a jump `J`.
pub trait JumpingName<T, J> {
    #[track_caller]
    fn get(&self) -> Result<T, J>;

    #[track_caller]
    fn set(&self, value: T) -> Result<(), J>;
}

/// A variable passed by name, as the code that reads it and the code that assigns it.
pub struct Accessors<G, S>(pub G, pub S);

/// An expression passed by name. Assigning to it is a run error.
pub struct ReadOnly<G>(pub G);

impl<T, G: Fn() -> T, S: Fn(T)> Name<T> for Accessors<G, S> {
    fn get(&self) -> T {
        self.0()
    }

    fn set(&self, value: T) {
        self.1(value);
    }
}

impl<T, J, G: Fn() -> Result<T, J>, S: Fn(T) -> Result<(), J>> JumpingName<T, J>
    for Accessors<G, S>
{
    fn get(&self) -> Result<T, J> {
        self.0()
    }

    fn set(&self, value: T) -> Result<(), J> {
        self.1(value)
    }
}

impl<T, G: Fn() -> T> Name<T> for ReadOnly<G> {
    fn get(&self) -> T {
        self.0()
    }

    fn set(&self, _: T) {
        Fault::NameAssignment.raise()
    }
}

impl<T, J, G: Fn() -> Result<T, J>> JumpingName<T, J> for ReadOnly<G> {
    fn get(&self) -> Result<T, J> {
        self.0()
    }

    fn set(&self, _: T) -> Result<(), J> {
        Fault::NameAssignment.raise()
    }
}

impl<T: Copy> Name<T> for Cell<T> {
    fn get(&self) -> T {
        Cell::get(self)
    }

    fn set(&self, value: T) {
        Cell::set(self, value);
    }
}

impl<T: Clone + Default> Name<T> for CloneCell<T> {
    fn get(&self) -> T {
        CloneCell::get(self)
    }

    fn set(&self, value: T) {
        CloneCell::set(self, value);
    }
}
