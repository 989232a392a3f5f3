//! NU ALGOL's cards, formats and printer controls.
#![no_main]

use algolx_fuzz::{Paper, Script};
use algolx_runtime::Complex;
use algolx_runtime::nualgol::Phrase::{self, *};
use algolx_runtime::nualgol::{Device, Text, run, try_read, try_write};
use algolx_runtime::u1108::{Int, Real, Real2};

fn phrases(script: &mut Script, depth: usize) -> Vec<Phrase<'static>> {
    let phrase = |script: &mut Script| match script.below(8) {
        0 if depth < 3 => Repeat(script.size().min(4), phrases(script, depth + 1).leak()),
        1 if depth < 3 => Group(phrases(script, depth + 1).leak()),
        2 if depth < 3 => When(script.below(2) == 0, phrases(script, depth + 1).leak()),
        3 => Lit("TEXT"),
        4 | 5 => script.one_of(&[ASkip, D, IBase, R, U, VBase])(script.size(), script.size()),
        _ => script.one_of(&[A, B, E, F, I, J, M, N, S, V, X])(script.size()),
    };
    (0..script.below(6)).map(|_| phrase(script)).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (script, cards) = Script::split(bytes);
    let _ = run(cards, Paper::default(), |io| {
        let (mut format, text) = (Vec::new(), Text::blanks(30));
        macro_rules! transfer {
            ($script:ident: $($type:ty),*) => {{
                let mut values = ($(<$type>::default()),*);
                let (a, b, c) = &mut values;
                _ = match $script.below(3) {
                    0 => try_read!(io, a, b, c, text),
                    1 => try_read!(io, format[..], a, b, c, text),
                    _ => try_read!(io, Device::core(&text), format[..], a, b, c),
                };
                _ = match $script.below(3) {
                    0 => try_write!(io, a, b, c, text),
                    1 => try_write!(io, format[..], a, b, c, text),
                    _ => try_write!(io, Device::core(&text), format[..], a, b, c),
                };
            }};
        }
        script.play(|script| match script.below(8) {
            0 | 1 => format = phrases(script, 0),
            2 => transfer!(script: Int, Real, bool),
            3 => transfer!(script: Real2, Complex<Real>, Int),
            4 => transfer!(script: f64, i64, Complex<f64>),
            5 => _ = text.integer::<Int>(),
            6 => io.margin(&*script.text()),
            _ => io.page_layout(script.size(), script.size(), script.size()),
        });
    });
});
