//! Translating from a `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Arithmetic, CrateName, Error, Options, read, translate};

/// Translates a program each time cargo finds its sources changed.
///
/// In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), algolx::Error> {
///     algolx::Build::new("algol/sieve.alw").compile()
/// }
/// ```
///
/// In the crate, which must depend on `algolx-runtime`, this line then declares `pub mod sieve`:
///
/// ```text
/// include!(concat!(env!("OUT_DIR"), "/sieve.rs"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Build {
    sources: Vec<PathBuf>,
    name: CrateName,
    options: Options,
    external: Option<PathBuf>,
    out_dir: Option<PathBuf>,
}

impl Build {
    /// The module is named after `source`.
    pub fn new(source: impl AsRef<Path>) -> Self {
        let source = source.as_ref();
        let name = CrateName::after(source);
        Self {
            sources: vec![source.to_owned()],
            name,
            options: Options::default(),
            external: None,
            out_dir: env::var_os("OUT_DIR").map(PathBuf::from),
        }
    }

    /// Adds a source of separately compiled procedures.
    pub fn source(mut self, source: impl AsRef<Path>) -> Self {
        self.sources.push(source.as_ref().to_owned());
        self
    }

    /// Names your file of the procedures that have no ALGOL source. If it does not exist, it is
    /// written with their stubs.
    pub fn external(self, file: impl AsRef<Path>) -> Self {
        Self { external: Some(file.as_ref().to_owned()), ..self }
    }

    pub fn name(self, name: CrateName) -> Self {
        Self { name, ..self }
    }

    pub fn arithmetic(mut self, arithmetic: Arithmetic) -> Self {
        self.options.arithmetic = arithmetic;
        self
    }

    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Another folder to write in than cargo's `OUT_DIR`.
    pub fn out_dir(self, folder: impl AsRef<Path>) -> Self {
        Self { out_dir: Some(folder.as_ref().to_owned()), ..self }
    }

    /// Writes the module into `OUT_DIR`, and passes any warnings on to cargo.
    pub fn compile(self) -> Result<(), Error> {
        let not_in_script = || Error::Usage("OUT_DIR is not set: call this from a build.rs".into());
        let out_dir = self.out_dir.as_deref().ok_or_else(not_in_script)?;
        for source in self.sources.iter().chain(&self.external) {
            println!("cargo::rerun-if-changed={}", one_line(source.display()));
        }
        let translated = translate(&read(&self.sources, &self.options)?, &self.options)?;
        for warning in translated.warnings.messages() {
            println!("cargo::warning={}", one_line(warning));
        }

        let module = self.name.identifier();
        let folder = out_dir.join(&module);
        fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
        if let Some(stubs) = &translated.external_rs {
            let copy = folder.join("external.rs");
            fs::write(&copy, self.external_text(stubs)?).map_err(Error::io("write", &copy))?;
        }
        let lib_rs = folder.join("lib.rs");
        // A module's `//!` comment cannot come in by `include!`, so that only points the way.
        let declaration = format!("#[path = {:?}]\npub mod {module};\n", lib_rs.to_string_lossy());
        let files = [
            (lib_rs, &translated.lib_rs),
            (folder.join("source-map.txt"), &translated.source_map),
            (out_dir.join(format!("{module}.rs")), &declaration),
        ];
        files
            .iter()
            .try_for_each(|(path, text)| fs::write(path, text).map_err(Error::io("write", path)))
    }

    fn external_text(&self, stubs: &str) -> Result<String, Error> {
        let Some(file) = &self.external else { return Ok(stubs.to_owned()) };
        if !file.exists() {
            fs::write(file, stubs).map_err(Error::io("write", file))?;
        }
        fs::read_to_string(file).map_err(Error::io("read", file))
    }
}

/// Cargo takes each line of a build script's output for an instruction.
fn one_line(text: impl ToString) -> String {
    text.to_string().replace(char::is_control, " ")
}
