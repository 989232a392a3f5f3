//! A translated program as a command.

use std::cell::RefCell;
use std::io::{self, Stdin, Stdout, Write};
use std::process;

use crate::{RunError, SourceMap};

const BAD_USAGE: u8 = 2;
const RUN_ERROR: u8 = 3;
const PANIC: u8 = 70;

/// What the caller of a program's `run` has arranged for it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub switches: Vec<u32>,
    /// Present if the program is all that the process does.
    pub reporter: Option<Reporter>,
}

thread_local! {
    static SETTINGS: RefCell<Settings> = RefCell::default();
}

impl Settings {
    pub fn current() -> Self {
        SETTINGS.with_borrow(Self::clone)
    }

    fn apply<T>(self, body: impl FnOnce() -> T) -> T {
        struct Restore(Settings);
        impl Drop for Restore {
            fn drop(&mut self) {
                SETTINGS.set(std::mem::take(&mut self.0));
            }
        }
        let _restore = Restore(SETTINGS.replace(self));
        body()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reporter {
    source_map: &'static str,
    lib_rs: &'static str,
}

impl Reporter {
    pub fn source_line(self, error: &RunError) -> Option<u32> {
        Some(SourceMap::parse(self.source_map, self.lib_rs)?.locate(error)?.1)
    }

    pub fn statement_number(self, error: &RunError) -> Option<u32> {
        SourceMap::parse(self.source_map, self.lib_rs)?.statement(error)
    }

    /// Describes `error` on standard error, and gives the exit status for it.
    pub fn report(self, error: &RunError) -> u8 {
        let map = SourceMap::parse(self.source_map, self.lib_rs);
        let place = match (map.as_ref().and_then(|map| map.locate(error)), error.location()) {
            (Some((file, line)), _) => format!("{file}:{line}: "),
            (None, Some(at)) => format!("{}:{}:{}: ", at.file, at.line, at.column),
            (None, None) => String::new(),
        };
        let (kind, status) =
            if error.is_panic() { ("internal error", PANIC) } else { ("run error", RUN_ERROR) };
        complain(&format!("{place}{kind}: {}", error.message()));
        status
    }
}

/// Runs programs with the given program control switches of the console turned on.
pub fn with_switches<T>(switches: &[u32], run: impl FnOnce() -> T) -> T {
    Settings { switches: switches.to_vec(), ..Settings::current() }.apply(run)
}

/// Runs a program on standard input and output, with any `--switch N` of the command line.
///
/// A run error is reported on standard error, and the exit status is then 3. The report names the
/// ALGOL line for as long as `lib_rs` is the text that `source_map` describes.
pub fn main(
    run: fn(Stdin, Stdout) -> Result<(), RunError>,
    source_map: &'static str,
    lib_rs: &'static str,
) -> ! {
    let Some(switches) = switch_arguments() else {
        complain("usage: PROGRAM [--switch N]... < CARDS");
        process::exit(BAD_USAGE.into());
    };
    let reporter = Reporter { source_map, lib_rs };
    match (Settings { switches, reporter: Some(reporter) }).apply(|| run(io::stdin(), io::stdout()))
    {
        Ok(()) => process::exit(0),
        Err(error) => process::exit(reporter.report(&error).into()),
    }
}

fn switch_arguments() -> Option<Vec<u32>> {
    let mut arguments = std::env::args_os().skip(1);
    let mut switches = Vec::new();
    while let Some(argument) = arguments.next() {
        switches.push(match argument.to_str()?.strip_prefix("--switch")? {
            "" => arguments.next()?.to_str()?.parse().ok()?,
            joined => joined.strip_prefix('=')?.parse().ok()?,
        });
    }
    Some(switches)
}

fn complain(line: &str) {
    // If standard error is closed, the exit status has to speak alone.
    let _ = writeln!(io::stderr(), "{line}");
}

/// The body of a generated `main`: [`main`] with the crate's `source-map.txt` and `src/lib.rs`.
/// A run error names its ALGOL line for as long as `lib.rs` is as it was generated.
#[macro_export]
macro_rules! main {
    ($run:expr) => {
        $crate::main($run, include_str!("../source-map.txt"), include_str!("lib.rs"))
    };
}
