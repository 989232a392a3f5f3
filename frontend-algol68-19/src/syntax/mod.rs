//! From a source file to its compilation units.

pub mod ast;
mod declaration;
mod expression;
mod lexer;
pub mod standard;
mod statement;
mod token;

use algolx_source::parse::{TokenStream, exactly, token};
use algolx_source::{Columns, Comments, Deck, Diagnostic, Outline, Severity, SourceFile};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded, terminated};

use self::ast::{CommonUse, Import, PhraseKind, Pragmat, SavedCommon, Unit, UnitBody};
use self::declaration::{declaration, declared, starts_declarer, virtual_declarer};
use self::expression::{close, colon, identifier, keyword, list, open};
use self::statement::{block, recover};
use self::token::{Keyword, Kind, Parsed, Token, Tokens};

pub struct ParsedFile {
    pub units: Vec<Unit>,
    pub comments: Comments,
    /// Those that were read.
    pub columns: Columns,
    pub diagnostics: Vec<Diagnostic>,
}

impl ParsedFile {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// The original scans 72 columns (A5.1). Whole lines are read unless they end in sequence numbers,
/// or the program is one only without what follows column 72.
pub fn parse(file: &SourceFile) -> ParsedFile {
    let whole = parse_cards(file);
    let tail = file.cards().map(|card| card.split_at(72).1).find(|tail| !tail.is_blank());
    if let Some(tail) = tail.filter(|_| whole.has_errors() && file.columns == Columns::Auto) {
        let mut cut = parse_cards(&SourceFile { columns: Columns::First72, ..file.clone() });
        if !cut.has_errors() {
            let warning = Diagnostic::warning(tail.span, "all text after column 72 is ignored");
            cut.diagnostics.push(warning.with_hint("pass `--columns 72` to say that it should be"));
            return cut;
        }
    }
    whole
}

fn parse_cards(file: &SourceFile) -> ParsedFile {
    let deck = Deck::new(file, file.cards());
    let lexed = lexer::lex(file, &deck.text());
    let stream = TokenStream::new(file, lexed.tokens);
    let mut units = Vec::new();
    let mut input = stream.start();
    loop {
        match unit(input) {
            Ok((rest, unit)) => {
                units.push(unit);
                input = rest;
            }
            Err(error) => {
                recover(input, error);
                break;
            }
        }
        if input.is_empty() {
            break;
        }
    }
    // What the parser makes of a broken symbol is seldom worth reading.
    let first_broken = lexed.diagnostics.first().map(|diagnostic| diagnostic.span.start);
    let mut diagnostics = stream.take_diagnostics();
    diagnostics.retain(|error| {
        let is_at_the_end = error.span.range().is_empty();
        first_broken.is_none_or(|broken| error.span.end < broken && !is_at_the_end)
    });
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span);
    diagnostics.extend(lexed.diagnostics);
    diagnostics.extend(deck.diagnostics);
    ParsedFile {
        units,
        comments: Comments::new(lexed.comments),
        columns: file.columns,
        diagnostics,
    }
}

fn tokens(file: &SourceFile) -> Vec<Token> {
    lexer::lex(file, &Deck::new(file, file.cards()).text()).tokens
}

/// Adds the blocks that `BEGIN` and `END` make, whatever is wrong between them.
pub fn add_blocks(file: &SourceFile, outline: &mut Outline) {
    let [begin, end] = [Keyword::Begin, Keyword::End].map(Kind::Keyword);
    outline.add_bracketed(&tokens(file), &begin, &end);
}

/// Whether the symbols are this dialect's rather than another ALGOL's.
pub fn recognises(file: &SourceFile) -> bool {
    let tokens = tokens(file);
    let kinds: Vec<_> = tokens.iter().map(|token| &token.kind).collect();
    let is_foreign =
        |kind: &&Kind| matches!(kind.word(), Some("INTEGER" | "PROCEDURE" | "COMMENT"));
    let is_typical = |pair: &[&Kind]| match pair {
        [Kind::Keyword(Keyword::Fi | Keyword::Esac), _] => true,
        [Kind::Keyword(Keyword::Int | Keyword::Proc | Keyword::Bool), Kind::Word { .. }] => true,
        [Kind::Bus { .. }, Kind::Keyword(Keyword::Real | Keyword::Char)] => true,
        [Kind::Word { name, .. }, Kind::Open] => {
            matches!(name.as_str(), "PUTS" | "PUTI" | "PUTR" | "PUTLI" | "PUTLR" | "PUTB")
        }
        _ => false,
    };
    !kinds.iter().any(is_foreign) && kinds.windows(2).any(is_typical)
}

/// A word that is a keyword only where the grammar expects it.
fn contextual<'a>(word: &'static str, what: &'static str) -> impl Fn(Tokens<'a>) -> Parsed<'a, ()> {
    token(what, move |kind: &Kind| (kind.word() == Some(word)).then_some(()))
}

fn unit(start: Tokens<'_>) -> Parsed<'_, Unit> {
    let (mut input, mut pragmats, mut commons) = (start, Vec::new(), Vec::new());
    loop {
        (input, _) = match input.peek(0) {
            Some(Kind::Keyword(Keyword::Pr)) => terminated(pragmat_list, keyword(Keyword::Pr))
                .map(|more| pragmats.extend(more))
                .parse(input.skip(1))?,
            Some(Kind::Keyword(Keyword::Co)) => terminated(list(common_use), keyword(Keyword::Co))
                .map(|more| commons.extend(more))
                .parse(input.skip(1))
                .map_err(|error| {
                    let hint = "`CO ... CO` lists commons; a comment stands between two `#`";
                    input.reject(input.diagnose(error).with_hint(hint))
                })?,
            _ => break,
        };
    }
    let (rest, body) = if starts_declarer(input) { separate(input)? } else { main(input)? };
    Ok((rest, Unit { pragmats, commons, body, span: start.span_to(rest) }))
}

fn separate(input: Tokens<'_>) -> Parsed<'_, UnitBody> {
    match declaration(input)? {
        (rest, PhraseKind::Procedure(procedure)) => Ok((rest, UnitBody::Procedure(procedure))),
        (rest, _) => {
            let message = "only a procedure may be declared outside the main program";
            let error = Diagnostic::error(input.span_to(rest), message);
            Err(input.reject(error.with_hint("a program stands between BEGIN and END")))
        }
    }
}

fn main(input: Tokens<'_>) -> Parsed<'_, UnitBody> {
    let is_labelled = input.peek(1) == Some(&Kind::Colon);
    if !is_labelled && input.peek(0) != Some(&Kind::Keyword(Keyword::Begin)) {
        let error = input.diagnose(input.expected("a program or a procedure"));
        let standard = match input.peek(0) {
            Some(Kind::Word { name, .. }) => standard::word(name, error.span),
            Some(Kind::Open) => {
                Some(standard::beyond(error.span, "a program in parentheses", "use BEGIN and END"))
            }
            _ => None,
        };
        let hint = "a program stands between BEGIN and END; no `;` follows it, and data cards \
            are read from standard input";
        return Err(input.reject(standard.unwrap_or(error.with_hint(hint))));
    }
    let saved = preceded(contextual("SAVE", "`SAVE`"), list(saved_common));
    (opt(terminated(identifier, colon)), block, opt(saved))
        .map(|(label, block, saved)| UnitBody::Main {
            label,
            block,
            saved: saved.unwrap_or_default(),
        })
        .parse(input)
}

fn pragmat_list(input: Tokens<'_>) -> Parsed<'_, Vec<Pragmat>> {
    let declarer = |input| {
        (opt(contextual("FORT", "`FORT`")), virtual_declarer)
            .map(|(fortran, mode)| (fortran.is_some(), mode))
            .parse(input)
    };
    let (rest, items) = declared(declarer, input)?;
    let pragmat = |((is_fortran, mode), name)| Pragmat { name, mode, is_fortran };
    Ok((rest, items.into_iter().map(pragmat).collect()))
}

fn saved_common(input: Tokens<'_>) -> Parsed<'_, SavedCommon> {
    let members = || {
        let all = contextual("ALL", "`ALL`").map(|()| None);
        alt((all, delimited(open, list(identifier), close).map(Some)))
    };
    let unnamed = members().map(|members| (None, members));
    let (rest, (name, members)) = alt((unnamed, (identifier.map(Some), members()))).parse(input)?;
    Ok((rest, SavedCommon { name, members, span: input.span_to(rest) }))
}

fn common_use(input: Tokens<'_>) -> Parsed<'_, CommonUse> {
    let import = |input| {
        (identifier, opt(preceded(exactly(Kind::Equals, "`=`"), cut(identifier))))
            .map(|(local, saved)| Import { saved: saved.unwrap_or_else(|| local.clone()), local })
            .parse(input)
    };
    (identifier, opt(delimited(open, list(import), cut(close))))
        .map(|(name, members)| CommonUse { name, members })
        .parse(input)
}
