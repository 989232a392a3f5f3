//! READ and WRITE: what their arguments are, and which files are the reader and the printer.

use std::collections::HashSet;

use super::{Definition, Id, Model, Source};
use crate::b5500::ast::{Class, Count, Editing, Expr, ExprKind, Io, Medium, Phrase, Stmt};
use crate::b5500::ast::{StmtKind, Verb};

/// A list of more tokens than this is not written out at each use.
const LONGEST_PLAIN_LIST: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Input,
    Output,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Free,
    Inline(&'a [Phrase]),
    Named(&'a Expr),
    /// No format: a record is passed over, or moved as raw words.
    Unformatted,
}

#[derive(Clone, Copy)]
pub struct Transfer<'a> {
    pub verb: Verb,
    pub file: Option<&'a Expr>,
    /// What is in brackets after the file.
    pub carriage: Option<&'a Expr>,
    pub form: Form<'a>,
    pub items: &'a [Stmt],
    pub end_of_file: Option<&'a Expr>,
}

impl<'a> Transfer<'a> {
    pub(super) fn new(model: &Model<'a>, stmt: &Stmt, io: &'a Io) -> Self {
        let has_file = io.arguments.first().is_some_and(|first| first.first == stmt.first + 2);
        let mut items = io.arguments.as_slice();
        let mut take = |classes: [Option<Class>; 3]| {
            let (Stmt { kind: StmtKind::Item(expr), .. }, rest) = items.split_first()? else {
                return None;
            };
            let class = model.head(expr).map(|id| model[id].class);
            (expr.is_named() && classes.contains(&class)).then(|| {
                items = rest;
                expr
            })
        };
        // In a fragment the file and the format may be declared elsewhere.
        let file =
            has_file.then(|| take([Some(Class::File), Some(Class::FileSwitch), None])).flatten();
        let form = match &io.editing {
            Some(Editing::Format(phrases)) => Form::Inline(phrases),
            Some(Editing::Free) => Form::Free,
            Some(Editing::Other) => Form::Unformatted,
            None => match take([Some(Class::Format), Some(Class::FormatSwitch), None]) {
                Some(format) => Form::Named(format),
                None if file.is_none() => Form::Free,
                None => Form::Unformatted,
            },
        };
        let is_plain =
            |file: &&Expr| model.head(file).is_some_and(|id| model[id].class == Class::File);
        let subscript = file.filter(is_plain).and_then(|file| file.parts().first());
        let (carriage, end_of_file) = (io.carriage.as_ref().or(subscript), io.end_of_file.as_ref());
        Self { verb: io.verb, file, carriage, form, items, end_of_file }
    }

    pub fn direction(&self) -> Option<Direction> {
        match self.verb {
            Verb::Read => Some(Direction::Input),
            Verb::Write => Some(Direction::Output),
            Verb::Space | Verb::Rewind | Verb::Close => None,
        }
    }

    /// The expressions that are evaluated apart from the list.
    pub(super) fn controls(&self) -> impl Iterator<Item = &'a Expr> + use<'a> {
        let format = if let Form::Named(format) = self.form { Some(format) } else { None };
        [self.file, self.carriage, format, self.end_of_file].into_iter().flatten()
    }
}

/// The items of a list, within FOR clauses too.
pub(super) fn leaves(list: &Stmt) -> Vec<&Expr> {
    match &list.kind {
        StmtKind::Item(expr) => vec![expr],
        _ => list.children().into_iter().flat_map(leaves).collect(),
    }
}

impl<'a> Model<'a> {
    pub fn transfer(&self, stmt: &Stmt) -> Option<Transfer<'a>> {
        self.transfers.get(&stmt.first).copied()
    }

    /// The list or switch of lists that an item names.
    pub fn list(&self, item: &Expr) -> Option<Id> {
        self.head(item).filter(|id| matches!(self[*id].class, Class::List | Class::ListSwitch))
    }

    /// The items of a list whose length is plain to see.
    pub fn fixed_items<'s>(&self, items: &'s [Stmt]) -> Option<Vec<&'s Expr>> {
        let mut fixed = Vec::new();
        for item in items {
            match &item.kind {
                StmtKind::Items(inner) => fixed.extend(self.fixed_items(inner)?),
                StmtKind::Item(expr) if self.list(expr).is_none() && !self.is_row(expr) => {
                    fixed.push(expr);
                }
                _ => return None,
            }
        }
        Some(fixed)
    }

    pub fn is_row(&self, item: &Expr) -> bool {
        self.subarray(item).is_some_and(|(_, open)| !open.is_empty())
    }

    /// The declaration of the list that `items` consist of, if its length is plain to see.
    pub(super) fn plain_list(&self, items: &[Stmt]) -> Option<&'a Stmt> {
        let [Stmt { kind: StmtKind::Item(item @ Expr { kind: ExprKind::Name, .. }), .. }] = items
        else {
            return None;
        };
        let Definition::Body(list) = self[self.list(item)?].definition else { return None };
        let is_short = list.end - list.first <= LONGEST_PLAIN_LIST;
        (is_short && self.fixed_items(std::slice::from_ref(list)).is_some()).then_some(list)
    }

    pub fn phrases(&self, form: Form<'a>) -> Option<&'a [Phrase]> {
        match form {
            Form::Inline(phrases) => Some(phrases),
            Form::Named(name) => match self[self.head(name)?].definition {
                Definition::Format(phrases) => Some(phrases),
                _ => None,
            },
            Form::Free | Form::Unformatted => None,
        }
    }

    pub(super) fn follow_transfers(&mut self) {
        let transfers: Vec<_> = self.transfers.values().copied().collect();
        // A name or a list that is used in the same way again adds nothing.
        let (mut followed, mut opened) = (HashSet::new(), HashSet::new());
        for transfer in transfers {
            let Some(direction) = transfer.direction() else { continue };
            let read = self.phrases(transfer.form).filter(|_| direction == Direction::Input);
            let widest = read.and_then(widest_text);
            let source = Source::Card(widest);
            let mut pending: Vec<_> = transfer.items.iter().flat_map(leaves).collect();
            pending.extend(transfer.controls());
            while let Some(expr) = pending.pop() {
                let Some(id) = self.stored(expr) else { continue };
                if matches!(self[id].class, Class::Variable | Class::Array | Class::Procedure) {
                    self.stores.extend((direction == Direction::Input).then_some((id, source)));
                    self.facts(id).results += usize::from(direction == Direction::Input);
                    continue;
                }
                if !followed.insert((id, direction, widest)) {
                    continue;
                }
                for id in self.reached(id) {
                    self.note_direction(id, direction);
                    if let Definition::Body(list) = &self[id].definition
                        && opened.insert((id, direction, widest))
                    {
                        pending.extend(leaves(list));
                    }
                }
            }
        }
        let dumps = self.ids().flat_map(|id| &self[id].facts.dumps);
        let files: Vec<_> = dumps.filter_map(|dump| self.binding(dump.file)).collect();
        files.into_iter().for_each(|file| self.note_direction(file, Direction::Output));
        let readers = [Medium::Cards, Medium::Unstated, Medium::Typewriter, Medium::Printer];
        self.reader = self.best_file(Direction::Input, &readers);
        let printers = [Medium::Printer, Medium::Unstated, Medium::Typewriter];
        self.printer = self.best_file(Direction::Output, &printers);
    }

    fn note_direction(&mut self, id: Id, direction: Direction) {
        let directions = &mut self.facts(id).directions;
        if !directions.contains(&direction) {
            directions.push(direction);
        }
    }

    /// The first file on the likeliest medium. Only a terminal is both written and read.
    fn best_file(&self, direction: Direction, media: &[Medium]) -> Option<Id> {
        let suits = |id: Id, medium: Medium| {
            let directions = &self[id].facts.directions;
            matches!(self[id].definition, Definition::File(actual) if actual == medium)
                && directions.contains(&direction)
                && (directions.len() == 1 || medium == Medium::Typewriter)
        };
        media.iter().find_map(|medium| self.ids().find(|id| suits(*id, *medium)))
    }

    /// Whether a file can only be Algol W's reader, or its printer.
    pub fn is_standard(&self, file: Id, direction: Direction) -> bool {
        let standard = if direction == Direction::Input { self.reader } else { self.printer };
        // Procedures often declare the printer for themselves.
        let is_printer = |id: Id| {
            let name = |id: Id| &self.tokens[self[id].at].text;
            direction == Direction::Output
                && matches!(self[id].definition, Definition::File(Medium::Printer))
                && standard.is_some_and(|standard| name(standard) == name(id))
        };
        self.roots(file).into_iter().all(|root| Some(root) == standard || is_printer(root))
    }
}

/// The width of the widest A phrase.
fn widest_text(phrases: &[Phrase]) -> Option<u32> {
    let width = |phrase: &Phrase| match phrase {
        Phrase::Field { letter: 'A', width: Count::Fixed(width), .. } => Some(*width),
        Phrase::Repeated(_, inner) => widest_text(inner),
        _ => None,
    };
    phrases.iter().filter_map(width).max()
}
