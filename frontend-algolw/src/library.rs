//! The parts of the runtime that the language itself needs. Section 8's are in `predeclared`.

use algolx_ir::{
    Effect, F64, I32, Library, LibraryType, MachineNumber, NumberKind, NumberType, Routine,
};
use algolx_source::Arithmetic;

pub const ALGOLW: &str = "algolw";
pub const NATIVE: &str = "algolw::native";

/// What differs between the arithmetic modes.
pub struct Machine {
    pub library: &'static Library,
    pub integer: &'static NumberType,
    pub real: &'static NumberType,
    pub long_real: &'static NumberType,
    pub complex: &'static NumberType,
    pub long_complex: &'static NumberType,
    pub exception: LibraryType,
    pub new_exception: Routine,
}

pub fn machine(arithmetic: Arithmetic) -> &'static Machine {
    match arithmetic {
        Arithmetic::Exact => &SYSTEM_360,
        Arithmetic::Native => &HOST,
    }
}

const fn s360(
    name: &'static str,
    kind: NumberKind,
    literal_macro: &'static str,
    conversion: &'static str,
) -> NumberType {
    let machine = MachineNumber { module: ALGOLW, literal_macro, conversion };
    NumberType { name, kind, machine: Some(machine) }
}

static SYSTEM_360: Machine = Machine {
    library: &Library {
        module: ALGOLW,
        device: &LibraryType { module: ALGOLW, name: "Io", is_copy: false },
        arrays: ALGOLW,
        features: &["algolw"],
    },
    integer: &s360("Int", NumberKind::Integer, "", "int"),
    real: &s360("Real", NumberKind::Real, "real", "short"),
    long_real: &s360("LongReal", NumberKind::Real, "long_real", "long"),
    complex: &s360("Complex", NumberKind::Complex, "", "complex"),
    long_complex: &s360("LongComplex", NumberKind::Complex, "", "long_complex"),
    exception: LibraryType { module: ALGOLW, name: "Exception", is_copy: false },
    new_exception: Routine::function(ALGOLW, "Exception::new", Effect::ALLOCATES),
};

static HOST_COMPLEX: NumberType = NumberType {
    name: "Complex",
    kind: NumberKind::Complex,
    machine: Some(MachineNumber { module: NATIVE, literal_macro: "", conversion: "into" }),
};

static HOST: Machine = Machine {
    library: &Library {
        module: NATIVE,
        device: &LibraryType { module: NATIVE, name: "Io", is_copy: false },
        arrays: ALGOLW,
        features: &["algolw"],
    },
    integer: &I32,
    real: &F64,
    long_real: &F64,
    complex: &HOST_COMPLEX,
    long_complex: &HOST_COMPLEX,
    exception: LibraryType { module: NATIVE, name: "Exception", is_copy: false },
    new_exception: Routine::function(NATIVE, "Exception::new", Effect::ALLOCATES),
};

pub static TEXT: LibraryType = LibraryType { module: ALGOLW, name: "Text", is_copy: true };
pub static INTO_TEXT: Routine = Routine::method("into", Effect::NONE);
pub static PADDED: Routine = Routine::function(ALGOLW, "padded", Effect::NONE);
pub static CHARACTER: Routine = Routine::method("at", Effect::FAILS);
pub static SET_CHARACTER: Routine = Routine::method("set_at", Effect::FAILS);
pub static OVERWRITE: Routine = Routine::method("overwrite", Effect::FAILS);
pub static SUBSTRING: Routine = Routine::method("sub", Effect::FAILS);
pub static SET_SUBSTRING: Routine = Routine::method("set_sub", Effect::FAILS);

pub static POWER: Routine = Routine::method("powi", Effect::FAILS);
pub static NATIVE_POWER: Routine = Routine::function(NATIVE, "power", Effect::NONE);
pub static SHIFT_LEFT: Routine = Routine::function(ALGOLW, "shl", Effect::NONE);
pub static SHIFT_RIGHT: Routine = Routine::function(ALGOLW, "shr", Effect::NONE);

pub static ENSURE: Routine = Routine::function(ALGOLW, "ensure", Effect::FAILS);
pub static NO_SUCH_CASE: Routine = Routine::function(ALGOLW, "no_such_case", Effect::FAILS);
pub static WRONG_CLASS: Routine = Routine::function(ALGOLW, "wrong_class", Effect::FAILS);
pub static WRONG_PARAMETER: Routine = Routine::function(ALGOLW, "wrong_parameter", Effect::FAILS);
pub static WRONG_PARAMETER_COUNT: Routine =
    Routine::function(ALGOLW, "wrong_parameter_count", Effect::FAILS);
pub static NOT_LINKED: Routine = Routine::function(ALGOLW, "not_linked", Effect::FAILS);

pub static WRITE: Routine = Routine::list_macro(ALGOLW, "write_line", Effect::TRANSPUT);
pub static WRITE_ON: Routine = Routine::list_macro(ALGOLW, "write_on", Effect::TRANSPUT);
pub static WRITE_CARD: Routine = Routine::method("write_card", Effect::TRANSPUT);
pub static HEX: Routine = Routine::function(ALGOLW, "Hex", Effect::NONE);
pub static WIDE: Routine = Routine::function(NATIVE, "Wide", Effect::NONE);
pub static READ: Routine = Routine::method("read", Effect::TRANSPUT);
pub static READ_ON: Routine = Routine::method("read_on", Effect::TRANSPUT);
pub static READ_CARD: Routine = Routine::method("read_card", Effect::TRANSPUT);
pub static CONTROL: Routine = Routine::method("control", Effect::TRANSPUT);
pub static NEW_CARD: Routine = Routine::method("new_card", Effect::TRANSPUT);
pub static NEW_LINE: Routine = Routine::method("new_line", Effect::TRANSPUT);
pub static NEW_PAGE: Routine = Routine::method("new_page", Effect::TRANSPUT);
pub static FEBRUARY_LAYOUT: Routine = Routine::method("use_february_layout", Effect::TRANSPUT);

pub static LIMIT_TIME: Routine = Routine::function(ALGOLW, "limit_time", Effect::TRANSPUT);
pub static LIMIT_PAGES: Routine = Routine::function(ALGOLW, "limit_pages", Effect::TRANSPUT);
pub static CHECK_TIME: Routine = Routine::function(ALGOLW, "check_time", Effect::TRANSPUT);
pub static RUN_PROGRAM: Routine = Routine::method("run_program", Effect::TRANSPUT);
pub static END_DECK: Routine = Routine::method("end_deck", Effect::TRANSPUT);
