//! Reading source files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use algolx_runtime::host::ebcdic_cards;
use algolx_source::{Decoded, FileId, SIZE_LIMIT, decode};

use crate::{Error, Options, SourceFile};

/// Reads and decodes the sources of one program. The path `-` is standard input.
pub fn read(paths: &[impl AsRef<Path>], options: &Options) -> Result<Vec<SourceFile>, Error> {
    let numbered = paths.iter().zip(0..);
    numbered.map(|(path, number)| read_one(path.as_ref(), FileId(number), options)).collect()
}

fn read_one(path: &Path, id: FileId, options: &Options) -> Result<SourceFile, Error> {
    let (name, bytes) = if path == Path::new("-") {
        ("<stdin>".to_owned(), up_to_limit(io::stdin()))
    } else {
        (path.display().to_string(), File::open(path).and_then(up_to_limit))
    };
    let bytes = bytes.map_err(Error::io("read", path))?;
    let may_be_ebcdic = options.encoding.is_none() && bytes.len() <= SIZE_LIMIT;
    let Decoded { text, guessed } = match may_be_ebcdic.then(|| ebcdic_cards(&bytes)).flatten() {
        Some(text) => Decoded { text, guessed: None },
        None => decode(&bytes, options.encoding)
            .map_err(|cause| Error::Undecodable { name: name.clone(), cause })?,
    };
    Ok(SourceFile { columns: options.columns, guessed, ..SourceFile::new(id, name, &text) })
}

/// One byte more than is allowed is enough for the decoder to refuse it.
fn up_to_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
