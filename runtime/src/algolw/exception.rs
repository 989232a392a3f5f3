//! Exceptional conditions, and the records that control them (8.5).

use std::cell::{Cell, RefCell};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use super::session::Session;
use super::{Characters, Text, debug, padded};
use crate::s360::{self, Function, Int, LongReal};
use crate::{Fault, Integer, RunError};

/// Null, or a reference to a record of the class `EXCEPTION`.
///
/// `I` is the program's integer type.
#[derive(Clone, Default)]
pub struct ExceptionRef<I> {
    record: Option<Rc<Record>>,
    integer: PhantomData<I>,
}

#[derive(Default)]
struct Record {
    noted: Cell<bool>,
    limit: Cell<i32>,
    action: Cell<i32>,
    mark: Cell<bool>,
    message: Cell<Text<64>>,
    maker: Maker,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Maker {
    #[default]
    Program,
    /// The special record, whose fields no program may touch.
    System,
    /// The first record of `ENDFILE`, whose limit programs raise in place.
    Reader,
}

impl<I: Integer> ExceptionRef<I> {
    /// A new record.
    pub fn new(noted: bool, limit: I, action: I, mark: bool, message: Text<64>) -> Self {
        let record = Record {
            noted: noted.into(),
            limit: (limit.to_i64() as i32).into(),
            action: (action.to_i64() as i32).into(),
            mark: mark.into(),
            message: message.into(),
            maker: Maker::Program,
        };
        Self { record: Some(Rc::new(record)), integer: PhantomData }
    }

    #[track_caller]
    fn open(&self) -> &Record {
        match &self.record {
            Some(record) if record.maker != Maker::System => record,
            Some(_) => Fault::WrongClass.raise(),
            None => Fault::NullReference.raise(),
        }
    }

    /// `XCPNOTED`: whether the condition has arisen.
    #[track_caller]
    pub fn noted(&self) -> bool {
        self.open().noted.get()
    }

    /// Sets [`Self::noted`].
    #[track_caller]
    pub fn set_noted(&self, noted: bool) {
        self.open().noted.set(noted);
    }

    /// `XCPLIMIT`: how many more times it may arise.
    #[track_caller]
    pub fn limit(&self) -> I {
        I::from_i64(self.open().limit.get().into())
    }

    /// Sets [`Self::limit`].
    #[track_caller]
    pub fn set_limit(&self, limit: impl Integer) {
        self.open().limit.set(limit.to_i64() as i32);
    }

    /// `XCPACTION`: 1 adjusts the result, and 2 makes it zero.
    #[track_caller]
    pub fn action(&self) -> I {
        I::from_i64(self.open().action.get().into())
    }

    /// Sets [`Self::action`].
    #[track_caller]
    pub fn set_action(&self, action: impl Integer) {
        self.open().action.set(action.to_i64() as i32);
    }

    /// `XCPMARK`: whether the message is printed each time.
    #[track_caller]
    pub fn mark(&self) -> bool {
        self.open().mark.get()
    }

    /// Sets [`Self::mark`].
    #[track_caller]
    pub fn set_mark(&self, mark: bool) {
        self.open().mark.set(mark);
    }

    /// `XCPMSG`: the message.
    #[track_caller]
    pub fn message(&self) -> Text<64> {
        self.open().message.get()
    }

    /// Sets [`Self::message`].
    #[track_caller]
    pub fn set_message(&self, message: impl Characters) {
        self.open().message.set(padded(message));
    }
}

/// References are equal when they designate the same record, or are both null.
impl<I> PartialEq for ExceptionRef<I> {
    fn eq(&self, other: &Self) -> bool {
        self.record.as_ref().map(Rc::as_ptr) == other.record.as_ref().map(Rc::as_ptr)
    }
}

impl<I> fmt::Debug for ExceptionRef<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.record.as_ref().map(|record| record.message.get());
        f.debug_tuple("Exception").field(&message).finish()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Condition {
    Overflow,
    Underflow,
    Divide,
    IntegerOverflow,
    IntegerDivide,
    Sqrt,
    Exp,
    Logarithm,
    SinCos,
    EndFile,
}

impl Condition {
    const COUNT: usize = Self::EndFile as usize + 1;

    pub fn wording(self) -> &'static str {
        match self {
            Self::Overflow => "OVERFLOW",
            Self::Underflow => "UNDERFLOW",
            Self::Divide => "DIVISION BY ZERO",
            Self::IntegerOverflow => "INTEGER OVERFLOW",
            Self::IntegerDivide => "INTEGER DIVISION BY ZERO",
            Self::Sqrt => "SQRT ERROR",
            Self::Exp => "EXP ERROR",
            Self::Logarithm => "LN/LOG ERROR",
            Self::SinCos => "SIN/COS ERROR",
            Self::EndFile => "READER EOF",
        }
    }
}

/// The predeclared reference variables.
pub(super) struct Conditions(RefCell<[Option<Rc<Record>>; Condition::COUNT]>);

impl Conditions {
    pub fn new() -> Self {
        let made_by = |maker| Some(Rc::new(Record { maker, ..Record::default() }));
        let special = made_by(Maker::System);
        let mut records = [(); Condition::COUNT].map(|()| special.clone());
        records[Condition::Underflow as usize] = None;
        records[Condition::EndFile as usize] = made_by(Maker::Reader);
        Self(RefCell::new(records))
    }

    pub fn reset(&self) {
        self.0.swap(&Self::new().0);
    }

    pub fn get<I>(&self, condition: Condition) -> ExceptionRef<I> {
        ExceptionRef { record: self.0.borrow()[condition as usize].clone(), integer: PhantomData }
    }

    pub fn set<I>(&self, condition: Condition, reference: ExceptionRef<I>) {
        self.0.borrow_mut()[condition as usize] = reference.record;
    }
}

/// Which result the program goes on with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// The reference is null.
    Ignore,
    Default,
    Adjust,
    Zero,
}

impl Action {
    pub fn choose<T: Default>(self, default: T, adjustment: T) -> T {
        match self {
            Self::Ignore | Self::Default => default,
            Self::Adjust => adjustment,
            Self::Zero => T::default(),
        }
    }
}

/// The manual's `PROCESSEXCEPTION`. `error` says where the condition arose.
pub(super) fn process(condition: Condition, error: RunError) -> Result<Action, RunError> {
    let wording = condition.wording();
    let Some(session) = Session::current() else { return Err(error.with_message(wording)) };
    let Some(record) = session.conditions.get::<Int>(condition).record else {
        return Ok(Action::Ignore);
    };
    record.noted.set(true);
    record.limit.set(record.limit.get().saturating_sub(1));
    let is_fatal = record.limit.get() < 0;
    if is_fatal && record.maker != Maker::Program {
        return Err(error.with_message(wording));
    }
    let message = record.message.get().to_string();
    let message = message.trim_end();
    if is_fatal || record.mark.get() {
        session.printer.new_line();
        let near = debug::coordinate().or_else(|| session.host.statement_number(&error));
        let near = near.map_or("????".to_owned(), |near| format!("{near:04}"));
        session.printer.string(&format!("***** ERROR NEAR COORDINATE {near} - {message}"));
        session.printer.new_line();
    }
    match record.action.get() {
        _ if is_fatal => Err(error.with_message(format_args!("{wording}: {message}"))),
        1 => Ok(Action::Adjust),
        2 => Ok(Action::Zero),
        _ => Ok(Action::Default),
    }
}

/// The table of results in 8.5.
pub(super) fn from_hardware(exception: s360::Exception) -> Result<LongReal, RunError> {
    let s360::Exception { condition, length, result, error, .. } = exception;
    let greatest = if result < LongReal::ZERO { -LongReal::MAX } else { LongReal::MAX };
    let (condition, adjustment) = match condition {
        s360::Condition::Overflow => (Condition::Overflow, greatest),
        s360::Condition::Underflow => (Condition::Underflow, LongReal::ZERO),
        s360::Condition::Divide => (Condition::Divide, greatest),
        s360::Condition::IntegerOverflow => {
            return process(Condition::IntegerOverflow, error).map(|_| result);
        }
        s360::Condition::IntegerDivide => {
            return process(Condition::IntegerDivide, error).map(|_| result);
        }
        s360::Condition::Domain(Function::Sqrt, x) => match length {
            s360::Length::Short => (Condition::Sqrt, x.abs().short().sqrt().long()),
            s360::Length::Long => (Condition::Sqrt, x.abs().sqrt()),
        },
        s360::Condition::Domain(Function::Exp, _) => (Condition::Exp, LongReal::MAX),
        s360::Condition::Domain(Function::Ln | Function::Log10, _) => {
            (Condition::Logarithm, -LongReal::MAX)
        }
        s360::Condition::Domain(..) => (Condition::SinCos, LongReal::ZERO),
    };
    Ok(match process(condition, error)? {
        // With the interruption masked, the hardware gives a true zero.
        Action::Ignore if condition == Condition::Underflow => LongReal::ZERO,
        action => action.choose(result, adjustment),
    })
}
