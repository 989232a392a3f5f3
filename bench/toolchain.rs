//! How long algolx itself takes.

use std::fs;
use std::process::Command;

use crate::measure::{least, peak_memory, run, rustc};
use crate::{Bench, Outcome};

/// Twenty lines, in which `#` is the unit's number and `@` that of an earlier one.
const UNIT: &str = include_str!("unit.txt");

fn algolx() -> Command {
    Command::new(env!("CARGO_BIN_EXE_algolx"))
}

/// A program of about this many lines, whose procedures share variables, call one another and jump.
fn large_program(lines: usize) -> String {
    let units = 1..=lines / (UNIT.lines().count() + 1);
    let unit = |number: usize| {
        UNIT.replace('#', &number.to_string()).replace('@', &(number / 2).to_string())
    };
    let procedures: String = units.clone().map(unit).collect();
    let calls: String =
        units.map(|number| format!("REPORT{number}(TOTAL + {number});\n")).collect();
    format!(
        "BEGIN INTEGER TOTAL, CALLS, LEAST, MOST; INTEGER ARRAY TABLE (1::100);\n\
         INTEGER PROCEDURE SEARCH0 (INTEGER KEY); KEY;\n{procedures}{calls}END.\n"
    )
}

pub fn translation(bench: &Bench) -> Outcome {
    if !bench.wants("translation") {
        return Ok(());
    }
    let mut sizes = Vec::new();
    for lines in [10_000, 100_000] {
        let source = bench.scratch.join(format!("large{lines}.alw"));
        fs::write(&source, large_program(lines))?;
        let mut command = algolx();
        command.arg("to-rust").arg(&source).arg("--force").arg("-o").arg(source.with_extension(""));
        sizes.push((lines, command, f64::INFINITY));
    }
    // The sizes take turns, so that a busy moment does not fall on one alone.
    for _ in 0..bench.runs {
        for (_, command, seconds) in &mut sizes {
            *seconds = seconds.min(run(command, None)?.1);
        }
    }
    for (lines, command, seconds) in &sizes {
        println!("to-rust, {lines:6} lines    {seconds:6.2} s  {}", peak_memory(command));
    }
    println!("ten times the source takes {:.1} times as long\n", sizes[1].2 / sizes[0].2);
    Ok(())
}

pub fn latency(bench: &Bench) -> Outcome {
    if !bench.wants("latency") {
        return Ok(());
    }
    let (hello, source) = (bench.scratch.join("hello.rs"), bench.scratch.join("small.alw"));
    fs::write(&hello, "fn main() { println!(\"Hello\"); }")?;
    let plain =
        least(bench.runs, |_| Ok(run(&mut rustc(&hello, &bench.scratch.join("hello")), None)?.1))?;
    let mut command = algolx();
    command.arg("run").arg(&source).env("ALGOLX_CACHE_DIR", bench.scratch.join("cache"));
    let mut run_version = |version: usize| -> Outcome<f64> {
        fs::write(
            &source,
            format!("BEGIN FOR I := 1 UNTIL 3 DO WRITE(\"HELLO\", I + {version}) END."),
        )?;
        Ok(run(&mut command, None)?.1)
    };
    run_version(0)?;
    let changed = least(bench.runs, |version| run_version(version + 1))?;
    let unchanged = least(bench.runs, |_| run_version(0))?;
    println!("rustc -O, hello world    {plain:6.3} s");
    println!("run, changed source      {changed:6.3} s  {:.1} times that", changed / plain);
    println!("run, unchanged source    {unchanged:6.3} s");
    Ok(())
}
