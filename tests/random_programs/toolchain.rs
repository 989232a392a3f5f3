//! Compiles many translations in one run of rustc, without optimisation, and runs them.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

const RUNTIME: &str = "--extern=algolx_runtime=libalgolx_runtime.rlib";

/// The text of each module, by name.
pub type Modules = BTreeMap<String, String>;

/// An error or a lint.
#[derive(Clone)]
pub struct Complaint {
    pub module: String,
    /// The error's number, or the lint's name.
    pub code: String,
    pub message: String,
    pub rendered: String,
}

#[derive(PartialEq)]
pub enum Ending {
    Normal,
    /// In the manual's words alone.
    RunError(String),
    /// A panic, a signal or the time limit.
    Crash(String),
}

pub struct Run {
    /// Without form feeds and final blanks.
    pub lines: Vec<String>,
    pub ending: Ending,
}

impl Run {
    pub fn new(printed: &str, ending: Ending) -> Self {
        let tidy = |line: &str| line.trim_start_matches('\x0c').trim_end().to_owned();
        Self { lines: printed.trim_end().lines().map(tidy).collect(), ending }
    }
}

/// Checking is much quicker than linking.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Check,
    Link,
}

pub struct Toolchain {
    folder: TempDir,
    pub seconds_per_run: u32,
}

impl Toolchain {
    pub fn new() -> io::Result<Self> {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        let toolchain = Self { folder, seconds_per_run: 20 };
        let mut rustc = toolchain.rustc();
        rustc.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("runtime/src/lib.rs"));
        rustc.args(["--crate-name=algolx_runtime", "--crate-type=rlib"]);
        rustc.args([r#"--cfg=feature="algolw""#, r#"--cfg=feature="s360""#]);
        toolchain.compile(rustc, &Modules::new())?;
        Ok(toolchain)
    }

    fn rustc(&self) -> Command {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args(["-Awarnings", "-Ccodegen-units=1"]);
        rustc.args(["-Cdebug-assertions=off", "-Coverflow-checks=on"]);
        rustc
    }

    /// Builds every module that compiles, and gives the first error in each of the others.
    pub fn build(&self, mut modules: Modules, goal: Goal) -> io::Result<Vec<Complaint>> {
        let mut errors = Vec::new();
        while !modules.is_empty() {
            let arm =
                |name| format!("{name:?} => {name}::run(std::io::empty(), std::io::stdout()),\n");
            let dispatch = format!(
                "fn run(name: &str) -> Result<(), algolx_runtime::RunError> {{\n\
                 match name {{\n{}_ => unreachable!(),\n}}\n}}\n{}",
                modules.keys().map(arm).collect::<String>(),
                include_str!("driver.rs.txt"),
            );
            self.write(&modules, &dispatch)?;
            let mut rustc = self.rustc();
            let emit = if goal == Goal::Link { "--emit=link" } else { "--emit=metadata" };
            rustc.args(["batch.rs", RUNTIME, emit]);
            let complaints = self.compile(rustc, &modules)?;
            if complaints.is_empty() {
                break;
            }
            errors.extend(complaints.into_iter().filter(|c| modules.remove(&c.module).is_some()));
        }
        Ok(errors)
    }

    pub fn lint(&self, modules: &Modules) -> io::Result<Vec<Complaint>> {
        self.write(modules, "")?;
        let mut clippy = Command::new("clippy-driver");
        clippy.args(["batch.rs", RUNTIME, "--crate-type=lib", "--emit=metadata", "-Dwarnings"]);
        self.compile(clippy, modules)
    }

    /// Runs a module of the latest build, until it has printed much more than `lines` lines.
    pub fn run(&self, module: &str, lines: usize) -> io::Result<Run> {
        let limit = 200 * (lines as u64 + 10);
        let mut command = Command::new(self.folder.path().join("batch"));
        command.arg(module).arg(self.seconds_per_run.to_string());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut child, mut printed) = (command.env("RUST_BACKTRACE", "0").spawn()?, Vec::new());
        if let Some(output) = child.stdout.take() {
            output.take(limit).read_to_end(&mut printed)?;
        }
        let finished = child.wait_with_output()?;
        let report = String::from_utf8_lossy(&finished.stderr);
        let ending = match finished.status.code() {
            _ if printed.len() as u64 == limit => Ending::Crash("endless output".into()),
            Some(0) => Ending::Normal,
            Some(3) => Ending::RunError(report.split(':').next().unwrap_or_default().into()),
            Some(_) => Ending::Crash(report.lines().last().unwrap_or_default().into()),
            None => Ending::Crash(finished.status.to_string()),
        };
        Ok(Run::new(&String::from_utf8_lossy(&printed), ending))
    }

    fn write(&self, modules: &Modules, rest: &str) -> io::Result<()> {
        let mut root = String::new();
        for (name, text) in modules {
            fs::write(self.folder.path().join(format!("{name}.rs")), text)?;
            root += &format!("pub mod {name};\n");
        }
        fs::write(self.folder.path().join("batch.rs"), root + rest)
    }

    /// It is an error if the compiler fails and no module is to blame.
    fn compile(&self, mut compiler: Command, modules: &Modules) -> io::Result<Vec<Complaint>> {
        compiler.args(["--edition=2024", "--error-format=json"]).current_dir(&self.folder);
        let output = compiler.output()?;
        let report = String::from_utf8_lossy(&output.stderr);
        let complaint = |line: &str| {
            let json: serde_json::Value = serde_json::from_str(line).ok()?;
            let rendered = json["rendered"].as_str().filter(|_| json["level"] == "error")?;
            let module = modules.keys().find(|name| rendered.contains(&format!("{name}.rs:")))?;
            Some(Complaint {
                module: module.clone(),
                code: json["code"]["code"].as_str().unwrap_or_default().to_owned(),
                message: json["message"].as_str()?.to_owned(),
                rendered: rendered.to_owned(),
            })
        };
        let complaints: Vec<_> = report.lines().filter_map(complaint).collect();
        if complaints.is_empty() && !output.status.success() {
            return Err(io::Error::other(format!("{compiler:?} failed:\n{report}")));
        }
        Ok(complaints)
    }
}
