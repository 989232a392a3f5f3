//! The types and operations of the runtime that translated programs use.

use algolx_ir::{
    Effect, F64, I32, Library, LibraryType, MachineNumber, NumberKind, NumberType, Routine,
    RoutineForm, Type,
};
use algolx_source::Arithmetic;

use crate::mode::Length::{Long, Short};
use crate::mode::Plain;

const EXACT: &str = "algol68";
const NATIVE: &str = "algol68::native";

/// A part of the runtime in each of the two arithmetics.
#[derive(Debug)]
pub struct Both<T> {
    exact: T,
    native: T,
}

impl<T> Both<T> {
    pub fn get(&self, arithmetic: Arithmetic) -> &T {
        match arithmetic {
            Arithmetic::Exact => &self.exact,
            Arithmetic::Native => &self.native,
        }
    }
}

pub type Operation = Both<Routine>;

impl Operation {
    const fn new(name: &'static str, form: RoutineForm, effects: Effect) -> Self {
        let exact = Routine { module: EXACT, name, form, effects };
        Self { native: Routine { module: NATIVE, ..exact }, exact }
    }

    pub const fn function(name: &'static str, effects: Effect) -> Self {
        Self::new(name, RoutineForm::Function, effects)
    }

    pub const fn method(name: &'static str, effects: Effect) -> Self {
        Self { exact: Routine::method(name, effects), native: Routine::method(name, effects) }
    }

    /// A method of the machine's numbers, for which Rust's own numbers need a function.
    pub const fn exact_method(exact: &'static str, native: &'static str) -> Self {
        let native = Routine::function(NATIVE, native, Effect::FAILS);
        Self { exact: Routine::method(exact, Effect::FAILS), native }
    }

    /// One that is named after the length of its operand only where that changes the type.
    const fn long(exact: &'static str, native: &'static str) -> Self {
        let native = Routine::function(NATIVE, native, Effect::FAILS);
        Self { exact: Routine::function(EXACT, exact, Effect::FAILS), native }
    }
}

const fn library_type(name: &'static str, is_copy: bool) -> Both<LibraryType> {
    let exact = LibraryType { module: EXACT, name, is_copy };
    Both { native: LibraryType { module: NATIVE, ..exact }, exact }
}

static IO: Both<LibraryType> = library_type("Io", false);
pub static CHAR: Both<LibraryType> = library_type("Char", true);
pub static SHARED: Both<LibraryType> = library_type("Shared", false);
pub static SHARED_ROW: Both<LibraryType> = library_type("SharedRow", false);
pub static HANDLERS: Both<LibraryType> = library_type("Handlers", false);
pub static LONG_ITEM: Both<LibraryType> = library_type("Long", false);

pub static LIBRARY: Both<Library> = Both {
    exact: Library { module: EXACT, device: &IO.exact, arrays: EXACT, features: &["algol68"] },
    native: Library { module: NATIVE, device: &IO.native, arrays: NATIVE, features: &["algol68"] },
};

const fn machine(
    name: &'static str,
    kind: NumberKind,
    literal_macro: &'static str,
    conversion: &'static str,
) -> NumberType {
    NumberType {
        name,
        kind,
        machine: Some(MachineNumber { module: EXACT, literal_macro, conversion }),
    }
}

static INT: NumberType = machine("Int", NumberKind::Integer, "", "short_int");
static LONG_INT: NumberType = machine("LongInt", NumberKind::Integer, "", "long_int");
static REAL: NumberType = machine("Real", NumberKind::Real, "real", "real");
static LONG_REAL: NumberType = machine("LongReal", NumberKind::Real, "long_real", "long");

pub fn plain_type(plain: Plain, arithmetic: Arithmetic) -> Type {
    Type::Number(match (plain, arithmetic) {
        (Plain::Bool, _) => return Type::Bool,
        (Plain::Char, _) => return Type::Library(CHAR.get(arithmetic), Vec::new()),
        (Plain::Int(_), Arithmetic::Native) => &I32,
        (Plain::Real(_), Arithmetic::Native) => &F64,
        (Plain::Int(Short), _) => &INT,
        (Plain::Int(Long), _) => &LONG_INT,
        (Plain::Real(Short), _) => &REAL,
        (Plain::Real(Long), _) => &LONG_REAL,
    })
}

// Operators (section 15).
pub static MOD: Operation = Operation::exact_method("rem_euclid", "modulo");
pub static INT_POWER: Operation = Operation::exact_method("pow", "int_power");
pub static REAL_POWER: Operation = Operation::function("raised", Effect::FAILS);
pub static ODD: Operation = Operation::function("is_odd", Effect::NONE);
pub static SIGN: Operation = Operation::function("signum", Effect::NONE);
pub static ROUND: Operation = Operation::function("round", Effect::FAILS);
pub static LONG_ROUND: Operation = Operation::long("long_round", "round");
pub static ENTIER: Operation = Operation::function("entier", Effect::FAILS);
pub static LONG_ENTIER: Operation = Operation::long("long_entier", "entier");
pub static SHORTEN_REAL: Operation = Operation::method("round_to_short", Effect::FAILS);
pub static CHAR_CODE: Operation = Operation::function("char_code", Effect::NONE);
pub static REPR: Operation = Operation::function("Char::from_code", Effect::FAILS);
pub static CHARACTER: Operation = Operation::function("Char::of", Effect::NONE);
pub static STRING: Operation = Operation::function("row_of", Effect::NONE);
pub static LOOP_LIMIT: Operation = Operation::function("loop_limit", Effect::NONE);

// Names that are kept.
const LOOKS: Effect = Effect::FAILS.and(Effect::READS_WORLD);
const CHANGES: Effect = Effect::FAILS.and(Effect::WRITES_WORLD);
pub static NEW_SHARED: Operation = Operation::function("Shared::new", Effect::ALLOCATES);
pub static NEW_SHARED_ROW: Operation = Operation::function("SharedRow::new", Effect::ALLOCATES);
pub static GET: Operation = Operation::method("get", LOOKS);
pub static SET: Operation = Operation::method("set", CHANGES);
pub static AT: Operation = Operation::method("at", Effect::FAILS);
pub static ELEMENT: Operation = Operation::method("element", Effect::FAILS);
pub static LOWER_BOUND: Operation = Operation::function("lower_bound", Effect::FAILS);
pub static UPPER_BOUND: Operation = Operation::function("upper_bound", Effect::FAILS);

// Formatted input and output (appendix 10).
pub static PUT: Operation = Operation::new("put", RoutineForm::Macro, Effect::TRANSPUT);
pub static LONG: Operation = Operation::function("Long", Effect::NONE);
pub static GET_INT: Operation = Operation::method("get_int", Effect::TRANSPUT);
pub static GET_LONG_INT: Operation = Operation::method("get_long_int", Effect::TRANSPUT);
pub static GET_REAL: Operation = Operation::method("get_real", Effect::TRANSPUT);
pub static GET_LONG_REAL: Operation = Operation::method("get_long_real", Effect::TRANSPUT);
pub static GET_CHAR: Operation = Operation::method("get_char", Effect::TRANSPUT);
pub static GET_TEXT: Operation = Operation::method("get_text", Effect::TRANSPUT);
pub static GET_ROW: Operation = Operation::method("get_row", Effect::TRANSPUT);
pub static GET_LONG_ROW: Operation = Operation::method("get_long_row", Effect::TRANSPUT);

// Errors, debugging and the end of the run (A3.5, appendix 7).
pub static ON: Operation = Operation::method("on", Effect::TRANSPUT);
pub static RESET: Operation = Operation::method("reset", Effect::TRANSPUT);
pub static CATCH: Operation = Operation::method("catch", Effect::TRANSPUT);
pub static CATCH_ANY: Operation = Operation::method("catch_any", Effect::TRANSPUT);
pub static REQUIRE_STACK: Operation = Operation::method("require_stack", Effect::TRANSPUT);
pub static CHOSEN_HANDLER: Operation = Operation::method("chosen", Effect::READS_WORLD);
pub static ENTER: Operation = Operation::method("enter", Effect::WRITES_WORLD);
pub static MARK: Operation = Operation::method("at_unit", Effect::WRITES_WORLD);
pub static DUMP_HEADING: Operation = Operation::method("dump_heading", Effect::TRANSPUT);
pub static DUMP: Operation = Operation::method("dump", Effect::TRANSPUT);
pub static DUMP_ROW: Operation = Operation::method("dump_row", Effect::TRANSPUT);
pub static STOP: Routine = Routine::function("", "stop", Effect::TRANSPUT);
pub static FAIL: Routine = Routine::function("", "fail", Effect::FAILS);
