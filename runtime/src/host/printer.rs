//! The line printer.

use std::cell::Cell;

use super::Host;

/// Prints lines without their trailing blanks. The width of a line is the dialect's affair.
///
/// Text goes out as it is put, so an unfinished line serves as a prompt. The last line is ended
/// when the printer is dropped.
pub struct LinePrinter {
    host: Host,
    /// How many characters the current line has.
    column: Cell<usize>,
    /// How many of those are blanks at its end, not yet written.
    blanks: Cell<usize>,
}

impl LinePrinter {
    pub fn new(host: &Host) -> Self {
        Self { host: host.clone(), column: Cell::new(0), blanks: Cell::new(0) }
    }

    /// How many characters the current line has so far.
    pub fn column(&self) -> usize {
        self.column.get()
    }

    /// Adds to the current line.
    pub fn put(&self, text: &str) {
        const BLANKS: &str = "                                ";
        self.column.set(self.column.get() + text.chars().count());
        let visible = text.trim_end_matches(' ');
        if !visible.is_empty() {
            let mut owed = self.blanks.take();
            while owed > 0 {
                let some = owed.min(BLANKS.len());
                self.host.write(&BLANKS[..some]);
                owed -= some;
            }
            self.host.write(visible);
        }
        self.put_blanks_unwritten(text.len() - visible.len());
    }

    /// Adds blanks to the current line.
    pub fn put_blanks(&self, count: usize) {
        self.column.set(self.column.get() + count);
        self.put_blanks_unwritten(count);
    }

    /// Ends the current line, even an empty one.
    pub fn end_line(&self) {
        self.move_paper("\n");
    }

    /// Ends the current line if anything has been put on it.
    pub fn finish_line(&self) {
        if self.column() > 0 {
            self.end_line();
        }
    }

    /// Adds `text` to the current line and ends it.
    pub fn line(&self, text: &str) {
        self.put(text);
        self.end_line();
    }

    /// Returns to the start of the current line, so that what follows overprints it.
    pub fn carriage_return(&self) {
        self.move_paper("\r");
    }

    /// Finishes the current line, and starts the next with a form feed.
    pub fn eject(&self) {
        self.finish_line();
        self.host.write("\x0c");
    }

    fn put_blanks_unwritten(&self, count: usize) {
        self.blanks.set(self.blanks.get() + count);
    }

    fn move_paper(&self, control: &str) {
        self.column.set(0);
        self.blanks.set(0);
        self.host.write(control);
    }
}

impl Drop for LinePrinter {
    fn drop(&mut self) {
        // The output may have been closed, and there is no program left to stop.
        let _ = crate::call(|| self.finish_line());
    }
}
