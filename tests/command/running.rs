//! `algolx run`: its streams, its errors and its cache.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::support::{DIVIDE, Desk, HELLO, Ran};

#[test]
fn a_run_error_follows_the_output_and_names_the_algol_line() {
    let desk = Desk::with(&[("divide.alw", DIVIDE)]);
    desk.algolx_reading("run divide.alw", "4").exits(0).prints("N? 15");
    for arithmetic in ["exact", "native"] {
        let ran = desk.algolx_reading(&format!("run divide.alw --arithmetic {arithmetic}"), "0");
        let ran = ran.exits(3).prints("N?");
        assert!(ran.stderr.starts_with("divide.alw:5: run error: "), "{}", ran.stderr);
    }
}

#[test]
fn endless_recursion_is_a_run_error() {
    let source = "BEGIN
        PROCEDURE DOWN(INTEGER VALUE N); BEGIN DOWN(N + 1); WRITE(N) END;
        WRITE(\"START\"); DOWN(0)
    END.";
    let desk = Desk::with(&[("down.alw", source)]);
    desk.algolx("run down.alw").exits(3).prints("START").complains("down.alw:2: run error");
}

#[test]
fn the_source_may_come_on_standard_input() {
    Desk::with(&[]).algolx_reading("run -", HELLO).exits(0).prints("HELLO");
}

#[test]
fn data_in_the_deck_is_the_input_unless_a_file_is_named() {
    let deck = format!("%ALGOL\n{DIVIDE}%DATA\n5\n");
    let desk = Desk::with(&[("deck.alw", &deck), ("other.txt", "6\n")]);
    desk.algolx("run deck.alw").exits(0).prints("N? 12");
    desk.algolx("run deck.alw --input other.txt").exits(0).prints("N? 10");
    desk.algolx("to-rust deck.alw").exits(0).says("cargo run --release < data.txt");
    assert_eq!(desk.read("deck/data.txt"), "5\n");
}

#[test]
fn a_prompt_is_shown_before_input_is_awaited() {
    let desk = Desk::with(&[("divide.alw", DIVIDE)]);
    let mut command = desk.command("run divide.alw");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut prompt = [0; 2];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"N?");
    // The pipe stays open: one line must be enough.
    child.stdin.as_mut().unwrap().write_all(b"3\n").unwrap();
    let mut rest = String::new();
    child.stdout.as_mut().unwrap().read_to_string(&mut rest).unwrap();
    assert_eq!((rest.trim(), child.wait().unwrap().code()), ("20", Some(0)));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::with(&[("yes.alw", "BEGIN WHILE TRUE DO WRITE(\"Y\") END.")]);
    let mut command = desk.command("run yes.alw");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "Y");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_cache_bears_parallel_runs_and_damage_and_spares_rustc() {
    let desk = Desk::with(&[("a.alw", HELLO), ("b.alw", DIVIDE)]);
    let command = |file: &str| {
        let mut command = desk.command(&format!("run {file}"));
        command.env("ALGOLX_CACHE_DIR", desk.path("cache"));
        command
    };
    std::thread::scope(|scope| {
        for (file, output) in [("a.alw", "HELLO"), ("b.alw", "N? 30")].repeat(2) {
            scope.spawn(move || Ran::of(&mut command(file), "2").exits(0).prints(output));
        }
    });
    let entries: Vec<_> = fs::read_dir(desk.path("cache/v1")).unwrap().flatten().collect();
    assert_eq!(entries.len(), 3, "one runtime and two programs: {entries:?}");
    Ran::of(command("a.alw").env("RUSTC", "no-such-rustc"), "").exits(0).prints("HELLO");

    let program = format!("program{}", std::env::consts::EXE_SUFFIX);
    let removed =
        entries.iter().filter(|entry| fs::remove_file(entry.path().join(&program)).is_ok());
    assert_eq!(removed.count(), 2);
    Ran::of(&mut command("a.alw"), "").exits(0).prints("HELLO");
}
