//! `algolx compare`

use std::fs;
use std::io::{self, IsTerminal, Read};

use algolx::{Arithmetic, Cache, Error, Options, Translated};

use crate::arguments::Compare;
use crate::numbers::{Difference, Line};
use crate::report::{self, Reporter, Stream, count, table};
use crate::run::{self, Captured};
use crate::{DONE, Status};

/// How many differing numbers are listed. All are counted.
const LISTED: usize = 40;

pub fn execute(arguments: &Compare, reporter: &Reporter) -> Result<Status, Error> {
    let options = arguments.sources.options();
    let sources = algolx::read(&arguments.sources.paths, &options)?;
    let translate = |arithmetic| algolx::translate(&sources, &Options { arithmetic, ..options });
    let (exact, native) = (translate(Arithmetic::Exact)?, translate(Arithmetic::Native)?);
    reporter.diagnostics(&exact.warnings);
    let input = input(arguments, &exact, reporter)?;
    let cache = Cache::of_user()?;
    let run = |program| {
        run::capture(
            &cache.compile(program)?,
            &arguments.console.switches,
            &input,
            &arguments.files,
        )
    };
    report::print(describe(&run(&exact)?, &run(&native)?).as_bytes())
}

fn input(arguments: &Compare, program: &Translated, reporter: &Reporter) -> Result<Vec<u8>, Error> {
    match (&arguments.console.input, &program.data) {
        (Some(path), _) => fs::read(path).map_err(Error::io("read", path)),
        (None, Some(cards)) => Ok(cards.clone().into_bytes()),
        (None, None) if io::stdin().is_terminal() => {
            reporter.say(Stream::Error, "note: running with no data; give some with --input\n");
            Ok(Vec::new())
        }
        (None, None) => {
            let mut cards = Vec::new();
            io::stdin().read_to_end(&mut cards).map_err(Error::io("read", "standard input"))?;
            Ok(cards)
        }
    }
}

/// How two outputs differ, as far as they can be matched line for line.
#[derive(Default)]
struct Comparison<'a> {
    numbers: usize,
    /// With the line, and the exact and the native text.
    differences: Vec<(usize, [&'a str; 2], Difference)>,
    /// The first line that differs in more than the values of its numbers.
    parting: Option<(usize, [Option<&'a str>; 2])>,
}

impl<'a> Comparison<'a> {
    fn new(exact: &'a str, native: &'a str) -> Self {
        let mut comparison = Self::default();
        let (mut exact, mut native) = (exact.lines(), native.lines());
        for number in 1.. {
            let texts = [exact.next(), native.next()];
            match texts.map(|text| text.map(Line::new)) {
                [None, None] => break,
                [Some(a), Some(b)] if a.words == b.words && a.numbers.len() == b.numbers.len() => {
                    comparison.numbers += a.numbers.len();
                    let pairs = a.numbers.iter().zip(&b.numbers);
                    comparison.differences.extend(
                        pairs.filter_map(|(a, b)| {
                            Some((number, [a.text, b.text], a.difference(b)?))
                        }),
                    );
                }
                lines => {
                    comparison.parting.get_or_insert((number, texts));
                    if lines.iter().any(Option::is_none) {
                        break;
                    }
                }
            }
        }
        comparison
    }
}

fn describe(exact: &Captured, native: &Captured) -> String {
    let outputs = [exact, native].map(|run| String::from_utf8_lossy(&run.output));
    let Comparison { numbers, differences, parting } = Comparison::new(&outputs[0], &outputs[1]);
    let mut text = String::new();
    let all = count(numbers, "printed number");
    if let Some((line, _, worst)) = differences.iter().min_by_key(|(.., gap)| gap.agreeing) {
        let mut rows = vec![["line", "exact", "native", "digits that differ"].map(String::from)];
        rows.extend(differences.iter().take(LISTED).map(|(line, [exact, native], gap)| {
            let digits = format!("{} of {}", gap.printed - gap.agreeing, gap.printed);
            [line.to_string(), exact.to_string(), native.to_string(), digits]
        }));
        text += &table(&rows);
        if differences.len() > LISTED {
            text += &format!("  ... and {} more\n", differences.len() - LISTED);
        }
        let (differing, agreeing) = (differences.len(), count(worst.agreeing, "significant digit"));
        let verb = if differing == 1 { "differs" } else { "differ" };
        text += &format!(
            "{differing} of {all} {verb}. The worst, on line {line}, agrees to {agreeing}.\n"
        );
    } else if parting.is_none() && exact.status == native.status {
        text += &format!(
            "No difference in {all}: on this input, native arithmetic gives the same results.\n"
        );
    }
    if let Some((line, texts)) = parting {
        let [exact, native] = texts.map(|text| text.unwrap_or("(no more output)"));
        text += &format!(
            "Line {line} differs in more than its numbers, so the runs may have taken different \
             paths:\n  exact:  {exact}\n  native: {native}\n"
        );
    }
    for (name, run) in [("exact", exact), ("native", native)] {
        if run.status != DONE {
            text += &format!("The {name} run ended in an error: {}\n", run.report.trim_end());
        }
    }
    text
}
