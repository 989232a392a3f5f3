//! How B5500 symbols are written in Algol W (paper, 3a).

use super::lex::{Kind, Token};
use super::output::{Text, text};

/// Algol W's reserved words (manual, 2.1), and those that its later compilers added.
const RESERVED: &str = "ABS ALGOL AND ARRAY ASSERT BEGIN BITS BOOLEAN CASE COMMENT COMPLEX DIV DO \
    ELSE END FALSE FOR FORTRAN GO GOTO IF INTEGER IS LOGICAL LONG NOT NULL OF OR PROCEDURE REAL \
    RECORD REFERENCE REM RESULT SHL SHORT SHR STEP STRING THEN TO TRUE UNTIL VALUE WHILE";

pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

/// The predeclared names that a translation may use where the deck did not.
const PREDECLARED: &str = "BITSTRING CODE DECODE ENDFILE EXCEPTION IOCONTROL LONGARCTAN LONGCOS \
    LONGEXP LONGLN LONGSIN LONGSQRT NUMBER READCARD TRUNCATE WRITE WRITEON XCPNOTED";

/// Whether a name of the deck's must give way.
pub fn is_taken(name: &str) -> bool {
    is_reserved(name) || PREDECLARED.split(' ').any(|predeclared| predeclared == name)
}

pub fn real(long: bool) -> &'static str {
    if long { "LONG REAL" } else { "REAL" }
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A token by the paper's table alone, which leaves out what depends on the context.
pub fn symbol(token: &Token, long: bool) -> String {
    let text = match token.kind {
        Kind::Number => return token.text.replace('@', "'"),
        Kind::String => return string(&token.text),
        Kind::Arrow => ":=",
        Kind::OpenBracket => "(",
        Kind::CloseBracket => ")",
        Kind::Times => "*",
        Kind::Star => "**",
        Kind::Less => "<",
        Kind::AtMost => "<=",
        Kind::Equal => "=",
        Kind::AtLeast => ">=",
        Kind::Greater => ">",
        Kind::Unequal => "¬=",
        Kind::Not => "¬",
        Kind::Boolean => "LOGICAL",
        Kind::Alpha => "STRING(6)",
        Kind::Real => real(long),
        _ => &token.text,
    };
    text.to_owned()
}

/// A formal parameter in Algol W's terms.
pub struct Parameter {
    pub name: Text,
    pub kind: String,
    /// An array's number of subscripts; otherwise 0.
    pub rank: usize,
}

/// A parameter list, in which neighbours of one kind share a segment.
pub fn parameters(parameters: Vec<Parameter>) -> Text {
    let segment = |same: &[Parameter]| {
        let Parameter { kind, rank, .. } = &same[0];
        let kind = (!kind.is_empty()).then(|| format!("{kind} "));
        let stars = (*rank > 0).then(|| format!("({})", vec!["*"; *rank].join(",")));
        text![kind, Text::join(same.iter().map(|parameter| parameter.name.clone()), ", "), stars]
    };
    let segments = parameters.chunk_by(|a, b| a.kind == b.kind && a.rank == b.rank).map(segment);
    text!["(", Text::join(segments, "; "), ")"]
}
