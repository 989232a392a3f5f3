//! Walks through a format as the list's elements arrive (8.6.6).

use super::format::{Phrase, asked_number};

/// What a phrase does with a list element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Boolean,
    Decimal,
    DecimalOrBlank,
    Free,
    Integer,
    IntegerOrBlank,
    LeftInteger,
    Middle,
    Real,
    String,
}

/// A phrase that needs no list element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Activate,
    Blanks,
    Column,
    Eject,
    Literal(&'static str),
}

/// A phrase with its w and d.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field<K> {
    pub kind: K,
    pub width: i32,
    pub digits: i32,
}

#[derive(Clone, Copy)]
enum Action {
    Edit(Edit),
    Layout(Layout),
    /// Its first operand is the count.
    Repeat {
        end: usize,
    },
    Group,
    EndRepeat {
        start: usize,
    },
    EndGroup {
        start: usize,
    },
}

#[derive(Clone, Copy)]
struct Operation {
    action: Action,
    operands: [i32; 2],
}

/// What is known of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    /// An element is at hand.
    Element,
    /// There may or may not be more.
    Unknown,
    Ended,
}

pub(super) enum Step {
    Layout(Field<Layout>),
    /// The cursor stays on the phrase until [`Cursor::pass`].
    Edit(Field<Edit>),
    /// The program must [`Cursor::supply`] the expression with this number.
    Wants(i32),
    /// Nothing more can be done on what is known of the list.
    Rest,
    /// A group has no phrase for the element at hand (8.6.6.2, note 3).
    Cancelled,
}

pub(super) struct Cursor {
    operations: Vec<Operation>,
    at: usize,
    /// The passes that each open repeat has left.
    counts: Vec<i32>,
    /// The operands of the current operation that the program has supplied.
    supplied: [Option<i32>; 2],
    /// Whether this pass of the innermost group has met an editing phrase.
    pass_edits: bool,
    /// Whether anything has been laid out since the last activation.
    owes_activation: bool,
    /// The list has ended, and only the activation that is owed is still sought.
    is_draining: bool,
}

fn flatten(phrases: &[Phrase<'_>], operations: &mut Vec<Operation>) {
    for phrase in phrases {
        let (action, operands) = match *phrase {
            Phrase::A(w) => (Action::Layout(Layout::Activate), [w, 0]),
            Phrase::ASkip(w, d) => (Action::Layout(Layout::Activate), [w, d]),
            Phrase::B(w) => (Action::Edit(Edit::Boolean), [w, 0]),
            Phrase::D(w, d) => (Action::Edit(Edit::Decimal), [w, d]),
            Phrase::E(w) => (Action::Layout(Layout::Eject), [w, 0]),
            Phrase::F(w) => (Action::Edit(Edit::Free), [w, 0]),
            Phrase::I(w) => (Action::Edit(Edit::Integer), [w, 0]),
            Phrase::IBase(w, d) => (Action::Edit(Edit::Integer), [w, d]),
            Phrase::J(w) => (Action::Layout(Layout::Column), [w, 0]),
            Phrase::M(w) => (Action::Edit(Edit::Middle), [w, 0]),
            Phrase::N(w) => (Action::Edit(Edit::LeftInteger), [w, 0]),
            Phrase::R(w, d) => (Action::Edit(Edit::Real), [w, d]),
            Phrase::S(w) => (Action::Edit(Edit::String), [w, 0]),
            Phrase::U(w, d) => (Action::Edit(Edit::DecimalOrBlank), [w, d]),
            Phrase::V(w) => (Action::Edit(Edit::IntegerOrBlank), [w, 0]),
            Phrase::VBase(w, d) => (Action::Edit(Edit::IntegerOrBlank), [w, d]),
            Phrase::X(w) => (Action::Layout(Layout::Blanks), [w, 0]),
            Phrase::Lit(text) => (Action::Layout(Layout::Literal(text)), [0, 0]),
            Phrase::Repeat(count, inner) => (repeat(count, inner, operations), [0, 0]),
            Phrase::When(flag, inner) => (repeat(flag.into(), inner, operations), [0, 0]),
            Phrase::Group(inner) => {
                operations.push(Operation { action: Action::Group, operands: [0, 0] });
                let start = operations.len();
                flatten(inner, operations);
                (Action::EndGroup { start }, [0, 0])
            }
        };
        operations.push(Operation { action, operands });
    }
}

/// Adds all of a repeat but its end, which it returns.
fn repeat(count: i32, inner: &[Phrase<'_>], operations: &mut Vec<Operation>) -> Action {
    let head = operations.len();
    operations.push(Operation { action: Action::Group, operands: [count, 0] });
    flatten(inner, operations);
    operations[head].action = Action::Repeat { end: operations.len() };
    Action::EndRepeat { start: head + 1 }
}

impl Cursor {
    pub fn new(phrases: &[Phrase<'_>]) -> Self {
        let mut operations = Vec::with_capacity(phrases.len() + 1);
        flatten(phrases, &mut operations);
        operations.push(Operation { action: Action::EndGroup { start: 0 }, operands: [0, 0] });
        Self {
            operations,
            at: 0,
            counts: Vec::new(),
            supplied: [None; 2],
            pass_edits: false,
            owes_activation: false,
            is_draining: false,
        }
    }

    /// The next thing to do. If the list ends inside a group and `completes_lines` is set, the
    /// group's next activation is still obeyed, so that the line is not lost.
    pub fn next(&mut self, demand: Demand, completes_lines: bool) -> Step {
        loop {
            let Operation { action, operands } = self.operations[self.at];
            let is_passed_over = match action {
                Action::Edit(_) if demand == Demand::Element => false,
                Action::Edit(_) if demand == Demand::Ended && completes_lines => {
                    self.is_draining = true;
                    true
                }
                Action::Edit(_) => return Step::Rest,
                Action::Layout(layout) => self.is_draining && layout != Layout::Activate,
                _ => false,
            };
            if self.is_draining && !self.owes_activation {
                return Step::Rest;
            } else if is_passed_over {
                self.go_to(self.at + 1);
                continue;
            }
            let [width, digits] = [0, 1].map(|slot| self.supplied[slot].unwrap_or(operands[slot]));
            if let Some(number) = asked_number(width).or(asked_number(digits)) {
                return if demand == Demand::Unknown { Step::Rest } else { Step::Wants(number) };
            }
            match action {
                Action::Edit(kind) => return Step::Edit(Field { kind, width, digits }),
                Action::Layout(kind) => {
                    self.owes_activation = kind != Layout::Activate;
                    self.go_to(self.at + 1);
                    return Step::Layout(Field { kind, width, digits });
                }
                Action::Repeat { end } if width <= 0 => self.go_to(end + 1),
                Action::Repeat { .. } => {
                    self.counts.push(width);
                    self.go_to(self.at + 1);
                }
                Action::EndRepeat { start } => self.end_pass(start),
                Action::Group if !self.enters_group(demand, completes_lines) => return Step::Rest,
                Action::Group => {
                    self.pass_edits = false;
                    self.go_to(self.at + 1);
                }
                Action::EndGroup { .. } if demand != Demand::Element => return Step::Rest,
                Action::EndGroup { .. } if !self.pass_edits => return Step::Cancelled,
                Action::EndGroup { start } => {
                    self.pass_edits = false;
                    self.go_to(start);
                }
            }
        }
    }

    /// A group is not begun for a list that has ended, unless it can still do something useful.
    fn enters_group(&self, demand: Demand, completes_lines: bool) -> bool {
        let edits = || {
            let actions = self.operations[self.at..].iter().map(|operation| operation.action);
            let mut inside =
                actions.take_while(|action| !matches!(action, Action::EndGroup { .. }));
            inside.any(|action| matches!(action, Action::Edit(_)))
        };
        demand == Demand::Element
            || demand == Demand::Ended && completes_lines && self.owes_activation
            || !edits()
    }

    fn end_pass(&mut self, start: usize) {
        match self.counts.pop() {
            Some(count) if count > 1 => {
                // What one whole pass does not find while draining, no other will.
                self.counts.push(if self.is_draining { 1 } else { count - 1 });
                self.go_to(start);
            }
            _ => self.go_to(self.at + 1),
        }
    }

    /// Moves past the editing phrase that has taken an element.
    pub fn pass(&mut self) {
        (self.pass_edits, self.owes_activation) = (true, true);
        self.go_to(self.at + 1);
    }

    /// Gives the value that [`Step::Wants`] asked for.
    pub fn supply(&mut self, value: i32) {
        let width = self.supplied[0].unwrap_or(self.operations[self.at].operands[0]);
        self.supplied[usize::from(asked_number(width).is_none())] = Some(value);
    }

    fn go_to(&mut self, at: usize) {
        (self.at, self.supplied) = (at, [None; 2]);
    }
}
