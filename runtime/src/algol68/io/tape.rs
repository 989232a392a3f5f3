//! Magnetic tapes (A3.4.4), kept as AWS tape images.
//!
//! In an image each block follows a header of six bytes: its length and the length of the block
//! before it, both with the low byte first, then flags, then zero.

use std::io::ErrorKind;
use std::{fs, mem};

use crate::algol68::Char;
use crate::algol68::error::{Reasoned, within};
use crate::host::work_file;

const STARTS_RECORD: u8 = 0x80;
const TAPE_MARK: u8 = 0x40;
const ENDS_RECORD: u8 = 0x20;
const HEADER: usize = 6;

/// Anything shorter is noise to a tape drive.
const SHORTEST_RECORD: usize = 18;
const LONGEST_BLOCK: usize = u16::MAX as usize;
/// More bytes than the longest reel held.
const CAPACITY: usize = 1 << 28;

/// A record, or `None` for a tape mark.
type Entry = Option<Vec<Char>>;

#[derive(Default)]
pub struct Tapes([Option<Tape>; 4]);

#[derive(Default)]
struct Tape {
    name: String,
    entries: Vec<Entry>,
    position: usize,
    /// The bytes of the image that lie before the position.
    used: usize,
    is_changed: bool,
}

fn size(entry: &Entry) -> usize {
    HEADER + entry.as_ref().map_or(0, Vec::len)
}

impl Tapes {
    fn mounted(&mut self, unit: i64) -> Reasoned<&mut Tape> {
        let slot = &mut self.0[within("the unit", unit, 1, 4)? - 1];
        let tape = match slot.take() {
            Some(tape) => tape,
            None => Tape::load(format!("tape{unit}.aws"))?,
        };
        Ok(slot.insert(tape))
    }

    pub fn read(&mut self, unit: i64) -> Reasoned<Entry> {
        let tape = self.mounted(unit)?;
        let entry = tape.entries.get(tape.position).cloned();
        let entry = entry.ok_or_else(|| format!("nothing more is written in {}", tape.name))?;
        (tape.position, tape.used) = (tape.position + 1, tape.used + size(&entry));
        Ok(entry)
    }

    pub fn write(&mut self, unit: i64, entry: Entry) -> Reasoned<()> {
        if let Some(record) = &entry {
            within("the length", record.len() as i64, SHORTEST_RECORD, LONGEST_BLOCK)?;
        }
        let tape = self.mounted(unit)?;
        if tape.used + size(&entry) > CAPACITY {
            return Err(format!("{} is full, at 256 MiB", tape.name));
        }
        tape.entries.truncate(tape.position);
        (tape.position, tape.used) = (tape.position + 1, tape.used + size(&entry));
        tape.entries.push(entry);
        // Saving at the first change finds a file that cannot be written while there is a line to
        // blame. The rest waits for the end of the run.
        if mem::replace(&mut tape.is_changed, true) { Ok(()) } else { tape.save() }
    }

    pub fn move_back(&mut self, unit: i64, count: usize) -> Reasoned<()> {
        let tape = self.mounted(unit)?;
        let target = tape.position.saturating_sub(count);
        tape.used -= tape.entries[target..tape.position].iter().map(size).sum::<usize>();
        tape.position = target;
        Ok(())
    }

    pub fn save(&mut self) -> Reasoned<()> {
        let changed = self.0.iter().flatten().filter(|tape| tape.is_changed);
        changed.map(Tape::save).fold(Ok(()), Result::and)
    }
}

impl Tape {
    /// A tape with no file is blank.
    fn load(name: String) -> Reasoned<Self> {
        if fs::metadata(work_file(&name)).is_ok_and(|file| file.len() > CAPACITY as u64) {
            return Err(format!("{name} is longer than a tape, which holds 256 MiB"));
        }
        let entries = match fs::read(work_file(&name)) {
            Ok(image) => parse(&image).ok_or_else(|| format!("{name} is not an AWS tape image"))?,
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            Err(error) => return Err(format!("cannot read {name}: {error}")),
        };
        Ok(Self { name, entries, ..Self::default() })
    }

    fn save(&self) -> Reasoned<()> {
        let written = fs::write(work_file(&self.name), image(&self.entries));
        written.map_err(|error| format!("cannot write {}: {error}", self.name))
    }
}

fn parse(mut image: &[u8]) -> Option<Vec<Entry>> {
    let (mut entries, mut record) = (Vec::new(), None);
    while let Some((&[low, high, _, _, flags, _], rest)) = image.split_first_chunk() {
        let block;
        (block, image) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        match (flags & !ENDS_RECORD, &record) {
            (TAPE_MARK, None) => entries.push(None),
            (STARTS_RECORD, None) | (0, Some(_)) => {
                record.get_or_insert_with(Vec::new).extend(block.iter().copied().map(Char));
                entries.extend(record.take_if(|_| flags & ENDS_RECORD != 0).map(Some));
            }
            _ => return None,
        }
    }
    (image.is_empty() && record.is_none()).then_some(entries)
}

fn image(entries: &[Entry]) -> Vec<u8> {
    let (mut image, mut previous) = (Vec::new(), 0_u16);
    let mut add = |block: &[Char], flags| {
        let length = block.len() as u16;
        image.extend([length, mem::replace(&mut previous, length)].map(u16::to_le_bytes).concat());
        image.extend([flags, 0].into_iter().chain(block.iter().map(|byte| byte.0)));
    };
    for entry in entries {
        let Some(record) = entry else {
            add(&[], TAPE_MARK);
            continue;
        };
        let (mut rest, mut flags) = (record.as_slice(), STARTS_RECORD);
        while rest.len() > LONGEST_BLOCK {
            add(&rest[..LONGEST_BLOCK], mem::take(&mut flags));
            rest = &rest[LONGEST_BLOCK..];
        }
        add(rest, flags | ENDS_RECORD);
    }
    image
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algol68::character::encode;

    #[test]
    fn an_image_has_headers_and_ebcdic() {
        let entries = [Some(encode("AB")), None];
        let bytes = [2, 0, 0, 0, 0xA0, 0, 0xC1, 0xC2, 0, 0, 2, 0, 0x40, 0];
        assert_eq!(image(&entries), bytes);
        assert_eq!(parse(&bytes).unwrap(), entries);
    }

    #[test]
    fn a_record_may_span_blocks() {
        let entries = [Some(vec![Char(7); 2 * LONGEST_BLOCK + 1]), Some(encode("END"))];
        assert_eq!(parse(&image(&entries)).unwrap(), entries);
    }

    #[test]
    fn anything_else_is_refused() {
        let whole = image(&[Some(encode("RECORD"))]);
        assert!((1..whole.len()).all(|length| parse(&whole[..length]).is_none()));
        assert_eq!(parse(b"SOME TEXT THAT IS NO TAPE\n"), None);
        assert_eq!(parse(&[0, 0, 0, 0, STARTS_RECORD, 0]), None);
    }
}
