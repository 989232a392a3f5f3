//! The last value that each variable was given, as far as the dump shows it.

use super::Level;
use super::locations::{Selection, Step};
use super::values::Value;

/// The most elements of an array that are dumped: the first seven and the last.
const DUMPED: usize = 8;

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

    pub fn add_dimension(&mut self, lower: i64, upper: i64) {
        self.bounds.push((lower, upper));
    }

    /// Whether the element that `steps` select exists, and has never been assigned to.
    pub fn is_undefined(&self, steps: &[Step]) -> bool {
        self.offset(steps).is_some_and(|offset| self.is_defined.get(offset) != Some(&true))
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

    pub fn assign(&mut self, steps: &[Step], value: Value, level: Level) {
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
