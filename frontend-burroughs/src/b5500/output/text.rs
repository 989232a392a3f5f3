//! Algol W text that remembers where in the deck its words stood.

use crate::b5500::lex::Pos;

#[derive(Clone, Debug)]
pub enum Piece {
    /// Whole symbols, and the blanks between them.
    Words(String),
    /// What came before a token of the deck: comments, then blanks or the start of a card.
    Gap(Pos),
    /// The same for a token that has been moved: at most a blank.
    Echo(Pos),
    /// A new card with this indent.
    Break(usize),
    BlankCard,
    /// A `?` for the card of the next word.
    Flag,
    /// The start and the end of a part of the program that is kept as a comment.
    OpenComment,
    CloseComment,
}

#[derive(Clone, Debug, Default)]
pub struct Text(pub Vec<Piece>);

/// Joins strings, [`Piece`]s and [`Text`]s.
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut text = $crate::b5500::output::Text::default();
        $(text.push($part);)*
        text
    }};
}
pub(in crate::b5500) use text;

impl Text {
    pub fn push(&mut self, part: impl Into<Self>) {
        let mut part = part.into();
        if self.0.is_empty() {
            *self = part;
        } else {
            self.0.append(&mut part.0);
        }
    }

    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let mut text = Self::default();
        for (number, part) in parts.into_iter().enumerate() {
            text.push((number > 0).then_some(separator));
            text.push(part);
        }
        text
    }

    pub fn is_empty(&self) -> bool {
        !self.0.iter().any(|piece| matches!(piece, Piece::Words(_)))
    }

    /// How many pieces come before the first word.
    fn gaps(&self) -> usize {
        let is_gap = |piece: &&Piece| match piece {
            Piece::Words(words) => words == " ",
            _ => matches!(piece, Piece::Gap(_)),
        };
        self.0.iter().take_while(is_gap).count()
    }

    /// Other words in the place of this text.
    #[must_use]
    pub fn replaced(mut self, words: impl Into<Self>) -> Self {
        self.0.truncate(self.gaps());
        self.push(words);
        self
    }

    /// Puts words round this text, where it stood.
    #[must_use]
    pub fn around(mut self, before: impl Into<Self>, after: impl Into<Self>) -> Self {
        let gaps = self.gaps();
        self.0.splice(gaps..gaps, before.into().0);
        self.push(after);
        self
    }

    /// The same for use away from its place in the deck.
    #[must_use]
    pub fn moved(self) -> Self {
        let echo = |piece| if let Piece::Gap(at) = piece { Piece::Echo(at) } else { piece };
        Self(self.bare().0.into_iter().map(echo).collect())
    }

    /// The same without what came before it in the deck.
    #[must_use]
    pub fn bare(mut self) -> Self {
        self.0.drain(..self.gaps());
        self
    }
}

impl From<Piece> for Text {
    fn from(piece: Piece) -> Self {
        Self(vec![piece])
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        if words.is_empty() { Self::default() } else { Piece::Words(words).into() }
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl<T: Into<Text>> From<Option<T>> for Text {
    fn from(part: Option<T>) -> Self {
        part.map(Into::into).unwrap_or_default()
    }
}
