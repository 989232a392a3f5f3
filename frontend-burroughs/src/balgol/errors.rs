//! The messages of the original compiler (chapter X).

use algolx_source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Original {
    ArrayDeclaration,
    Assignment,
    BooleanOperand,
    CharacterPair,
    ConstantRange,
    DecimalPoint,
    DuplicateLabel,
    DuplicateProcedure,
    EmptySubscript,
    ExtraLeft,
    ExtraOperand,
    ExtraRight,
    FunctionArgument,
    InputDeclaration,
    Label,
    MisplacedOperation,
    MissingFinish,
    MissingOperand,
    ModArgument,
    Relation,
    ScaleFactor,
    Subscript,
    UndefinedLabel,
    VariableSymbol,
}

impl Original {
    pub fn wording(self) -> &'static str {
        match self {
            Self::ArrayDeclaration => "IMPROPER ARRAY DECLARATION",
            Self::Assignment => "IMPROPER ASSIGNMENT STATEMENT",
            Self::BooleanOperand => "IMPROPER BOOLEAN OPERAND",
            Self::CharacterPair => "IMPROPER CHARACTER PAIR",
            Self::ConstantRange => "CONSTANT OUT OF RANGE",
            Self::DecimalPoint => "MISPLACED DECIMAL POINT",
            Self::DuplicateLabel => "DUPLICATE STATEMENT LABEL",
            Self::DuplicateProcedure => "DUPLICATE PROCEDURE NAME",
            Self::EmptySubscript => "IMPROPER EMPTY SUBSCRIPT POSITION",
            Self::ExtraLeft => "EXTRA LEFT PARENTHESIS",
            Self::ExtraOperand => "EXTRA OPERAND",
            Self::ExtraRight => "EXTRA RIGHT PARENTHESIS",
            Self::FunctionArgument => "IMPROPER FUNCTION ARGUMENT",
            Self::InputDeclaration => "IMPROPER INPUT DECLARATION",
            Self::Label => "IMPROPER STATEMENT LABEL",
            Self::MisplacedOperation => "MISPLACED ARITHMETIC OPERATION",
            Self::MissingFinish => "MISSING FINISH CARD",
            Self::MissingOperand => "MISSING OPERAND",
            Self::ModArgument => "IMPROPER ARGUMENT OF MOD FUNCTION",
            Self::Relation => "IMPROPER RELATION OPERATOR",
            Self::ScaleFactor => "IMPROPER SCALE FACTOR",
            Self::Subscript => "IMPROPER SUBSCRIPT",
            Self::UndefinedLabel => "UNDEFINED LABEL",
            Self::VariableSymbol => "IMPROPER VARIABLE SYMBOL",
        }
    }

    pub fn error(self, span: Span, message: impl Into<String>, hint: &str) -> Diagnostic {
        Diagnostic::error(span, message).with_code(self.wording()).with_hint(hint)
    }
}
