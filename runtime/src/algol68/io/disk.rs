//! CMS files (A3.4.5), kept as text with a record to a line.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;

use super::units::CARD;
use crate::algol68::Char;
use crate::algol68::character::decode;
use crate::algol68::error::{Reasoned, within};
use crate::ebcdic;
use crate::host::work_file;

/// The first line has these, the version and the record length.
const MARK: &str = "algolx disk file, version ";
const VERSION_1: &str = "1, record length ";

/// CMS counts records, and a record's bytes, in a halfword.
const MOST: usize = u16::MAX as usize;

/// The files that are open, by their names in the working folder.
#[derive(Default)]
pub struct Disks(BTreeMap<String, OpenFile>);

struct OpenFile {
    contents: Contents,
    /// The index of the record after the one that was used last.
    next: usize,
    is_output: bool,
}

#[derive(Debug, PartialEq)]
struct Contents {
    record_length: usize,
    /// Without their trailing blanks.
    records: Vec<Vec<Char>>,
}

/// `NAME TYPE` and `NAME TYPE A1` are `NAME.TYPE`; on any other disk the mode's letter is added.
fn host_name(identification: &[Char]) -> Reasoned<String> {
    let text = decode(identification).to_ascii_uppercase();
    let is_name = |word: &str| {
        word.len() <= 8 && word.chars().all(|c| c.is_ascii_alphanumeric() || "$#@+-_".contains(c))
    };
    let words: Vec<_> = text.split(' ').filter(|word| !word.is_empty()).collect();
    let (name, kind, mode) = match words[..] {
        [name, kind] => (name, kind, "A"),
        [name, kind, mode] => (name, kind, mode),
        _ => ("", "", ""),
    };
    match Some(mode.as_bytes()).filter(|_| is_name(name) && is_name(kind)) {
        Some([b'*' | b'A'] | [b'A', b'0'..=b'9']) => Ok(format!("{name}.{kind}")),
        Some([disk @ b'B'..=b'Z'] | [disk @ b'B'..=b'Z', b'0'..=b'9']) => {
            Ok(format!("{name}.{kind}.{}", char::from(*disk)))
        }
        _ => Err(format!("{:?} is not a CMS file's name, type and mode", text.trim())),
    }
}

impl Disks {
    /// `None` past the end of the file.
    pub fn read(
        &mut self,
        file: &[Char],
        number: i64,
        length: usize,
    ) -> Reasoned<Option<Vec<Char>>> {
        let file = match self.0.entry(host_name(file)?) {
            Entry::Occupied(open) => open.into_mut(),
            Entry::Vacant(closed) => {
                let contents = Contents::load(closed.key())?;
                let contents =
                    contents.ok_or_else(|| format!("there is no file {}", closed.key()))?;
                closed.insert(OpenFile { contents, next: 0, is_output: false })
            }
        };
        let index = file.index(number, length)?;
        let record = file.contents.records.get(index).cloned();
        if record.is_some() {
            file.next = index + 1;
        }
        Ok(record)
    }

    /// The first record of a new file sets the record length.
    pub fn write(&mut self, file: &[Char], number: i64, record: Vec<Char>) -> Reasoned<()> {
        let name = host_name(file)?;
        if let Some(file) = self.0.get_mut(&name) {
            if !file.is_output {
                return Err(format!("{name} is open for input: CLOSE it before writing"));
            }
            return file.write(number, record);
        }
        let new = Contents { record_length: record.len().min(MOST), records: Vec::new() };
        let contents = Contents::load(&name)?.unwrap_or(new);
        let mut file = OpenFile { next: contents.records.len(), contents, is_output: true };
        file.write(number, record)?;
        // Saving now finds a file that cannot be written while there is a line to blame.
        file.save(&name)?;
        self.0.insert(name, file);
        Ok(())
    }

    pub fn close(&mut self, file: &[Char]) -> Reasoned<()> {
        let name = host_name(file)?;
        match self.0.remove(&name) {
            Some(file) => file.save(&name),
            None if work_file(&name).exists() => Ok(()),
            None => Err(format!("there is no file {name}")),
        }
    }

    pub fn save(&mut self) -> Reasoned<()> {
        self.0.iter().map(|(name, file)| file.save(name)).fold(Ok(()), Result::and)
    }
}

impl OpenFile {
    fn index(&self, number: i64, length: usize) -> Reasoned<usize> {
        within("the length", length as i64, 1, self.contents.record_length)?;
        Ok(within("the record's number", number, 0, MOST)?.checked_sub(1).unwrap_or(self.next))
    }

    fn write(&mut self, number: i64, record: Vec<Char>) -> Reasoned<()> {
        let index = self.index(number, record.len())?;
        self.next = within("the record's number", index as i64 + 1, 1, MOST)?;
        let records = &mut self.contents.records;
        records.resize(records.len().max(self.next), Vec::new());
        records[index] = trimmed(record);
        Ok(())
    }

    fn save(&self, name: &str) -> Reasoned<()> {
        if !self.is_output {
            return Ok(());
        }
        let written = fs::write(work_file(name), self.contents.text());
        written.map_err(|error| format!("cannot write {name}: {error}"))
    }
}

fn trimmed(mut record: Vec<Char>) -> Vec<Char> {
    while record.pop_if(|character| *character == Char::BLANK).is_some() {}
    record.shrink_to_fit();
    record
}

impl Contents {
    fn load(name: &str) -> Reasoned<Option<Self>> {
        let bytes = match fs::read(work_file(name)) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(format!("cannot read {name}: {error}")),
        };
        Self::parse(&crate::host::decode_text(&bytes))
            .map(Some)
            .map_err(|why| format!("{name} {why}"))
    }

    /// Text without the first line is taken as it stands, as cards or longer records.
    fn parse(text: &str) -> Reasoned<Self> {
        let mut lines = text.lines().peekable();
        let stated = match lines.next_if(|line| line.starts_with(MARK)) {
            Some(first) => {
                let length = first[MARK.len()..].strip_prefix(VERSION_1);
                let length = length.and_then(|length| length.trim().parse::<u16>().ok());
                Some(usize::from(length.ok_or("is in a form that this version cannot read")?))
            }
            None => None,
        };
        let mut records = Vec::new();
        for (number, line) in (1..).zip(lines) {
            let record = parse_record(line, stated.is_some()).map(trimmed);
            let record = record.filter(|record| record.len() <= stated.unwrap_or(MOST));
            records.push(
                record.ok_or(format!(
                    "has a record, number {number}, that is too long or not EBCDIC"
                ))?,
            );
        }
        let longest = records.iter().map(Vec::len).fold(CARD, usize::max);
        Ok(Self { record_length: stated.unwrap_or(longest), records })
    }

    fn text(&self) -> String {
        let mut text = format!("{MARK}{VERSION_1}{}\n", self.record_length);
        for record in &self.records {
            for &character in record {
                match char::from(character) {
                    plain @ (' '..='[' | ']'..='~' | '¡'..='ÿ') => text.push(plain),
                    _ => _ = write!(text, "\\x{:02X}", character.0),
                }
            }
            text.push('\n');
        }
        text
    }
}

fn parse_record(mut line: &str, has_escapes: bool) -> Option<Vec<Char>> {
    let mut record = Vec::new();
    while let Some(character) = line.chars().next() {
        let (code, length) = match line.strip_prefix("\\x").filter(|_| has_escapes) {
            Some(digits) => (u8::from_str_radix(digits.get(..2)?, 16).ok()?, 4),
            None => (ebcdic::encode(character)?, character.len_utf8()),
        };
        record.push(Char(code));
        line = &line[length..];
    }
    Some(record)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algol68::character::encode;

    #[test]
    fn names_stay_in_the_working_folder() {
        let name = |text| host_name(&encode(text)).ok();
        let plain = ["TEST DATA A1", " test  data ", "TEST DATA *", "TEST DATA A"].map(name);
        assert!(plain.iter().all(|name| name.as_deref() == Some("TEST.DATA")));
        assert_eq!(name("X Y B2").unwrap(), "X.Y.B");
        for text in
            ["", "TEST", ".. ..", "../X Y", "/ETC X", "A\\B C", "C: X", "TOOLONGNAME X", "A B /"]
        {
            assert_eq!(name(text), None, "{text}");
        }
    }

    #[test]
    fn every_byte_comes_back() {
        let records = vec![(0..=255).map(Char).collect(), Vec::new(), encode("C:\\x41")];
        let contents = Contents { record_length: 300, records };
        assert_eq!(Contents::parse(&contents.text()), Ok(contents));
    }

    #[test]
    fn plain_text_is_a_file_of_cards() {
        let records = vec![encode("A\\x41"), encode("B")];
        assert_eq!(Contents::parse("A\\x41\nB  \n"), Ok(Contents { record_length: 80, records }));
    }

    #[test]
    fn another_version_or_a_long_record_is_refused() {
        assert!(Contents::parse("algolx disk file, version 2, record length 80\n").is_err());
        assert!(Contents::parse("algolx disk file, version 1, record length 2\nABC\n").is_err());
    }
}
