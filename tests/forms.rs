//! The Rust that each construct becomes. The programs are those of `tests/programs/forms`, where
//! they are also run.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use algolx::{Arithmetic, Dialect, Options};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn sources(folder: &str) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| Dialect::of_path(path).is_some());
    paths.sort();
    Ok(paths)
}

fn rust(source: &Path, arithmetic: Arithmetic) -> Outcome<String> {
    let options = Options { arithmetic, ..Options::default() };
    Ok(algolx::translate(&algolx::read(&[source], &options)?, &options)?.lib_rs)
}

#[test]
fn each_construct_takes_its_form() -> Outcome {
    for source in sources("tests/programs/forms")? {
        let name = source.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        insta::assert_snapshot!(name, rust(&source, Arithmetic::Native)?);
    }
    Ok(())
}

#[test]
fn exact_mode_differs_in_its_numbers() -> Outcome {
    let source = Path::new(ROOT).join("tests/programs/forms/design-example.alw");
    insta::assert_snapshot!("design-example-exact", rust(&source, Arithmetic::Exact)?);
    Ok(())
}

#[test]
fn clippy_accepts_the_forms_and_the_examples() -> Outcome {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("linted");
    fs::create_dir_all(folder.join("src"))?;
    let mut lib_rs = String::new();
    let all = [sources("tests/programs/forms")?, sources("examples")?].concat();
    for (number, source) in all.iter().enumerate() {
        for (mode, arithmetic) in [("exact", Arithmetic::Exact), ("native", Arithmetic::Native)] {
            let stem = source.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
            let module = format!("{stem}_{mode}_{number}");
            fs::write(folder.join(format!("src/{module}.rs")), rust(source, arithmetic)?)?;
            writeln!(lib_rs, "pub mod {module};")?;
        }
    }
    fs::write(folder.join("src/lib.rs"), lib_rs)?;
    let runtime = Path::new(ROOT).join("runtime");
    let manifest = format!(
        "[package]\nname = \"linted\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [dependencies]\nalgolx-runtime = {{ path = {runtime:?} }}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    let clippy = Command::new(env!("CARGO"))
        .args(["clippy", "--quiet", "--offline", "--target-dir", "target", "--", "-D", "warnings"])
        .current_dir(&folder)
        .output()?;
    assert!(clippy.status.success(), "{}", String::from_utf8_lossy(&clippy.stderr));
    Ok(())
}
