//! Run errors, in the words of the manual's Error Messages chapter.

use std::cell::Cell;

use super::exception::Condition;
use crate::{Fault, RunError, fail};

thread_local! {
    static TRUE_ASSERTIONS: Cell<u64> = const { Cell::new(0) };
}

/// `ASSERT`. The error says how many assertions held before it.
#[inline]
#[track_caller]
pub fn ensure(condition: bool) {
    if !condition {
        fail(format_args!("ASSERTION {} FAILED", TRUE_ASSERTIONS.get()));
    }
    TRUE_ASSERTIONS.set(TRUE_ASSERTIONS.get() + 1);
}

pub(super) fn forget_assertions() {
    TRUE_ASSERTIONS.set(0);
}

/// Ends the run because the index of a `CASE` selects nothing.
#[track_caller]
pub fn no_such_case() -> ! {
    Fault::CaseIndex.raise()
}

/// Ends the run because a reference is assigned to a variable that cannot refer to its class.
#[track_caller]
pub fn wrong_class() -> ! {
    fail("INCOMPATIBLE REFERENCES: the variable cannot refer to a record of this class")
}

/// Ends the run because a formal procedure's actual procedure cannot take this parameter.
#[track_caller]
pub fn wrong_parameter(number: i32) {
    fail(format_args!("ACTUAL-FORMAL MISMATCH IN PROCEDURE CALL, PARAMETER #{number:02}"))
}

/// Ends the run because a formal procedure's actual procedure takes more or fewer parameters.
#[track_caller]
pub fn wrong_parameter_count() {
    fail("INCORRECT NUMBER OF PARAMETERS")
}

/// Ends the run because an external procedure had no source.
#[track_caller]
pub fn not_linked(entry: &str) -> ! {
    fail(format_args!("UNDEFINED GLOBAL NAME - {entry}"))
}

pub(super) fn reworded(error: RunError) -> RunError {
    let wording = match error.fault() {
        Some(Fault::Subscript) => "ARRAY SUBSCRIPTING",
        Some(Fault::ArrayBounds) => "ARRAY BOUNDS",
        Some(Fault::ArrayTooLarge) => "ARRAY TOO LARGE",
        Some(Fault::NullReference) => "NULL OR UNDEFINED REFERENCE",
        Some(Fault::WrongClass) => "INCOMPATIBLE FIELD DESIGNATOR",
        Some(Fault::NameAssignment) => "ASSIGNMENT TO NAME PARAMETER",
        Some(Fault::StackExhausted) => "DATA AREA OVERFLOW",
        Some(Fault::CaseIndex) => "CASE SELECTION INDEXING",
        Some(Fault::IntegerOverflow) => {
            return error.with_message(Condition::IntegerOverflow.wording());
        }
        Some(Fault::IntegerDivideByZero) => {
            return error.with_message(Condition::IntegerDivide.wording());
        }
        _ => return error,
    };
    let message = format!("{wording}: {}", error.message());
    error.with_message(message)
}

/// The manual's words of a [`reworded`] error, without the particulars that follow them.
pub(super) fn wording(error: &RunError) -> &str {
    error.message().split(':').next().unwrap_or_default()
}
