//! What control cards ask for (Deck Setup, 1.1 and 2).

use std::str::FromStr;

/// How many times each statement is traced, unless the card says.
const USUAL_BOUND: i32 = 2;

/// The digit of a `$DEBUG` card. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Nothing,
    Dump,
    Counts,
    Stores,
    Fetches,
}

/// The `n(m)` of a `$DEBUG,n(m)` card, from which it is parsed. `n` and `n,m` will do too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Debugging {
    pub(crate) level: Level,
    pub(crate) bound: i32,
}

impl Debugging {
    pub(crate) const NOTHING: Self = Self { level: Level::Nothing, bound: USUAL_BOUND };
    /// What a bare `$DEBUG` stands for.
    pub(crate) const EVERYTHING: Self = Self { level: Level::Fetches, bound: USUAL_BOUND };
}

impl FromStr for Debugging {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str =
            "write a level from 0 to 4, then perhaps how often to trace, as in 3(10)";
        let (level, rest) = text.split_at_checked(1).ok_or(FORM)?;
        let level = match level {
            "0" => Level::Nothing,
            "1" => Level::Dump,
            "2" => Level::Counts,
            "3" => Level::Stores,
            "4" => Level::Fetches,
            _ => return Err(FORM),
        };
        let bound = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        match bound.or_else(|| rest.strip_prefix(',')) {
            None if rest.is_empty() => Ok(Self { level, bound: USUAL_BOUND }),
            bound => Ok(Self { level, bound: bound.and_then(count).ok_or(FORM)? }),
        }
    }
}

fn count(digits: &str) -> Option<i32> {
    digits.parse().ok().filter(|count| *count >= 0)
}

/// The settings of one compilation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub debugging: Option<Debugging>,
    /// `$SYNTAX`: the program is checked, but not executed.
    pub is_only_checked: bool,
    pub seconds: Option<i32>,
    pub pages: Option<i32>,
    /// Whether `READ` starts by scanning only 72 columns.
    pub narrow_margin: Option<bool>,
}

impl Settings {
    /// Takes the parameters of a `%ALGOL` card, and gives those that make no sense.
    pub fn take_parameters<'a>(&mut self, parameters: &'a str) -> Vec<&'a str> {
        // What follows the first blank is a remark, unless it is plainly another parameter.
        let words = parameters.split_whitespace().enumerate();
        let words = words.filter(|(position, word)| *position == 0 || word.contains('='));
        let parameters = words.flat_map(|(_, word)| word.split(',').enumerate());
        parameters
            .filter(|(position, text)| !text.is_empty() && self.take(*position, text).is_none())
            .map(|(_, text)| text)
            .collect()
    }

    fn take(&mut self, position: usize, parameter: &str) -> Option<()> {
        match (parameter.to_ascii_uppercase().split_once('='), position) {
            (Some(("T" | "TIME", seconds)), _) => self.seconds = Some(count(seconds)?),
            (Some(("P" | "PAGES", pages)), _) => self.pages = Some(count(pages)?),
            (Some(("MARG" | "MARGIN", columns @ ("72" | "80"))), _) => {
                self.narrow_margin = Some(columns == "72");
            }
            (Some(("SIZE", _)), _) => {}
            // The older form is `min:sec,pages`.
            (None, 0) => {
                let (minutes, seconds) = parameter.split_once(':').unwrap_or((parameter, ""));
                let part = |digits: &str| if digits.is_empty() { Some(0) } else { count(digits) };
                self.seconds = Some(part(minutes)?.checked_mul(60)?.checked_add(part(seconds)?)?);
            }
            (None, 1) => self.pages = Some(count(parameter)?),
            _ => return None,
        }
        Some(())
    }

    pub fn level(&self) -> Level {
        self.debugging.map_or(Level::Nothing, |debugging| debugging.level)
    }

    /// The same settings without the debugging aids and the limits.
    #[must_use]
    pub fn stripped(self) -> Self {
        Self { narrow_margin: self.narrow_margin, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::{Debugging, Level, Settings};

    #[test]
    fn the_forms_of_a_debug_card() {
        for (text, level, bound) in
            [("3", Level::Stores, 2), ("4(10)", Level::Fetches, 10), ("2,0", Level::Counts, 0)]
        {
            assert_eq!(text.parse(), Ok(Debugging { level, bound }));
        }
        for text in ["", "5", "33", "3(", "3()", "3(-1)", "é"] {
            assert!(text.parse::<Debugging>().is_err(), "{text}");
        }
    }

    #[test]
    fn limits_in_both_forms() {
        for card in ["TIME=90,PAGES=20", "p=20,t=90 FOR MONDAY", "1:30,20", "T=90, P=20,SIZE=99K"] {
            let mut settings = Settings::default();
            assert_eq!(settings.take_parameters(card), [""; 0], "{card}");
            assert_eq!((settings.seconds, settings.pages), (Some(90), Some(20)), "{card}");
        }
        let faulty = Settings::default().take_parameters("T=X,P=2,MARGIN=60");
        assert_eq!(faulty, ["T=X", "MARGIN=60"]);
    }
}
