//! Embeds the runtime's sources, without their tests, so that algolx can write and build copies.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("DEP_ALGOLX_RUNTIME_ROOT")?);
    for watched in ["src", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={}", root.join(watched).display());
    }
    let mut files = Vec::new();
    collect(&root, "src", &mut files)?;
    files.sort();

    let mut code = format!("const FILES: &[(&str, &str)] = &{files:?};\n");
    let manifest = fs::read_to_string(root.join("Cargo.toml"))?;
    let features: Vec<_> = (features(&manifest).into_iter())
        .map(|(name, needs)| format!("({name:?}, &{needs:?})"))
        .collect();
    writeln!(code, "const FEATURES: &[(&str, &[&str])] = &[{}];", features.join(", "))?;
    let hash = xxhash_rust::xxh3::xxh3_128(code.as_bytes());
    writeln!(code, "pub(crate) const HASH: &str = \"{hash:032x}\";")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime.rs"), code)?)
}

fn collect(root: &Path, folder: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if name.starts_with('.') || name == "tests" || name == "tests.rs" {
            continue;
        } else if entry.path().is_dir() {
            collect(root, &path, files)?;
        } else if name.ends_with(".rs") {
            files.push((path, without_tests(&fs::read_to_string(entry.path())?)));
        }
    }
    Ok(())
}

/// Drops each test module. It relies on rustfmt's layout.
fn without_tests(source: &str) -> String {
    let mut kept = String::new();
    let mut lines = source.lines().peekable();
    while let Some(line) = lines.next() {
        let is_module = |next: &&str| line == "#[cfg(test)]" && next.starts_with("mod ");
        match lines.next_if(is_module) {
            Some(module) if module.ends_with('{') => _ = lines.find(|line| *line == "}"),
            Some(_) => {}
            None if line.is_empty() && kept.ends_with("\n\n") => {}
            None => kept.extend([line, "\n"]),
        }
    }
    format!("{}\n", kept.trim_end())
}

/// Each feature but the default, with those that it turns on.
fn features(manifest: &str) -> Vec<(String, Vec<String>)> {
    let lines = manifest.lines().skip_while(|line| *line != "[features]").skip(1);
    let lines = lines.take_while(|line| !line.starts_with('['));
    let table: String = lines.filter_map(|line| line.split('#').next()).collect();
    let mut features: Vec<_> = (table.split(']').filter_map(|entry| entry.split_once('=')))
        .map(|(name, list)| {
            let needs = list.split('"').skip(1).step_by(2).map(str::to_owned);
            (name.trim().to_owned(), needs.collect())
        })
        .filter(|(name, _)| name != "default")
        .collect();
    features.sort();
    features
}
