//! `MONITOR`, `TRACE` and the counting of labels (chapter X, as the 1962 compiler had them).
//!
//! A label of a procedure is named `PROCEDURE.LABEL`.

use std::collections::HashMap;

use super::devices::Carriage;
use super::editing::diagnostic;
use super::{Io, Item};
use crate::b220::report_overflow;

const SILENCE_MONITOR: u32 = 0;
const PRINT_LABELS: u32 = 7;
const STOP_COUNTING: u32 = 8;
const SILENCE_TRACE: u32 = 9;

/// A count has four digits.
const COUNT_LIMIT: u32 = 10_000;

/// How often each label has been passed.
#[derive(Default)]
pub(super) struct Passes {
    counts: HashMap<&'static str, u32>,
    last: Option<&'static str>,
    are_listed: bool,
}

/// A label without its procedure: ten digits of a number, or `length` characters of a name.
pub(super) fn shown(label: &str, length: usize) -> String {
    let name = label.rsplit('.').next().unwrap_or(label);
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("{name:0>10}")
    } else {
        format!("{name:length$.length$}")
    }
}

impl Passes {
    pub fn count(&self, label: &str) -> u32 {
        self.counts.get(label).copied().unwrap_or(0)
    }

    fn with_count(&self, label: &str) -> String {
        format!("{:>10}({:04})", shown(label, 5), self.count(label))
    }

    /// The last label with its count, in sixteen columns.
    pub fn last_passed(&self) -> Option<String> {
        self.last.map(|label| self.with_count(label))
    }
}

impl Io {
    /// Prints a value that is being assigned to a monitored name, and gives it back.
    pub fn monitor<T: Item>(&self, name: &str, value: T) -> T {
        report_overflow();
        if !self.devices.is_on(SILENCE_MONITOR) {
            let text = diagnostic(value.datum(), T::IS_FLOATING, 10);
            self.devices.print(&format!("{:49}{name:5.5}= {text}", ""), Carriage::Single);
        }
        value
    }

    /// Prints each label as it is passed, as a `MONITOR` card asks.
    pub fn list_labels(&self) {
        self.devices.passes.borrow_mut().are_listed = true;
    }

    /// Counts an arrival at a label.
    pub fn pass(&self, label: &'static str) {
        report_overflow();
        let mut passes = self.devices.passes.borrow_mut();
        if !self.devices.is_on(STOP_COUNTING) {
            let count = (passes.count(label) + 1) % COUNT_LIMIT;
            passes.counts.insert(label, count);
            passes.last = Some(label);
        }
        if passes.are_listed || self.devices.is_on(PRINT_LABELS) {
            self.devices.print(&format!("{:67}{}", "", passes.with_count(label)), Carriage::Single);
        }
    }

    /// `TRACE L`: whether to dump on arriving at the label.
    pub fn traces(&self) -> bool {
        report_overflow();
        !self.devices.is_on(SILENCE_TRACE)
    }

    /// `TRACE L(n)`: whether to dump on this arrival, which has not been counted yet.
    pub fn traces_arrival(&self, label: &str, arrival: i64) -> bool {
        self.traces() && i64::from(self.devices.passes.borrow().count(label)) + 1 == arrival
    }
}
