//! Routes the parameters of one statement to its current device and format (8.2).

use super::card::Inlet;
use super::cursor::{Cursor, Demand, Step};
use super::debug::ListInput;
use super::device::{Device, Marker};
use super::file_format::Representation;
use super::files::{File, Record};
use super::format::Phrase;
use super::line::Outlet;
use super::reading::Reading;
use super::scanning::Scanned;
use super::value::Value;
use super::writing::Writing;
use super::{Exit, Io, Peripherals, Stop};
use crate::nualgol::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Read,
    Write,
    Position,
}

pub(super) struct Statement {
    pub io: Io,
    pub verb: Verb,
    channel: Channel,
    /// `None` in free format.
    pub format: Option<Cursor>,
    /// What a format that waits for an expression may assume of the list.
    pub demand: Demand,
    /// Whether the current device has been given a format, a marker or an element.
    is_used: bool,
    pub has_labels: bool,
    pub stop: Option<Stop>,
    /// The next element is a double-precision one in the host's arithmetic.
    pub is_double_length: bool,
    listing: Option<ListInput>,
}

enum Channel {
    Lines(Writing),
    Cards(Reading),
    /// With what is left of the record that is being read or, in writing, an empty mark that a
    /// record has been begun.
    Words {
        file: usize,
        record: Option<std::vec::IntoIter<u64>>,
    },
    /// POSITION has no implied device.
    Missing,
}

impl Statement {
    pub fn new(io: &Io, verb: Verb) -> Self {
        let channel = match verb {
            Verb::Read => Channel::Cards(Reading::new(Inlet::Reader, None)),
            Verb::Write => Channel::Lines(Writing::new(Outlet::Printer)),
            Verb::Position => Channel::Missing,
        };
        Self {
            io: io.clone(),
            verb,
            channel,
            format: None,
            demand: Demand::Element,
            is_used: false,
            has_labels: false,
            stop: None,
            is_double_length: false,
            listing: None,
        }
    }

    pub fn list_input(&mut self, listing: ListInput) {
        self.listing = Some(listing);
        if let Channel::Cards(reading) = &mut self.channel {
            reading.listing = self.listing;
        }
    }

    /// Keeps a stop for the labels, or ends the run with it.
    pub fn settle<T>(&mut self, result: Result<T, Stop>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(stop) if self.has_labels => self.stop = Some(stop),
            Err(stop) => stop.error.raise(),
        }
        None
    }

    /// Obeys the format's phrases until one needs an element or an expression.
    #[track_caller]
    pub fn advance(&mut self, demand: Demand) -> Result<Step, Stop> {
        let io = &mut *self.io.0.borrow_mut();
        while let Some(format) = &mut self.format {
            match (format.next(demand, self.verb == Verb::Write), &mut self.channel) {
                (Step::Layout(field), Channel::Lines(line)) => line.lay_out(&mut io.outputs, field),
                (Step::Layout(field), Channel::Cards(card)) => card.lay_out(io, field)?,
                (Step::Cancelled, _) => self.format = None,
                (step, _) => return Ok(step),
            }
        }
        Ok(Step::Cancelled)
    }

    /// Like `advance`, for a caller that cannot wait.
    #[track_caller]
    fn advance_now(&mut self, demand: Demand) -> Result<Step, Stop> {
        match self.advance(demand)? {
            Step::Wants(number) => Failure::NotImplemented
                .raise(format_args!("format expression {number} has no value")),
            step => Ok(step),
        }
    }

    #[track_caller]
    fn end_format(&mut self) -> Result<(), Stop> {
        self.advance_now(Demand::Ended)?;
        (self.format, self.demand) = (None, Demand::Element);
        match &mut self.channel {
            Channel::Lines(line) => line.end_free_line(&mut self.io.0.borrow_mut().outputs),
            Channel::Cards(card) => card.end_free_card(),
            Channel::Words { .. } | Channel::Missing => {}
        }
        Ok(())
    }

    /// With an empty list a statement still prints a line, or passes a card or a record.
    #[track_caller]
    pub fn end_statement(&mut self) -> Result<(), Stop> {
        if !self.is_used {
            let io = &mut *self.io.0.borrow_mut();
            match &mut self.channel {
                Channel::Lines(line) => line.begin_free_line(&mut io.outputs),
                Channel::Cards(card) => card.begin_free_card(io)?,
                Channel::Words { file, .. } => match io.files.get(*file) {
                    file if !file.is_sequential() => {}
                    file if self.verb == Verb::Read => drop(file.read_record()?),
                    file if self.verb == Verb::Write => {
                        file.truncate();
                        file.write_record(Record::Data(Vec::new()))?;
                    }
                    _ => {}
                },
                Channel::Missing => Failure::Position.raise("there is no FILE or DRUM"),
            }
        }
        self.end_format()
    }

    #[track_caller]
    pub fn select(&mut self, device: &Device) -> Result<(), Stop> {
        self.end_format()?;
        let io = &mut *self.io.0.borrow_mut();
        let edited = match self.verb {
            Verb::Write => io.outputs.select(device).map(Writing::new).map(Channel::Lines),
            Verb::Read => io
                .inputs
                .select(device)
                .map(|inlet| Channel::Cards(Reading::new(inlet, self.listing))),
            Verb::Position => None,
        };
        self.channel = match (edited, io.files.select(device)) {
            (Some(channel), _) => channel,
            (None, Some(file)) => Channel::Words { file, record: None },
            (None, None) => Failure::Position.raise("only a FILE or the DRUM can be positioned"),
        };
        self.is_used = false;
        Ok(())
    }

    #[track_caller]
    pub fn use_format(&mut self, phrases: &[Phrase<'_>]) -> Result<(), Stop> {
        if !matches!(self.channel, Channel::Lines(_) | Channel::Cards(_)) {
            Failure::FormatWithFile.raise("edit into a string with CORE, and transfer that");
        }
        self.end_format()?;
        (self.format, self.is_used) = (Some(Cursor::new(phrases)), true);
        self.advance(Demand::Unknown).map(drop)
    }

    #[track_caller]
    pub fn mark(&mut self, marker: Marker) -> Result<(), Stop> {
        let (Channel::Words { file, record }, Verb::Write | Verb::Position) =
            (&mut self.channel, self.verb)
        else {
            let failure = if self.verb == Verb::Read { Failure::Read } else { Failure::Write };
            failure.raise("KEY, EOF and EOI are only for writing and positioning sequential files");
        };
        (*record, self.is_used) = (None, true);
        let io = &mut *self.io.0.borrow_mut();
        let file = io.files.get(*file);
        if self.verb == Verb::Position {
            return file.search(marker);
        }
        file.truncate();
        file.write_record(Record::Mark(marker.mark))
    }

    #[track_caller]
    pub fn space(&mut self, value: &Value) -> Result<(), Stop> {
        match (&self.channel, value.rounded()) {
            (Channel::Words { file, .. }, Some(count)) => {
                self.io.0.borrow_mut().files.get(*file).space(count)
            }
            _ => Failure::Position.raise("a FILE and a number of records are needed"),
        }
    }

    pub fn moves_words(&self) -> bool {
        matches!(self.channel, Channel::Words { .. })
    }

    #[track_caller]
    pub fn write_value(&mut self, value: &Value) -> Result<(), Stop> {
        self.is_used = true;
        let step = self.advance_now(Demand::Element)?;
        if let Channel::Lines(line) = &mut self.channel {
            let outputs = &mut self.io.0.borrow_mut().outputs;
            match step {
                Step::Edit(field) => line.edit(outputs, field, value),
                _ => line.edit_freely(outputs, value),
            }
        }
        self.pass_phrase()
    }

    /// Reads a value and hands it to `assign`, which tells whether it suits the variable.
    #[track_caller]
    pub fn read_value(&mut self, assign: &mut dyn FnMut(&Value) -> bool) -> Result<(), Stop> {
        self.is_used = true;
        let step = self.advance_now(Demand::Element)?;
        if let Channel::Cards(card) = &mut self.channel {
            let io = &mut *self.io.0.borrow_mut();
            let scanned = match step {
                Step::Edit(field) => card.scan(io, field)?,
                _ => card.scan_freely(io)?,
            };
            if matches!(scanned, Scanned::Value(value) if !assign(&value)) {
                return Err(card.error(io, "the value does not suit its variable"));
            } else if card.has_more() {
                return Ok(());
            }
        }
        self.pass_phrase()
    }

    #[track_caller]
    fn pass_phrase(&mut self) -> Result<(), Stop> {
        if let Some(format) = &mut self.format {
            format.pass();
        }
        self.advance(Demand::Unknown).map(drop)
    }

    /// Writes `words` to the file, or reads into them.
    #[track_caller]
    pub fn move_words(&mut self, words: &mut [u64], layout: Representation) -> Result<(), Stop> {
        let Channel::Words { file, record } = &mut self.channel else { return Ok(()) };
        let Peripherals { files, .. } = &mut *self.io.0.borrow_mut();
        let file: &mut File = files.get(*file);
        self.is_used = true;
        if record.is_none() && file.is_sequential() {
            *record = Some(if self.verb == Verb::Read {
                file.read_record()?.into_iter()
            } else {
                file.truncate();
                file.write_record(Record::Data(Vec::new()))?;
                Vec::new().into_iter()
            });
        }
        file.require(layout);
        for word in words {
            match (self.verb, record.as_mut().map(Iterator::next)) {
                (Verb::Read, None) => *word = file.read_word()?,
                (Verb::Read, Some(Some(next))) => *word = next,
                (Verb::Read, Some(None)) => {
                    let complaint = "the record has no more words";
                    return Err(Exit::Error.because(Failure::ListLongerThanRecord, complaint));
                }
                _ => file.write_word(*word)?,
            }
        }
        Ok(())
    }
}
