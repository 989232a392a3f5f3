//! Calls, and how actual parameters meet formal ones (Deck Setup, 4.2.2).

use super::locations::{Location, Step};
use super::segments::{Frame, Kind, Segment, push};
use super::values::{Shown, Value};
use super::variables::{Role, Variable};
use super::{Context, Debugger, Level, with};
use crate::Integer;
use crate::algolw::output::Printer;

/// The name of an expression that has none.
const NAMELESS: &str = "#";

pub(super) struct Actual {
    formal: &'static str,
    text: &'static str,
    /// With the subscripts as they were when it was last evaluated.
    pub location: Option<Location>,
    is_announced: bool,
}

/// A call, as the caller sees it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    segment: Segment,
    name: &'static str,
}

/// Starts a call, before its parameters are evaluated.
#[track_caller]
pub fn call(name: &'static str) -> Call {
    with(|debugger, printer| debugger.say(printer, format_args!("-> {name};")));
    Call { segment: push(Kind::Call), name }
}

/// Starts the body of the procedure whose heading is on this line of the listing.
#[track_caller]
pub fn enter(name: &'static str, line: i32) -> Segment {
    let called = with(|debugger, _| {
        let is_called = debugger.frames.last()?.kind == Kind::Call;
        is_called.then(|| Segment(debugger.frames.len() - 1))
    });
    let segment = match called {
        Some(segment) => segment,
        None => push(Kind::Call),
    };
    with(|debugger, printer| {
        debugger.open(printer, segment, name, line);
        debugger.frames[segment.0].kind = Kind::Procedure;
    });
    segment
}

impl Call {
    fn with_frame(self, action: impl FnOnce(&mut Frame)) {
        with(|debugger, _| debugger.frames.get_mut(self.segment.0).map(action));
    }

    /// Adds a parameter, by the formal's name and the actual's text. They are numbered from 0.
    pub fn pass(self, formal: &'static str, text: &'static str) {
        let actual = Actual { formal, text, location: None, is_announced: false };
        self.with_frame(|frame| frame.actuals.push(actual));
    }

    /// Adds a parameter through which the procedure may assign to `location`.
    pub fn lend(self, formal: &'static str, text: &'static str, location: Location) {
        let actual = Actual { formal, text, location: Some(location), is_announced: false };
        self.with_frame(|frame| frame.actuals.push(actual));
    }

    /// Notes the latest value of a subscript in a lent parameter, or the start of its substring.
    pub fn selected(self, parameter: i32, step: i32, value: impl Integer) {
        self.with_frame(|frame| {
            let location = frame.actuals.get_mut(parameter as usize).map(|it| &mut it.location);
            match location.and_then(|it| it.as_mut()?.steps.get_mut(step as usize)) {
                Some(Step::Subscript(at) | Step::Substring { start: at, .. }) => {
                    *at = value.to_i64();
                }
                Some(Step::Free) | None => {}
            }
        });
    }

    /// Goes over to the procedure with the heading on this line, as whose work the evaluation of
    /// value parameters is traced.
    pub fn open(self, line: i32) {
        with(|debugger, printer| debugger.open(printer, self.segment, self.name, line));
    }

    /// Starts the evaluation of a value parameter, after [`Self::open`].
    pub fn evaluate(self, parameter: i32) {
        with(|debugger, printer| {
            let parameter = parameter as usize;
            (0..parameter).for_each(|earlier| debugger.announce(printer, self.segment, earlier));
            if !debugger.is_nameless(self.segment, parameter) {
                debugger.announce(printer, self.segment, parameter);
            }
        });
    }

    /// Traces the value that a value parameter starts with.
    pub fn evaluated(self, parameter: i32, value: &impl Shown) {
        with(|debugger, printer| {
            let (parameter, value) = (parameter as usize, value.value(debugger));
            debugger.announce(printer, self.segment, parameter);
            if debugger.level == Level::Fetches && debugger.is_nameless(self.segment, parameter) {
                debugger.say(printer, format_args!("{NAMELESS} = {value};"));
            }
            if let Some(actual) = debugger.actual(self.segment, parameter) {
                debugger.say(printer, format_args!("{}' := {value};", actual.formal));
            }
        });
    }

    /// Goes back to the caller, to evaluate an expression or execute a statement that it passed.
    pub fn reenter(self) {
        with(|debugger, printer| {
            let Some(frame) = debugger.frames.get(self.segment.0) else { return };
            let caller = Context { is_traced: debugger.context.is_traced, ..frame.outside };
            let Context { procedure, coordinate, .. } = caller;
            debugger.break_line(printer);
            debugger.say(printer, format_args!("<< PARAMETER IN {procedure} AT {coordinate:04}:"));
            debugger
                .frames
                .push(Frame { inside: caller, ..Frame::new(Kind::Reentry, debugger.context) });
            debugger.context = caller;
            if caller.is_traced {
                debugger.subject = Some(caller.activation);
            }
        });
    }

    /// Comes back from [`Self::reenter`].
    pub fn resume(self) {
        with(|debugger, printer| {
            if let Some(frame) = debugger.frames.pop_if(|frame| frame.kind == Kind::Reentry) {
                debugger.context = frame.outside;
                debugger.say(printer, format_args!(">>"));
                debugger.break_line(printer);
                if frame.outside.is_traced {
                    debugger.subject = Some(frame.outside.activation);
                }
            }
        });
    }

    /// Ends the call of a procedure without a type.
    pub fn returned(self) {
        with(|debugger, printer| debugger.leave(printer, self.segment));
    }

    /// Ends the call of a function, and traces its value.
    pub fn gave(self, value: &impl Shown) {
        with(|debugger, printer| {
            let list = if debugger.actual(self.segment, 0).is_some() { "(..)" } else { "" };
            debugger.leave(printer, self.segment);
            let value = value.value(debugger);
            debugger.say(printer, format_args!("{}{list} = {value};", self.name));
        });
    }
}

impl Segment {
    /// Adds a name, array or procedure parameter.
    pub fn formal(self, name: &'static str) {
        self.parameter(name, Role::Formal, None);
    }

    /// Adds a value parameter.
    pub fn value(self, name: &'static str, value: &impl Shown) {
        self.parameter(name, Role::Copy, Some(value));
    }

    /// Adds a result parameter.
    pub fn result(self, name: &'static str) {
        self.parameter(name, Role::Result, None);
    }

    /// Adds a value result parameter.
    pub fn value_result(self, name: &'static str, value: &impl Shown) {
        self.parameter(name, Role::Result, Some(value));
    }

    fn parameter(self, name: &'static str, role: Role, value: Option<&dyn Shown>) {
        with(|debugger, printer| {
            let Some(frame) = debugger.frames.get_mut(self.0) else { return };
            let number = frame.variables.len();
            frame.variables.push(Variable::new(name, role));
            // The caller of a formal procedure does not know the names.
            let is_evaluated = frame.actuals.get_mut(number).is_some_and(|actual| {
                actual.formal = name;
                actual.is_announced && role == Role::Copy
            });
            debugger.announce(printer, self, number);
            let location = self.variable(number as i32);
            match value.map(|value| value.value(debugger)) {
                Some(value) if is_evaluated => debugger.keep(location, value),
                Some(value) => debugger.store(printer, location, value),
                None => {}
            }
        });
    }
}

impl Debugger {
    fn actual(&self, segment: Segment, parameter: usize) -> Option<&Actual> {
        self.frames.get(segment.0)?.actuals.get(parameter)
    }

    fn break_line(&self, printer: &Printer) {
        if self.context.is_traced {
            printer.new_line();
        }
    }

    fn is_nameless(&self, segment: Segment, parameter: usize) -> bool {
        self.actual(segment, parameter).is_some_and(|actual| actual.text == NAMELESS)
    }

    fn announce(&mut self, printer: &Printer, segment: Segment, parameter: usize) {
        let actual = self.frames.get_mut(segment.0).and_then(|it| it.actuals.get_mut(parameter));
        if let Some(actual) = actual.filter(|actual| !actual.is_announced) {
            actual.is_announced = true;
            let Actual { formal, text, .. } = *actual;
            self.say(printer, format_args!("{formal} :- {text};"));
        }
    }

    fn open(&mut self, printer: &Printer, segment: Segment, procedure: &'static str, line: i32) {
        let Some(frame) = self.frames.get_mut(segment.0) else { return };
        if frame.inside.activation != frame.outside.activation {
            return;
        }
        self.activations += 1;
        self.context =
            Context { procedure, activation: self.activations, is_traced: false, ..self.context };
        frame.inside = self.context;
        let has_parameters = !frame.actuals.is_empty();
        if let Some((line, count)) = self.count(line).filter(|_| has_parameters) {
            self.show(printer, &line, count, "<PARAMETER ASSIGNMENT>");
        }
    }

    fn leave(&mut self, printer: &Printer, segment: Segment) {
        self.frames.truncate(segment.0 + 1);
        let Some(frame) = self.frames.pop() else { return };
        self.context = frame.outside;
        let caller = Some(self.context.activation);
        if self.context.is_traced && std::mem::replace(&mut self.subject, caller) != caller {
            printer.aside_line("");
            printer.new_line();
        }
        for (variable, actual) in frame.variables.iter().zip(frame.actuals) {
            if let (Role::Result, Some(location)) = (variable.role, actual.location) {
                self.store(printer, location, variable.value().unwrap_or(Value::Word("?")));
            }
        }
    }
}
