//! Values as the trace and the dump print them.

use std::fmt;

use super::{Debugger, with};
use crate::algolw::editing::{Editing, FinalZeros};
use crate::algolw::{ExceptionRef, Text};
use crate::decimal::Decimal;
use crate::s360::{Int, LongReal, Real};
use crate::{Complex, Float, Links, Ref};

/// The widths of the fields that hold all the digits of a short and a long real.
const SHORT_WIDTH: i32 = 14;
const LONG_WIDTH: i32 = 22;

/// A copy of a value. Numbers are edited only if they come to be printed.
#[derive(Clone)]
pub enum Value {
    Integer(i32),
    Short(Real),
    Long(LongReal),
    Host(f64),
    Characters(Vec<char>),
    Word(&'static str),
    Record(NewRecord),
    Edited(String),
}

fn real<T: Float + Into<f64>>(value: T, width: i32) -> String {
    match Decimal::of(value) {
        Some(number) => Editing::default().real(&number, width, FinalZeros::Kept),
        None => value.into().to_string().to_lowercase(),
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Short(value) => f.write_str(&real(*value, SHORT_WIDTH)),
            Self::Long(value) => f.write_str(&real(*value, LONG_WIDTH)),
            Self::Host(value) => f.write_str(&real(*value, LONG_WIDTH)),
            Self::Characters(characters) => write!(f, "\"{}\"", String::from_iter(characters)),
            Self::Word(word) => f.write_str(word),
            Self::Record(record) => write!(f, "{}.{}", record.class, record.number),
            Self::Edited(text) => f.write_str(text),
        }
    }
}

/// A value that can be traced and dumped.
pub trait Shown {
    #[doc(hidden)]
    fn value(&self, debugger: &Debugger) -> Value;
}

macro_rules! shown {
    ($($ty:ty: |$value:ident| $copy:expr;)*) => {$(
        impl Shown for $ty {
            fn value(&self, _: &Debugger) -> Value {
                let $value = *self;
                $copy
            }
        }
    )*};
}

shown! {
    i32: |n| Value::Integer(n);
    Int: |n| Value::Integer(n.0);
    Real: |x| Value::Short(x);
    LongReal: |x| Value::Long(x);
    f64: |x| Value::Host(x);
    bool: |truth| Value::Word(if truth { "TRUE" } else { "FALSE" });
    u32: |bits| Value::Edited(format!("#{bits:08X}"));
}

impl<T: Shown + Float> Shown for Complex<T> {
    fn value(&self, debugger: &Debugger) -> Value {
        let (re, im) = (self.re.value(debugger), self.im.value(debugger).to_string());
        Value::Edited(format!("{re}{}{im}I", if im.starts_with('-') { "" } else { "+" }))
    }
}

impl<const N: usize> Shown for Text<N> {
    fn value(&self, _: &Debugger) -> Value {
        Value::Characters(self.to_string().chars().collect())
    }
}

impl<I: Default> Shown for ExceptionRef<I> {
    fn value(&self, _: &Debugger) -> Value {
        Value::Word(if *self == Self::default() { "NULL" } else { "EXCEPTION" })
    }
}

impl<T> Shown for Ref<T> {
    fn value(&self, debugger: &Debugger) -> Value {
        let mut value = Value::Word("NULL");
        self.visit(&mut |address| {
            value =
                debugger.records.get(&address).map_or(Value::Word("?"), |it| Value::Record(*it));
        });
        value
    }
}

/// A record that has its number, and whose fields are being evaluated.
#[derive(Clone, Copy, Debug, Default)]
pub struct NewRecord {
    class: &'static str,
    number: u64,
}

/// Numbers a record, in the order of allocation.
pub fn new_record(class: &'static str) -> NewRecord {
    with(|debugger, _| {
        debugger.record_count += 1;
        NewRecord { class, number: debugger.record_count }
    })
}

impl NewRecord {
    /// Traces the first value of a field.
    pub fn initial(self, field: &str, value: &impl Shown) {
        with(|debugger, printer| {
            let (record, value) = (Value::Record(self), value.value(debugger));
            debugger.say(printer, format_args!("{field}({record}) := {value};"));
        });
    }

    /// Gives the number to the finished record.
    pub fn made<T>(self, record: &Ref<T>) {
        with(|debugger, _| {
            record.visit(&mut |address| {
                debugger.records.insert(address, self);
            });
        });
    }
}
