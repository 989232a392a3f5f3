//! Procedures as stored values, and their activations as the targets of jumps.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use crate::Fault;

/// A procedure held in a variable. `F` is a `dyn Fn`; calling one that is not set is a run error.
pub struct Stored<F: ?Sized>(Option<Rc<F>>);

impl<F: ?Sized> Stored<F> {
    pub fn new(procedure: Rc<F>) -> Self {
        Self(Some(procedure))
    }
}

impl<F: ?Sized> Default for Stored<F> {
    fn default() -> Self {
        Self(None)
    }
}

impl<F: ?Sized> Clone for Stored<F> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<F: ?Sized> Deref for Stored<F> {
    type Target = F;

    #[track_caller]
    fn deref(&self) -> &F {
        match &self.0 {
            Some(procedure) => procedure,
            None => Fault::UnsetProcedure.raise(),
        }
    }
}

/// Tells one call of a recursive procedure from all others, so that a jump finds the right one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Activation(u64);

impl Activation {
    pub fn fresh() -> Self {
        thread_local!(static LATEST: Cell<u64> = const { Cell::new(0) });
        LATEST.set(LATEST.get() + 1);
        Self(LATEST.get())
    }
}

/// The result of a call that could be left by a jump, at a place where no label awaits one.
#[track_caller]
pub fn no_jump<T, J>(result: Result<T, J>) -> T {
    match result {
        Ok(value) => value,
        Err(_) => Fault::StrayJump.raise(),
    }
}
