//! From cards to tokens, with every DEFINE expanded.

mod scan;
mod scopes;
mod token;

use std::collections::BTreeSet;

use algolx_source::{Diagnostic, Span};

use self::scan::Scanner;
use self::scopes::{Definition, Scopes};
pub use self::token::{Kind, Note, PHRASE_LETTERS, Pos, Token, plain};
use super::deck::Cards;
use super::spelling::is_reserved;

/// How many DEFINEs may be open at once, each called for by the text of the one before.
const DEFINE_DEPTH_LIMIT: usize = 100;
/// How many symbols the DEFINEs of a deck may supply in all.
const DEFINE_SYMBOL_LIMIT: usize = 1_000_000;
/// How many characters those symbols may have.
const DEFINE_CHARACTER_LIMIT: usize = 8_000_000;

const DEFINE_PARAMETER_LIMIT: usize = 100;

/// A deck as tokens. The last is [`Kind::Eof`].
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub notes: Vec<Note>,
    /// The offset at which the program ended.
    pub end: usize,
    /// Faults that leave the tokens usable.
    pub faults: Vec<Diagnostic>,
    pub defines: Defines,
}

/// The defined names, which the tokens no longer show.
#[derive(Default)]
pub struct Defines {
    pub names: Vec<Token>,
    /// Where each use was punched, and where the name that it stands for was.
    pub uses: BTreeSet<(Span, Span)>,
}

/// Scans from offset `start` to the final `END.`; the text before `start` becomes a comment.
pub fn lex(cards: &Cards<'_>, start: usize) -> Result<Lexed, Diagnostic> {
    let mut scanner = Scanner::new(cards, 0);
    if !only_comments_before(cards, start) {
        scanner.title(start);
    }
    let mut expander = Expander {
        scanner,
        scopes: Scopes::default(),
        pending: Vec::new(),
        tokens: Vec::new(),
        notes: Vec::new(),
        remark: None,
        supplied: (0, 0),
        defines: Defines::default(),
    };
    expander.run()?;
    let Expander { scanner, tokens, notes, defines, .. } = expander;
    Ok(Lexed { tokens, notes, end: scanner.offset, faults: scanner.errors, defines })
}

fn only_comments_before(cards: &Cards<'_>, start: usize) -> bool {
    Scanner::new(cards, 0).next_token().span.start as usize >= start
}

/// The tokens from offset `start` on, as punched.
pub fn unexpanded<'a>(cards: &'a Cards<'a>, start: usize) -> impl Iterator<Item = Token> {
    let mut scanner = Scanner::new(cards, start);
    std::iter::repeat_with(move || scanner.next_token()).take_while(|token| token.kind != Kind::Eof)
}

/// A token, and how many DEFINEs were open when it was supplied.
type Supplied = (Token, usize);

struct Expander<'a> {
    scanner: Scanner<'a>,
    scopes: Scopes,
    /// The next token is the last.
    pending: Vec<Supplied>,
    tokens: Vec<Token>,
    notes: Vec<Note>,
    /// The words after the latest END, which go after its semicolon.
    remark: Option<Note>,
    /// The symbols and the characters that DEFINEs have supplied.
    supplied: (usize, usize),
    defines: Defines,
}

impl Expander<'_> {
    fn take(&mut self) -> Supplied {
        self.pending.pop().unwrap_or_else(|| (self.scanner.next_token(), 0))
    }

    fn push(&mut self, mut token: Token) {
        token.at = self.tokens.len();
        let follows = usize::from(token.kind == Kind::Semicolon && self.scanner.notes.is_empty());
        let remark = self.remark.take().map(|note| Note { before: token.at + follows, ..note });
        self.notes.extend(remark);
        self.notes
            .extend(self.scanner.notes.drain(..).map(|note| Note { before: token.at, ..note }));
        self.tokens.push(token);
    }

    fn run(&mut self) -> Result<(), Diagnostic> {
        loop {
            let (mut token, depth) = self.take();
            if token.kind == Kind::Name && !self.scopes.takes_literally(&token.text) {
                if let Some(definition) = self.scopes.definition(&token.text) {
                    self.expand(&token, depth + 1, &definition)?;
                    continue;
                }
                let built_in = Kind::of_built_in(&token.text);
                let built_in = built_in.filter(|_| !self.scopes.is_declared(&token.text));
                token.kind = built_in.unwrap_or(Kind::Name);
            }
            // The paper prints `#` for `≠`.
            if token.kind == Kind::Crosshatch {
                token.kind = Kind::Unequal;
            }
            let kind = token.kind;
            let follows_end = self.tokens.last().is_some_and(|last| last.kind == Kind::End);
            let is_final = kind == Kind::Period && follows_end && self.scopes.blocks == 0;
            let eof = Token { kind: Kind::Eof, text: String::new(), ..token };
            self.scopes.pass(&token);
            self.push(token);
            match kind {
                Kind::Eof => return Ok(()),
                Kind::Define => self.declare_defines(),
                Kind::End if self.pending.is_empty() => self.keep_end_remark(),
                _ if is_final => self.pending = vec![(eof, 0)],
                _ => {}
            }
        }
    }

    /// Algol W allows one identifier after END. More than that becomes a comment.
    fn keep_end_remark(&mut self) {
        let remark = self.scanner.end_remark(self.scopes.blocks == 0);
        let Some(end) = self.tokens.last_mut().filter(|_| !remark.is_empty()) else { return };
        let is_word = remark.chars().all(|c| c.is_ascii_alphanumeric());
        if is_word && remark.starts_with(char::is_alphabetic) && !is_reserved(&remark) {
            end.text = format!("END {remark}");
        } else {
            let (line, cards) = (end.line, vec![format!("COMMENT {remark};")]);
            self.remark = Some(Note { before: 0, line, last_line: line, gap: 1, cards });
        }
    }

    /// Takes the next token as a part of a DEFINE declaration, if it is wanted there.
    fn quote(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<Token> {
        let (token, depth) = self.take();
        if token.kind == Kind::Eof || !wanted(token.kind) {
            self.pending.push((token, depth));
            return None;
        }
        let quote = if token.kind == Kind::String { "\"" } else { "" };
        let text = format!("{quote}{}{quote}", token.text);
        self.push(Token { kind: Kind::Quoted, text, ..token });
        Some(token)
    }

    fn declare_defines(&mut self) {
        while self.declare_define().is_some() {
            if self.quote(|kind| kind == Kind::Comma).is_none() {
                return;
            }
        }
        let span = self.tokens.last().map(|token| token.span).unwrap_or_default();
        let error = Diagnostic::error(span, "this DEFINE is incomplete");
        self.scanner.errors.push(error.with_hint(format!(
            "its form is `DEFINE NAME = text #;`, with at most {DEFINE_PARAMETER_LIMIT} parameters"
        )));
    }

    fn declare_define(&mut self) -> Option<()> {
        let name = self.quote(|kind| kind == Kind::Name)?;
        let mut parameters = Vec::new();
        if self.quote(|kind| kind.nesting() > 0).is_some() {
            while let Some(token) = self.quote(|kind| matches!(kind, Kind::Name | Kind::Comma)) {
                parameters.extend((token.kind == Kind::Name).then_some(token.text));
            }
            self.quote(|kind| kind.nesting() < 0)
                .filter(|_| parameters.len() <= DEFINE_PARAMETER_LIMIT)?;
        }
        self.quote(|kind| matches!(kind, Kind::Equal | Kind::Arrow))?;
        let mut text: Vec<Token> = Vec::new();
        // The text may hold DEFINE declarations, each with a `#` of its own.
        let (mut open, mut in_declaration) = (0_usize, false);
        loop {
            let token = self.quote(|_| true)?;
            let previous = text.last().map(|token| token.kind);
            match token.kind {
                Kind::Crosshatch if open == 0 => break,
                Kind::Crosshatch => open -= 1,
                Kind::Define => (open, in_declaration) = (open + 1, true),
                Kind::Comma if in_declaration && previous == Some(Kind::Crosshatch) => open += 1,
                Kind::Name if previous == Some(Kind::End) && !parameters.contains(&token.text) => {
                    continue;
                }
                _ => {}
            }
            text.push(token);
        }
        self.scopes.declare(&name.text, Some(Definition { origin: name.origin, parameters, text }));
        self.defines.names.push(name);
        Some(())
    }

    /// The texts in brackets after a defined name. Commas within inner brackets do not part them.
    fn arguments(&mut self) -> Option<Vec<Vec<Token>>> {
        let (open, depth) = self.take();
        if open.kind.nesting() <= 0 {
            self.pending.push((open, depth));
            return None;
        }
        let (mut arguments, mut level) = (vec![Vec::new()], 0);
        loop {
            let (token, depth) = self.take();
            level += token.kind.nesting();
            match token.kind {
                Kind::Eof => {
                    self.pending.push((token, depth));
                    return None;
                }
                _ if level < 0 => return Some(arguments),
                Kind::Comma if level == 0 => arguments.push(Vec::new()),
                _ => arguments.last_mut()?.push(token),
            }
        }
    }

    fn expand(&mut self, name: &Token, depth: usize, of: &Definition) -> Result<(), Diagnostic> {
        if depth > DEFINE_DEPTH_LIMIT {
            let limit = format!("DEFINEs are nested more than {DEFINE_DEPTH_LIMIT} deep here");
            return Err(past_limit(name, &limit));
        }
        self.defines.uses.insert((name.origin, of.origin));
        let wanted = of.parameters.len();
        let arguments = if wanted == 0 { Vec::new() } else { self.arguments().unwrap_or_default() };
        if arguments.len() != wanted {
            self.scanner.errors.push(wrong_arguments(name.span, &name.text, wanted));
        }
        let mut expansion = Vec::new();
        for token in &of.text {
            let index = of.parameters.iter().position(|parameter| token.is_name(parameter));
            let argument = index.and_then(|index| arguments.get(index));
            let tokens = argument.map_or(std::slice::from_ref(token), Vec::as_slice);
            self.count(name, tokens)?;
            for (number, part) in tokens.iter().enumerate() {
                let gap = if number == 0 { token.gap } else { part.gap }.min(1);
                let gap = if expansion.is_empty() { name.gap } else { gap };
                let placed = Token { span: name.span, line: name.line, gap, ..part.clone() };
                expansion.push((placed, depth));
            }
        }
        self.pending.extend(expansion.into_iter().rev());
        Ok(())
    }

    fn count(&mut self, name: &Token, tokens: &[Token]) -> Result<(), Diagnostic> {
        self.supplied.0 += tokens.len().max(1);
        self.supplied.1 += tokens.iter().map(|token| token.text.len()).sum::<usize>();
        let limit = if self.supplied.0 > DEFINE_SYMBOL_LIMIT {
            format!("{DEFINE_SYMBOL_LIMIT} symbols")
        } else if self.supplied.1 > DEFINE_CHARACTER_LIMIT {
            format!("{DEFINE_CHARACTER_LIMIT} characters")
        } else {
            return Ok(());
        };
        Err(past_limit(name, &format!("the deck's DEFINEs expand to more than {limit}")))
    }
}

fn past_limit(name: &Token, message: &str) -> Diagnostic {
    let hint = format!("see whether the text of `{}` leads back to itself", name.text);
    Diagnostic::error(name.span, message).with_hint(hint)
}

fn wrong_arguments(span: Span, name: &str, wanted: usize) -> Diagnostic {
    let plural = if wanted == 1 { "" } else { "s" };
    Diagnostic::error(span, format!("the DEFINE `{name}` takes {wanted} argument{plural}"))
        .with_hint("put them after its name, in `( )` or `[ ]`")
}
