//! Translated programs against their twins, which are written directly in Rust.
//!
//! Beside each source are its input (`.in`), its output (`.out`), its twin (`.rs`) and, for Algol
//! 68/19, the same in standard Algol 68 (`.a68g`).

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use algolx::{Arithmetic, Cache, Dialect, Options};

use crate::measure::{least, peak_memory, run, rustc};
use crate::{Bench, Outcome};

const DIALECTS: [&str; 4] = ["algolw", "algol68-19", "balgol", "nualgol"];

fn sources(bench: &Bench, folder: &str) -> Outcome<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(bench.programs.join(folder))? {
        let path = entry?.path();
        let name = format!("{folder}/{}", path.file_stem().unwrap_or_default().display());
        if Dialect::of_path(&path).is_some() && bench.wants(&name) {
            found.push((name, path));
        }
    }
    found.sort();
    Ok(found)
}

fn translated(bench: &Bench, source: &Path, arithmetic: Arithmetic) -> Outcome<Command> {
    let options = Options { arithmetic, ..Options::default() };
    let program = algolx::translate(&algolx::read(&[source], &options)?, &options)?;
    Ok(Cache::at(&bench.scratch.join("cache"))?.compile(&program)?.command(&[]))
}

/// The seconds for one run, which must print what the source's `.out` file has, spacing aside.
fn checked(command: &mut Command, source: &Path) -> Outcome<f64> {
    let input = Some(source.with_extension("in")).filter(|path| path.exists());
    let (printed, seconds) = run(command, input.as_deref())?;
    let expected = fs::read_to_string(source.with_extension("out"))?;
    if printed.split_whitespace().ne(expected.split_whitespace()) {
        return Err(format!(
            "{command:?} printed the wrong result for {}:\n{printed}",
            source.display()
        )
        .into());
    }
    Ok(seconds)
}

pub fn against_twins(bench: &Bench) -> Outcome {
    for dialect in DIALECTS {
        let mut ratios = Vec::new();
        for (name, source) in sources(bench, dialect)? {
            let twin = bench.scratch.join("twin");
            run(&mut rustc(&source.with_extension("rs"), &twin), None)?;
            let mut sides = [
                Command::new(twin),
                translated(bench, &source, Arithmetic::Native)?,
                translated(bench, &source, Arithmetic::Exact)?,
            ];
            // The sides take turns, so that a busy moment does not fall on one alone.
            let mut seconds = [f64::INFINITY; 3];
            for _ in 0..bench.runs {
                for (side, seconds) in sides.iter_mut().zip(&mut seconds) {
                    *seconds = seconds.min(checked(side, &source)?);
                }
            }
            let [twin, native, exact] = seconds;
            let genie = genie(&source)?
                .map(|seconds| format!("  a68g {:6.1}", seconds / twin))
                .unwrap_or_default();
            println!(
                "{name:24} twin {twin:6.3} s  native {:5.2}  exact {:5.2}{genie}",
                native / twin,
                exact / twin
            );
            ratios.push([native / twin, exact / twin]);
        }
        if ratios.len() > 1 {
            let mean = |mode: usize| {
                (ratios.iter().map(|pair| pair[mode].ln()).sum::<f64>() / ratios.len() as f64).exp()
            };
            println!(
                "{:39} native {:5.2}  exact {:5.2}\n",
                format!("{dialect}: geometric mean"),
                mean(0),
                mean(1)
            );
        }
    }
    Ok(())
}

/// One run under Algol 68 Genie, if that is installed. It is slow enough for one to be steady.
fn genie(source: &Path) -> Outcome<Option<f64>> {
    let equivalent = source.with_extension("a68g");
    if !equivalent.exists() || Command::new("a68g").arg("--version").output().is_err() {
        return Ok(None);
    }
    checked(Command::new("a68g").arg("--file").arg(equivalent), source).map(Some)
}

pub fn memory(bench: &Bench) -> Outcome {
    for (name, source) in sources(bench, "memory")? {
        let mut command = translated(bench, &source, Arithmetic::Exact)?;
        let seconds = least(1, |_| checked(&mut command, &source))?;
        println!("{name:24} {seconds:6.2} s  {}", peak_memory(&command));
    }
    Ok(())
}
