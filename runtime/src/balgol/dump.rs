//! The pages of a `DUMP`.

use super::devices::Carriage;
use super::editing::diagnostic;
use super::monitor::shown;
use super::{Array, Io, Item};

const ELEMENTS_PER_LINE: usize = 7;

impl Io {
    /// Starts the main program's page, with the counts of these labels.
    pub fn dump_program(&self, labels: &[&str]) {
        let last = self.devices.passes.borrow().last_passed();
        let last = last.unwrap_or_else(|| format!("{:5}(NONE)", ""));
        self.dump_heading(&format!("LAST LABEL PASSED WAS {last}"), labels);
    }

    /// Starts a procedure's page, with the counts of these labels.
    pub fn dump_procedure(&self, name: &str, labels: &[&str]) {
        self.dump_heading(&format!("PROCEDURE {name:.10}"), labels);
    }

    fn dump_heading(&self, heading: &str, labels: &[&str]) {
        self.devices.print(&format!("{:8}{heading}", ""), Carriage::EjectBefore);
        if !labels.is_empty() {
            let heading = "        LABEL IN PROGRAM       NUMBER OF TIMES EXECUTED";
            self.devices.print(heading, Carriage::SpaceAround);
        }
        for label in labels {
            let count = self.devices.passes.borrow().count(label);
            let line = format!("{:10}{:31}{count:04}", "", shown(label, 10));
            self.devices.print(&line, Carriage::Single);
        }
    }

    /// Prints the heading for [`dump_variable`](Self::dump_variable).
    pub fn dump_variables(&self) {
        self.dump_title("        VARIABLE IN PROGRAM                    VALUE");
    }

    fn dump_title(&self, title: &str) {
        self.devices.print(title, Carriage::SpaceAround);
        self.devices.print("", Carriage::SpaceBefore);
    }

    pub fn dump_variable<T: Item>(&self, name: &str, value: T) {
        self.devices.print(&format!("{:10}{name:32.10}{}", "", column(value)), Carriage::Single);
    }

    pub fn dump_array<T: Item, const RANK: usize>(&self, name: &str, array: &Array<T, RANK>) {
        self.dump_title(&format!("       ARRAY   {name:.10}"));
        let row_length = array.upper::<i64>(RANK as i64).max(1) as usize;
        for row in array.as_slice().chunks(row_length) {
            let mut lines = row.chunks(ELEMENTS_PER_LINE).peekable();
            while let Some(elements) = lines.next() {
                let text: String = elements.iter().map(|element| column(*element)).collect();
                let is_last = lines.peek().is_none();
                let carriage = if is_last { Carriage::SpaceAfter } else { Carriage::Single };
                self.devices.print(&format!("{:7}{text}", ""), carriage);
            }
        }
    }

    /// Ends a page.
    pub fn dump_end(&self) {
        self.devices.print("", Carriage::EjectAfter);
    }
}

/// A value in fifteen columns.
fn column<T: Item>(value: T) -> String {
    format!(" {:14}", diagnostic(value.datum(), T::IS_FLOATING, 8))
}
