//! Declarations (section 5). All of a block's names are known before any of it is lowered.

use algolx_ir::{Block, Expr, ExprKind, Mode, Type, VarId};
use algolx_source::Span;

use super::Lowering;
use super::scope::{Declared, Entity};
use crate::ast::{Declaration, DeclarationKind, Node, SimpleType, Variables};
use crate::codes::Code;
use crate::types::Ty;

/// What a declaration has brought into the program.
pub enum Made {
    Variables(Vec<VarId>),
    /// None if it only names a procedure of another compilation.
    Procedure(Option<Declared>),
    Class,
}

impl Lowering<'_> {
    pub(super) fn declare_all(&mut self, declarations: &[Declaration]) -> Vec<Made> {
        for declaration in declarations {
            if let DeclarationKind::Record(name, _) = &declaration.kind {
                self.declare_class(name);
            }
        }
        let made = declarations.iter().map(|declaration| match &declaration.kind {
            DeclarationKind::Simple(variables) => self.variables(variables, None),
            DeclarationKind::Arrays(arrays, bounds) => self.variables(arrays, Some(bounds.len())),
            DeclarationKind::Procedure(it) => Made::Procedure(self.procedure_heading(it)),
            DeclarationKind::Record(name, fields) => {
                self.declare_fields(name.span, fields);
                Made::Class
            }
        });
        made.collect()
    }

    /// Lowers what a declaration does or holds, and places its comments.
    pub(super) fn elaborate(&mut self, declaration: &Declaration, made: Made, block: &mut Block) {
        let span = declaration.span;
        match (&declaration.kind, made) {
            (DeclarationKind::Procedure(procedure), Made::Procedure(Some(declared))) => {
                self.procedure_body(procedure, &declared);
            }
            (DeclarationKind::Record(name, _), _) => {
                if let Some(class) = self.classes.get(&name.span) {
                    self.program.classes[class.id].doc = self.remarks.documentation(span);
                }
            }
            (kind, Made::Variables(variables)) => {
                self.remarks.lead_into(span, block);
                block.extend(self.counter(span));
                let items = match kind {
                    DeclarationKind::Arrays(_, bounds) => self.arrays(&variables, bounds, span),
                    _ => variables.iter().map(|id| Expr::declare(*id, None, span)).collect(),
                };
                self.remarks.place(span, items, block);
            }
            _ => self.remarks.place(span, [], block),
        }
    }

    pub(super) fn simple_type(&mut self, ty: &SimpleType) -> Ty {
        match ty {
            SimpleType::Integer => Ty::Integer,
            SimpleType::Real(precision) => Ty::Real(*precision),
            SimpleType::Complex(precision) => Ty::Complex(*precision),
            SimpleType::Logical => Ty::Logical,
            SimpleType::Bits => Ty::Bits,
            SimpleType::String(length) => Ty::String(*length),
            SimpleType::Reference(names) => self.reference_type(names),
        }
    }

    fn variables(&mut self, variables: &Variables, rank: Option<usize>) -> Made {
        let ty = self.simple_type(&variables.ty);
        let element = self.ir_type(&ty);
        let ir_type = rank.map_or(element.clone(), |rank| Type::array(element, rank));
        let ids = variables.names.iter().map(|name| {
            let id = self.program.add_variable(&name.text, ir_type.clone(), Mode::Local, name.span);
            self.watch(id);
            match rank {
                Some(rank) => self.define(name, Entity::Array(id, ty.clone(), vec![None; rank])),
                None => self.define(name, Entity::Variable(id, ty.clone())),
            }
            id
        });
        Made::Variables(ids.collect())
    }

    /// Bounds are evaluated once (5.2.2), and do not see the block's own names (7.1.2).
    fn arrays(&mut self, arrays: &[VarId], bounds: &[(Node, Node)], span: Span) -> Block {
        let own_names = self.scopes.last_mut().map(std::mem::take).unwrap_or_default();
        let reported = self.diagnostics.len();
        let mut block = Block::new();
        let mut bound = |node, name| {
            let value = self.expression_of(node, &Ty::Integer, Code::Operand, "an array bound");
            let is_needed_once = arrays.len() == 1 || self.is_repeatable(&value);
            if is_needed_once { value } else { self.kept(name, value, &mut block) }
        };
        let pairs: Vec<_> =
            bounds.iter().map(|(low, high)| (bound(low, "lower"), bound(high, "upper"))).collect();
        for undefined in &mut self.diagnostics[reported..] {
            if Code::Undefined.marks(undefined) {
                let hint = "bounds can use only what is declared outside the array's own block";
                undefined.hint = Some(hint.to_owned());
            }
        }
        self.scopes.pop();
        self.scopes.push(own_names);
        block.extend(arrays.iter().map(|array| {
            let ty = self.program.variables[*array].ty.clone();
            let value = Expr::new(ExprKind::NewArray(pairs.clone()), ty, span);
            Expr::declare(*array, Some(value), span)
        }));
        block.extend(arrays.iter().flat_map(|array| self.dimensions(*array, bounds.len(), span)));
        block
    }
}
