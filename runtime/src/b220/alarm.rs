//! The overflow flag, and the messages that the library prints before it carries on.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::io::Write;
use std::rc::Rc;

use super::{ERROR_WORD, Real};

/// A message, with the name under which the routine reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alarm {
    OutOfRange(&'static str),
    Undefined(&'static str),
    IllDefined(&'static str),
    Overflow,
}

type Listener = Rc<dyn Fn(Alarm)>;

thread_local! {
    static OVERFLOW: Cell<bool> = const { Cell::new(false) };
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

#[cold]
pub(super) fn set_overflow() {
    OVERFLOW.set(true);
}

#[inline]
pub(super) fn clear_overflow() {
    OVERFLOW.set(false);
}

/// Whether this thread's arithmetic has overflowed since the flag was last cleared. Clears it.
#[inline]
pub fn take_overflow() -> bool {
    OVERFLOW.replace(false)
}

/// Tests the flag, and prints the message if it was set.
#[inline]
pub(crate) fn report_overflow() -> bool {
    let overflowed = take_overflow();
    if overflowed {
        Alarm::Overflow.report();
    }
    overflowed
}

/// Says who prints this thread's messages. With no listener they go to standard error.
pub(crate) fn set_listener(listener: Option<Listener>) {
    LISTENER.set(listener);
}

impl Alarm {
    /// Prints the message, and gives the word that stands in for the result.
    #[cold]
    pub(super) fn report(self) -> Real {
        match LISTENER.with_borrow(Clone::clone) {
            Some(listener) => listener(self),
            // The message is only advice, so a closed stream is no reason to stop.
            None => drop(writeln!(std::io::stderr(), "{}", self.to_string().trim_start())),
        }
        Real::from_word(ERROR_WORD)
    }
}

/// The printer's line from column 33.
impl fmt::Display for Alarm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (wording, routine) = match *self {
            Self::OutOfRange(routine) => ("RESULT OUT OF RANGE IN", routine),
            Self::Undefined(routine) => ("RESULT UNDEFINED FOR", routine),
            Self::IllDefined(routine) => ("RESULT ILL-DEFINED FOR", routine),
            Self::Overflow => return f.write_str("      ARITHMETIC OVERFLOW"),
        };
        write!(f, "{wording:25}{routine}")
    }
}
