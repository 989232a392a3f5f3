//! Statements.

use algolx_ir::{self as ir, Argument, BinaryOp, Block, Counter, LoopHead, Place, Type, UnaryOp};
use algolx_source::Span;

use super::Lowerer;
use crate::mode::Mode;
use crate::runtime;
use crate::tree::{Clause, Expr, ExprKind, Loop, Stat, StatKind, SymbolId};

impl Lowerer<'_> {
    pub(super) fn clause(&mut self, clause: &Clause) -> Block {
        let mut block = Vec::new();
        for statement in &clause.statements {
            let span = statement.span;
            if let StatKind::Routine(routine) = statement.kind {
                self.declaration(routine, span, &mut block);
                continue;
            }
            self.notes.flush(span.start, &mut block);
            self.notes.keep_gap(span, &mut block);
            if statement.parts().1.is_empty() {
                self.notes.flush(span.end, &mut block);
            }
            let code = self.statement(statement);
            let has_code = !code.is_empty() && !matches!(statement.kind, StatKind::Label(_));
            block.extend(code);
            self.notes.trail(span, has_code, &mut block);
        }
        self.notes.flush(clause.span.end, &mut block);
        block
    }

    fn statement(&mut self, statement: &Stat) -> Block {
        let span = statement.span;
        let single = match &statement.kind {
            StatKind::Skip | StatKind::Routine(_) | StatKind::Dump => return Vec::new(),
            StatKind::Variables { symbols, bounds } => {
                return symbols.iter().map(|&symbol| self.generate(symbol, bounds)).collect();
            }
            StatKind::Identity(symbol, value) => return self.identity(*symbol, value, span),
            StatKind::Call { callee, arguments } => return self.call(callee, arguments, span),
            StatKind::Get(items) => return self.each_as_a_unit(items, Self::get),
            StatKind::Put(items) if self.trace.is_some() => {
                let put =
                    |this: &mut Self, item: &Expr| this.put(std::slice::from_ref(item), item.span);
                return self.each_as_a_unit(items, put);
            }
            StatKind::Mark(position) => return Vec::from_iter(self.mark(*position, span)),
            StatKind::Loop(repetition) => return self.repetition(repetition, span),
            StatKind::Label(label) => ir::Expr::label(self.labels[*label], span),
            StatKind::Goto(label) => ir::Expr::goto(self.labels[*label], span),
            StatKind::Stop if self.is_main => ir::Expr::leave(None, span),
            StatKind::Stop => ir::Expr::routine(&runtime::STOP, Vec::new(), Type::Never, span),
            StatKind::Block(clause) => ir::Expr::block(self.clause(clause), Type::Unit, span),
            StatKind::Assign { destination, source } => self.assign(destination, source, span),
            StatKind::Elaborate(expression) => self.value(expression),
            StatKind::Put(items) => self.put(items, span),
            StatKind::On { code, handler } => self.on(code, handler, span),
            StatKind::Reset { code, .. } => self.reset(code, span),
            StatKind::Guarded(guarded) => self.guarded(guarded, span),
            StatKind::RequireStack => self.require_stack(span),
            StatKind::ShowHeading(routine) => self.show_heading(routine, span),
            StatKind::Show(name, item) => self.show(name, item),
            StatKind::If { condition, then, otherwise } => {
                let condition = self.value(condition);
                let (then, otherwise) = (self.clause(then), self.clause(otherwise));
                ir::Expr::conditional(condition, then, otherwise, Type::Unit, span)
            }
            StatKind::Case { selector, arms, otherwise } => {
                let selector = self.value(selector).into();
                let arms = arms.iter().map(|arm| self.clause(arm)).collect();
                let otherwise = self.clause(otherwise);
                ir::Expr::statement(ir::ExprKind::Case { selector, arms, otherwise }, span)
            }
        };
        vec![single]
    }

    /// Section 19. `FROM`, `BY` and `TO` are elaborated once, and a step of zero passes no limit.
    fn repetition(&mut self, repetition: &Loop, span: Span) -> Block {
        let one = Expr { kind: ExprKind::Integer(1), mode: Mode::INT, span };
        let [from, by] = [&repetition.from, &repetition.by].map(|it| it.as_ref().unwrap_or(&one));
        match (&repetition.to, repetition.counter) {
            (Some(to), _) if self.tree.constant(by) != Some(0) => {
                self.bounded(repetition, [from, by, to], span)
            }
            (to, Some(counter)) => {
                let mut block = self.for_errors_alone(to.iter());
                block.extend(self.unbounded(repetition, counter, [from, by], span));
                block
            }
            (to, None) => {
                let mut block = self.for_errors_alone([from, by].into_iter().chain(to));
                let head = self.head(repetition);
                block.push(ir::Expr::repeat(head, self.clause(&repetition.body), span));
                block
            }
        }
    }

    fn for_errors_alone<'e>(&mut self, parts: impl Iterator<Item = &'e Expr>) -> Block {
        let is_safe = |part: &ir::Expr| {
            matches!(part.kind, ir::ExprKind::Literal(_) | ir::ExprKind::Load(Place::Variable(_)))
        };
        parts.map(|part| self.value(part)).filter(|part| !is_safe(part)).collect()
    }

    fn head(&mut self, repetition: &Loop) -> LoopHead {
        repetition
            .condition
            .as_ref()
            .map_or(LoopHead::Forever, |it| LoopHead::While(self.value(it)))
    }

    fn bounded(&mut self, repetition: &Loop, parts: [&Expr; 3], span: Span) -> Block {
        let [from, step, mut to] = parts.map(|part| self.value(part));
        if self.tree.constant(parts[1]).is_none() {
            let (ty, span) = (to.ty.clone(), to.span);
            let arguments = vec![Argument::Value(step.clone()), Argument::Value(to)];
            to = self.operation(&runtime::LOOP_LIMIT, arguments, ty, span);
        }
        let variable = match repetition.counter {
            Some(counter) => self.new_local(counter),
            None => self.program.add_variable("pass", from.ty.clone(), ir::Mode::Local, span),
        };
        let (mut body, mut done) = (Vec::new(), None);
        if let Some(condition) = &repetition.condition {
            let at = condition.span;
            let label = self.program.add_label("done", at);
            let is_over = ir::Expr::unary(UnaryOp::Not, self.value(condition), at);
            let leave = vec![ir::Expr::goto(label, at)];
            body.push(ir::Expr::conditional(is_over, leave, Vec::new(), Type::Unit, at));
            done = Some(ir::Expr::label(label, at));
        }
        body.extend(self.clause(&repetition.body));
        let head = LoopHead::For(Counter { variable, from, step, to }.into());
        [ir::Expr::repeat(head, body, span)].into_iter().chain(done).collect()
    }

    /// Without a limit the counter can overflow, so it is an ordinary variable.
    fn unbounded(
        &mut self,
        repetition: &Loop,
        counter: SymbolId,
        [from, by]: [&Expr; 2],
        span: Span,
    ) -> Block {
        let (from, mut step) = (self.value(from), self.value(by));
        let variable = self.new_local(counter);
        let mut block = vec![ir::Expr::declare(variable, Some(from), span)];
        if self.tree.constant(by).is_none() {
            let (held, declaration) = self.hold("step", step);
            block.push(declaration);
            step = self.program.load(held, by.span);
        }
        let (head, current) = (self.head(repetition), self.program.load(variable, span));
        let mut body = Vec::new();
        if self.sharing.is_captured(counter) {
            body.push(ir::Expr::declare(self.new_local(counter), Some(current.clone()), span));
        }
        body.extend(self.clause(&repetition.body));
        let next = match &mut step.kind {
            ir::ExprKind::Literal(ir::Literal::Integer(value @ -32767..0)) => {
                *value = -*value;
                ir::Expr::binary(BinaryOp::Subtract, current, step)
            }
            _ => ir::Expr::binary(BinaryOp::Add, current, step),
        };
        body.push(ir::Expr::assign(Place::Variable(variable), next, span));
        block.push(ir::Expr::repeat(head, body, span));
        block
    }
}
