//! Compiling a translated program with rustc alone, which needs no network and starts quickly.

mod cache;
mod rustc;

use std::env::consts;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use cache::Cache;
use rustc::{FLAGS, Rustc};

use crate::project::scaffold::{self, EXTERNAL_RS, SOURCE_MAP};
use crate::{Error, Translated, runtime};

const DATA: &str = "data.txt";
const RUNTIME_LIBRARY: &str = "libalgolx_runtime.rlib";

/// A compiled program.
#[derive(Clone, Debug)]
pub struct Executable {
    path: PathBuf,
    has_data: bool,
    cache: Cache,
}

impl Executable {
    /// Runs it with the given program control switches on.
    pub fn command(&self, switches: &[u32]) -> Command {
        let mut command = Command::new(&self.path);
        command.args(switches.iter().map(|switch| format!("--switch={switch}")));
        command
    }

    /// A file with the data cards that were in the deck.
    pub fn data(&self) -> Option<PathBuf> {
        self.has_data.then(|| self.path.with_file_name(DATA))
    }

    /// Whether it is deleted when this is dropped, for want of a lasting cache.
    pub fn is_temporary(&self) -> bool {
        self.cache.temporary.is_some()
    }
}

impl Cache {
    /// Compiles `program`, optimised, unless that has been done before.
    pub fn compile(&self, program: &Translated) -> Result<Executable, Error> {
        if program.is_library {
            return Err(Error::Usage(format!(
                "there is no program to run: {} holds only procedures; give the main program too, \
                 or make a library crate with `algolx to-rust`",
                program.source_names.join(", ")
            )));
        }
        // With the library as a module, one run of rustc does for both.
        let main_rs =
            format!("#[path = \"lib.rs\"]\nmod program;\n{}", scaffold::main_rs("program"));
        let files = [
            ("src/main.rs", main_rs.as_str()),
            ("src/lib.rs", &program.lib_rs),
            (EXTERNAL_RS, program.external_rs.as_deref().unwrap_or_default()),
            (SOURCE_MAP, &program.source_map),
            (DATA, program.data.as_deref().unwrap_or_default()),
        ];
        // Not the compiler's version: a program stays good, and asking takes longer than the rest.
        let host = [runtime::HASH, consts::ARCH, consts::OS];
        let inputs = [&host[..], &FLAGS, program.features, &files.map(|(_, text)| text)].concat();
        let name = format!("program{}", consts::EXE_SUFFIX);
        let path = self.entry(&name, &inputs, |folder| {
            let rustc = Rustc::find(folder)?;
            let mut runtime = OsString::from("--extern=algolx_runtime=");
            runtime.push(self.runtime(&rustc, program.features)?);
            write_all(folder, files)?;
            let arguments = ["--crate-name=program", "src/main.rs", "-o", &name];
            rustc.compile(
                folder,
                arguments.map(OsString::from).into_iter().chain([runtime]).collect(),
            )
        })?;
        Ok(Executable { path, has_data: program.data.is_some(), cache: self.clone() })
    }

    fn runtime(&self, rustc: &Rustc, features: &[&'static str]) -> Result<PathBuf, Error> {
        let features = Vec::from_iter(runtime::enabled_features(features));
        let inputs = [&[runtime::HASH, &rustc.identity][..], &FLAGS, &features].concat();
        self.entry(RUNTIME_LIBRARY, &inputs, |folder| {
            self.tidy();
            write_all(&folder.join("runtime"), runtime::files())?;
            let fixed = ["--crate-name=algolx_runtime", "--crate-type=rlib", "runtime/src/lib.rs"];
            let features = features.iter().map(|name| format!("--cfg=feature=\"{name}\"").into());
            rustc.compile(folder, fixed.map(OsString::from).into_iter().chain(features).collect())
        })
    }
}

fn write_all<'a>(
    folder: &Path,
    files: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<(), Error> {
    files.into_iter().try_for_each(|(name, text)| {
        let path = folder.join(name);
        let created = fs::create_dir_all(path.parent().unwrap_or(folder));
        created.and_then(|()| fs::write(&path, text)).map_err(Error::io("write", &path))
    })
}
