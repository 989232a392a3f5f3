//! What is printed when the program has ended (Deck Setup, 4.1.5 and 4.3).

use super::segments::{Frame, Kind};
use super::{Context, Debugger, Level};
use crate::RunError;
use crate::algolw::errors::wording;
use crate::algolw::output::Printer;

/// How many segments are dumped from each end of a longer chain of calls.
const DUMPED_SEGMENTS: usize = 50;

/// The width of a column of the dump.
const ENTRY_WIDTH: usize = 30;

impl Debugger {
    /// Prints the error, the counts and the dump, and gives the error with its coordinate.
    pub(in crate::algolw) fn post_mortem(&self, printer: &Printer, error: RunError) -> RunError {
        let Context { procedure, coordinate, .. } = self.context;
        let place = format!("NEAR COORDINATE {coordinate:04} IN {procedure}");
        printer.aside_line("");
        printer.aside_line(&format!("RUN ERROR {place} - {}", wording(&error)));
        self.summary(printer, Some(self.context.line));
        self.dump(printer);
        let message = format!("{} ({place})", error.message());
        error.with_message(message)
    }

    pub(super) fn summary(&self, printer: &Printer, failed_line: Option<usize>) {
        if self.level < Level::Counts {
            return;
        }
        printer.aside_line("");
        printer.aside_line("=> EXECUTION FLOW SUMMARY");
        printer.aside_line("");
        for (position, (line, count)) in self.listing.iter().enumerate() {
            let margin = line.margin(line.is_counted.then_some(*count));
            let bars = "  |".repeat(line.depth as usize);
            printer.aside_line(&format!("{margin}{bars} {}", line.text));
            if failed_line == Some(position) {
                printer.aside_line("---- ERROR -----");
            }
        }
    }

    fn dump(&self, printer: &Printer) {
        printer.aside_line("");
        printer.aside_line("=> TRACE OF ACTIVE SEGMENTS");
        // A call counts from when its value parameters are evaluated, if that is traced.
        let is_shown = |frame: &&Frame| match frame.kind {
            Kind::Labels => false,
            Kind::Call => frame.inside.activation != frame.outside.activation,
            Kind::Procedure | Kind::Block | Kind::Reentry => true,
        };
        let frames: Vec<_> = self.frames.iter().rev().filter(is_shown).collect();
        let omitted = DUMPED_SEGMENTS..frames.len().saturating_sub(DUMPED_SEGMENTS);
        for (position, frame) in frames.iter().enumerate() {
            if !omitted.contains(&position) {
                segment(printer, frame, position + 1 == frames.len());
            } else if position == omitted.start {
                printer.aside_line("");
                printer.aside_line(&format!("... {} SEGMENTS ARE LEFT OUT", omitted.len()));
            }
        }
    }
}

fn segment(printer: &Printer, frame: &Frame, is_main: bool) {
    let name = if frame.kind == Kind::Block { "<BLOCK>" } else { frame.inside.procedure };
    printer.aside_line("");
    printer.aside_line(&format!("=> SEGMENT NAME: {name}"));
    let mut entries = frame.variables.iter().flat_map(|variable| variable.entries()).peekable();
    if entries.peek().is_some() {
        printer.aside_line("   VALUES OF LOCAL VARIABLES:");
        printer.new_line();
    }
    for entry in entries {
        let width = (entry.chars().count() + 1).next_multiple_of(ENTRY_WIDTH) - 1;
        printer.aside(&format!("{entry:width$}"), 6);
    }
    let Context { procedure, coordinate, .. } = frame.outside;
    let origin = format!("FROM {procedure}, NEAR COORDINATE {coordinate:04}");
    if frame.kind == Kind::Reentry {
        printer.aside_line(&format!("   {name} WAS REENTERED {origin}, TO ACCESS A PARAMETER"));
    } else if !is_main {
        printer.aside_line(&format!("   {name} WAS ACTIVATED {origin}"));
    }
}
