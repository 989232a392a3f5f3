//! A translated program as a crate on disk.

mod ledger;
mod name;
mod recorded;
pub(crate) mod scaffold;

use std::path::{self, Component, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use ledger::{File, LEDGER, Plan, Role};
pub use name::CrateName;
pub use recorded::Recording;
use scaffold::{EXTERNAL_RS, Manifest, RUSTFMT, SHARED_RUNTIME, SOURCE_MAP};

use crate::{Error, Translated};

const OWN_RUNTIME: &str = "runtime";
const DATA: &str = "data.txt";

/// Where and how to write a crate.
#[derive(Clone, Debug)]
pub struct Project {
    pub folder: PathBuf,
    pub name: CrateName,
    /// A folder for a runtime that several crates share. By default the crate has its own.
    pub runtime_dir: Option<PathBuf>,
    /// Overwrite files that have been edited.
    pub force: bool,
    /// Runs of the program that `cargo test` should repeat.
    pub recordings: Vec<Recording>,
}

/// What [`Project::write`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    pub runtime: PathBuf,
    /// The file with the deck's data cards, from the crate's folder.
    pub data: Option<&'static str>,
    /// Edited files that were left alone, since there was nothing new to write in them.
    pub kept: Vec<PathBuf>,
    /// The crate lies in a cargo workspace that does not list it.
    pub is_outside_workspace: bool,
}

/// Whether algolx wrote `folder`.
pub fn is_generated(folder: &Path) -> bool {
    folder.join(LEDGER).is_file()
}

impl Project {
    pub fn new(folder: impl Into<PathBuf>, name: CrateName) -> Self {
        Self {
            folder: folder.into(),
            name,
            runtime_dir: None,
            force: false,
            recordings: Vec::new(),
        }
    }

    /// The file in which the user writes the procedures that have no ALGOL source.
    pub fn external_rs(&self) -> PathBuf {
        self.folder.join(EXTERNAL_RS)
    }

    /// Writes the crate, or nothing if that would lose an edit.
    pub fn write(&self, program: &Translated) -> Result<Written, Error> {
        let manifest = self.folder.join("Cargo.toml");
        let stood_alone = is_generated(&self.folder)
            && fs::read_to_string(&manifest).is_ok_and(|text| text.contains("\n[workspace]"))
            && lies_in_workspace(&self.folder);
        let written = self.write_as(program, stood_alone)?;
        // Only cargo knows who its members are, and it can be asked only about a crate that exists.
        if !stood_alone
            && !written.kept.contains(&manifest)
            && lies_in_workspace(&self.folder)
            && is_refused_by_workspace(&manifest)
        {
            return self.write_as(program, true);
        }
        Ok(written)
    }

    fn write_as(&self, program: &Translated, has_own_workspace: bool) -> Result<Written, Error> {
        let runtime = self.runtime_dir.clone().unwrap_or_else(|| self.folder.join(OWN_RUNTIME));
        let runtime_path = relative(&self.folder, &runtime)?;
        if runtime_path.is_empty() {
            return Err(Error::Usage("the runtime needs a folder other than the crate's".into()));
        }
        let runtime_package = &self.runtime_package(&runtime);
        let name = &self.name;
        let manifest = Manifest {
            name,
            program,
            runtime_package,
            runtime_path: &runtime_path,
            has_own_workspace,
        };

        let mut files = vec![
            File::new(Role::Product, "src/lib.rs", &*program.lib_rs),
            File::new(Role::Support, "Cargo.toml", manifest.text()),
            File::new(Role::Support, "rustfmt.toml", RUSTFMT),
            File::new(Role::Support, SOURCE_MAP, &*program.source_map),
            File::new(Role::Starter, ".gitignore", "/target\n"),
        ];
        if !program.is_library {
            let main_rs = scaffold::main_rs(&name.identifier());
            files.push(File::new(Role::Support, "src/main.rs", main_rs));
        }
        files.extend(program.data.as_deref().map(|cards| File::new(Role::Support, DATA, cards)));
        let stubs = program.external_rs.as_deref();
        files.extend(stubs.map(|stubs| File::new(Role::Starter, EXTERNAL_RS, stubs)));
        files.extend(recorded::files(name, &self.recordings));

        let mut plan = Plan::default();
        let is_brought_by_user = self.runtime_dir.is_some()
            && !is_generated(&runtime)
            && package_in(&runtime).is_some_and(|package| package == SHARED_RUNTIME);
        if !is_brought_by_user {
            plan.add(&runtime, scaffold::runtime_files(runtime_package), self.force)?;
        }
        plan.add(&self.folder, files, self.force)?;
        plan.carry_out()?;
        Ok(Written {
            runtime,
            data: program.data.is_some().then_some(DATA),
            kept: plan.kept,
            is_outside_workspace: has_own_workspace,
        })
    }

    /// Cargo lets no two packages of a workspace have one name, so a crate's own copy is named
    /// after the crate. A copy that is there already keeps its name, for those that use it.
    fn runtime_package(&self, runtime: &Path) -> String {
        if self.runtime_dir.is_none() {
            return format!("{}-runtime", self.name);
        }
        let present = package_in(runtime).filter(|_| is_generated(runtime));
        present.unwrap_or_else(|| SHARED_RUNTIME.to_owned())
    }
}

/// The name in the manifest of a copy of the runtime.
fn package_in(folder: &Path) -> Option<String> {
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    let name = manifest.lines().find_map(|line| line.strip_prefix("name = "))?.trim_matches('"');
    name.ends_with("-runtime").then(|| name.to_owned())
}

fn lies_in_workspace(folder: &Path) -> bool {
    let declares_one = |folder: &Path| {
        fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|text| text.contains("[workspace"))
    };
    resolve(folder).is_ok_and(|folder| folder.ancestors().skip(1).any(declares_one))
}

fn is_refused_by_workspace(manifest: &Path) -> bool {
    let cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1", "--manifest-path"])
        .arg(manifest)
        .output();
    // Without cargo, standing alone is the choice that is sure to build.
    cargo.map_or(true, |cargo| String::from_utf8_lossy(&cargo.stderr).contains("believes it's in"))
}

/// The way from one folder to another, with `/` between the parts. Neither need exist.
fn relative(from: &Path, to: &Path) -> Result<String, Error> {
    let (from, to) = (resolve(from)?, resolve(to)?);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf =
        if shared == 0 { to } else { up.chain(to.components().skip(shared)).collect() };
    let not_text = || Error::Usage(format!("cargo needs {} to be UTF-8", way.display()));
    Ok(way.to_str().ok_or_else(not_text)?.replace(path::MAIN_SEPARATOR, "/"))
}

/// The absolute path with no links and no `..`.
fn resolve(path: &Path) -> Result<PathBuf, Error> {
    let mut resolved = PathBuf::new();
    for part in path::absolute(path).map_err(Error::io("find", path))?.components() {
        if part == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    Ok(resolved)
}
