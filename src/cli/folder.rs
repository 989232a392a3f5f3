//! Handling every program in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use algolx::{Diagnostics, Dialect, Error, Message, Options};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use crate::report::{Reporter, Stream, count, table};
use crate::{DONE, Status};

/// Files that may quote a program without being one.
const NOT_SOURCES: [&str; 8] = ["htm", "html", "in", "lst", "md", "out", "rs", "toml"];

pub struct Program {
    pub path: PathBuf,
    /// `None` if it could be of several.
    pub dialect: Option<Dialect>,
}

pub struct Success {
    pub dialect: Dialect,
    pub warnings: Diagnostics,
    /// The places in the Rust that deserve a look.
    pub notes: Vec<Message>,
    /// Where its crate was written.
    pub folder: Option<PathBuf>,
}

#[derive(Clone, Copy)]
pub enum Progress {
    /// On a terminal only.
    Shown,
    Hidden,
}

/// If any of `paths` is a folder: each file named, and each program found, in a fixed order.
pub fn programs(paths: &[PathBuf], options: &Options) -> Result<Option<Vec<Program>>, Error> {
    if !paths.iter().any(|path| path.is_dir()) {
        return Ok(None);
    }
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            search(path, options, &mut found)?;
        } else {
            found.push(Program { path: path.clone(), dialect: options.dialect });
        }
    }
    if found.is_empty() {
        return Err(Error::Usage(format!(
            "found no ALGOL program in {}; name the files themselves, with --dialect",
            paths[0].display()
        )));
    }
    Ok(Some(found))
}

/// Links to folders are not followed, since they may lead in a circle.
fn search(folder: &Path, options: &Options, found: &mut Vec<Program>) -> Result<(), Error> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(Error::io("read", folder))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let is_made_by_tool = || algolx::is_generated(&path) || path.join("CACHEDIR.TAG").exists();
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        } else if path.is_file() {
            found.extend(as_program(path, options));
        } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) && !is_made_by_tool() {
            search(&path, options, found)?;
        }
    }
    Ok(())
}

/// In a folder, `--dialect` speaks only for the files whose extension does not.
fn as_program(path: PathBuf, options: &Options) -> Option<Program> {
    if let dialect @ Some(_) = Dialect::of_path(&path) {
        return Some(Program { path, dialect });
    }
    let extension = path.extension().unwrap_or_default();
    if NOT_SOURCES.iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        return None;
    }
    let source = algolx::read(&[&path], options).ok()?.pop()?;
    let dialect = match Dialect::candidates(&source)[..] {
        [] => return None,
        [only] => options.dialect.or(Some(only)),
        _ => options.dialect,
    };
    Some(Program { path, dialect })
}

/// Goes on past failures, ends with a table, and gives the gravest status.
pub fn for_each(
    programs: &[Program],
    progress: Progress,
    reporter: &Reporter,
    mut handle: impl FnMut(&Program) -> Result<Success, Error>,
) -> Status {
    let progress = match progress {
        Progress::Shown => ProgressBar::new(programs.len() as u64),
        Progress::Hidden => ProgressBar::hidden(),
    };
    if let Ok(style) = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}") {
        progress.set_style(style);
    }
    let mut rows = vec![["program", "dialect", "result"].map(String::from)];
    let mut statuses = Vec::new();
    for program in programs {
        let name = program.path.display().to_string();
        progress.set_message(name.clone());
        let result = handle(program);
        let dialect = result.as_ref().map_or(program.dialect, |success| Some(success.dialect));
        let status = progress.suspend(|| report(&result, reporter));
        let folder = result.as_ref().ok().and_then(|success| success.folder.as_deref());
        reporter.record(
            "program",
            json!({
                "file": name,
                "dialect": dialect.map(Dialect::name),
                "status": status,
                "folder": folder.map(Path::to_string_lossy),
            }),
        );
        rows.push([name, dialect.map_or("?", Dialect::name).to_owned(), describe(&result)]);
        statuses.push(status);
        progress.inc(1);
    }
    progress.finish_and_clear();
    let failed = statuses.iter().filter(|status| **status != DONE).count();
    let (all, passed) = (count(programs.len(), "program"), programs.len() - failed);
    reporter.say(Stream::Output, &format!("{}{all}: {passed} ok, {failed} failed\n", table(&rows)));
    statuses.into_iter().max().unwrap_or(DONE)
}

fn report(result: &Result<Success, Error>, reporter: &Reporter) -> Status {
    match result {
        Ok(success) => {
            reporter.diagnostics(&success.warnings);
            reporter.messages(&success.notes);
            success
                .notes
                .iter()
                .for_each(|n| reporter.say(Stream::Output, &format!("note: {n}\n")));
            DONE
        }
        Err(error) => reporter.failure(error),
    }
}

fn describe(result: &Result<Success, Error>) -> String {
    match result {
        Ok(Success { warnings, notes, folder, .. }) => {
            let mut parts = vec!["ok".to_owned()];
            let counts = [(warnings.warnings(), "warning"), (notes.len(), "note")];
            parts.extend(counts.iter().filter(|(n, _)| *n > 0).map(|(n, noun)| count(*n, noun)));
            parts.extend(folder.iter().map(|folder| format!("in {}", folder.display())));
            parts.join(", ")
        }
        Err(Error::Source(diagnostics)) => {
            format!("FAILED: {}", count(diagnostics.errors(), "error"))
        }
        Err(Error::Edited(_)) => "FAILED: its crate has been edited".to_owned(),
        Err(Error::Internal(_)) => "FAILED: a fault in algolx".to_owned(),
        Err(other) => format!("FAILED: {other}"),
    }
}
