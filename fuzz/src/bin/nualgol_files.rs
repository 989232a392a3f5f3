//! NU ALGOL's drum, and its sequential, indexed and card files.
#![no_main]

use algolx_fuzz::{Paper, Script, put_files};
use algolx_runtime::nualgol::{Device, Marker, Text, run, try_position, try_read, try_write};
use algolx_runtime::u1108::{Int, Real, Real2};

/// Gives its checksum to each line that ends in ` #`, since the fuzzer would never find it.
fn sealed(contents: &[u8]) -> String {
    let hash = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let seal = |line: &str| match line.strip_suffix(" #") {
        Some(words) => format!("{line}{:08x}\n", words.bytes().fold(0x811c_9dc5, hash)),
        None => format!("{line}\n"),
    };
    String::from_utf8_lossy(contents).lines().map(seal).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (script, contents) = Script::split(bytes);
    put_files(&["A.nuf", "A.cards"], sealed(contents).as_bytes());
    let _ = run(&b""[..], Paper::default(), |io| {
        let (mut n, mut x, mut long) = (Int(1), Real::default(), Real2::default());
        let (mut truth, mut native, text) = (true, 0.5, Text::blanks(9));
        script.play(|script| {
            let device = match script.below(5) {
                0 => Device::file("A"),
                1 => Device::indexed("A", script.size()),
                2 => Device::Drum,
                3 => Device::drum_at(script.size()),
                _ => Device::card_file("A"),
            };
            let marker =
                script.one_of(&[Marker::KEY, Marker::key(Int(1)), Marker::EOF, Marker::EOI]);
            match script.below(9) {
                0 => _ = try_read!(io, device, n, x, long, truth, text),
                1 => _ = try_read!(io, device, native),
                2 => _ = try_write!(io, device, n, x, long, truth, text),
                3 => _ = try_write!(io, device, marker, native),
                4 => _ = try_position!(io, device, marker),
                5 => _ = try_position!(io, device, marker.backward()),
                6 => _ = try_position!(io, device, Int(script.size().into())),
                7 => _ = try_write!(io, n, x, long, truth, text, native, x * x, long + long),
                _ => io.rewind(device),
            }
        });
    });
});
