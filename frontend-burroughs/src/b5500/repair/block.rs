//! Blocks, and the program.

use super::{Repair, library, swap};
use crate::b5500::ast::{Block, DeclKind, Stmt, StmtKind};
use crate::b5500::lex::{Kind, Pos};
use crate::b5500::model::Id;
use crate::b5500::output::{Piece, Text, text};

/// What a block needs beyond its own declarations and statements.
#[derive(Default)]
pub struct Additions {
    pub declaration: Option<String>,
    pub first: Option<Text>,
    pub last: Option<Text>,
    /// The procedure whose value the last statement gives, as an expression.
    pub value_of: Option<Id>,
}

impl Repair<'_, '_> {
    pub(super) fn program(&mut self, program: &Stmt) -> Text {
        let StmtKind::Block(block) = &program.kind else { return Text::default() };
        let is_fragment = block
            .declarations
            .first()
            .map(|first| first.first)
            .or(block.statements.first().map(|first| first.first))
            == Some(0);
        let statements = self.statements(&block.statements, None);
        let (declarations, mut first) = self.declarations(block);
        // A field is as wide as its format says, and a page is as long as the program makes it.
        if self.prints {
            first.insert(0, "S_W := 0; IOCONTROL(4)".into());
        }
        let mut owns = std::mem::take(&mut self.owns);
        owns.sort_by_key(|(at, _)| *at);
        let indent = block.declarations.last().map_or(0, |last| self.indent(last.first));
        let mut added = Text::default();
        if !owns.is_empty() {
            added.push(text![Piece::Break(indent), "COMMENT THE OWN VARIABLES OF INNER BLOCKS;"]);
        }
        owns.into_iter().for_each(|(_, own)| added.push(text![Piece::Break(indent), own]));
        let has_alpha = self.model.tokens.iter().any(|token| token.kind == Kind::Alpha);
        let body = text![self.opening(block, first), statements];
        added.push(library::needed_by(&[&declarations, &body], has_alpha));
        let (begin, end) = match is_fragment {
            true => (text!["BEGIN", Piece::Break(0)], text![Piece::Break(0), "END"]),
            false => (self.keep(program.first), self.keep(program.end - 1)),
        };
        let parting = (!added.is_empty()).then_some(Piece::Break(indent));
        text![begin, declarations, added, parting, body, end, "."]
    }

    pub(super) fn block(&mut self, stmt: &Stmt, block: &Block, additions: Additions) -> Text {
        // The statements come first, since they show which declarations are needed.
        let mut statements = self.statements(&block.statements, additions.value_of);
        let (mut declarations, mut first) = self.declarations(block);
        first.extend(additions.first);
        let end = stmt.end - 1;
        if let Some(declaration) = additions.declaration {
            let next = block.declarations.first().map(|first| first.first);
            let next = next.or(block.statements.first().map(|first| unlabelled(first).first));
            let place = block.declarations.first().map_or(stmt.first + 1, |first| first.first);
            let parting = self.parting(next.unwrap_or(end), place);
            declarations =
                text![swap(place, parting.clone()), declaration, ";", parting, declarations];
        }
        if let Some(last) = additions.last {
            let is_open = matches!(self.kind(end - 1), Kind::Semicolon | Kind::Colon | Kind::Begin)
                && block.statements.last().is_none_or(ends_empty);
            let like = block.statements.iter().rfind(|stmt| !matches!(stmt.kind, StmtKind::Empty));
            let like = like.map_or(end, |like| unlabelled(like).first.min(end));
            statements.push(text![(!is_open).then_some(";"), self.parting(like, end), last, " "]);
        }
        text![
            self.keep(stmt.first),
            declarations,
            self.opening(block, first),
            statements,
            self.keep(end)
        ]
    }

    /// Statements that are put before the block's own.
    fn opening(&self, block: &Block, statements: Vec<Text>) -> Text {
        let first = block.statements.first().map_or(0, |first| first.first);
        let is_labelled =
            matches!(block.statements.first(), Some(Stmt { kind: StmtKind::Labelled(_), .. }));
        let like =
            block.declarations.last().filter(|_| is_labelled).map_or(first, |last| last.first);
        Text::join(
            statements.into_iter().map(|added| text![self.parting(like, first), added, ";"]),
            "",
        )
    }

    /// The statements with their semicolons. See [`Additions::value_of`].
    pub(super) fn statements(&mut self, statements: &[Stmt], value_of: Option<Id>) -> Text {
        let is_real = |stmt: &Stmt| !matches!(stmt.kind, StmtKind::Empty);
        let last = value_of.and(statements.iter().rposition(is_real));
        let mut text = Text::default();
        for (index, stmt) in statements.iter().enumerate() {
            if let Some(procedure) = value_of.filter(|_| Some(index) == last) {
                return text![text, self.result_value(stmt, procedure).text];
            }
            let translated = self.statement(stmt).text;
            let is_comment = matches!(unlabelled(stmt).kind, StmtKind::Io(_) | StmtKind::Expr(_))
                && matches!(translated.0.last(), Some(Piece::CloseComment));
            text.push(translated);
            text.push((index + 1 < statements.len() && !is_comment).then(|| self.keep(stmt.end)));
        }
        text
    }

    /// A block's declarations, and the statements that give its variables their first values.
    fn declarations(&mut self, block: &Block) -> (Text, Vec<Text>) {
        // A list or a format becomes a procedure only if something translated before it calls it.
        let mut order: Vec<_> = block.declarations.iter().enumerate().rev().collect();
        order.sort_by_key(|(_, declaration)| match declaration.kind {
            DeclKind::Procedure(..) => 0,
            DeclKind::Switch { .. } | DeclKind::FormatSwitch { .. } => 1,
            _ => 2,
        });
        let mut translated: Vec<_> =
            order.into_iter().map(|(index, d)| (index, self.declaration(d))).collect();
        translated.sort_by_key(|(index, _)| *index);
        let first = block
            .declarations
            .iter()
            .flat_map(|declaration| self.first_values(declaration))
            .collect();
        (Text::join(translated.into_iter().map(|(_, text)| text), ""), first)
    }

    /// The semicolon after a declaration, which the last of a fragment may lack.
    pub(super) fn semicolon(&self, at: Pos) -> Text {
        if self.kind(at) == Kind::Semicolon { swap(at, ";") } else { ";".into() }
    }
}

pub fn unlabelled(stmt: &Stmt) -> &Stmt {
    if let StmtKind::Labelled(inner) = &stmt.kind { unlabelled(inner) } else { stmt }
}

fn ends_empty(stmt: &Stmt) -> bool {
    matches!(unlabelled(stmt).kind, StmtKind::Empty)
}
