//! What designators designate, and the trace of their fetches and stores (Deck Setup, 4.2.1).

use std::fmt;

use super::segments::Segment;
use super::values::{Shown, Value};
use super::variables::{Role, Variable};
use super::{Debugger, Level, with};
use crate::Integer;
use crate::algolw::output::Printer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Subscript(i64),
    /// The `*` of a subarray.
    Free,
    Substring {
        start: i64,
        length: i32,
        room: i32,
    },
}

pub(super) struct Selection<'a>(pub &'a [Step]);

impl fmt::Display for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.0.iter().filter(|step| matches!(step, Step::Subscript(_))).count();
        self.0.iter().enumerate().try_for_each(|(position, step)| match step {
            Step::Subscript(at) => {
                let before = if position == 0 { "(" } else { "," };
                write!(f, "{before}{at}{}", if position + 1 == count { ")" } else { "" })
            }
            Step::Free => Ok(()),
            Step::Substring { start, length, .. } => write!(f, "({start}|{length})"),
        })
    }
}

#[derive(Clone, Debug)]
enum Base {
    Variable(Segment, usize),
    /// Something that is traced by this name, but not dumped.
    Named(String),
}

/// What a designator designates.
#[derive(Clone, Debug)]
pub struct Location {
    base: Base,
    pub(super) steps: Vec<Step>,
}

impl Location {
    fn then(mut self, step: Step) -> Self {
        self.steps.push(step);
        self
    }

    /// Adds a subscript.
    #[must_use]
    pub fn at(self, subscript: impl Integer) -> Self {
        self.then(Step::Subscript(subscript.to_i64()))
    }

    /// Adds the `*` of a subarray.
    #[must_use]
    pub fn free(self) -> Self {
        self.then(Step::Free)
    }

    /// Selects `length` characters of a string that has `room`.
    #[must_use]
    pub fn substring(self, start: impl Integer, length: i32, room: i32) -> Self {
        self.then(Step::Substring { start: start.to_i64(), length, room })
    }
}

/// A field of a record.
pub fn field(name: &str, record: &impl Shown) -> Location {
    let name = with(|debugger, _| match debugger.context.is_traced {
        true => format!("{name}({})", record.value(debugger)),
        false => String::new(),
    });
    Location { base: Base::Named(name), steps: Vec::new() }
}

/// One of the language's own variables.
pub fn predeclared(name: &str) -> Location {
    Location { base: Base::Named(name.to_owned()), steps: Vec::new() }
}

/// Traces a value that has been fetched, and gives it back.
pub fn fetched<T: Shown>(location: Location, value: T) -> T {
    with(|debugger, printer| debugger.fetch(printer, location, &value));
    value
}

/// Notes and traces a value that has been stored.
pub fn stored(location: Location, value: &impl Shown) {
    with(|debugger, printer| debugger.store(printer, location, value.value(debugger)));
}

impl Segment {
    /// The variable with this number.
    pub fn variable(self, number: i32) -> Location {
        Location { base: Base::Variable(self, number as usize), steps: Vec::new() }
    }
}

impl Debugger {
    fn variable(&self, location: &Location) -> Option<&Variable> {
        let Base::Variable(segment, number) = location.base else { return None };
        self.frames.get(segment.0)?.variables.get(number)
    }

    fn name(&self, location: &Location) -> String {
        let name = match &location.base {
            Base::Named(name) => name.clone(),
            Base::Variable(..) => self.variable(location).map(Variable::name).unwrap_or_default(),
        };
        format!("{name}{}", Selection(&location.steps))
    }

    /// Follows formal parameters to the variable that they stand for, if there is one.
    fn resolved(&self, mut location: Location) -> Option<Location> {
        while self.variable(&location)?.role == Role::Formal {
            let Base::Variable(segment, number) = location.base else { return None };
            let mut actual = self.frames.get(segment.0)?.actuals.get(number)?.location.clone()?;
            let mut steps = location.steps.into_iter();
            for free in actual.steps.iter_mut().filter(|step| **step == Step::Free) {
                *free = steps.next()?;
            }
            actual.steps.extend(steps);
            location = actual;
        }
        Some(location)
    }

    fn fetch(&self, printer: &Printer, location: Location, value: &dyn Shown) {
        if self.level < Level::Fetches || !self.context.is_traced {
            return;
        }
        let name = self.name(&location);
        let is_undefined = self.resolved(location).is_some_and(|location| {
            self.variable(&location).is_some_and(|it| it.is_undefined(&location.steps))
        });
        let value = if is_undefined { Value::Word("?") } else { value.value(self) };
        self.say(printer, format_args!("{name} = {value};"));
    }

    pub(super) fn store(&mut self, printer: &Printer, location: Location, value: Value) {
        if self.context.is_traced {
            self.say(printer, format_args!("{} := {value};", self.name(&location)));
        }
        self.keep(location, value);
    }

    pub(super) fn keep(&mut self, location: Location, value: Value) {
        if let Some(Location { base: Base::Variable(segment, number), steps }) =
            self.resolved(location)
        {
            self.frames[segment.0].variables[number].assign(&steps, value, self.level);
        }
    }
}
