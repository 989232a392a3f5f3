//! Formats and lists that are followed at run time. Each becomes a procedure.

use super::code::{Action, Shape};
use super::edited::LONGEST_PART;
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Count, Decl, Expr, ExprKind, FormatEntry, Phrase, Stmt};
use crate::b5500::lex::Pos;
use crate::b5500::model::{Direction, Form, Id};
use crate::b5500::output::{Piece, Text, text};
use crate::b5500::spelling;

impl Repair<'_, '_> {
    pub(super) fn direction_of(&self, formal: Id) -> Direction {
        self.model[formal].facts.directions.first().copied().unwrap_or(Direction::Output)
    }

    fn editor_name(&self, id: Id, direction: Direction) -> String {
        let symbol = &self.model[id];
        let is_output = symbol.facts.directions != [Direction::Input];
        match direction == Direction::Input && is_output && !symbol.is_formal() {
            true => self.suffixed(id, "IN"),
            false => self.name(id).to_owned(),
        }
    }

    /// A use of a format, a list or a switch of them.
    pub(super) fn editor(&mut self, id: Id, expr: &Expr, direction: Direction) -> Text {
        self.called.insert((id, direction));
        let name = self.editor_name(id, direction);
        match &expr.kind {
            ExprKind::Indexed(index) => self.switched(name, expr, index),
            _ => swap(expr.first, name),
        }
    }

    /// The directions in which the format or list declared at `name` is called, with its names.
    fn calls(&self, name: Pos) -> Vec<(Direction, String)> {
        let Some(id) = self.model.binding(name) else { return Vec::new() };
        let directions = [Direction::Output, Direction::Input].into_iter();
        let called = directions.filter(|direction| self.called.contains(&(id, *direction)));
        called.map(|direction| (direction, self.editor_name(id, direction))).collect()
    }

    /// The statement that goes through the format of a READ or WRITE, if it has one.
    pub(super) fn format_action(
        &mut self,
        stmt: &Stmt,
        form: Form<'_>,
        direction: Direction,
    ) -> Option<Action> {
        match form {
            Form::Inline(phrases) => Some(self.phrases(stmt.first, phrases, direction)),
            Form::Named(name) => {
                Some(Action::simple(self.chosen(name, Class::Format, direction).bare()))
            }
            Form::Free | Form::Unformatted => None,
        }
    }

    fn chosen(&mut self, expr: &Expr, class: Class, direction: Direction) -> Text {
        match self.model.head(expr) {
            Some(id) if self.suits(id, expr, class) => self.editor(id, expr, direction),
            None if expr.is_named() => self.undeclared(expr).text,
            _ => {
                self.error(expr, "a format or a list is wanted here", "a switch takes an index")
                    .text
            }
        }
    }

    /// `at` is the token at which to report a phrase that cannot be translated.
    fn phrases(&mut self, at: Pos, phrases: &[Phrase], direction: Direction) -> Action {
        let actions: Vec<_> =
            phrases.iter().map(|phrase| self.phrase(at, phrase, direction)).collect();
        if actions.is_empty() { Action::simple("BEGIN END") } else { Action::all(actions) }
    }

    fn phrase(&mut self, at: Pos, phrase: &Phrase, direction: Direction) -> Action {
        let is_output = direction == Direction::Output;
        let count = |count: &Count| match count {
            Count::Fixed(count) => Some(count.to_string()),
            Count::FromList => is_output.then(|| "NEXT_COUNT".to_owned()),
        };
        let call = match phrase {
            Phrase::NewLine => Some(if is_output { "END_LINE" } else { "EXPECT_CARD" }.to_owned()),
            Phrase::Text(text) if is_output => {
                let characters: Vec<_> = text.chars().collect();
                let put = |part: &[char]| {
                    Action::simple(format!(
                        "PUT_TEXT({}, {})",
                        spelling::string(&String::from_iter(part)),
                        part.len()
                    ))
                };
                return Action::all(characters.chunks(LONGEST_PART).map(put));
            }
            Phrase::Text(_) => None,
            Phrase::Repeated(times, inner) => match count(times) {
                Some(times) => {
                    let inner = self.phrases(at, inner, direction);
                    let clause = format!("FOR REPEAT_NO := 1 UNTIL {times} DO ");
                    return if times == "1" {
                        inner
                    } else {
                        Action::structured(text![clause, inner.within(Shape::Structured)])
                    };
                }
                None => None,
            },
            Phrase::Field { letter, width, decimals } => {
                let sizes = count(width).zip(count(decimals));
                sizes.and_then(|(width, decimals)| match (letter, direction) {
                    ('E' | 'F' | 'R', Direction::Output) => {
                        Some(format!("PUT_{letter}({width}, {decimals})"))
                    }
                    ('A' | 'I' | 'L' | 'X', Direction::Output) => {
                        Some(format!("PUT_{letter}({width})"))
                    }
                    ('A' | 'E' | 'F' | 'I' | 'L' | 'R' | 'X', Direction::Input) => {
                        Some(format!("EXPECT_FIELD(\"{letter}\", {width}, {decimals})"))
                    }
                    _ => None,
                })
            }
        };
        Action::simple(match call {
            Some(call) => call.into(),
            None => text![self.flag(at, at, advice::PHRASE), "UNTRANSLATED_PHRASE"],
        })
    }

    pub(super) fn formats(&mut self, declaration: &Decl, formats: &[(Pos, Vec<Phrase>)]) -> Text {
        let indent = self.indent(declaration.first);
        let mut text = self.commented(declaration.first, declaration.end);
        for (at, phrases) in formats {
            for (direction, name) in self.calls(*at) {
                let body = self.phrases(*at, phrases, direction).single();
                text.push(text![
                    Piece::Break(indent),
                    format!("PROCEDURE {name};"),
                    Piece::Break(indent + 3),
                    body,
                    ";",
                    Piece::Break(indent)
                ]);
            }
        }
        text
    }

    pub(super) fn lists(&mut self, declaration: &Decl, lists: &[(Pos, Stmt)]) -> Text {
        let (mut parts, indent) = (Vec::new(), self.indent(declaration.first));
        let card = Piece::Break(indent);
        // A list may name those before it.
        for (at, items) in lists.iter().rev() {
            let start = if *at == declaration.first + 1 { declaration.first } else { *at };
            let mut part = Text::default();
            for (direction, name) in self.calls(*at) {
                let body = Action::all(self.items(std::slice::from_ref(items), direction)).single();
                let heading =
                    text![card.clone(), format!("PROCEDURE {name};"), Piece::Break(indent + 3)];
                part.push(text![swap(start, heading), body.moved(), ";"]);
            }
            if part.is_empty() {
                let list = text![
                    Piece::OpenComment,
                    "LIST ",
                    self.punched(*at, items.end),
                    Piece::CloseComment
                ];
                part = swap(start, text![card.clone(), list]);
            }
            parts.push(part);
        }
        Text::join(parts.into_iter().rev(), "")
    }

    pub(super) fn list_switch(&mut self, declaration: &Decl, name: Pos, entries: &[Expr]) -> Text {
        self.editor_switch(declaration, name, &mut |this, direction| {
            entries
                .iter()
                .map(|entry| Action::simple(this.chosen(entry, Class::List, direction)))
                .collect()
        })
    }

    pub(super) fn format_switch(
        &mut self,
        declaration: &Decl,
        name: Pos,
        entries: &[FormatEntry],
    ) -> Text {
        self.editor_switch(declaration, name, &mut |this, direction| {
            let entry = |entry: &FormatEntry| match entry {
                FormatEntry::Named(expr) => {
                    Action::simple(this.chosen(expr, Class::Format, direction))
                }
                FormatEntry::Inline(at, phrases) => {
                    Action::simple(swap(*at, this.phrases(*at, phrases, direction).single()))
                }
            };
            entries.iter().map(entry).collect()
        })
    }

    fn editor_switch(
        &mut self,
        declaration: &Decl,
        name: Pos,
        entries: &mut dyn FnMut(&mut Self, Direction) -> Vec<Action>,
    ) -> Text {
        let mut text = Text::default();
        for (direction, name) in self.calls(name) {
            let entries = entries(self, direction);
            text.push(self.switch(declaration, &name, entries, Class::FormatSwitch));
        }
        if text.is_empty() { self.commented(declaration.first, declaration.end) } else { text }
    }
}
