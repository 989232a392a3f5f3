//! Algol 68/19's cards, formats and conversions.
#![no_main]

use algolx_fuzz::{Paper, Script};
use algolx_runtime::algol68::{self as exact, native, put, row_of};

macro_rules! program {
    ($script:ident, $mode:ident) => {
        |io| {
            let mut row = row_of(&" ".repeat(80));
            $script.play(|script| match script.below(20) {
                0 | 1 => io.format(script.one_of(&[1, 2, 3]), &*script.text()),
                2 => put!(io, io.get_int()),
                3 => put!(io, io.get_long_int()),
                4 => put!(io, io.get_real()),
                5 => put!(io, io.get_long_real()),
                6 => put!(io, io.get_char()),
                7 => io.get_text(&mut row_of(&script.text())),
                8 => put!(io, *script.text()),
                9 => io.print_int(io.read_int()),
                10 => io.print_int(io.read_long_int()),
                11 => io.print_real(io.read_real()),
                12 => io.print_long_real(io.read_long_real()),
                13 => io.print_bool(io.read_bool()),
                14 => io.read_text(&mut row),
                15 => _ = io.take(&mut row, script.size(), script.size()),
                16 => io.write(script.size(), &row, script.size(), script.size()),
                17 => put!(io, $mode::parse_long_int(&row, script.size(), script.size())),
                18 => put!(io, $mode::parse_real(&row, script.size(), script.size())),
                _ => put!(io, $mode::parse_long_real(&row, script.size(), script.size())),
            })
        }
    };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut script, cards) = Script::split(bytes);
    let _ = match script.below(2) {
        0 => exact::run(cards, Paper::default(), program!(script, exact)),
        _ => native::run(cards, Paper::default(), program!(script, native)),
    };
});
