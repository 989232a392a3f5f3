//! Using the result from Rust. `examples/build-script` is a member of the workspace, and so is
//! tested with it.

use std::fs;

use crate::support::{Desk, repository};

#[test]
fn procedures_alone_make_a_library_that_rust_can_call() {
    let desk = Desk::with(&[]);
    for file in ["Cargo.toml", "src/lib.rs", "algol/median.alw"] {
        desk.write(file, fs::read(repository("examples/call-procedure").join(file)).unwrap());
    }
    let manifest = desk.read("Cargo.toml");
    let (_, command) = manifest.lines().find_map(|line| line.split_once("  algolx ")).unwrap();
    desk.algolx(command).exits(0).says("library crate");
    assert!(!desk.has("median/src/main.rs"));
    desk.cargo("", "test", "").exits(0).says("1 passed");
    desk.algolx("run algol/median.alw").exits(2).complains("holds only procedures");
}
