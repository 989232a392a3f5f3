//! The parts of the runtime that BALGOL programs use.

use algolx_ir::{Effect, Library, LibraryType, MachineNumber, NumberKind, NumberType, Routine};

use crate::balgol::builtins::Function;

static IO: LibraryType = LibraryType { module: "balgol", name: "Io", is_copy: false };
pub static FORMAT: LibraryType = LibraryType { module: "balgol", name: "Format", is_copy: true };

pub static FOR_CARDS: Library =
    Library { module: "balgol", device: &IO, arrays: "balgol", features: &["balgol"] };
pub static FOR_PLAIN_TEXT: Library = Library { module: "balgol::plain", ..FOR_CARDS };

pub static INT: NumberType = NumberType {
    name: "Int",
    kind: NumberKind::Integer,
    machine: Some(MachineNumber { module: "b220", literal_macro: "", conversion: "fix" }),
};
pub static REAL: NumberType = NumberType {
    name: "Real",
    kind: NumberKind::Real,
    machine: Some(MachineNumber { module: "b220", literal_macro: "real", conversion: "float" }),
};

macro_rules! routines {
    ($($name:ident = $routine:expr;)*) => {$(pub static $name: Routine = $routine;)*};
}

/// A library routine prints its message and carries on, but like a failure that must stay in order.
const REPORTS: Effect = Effect::FAILS;

const fn pure(name: &'static str) -> Routine {
    Routine::method(name, Effect::NONE)
}

const fn device(name: &'static str) -> Routine {
    Routine::method(name, Effect::TRANSPUT)
}

routines! {
    FAIL = Routine::function("", "fail", Effect::FAILS);
    STOP = Routine::function("", "stop", Effect::FAILS);
    SWITCH_INDEX = Routine::function("balgol", "switch_index", Effect::FAILS);
    PCS = pure("pcs");
    FILLED = pure("filled");
    RETYPED = pure("retyped");
    MAX = pure("max");
    MIN = pure("min");

    NEW_FORMAT = Routine::function("balgol", "Format::new", Effect::NONE);
    PUT = Routine::list_macro("balgol", "put", Effect::TRANSPUT);
    GET = Routine::list_macro("balgol", "get", Effect::TRANSPUT.and(Effect::FILLS));
    READ_ELEMENT = device("read_element");
    WRITE = device("write");
    WRITE_TEXT = device("write_text");
    BEGIN_WRITE = device("begin_write");
    END_WRITE = device("end_write");
    READ = Routine::method("read", Effect::TRANSPUT.and(Effect::RUNS_ONCE));
    READ_OR_SENTINEL = device("read_or_sentinel");
    BEGIN_READ = device("begin_read");
    BEGIN_READ_OR_SENTINEL = device("begin_read_or_sentinel");
    IS_AT_SENTINEL = device("is_at_sentinel");
    MET_SENTINEL = device("met_sentinel");

    MONITOR = device("monitor");
    LIST_LABELS = device("list_labels");
    PASS = device("pass");
    TRACES = device("traces");
    TRACES_ARRIVAL = device("traces_arrival");
    DUMP_PROGRAM = device("dump_program");
    DUMP_PROCEDURE = device("dump_procedure");
    DUMP_VARIABLES = device("dump_variables");
    DUMP_VARIABLE = device("dump_variable");
    DUMP_ARRAY = device("dump_array");
    DUMP_END = device("dump_end");

    FIX = Routine::method("fix", REPORTS);
    WORD = pure("word");
    FROM_WORD = Routine::function("b220", "Real::from_word", Effect::NONE);
    FROM_TRUTH = Routine::function("b220", "Int::from", Effect::NONE);
    SIGN = pure("sign");
    NEQ = pure("neq");
    SQUARED = pure("squared");
    ROTATING_MUL = pure("rotating_mul");
    MUL_DIV = pure("mul_div");
    MUL_MOD = pure("mul_mod");
    POW = Routine::method("pow", REPORTS);
    POWI = Routine::method("powi", REPORTS);
    POWF = Routine::method("powf", REPORTS);

    NATIVE_FIX = Routine::function("native::wide", "truncate", Effect::FAILS);
    NATIVE_POW = Routine::function("native::wide", "int_power", Effect::FAILS);
    NATIVE_FROM_TRUTH = Routine::function("", "i64::from", Effect::NONE);
    NATIVE_SIGN = Routine::function("balgol::native", "sign", Effect::NONE);
    SIGNUM = pure("signum");
}

/// The routine for a function from floating to floating.
pub fn function(function: Function, is_exact: bool) -> Option<&'static Routine> {
    macro_rules! either {
        ($exact:literal, $native:expr) => {{
            static EXACT: Routine = Routine::function("b220", $exact, REPORTS);
            static NATIVE: Routine = $native;
            Some(if is_exact { &EXACT } else { &NATIVE })
        }};
    }
    match function {
        Function::Float | Function::Fix => None,
        Function::Sqrt => either!("sqrt", pure("sqrt")),
        Function::Exp => either!("exp", pure("exp")),
        Function::Log => either!("log", pure("ln")),
        Function::Sin => either!("sin", pure("sin")),
        Function::Cos => either!("cos", pure("cos")),
        Function::Tan => either!("tan", pure("tan")),
        Function::Entire => either!("entire", pure("floor")),
        Function::Arcsin => either!("arcsin", pure("asin")),
        Function::Arccos => either!("arccos", pure("acos")),
        Function::Arctan => either!("arctan", pure("atan")),
        Function::Sinh => either!("sinh", pure("sinh")),
        Function::Cosh => either!("cosh", pure("cosh")),
        Function::Tanh => either!("tanh", pure("tanh")),
        Function::Romxx => {
            either!("romxx", Routine::function("balgol::native", "romxx", Effect::NONE))
        }
    }
}
