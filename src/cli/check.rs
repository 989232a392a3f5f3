//! `algolx check`

use std::path::PathBuf;

use algolx::{Diagnostics, Dialect, Error, Options};

use crate::arguments::Check;
use crate::folder::{self, Success};
use crate::report::Reporter;
use crate::{DONE, Status};

pub fn execute(arguments: &Check, reporter: &Reporter) -> Result<Status, Error> {
    let paths = &arguments.sources.paths;
    let options = arguments.translation.options(&arguments.sources);
    let Some(programs) = folder::programs(paths, &options)? else {
        reporter.diagnostics(&check(paths, &options)?.1);
        return Ok(DONE);
    };
    Ok(folder::for_each(&programs, reporter, |program| {
        let options = Options { dialect: program.dialect, ..options };
        let (dialect, warnings) = check(std::slice::from_ref(&program.path), &options)?;
        Ok(Success { dialect, warnings, notes: Vec::new(), folder: None })
    }))
}

fn check(paths: &[PathBuf], options: &Options) -> Result<(Dialect, Diagnostics), Error> {
    algolx::check(&algolx::read(paths, options)?, options)
}
