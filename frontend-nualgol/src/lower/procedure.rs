//! Procedure declarations (7.1 to 7.3).

use algolx_ir::{Block, Expr, Mode, Nesting, ProcId, Procedure, Type};
use algolx_source::{Diagnostic, Span};

use super::scope::{Symbol, SymbolId};
use super::{Lowering, run_error};
use crate::ast::{self, Kind, Name, Ty};
use crate::inference::Parameter;
use crate::library;
use crate::message::Message;

pub fn parameters(declaration: &ast::Procedure) -> Vec<Parameter> {
    let parameter = |formal: &ast::Formal| Parameter {
        node: formal.name.span,
        name: formal.name.text.clone(),
        kind: formal.kind,
        by_value: formal.by_value,
    };
    declaration.formals.iter().map(parameter).collect()
}

fn missing_body(name: &Name) -> Block {
    let detail = format!("the external procedure {name} is missing");
    vec![run_error(&library::ILLEGAL_OPERATION, detail, name.span)]
}

impl<'a> Lowering<'a> {
    pub(super) fn result_type(&self, result: Option<Ty>) -> Type {
        result.map_or(Type::Unit, |ty| self.ir_type(ty))
    }

    pub(super) fn declare_external(&mut self, name: &'a Name, result: Option<Ty>, is_algol: bool) {
        let Some(&id) = self.externals.get(name.key()) else {
            self.warn_of_missing(name, is_algol);
            self.declare(name, Symbol::Missing { name, result });
            return;
        };
        if let Some(kind) = self.symbol(id).kind().filter(|&kind| kind != Kind::Procedure(result)) {
            let error = Message::ParameterType.at(name.span, name);
            self.error(error.with_hint(format!("its own element declares it as {kind}")));
        }
        if self.declared_here(name) != Some(id) {
            self.bind(name, id);
        }
    }

    fn warn_of_missing(&mut self, name: &Name, is_algol: bool) {
        let message =
            format!("the external procedure {name} has no source, so calling it is a run error");
        let hint = match is_algol {
            true => "give its source on the command line too",
            false => "write its body in src/external.rs",
        };
        self.warn(Diagnostic::warning(name.span, message).with_hint(hint));
    }

    /// The procedure for a declaration. Arrays whose use fixes no rank may arrive with any number
    /// of dimensions; `ranks` has one for each such parameter, or none for the usual procedure.
    pub(super) fn instance(&mut self, id: SymbolId, ranks: &[usize]) -> Option<ProcId> {
        let Symbol::Procedure { declaration, context } = self.symbol(id) else { return None };
        let parameters = parameters(declaration);
        let open = parameters.iter().filter(|parameter| self.known.has_open_rank(parameter.node));
        let usual: Vec<usize> = open.map(|parameter| self.known.rank(parameter.node)).collect();
        let key = (id, if ranks.is_empty() { usual.clone() } else { ranks.to_vec() });
        if let Some(&procedure) = self.instances.get(&key) {
            return Some(procedure);
        }
        let (name, span) = (&declaration.name, declaration.name.span);
        let suffix: String =
            key.1.iter().filter(|_| key.1 != usual).map(|rank| format!("_{rank}d")).collect();
        let nesting = match declaration.body {
            None => Nesting::External,
            Some(_) if context.procedure.is_some() => Nesting::Inner,
            Some(_) => Nesting::Outermost,
        };
        let mut inner = self.within(context, Self::inner_context);
        inner.procedure = declaration.body.as_ref().map(|body| body.span);

        let (mut variables, mut ranks) = (Vec::new(), key.1.iter().copied());
        for (parameter, formal) in parameters.iter().zip(&declaration.formals) {
            let rank = self.known.has_open_rank(parameter.node).then(|| ranks.next()).flatten();
            let symbol = self.parameter_symbol(parameter, rank, &mut variables);
            self.within(inner.clone(), |this| this.bind(&formal.name, symbol));
        }
        let procedure = self.program.procedures.push(Procedure {
            name: format!("{name}{suffix}"),
            doc: declaration.doc.clone(),
            parameters: variables,
            result: self.result_type(declaration.result),
            body: Block::new(),
            nesting,
            span,
        });
        self.instances.insert(key, procedure);
        self.later(inner, move |this| {
            this.program.procedures[procedure].body = this.body(id, declaration)
        });
        Some(procedure)
    }

    /// A procedure that assigns no value gives zero.
    fn body(&mut self, id: SymbolId, declaration: &'a ast::Procedure) -> Block {
        let span = declaration.name.span;
        let Some(statement) = &declaration.body else {
            self.warn_of_missing(&declaration.name, false);
            return missing_body(&declaration.name);
        };
        let result = declaration
            .result
            .map(|ty| self.program.add_variable("result", self.ir_type(ty), Mode::Local, span));
        result.into_iter().for_each(|result| self.set_result(id, result));
        let mut body = self.enter_frame(Some(&declaration.name), statement.span);
        for formal in declaration.formals.iter().filter(|formal| formal.by_value) {
            self.keep_parameter(&formal.name, &mut body);
        }
        body.extend(result.map(|result| Expr::declare(result, None, span)));
        // The body acts as a block, whether it has declarations or not.
        let context = self.inner_context();
        self.within(context, |this| {
            this.declare_labels(statement, this.context.loops.last().copied());
            this.item(statement, &mut body);
        });
        let end = Span { start: statement.span.end.saturating_sub(1), ..statement.span };
        body.extend(self.leave_frame(end));
        body.extend(result.map(|result| self.program.load(result, end)));
        body
    }

    /// The procedure that stands in for a missing one, when it is called in the given form.
    pub(super) fn stand_in(
        &mut self,
        id: SymbolId,
        name: &Name,
        result: Option<Ty>,
        form: usize,
    ) -> ProcId {
        if let Some(&procedure) = self.instances.get(&(id, vec![form])) {
            return procedure;
        }
        let mut variables = Vec::new();
        for parameter in &self.known.forms(name.span)[form] {
            self.parameter_symbol(parameter, None, &mut variables);
        }
        let procedure = self.made_up(name.text.clone(), variables, missing_body(name), name.span);
        self.program.procedures[procedure].result = self.result_type(result);
        self.program.procedures[procedure].nesting = Nesting::External;
        self.instances.insert((id, vec![form]), procedure);
        procedure
    }
}
