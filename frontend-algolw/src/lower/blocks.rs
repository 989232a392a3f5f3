//! Blocks (7.1), and what gives a block its value.

use algolx_ir::{Block, Expr, ExprKind, Type};
use algolx_source::Span;

use super::scope::{Entity, Scope};
use super::{Lowering, Value};
use crate::ast::{self, Labelled, Node, NodeKind};
use crate::codes::Code;
use crate::types::Ty;

impl Lowering<'_> {
    /// The body of a procedure, where February's language too lets a block have a value.
    pub(super) fn body(&mut self, node: &Node) -> Value {
        match &node.kind {
            NodeKind::Block(block) => self.block(block, node.span),
            _ => self.branch(node),
        }
    }

    /// A part of a conditional or a loop, as a block with its comments.
    pub(super) fn branch(&mut self, node: &Node) -> Value {
        let mut block = Block::new();
        self.remarks.flush(node.span.start, &mut block);
        block.extend(self.counter(node.span));
        let Value { expr, ty } = self.value(node);
        let ir_type = if expr.ty.has_value() { expr.ty.clone() } else { Type::Unit };
        if matches!(node.kind, NodeKind::Block(_)) {
            block.append(&mut contents(expr));
        } else {
            self.remarks.place(node.span, contents(expr), &mut block);
        }
        Value { expr: Expr::block(block, ir_type, node.span), ty }
    }

    pub(super) fn block(&mut self, block: &ast::Block, span: Span) -> Value {
        self.scopes.push(Scope::new());
        let mut body = Block::new();
        let made = self.declare_all(&block.declarations);
        let mut labels = Vec::new();
        for name in block.statements.iter().flat_map(|statement| &statement.labels) {
            let label = self.program.add_label(&name.text, name.span);
            self.define(name, Entity::Label(label));
            labels.push(label);
        }
        for (declaration, made) in block.declarations.iter().zip(made) {
            self.elaborate(declaration, made, &mut body);
        }

        let (statements, has_spare_semicolon) = match block.statements.as_slice() {
            [most @ .., last] if !most.is_empty() && is_empty(last) => (most, true),
            all => (all, false),
        };
        let mut labels = labels.into_iter();
        let (mut ty, mut ir_type) = (Ty::Statement, Type::Unit);
        for (position, Labelled { labels: names, statement }) in statements.iter().enumerate() {
            for (name, label) in names.iter().zip(&mut labels) {
                self.remarks.lead_into(name.span, &mut body);
                body.push(Expr::label(label, name.span));
                body.extend(self.arrival(name.span));
            }
            self.remarks.lead_into(statement.span, &mut body);
            body.extend(self.counter(statement.span));
            let value = self.value(statement);
            let is_last = position + 1 == statements.len();
            let expr = if is_last && value.ty != Ty::Statement {
                if has_spare_semicolon && value.ty != Ty::Wrong {
                    let message = "`;` should not follow the expression that ends a block";
                    let warning = Code::SpareSemicolon.warning(statement.span, message);
                    self.report(warning.with_hint("it is ignored"));
                }
                (ty, ir_type) = (value.ty, value.expr.ty.clone());
                value.expr
            } else {
                self.require_statement(value, statement.span)
            };
            let is_inner_block = matches!(statement.kind, NodeKind::Block(_));
            let items = if is_inner_block { vec![expr] } else { contents(expr) };
            self.remarks.place(statement.span, items, &mut body);
        }
        self.remarks.flush(span.end, &mut body);
        self.scopes.pop();
        Value { expr: Expr::block(body, ir_type, span), ty }
    }
}

fn is_empty(statement: &Labelled) -> bool {
    statement.labels.is_empty() && matches!(statement.statement.kind, NodeKind::Empty)
}

/// The statements of a block, or else the one statement itself.
pub fn contents(expr: Expr) -> Block {
    match expr.kind {
        ExprKind::Block(block) => block,
        _ => vec![expr],
    }
}

/// Statements as one statement.
pub fn sequence(block: Block, span: Span) -> Expr {
    match <[Expr; 1]>::try_from(block) {
        Ok([only]) => only,
        Err(block) => Expr::block(block, Type::Unit, span),
    }
}

fn last_position(block: &Block) -> Option<usize> {
    block.iter().rposition(|expr| !matches!(expr.kind, ExprKind::Note(_)))
}

/// The expressions that a block or a conditional may end with.
pub fn results(expr: &Expr) -> Vec<&Expr> {
    let blocks = match &expr.kind {
        ExprKind::Block(block) => vec![block],
        ExprKind::If { then, otherwise, .. } => vec![then, otherwise],
        ExprKind::Case { arms, .. } => arms.iter().collect(),
        _ => return vec![expr],
    };
    blocks.into_iter().filter_map(|it| it.get(last_position(it)?)).flat_map(results).collect()
}

/// Changes each of the [`results`] into one of type `ty`.
pub fn map_results(mut expr: Expr, ty: &Type, change: &mut dyn FnMut(Expr) -> Expr) -> Expr {
    let blocks = match &mut expr.kind {
        ExprKind::Block(block) => vec![block],
        ExprKind::If { then, otherwise, .. } => vec![then, otherwise],
        ExprKind::Case { arms, .. } => arms.iter_mut().collect(),
        _ => return change(expr),
    };
    for block in blocks {
        if let Some(position) = last_position(block) {
            let result = block.remove(position);
            block.insert(position, map_results(result, ty, change));
        }
    }
    Expr { ty: ty.clone(), ..expr }
}
