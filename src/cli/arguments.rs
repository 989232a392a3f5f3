//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use algolx::{
    Arithmetic, B5500Options, Columns, CrateName, Debugging, Dialect, Edition, Encoding, Forms,
    Options,
};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

const DEFAULT_DEBUGGING: &str = "4";

/// The process's arguments. A `--debug` that no level follows is given its default, or clap would
/// take a source after it for the level.
pub fn of_process() -> Vec<OsString> {
    let mut all: Vec<_> = std::env::args_os().collect();
    let is_level = |next: &OsString| {
        next.to_str()
            .is_some_and(|text| text.chars().all(|c| c.is_ascii_digit() || ",()".contains(c)))
    };
    for at in 1..all.iter().position(|argument| argument == "--").unwrap_or(all.len()) {
        if all[at] == "--debug" && !all.get(at + 1).is_some_and(is_level) {
            all[at] = format!("--debug={DEFAULT_DEBUGGING}").into();
        }
    }
    all
}

/// Moves legacy ALGOL programs into Rust projects
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = "\
Examples:
  algolx check decks/                    find the errors in a folder of programs
  algolx run sieve.alw < cards.txt       translate, compile and run one
  algolx to-rust sieve.alw -o sieve      write it as a Rust crate
  algolx compare orbit.nua < cards.txt   see whether plain f64 would do

Exit status:
  0 done; 1 errors in the source; 2 bad usage, unreadable file or missing toolchain;
  3 the program ended in a run error; 70 a fault in algolx"
)]
pub struct Algolx {
    #[command(subcommand)]
    pub command: Command,
    /// How to give diagnostics
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 900
    )]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Write a program, or each program in a folder, as a Rust crate
    #[command(after_help = "\
Examples:
  algolx to-rust sieve.alw
  algolx to-rust main.alw sort.alw -o payroll --test-with january.txt
  algolx to-rust decks/ -o crates --runtime-dir crates/runtime")]
    ToRust(ToRust),
    /// Translate a program, compile it with rustc and run it
    #[command(after_help = "\
The card reader is standard input, and the line printer is standard output.

Examples:
  algolx run sieve.alw
  algolx run survey.bal --switch 7 < cards.txt")]
    Run(Run),
    /// Report the errors in a program, or in each program in a folder
    #[command(after_help = "\
Examples:
  algolx check sieve.alw
  algolx check sieve.alw --listing
  algolx check decks/ --message-format json")]
    Check(Check),
    /// Run a program with exact and with native arithmetic, and show the numbers that differ
    #[command(after_help = "\
Examples:
  algolx compare orbit.nua < cards.txt
  algolx compare ledger.a68 --input cards.txt --file TAPE1")]
    Compare(Compare),
    /// Rewrite a B5500 Extended ALGOL deck in Algol W
    #[command(
        name = "b5500-to-algolw",
        after_help = "\
Examples:
  algolx b5500-to-algolw deck.b55 -o deck.alw
  algolx b5500-to-algolw fragment.b55 --classic --seq"
    )]
    B5500ToAlgolw(B5500ToAlgolw),
    /// Print a completion script for a shell
    #[command(after_help = "\
Example:
  algolx completions bash > ~/.local/share/bash-completion/completions/algolx")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, or write one for each command into a folder
    #[command(after_help = "\
Examples:
  algolx man | man -l -
  algolx man -o ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
}

#[derive(Debug, Args)]
pub struct ToRust {
    #[command(flatten)]
    pub sources: Sources,
    /// The folder to write [default: named after the source]
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub translation: Translation,
    /// Put the runtime in this folder, or use the one there, so that crates share it
    #[arg(long, value_name = "DIR")]
    pub runtime_dir: Option<PathBuf>,
    /// The name of the crate [default: that of the source]
    #[arg(long)]
    pub name: Option<CrateName>,
    /// Overwrite files that have been edited
    #[arg(long)]
    pub force: bool,
    /// Run the program on this file, and write a `cargo test` that expects the same output
    #[arg(long, value_name = "DATA")]
    pub test_with: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Run {
    #[command(flatten)]
    pub sources: Sources,
    #[command(flatten)]
    pub translation: Translation,
    #[command(flatten)]
    pub console: Console,
}

#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    pub sources: Sources,
    #[command(flatten)]
    pub translation: Translation,
    /// Print the numbered source with its block nesting, and a cross-reference of identifiers
    #[arg(long)]
    pub listing: bool,
}

#[derive(Debug, Args)]
pub struct Compare {
    #[command(flatten)]
    pub sources: Sources,
    #[command(flatten)]
    pub console: Console,
    /// A tape or other file that the program reads; each run gets a copy in a folder of its own
    #[arg(long = "file", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct B5500ToAlgolw {
    /// The deck; `-` is standard input
    pub source: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub options: B5500Options,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct Sources {
    /// The main program, then any separately compiled procedures; `-` is standard input
    #[arg(required = true, value_name = "SOURCE")]
    pub paths: Vec<PathBuf>,
    /// [default: told by the extension, or else by the content]
    #[arg(long, value_parser = one_of(Dialect::ALL.map(|dialect| (dialect.name(), dialect))))]
    pub dialect: Option<Dialect>,
    /// Which Algol W of 1972 [default: june if the source needs it, else february]
    #[arg(long, value_parser = one_of([("february", Edition::February), ("june", Edition::June)]))]
    pub edition: Option<Edition>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct Reading {
    /// Which columns of a line are program; `auto` stops at 72 if there are sequence fields
    #[arg(long, default_value = "auto", display_order = 800, value_parser =
        one_of([("auto", Columns::Auto), ("72", Columns::First72), ("all", Columns::All)]))]
    pub columns: Columns,
    /// The source's encoding, if it is not UTF-8, UTF-16, Windows-1252, Latin-1 or EBCDIC
    #[arg(long, value_name = "NAME", display_order = 800)]
    pub encoding: Option<Encoding>,
}

#[derive(Debug, Args)]
pub struct Translation {
    /// The original machine's numbers, or Rust's own integers and f64
    #[arg(long, default_value = "exact", value_parser =
        one_of([("exact", Arithmetic::Exact), ("native", Arithmetic::Native)]))]
    pub arithmetic: Arithmetic,
    /// For Algol W, as a $DEBUG card: 1 dumps, 2 counts, 3 traces stores, 4 fetches, M times each.
    /// For Algol 68/19, gives run errors a traceback
    #[arg(long, value_name = "N[,M]", num_args = 0..=1, default_missing_value = DEFAULT_DEBUGGING)]
    pub debug: Option<Debugging>,
    /// Leave out the tracing, dumps and other debugging aids that the source asks for
    #[arg(long, conflicts_with = "debug")]
    pub no_debug: bool,
    /// Give every variable, parameter and jump its most general form
    #[arg(long, hide = true)]
    pub general: bool,
    /// Print the front end's intermediate representation, and stop
    #[arg(long, hide = true)]
    pub emit_ir: bool,
}

#[derive(Debug, Args)]
pub struct Console {
    /// The cards to read [default: the data in the deck, or else standard input]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Turn on a program control switch
    #[arg(long = "switch", value_name = "N", value_parser = clap::value_parser!(u32).range(0..=9))]
    pub switches: Vec<u32>,
}

impl Reading {
    pub fn options(&self) -> Options {
        Options { columns: self.columns, encoding: self.encoding, ..Options::default() }
    }
}

impl Sources {
    pub fn options(&self) -> Options {
        Options { dialect: self.dialect, edition: self.edition, ..self.reading.options() }
    }
}

impl Translation {
    pub fn options(&self, sources: &Sources) -> Options {
        let forms = if self.general { Forms::General } else { Forms::Plainest };
        let Self { arithmetic, debug, no_debug, .. } = *self;
        Options { arithmetic, debug, no_debug, forms, ..sources.options() }
    }
}

/// A parser for a type of the library, which knows nothing of clap.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.map(|(name, _)| PossibleValue::new(name)));
    names.try_map(move |given| {
        let chosen = choices.iter().find(|(name, _)| *name == given);
        chosen.map(|(_, value)| *value).ok_or("not one of the possible values")
    })
}
