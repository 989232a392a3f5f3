//! `algolx b5500-to-algolw`

use std::fs;

use algolx::Error;

use crate::arguments::B5500ToAlgolw;
use crate::report::{self, Reporter, Stream, count};
use crate::{DONE, Status};

pub fn execute(arguments: &B5500ToAlgolw, reporter: &Reporter) -> Result<Status, Error> {
    let B5500ToAlgolw { source, output, options, reading } = arguments;
    let real_path = |path| fs::canonicalize(path).ok();
    if output.as_ref().and_then(real_path).is_some_and(|output| Some(output) == real_path(source)) {
        return Err(Error::Usage("the output would overwrite the deck itself".into()));
    }
    for deck in algolx::read(&[source], &reading.options())? {
        let (algol_w, warnings) = algolx::b5500_to_algolw(&deck, *options)?;
        match output {
            Some(path) => fs::write(path, &algol_w).map_err(Error::io("write", path))?,
            None => _ = report::print(algol_w.as_bytes())?,
        }
        reporter.diagnostics(&warnings);
        let flagged = algol_w.lines().filter(|card| card.chars().nth(72) == Some('?')).count();
        let summary = format!(
            "{}: {} of Algol W, {flagged} flagged with `?` in column 73, {}\n",
            deck.name,
            count(algol_w.lines().count(), "card"),
            count(warnings.warnings(), "warning"),
        );
        reporter.say(Stream::Error, &summary);
    }
    Ok(DONE)
}
