//! Takes a source through every pass.

use algolx::{Arithmetic, B5500Options, Dialect, Error, Options, SourceFile};
use algolx_source::{FileId, decode};

/// Panics unless the result is Rust or a diagnostic. algolx would catch a panic of its own, but
/// libFuzzer's hook aborts before that.
pub fn translate(dialect: Dialect, bytes: &[u8]) {
    let Ok(decoded) = decode(bytes, None) else { return };
    let sources = [SourceFile::new(FileId(0), "source", &decoded.text)];
    let options = Options { dialect: Some(dialect), ..Options::default() };
    Dialect::candidates(&sources[0]);
    judge(algolx::listing(&sources, &options));
    if judge(algolx::translate(&sources, &options)) {
        let arithmetic = Arithmetic::Native;
        judge(algolx::translate(&sources, &Options { arithmetic, no_debug: true, ..options }));
    }
    if dialect == Dialect::B5500 {
        let options = B5500Options { classic: true, long: true, seq: true };
        judge(algolx::b5500_to_algolw(&sources[0], options));
    }
}

/// Whether the source was accepted.
fn judge<T>(result: Result<T, Error>) -> bool {
    match &result {
        Ok(_) => {}
        Err(Error::Source(diagnostics)) => assert!(!diagnostics.to_string().is_empty()),
        Err(fault) => panic!("{fault}"),
    }
    result.is_ok()
}
