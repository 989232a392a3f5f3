//! The device that a program is given.

use std::cell::Cell;
use std::marker::PhantomData;
use std::rc::Rc;

use super::editing::Editing;
use super::exception::{self, Condition};
use super::input::Datum;
use super::output::List;
use super::session::Session;
use super::{Characters, ExceptionRef, Text, padded};
use crate::host::{Device, Host};
use crate::s360::Int;
use crate::{Integer, RunError};

/// The card reader, the line printer, and the predeclared variables that control them.
///
/// `I` is the program's integer type.
pub struct Io<I = Int> {
    session: Rc<Session>,
    integer: PhantomData<I>,
}

impl<I: 'static> Device for Io<I> {
    fn open(host: &Host) -> Self {
        Self { session: Session::open(host), integer: PhantomData }
    }

    fn close(&self) {
        self.session.printer.new_line();
    }

    fn reword(&self, error: RunError) -> RunError {
        self.session.final_error(error)
    }
}

/// What a read gives when the cards have run out and the program goes on.
#[cold]
#[track_caller]
fn end_of_file<T: Default>() -> T {
    let error = RunError::new(Condition::EndFile.wording());
    match exception::process(Condition::EndFile, error) {
        Ok(_) => T::default(),
        Err(error) => error.raise(),
    }
}

macro_rules! editing_variables {
    ($($getter:ident $setter:ident $doc:literal,)*) => {$(
        #[doc = $doc]
        pub fn $getter(&self) -> I {
            I::from_i64(self.editing().get().$getter.into())
        }

        #[doc = concat!("Sets [`Self::", stringify!($getter), "`].")]
        pub fn $setter(&self, value: impl Integer) {
            self.editing().set(Editing { $getter: value.to_i64() as i32, ..self.editing().get() });
        }
    )*};
}

macro_rules! condition_variables {
    ($($getter:ident $setter:ident $condition:ident $what:literal,)*) => {$(
        #[doc = concat!("The record that decides what follows ", $what, " (8.5).")]
        pub fn $getter(&self) -> ExceptionRef<I> {
            self.session.conditions.get(Condition::$condition)
        }

        #[doc = concat!("Sets [`Self::", stringify!($getter), "`]. Null ignores the condition.")]
        pub fn $setter(&self, record: ExceptionRef<I>) {
            self.session.conditions.set(Condition::$condition, record);
        }
    )*};
}

impl<I: Integer> Io<I> {
    /// `READ`: the next item, looked for from the start of a card.
    #[track_caller]
    pub fn read<T: Datum>(&self) -> T {
        self.new_card();
        self.read_on()
    }

    /// `READON`: the next item.
    #[track_caller]
    pub fn read_on<T: Datum>(&self) -> T {
        let item = self.session.reader.borrow_mut().item();
        match item {
            Some(item) => T::from_item(&item),
            None => end_of_file(),
        }
    }

    /// `READCARD`: the next whole card, or as much of it as fits.
    #[track_caller]
    pub fn read_card<const N: usize>(&self) -> Text<N> {
        let card = self.session.reader.borrow_mut().card();
        match card {
            Some(card) => Text::from_input(&card[..card.len().min(N)]),
            None => end_of_file(),
        }
    }

    /// `WRITECARD`: a line of its own.
    #[track_caller]
    pub fn write_card(&self, line: impl Characters) {
        self.new_line();
        self.session.printer.string(&line.to_string());
        self.new_line();
        self.session.printer.check_pages();
    }

    /// Runs one program of a deck that has several, on a new page and with everything predeclared
    /// as it was at first. A `%ALGOL` card in the input parts its data from the next program's.
    /// A run error is printed, and ends this program alone.
    pub fn run_program(&self, program: impl FnOnce()) {
        self.session.run_program(program);
    }

    /// Ends the run with the first error that [`Self::run_program`] met, if there was one.
    pub fn end_deck(&self) {
        self.session.end_deck();
    }

    /// `IOCONTROL(1)`: skips the rest of a card that has been started.
    pub fn new_card(&self) {
        self.session.reader.borrow_mut().new_card();
    }

    /// `IOCONTROL(2)`: ends a line that has been started.
    pub fn new_line(&self) {
        self.session.printer.new_line();
    }

    /// `IOCONTROL(3)`: ends a page that has been started.
    pub fn new_page(&self) {
        self.session.printer.new_page();
    }

    /// `IOCONTROL`. Besides 1 to 3, 4 stops and 5 resumes the page eject after 60 lines, and 72
    /// and 80 set how many columns are scanned. Other codes do nothing (7.8.4).
    pub fn control(&self, code: impl Integer) {
        match code.to_i64() {
            1 => self.new_card(),
            2 => self.new_line(),
            3 => self.new_page(),
            code @ (4 | 5) => self.session.printer.ejects_full_pages.set(code == 5),
            code @ (72 | 80) => self.session.reader.borrow_mut().is_narrow = code == 72,
            _ => {}
        }
    }

    /// Prints numbers as the February manual has it: reals keep their final zeros, long ones are
    /// eight columns wider, and a complex number is two reals.
    pub fn use_february_layout(&self) {
        self.session.printer.is_february.set(true);
    }

    /// Starts the list of a [`write_line!`](super::write_line) or [`write_on!`](super::write_on).
    #[doc(hidden)]
    pub fn list(&self) -> List<'_> {
        List::new(&self.session.printer)
    }

    fn editing(&self) -> &Cell<Editing> {
        &self.session.printer.editing
    }

    editing_variables! {
        i_w set_i_w "The width of an integer's field, also called `INTFIELDSIZE`. At first 14.",
        r_w set_r_w "The width of a real's field. At first 14.",
        r_d set_r_d "How many digits follow the point in the aligned format. At first 0.",
        s_w set_s_w "How many blanks follow each field but a string's. At first 2.",
    }

    /// The format of reals: `F` for free point (at first), `A` for aligned or `S` for scaled.
    pub fn r_format(&self) -> Text<1> {
        self.editing().get().r_format
    }

    /// Sets [`Self::r_format`].
    pub fn set_r_format(&self, format: impl Characters) {
        self.editing().set(Editing { r_format: padded(format), ..self.editing().get() });
    }

    condition_variables! {
        ovfl set_ovfl Overflow "a real overflow",
        unfl set_unfl Underflow "a real underflow",
        divzero set_divzero Divide "a real division by zero",
        intovfl set_intovfl IntegerOverflow "an integer overflow",
        intdivzero set_intdivzero IntegerDivide "an integer division by zero",
        sqrterr set_sqrterr Sqrt "the square root of a negative number",
        experr set_experr Exp "an exponential that is too large",
        lnlogerr set_lnlogerr Logarithm "the logarithm of a number that is not positive",
        sincoserr set_sincoserr SinCos "the sine or cosine of too large an angle",
        endfile set_endfile EndFile "a read past the last card",
    }
}
