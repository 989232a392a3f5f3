//! The state of a run, and its passage from one program of a deck to the next.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Instant;

use super::debug::Debugger;
use super::exception::{self, Conditions};
use super::input::Reader;
use super::output::Printer;
use super::{errors, limits};
use crate::host::Host;
use crate::{RunError, catch, s360};

/// The state of one run. Operators and functions, which have no `Io`, find it by their thread.
pub(super) struct Session {
    pub host: Host,
    pub reader: RefCell<Reader>,
    pub printer: Printer,
    pub conditions: Conditions,
    pub start: Cell<Instant>,
    pub debugger: RefCell<Option<Debugger>>,
    /// The first run error among the programs of a deck.
    failure: Cell<Option<RunError>>,
}

thread_local! {
    static CURRENT: RefCell<Weak<Session>> = const { RefCell::new(Weak::new()) };
}

impl Session {
    pub fn open(host: &Host) -> Rc<Self> {
        let session = Rc::new(Self {
            host: host.clone(),
            reader: RefCell::new(Reader::new(host)),
            printer: Printer::new(host),
            conditions: Conditions::new(),
            start: Cell::new(Instant::now()),
            debugger: RefCell::new(None),
            failure: Cell::new(None),
        });
        CURRENT.set(Rc::downgrade(&session));
        s360::set_handler(exception::from_hardware);
        session
    }

    pub fn current() -> Option<Rc<Self>> {
        CURRENT.with_borrow(Weak::upgrade)
    }

    pub fn run_program(&self, program: impl FnOnce()) {
        let Session { reader, printer, conditions, start, debugger, failure, .. } = self;
        reader.borrow_mut().next_program();
        printer.new_page();
        printer.limit_pages(None);
        printer.editing.take();
        printer.is_february.set(false);
        printer.ejects_full_pages.set(true);
        conditions.reset();
        start.set(Instant::now());
        limits::lift_time_limit();
        errors::forget_assertions();
        if let Err(error) = catch(program) {
            let is_dumped = debugger.borrow().is_some();
            let error = self.post_mortem(error);
            if !is_dumped {
                let near = self.host.statement_number(&error);
                let near = near.map(|it| format!(" NEAR COORDINATE {it:04}")).unwrap_or_default();
                printer.aside_line(&format!("RUN ERROR{near} - {}", errors::wording(&error)));
            }
            failure.set(failure.take().or(Some(error)));
        }
    }

    pub fn end_deck(&self) {
        if let Some(error) = self.failure.take() {
            self.failure.set(Some(error.clone()));
            error.raise();
        }
    }

    /// What the run ends with, when `error` has stopped it.
    pub fn final_error(&self, error: RunError) -> RunError {
        self.failure.take().unwrap_or_else(|| self.post_mortem(error))
    }

    /// Puts an error into the manual's words, and prints what the debugging aids have to say.
    fn post_mortem(&self, error: RunError) -> RunError {
        let error = errors::reworded(error);
        self.printer.limit_pages(None);
        let Some(debugger) = self.debugger.take() else { return error };
        let error = debugger.post_mortem(&self.printer, error);
        self.printer.new_line();
        error
    }
}
