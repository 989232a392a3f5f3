//! The basic symbols (2.1).

use algolx_ir::Note;

/// A basic symbol, with the comments and blank lines that stand before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Lexeme {
    pub symbol: Symbol,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    /// In capitals.
    Identifier(String),
    Word(Word),
    /// As it is written, since a format reads `.2` differently from an expression.
    Number(String),
    String(String),
    Sign(Sign),
    /// Stands after the last symbol, to hold the last comments.
    EndOfText,
}

macro_rules! spellings {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $spelling:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, $spelling)),*];

            /// For a message.
            pub fn quoted(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("`", $spelling, "`")),*
                }
            }
        }
    };
}

spellings! {
    /// The reserved identifiers of 2.5.1, but for `COMMENT`.
    Word {
        Algol "ALGOL", And "AND", Array "ARRAY", Assembler "ASSEMBLER", Begin "BEGIN",
        Boolean "BOOLEAN", Complex "COMPLEX", Do "DO", Else "ELSE", End "END", Eqiv "EQIV",
        Eql "EQL", External "EXTERNAL", False "FALSE", For "FOR", Format "FORMAT",
        Fortran "FORTRAN", Geq "GEQ", Go "GO", Goto "GOTO", Gtr "GTR", If "IF", Impl "IMPL",
        Integer "INTEGER", Label "LABEL", Leq "LEQ", Library "LIBRARY", List "LIST",
        Local "LOCAL", Lss "LSS", Neq "NEQ", Not "NOT", Off "OFF", Option "OPTION", Or "OR",
        Procedure "PROCEDURE", Real "REAL", Real2 "REAL2", Sleuth "SLEUTH", Step "STEP",
        String "STRING", Switch "SWITCH", Then "THEN", To "TO", True "TRUE", Until "UNTIL",
        Value "VALUE", While "WHILE", Xor "XOR",
    }
}

spellings! {
    /// Each sign comes before any that is a prefix of it.
    Sign {
        Power "**", IntegerDivide "//", Plus "+", Minus "-", Times "*", Divide "/", Assign "=",
        Open "(", Close ")", Comma ",", Separator "$", Colon ":", Less "<", Greater ">", Point ".",
    }
}

/// The other ways to write a sign (appendix E).
pub const ALTERNATIVES: &[(Sign, &str)] = &[
    (Sign::Assign, ":="),
    (Sign::Colon, ".."),
    (Sign::Open, "["),
    (Sign::Close, "]"),
    (Sign::Separator, ";"),
];
