//! Translates programs in both ways, and judges the results.

use std::collections::BTreeSet;
use std::io;

use algolx::{Arithmetic, Error, Forms, MessageKind, Options, SourceFile, Translated};
use algolx_source::FileId;

use crate::reference;
use crate::toolchain::{Complaint, Ending, Goal, Modules, Run, Toolchain};

pub struct Case {
    pub source: String,
    pub arithmetic: Arithmetic,
    pub expected: Run,
}

/// Where a program went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Translation,
    Compilation,
    Run,
    Lint,
}

#[derive(Clone)]
pub struct Failure {
    pub stage: Stage,
    /// The same for the programs that seem to have met the same fault.
    pub kind: String,
    pub detail: String,
}

#[derive(Default)]
pub struct Verdict {
    pub failure: Option<Failure>,
    /// What the default translation holds, which shows how far the programs reach.
    pub features: Vec<&'static str>,
    pub lints: BTreeSet<String>,
}

/// What to do with clippy.
pub enum Lints {
    Skip,
    Tally,
    /// Count this lint as a failure, so that it is shrunk.
    Pursue(String),
}

const FORMS: [(&str, Forms); 2] = [("default", Forms::Plainest), ("general", Forms::General)];

/// Forms of Rust, each with the text that gives it away.
const FEATURES: [(&str, &str); 11] = [
    ("a constant", "const "),
    ("a state struct", "&mut self"),
    ("a swap", "swap("),
    ("a clone", ".clone()"),
    ("a cell", "Cell"),
    ("a name parameter with a setter", "Accessors("),
    ("an `impl Fn`", "impl Fn("),
    ("an `impl FnMut`", "impl FnMut("),
    ("a `dyn Fn`", "dyn Fn("),
    ("a jump out of a procedure", "enum Jump"),
    ("a jump that names its activation", "Activation"),
];

fn files(source: &str) -> [SourceFile; 1] {
    [SourceFile::new(FileId(0), "random.alw".to_owned(), source)]
}

pub fn check(source: &str) -> Result<(), Error> {
    algolx::check(&files(source), &Options::default()).map(drop)
}

impl Case {
    /// `None` if the reference evaluator cannot say what the program does.
    pub fn new(source: String, arithmetic: Arithmetic) -> Option<Self> {
        Some(Self { expected: reference::run(&source)?, source, arithmetic })
    }

    fn translate(&self, form: &str, forms: Forms) -> Result<Translated, Failure> {
        let options = Options { arithmetic: self.arithmetic, forms, ..Options::default() };
        algolx::translate(&files(&self.source), &options).map_err(|error| {
            let kind = match &error {
                Error::Source(diagnostics) => {
                    let first =
                        diagnostics.messages().into_iter().find(|m| m.kind == MessageKind::Error);
                    format!("refused: {}", first.map(|message| message.text).unwrap_or_default())
                }
                other => format!("{form} form: {other}"),
            };
            Failure::new(Stage::Translation, &kind, error.to_string())
        })
    }
}

impl Failure {
    /// The kind is the first line of `summary`, without the names and numbers in it.
    fn new(stage: Stage, summary: &str, detail: String) -> Self {
        let line = summary.lines().next().unwrap_or_default();
        let unquoted = line.split('`').step_by(2).collect::<Vec<_>>().join("_");
        let is_particular = |word: &str| word.contains(char::is_numeric) && !word.starts_with("E0");
        let words = unquoted.split(' ').map(|word| if is_particular(word) { "_" } else { word });
        Self { stage, kind: words.collect::<Vec<_>>().join(" "), detail }
    }

    fn of_complaint(stage: Stage, form: &str, complaint: &Complaint) -> Self {
        let summary = format!("{form} form: {} {}", complaint.code, complaint.message);
        Self::new(stage, &summary, complaint.rendered.clone())
    }
}

/// Takes the cases through every stage up to `last`.
pub fn judge(
    toolchain: &Toolchain,
    cases: &[Case],
    last: Stage,
    lints: &Lints,
) -> io::Result<Vec<Verdict>> {
    let module = |form: &str, number: usize| format!("{form}_{number}");
    let (mut modules, mut verdicts) = (Modules::new(), Vec::new());
    for (number, case) in cases.iter().enumerate() {
        verdicts.push(match FORMS.map(|(form, forms)| case.translate(form, forms)) {
            [Ok(default), Ok(general)] => {
                let held = FEATURES.iter().filter(|(_, text)| default.lib_rs.contains(text));
                let plain = default.compromises.is_empty().then_some("only plain forms");
                let features = held.map(|(feature, _)| *feature).chain(plain).collect();
                modules.insert(module("default", number), default.lib_rs);
                modules.insert(module("general", number), general.lib_rs);
                Verdict { features, ..Verdict::default() }
            }
            [Err(failure), _] | [_, Err(failure)] => {
                Verdict { failure: Some(failure), ..Verdict::default() }
            }
        });
    }
    if last == Stage::Translation {
        return Ok(verdicts);
    }

    let goal = if last == Stage::Compilation { Goal::Check } else { Goal::Link };
    let errors = toolchain.build(modules.clone(), goal)?;
    for (number, verdict) in verdicts.iter_mut().enumerate() {
        let error = FORMS.iter().find_map(|(form, _)| {
            let error = errors.iter().find(|error| error.module == module(form, number))?;
            Some(Failure::of_complaint(Stage::Compilation, form, error))
        });
        verdict.failure = verdict.failure.take().or(error);
        if verdict.failure.is_none() && last >= Stage::Run {
            let expected = &cases[number].expected;
            for (form, _) in FORMS {
                let run = toolchain.run(&module(form, number), expected.lines.len())?;
                verdict.failure = verdict.failure.take().or(compare(form, &run, expected));
            }
        }
    }
    if last < Stage::Lint || matches!(lints, Lints::Skip) {
        return Ok(verdicts);
    }

    modules
        .retain(|name, _| name.starts_with("default") && errors.iter().all(|e| e.module != *name));
    let complaints = toolchain.lint(&modules)?;
    for (number, verdict) in verdicts.iter_mut().enumerate() {
        for lint in complaints.iter().filter(|lint| lint.module == module("default", number)) {
            verdict.lints.insert(lint.code.clone());
            if matches!(lints, Lints::Pursue(name) if *name == lint.code) {
                let failure = Failure::new(Stage::Lint, &lint.code, lint.rendered.clone());
                verdict.failure.get_or_insert(failure);
            }
        }
    }
    Ok(verdicts)
}

fn compare(form: &str, run: &Run, expected: &Run) -> Option<Failure> {
    let describe = |run: &Run| match &run.ending {
        Ending::Normal => "ends normally".to_owned(),
        Ending::RunError(message) => format!("ends with {message}"),
        Ending::Crash(cause) => format!("crashes with {cause}"),
    };
    let endings = format!("{form} form {}, reference {}", describe(run), describe(expected));
    let (found, wanted) = (&run.lines, &expected.lines);
    let line = (0..found.len().max(wanted.len())).find(|&at| found.get(at) != wanted.get(at));
    let detail = line.map_or(endings.clone(), |at| {
        let (found, wanted) = (found.get(at), wanted.get(at));
        format!("{endings}\nline {}\n{form}:   {found:?}\nreference: {wanted:?}", at + 1)
    });
    if run.ending != expected.ending {
        return Some(Failure::new(Stage::Run, &endings, detail));
    }
    line.map(|_| Failure::new(Stage::Run, &format!("{form} form prints something else"), detail))
}

#[test]
fn any_difference_between_runs_is_a_failure() {
    let differ = |printed, ending, wanted, wanted_ending| {
        compare("default", &Run::new(printed, ending), &Run::new(wanted, wanted_ending)).is_some()
    };
    let error = |message: &str| Ending::RunError(message.to_owned());
    assert!(!differ("1  \n", error("a"), "1", error("a")));
    assert!(differ("1\n", error("a"), "1\n", error("b")));
    assert!(differ("1\n", Ending::Normal, "1\n2", Ending::Normal));
    assert!(differ("", Ending::Crash("time limit".to_owned()), "", Ending::Normal));
}
