//! How sequential and indexed files are kept in the working folder.
//!
//! ```text
//! algolx-nualgol-file 1 sequential exact
//! KEY 3 #6a8fd9c1
//! DATA 41 201400000000 #0b1e22d7
//! END 2 #59c0f3a4
//! ```
//!
//! Each line has a tag, octal words and the checksum of what precedes it. An indexed file has
//! `AT` lines, whose first word is the address of the others. `END` counts the lines before it.

use std::fmt::Write;
use std::path::Path;

use super::device::Mark;
use super::files::{Contents, FILE_WORDS, Record};
use crate::nualgol::Failure;

const VERSION_MARK: &str = "algolx-nualgol-file 1";
const WORDS_PER_LINE: usize = 28;

/// A word of 64 bits takes 23 characters, and the rest of a line at most as many again.
const MOST_BYTES: u64 = 48 * FILE_WORDS as u64;

/// The two arithmetic modes lay numbers out differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Representation {
    /// Nothing that was written depends on the mode.
    #[default]
    Any,
    Exact,
    Native,
}

impl Representation {
    fn name(self) -> &'static str {
        match self {
            Self::Any => "any",
            Self::Exact => "exact",
            Self::Native => "native",
        }
    }
}

/// FNV-1a.
fn checksum(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn push_line(text: &mut String, tag: &str, words: impl IntoIterator<Item = u64>) {
    let start = text.len();
    text.push_str(tag);
    for word in words {
        let _ = write!(text, " {word:o}");
    }
    let sum = checksum(&text[start..]);
    let _ = writeln!(text, " #{sum:08x}");
}

pub(super) fn save(path: &Path, contents: &Contents, representation: Representation) {
    let kind = if matches!(contents, Contents::Sequential(_)) { "sequential" } else { "indexed" };
    let mut text = format!("{VERSION_MARK} {kind} {}\n", representation.name());
    match contents {
        Contents::Sequential(records) => {
            for record in records {
                match *record {
                    Record::Data(ref words) => push_line(&mut text, "DATA", words.iter().copied()),
                    Record::Mark(Mark::Key(word)) => push_line(&mut text, "KEY", [word]),
                    Record::Mark(Mark::EndOfFile(word)) => push_line(&mut text, "EOF", [word]),
                    Record::Mark(Mark::EndOfInformation) => push_line(&mut text, "EOI", []),
                }
            }
        }
        Contents::Indexed(words) => {
            for (address, sector) in (0..).step_by(WORDS_PER_LINE).zip(words.chunks(WORDS_PER_LINE))
            {
                if sector.iter().any(|&word| word != 0) {
                    push_line(&mut text, "AT", [address].into_iter().chain(sector.iter().copied()));
                }
            }
        }
    }
    let lines = text.lines().count() as u64 - 1;
    push_line(&mut text, "END", [lines]);
    if let Err(error) = std::fs::write(path, text) {
        Failure::File.raise(format_args!("cannot write {}: {error}", path.display()));
    }
}

/// `None` if there is no such file.
#[track_caller]
pub(super) fn load(path: &Path) -> Option<(Contents, Representation)> {
    let name = path.display();
    if std::fs::metadata(path).is_ok_and(|file| file.len() > MOST_BYTES || !file.is_file()) {
        Failure::File.raise(format_args!("{name} is too large, or is not a plain file"));
    }
    let text = match std::fs::read(path) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return None,
        Err(error) => Failure::File.raise(format_args!("cannot read {name}: {error}")),
    };
    let mut lines = text.trim_start_matches('\u{feff}').lines();
    let Some((mut contents, representation)) = lines.next().and_then(header) else {
        Failure::File
            .raise(format_args!("{name} does not start with `{VERSION_MARK}` and its kind"));
    };
    for (count, line) in (0..).zip(lines.by_ref()) {
        match parse_line(line) {
            Some(("END", words)) if words == [count] => {
                return match lines.all(|line| line.trim().is_empty()) {
                    true => Some((contents, representation)),
                    false => Failure::Checksum.raise(format_args!("{name} goes on after its end")),
                };
            }
            line => {
                if line.and_then(|(tag, words)| add(&mut contents, tag, words)).is_none() {
                    Failure::Checksum
                        .raise(format_args!("line {} of {name} is damaged", count + 2));
                }
            }
        }
    }
    Failure::Checksum.raise(format_args!("{name} has lost its end"))
}

fn header(line: &str) -> Option<(Contents, Representation)> {
    let (kind, name) = line.strip_prefix(VERSION_MARK)?.strip_prefix(' ')?.split_once(' ')?;
    let contents = match kind {
        "sequential" => Contents::Sequential(Vec::new()),
        "indexed" => Contents::Indexed(Vec::new()),
        _ => return None,
    };
    let known = [Representation::Any, Representation::Exact, Representation::Native];
    Some((contents, known.into_iter().find(|known| known.name() == name)?))
}

fn parse_line(line: &str) -> Option<(&str, Vec<u64>)> {
    let (content, sum) = line.split_once(" #")?;
    if u32::from_str_radix(sum, 16).ok()? != checksum(content) {
        return None;
    }
    let mut parts = content.split(' ');
    let tag = parts.next()?;
    Some((tag, parts.map(|word| u64::from_str_radix(word, 8).ok()).collect::<Option<_>>()?))
}

fn add(contents: &mut Contents, tag: &str, words: Vec<u64>) -> Option<()> {
    match (contents, tag, words.as_slice()) {
        (Contents::Sequential(records), _, operands) => records.push(match (tag, operands) {
            ("KEY", &[word]) => Record::Mark(Mark::Key(word)),
            ("EOF", &[word]) => Record::Mark(Mark::EndOfFile(word)),
            ("EOI", []) => Record::Mark(Mark::EndOfInformation),
            ("DATA", _) => Record::Data(words),
            _ => return None,
        }),
        (Contents::Indexed(all), "AT", [address, sector @ ..]) => {
            let start = usize::try_from(*address).ok().filter(|start| *start >= all.len())?;
            start.checked_add(sector.len()).filter(|end| *end <= FILE_WORDS)?;
            all.resize(start, 0);
            all.extend(sector);
        }
        _ => return None,
    }
    Some(())
}
