//! `WRITE` (chapter VIII).
//!
//! The original ran a data set one item ahead of its format. So here each item is held until the
//! next one arrives, and the messages that computing an item causes come out as early as they did.

use super::characters::{self, PER_WORD};
use super::devices::{Carriage, Devices};
use super::editing::{self, Floating};
use super::format::{Field, Phrase};
use super::item::Datum;
use super::{Format, Io, Item};
use crate::b220::report_overflow;
use crate::fail;

const LINE_WIDTH: usize = 120;

impl Io {
    /// `WRITE(;; DATA, FORMAT)`.
    #[track_caller]
    pub fn write(&self, format: Format, data_set: impl FnOnce()) {
        self.begin_write(format);
        data_set();
        self.end_write();
    }

    /// `WRITE(;; FORMAT)`.
    #[track_caller]
    pub fn write_text(&self, format: Format) {
        self.write(format, || {});
    }

    /// The start of [`write`](Self::write), for a data set that may be left by a jump.
    pub fn begin_write(&self, format: Format) {
        self.devices.raise_deferred();
        self.writer.replace(Some(Writer::new(format)));
    }

    /// Gives an item to the `WRITE` in progress.
    #[track_caller]
    pub fn put(&self, item: impl Item) {
        self.put_datum(item.datum());
    }

    #[track_caller]
    fn put_datum(&self, datum: Datum) {
        let mut writer = self.writer.borrow_mut();
        let Some(writer) = &mut *writer else { not_writing() };
        writer.edit_held();
        writer.held = Some(datum);
        writer.advance(&self.devices);
    }

    /// The end of [`write`](Self::write).
    #[track_caller]
    pub fn end_write(&self) {
        let Some(mut writer) = self.writer.take() else { not_writing() };
        writer.edit_held();
        writer.advance(&self.devices);
    }
}

#[track_caller]
fn not_writing() -> ! {
    fail("WRITE was called while another WRITE was computing an item, and lost its place")
}

struct Group {
    start: usize,
    /// How many passes are left, or 0 if the items decide.
    passes: usize,
    /// How many items had been edited when this pass began.
    edited: usize,
}

/// A format that is being followed.
pub(super) struct Writer {
    format: Format,
    position: usize,
    whole: Group,
    groups: Vec<Group>,
    /// The phrase in force, and how many times it has still to act.
    field: Field,
    repeats: usize,
    /// How many columns of an `A` phrase earlier items have filled.
    filled: usize,
    held: Option<Datum>,
    edited: usize,
    line: Line,
    scratch: String,
}

impl Writer {
    fn new(format: Format) -> Self {
        Self {
            format,
            position: 0,
            whole: Group { start: 0, passes: 0, edited: 0 },
            groups: Vec::new(),
            field: Field { letter: b'B', width: 0, places: 0 },
            repeats: 0,
            filled: 0,
            held: None,
            edited: 0,
            line: Line::default(),
            scratch: String::new(),
        }
    }

    /// Follows the format up to the phrase that takes the held item or, with none, to its end.
    #[track_caller]
    fn advance(&mut self, devices: &Devices) {
        loop {
            while self.repeats > 0 {
                if !self.act(devices) {
                    return;
                }
                self.repeats -= 1;
            }
            report_overflow();
            let phrase;
            (phrase, self.position) = self.format.phrase_at(self.position);
            match phrase {
                Phrase::Field { repeat, field } => {
                    (self.field, self.repeats) = (field, repeat.max(1))
                }
                Phrase::Text(text) => self.line.extend(text.chars()),
                Phrase::Open { repeat } => self.groups.push(Group {
                    start: self.position,
                    passes: repeat,
                    edited: self.edited,
                }),
                Phrase::Close | Phrase::End => {
                    if !self.close_group() {
                        return;
                    }
                }
            }
        }
    }

    /// Whether the format goes on after a right parenthesis.
    #[track_caller]
    fn close_group(&mut self) -> bool {
        let group = self.groups.last_mut().unwrap_or(&mut self.whole);
        match group.passes {
            0 if self.held.is_none() => return false,
            0 if group.edited == self.edited => {
                fail("the format repeats for ever, because no phrase of it takes the next item")
            }
            0 => (group.edited, self.position) = (self.edited, group.start),
            1 => drop(self.groups.pop()),
            passes => (group.passes, self.position) = (passes - 1, group.start),
        }
        true
    }

    /// Carries out the phrase in force once, unless it is one that takes the held item.
    #[track_caller]
    fn act(&mut self, devices: &Devices) -> bool {
        let width = self.field.width;
        match self.field.letter {
            b'W' => devices.print(&self.line.take(), Carriage::of_digit(width)),
            b'P' => devices.punch(&self.line.take()),
            b'C' => {
                let text = self.line.take();
                devices.print(&text, Carriage::of_digit(width));
                devices.punch(&text);
            }
            b'T' => {
                self.line.blanks(self.line.length.next_multiple_of(PER_WORD) - self.line.length);
                devices.type_text(width, &self.line.take());
            }
            b'B' => self.line.blanks(width),
            _ if self.held.is_some() => return false,
            _ => self.line.blanks(width - std::mem::take(&mut self.filled)),
        }
        true
    }

    fn edit_held(&mut self) {
        let Some(datum) = self.held.take() else { return };
        self.edited += 1;
        let Field { letter, width, .. } = self.field;
        if letter == b'A' {
            let count = PER_WORD.min(width - self.filled);
            self.line.extend(characters::of_word(datum.as_integer().1).take(count));
            self.filled += count;
            if self.filled < width {
                return;
            }
            self.filled = 0;
        } else if letter == b'F' && width < 4 {
            self.line.blanks(LINE_WIDTH);
        } else {
            self.scratch.clear();
            let fits = edit(self.field, datum, &mut self.scratch).is_some();
            let text = if fits && self.scratch.len() <= width { &self.scratch } else { "*" };
            self.line.blanks(width.saturating_sub(text.len()));
            self.line.extend(text.chars().take(width));
        }
        self.repeats -= 1;
    }
}

/// `None` if the phrase cannot show the value at any width.
fn edit(field: Field, datum: Datum, text: &mut String) -> Option<()> {
    match field.letter {
        b'I' => editing::integer(datum, text),
        b'X' => Floating::of(datum)?.fixed(field.places, text),
        b'F' => Floating::of(datum)?.scientific(field.places, text),
        b'S' => Floating::of(datum)?.significant(field.places, text)?,
        _ => return None,
    }
    Some(())
}

/// The image of a line. What does not fit is lost.
#[derive(Default)]
struct Line {
    text: String,
    length: usize,
}

impl Line {
    fn extend(&mut self, characters: impl Iterator<Item = char>) {
        self.text.reserve(LINE_WIDTH - self.length);
        for character in characters.take(LINE_WIDTH - self.length) {
            self.text.push(character);
            self.length += 1;
        }
    }

    fn blanks(&mut self, count: usize) {
        self.extend(std::iter::repeat_n(' ', count));
    }

    fn take(&mut self) -> String {
        std::mem::take(self).text
    }
}
