//! The debugging aids of 9.2. A program that asks for them reports its statements, assignments,
//! blocks and calls to its [`Io`].

mod frames;
mod kept;
mod timing;
mod tracing;
mod values;

use std::fmt;

pub use frames::Frame;
pub use kept::Kept;
pub use tracing::ListInput;
pub use values::{ElementName, Shown, element};

use super::page::Page;
use super::{Io, Peripherals};

/// A line of the source. A bare number is one of the main program's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    file: Option<&'static str>,
    number: i32,
}

impl Line {
    /// A line of a file of external procedures.
    pub const fn of(file: &'static str, number: i32) -> Self {
        Self { file: Some(file), number }
    }
}

impl From<i32> for Line {
    fn from(number: i32) -> Self {
        Self { file: None, number }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file {
            Some(file) => formatter.pad(&format!("{} OF {file}", self.number)),
            None => self.number.fmt(formatter),
        }
    }
}

#[derive(Default)]
pub(super) struct Debugger {
    frames: Vec<frames::Entry>,
    ifs: tracing::IfTable,
    timer: timing::Timer,
}

impl Debugger {
    /// Prints what waits for the end of the run. Only a run error leaves frames behind.
    pub fn close(&mut self, page: &mut Page) {
        self.timer.stop();
        self.dump_after_error(page);
        self.ifs.print(page);
        self.timer.print(page);
    }
}

impl Io {
    fn debug<T>(&self, action: impl FnOnce(&mut Debugger, &mut Page) -> T) -> T {
        let Peripherals { debugger, outputs, .. } = &mut *self.0.borrow_mut();
        action(debugger, &mut outputs.page)
    }

    fn report(&self, line: Line, message: fmt::Arguments<'_>) {
        self.debug(|_, page| report(page, line, message));
    }
}

/// A line of a trace, in the form that the manual gives for `VALUETRACE`.
fn report(page: &mut Page, line: Line, message: fmt::Arguments<'_>) {
    page.remark(&format!("**{line}:{message}"));
}
