//! Translated programs against their twins, which are written directly in Rust.
//!
//! Beside each source are its input (`.in`), its output (`.out`), its twin (`.rs`) and, for Algol
//! 68/19, the same in standard Algol 68 (`.a68g`) with a briefer input (`.brief`). What BALGOL and
//! NU ALGOL share is in `common`.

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

fn companion(source: &Path, extension: &str) -> PathBuf {
    let own = source.with_extension(extension);
    let common = own.with_file_name("../common").join(own.file_name().unwrap_or_default());
    if own.exists() { own } else { common }
}

fn translated(bench: &Bench, source: &Path, arithmetic: Arithmetic) -> Outcome<Command> {
    let options = Options { arithmetic, ..Options::default() };
    let program = algolx::translate(&algolx::read(&[source], &options)?, &options)?;
    Ok(Cache::at(&bench.scratch.join("cache"))?.compile(&program)?.command(&[]))
}

/// The seconds for one run, which must print what is expected, spacing aside.
fn printing(command: &mut Command, input: Option<&Path>, expected: &str) -> Outcome<f64> {
    let (printed, seconds) = run(command, input)?;
    if printed.split_whitespace().ne(expected.split_whitespace()) {
        return Err(format!("{command:?} printed\n{printed}in place of\n{expected}").into());
    }
    Ok(seconds)
}

/// The same with the source's `.in` and `.out` files.
fn checked(command: &mut Command, source: &Path) -> Outcome<f64> {
    let input = Some(companion(source, "in")).filter(|path| path.exists());
    printing(command, input.as_deref(), &fs::read_to_string(companion(source, "out"))?)
}

pub fn against_twins(bench: &Bench) -> Outcome {
    for dialect in DIALECTS {
        let mut ratios = Vec::new();
        for (name, source) in sources(bench, dialect)? {
            let twin = bench.scratch.join("twin");
            run(&mut rustc(&companion(&source, "rs"), &twin), None)?;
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
            println!(
                "{name:24} twin {twin:6.3} s  native {:5.2}  exact {:5.2}",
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

/// Algol 68 Genie against us, if it is installed. It is too slow for the twins' input.
pub fn against_genie(bench: &Bench) -> Outcome {
    if Command::new("a68g").arg("--version").output().is_err() {
        return Ok(());
    }
    for (name, source) in sources(bench, "algol68-19")? {
        let input = source.with_extension("brief");
        let mut genie = Command::new("a68g");
        genie.arg("--file").arg(source.with_extension("a68g")).current_dir(&bench.scratch);
        let (expected, slow) = run(&mut genie, Some(&input))?;
        let ratio = |arithmetic| -> Outcome<f64> {
            let mut command = translated(bench, &source, arithmetic)?;
            Ok(slow / least(bench.runs, |_| printing(&mut command, Some(&input), &expected))?)
        };
        let (native, exact) = (ratio(Arithmetic::Native)?, ratio(Arithmetic::Exact)?);
        println!("{name:24} a68g {slow:6.3} s  {native:.0} times native, {exact:.0} times exact");
    }
    Ok(())
}

pub fn memory(bench: &Bench) -> Outcome {
    for (name, source) in sources(bench, "memory")? {
        let mut command = translated(bench, &source, Arithmetic::Exact)?;
        let seconds = least(1, |_| checked(&mut command, &source))?;
        println!("{name:24} {seconds:6.2} s  {}", peak_memory(&command));
    }
    Ok(())
}
