//! The recovery of run errors (A7.7).

use algolx_ir::{self as ir, Argument, Callee, I32, Lambda, Signature, Type, TypeArgument};
use algolx_source::Span;

use super::{Lowerer, after};
use crate::runtime;
use crate::tree::{Expr, ExprKind, Guarded, RoutineId, Stat};

impl Lowerer<'_> {
    pub(super) fn add_handler_table(&mut self) {
        let handler = TypeArgument::Type(self.ty(&self.sharing.handler));
        let ty = Type::Library(runtime::HANDLERS.get(self.arithmetic), vec![handler]);
        let table = self.program.add_variable("handlers", ty, ir::Mode::Local, Span::default());
        self.handler_table = Some(table);
    }

    /// What knows which handler is in charge of which error.
    fn handlers(&self, span: Span) -> Argument {
        match self.handler_table {
            Some(table) => Argument::Borrowed(self.program.load(table, span)),
            None => self.device(span),
        }
    }

    fn handler_name(&mut self, handler: RoutineId, span: Span) -> ir::Expr {
        if !self.handler_names.contains_key(&handler) {
            let name = &self.tree.routines[handler].name;
            let namesakes = self.handler_names.keys().map(|&other| &self.tree.routines[other].name);
            let unique = match namesakes.filter(|other| *other == name).count() {
                0 => name.clone(),
                earlier => format!("{name} {}", earlier + 1),
            };
            self.handler_names.insert(handler, unique);
        }
        ir::Expr::str(&self.handler_names[&handler], span)
    }

    pub(super) fn on(&mut self, code: &Expr, handler: &Expr, span: Span) -> ir::Expr {
        let code = Argument::Value(self.count(code));
        let handler = match handler.kind {
            ExprKind::Routine(routine) if self.handler_table.is_none() => {
                self.handler_name(routine, handler.span)
            }
            _ => self.value_for(handler, &self.sharing.handler),
        };
        let arguments = vec![self.handlers(span), code, Argument::Value(handler)];
        self.operation(&runtime::ON, arguments, Type::Unit, span)
    }

    pub(super) fn reset(&mut self, code: &Expr, span: Span) -> ir::Expr {
        let arguments = vec![self.handlers(span), Argument::Value(self.count(code))];
        self.operation(&runtime::RESET, arguments, Type::Unit, span)
    }

    pub(super) fn require_stack(&self, span: Span) -> ir::Expr {
        self.operation(&runtime::REQUIRE_STACK, vec![self.handlers(span)], Type::Unit, span)
    }

    pub(super) fn guarded(&mut self, guarded: &Guarded, span: Span) -> ir::Expr {
        let signature = Signature { parameters: Vec::new(), result: Type::Unit };
        let signature = self.program.signatures.push(signature);
        let body = self.clause(&guarded.attempt);
        let is_compound = |statement: &Stat| !statement.parts().1.is_empty();
        let is_long = body.len() > 1 || guarded.attempt.statements.iter().any(is_compound);
        let attempt = Argument::Lambda(Lambda { signature, body });
        let mut names = Vec::new();
        let mut arms = Vec::new();
        for &handler in &guarded.handlers {
            names.push(self.handler_name(handler, span));
            let shapes = self.sharing.formals(self.tree, handler);
            let arguments = self.arguments(&guarded.arguments, &shapes);
            arms.push(self.call_routine(handler, arguments, span));
        }
        if arms.is_empty() {
            let ty = self.ty(&self.sharing.handler);
            let chosen =
                self.operation(&runtime::CHOSEN_HANDLER, vec![self.handlers(span)], ty, span);
            let arguments = self.arguments(&guarded.arguments, self.sharing.handler.parameters());
            arms.push(vec![ir::Expr::call(Callee::Stored(chosen), arguments, Type::Unit, span)]);
        }
        for arm in arms.iter_mut().filter(|arm| arm.last().is_none_or(|it| it.ty != Type::Never)) {
            arm.extend(self.clause(&guarded.recovered));
        }
        let otherwise = self.clause(&guarded.otherwise);
        let mut arguments = vec![self.handlers(span)];
        if arms.len() == 1 {
            arguments.extend(names.into_iter().map(Argument::Value).chain([attempt]));
            let mut failed = self.operation(&runtime::CATCH, arguments, Type::Bool, span);
            let mut before = Vec::new();
            if is_long {
                let (variable, declaration) = self.hold("failed", failed);
                before.push(declaration);
                failed = self.program.load(variable, span);
            }
            let test = ir::Expr::conditional(failed, arms.concat(), otherwise, Type::Unit, span);
            return after(before, test);
        }
        let names = ir::Expr::new(ir::ExprKind::List(names), Type::array(Type::Str, 1), span);
        arguments.extend([Argument::Value(names), attempt]);
        let selector = self.operation(&runtime::CATCH_ANY, arguments, Type::Number(&I32), span);
        ir::Expr::statement(ir::ExprKind::Case { selector: selector.into(), arms, otherwise }, span)
    }
}
