//! `READ` (chapter VIII).

use std::panic::{self, AssertUnwindSafe};

use super::characters::{self, PER_WORD, as_printed};
use super::devices::CARD_WIDTH;
use super::item::Punched;
use super::{Io, Item};
use crate::b220::Int;
use crate::host::{CardReader, Host};
use crate::{Integer, fail, stop};

const WORD: u64 = 10_000_000_000;
/// What one unit of a floating word's exponent is worth in the word.
const EXPONENT_UNIT: u64 = 100_000_000;

/// Unwinds out of a data set, which a sentinel card may end at any item.
struct Sentinel;

fn until_sentinel(work: impl FnOnce()) {
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Err(reason) if !reason.is::<Sentinel>() => panic::resume_unwind(reason),
        _ => {}
    }
}

/// What the `READ` in progress makes of sentinel cards.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Watch {
    Ignoring,
    Awaiting,
    Met,
}

impl Io {
    /// `READ(;; DATA)`. The run ends quietly when the cards do.
    pub fn read(&self, data_set: impl FnOnce()) {
        self.begin_read();
        data_set();
    }

    /// `READ(; S; DATA)`: whether a sentinel card cut the data set short.
    pub fn read_or_sentinel(&self, data_set: impl FnOnce()) -> bool {
        self.begin_read_or_sentinel();
        until_sentinel(data_set);
        self.met_sentinel()
    }

    /// The start of [`read`](Self::read), for a data set that may be left by a jump.
    pub fn begin_read(&self) {
        self.devices.raise_deferred();
        self.reader.borrow_mut().restart();
    }

    /// The start of [`read_or_sentinel`](Self::read_or_sentinel), for a data set that may be left
    /// by a jump. That set has to ask [`is_at_sentinel`](Self::is_at_sentinel) before each item.
    pub fn begin_read_or_sentinel(&self) {
        self.begin_read();
        self.reader.borrow_mut().watch = Watch::Awaiting;
    }

    /// Whether a sentinel card comes before the next item.
    pub fn is_at_sentinel(&self) -> bool {
        let mut reader = self.reader.borrow_mut();
        if reader.watch == Watch::Awaiting {
            until_sentinel(|| reader.ahead = Some(reader.next_item()));
        }
        reader.watch == Watch::Met
    }

    /// Whether a sentinel card ended the last `READ`.
    pub fn met_sentinel(&self) -> bool {
        self.reader.borrow().watch == Watch::Met
    }

    /// The next item of the `READ` in progress. A word of the machine is made by the number's
    /// spelling, whatever its type is meant to be.
    #[track_caller]
    pub fn get<T: Item>(&self) -> T {
        T::from_card(self.reader.borrow_mut().next_item())
    }
}

pub(super) struct Reader {
    cards: CardReader,
    pub is_plain: bool,
    watch: Watch,
    /// An item that was scanned in looking for a sentinel.
    ahead: Option<Punched>,
    count: usize,
    /// What is left of the card, last column first.
    rest: Vec<char>,
    in_text: bool,
}

/// A number as far as it has been scanned.
#[derive(Default)]
struct Spelling {
    negative: bool,
    /// Those from the first that is not zero.
    digits: String,
    has_digit: bool,
    /// How many digits follow the point, if there is one.
    decimals: Option<i64>,
}

impl Reader {
    pub fn new(host: &Host) -> Self {
        Self {
            cards: CardReader::new(host),
            is_plain: false,
            watch: Watch::Ignoring,
            ahead: None,
            count: 0,
            rest: Vec::new(),
            in_text: false,
        }
    }

    fn restart(&mut self) {
        self.rest.clear();
        self.in_text = false;
        self.watch = Watch::Ignoring;
        self.ahead = None;
    }

    #[track_caller]
    fn next_item(&mut self) -> Punched {
        if let Some(item) = self.ahead.take() {
            return item;
        }
        loop {
            if self.in_text {
                if let Some(word) = self.text_word() {
                    return Punched { word, value: word.to_i64() as f64 };
                }
            } else if let Some(number) = self.spelling() {
                let scale = match self.rest.pop_if(|next| *next == ',') {
                    Some(_) => self.spelling().map_or(0, |scale| scale.word(0).to_i64()),
                    None => 0,
                };
                return Punched { word: number.word(scale), value: number.value(scale) };
            }
        }
    }

    /// Scans to the end of the next number, unless text begins first.
    #[track_caller]
    fn spelling(&mut self) -> Option<Spelling> {
        let mut number = Spelling::default();
        loop {
            let Some(character) = self.rest.pop() else {
                if number.has_digit {
                    return Some(number);
                }
                number.decimals = None;
                self.feed();
                continue;
            };
            match character {
                '0'..='9' => number.push(character),
                '.' => number.decimals = Some(0),
                '-' | '@' => number.negative = true,
                _ if number.has_digit => {
                    self.rest.push(character);
                    return Some(number);
                }
                '*' => self.rest.clear(),
                '$' => {
                    self.in_text = true;
                    return None;
                }
                _ => number.decimals = None,
            }
        }
    }

    /// The next five characters of text, filled out with blanks, if any are left.
    #[track_caller]
    fn text_word(&mut self) -> Option<Int> {
        let mut codes = Vec::new();
        while self.in_text && codes.len() < PER_WORD {
            match self.rest.pop() {
                None => self.feed(),
                Some('$') => self.in_text = false,
                Some(character) => match characters::code(character) {
                    Some(code) => codes.push(code),
                    None => fail(format_args!(
                        "data card {} has {character:?} in its text, and the 220 has no such character",
                        self.count
                    )),
                },
            }
        }
        let code = |index| codes.get(index).copied().unwrap_or(0);
        let word = (0..PER_WORD).fold(0, |word, index| word * 100 + code(index));
        (!codes.is_empty()).then_some(Int::signed(false, word))
    }

    #[track_caller]
    fn feed(&mut self) {
        let data = if self.is_plain { self.next_line() + " " } else { self.next_card() };
        let data: String = data.chars().map(as_printed).collect();
        if self.count == 1
            && data.trim().starts_with("MONITOR ")
            && data.split('$').map(str::trim).skip(1).eq([""])
        {
            fail("a MONITOR card is not data: put it in the program's file, after FINISH");
        }
        if self.watch == Watch::Awaiting && !self.in_text && data.starts_with("SENTINEL ") {
            self.watch = Watch::Met;
            panic::resume_unwind(Box::new(Sentinel));
        }
        self.rest.extend(data.chars().rev());
    }

    #[track_caller]
    fn next_line(&mut self) -> String {
        self.count += 1;
        match self.cards.read() {
            Some(line) => line,
            None => stop(),
        }
    }

    /// Columns 2 to 80 of the next data card.
    #[track_caller]
    fn next_card(&mut self) -> String {
        let mut card = self.next_line();
        while card.starts_with('7') || card.trim().is_empty() {
            card = self.next_line();
        }
        let number = self.count;
        let Some(data) = card.trim_end().strip_prefix('5') else {
            fail(format_args!(
                "data card {number} has no 5 in column 1: a program on cards takes its data on cards"
            ));
        };
        if data.chars().count() >= CARD_WIDTH {
            fail(format_args!("data card {number} is longer than {CARD_WIDTH} columns"));
        }
        format!("{data:width$}", width = CARD_WIDTH - 1)
    }
}

impl Spelling {
    fn push(&mut self, digit: char) {
        self.has_digit = true;
        if digit != '0' || !self.digits.is_empty() {
            self.digits.push(digit);
        }
        self.decimals = self.decimals.map(|count| count + 1);
    }

    /// Nothing is checked: a ninth floating digit, and the scale factor, go into the exponent.
    fn word(&self, scale: i64) -> Int {
        let add_digit = |sum: u64, digit: u8| (sum * 10 + u64::from(digit - b'0')) % WORD;
        let mut digits = self.digits.bytes().fold(0, add_digit);
        let mut exponent = scale;
        if let Some(decimals) = self.decimals {
            if self.digits.is_empty() {
                return Int::signed(self.negative, 0);
            }
            (self.digits.len()..8).for_each(|_| digits *= 10);
            exponent += 50 + self.digits.len() as i64 - decimals;
        }
        Int::signed(
            self.negative,
            (exponent.rem_euclid(100) as u64 * EXPONENT_UNIT + digits) % WORD,
        )
    }

    fn value(&self, scale: i64) -> f64 {
        let power = scale - self.decimals.unwrap_or(0);
        let size: f64 = format!("0{}e{power}", self.digits).parse().unwrap_or_default();
        if self.negative { -size } else { size }
    }
}
