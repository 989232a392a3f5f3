//! Tracebacks (A7.2) and `DUMP`.

use std::fmt::Write;

use super::units::PRINTED_LINE;
use super::{Io, Machine};
use crate::algol68::character::encode;
use crate::algol68::conversion::{Layout, write_real};
use crate::algol68::rows::whole;
use crate::algol68::{Char, Int, LongInt, LongReal, Real, Row};
use crate::{Float, RunError};

/// A traceback shows this many of the innermost calls.
const DEEPEST: usize = 20;

/// The calls that are under way: each routine's name, block and unit.
#[derive(Default)]
pub struct Calls(Vec<(&'static str, i32, i32)>);

impl Calls {
    pub fn add_traceback(&self, error: RunError) -> RunError {
        let mut message = error.message().to_owned();
        for (outwards, (name, block, unit)) in self.0.iter().rev().take(DEEPEST).enumerate() {
            let lead = ["", "TRACEBACK FOLLOWS:\nCALLED ", "CALLED "][outwards.min(2)];
            _ = write!(message, "\n{lead}AT UNIT {unit} OF BLOCK {block} IN {name}");
        }
        if self.0.len() > DEEPEST {
            _ = write!(message, "\nAND {} MORE", self.0.len() - DEEPEST);
        }
        error.with_message(message)
    }
}

/// A plain value, as `DUMP` shows it.
pub trait Dumped: Sized {
    #[doc(hidden)]
    fn shown(&self) -> String;

    #[doc(hidden)]
    fn all_shown(row: &[Self]) -> Vec<String> {
        row.iter().map(Self::shown).collect()
    }
}

macro_rules! dumped {
    ($($name:ty),* => |$value:ident| $text:expr) => {$(
        impl Dumped for $name {
            fn shown(&self) -> String {
                let $value = *self;
                $text
            }
        }
    )*};
}

dumped!(Int, LongInt, i32, bool => |value| value.to_string().to_uppercase());
dumped!(Real => |value| real(value, 7));
dumped!(LongReal, f64 => |value| real(value, 16));

fn real(value: impl Float, digits: i64) -> String {
    let text = write_real(value.to_binary(), Layout::Exponent, 30, digits);
    text.map_or_else(|reason| reason, |text| text.trim_start().to_owned())
}

impl Dumped for Char {
    fn shown(&self) -> String {
        Self::all_shown(&[*self]).concat()
    }

    fn all_shown(row: &[Self]) -> Vec<String> {
        let quoted = |piece| format!("\"{}\"", crate::algol68::character::printed(piece));
        row.chunks(PRINTED_LINE - 12).map(quoted).collect()
    }
}

/// Aids to debugging.
impl<M: Machine> Io<M> {
    /// Notes that a routine has been called, and gives its depth for [`Self::at_unit`].
    pub fn enter(&self, name: &'static str) -> i32 {
        let calls = &mut self.0.calls.borrow_mut().0;
        calls.push((name, 1, 0));
        calls.len() as i32
    }

    /// Notes where the routine at a depth has come to. All that it called has ended by now.
    pub fn at_unit(&self, depth: i32, block: i32, unit: i32) {
        let calls = &mut self.0.calls.borrow_mut().0;
        calls.truncate(depth as usize);
        if let Some(call) = calls.last_mut() {
            *call = (call.0, block, unit);
        }
    }

    /// Prints the name of the routine whose variables follow.
    pub fn dump_heading(&self, routine: &str) {
        self.0.units.print(1, &encode(&format!("VARIABLES OF {routine}")));
    }

    /// Prints an identifier and its value.
    pub fn dump(&self, name: &str, value: impl Dumped) {
        self.0.units.dump(name, &[value.shown()]);
    }

    /// Prints an identifier and its elements, with the last subscript running fastest.
    #[track_caller]
    pub fn dump_row<T: Dumped>(&self, name: &str, row: &(impl Row<T> + ?Sized)) {
        self.0.units.dump(name, &T::all_shown(&whole(row)));
    }
}

impl super::units::Units {
    fn dump(&self, name: &str, words: &[String]) {
        let mut line = encode(&format!("{name:6} ="));
        let margin = vec![Char::BLANK; line.len()];
        for word in words.iter().map(|word| encode(&format!(" {word}"))) {
            if line.len() + word.len() > PRINTED_LINE {
                self.print(1, &std::mem::replace(&mut line, margin.clone()));
            }
            line.extend(word);
        }
        self.print(1, &line);
    }
}
