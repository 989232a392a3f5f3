//! Input and output of a record at a time, without conversion (A3.4).

use std::ops::Range;

use super::units::{CARD, PRINTED_LINE, TYPED_LINE, is_end_mark};
use super::{Io, Machine};
use crate::Integer;
use crate::algol68::character::fitted;
use crate::algol68::error::{self, OrRaise, Reasoned, within};
use crate::algol68::fields::substring;
use crate::algol68::rows::{field, whole};
use crate::algol68::{Char, Row, RowMut};

/// The offsets of a field that holds a record of at most `longest` characters.
fn record(extent: (i64, usize), at: i64, length: i64, longest: usize) -> Reasoned<Range<usize>> {
    within("the length", length, 1, longest)?;
    field(extent, at, length)
}

/// Puts a record in a field, and says whether there was one.
fn deliver(row: &mut impl RowMut<Char>, offsets: Range<usize>, record: Option<Vec<Char>>) -> bool {
    record.map(|record| row.set_elements(offsets.start, &fitted(record, offsets.len()))).is_some()
}

/// The printer, reader, punch and terminal. Each moves `length` characters from position `at`.
impl<M: Machine> Io<M> {
    /// `WRITE`: moves the paper `spacing` lines, from 0 to 3, and prints.
    #[track_caller]
    pub fn write(
        &self,
        spacing: impl Integer,
        row: &impl Row<Char>,
        at: impl Integer,
        length: impl Integer,
    ) {
        let spacing = within("the spacing", spacing.to_i64(), 0, 3).or_raise(30);
        let offsets = record(row.extent(), at.to_i64(), length.to_i64(), PRINTED_LINE).or_raise(30);
        self.0.units.print(spacing, &row.elements(offsets));
    }

    /// `LINE`: leaves up to three empty lines.
    #[track_caller]
    pub fn skip_lines(&self, count: impl Integer) {
        for _ in 0..within("the number of lines", count.to_i64(), 0, 3).or_raise(30) {
            self.0.units.print(1, &[]);
        }
    }

    /// `PAGE`.
    pub fn new_page(&self) {
        self.0.units.eject();
    }

    /// `READ`: reads a card, which has to be there.
    #[track_caller]
    pub fn read(&self, row: &mut impl RowMut<Char>, at: impl Integer, length: impl Integer) {
        let offsets = record(row.extent(), at.to_i64(), length.to_i64(), CARD).or_raise(31);
        if !deliver(row, offsets, self.0.units.read(CARD).or_raise(31)) {
            error::raise(31, "there are no more cards");
        }
    }

    /// `TAKE`: reads a card, unless the deck ends here or has a `*EOF` card.
    #[must_use]
    #[track_caller]
    pub fn take(
        &self,
        row: &mut impl RowMut<Char>,
        at: impl Integer,
        length: impl Integer,
    ) -> bool {
        within("the length", length.to_i64(), 1, CARD).or_raise(31);
        let offsets = field(row.extent(), at.to_i64(), length.to_i64()).or_raise(12);
        deliver(row, offsets, self.0.units.take().or_raise(31))
    }

    /// `PUNCH`: adds a card to `punch.txt`.
    #[track_caller]
    pub fn punch(&self, row: &impl Row<Char>, at: impl Integer, length: impl Integer) {
        let offsets = record(row.extent(), at.to_i64(), length.to_i64(), CARD).or_raise(32);
        self.0.units.punch(&row.elements(offsets)).or_raise(32);
    }

    /// `ACCEPT`: reads a line from the terminal.
    #[track_caller]
    pub fn accept(&self, row: &mut impl RowMut<Char>, at: impl Integer, length: impl Integer) {
        let offsets = record(row.extent(), at.to_i64(), length.to_i64(), TYPED_LINE).or_raise(33);
        let line = self.0.units.read(TYPED_LINE).or_raise(33);
        if !deliver(row, offsets, line.filter(|line| !is_end_mark(line))) {
            error::raise(38, "end of file on the terminal");
        }
    }

    /// `DISPLY`: writes a line on the terminal.
    #[track_caller]
    pub fn display(&self, row: &impl Row<Char>, at: impl Integer, length: impl Integer) {
        let offsets = record(row.extent(), at.to_i64(), length.to_i64(), TYPED_LINE).or_raise(34);
        self.0.units.display(&row.elements(offsets));
    }
}

/// Tapes 1 to 4, and files on disk.
impl<M: Machine> Io<M> {
    /// `TAPER`: reads the next record, unless that is a tape mark.
    #[must_use]
    #[track_caller]
    pub fn read_tape(
        &self,
        unit: impl Integer,
        row: &mut impl RowMut<Char>,
        at: impl Integer,
        length: impl Integer,
    ) -> bool {
        let offsets = field(row.extent(), at.to_i64(), length.to_i64()).or_raise(35);
        let record = self.0.tapes.borrow_mut().read(unit.to_i64());
        deliver(row, offsets, record.or_raise(35))
    }

    /// `TAPEW`: writes a record of 18 characters or more, which ends the tape.
    #[track_caller]
    pub fn write_tape(
        &self,
        unit: impl Integer,
        row: &impl Row<Char>,
        at: impl Integer,
        length: impl Integer,
    ) {
        let record = substring(35, row, at.to_i64(), length.to_i64());
        self.0.tapes.borrow_mut().write(unit.to_i64(), Some(record)).or_raise(35);
    }

    /// `WTM`.
    #[track_caller]
    pub fn write_tape_mark(&self, unit: impl Integer) {
        self.0.tapes.borrow_mut().write(unit.to_i64(), None).or_raise(35);
    }

    /// `REW`.
    #[track_caller]
    pub fn rewind(&self, unit: impl Integer) {
        self.0.tapes.borrow_mut().move_back(unit.to_i64(), usize::MAX).or_raise(35);
    }

    /// `BSR`: moves back over one record or tape mark.
    #[track_caller]
    pub fn backspace(&self, unit: impl Integer) {
        self.0.tapes.borrow_mut().move_back(unit.to_i64(), 1).or_raise(35);
    }

    /// `DISKR`: reads the record with a number, or for 0 the next, unless the file ends before it.
    #[must_use]
    #[track_caller]
    pub fn read_disk(
        &self,
        file: &(impl Row<Char> + ?Sized),
        number: impl Integer,
        row: &mut impl RowMut<Char>,
        at: impl Integer,
        length: impl Integer,
    ) -> bool {
        let offsets = field(row.extent(), at.to_i64(), length.to_i64()).or_raise(37);
        let record = self.0.disks.borrow_mut().read(&whole(file), number.to_i64(), offsets.len());
        deliver(row, offsets, record.or_raise(37))
    }

    /// `DISKW`: writes the record with a number, or for 0 the next.
    #[track_caller]
    pub fn write_disk(
        &self,
        file: &(impl Row<Char> + ?Sized),
        number: impl Integer,
        row: &impl Row<Char>,
        at: impl Integer,
        length: impl Integer,
    ) {
        let record = substring(37, row, at.to_i64(), length.to_i64());
        self.0.disks.borrow_mut().write(&whole(file), number.to_i64(), record).or_raise(37);
    }

    /// `CLOSE`.
    #[track_caller]
    pub fn close_file(&self, file: &(impl Row<Char> + ?Sized)) {
        self.0.disks.borrow_mut().close(&whole(file)).or_raise(36);
    }
}
