//! Procedure declarations (5.3).

use algolx_ir::{self as ir, Block, Expr, Mode, Nesting, Type, VarId};
use algolx_source::Span;

use super::blocks::contents;
use super::scope::{Declared, Entity, Formal, Scope};
use super::{Lowering, Value, apply};
use crate::ast::{Body, FormalType, Name, Passing, Procedure, Segment, SimpleType};
use crate::codes::Code;
use crate::facts::Selection;
use crate::library;
use crate::types::{FormalProcedure, Heading, Parameter, ParameterTy, Ty};

impl Lowering<'_> {
    fn result_type(&mut self, ty: Option<&SimpleType>) -> Ty {
        ty.map_or(Ty::Statement, |ty| self.simple_type(ty))
    }

    fn heading(&mut self, segments: &[Segment]) -> Heading {
        let mut parameters = Vec::new();
        for Segment { names, ty } in segments {
            let ty = match ty {
                FormalType::Simple(ty, how) => ParameterTy::Simple(self.simple_type(ty), *how),
                FormalType::Array(ty, rank) => ParameterTy::Array(self.simple_type(ty), *rank),
                FormalType::Procedure(result, segments) => {
                    self.learnt.needs_june |= segments.is_some();
                    ParameterTy::Procedure(FormalProcedure {
                        site: Span::default(),
                        result: self.result_type(result.as_ref()),
                        heading: segments.as_ref().map(|segments| self.heading(segments)),
                    })
                }
            };
            parameters.extend(names.iter().map(|name| {
                let mut ty = ty.clone();
                if let ParameterTy::Procedure(formal) = &mut ty {
                    formal.site = name.span;
                }
                Parameter { name: name.clone(), ty }
            }));
        }
        parameters.into()
    }

    /// Gives the procedure, unless it turns out to be one of another compilation.
    pub(super) fn procedure_heading(&mut self, procedure: &Procedure) -> Option<Declared> {
        let result = self.result_type(procedure.result.as_ref());
        let heading = self.heading(&procedure.parameters);
        if let Body::External(linkage, entry) = &procedure.body
            && self.link(procedure, (*linkage, entry), &result, &heading)
        {
            return None;
        }
        let id = self.program.procedures.push(ir::Procedure {
            name: procedure.name.text.clone(),
            doc: Vec::new(),
            parameters: Vec::new(),
            result: self.ir_type(&result),
            body: Block::new(),
            nesting: match procedure.body {
                Body::External(..) => Nesting::External,
                Body::Here(_) if self.depth == 0 => Nesting::Outermost,
                Body::Here(_) => Nesting::Inner,
            },
            span: procedure.span,
        });
        self.declare_versions(id);
        let declared = Declared { id, result, heading };
        self.define(&procedure.name, Entity::Procedure(declared.clone()));
        Some(declared)
    }

    /// Makes the variables for a formal parameter, and adds them to `variables`.
    pub(super) fn parameter(
        &mut self,
        parameter: &Parameter,
        variables: &mut Vec<VarId>,
    ) -> Entity {
        let Name { text, span } = &parameter.name;
        let mut add = |lowering: &mut Self, ty, mode| {
            let id = lowering.program.add_variable(text, ty, mode, *span);
            variables.push(id);
            id
        };
        match &parameter.ty {
            ParameterTy::Simple(ty, passing) => {
                let mode = match passing {
                    Passing::Name => Mode::Name,
                    Passing::Value => Mode::Value,
                    Passing::Result => Mode::Result,
                    Passing::ValueResult => Mode::Reference,
                };
                let ir_type = self.ir_type(ty);
                Entity::Variable(add(self, ir_type, mode), ty.clone())
            }
            ParameterTy::Array(ty, rank) => {
                let ir_type = Type::array(self.ir_type(ty), *rank);
                Entity::Array(add(self, ir_type, Mode::Reference), ty.clone(), vec![None; *rank])
            }
            ParameterTy::Procedure(formal) => {
                let variants = self.variants(formal);
                let types = variants.iter().map(|variant| Type::Procedure(variant.signature));
                let variables = types.map(|ty| add(self, ty, Mode::Procedure)).collect();
                Entity::Formal(Formal { variables, ty: formal.clone() })
            }
        }
    }

    pub(super) fn procedure_body(&mut self, procedure: &Procedure, declared: &Declared) {
        self.version_body(procedure, declared, &Selection::new());
        for (selection, id) in self.versions.get(&declared.id).cloned().unwrap_or_default() {
            if let Body::Here(body) = &procedure.body
                && let Err(error) = self.repeated.add(body.span.range().len(), procedure.name.span)
            {
                self.report(
                    error.with_hint("assign the subscripts of its subarrays to new variables"),
                );
                return;
            }
            self.version_body(procedure, &Declared { id, ..declared.clone() }, &selection);
            let doc = "This version selects its subarrays anew at each use, as their subscripts may change.";
            self.program.procedures[id].doc.push(doc.to_owned());
        }
    }

    fn version_body(&mut self, procedure: &Procedure, declared: &Declared, selection: &Selection) {
        self.scopes.push(Scope::new());
        self.depth += 1;
        let is_here = matches!(procedure.body, Body::Here(_));
        if is_here {
            self.open_segment(true, procedure.name.span);
        }
        let mut parameters = Vec::new();
        for (position, parameter) in declared.heading.iter().enumerate() {
            let entity =
                self.version_parameter(parameter, selection.get(&position), &mut parameters);
            if is_here {
                self.watch_parameter(parameter, &entity);
            }
            self.define(&parameter.name, entity);
        }
        let (mut doc, body) = match &procedure.body {
            Body::Here(node) => {
                let doc = self.remarks.introduction(node);
                let value = self.body(node);
                let body = self.procedure_result(value, &declared.result, node.last_span());
                (doc, self.procedure_segment(procedure, contents(body)))
            }
            Body::External(_, entry) => {
                let name = Expr::str(&entry.text, entry.span);
                (Vec::new(), vec![apply(&library::NOT_LINKED, [name], Type::Never, entry.span)])
            }
        };
        doc.append(&mut self.remarks.documentation(procedure.span));
        self.depth -= 1;
        self.scopes.pop();
        let lowered = &mut self.program.procedures[declared.id];
        (lowered.doc, lowered.parameters, lowered.body) = (doc, parameters, body);
    }

    fn procedure_result(&mut self, value: Value, result: &Ty, span: Span) -> Expr {
        let error = match (result, &value.ty) {
            (Ty::Statement, Ty::Statement) | (_, Ty::Wrong) => return value.expr,
            (Ty::Statement, _) => Code::SpareValue
                .error(span, "a procedure without a type ends with an expression")
                .with_hint("give it a type, or write an assignment with `:=`"),
            (_, Ty::Statement) => Code::NoValue
                .error(span, "this procedure has a type, but no final expression")
                .with_hint("its value stands alone just before the `END`"),
            _ => return self.assigned(value, result, span),
        };
        self.report(error).expr
    }
}
