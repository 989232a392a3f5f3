//! Declarations (chapters V and VII to IX).

use algolx_source::{Diagnostic, Span};

use super::calls::{GROUPS, Group};
use super::scope::Scope;
use super::{Checked, Resolver};
use crate::balgol::ast::{self, Declaration, Formula, Heading, Kind, Name};
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Argument, Block, Class, Definition, Formal, Meaning, Parameter, Routine, RoutineId, Slot,
    Statement, StatementKind, Storage,
};
use crate::balgol::value::Effect;

impl Resolver<'_> {
    pub(super) fn declaration(&mut self, declaration: &Declaration, span: Span, block: &mut Block) {
        let kind = match declaration {
            Declaration::Subroutine(name, body) => self.subroutine(name, body, span).ok(),
            Declaration::Procedure(heading, body) => self.procedure(heading, body, span).ok(),
            Declaration::Segment(name, body) => {
                let _ = self.define_label(name, Definition::Segment);
                Some(StatementKind::Segment(name.text.clone(), self.named_block(name, body)))
            }
            Declaration::ExternalStatement(name) => {
                if let Ok(label) = self.define_label(name, Definition::Statement) {
                    block.push(Statement { kind: StatementKind::Label(label, None), span });
                }
                self.warn_of_external(name);
                Some(StatementKind::External(name.text.clone()))
            }
            _ => {
                self.passive_declaration(declaration, span);
                None
            }
        };
        block.extend(kind.map(|kind| Statement { kind, span }));
    }

    /// Those that leave nothing where they stand. An error in one item does not hide the next.
    fn passive_declaration(&mut self, declaration: &Declaration, span: Span) {
        match declaration {
            Declaration::Type(kind, entries) => {
                entries.iter().for_each(|entry| self.declare_type(*kind, entry));
            }
            Declaration::Arrays(items) => items.iter().for_each(|item| drop(self.array(item))),
            Declaration::Function(heading, value) => drop(self.function(heading, value, span)),
            Declaration::ExternalProcedure(heading) => drop(self.external(heading, span)),
            Declaration::Inputs(sets) => {
                sets.iter().for_each(|set| self.data_set(set, Class::Input))
            }
            Declaration::Outputs(sets) => {
                sets.iter().for_each(|set| self.data_set(set, Class::Output))
            }
            Declaration::Formats(formats) => {
                for (name, phrases) in formats {
                    let (phrases, doc) = (phrases.clone(), self.doc_before(name.span.start));
                    let _ = self.define_label(name, Definition::Format { phrases, doc });
                }
            }
            _ => self.monitoring_declaration(declaration, span),
        }
    }

    pub(super) fn new_routine(
        &mut self,
        name: &Name,
        class: Class,
        doc_end: u32,
        span: Span,
    ) -> RoutineId {
        let routine = Routine {
            name: name.text.clone(),
            name_span: name.span,
            doc: self.doc_before(doc_end),
            class,
            parameters: Vec::new(),
            kind: Kind::Real,
            sets_value: class == Class::Function,
            value_is_used: false,
            callees: Vec::new(),
            has_side_effects: false,
            is_in_procedure: self.scope.procedure.is_some(),
            body: Vec::new(),
            span,
        };
        self.tree.routines.push(routine)
    }

    pub(super) fn read_body(&mut self, routine: RoutineId, read: impl FnOnce(&mut Self) -> Block) {
        let outer = self.routine.replace(routine);
        self.tree.routines[routine].body = read(self);
        self.routine = outer;
    }

    /// The body of a subroutine or segment, which `MONITOR` may list by its name.
    fn named_block(&mut self, name: &Name, body: &ast::Statement) -> Block {
        let was_watching = self.watch_labelled(std::slice::from_ref(name));
        let block = self.block_of(body);
        self.scope.monitoring.watches_all = was_watching;
        block
    }

    fn subroutine(
        &mut self,
        name: &Name,
        body: &ast::Statement,
        span: Span,
    ) -> Checked<StatementKind> {
        let routine = self.new_routine(name, Class::Subroutine, opening_end(body), span);
        let defined = self.define_label(name, Definition::Routine(routine));
        self.read_body(routine, |resolver| resolver.named_block(name, body));
        defined.map(|_| StatementKind::Declared(routine))
    }

    fn require_new(&mut self, name: &Name) -> Checked<()> {
        match self.find(name) {
            Some(other) => self.taken(name, other, Original::DuplicateProcedure),
            None => Ok(()),
        }
    }

    fn function(&mut self, heading: &Heading, formula: &Formula, span: Span) -> Checked<()> {
        self.require_new(&heading.name)?;
        let function = self.new_routine(&heading.name, Class::Function, span.start, span);
        let kind = self.scope.fix_kind(&heading.name.text);
        self.tree.routines[function].kind = kind;
        for (index, (name, rank)) in heading
            .groups
            .iter()
            .enumerate()
            .flat_map(|(index, group)| group.iter().map(move |it| (index, it)))
        {
            if index > 0 || *rank > 0 || self.scope.dummies.contains_key(&name.text) {
                let message = "the parameters of a FUNCTION are simple variables, each named once";
                let hint = "declare a PROCEDURE for arrays, outputs and labels";
                self.diagnostics.push(Original::FunctionArgument.error(name.span, message, hint));
            }
            let kind = self.scope.kind_of(&name.text);
            let dummy = self.new_variable(name, kind, 0, Storage::Input { has_cell: false });
            self.scope.dummies.insert(name.text.clone(), dummy);
            self.tree.routines[function].parameters.push(Parameter::Variable(dummy));
        }
        self.read_body(function, |resolver| {
            let Ok(operand) = resolver.operand(formula) else { return Vec::new() };
            let value = resolver.converted(operand, kind == Kind::Real);
            resolver.tree.routines[function].has_side_effects = value.effect == Effect::Assigns;
            let is_monitored = resolver.monitors_value(&heading.name.text);
            let kinds = [StatementKind::SetValue { value, is_monitored }, StatementKind::Return];
            kinds.map(|kind| Statement { kind, span: formula.span }).into()
        });
        self.scope.dummies.clear();
        self.scope.names.insert(heading.name.text.clone(), Meaning::Routine(function));
        Ok(())
    }

    fn procedure(
        &mut self,
        heading: &Heading,
        body: &ast::Statement,
        span: Span,
    ) -> Checked<StatementKind> {
        let name = &heading.name;
        if self.scope.procedure.is_some() {
            let message = "a procedure cannot be declared inside another";
            let hint = "declare it before this one, or look for a missing END";
            return self.error(Diagnostic::error(name.span, message).with_hint(hint));
        }
        let is_new = self.require_new(name);
        let procedure = self.new_routine(name, Class::Procedure, opening_end(body), span);
        let outer = std::mem::replace(&mut self.scope, Scope::of_procedure(procedure));
        self.obey_monitor_cards();
        self.parameters(procedure, heading);
        self.read_body(procedure, |resolver| resolver.block_of(body));
        self.tree.routines[procedure].kind = self.scope.fix_kind(&name.text);
        self.close_scope();
        self.scope = outer;
        is_new?;
        self.procedures.insert(name.text.clone(), procedure);
        Ok(StatementKind::Declared(procedure))
    }

    fn parameters(&mut self, routine: RoutineId, heading: &Heading) {
        if heading.groups.len() > GROUPS.len() {
            let message = "a procedure has at most three lists of parameters";
            let hint = "write NAME(inputs; outputs; program references)";
            self.diagnostics.push(Original::FunctionArgument.error(
                heading.name.span,
                message,
                hint,
            ));
        }
        for (group, parameters) in GROUPS.into_iter().zip(&heading.groups) {
            for (name, rank) in parameters {
                if let Some(&other) = self.scope.names.get(&name.text) {
                    let _: Checked<()> = self.taken(name, other, Original::VariableSymbol);
                }
                let parameter = self.parameter(group, name, *rank);
                self.tree.routines[routine].parameters.push(parameter);
            }
        }
    }

    fn parameter(&mut self, group: Group, name: &Name, rank: usize) -> Parameter {
        let (parameter, meaning) = if group == Group::References {
            let kind = (rank > 0).then_some(Kind::Real);
            let formal =
                Formal { name: name.text.clone(), slot: Slot::Unused, kind, span: name.span };
            let formal = self.tree.formals.push(formal);
            if rank == 0 {
                self.new_label(name, Some(Definition::Formal(formal)));
                return Parameter::Formal(formal);
            }
            (Parameter::Formal(formal), Meaning::Formal(formal))
        } else {
            let is_value = group == Group::Inputs && rank == 0;
            let storage =
                if is_value { Storage::Input { has_cell: false } } else { Storage::Address };
            let variable = self.new_variable(name, Kind::Real, rank, storage);
            (Parameter::Variable(variable), Meaning::Variable(variable))
        };
        self.scope.names.insert(name.text.clone(), meaning);
        self.scope.untyped.insert(name.text.clone());
        parameter
    }

    fn external(&mut self, heading: &Heading, span: Span) -> Checked<()> {
        let name = &heading.name;
        // Each procedure that uses an external one may declare it again.
        if let Some(Meaning::Routine(known)) = self.find(name)
            && self.tree.routines[known].class == Class::External
        {
            return Ok(());
        }
        self.require_new(name)?;
        let external = self.new_routine(name, Class::External, span.start, span);
        self.tree.routines[external].kind = self.scope.kind_of(&name.text);
        let outer = std::mem::take(&mut self.scope);
        self.parameters(external, heading);
        self.scope = outer;
        self.procedures.insert(name.text.clone(), external);
        self.warn_of_external(name);
        Ok(())
    }

    fn warn_of_external(&mut self, name: &Name) {
        let message =
            format!("`{}` is written in machine language, which is not translated", name.text);
        let hint = "reaching it is a run error until it has been written in Rust";
        self.diagnostics.push(Diagnostic::warning(name.span, message).with_hint(hint));
    }

    /// The type of an external procedure is declared after it (chapter VII).
    pub(super) fn type_external(&mut self, routine: RoutineId, kind: Kind) {
        let routine = &mut self.tree.routines[routine];
        if routine.class == Class::External && !routine.has_value() {
            (routine.kind, routine.sets_value) = (kind, true);
        }
    }

    /// The parameters of an external procedure have no declarations, so its first call types them.
    pub(super) fn adopt_types(&mut self, routine: RoutineId, arguments: &[Argument]) {
        if self.tree.routines[routine].class != Class::External {
            return;
        }
        for (parameter, argument) in self.tree.routines[routine].parameters.iter().zip(arguments) {
            let Parameter::Variable(parameter) = *parameter else { continue };
            let kind = match (argument, argument.address()) {
                (_, Some(variable)) => self.tree.variables[variable].kind,
                (Argument::Value(value), _) if !value.is_real => Kind::Integer,
                _ => Kind::Real,
            };
            let parameter = &mut self.tree.variables[parameter];
            if !std::mem::replace(&mut parameter.is_assigned, true) {
                parameter.kind = kind;
            }
        }
    }
}

/// Where the first statement of a body starts. The comments before that describe the routine.
fn opening_end(body: &ast::Statement) -> u32 {
    match &body.kind {
        ast::StatementKind::Compound(compound) => {
            compound.statements.first().map_or(compound.span.end, |first| first.span.start)
        }
        _ => body.span.start,
    }
}
