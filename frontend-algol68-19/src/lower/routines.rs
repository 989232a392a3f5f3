//! Routines, their calls, and routines as values.

use algolx_ir::ExprKind::Load;
use algolx_ir::{
    self as ir, Argument, Block, Callee, Lambda, Nesting, Place, Signature, SignatureId, Type,
    VarId,
};
use algolx_source::Span;

use super::notes::texts;
use super::{Binding, Lowerer};
use crate::analysis::Shape;
use crate::runtime;
use crate::tree::{Clause, Expr, ExprKind, MAIN, Origin, Routine, RoutineId, Stat, StatKind};

impl Lowerer<'_> {
    fn parameter(&mut self, name: &str, shape: &Shape, span: Span) -> VarId {
        let mode = match shape {
            Shape::Name(..) if !self.sharing.is_kept(shape) => ir::Mode::Reference,
            Shape::Proc(..) if !self.sharing.is_kept(shape) => ir::Mode::Procedure,
            _ => ir::Mode::Value,
        };
        let ty = self.ty(shape);
        self.program.add_variable(name, ty, mode, span)
    }

    /// Whether a routine is so slight that a procedure for it would only be in the way.
    fn is_written_out(&self, routine: &Routine) -> bool {
        let is_simple = |&symbol| {
            let shape = self.sharing.symbol(symbol);
            matches!(shape, Shape::Plain(_) | Shape::Row { .. }) || !self.sharing.is_kept(shape)
        };
        let is_unguarded = matches!(
            routine.body.statements.as_slice(),
            [Stat { kind: StatKind::Stop | StatKind::Elaborate(_) | StatKind::Assign { .. }, .. }]
        );
        routine.only_jump().is_some()
            || routine.is_dump() && !routine.parameters.is_empty()
            || routine.origin == Origin::Prelude
                && is_unguarded
                && routine.parameters.iter().all(is_simple)
    }

    /// Makes a routine's procedure, so that it can be called before its body is lowered.
    pub(super) fn heading(&mut self, id: RoutineId) {
        let routine = &self.tree.routines[id];
        if self.is_written_out(routine) {
            return;
        }
        let mut parameters = Vec::new();
        for &symbol in &routine.parameters {
            let declared = &self.tree.symbols[symbol];
            let variable =
                self.parameter(&declared.name, self.sharing.symbol(symbol), declared.span);
            self.bind_variable(symbol, variable);
            parameters.push(variable);
        }
        let nesting = match routine.origin {
            Origin::Missing { .. } => Nesting::External,
            Origin::Unit | Origin::Declared if routine.depth == 1 => Nesting::Outermost,
            _ => Nesting::Inner,
        };
        let (mut doc, mut body) = (Vec::new(), Vec::new());
        if let Origin::Missing { is_fortran } = routine.origin {
            let kind =
                if is_fortran { "FORTRAN subroutine" } else { "separately compiled procedure" };
            doc.push(format!("Stands in for a {kind} that was not among the sources."));
            let message = format!("the {kind} {} has no body", routine.name);
            let message = Argument::Value(ir::Expr::str(message, routine.span));
            body.push(ir::Expr::routine(&runtime::FAIL, vec![message], Type::Never, routine.span));
        }
        self.procedures[id] = Some(self.program.procedures.push(ir::Procedure {
            name: routine.name.clone(),
            doc,
            parameters,
            result: Type::Unit,
            body,
            nesting,
            span: routine.span,
        }));
    }

    pub(super) fn main(&mut self) {
        let routine = &self.tree.routines[MAIN];
        let block = routine.body.statements.last().map_or(0, |block| block.span.start);
        self.program.doc = texts(self.notes.take_before(block));
        let table = self.handler_table.map(|table| ir::Expr::declare(table, None, routine.span));
        let mut body = Vec::from_iter(table);
        self.is_main = true;
        body.extend(self.traced_body(routine));
        self.is_main = false;
        self.notes.flush(u32::MAX, &mut body);
        let main = self.program.main;
        (self.program.procedures[main].body, self.program.procedures[main].span) =
            (body, routine.span);
    }

    /// Lowers a separately compiled procedure.
    pub(super) fn definition(&mut self, id: RoutineId) {
        let doc = self.notes.take_before(self.tree.routines[id].span.start);
        self.body(id, texts(doc));
        if let Some(procedure) = self.procedures[id] {
            self.notes.flush(u32::MAX, &mut self.program.procedures[procedure].body);
        }
    }

    /// Lowers a routine where it is declared. The comments that it does not take go to `block`.
    pub(super) fn declaration(&mut self, id: RoutineId, span: Span, block: &mut Block) {
        if self.procedures[id].is_some() {
            let doc = self.notes.take_description(span, block);
            self.body(id, texts(doc));
        } else {
            self.notes.flush(span.end, block);
        }
    }

    fn body(&mut self, id: RoutineId, mut doc: Vec<String>) {
        let Some(procedure) = self.procedures[id] else { return };
        let routine = &self.tree.routines[id];
        let opening = match routine.body.statements.as_slice() {
            [Stat { kind: StatKind::Block(block), .. }] if doc.is_empty() => &block.statements,
            statements => statements,
        };
        doc.extend(texts(self.notes.take_before(opening.first().map_or(0, |it| it.span.start))));
        let was_main = std::mem::take(&mut self.is_main);
        let body = self.traced_body(routine);
        self.is_main = was_main;
        doc.extend(self.notes.take_trailing(routine.span).map(|comment| comment.text));
        let procedure = &mut self.program.procedures[procedure];
        (procedure.doc, procedure.body) = (doc, body);
    }

    /// Lowers code that stands elsewhere in the source, and so has no comments here.
    fn without_notes(&mut self, clause: &Clause) -> Block {
        let (notes, trace) = (std::mem::take(&mut self.notes), self.trace.take());
        let block = self.clause(clause);
        (self.notes, self.trace) = (notes, trace);
        block
    }

    /// The signature that all procedures of a class share.
    pub(super) fn signature(&mut self, shape: &Shape) -> SignatureId {
        let class = shape.class().map(|class| self.sharing.representative(class));
        if let Some(signature) = class.and_then(|class| self.signatures.get(&class)) {
            return *signature;
        }
        let (tree, sharing) = (self.tree, self.sharing);
        let example = class.and_then(|class| sharing.routines_of(class).next());
        let mut names = example.iter().flat_map(|&routine| &tree.routines[routine].parameters);
        let parameter = |shape| match names.next().map(|&symbol| &tree.symbols[symbol]) {
            Some(symbol) => self.parameter(&symbol.name, shape, symbol.span),
            None => self.parameter("argument", shape, Span::default()),
        };
        let parameters = shape.parameters().iter().map(parameter).collect();
        let signature = self.program.signatures.push(Signature { parameters, result: Type::Unit });
        self.signatures.extend(class.map(|class| (class, signature)));
        signature
    }

    pub(super) fn lambda(&mut self, routine: RoutineId, shape: &Shape, span: Span) -> Lambda {
        let signature = self.signature(shape);
        let parameters = self.program.signatures[signature].parameters.clone();
        if self.procedures[routine].is_none() {
            for (&symbol, &variable) in
                self.tree.routines[routine].parameters.iter().zip(&parameters)
            {
                self.bind_variable(symbol, variable);
            }
        }
        let pass_on = |&variable: &VarId| match self.program.variables[variable].mode {
            ir::Mode::Reference => {
                let ty = self.program.variables[variable].ty.clone();
                Argument::Reference(Place::Variable(variable), ty)
            }
            _ => Argument::Value(self.program.load(variable, span)),
        };
        let arguments = parameters.iter().map(pass_on).collect();
        let was_main = std::mem::take(&mut self.is_main);
        let body = self.call_routine(routine, arguments, span);
        self.is_main = was_main;
        Lambda { signature, body }
    }

    /// A routine that is written out has its parameters bound already.
    pub(super) fn call_routine(
        &mut self,
        id: RoutineId,
        mut arguments: Vec<Argument>,
        span: Span,
    ) -> Block {
        let routine = &self.tree.routines[id];
        // Other routines of its mode may have the parameter that `DUMP` adds.
        arguments.truncate(routine.parameters.len());
        let Some(procedure) = self.procedures[id] else {
            return match (routine.only_jump(), arguments.pop().filter(|_| routine.is_dump())) {
                (Some(label), _) => vec![ir::Expr::goto(self.labels[label], span)],
                (_, Some(Argument::Lambda(dumper))) => dumper.body,
                (
                    _,
                    Some(Argument::Value(ir::Expr { kind: Load(Place::Variable(dumper)), .. })),
                ) => {
                    vec![ir::Expr::call(Callee::Formal(dumper), Vec::new(), Type::Unit, span)]
                }
                _ => self.without_notes(&routine.body),
            };
        };
        let has_no_text = matches!(routine.origin, Origin::Prelude | Origin::Dumper);
        if has_no_text && self.program.procedures[procedure].body.is_empty() {
            // A stand-in first, since a guard in the body may call this very routine.
            self.program.procedures[procedure].body = vec![ir::Expr::leave(None, span)];
            let was_main = std::mem::take(&mut self.is_main);
            self.program.procedures[procedure].body = self.without_notes(&routine.body);
            self.is_main = was_main;
        }
        vec![ir::Expr::call(Callee::Procedure(procedure), arguments, Type::Unit, span)]
    }

    fn known_routine(&self, expression: &Expr) -> Option<RoutineId> {
        match (&expression.kind, self.binding(expression)) {
            (ExprKind::Routine(routine), _) | (_, Some(Binding::Routine(routine))) => {
                Some(*routine)
            }
            _ => None,
        }
    }

    pub(super) fn call(&mut self, callee: &Expr, arguments: &[Expr], span: Span) -> Block {
        if callee.routine().is_some_and(|routine| self.tree.routines[routine].is_exchange())
            && let Some(exchange) = self.exchange(arguments, span)
        {
            return exchange;
        }
        let arguments = self.arguments(arguments, &self.sharing.parameters(self.tree, callee));
        if let Some(routine) = self.known_routine(callee) {
            return self.call_routine(routine, arguments, span);
        }
        let callee = match self.variable(callee).filter(|_| !self.is_kept(callee)) {
            Some(formal) => Callee::Formal(formal),
            None => Callee::Stored(self.value(callee)),
        };
        vec![ir::Expr::call(callee, arguments, Type::Unit, span)]
    }

    pub(super) fn arguments(&mut self, values: &[Expr], shapes: &[Shape]) -> Vec<Argument> {
        values.iter().zip(shapes).map(|(value, shape)| self.argument(value, shape)).collect()
    }

    fn argument(&mut self, value: &Expr, shape: &Shape) -> Argument {
        match (shape, self.known_routine(value)) {
            _ if self.sharing.is_kept(shape) => Argument::Value(self.value_for(value, shape)),
            (Shape::Name(..), _) => {
                let (place, ty) = self.place(value);
                Argument::Reference(place, ty)
            }
            (_, Some(routine)) => Argument::Lambda(self.lambda(routine, shape, value.span)),
            _ => Argument::Value(self.value(value)),
        }
    }
}
