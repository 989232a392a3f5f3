//! The virtual machine's devices (A3.4 and A3.5).

mod debugging;
mod disk;
mod format;
mod formatted;
mod items;
mod tape;
mod units;

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::Range;
use std::rc::Rc;

use self::debugging::Calls;
pub use self::debugging::Dumped;
use self::disk::Disks;
use self::formatted::Formats;
pub use self::items::{Item, Long, Number};
use self::tape::Tapes;
use self::units::{CARD, PRINTED_LINE, TYPED_LINE, Units, is_end_mark};
use super::character::{decode, encode, fitted};
use super::conversion::{self, Layout, Length};
use super::error::{self, OrRaise, Reasoned, within};
use super::fields::substring;
use super::rows::{field, whole};
use super::{Char, Exact, Handlers, Row, RowMut};
use crate::host::{Device, Host};
use crate::{Float, Integer, RunError, stop};

/// The types of a program's numbers.
pub trait Machine: 'static {
    type Int: Integer;
    type LongInt: Integer;
    type Real: Float;
    type LongReal: Float;
}

/// The reader, printer, punch, terminal, tapes and disks. A clone is the same devices.
pub struct Io<M = Exact>(Rc<Devices>, PhantomData<M>);

struct Devices {
    units: Units,
    formats: RefCell<Formats>,
    tapes: RefCell<Tapes>,
    disks: RefCell<Disks>,
    handlers: Handlers<&'static str>,
    calls: RefCell<Calls>,
}

impl<M> Clone for Io<M> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0), PhantomData)
    }
}

impl Devices {
    fn open(host: &Host) -> Self {
        error::number_domain_errors();
        let (formats, tapes, disks, handlers, calls) = Default::default();
        Self { units: Units::new(host), formats, tapes, disks, handlers, calls }
    }

    /// The files are saved first, since printing stops the run if the output has been closed.
    fn close(&self) {
        let saved = [(35, self.tapes.borrow_mut().save()), (37, self.disks.borrow_mut().save())];
        self.formats.borrow_mut().withdraw_output(&self.units);
        self.units.close();
        saved.into_iter().for_each(|(code, result)| result.or_raise(code));
    }

    /// The next card for `GETI` and its kin, which end the run if there is none.
    #[track_caller]
    fn datum(&self, routine: &str) -> Vec<Char> {
        let card = self.units.take().or_raise(31);
        card.unwrap_or_else(|| self.quit(&format!("END OF FILE IN \"{routine}\"")))
    }

    fn quit(&self, message: &str) -> ! {
        self.units.print(1, &encode(message));
        self.units.display(&encode(message));
        stop()
    }

    #[track_caller]
    fn print_real(&self, value: impl Float, length: Length) {
        let text =
            conversion::write_real(value.to_binary(), Layout::Exponent, 30, length.choose(6, 14));
        self.units.print(1, &encode(&text.or_raise(Layout::Exponent.error_code(length))));
    }
}

impl<M: Machine> Device for Io<M> {
    fn open(host: &Host) -> Self {
        Self(Rc::new(Devices::open(host)), PhantomData)
    }

    fn close(&self) {
        self.0.close();
    }

    fn reword(&self, error: RunError) -> RunError {
        self.0.calls.borrow().add_traceback(error::reword(error))
    }
}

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

/// One value to a card or a line. The end of the cards ends the run, with a message.
impl<M: Machine> Io<M> {
    /// `GETI`.
    #[track_caller]
    pub fn read_int(&self) -> M::Int {
        let card = decode(&self.0.datum("GETI"));
        Integer::from_i64(conversion::read_integer(&card, Length::Short).or_raise(15))
    }

    /// `GETLI`.
    #[track_caller]
    pub fn read_long_int(&self) -> M::LongInt {
        let card = decode(&self.0.datum("GETLI"));
        Integer::from_i64(conversion::read_integer(&card, Length::Long).or_raise(16))
    }

    /// `GETR`.
    #[track_caller]
    pub fn read_real(&self) -> M::Real {
        let card = decode(&self.0.datum("GETR"));
        conversion::read_real(&card, Length::Short).and_then(conversion::nearest).or_raise(19)
    }

    /// `GETLR`.
    #[track_caller]
    pub fn read_long_real(&self) -> M::LongReal {
        let card = decode(&self.0.datum("GETLR"));
        conversion::read_real(&card, Length::Long).and_then(conversion::nearest).or_raise(20)
    }

    /// `GETB`.
    #[track_caller]
    pub fn read_bool(&self) -> bool {
        conversion::read_bool(&decode(&self.0.datum("GETB"))).or_raise(13)
    }

    /// `GETS`: fills a string of up to 80 characters.
    #[track_caller]
    pub fn read_text(&self, row: &mut impl RowMut<Char>) {
        let length = within("the string's length", row.extent().1 as i64, 1, CARD).or_raise(31);
        deliver(row, 0..length, Some(self.0.datum("GETS")));
    }

    /// `PUTI` and `PUTLI`.
    pub fn print_int(&self, value: impl Integer) {
        self.0.units.print(1, &encode(&format!("{:20}", value.to_i64())));
    }

    /// `PUTR`.
    #[track_caller]
    pub fn print_real(&self, value: M::Real) {
        self.0.print_real(value, Length::Short);
    }

    /// `PUTLR`.
    #[track_caller]
    pub fn print_long_real(&self, value: M::LongReal) {
        self.0.print_real(value, Length::Long);
    }

    /// `PUTB`.
    pub fn print_bool(&self, value: bool) {
        self.0.units.print(1, &encode(if value { "    'TRUE'" } else { "   'FALSE'" }));
    }

    /// `PUTS`: prints a string of 1 to 132 characters.
    #[track_caller]
    pub fn print(&self, text: &(impl Row<Char> + ?Sized)) {
        let text = whole(text);
        within("the string's length", text.len() as i64, 1, PRINTED_LINE).or_raise(30);
        self.0.units.print(1, &text);
    }

    /// `EOF`: says that a file has ended, and ends the run.
    pub fn end_of_file(&self) -> ! {
        self.0.quit("END OF FILE")
    }
}

/// Run errors (A7.7), with handlers that the program knows by name; and the host.
impl<M: Machine> Io<M> {
    /// `ON`: puts a handler in charge of the errors with a code.
    #[track_caller]
    pub fn on(&self, code: impl Integer, handler: &'static str) {
        self.0.handlers.on(code, handler);
    }

    /// `RESET`: lets the errors with a code end the run again.
    #[track_caller]
    pub fn reset(&self, code: impl Integer) {
        self.0.handlers.reset(code);
    }

    /// Runs `attempt`, and says whether it failed with an error that `handler` is in charge of.
    #[must_use]
    pub fn catch(&self, handler: &str, attempt: impl FnMut()) -> bool {
        self.catch_any(&[handler], attempt) == 1
    }

    /// Runs `attempt`, and gives the place from 1 of the handler for its error, or else 0.
    #[must_use]
    pub fn catch_any(&self, handlers: &[&str], mut attempt: impl FnMut()) -> i32 {
        let place = |chosen: &&str| (1..).zip(handlers).find(|(_, name)| **name == *chosen);
        self.0.handlers.intercept(&mut attempt, place).map_or(0, |(place, _)| place)
    }

    /// If error 0 has a handler, raises it while the stack still has room for a call.
    #[track_caller]
    pub fn require_stack(&self) {
        self.0.handlers.require_stack();
    }

    /// `CP` and `CMS`: warns that the command is not run.
    #[track_caller]
    pub fn host_command(&self, command: &(impl Row<Char> + ?Sized)) {
        let command = decode(&whole(command));
        self.0.units.warn(&format!("the VM/CMS command {:?} was not run", command.trim()));
    }
}
