//! Declarations of variables, arrays and switches, and those that become comments.

use super::code::{Action, Code};
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Decl, DeclKind, Expr, Segment};
use crate::b5500::lex::Pos;
use crate::b5500::model::{Direction, Id, Rep};
use crate::b5500::output::{Piece, Text, text};

impl Repair<'_, '_> {
    pub(super) fn declaration(&mut self, declaration: &Decl) -> Text {
        let (first, end) = (declaration.first, declaration.end);
        match &declaration.kind {
            DeclKind::Variables { names, .. } => self.quantities(declaration, vec![(names, None)]),
            DeclKind::Arrays { segments, .. } => {
                let groups =
                    segments.iter().map(|segment| (&segment.names, Some(segment))).collect();
                self.quantities(declaration, groups)
            }
            DeclKind::Switch { class: Class::Switch, name, entries } => {
                let is_used_early = |id: Id| self.model[id].facts.uses.iter().any(|at| *at < end);
                let is_called =
                    |id: &Id| self.called.contains(&(*id, Direction::Output)) || is_used_early(*id);
                let called = self.model.binding(*name).filter(is_called);
                let jumps = entries.iter().map(|entry| self.jump(entry)).collect();
                match called {
                    Some(id) => self.switch(declaration, self.name(id), jumps, Class::Switch),
                    None => self.commented(first, end),
                }
            }
            DeclKind::Switch { class: Class::ListSwitch, name, entries } => {
                self.list_switch(declaration, *name, entries)
            }
            DeclKind::FormatSwitch { name, entries } => {
                self.format_switch(declaration, *name, entries)
            }
            DeclKind::Formats(formats) => self.formats(declaration, formats),
            DeclKind::Lists(lists) => {
                text![self.lists(declaration, lists), Piece::Break(self.indent(first))]
            }
            DeclKind::Procedure(heading, body) => self.procedure(declaration, heading, body),
            DeclKind::Dump(_) if self.model.no_debug => self.commented(first, end),
            DeclKind::Monitor(faults) if self.model.no_debug && faults.is_empty() => {
                self.commented(first, end)
            }
            DeclKind::Dump(dump) => self.dump(declaration, dump),
            DeclKind::Stream { name, .. } => {
                let flag = self.flag(first, *name, advice::STREAM);
                text![self.punched(first, end).around(flag, ""), self.semicolon(end)]
            }
            DeclKind::Monitor(_) => {
                text![self.flagged(first, end, advice::MONITOR), self.semicolon(end)]
            }
            DeclKind::Files(files) => {
                let model = self.model;
                let is_other = |id: Id| {
                    !model[id].facts.directions.iter().all(|way| model.is_standard(id, *way))
                };
                let other =
                    files.iter().find(|file| model.binding(file.name).is_some_and(is_other));
                let flag = other.map(|file| self.flag(file.name, file.name, advice::OTHER_FILE));
                self.commented(first, end).around(flag, "")
            }
            DeclKind::Labels(_)
            | DeclKind::Define
            | DeclKind::Forward(_)
            | DeclKind::Switch { .. } => self.commented(first, end),
        }
    }

    /// Variables or arrays. Algol W wants one type and one list of bounds to a declaration.
    fn quantities(
        &mut self,
        declaration: &Decl,
        groups: Vec<(&Vec<Pos>, Option<&Segment>)>,
    ) -> Text {
        let (mut text, mut is_own) = (Text::default(), false);
        for (names, segment) in groups {
            let ids: Vec<_> =
                names.iter().filter_map(|name| Some((*name, self.model.binding(*name)?))).collect();
            for same in ids.chunk_by(|a, b| self.model[a.1].rep == self.model[b.1].rep) {
                let (first, symbol) = (same[0].0, &self.model[same[0].1]);
                is_own = symbol.is_own;
                let keywords =
                    symbol.rep.keyword() + if segment.is_some() { " ARRAY " } else { " " };
                text.push(match text.is_empty() {
                    true => swap(declaration.first, keywords),
                    false if is_own => text!["; ", keywords],
                    false => {
                        let card = Piece::Break(self.indent(declaration.first));
                        text![swap(first - 1, ";"), swap(first, card), keywords]
                    }
                });
                for (at, id) in same {
                    text.push(text![
                        (*at != first).then(|| self.keep(at - 1)),
                        swap(*at, self.name(*id))
                    ]);
                }
                text.push(segment.map(|segment| self.bounds(segment, same[0].1)));
            }
        }
        if !is_own {
            return text![text, self.semicolon(declaration.end)];
        }
        self.owns.push((declaration.first, text![text.moved(), ";"]));
        self.commented(declaration.first, declaration.end)
    }

    fn bounds(&mut self, segment: &Segment, array: Id) -> Text {
        let mut text = Text::default();
        for [lower, upper] in &segment.bounds {
            text.push(text![self.keep(lower.first - 1), self.bound(lower, array)]);
            text.push(text![swap(upper.first - 1, "::"), self.bound(upper, array)]);
        }
        text![text, ")"]
    }

    fn bound(&mut self, bound: &Expr, array: Id) -> Text {
        match self.model.constant(bound) {
            // A bound in the outermost block cannot call the procedure that rounds.
            Some(value) if self.expr(bound).rep != Rep::Integer => {
                swap(bound.first, value.to_string())
            }
            None if self.model[array].is_own => self.flagged_expr(bound, advice::OWN_BOUNDS).text,
            None if self.model.is_local_bound(array, bound) => {
                self.flagged_expr(bound, advice::LOCAL_BOUND).text
            }
            _ => self.integer(bound).text,
        }
    }

    /// The B5500 cleared its words to zeros, where Algol W fills a string with blanks.
    pub(super) fn first_values(&mut self, declaration: &Decl) -> Vec<Text> {
        let model = self.model;
        let is_text = |id: &Id| matches!(model[*id].rep, Rep::Text(_));
        let cleared = |place: Text| text![place, " := \"000000\""];
        let mut statements = Vec::new();
        match &declaration.kind {
            DeclKind::Variables { names, .. } => {
                let texts = names.iter().filter_map(|name| model.binding(*name)).filter(is_text);
                let unset = texts.filter(|id| model.is_read_before_set(*id));
                statements.extend(unset.map(|id| cleared(self.name(id).into())));
            }
            DeclKind::Arrays { segments, .. } => {
                for segment in segments {
                    for id in
                        segment.names.iter().filter_map(|name| model.binding(*name)).filter(is_text)
                    {
                        let (mut loops, mut indexes) = (Text::default(), Vec::new());
                        for (dimension, [lower, upper]) in segment.bounds.iter().enumerate() {
                            let (lower, upper) =
                                (self.integer(lower).bare(), self.integer(upper).bare());
                            loops.push(over_elements(dimension, lower, upper));
                            indexes.push(index_name(dimension));
                        }
                        let element = format!("{}({})", self.name(id), indexes.join(", "));
                        statements.push(text![loops, cleared(element.into())].moved());
                    }
                }
            }
            _ => {}
        }
        statements
    }

    /// A switch is a procedure that does one of its entries. A GO TO does nothing if there is none.
    pub(super) fn switch(
        &self,
        declaration: &Decl,
        name: &str,
        entries: Vec<Action>,
        class: Class,
    ) -> Text {
        let indent = Piece::Break(self.indent(declaration.first) + 3);
        let heading = format!("PROCEDURE {name}(INTEGER VALUE ENTRY_NO);");
        let guard = format!("IF (ENTRY_NO >= 1) AND (ENTRY_NO <= {}) THEN", entries.len());
        let start = Piece::Break(self.indent(declaration.first));
        let mut text =
            text![swap(declaration.first, text![start.clone(), heading]), indent.clone()];
        text.push(match class {
            Class::Switch => text![guard, indent, "CASE ENTRY_NO OF BEGIN "],
            // Switches of formats and of lists count from 0.
            _ => "CASE ENTRY_NO + 1 OF BEGIN ".into(),
        });
        text.push(Text::join(entries.into_iter().map(Action::single), "; "));
        text![text, " END", self.semicolon(declaration.end), start]
    }
}

pub fn index_name(dimension: usize) -> String {
    format!("INDEX_NO{}", dimension + 1)
}

/// A FOR clause over one dimension of an array.
pub fn over_elements(dimension: usize, lower: Code, upper: Code) -> Text {
    text![format!("FOR {} := ", index_name(dimension)), lower.text, " UNTIL ", upper.text, " DO "]
}
