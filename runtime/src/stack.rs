//! Turns a recursion that is too deep into a run error.

use std::cell::Cell;

use crate::host::end_process_if_owned;
use crate::{Fault, RunError};

thread_local! {
    /// The lowest address that a checked frame may have. Stacks grow downwards.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
}

/// Fails if the program has nearly used up its stack. A recursive procedure begins with this.
///
/// It does nothing outside a program's `run`, where the size of the stack is not known.
#[inline]
#[track_caller]
pub fn check_stack() {
    if position() < LIMIT.get() {
        exhausted();
    }
}

/// Checks the stack and works out a case that recurses: `recurse(|| fib(n - 1) + fib(n - 2))`.
///
/// With this case out of line, the rest of the function is small enough to be done in its callers.
#[inline(never)]
#[track_caller]
pub fn recurse<T>(case: impl FnOnce() -> T) -> T {
    check_stack();
    case()
}

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[cold]
#[inline(never)]
#[track_caller]
fn exhausted() -> ! {
    let error = RunError::from_fault(Fault::StackExhausted);
    // Unwinding tens of millions of frames would take most of a minute.
    end_process_if_owned(&error);
    error.raise()
}

/// Notes that this thread has just started, with a stack of `size` bytes. A sixteenth is held back
/// for the frames between two checks.
pub(crate) fn watch(size: usize) {
    LIMIT.set(position().saturating_sub(size - size / 16));
}

/// Frees the part that was held back, for a run's last words.
pub(crate) fn stop_watching() {
    LIMIT.set(0);
}
