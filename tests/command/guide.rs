//! The migration guide, followed as it is written.
#![cfg(unix)]

use std::env;
use std::path::Path;
use std::process::Command;

use crate::support::{Desk, Ran};

const GUIDE: &str = include_str!("../../docs/migration.md");

#[test]
fn each_command_works_and_prints_what_is_shown() {
    let desk = Desk::with(&[]);
    let algolx = Path::new(env!("CARGO_BIN_EXE_algolx")).parent().unwrap();
    let path = format!("{}:{}", algolx.display(), env::var("PATH").unwrap());
    let (mut printed, mut shown) = (String::new(), 0);
    for block in GUIDE.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => {
                let mut shell = Command::new("sh");
                desk.prepare(shell.args(["-ec", script]).env("PATH", &path));
                printed = Ran::of(&mut shell, "").exits(0).stdout;
            }
            (_, output) => {
                assert!(printed.contains(output), "shown:\n{output}\nprinted:\n{printed}");
                shown += 1;
            }
        }
    }
    assert_eq!(shown, 4);
}
