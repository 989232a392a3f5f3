//! The names of the block that encloses every program (7.8 and section 8).

use algolx_ir::{Effect, Routine};
use algolx_source::Arithmetic;

use crate::library::{ALGOLW, NATIVE};
use crate::types::{LONG_REAL, Precision, REAL, Ty};

#[derive(Clone, Copy, Debug)]
pub enum Predeclared {
    Function(&'static Function),
    Transput(Transput),
    Constant(&'static Constant),
    /// An editing variable, or the reference for an exceptional condition.
    Setting(&'static Accessors),
    ExceptionClass,
    ExceptionField(&'static Accessors),
}

/// The procedures of 7.8, which take any number of parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transput {
    Read,
    ReadOn,
    ReadCard,
    Write,
    WriteOn,
    WriteCard,
    IoControl,
    Trace,
}

pub fn find(name: &str) -> Option<Predeclared> {
    let transput = |procedure| Some(Predeclared::Transput(procedure));
    match name {
        "READ" => transput(Transput::Read),
        "READON" => transput(Transput::ReadOn),
        "READCARD" => transput(Transput::ReadCard),
        "WRITE" => transput(Transput::Write),
        "WRITEON" => transput(Transput::WriteOn),
        "WRITECARD" => transput(Transput::WriteCard),
        "IOCONTROL" => transput(Transput::IoControl),
        "TRACE" => transput(Transput::Trace),
        "EXCEPTION" => Some(Predeclared::ExceptionClass),
        _ => function(name)
            .map(Predeclared::Function)
            .or_else(|| CONSTANTS.iter().find(|it| it.name == name).map(Predeclared::Constant))
            .or_else(|| SETTINGS.iter().find(|it| it.name == name).map(Predeclared::Setting))
            .or_else(|| FIELDS.iter().find(|it| it.name == name).map(Predeclared::ExceptionField)),
    }
}

pub fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

/// Whether the name is one that February's compiler did not know.
pub fn is_from_june(name: &str) -> bool {
    matches!(name, "I_W" | "R_W" | "R_D" | "S_W" | "R_FORMAT" | "ENDFILE" | "WRITECARD")
}

/// Whether the name is that of a condition which only the System/360's operators detect.
pub fn is_hardware_condition(name: &str) -> bool {
    matches!(name, "OVFL" | "UNFL" | "DIVZERO" | "INTOVFL" | "INTDIVZERO")
}

/// A routine for each arithmetic mode.
#[derive(Debug)]
pub struct ByMode {
    exact: Routine,
    native: Routine,
}

impl ByMode {
    pub fn get(&'static self, arithmetic: Arithmetic) -> &'static Routine {
        match arithmetic {
            Arithmetic::Exact => &self.exact,
            Arithmetic::Native => &self.native,
        }
    }
}

/// A function of one value parameter.
#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub parameter: Ty,
    pub result: Ty,
    pub routine: ByMode,
}

const fn entry(name: &'static str, parameter: Ty, result: Ty, routine: ByMode) -> Function {
    Function { name, parameter, result, routine }
}

/// One function serves both modes.
const fn shared(name: &'static str) -> ByMode {
    ByMode {
        exact: Routine::function(ALGOLW, name, Effect::NONE),
        native: Routine::function(ALGOLW, name, Effect::NONE),
    }
}

/// Each mode has a function of this name.
const fn twins(name: &'static str, effects: Effect) -> ByMode {
    ByMode {
        exact: Routine::function(ALGOLW, name, effects),
        native: Routine::function(NATIVE, name, effects),
    }
}

/// A method of the System/360's reals, and a function that checks what `f64` would let pass.
const fn checked(method: &'static str, name: &'static str) -> ByMode {
    ByMode {
        exact: Routine::method(method, Effect::FAILS),
        native: Routine::function(NATIVE, name, Effect::FAILS),
    }
}

const fn part(method: &'static str) -> ByMode {
    ByMode {
        exact: Routine::method(method, Effect::NONE),
        native: Routine::method(method, Effect::NONE),
    }
}

const fn imaginary(constructor: &'static str) -> ByMode {
    ByMode {
        exact: Routine::function(ALGOLW, constructor, Effect::NONE),
        native: Routine::function(NATIVE, "Complex::imaginary", Effect::NONE),
    }
}

const COMPLEX: Ty = Ty::Complex(Precision::Short);
const LONG_COMPLEX: Ty = Ty::Complex(Precision::Long);

static FUNCTIONS: [Function; 37] = [
    entry("TRUNCATE", REAL, Ty::Integer, checked("truncate", "truncate")),
    entry("ENTIER", REAL, Ty::Integer, checked("floor", "entier")),
    entry("ROUND", REAL, Ty::Integer, checked("round", "round")),
    entry("EXPONENT", REAL, Ty::Integer, twins("exponent", Effect::NONE)),
    entry("ROUNDTOREAL", LONG_REAL, REAL, checked("round_to_short", "round_to_real")),
    entry("REALPART", COMPLEX, REAL, part("re")),
    entry("LONGREALPART", LONG_COMPLEX, LONG_REAL, part("re")),
    entry("IMAGPART", COMPLEX, REAL, part("im")),
    entry("LONGIMAGPART", LONG_COMPLEX, LONG_REAL, part("im")),
    entry("IMAG", REAL, COMPLEX, imaginary("Complex::imaginary")),
    entry("LONGIMAG", LONG_REAL, LONG_COMPLEX, imaginary("LongComplex::imaginary")),
    entry("ODD", Ty::Integer, Ty::Logical, shared("odd")),
    entry("BITSTRING", Ty::Integer, Ty::Bits, shared("bitstring")),
    entry("NUMBER", Ty::Bits, Ty::Integer, twins("number", Effect::NONE)),
    entry("DECODE", Ty::String(1), Ty::Integer, twins("decode", Effect::NONE)),
    entry("CODE", Ty::Integer, Ty::String(1), shared("code")),
    entry("BASE10", REAL, Ty::String(12), shared("base10")),
    entry("BASE16", REAL, Ty::String(12), shared("base16")),
    entry("LONGBASE10", LONG_REAL, Ty::String(20), shared("long_base10")),
    entry("LONGBASE16", LONG_REAL, Ty::String(20), shared("long_base16")),
    entry("INTBASE10", Ty::Integer, Ty::String(12), shared("int_base10")),
    entry("INTBASE16", Ty::Integer, Ty::String(12), shared("int_base16")),
    entry("SQRT", REAL, REAL, checked("sqrt", "sqrt")),
    entry("LONGSQRT", LONG_REAL, LONG_REAL, checked("sqrt", "sqrt")),
    entry("EXP", REAL, REAL, checked("exp", "exp")),
    entry("LONGEXP", LONG_REAL, LONG_REAL, checked("exp", "exp")),
    entry("LN", REAL, REAL, checked("ln", "ln")),
    entry("LONGLN", LONG_REAL, LONG_REAL, checked("ln", "ln")),
    entry("LOG", REAL, REAL, checked("log10", "log10")),
    entry("LONGLOG", LONG_REAL, LONG_REAL, checked("log10", "log10")),
    entry("SIN", REAL, REAL, checked("sin", "sin")),
    entry("LONGSIN", LONG_REAL, LONG_REAL, checked("sin", "sin")),
    entry("COS", REAL, REAL, checked("cos", "cos")),
    entry("LONGCOS", LONG_REAL, LONG_REAL, checked("cos", "cos")),
    entry("ARCTAN", REAL, REAL, checked("atan", "atan")),
    entry("LONGARCTAN", LONG_REAL, LONG_REAL, checked("atan", "atan")),
    entry("TIME", Ty::Integer, Ty::Integer, twins("time", Effect::READS_WORLD)),
];

/// A variable of 8.4 that nothing but the program looks at.
#[derive(Debug)]
pub struct Constant {
    pub name: &'static str,
    pub ty: Ty,
    pub value: ByMode,
}

const fn constant(name: &'static str, ty: Ty) -> Constant {
    let (exact, native) = (Routine::constant(ALGOLW, name), Routine::constant(NATIVE, name));
    Constant { name, ty, value: ByMode { exact, native } }
}

static CONSTANTS: [Constant; 5] = [
    constant("MAXINTEGER", Ty::Integer),
    constant("EPSILON", REAL),
    constant("LONGEPSILON", LONG_REAL),
    constant("MAXREAL", LONG_REAL),
    constant("PI", LONG_REAL),
];

/// A variable that the runtime keeps.
#[derive(Debug)]
pub struct Accessors {
    pub name: &'static str,
    pub ty: Ty,
    pub getter: Routine,
    pub setter: Routine,
}

macro_rules! accessors {
    ($effects:expr; $($name:literal $method:literal $ty:expr,)*) => {
        [$(Accessors {
            name: $name,
            ty: $ty,
            getter: Routine::method($method, Effect::READS_WORLD.and($effects)),
            setter: Routine::method(concat!("set_", $method), Effect::WRITES_WORLD.and($effects)),
        }),*]
    };
}

static SETTINGS: [Accessors; 16] = accessors![
    Effect::NONE;
    "INTFIELDSIZE" "i_w" Ty::Integer,
    "I_W" "i_w" Ty::Integer,
    "R_W" "r_w" Ty::Integer,
    "R_D" "r_d" Ty::Integer,
    "S_W" "s_w" Ty::Integer,
    "R_FORMAT" "r_format" Ty::String(1),
    "OVFL" "ovfl" Ty::Exception,
    "UNFL" "unfl" Ty::Exception,
    "DIVZERO" "divzero" Ty::Exception,
    "INTOVFL" "intovfl" Ty::Exception,
    "INTDIVZERO" "intdivzero" Ty::Exception,
    "SQRTERR" "sqrterr" Ty::Exception,
    "EXPERR" "experr" Ty::Exception,
    "LNLOGERR" "lnlogerr" Ty::Exception,
    "SINCOSERR" "sincoserr" Ty::Exception,
    "ENDFILE" "endfile" Ty::Exception,
];

/// The fields of the class `EXCEPTION`, in order.
pub static FIELDS: [Accessors; 5] = accessors![
    Effect::FAILS;
    "XCPNOTED" "noted" Ty::Logical,
    "XCPLIMIT" "limit" Ty::Integer,
    "XCPACTION" "action" Ty::Integer,
    "XCPMARK" "mark" Ty::Logical,
    "XCPMSG" "message" Ty::String(64),
];
