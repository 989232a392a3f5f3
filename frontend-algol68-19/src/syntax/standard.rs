//! Recognises the parts of standard Algol 68 that the subset leaves out.
//!
//! Their words are not reserved, so they are looked for only where a program has gone wrong.

use algolx_source::{Diagnostic, Span};

use super::token::{Keyword, Kind, Tokens};

pub fn beyond(span: Span, what: &str, hint: &str) -> Diagnostic {
    let message = format!("{what} is standard Algol 68, but not in the subset Algol 68/19");
    Diagnostic::error(span, message).with_hint(hint)
}

pub const LOOP_HINT: &str = "a loop is written `DO ( ... )`";
pub const COMPARISON_HINT: &str = "compare with EQ, NE, LT, LE, GE and GT";

/// The error for a word that only standard Algol 68 knows.
pub fn word(name: &str, span: Span) -> Option<Diagnostic> {
    let hint = match name {
        "STRUCT" | "OF" | "COMPL" => "keep each field in a variable or a row of its own",
        "MODE" | "UNION" => "the modes are INT, REAL, BOOL and CHAR, with LONG, REF, rows and PROC",
        "OP" | "PRIO" | "PRIORITY" => "declare a procedure in place of the operator",
        "OD" => LOOP_HINT,
        "ELIF" | "ELSF" => "write `ELSE IF`, and one more `FI`",
        "OUSE" => "write `OUT CASE`, and one more `ESAC`",
        "PRINT" | "PRINTF" | "WRITEF" | "PUTF" | "NEWLINE" | "NEWPAGE" | "WHOLE" | "FIXED" => {
            "print with PUTI, PUTR and PUTS, or with FORMAT and PUT"
        }
        "READF" | "GETF" => "read with GETI, GETR and GETS, or with FORMAT and GET",
        "STRING" | "FLEX" | "BYTES" => "declare a row with fixed bounds, such as `[1:80] CHAR`",
        "BITS" => "use a row of BOOL",
        "HEAP" | "LOC" | "NIL" | "IS" | "ISNT" => "a name comes only from declaring a variable",
        "VOID" => "a procedure is written `PROC P = ((INT I): ...)` or `PROC P = (: ...)`",
        "COMMENT" => "put a comment between two `#` or two `%`",
        "PAR" | "SEMA" => "statements are elaborated one after another",
        "PLUSAB" | "MINUSAB" | "TIMESAB" | "DIVAB" => "write it out: `X := X + 1`",
        _ => return None,
    };
    Some(beyond(span, &format!("`{name}`"), hint))
}

/// A better account of a syntax error at `at`, in the phrase that begins at `start`.
pub fn explain(start: Tokens<'_>, at: Tokens<'_>) -> Option<Diagnostic> {
    let named = |tokens: Tokens<'_>| word(tokens.peek(0)?.word()?, tokens.span());
    let passed = start.as_slice().len().saturating_sub(at.as_slice().len());
    let before = passed.checked_sub(1).map(|count| start.skip(count));
    let is_declarer = matches!(start.peek(1), Some(Kind::Word { .. } | Kind::Open));
    if let Some(diagnostic) = named(start).filter(|_| is_declarer).or_else(|| named(at)) {
        return Some(diagnostic);
    }
    let (what, hint) = match (before.and_then(|before| before.peek(0)), at.peek(0)?) {
        (Some(Kind::Plus | Kind::Minus | Kind::Times | Kind::Divide), Kind::Becomes) => {
            ("an assigning operator", "write it out: `X := X + 1`")
        }
        (Some(Kind::Keyword(Keyword::Do)), _) => ("a loop with `DO ... OD`", LOOP_HINT),
        (Some(Kind::Divide | Kind::Sub { is_angled: true }), Kind::Equals)
        | (_, Kind::Bus { is_angled: true }) => ("comparing with this sign", COMPARISON_HINT),
        (Some(Kind::Becomes | Kind::Equals), Kind::Keyword(Keyword::If | Keyword::Case)) => {
            ("a choice that yields a value", "make an assignation in each of its parts")
        }
        (_, Kind::Equals) if matches!(start.peek(0), Some(Kind::Keyword(_))) => {
            let is_formula = start.as_slice()[..passed].iter().any(|token| {
                matches!(token.kind, Kind::Keyword(Keyword::If | Keyword::While) | Kind::Equals)
            });
            is_formula.then_some(("comparing with `=`", COMPARISON_HINT))?
        }
        (Some(Kind::Word { .. }), _) => return named(before?),
        _ => return None,
    };
    Some(beyond(at.span(), what, hint))
}
