//! The runtime's types and routines, as the IR names them.

use algolx_ir::{
    Effect, F64, I32, I64, Library, LibraryType, MachineNumber, NumberKind, NumberType, Routine,
    Type, TypeArgument,
};
use algolx_source::Arithmetic;

use crate::ast::Ty;

const MODULE: &str = "nualgol";
const DEBUG: &str = "nualgol::debug";
const PURE: Effect = Effect::NONE;
const FAILS: Effect = Effect::FAILS;
const TRANSPUT: Effect = Effect::TRANSPUT;
/// The characters of a string lie behind its handle.
const READS: Effect = Effect::READS_WORLD;
const READS_OR_FAILS: Effect = READS.and(FAILS);
const WRITES: Effect = Effect::WRITES_WORLD.and(READS_OR_FAILS);
const ALLOCATES: Effect = Effect::ALLOCATES.and(READS_OR_FAILS);

pub static LIBRARY: Library =
    Library { module: MODULE, device: &IO, arrays: MODULE, features: &["nualgol"] };

macro_rules! library_types {
    ($module:expr; $($name:ident $rust:literal $is_copy:literal,)*) => {$(
        pub static $name: LibraryType = LibraryType { module: $module, name: $rust, is_copy: $is_copy };
    )*};
}

library_types! {
    MODULE;
    IO "Io" false,
    TEXT "Text" false,
    TRANSFER "Transfer" false,
    OUTCOME "Outcome" false,
    DEVICE "Device" false,
    MARKER "Marker" true,
    FORMAT "Format" true,
    PHRASE "Phrase" true,
    FAILURE "Failure" true,
    LENGTH_MARK "DoubleLength" true,
}

library_types! {
    DEBUG;
    LINE "Line" true,
    FRAME "Frame" true,
    LISTING "ListInput" true,
    ELEMENT_NAME "ElementName" false,
    KEPT "Kept" false,
}

/// The type of a variable that a dump can reach.
pub fn kept(value: Type) -> Type {
    Type::Library(&KEPT, vec![TypeArgument::Type(value)])
}

pub fn is_kept(ty: &Type) -> bool {
    matches!(ty, Type::Library(library, _) if **library == KEPT)
}

pub fn of(library_type: &'static LibraryType) -> Type {
    Type::Library(library_type, Vec::new())
}

/// A count, width or number that only the runtime looks at.
pub fn count_type() -> Type {
    Type::Number(&I32)
}

const fn machine(
    module: &'static str,
    name: &'static str,
    kind: NumberKind,
    literal_macro: &'static str,
    conversion: &'static str,
) -> NumberType {
    NumberType { name, kind, machine: Some(MachineNumber { module, literal_macro, conversion }) }
}

static INT: NumberType = machine("u1108", "Int", NumberKind::Integer, "", "");
static REAL: NumberType = machine("u1108", "Real", NumberKind::Real, "real", "real");
static REAL2: NumberType = machine("u1108", "Real2", NumberKind::Real, "real2", "real2");
static COMPLEX: NumberType = machine("u1108", "Complex", NumberKind::Complex, "", "complex");
static NATIVE_COMPLEX: NumberType = machine("native", "Complex", NumberKind::Complex, "", "");

pub fn type_of(ty: Ty, arithmetic: Arithmetic) -> Type {
    Type::Number(match (ty, arithmetic) {
        (Ty::Boolean, _) => return Type::Bool,
        (Ty::String, _) => return of(&TEXT),
        (Ty::Integer, Arithmetic::Exact) => &INT,
        (Ty::Real, Arithmetic::Exact) => &REAL,
        (Ty::Real2, Arithmetic::Exact) => &REAL2,
        (Ty::Complex, Arithmetic::Exact) => &COMPLEX,
        (Ty::Integer, Arithmetic::Native) => &I64,
        (Ty::Real | Ty::Real2, Arithmetic::Native) => &F64,
        (Ty::Complex, Arithmetic::Native) => &NATIVE_COMPLEX,
    })
}

/// A routine of which each arithmetic has its own.
pub struct Pair([Routine; 2]);

impl Pair {
    const fn new(name: &'static str, effects: Effect) -> Self {
        let exact = Routine::function(MODULE, name, effects);
        Self([exact, Routine::function("nualgol::native", name, effects)])
    }

    pub fn for_mode(&'static self, arithmetic: Arithmetic) -> &'static Routine {
        &self.0[usize::from(arithmetic == Arithmetic::Native)]
    }
}

pub static NEW_COMPLEX: Pair = Pair([
    Routine::function("u1108", "Complex::new", PURE),
    Routine::function("native", "Complex::new", PURE),
]);

macro_rules! routines {
    (@make pair $rust:literal $effects:ident) => { Pair::new($rust, $effects) };
    (@make function $rust:literal $effects:ident) => { Routine::function(MODULE, $rust, $effects) };
    (@make method $rust:literal $effects:ident) => { Routine::method($rust, $effects) };
    (@make list $rust:literal $effects:ident) => { Routine::list_macro(MODULE, $rust, $effects) };
    (@make constant $rust:literal $effects:ident) => { Routine::constant(MODULE, $rust) };
    (@make aid $rust:literal $effects:ident) => { Routine::function(DEBUG, $rust, $effects) };
    (@make phrase $rust:literal $effects:ident) => { Routine::function("nualgol::Phrase", $rust, $effects) };
    ($($form:ident $effects:ident -> $ty:ident { $($name:ident $rust:literal),* $(,)? })*) => {
        $($(pub static $name: $ty = routines!(@make $form $rust $effects);)*)*
    };
}

routines! {
    function FAILS -> Routine {
        SQRT "sqrt", CBROOT "cbroot", EXP "exp", LN "ln", SIN "sin", COS "cos", TAN "tan",
        ARCSIN "arcsin", ARCCOS "arccos", ARCTAN "arctan", SINH "sinh", COSH "cosh", TANH "tanh",
        POW "pow", POWI "powi", ENTIER "entier", ROUND "round", MODULO "modulo",
        CONVERTED "converted", ASSIGN_CONVERTED "assign_converted",
        DRAW "draw", RANDINT "randint", UNIFORM "uniform", NORMAL "normal", PSNORM "psnorm",
        NEGEXP "negexp", POISSON "poisson", ERLANG "erlang", DISCRETE "discrete", LINEAR "linear",
        HISTD "histd", HISTO "histo",
    }
    function PURE -> Routine {
        LARGEST "largest", SMALLEST "smallest", SIZE "size", ASKED "asked",
        TEXT_CONSTANT "Text::constant", TEXT_DIGITS "Text::digits", DOUBLE_LENGTH "DoubleLength",
        DRUM_AT "Device::drum_at", CORE "Device::core",
    }
    method PURE -> Routine { RE "re", IM "im", BACKWARD "backward" }
    pair PURE -> Pair { LENGTH "length", SIGN "sign" }
    pair READS -> Pair { RANK "rank", DRUM_POSITION "drum_position" }
    pair READS_OR_FAILS -> Pair {
        INT_OF_TEXT "int", FILE_INDEX "file_index", MAXIMUM "maximum", MINIMUM "minimum",
    }
    pair TRANSPUT -> Pair { CLOCK "clock", TIME "time" }

    function ALLOCATES -> Routine {
        BLANKS "Text::blanks", TEXT_FROM "Text::from", COLLECTING "Transfer::collecting",
    }
    method ALLOCATES -> Routine {
        COPY "copy", COPIES "copies", OF_LENGTH "of_length",
        READING "reading", WRITING "writing", POSITIONING "positioning", WITH_LABELS "with_labels",
    }
    method FAILS -> Routine {
        PART "part", AT "at", PARTS "parts", RAISE "raise", ON_FETCH "on_fetch", ON_STORE "on_store", EXIT "exit", AT_END "at_end",
    }
    method WRITES -> Routine { SET "set", SET_INTEGER "set_integer" }
    method READS_OR_FAILS -> Routine { INTEGER "integer", HAS_STOPPED "has_stopped" }
    function READS -> Routine {
        ALPHABETIC "alphabetic", NUMERIC "numeric",
        FILE "Device::file", INDEXED "Device::indexed", CARD_FILE "Device::card_file",
        PUNCH_FILE "Device::punch_file", PRINT_FILE "Device::print_file",
        KEY_WITH "Marker::key", EOF_WITH "Marker::eof",
    }

    list TRANSPUT -> Routine {
        READ_IN "read_in", WRITE_OUT "write_out", POSITION "position", TRY_READ "try_read",
        TRY_WRITE "try_write", TRY_POSITION "try_position", GET "get", PUT "put", COLLECT "collect",
    }
    method TRANSPUT -> Routine {
        FINISH "finish", END_WITH_OUTCOME "outcome", NEXT_OR "next_or", WANTS "wants",
        SUPPLY "supply", END_ELEMENTS "end_elements", REWIND "rewind", MARGIN "margin",
        PAGE_LAYOUT "page_layout", TELL_OPERATOR "tell_operator",
    }
    constant PURE -> Routine {
        CARDS "Device::Cards", PUNCH "Device::Punch", PRINTER "Device::Printer", DRUM "Device::Drum",
        KEY "Marker::KEY", EOF "Marker::EOF", EOI "Marker::EOI",
        PARAMETER_COUNT "Failure::ParameterCount", PARAMETER_TYPE "Failure::ParameterType",
        PARAMETER_KIND "Failure::ParameterKind", ILLEGAL_OPERATION "Failure::IllegalOperation",
        CONTROLLED_VARIABLE "Failure::ControlledVariable", TOO_MANY_LABELS "Failure::TooManyLabels",
        LIST_IN_LIST "Failure::ListInList", SUBSCRIPT_RANGE "Failure::SubscriptRange",
    }
    phrase PURE -> Routine {
        A "A", A_SKIP "ASkip", B "B", D "D", E "E", F "F", I "I", I_BASE "IBase", J "J", M "M",
        N "N", R "R", S "S", U "U", V "V", V_BASE "VBase", X "X",
        LITERAL "Lit", REPEAT "Repeat", WHEN "When", GROUP "Group",
    }

    aid PURE -> Routine { LINE_OF "Line::of", LIST_INPUT "ListInput::at", ELEMENT "element" }
    method TRANSPUT -> Routine {
        TRACE_LINE "trace_line", TRACE_GOTO "trace_goto", TRACE_LABEL "trace_label",
        TRACE_IF "trace_if", TABULATE_IF "tabulate_if", COUNT_IF "count_if",
        TRACE_VALUE "trace_value", TRACE_TEXT "trace_text",
        ENTER_BLOCK "enter_block", ENTER_PROCEDURE "enter_procedure", LEAVE "leave",
        LEAVE_WITH "leave_with", RESUME "resume",
        KEEP "keep", DUMP_ON_ERROR "dump_on_error", DUMP "dump", DUMP_BLOCKS "dump_blocks",
        TRACE_CALL "trace_call", CALL_FORMAL "call_formal", TRACE_ACTUAL "trace_actual",
        NEXT_STATEMENT "next_statement", CHART_TIME "chart_time", TRACE_TIME "trace_time",
        SET_CHART_INTERVAL "set_chart_interval", SET_TIME_THRESHOLD "set_time_threshold",
    }
    method READS_OR_FAILS -> Routine { VALUE "get", VALUES "values", KEPT_CONVERTED "converted" }
    method WRITES -> Routine { SET_VALUES "set_values", KEPT_ASSIGN_CONVERTED "assign_converted" }
}

pub static OUTSIDE: Routine = Routine::constant(DEBUG, "Frame::OUTSIDE");
