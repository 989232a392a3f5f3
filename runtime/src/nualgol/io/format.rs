//! Formats, as translated programs write them.

use crate::Integer;

/// A declared format.
pub type Format = &'static [Phrase<'static>];

/// A phrase of tables 8-1 and 8-2. The first number is the field's width unless stated otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase<'a> {
    /// Activate: reads a card, or advances this many lines and prints.
    A(i32),
    /// Like `A`, and then leaves blank lines.
    ASkip(i32, i32),
    /// `TRUE` or `FALSE`.
    B(i32),
    /// A decimal number with this many digits after the point.
    D(i32, i32),
    /// Ejects to this line of a page.
    E(i32),
    /// A field in free format.
    F(i32),
    /// An integer.
    I(i32),
    /// An integer in this base.
    IBase(i32, i32),
    /// Jumps to this column.
    J(i32),
    /// A string in the middle of its field.
    M(i32),
    /// A left-justified integer.
    N(i32),
    /// A number with an exponent and this many significant digits.
    R(i32, i32),
    /// A string.
    S(i32),
    /// Like `D`, but zero prints as blanks, and blanks leave the variable as it is.
    U(i32, i32),
    /// Like `I`, but zero prints as blanks, and blanks leave the variable as it is.
    V(i32),
    /// Like `V`, in this base.
    VBase(i32, i32),
    /// Blanks, or columns to skip.
    X(i32),
    /// Text to print as it stands.
    Lit(&'static str),
    /// Phrases taken this many times.
    Repeat(i32, &'a [Phrase<'a>]),
    /// Phrases taken once or not at all.
    When(bool, &'a [Phrase<'a>]),
    /// Phrases repeated for as long as the list lasts, as a whole format is.
    Group(&'a [Phrase<'a>]),
}

/// Numbers up to this stand for expressions that the program is asked for.
const LAST_ASKED: i32 = i32::MIN / 2;

/// A width or a count that the program has computed.
pub fn size(value: impl Integer) -> i32 {
    value.to_i64().clamp(-1, i32::MAX.into()) as i32
}

/// A width or a count that is not known until its phrase is reached. The transfer then waits, and
/// [`wants`](super::Transfer::wants) the expression with this number.
pub const fn asked(number: i32) -> i32 {
    i32::MIN + number
}

pub(super) fn asked_number(operand: i32) -> Option<i32> {
    (operand <= LAST_ASKED).then(|| operand - i32::MIN)
}
