//! The card reader.

use std::cell::RefCell;

use super::Host;
use super::encoding::{Foreign, as_punched, decode_line};
use crate::fail;

/// The longest line, in bytes.
const LINE_LIMIT: usize = 1 << 20;

/// The largest input that has to be decoded as a whole, in bytes.
const FOREIGN_LIMIT: usize = 1 << 28;

/// How much of the input decides its encoding, unless a line ends sooner.
const SAMPLE: usize = 800;

/// Reads the input a card at a time, whatever its encoding and line ends.
///
/// A card is a whole line, neither cut nor padded, with its tabs expanded and with plain blanks
/// and quotes for typographic ones. No input is awaited until a card is asked for.
pub struct CardReader {
    host: Host,
    hopper: RefCell<Hopper>,
}

#[derive(Default)]
struct Hopper {
    bytes: Vec<u8>,
    /// Where the next card starts in `bytes`.
    next: usize,
    started: bool,
    ended: bool,
    /// The last card ended in CR, so an LF now belongs to it.
    after_return: bool,
    put_back: Vec<String>,
}

impl CardReader {
    pub fn new(host: &Host) -> Self {
        Self { host: host.clone(), hopper: RefCell::default() }
    }

    /// Reads the contents of a file, rather than the input.
    pub fn of_bytes(host: &Host, bytes: Vec<u8>) -> Self {
        let hopper = Hopper { bytes, ended: true, ..Hopper::default() };
        Self { host: host.clone(), hopper: hopper.into() }
    }

    /// The next card, or `None` at the end of the input.
    #[track_caller]
    pub fn read(&self) -> Option<String> {
        let mut hopper = self.hopper.borrow_mut();
        if let Some(card) = hopper.put_back.pop() {
            return Some(card);
        }
        if !hopper.started {
            hopper.start(&self.host);
        }
        hopper.card(&self.host)
    }

    /// Makes `card` the next to be read.
    pub fn put_back(&self, card: String) {
        self.hopper.borrow_mut().put_back.push(card);
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Hopper {
    #[track_caller]
    fn start(&mut self, host: &Host) {
        self.started = true;
        while !self.ended && self.bytes.len() < SAMPLE && !self.bytes.iter().any(is_line_end) {
            self.fill(host);
        }
        if let Some(encoding) = Foreign::detect(&self.bytes) {
            while !self.ended {
                self.fill(host);
                if self.bytes.len() > FOREIGN_LIMIT {
                    fail("input in UTF-16 or EBCDIC is limited to 256 MiB: save it as UTF-8");
                }
            }
            self.bytes = encoding.decode(&self.bytes).into_bytes();
        }
    }

    #[track_caller]
    fn fill(&mut self, host: &Host) {
        let chunk = host.read();
        self.ended = chunk.is_empty();
        self.bytes.drain(..std::mem::take(&mut self.next));
        self.bytes.extend(chunk);
    }

    #[track_caller]
    fn card(&mut self, host: &Host) -> Option<String> {
        loop {
            if self.next < self.bytes.len() && std::mem::take(&mut self.after_return) {
                self.next += usize::from(self.bytes[self.next] == b'\n');
            }
            let rest = &self.bytes[self.next..];
            let length = rest.iter().position(is_line_end);
            if length.unwrap_or(rest.len()) > LINE_LIMIT {
                fail("a line of the input is longer than 1 MiB");
            } else if let Some(length) = length {
                let line = decode_line(&rest[..length]);
                self.after_return = rest[length] == b'\r';
                self.next += length + 1;
                // Some editors close a file with Ctrl-Z on a line of its own.
                if line != "\x1a" {
                    return Some(as_punched(line));
                }
            } else if self.ended {
                let card = as_punched(decode_line(rest));
                self.next = self.bytes.len();
                return Some(card).filter(|card| !card.is_empty());
            } else {
                self.fill(host);
            }
        }
    }
}
