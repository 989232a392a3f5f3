//! The procedures that every program may use (appendix 3), and the runtime's names for them.

use algolx_ir::Effect;

use crate::mode::Length::{Long, Short};
use crate::mode::{Mode, Plain};
use crate::runtime::Operation;

#[derive(Debug)]
pub struct Procedure {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub delivery: Delivery,
    pub errors: Codes,
    pub operation: Operation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// An `INT` that is a position, a length or a unit.
    Count,
    Value(Plain),
    /// `[] CHAR`
    String,
    /// A `REF [] CHAR` that is only read.
    Source,
    /// A `REF [] CHAR` that is written.
    Buffer,
}

/// What a procedure gives back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Nothing,
    /// It ends the run.
    Never,
    /// A value, as a mathematical function does.
    Function(Plain),
    /// A value, through one more parameter.
    Assigned(Plain),
    /// The end of a file, by calling one more parameter.
    EndOfFile,
}

/// The procedures that are not simply a call of the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    Get,
    Put,
    On,
    Reset,
    Stop,
    Dump,
}

#[derive(Clone, Copy, Debug)]
pub enum Entry {
    Procedure(&'static Procedure),
    Special(Special),
}

/// A set of the run errors' codes (A7.5).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Codes(u128);

impl Codes {
    pub const ALL: Self = Self(u128::MAX);
    pub const STORAGE: Self = Self::of(&[0]);
    /// A subscript out of bounds, or rows with unequal bounds.
    pub const BOUNDS: Self = Self::of(&[1]);
    pub const GET: Self = Self::of(&[15, 16, 19, 20, 71, 73, 74, 75, 76, 77]);
    pub const PUT: Self = Self::of(&[17, 18, 21, 22, 23, 24, 71, 73, 74, 75, 76]);
    pub const RESET: Self = Self::of(&[96]);
    pub const ON: Self = Self::of(&[97]);

    pub const fn is_code(number: i64) -> bool {
        matches!(number, 0..100)
    }

    /// Leaves out any number that is no code.
    pub const fn of(mut codes: &[i64]) -> Self {
        let mut set = 0;
        while let [code, rest @ ..] = codes {
            if Self::is_code(*code) {
                set |= 1 << *code;
            }
            codes = rest;
        }
        Self(set)
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Entry {
    pub fn find(name: &str) -> Option<Self> {
        let special = match name {
            "GET" => Special::Get,
            "PUT" => Special::Put,
            "ON" => Special::On,
            "RESET" => Special::Reset,
            "STOP" => Special::Stop,
            "DUMP" => Special::Dump,
            _ => return PROCEDURES.iter().find(|known| known.name == name).map(Self::Procedure),
        };
        Some(Self::Special(special))
    }

    /// The modes of the parameters, or `None` if they are not the same in every call.
    pub fn parameters(self) -> Option<Vec<Mode>> {
        match self {
            Self::Special(Special::Get | Special::Put) => None,
            Self::Special(Special::On) => Some(vec![Mode::INT, Mode::PROC]),
            Self::Special(Special::Reset) => Some(vec![Mode::INT]),
            Self::Special(Special::Stop | Special::Dump) => Some(Vec::new()),
            Self::Procedure(procedure) => {
                let last = match procedure.delivery {
                    Delivery::Nothing | Delivery::Never | Delivery::Function(_) => None,
                    Delivery::Assigned(plain) => Some(Mode::Plain(plain).name()),
                    Delivery::EndOfFile => Some(Mode::PROC),
                };
                let modes = procedure.parameters.iter().map(|parameter| match parameter {
                    Count => Mode::INT,
                    Value(plain) => Mode::Plain(*plain),
                    Parameter::String => Mode::string(),
                    Source | Buffer => Mode::string().name(),
                });
                Some(modes.chain(last).collect())
            }
        }
    }
}

use Parameter::{Buffer, Count, Source, Value};

const INT: Plain = Plain::Int(Short);
const LONG_INT: Plain = Plain::Int(Long);
const REAL: Plain = Plain::Real(Short);
const LONG_REAL: Plain = Plain::Real(Long);
const BOOL: Plain = Plain::Bool;
const STRING: Parameter = Parameter::String;

impl Procedure {
    const fn function(
        name: &'static str,
        runtime: &'static str,
        parameters: &'static [Parameter],
        errors: &[i64],
    ) -> Self {
        // A buffer may be a handle, whose elements lie outside the variables.
        let effects = Effect::FAILS.and(Effect::READS_WORLD);
        let operation = Operation::function(runtime, effects);
        let errors = Codes::of(errors);
        Self { name, parameters, delivery: Delivery::Nothing, errors, operation }
    }

    const fn editing(
        name: &'static str,
        runtime: &'static str,
        parameters: &'static [Parameter],
        errors: &[i64],
    ) -> Self {
        let operation = Operation::function(runtime, Effect::TRANSPUT);
        Self { operation, ..Self::function(name, runtime, parameters, errors) }
    }

    const fn device(
        name: &'static str,
        runtime: &'static str,
        parameters: &'static [Parameter],
        errors: &[i64],
    ) -> Self {
        let operation = Operation::method(runtime, Effect::TRANSPUT);
        Self { operation, ..Self::function(name, runtime, parameters, errors) }
    }

    const fn short_math(name: &'static str, runtime: &'static str, errors: &[i64]) -> Self {
        let operation = Operation::exact_method(runtime, runtime);
        let delivery = Delivery::Function(REAL);
        Self { name, parameters: &[Value(REAL)], delivery, errors: Codes::of(errors), operation }
    }

    /// Native reals have one type, so there the name tells which error code applies.
    const fn long_math(name: &'static str, native: &'static str, errors: &[i64]) -> Self {
        let operation = Operation::exact_method(native.split_at("long_".len()).1, native);
        let (parameters, delivery) = (&[Value(LONG_REAL)], Delivery::Function(LONG_REAL));
        Self { name, parameters, delivery, errors: Codes::of(errors), operation }
    }

    const fn assigning(self, result: Plain) -> Self {
        Self { delivery: Delivery::Assigned(result), ..self }
    }

    const fn until_end(self) -> Self {
        Self { delivery: Delivery::EndOfFile, ..self }
    }
}

const FIELD_IN: &[Parameter] = &[Source, Count, Count];
const FIELD_OUT: &[Parameter] = &[Buffer, Count, Count];
const REAL_OUT: &[Parameter] = &[Buffer, Count, Count, Count, Value(REAL)];
const LONG_REAL_OUT: &[Parameter] = &[Buffer, Count, Count, Count, Value(LONG_REAL)];

static PROCEDURES: &[Procedure] = &[
    // A3.2
    Procedure::short_math("EXP", "exp", &[50]),
    Procedure::short_math("LN", "ln", &[51]),
    Procedure::short_math("SQRT", "sqrt", &[52]),
    Procedure::short_math("SIN", "sin", &[53]),
    Procedure::short_math("COS", "cos", &[54]),
    Procedure::short_math("TAN", "tan", &[55]),
    Procedure::short_math("ARSIN", "asin", &[56]),
    Procedure::short_math("ARCOS", "acos", &[57]),
    Procedure::short_math("ARTAN", "atan", &[]),
    Procedure::long_math("LEXP", "long_exp", &[59]),
    Procedure::long_math("LLN", "long_ln", &[60]),
    Procedure::long_math("LSQRT", "long_sqrt", &[61]),
    Procedure::long_math("LSIN", "long_sin", &[62]),
    Procedure::long_math("LCOS", "long_cos", &[63]),
    Procedure::long_math("LTAN", "long_tan", &[64]),
    Procedure::long_math("LARSIN", "long_asin", &[65]),
    Procedure::long_math("LARCOS", "long_acos", &[66]),
    Procedure::long_math("LARTAN", "long_atan", &[]),
    // A3.3
    Procedure::function("COMP", "compare_text", &[STRING, Count, STRING, Count, Count], &[10])
        .assigning(INT),
    Procedure::editing("TRC", "copy_text", &[Source, Count, Buffer, Count, Count], &[11]),
    Procedure::editing("FILL", "fill_text", &[Buffer, Count, Count, STRING], &[12]),
    Procedure::function("INB", "parse_bool", FIELD_IN, &[13]).assigning(BOOL),
    Procedure::editing("OUTB", "edit_bool", &[Buffer, Count, Count, Value(BOOL)], &[14]),
    Procedure::function("INI", "parse_int", FIELD_IN, &[15]).assigning(INT),
    Procedure::function("INLI", "parse_long_int", FIELD_IN, &[16]).assigning(LONG_INT),
    Procedure::editing("OUTI", "edit_int", &[Buffer, Count, Count, Count], &[17]),
    Procedure::editing("OUTLI", "edit_long_int", &[Buffer, Count, Count, Value(LONG_INT)], &[18]),
    Procedure::function("INR", "parse_real", FIELD_IN, &[19]).assigning(REAL),
    Procedure::function("INLR", "parse_long_real", FIELD_IN, &[20]).assigning(LONG_REAL),
    Procedure::editing("OUTR", "edit_real", REAL_OUT, &[21]),
    Procedure::editing("OUTFR", "edit_fixed", REAL_OUT, &[22]),
    Procedure::editing("OUTLR", "edit_long_real", LONG_REAL_OUT, &[23]),
    Procedure::editing("OUTFLR", "edit_long_fixed", LONG_REAL_OUT, &[24]),
    // A3.4
    Procedure::device("WRITE", "write", &[Count, Source, Count, Count], &[30]),
    Procedure::device("LINE", "skip_lines", &[Count], &[30]),
    Procedure::device("PAGE", "new_page", &[], &[]),
    Procedure::device("READ", "read", FIELD_OUT, &[31]),
    Procedure::device("PUNCH", "punch", FIELD_IN, &[32]),
    Procedure::device("ACCEPT", "accept", FIELD_OUT, &[33, 38]),
    Procedure::device("DISPLY", "display", FIELD_IN, &[34]),
    Procedure::device("TAPER", "read_tape", &[Count, Buffer, Count, Count], &[35]).until_end(),
    Procedure::device("TAPEW", "write_tape", &[Count, Source, Count, Count], &[35]),
    Procedure::device("WTM", "write_tape_mark", &[Count], &[35]),
    Procedure::device("REW", "rewind", &[Count], &[35]),
    Procedure::device("BSR", "backspace", &[Count], &[35]),
    Procedure::device("CLOSE", "close_file", &[STRING], &[36]),
    Procedure::device("DISKR", "read_disk", &[STRING, Count, Buffer, Count, Count], &[37])
        .until_end(),
    Procedure::device("DISKW", "write_disk", &[STRING, Count, Source, Count, Count], &[37]),
    Procedure::device("FORMAT", "format", &[Count, STRING], &[70, 72]),
    // A3.5
    Procedure::device("TAKE", "take", FIELD_OUT, &[12, 31]).until_end(),
    Procedure { delivery: Delivery::Never, ..Procedure::device("EOF", "end_of_file", &[], &[]) },
    Procedure::device("GETI", "read_int", &[], &[15, 31]).assigning(INT),
    Procedure::device("GETLI", "read_long_int", &[], &[16, 31]).assigning(LONG_INT),
    Procedure::device("GETR", "read_real", &[], &[19, 31]).assigning(REAL),
    Procedure::device("GETLR", "read_long_real", &[], &[20, 31]).assigning(LONG_REAL),
    Procedure::device("GETB", "read_bool", &[], &[13, 31]).assigning(BOOL),
    Procedure::device("GETS", "read_text", &[Buffer], &[31]),
    Procedure::device("PUTI", "print_int", &[Count], &[]),
    Procedure::device("PUTLI", "print_int", &[Value(LONG_INT)], &[]),
    Procedure::device("PUTR", "print_real", &[Value(REAL)], &[]),
    Procedure::device("PUTLR", "print_long_real", &[Value(LONG_REAL)], &[]),
    Procedure::device("PUTB", "print_bool", &[Value(BOOL)], &[]),
    Procedure::device("PUTS", "print", &[STRING], &[30]),
    Procedure::editing("BLANK", "blank_out", &[Buffer], &[]),
    Procedure::editing("DATE", "edit_date", &[Buffer], &[98]),
    Procedure::editing("TIME", "edit_time", &[Buffer], &[99]),
    Procedure::device("CP", "host_command", &[STRING], &[]),
    Procedure::device("CMS", "host_command", &[STRING], &[]),
];
