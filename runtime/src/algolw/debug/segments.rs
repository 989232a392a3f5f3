//! The active segments: the main program, procedures and blocks.

use super::calls::Actual;
use super::variables::{Role, Variable};
use super::{Context, with};
use crate::{Fault, Integer};

/// Runaway recursion would fill the memory with frames long before it filled the stack.
const MOST_FRAMES: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A call that has not reached its procedure.
    Call,
    Procedure,
    Block,
    /// A block that has labels but no declarations.
    Labels,
    /// The evaluation of an actual parameter, back in the caller.
    Reentry,
}

pub(super) struct Frame {
    pub kind: Kind,
    /// Where the program was when the frame was made, and where it is inside the frame.
    pub outside: Context,
    pub inside: Context,
    /// A procedure's parameters come first.
    pub variables: Vec<Variable>,
    pub actuals: Vec<Actual>,
}

impl Frame {
    pub fn new(kind: Kind, context: Context) -> Self {
        Self { kind, outside: context, inside: context, variables: Vec::new(), actuals: Vec::new() }
    }
}

/// An activation of the main program, a procedure or a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Segment(pub(super) usize);

/// Enters a block that has labels or declarations, as the flag tells.
#[track_caller]
pub fn begin(has_declarations: bool) -> Segment {
    push(if has_declarations { Kind::Block } else { Kind::Labels })
}

#[track_caller]
pub(super) fn push(kind: Kind) -> Segment {
    let segment = with(|debugger, _| {
        debugger.frames.push(Frame::new(kind, debugger.context));
        Segment(debugger.frames.len() - 1)
    });
    if segment.0 > MOST_FRAMES {
        Fault::StackExhausted.raise();
    }
    segment
}

impl Segment {
    /// Adds local variables. With any parameters before them, they are numbered from 0.
    pub fn declare(self, names: &[&'static str]) {
        with(|debugger, _| {
            if let Some(frame) = debugger.frames.get_mut(self.0) {
                frame.variables.extend(names.iter().map(|name| Variable::new(name, Role::Local)));
            }
        });
    }

    /// Adds a dimension to a variable, which makes it an array.
    pub fn dimension(self, variable: i32, lower: impl Integer, upper: impl Integer) {
        with(|debugger, _| {
            let frame = debugger.frames.get_mut(self.0);
            if let Some(array) = frame.and_then(|it| it.variables.get_mut(variable as usize)) {
                array.add_dimension(lower.to_i64(), upper.to_i64());
            }
        });
    }

    /// Reaches one of the segment's labels, which ends whatever a jump has left.
    pub fn arrive(self) {
        with(|debugger, _| {
            debugger.frames.truncate(self.0 + 1);
            if let Some(Frame { inside, .. }) = debugger.frames.last() {
                debugger.context.procedure = inside.procedure;
                debugger.context.activation = inside.activation;
            }
        });
    }

    /// Leaves a block.
    pub fn end(self) {
        with(|debugger, _| debugger.frames.truncate(self.0));
    }
}
