//! The one path that every exceptional condition takes.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Function, LongReal};
use crate::{Fault, RunError};

/// What went wrong in an operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    /// The hardware's result has an exponent that is 128 too small.
    Overflow,
    /// The hardware's result has an exponent that is 128 too large.
    Underflow,
    /// The divisor is zero, and the hardware's result is the dividend.
    Divide,
    /// The hardware's result is the low-order part of the true one.
    IntegerOverflow,
    /// The divisor is zero, and the hardware's result is the dividend.
    IntegerDivide,
    /// The function is not defined for this argument, and the result is zero.
    Domain(Function, LongReal),
}

/// The length of an operation's result: `Short` for `Real` and `ShortInt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// A `Real` or a `ShortInt`.
    Short,
    /// A `LongReal` or an `Int`.
    Long,
}

/// An exceptional condition, as a handler sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exception {
    /// What went wrong.
    pub condition: Condition,
    /// The length of the result.
    pub length: Length,
    /// What the hardware leaves. A long real holds every integer and every short real exactly.
    pub result: LongReal,
    /// The error that ends the run if nothing is done about it. It has the operation's location.
    pub error: RunError,
}

impl Exception {
    /// What happens without a handler: underflow gives zero, and anything else ends the run.
    pub fn unhandled(self) -> Result<LongReal, RunError> {
        match self.condition {
            Condition::Underflow => Ok(LongReal::ZERO),
            _ => Err(self.error),
        }
    }
}

type Handler = Rc<dyn Fn(Exception) -> Result<LongReal, RunError>>;

thread_local! {
    static HANDLER: RefCell<Option<Handler>> = const { RefCell::new(None) };
}

/// Has `handler` decide every exceptional condition on this thread, which means in this run.
///
/// It returns the operation's result, which is cut to the operation's type, or the error to raise.
/// It may do arithmetic of its own.
///
/// ```
/// use algolx_runtime::s360::{Condition, Int, set_handler};
///
/// set_handler(|exception| match exception.condition {
///     Condition::IntegerOverflow => Ok(exception.result),
///     _ => exception.unhandled(),
/// });
/// assert_eq!(Int::MAX + 1, Int::MIN);
/// ```
pub fn set_handler(handler: impl Fn(Exception) -> Result<LongReal, RunError> + 'static) {
    HANDLER.set(Some(Rc::new(handler)));
}

/// Returns the result with which the program goes on, if it does.
#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn signal(condition: Condition, length: Length, result: LongReal) -> LongReal {
    let handler = HANDLER.with_borrow(Option::clone);
    if handler.is_none() && condition == Condition::Underflow {
        return LongReal::ZERO;
    }
    let error = match condition {
        Condition::Overflow => RunError::from_fault(Fault::Overflow),
        Condition::Underflow => RunError::from_fault(Fault::Underflow),
        Condition::Divide => RunError::from_fault(Fault::DivideByZero),
        Condition::IntegerOverflow => RunError::from_fault(Fault::IntegerOverflow),
        Condition::IntegerDivide => RunError::from_fault(Fault::IntegerDivideByZero),
        Condition::Domain(function, _) => RunError::new(function.complaint()),
    };
    let exception = Exception { condition, length, result, error };
    let outcome = match handler {
        Some(handler) => handler(exception),
        None => exception.unhandled(),
    };
    outcome.unwrap_or_else(|error| error.raise())
}
