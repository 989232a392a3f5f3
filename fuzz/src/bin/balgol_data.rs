//! BALGOL's data cards, and formats of the kind that its front end lets through.
#![no_main]

use algolx_fuzz::{Paper, Script};
use algolx_runtime::b220::{Int, Real};
use algolx_runtime::balgol::{self, Format, Io};

fn phrases(script: &mut Script, depth: usize) -> String {
    let phrase = |script: &mut Script| {
        let repeat = script.one_of(&["", "0", "1", "3"]);
        match script.one_of(b"ABCFIPSTWXZ*(") {
            b'*' => "*TEXT*".to_owned(),
            b'(' if depth < 3 => format!("{repeat}({})", phrases(script, depth + 1)),
            b'(' => format!("{repeat}()"),
            letter => {
                let [width, places] = [(); 2].map(|()| script.size().clamp(0, 999));
                format!("{repeat}{}{width}.{places}", char::from(letter))
            }
        }
    };
    Vec::from_iter((0..script.below(5)).map(|_| phrase(script))).join(", ")
}

fn step(io: &Io, script: &mut Script) {
    match script.below(9) {
        0 | 1 => {
            io.end_write();
            io.begin_write(Format::new(phrases(script, 0).leak()));
        }
        2 => io.begin_read(),
        3 => _ = io.read_or_sentinel(|| io.put(io.get::<Int>())),
        4 => io.put(io.get::<Int>()),
        5 => io.put(io.get::<Real>()),
        6 => io.put(io.get::<i64>()),
        7 => io.put(io.get::<f64>()),
        _ => io.put(io.get::<bool>()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut script, cards) = Script::split(bytes);
    algolx_fuzz::put_files(&[], &[]);
    let is_plain = script.below(2) == 0;
    // BALGOL has no way to go on after a run error.
    let program = |io: &Io| {
        io.begin_write(Format::new("X12.4, W0"));
        while !script.is_used_up() {
            step(io, &mut script);
        }
    };
    let _ = match is_plain {
        true => balgol::plain::run(cards, Paper::default(), program),
        false => balgol::run(cards, Paper::default(), program),
    };
});
