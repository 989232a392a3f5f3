//! The active segments, and the last value that each of their variables was given.

use std::fmt;

use super::calls::Actual;
use super::values::{Shown, Value};
use super::{Context, Debugger, Level, with};
use crate::algolw::output::Printer;
use crate::{Fault, Integer};

/// The most elements of an array that are dumped: the first seven and the last.
const DUMPED: usize = 8;

/// Runaway recursion would fill the memory with frames long before it filled the stack.
const MOST_FRAMES: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A call that has not reached its procedure.
    Call,
    Procedure,
    Block,
    /// A block that has labels but no declarations.
    Labels,
    /// The evaluation of an actual parameter, back in the caller.
    Reentry,
}

pub(super) struct Frame {
    pub kind: Kind,
    /// Where the program was when the frame was made, and where it is inside the frame.
    pub outside: Context,
    pub inside: Context,
    /// A procedure's parameters come first.
    pub variables: Vec<Variable>,
    pub actuals: Vec<Actual>,
}

impl Frame {
    pub fn new(kind: Kind, context: Context) -> Self {
        Self { kind, outside: context, inside: context, variables: Vec::new(), actuals: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Local,
    /// The local copy of a value parameter.
    Copy,
    /// A local copy that is assigned to its actual parameter in the end.
    Result,
    /// Stands for its actual parameter.
    Formal,
}

/// A simple variable is kept as an array of no dimensions.
pub(super) struct Variable {
    name: &'static str,
    pub role: Role,
    bounds: Vec<(i64, i64)>,
    /// Which elements have been assigned to. Only the fetch trace needs it.
    is_defined: Vec<bool>,
    dumped: Vec<Option<Value>>,
}

impl Variable {
    pub fn new(name: &'static str, role: Role) -> Self {
        Self { name, role, bounds: Vec::new(), is_defined: Vec::new(), dumped: Vec::new() }
    }

    pub fn name(&self) -> String {
        let prime = if matches!(self.role, Role::Copy | Role::Result) { "'" } else { "" };
        format!("{}{prime}", self.name)
    }

    pub fn value(&self) -> Option<Value> {
        self.dumped.first()?.clone()
    }

    fn size(&self) -> usize {
        self.bounds.iter().fold(1, |size, bounds| size.saturating_mul(extent(*bounds)))
    }

    fn offset(&self, steps: &[Step]) -> Option<usize> {
        self.bounds.iter().zip(steps).try_fold(0, |offset: usize, (bounds, step)| match *step {
            Step::Subscript(at) if (bounds.0..=bounds.1).contains(&at) => {
                Some(offset * extent(*bounds) + (at - bounds.0) as usize)
            }
            _ => None,
        })
    }

    /// The names and values that the dump shows.
    pub fn entries(&self) -> impl Iterator<Item = String> {
        let size = if self.role == Role::Formal { 0 } else { self.size() };
        (0..size.min(DUMPED)).map(move |position| {
            let mut offset = if position == DUMPED - 1 { size - 1 } else { position };
            let mut steps = Vec::new();
            for bounds in self.bounds.iter().rev() {
                steps.insert(0, Step::Subscript(bounds.0 + (offset % extent(*bounds)) as i64));
                offset /= extent(*bounds);
            }
            let value = self.dumped.get(position).cloned().flatten().unwrap_or(Value::Word("?"));
            format!("{}{} = {value}", self.name(), Selection(&steps))
        })
    }

    fn assign(&mut self, steps: &[Step], value: Value, level: Level) {
        let Some(offset) = self.offset(steps) else { return };
        if level == Level::Fetches {
            self.is_defined.resize(self.is_defined.len().max(offset + 1), false);
            self.is_defined[offset] = true;
        }
        let position = match offset {
            _ if offset < DUMPED - 1 => offset,
            _ if offset == self.size() - 1 => DUMPED - 1,
            _ => return,
        };
        self.dumped.resize(self.dumped.len().max(position + 1), None);
        let old = self.dumped[position].take();
        self.dumped[position] = Some(patched(old, steps, value));
    }
}

fn extent((lower, upper): (i64, i64)) -> usize {
    usize::try_from(upper - lower + 1).unwrap_or(0)
}

/// The whole of a variable, after `new` is assigned to any substring that `steps` select.
fn patched(old: Option<Value>, steps: &[Step], new: Value) -> Value {
    let mut substrings = steps.iter().filter_map(|step| match step {
        Step::Substring { start, room, .. } => Some((*start as usize, *room as usize)),
        _ => None,
    });
    let (Some((start, room)), Value::Characters(part)) = (substrings.next(), &new) else {
        return new;
    };
    let start = substrings.fold(start, |start, (inner, _)| start.saturating_add(inner));
    let mut whole = match old {
        Some(Value::Characters(whole)) => whole,
        _ => vec![' '; room],
    };
    whole.iter_mut().skip(start).zip(part).for_each(|(old, new)| *old = *new);
    Value::Characters(whole)
}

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

struct Selection<'a>(&'a [Step]);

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

/// An activation of the main program, a procedure or a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Segment(pub(super) usize);

/// Enters a block that has labels or declarations, as the flag tells.
#[track_caller]
pub fn begin(has_declarations: bool) -> Segment {
    push(if has_declarations { Kind::Block } else { Kind::Labels })
}

#[track_caller]
pub(super) fn push(kind: Kind) -> Segment {
    let segment = with(|debugger, _| {
        debugger.frames.push(Frame::new(kind, debugger.context));
        Segment(debugger.frames.len() - 1)
    });
    if segment.0 > MOST_FRAMES {
        Fault::StackExhausted.raise();
    }
    segment
}

impl Segment {
    /// Adds local variables. With any parameters before them, they are numbered from 0.
    pub fn declare(self, names: &[&'static str]) {
        with(|debugger, _| {
            if let Some(frame) = debugger.frames.get_mut(self.0) {
                frame.variables.extend(names.iter().map(|name| Variable::new(name, Role::Local)));
            }
        });
    }

    /// Adds a dimension to a variable, which makes it an array.
    pub fn dimension(self, variable: i32, lower: impl Integer, upper: impl Integer) {
        with(|debugger, _| {
            let frame = debugger.frames.get_mut(self.0);
            if let Some(array) = frame.and_then(|it| it.variables.get_mut(variable as usize)) {
                array.bounds.push((lower.to_i64(), upper.to_i64()));
            }
        });
    }

    /// The variable with this number.
    pub fn variable(self, number: i32) -> Location {
        Location { base: Base::Variable(self, number as usize), steps: Vec::new() }
    }

    /// Reaches one of the segment's labels, which ends whatever a jump has left.
    pub fn arrive(self) {
        with(|debugger, _| {
            debugger.frames.truncate(self.0 + 1);
            if let Some(Frame { inside, .. }) = debugger.frames.last() {
                debugger.context.procedure = inside.procedure;
                debugger.context.activation = inside.activation;
            }
        });
    }

    /// Leaves a block.
    pub fn end(self) {
        with(|debugger, _| debugger.frames.truncate(self.0));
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
        let is_defined = self.resolved(location).and_then(|location| {
            let variable = self.variable(&location)?;
            Some(variable.is_defined.get(variable.offset(&location.steps)?) == Some(&true))
        });
        let value = if is_defined == Some(false) { Value::Word("?") } else { value.value(self) };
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
