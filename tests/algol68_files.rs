//! The files that an Algol 68/19 program leaves in its folder, and finds there in a later run.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// Runs a program in `folder`, and gives its exit status and what it printed.
fn run(folder: &Path, program: &str) -> std::io::Result<(Option<i32>, String)> {
    fs::write(folder.join("program.a68"), program)?;
    let output = Command::new(env!("CARGO_BIN_EXE_algolx"))
        .args(["run", "program.a68"])
        .env("ALGOLX_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()?;
    Ok((output.status.code(), String::from_utf8_lossy(&output.stdout).into_owned()))
}

#[test]
fn files_outlast_a_run_that_fails() {
    let folder = tempfile::tempdir().unwrap();
    let writer = r#"BEGIN [1:18] CHAR R;
        FILL(R, 1, 18, "FIRST"); PUNCH(R, 1, 18); PUNCH(R, 2, 3);
        TAPEW(3, R, 1, 18); WTM(3);
        DISKW("OLD DATA A1", 0, R, 1, 8);
        R[2] := REPR 37; DISKW("OLD DATA A1", 0, R, 1, 3);
        R[19] := "X"
    END"#;
    assert_eq!(run(folder.path(), writer).unwrap(), (Some(3), String::new()));

    let file = |name| fs::read(folder.path().join(name)).unwrap();
    assert_eq!(file("punch.txt"), b"FIRST\nIRS\n");
    assert_eq!(file("OLD.DATA"), b"algolx disk file, version 1, record length 8\nFIRST\nF\\x25R\n");
    let (header, mark) = ([18, 0, 0, 0, 0xA0, 0], [0, 0, 18, 0, 0x40, 0]);
    let record = [0xC6, 0xC9, 0xD9, 0xE2, 0xE3];
    assert_eq!(file("tape3.aws"), [&header[..], &record, &[0x40; 13], &mark].concat());

    fs::write(folder.path().join("TYPED.TEXT"), "\u{feff}ONE\r\nTWO").unwrap();
    let reader = r#"BEGIN [1:8] CHAR R;
        TAPER(3, R, 1, 8, STOP); PUTS(R);
        DISKR("OLD DATA", 2, R, 1, 8, STOP); PUTI(ABS R[2]);
        DO (DISKR("typed text a", 0, R, 1, 8, STOP); PUTS(R))
    END"#;
    let printed = format!("FIRST\n{:20}\nONE\nTWO\n", 37);
    assert_eq!(run(folder.path(), reader).unwrap(), (Some(0), printed));
}
