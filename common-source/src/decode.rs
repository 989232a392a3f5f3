//! From the bytes of a file, as people save it, to the text that the front ends read.

use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::SIZE_LIMIT;

/// An encoding that the user has named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = DecodeError;

    fn from_str(label: &str) -> Result<Self, DecodeError> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or(DecodeError::UnknownEncoding)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is larger than the limit of {} MiB", SIZE_LIMIT >> 20)]
    TooLarge,
    #[error("it is not text: line {line} has a NUL byte")]
    Binary { line: usize },
    #[error("it is not valid {0}; name its encoding with --encoding")]
    Malformed(&'static str),
    #[error("not a known encoding; try utf-8, utf-16le, windows-1252, macintosh or the like")]
    UnknownEncoding,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// The first character that rests on the guess of Windows-1252, signs of ALGOL aside.
    pub guessed: Option<char>,
}

/// What ALGOL programs and word processors have beyond ASCII, and so bears the guess out.
const EXPECTED: &str = "¬×÷¢¦\u{a0}\u{85}“”„‘’–";

/// Decodes a file. With no `encoding`, it is UTF-16 if it looks so; else each line is UTF-8 if it
/// can be, and otherwise Windows-1252, which includes Latin-1.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<Decoded, DecodeError> {
    if bytes.len() > SIZE_LIMIT {
        return Err(DecodeError::TooLarge);
    }
    let mut guessed = None;
    let mut legacy = |line| {
        let text = strictly(WINDOWS_1252, line)?;
        guessed =
            guessed.or_else(|| text.chars().find(|c| !c.is_ascii() && !EXPECTED.contains(*c)));
        Ok(text)
    };
    let text = match (encoding, bytes) {
        (Some(Encoding(named)), _) => strictly(named, bytes)?,
        (None, [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..]) => strictly(UTF_16LE, bytes)?,
        (None, [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..]) => strictly(UTF_16BE, bytes)?,
        (None, _) => (bytes.split_inclusive(|byte| *byte == b'\n'))
            .map(|line| strictly(UTF_8, line).or_else(|_| legacy(line)))
            .collect::<Result<_, _>>()?,
    };
    // Files from record-based systems are filled out to a whole block.
    let text = text.trim_end_matches(['\0', '\x1a']);
    match text.find('\0') {
        Some(at) => Err(DecodeError::Binary { line: text[..at].split('\n').count() }),
        None => Ok(Decoded { text: text.to_owned(), guessed }),
    }
}

fn strictly(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or(DecodeError::Malformed(encoding.name()))
}

/// See [`SourceFile::new`](crate::SourceFile::new).
pub(crate) fn normalise(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}'], "\n");
    let mut result = String::with_capacity(text.len() + 1);
    for line in text.trim_end_matches('\n').trim_end_matches('\x1a').split_terminator('\n') {
        normalise_line(line, &mut result);
        result.push('\n');
    }
    result
}

fn normalise_line(line: &str, result: &mut String) {
    if line.is_ascii() && !line.bytes().any(|byte| byte.is_ascii_control()) {
        return result.push_str(line);
    }
    let last_double = line.rfind('"');
    let last_single = line.rfind('\'');
    let mut column = 0;
    // Between a pair of plain quotes, a typographic one is what the author meant.
    let mut open_quote = None;
    for (at, character) in line.char_indices() {
        let plain = match character {
            '\t' => {
                let blanks = 8 - column % 8;
                result.extend(std::iter::repeat_n(' ', blanks));
                column += blanks;
                continue;
            }
            '\x0c' | '\u{200b}' | '\u{feff}' => continue,
            '\x0b' | '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => ' ',
            '"' | '\'' => {
                let last = if character == '"' { last_double } else { last_single };
                if open_quote == Some(character) {
                    open_quote = None;
                } else if open_quote.is_none() && last != Some(at) {
                    open_quote = Some(character);
                }
                character
            }
            '“' | '”' | '„' if open_quote != Some('"') => '"',
            '‘' | '’' if open_quote != Some('\'') => '\'',
            '\u{2212}' | '\u{2013}' => '-',
            other => other,
        };
        result.push(plain);
        column += 1;
    }
}
