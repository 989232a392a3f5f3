//! The aids of `$DEBUG`: tracing, statement counts and the post-mortem dump (Deck Setup, 4).
//!
//! A program that asks for them reports each statement, call and assignment here. These functions
//! keep a record of its active segments, which is still there when a run error has unwound the
//! program itself. Until [`start`] they do nothing.

mod calls;
mod locations;
mod report;
mod segments;
mod tracing;
mod values;
mod variables;

use std::collections::HashMap;

pub use self::calls::{Call, call, enter};
pub use self::locations::{Location, fetched, field, predeclared, stored};
use self::segments::{Frame, Kind};
pub use self::segments::{Segment, begin};
pub use self::tracing::{Line, again, decided, statement, trace};
pub use self::values::{NewRecord, Shown, new_record};
use super::output::Printer;
use super::session::Session;

const MAIN: &str = "(MAIN)";

/// The digit of the `$DEBUG` card. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A dump after a run error.
    Dump,
    /// How often each statement was executed.
    Counts,
    /// A trace of each value that is stored.
    Stores,
    /// A trace of each value that is fetched.
    Fetches,
}

/// Where the program is.
#[derive(Clone, Copy)]
struct Context {
    procedure: &'static str,
    /// Tells this activation of the procedure from all others.
    activation: u64,
    coordinate: i32,
    /// The position of its statement in the listing.
    line: usize,
    is_traced: bool,
}

#[doc(hidden)]
pub struct Debugger {
    level: Level,
    /// How many times each statement is traced, by the card and at present.
    first_bound: i64,
    bound: i64,
    listing: Vec<(Line, i64)>,
    context: Context,
    /// The activation that the last lines of the trace are about.
    subject: Option<u64>,
    activations: u64,
    frames: Vec<Frame>,
    /// The class and number of the latest record at each address.
    records: HashMap<usize, NewRecord>,
    record_count: u64,
}

/// Turns the aids on, and gives the main program's segment. Each statement of the listing is
/// traced the first `bound` times that it is executed.
pub fn start(level: Level, bound: i32, listing: &[Line]) -> Segment {
    let context =
        Context { procedure: MAIN, activation: 0, coordinate: 0, line: 0, is_traced: false };
    if let Some(session) = Session::current() {
        session.debugger.replace(Some(Debugger {
            level,
            first_bound: bound.into(),
            bound: bound.into(),
            listing: listing.iter().map(|line| (*line, 0)).collect(),
            context,
            subject: None,
            activations: 0,
            frames: vec![Frame::new(Kind::Procedure, context)],
            records: HashMap::new(),
            record_count: 0,
        }));
    }
    Segment::default()
}

/// Turns the aids off at the end of the program, and prints the counts if they were asked for.
pub fn finish() {
    if let Some(session) = Session::current()
        && let Some(debugger) = session.debugger.take()
    {
        session.printer.limit_pages(None);
        debugger.summary(&session.printer, None);
    }
}

fn with<T: Default>(action: impl FnOnce(&mut Debugger, &Printer) -> T) -> T {
    let Some(session) = Session::current() else { return T::default() };
    let mut debugger = session.debugger.borrow_mut();
    debugger.as_mut().map_or_else(T::default, |debugger| action(debugger, &session.printer))
}

/// The coordinate of the statement that is being executed.
pub(super) fn coordinate() -> Option<u32> {
    with(|debugger, _| debugger.context.coordinate.try_into().ok())
}

pub(super) fn card_read(card: &str) {
    with(|debugger, printer| {
        if debugger.context.is_traced {
            printer.aside_line(&format!("INPUT RECORD: \"{card:80}\""));
            printer.new_line();
        }
    });
}
