//! The BALGOL example, and cards that one program punches for another.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn run(folder: &Path, source: &Path, input: impl Into<Stdio>) -> Outcome<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_algolx"));
    command.env("ALGOLX_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    let output = command.arg("run").arg(source).current_dir(folder).stdin(input).output()?;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

#[test]
fn the_example_finds_the_textbook_deflection() -> Outcome {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let printed = run(&examples, Path::new("beam.bal"), File::open(examples.join("beam.in"))?)?;
    // A load P at the middle of a span L sinks it by P L^3 / 48 E I.
    assert!(printed.ends_with("MOST AT  60.0  .0800\n"), "{printed}");
    Ok(())
}

#[test]
fn punched_cards_can_be_read_back() -> Outcome {
    let folder = tempfile::tempdir()?;
    let path = |name| folder.path().join(name);
    let puncher = "OUTPUT O(-12, 472.5, 3, 0.05); FORMAT F(*5*, I4, F12.4, P); WRITE(;; O, F);";
    fs::write(path("a.bal"), format!("{puncher} FINISH;"))?;
    assert_eq!(run(folder.path(), &path("a.bal"), Stdio::null())?, "");
    assert_eq!(fs::read_to_string(path("punch.txt"))?, "5 -12   .4725, 03\n5   3   .5000,-01\n");

    let reader = "2 INTEGER I; INPUT D(I, X); OUTPUT O(I, X); FORMAT F(I4, X7.2, W);
2 L.. READ(;; D); WRITE(;; O, F); GO TO L; FINISH;";
    fs::write(path("b.bal"), reader)?;
    let printed = run(folder.path(), &path("b.bal"), File::open(path("punch.txt"))?)?;
    assert_eq!(printed, " -12 472.50\n   3    .05\n");
    Ok(())
}
