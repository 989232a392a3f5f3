//! The field of each type of value (7.8.1).

use std::fmt::{self, Display};

use super::Text;
use super::editing::{FinalZeros, columns};
use super::output::{List, Printer};
use crate::decimal::Decimal;
use crate::s360::{Int, LongReal, Real};
use crate::{Complex, Float};

const LOGICAL_WIDTH: i32 = 6;
const BITS_WIDTH: i32 = 14;

/// How much wider than a short real February's layout makes a long one.
const LONG_EXTRA: i32 = 8;

/// Something that can stand in an output list.
pub trait Item {
    #[doc(hidden)]
    #[track_caller]
    fn print(&self, list: &List<'_>);
}

/// A `BITS` value in an output list.
#[derive(Clone, Copy, Debug)]
pub struct Hex(pub u32);

/// A number that was `LONG` in the source, and so has a wider field in February's layout.
#[derive(Clone, Copy, Debug)]
pub struct Wide<T>(pub T);

/// A value in a field, to its right unless the width is negative.
struct Justified<T>(T, i32);

impl<T: Display> Display for Justified<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, width) = (&self.0, columns(self.1));
        if self.1 < 0 { write!(f, "{value:<width$}") } else { write!(f, "{value:>width$}") }
    }
}

impl Printer {
    fn blanks(&self) -> usize {
        columns(self.editing.get().s_w)
    }

    fn field(&self, text: fmt::Arguments<'_>) {
        self.with_text(text, &|text| self.put(text, text.len(), self.blanks()));
    }

    fn integer(&self, value: i32) {
        let width = self.editing.get().i_w;
        self.with_text(format_args!("{}", Justified(value, width)), &|text| {
            // Programs of today rely on an integer that outgrows its field still counting as that.
            let counted = if self.is_february.get() { text.len() } else { columns(width) };
            self.put(text, counted, self.blanks());
        });
    }

    #[track_caller]
    fn edited<T: Float + Into<f64>>(&self, value: T, extra: i32) -> Justified<String> {
        let editing = self.editing.get();
        let (width, zeros) = match self.is_february.get() {
            true => (editing.r_w.saturating_add(extra), FinalZeros::Kept),
            false => (editing.r_w, FinalZeros::Dropped),
        };
        let text = match Decimal::of(value) {
            Some(number) => editing.real(&number, width, zeros),
            None => value.into().to_string().to_lowercase(),
        };
        Justified(text, width)
    }

    #[track_caller]
    fn real<T: Float + Into<f64>>(&self, value: T, extra: i32) {
        self.field(format_args!("{}", self.edited(value, extra)));
    }

    #[track_caller]
    fn complex<T: Float + Into<f64>>(&self, value: Complex<T>, extra: i32) {
        let (re, im) = (self.edited(value.re, extra), self.edited(value.im, extra));
        if self.is_february.get() {
            self.field(format_args!("{re}{:blanks$}{im}", "", blanks = self.blanks()));
        } else {
            self.field(format_args!("{re} {im}I"));
        }
    }
}

macro_rules! items {
    ($($ty:ty: |$value:pat_param, $printer:pat_param| $print:expr;)*) => {$(
        impl Item for $ty {
            fn print(&self, list: &List<'_>) {
                let ($value, $printer) = (*self, list.printer);
                $print;
                list.printer.check_pages();
            }
        }
    )*};
}

impl Item for () {
    fn print(&self, _: &List<'_>) {}
}

items! {
    &str: |text, printer| printer.string(text);
    i32: |n, printer| printer.integer(n);
    Int: |n, printer| printer.integer(n.0);
    bool: |truth, printer| {
        let word = if truth { "TRUE" } else { "FALSE" };
        printer.field(format_args!("{}", Justified(word, LOGICAL_WIDTH)));
    };
    Hex: |Hex(bits), printer| {
        printer.field(format_args!("{}", Justified(format!("{bits:X}"), BITS_WIDTH)));
    };
    f64: |x, printer| printer.real(x, 0);
    Real: |x, printer| printer.real(x, 0);
    LongReal: |x, printer| printer.real(x, LONG_EXTRA);
    Wide<f64>: |Wide(x), printer| printer.real(x, LONG_EXTRA);
    Complex<f64>: |z, printer| printer.complex(z, 0);
    Complex<Real>: |z, printer| printer.complex(z, 0);
    Complex<LongReal>: |z, printer| printer.complex(z, LONG_EXTRA);
    Wide<Complex<f64>>: |Wide(z), printer| printer.complex(z, LONG_EXTRA);
}

impl<const N: usize> Item for Text<N> {
    fn print(&self, list: &List<'_>) {
        list.printer.with_text(format_args!("{self}"), &|text| list.printer.put(text, N, 0));
        list.printer.check_pages();
    }
}
