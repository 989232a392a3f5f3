//! The files round the program: manifests, `main.rs` and the copy of the runtime.

use std::fmt::Write;

use super::ledger::{File, Role};
use crate::{CrateName, Translated, runtime};

pub(super) const SHARED_RUNTIME: &str = "algolx-runtime";
pub(crate) const EXTERNAL_RS: &str = "src/external.rs";
pub(crate) const SOURCE_MAP: &str = "source-map.txt";

/// The layout in which the Rust is printed.
pub(super) const RUSTFMT: &str = "max_width = 89\nuse_small_heuristics = \"Max\"\n";

const OWN_WORKSPACE: &str = "
# The cargo workspace round this crate does not list it, so it stands alone.
# Remove this table when you make it a member.
[workspace]
";

pub(super) struct Manifest<'a> {
    pub name: &'a CrateName,
    pub program: &'a Translated,
    pub runtime_package: &'a str,
    pub runtime_path: &'a str,
    pub has_own_workspace: bool,
}

impl Manifest<'_> {
    pub fn text(&self) -> String {
        let Self { name, program, runtime_package, runtime_path, has_own_workspace } = *self;
        let description = format!("{} from {}", program.dialect, program.source_names.join(", "));
        let package = match runtime_package {
            SHARED_RUNTIME => String::new(),
            own => format!("package = {}, ", string(own)),
        };
        format!(
            "[package]\n\
             name = \"{name}\"\n\
             description = {}\n\
             version = \"0.1.0\"\n\
             edition = \"2024\"\n\
             \n\
             [package.metadata.algolx]\n\
             format = 1\n\
             \n\
             [dependencies]\n\
             algolx-runtime = {{ {package}path = {}, features = {} }}\n{}",
            string(&description),
            string(runtime_path),
            list(program.features),
            if has_own_workspace { OWN_WORKSPACE } else { "" },
        )
    }
}

/// `library` is what `lib.rs` is called from here.
pub(crate) fn main_rs(library: &str) -> String {
    format!(
        "fn main() {{\n    \
             algolx_runtime::main!({library}::run)\n\
         }}\n"
    )
}

pub(super) fn runtime_files(package: &str) -> Vec<File> {
    let features = runtime::features().map(|(name, needs)| format!("{name} = {}\n", list(needs)));
    let manifest = format!(
        "[package]\n\
         name = {}\n\
         description = \"The runtime of programs translated by algolx\"\n\
         version = \"{}\"\n\
         edition = \"2024\"\n\
         rust-version = \"{}\"\n\
         license = \"{}\"\n\
         \n\
         [package.metadata.algolx]\n\
         format = 1\n\
         \n\
         [lib]\n\
         test = false\n\
         doctest = false\n\
         \n\
         [features]\n{}",
        string(package),
        env!("CARGO_PKG_VERSION"),
        env!("CARGO_PKG_RUST_VERSION"),
        env!("CARGO_PKG_LICENSE"),
        features.collect::<String>(),
    );
    let others = [
        ("Cargo.toml", manifest.as_str()),
        ("LICENSE-MIT", include_str!("../../LICENSE-MIT")),
        ("rustfmt.toml", "use_small_heuristics = \"Max\"\n"),
    ];
    let file = |(path, text): (&str, &str)| File::new(Role::Support, path, text);
    others.into_iter().map(file).chain(runtime::files().map(file)).collect()
}

fn list(items: &[&str]) -> String {
    format!("[{}]", items.iter().map(|item| string(item)).collect::<Vec<_>>().join(", "))
}

/// Any text as a TOML string.
fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            control if control.is_control() => _ = write!(quoted, "\\u{:04X}", u32::from(control)),
            other => quoted.push(other),
        }
    }
    quoted + "\""
}
