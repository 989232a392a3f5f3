//! The virtual machine's devices (A3.4 and A3.5).

mod debugging;
mod disk;
mod format;
mod formatted;
mod items;
mod records;
mod simple;
mod tape;
mod units;

use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;

use self::debugging::Calls;
pub use self::debugging::Dumped;
use self::disk::Disks;
use self::formatted::Formats;
pub use self::items::{Item, Long, Number};
use self::tape::Tapes;
use self::units::Units;
use super::character::decode;
use super::error::{self, OrRaise};
use super::rows::whole;
use super::{Char, Exact, Handlers, Row};
use crate::host::{Device, Host};
use crate::{Float, Integer, RunError};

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
