//! `LINETRACE`, `GOTOTRACE`, `IFTRACE`, `IFTABLE` and `LISTINPUT`.

use std::collections::BTreeMap;

use super::{Io, Line, Page};
use crate::nualgol::io::editing::truth_word;

/// A parameter that makes its READ print each card, with the statement's line.
#[derive(Clone, Copy, Debug)]
pub struct ListInput(Line);

impl ListInput {
    pub fn at(line: impl Into<Line>) -> Self {
        Self(line.into())
    }

    pub(in crate::nualgol::io) fn print(self, card: &[char], page: &mut Page) {
        page.remark(&format!("{}@@@@@@{}", self.0, String::from_iter(card)));
    }
}

/// By line and serial number, how often each clause was false and how often true.
#[derive(Default)]
pub(super) struct IfTable(BTreeMap<(Line, i32), [u64; 2]>);

impl IfTable {
    pub fn print(&self, page: &mut Page) {
        if !self.0.is_empty() {
            page.remark("**IFTABLE");
            page.remark("        LINE          IF    EXECUTED        TRUE       FALSE");
        }
        for ((line, serial), [no, yes]) in &self.0 {
            page.remark(&format!("{line:>12}{serial:12}{:12}{yes:12}{no:12}", yes + no));
        }
    }
}

impl Io {
    /// Reports that a statement begins.
    pub fn trace_line(&self, line: impl Into<Line>) {
        self.debug(|_, page| page.remark(&format!("**{}", line.into())));
    }

    /// Reports that a `GOTO` statement begins.
    pub fn trace_goto(&self, line: impl Into<Line>) {
        self.report(line.into(), format_args!("GOTO"));
    }

    /// Reports an arrival at a label, by a jump or otherwise.
    pub fn trace_label(&self, line: impl Into<Line>, name: &str) {
        self.report(line.into(), format_args!("LABEL {name}"));
    }

    /// Reports the condition of the `serial`th `IF` of a line, and gives it back.
    pub fn trace_if(&self, line: impl Into<Line>, serial: i32, condition: bool) -> bool {
        self.report(line.into(), format_args!("IF {serial}={}", truth_word(condition)));
        condition
    }

    /// Gives an `IF` clause its row in the table, even if it is never executed.
    pub fn tabulate_if(&self, line: impl Into<Line>, serial: i32) {
        self.debug(|debugger, _| debugger.ifs.0.insert((line.into(), serial), [0; 2]));
    }

    /// Counts a condition for the table, and gives it back.
    pub fn count_if(&self, line: impl Into<Line>, serial: i32, condition: bool) -> bool {
        self.debug(|debugger, _| {
            debugger.ifs.0.entry((line.into(), serial)).or_default()[usize::from(condition)] += 1;
        });
        condition
    }
}
