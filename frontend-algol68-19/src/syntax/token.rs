//! The symbols of appendix 8.

use algolx_source::parse;

pub type Token = parse::Token<Kind>;
pub type Tokens<'a> = parse::Tokens<'a, Kind>;
pub type Parsed<'a, T> = parse::Parsed<'a, Kind, T>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Word {
        name: String,
        spelling: String,
    },
    Keyword(Keyword),
    Integer(String),
    Real(String),
    Quoted(String),
    Plus,
    Minus,
    Times,
    Divide,
    Up,
    Becomes,
    Equals,
    Colon,
    Semicolon,
    Comma,
    Open,
    Close,
    /// `[`, `(/` or, if angled, `<`.
    Sub {
        is_angled: bool,
    },
    Bus {
        is_angled: bool,
    },
}

macro_rules! keywords {
    ($($variant:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword {
            $($variant),*
        }

        impl Keyword {
            pub fn find(word: &str) -> Option<Self> {
                match word {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// As a diagnostic shows it.
            pub fn quoted(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("`", $text, "`")),*
                }
            }
        }
    };
}

keywords! {
    Abs "ABS" And "AND" Begin "BEGIN" Bool "BOOL" By "BY" Case "CASE" Char "CHAR" Co "CO" Do "DO"
    Else "ELSE" End "END" Entier "ENTIER" Eq "EQ" Esac "ESAC" False "FALSE" Fi "FI" For "FOR"
    From "FROM" Ge "GE" Goto "GOTO" Gt "GT" If "IF" In "IN" Int "INT" Le "LE" Leng "LENG"
    Long "LONG" Lt "LT" Lwb "LWB" Mod "MOD" Ne "NE" Not "NOT" Odd "ODD" Or "OR" Out "OUT"
    Over "OVER" Pr "PR" Proc "PROC" Real "REAL" Ref "REF" Repr "REPR" Round "ROUND" Short "SHORT"
    Sign "SIGN" Skip "SKIP" Then "THEN" To "TO" True "TRUE" Upb "UPB" While "WHILE"
}

impl Kind {
    /// The name of an identifier.
    pub fn word(&self) -> Option<&str> {
        match self {
            Self::Word { name, .. } => Some(name),
            _ => None,
        }
    }
}
