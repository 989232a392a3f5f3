//! Translated expressions and statements, and what it takes to put one inside another.

use crate::b5500::model::{Rep, TEXT_LENGTH};
use crate::b5500::output::{Piece, Text, text};
use crate::b5500::spelling;

/// How tightly an expression binds. Algol W's two editions differ on this, so these levels are
/// those at which both read an expression in the same way (manual, 6.8).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Conditional,
    Relation,
    /// Also OR.
    Sum,
    /// Also AND.
    Product,
    Not,
    Power,
    Primary,
}

#[derive(Clone)]
pub enum Literal {
    /// The text ends in the digits of an integer.
    Integer(i64),
    String(String),
}

#[derive(Clone)]
pub struct Code {
    pub text: Text,
    pub rep: Rep,
    pub level: Level,
    pub literal: Option<Literal>,
}

impl Code {
    pub fn new(text: impl Into<Text>, rep: Rep, level: Level) -> Self {
        Self { text: text.into(), rep, level, literal: None }
    }

    pub fn primary(text: impl Into<Text>, rep: Rep) -> Self {
        Self::new(text, rep, Level::Primary)
    }

    pub fn integer(value: i64) -> Self {
        let level = if value < 0 { Level::Sum } else { Level::Primary };
        let literal = Some(Literal::Integer(value));
        Self { literal, ..Self::new(value.to_string(), Rep::Integer, level) }
    }

    pub fn integer_value(&self) -> Option<i64> {
        if let Some(Literal::Integer(value)) = self.literal { Some(value) } else { None }
    }

    /// A string in the place of this expression.
    pub fn replaced_by_string(self, characters: &str) -> Self {
        let text = self.text.replaced(spelling::string(characters));
        let literal = Some(Literal::String(characters.to_owned()));
        Self { literal, ..Self::primary(text, Rep::Text(characters.chars().count())) }
    }

    /// The text, in parentheses if it binds less tightly than `level`.
    pub fn at(self, level: Level) -> Text {
        if self.level < level { self.text.around("(", ")") } else { self.text }
    }

    #[must_use]
    pub fn bare(self) -> Self {
        Self { text: self.text.bare(), ..self }
    }

    /// A call of `function` with this as its first argument.
    pub fn passed_to(
        self,
        function: &str,
        others: impl IntoIterator<Item = Self>,
        rep: Rep,
    ) -> Self {
        let mut rest = Text::default();
        others.into_iter().for_each(|other| rest.push(text![", ", other.text]));
        Self::primary(self.text.around(format!("{function}("), text![rest, ")"]), rep)
    }

    #[must_use]
    pub fn negated(self) -> Self {
        Self::new(self.at(Level::Primary).around("¬", ""), Rep::Logical, Level::Not)
    }

    /// A truth value as 1 or 0.
    #[must_use]
    pub fn as_bit(&self) -> Self {
        let text = self.clone().at(Level::Relation).around("IF ", " THEN 1 ELSE 0");
        Self::new(text, Rep::Integer, Level::Conditional)
    }

    /// This integer expression plus a constant.
    #[must_use]
    pub fn plus(self, constant: i64) -> Self {
        match (constant, &self.literal) {
            (0, _) => self,
            (_, Some(Literal::Integer(value))) => Self::integer(value + constant),
            _ => {
                let term = format!(" {} {}", if constant < 0 { '-' } else { '+' }, constant.abs());
                Self::new(text![self.at(Level::Sum), term], Rep::Integer, Level::Sum)
            }
        }
    }

    /// Characters as the number that their B5500 codes make.
    #[must_use]
    pub fn as_number(&self) -> Self {
        match self.rep {
            Rep::Text(1) => self.clone().passed_to("BCL_CODE", [], Rep::Integer),
            Rep::Text(length) => {
                self.clone().passed_to("BCL_WORD", [Self::integer(length as i64)], Rep::Long)
            }
            _ => self.clone(),
        }
    }

    /// The last `length` characters of this word.
    #[must_use]
    pub fn as_text(&self, length: usize) -> Option<Self> {
        let characters = match &self.literal {
            _ if self.rep == Rep::Text(length) => return Some(self.clone()),
            Some(Literal::String(characters)) => characters.as_str(),
            Some(Literal::Integer(0)) => "",
            _ if length == TEXT_LENGTH => {
                return Some(self.as_number().passed_to("BCL_TEXT", [], Rep::Text(length)));
            }
            _ => return None,
        };
        let filled: Vec<_> = format!("{characters:0>length$}").chars().collect();
        Some(self.clone().replaced_by_string(&String::from_iter(&filled[filled.len() - length..])))
    }

    /// A number with exactly this real type, as a name parameter needs (manual, 7.3.2.2).
    #[must_use]
    pub fn as_real(&self, rep: Rep) -> Self {
        let mut code = self.clone();
        match (&self.literal, code.text.0.last_mut()) {
            _ if self.rep == rep || self.rep == Rep::Unknown => code,
            (Some(Literal::Integer(_)), Some(Piece::Words(digits))) => {
                digits.push_str(if rep == Rep::Long { "L" } else { ".0" });
                Self::new(code.text, rep, code.level)
            }
            _ => {
                let operator = if rep == Rep::Long { "LONG " } else { "SHORT " };
                Self::primary(code.at(Level::Primary).around(operator, ""), rep)
            }
        }
    }
}

impl Rep {
    pub fn keyword(self) -> String {
        match self {
            Self::Integer => "INTEGER".to_owned(),
            Self::Real => "REAL".to_owned(),
            Self::Long | Self::Unknown => "LONG REAL".to_owned(),
            Self::Logical => "LOGICAL".to_owned(),
            Self::Text(length) => format!("STRING({length})"),
        }
    }

    /// The type of a sum, or of a choice between two values (manual, 6.3.2.7).
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            (Self::Real, _) | (_, Self::Real) => Self::Real,
            (Self::Long, _) | (_, Self::Long) => Self::Long,
            _ => self,
        }
    }
}

/// Where a translated statement may stand without a BEGIN and END round it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// Anywhere, even before ELSE (manual, 7.5.1).
    Simple,
    Structured,
    /// Only in a block: it has labels or several statements.
    Sequence,
}

#[derive(Clone)]
pub struct Action {
    pub text: Text,
    pub shape: Shape,
}

impl Action {
    pub fn simple(text: impl Into<Text>) -> Self {
        Self { text: text.into(), shape: Shape::Simple }
    }

    pub fn structured(text: impl Into<Text>) -> Self {
        Self { text: text.into(), shape: Shape::Structured }
    }

    pub fn sequence(text: impl Into<Text>) -> Self {
        Self { text: text.into(), shape: Shape::Sequence }
    }

    /// One after another.
    pub fn all(actions: impl IntoIterator<Item = Self>) -> Self {
        let mut actions: Vec<_> = actions.into_iter().collect();
        match actions.len() {
            0 => Self::simple(""),
            1 => actions.remove(0),
            _ => Self::sequence(Text::join(actions.into_iter().map(|action| action.text), "; ")),
        }
    }

    /// The text, as a compound statement if it has a looser shape than `shape`.
    pub fn within(self, shape: Shape) -> Text {
        if self.shape > shape { self.text.around("BEGIN ", " END") } else { self.text }
    }

    pub fn single(self) -> Text {
        self.within(Shape::Structured)
    }
}
