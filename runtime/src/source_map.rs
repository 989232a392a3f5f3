//! The file that leads from a line of the generated `lib.rs` back to the ALGOL.
//!
//! ```text
//! algolx-source-map 1
//! fingerprint 9f2c41d07a6be355
//! file sieve.alw
//! 14 0 3
//! statement 14 2
//! ```
//!
//! The numbers are a Rust line, the index of a `file` and an ALGOL line. An entry holds until the
//! next. The fingerprint is that of `lib.rs` as generated. A `statement` entry has a Rust line
//! and the number by which the old system knew the statement there.

use std::fmt;
use std::path::Path;

use crate::RunError;

const VERSION_MARK: &str = "algolx-source-map 1";

/// Finds the ALGOL line of a run error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceMap {
    fingerprint: u64,
    files: Vec<String>,
    /// Rust line, index of the file, ALGOL line; in order.
    lines: Vec<[u32; 3]>,
    /// Rust line, number of the statement; in order.
    statements: Vec<[u32; 2]>,
}

impl SourceMap {
    /// Each of `lines` is a line of `lib_rs`, an index into `files`, and a line of that file.
    pub fn new(lib_rs: &str, files: &[&str], mut lines: Vec<[u32; 3]>) -> Self {
        lines.sort_by_key(|[rust_line, ..]| *rust_line);
        lines.dedup_by_key(|[rust_line, ..]| *rust_line);
        lines.dedup_by_key(|[_, file, line]| (*file, *line));
        let files = files.iter().map(|name| name.replace(char::is_control, "?")).collect();
        Self { fingerprint: fingerprint(lib_rs), files, lines, statements: Vec::new() }
    }

    /// Adds lines of `lib_rs`, each with the number that the old system gave its statement.
    #[must_use]
    pub fn with_statements(self, mut statements: Vec<[u32; 2]>) -> Self {
        statements.sort_by_key(|[rust_line, _]| *rust_line);
        statements.dedup_by_key(|[rust_line, _]| *rust_line);
        statements.dedup_by_key(|[_, number]| *number);
        Self { statements, ..self }
    }

    /// Reads a map, unless it is of another version or `lib_rs` has been edited since.
    pub fn parse(text: &str, lib_rs: &str) -> Option<Self> {
        let mut rows = text.lines();
        rows.next().filter(|mark| *mark == VERSION_MARK)?;
        let stated = u64::from_str_radix(rows.next()?.strip_prefix("fingerprint ")?, 16).ok()?;
        let mut map = Self { fingerprint: stated, ..Self::new("", &[], Vec::new()) };
        for row in rows {
            if let Some(name) = row.strip_prefix("file ") {
                map.files.push(name.to_owned());
            } else if let Some(entry) = row.strip_prefix("statement ") {
                let (rust_line, number) = entry.split_once(' ')?;
                map.statements.push([rust_line.parse().ok()?, number.parse().ok()?]);
            } else {
                let mut numbers = row.split(' ').map(|number| number.parse().ok());
                map.lines.push([numbers.next()??, numbers.next()??, numbers.next()??]);
            }
        }
        (stated == fingerprint(lib_rs)).then_some(map)
    }

    /// The ALGOL file and line at which `error` arose.
    pub fn locate(&self, error: &RunError) -> Option<(&str, u32)> {
        let [_, file, line] = entry(&self.lines, error)?;
        Some((self.files.get(file as usize)?, line))
    }

    /// The number that the old system gave the statement in which `error` arose.
    pub fn statement(&self, error: &RunError) -> Option<u32> {
        entry(&self.statements, error).map(|[_, number]| number)
    }
}

fn entry<const N: usize>(entries: &[[u32; N]], error: &RunError) -> Option<[u32; N]> {
    let at = error.location().filter(|at| Path::new(&at.file).ends_with("lib.rs"))?;
    let after = entries.partition_point(|entry| entry[0] <= at.line);
    Some(entries[after.checked_sub(1)?])
}

impl fmt::Display for SourceMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{VERSION_MARK}\nfingerprint {:016x}", self.fingerprint)?;
        self.files.iter().try_for_each(|name| writeln!(f, "file {name}"))?;
        self.lines.iter().try_for_each(|[rust, file, line]| writeln!(f, "{rust} {file} {line}"))?;
        self.statements
            .iter()
            .try_for_each(|[rust, number]| writeln!(f, "statement {rust} {number}"))
    }
}

/// FNV-1a, blind to the line ends that a checkout may change.
fn fingerprint(text: &str) -> u64 {
    text.bytes().filter(|byte| *byte != b'\r').fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
