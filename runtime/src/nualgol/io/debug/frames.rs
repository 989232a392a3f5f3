//! The active blocks and calls: `ERRORDUMP`, `VALUEDUMP` and `PROCEDURETRACE`.

use std::time::Instant;

use super::timing::Milliseconds;
use super::{Debugger, Io, Line, Page, Shown, report};
use crate::Integer;
use crate::nualgol::Failure;
use crate::nualgol::io::line::LINE_COLUMNS;

/// Endless recursion would fill the memory with frames before it filled the stack.
const MOST_FRAMES: usize = 1_000_000;

/// An active block or procedure, by how many entries were active once it had begun.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame(usize);

impl Frame {
    /// What surrounds the program.
    pub const OUTSIDE: Self = Self(0);
}

pub(super) enum Entry {
    Scope(Scope),
    Call {
        line: Line,
        name: &'static str,
        start: Instant,
    },
    /// A call of a formal procedure, and whether it lies in the range of a trace.
    FormalCall {
        line: Line,
        is_traced: bool,
    },
    UntracedCall,
}

pub(super) struct Scope {
    line: Line,
    procedure: Option<&'static str>,
    /// The block or procedure in whose text this one stands.
    outer: Frame,
    is_dumped_on_error: bool,
    variables: Vec<(&'static str, Box<dyn Shown>)>,
}

impl Scope {
    fn dump(&self, page: &mut Page) {
        page.remark(&match self.procedure {
            Some(name) => format!("  PROCEDURE {name} AT LINE {}", self.line),
            None => format!("  BLOCK AT LINE {}", self.line),
        });
        for (name, variable) in &self.variables {
            let mut row = String::new();
            variable.show(name, &mut |entry| {
                if !row.is_empty() && row.len() + 4 + entry.len() > LINE_COLUMNS {
                    page.remark(&std::mem::take(&mut row));
                }
                row.extend(["    ", &entry]);
            });
            page.remark(&row);
        }
    }
}

impl Debugger {
    /// The blocks whose variables are accessible, from the innermost outwards. A procedure is one
    /// only if it has value parameters.
    fn accessible(&self) -> impl Iterator<Item = &Scope> {
        let scope = |frame: Frame| match self.frames.get(frame.0.checked_sub(1)?)? {
            Entry::Scope(scope) => Some(scope),
            _ => None,
        };
        let innermost = (1..=self.frames.len()).rev().map(Frame).find_map(scope);
        std::iter::successors(innermost, move |inner| scope(inner.outer))
            .filter(|scope| scope.procedure.is_none() || !scope.variables.is_empty())
    }

    pub(super) fn dump_after_error(&self, page: &mut Page) {
        let mut scopes = self.accessible().filter(|scope| scope.is_dumped_on_error).peekable();
        if scopes.peek().is_some() {
            page.remark("**ERRORDUMP");
        }
        scopes.for_each(|scope| scope.dump(page));
    }

    fn innermost(&mut self) -> Option<&mut Scope> {
        match self.frames.last_mut()? {
            Entry::Scope(scope) => Some(scope),
            _ => None,
        }
    }

    fn pop(&mut self, page: &mut Page) {
        match self.frames.pop() {
            Some(Entry::Call { line, name, start }) => {
                let time = Milliseconds(start.elapsed());
                report(page, line, format_args!("EXIT {name} AFTER {time} MS"));
            }
            Some(Entry::Scope(Scope { procedure: Some(_), .. })) => self.timer.leave_procedure(),
            _ => {}
        }
    }
}

impl Io {
    #[track_caller]
    fn push(&self, entry: Entry) -> Frame {
        let depth = self.debug(|debugger, _| debugger.frames.len());
        if depth == MOST_FRAMES {
            Failure::MemoryExceeded.raise("the debugging aids follow at most 1000000 activations");
        }
        self.debug(|debugger, _| debugger.frames.push(entry));
        Frame(depth + 1)
    }

    #[track_caller]
    fn enter(&self, line: Line, procedure: Option<&'static str>, outer: Frame) -> Frame {
        let variables = Vec::new();
        self.push(Entry::Scope(Scope {
            line,
            procedure,
            outer,
            is_dumped_on_error: false,
            variables,
        }))
    }

    /// Begins a block, which stands in the text of `outer`.
    #[track_caller]
    pub fn enter_block(&self, line: impl Into<Line>, outer: Frame) -> Frame {
        self.enter(line.into(), None, outer)
    }

    /// Begins the body of a procedure, which is declared in `outer`.
    #[track_caller]
    pub fn enter_procedure(
        &self,
        line: impl Into<Line>,
        name: &'static str,
        outer: Frame,
    ) -> Frame {
        self.debug(|debugger, _| debugger.timer.enter_procedure());
        self.enter(line.into(), Some(name), outer)
    }

    /// Includes the block or procedure that has just begun in the dump after a run error.
    pub fn dump_on_error(&self) {
        self.debug(|debugger, _| debugger.innermost().map(|scope| scope.is_dumped_on_error = true));
    }

    /// Adds a variable or an array to the block or procedure that has just begun.
    pub fn keep(&self, name: &'static str, handle: &(impl Shown + Clone + 'static)) {
        self.debug(|debugger, _| {
            if let Some(scope) = debugger.innermost() {
                scope.variables.push((name, Box::new(handle.clone())));
            }
        });
    }

    /// Prints the variables of all the blocks that are accessible.
    pub fn dump(&self, line: impl Into<Line>) {
        self.dump_blocks(line, i64::MAX);
    }

    /// Prints the variables of this many blocks, from the innermost outwards.
    pub fn dump_blocks(&self, line: impl Into<Line>, blocks: impl Integer) {
        self.report(line.into(), format_args!("VALUEDUMP"));
        let blocks = usize::try_from(blocks.to_i64().max(0)).unwrap_or(usize::MAX);
        self.debug(|debugger, page| {
            debugger.accessible().take(blocks).for_each(|scope| scope.dump(page));
        });
    }

    /// Reports that a call begins.
    #[track_caller]
    pub fn trace_call(&self, line: impl Into<Line>, name: &'static str) {
        let line = line.into();
        self.report(line, format_args!("ENTER {name}"));
        self.push(Entry::Call { line, name, start: Instant::now() });
    }

    /// Begins the call of a formal procedure, whose actual will [`trace_actual`](Self::trace_actual).
    #[track_caller]
    pub fn call_formal(&self, line: impl Into<Line>, is_traced: bool) {
        self.push(Entry::FormalCall { line: line.into(), is_traced });
    }

    /// Begins the call of a procedure that was passed as a parameter. It is reported if either
    /// that place or the formal's call is traced.
    #[track_caller]
    pub fn trace_actual(&self, name: &'static str, is_traced: bool) {
        let place = self.debug(|debugger, _| match *debugger.frames.last()? {
            Entry::FormalCall { line, is_traced: there } if is_traced || there => Some(line),
            _ => None,
        });
        match place {
            Some(line) => self.trace_call(line, name),
            None => _ = self.push(Entry::UntracedCall),
        }
    }

    /// Ends the latest block, procedure or call.
    pub fn leave(&self) {
        self.debug(Debugger::pop);
    }

    /// Ends the latest call, and gives back its value.
    pub fn leave_with<T>(&self, value: T) -> T {
        self.leave();
        value
    }

    /// Ends all that a jump to a label of `frame` has left.
    pub fn resume(&self, frame: Frame) {
        self.debug(|debugger, page| {
            while debugger.frames.len() > frame.0 {
                debugger.pop(page);
            }
        });
    }
}
