//! Times commands, and weighs them.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Outcome;

/// Runs a command to its end, and gives what it printed and the seconds that it took.
pub fn run(command: &mut Command, input: Option<&Path>) -> Outcome<(String, f64)> {
    command.stdin(input.map(File::open).transpose()?.map_or_else(Stdio::null, Stdio::from));
    let start = Instant::now();
    let output = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    if !output.status.success() {
        return Err(
            format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    Ok((String::from_utf8_lossy(&output.stdout).into_owned(), seconds))
}

/// The least of several times, which is the one least disturbed by other work.
pub fn least(runs: usize, mut time: impl FnMut(usize) -> Outcome<f64>) -> Outcome<f64> {
    (0..runs).try_fold(f64::INFINITY, |least, run| Ok(least.min(time(run)?)))
}

/// The most memory that a command holds, if GNU `time` is there to tell.
pub fn peak_memory(command: &Command) -> String {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args())
        .stdin(Stdio::null());
    let report =
        timed.output().ok().filter(|output| output.status.success()).map(|output| output.stderr);
    let kilobytes =
        report.and_then(|text| String::from_utf8(text).ok()?.lines().last()?.parse::<u64>().ok());
    kilobytes.map_or_else(
        || "not measured".to_owned(),
        |kilobytes| format!("{} MB", kilobytes.div_ceil(1000)),
    )
}

pub fn rustc(source: &Path, executable: &Path) -> Command {
    let mut command = Command::new("rustc");
    command.args(["-O", "--edition=2024"]).arg(source).arg("-o").arg(executable);
    command
}
