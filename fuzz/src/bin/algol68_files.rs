//! Algol 68/19's tapes and disk files.
#![no_main]

use algolx_fuzz::{Paper, Script, put_files};
use algolx_runtime::algol68::{row_of, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (script, contents) = Script::split(bytes);
    put_files(&["tape1.aws", "A.B"], contents);
    let _ = run(&b""[..], Paper::default(), |io| {
        let mut row = row_of(&" ".repeat(100));
        script.play(|script| match script.below(8) {
            0 => _ = io.read_tape(1, &mut row, 1, script.size()),
            1 => io.write_tape(1, &row, 1, script.size()),
            2 => io.write_tape_mark(1),
            3 => io.rewind(1),
            4 => io.backspace(1),
            5 => _ = io.read_disk("A B", script.size(), &mut row, 1, script.size()),
            6 => io.write_disk("A B", script.size(), &row, 1, script.size()),
            _ => io.close_file("A B"),
        });
    });
});
