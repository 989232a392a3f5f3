//! The dialects, and how a source's is told.

use std::fmt;
use std::path::Path;

use algolx_source::Deck;

use crate::{Error, SourceFile, front_ends};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    AlgolW,
    Algol68_19,
    Balgol,
    NuAlgol,
    B5500,
}

impl Dialect {
    pub const ALL: [Self; 5] =
        [Self::AlgolW, Self::Algol68_19, Self::Balgol, Self::NuAlgol, Self::B5500];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::AlgolW => "algolw",
            Self::Algol68_19 => "algol68-19",
            Self::Balgol => "balgol",
            Self::NuAlgol => "nualgol",
            Self::B5500 => "b5500",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::AlgolW => "alw",
            Self::Algol68_19 => "a68",
            Self::Balgol => "bal",
            Self::NuAlgol => "nua",
            Self::B5500 => "b55",
        }
    }

    /// The dialect that a file's extension, in either case, stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|dialect| extension.eq_ignore_ascii_case(dialect.extension()))
    }

    /// The dialects that a source looks like.
    pub fn candidates(source: &SourceFile) -> Vec<Self> {
        let text = Deck::new(source, source.cards()).text();
        let text: String = text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
        Self::ALL.into_iter().filter(|dialect| front_ends::recognises(*dialect, &text)).collect()
    }

    /// The dialect of sources that are translated together.
    pub(crate) fn of(sources: &[SourceFile]) -> Result<Self, Error> {
        let by_extension = |file: &SourceFile| Self::of_path(Path::new(&file.name));
        let mut named = sources.iter().filter_map(|file| Some((&file.name, by_extension(file)?)));
        if let Some((first, dialect)) = named.next() {
            return match named.find(|(_, other)| *other != dialect) {
                None => Ok(dialect),
                Some((second, other)) => Err(Error::Usage(format!(
                    "{first} is {dialect} and {second} is {other}, but sources that are given \
                     together make one program; translate them one by one, or give their folder"
                ))),
            };
        }
        let first = sources.first().ok_or_else(|| Error::Usage("no source is given".into()))?;
        let mut candidates = Self::candidates(first);
        match candidates[..] {
            [only] => return Ok(only),
            [] => candidates = Self::ALL.into(),
            _ => {}
        }
        let names: Vec<_> = candidates.into_iter().map(Self::name).collect();
        Err(Error::Usage(format!(
            "cannot tell which ALGOL {} is written in; pass --dialect with one of: {}",
            first.name,
            names.join(", ")
        )))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::AlgolW => "Algol W",
            Self::Algol68_19 => "Algol 68/19",
            Self::Balgol => "BALGOL",
            Self::NuAlgol => "NU ALGOL",
            Self::B5500 => "B5500 Extended ALGOL",
        })
    }
}
