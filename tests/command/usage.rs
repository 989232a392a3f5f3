//! Exit statuses, diagnostics and help.

use serde_json::{Value, json};

use crate::support::{Desk, HELLO, JENSEN, Ran, UNDECLARED};

#[test]
fn a_wrong_program_gets_its_place_and_line_and_no_crate() {
    let desk = Desk::with(&[("wrong.alw", UNDECLARED)]);
    for command in ["check", "run", "to-rust", "compare"] {
        let ran = desk.algolx(&format!("{command} wrong.alw")).exits(1).prints("");
        ran.complains("wrong.alw:3:4").complains("M := 1");
    }
    assert!(!desk.has("wrong"));
}

#[test]
fn bad_usage_is_status_2() {
    let desk =
        Desk::with(&[("a.alw", HELLO), ("b.bal", "FINISH;"), ("notes.txt", "Milk, eggs.\n")]);
    desk.write("picture.alw", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    desk.algolx("check").exits(2);
    desk.algolx("check a.alw --dialect cobol").exits(2).complains("nualgol");
    desk.algolx("check missing.alw").exits(2).complains("cannot read missing.alw");
    desk.algolx("check picture.alw").exits(2).complains("not text");
    desk.algolx("check notes.txt").exits(2).complains("--dialect");
    desk.algolx("check a.alw b.bal").exits(2).complains("one by one");
    desk.algolx("to-rust a.alw --name 9lives").exits(2).complains("start with a letter");
}

#[test]
fn an_empty_source_and_one_past_the_size_limit_are_refused() {
    Desk::with(&[]).algolx("check -").exits(1).complains("this file is empty");
    let desk = Desk::with(&[("huge.alw", &" ".repeat((8 << 20) + 1))]);
    desk.algolx("check huge.alw").exits(1).complains("8 MiB");
}

#[test]
fn a_missing_rustc_gets_advice() {
    let desk = Desk::with(&[("a.alw", HELLO)]);
    let without_rustc = |arguments| {
        let mut command = desk.command(arguments);
        command.env("PATH", "").env_remove("RUSTC").env("ALGOLX_CACHE_DIR", desk.path("cache"));
        Ran::of(&mut command, "")
    };
    without_rustc("run a.alw").exits(2).complains("cannot run rustc").complains("rustup.rs");
    without_rustc("to-rust a.alw").exits(0);
}

fn records(ran: &Ran) -> Vec<Value> {
    assert_eq!(ran.stderr, "");
    ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn fields<const N: usize>(record: &Value, names: [&str; N]) -> Value {
    names.iter().map(|name| record[name].clone()).collect()
}

#[test]
fn json_has_one_record_a_line() {
    let desk = Desk::with(&[("wrong.alw", UNDECLARED), ("sum.alw", JENSEN)]);
    let wrong = records(&desk.algolx("check wrong.alw --message-format json").exits(1));
    assert_eq!(
        fields(&wrong[0], ["format", "type", "severity", "file", "line", "column", "end_column"]),
        json!([1, "diagnostic", "error", "wrong.alw", 3, 4, 5])
    );
    let missing = records(&desk.algolx("check none.alw --message-format json").exits(2));
    assert_eq!(fields(&missing[0], ["type", "status"]), json!(["failure", 2]));

    let written = records(&desk.algolx("to-rust sum.alw --message-format json").exits(0));
    assert_eq!(written[0]["severity"], "note");
    assert_eq!(fields(written.last().unwrap(), ["type", "folder"]), json!(["crate", "sum"]));
}

#[test]
fn help_completions_and_manual_cover_every_command() {
    let desk = Desk::with(&[]);
    desk.algolx("--help").exits(0).says("Examples:").says("Exit status:");
    desk.algolx("man").exits(0).says(".TH algolx 1");
    desk.algolx("man -o pages").exits(0);
    let scripts = ["bash", "zsh", "fish"].map(|shell| desk.algolx(&format!("completions {shell}")));
    for command in ["to-rust", "run", "check", "compare", "b5500-to-algolw"] {
        desk.algolx(&format!("{command} --help"))
            .exits(0)
            .says(&format!("Examples: algolx {command}"));
        assert!(desk.read(&format!("pages/algolx-{command}.1")).contains("columns"));
        assert!(scripts.iter().all(|script| script.stdout.contains(command)));
    }
}
