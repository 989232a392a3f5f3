//! The recovery of run errors (A7.7).

use std::cell::RefCell;
use std::hint::black_box;
use std::mem::MaybeUninit;
use std::rc::Rc;

use super::error::{self, OrRaise, within};
use crate::{Integer, check_stack};

/// How many errors can have a handler at one time.
const MOST: usize = 16;

/// More bytes of stack than one call needs.
const STACK_MARGIN: usize = 1 << 16;

/// Which procedure is in charge of which run error. A clone is the same table.
#[derive(Clone, Default)]
pub struct Handlers<T>(Rc<RefCell<Table<T>>>);

#[derive(Default)]
struct Table<T> {
    entries: Vec<(u32, T)>,
    chosen: T,
}

impl<T: Clone> Handlers<T> {
    /// `ON`: puts a handler in charge of the errors with a code.
    #[track_caller]
    pub fn on(&self, code: impl Integer, handler: T) {
        let code = self.remove(code.to_i64(), 97);
        let entries = &mut self.0.borrow_mut().entries;
        if entries.len() == MOST {
            error::raise(97, format_args!("{MOST} errors have handlers already"));
        }
        entries.push((code, handler));
    }

    /// `RESET`: lets the errors with a code end the run again.
    #[track_caller]
    pub fn reset(&self, code: impl Integer) {
        self.remove(code.to_i64(), 96);
    }

    #[track_caller]
    fn remove(&self, code: i64, own_code: u32) -> u32 {
        let code = within("the code", code, 0, 99).or_raise(own_code) as u32;
        self.0.borrow_mut().entries.retain(|(handled, _)| *handled != code);
        code
    }

    /// Runs `attempt`, and says whether it failed with an error that has a handler.
    pub fn catch(&self, mut attempt: impl FnMut()) -> bool {
        self.intercept(&mut attempt, |handler| Some(handler.clone()))
            .map(|handler| self.0.borrow_mut().chosen = handler)
            .is_some()
    }

    /// If error 0 has a handler, raises it while the stack still has room for a call.
    #[track_caller]
    pub fn require_stack(&self) {
        if self.0.borrow().entries.iter().any(|(code, _)| *code == error::STORAGE) {
            check_stack_with_margin();
        }
    }

    /// The handler of the error that was caught last.
    pub fn chosen(&self) -> T {
        self.0.borrow().chosen.clone()
    }

    /// An error whose handler `accept` has no use for goes on unwinding.
    pub(super) fn intercept<U>(
        &self,
        attempt: &mut dyn FnMut(),
        accept: impl FnOnce(&T) -> Option<U>,
    ) -> Option<U> {
        let failure = crate::catch(attempt).err()?;
        let code = error::code(&failure);
        let table = self.0.borrow();
        let entry = table.entries.iter().find(|(handled, _)| Some(*handled) == code);
        entry.and_then(|(_, handler)| accept(handler)).or_else(|| failure.raise())
    }
}

#[inline(never)]
#[track_caller]
fn check_stack_with_margin() {
    #[inline(never)]
    #[track_caller]
    fn check_in_next_frame() {
        check_stack();
    }

    let margin = MaybeUninit::<[u8; STACK_MARGIN]>::uninit();
    check_in_next_frame();
    black_box(&margin);
}
