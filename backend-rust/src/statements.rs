//! Blocks and the simple statements in them.

use algolx_ir::{Callee, Expr, ExprKind, Literal, Lowered, Note, Type, VarId, diverges, last_code};
use syn::{Stmt, parse_quote};

use crate::disguise::unbroken;
use crate::function::Writer;

use crate::sums::sum_at;
use crate::syntax::{self, call, named};
use crate::tallies::{incremented, tallies};

/// What becomes of the end of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    Statement,
    Value,
    /// It ends the function or closure.
    Result,
}

impl Writer<'_> {
    /// The statements of a block, each after a mark that says where in the source it stands.
    pub fn block(&mut self, block: &[Expr], position: Position) -> Vec<Stmt> {
        self.statements(block, position, true)
    }

    /// A lone expression goes without a mark, so that it can stay on the line that it is part of.
    pub fn unmarked_if_short(&mut self, block: &[Expr], position: Position) -> Vec<Stmt> {
        self.statements(block, position, block.len() > 1)
    }

    fn statements(&mut self, block: &[Expr], position: Position, is_marked: bool) -> Vec<Stmt> {
        let marks = &self.context.marks;
        let last = block.iter().rposition(|e| !e.is_note());
        self.tallies.extend(tallies(self.context, block));
        let mut statements = Vec::new();
        let mut rest = block.iter().enumerate();
        while let Some((index, statement)) = rest.next() {
            if let ExprKind::Note(note) = &statement.kind {
                if *note != Note::Gap || last.is_some() {
                    statements.push(marks.note(note));
                }
                continue;
            }
            if incremented(statement).is_some_and(|variable| self.is_zipped(variable)) {
                continue;
            }
            if let Some(sum) = sum_at(self.context, &block[index..]) {
                statements.push(marks.line(sum.step.span));
                if !self.raises && sum.is_value_of(&block[index + 2..]) {
                    statements.push(syntax::tail(self.folded(&sum)));
                    break;
                }
                statements.push(self.bound_sum(&sum));
                rest.next();
                continue;
            }
            statements.extend(is_marked.then(|| marks.line(statement.span)));
            let position = if Some(index) == last { position } else { Position::Statement };
            match self.statement(statement, position) {
                // A call needs no braces round the statements that prepare for it.
                Stmt::Expr(syn::Expr::Block(prepared), _) if statement.as_call().is_some() => {
                    statements.extend(prepared.block.stmts)
                }
                written => statements.push(written),
            }
        }
        let has_result =
            diverges(block) || last_code(block).is_some_and(|last| last.ty.has_value());
        if position == Position::Result && self.raises && !has_result {
            match statements.pop() {
                Some(Stmt::Expr(syn::Expr::Try(attempt), Some(_))) => {
                    statements.push(syntax::tail(*attempt.expr))
                }
                other => {
                    statements.extend(other.into_iter().chain([syntax::tail(parse_quote!(Ok(())))]))
                }
            }
        }
        statements
    }

    fn statement(&mut self, expr: &Expr, position: Position) -> Stmt {
        let has_branches = matches!(expr.kind, ExprKind::If { .. } | ExprKind::Case { .. });
        let ends_function = position == Position::Result;
        match (&expr.kind, expr.as_lowered()) {
            (_, Some(Lowered::Let(variable, value))) => self.binding(*variable, value.as_ref()),
            (_, Some(Lowered::Discard(value))) => self.discard(value),
            (ExprKind::Return(_), _) | (_, Some(Lowered::Raise(..))) if ends_function => {
                match self.action(expr, position) {
                    syn::Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => {
                        syntax::tail(*value)
                    }
                    other => syntax::statement(other),
                }
            }
            _ if has_branches && ends_function && (expr.ty.has_value() || expr.diverges()) => {
                syntax::tail(self.action(expr, position))
            }
            _ if self.recursive_cases.iter().any(|case| std::ptr::eq(*case, expr)) => {
                syntax::tail(self.recursing(expr))
            }
            _ if expr.ty.has_value() && ends_function && self.raises => {
                syntax::tail(syntax::ok(self.value(expr)))
            }
            _ if expr.ty.has_value() => syntax::tail(self.value(expr)),
            _ if expr.ty == Type::Never
                && expr.as_call().is_some()
                && position == Position::Value =>
            {
                syntax::tail(self.value(expr))
            }
            _ => syntax::statement(self.action(expr, Position::Statement)),
        }
    }

    pub fn is_tally(&self, variable: VarId) -> bool {
        self.tallies.values().any(|&tally| tally == variable)
    }

    /// A machine's integers have no open range, so theirs is counted by `+=`.
    pub fn is_zipped(&self, variable: VarId) -> bool {
        self.is_tally(variable) && self.context.program.variables[variable].ty.is_primitive()
    }

    fn discard(&mut self, value: &Expr) -> Stmt {
        let is_call = value.as_call().is_some_and(|called| {
            called.landings.is_empty() && !matches!(called.callee, Callee::Routine(..))
        });
        match self.typed_value(value) {
            written if is_call => Stmt::Expr(written, Some(Default::default())),
            // `let _ = a[i]` would not look at the element.
            written @ syn::Expr::Index(_) => {
                syntax::local(parse_quote!(_), Some(syntax::borrow(written)))
            }
            written => syntax::local(parse_quote!(_), Some(written)),
        }
    }

    fn binding(&mut self, variable: VarId, value: Option<&Expr>) -> Stmt {
        let context = self.context;
        let name = self.name(variable);
        let is_mutable = context.plan.variables[variable].is_mutable && !self.is_zipped(variable);
        if let Some(ExprKind::NewArray(bounds)) = value.map(|value| &value.kind) {
            let array =
                self.new_array(bounds, Some(context.held_type(variable, self.holding(variable))));
            return syntax::local(syntax::binding(&name, is_mutable, None), Some(array));
        }
        if let Some(value) = value.filter(|_| !context.is_shared(variable))
            && let Some(statement) =
                self.let_or_land(&syntax::binding(&name, is_mutable, None), value)
        {
            return statement;
        }
        if let Some(zero) = value.filter(|_| !context.is_shared(variable))
            && let Type::Library(..) = zero.ty
            && zero.kind == ExprKind::Literal(Literal::Zero)
            && let syn::Type::Path(ty) = context.ty(&zero.ty)
        {
            let blank = call(named(syntax::member(unbroken(ty.path), "default")), []);
            return syntax::local(syntax::binding(&name, is_mutable, None), Some(blank));
        }
        let written = value.map(|value| self.contents(variable, value));
        let is_annotated = value.is_none_or(|value| {
            self.is_mistyped(value)
                || has_inferred_type(value)
                || value.diverges()
                || value.ty.is_array() && context.is_shared(variable)
        });
        if !is_annotated && value.is_some_and(|value| !self.is_typed(value)) {
            self.untyped.insert(variable);
        }
        let ty = is_annotated.then(|| context.held_type(variable, self.holding(variable)));
        syntax::local(syntax::binding(&name, is_mutable, ty), written)
    }

    /// A node that is there for what it does, or that holds blocks.
    pub fn action(&mut self, expr: &Expr, position: Position) -> syn::Expr {
        let position = if position == Position::Value && !expr.ty.has_value() {
            Position::Statement
        } else {
            position
        };
        match &expr.kind {
            ExprKind::Call(called) => self.call(called, &expr.ty),
            ExprKind::Assign(place, value) => self.store(place, value),
            ExprKind::Block(body) => syntax::compact(self.unmarked_if_short(body, position)),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise, position, None)
            }
            ExprKind::Case { selector, arms, otherwise } => {
                self.case(selector, arms, otherwise, position)
            }
            ExprKind::Loop(repeat) => self.repeat(repeat),
            ExprKind::Return(value) => {
                let value = value.as_deref().map(|value| self.value(value));
                syntax::returning(if self.raises {
                    Some(syntax::ok(value.unwrap_or_else(|| syntax::tuple([]))))
                } else {
                    value
                })
            }
            ExprKind::Lowered(lowered) => match &**lowered {
                Lowered::Labelled(label, body) => self.labelled(*label, body),
                Lowered::Dispatch { label, state, arms } => self.dispatch(*label, *state, arms),
                Lowered::Break(label) => syntax::breaking(self.target(*label)),
                Lowered::Continue(label) => {
                    let label = self.target(*label);
                    parse_quote!(continue #label)
                }
                Lowered::Raise(label, activation) if self.raises => {
                    let variant = &self.context.names.jumps[label].0;
                    let jump = match activation {
                        Some(activation) => {
                            call(parse_quote!(Jump::#variant), [self.value(activation)])
                        }
                        None => parse_quote!(Jump::#variant),
                    };
                    syntax::returning(Some(call(named(syntax::ident("Err")), [jump])))
                }
                Lowered::Swap(places) => self.swap(&places[0], &places[1]),
                Lowered::Let(..) | Lowered::Discard(_) => {
                    syntax::block_expr(None, vec![self.statement(expr, Position::Statement)])
                }
                _ => self.context.unsupported("a jump out of a routine's closure"),
            },
            _ => self.context.unsupported("a statement that was not lowered"),
        }
    }
}

/// Whether the value comes from a routine that may be generic in its result, as one for input is.
fn has_inferred_type(value: &Expr) -> bool {
    value.as_call().is_some_and(|called| {
        matches!(&called.callee, Callee::Routine(routine, sizes) if sizes.is_empty()
            && (routine.effects.meets(algolx_ir::Effect::WRITES_WORLD)
                || called.arguments.is_empty() && routine.form != algolx_ir::RoutineForm::Constant))
    })
}
