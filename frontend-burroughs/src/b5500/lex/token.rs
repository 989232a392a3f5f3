//! The symbols of B5500 Extended ALGOL, in all their spellings.

use algolx_source::Span;

/// The index of a token in the deck, once DEFINEs are expanded.
pub type Pos = usize;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name, Number, String,
    Arrow, Plus, Minus, Times, Slash, Star, Ampersand,
    Less, AtMost, Equal, AtLeast, Greater, Unequal,
    Open, Close, OpenBracket, CloseBracket, Comma, Semicolon, Colon, Period, Crosshatch,
    Alpha, And, Array, Begin, Boolean, Define, Div, Do, Else, End, Eqv, False, File, For, Format,
    Go, If, Imp, Integer, Label, List, Mod, Not, Or, Own, Procedure, Real, Step, Stream, Switch,
    Then, To, True, Until, Value, While,
    /// A part of a DEFINE declaration, which means nothing until it is expanded.
    Quoted,
    /// A character that has no use outside strings and comments.
    Stray,
    /// The last token of every deck.
    Eof,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// As punched, but in capitals. A string has no quotes.
    pub text: String,
    /// For a token that a DEFINE supplied, this and `line` are those of the defined name.
    pub span: Span,
    pub line: usize,
    /// Where it was punched, which may be in the text of a DEFINE.
    pub origin: Span,
    /// The blanks between this token and the one before.
    pub gap: usize,
    pub at: Pos,
}

/// A comment, with `COMMENT` before it and `;` after it.
#[derive(Clone, Debug)]
pub struct Note {
    pub before: Pos,
    pub line: usize,
    pub last_line: usize,
    pub gap: usize,
    /// Its cards. All but the first start in column 1.
    pub cards: Vec<String>,
}

/// The letters with which the editing phrases of a format start.
pub const PHRASE_LETTERS: &str = "ADEFILORSTUVX";

/// Longer spellings come before their prefixes. The paper prints `<<` and `>>` for `≤` and `≥`.
#[rustfmt::skip]
pub const SYMBOLS: &[(&str, Kind)] = &[
    (":=", Kind::Arrow), ("←", Kind::Arrow), ("~", Kind::Arrow), ("_", Kind::Arrow),
    ("×", Kind::Times), ("⊗", Kind::Times), ("|", Kind::Times),
    ("≤", Kind::AtMost), ("{", Kind::AtMost), ("<=", Kind::AtMost), ("<<", Kind::AtMost),
    ("≥", Kind::AtLeast), ("}", Kind::AtLeast), (">=", Kind::AtLeast), (">>", Kind::AtLeast),
    ("≠", Kind::Unequal), ("!", Kind::Unequal), ("¬=", Kind::Unequal), ("¬", Kind::Not),
    ("<", Kind::Less), ("=", Kind::Equal), (">", Kind::Greater),
    ("+", Kind::Plus), ("-", Kind::Minus), ("/", Kind::Slash), ("*", Kind::Star),
    ("&", Kind::Ampersand), ("(", Kind::Open), (")", Kind::Close),
    ("[", Kind::OpenBracket), ("]", Kind::CloseBracket), (",", Kind::Comma),
    (";", Kind::Semicolon), (":", Kind::Colon), (".", Kind::Period), ("#", Kind::Crosshatch),
];

impl Kind {
    /// The words that shape declarations and expressions. Those that only start a statement, as
    /// READ and FILL do, are left to the parser.
    #[rustfmt::skip]
    pub fn of_word(word: &str) -> Self {
        match word {
            "ALPHA" => Self::Alpha, "AND" => Self::And, "ARRAY" => Self::Array,
            "BEGIN" => Self::Begin, "BOOLEAN" => Self::Boolean, "DEFINE" => Self::Define,
            "DIV" => Self::Div, "DO" => Self::Do, "ELSE" => Self::Else, "END" => Self::End,
            "EQV" => Self::Eqv, "FALSE" => Self::False, "FILE" => Self::File, "FOR" => Self::For,
            "FORMAT" => Self::Format, "GO" => Self::Go, "IF" => Self::If, "IMP" => Self::Imp,
            "INTEGER" => Self::Integer, "LABEL" => Self::Label, "LIST" => Self::List,
            "MOD" => Self::Mod, "NOT" => Self::Not, "OR" => Self::Or, "OWN" => Self::Own,
            "PROCEDURE" => Self::Procedure, "REAL" => Self::Real, "STEP" => Self::Step,
            "STREAM" => Self::Stream, "SWITCH" => Self::Switch, "THEN" => Self::Then,
            "TO" => Self::To, "TRUE" => Self::True, "UNTIL" => Self::Until,
            "VALUE" => Self::Value, "WHILE" => Self::While,
            _ => Self::Name,
        }
    }

    /// The compiler's built-in DEFINEs, which a program may declare for itself.
    #[rustfmt::skip]
    pub fn of_built_in(word: &str) -> Option<Self> {
        Some(match word {
            "TIMES" => Self::Times, "LB" => Self::OpenBracket, "RB" => Self::CloseBracket,
            "LSS" => Self::Less, "LEQ" => Self::AtMost, "EQL" => Self::Equal,
            "GEQ" => Self::AtLeast, "GTR" => Self::Greater, "NEQ" => Self::Unequal,
            _ => return None,
        })
    }

    pub fn is_type(self) -> bool {
        matches!(self, Self::Real | Self::Integer | Self::Boolean | Self::Alpha)
    }

    /// Whether names are declared or specified after this word.
    pub fn is_declarator(self) -> bool {
        use Kind::{Array, File, Format, Label, List, Procedure, Switch};
        self.is_type() || matches!(self, Array | File | Format | Label | List | Procedure | Switch)
    }

    pub fn is_relation(self) -> bool {
        use Kind::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        matches!(self, Less | AtMost | Equal | AtLeast | Greater | Unequal)
    }

    /// How this changes the depth of brackets.
    pub fn nesting(self) -> isize {
        match self {
            Self::Open | Self::OpenBracket => 1,
            Self::Close | Self::CloseBracket => -1,
            _ => 0,
        }
    }
}

impl Token {
    pub fn is_name(&self, name: &str) -> bool {
        self.kind == Kind::Name && self.text == name
    }
}

/// Text in the ASCII stand-ins for the five glyphs that the System/360 lacks.
pub fn plain(text: &str) -> String {
    let stand_in = |character| match character {
        '←' => '~',
        '×' | '⊗' => '|',
        '≠' => '!',
        '≤' => '{',
        '≥' => '}',
        other => other,
    };
    text.chars().map(stand_in).collect()
}
