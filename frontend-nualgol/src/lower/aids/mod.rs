//! The debugging aids (9.2). Outside the ranges of their directives, all that is here and below
//! leaves the IR as it is.

mod frames;
mod probe;
mod values;

use algolx_ir::{Block, Expr, LabelId, Routine, Type};
use algolx_source::{FileId, Lines, SourceFile, Span};

pub(super) use self::probe::Watchlist;
use super::{Lowering, apply, count};
use crate::ast::{self, Declaration, Item, ItemKind, Name, Ty};
use crate::directives::{Action, Ranges};
use crate::library;
use crate::token::{Symbol, Word};

pub struct Aids<'a> {
    /// Empty if the aids are stripped.
    ranges: Ranges<'a>,
    pub are_stripped: bool,
    files: Vec<(&'a SourceFile, Lines<'a>)>,
    main_file: Option<FileId>,
    /// Each `IF` symbol, in order.
    ifs: Vec<Span>,
}

impl<'a> Aids<'a> {
    pub fn new(
        sources: &'a [SourceFile],
        elements: &'a [ast::Element],
        are_stripped: bool,
    ) -> Self {
        let symbols = elements.iter().flat_map(|element| &element.symbols);
        let mut ifs: Vec<_> =
            symbols.filter(|it| it.kind == Symbol::Word(Word::If)).map(|it| it.span).collect();
        ifs.sort();
        Self {
            ranges: if are_stripped { Ranges::default() } else { Ranges::of(elements) },
            are_stripped,
            files: sources.iter().map(|file| (file, file.lines())).collect(),
            main_file: elements.iter().find(|it| it.is_program).map(|it| it.span.file),
            ifs,
        }
    }

    fn line_number(&self, span: Span) -> usize {
        let file = self.files.iter().find(|(file, _)| file.id == span.file);
        file.map_or(0, |(_, lines)| lines.line(span.start) as usize)
    }

    /// The line on which `span` starts, for the runtime.
    fn line(&self, span: Span) -> Expr {
        let number = count(self.line_number(span), span);
        match self.files.iter().find(|(file, _)| file.id == span.file) {
            Some((file, _)) if Some(file.id) != self.main_file => {
                let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
                let operands = [Expr::str(name, span), number];
                apply(&library::LINE_OF, operands, library::of(&library::LINE), span)
            }
            _ => number,
        }
    }

    /// The line of the `at`th `IF` symbol, and its serial number within that line.
    fn if_clause(&self, at: usize) -> [Expr; 2] {
        let (symbol, place) = (self.ifs[at], |it: Span| (it.file, self.line_number(it)));
        let before = self.ifs[..at].iter().rev().take_while(|it| place(**it) == place(symbol));
        [self.line(symbol), count(before.count() + 1, symbol)]
    }
}

/// Whether it is a statement or a declaration that does something itself.
fn produces_code(item: &ItemKind) -> bool {
    use ItemKind::{Assignment, Call, For, Goto, If};
    matches!(item, Assignment(..) | Call(_) | Goto(_) | If(..) | For(..))
        || matches!(item, ItemKind::Declaration(Declaration::Arrays(..) | Declaration::Strings(_)))
}

impl Lowering<'_> {
    /// A call of one of the device's methods.
    fn on_device(
        &self,
        routine: &'static Routine,
        operands: impl IntoIterator<Item = Expr>,
        ty: Type,
        span: Span,
    ) -> Expr {
        let device = self.program.load(self.program.device, span);
        apply(routine, [device].into_iter().chain(operands), ty, span)
    }

    fn report(
        &self,
        routine: &'static Routine,
        operands: impl IntoIterator<Item = Expr>,
        span: Span,
    ) -> Expr {
        self.on_device(routine, operands, Type::Unit, span)
    }

    /// Whether a directive with a list of names covers this use of `name`. A listed name that is
    /// not declared where it stands covers all that are spelt like it.
    fn is_listed(&self, action: Action, name: &Name, at: Span) -> bool {
        self.aids.ranges.is_on_for(action, at, |listed| match self.known.listed.get(&listed.span) {
            Some(&meant) => self.declaration_of(name) == Some(meant),
            None => listed.key() == name.key(),
        })
    }

    /// What stands before the program: the rows of `IFTABLE`.
    pub(super) fn if_table(&self) -> Block {
        let clauses = self.aids.ifs.iter().enumerate();
        let counted =
            clauses.filter(|(_, symbol)| self.aids.ranges.is_on(Action::IfTable, **symbol));
        counted
            .map(|(at, it)| self.report(&library::TABULATE_IF, self.aids.if_clause(at), *it))
            .collect()
    }

    /// What stands before a statement or a declaration.
    pub(super) fn announce(&self, item: &Item, out: &mut Block) {
        if !produces_code(&item.kind) {
            return;
        }
        let (ranges, span) = (&self.aids.ranges, item.span);
        if ranges.has(&[Action::TimeChart, Action::TimeTrace]) {
            out.push(self.report(&library::NEXT_STATEMENT, [], span));
        }
        let is_goto = matches!(item.kind, ItemKind::Goto(_));
        for (action, routine) in [
            (Action::LineTrace, &library::TRACE_LINE),
            (Action::GotoTrace, &library::TRACE_GOTO),
            (Action::TimeChart, &library::CHART_TIME),
            (Action::TimeTrace, &library::TRACE_TIME),
        ] {
            if ranges.is_on(action, span) && (is_goto || action != Action::GotoTrace) {
                out.push(self.report(routine, [self.aids.line(span)], span));
            }
        }
    }

    pub(super) fn watch_label(&mut self, label: LabelId, Name { text, span }: &Name) {
        let mut arrival: Block = self.resumption(*span).into_iter().collect();
        if self.aids.ranges.is_on(Action::GotoTrace, *span) {
            let operands = [self.aids.line(*span), Expr::str(text, *span)];
            arrival.push(self.report(&library::TRACE_LABEL, operands, *span));
        }
        if !arrival.is_empty() {
            self.watchlist.arrivals.insert(label, arrival);
        }
    }

    /// The condition of an `IF` clause, whose text is at `span`.
    pub(super) fn watched_condition(&self, mut condition: Expr, span: Span) -> Expr {
        let is_before = |symbol: &Span| (symbol.file, symbol.start) < (span.file, span.start);
        let Some(at) = self.aids.ifs.partition_point(is_before).checked_sub(1) else {
            return condition;
        };
        for (action, routine) in
            [(Action::IfTrace, &library::TRACE_IF), (Action::IfTable, &library::COUNT_IF)]
        {
            if self.aids.ranges.is_on(action, self.aids.ifs[at]) {
                let operands = self.aids.if_clause(at).into_iter().chain([condition]);
                condition = self.on_device(routine, operands, self.ir_type(Ty::Boolean), span);
            }
        }
        condition
    }

    /// The parameter that makes the READ at `span` list its cards.
    pub(super) fn input_listing(&self, span: Span) -> Option<Expr> {
        self.aids.ranges.is_on(Action::ListInput, span).then(|| {
            let ty = library::of(&library::LISTING);
            apply(&library::LIST_INPUT, [self.aids.line(span)], ty, span)
        })
    }

    /// What a directive that takes a number does when it is reached.
    pub(super) fn reached(&self, action: Action, number: Option<Expr>, span: Span) -> Expr {
        let routine = match (action, &number) {
            (Action::TimeChart, _) => &library::SET_CHART_INTERVAL,
            (Action::TimeTrace, _) => &library::SET_TIME_THRESHOLD,
            (_, Some(_)) => &library::DUMP_BLOCKS,
            (_, None) => &library::DUMP,
        };
        match action {
            Action::ValueDump => {
                self.report(routine, [self.aids.line(span)].into_iter().chain(number), span)
            }
            _ => self.report(routine, [number.unwrap_or(count(0, span))], span),
        }
    }
}
