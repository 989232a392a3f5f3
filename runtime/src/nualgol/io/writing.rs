//! WRITE to a device that takes edited lines (8.6.1, 8.6.4).

use super::cursor::{Edit, Field, Layout};
use super::editing::{FREE_WIDTH, edit, edit_freely};
use super::line::{Outlet, Outputs};
use super::value::Value;

const MOST_LINES_BEFORE: i32 = 63;
const MOST_LINES_AFTER: i32 = 31;
const LAST_LOGICAL_LINE: i32 = 72;

/// One statement's use of one device.
pub(super) struct Writing {
    outlet: Outlet,
    /// A line in free format has been begun, and ends with the list.
    has_free_line: bool,
}

impl Writing {
    pub fn new(outlet: Outlet) -> Self {
        Self { outlet, has_free_line: false }
    }

    #[track_caller]
    pub fn lay_out(&self, outputs: &mut Outputs, field: Field<Layout>) {
        let (outlet, Field { kind, width, digits }) = (&self.outlet, field);
        let columns = outputs.columns(outlet) as i32;
        let has_pages = outputs.page(outlet).is_some();
        match kind {
            Layout::Literal(text) => self.place(outputs, text),
            Layout::Activate if !has_pages => outputs.activate(outlet),
            Layout::Eject if !has_pages => {}
            Layout::Activate
                if (0..=MOST_LINES_BEFORE).contains(&width)
                    && (0..=MOST_LINES_AFTER).contains(&digits) =>
            {
                self.skip(outputs, width - 1);
                outputs.activate(outlet);
                self.skip(outputs, digits);
            }
            Layout::Eject if (0..=LAST_LOGICAL_LINE).contains(&width) => {
                if let Some(page) = outputs.page(outlet) {
                    page.move_to(width.into());
                }
            }
            Layout::Column if (1..=columns).contains(&width) => {
                outputs.buffer(outlet).column = width as usize - 1;
            }
            Layout::Blanks if (0..=columns).contains(&width) => {
                let buffer = outputs.buffer(outlet);
                let room = columns as usize - buffer.column;
                buffer.place(std::iter::repeat_n(' ', room.min(width as usize)));
            }
            _ => outputs.editing_error(outlet),
        }
    }

    fn skip(&self, outputs: &mut Outputs, lines: i32) {
        if let Some(page) = outputs.page(&self.outlet) {
            page.skip(lines.into());
        }
    }

    #[track_caller]
    pub fn edit(&self, outputs: &mut Outputs, field: Field<Edit>, value: &Value) {
        match edit(field, value, outputs.columns(&self.outlet)) {
            Some(text) => self.place(outputs, &text),
            None => outputs.editing_error(&self.outlet),
        }
    }

    #[track_caller]
    pub fn edit_freely(&mut self, outputs: &mut Outputs, value: &Value) {
        self.begin_free_line(outputs);
        match edit_freely(value) {
            Some(text) => self.place(outputs, &text),
            None => outputs.editing_error(&self.outlet),
        }
    }

    /// A line that an earlier format left unfinished goes out first.
    #[track_caller]
    pub fn begin_free_line(&mut self, outputs: &mut Outputs) {
        if !std::mem::replace(&mut self.has_free_line, true) {
            if !outputs.buffer(&self.outlet).is_empty() {
                outputs.activate(&self.outlet);
            }
            outputs.buffer(&self.outlet).column = 0;
        }
    }

    #[track_caller]
    pub fn end_free_line(&mut self, outputs: &mut Outputs) {
        if std::mem::take(&mut self.has_free_line) {
            outputs.activate(&self.outlet);
        }
    }

    /// A field that would pass the last column starts a new line, and a longer one fills several.
    #[track_caller]
    fn place(&self, outputs: &mut Outputs, text: &str) {
        let columns = outputs.columns(&self.outlet);
        let (mut characters, mut left) = (text.chars(), text.chars().count());
        while left > 0 {
            let some = left.min(columns);
            if outputs.buffer(&self.outlet).column + some > columns {
                outputs.activate(&self.outlet);
            }
            outputs.buffer(&self.outlet).place(characters.by_ref().take(some));
            left -= some;
            // The blanks that fill out a free-format string do not need a card of their own.
            if characters.as_str().bytes().all(|byte| byte == b' ') && left < FREE_WIDTH {
                break;
            }
        }
    }
}
