//! Card images, and the sequence fields in their last columns.

use crate::{Diagnostic, SourceFile, Span};

/// The last column of a card that holds program text.
const MARGIN: usize = 72;

/// Which columns of a line are program text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Columns {
    /// Up to 72 if the lines end in sequence fields, else all.
    #[default]
    Auto,
    First72,
    All,
}

/// A line of a source without its line end, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Card<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Card<'_> {
    /// The first `columns` characters, and the rest.
    pub fn split_at(self, columns: usize) -> (Self, Self) {
        let cut = (self.text.len() > columns).then(|| self.text.char_indices().nth(columns));
        let at = cut.flatten().map_or(self.text.len(), |(at, _)| at);
        let middle = self.span.start + at as u32;
        (
            Self { text: &self.text[..at], span: Span { end: middle, ..self.span } },
            Self { text: &self.text[at..], span: Span { start: middle, ..self.span } },
        )
    }

    pub fn is_blank(self) -> bool {
        self.text.trim_start().is_empty()
    }
}

impl SourceFile {
    /// Every line, whole.
    pub fn cards(&self) -> impl Iterator<Item = Card<'_>> {
        let mut start = 0;
        self.text.split_terminator('\n').map(move |text| {
            let span = self.span(start..start + text.len());
            start += text.len() + 1;
            Card { text, span }
        })
    }
}

/// The program cards of a file, without their sequence fields.
#[derive(Clone, Debug)]
pub struct Deck<'a> {
    pub cards: Vec<Card<'a>>,
    /// Whether the cards were cut after column 72.
    pub is_sequenced: bool,
    /// About text past column 72 that may be either program or sequence field.
    pub diagnostics: Vec<Diagnostic>,
    file: &'a SourceFile,
}

impl<'a> Deck<'a> {
    /// Decides whether `cards` have sequence fields, and if so removes them. Leave data cards out,
    /// since they use all their columns.
    pub fn new(file: &'a SourceFile, cards: impl IntoIterator<Item = Card<'a>>) -> Self {
        let mut cards: Vec<_> = cards.into_iter().collect();
        let (is_sequenced, diagnostics) = match file.columns {
            Columns::Auto => detect(&cards),
            Columns::First72 => (true, Vec::new()),
            Columns::All => (false, Vec::new()),
        };
        if is_sequenced {
            cards.iter_mut().for_each(|card| *card = card.split_at(MARGIN).0);
        }
        Self { cards, is_sequenced, diagnostics, file }
    }

    /// The file's text with blanks for all that is not on the cards, byte for byte, so that an
    /// offset in it is an offset in the file.
    pub fn text(&self) -> String {
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let mut text: String = self.file.text.bytes().map(blank).collect();
        for card in &self.cards {
            text.replace_range(card.span.range(), card.text);
        }
        text
    }
}

/// What a card has after the margin.
struct Tail<'a> {
    text: &'a str,
    span: Span,
    /// Whether blanks part it from the rest of the card.
    stands_apart: bool,
}

impl<'a> Tail<'a> {
    fn of(card: Card<'a>) -> Option<Self> {
        let (head, tail) = card.split_at(MARGIN);
        let stands_apart = head.text.ends_with("  ") || tail.text.starts_with("  ");
        let text = tail.text.trim_end();
        (!text.is_empty()).then_some(Self { text, span: tail.span, stands_apart })
    }

    /// Columns 73 to 80. Some archives add a change mark in 81 to 90.
    fn field(&self) -> Option<&'a str> {
        let fits = self.text.len() <= 18 && self.text.is_ascii();
        let field = fits.then(|| &self.text[..self.text.len().min(8)])?;
        field.chars().all(|c| c.is_ascii_alphanumeric() || " -./#$".contains(c)).then_some(field)
    }

    fn is_numbered(&self) -> bool {
        self.field().is_some_and(|field| field.ends_with(|c: char| c.is_ascii_digit()))
    }

    /// Whether it could hardly be anything but a sequence number.
    fn is_full_number(&self) -> bool {
        let ends_in_digits = |field: &str| field.bytes().skip(5).all(|byte| byte.is_ascii_digit());
        self.text.len() == 8 && self.field().is_some_and(ends_in_digits)
    }
}

fn detect(cards: &[Card<'_>]) -> (bool, Vec<Diagnostic>) {
    let tails: Vec<_> = cards.iter().copied().filter_map(Tail::of).collect();
    // A deck may have just its name there, the same on card after card.
    let is_name = |at: usize| {
        let same = |other| tails.get(other).is_some_and(|tail: &Tail| tail.text == tails[at].text);
        tails[at].field().is_some() && (same(at + 1) || same(at.wrapping_sub(1)))
    };
    let is_field = |at: &usize| tails[*at].is_numbered() || is_name(*at);
    let (fields, others): (Vec<_>, Vec<_>) = (0..tails.len()).partition(is_field);
    let punched = cards.iter().filter(|card| !card.is_blank()).count();

    let most_have_one = fields.len() >= 2 && fields.len() * 2 >= punched;
    let is_plain = |tail: &Tail| tail.stands_apart && tail.is_numbered() && tail.text.len() >= 4;
    let plain = tails.iter().filter(|tail| is_plain(tail)).count();
    let some_plainly_have_one = plain * 2 > tails.len() && others.is_empty();
    if most_have_one || some_plainly_have_one {
        return (true, others.iter().map(|at| unlike_the_rest(&tails[*at])).collect());
    }
    let doubtful = |tail: &&Tail| tail.is_full_number() && (tail.stands_apart || others.is_empty());
    (false, tails.iter().find(doubtful).map(|tail| ambiguous(tail.span)).into_iter().collect())
}

const SETTLE: &str = "pass `--columns 72` to ignore all that follows column 72, or \
    `--columns all` to read whole lines";

fn unlike_the_rest(tail: &Tail<'_>) -> Diagnostic {
    if tail.text.chars().count() > 8 && !tail.stands_apart {
        let message = "this line runs past column 80, but the others end in sequence fields";
        return Diagnostic::error(tail.span, message).with_hint(SETTLE);
    }
    let message = "this text after column 72 is ignored, as the other cards' sequence fields are";
    Diagnostic::warning(tail.span, message).with_hint(SETTLE)
}

fn ambiguous(span: Span) -> Diagnostic {
    let message = "columns 73 to 80 may be a sequence number or a part of the program";
    Diagnostic::error(span, message).with_hint(SETTLE)
}
