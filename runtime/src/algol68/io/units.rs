//! The reader, printer, punch and terminal, a line at a time.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, IsTerminal, Write};

use crate::algol68::Char;
use crate::algol68::character::{encode, fitted, printed};
use crate::algol68::error::Reasoned;
use crate::ebcdic;
use crate::host::{CardReader, Host, LinePrinter, work_file};

pub const CARD: usize = 80;
pub const PRINTED_LINE: usize = 132;
pub const TYPED_LINE: usize = 130;

const PUNCH_FILE: &str = "punch.txt";

pub struct Units {
    host: Host,
    reader: CardReader,
    printer: LinePrinter,
    /// The paper moves before a line is printed, so the last line can still be overprinted.
    is_on_line: Cell<bool>,
    /// The pages that begin with the next line.
    ejects: Cell<usize>,
    punch: RefCell<Option<File>>,
    has_cut_a_line: Cell<bool>,
}

pub fn is_end_mark(line: &[Char]) -> bool {
    line.starts_with(&encode("*EOF")) || line.starts_with(&encode("*eof"))
}

impl Units {
    pub fn new(host: &Host) -> Self {
        let (is_on_line, ejects, punch, has_cut_a_line) = Default::default();
        let (reader, printer) = (CardReader::new(host), LinePrinter::new(host));
        Self { host: host.clone(), reader, printer, is_on_line, ejects, punch, has_cut_a_line }
    }

    pub fn print(&self, spacing: usize, line: &[Char]) {
        if spacing == 0 && self.is_on_line.get() {
            self.printer.carriage_return();
        } else {
            self.close();
        }
        (0..self.ejects.take()).for_each(|_| self.printer.eject());
        (1..spacing).for_each(|_| self.printer.end_line());
        self.printer.put(&printed(line));
        self.is_on_line.set(true);
    }

    pub fn eject(&self) {
        self.close();
        self.ejects.set(self.ejects.get() + 1);
    }

    /// Ends the printer's line.
    pub fn close(&self) {
        if self.is_on_line.take() {
            self.printer.end_line();
        }
    }

    /// The next line of the input, `width` characters long.
    #[track_caller]
    pub fn read(&self, width: usize) -> Reasoned<Option<Vec<Char>>> {
        let Some(line) = self.reader.read() else { return Ok(None) };
        if let Some(foreign) = line.chars().take(width).find(|c| ebcdic::encode(*c).is_none()) {
            return Err(format!("{foreign:?} in the input has no EBCDIC code"));
        }
        if line.chars().skip(width).any(|c| c != ' ') && !self.has_cut_a_line.replace(true) {
            self.warn(&format!("only the first {width} columns of a line of input are read"));
        }
        Ok(Some(fitted(encode(&line), width)))
    }

    /// The next card, if it is not the end of a deck.
    #[track_caller]
    pub fn take(&self) -> Reasoned<Option<Vec<Char>>> {
        Ok(self.read(CARD)?.filter(|card| !is_end_mark(card)))
    }

    pub fn punch(&self, card: &[Char]) -> Reasoned<()> {
        let mut punch = self.punch.borrow_mut();
        let mut add = || {
            let file = match punch.take() {
                Some(file) => file,
                None => File::create(work_file(PUNCH_FILE))?,
            };
            punch
                .insert(file)
                .write_all(format!("{}\n", printed(card).trim_end_matches(' ')).as_bytes())
        };
        add().map_err(|error| format!("cannot write {PUNCH_FILE}: {error}"))
    }

    pub fn display(&self, line: &[Char]) {
        self.tell(printed(line).trim_end_matches(' '));
    }

    pub fn warn(&self, message: &str) {
        self.tell(&format!("warning: {message}"));
    }

    fn tell(&self, line: &str) {
        // On a screen the printer's lines and the terminal's are read together, and so in order.
        if io::stderr().is_terminal() && io::stdout().is_terminal() {
            self.close();
            self.host.flush();
        }
        // Nobody is listening if the terminal has been closed.
        let _ = writeln!(io::stderr(), "{line}");
    }
}
