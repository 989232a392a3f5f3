//! Run errors: what they hold, and how they travel from the fault to the program's entry.

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::Once;

/// The errors that code shared by the dialects raises. Each dialect may word them its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A subscript lies outside the array's bounds.
    Subscript,
    /// An array is declared with bounds that the dialect forbids, or two arrays' bounds differ.
    ArrayBounds,
    ArrayTooLarge,
    NullReference,
    /// A field is selected from a record of another class.
    WrongClass,
    /// A name parameter is assigned to, but its argument is not a variable.
    NameAssignment,
    /// A procedure variable is called before it has a value.
    UnsetProcedure,
    /// A stored procedure jumps to a label whose block has ended.
    StrayJump,
    StackExhausted,
    IntegerOverflow,
    IntegerDivideByZero,
    Overflow,
    Underflow,
    DivideByZero,
    CaseIndex,
}

impl Fault {
    /// Ends the run with this error, at the caller's line.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub fn raise(self) -> ! {
        RunError::from_fault(self).raise()
    }

    fn wording(self) -> &'static str {
        match self {
            Self::Subscript => "subscript out of range",
            Self::ArrayBounds => "wrong array bounds",
            Self::ArrayTooLarge => "array too large",
            Self::NullReference => "null reference",
            Self::WrongClass => "the record is of another class",
            Self::NameAssignment => "assignment to a name parameter that is not a variable",
            Self::UnsetProcedure => "call of a procedure that has no value",
            Self::StrayJump => "a jump to a label whose block has been left",
            Self::StackExhausted => "stack exhausted: the recursion is too deep",
            Self::IntegerOverflow => "integer overflow",
            Self::IntegerDivideByZero => "integer division by zero",
            Self::Overflow => "floating-point overflow",
            Self::Underflow => "floating-point underflow",
            Self::DivideByZero => "division by zero",
            Self::CaseIndex => "case index out of range",
        }
    }
}

/// Why a program did not reach its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunError {
    message: String,
    cause: Cause,
    code: Option<u32>,
    location: Option<RustLocation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Fault(Fault),
    /// A rule of the dialect, or the host's input or output.
    Other,
    Stop,
    Panic,
}

/// A place in the Rust source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RustLocation {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl From<&Location<'_>> for RustLocation {
    fn from(location: &Location<'_>) -> Self {
        Self { file: location.file().to_owned(), line: location.line(), column: location.column() }
    }
}

impl RunError {
    /// An error at the caller's line.
    #[track_caller]
    pub fn new(message: impl fmt::Display) -> Self {
        let location = Some(Location::caller().into());
        Self { message: message.to_string(), cause: Cause::Other, code: None, location }
    }

    #[track_caller]
    pub(crate) fn from_fault(fault: Fault) -> Self {
        Self { cause: Cause::Fault(fault), ..Self::new(fault.wording()) }
    }

    /// An error that belongs to no line of the program.
    pub(crate) fn of_host(message: impl fmt::Display) -> Self {
        Self { location: None, ..Self::new(message) }
    }

    /// Adds the number that the original system gave this error.
    #[must_use]
    pub fn with_code(self, code: u32) -> Self {
        Self { code: Some(code), ..self }
    }

    /// The same error in other words.
    #[must_use]
    pub fn with_message(self, message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), ..self }
    }

    /// Unwinds to the nearest [`catch`], or else to the program's entry.
    #[cold]
    pub fn raise(self) -> ! {
        if CATCHERS.get() == 0 {
            unhandled(&self)
        }
        panic::resume_unwind(Box::new(self))
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    /// Which of the shared faults this is, if any.
    pub fn fault(&self) -> Option<Fault> {
        match self.cause {
            Cause::Fault(fault) => Some(fault),
            _ => None,
        }
    }

    /// The number that the original system gave this error.
    pub fn code(&self) -> Option<u32> {
        self.code
    }

    /// The Rust expression that failed.
    pub fn location(&self) -> Option<&RustLocation> {
        self.location.as_ref()
    }

    /// Whether the Rust code panicked, for a reason that no ALGOL program could give.
    pub fn is_panic(&self) -> bool {
        self.cause == Cause::Panic
    }

    /// Whether a procedure under [`call`] ended the whole program, as by `STOP`.
    pub fn is_stop(&self) -> bool {
        self.cause == Cause::Stop
    }

    fn from_payload(payload: Box<dyn Any + Send>) -> Self {
        let payload = match payload.downcast::<Self>() {
            Ok(error) => return *error,
            Err(payload) => payload,
        };
        let message = panic_message(&*payload);
        let (cause, message) = match arithmetic_fault(message) {
            Some(fault) => (Cause::Fault(fault), fault.wording()),
            None => (Cause::Panic, message),
        };
        Self { message: message.to_owned(), cause, code: None, location: PANICKED_AT.take() }
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(at) => write!(f, "{} at {}:{}:{}", self.message, at.file, at.line, at.column),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for RunError {}

/// Ends the run with an error at the caller's line.
#[cold]
#[inline(never)]
#[track_caller]
pub fn fail(message: impl fmt::Display) -> ! {
    RunError::new(message).raise()
}

/// Ends the run as if the program had reached its end.
#[cold]
#[track_caller]
pub fn stop() -> ! {
    RunError { cause: Cause::Stop, ..RunError::new("the program stopped") }.raise()
}

/// Calls translated procedures from Rust, on this thread, and returns their run error if any.
///
/// ```
/// use algolx_runtime::{Fault, call};
///
/// assert_eq!(call(|| 6 * 7), Ok(42));
/// let error = call(|| Fault::Subscript.raise()).unwrap_err();
/// assert_eq!(error.message(), "subscript out of range");
/// ```
pub fn call<T>(procedure: impl FnOnce() -> T) -> Result<T, RunError> {
    record_panic_locations();
    CATCHERS.set(CATCHERS.get() + 1);
    let result = panic::catch_unwind(AssertUnwindSafe(procedure));
    CATCHERS.set(CATCHERS.get() - 1);
    result.map_err(RunError::from_payload)
}

/// Catches the run errors that an ALGOL program may handle. A [`stop`] or a panic passes through.
pub fn catch<T>(body: impl FnOnce() -> T) -> Result<T, RunError> {
    match call(body) {
        Err(error) if error.is_stop() || error.is_panic() => error.raise(),
        result => result,
    }
}

thread_local! {
    /// How many activations of [`call`] this thread is inside.
    static CATCHERS: Cell<usize> = const { Cell::new(0) };
    static PANICKED_AT: Cell<Option<RustLocation>> = const { Cell::new(None) };
}

/// Whether an error raised here would go straight to the outermost [`call`].
pub(crate) fn only_entry_catches() -> bool {
    CATCHERS.get() == 1
}

/// With nothing to catch it, a silent unwinding would end the thread without a word.
#[expect(clippy::panic, reason = "the caller chose not to have the error returned")]
fn unhandled(error: &RunError) -> ! {
    panic!("run error: {error}")
}

/// Native arithmetic fails by an ordinary panic, whose place only the panic hook is told. Every
/// other panic goes on to the hook that was there before.
fn record_panic_locations() {
    static INSTALL: Once = Once::new();
    if std::thread::panicking() {
        return;
    }
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CATCHERS.get() > 0 {
                PANICKED_AT.set(info.location().map(RustLocation::from));
                if arithmetic_fault(panic_message(info.payload())).is_some() {
                    return;
                }
            }
            previous(info);
        }));
    });
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(owned).unwrap_or("panic")
}

fn arithmetic_fault(panic_message: &str) -> Option<Fault> {
    let attempt = panic_message.strip_prefix("attempt to ")?;
    if attempt.ends_with(" zero") {
        Some(Fault::IntegerDivideByZero)
    } else {
        attempt.ends_with(" overflow").then_some(Fault::IntegerOverflow)
    }
}
