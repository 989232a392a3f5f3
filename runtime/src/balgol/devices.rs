//! The printer, the typewriter, the punch and the switches.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{BufWriter, Write};

use super::monitor::Passes;
use crate::b220::Alarm;
use crate::host::{Host, LinePrinter, work_file};
use crate::{RunError, fail};

pub(super) const CARD_WIDTH: usize = 80;

/// The file in the working folder that takes punched cards, one to a line.
const PUNCH_FILE: &str = "punch.txt";

/// How the printer moves the paper: the digit of a `W` phrase (chapter VIII).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Carriage {
    Single,
    EjectAfter,
    SpaceAfter,
    EjectBefore,
    SpaceBefore,
    SpaceAround,
}

impl Carriage {
    pub const fn of_digit(digit: usize) -> Self {
        match digit % 10 {
            1 | 9 => Self::EjectAfter,
            2 => Self::SpaceAfter,
            3 | 5 | 7 => Self::EjectBefore,
            4 => Self::SpaceBefore,
            6 => Self::SpaceAround,
            _ => Self::Single,
        }
    }
}

/// What both the program and the library's messages use.
pub(super) struct Devices {
    host: Host,
    /// The typewriter shares the printer's stream.
    printer: LinePrinter,
    punch: RefCell<Option<BufWriter<File>>>,
    pub passes: RefCell<Passes>,
    /// An error that matters only if the program does any more input or output.
    deferred: Cell<Option<RunError>>,
}

impl Devices {
    pub fn new(host: &Host) -> Self {
        Self {
            host: host.clone(),
            printer: LinePrinter::new(host),
            punch: RefCell::default(),
            passes: RefCell::default(),
            deferred: Cell::new(None),
        }
    }

    pub fn is_on(&self, switch: u32) -> bool {
        self.host.switch(switch)
    }

    pub fn defer(&self, error: RunError) {
        self.deferred.set(Some(error));
    }

    pub fn raise_deferred(&self) {
        if let Some(error) = self.deferred.take() {
            error.raise()
        }
    }

    pub fn print(&self, text: &str, carriage: Carriage) {
        self.raise_deferred();
        self.printer.finish_line();
        match carriage {
            Carriage::EjectBefore => self.printer.eject(),
            Carriage::SpaceBefore | Carriage::SpaceAround => self.printer.end_line(),
            _ => {}
        }
        self.printer.line(text);
        match carriage {
            Carriage::EjectAfter => self.printer.eject(),
            Carriage::SpaceAfter | Carriage::SpaceAround => self.printer.end_line(),
            _ => {}
        }
    }

    pub fn print_alarm(&self, alarm: Alarm) {
        let label = self.passes.borrow().last_passed().unwrap_or_default();
        self.print(&format!("{:32}{:35}{label}", "", alarm.to_string()), Carriage::Single);
    }

    pub fn type_text(&self, returns: usize, text: &str) {
        (0..returns).for_each(|_| self.printer.end_line());
        self.printer.put(text);
    }

    #[track_caller]
    pub fn punch(&self, text: &str) {
        let card: String = text.chars().take(CARD_WIDTH).collect();
        let mut punch = self.punch.borrow_mut();
        let opened = match &mut *punch {
            Some(file) => Ok(file),
            None => {
                File::create(work_file(PUNCH_FILE)).map(|file| punch.insert(BufWriter::new(file)))
            }
        };
        if let Err(error) = opened.and_then(|file| writeln!(file, "{}", card.trim_end())) {
            fail(format_args!("cannot write {PUNCH_FILE}: {error}"));
        }
    }

    pub fn close(&self) {
        if let Some(Err(error)) = self.punch.take().map(|mut file| file.flush()) {
            fail(format_args!("cannot write {PUNCH_FILE}: {error}"));
        }
        self.printer.finish_line();
    }
}
