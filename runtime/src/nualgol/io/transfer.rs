//! What a program holds while a READ, WRITE or POSITION is in progress.

use std::cell::RefCell;
use std::rc::Rc;

use super::cursor::{Demand, Step};
use super::format::size;
use super::item::{Item, Target};
use super::statement::{Statement, Verb};
use super::{Exit, Io, Stop};
use crate::Integer;
use crate::nualgol::Failure;

/// A statement that is given its parameters one at a time, by [`put!`](crate::nualgol::put) and
/// [`get!`](crate::nualgol::get), until it is finished. A clone is the same statement.
#[derive(Clone)]
pub struct Transfer(Rc<RefCell<Job>>);

/// How a statement with labels ended.
#[derive(Default)]
#[must_use]
pub struct Outcome(Option<Stop>);

pub(super) enum Job {
    Statement(Box<Statement>),
    /// The least and the greatest element of a list for MAX or MIN.
    Extremes(Option<(f64, f64)>),
}

impl Io {
    /// Begins a WRITE, to the printer.
    pub fn writing(&self) -> Transfer {
        Transfer::of(Job::Statement(Statement::new(self, Verb::Write).into()))
    }

    /// Begins a READ, from the card reader.
    pub fn reading(&self) -> Transfer {
        Transfer::of(Job::Statement(Statement::new(self, Verb::Read).into()))
    }

    /// Begins a POSITION.
    pub fn positioning(&self) -> Transfer {
        Transfer::of(Job::Statement(Statement::new(self, Verb::Position).into()))
    }
}

/// Generated code needs this where rustc cannot see that a statement has been begun.
impl Default for Transfer {
    fn default() -> Self {
        Self::collecting()
    }
}

impl Transfer {
    fn of(job: Job) -> Self {
        Self(Rc::new(RefCell::new(job)))
    }

    /// Begins a list for MAX or MIN.
    pub fn collecting() -> Self {
        Self::of(Job::Extremes(None))
    }

    /// Makes the end of a file or an error stop the transfer, not the run.
    #[must_use]
    pub fn with_labels(self) -> Self {
        self.look(|statement| statement.has_labels = true);
        self
    }

    /// Gives the statement its next parameter.
    #[track_caller]
    pub fn put(&self, item: &(impl Item + ?Sized)) {
        item.put_into(self);
    }

    /// The next value that is read, or else `old`: for a blank U or V field, or after a stop.
    #[track_caller]
    pub fn next_or<T: Target>(&self, mut old: T) -> T {
        old.get_from(self);
        old
    }

    /// Whether the rest of the list is to be left alone, because a label will be taken.
    pub fn has_stopped(&self) -> bool {
        self.look(|statement| statement.stop.is_some()).unwrap_or(false)
    }

    /// Runs the format on, and tells whether it now waits for the expression with this number.
    #[track_caller]
    pub fn wants(&self, number: i32) -> bool {
        let mut job = self.0.borrow_mut();
        let Some(statement) = job.running() else { return false };
        let step = statement.advance(statement.demand);
        matches!(statement.settle(step), Some(Step::Wants(wanted)) if wanted == number)
    }

    /// Gives the format the value that it [`wants`](Self::wants).
    pub fn supply(&self, value: impl Integer) {
        self.look(|statement| statement.format.as_mut().map(|format| format.supply(size(value))));
    }

    /// Says that the current format has had its last element, so that it
    /// [`wants`](Self::wants) only what it needs to come to its end.
    pub fn end_elements(&self) {
        self.look(|statement| statement.demand = Demand::Ended);
    }

    /// Ends a statement that has no labels.
    #[track_caller]
    pub fn finish(&self) {
        self.outcome().exit(0);
    }

    /// Ends a statement that has labels.
    #[track_caller]
    pub fn outcome(&self) -> Outcome {
        if let Some(statement) = self.0.borrow_mut().running() {
            let ended = statement.end_statement();
            statement.settle(ended);
        }
        Outcome(self.look(|statement| statement.stop.take()).flatten())
    }

    #[track_caller]
    pub(in crate::nualgol) fn extremes(&self) -> (f64, f64) {
        match *self.0.borrow() {
            Job::Extremes(Some(extremes)) => extremes,
            _ => Failure::ImproperParameter.raise("the list of MAX or MIN is empty"),
        }
    }

    /// The device, if this is a READ that has not stopped.
    pub(super) fn reader(&self) -> Option<Io> {
        self.job().running().filter(|it| it.verb == Verb::Read).map(|it| it.io.clone())
    }

    pub(super) fn job(&self) -> std::cell::RefMut<'_, Job> {
        self.0.borrow_mut()
    }

    fn look<T>(&self, action: impl FnOnce(&mut Statement) -> T) -> Option<T> {
        match &mut *self.0.borrow_mut() {
            Job::Statement(statement) => Some(action(statement)),
            Job::Extremes(_) => None,
        }
    }
}

impl Job {
    /// The statement, unless it has stopped.
    pub fn running(&mut self) -> Option<&mut Statement> {
        match self {
            Self::Statement(statement) if statement.stop.is_none() => Some(statement),
            _ => None,
        }
    }
}

impl Outcome {
    /// Which of this many labels to go to, counted from 1, or 0 to go on. A condition for which
    /// there is no label is a run error (8.5).
    pub fn exit(self, labels: i32) -> i32 {
        match self.0 {
            None => 0,
            Some(Stop { exit: Exit::EndOfFile, .. }) if labels > 0 => 1,
            Some(Stop { exit: Exit::EndOfInformation, .. }) if labels > 0 => labels.min(2),
            Some(Stop { exit: Exit::Error, .. }) if labels > 2 => 3,
            Some(stop) => stop.error.raise(),
        }
    }

    /// Whether to go to a statement's only label, which stands for the end of the cards or file.
    pub fn at_end(self) -> bool {
        self.exit(1) == 1
    }
}
