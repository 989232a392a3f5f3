//! Translates Burroughs B5500 Extended ALGOL to Algol W source.
//!
//! "The paper" in these modules is Stanford's 1968 description of its translator, and "the manual"
//! is the Algol W Reference Manual of 1972.

mod ast;
mod classic;
mod deck;
mod flag;
mod lex;
mod model;
mod outline;
mod output;
mod parse;
mod repair;
mod spelling;
mod start;

use algolx_source::{Diagnostic, Outcome, Severity, SourceFile, Span};

use self::deck::Cards;
use self::flag::Advice;
use self::lex::Lexed;
use self::model::Model;
pub use self::outline::outline;
use self::output::Text;
use self::parse::Grammar;
use self::start::Start;
pub use self::start::recognises;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Keeps the program's meaning, and flags only what cannot be kept.
    #[default]
    Repair,
    /// Does what the 1968 translator did.
    Classic,
}

/// `long` and `sequenced` hold until a `$` card says otherwise. [`Mode::Repair`] always starts
/// long.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub mode: Mode,
    pub long: bool,
    pub sequenced: bool,
    /// In [`Mode::Repair`], make comments of `DUMP` and of a `MONITOR` of variables.
    pub no_debug: bool,
}

/// A deck in Algol W.
#[derive(Clone, Debug)]
pub struct AlgolW {
    /// The program's cards.
    pub program: String,
    /// For each of them, the card of the deck from which it came.
    pub origins: Vec<Span>,
    /// The deck's data cards.
    pub data: Option<String>,
    /// A warning for each construct that is left to be translated by hand.
    pub flags: Vec<Diagnostic>,
}

impl AlgolW {
    /// The program and its data, as one Algol W deck.
    pub fn deck(&self) -> String {
        match &self.data {
            Some(data) => format!("{}%DATA\n{data}", self.program),
            None => self.program.clone(),
        }
    }
}

/// The outcome's diagnostics do not include the [flags](AlgolW::flags).
pub fn translate(file: &SourceFile, options: &Options) -> Outcome<AlgolW> {
    let cards = Cards::new(file, options);
    let mut diagnostics = cards.diagnostics.clone();
    let translation = match options.mode {
        Mode::Classic => classic(&cards, &mut diagnostics),
        Mode::Repair => repaired(&cards, options, &mut diagnostics),
    };
    let translation = translation.map_err(|errors| diagnostics.extend(errors)).ok();
    Outcome::new(translation, in_order(diagnostics))
}

type Attempt = Result<AlgolW, Vec<Diagnostic>>;

fn classic(cards: &Cards<'_>, warnings: &mut Vec<Diagnostic>) -> Attempt {
    let lexed = lex::lex(cards, 0).map_err(|error| vec![error])?;
    let as_warning =
        |fault: &Diagnostic| Diagnostic { severity: Severity::Warning, ..fault.clone() };
    warnings.extend(lexed.faults.iter().map(as_warning));
    let (text, flags) = classic::translate(cards, &lexed.tokens);
    Ok(finish(cards, &lexed, &text, flags, None))
}

fn repaired(cards: &Cards<'_>, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Attempt {
    let (start, block) = start::find(cards).map_err(|error| vec![error])?;
    let mut found = Vec::new();
    let mut attempt = repaired_from(start, cards, options, &mut found);
    if let (Err(_), Some(block)) = (&attempt, block) {
        let mut others = Vec::new();
        let second = repaired_from(block, cards, options, &mut others);
        if second.is_ok() && others.iter().all(|other| other.severity == Severity::Warning) {
            (attempt, found) = (second, others);
        }
    }
    diagnostics.append(&mut found);
    attempt
}

fn repaired_from(
    start: Start,
    cards: &Cards<'_>,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Attempt {
    let lexed = lex::lex(cards, start.offset).map_err(|error| vec![error])?;
    diagnostics.extend(lexed.faults.iter().cloned());
    let (program, errors) = Grammar::new(cards.file, &lexed.tokens).program(start.is_fragment);
    let program = program.filter(|_| errors.is_empty()).ok_or(errors)?;
    let (mut model, errors) = Model::new(cards, &lexed.tokens, &program, options.no_debug);
    if !errors.is_empty() {
        return Err(errors);
    }
    model.analyse(&program);
    let is_whole = !start.is_fragment && cards.includes.is_empty();
    let (mut text, mut findings) = repair::translate(&model, cards, &program, is_whole);
    diagnostics.append(&mut findings.others);
    if !cards.includes.is_empty() {
        findings.flags.extend(cards.includes.iter().map(|card| INCLUDE.at(*card)));
        text = text.around(output::Piece::Flag, "");
    }
    let reader = model.reader.map(|reader| lexed.tokens[model[reader].at].text.as_str());
    Ok(finish(cards, &lexed, &text, findings.flags, reader))
}

fn finish(
    cards: &Cards<'_>,
    lexed: &Lexed,
    text: &Text,
    flags: Vec<Diagnostic>,
    reader: Option<&str>,
) -> AlgolW {
    let output = output::lay_out(text, cards, lexed);
    AlgolW {
        program: output::punch(&output, cards),
        origins: output.iter().map(|card| cards.span_of(card.line)).collect(),
        data: cards.data(lexed.end, reader),
        flags: in_order(flags),
    }
}

/// A part of the deck that is written twice in Algol W is reported once.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    diagnostics.dedup();
    diagnostics
}

const INCLUDE: Advice = Advice(
    "this card calls for text from a library tape",
    "put that text in its place and translate again",
);
