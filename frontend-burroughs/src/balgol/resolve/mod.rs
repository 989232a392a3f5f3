//! Gives each name its meaning and each expression its grouping, in one pass as the original did.

mod accumulator;
mod arrays;
mod calls;
mod cells;
mod constants;
mod declarations;
mod formulas;
mod intrinsics;
mod monitoring;
mod ordering;
mod scope;
mod shapes;
mod statements;
mod transput;

use std::collections::{HashMap, HashSet};

use algolx_ir::Note;
use algolx_source::{Arithmetic, Comments, Diagnostic, SourceFile, Span};

use super::ast;
use super::monitor_cards::MonitorCard;
use super::tree::{Block, RoutineId, Statement, StatementKind, Tree};
use accumulator::Accumulator;
use scope::Scope;
use shapes::References;

/// Stands for an error that has been reported.
#[derive(Debug)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// What the source has besides its statements.
pub struct Layout<'a> {
    pub file: &'a SourceFile,
    pub comments: Comments,
    /// The offsets that have a blank line before them.
    pub after_gaps: HashSet<u32>,
}

struct Resolver<'a> {
    tree: Tree,
    is_exact: bool,
    ignores_monitoring: bool,
    monitor_cards: &'a [MonitorCard],
    layout: Layout<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    scope: Scope,
    /// Once declared, a procedure is known everywhere (chapter VII).
    procedures: HashMap<String, RoutineId>,
    /// The procedures that the main program's `MONITOR` lists.
    monitored_procedures: HashSet<String>,
    /// The routine whose text is being read.
    routine: Option<RoutineId>,
    accumulator: Accumulator,
    references: References,
}

pub fn resolve<'a>(
    statements: &[ast::Statement],
    layout: Layout<'a>,
    monitor_cards: &'a [MonitorCard],
    options: &super::Options,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> Tree {
    let mut resolver = Resolver {
        tree: Tree::default(),
        is_exact: options.arithmetic == Arithmetic::Exact,
        ignores_monitoring: options.no_debug,
        monitor_cards: if options.no_debug { &[] } else { monitor_cards },
        layout,
        diagnostics,
        scope: Scope::default(),
        procedures: HashMap::new(),
        monitored_procedures: HashSet::new(),
        routine: None,
        accumulator: Accumulator::default(),
        references: References::default(),
    };
    resolver.program_doc(statements.first());
    let mut body = Vec::from_iter(resolver.obey_monitor_cards());
    for statement in statements {
        resolver.statement(statement, &mut body);
    }
    resolver.notes_before(u32::MAX, &mut body);
    resolver.close_scope();
    resolver.check_references();
    resolver.check_monitor_cards();
    Tree { body, procedures: resolver.procedures, ..resolver.tree }
}

impl Resolver<'_> {
    fn error<T>(&mut self, diagnostic: Diagnostic) -> Checked<T> {
        self.diagnostics.push(diagnostic);
        Err(Reported)
    }

    /// Warns of a place where the program leans on an accident of the original.
    fn accident(&mut self, span: Span, message: impl Into<String>, in_native_mode: &str) {
        let hint = format!("exact arithmetic keeps this; native arithmetic {in_native_mode}");
        self.diagnostics.push(Diagnostic::warning(span, message).with_hint(hint));
    }

    /// The opening comments describe the program, except that the last of several describes a
    /// procedure that comes straight after it.
    fn program_doc(&mut self, first: Option<&ast::Statement>) {
        let start = first.map_or(u32::MAX, |statement| statement.span.start);
        let is_routine = first.is_some_and(|statement| statement.kind.has_doc());
        let end = match self.layout.comments.clone().take_before(start).as_slice() {
            [_, .., last] if is_routine => last.span.start,
            _ => start,
        };
        self.tree.doc = self.doc_before(end);
    }

    fn doc_before(&mut self, offset: u32) -> Vec<String> {
        let comments = self.layout.comments.take_before(offset).into_iter();
        comments.map(|comment| comment.text).filter(|text| !text.is_empty()).collect()
    }

    fn notes_before(&mut self, offset: u32, block: &mut Block) {
        for comment in self.layout.comments.take_before(offset) {
            self.gap_before(comment.span, block);
            if !comment.text.is_empty() {
                push_note(Note::Comment(comment.text), comment.span, block);
            }
        }
    }

    fn gap_before(&self, span: Span, block: &mut Block) {
        let follows_text = |last: &Statement| !matches!(last.kind, StatementKind::Note(Note::Gap));
        if self.layout.after_gaps.contains(&span.start) && block.last().is_some_and(follows_text) {
            push_note(Note::Gap, span, block);
        }
    }
}

fn push_note(note: Note, span: Span, block: &mut Block) {
    block.push(Statement { kind: StatementKind::Note(note), span });
}
