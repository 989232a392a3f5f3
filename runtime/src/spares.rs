//! Dead records, kept so that their storage can be used again.
//!
//! A record whose last reference has gone is not dropped but put on a list, and each new record takes
//! the place of the latest one there. Only then are the old one's fields dropped, which may add to
//! the list. So dropping never recurses, however long a chain is; most records need no call of the
//! allocator; and there are never more records than were once alive together.

use std::any::Any;
use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::rc::Rc;

thread_local! {
    /// It has no destructor, so the thread's other locals can use it to the very end.
    static SPARES: ManuallyDrop<RefCell<Vec<Rc<dyn Any>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    static SWEEPER: Sweeper = const { Sweeper };
}

/// Frees the spares when the thread ends.
struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        sweep_for_good();
    }
}

#[inline]
pub(crate) fn allocate<T: 'static>(record: T) -> Rc<T> {
    if let Some(Ok(mut spare)) = take().map(Rc::downcast)
        && let Some(old) = Rc::get_mut(&mut spare)
    {
        *old = record;
        return spare;
    }
    Rc::new(record)
}

/// Takes over the last reference to a record.
#[inline]
pub(crate) fn release(record: Rc<dyn Any>) {
    let refused = SPARES.with(|spares| {
        let mut spares = spares.borrow_mut();
        if spares.len() == spares.capacity() {
            return Some(record);
        }
        spares.push(record);
        None
    });
    if let Some(record) = refused {
        grow_and_release(record);
    }
}

#[cold]
#[inline(never)]
fn grow_and_release(record: Rc<dyn Any>) {
    let is_first = SPARES.with(|spares| {
        let mut spares = spares.borrow_mut();
        let is_first = spares.capacity() == 0;
        spares.push(record);
        is_first
    });
    // Late in the ending of a thread there is no sweeper left to wait for.
    if is_first && SWEEPER.try_with(|_| ()).is_err() {
        sweep_for_good();
    }
}

#[inline]
fn take() -> Option<Rc<dyn Any>> {
    SPARES.with(|spares| spares.borrow_mut().pop())
}

/// Frees the dead records, and all that only they lead to.
pub(crate) fn sweep() {
    while take().is_some() {}
}

fn sweep_for_good() {
    sweep();
    SPARES.with(|spares| spares.take());
}
