//! The runs of NU ALGOL programs that an expected output cannot describe.

mod debugging;
mod files;

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

/// What `algolx run` prints in `folder`, followed by the message of any run error.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> io::Result<String> {
    fs::write(folder.join("program.nua"), program)?;
    let output = Command::new(env!("CARGO_BIN_EXE_algolx"))
        .args(["run", "program.nua"])
        .args(arguments)
        .env("ALGOLX_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}
