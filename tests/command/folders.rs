//! A whole folder of programs at once.

use crate::support::{DIVIDE, Desk, HELLO, UNDECLARED};

fn box_of_decks() -> Desk {
    Desk::with(&[
        ("box/a-wrong.alw", UNDECLARED),
        ("box/HELLO.ALW", HELLO),
        ("box/old/hello.alw", DIVIDE),
        ("box/old/PAYROLL.TXT", HELLO),
        ("box/old/cards.txt", "1 2 3\n"),
        ("box/README.md", HELLO),
    ])
}

#[test]
fn check_goes_on_past_a_failure_and_ends_with_a_table() {
    box_of_decks().algolx("check box").exits(1).complains("box/a-wrong.alw:3:4").prints(
        "program dialect result \
         box/HELLO.ALW algolw ok \
         box/a-wrong.alw algolw FAILED: 1 error \
         box/old/PAYROLL.TXT algolw ok \
         box/old/hello.alw algolw ok \
         4 programs: 3 ok, 1 failed",
    );
}

#[test]
fn to_rust_gives_each_program_a_crate_of_its_own() {
    let desk = box_of_decks();
    for _again in 0..2 {
        let ran = desk.algolx("to-rust box -o box/rust --runtime-dir box/rust/runtime").exits(1);
        ran.says("box/old/hello.alw algolw ok, in box/rust/hello-2").says("3 ok, 1 failed");
    }
    assert!(desk.has("box/rust/payroll/src/lib.rs") && !desk.has("box/rust/a-wrong"));
    desk.cargo("box/rust/hello-2", "run", "6").exits(0).prints("N? 10");
}

#[test]
fn a_folder_without_programs_is_an_error() {
    let desk = Desk::with(&[("box/cards.txt", "1 2 3\n")]);
    desk.algolx("check box").exits(2).complains("no ALGOL program");
}

#[cfg(target_os = "linux")]
#[test]
fn the_progress_bar_is_shown_only_on_a_terminal() {
    use std::fs::File;
    use std::io::Read;
    use std::process::Stdio;

    use rustix::pty::{self, OpenptFlags};

    let desk = box_of_decks();
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = pty::openpt(flags).unwrap();
    pty::unlockpt(&screen).unwrap();
    let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
    let mut command = desk.command("check box");
    command.env("TERM", "xterm").env_remove("NO_COLOR").stdout(Stdio::null()).stderr(terminal);
    let mut child = command.spawn().unwrap();
    drop(command);

    let mut shown = Vec::new();
    // A terminal that nobody holds any more ends with an error, not with an end of file.
    let _ = File::from(screen).read_to_end(&mut shown);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert!(String::from_utf8_lossy(&shown).contains("0/4 box/HELLO.ALW"));
    assert!(!desk.algolx("check box").stderr.contains("0/4"));
}
