//! `algolx run`, and the runs that other commands make.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

use algolx::{Cache, Error, Executable};

use crate::Status;
use crate::arguments::Run;
use crate::report::Reporter;

pub const RUN_ERROR: Status = 3;

/// The most output that is kept of a run, in bytes.
const OUTPUT_LIMIT: u64 = 256 << 20;

pub fn execute(arguments: &Run, reporter: &Reporter) -> Result<Status, Error> {
    let options = arguments.translation.options(&arguments.sources);
    let program = algolx::translate(&algolx::read(&arguments.sources.paths, &options)?, &options)?;
    reporter.diagnostics(&program.warnings);
    let executable = Cache::of_user()?.compile(&program)?;
    let mut command = executable.command(&arguments.console.switches);
    if let Some(cards) = arguments.console.input.clone().or_else(|| executable.data()) {
        command.stdin(File::open(&cards).map_err(Error::io("read", &cards))?);
    }
    // Becoming the program leaves nothing between it and the terminal's signals.
    #[cfg(unix)]
    if !executable.is_temporary() {
        let cause = std::os::unix::process::CommandExt::exec(&mut command);
        return Err(cannot_run(&command)(cause));
    }
    status_of(command.status().map_err(cannot_run(&command))?, "")
}

/// What a program did.
pub struct Captured {
    pub output: Vec<u8>,
    /// What it wrote on standard error.
    pub report: String,
    pub status: Status,
}

/// Runs a program in a folder of its own, which starts with copies of `files`.
pub fn capture(
    executable: &Executable,
    switches: &[u32],
    input: &[u8],
    files: &[PathBuf],
) -> Result<Captured, Error> {
    let in_scratch = || Error::io("write in", std::env::temp_dir());
    let folder = tempfile::tempdir().map_err(in_scratch())?;
    for file in files {
        let copy = folder.path().join(file.file_name().unwrap_or_default());
        fs::copy(file, copy).map_err(Error::io("read", file))?;
    }
    // With files for the other two streams, a single pipe cannot deadlock.
    let mut cards = tempfile::tempfile().map_err(in_scratch())?;
    cards.write_all(input).and_then(|()| cards.rewind()).map_err(in_scratch())?;
    let mut errors = tempfile::tempfile().map_err(in_scratch())?;
    let mut command = executable.command(switches);
    command.current_dir(&folder).stdin(cards).stdout(Stdio::piped());
    command.stderr(errors.try_clone().map_err(in_scratch())?);

    let mut child = command.spawn().map_err(cannot_run(&command))?;
    let (mut output, mut report) = (Vec::new(), String::new());
    let read = child.stdout.take().map(|pipe| pipe.take(OUTPUT_LIMIT).read_to_end(&mut output));
    let status = child.wait().map_err(cannot_run(&command))?;
    read.transpose().map_err(cannot_run(&command))?;
    if output.len() as u64 == OUTPUT_LIMIT {
        let limit = OUTPUT_LIMIT >> 20;
        return Err(Error::Usage(format!("the program prints more than the limit of {limit} MiB")));
    }
    errors.rewind().and_then(|()| errors.read_to_string(&mut report)).map_err(in_scratch())?;
    Ok(Captured { output, status: status_of(status, &report)?, report })
}

fn cannot_run(command: &Command) -> impl FnOnce(std::io::Error) -> Error + use<> {
    Error::io("run", PathBuf::from(command.get_program()))
}

fn status_of(status: ExitStatus, report: &str) -> Result<Status, Error> {
    match status.code().and_then(|code| Status::try_from(code).ok()) {
        Some(code @ (crate::DONE | RUN_ERROR)) => Ok(code),
        _ => Err(Error::Internal(format!("{report}the program ended with {status}"))),
    }
}
