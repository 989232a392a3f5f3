//! Counts statements, and prints the trace (Deck Setup, 4.2).

use std::fmt;

use super::values::Shown;
use super::{Debugger, Level, with};
use crate::Integer;
use crate::algolw::limits::check_pages;
use crate::algolw::output::Printer;

/// The column at which the values under a statement start.
const VALUES_INDENT: usize = 20;

/// A line of the program's listing, with its coordinate and its depth of nesting.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub(super) coordinate: i32,
    pub(super) depth: i32,
    pub(super) text: &'static str,
    pub(super) is_counted: bool,
}

impl Line {
    /// A statement, the clause that opens one, or the heading of a procedure.
    pub const fn counted(coordinate: i32, depth: i32, text: &'static str) -> Self {
        Self { coordinate, depth, text, is_counted: true }
    }

    /// A line that is only listed.
    pub const fn listed(coordinate: i32, depth: i32, text: &'static str) -> Self {
        Self { coordinate, depth, text, is_counted: false }
    }

    /// The columns of the coordinate and the count.
    pub(super) fn margin(&self, count: Option<i64>) -> String {
        let count = count.map(|count| format!("{count}.--")).unwrap_or_default();
        format!("{:04} {count:>11}|", self.coordinate)
    }
}

/// Starts the statement on this line of the listing, counted from 0.
#[track_caller]
pub fn statement(line: i32) {
    with(|debugger, printer| {
        if let Some((line, count)) = debugger.count(line) {
            debugger.show(printer, &line, count, line.text.trim_end_matches(';'));
        }
    });
    check_pages();
}

/// Goes back to the `WHILE` or `FOR` clause on this line.
pub fn again(line: i32) {
    with(|debugger, printer| {
        let position = line as usize;
        let Some((line, _)) = debugger.listing.get(position) else { return };
        (debugger.context.coordinate, debugger.context.line) = (line.coordinate, position);
        if debugger.context.is_traced {
            let clause = line.text.trim_end_matches(';');
            let clause = clause.get(..clause.len().saturating_sub("DO".len())).unwrap_or(clause);
            printer.aside_line(&format!("{} ({})", line.margin(None), clause.trim_end()));
            printer.new_line();
        }
    });
}

/// Traces the value of the expression in an `IF`, `WHILE` or `CASE` clause.
pub fn decided(value: &impl Shown) {
    with(|debugger, printer| {
        if debugger.context.is_traced {
            debugger.say(printer, format_args!("* = {};", value.value(debugger)));
        }
    });
}

/// `TRACE`: sets how many times each statement is traced. A negative bound restores the first.
pub fn trace(bound: impl Integer) {
    let bound = bound.to_i64();
    with(|debugger, _| debugger.bound = if bound < 0 { debugger.first_bound } else { bound });
}

impl Debugger {
    /// Notes one more execution of a line.
    pub(super) fn count(&mut self, line: i32) -> Option<(Line, i64)> {
        let position = usize::try_from(line).ok()?;
        let (line, count) = self.listing.get_mut(position)?;
        *count += 1;
        (self.context.coordinate, self.context.line) = (line.coordinate, position);
        Some((*line, *count))
    }

    /// Starts the trace of a statement, or suspends tracing if it has been traced often enough.
    pub(super) fn show(&mut self, printer: &Printer, line: &Line, count: i64, text: &str) {
        if self.level < Level::Stores || count > self.bound {
            if self.context.is_traced {
                self.say(printer, format_args!("..."));
                self.subject = None;
            }
            self.context.is_traced = false;
            return;
        }
        self.context.is_traced = true;
        if self.subject.replace(self.context.activation) != Some(self.context.activation) {
            printer.aside_line("");
            printer.aside_line(&format!("=> TRACING {}:", self.context.procedure));
        }
        printer.aside_line(&format!("{} {text}", line.margin(Some(count))));
        printer.new_line();
    }

    /// Adds to the values under the statement, if it is being traced.
    pub(super) fn say(&self, printer: &Printer, text: fmt::Arguments<'_>) {
        if self.context.is_traced {
            printer.aside(&text.to_string(), VALUES_INDENT);
        }
    }
}
