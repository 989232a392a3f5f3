//! Calling the Rust compiler.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path};
use std::process::{Command, Stdio};

use crate::Error;

/// The optimisation of cargo's release profile, in a single unit.
pub(super) const FLAGS: [&str; 6] = [
    "--edition=2024",
    "--cap-lints=allow",
    "-Copt-level=3",
    "-Ccodegen-units=1",
    "-Cembed-bitcode=no",
    "-Cstrip=symbols",
];

pub(super) struct Rustc {
    program: OsString,
    /// What it says of its version and host.
    pub identity: String,
}

impl Rustc {
    /// Finds the compiler as it is seen from `folder`, which rustup lets make a difference.
    pub fn find(folder: &Path) -> Result<Self, Error> {
        let mut program = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
        if Path::new(&program).components().count() > 1 {
            program = path::absolute(&program).map_err(Error::io("find", &program))?.into();
        }
        let mut rustc = Self { program, identity: String::new() };
        rustc.identity = rustc.call(folder, ["-vV"])?.map_err(|complaint| {
            Error::Toolchain(format!("rustc does not work: {}", complaint.trim_end()))
        })?;
        let release = rustc.identity.lines().find_map(|line| line.strip_prefix("release: "));
        match release {
            Some(release) if version(release) < version(env!("CARGO_PKG_RUST_VERSION")) => {
                Err(Error::Toolchain(format!("rustc {release} is too old")))
            }
            _ => Ok(rustc),
        }
    }

    /// Compiles in `folder`. A complaint about the code is algolx's fault, whoever wrote the ALGOL.
    pub fn compile(&self, folder: &Path, arguments: Vec<OsString>) -> Result<(), Error> {
        let all = FLAGS.into_iter().map(OsString::from).chain(arguments);
        let Err(complaint) = self.call(folder, all)? else { return Ok(()) };
        let complaint = complaint.trim_end();
        let is_about_code = complaint.contains("--> ");
        Err(if !is_about_code && (complaint.contains("link") || complaint.contains("os error")) {
            Error::Toolchain(format!("rustc cannot build a program:\n{complaint}"))
        } else {
            Error::Internal(format!("the generated Rust does not compile:\n{complaint}"))
        })
    }

    /// Its standard output if it succeeds, and else its standard error.
    fn call(
        &self,
        folder: &Path,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Result<Result<String, String>, Error> {
        let mut command = Command::new(&self.program);
        command.args(arguments).current_dir(folder).stdin(Stdio::null());
        // Deeply nested programs need more than rustc's own stack.
        command.env("RUST_MIN_STACK", (256 << 20).to_string());
        let output = command.output().map_err(|cause| {
            Error::Toolchain(format!("cannot run {}: {cause}", self.program.display()))
        })?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ok(if output.status.success() {
            Ok(text(&output.stdout))
        } else {
            Err(text(&output.stderr))
        })
    }
}

/// The major and minor numbers.
fn version(text: &str) -> Vec<u32> {
    text.split('.').take(2).filter_map(|number| number.parse().ok()).collect()
}
