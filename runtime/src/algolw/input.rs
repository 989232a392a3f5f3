//! Scans cards for data items (7.8.1, 7.8.2).

use super::{Text, debug};
use crate::host::{CardReader, Host};
use crate::s360::{Int, LongReal, Real};
use crate::{Complex, Float, fail};

const CARD_WIDTH: usize = 80;
const NARROW_WIDTH: usize = 72;
const LONGEST_STRING: usize = 256;

/// The card between the data of two programs of one deck.
const DIVIDER: &str = "%ALGOL";

pub(super) struct Reader {
    cards: CardReader,
    /// Without its final blanks.
    card: Option<Vec<char>>,
    column: usize,
    /// Whether the scan ignores all after column 72.
    pub is_narrow: bool,
    /// Which program of a deck of several is running, and how many dividers have been read.
    program: Option<usize>,
    dividers: usize,
}

impl Reader {
    pub fn new(host: &Host) -> Self {
        let cards = CardReader::new(host);
        Self { cards, card: None, column: 0, is_narrow: false, program: None, dividers: 0 }
    }

    pub fn new_card(&mut self) {
        if std::mem::take(&mut self.column) > 0 {
            self.card = None;
        }
    }

    /// The next card that has not been started, or `None` at the end of the input.
    #[track_caller]
    pub fn card(&mut self) -> Option<Vec<char>> {
        self.new_card();
        match self.card.take() {
            None => {
                let card = self.next_of_program()?;
                let card = card.trim_end_matches(' ');
                debug::card_read(card);
                Some(card.chars().collect())
            }
            fetched => fetched,
        }
    }

    /// Goes on to the data of the deck's next program.
    pub fn next_program(&mut self) {
        (self.card, self.column, self.is_narrow) = (None, 0, false);
        self.program = Some(self.program.map_or(0, |program| program + 1));
    }

    #[track_caller]
    fn next_of_program(&mut self) -> Option<String> {
        let Some(program) = self.program else { return self.cards.read() };
        while self.dividers <= program {
            let card = self.cards.read()?;
            if card.trim_end() == DIVIDER {
                self.dividers += 1;
            } else if self.dividers == program {
                return Some(card);
            }
        }
        None
    }

    /// The last column of a card is followed by the first of the next. A line that is longer than
    /// a card is scanned to its end, and a blank follows it.
    #[track_caller]
    fn peek(&mut self) -> Option<char> {
        loop {
            if let Some(card) = &self.card {
                let width = match card.len() {
                    _ if self.is_narrow => NARROW_WIDTH,
                    ..=CARD_WIDTH => CARD_WIDTH,
                    length => length + 1,
                };
                if self.column < width {
                    return Some(card.get(self.column).copied().unwrap_or(' '));
                }
            }
            self.card = Some(self.card()?);
        }
    }

    /// The text of the next item, or `None` at the end of the input.
    #[track_caller]
    pub fn item(&mut self) -> Option<String> {
        while self.peek()? == ' ' {
            self.column += 1;
        }
        let is_string = self.peek() == Some('"');
        let (mut item, mut length, mut is_quoted) = (String::new(), 0, false);
        while let Some(character) = self.peek().filter(|next| is_quoted || *next != ' ') {
            is_quoted ^= is_string && character == '"';
            item.push(character);
            length += 1;
            self.column += 1;
            // Every character of a string may be a doubled quote.
            if is_quoted && length > 2 * (LONGEST_STRING + 1) {
                fail("STRING INPUT: a string has no closing quote within 256 characters");
            }
        }
        Some(item)
    }
}

/// A type that `READ` can read.
pub trait Datum: Default {
    /// The value of an item. One that cannot be assigned to the type is a run error.
    #[doc(hidden)]
    #[track_caller]
    fn from_item(item: &str) -> Self;
}

#[track_caller]
fn refuse(error: &str, item: &str, wanted: &str) -> ! {
    let shown: String = item.chars().take(CARD_WIDTH).collect();
    fail(format_args!("{error}: `{}` is not {wanted}", shown.trim_end()))
}

macro_rules! data {
    ($($ty:ty, $error:literal, $wanted:literal: $parse:expr;)*) => {$(
        impl Datum for $ty {
            fn from_item(item: &str) -> Self {
                match $parse(item.to_ascii_uppercase().as_str()) {
                    Some(value) => value,
                    None => refuse($error, item, $wanted),
                }
            }
        }
    )*};
}

data! {
    bool, "LOGICAL INPUT", "TRUE or FALSE": logical;
    u32, "NUMERICAL INPUT", "a bit sequence": bits;
    i32, "NUMERICAL INPUT", "an integer": integer;
    Int, "NUMERICAL INPUT", "an integer": |item| integer(item).map(Int);
    f64, "NUMERICAL INPUT", "a real number": real;
    Real, "NUMERICAL INPUT", "a real number": real;
    LongReal, "NUMERICAL INPUT", "a real number": real;
    Complex<f64>, "NUMERICAL INPUT", "a number": complex;
    Complex<Real>, "NUMERICAL INPUT", "a number": complex;
    Complex<LongReal>, "NUMERICAL INPUT", "a number": complex;
}

fn logical(item: &str) -> Option<bool> {
    matches!(item, "TRUE" | "FALSE").then_some(item == "TRUE")
}

fn bits(item: &str) -> Option<u32> {
    let digits = item.strip_prefix('#').filter(|it| it.len() <= 8 && !it.starts_with('+'))?;
    u32::from_str_radix(digits, 16).ok()
}

fn integer(item: &str) -> Option<i32> {
    item.parse().ok()
}

/// The number is converted to the variable's precision, with or without an `L`.
fn real<T: Float>(item: &str) -> Option<T> {
    let number = item.strip_suffix('L').unwrap_or(item);
    if !number.bytes().all(|byte| byte.is_ascii_digit() || b"+-.'".contains(&byte)) {
        return None;
    }
    match number.split_once('\'') {
        Some((sign @ ("" | "+" | "-"), scale)) => T::parse(&format!("{sign}1e{scale}")),
        Some((digits, scale)) => T::parse(&format!("{digits}e{scale}")),
        None => T::parse(number),
    }
}

fn complex<T: Float>(item: &str) -> Option<Complex<T>> {
    let Some(both) = item.strip_suffix("IL").or_else(|| item.strip_suffix('I')) else {
        return real::<T>(item).map(Complex::from);
    };
    let mut signs = both.rmatch_indices(['+', '-']).map(|(position, _)| position);
    Some(match signs.find(|position| !both[..*position].ends_with('\'')) {
        None | Some(0) => Complex::imaginary(real(both)?),
        Some(position) => Complex::new(real(&both[..position])?, real(&both[position..])?),
    })
}

impl<const N: usize> Datum for Text<N> {
    fn from_item(item: &str) -> Self {
        let inside = item.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let Some(inside) = inside.filter(|it| !it.replace("\"\"", "").contains('"')) else {
            refuse("STRING INPUT", item, "a string in quotes")
        };
        let characters: Vec<char> = inside.replace("\"\"", "\"").chars().collect();
        match characters.len() {
            0 => fail("STRING INPUT: a string cannot be empty"),
            length if length > LONGEST_STRING => fail("STRING INPUT: more than 256 characters"),
            length if length > N => {
                refuse("LENGTH OF STRING INPUT", item, &format!("short enough for STRING({N})"))
            }
            _ => Self::from_input(&characters),
        }
    }
}
