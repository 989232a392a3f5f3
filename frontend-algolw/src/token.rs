//! The basic symbols (2.1).

use crate::ast::{Constant, Infix, Linkage};

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    Identifier(String),
    Constant(Constant),
    /// `+` and `-` also stand as signs, and `*` for a free dimension.
    Operator(Infix),
    Linkage(Linkage),
    Not,
    Abs,
    Long,
    Short,
    Is,
    Integer,
    Real,
    Complex,
    Logical,
    Bits,
    String,
    Reference,
    Array,
    Procedure,
    Record,
    Value,
    Result,
    Begin,
    End,
    If,
    Then,
    Else,
    Case,
    Of,
    Goto,
    For,
    Step,
    Until,
    Do,
    While,
    Assert,
    Comma,
    Semicolon,
    Colon,
    DoubleColon,
    Period,
    Open,
    Close,
    Bar,
    Becomes,
}

impl Symbol {
    /// The reserved word with this upper-case spelling.
    pub fn reserved(word: &str) -> Option<Self> {
        Some(match word {
            "TRUE" => Self::Constant(Constant::Logical(true)),
            "FALSE" => Self::Constant(Constant::Logical(false)),
            "NULL" => Self::Constant(Constant::Null),
            "DIV" => Self::Operator(Infix::Div),
            "REM" => Self::Operator(Infix::Rem),
            "SHL" => Self::Operator(Infix::Shl),
            "SHR" => Self::Operator(Infix::Shr),
            "AND" => Self::Operator(Infix::And),
            "OR" => Self::Operator(Infix::Or),
            "ALGOL" => Self::Linkage(Linkage::Algol),
            "FORTRAN" => Self::Linkage(Linkage::Fortran),
            "ABS" => Self::Abs,
            "LONG" => Self::Long,
            "SHORT" => Self::Short,
            "IS" => Self::Is,
            "INTEGER" => Self::Integer,
            "REAL" => Self::Real,
            "COMPLEX" => Self::Complex,
            "LOGICAL" => Self::Logical,
            "BITS" => Self::Bits,
            "STRING" => Self::String,
            "REFERENCE" => Self::Reference,
            "ARRAY" => Self::Array,
            "PROCEDURE" => Self::Procedure,
            "RECORD" => Self::Record,
            "VALUE" => Self::Value,
            "RESULT" => Self::Result,
            "BEGIN" => Self::Begin,
            "END" => Self::End,
            "IF" => Self::If,
            "THEN" => Self::Then,
            "ELSE" => Self::Else,
            "CASE" => Self::Case,
            "OF" => Self::Of,
            "GOTO" => Self::Goto,
            "FOR" => Self::For,
            "STEP" => Self::Step,
            "UNTIL" => Self::Until,
            "DO" => Self::Do,
            "WHILE" => Self::While,
            "ASSERT" => Self::Assert,
            _ => return None,
        })
    }

    pub fn of_character(character: char) -> Option<Self> {
        Some(match character {
            '+' => Self::Operator(Infix::Add),
            '-' => Self::Operator(Infix::Subtract),
            '*' => Self::Operator(Infix::Multiply),
            '/' => Self::Operator(Infix::Divide),
            '=' => Self::Operator(Infix::Equal),
            '<' => Self::Operator(Infix::Less),
            '>' => Self::Operator(Infix::Greater),
            '≠' => Self::Operator(Infix::NotEqual),
            '≤' => Self::Operator(Infix::LessOrEqual),
            '≥' => Self::Operator(Infix::GreaterOrEqual),
            '¬' | '~' | '^' => Self::Not,
            ',' => Self::Comma,
            ';' => Self::Semicolon,
            ':' => Self::Colon,
            '.' => Self::Period,
            '(' => Self::Open,
            ')' => Self::Close,
            '|' | '¦' => Self::Bar,
            _ => return None,
        })
    }

    /// The symbol that this and the next make together. Blanks between them mean nothing (2.1).
    pub fn joined(&self, next: &Self) -> Option<Self> {
        use Infix::{Divide, Equal, Greater, Less, Multiply};
        Some(match (self, next) {
            (Self::Colon, Self::Operator(Equal)) => Self::Becomes,
            (Self::Colon, Self::Colon) => Self::DoubleColon,
            (Self::Not, Self::Operator(Equal)) => Self::Operator(Infix::NotEqual),
            (Self::Operator(first), Self::Operator(second)) => match (first, second) {
                (Less, Equal) => Self::Operator(Infix::LessOrEqual),
                (Greater, Equal) => Self::Operator(Infix::GreaterOrEqual),
                (Less, Greater) => Self::Operator(Infix::NotEqual),
                (Multiply, Multiply) => Self::Operator(Infix::Power),
                (Divide, Divide) => Self::Bar,
                _ => return None,
            },
            _ if self.is_word("GO") && next.is_word("TO") => Self::Goto,
            _ => return None,
        })
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self, Self::Identifier(text) if text.eq_ignore_ascii_case(word))
    }
}
