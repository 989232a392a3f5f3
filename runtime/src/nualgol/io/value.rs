//! List elements as editing and files see them.

use crate::Float;
use crate::decimal::{Binary, Ties};
use crate::nualgol::text::spelt_integer;
use crate::u1108::{Int, Real, Real2, WORD_MASK, fieldata};

/// A value on its way to or from a line or a card.
#[derive(Clone, Debug)]
pub enum Value {
    Integer(i64),
    /// The host's infinities and NaN have no digits.
    Real(Option<Binary>),
    Boolean(bool),
    String(String),
}

impl Value {
    /// A number rounded as by assignment, if that is in range.
    pub(super) fn rounded(&self) -> Option<i64> {
        match *self {
            Self::Integer(value) => Some(value),
            Self::Real(Some(value)) if value.mantissa == 0 || value.magnitude() < 63 => {
                let away = value.units(0, Ties::Away) as i64;
                let is_tie = value.mantissa.trailing_zeros() as i32 + value.exponent == -1;
                Some(if value.negative { i64::from(is_tie) - away } else { away })
            }
            _ => None,
        }
    }

    pub(super) fn number(&self) -> Option<Binary> {
        match *self {
            Self::Integer(value) => Some(Binary::from_i64(value)),
            Self::Real(value) => value,
            _ => None,
        }
    }

    fn integer(&self) -> Option<i64> {
        match self {
            Self::String(text) => spelt_integer(text.as_str()),
            number => number.rounded(),
        }
    }
}

/// A type whose values take one editing phrase.
pub trait Scalar: Copy {
    /// How many words of a file a value takes.
    const WORDS: usize = 1;

    fn to_value(self) -> Value;

    /// Applies the transfer functions of table 5-1.
    fn from_value(value: &Value) -> Option<Self>;

    fn to_words(self) -> [u64; 2];

    fn from_words(words: [u64; 2]) -> Self;
}

macro_rules! scalars {
    ($($scalar:ty: $words:literal, $to_value:expr, $from_value:expr, $to_words:expr, $from_words:expr;)*) => {$(
        impl Scalar for $scalar {
            const WORDS: usize = $words;

            fn to_value(self) -> Value {
                $to_value(self)
            }

            fn from_value(value: &Value) -> Option<Self> {
                $from_value(value)
            }

            fn to_words(self) -> [u64; 2] {
                $to_words(self)
            }

            fn from_words(words: [u64; 2]) -> Self {
                $from_words(words)
            }
        }
    )*};
}

fn of_real(real: impl Float) -> Value {
    Value::Real(real.to_binary())
}

fn to_real<R: Float>(value: &Value) -> Option<R> {
    R::from_binary(value.number()?)
}

fn to_boolean(value: &Value) -> Option<bool> {
    if let Value::Boolean(truth) = *value { Some(truth) } else { None }
}

type Words = [u64; 2];

scalars! {
    Int: 1, |x: Int| Value::Integer(x.0), |value| Int::checked(Value::integer(value)?),
        |x| [Int::to_word(x), 0], |words: Words| Int::from_word(words[0]);
    i64: 1, Value::Integer, Value::integer, |x| [x as u64, 0], |words: Words| words[0] as i64;
    Real: 1, of_real, to_real, |x| [Real::to_word(x), 0], |words: Words| Real::from_word(words[0]);
    Real2: 2, of_real, to_real, Real2::to_words, Real2::from_words;
    f64: 1, of_real, to_real, |x| [f64::to_bits(x), 0], |words: Words| f64::from_bits(words[0]);
    bool: 1, Value::Boolean, to_boolean, |x| [u64::from(x), 0], |words: Words| words[0] != 0;
}

pub(super) const CHARACTERS_PER_WORD: usize = 6;

/// Marks a word whose characters are not all Fieldata, and so are ten bits of Unicode each.
const UNICODE: u64 = 1 << 60;

/// Up to six characters as a word, filled with `padding`. `None` if one lies past U+03FF.
pub(super) fn pack(characters: &[char], padding: char) -> Option<u64> {
    let padded = || characters.iter().copied().chain([padding; 6]).take(CHARACTERS_PER_WORD);
    let exact_code = |c| fieldata::code(c).filter(|&code| fieldata::character(code) == c);
    let in_fieldata = padded().try_fold(0, |word, c| Some(word << 6 | u64::from(exact_code(c)?)));
    in_fieldata.or_else(|| {
        padded().try_fold(1, |word, c| (c < '\u{400}').then(|| word << 10 | u64::from(c)))
    })
}

pub(super) fn unpack(word: u64) -> impl Iterator<Item = char> {
    (0..CHARACTERS_PER_WORD).rev().map(move |place| {
        if word >> 60 == UNICODE >> 60 {
            char::from_u32((word >> (10 * place)) as u32 & 0x3FF).unwrap_or(' ')
        } else {
            fieldata::character(((word & WORD_MASK) >> (6 * place)) as u8)
        }
    })
}
