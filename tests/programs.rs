//! Translates, compiles and runs every program under `tests/programs`.
//!
//! A case is a source and the files that share its stem:
//!
//! | file | content |
//! |---|---|
//! | `NAME.in` | standard input |
//! | `NAME.args` | more arguments for `algolx run`; a path is taken from the case's folder |
//! | `NAME.out` | standard output, but for trailing blanks and empty lines at either end |
//! | `NAME.err` | lines that standard error must each contain |
//! | `NAME.status` | `compile-error [LINE]` or `run-error [LINE]`; else the run must succeed |
//! | `NAME.values` | in place of `NAME.out`, the integers that are printed |
//!
//! A source in a folder named `parts` is not a case, but is there for `NAME.args` to name.
//! `cargo test --test programs -- algolw/` runs the cases whose path has that text.
//! `ALGOLX_TEST_ARGS=--general` adds arguments to every case.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, io};

use algolx::Dialect;
use libtest_mimic::{Arguments, Failed, Trial};

fn main() -> io::Result<ExitCode> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let mut sources = Vec::new();
    find_sources(&root, &mut sources)?;
    sources.sort();
    let trial = |source: PathBuf| {
        let name = source.strip_prefix(&root).unwrap_or(&source).display().to_string();
        Trial::test(name, move || Case { source }.judge())
    };
    let trials = sources.into_iter().map(trial).collect();
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn find_sources(folder: &Path, sources: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("parts") {
            find_sources(&path, sources)?;
        } else if Dialect::of_path(&path).is_some() {
            sources.push(path);
        }
    }
    Ok(())
}

struct Case {
    source: PathBuf,
}

impl Case {
    fn part(&self, extension: &str) -> Option<String> {
        let bytes = fs::read(self.source.with_extension(extension)).ok()?;
        let latin1 = || bytes.iter().copied().map(char::from).collect();
        Some(str::from_utf8(&bytes).map_or_else(|_| latin1(), str::to_owned))
    }

    fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_algolx"));
        command.arg("run").arg(&self.source).current_dir(folder);
        let arguments = [self.part("args"), env::var("ALGOLX_TEST_ARGS").ok()];
        for argument in arguments.iter().flatten().flat_map(|line| line.split_whitespace()) {
            let beside = self.source.with_file_name(argument);
            command.arg(if beside.is_file() { &beside } else { Path::new(argument) });
        }
        command.env("ALGOLX_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
            .stdin(File::open(self.source.with_extension("in")).map_or(Stdio::null(), Stdio::from));
        command
    }

    fn judge(&self) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        let run = self.command(folder.path()).output()?;
        let (printed, report) = (String::from_utf8(run.stdout)?, String::from_utf8(run.stderr)?);

        let status = self.part("status").unwrap_or_else(|| "ok".into());
        let mut words = status.split_whitespace();
        let code = match words.next() {
            Some("ok") => 0,
            Some("compile-error") => 1,
            Some("run-error") => 3,
            _ => return Err(format!("unknown status {status:?}").into()),
        };
        if run.status.code() != Some(code) {
            return Err(format!("expected {}, got {}\n{report}", status.trim(), run.status).into());
        }
        let file = self.source.file_name().unwrap_or_default().display();
        let place = words.next().map(|line| format!("{file}:{line}:"));
        let fragments = self.part("err").unwrap_or_default();
        let mut wanted = fragments.lines().chain(place.as_deref());
        if let Some(missing) = wanted.find(|fragment| !report.contains(fragment)) {
            return Err(format!("standard error lacks {missing:?}:\n{report}").into());
        }
        match self.part("values") {
            Some(values) => same("value", &integers(&values), &integers(&printed)),
            None => same("line", &lines(&self.part("out").unwrap_or_default()), &lines(&printed)),
        }
    }
}

fn lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> =
        text.split('\n').map(|line| line.trim_end_matches([' ', '\r'])).collect();
    while lines.pop_if(|last| last.is_empty()).is_some() {}
    lines.into_iter().skip_while(|line| line.is_empty()).collect()
}

fn integers(text: &str) -> Vec<String> {
    let spaced = text.replace('-', " -");
    let words = spaced.split(|c: char| !c.is_ascii_digit() && c != '-');
    words.filter(|word| !matches!(*word, "" | "-")).map(str::to_owned).collect()
}

fn same<T: PartialEq + std::fmt::Debug>(unit: &str, wanted: &[T], got: &[T]) -> Result<(), Failed> {
    match (0..wanted.len().max(got.len())).find(|at| wanted.get(*at) != got.get(*at)) {
        None => Ok(()),
        Some(at) => {
            let (number, wanted, got) = (at + 1, wanted.get(at), got.get(at));
            Err(format!("{unit} {number}:\nexpected {wanted:?}\n     got {got:?}").into())
        }
    }
}
