//! Drives the runtime as a program would.

use std::io::{self, Write};
use std::sync::Once;
use std::{env, fs, panic, process};

use algolx_runtime::call;

/// The choices that stand for a program: the first line of the fuzzer's input.
pub struct Script<'a>(&'a [u8]);

impl<'a> Script<'a> {
    /// The script, and the rest of the input.
    pub fn split(bytes: &'a [u8]) -> (Self, &'a [u8]) {
        abort_on_every_panic();
        let end = bytes.iter().take(200).take_while(|byte| **byte != b'\n').count();
        (Self(&bytes[..end]), bytes.get(end + 1..).unwrap_or_default())
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.split_off_first().map_or(0, |byte| usize::from(*byte) % limit)
    }

    pub fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A width, a count or an address: mostly small.
    pub fn size(&mut self) -> i32 {
        match self.below(256) {
            small @ ..=140 => small as i32,
            other => [-1, 0, 1, 2, 255, 999, 65_535, 65_536, i32::MAX][other % 9],
        }
    }

    /// The characters up to a semicolon.
    pub fn text(&mut self) -> String {
        let bytes = std::iter::from_fn(|| self.0.split_off_first());
        bytes.take_while(|byte| **byte != b';').map(|byte| char::from(*byte)).collect()
    }

    pub fn is_used_up(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes steps until the script is used up, going on after run errors as a handler would.
    pub fn play(mut self, mut step: impl FnMut(&mut Self)) {
        while !self.is_used_up() {
            let _ = call(|| step(&mut self));
        }
    }
}

/// Run errors unwind without calling the panic hook, so whatever reaches it is a fault. The
/// runtime's own hook is replaced, since it would pass off an overflow as the program's.
fn abort_on_every_panic() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let _ = call(|| ());
        panic::set_hook(Box::new(|info| {
            eprintln!("{info}");
            process::abort();
        }));
    });
}

/// An output that closes after a megabyte, since a format may rightly print for hours.
#[derive(Default)]
pub struct Paper(usize);

impl Write for Paper {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        if self.0 > 1 << 20 { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Moves to a scratch folder, and gives these files in it the same contents.
pub fn put_files(names: &[&str], contents: &[u8]) {
    let folder = env::temp_dir().join(format!("algolx-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).and_then(|()| env::set_current_dir(&folder)).unwrap();
    names.iter().for_each(|name| fs::write(name, contents).unwrap());
}
