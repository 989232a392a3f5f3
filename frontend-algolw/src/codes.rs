//! The old compiler's messages, by the numbers and words of the Error Messages chapter.

use algolx_source::{Diagnostic, Span};

macro_rules! codes {
    ($($number:literal $name:ident $wording:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $($name = $number,)*
        }

        impl Code {
            fn wording(self) -> &'static str {
                match self {
                    $(Self::$name => $wording,)*
                }
            }
        }
    };
}

codes! {
    1001 Declaration "INCORRECTLY FORMED DECLARATION",
    1002 Constant "INCORRECT CONSTANT",
    1003 MissingEnd "MISSING \"END\"",
    1004 UnmatchedEnd "UNMATCHED \"END\"",
    1005 MissingClose "MISSING \")\"",
    1006 Character "ILLEGAL CHARACTER",
    1007 MissingPeriod "MISSING FINAL \".\"",
    1008 StringLength "INVALID STRING LENGTH",
    1009 BitsLength "INVALID BITS LENGTH",
    1010 MissingOpen "MISSING \"(\"",
    1013 NameLength "ID LENGTH > 256",
    1014 Period "UNEXPECTED \".\"",
    1016 SequenceOrder "SEQ FIELD OUT OF ORDER",
    1017 SequenceTrash "SEQ FIELD CONTAINS TRASH",
    1018 SemicolonElse "\";\" DELETED BEFORE \"ELSE\"",
    2001 Redeclared "MORE THAN ONE DECLARATION OF \"...\" IN THIS BLOCK",
    2002 Undefined "\"...\" IS UNDEFINED",
    2003 Syntax "SYNTAX ERROR",
    2004 NotClass "IDENTIFIER MUST BE RECORD CLASS ID",
    2005 Parameter "MISMATCHED PARAMETER",
    2006 ParameterCount "INCORRECT NUMBER OF ACTUAL PARAMETERS",
    2007 Dimension "INCORRECT DIMENSION",
    2009 FieldCount "INCORRECT NUMBER OF FIELDS",
    2010 StringLengths "INCOMPATIBLE STRING LENGTHS",
    2011 References "INCOMPATIBLE REFERENCES",
    2013 SpareSemicolon "\";\" SHOULD NOT FOLLOW EXPRESSION",
    2014 TestedClass "REFERENCE MUST REFER TO RECORD CLASS",
    2015 NoValue "EXPRESSION MISSING IN PROCEDURE BODY",
    2016 Alternatives "IMPROPER COMBINATION OF TYPES",
    2017 ResultActual "RESULT PARAMETER MUST BE A VARIABLE",
    2018 SpareValue "PROPER PROCEDURE ENDS WITH AN EXPRESSION",
    2019 CannotFollow "\"...\" CANNOT FOLLOW \"...\" HERE",
    2020 ArrayUse "ARRAY USED INCORRECTLY",
    2022 SubstringLength "INCORRECT STRING LENGTH",
    2025 Range "CONSTANT OUT OF RANGE",
    2026 Index "INDEX OF ARRAY OR STRING MUST BE INTEGER",
    2027 Operand "INCORRECT OPERAND TYPE(S)",
    2028 Operands "INCORRECT OPERAND TYPE(S)",
    2029 Parentheses "INCORRECT PARENTHESIZATION OF EXPRESSION",
    2030 Assignment "ASSIGNMENT INCOMPATIBILITY",
    2032 VariableUse "SIMPLE VARIABLE USED INCORRECTLY",
}

impl Code {
    pub fn error(self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.mark(Diagnostic::error(span, message))
    }

    pub fn warning(self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.mark(Diagnostic::warning(span, message))
    }

    pub fn mark(self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic { wording: Some(self.wording()), ..diagnostic.with_code(self as u16) }
    }

    pub fn marks(self, diagnostic: &Diagnostic) -> bool {
        diagnostic.code.as_ref().is_some_and(|code| code.parse() == Ok(self as u16))
    }
}
