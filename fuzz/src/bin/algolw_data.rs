//! Algol W's reader, and its printer under any editing variables.
#![no_main]

use algolx_fuzz::{Paper, Script};
use algolx_runtime::algolw::{self, Text, write_on};
use algolx_runtime::{native, s360};

macro_rules! program {
    ($script:ident: $($number:ty),*) => {|io| $script.play(|script| match script.below(12) {
        0 => write_on!(io, io.read::<bool>()),
        1 => _ = io.read_on::<u32>(),
        2 => write_on!(io, io.read_on::<Text<5>>()),
        3 => write_on!(io, io.read_card::<80>()),
        4 => io.set_r_format(script.one_of(&["F", "A", "S"])),
        5 => io.set_r_w(script.size()),
        6 => io.set_r_d(script.size()),
        7 => io.set_i_w(script.size()),
        8 => io.set_s_w(script.size()),
        9 => io.control(script.size()),
        _ => {
            let echoes: &[&dyn Fn()] = &[$(&|| write_on!(io, io.read_on::<$number>())),*];
            script.one_of(echoes)();
        }
    })};
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    use s360::{Complex, Int, LongComplex, LongReal, Real};
    let (mut script, cards) = Script::split(bytes);
    let paper = Paper::default();
    let _ = match script.below(2) {
        0 => algolw::run(cards, paper, program!(script: Int, Real, LongReal, Complex, LongComplex)),
        _ => algolw::native::run(cards, paper, program!(script: i32, f64, native::Complex)),
    };
});
