//! Assembles fields into lines and pages (7.8.1).

use std::cell::{Cell, RefCell};
use std::fmt::{self, Write};

use super::editing::Editing;
use crate::fail;
use crate::host::{Host, LinePrinter};

pub(super) const LINE_LENGTH: usize = 132;
const PAGE_LENGTH: usize = 60;

/// `WRITE`: starts a line, then prints each item before it evaluates the next.
///
/// An item without a value, such as `io.set_i_w(1)`, prints nothing. What the list does to the
/// editing variables lasts only until it is left.
#[macro_export]
#[doc(hidden)]
macro_rules! __algolw_write_line {
    ($io:expr $(, $item:expr)* $(,)?) => {{
        $io.new_line();
        $crate::algolw::write_on!($io $(, $item)*)
    }};
}

/// `WRITEON`: like [`write_line!`](crate::algolw::write_line), but goes on with the current line.
#[macro_export]
#[doc(hidden)]
macro_rules! __algolw_write_on {
    ($io:expr $(, $item:expr)* $(,)?) => {{
        let _list = $io.list();
        $($crate::algolw::Item::print(&$item, &_list);)*
    }};
}

/// An output list that is being printed.
pub struct List<'a> {
    pub(super) printer: &'a Printer,
    saved: Editing,
}

impl<'a> List<'a> {
    pub(super) fn new(printer: &'a Printer) -> Self {
        Self { printer, saved: printer.editing.get() }
    }
}

impl Drop for List<'_> {
    fn drop(&mut self) {
        self.printer.editing.set(self.saved);
    }
}

pub(super) struct Printer {
    paper: LinePrinter,
    pub editing: Cell<Editing>,
    pub is_february: Cell<bool>,
    pub ejects_full_pages: Cell<bool>,
    /// How much of the line is taken, once it has been started.
    column: Cell<Option<usize>>,
    /// How many lines have been started on this page.
    lines: Cell<usize>,
    page_is_ended: Cell<bool>,
    /// Whether the line that has been started belongs to the debugging aids.
    is_aside: Cell<bool>,
    /// How many more pages may be started, if there is a limit.
    pages_left: Cell<Option<u32>>,
    is_past_limit: Cell<bool>,
    /// Spares each field an allocation.
    scratch: RefCell<String>,
}

impl Printer {
    pub fn new(host: &Host) -> Self {
        Self {
            paper: LinePrinter::new(host),
            editing: Cell::default(),
            is_february: Cell::new(false),
            ejects_full_pages: Cell::new(true),
            column: Cell::new(None),
            lines: Cell::new(0),
            page_is_ended: Cell::new(false),
            is_aside: Cell::new(false),
            pages_left: Cell::new(None),
            is_past_limit: Cell::new(false),
            scratch: RefCell::default(),
        }
    }

    pub fn new_line(&self) {
        if self.column.take().is_some() {
            self.paper.end_line();
        }
    }

    /// The form feed waits for the next line, so that output never ends in an empty page.
    pub fn new_page(&self) {
        self.new_line();
        self.page_is_ended.set(self.lines.get() > 0);
    }

    pub fn limit_pages(&self, pages: Option<u32>) {
        self.pages_left.set(pages);
        self.is_past_limit.set(false);
    }

    /// Fails if a line has been refused for want of pages.
    #[inline]
    #[track_caller]
    pub fn check_pages(&self) {
        if self.is_past_limit.get() {
            fail("PAGE ESTIMATE EXCEEDED");
        }
    }

    /// Says whether there was paper for the line.
    fn start_line(&self) -> bool {
        let is_full = self.lines.get() == PAGE_LENGTH;
        if let Some(left) = self.pages_left.get()
            && (is_full || self.page_is_ended.get() || self.lines.get() == 0)
        {
            self.is_past_limit.set(left == 0);
            let Some(left) = left.checked_sub(1) else { return false };
            self.pages_left.set(Some(left));
        }
        if self.page_is_ended.get() || is_full && self.ejects_full_pages.get() {
            self.paper.eject();
        }
        let is_first = self.page_is_ended.take() || is_full;
        self.lines.set(if is_first { 1 } else { self.lines.get() + 1 });
        true
    }

    /// Prints `text` and then `blanks`. The text counts as `width` columns, and goes on the next
    /// line if those do not fit on this one.
    pub fn put(&self, text: &str, width: usize, blanks: usize) {
        if self.is_aside.take() {
            self.new_line();
        }
        if self.column.get().is_some_and(|column| column > 0 && column + width > LINE_LENGTH) {
            self.new_line();
        }
        let Some(column) = self.column.get().or_else(|| self.start_line().then_some(0)) else {
            return;
        };
        self.paper.put(text);
        self.paper.put_blanks(blanks);
        self.column.set(Some(column + width + blanks));
    }

    pub fn string(&self, text: &str) {
        self.put(text, text.chars().count(), 0);
    }

    /// Starts a line of the debugging aids, which never share one with the program.
    pub fn aside_line(&self, text: &str) {
        self.new_line();
        self.string(text);
        self.is_aside.set(true);
    }

    /// Adds a phrase to a line of the debugging aids, or starts one with `indent` blanks.
    pub fn aside(&self, text: &str, indent: usize) {
        let fits = |column| column + 1 + text.chars().count() <= LINE_LENGTH;
        if self.is_aside.take() && self.column.get().is_some_and(fits) {
            self.string(&format!(" {text}"));
            self.is_aside.set(true);
        } else {
            self.aside_line(&format!("{:indent$}{text}", ""));
        }
    }

    /// Formats `value`, and lends out the text.
    pub fn with_text(&self, value: fmt::Arguments<'_>, look: &dyn Fn(&str)) {
        let mut text = self.scratch.take();
        text.clear();
        if text.write_fmt(value).is_ok() {
            look(&text);
        }
        self.scratch.replace(text);
    }
}
