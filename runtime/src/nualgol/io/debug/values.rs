//! `VALUETRACE`, and the notation that it shares with the dumps.

use super::{Io, Kept, Line};
use crate::nualgol::io::Transfer;
use crate::nualgol::io::editing::edit_freely;
use crate::nualgol::io::value::Scalar;
use crate::nualgol::{Array, Text};
use crate::u1108::{Int, Real, Real2};
use crate::{Complex, Integer};

/// A value that a trace or a dump can show.
pub trait Shown {
    /// Gives `entry` the text `NAME=value`, or one such text for each element.
    fn show(&self, name: &str, entry: &mut dyn FnMut(String));
}

/// As in free format, but without its blanks. The host's infinities have no digits.
fn digits(scalar: impl Scalar) -> String {
    edit_freely(&scalar.to_value()).map_or("?".to_owned(), |field| field.trim().to_owned())
}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl Shown for $scalar {
            fn show(&self, name: &str, entry: &mut dyn FnMut(String)) {
                entry(format!("{name}={}", digits(*self)));
            }
        }
    )*};
}

scalars!(Int, Real, Real2, i64, f64, bool);

impl<T: Scalar> Shown for Complex<T> {
    fn show(&self, name: &str, entry: &mut dyn FnMut(String)) {
        entry(format!("{name}=<{} {}>", digits(self.re), digits(self.im)));
    }
}

impl Shown for Text {
    fn show(&self, name: &str, entry: &mut dyn FnMut(String)) {
        entry(format!("{name}='{self}'"));
    }
}

impl<T: Shown + Copy> Shown for Kept<T> {
    fn show(&self, name: &str, entry: &mut dyn FnMut(String)) {
        self.get().show(name, entry);
    }
}

impl<T: Shown, const RANK: usize> Shown for Array<T, RANK> {
    fn show(&self, name: &str, entry: &mut dyn FnMut(String)) {
        for subscripts in crate::nualgol::io::item::by_columns(self) {
            self[subscripts].show(&element(name, &subscripts), entry);
        }
    }
}

/// What a trace calls an element: `A(1,2)`.
pub type ElementName = String;

pub fn element(array: &str, subscripts: &[impl Integer]) -> ElementName {
    let subscripts: Vec<_> = subscripts.iter().map(|at| at.to_i64().to_string()).collect();
    format!("{array}({})", subscripts.join(","))
}

impl Io {
    /// Reports a value that is being assigned, and gives it back.
    pub fn trace_value<T: Shown>(
        &self,
        value: T,
        line: impl Into<Line>,
        name: impl AsRef<str>,
    ) -> T {
        self.report_value(line.into(), name.as_ref(), &value);
        value
    }

    /// Reports a string that has been assigned to.
    pub fn trace_text(&self, text: &Text, line: impl Into<Line>, name: impl AsRef<str>) {
        self.report_value(line.into(), name.as_ref(), text);
    }

    fn report_value(&self, line: Line, name: &str, value: &dyn Shown) {
        value.show(name, &mut |entry| self.report(line, format_args!("{entry}")));
    }
}

/// These report nothing once the transfer has stopped, nor if it is not a READ.
impl Transfer {
    /// Reports a value that has been read, and gives it back.
    pub fn trace_value<T: Shown>(
        &self,
        value: T,
        line: impl Into<Line>,
        name: impl AsRef<str>,
    ) -> T {
        match self.reader() {
            Some(io) => io.trace_value(value, line, name),
            None => value,
        }
    }

    /// Reports a string that has been read.
    pub fn trace_text(&self, text: &Text, line: impl Into<Line>, name: impl AsRef<str>) {
        if let Some(io) = self.reader() {
            io.trace_text(text, line, name);
        }
    }
}
