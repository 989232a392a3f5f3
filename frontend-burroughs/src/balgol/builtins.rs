//! The names that need no declaration (chapter VII and appendix F).

/// The functions of the library (appendix F).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Float,
    Fix,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Entire,
    Arcsin,
    Arccos,
    Arctan,
    Sinh,
    Cosh,
    Tanh,
    Romxx,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Abs,
    Sign,
    Mod,
    Max,
    Min,
    Pcs,
    Library(Function),
    Read,
    Write,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Some(Self::Library(match name {
            "ABS" => return Some(Self::Abs),
            "SIGN" => return Some(Self::Sign),
            "MOD" => return Some(Self::Mod),
            "MAX" => return Some(Self::Max),
            "MIN" => return Some(Self::Min),
            "PCS" => return Some(Self::Pcs),
            "READ" => return Some(Self::Read),
            "WRITE" => return Some(Self::Write),
            "FLOAT" => Function::Float,
            "FIX" => Function::Fix,
            "SQRT" => Function::Sqrt,
            "EXP" => Function::Exp,
            "LOG" => Function::Log,
            "SIN" => Function::Sin,
            "COS" => Function::Cos,
            "TAN" => Function::Tan,
            "ENTIRE" => Function::Entire,
            "ARCSIN" => Function::Arcsin,
            "ARCCOS" => Function::Arccos,
            "ARCTAN" => Function::Arctan,
            "SINH" => Function::Sinh,
            "COSH" => Function::Cosh,
            "TANH" => Function::Tanh,
            "ROMXX" => Function::Romxx,
            _ => return None,
        }))
    }
}
