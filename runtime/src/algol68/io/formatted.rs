//! Formatted input and output (appendix 10).

use super::format::{Control, Conversion, Field, Format};
use super::units::{CARD, PRINTED_LINE, TYPED_LINE, Units, is_end_mark};
use crate::algol68::Char;
use crate::algol68::character::{encode, fitted};
use crate::algol68::conversion::{Layout, Length, right_adjusted, write_real};
use crate::algol68::error::{Reasoned, within};
use crate::decimal::Binary;

/// The code of a run error, and its cause.
pub type Failure = (u32, String);

/// One value of a data list.
pub enum Datum {
    Integer(i64, Length),
    /// `None` if it is not finite.
    Real(Option<Binary>, Length),
    String(Vec<Char>),
}

/// What `GET` is to fill.
#[derive(Clone, Copy)]
pub enum Wanted {
    Integer,
    Real,
    /// With its length.
    String(usize),
}

/// The two formats that can be available, one for input and one for output (A10.4).
#[derive(Default)]
pub struct Formats {
    input: Option<Reading>,
    output: Option<Writing>,
}

/// A format with its buffer.
struct Record {
    /// `None` for `STREAM`.
    format: Option<Format>,
    is_terminal: bool,
    buffer: Vec<Char>,
    /// May lie past the end of the buffer.
    position: usize,
    /// A column code has put the position there, which no stream group makes up for.
    is_astray: bool,
}

struct Reading {
    record: Record,
    /// How many records are to be read before the next field. None is read until then.
    owed: usize,
}

struct Writing {
    record: Record,
    has_data: bool,
    /// How far the paper moves before the buffer is printed.
    spacing: usize,
}

/// These errors show that the format and the data do not go together, so they end the format.
fn is_mismatch<T>(result: &Result<T, Failure>) -> bool {
    matches!(result, Err((73 | 75 | 76, _)))
}

impl Formats {
    pub fn select(&mut self, units: &Units, device: i64, text: &str) -> Result<(), Failure> {
        let device = within("the device", device, 1, 4).map_err(|reason| (72, reason))?;
        let record = Record::new(device, text).map_err(|reason| (70, reason))?;
        if device <= 2 {
            self.input = Some(Reading { record, owed: 1 });
        } else {
            self.withdraw_output(units);
            self.output = Some(Writing { record, has_data: false, spacing: 1 });
        }
        Ok(())
    }

    /// Prints what the output format holds, since it ceases to be available (A10.5).
    pub fn withdraw_output(&mut self, units: &Units) {
        if let Some(mut output) = self.output.take().filter(|output| output.has_data) {
            output.emit(units);
        }
    }

    pub fn put(&mut self, units: &Units, datum: Datum) -> Result<(), Failure> {
        let output = self.output.as_mut().ok_or((74, "PUT has no format for output".to_owned()))?;
        let result = output.put(units, datum);
        if is_mismatch(&result) {
            self.withdraw_output(units);
        }
        result
    }

    /// The characters of the next field.
    pub fn get(&mut self, units: &Units, wanted: Wanted) -> Result<Vec<Char>, Failure> {
        let input = self.input.as_mut().ok_or((74, "GET has no format for input".to_owned()))?;
        let result = match input.record.format {
            Some(_) => input.field(units, wanted),
            None => input.listed(units, wanted),
        };
        if is_mismatch(&result) {
            self.input = None;
        }
        result
    }
}

impl Record {
    fn new(device: usize, text: &str) -> Reasoned<Self> {
        let format = Format::parse(text)?;
        let longest = [CARD, TYPED_LINE, PRINTED_LINE, TYPED_LINE][device - 1];
        let stated = format.as_ref().and_then(|format| format.record_length).unwrap_or(longest);
        let buffer = vec![Char::BLANK; within("the record length", stated as i64, 1, longest)?];
        if device != 3 && format.as_ref().is_some_and(Format::is_only_for_the_printer) {
            return Err("the codes P and R are only for the printer".to_owned());
        }
        Ok(Self {
            format,
            is_terminal: matches!(device, 2 | 4),
            buffer,
            position: 0,
            is_astray: false,
        })
    }

    /// Obeys the control codes up to the next one that ends the record, and gives that.
    fn next_break(&mut self, on_skip: fn(&mut [Char])) -> Option<Control> {
        loop {
            match self.format.as_mut()?.control()? {
                Control::Skip(count) => {
                    let rest = self.buffer.get_mut(self.position..).unwrap_or_default();
                    let length = count.min(rest.len());
                    on_skip(&mut rest[..length]);
                    self.position += count;
                }
                Control::Column(column) => {
                    (self.position, self.is_astray) = (column - 1, column > self.buffer.len());
                }
                other => {
                    (self.position, self.is_astray) = (0, false);
                    return Some(other);
                }
            }
        }
    }

    /// Checks the next field against a datum, and says how many records end before it.
    fn fit(&mut self, wanted: Wanted) -> Result<(Field, usize), Failure> {
        let format = self.format.as_ref();
        let Some(field) = format.and_then(Format::field) else {
            return Err((71, "the format has no code left for this datum".to_owned()));
        };
        match (wanted, field.conversion) {
            (Wanted::String(length), Conversion::String) => hold(length, field.width)?,
            (Wanted::Integer, Conversion::Integer) | (Wanted::Real, Conversion::Real(..)) => {}
            (Wanted::Integer, _) => return Err((75, "an integer needs an I code".to_owned())),
            (Wanted::Real, _) => return Err((75, "a real needs an E or an F code".to_owned())),
            (Wanted::String(_), _) => return Err((75, "characters need an S code".to_owned())),
        }
        let wraps = format.is_some_and(Format::is_in_stream_group) && !self.is_astray;
        let ended = if wraps { self.position / self.buffer.len() } else { 0 };
        self.position -= ended * self.buffer.len();
        self.require_room(field.width)?;
        Ok((field, ended))
    }

    fn require_room(&self, width: usize) -> Result<(), Failure> {
        let (first, last, length) = (self.position + 1, self.position + width, self.buffer.len());
        if last > length {
            return Err((76, format!("columns {first} to {last} are not in a record of {length}")));
        }
        Ok(())
    }

    /// Moves on over a field, and gives its part of the buffer.
    fn pass(&mut self, width: usize) -> &mut [Char] {
        self.format.iter_mut().for_each(Format::pass_field);
        self.position += width;
        &mut self.buffer[self.position - width..self.position]
    }
}

fn hold(length: usize, room: usize) -> Result<(), Failure> {
    if length > room {
        return Err((73, format!("{length} characters do not fit in {room}")));
    }
    Ok(())
}

impl Reading {
    fn load(&mut self, units: &Units) -> Result<(), Failure> {
        while self.owed > 0 {
            let width = if self.record.is_terminal { TYPED_LINE } else { CARD };
            let line = units.read(width).map_err(|reason| (70, reason))?;
            let line =
                line.filter(|line| !is_end_mark(line)).ok_or((77, "end of file".to_owned()))?;
            self.record.buffer = fitted(line, self.record.buffer.len());
            self.owed -= 1;
        }
        Ok(())
    }

    fn field(&mut self, units: &Units, wanted: Wanted) -> Result<Vec<Char>, Failure> {
        while self.record.next_break(|_| {}).is_some() {
            self.owed += 1;
        }
        let (field, ended) = self.record.fit(wanted)?;
        self.owed += ended;
        self.load(units)?;
        Ok(self.record.pass(field.width).to_vec())
    }

    /// Section A10.8: a comma or the end of the line ends an item.
    fn listed(&mut self, units: &Units, wanted: Wanted) -> Result<Vec<Char>, Failure> {
        loop {
            self.load(units)?;
            let Record { buffer, position, .. } = &mut self.record;
            let is_new_line = *position == 0;
            let rest = &buffer[(*position).min(buffer.len())..];
            let comma = rest.iter().position(|character| *character == ",");
            let mut item = &rest[..comma.unwrap_or(rest.len())];
            *position += item.len() + 1;
            while let [Char::BLANK, inner @ ..] | [inner @ .., Char::BLANK] = item {
                item = inner;
            }
            if comma.is_none() {
                (self.owed, *position) = (1, 0);
            }
            // A comma that opens a line only repeats what the end of the last line said.
            if !item.is_empty() || comma.is_some() && !is_new_line {
                if let Wanted::String(length) = wanted {
                    hold(item.len(), length)?;
                }
                return Ok(item.to_vec());
            }
        }
    }
}

impl Writing {
    fn emit(&mut self, units: &Units) {
        match self.record.is_terminal {
            true => units.display(&self.record.buffer),
            false => units.print(self.spacing, &self.record.buffer),
        }
        self.record.buffer.fill(Char::BLANK);
        (self.has_data, self.spacing) = (false, 1);
    }

    fn obey_controls(&mut self, units: &Units) {
        while let Some(control) = self.record.next_break(|skipped| skipped.fill(Char::BLANK)) {
            self.emit(units);
            match control {
                Control::Page => units.eject(),
                Control::Remain => self.spacing = 0,
                _ => {}
            }
        }
    }

    fn put(&mut self, units: &Units, datum: Datum) -> Result<(), Failure> {
        self.obey_controls(units);
        let field = if self.record.format.is_some() {
            let (field, ended) = self.record.fit(datum.kind())?;
            (0..ended).for_each(|_| self.emit(units));
            field
        } else {
            let field = datum.standard_field();
            if self.has_data && self.record.require_room(field.width).is_err() {
                self.emit(units);
                self.record.position = 0;
            }
            self.record.require_room(field.width)?;
            field
        };
        self.record.pass(field.width).copy_from_slice(&datum.edited(field)?);
        self.has_data = true;
        self.obey_controls(units);
        Ok(())
    }
}

impl Datum {
    fn kind(&self) -> Wanted {
        match self {
            Self::Integer(..) => Wanted::Integer,
            Self::Real(..) => Wanted::Real,
            Self::String(characters) => Wanted::String(characters.len()),
        }
    }

    /// `STREAM` writes a value as `PUTI`, `PUTR`, `PUTLR` and `PUTS` do.
    fn standard_field(&self) -> Field {
        let (conversion, width) = match self {
            Self::Integer(..) => (Conversion::Integer, 20),
            Self::Real(_, length) => (Conversion::Real(Layout::Exponent, length.choose(6, 14)), 30),
            Self::String(characters) => (Conversion::String, characters.len()),
        };
        Field { conversion, width }
    }

    fn edited(self, Field { conversion, width }: Field) -> Result<Vec<Char>, Failure> {
        let (text, code) = match self {
            Self::String(characters) => return Ok(fitted(characters, width)),
            Self::Integer(value, length) => {
                (right_adjusted(&value.to_string(), width), length.choose(17, 18))
            }
            Self::Real(value, length) => {
                let (layout, digits) = match conversion {
                    Conversion::Real(layout, digits) => (layout, digits as i64),
                    _ => return Err((75, "a real needs an E or an F code".to_owned())),
                };
                (write_real(value, layout, width, digits), layout.error_code(length))
            }
        };
        text.map(|text| encode(&text)).map_err(|reason| (code, reason))
    }
}
