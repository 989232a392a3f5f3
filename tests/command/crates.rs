//! The crates that `algolx to-rust` writes.

use std::fs;

use crate::support::{DIVIDE, Desk, HELLO, JENSEN, Ran};

#[test]
fn a_crate_can_be_moved_run_and_edited() {
    let desk = Desk::with(&[("divide.alw", DIVIDE)]);
    desk.algolx("to-rust divide.alw").exits(0).says("Next: cd divide && cargo run --release");
    fs::rename(desk.path("divide"), desk.path("moved")).unwrap();
    assert_eq!(desk.cargo("moved", "run", "4").exits(0).prints("N? 15").stderr, "");
    desk.cargo("moved", "run", "0").exits(3).complains("divide.alw:5: run error");
    desk.cargo("moved", "run -- --what", "").exits(2).complains("usage");
    desk.cargo("moved", "fmt --all --check", "").exits(0);

    desk.edit("moved/src/lib.rs", "60 /", "80 /");
    desk.cargo("moved", "run", "4").exits(0).prints("N? 20");
    let ran = desk.cargo("moved", "run", "0").exits(3).complains("lib.rs:");
    assert!(!ran.stderr.contains("divide.alw"), "{}", ran.stderr);
}

#[test]
fn output_does_not_depend_on_where_it_is_made() {
    let desk = Desk::with(&[("sum.alw", JENSEN), ("far/away/sum.alw", JENSEN)]);
    desk.algolx("to-rust sum.alw -o one").exits(0);
    desk.algolx("to-rust far/away/sum.alw -o far/two").exits(0);
    // A ledger has the hash of every file.
    for ledger in [".algolx", "runtime/.algolx"] {
        assert_eq!(desk.read(&format!("one/{ledger}")), desk.read(&format!("far/two/{ledger}")));
    }
}

#[test]
fn the_summary_gives_the_line_of_each_compromise() {
    let desk = Desk::with(&[("sum.alw", JENSEN), ("hello.alw", HELLO)]);
    desk.algolx("to-rust sum.alw").exits(0).says("needed a Cell").says("sum.alw:3:");
    assert!(!desk.algolx("to-rust hello.alw").exits(0).stdout.contains("Cell"));
}

#[test]
fn edits_are_lost_only_by_force() {
    let desk = Desk::with(&[("a.alw", HELLO)]);
    desk.algolx("to-rust a.alw").exits(0);
    desk.edit("a/Cargo.toml", "0.1.0", "2.0.0");
    desk.write("a/src/lib.rs", desk.read("a/src/lib.rs").replace('\n', "\r\n"));
    desk.edit("a.alw", "HELLO", "AGAIN");
    desk.algolx("to-rust a.alw").exits(0).says("Kept your edits to a/Cargo.toml");
    assert!(desk.read("a/Cargo.toml").contains("2.0.0"));

    desk.edit("a/src/lib.rs", "AGAIN", "MINE");
    desk.edit("a.alw", "AGAIN", "THIRD");
    let map = desk.read("a/source-map.txt");
    desk.algolx("to-rust a.alw").exits(2).complains("a/src/lib.rs").complains("--force");
    assert!(desk.read("a/src/lib.rs").contains("MINE"));
    assert_eq!(desk.read("a/source-map.txt"), map);
    desk.algolx("to-rust a.alw --force").exits(0);
    assert!(desk.read("a/src/lib.rs").contains("THIRD"));
}

#[test]
fn a_failure_to_write_leaves_nothing_behind() {
    let desk = Desk::with(&[("a.alw", HELLO), ("mine/Cargo.toml", "# mine"), ("file", "")]);
    desk.algolx("to-rust a.alw -o mine").exits(2).complains("mine/Cargo.toml");
    assert_eq!(fs::read_dir(desk.path("mine")).unwrap().count(), 1);
    desk.algolx("to-rust a.alw -o file/a --runtime-dir shared").exits(2);
    desk.algolx("to-rust a.alw --test-with missing.txt").exits(2);
    assert!(!desk.has("shared") && !desk.has("a"));
}

#[test]
fn crates_build_in_a_workspace_as_members_or_not() {
    let workspace = "[workspace]\nmembers = [\"crates/*\"]\nresolver = \"3\"\n";
    let desk = Desk::with(&[("a.alw", HELLO), ("Cargo.toml", workspace)]);
    for name in ["own1", "own2"] {
        desk.algolx(&format!("to-rust a.alw --name {name} -o crates/{name}")).exits(0);
    }
    for name in ["shared1", "shared2"] {
        desk.algolx(&format!("to-rust a.alw --name {name} -o crates/{name} --runtime-dir rt"))
            .exits(0);
        assert!(!desk.has(&format!("crates/{name}/runtime")));
    }
    assert_eq!(desk.cargo("", "build --workspace", "").exits(0).stderr, "");
    desk.cargo("crates/shared2", "run", "").exits(0).prints("HELLO");

    for _again in 0..2 {
        desk.algolx("to-rust a.alw -o elsewhere --runtime-dir rt").exits(0).says("stands alone");
    }
    desk.cargo("elsewhere", "run", "").exits(0).prints("HELLO");
}

#[test]
fn recorded_tests_catch_a_change() {
    let files = [("divide.alw", DIVIDE), ("jan/1.txt", "4\n"), ("feb/1.txt", "0\n")];
    let desk = Desk::with(&files);
    let ran = desk.algolx("to-rust divide.alw --test-with jan/1.txt --test-with feb/1.txt");
    ran.exits(0).says("2 recorded runs, 1 of them ending in a run error").says("cargo test");
    desk.cargo("divide", "fmt --check", "").exits(0);
    desk.cargo("divide", "test", "").exits(0).says("2 passed");

    desk.edit("divide.alw", "60", "80");
    desk.algolx("to-rust divide.alw").exits(0);
    desk.cargo("divide", "test", "").exits(101).says("line 2 differs").says("1 passed; 1 failed");
}

#[test]
#[cfg(unix)]
fn awkward_text_stays_text() {
    let name = "a\"b{c}\\ */ $(d)\n[e].alw";
    let source = r#"BEGIN COMMENT */ {A} \ "QUOTE /*; WRITE("{0} \N ""*/ }{") END."#;
    let desk = Desk::with(&[]);
    fs::write(desk.path("x").with_file_name(name.replace('/', "")), source).unwrap();
    let mut command = desk.command("to-rust -o it's");
    command.arg(name.replace('/', "")).args(["--runtime-dir", "r\"t\\{x}"]);
    Ran::of(&mut command, "").exits(0).says(r"cd 'it'\''s'");
    desk.cargo("it's", "run", "").exits(0).prints(r#"{0} \N "*/ }{"#);
    assert!(desk.read("it's/src/lib.rs").contains(r#"*/ {A} \ "QUOTE /*"#));
}
