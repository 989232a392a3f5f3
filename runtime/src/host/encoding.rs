//! Data files in the encodings that people save them in.

use crate::ebcdic;

const CARD_WIDTH: usize = 80;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere it agrees with Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// An encoding in which lines cannot be found by looking for ASCII line ends.
#[derive(Clone, Copy)]
pub(super) enum Foreign {
    Utf16(fn([u8; 2]) -> u16),
    Ebcdic,
}

impl Foreign {
    /// Judges by the start of a file.
    pub(super) fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(Self::Utf16(u16::from_le_bytes)),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(Self::Utf16(u16::from_be_bytes)),
            _ => is_ebcdic(start).then_some(Self::Ebcdic),
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Utf16(unit) => {
                let units = bytes.as_chunks().0.iter().map(|pair| unit(*pair));
                char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')).collect()
            }
            Self::Ebcdic => decode_ebcdic(bytes),
        }
    }
}

/// The lines of a file of EBCDIC card images, or `None` if it is something else.
pub fn ebcdic_cards(bytes: &[u8]) -> Option<String> {
    is_ebcdic(bytes).then(|| decode_ebcdic(bytes))
}

/// A whole data file as the card reader would read it, with `\n` after each line.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = Foreign::detect(bytes).map_or_else(|| decode_line(bytes), |it| it.decode(bytes));
    let text = text.replace("\r\n", "\n");
    let lines = text.trim_end_matches('\x1a').split_terminator(['\n', '\r']);
    lines.map(|line| as_punched(line.to_owned()) + "\n").collect()
}

/// EBCDIC has no characters where ASCII has its blank, digits and line feed, and its own blank,
/// letters and digits make up most of any card.
fn is_ebcdic(bytes: &[u8]) -> bool {
    let is_ascii_only = |byte: &u8| matches!(byte, b'\n' | 0x20..=0x24 | 0x26..=0x3E);
    let typical = bytes.iter().filter(|byte| matches!(**byte, ebcdic::BLANK | 0x81..)).count();
    let has_cards = bytes.iter().any(|byte| matches!(*byte, ebcdic::BLANK | 0x15 | 0x25))
        || bytes.len() >= CARD_WIDTH;
    has_cards
        && !bytes.iter().any(is_ascii_only)
        && typical * 2 >= bytes.len()
        && (str::from_utf8(bytes).is_err() || bytes.starts_with(&[ebcdic::BLANK; CARD_WIDTH]))
}

fn decode_ebcdic(bytes: &[u8]) -> String {
    let text = |card: &[u8]| card.iter().copied().map(ebcdic::decode).collect::<String>();
    if bytes.iter().any(|byte| matches!(byte, 0x15 | 0x25)) {
        return text(bytes).replace('\u{85}', "\n");
    }
    bytes
        .chunks(CARD_WIDTH)
        .map(|card| text(card).trim_end_matches(' ').to_owned() + "\n")
        .collect()
}

/// Reads a line as UTF-8 if it is that, and else as Windows-1252.
pub(super) fn decode_line(bytes: &[u8]) -> String {
    let legacy = |byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or('\u{fffd}'),
        _ => char::from(*byte),
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(legacy).collect(), str::to_owned)
}

/// Undoes what editors and word processors put in place of a keypunch's characters.
pub(super) fn as_punched(line: String) -> String {
    if line.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return line;
    }
    let mut card = Vec::new();
    for character in line.chars() {
        match character {
            '\t' => card.resize((card.len() / 8 + 1) * 8, ' '),
            '\x0c' | '\x1a' | '\u{200b}' | '\u{feff}' => {}
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => card.push(' '),
            '“' | '”' | '„' => card.push('"'),
            '‘' | '’' => card.push('\''),
            '\u{2212}' | '\u{2013}' => card.push('-'),
            other => card.push(other),
        }
    }
    card.into_iter().collect()
}
