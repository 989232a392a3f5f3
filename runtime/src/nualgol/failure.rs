//! The run-time messages of table 10-2.

use std::fmt::Display;

use crate::{Fault, RunError};

/// A run error of the original system. The discriminant is its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    TypeConversion = 1,
    NotImplemented = 2,
    ParameterCount = 3,
    StoreIntoConstant = 4,
    StoreIntoExpression = 5,
    NumberTooLarge = 6,
    DivisionByZero = 7,
    IllegalOperation = 9,
    UndefinedConversion = 10,
    MemoryExceeded = 12,
    ParameterType = 13,
    ParameterKind = 14,
    ArgumentRange = 15,
    SubscriptRange = 16,
    Read = 18,
    ArrayBound = 19,
    ControlCard = 21,
    ImproperParameter = 22,
    ControlledVariable = 26,
    Write = 27,
    StringLength = 28,
    Checksum = 29,
    File = 30,
    TooManyLabels = 31,
    Position = 32,
    ListLongerThanRecord = 33,
    FormatWithFile = 34,
    ListInList = 37,
    InputFormat = 38,
    FileKind = 40,
}

impl Failure {
    /// Ends the run with this message and a detail that says more.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub fn raise(self, detail: impl Display) -> ! {
        self.error(detail).raise()
    }

    /// Stands for the value of a name parameter that cannot be used.
    #[track_caller]
    pub fn on_fetch<T>(&self) -> T {
        self.raise("the actual parameter has another type")
    }

    /// Stands for an assignment to a name parameter that cannot be used.
    #[track_caller]
    pub fn on_store<T>(&self, _: T) {
        self.on_fetch()
    }

    #[track_caller]
    pub(super) fn error(self, detail: impl Display) -> RunError {
        RunError::new(format_args!("{}: {detail}", self.heading())).with_code(self as u32)
    }

    /// Puts a fault of the shared runtime into these words.
    pub(super) fn reword(error: RunError) -> RunError {
        let (failure, is_general) = match error.fault() {
            Some(Fault::Subscript) => (Self::SubscriptRange, false),
            Some(Fault::ArrayBounds) => (Self::ArrayBound, false),
            Some(Fault::NameAssignment) => (Self::StoreIntoExpression, false),
            Some(Fault::DivideByZero | Fault::IntegerDivideByZero) => (Self::DivisionByZero, false),
            Some(Fault::ArrayTooLarge | Fault::StackExhausted) => (Self::MemoryExceeded, true),
            Some(Fault::Overflow | Fault::IntegerOverflow) => (Self::NumberTooLarge, true),
            _ => return error,
        };
        let mut message = failure.heading();
        if is_general {
            message = format!("{message}: {}", error.message());
        }
        error.with_message(message).with_code(failure as u32)
    }

    fn heading(self) -> String {
        let wording = match self {
            Self::TypeConversion => "Improper type conversion",
            Self::NotImplemented => "This feature is not implemented",
            Self::ParameterCount => "Incorrect number of parameters",
            Self::StoreIntoConstant => "An attempt has been made to store into a constant",
            Self::StoreIntoExpression => "An attempt has been made to store into an expression",
            Self::NumberTooLarge => "Number too large",
            Self::DivisionByZero => "Attempted division by zero",
            Self::IllegalOperation => "Illegal operation",
            Self::UndefinedConversion => "Result undefined for conversion",
            Self::MemoryExceeded => "Memory capacity exceeded",
            Self::ParameterType => "Improper type of parameter",
            Self::ParameterKind => "Improper kind of parameter",
            Self::ArgumentRange => "Argument out of range",
            Self::SubscriptRange => "Subscript out of range",
            Self::Read => "Read error",
            Self::ArrayBound => "Improper array bound in declaration",
            Self::ControlCard => "A control card was read by the READ statement",
            Self::ImproperParameter => "Improper parameter",
            Self::ControlledVariable => "Improper type of controlled variable",
            Self::Write => "Write error",
            Self::StringLength => "Zero or negative string length in declaration",
            Self::Checksum => "Checksum error",
            Self::File => "File error",
            Self::TooManyLabels => "Too many labels",
            Self::Position => "Position error",
            Self::ListLongerThanRecord => "List longer than record",
            Self::FormatWithFile => "Formats are not allowed with FILE, TAPE or DRUM",
            Self::ListInList => "Neither labels nor lists allowed in lists",
            Self::InputFormat => "Input or format error in READ",
            Self::FileKind => {
                "Sequential file referenced as indexed or indexed file referenced as sequential"
            }
        };
        format!("{wording} (error {})", self as u32)
    }
}
