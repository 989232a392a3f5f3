//! Formats, which are kept as the source wrote them (chapter VIII).

/// The phrases of a `FORMAT` declaration: `Format::new("*TOTAL*, 2(I5, X8.2), W0")`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Format(&'static str);

/// `rLw.d`, without its repeat count.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub letter: u8,
    pub width: usize,
    pub places: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Phrase {
    Field {
        repeat: usize,
        field: Field,
    },
    Text(&'static str),
    /// A count of 0 repeats the group for as long as there are items.
    Open {
        repeat: usize,
    },
    Close,
    End,
}

impl Format {
    /// # Panics
    /// If the phrases are malformed, which in a constant is an error of compilation.
    pub const fn new(phrases: &'static str) -> Self {
        let format = Self(phrases);
        let (mut position, mut depth) = (0, 0);
        loop {
            let (phrase, next) = format.phrase_at(position);
            match phrase {
                Phrase::Open { .. } => depth += 1,
                Phrase::Close => depth -= 1,
                Phrase::End => break,
                Phrase::Field { .. } | Phrase::Text(_) => {}
            }
            assert!(depth >= 0, "the format has an extra right parenthesis");
            position = next;
        }
        assert!(depth == 0, "the format has an extra left parenthesis");
        format
    }

    /// The phrase that starts at or after `position`, and the position after it.
    pub(super) const fn phrase_at(self, mut position: usize) -> (Phrase, usize) {
        while matches!(self.byte(position), Some(b' ' | b',' | b'\n')) {
            position += 1;
        }
        let (repeat, position) = self.number_at(position);
        match self.byte(position) {
            None => (Phrase::End, position),
            Some(b'(') => (Phrase::Open { repeat }, position + 1),
            Some(b')') => (Phrase::Close, position + 1),
            Some(b'*') => {
                let rest = self.0.split_at(position + 1).1;
                let mut length = 0;
                while length < rest.len() && rest.as_bytes()[length] != b'*' {
                    length += 1;
                }
                assert!(length < rest.len(), "text in the format lacks its closing asterisk");
                (Phrase::Text(rest.split_at(length).0), position + length + 2)
            }
            Some(letter) => {
                assert!(letter.is_ascii_uppercase(), "a phrase of a format needs a capital letter");
                let (width, position) = self.number_at(position + 1);
                let (places, position) = match self.byte(position) {
                    Some(b'.') => self.number_at(position + 1),
                    _ => (0, position),
                };
                (Phrase::Field { repeat, field: Field { letter, width, places } }, position)
            }
        }
    }

    const fn byte(self, position: usize) -> Option<u8> {
        if position < self.0.len() { Some(self.0.as_bytes()[position]) } else { None }
    }

    const fn number_at(self, mut position: usize) -> (usize, usize) {
        let mut number = 0;
        while let Some(digit @ b'0'..=b'9') = self.byte(position) {
            number = number * 10 + (digit - b'0') as usize;
            assert!(number < 1000, "a number in a format has at most three digits");
            position += 1;
        }
        (number, position)
    }
}
