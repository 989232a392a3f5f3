//! The numbered run errors (appendix 7).

use std::fmt::Display;

use super::conversion::Length;
use crate::s360::{self, Condition, Function};
use crate::{Fault, RunError};

/// A result whose error says what went wrong, and leaves the number to the caller.
pub type Reasoned<T> = Result<T, String>;

/// The code of the error that there is not enough storage.
pub const STORAGE: u32 = 0;

pub const OUTSIDE_DOMAIN: &str = "the argument is out of range";

#[cold]
#[track_caller]
pub fn raise(code: u32, reason: impl Display) -> ! {
    RunError::new(reason).with_code(code).raise()
}

pub trait OrRaise<T> {
    #[track_caller]
    fn or_raise(self, code: u32) -> T;
}

impl<T> OrRaise<T> for Reasoned<T> {
    #[inline]
    fn or_raise(self, code: u32) -> T {
        match self {
            Ok(value) => value,
            Err(reason) => raise(code, reason),
        }
    }
}

/// `value`, if it is within the limits that the manual sets for `what`.
pub fn within(what: &str, value: i64, least: usize, most: usize) -> Reasoned<usize> {
    let fitting = usize::try_from(value).ok().filter(|value| (least..=most).contains(value));
    fitting.ok_or_else(|| format!("{what} is {value}, not from {least} to {most}"))
}

/// Section A3.2.
pub fn function_code(function: Function, length: Length) -> u32 {
    let short = match function {
        Function::Exp => 50,
        Function::Ln | Function::Log10 => 51,
        Function::Sqrt => 52,
        Function::Sin => 53,
        Function::Cos => 54,
        Function::Tan => 55,
        Function::Asin => 56,
        Function::Acos => 57,
        Function::Atan => 58,
    };
    length.choose(short, short + 9)
}

/// Has the errors of the machine's mathematical functions carry their codes in this run.
pub fn number_domain_errors() {
    s360::set_handler(|exception| match exception.condition {
        Condition::Domain(function, _) => {
            Err(exception.error.with_code(function_code(function, exception.length)))
        }
        _ => exception.unhandled(),
    });
}

/// The code under which `ON` can take over an error.
pub fn code(error: &RunError) -> Option<u32> {
    error.code().or(match error.fault() {
        Some(Fault::ArrayTooLarge | Fault::StackExhausted) => Some(STORAGE),
        Some(Fault::Subscript | Fault::ArrayBounds) => Some(1),
        _ => None,
    })
}

/// What fails with each code from 10 on, where several codes in a row have a name each.
const SOURCES: [(u32, &str); 5] = [
    (10, "COMP TRC FILL INB OUTB INI INLI OUTI OUTLI INR INLR OUTR OUTFR OUTLR OUTFLR"),
    (30, "printer reader PUNCH ACCEPT DISPLY tape CLOSE disk ACCEPT"),
    (50, "EXP LN SQRT SIN COS TAN ARSIN ARCOS ARTAN"),
    (59, "LEXP LLN LSQRT LSIN LCOS LTAN LARSIN LARCOS LARTAN"),
    (96, "RESET ON DATE TIME"),
];

/// Puts an error as the original's terminal showed it (A7.2, A7.4).
pub fn reword(error: RunError) -> RunError {
    let check = match error.fault() {
        Some(Fault::IntegerOverflow) => Some(8),
        Some(Fault::IntegerDivideByZero) => Some(9),
        Some(Fault::Overflow) => Some(12),
        Some(Fault::DivideByZero) => Some(15),
        _ => None,
    };
    let reason = match error.fault() {
        Some(Fault::Subscript) => "a subscript is out of bounds, or two rows' bounds differ",
        Some(Fault::NullReference) => "a REF is used before it has been given a name",
        _ => error.message(),
    };
    let Some(code) = code(&error) else {
        let message =
            check.map_or(reason.to_owned(), |n| format!("PROGRAM CHECK {n:02} ({reason})"));
        return error.with_message(message);
    };
    let source = SOURCES.iter().find_map(|(first, names)| {
        names.split(' ').nth(code.checked_sub(*first)? as usize).map(|name| format!("{name}: "))
    });
    let message = format!("RUNTIME ERROR {code:02} ({}{reason})", source.unwrap_or_default());
    error.with_code(code).with_message(message)
}
