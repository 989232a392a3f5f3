//! Input and output (chapter 8).
//!
//! Each READ, WRITE or POSITION is a [`Transfer`], which is handed the statement's devices, formats,
//! markers and list elements one at a time.

mod card;
mod cursor;
pub mod debug;
mod device;
mod editing;
mod file_format;
mod files;
mod format;
mod item;
mod line;
mod macros;
mod page;
mod reading;
mod scanning;
mod statement;
mod transfer;
mod value;
mod writing;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Instant, SystemTime};

pub use device::{Device, FileName, Identification, Marker};
pub use format::{Format, Phrase, asked, size};
pub use item::{Control, DoubleLength, Item, Target};
pub use transfer::{Outcome, Transfer};

use super::{Characters, Failure};
use crate::host::{self, Host};
use crate::{Integer, RunError};

/// The card reader, printer, punch and files of a run.
#[derive(Clone)]
pub struct Io(Rc<RefCell<Peripherals>>);

struct Peripherals {
    inputs: card::Inputs,
    outputs: line::Outputs,
    files: files::Files,
    last_lap: Instant,
    debugger: debug::Debugger,
}

/// Why a transfer ends before its list does, and the error that this is if no label is given.
struct Stop {
    exit: Exit,
    error: RunError,
}

/// The three conditions of a label list (8.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    EndOfFile,
    /// An EOI record, another control card, or an address beyond an indexed file.
    EndOfInformation,
    Error,
}

impl Exit {
    #[track_caller]
    fn because(self, failure: Failure, detail: impl std::fmt::Display) -> Stop {
        Stop { exit: self, error: failure.error(detail) }
    }
}

impl Io {
    /// Returns a file or the drum to its start (8.8.4).
    #[track_caller]
    pub fn rewind(&self, device: Device) {
        self.0.borrow_mut().files.rewind(&device);
    }

    /// Obeys the printer control functions of 8.8.5, such as `M,72,0,0.`.
    #[track_caller]
    pub fn margin(&self, control: &(impl Characters + ?Sized)) {
        let control: String = control.characters().collect();
        self.0.borrow_mut().outputs.page.control(&control);
    }

    /// Sets the length of a page, and the first and last lines that are printed on (appendix F).
    #[track_caller]
    pub fn page_layout<I: Integer>(&self, length: I, first: I, last: I) {
        let (length, top) = (length.to_i64(), first.to_i64().saturating_sub(1).max(0));
        let bottom = length.saturating_sub(last.to_i64());
        self.0.borrow_mut().outputs.page.set_margins(length, top, bottom);
    }

    /// Shows a message to the operator, on standard error.
    pub fn tell_operator(&self, message: &(impl Characters + ?Sized)) {
        console(message.characters().collect::<String>().trim_end());
    }

    pub(super) fn lap(&self) -> i64 {
        let now = Instant::now();
        let last = std::mem::replace(&mut self.0.borrow_mut().last_lap, now);
        ((now - last).as_micros() / 100) as i64
    }

    pub(super) fn drum_position(&self) -> i64 {
        self.0.borrow().files.drum_position()
    }

    #[track_caller]
    pub(super) fn file_index(&self, name: &str) -> i64 {
        self.0.borrow().files.index_of(name)
    }
}

impl host::Device for Io {
    fn open(host: &Host) -> Self {
        Self(Rc::new(RefCell::new(Peripherals {
            inputs: card::Inputs::new(host),
            outputs: line::Outputs::new(host),
            files: files::Files::default(),
            last_lap: Instant::now(),
            debugger: debug::Debugger::default(),
        })))
    }

    fn close(&self) {
        let Peripherals { outputs, files, debugger, .. } = &mut *self.0.borrow_mut();
        // The files are saved even if nothing more can be printed.
        let printed = crate::call(|| {
            outputs.close();
            debugger.close(&mut outputs.page);
        });
        files.save();
        if let Err(error) = printed {
            error.raise();
        }
    }

    fn reword(&self, error: RunError) -> RunError {
        Failure::reword(error)
    }
}

pub(super) fn seconds_since_1970() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs() as i64)
}

fn console(message: &str) {
    use std::io::Write;
    // With standard error closed there is no operator to tell.
    let _ = writeln!(std::io::stderr(), "{message}");
}
