//! READ from a device that gives card images (8.6.1, 8.6.5).

use std::collections::VecDeque;

use super::card::{COLUMNS, Image, Inlet};
use super::cursor::{Edit, Field, Layout};
use super::debug::ListInput;
use super::scanning::{Scanned, constant, free_values, scan};
use super::value::Value;
use super::{Peripherals, Stop};
use crate::nualgol::Failure;

const WIDEST_NUMBER: i32 = 63;
const WIDEST_STRING: i32 = 2047;

/// No string variable is longer.
const LONGEST_STRING: usize = 4095;

/// One statement's use of one device.
pub(super) struct Reading {
    inlet: Inlet,
    pub listing: Option<ListInput>,
    /// Free format has read its first card.
    has_free_card: bool,
    /// Where the last field began.
    field_start: usize,
    /// The values of an F field that no element has taken yet.
    free_field: VecDeque<Value>,
}

impl Reading {
    pub fn new(inlet: Inlet, listing: Option<ListInput>) -> Self {
        Self { inlet, listing, has_free_card: false, field_start: 0, free_field: VecDeque::new() }
    }

    fn image<'a>(&self, io: &'a mut Peripherals) -> &'a mut Image {
        io.inputs.image(&self.inlet)
    }

    #[track_caller]
    fn activate(&self, io: &mut Peripherals) -> Result<(), Stop> {
        io.inputs.activate(&self.inlet, &mut io.outputs)?;
        if let Some(listing) = self.listing.filter(|_| !matches!(self.inlet, Inlet::Core(_))) {
            listing.print(&io.inputs.image(&self.inlet).characters, &mut io.outputs.page);
        }
        Ok(())
    }

    #[track_caller]
    fn require_card(&self, io: &mut Peripherals) -> Result<(), Stop> {
        if io.inputs.is_unread(&self.inlet) { self.activate(io) } else { Ok(()) }
    }

    /// An error about the last field.
    #[track_caller]
    pub fn error(&self, io: &mut Peripherals, complaint: &str) -> Stop {
        self.image(io).error(self.field_start, Failure::InputFormat, complaint)
    }

    #[track_caller]
    pub fn lay_out(&mut self, io: &mut Peripherals, field: Field<Layout>) -> Result<(), Stop> {
        match field.kind {
            Layout::Activate => return self.activate(io),
            Layout::Eject | Layout::Literal(_) => return Ok(()),
            Layout::Blanks | Layout::Column => self.require_card(io)?,
        }
        let image = self.image(io);
        self.field_start = image.column;
        image.column = match (field.kind, usize::try_from(field.width)) {
            (Layout::Column, Ok(column @ 1..=COLUMNS)) => column - 1,
            (Layout::Blanks, Ok(width @ ..=COLUMNS)) => COLUMNS.min(image.column + width),
            _ => return Err(self.error(io, "a J or X phrase is out of range")),
        };
        Ok(())
    }

    #[track_caller]
    pub fn scan(&mut self, io: &mut Peripherals, field: Field<Edit>) -> Result<Scanned, Stop> {
        if let Some(value) = self.free_field.pop_front() {
            return Ok(Scanned::Value(value));
        }
        self.require_card(io)?;
        let widest = match field.kind {
            Edit::String | Edit::Middle => WIDEST_STRING,
            Edit::Boolean | Edit::Free => COLUMNS as i32,
            _ => WIDEST_NUMBER,
        };
        self.field_start = self.image(io).column;
        if !(1..=widest).contains(&field.width) {
            return Err(self.error(io, "the width of a field is out of range"));
        }
        let text = self.take(io, field.width as usize, widest == WIDEST_STRING)?;
        let scanned = if field.kind == Edit::Free {
            self.free_field = free_values(&text).unwrap_or_default();
            self.free_field.pop_front().map(Scanned::Value)
        } else {
            scan(field, &text)
        };
        match scanned {
            Some(scanned) => Ok(scanned),
            None => Err(self.error(io, "the field does not suit its phrase")),
        }
    }

    /// A field that would pass column 80 reads a new card (8.3.4); a string's runs on into it.
    #[track_caller]
    fn take(&mut self, io: &mut Peripherals, width: usize, runs_on: bool) -> Result<String, Stop> {
        let (mut text, mut left) = (String::new(), width);
        while left > 0 {
            let room = COLUMNS - self.image(io).column;
            if room == 0 || room < left && !runs_on {
                self.activate(io)?;
            }
            let image = self.image(io);
            let some = left.min(COLUMNS - image.column);
            self.field_start = image.column;
            text.extend(&image.characters[image.column..][..some]);
            image.column += some;
            left -= some;
        }
        Ok(text)
    }

    /// Each READ in free format starts with a new card.
    #[track_caller]
    pub fn begin_free_card(&mut self, io: &mut Peripherals) -> Result<(), Stop> {
        if std::mem::replace(&mut self.has_free_card, true) {
            return Ok(());
        }
        if let Inlet::Core(_) = self.inlet {
            *self.image(io) = Image::default();
        }
        self.activate(io)
    }

    pub fn end_free_card(&mut self) {
        self.has_free_card = false;
        self.free_field.clear();
    }

    /// Whether the present phrase has a value for another element.
    pub fn has_more(&self) -> bool {
        !self.free_field.is_empty()
    }

    #[track_caller]
    fn next_free_card(&mut self, io: &mut Peripherals) -> Result<(), Stop> {
        match self.inlet {
            Inlet::Core(_) => Err(self.error(io, "the string has no more values")),
            _ => self.activate(io),
        }
    }

    #[track_caller]
    pub fn scan_freely(&mut self, io: &mut Peripherals) -> Result<Scanned, Stop> {
        self.begin_free_card(io)?;
        loop {
            let image = self.image(io);
            self.field_start = image.column;
            match image.characters.get(image.column) {
                Some(' ') => image.column += 1,
                None | Some('*') => self.next_free_card(io)?,
                Some('\'') => return Ok(Scanned::Value(Value::String(self.quoted(io)?))),
                Some(_) => break,
            }
        }
        let image = self.image(io);
        let rest = image.characters[image.column..].iter();
        let word: String = rest.take_while(|c| !matches!(c, ' ' | '*')).collect();
        image.column += word.chars().count();
        match constant(&word) {
            Some(value) => Ok(Scanned::Value(value)),
            None => Err(self.error(io, "this is not a constant")),
        }
    }

    /// Within a string the end of a card is ignored.
    #[track_caller]
    fn quoted(&mut self, io: &mut Peripherals) -> Result<String, Stop> {
        let mut text = Vec::new();
        self.image(io).column += 1;
        while text.len() <= LONGEST_STRING {
            let image = self.image(io);
            match image.characters[image.column..] {
                [] => self.next_free_card(io)?,
                ['\'', '\'', ..] => {
                    text.push('\'');
                    image.column += 2;
                }
                ['\'', ..] => {
                    image.column += 1;
                    return Ok(text.into_iter().collect());
                }
                [character, ..] => {
                    text.push(character);
                    image.column += 1;
                }
            }
        }
        Err(self.error(io, "a string has no closing quote"))
    }
}
