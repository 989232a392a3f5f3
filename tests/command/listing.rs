//! `algolx check --listing`

use std::fs;

use crate::support::{Desk, HELLO, UNDECLARED, repository};

#[test]
fn the_listing_is_as_the_manual_shows_it() {
    let source = "BEGIN INTEGER S;
   FOR I := 1 UNTIL 9 DO
      BEGIN S := S + I END;
   WRITE(S)
END.";
    let ran = Desk::with(&[("sum.alw", source)]).algolx("check --listing sum.alw").exits(0);
    let manual = fs::read_to_string(repository("docs/command-line.md")).unwrap();
    assert!(manual.contains(&format!("```text\n{}\n```", ran.stdout.trim_end())), "{}", ran.stdout);
}

#[test]
fn a_source_with_errors_is_listed_too() {
    let ran = Desk::with(&[]).algolx_reading("check --listing --dialect algolw -", UNDECLARED);
    ran.exits(1).says("M undefined 3 N integer 2").complains("`M` is undefined");
}

#[test]
fn each_program_of_a_folder_is_listed() {
    let desk = Desk::with(&[("decks/a.alw", HELLO), ("decks/b.alw", UNDECLARED)]);
    desk.algolx("check --listing decks").exits(1).says("WRITE predeclared 1").says("N integer 2");
    let ran = desk.algolx("check --listing decks/a.alw --message-format json").exits(0);
    let record: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(record["type"], "listing");
    assert!(record["text"].as_str().unwrap().contains(HELLO));
}
