//! Conditionals, loops and labelled blocks.

use algolx_ir::{
    BinaryOp, Block, Counter, Expr, ExprKind, LabelId, Loop, LoopHead, Note, Type, VarId,
};
use algolx_source::Span;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse_quote;

use crate::context::RUNTIME;
use crate::function::{Frame, Writer};
use crate::identifiers::Style;
use crate::literals::bare_integer;
use crate::operators::offset_by_one;
use crate::statements::Position;
use crate::syntax::{self, call, ident, method, named};
use crate::text::is_mark;

/// Among so many of the arms before it, an arm looks for one that it can join.
const MOST_COMPARED: usize = 100;

/// `if a { if b { .. } }` is `if a && b { .. }`. The inner test may be a call's landing.
fn joined(test: syn::Expr, then: Vec<syn::Stmt>) -> (syn::Expr, Vec<syn::Stmt>) {
    let mut code = then.iter().filter(|statement| !is_mark(statement));
    match (code.next(), code.next()) {
        (Some(syn::Stmt::Expr(syn::Expr::If(inner), _)), None) if inner.else_branch.is_none() => (
            syntax::binary(test, parse_quote!(&&), (*inner.cond).clone()),
            inner.then_branch.stmts.clone(),
        ),
        _ => (test, then),
    }
}

fn starts_with_block(expr: &syn::Expr) -> bool {
    let first = match expr {
        syn::Expr::Binary(binary) => &binary.left,
        syn::Expr::Cast(cast) => &cast.expr,
        _ => return false,
    };
    matches!(**first, syn::Expr::If(_) | syn::Expr::Match(_) | syn::Expr::Block(_))
        || starts_with_block(first)
}

/// The pattern for some numbers in rising order.
fn numbers_pattern(numbers: &[i64]) -> TokenStream {
    let literals: Vec<_> = numbers.iter().map(|&number| bare_integer(number, "")).collect();
    match literals.as_slice() {
        [first, _, .., last] if numbers.windows(2).all(|pair| pair[0] + 1 == pair[1]) => {
            quote!(#first..=#last)
        }
        _ => quote!(#(#literals)|*),
    }
}

impl Writer<'_> {
    /// `heading` is the place in the source of an `else if`, whose line has no mark of its own.
    pub fn conditional(
        &mut self,
        condition: &Expr,
        then: &Block,
        otherwise: &Block,
        position: Position,
        heading: Option<Span>,
    ) -> syn::Expr {
        let test = self.value(condition);
        let chained = match otherwise.as_slice() {
            [only @ Expr { kind: ExprKind::If { .. }, .. }] => Some(only),
            _ => None,
        };
        let is_short = position != Position::Statement && chained.is_none() && heading.is_none();
        let mut branch = |body: &Block| {
            if is_short {
                self.unmarked_if_short(body, position)
            } else {
                self.block(body, position)
            }
        };
        let has_notes =
            then.iter().any(|e| matches!(&e.kind, ExprKind::Note(note) if *note != Note::Gap));
        let then = branch(then);
        let otherwise = match chained {
            Some(Expr { kind: ExprKind::If { condition, then, otherwise }, span, .. }) => {
                Some(self.conditional(condition, then, otherwise, position, Some(*span)))
            }
            _ => Some(branch(otherwise))
                .filter(|body| !body.is_empty())
                .map(|body| syntax::block_expr(None, body)),
        };
        let (test, mut then) =
            if otherwise.is_none() && !has_notes { joined(test, then) } else { (test, then) };
        then.splice(0..0, heading.map(|span| self.context.marks.heading(span)));
        syntax::conditional(test, then, otherwise)
    }

    pub fn arm(&mut self, head: TokenStream, body: &Block, position: Position) -> syn::Arm {
        let mut value = syntax::compact_body(self.unmarked_if_short(body, position), body);
        if starts_with_block(&value) {
            // The printer would put such an arm in needless parentheses.
            value = syntax::block_expr(None, self.block(body, position));
        }
        let mut arm = syntax::arm(head, value);
        if let [only] = body.as_slice() {
            arm.attrs.push(self.context.marks.arm(only.span));
        }
        arm
    }

    pub fn case(
        &mut self,
        selector: &Expr,
        arms: &[Block],
        otherwise: &Block,
        position: Position,
    ) -> syn::Expr {
        let mut scrutinee = self.any_integer(selector);
        if !selector.ty.is_primitive() && selector.as_integer().is_none() {
            scrutinee = syntax::field(scrutinee, syn::Index::from(0));
        }
        let mut groups: Vec<(Vec<i64>, &Block)> = Vec::new();
        for (number, body) in
            (1..).zip(arms).filter(|(_, body)| !body.is_empty() || !otherwise.is_empty())
        {
            // Two arms that can fail have to be told apart by their lines.
            let is_alike = |other: &Block| match (body.as_slice(), other.as_slice()) {
                ([one], [other]) => {
                    (one.is_literal() || one.local_target().is_some()) && one.is_same(other)
                }
                (one, other) => one.is_empty() && other.is_empty(),
            };
            match groups.iter_mut().take(MOST_COMPARED).find(|(_, other)| is_alike(other)) {
                Some((numbers, _)) => numbers.push(number),
                None => groups.push((vec![number], body)),
            }
        }
        let mut written = Vec::new();
        for (numbers, body) in groups {
            let pattern = numbers_pattern(&numbers);
            written.push(match body.as_slice() {
                [Expr { kind: ExprKind::If { condition, then, otherwise: inner }, .. }]
                    if otherwise.is_empty()
                        && inner.is_empty()
                        && !condition.contains(&|e| {
                            !e.ty.has_value()
                                || e.as_call().is_some_and(|call| !call.landings.is_empty())
                        }) =>
                {
                    let guard = self.value(condition);
                    self.arm(quote!(#pattern if #guard), then, position)
                }
                _ => self.arm(pattern, body, position),
            });
        }
        written.push(self.arm(quote!(_), otherwise, position));
        syntax::matching(scrutinee, written)
    }

    /// Runs `write` inside a loop or labelled block, and gives the label if a jump has named it.
    fn framed<T>(
        &mut self,
        label: Option<LabelId>,
        is_loop: bool,
        write: impl FnOnce(&mut Self) -> T,
    ) -> (Option<syn::Label>, T) {
        let source = label.map_or("outer", |label| &self.context.program.labels[label].name);
        let is_free = |name: &String| self.frames.iter().all(|frame| frame.name != name);
        let name = ident(&Style::Snake.candidates(source).find(is_free).unwrap_or_default());
        self.frames.push(Frame { label, name, is_loop, is_named: false });
        let written = write(self);
        let frame = self.frames.pop().filter(|frame| frame.is_named);
        (frame.map(|frame| syntax::label(&frame.name)), written)
    }

    /// The label that a jump needs, if a bare one would not do.
    pub fn target(&mut self, label: LabelId) -> Option<syn::Lifetime> {
        let depth = self.frames.len();
        let (index, frame) =
            self.frames.iter_mut().enumerate().rfind(|(_, frame)| frame.label == Some(label))?;
        let needs_name = !frame.is_loop || index + 1 < depth;
        frame.is_named |= needs_name;
        needs_name.then(|| syntax::label(&frame.name).name)
    }

    pub fn labelled(&mut self, label: LabelId, body: &Block) -> syn::Expr {
        let (label, body) =
            self.framed(Some(label), false, |writer| writer.block(body, Position::Statement));
        syntax::block_expr(label, body)
    }

    pub fn machine_state(&self, machine: LabelId, state: LabelId) -> Option<syn::Expr> {
        let machine = self.context.names.machines.get(&machine)?;
        let (_, variant) = machine.states.iter().find(|(label, _)| *label == state)?;
        Some(named(syntax::path([machine.name.clone(), variant.clone()])))
    }

    pub fn dispatch(
        &mut self,
        machine: LabelId,
        state: VarId,
        arms: &[(LabelId, Block)],
    ) -> syn::Expr {
        let (label, arms) = self.framed(Some(machine), true, |writer| {
            let arm = |(state, body): &(LabelId, Block)| {
                let pattern = writer.machine_state(machine, *state);
                writer.arm(quote!(#pattern), body, Position::Statement)
            };
            arms.iter().map(arm).collect()
        });
        let body =
            syntax::block(vec![syntax::statement(syntax::matching(self.variable(state), arms))]);
        syntax::forever(label, body)
    }

    pub fn repeat(&mut self, repeat: &Loop) -> syn::Expr {
        let values = match &repeat.head {
            LoopHead::For(counter) => Some(self.counter(counter, &repeat.body)),
            LoopHead::Each { variable, values } => {
                let mut written = self.values(values);
                if let (Some(first), Some(slot)) = (values.first(), written.first_mut())
                    && !values.iter().any(|value| self.is_typed(value))
                {
                    *slot = self.typed_value(first);
                    self.untyped.insert(*variable);
                }
                Some(syntax::array(written))
            }
            _ => None,
        };
        let (label, (condition, body)) = self.framed(repeat.label, true, |writer| {
            // A jump in the condition has to name its loop.
            let condition = match &repeat.head {
                LoopHead::While(condition) => {
                    Some(writer.framed(None, false, |writer| writer.value(condition)).1)
                }
                _ => None,
            };
            (condition, syntax::block(writer.block(&repeat.body, Position::Statement)))
        });
        match (repeat.head.variable().zip(values), condition) {
            (Some((variable, values)), _) => {
                let (mut pat, mut values) =
                    (syntax::binding(&self.name(variable), false, None), values);
                if let Some(&tally) = repeat
                    .label
                    .and_then(|label| self.tallies.get(&label))
                    .filter(|&&tally| self.is_zipped(tally))
                {
                    let tally = self.name(tally);
                    (pat, values) = (
                        parse_quote!((#tally, #pat)),
                        method(parse_quote!((#tally..)), "zip", [values]),
                    );
                }
                syntax::for_each(label, pat, values, body)
            }
            (_, Some(condition)) => syn::Expr::While(syn::ExprWhile {
                label,
                cond: condition.into(),
                body,
                ..parse_quote!(while true {})
            }),
            _ => syntax::forever(label, body),
        }
    }

    pub fn counter(&mut self, counter: &Counter, body: &[Expr]) -> syn::Expr {
        let Counter { variable, from, step, to } = counter;
        let context = self.context;
        if let Type::Number(number) = from.ty
            && number.machine.is_some()
        {
            let (name, limits) = match (step.as_integer(), offset_by_one(to, BinaryOp::Subtract)) {
                (Some(1), Some(limit)) => ("below", vec![from, limit]),
                (Some(1), None) => ("range", vec![from, to]),
                _ => ("steps", vec![from, step, to]),
            };
            let limits: Vec<_> = limits.into_iter().map(|limit| self.any_integer(limit)).collect();
            return call(named(syntax::member(context.number_path(number), name)), limits);
        }
        let is_typed = [from, step, to].iter().any(|limit| self.is_typed(limit));
        let start = if is_typed { self.value(from) } else { self.typed_value(from) };
        if !is_typed && !self.is_mistyped(from) {
            self.untyped.insert(*variable);
        }
        // Clippy takes a range whose limit changes in the loop for a mistake.
        let changes = |limit: &Expr| {
            limit.as_variable().is_some_and(|limit| {
                let names_limit = |e: &Expr| {
                    e.as_place().is_none() && crate::locals::named_by(context, e).contains(&limit)
                };
                context.plan.variables[limit].is_mutable
                    && body.iter().any(|statement| statement.contains(&names_limit))
            })
        };
        let before = offset_by_one(to, BinaryOp::Subtract).filter(|limit| !changes(limit));
        let is_simple = |limit: &Expr| {
            !limit.contains(&|e| {
                e.as_call().is_some()
                    || !e.ty.has_value()
                    || e.as_place().is_some_and(|p| !self.is_plain(p))
            })
        };
        let can_reverse = is_simple(from) && is_simple(to) || from.is_literal() || to.is_literal();
        match (step.as_integer(), before) {
            (Some(1), _) if changes(from) || changes(to) => self.steps(start, step, to),
            (Some(1), Some(limit)) => syntax::up_to(start, self.value(limit)),
            (Some(1), None) => syntax::through(start, self.value(to)),
            (Some(-1), _) if can_reverse => {
                let range = match offset_by_one(from, BinaryOp::Subtract).filter(|_| is_typed) {
                    Some(limit) => syntax::up_to(self.value(to), self.value(limit)),
                    None => syntax::through(self.value(to), start),
                };
                method(range, "rev", [])
            }
            _ => self.steps(start, step, to),
        }
    }

    fn steps(&mut self, start: syn::Expr, step: &Expr, limit: &Expr) -> syn::Expr {
        call(self.helper(RUNTIME, "steps"), [start, self.value(step), self.value(limit)])
    }
}
