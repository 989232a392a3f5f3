//! Read buffers, which outlive a statement, and the devices that fill them.

use std::path::PathBuf;

use super::device::{Device, path_of};
use super::line::Outputs;
use super::{Exit, Stop, console};
use crate::host::{CardReader, Host};
use crate::nualgol::{Characters, Failure, Text};

pub(super) const COLUMNS: usize = 80;

pub(super) struct Image {
    pub characters: [char; COLUMNS],
    /// Where the next field starts, from 0.
    pub column: usize,
    /// Until the first card is read, a format needs no A phrase to read it (8.3.4).
    pub is_loaded: bool,
}

impl Default for Image {
    fn default() -> Self {
        Self { characters: [' '; COLUMNS], column: 0, is_loaded: false }
    }
}

impl Image {
    /// The columns past the end of `text` keep what they held (table 8-2).
    fn load(&mut self, text: impl Iterator<Item = char>) {
        self.characters.iter_mut().zip(text).for_each(|(column, character)| *column = character);
        (self.column, self.is_loaded) = (0, true);
    }

    /// An error that shows the card, with a mark under `column`.
    #[track_caller]
    pub fn error(&self, column: usize, failure: Failure, complaint: &str) -> Stop {
        let card: String = self.characters.iter().collect();
        let (card, mark) = (card.trim_end(), " ".repeat(column));
        Exit::Error.because(failure, format_args!("{complaint}\n{card}\n{mark}*"))
    }
}

/// A device that gives card images.
#[derive(Clone)]
pub(super) enum Inlet {
    Reader,
    Core(Text),
    /// An alternate file, by its place among those that are open.
    File(usize),
}

struct CardFile {
    path: PathBuf,
    /// The cards as they were when the file was last looked at.
    cards: CardReader,
    cards_read: usize,
    image: Image,
}

pub(super) struct Inputs {
    host: Host,
    reader: CardReader,
    /// The reader and CORE share a buffer (8.6.5).
    image: Image,
    has_read_card: bool,
    has_cut_card: bool,
    files: Vec<CardFile>,
}

impl Inputs {
    pub fn new(host: &Host) -> Self {
        Self {
            host: host.clone(),
            reader: CardReader::new(host),
            image: Image::default(),
            has_read_card: false,
            has_cut_card: false,
            files: Vec::new(),
        }
    }

    /// `None` for a device that gives words.
    #[track_caller]
    pub fn select(&mut self, device: &Device) -> Option<Inlet> {
        let path = match device {
            Device::Cards => return Some(Inlet::Reader),
            Device::Core(text) => return Some(Inlet::Core(text.clone())),
            Device::CardFile(name) => path_of(name, "cards"),
            Device::Drum | Device::DrumAt(_) | Device::File(_) | Device::Indexed(..) => {
                return None;
            }
            Device::Printer | Device::Punch | Device::PrintFile(_) | Device::PunchFile(_) => {
                Failure::Read.raise("a printer or a punch cannot be read")
            }
        };
        let number = self.files.iter().position(|file| file.path == path).unwrap_or_else(|| {
            let cards = CardReader::of_bytes(&self.host, Vec::new());
            self.files.push(CardFile { path, cards, cards_read: 0, image: Image::default() });
            self.files.len() - 1
        });
        Some(Inlet::File(number))
    }

    pub fn image(&mut self, inlet: &Inlet) -> &mut Image {
        match inlet {
            Inlet::Reader | Inlet::Core(_) => &mut self.image,
            Inlet::File(number) => &mut self.files[*number].image,
        }
    }

    /// Whether a format has yet to read the device's very first card.
    pub fn is_unread(&mut self, inlet: &Inlet) -> bool {
        match inlet {
            Inlet::Reader => !self.has_read_card,
            _ => !self.image(inlet).is_loaded,
        }
    }

    /// Fills the buffer with the next card.
    #[track_caller]
    pub fn activate(&mut self, inlet: &Inlet, outputs: &mut Outputs) -> Result<(), Stop> {
        let card = match inlet {
            Inlet::Core(text) => {
                self.image.load(text.characters());
                return Ok(());
            }
            Inlet::Reader => self.reader.read(),
            Inlet::File(number) => self.files[*number].read(&self.host, outputs),
        };
        let card = match punched_data(card, inlet) {
            Ok(card) => card,
            Err((exit, complaint)) => return Err(exit.because(Failure::ControlCard, complaint)),
        };
        let is_cut = card.chars().skip(COLUMNS).any(|character| character != ' ');
        if is_cut && !std::mem::replace(&mut self.has_cut_card, true) {
            console("warning: a card has only 80 columns, and the rest of a longer line is lost");
        }
        self.has_read_card |= matches!(inlet, Inlet::Reader);
        self.image(inlet).load(card.chars().chain(std::iter::repeat(' ')));
        Ok(())
    }
}

/// The card, unless it is a control card or there is none (8.5.1).
fn punched_data(card: Option<String>, inlet: &Inlet) -> Result<String, (Exit, &'static str)> {
    let is_eof = |card: &str| card.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("@EOF"));
    match (card, inlet) {
        (None, Inlet::Reader) => Err((Exit::EndOfInformation, "there are no more cards")),
        (None, _) => Err((Exit::EndOfFile, "the file has no more cards")),
        (Some(card), _) if is_eof(&card) => Err((Exit::EndOfFile, "it is the EOF card")),
        (Some(card), _) if card.starts_with('@') => {
            Err((Exit::EndOfInformation, "it starts with @"))
        }
        (Some(card), _) => Ok(card),
    }
}

impl CardFile {
    /// The program may have punched more cards into the file since it was last looked at.
    #[track_caller]
    fn read(&mut self, host: &Host, outputs: &mut Outputs) -> Option<String> {
        let mut card = self.cards.read();
        if card.is_none() {
            outputs.flush(&self.path);
            let bytes = match std::fs::read(&self.path) {
                Ok(bytes) => bytes,
                Err(error) => Failure::File
                    .raise(format_args!("cannot read {}: {error}", self.path.display())),
            };
            self.cards = CardReader::of_bytes(host, bytes);
            for _ in 0..=self.cards_read {
                card = self.cards.read();
            }
        }
        self.cards_read += usize::from(card.is_some());
        card
    }
}
