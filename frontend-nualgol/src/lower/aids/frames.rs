//! Reports blocks and calls as they begin and end, for the dumps, the charts and `PROCEDURETRACE`.

use algolx_ir::{Block, Expr, Mode, Place, Type, VarId};
use algolx_source::Span;

use super::Aids;
use crate::ast::{Name, Ty};
use crate::directives::Action;
use crate::library;
use crate::lower::scope::{Symbol, SymbolId, Variable};
use crate::lower::{Lowering, apply};

impl Aids<'_> {
    /// Whether variables lie behind handles, through which a dump can reach them.
    pub fn keep_variables(&self) -> bool {
        self.ranges.has(&[Action::ErrorDump, Action::ValueDump])
    }

    fn follow_frames(&self) -> bool {
        self.keep_variables()
            || self.ranges.has(&[Action::ProcedureTrace, Action::TimeChart, Action::TimeTrace])
    }
}

fn outside(span: Span) -> Expr {
    apply(&library::OUTSIDE, [], library::of(&library::FRAME), span)
}

impl Lowering<'_> {
    /// The type in which a declared variable or any array's element is stored.
    pub(in crate::lower) fn storage_type(&self, ty: Ty) -> Type {
        match self.aids.keep_variables() && ty != Ty::String {
            true => library::kept(self.ir_type(ty)),
            false => self.ir_type(ty),
        }
    }

    fn current_frame(&self, span: Span) -> Expr {
        self.frame().map_or_else(|| outside(span), |frame| self.program.load(frame, span))
    }

    /// Begins the present scope: a block, or a procedure's body, whose text starts at `span`.
    pub(in crate::lower) fn enter_frame(&mut self, procedure: Option<&Name>, span: Span) -> Block {
        if !self.aids.follow_frames() {
            return Block::new();
        }
        let (routine, line) = match procedure {
            Some(name) => (&library::ENTER_PROCEDURE, self.aids.line(name.span)),
            None => (&library::ENTER_BLOCK, self.aids.line(span)),
        };
        let name = procedure.map(|name| Expr::str(&name.text, span));
        let operands = [line].into_iter().chain(name).chain([self.current_frame(span)]);
        let entered = self.on_device(routine, operands, library::of(&library::FRAME), span);
        let frame = self.program.add_variable("frame", entered.ty.clone(), Mode::Local, span);
        self.set_frame(frame);
        let mut block = vec![Expr::declare(frame, Some(entered), span)];
        if self.aids.ranges.is_on(Action::ErrorDump, span) {
            block.push(self.report(&library::DUMP_ON_ERROR, [], span));
        }
        block
    }

    pub(in crate::lower) fn leave_frame(&self, span: Span) -> Option<Expr> {
        self.aids.follow_frames().then(|| self.report(&library::LEAVE, [], span))
    }

    /// Ends the frames that lie inside the present one, after a jump or at the end of the program.
    pub(in crate::lower) fn resumption(&self, span: Span) -> Option<Expr> {
        let resume = || self.report(&library::RESUME, [self.current_frame(span)], span);
        self.aids.follow_frames().then(resume)
    }

    /// Creates a variable of the present block or procedure, and lets the dumps see it.
    pub(in crate::lower) fn create(&self, id: VarId, value: Option<Expr>, out: &mut Block) {
        out.push(Expr::declare(id, value, self.program.variables[id].span));
        out.extend(self.keep(id));
    }

    fn keep(&self, id: VarId) -> Option<Expr> {
        let algolx_ir::Variable { name, span, .. } = &self.program.variables[id];
        let operands = || [Expr::str(name, *span), self.program.load(id, *span)];
        self.aids.keep_variables().then(|| self.report(&library::KEEP, operands(), *span))
    }

    /// Lets the dumps see a value parameter. A number moves into a variable that they can reach.
    pub(in crate::lower) fn keep_parameter(&mut self, name: &Name, out: &mut Block) {
        let Some(symbol) = self.declared_here(name).filter(|_| self.aids.keep_variables()) else {
            return;
        };
        match self.symbol(symbol) {
            Symbol::Variable(parameter) if parameter.ty != Ty::String => {
                let (ty, span) = (self.storage_type(parameter.ty), name.span);
                let id = self.program.add_variable(&name.text, ty, Mode::Local, span);
                self.create(id, None, out);
                self.assigned.insert(id);
                out.push(Expr::assign(
                    Place::Variable(id),
                    self.program.load(parameter.id, span),
                    span,
                ));
                self.redefine(symbol, Symbol::Variable(Variable { id, ..parameter }));
            }
            Symbol::Variable(handle) | Symbol::Array(handle) => out.extend(self.keep(handle.id)),
            _ => {}
        }
    }

    /// A call that the source makes by `name`, between the reports of its start and its end.
    pub(in crate::lower) fn traced_call(&self, callee: SymbolId, name: &Name, call: Expr) -> Expr {
        let span = call.span;
        let is_listed = self.is_listed(Action::ProcedureTrace, name, span);
        let (routine, detail) = match self.symbol(callee) {
            Symbol::Procedure { declaration, .. } if is_listed && declaration.body.is_some() => {
                (&library::TRACE_CALL, Expr::str(&declaration.name.text, span))
            }
            Symbol::Formal { .. } if self.aids.ranges.has(&[Action::ProcedureTrace]) => {
                (&library::CALL_FORMAL, Expr::bool(is_listed, span))
            }
            _ => return call,
        };
        self.enclosed(self.report(routine, [self.aids.line(span), detail], span), call)
    }

    /// The call by which a procedure that is passed by `name` stands in for its formal.
    pub(in crate::lower) fn traced_actual(
        &self,
        callee: SymbolId,
        name: &Name,
        call: Expr,
    ) -> Expr {
        match self.symbol(callee) {
            Symbol::Procedure { declaration, .. }
                if declaration.body.is_some()
                    && self.aids.ranges.has(&[Action::ProcedureTrace]) =>
            {
                let span = name.span;
                let is_listed =
                    Expr::bool(self.is_listed(Action::ProcedureTrace, name, span), span);
                let operands = [Expr::str(&declaration.name.text, span), is_listed];
                self.enclosed(self.report(&library::TRACE_ACTUAL, operands, span), call)
            }
            _ => call,
        }
    }

    fn enclosed(&self, start: Expr, call: Expr) -> Expr {
        let (ty, span) = (call.ty.clone(), call.span);
        let body = match ty.has_value() {
            true => vec![start, self.on_device(&library::LEAVE_WITH, [call], ty.clone(), span)],
            false => vec![start, call, self.report(&library::LEAVE, [], span)],
        };
        Expr::block(body, ty, span)
    }
}
