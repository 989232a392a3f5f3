//! Writing a set of files without losing anybody's edits.
//!
//! A folder's ledger has the hash of each file as algolx wrote it:
//!
//! ```text
//! algolx-crate 1
//! 5b1f6c0d22e9a847 src/lib.rs
//! ```

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::{fs, io, process};

use crate::Error;

pub(super) const LEDGER: &str = ".algolx";
const VERSION_MARK: &str = "algolx-crate 1";

/// What becomes of a file that the user has edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It is a conflict: this file is what the user asked to have written.
    Product,
    /// It is kept, unless algolx has something new to write there.
    Support,
    /// It is the user's from the start, and is written only if it is missing.
    Starter,
}

pub(super) struct File {
    /// From the folder, with `/` between the parts.
    pub path: String,
    pub content: Vec<u8>,
    pub role: Role,
}

impl File {
    pub fn new(role: Role, path: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), content: content.into(), role }
    }
}

/// The changes that would bring some folders up to date.
#[derive(Default)]
pub(super) struct Plan {
    writes: Vec<(PathBuf, Vec<u8>)>,
    removals: Vec<PathBuf>,
    conflicts: Vec<PathBuf>,
    /// Edited files that stay as they are.
    pub kept: Vec<PathBuf>,
}

impl Plan {
    pub fn add(&mut self, folder: &Path, files: Vec<File>, force: bool) -> Result<(), Error> {
        let mut before = read_ledger(folder, force)?;
        let mut after = BTreeMap::new();
        for file in files {
            let path = folder.join(&file.path);
            let (recorded, new) = (before.remove(&file.path), hash(&file.content));
            let present = hash_of_file(&path)?;
            if file.role != Role::Starter {
                after.insert(file.path, new);
            }
            if present == Some(new) || present.is_some() && file.role == Role::Starter {
                continue;
            } else if present.is_none() || present == recorded || force {
                self.writes.push((path, file.content));
            } else if file.role == Role::Support && recorded == Some(new) {
                self.kept.push(path);
            } else {
                self.conflicts.push(path);
            }
        }
        for (name, recorded) in before {
            let path = folder.join(&name);
            // Recorded tests are there to outlive the translation that made them.
            if name.starts_with("tests/") {
                after.insert(name, recorded);
            } else if hash_of_file(&path)? == Some(recorded) {
                self.removals.push(path);
            }
        }
        let rows: String =
            after.iter().map(|(name, hash)| format!("{hash:016x} {name}\n")).collect();
        let (path, ledger) = (folder.join(LEDGER), format!("{VERSION_MARK}\n{rows}").into_bytes());
        if hash_of_file(&path)? != Some(hash(&ledger)) {
            self.writes.push((path, ledger));
        }
        Ok(())
    }

    /// Every file is written in full under another name before any takes its place.
    pub fn carry_out(&self) -> Result<(), Error> {
        if !self.conflicts.is_empty() {
            return Err(Error::Edited(self.conflicts.clone()));
        }
        let mut new_folders = Vec::new();
        let result = self.write(&mut new_folders);
        if result.is_err() {
            // What cannot be cleared away matters less than the error that is being returned.
            self.writes.iter().for_each(|(path, _)| _ = fs::remove_file(draft_of(path)));
            new_folders.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
        }
        result
    }

    fn write(&self, new_folders: &mut Vec<PathBuf>) -> Result<(), Error> {
        for (path, content) in &self.writes {
            let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
            let missing: Vec<_> = path.ancestors().skip(1).take_while(is_missing).collect();
            for folder in missing.into_iter().rev() {
                fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
                new_folders.push(folder.to_owned());
            }
            fs::write(draft_of(path), content).map_err(Error::io("write", path))?;
        }
        for (path, _) in &self.writes {
            fs::rename(draft_of(path), path).map_err(Error::io("write", path))?;
        }
        self.removals
            .iter()
            .try_for_each(|old| fs::remove_file(old).map_err(Error::io("remove", old)))
    }
}

fn draft_of(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{}.new", process::id()));
    name.into()
}

fn read_ledger(folder: &Path, force: bool) -> Result<BTreeMap<String, u64>, Error> {
    let path = folder.join(LEDGER);
    let text = fs::read_to_string(&path).unwrap_or_default();
    let mut rows = text.lines();
    if rows.next().is_some_and(|mark| mark != VERSION_MARK) {
        let advice = "is in a format that this algolx does not know; pass --force to start afresh";
        let refusal = Error::Usage(format!("{} {advice}", path.display()));
        return if force { Ok(BTreeMap::new()) } else { Err(refusal) };
    }
    let entry = |row: &str| {
        let (hash, name) = row.split_once(' ')?;
        let is_inside = Path::new(name).components().all(|c| matches!(c, Component::Normal(_)));
        is_inside.then_some((name.to_owned(), u64::from_str_radix(hash, 16).ok()?))
    };
    Ok(rows.filter_map(entry).collect())
}

fn hash_of_file(path: &Path) -> Result<Option<u64>, Error> {
    match fs::read(path) {
        Ok(content) => Ok(Some(hash(&content))),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(Error::io("write", path)(cause)),
    }
}

/// A checkout that turns LF into CRLF has not edited the file.
fn hash(content: &[u8]) -> u64 {
    let lines = content.split(|byte| *byte == b'\n');
    let lines: Vec<_> = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect();
    xxhash_rust::xxh3::xxh3_64(&lines.join(&b'\n'))
}
