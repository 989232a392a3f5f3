//! The files that a NU ALGOL program leaves in its folder, and finds there in a later run.

use std::fs;
use std::path::Path;

fn run(folder: &Path, statements: &str, arithmetic: &str) -> std::io::Result<String> {
    let program = format!("BEGIN INTEGER I,J$ STRING S(7)$\n{statements}\nEND$");
    crate::run(folder, &program, &["--arithmetic", arithmetic])
}

const WRITER: &str = "WRITE(FILE('tape'), KEY(3), -1, 'FIELDAT', EOF)$
WRITE(FILE(9,56), 33, DRUM(1), 7)$
WRITE(PUNCH, <<I3,A,'LAST'>>, 5, APRINTER('LOG'), <<E1,'TOP',A1.1>>)$
I = 1//J";

const READER: &str = "READ(FILE('TAPE'), I, S, FILE(9,56), J)$ WRITE(I, S, J)$
READ(DRUM(1), I, ACARDS('TYPED'), J)$ WRITE(I, J)";

/// The lines of a file of words, without their checksums.
fn without_checksums(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| line.split(" #").next()).collect()
}

#[test]
fn files_outlast_a_run_that_fails_and_damage_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let run = |statements, arithmetic| run(folder.path(), statements, arithmetic).unwrap();
    let file = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let save = |name, text: &str| fs::write(folder.path().join(name), text).unwrap();

    assert!(run(WRITER, "exact").contains("Attempted division by zero"));
    let tape = file("TAPE.nuf");
    let records = ["KEY 3", "DATA 777777777776 131612211106 310505050505", "EOF 0", "END 3"];
    assert_eq!(without_checksums(&tape)[0], "algolx-nualgol-file 1 sequential exact");
    assert_eq!(without_checksums(&tape)[1..], records);
    assert_eq!(without_checksums(&file("9.nuf"))[1..], ["AT 70 41", "END 1"]);
    assert_eq!([file("PUNCH.cards"), file("LOG.print")], ["  5\nLAST\n", "\x0cTOP\n\n"]);

    save("TYPED.cards", "\u{feff}\r\n42");
    save("TAPE.nuf", &tape.replace('\n', "\r\n"));
    let listing = run(READER, "exact");
    assert_eq!(listing.split_whitespace().collect::<Vec<_>>(), ["-1FIELDAT", "33", "0", "42"]);
    assert!(run(READER, "native").contains("TAPE.nuf was written in the other arithmetic mode"));

    let lines: Vec<_> = tape.split_inclusive('\n').collect();
    let damages = [
        (tape.replace("KEY 3", "KEY 4"), "Checksum error (error 29): line 2 of TAPE.nuf"),
        (lines[..3].concat(), "TAPE.nuf has lost its end"),
        (tape.replace(lines[1], ""), "line 4 of TAPE.nuf is damaged"),
        (tape.repeat(2), "TAPE.nuf goes on after its end"),
        (tape.replace("file 1", "file 2"), "does not start with `algolx-nualgol-file 1`"),
    ];
    for (damaged, complaint) in damages {
        save("TAPE.nuf", &damaged);
        assert!(run(READER, "exact").contains(complaint), "{complaint}");
        assert_eq!(file("TAPE.nuf"), damaged);
    }
}
