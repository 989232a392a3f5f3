//! Sequential files, indexed files and the drum (8.3.6). They are held in memory, and saved when
//! the run ends.

use std::path::PathBuf;

use super::device::{Device, Mark, Marker, path_of};
use super::file_format::{self, Representation};
use super::{Exit, Stop};
use crate::host::work_file;
use crate::nualgol::Failure;

/// The size of a file.
pub(super) const FILE_WORDS: usize = 1 << 24;
const DRUM_WORDS: usize = 20_000;
/// A FASTRAND file is addressed by whole sectors.
const SECTOR_WORDS: usize = 28;

pub(super) enum Record {
    Data(Vec<u64>),
    Mark(Mark),
}

impl Record {
    /// The words that it takes, with one for its own control word.
    fn size(&self) -> usize {
        1 + if let Self::Data(words) = self { words.len() } else { 0 }
    }
}

pub(super) enum Contents {
    Sequential(Vec<Record>),
    Indexed(Vec<u64>),
}

pub(super) struct File {
    /// `None` for the drum.
    name: Option<String>,
    path: PathBuf,
    contents: Contents,
    representation: Representation,
    /// The next record or word.
    position: usize,
    /// How many words the records of a sequential file take.
    used: usize,
    is_changed: bool,
}

#[derive(Default)]
pub(super) struct Files(Vec<File>);

impl Files {
    /// Opens the file of a FILE or DRUM device and moves to its address, if it has one.
    #[track_caller]
    pub fn select(&mut self, device: &Device) -> Option<usize> {
        let (name, is_sequential, address) = match device {
            Device::File(name) => (Some(name), true, None),
            Device::Indexed(name, address) => (Some(name), false, Some(*address)),
            Device::DrumAt(address) => (None, false, Some(*address)),
            Device::Drum => (None, false, None),
            _ => return None,
        };
        let number = match self.0.iter().position(|file| file.name.as_ref() == name) {
            Some(number) => number,
            None => {
                self.0.push(File::open(name, is_sequential));
                self.0.len() - 1
            }
        };
        let file = &mut self.0[number];
        if file.is_sequential() != is_sequential {
            Failure::FileKind.raise(file.path.display());
        }
        if let Some(address) = address {
            let unit = if name.is_some() { SECTOR_WORDS } else { 1 };
            // A negative address lies beyond the file just as a large one does.
            file.position = usize::try_from(address).unwrap_or(2 * FILE_WORDS) / unit * unit;
        }
        Some(number)
    }

    pub fn get(&mut self, number: usize) -> &mut File {
        &mut self.0[number]
    }

    #[track_caller]
    pub fn rewind(&mut self, device: &Device) {
        // Either form of FILE may name a file that is to be rewound (8.3.6.2).
        let known = match device {
            Device::File(name) => self.0.iter().position(|file| file.name.as_ref() == Some(name)),
            _ => None,
        };
        let is_unopened = known.is_none() && matches!(device, Device::File(_));
        match known {
            _ if is_unopened => {}
            Some(number) => self.0[number].position = 0,
            None => match self.select(device) {
                Some(number) => self.0[number].position = 0,
                None => Failure::Position.raise("only a FILE or the DRUM can be rewound"),
            },
        }
    }

    pub fn drum_position(&self) -> i64 {
        self.0.iter().find(|file| file.name.is_none()).map_or(0, |drum| drum.position as i64)
    }

    #[track_caller]
    pub fn index_of(&self, name: &str) -> i64 {
        match self.0.iter().find(|file| file.name.as_deref() == Some(name)) {
            Some(file) if file.is_sequential() => Failure::FileKind.raise(file.path.display()),
            Some(file) => file.position.next_multiple_of(SECTOR_WORDS) as i64,
            None => 0,
        }
    }

    pub fn save(&mut self) {
        for file in self.0.drain(..).filter(|file| file.is_changed) {
            file_format::save(&file.path, &file.contents, file.representation);
        }
    }
}

impl File {
    /// The drum is a temporary file, so each run finds it empty.
    #[track_caller]
    fn open(name: Option<&String>, is_sequential: bool) -> Self {
        let (path, stored) = match name {
            Some(name) => {
                let path = path_of(name, "nuf");
                let stored = file_format::load(&path);
                (path, stored)
            }
            None => (work_file("DRUM.tmp"), None),
        };
        let empty = match is_sequential {
            true => Contents::Sequential(Vec::new()),
            false => Contents::Indexed(Vec::new()),
        };
        let (contents, representation) = stored.unwrap_or((empty, Representation::Any));
        let used = match &contents {
            Contents::Sequential(records) => records.iter().map(Record::size).sum(),
            Contents::Indexed(_) => 0,
        };
        let name = name.cloned();
        Self { name, path, contents, representation, position: 0, used, is_changed: false }
    }

    pub fn is_sequential(&self) -> bool {
        matches!(self.contents, Contents::Sequential(_))
    }

    /// Notes the layout of the numbers that are moved, which must be that of those in the file.
    #[track_caller]
    pub fn require(&mut self, representation: Representation) {
        if self.representation == Representation::Any {
            self.representation = representation;
        } else if ![Representation::Any, self.representation].contains(&representation) {
            let name = self.path.display();
            Failure::File.raise(format_args!("{name} was written in the other arithmetic mode"));
        }
    }

    /// Cuts a sequential file off at its position, before something is written there.
    pub fn truncate(&mut self) {
        if let Contents::Sequential(records) = &mut self.contents {
            self.used -= records.drain(self.position..).map(|record| record.size()).sum::<usize>();
            if records.is_empty() {
                self.representation = Representation::Any;
            }
            self.is_changed = true;
        }
    }

    #[track_caller]
    fn beyond_limits(&self) -> Stop {
        let detail = format_args!("the transfer goes beyond the limits of {}", self.path.display());
        Exit::EndOfInformation.because(Failure::File, detail)
    }

    #[track_caller]
    pub fn write_record(&mut self, record: Record) -> Result<(), Stop> {
        if self.used + record.size() > FILE_WORDS {
            return Err(self.beyond_limits());
        }
        let Contents::Sequential(records) = &mut self.contents else {
            Failure::Write.raise("only a sequential file can hold KEY, EOF and EOI records");
        };
        self.used += record.size();
        records.push(record);
        self.position = records.len();
        Ok(())
    }

    /// Adds to the record that was begun last, or writes at an indexed file's address.
    #[track_caller]
    pub fn write_word(&mut self, word: u64) -> Result<(), Stop> {
        let (position, limit) = (self.position, self.limit());
        match &mut self.contents {
            Contents::Sequential(records) if self.used < limit => {
                let Some(Record::Data(words)) = records.last_mut() else {
                    Failure::Write.raise("the file was changed in the middle of a record");
                };
                words.push(word);
                self.used += 1;
            }
            Contents::Indexed(words) if position < limit => {
                words.resize(words.len().max(position + 1), 0);
                words[position] = word;
                self.position += 1;
            }
            _ => return Err(self.beyond_limits()),
        }
        self.is_changed = true;
        Ok(())
    }

    fn limit(&self) -> usize {
        if self.name.is_some() { FILE_WORDS } else { DRUM_WORDS }
    }

    /// The next word of an indexed file. One that was never written is zero.
    #[track_caller]
    pub fn read_word(&mut self) -> Result<u64, Stop> {
        match &self.contents {
            Contents::Indexed(words) if self.position < self.limit() => {
                self.position += 1;
                Ok(words.get(self.position - 1).copied().unwrap_or(0))
            }
            _ => Err(self.beyond_limits()),
        }
    }

    /// The next data record. KEY records are passed over (8.4.4).
    #[track_caller]
    pub fn read_record(&mut self) -> Result<Vec<u64>, Stop> {
        loop {
            match self.pass_record(false, Failure::File)? {
                Record::Data(words) => return Ok(words.clone()),
                &Record::Mark(mark) => self.halt_at(mark, Failure::File)?,
            }
        }
    }

    /// Moves past the marker (8.5.7). The other markers of a higher order end the search.
    #[track_caller]
    pub fn search(&mut self, wanted: Marker) -> Result<(), Stop> {
        loop {
            if let &Record::Mark(mark) = self.pass_record(wanted.is_backward, Failure::Position)? {
                match (mark, wanted.mark) {
                    _ if mark == wanted.mark => return Ok(()),
                    (_, Mark::Key(_)) | (Mark::EndOfInformation, _) => {
                        self.halt_at(mark, Failure::Position)?;
                    }
                    _ => {}
                }
            }
        }
    }

    /// Moves over data records, backwards if `count` is negative.
    #[track_caller]
    pub fn space(&mut self, count: i64) -> Result<(), Stop> {
        let mut left = count.unsigned_abs();
        while left > 0 {
            match *self.pass_record(count < 0, Failure::Position)? {
                Record::Data(_) => left -= 1,
                Record::Mark(mark) => self.halt_at(mark, Failure::Position)?,
            }
        }
        Ok(())
    }

    #[track_caller]
    fn pass_record(&mut self, is_backward: bool, failure: Failure) -> Result<&Record, Stop> {
        let Contents::Sequential(records) = &self.contents else {
            Failure::Position.raise("only a sequential file has records and markers");
        };
        let at = if is_backward { self.position.wrapping_sub(1) } else { self.position };
        let Some(record) = records.get(at) else {
            let (end, name) = (if is_backward { "start" } else { "end" }, self.path.display());
            return Err(
                Exit::Error.because(failure, format_args!("the {end} of {name} is reached"))
            );
        };
        self.position = if is_backward { at } else { at + 1 };
        Ok(record)
    }

    #[track_caller]
    fn halt_at(&self, mark: Mark, failure: Failure) -> Result<(), Stop> {
        let (exit, kind) = match mark {
            Mark::Key(_) => return Ok(()),
            Mark::EndOfFile(_) => (Exit::EndOfFile, "EOF"),
            Mark::EndOfInformation => (Exit::EndOfInformation, "EOI"),
        };
        Err(exit
            .because(failure, format_args!("an {kind} record of {} is met", self.path.display())))
    }
}
