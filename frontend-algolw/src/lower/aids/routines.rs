//! The runtime's side of the debugging aids.

use algolx_ir::{Effect, LibraryType, Routine, Type};

const DEBUG: &str = "algolw::debug";

macro_rules! types {
    ($($function:ident $name:literal $is_copy:literal,)*) => {$(
        pub fn $function() -> Type {
            static TYPE: LibraryType = LibraryType { module: DEBUG, name: $name, is_copy: $is_copy };
            Type::Library(&TYPE, Vec::new())
        }
    )*};
}

types! {
    call "Call" true,
    level "Level" true,
    line "Line" true,
    location "Location" false,
    new_record "NewRecord" true,
    segment "Segment" true,
}

const fn function(name: &'static str) -> Routine {
    Routine::function(DEBUG, name, Effect::TRANSPUT)
}

const fn method(name: &'static str) -> Routine {
    Routine::method(name, Effect::TRANSPUT)
}

pub static DUMP: Routine = Routine::constant(DEBUG, "Level::Dump");
pub static COUNTS: Routine = Routine::constant(DEBUG, "Level::Counts");
pub static STORES: Routine = Routine::constant(DEBUG, "Level::Stores");
pub static FETCHES: Routine = Routine::constant(DEBUG, "Level::Fetches");
pub static COUNTED: Routine = Routine::function(DEBUG, "Line::counted", Effect::NONE);
pub static LISTED: Routine = Routine::function(DEBUG, "Line::listed", Effect::NONE);
pub static START: Routine = function("start");
pub static FINISH: Routine = function("finish");
pub static STATEMENT: Routine = function("statement");
pub static AGAIN: Routine = function("again");
pub static DECIDED: Routine = function("decided");
pub static TRACE: Routine = function("trace");

pub static BEGIN: Routine = function("begin");
pub static DECLARE: Routine = method("declare");
pub static DIMENSION: Routine = method("dimension");
pub static ARRIVE: Routine = method("arrive");
pub static END: Routine = method("end");

pub static VARIABLE: Routine = Routine::method("variable", Effect::NONE);
pub static FIELD: Routine = function("field");
pub static PREDECLARED: Routine = Routine::function(DEBUG, "predeclared", Effect::NONE);
pub static AT: Routine = Routine::method("at", Effect::NONE);
pub static FREE: Routine = Routine::method("free", Effect::NONE);
pub static SUBSTRING: Routine = Routine::method("substring", Effect::NONE);
pub static FETCHED: Routine = function("fetched");
pub static STORED: Routine = function("stored");
pub static NEW_RECORD: Routine = function("new_record");
pub static INITIAL: Routine = method("initial");
pub static MADE: Routine = method("made");

pub static CALL: Routine = function("call");
pub static PASS: Routine = method("pass");
pub static LEND: Routine = method("lend");
pub static SELECTED: Routine = method("selected");
pub static OPEN: Routine = method("open");
pub static EVALUATE: Routine = method("evaluate");
pub static EVALUATED: Routine = method("evaluated");
pub static REENTER: Routine = method("reenter");
pub static RESUME: Routine = method("resume");
pub static RETURNED: Routine = method("returned");
pub static GAVE: Routine = method("gave");
pub static ENTER: Routine = function("enter");
pub static FORMAL: Routine = method("formal");
pub static VALUE: Routine = method("value");
pub static RESULT: Routine = method("result");
pub static VALUE_RESULT: Routine = method("value_result");
