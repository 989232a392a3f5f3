//! `algolx check`

use std::path::PathBuf;

use algolx::{Diagnostics, Dialect, Error, Options};

use crate::arguments::Check;
use crate::folder::{self, Progress, Success};
use crate::report::Reporter;
use crate::{DONE, Status};

pub fn execute(arguments: &Check, reporter: &Reporter) -> Result<Status, Error> {
    let check = |paths: &[PathBuf], options: &Options| -> Result<(Dialect, Diagnostics), Error> {
        let sources = algolx::read(paths, options)?;
        if arguments.listing {
            reporter.listing(&sources, &algolx::listing(&sources, options)?)?;
        }
        algolx::check(&sources, options)
    };
    let paths = &arguments.sources.paths;
    let options = arguments.translation.options(&arguments.sources);
    let Some(programs) = folder::programs(paths, &options)? else {
        reporter.diagnostics(&check(paths, &options)?.1);
        return Ok(DONE);
    };
    // A progress bar would be drawn over the listings.
    let progress = if arguments.listing { Progress::Hidden } else { Progress::Shown };
    Ok(folder::for_each(&programs, progress, reporter, |program| {
        let options = Options { dialect: program.dialect, ..options };
        let (dialect, warnings) = check(std::slice::from_ref(&program.path), &options)?;
        Ok(Success { dialect, warnings, notes: Vec::new(), folder: None })
    }))
}
