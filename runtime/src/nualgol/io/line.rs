//! Print buffers, which outlive a statement, and the devices that they are emptied to.

use std::cell::RefCell;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::device::{Device, path_of};
use super::page::Page;
use crate::RunError;
use crate::host::Host;
use crate::nualgol::{Failure, Text};

pub(super) const LINE_COLUMNS: usize = 132;
const CARD_COLUMNS: usize = 80;

#[derive(Default)]
pub(super) struct Buffer {
    characters: Vec<char>,
    /// Where the next field starts, from 0.
    pub column: usize,
}

impl Buffer {
    pub fn place(&mut self, text: impl Iterator<Item = char>) {
        for character in text {
            self.characters.resize(self.characters.len().max(self.column + 1), ' ');
            self.characters[self.column] = character;
            self.column += 1;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.characters.is_empty()
    }

    fn take(&mut self) -> String {
        self.column = 0;
        self.characters.drain(..).collect()
    }
}

/// A device that takes edited lines.
#[derive(Clone)]
pub(super) enum Outlet {
    Printer,
    Core(Text),
    /// The punch or an alternate file, by its place among those that are open.
    File(usize),
}

/// A text file and the first error in writing it.
struct Spool {
    writer: BufWriter<File>,
    status: std::io::Result<()>,
}

impl Spool {
    fn write(&mut self, text: &str) {
        if self.status.is_ok() {
            self.status = self.writer.write_all(text.as_bytes());
        }
    }
}

struct TextFile {
    path: PathBuf,
    buffer: Buffer,
    spool: Rc<RefCell<Spool>>,
    /// A file of cards has no pages.
    page: Option<Page>,
}

pub(super) struct Outputs {
    host: Host,
    pub page: Page,
    printer: Buffer,
    core: Buffer,
    files: Vec<TextFile>,
}

impl Outputs {
    pub fn new(host: &Host) -> Self {
        let paper = host.clone();
        Self {
            host: host.clone(),
            page: Page::new(move |text| paper.write(text)),
            printer: Buffer::default(),
            core: Buffer::default(),
            files: Vec::new(),
        }
    }

    /// `None` for a device that takes words.
    #[track_caller]
    pub fn select(&mut self, device: &Device) -> Option<Outlet> {
        let path = match device {
            Device::Printer => return Some(Outlet::Printer),
            Device::Core(text) => return Some(Outlet::Core(text.clone())),
            Device::Cards | Device::Punch => path_of("PUNCH", "cards"),
            Device::CardFile(name) | Device::PunchFile(name) => path_of(name, "cards"),
            Device::PrintFile(name) => path_of(name, "print"),
            Device::Drum | Device::DrumAt(_) | Device::File(_) | Device::Indexed(..) => {
                return None;
            }
        };
        if let Some(number) = self.files.iter().position(|file| file.path == path) {
            return Some(Outlet::File(number));
        }
        let writer = match File::create(&path) {
            Ok(file) => BufWriter::new(file),
            Err(error) => cannot_write(&path, &error),
        };
        let spool = Rc::new(RefCell::new(Spool { writer, status: Ok(()) }));
        let paper = Rc::clone(&spool);
        let page = matches!(device, Device::PrintFile(_))
            .then(|| Page::new(move |text| paper.borrow_mut().write(text)));
        self.files.push(TextFile { path, buffer: Buffer::default(), spool, page });
        Some(Outlet::File(self.files.len() - 1))
    }

    pub fn columns(&self, outlet: &Outlet) -> usize {
        match outlet {
            Outlet::File(number) if self.files[*number].page.is_none() => CARD_COLUMNS,
            _ => LINE_COLUMNS,
        }
    }

    pub fn buffer(&mut self, outlet: &Outlet) -> &mut Buffer {
        match outlet {
            Outlet::Printer => &mut self.printer,
            Outlet::Core(_) => &mut self.core,
            Outlet::File(number) => &mut self.files[*number].buffer,
        }
    }

    pub fn page(&mut self, outlet: &Outlet) -> Option<&mut Page> {
        match outlet {
            Outlet::Printer => Some(&mut self.page),
            Outlet::Core(_) => None,
            Outlet::File(number) => self.files[*number].page.as_mut(),
        }
    }

    /// Empties the buffer to its device.
    #[track_caller]
    pub fn activate(&mut self, outlet: &Outlet) {
        let line = self.buffer(outlet).take();
        match (self.page(outlet), outlet) {
            (Some(page), _) => page.print(&line),
            (None, Outlet::Core(text)) => text.set(line.as_str()),
            (None, Outlet::File(number)) => {
                let card = format!("{}\n", line.trim_end_matches(' '));
                self.files[*number].spool.borrow_mut().write(&card);
            }
            (None, Outlet::Printer) => {}
        }
    }

    /// Empties the buffer, complains on the printer, and goes on in the same column (8.6.4).
    #[track_caller]
    pub fn editing_error(&mut self, outlet: &Outlet) {
        let column = self.buffer(outlet).column;
        self.activate(outlet);
        self.buffer(outlet).column = column;
        let line = self.host.source_line(&RunError::new("editing error"));
        let place = line.map(|line| format!(" AT LINE {line}")).unwrap_or_default();
        self.page.print(&format!("EDITING ERROR{place}. CHECK YOUR FORMAT"));
    }

    /// Writes out what has been punched into a file that is about to be read.
    #[track_caller]
    pub fn flush(&mut self, path: &Path) {
        for file in self.files.iter().filter(|file| file.path == path) {
            let spool = &mut *file.spool.borrow_mut();
            let status = std::mem::replace(&mut spool.status, Ok(()));
            if let Err(error) = status.and_then(|()| spool.writer.flush()) {
                cannot_write(path, &error);
            }
        }
    }

    /// A line that was never activated is put out all the same.
    pub fn close(&mut self) {
        for number in 0..self.files.len() {
            if !self.files[number].buffer.is_empty() {
                self.activate(&Outlet::File(number));
            }
            self.flush(&self.files[number].path.clone());
        }
        if !self.printer.is_empty() {
            self.activate(&Outlet::Printer);
        }
    }
}

#[track_caller]
fn cannot_write(path: &Path, error: &std::io::Error) -> ! {
    Failure::File.raise(format_args!("cannot write {}: {error}", path.display()))
}
