//! Record classes and references (5.4, 6.7).

use algolx_ir::{self as ir, BinaryOp, Block, ClassId, Expr, ExprKind, Type};
use algolx_source::{Diagnostic, Span};

use super::scope::{Class, Entity};
use super::{Lowering, Value, apply, counted};
use crate::ast::{Name, Node, NodeKind, Variables};
use crate::codes::Code;
use crate::library;
use crate::predeclared::{self, Predeclared};
use crate::types::{NULL, Site, Ty};

/// How many classes one reference may designate. An assignment may have to test for each.
const MOST_CLASSES: usize = 100;

impl Lowering<'_> {
    pub(super) fn declare_class(&mut self, name: &Name) {
        let families = &mut self.program.families;
        let family = *(self.families.entry(self.known.families.leader(name.span)))
            .or_insert_with(|| families.push(ir::Family { classes: Vec::new() }));
        let (doc, fields) = Default::default();
        let id =
            self.program.classes.push(ir::Class { name: name.text.clone(), doc, family, fields });
        families[family].classes.push(id);
        self.classes.insert(name.span, Class { id, fields: Vec::new() });
        self.define(name, Entity::Class(name.span));
    }

    pub(super) fn declare_fields(&mut self, site: Site, fields: &[Variables]) {
        for Variables { ty, names } in fields {
            let ty = self.simple_type(ty);
            let ir_type = self.ir_type(&ty);
            for name in names {
                let Some(class) = self.classes.get_mut(&site) else { return };
                let field =
                    ir::Field { name: name.text.clone(), ty: ir_type.clone(), class: class.id };
                let id = self.program.fields.push(field);
                self.program.classes[class.id].fields.push(id);
                class.fields.push(ty.clone());
                self.define(name, Entity::Field(id, ty.clone(), site));
            }
        }
    }

    pub(super) fn reference_type(&mut self, classes: &[Name]) -> Ty {
        classes.iter().fold(NULL, |ty, name| {
            let class = self.class_reference(name, Code::NotClass);
            self.either_type(&ty, &class, name.span).unwrap_or_else(|| {
                let message = "a reference to both EXCEPTION and another class is not supported";
                let error = Diagnostic::error(name.span, message);
                self.report(error.with_hint("use one variable for each")).ty
            })
        })
    }

    /// The type of something that may be of either type, the second of which is at `span`.
    pub(super) fn either_type(&mut self, a: &Ty, b: &Ty, span: Span) -> Option<Ty> {
        Some(match self.common_type(a, b)? {
            Ty::Reference(classes) if classes.len() > MOST_CLASSES => {
                let message = format!("a reference may designate at most {MOST_CLASSES} classes");
                let hint = "merge some of them, with a field that tells which kind a record is";
                self.report(Diagnostic::error(span, message).with_hint(hint)).ty
            }
            ty => ty,
        })
    }

    /// The type of a reference to just the named class.
    fn class_reference(&mut self, name: &Name, code: Code) -> Ty {
        match self.look_up(name) {
            Entity::Class(site) => Ty::Reference(vec![site]),
            Entity::Predeclared(Predeclared::ExceptionClass) => Ty::Exception,
            Entity::Undefined => Ty::Wrong,
            _ => {
                let error = code.error(name.span, format!("`{}` is not a record class", name.text));
                self.report(error.with_hint("a class is declared with `RECORD`")).ty
            }
        }
    }

    /// The first of the program's own classes that a reference may designate.
    pub(super) fn class_of(&self, ty: &Ty) -> Option<&Class> {
        let Ty::Reference(sites) = ty else { return None };
        self.classes.get(sites.first()?)
    }

    /// The reference in a field designator, whose field belongs to the class of `wanted`.
    pub(super) fn record_operand(
        &mut self,
        wanted: &Ty,
        arguments: &[Node],
        span: Span,
    ) -> Option<Expr> {
        let [node] = arguments else {
            let error = Code::ParameterCount.error(span, "a field is selected from one reference");
            self.report(error.with_hint("write `FIELD(R)`"));
            return None;
        };
        let value = self.expression(node);
        if value.ty == NULL {
            return Some(self.convert(value, wanted));
        }
        if wanted.accepts(&value.ty) {
            return Some(value.expr);
        }
        let code = if value.ty.is_reference() { Code::References } else { Code::Operand };
        let message = format!("{} has no such field", self.describe(&value.ty));
        let hint = format!("the field needs a {}", self.describe(wanted));
        self.report(code.error(span, message).with_hint(hint));
        None
    }

    /// A new record of the one class that `ty` allows.
    pub(super) fn record(&mut self, ty: Ty, arguments: Option<&[Node]>, span: Span) -> Value {
        // Without a list, a zero and a comma stand for each field.
        let unlisted = self.class_of(&ty).filter(|_| arguments.is_none());
        if let Some(count) = unlisted.map(|class| class.fields.len())
            && let Err(error) = self.repeated.add(2 * count, span)
        {
            return self.report(error);
        }
        let (class, fields) = match self.class_of(&ty) {
            Some(class) => (Some(class.id), class.fields.clone()),
            None => (None, predeclared::FIELDS.iter().map(|field| field.ty.clone()).collect()),
        };
        if let Some(arguments) = arguments.filter(|arguments| arguments.len() != fields.len()) {
            let (wanted, found) = (counted(fields.len(), "field"), arguments.len());
            let error =
                Code::FieldCount.error(span, format!("this class has {wanted}, not {found}"));
            return self.report(error.with_hint("give a value for each field, or no list at all"));
        }
        let values = fields.iter().enumerate().map(|(position, ty)| {
            match arguments.and_then(|arguments| arguments.get(position)) {
                Some(node) if !matches!(node.kind, NodeKind::Empty) => {
                    let value = self.expression(node);
                    (self.assigned(value, ty, node.span), true)
                }
                omitted => {
                    self.learnt.needs_june |= omitted.is_some();
                    (Expr::zero(self.ir_type(ty), span), false)
                }
            }
        });
        let values: Vec<_> = values.collect();
        let expr = match class {
            Some(class) => self.new_record(class, values, self.ir_type(&ty), span),
            None => {
                let values = values.into_iter().map(|(value, _)| value);
                apply(&self.machine.new_exception, values, self.ir_type(&ty), span)
            }
        };
        Value { expr, ty }
    }

    pub(super) fn class_test(&mut self, reference: Value, class: &Name) -> Value {
        let span = reference.expr.span.to(class.span);
        let tested = self.class_reference(class, Code::TestedClass);
        if tested == Ty::Wrong || reference.ty == Ty::Wrong {
            return Value::wrong(span);
        }
        if !reference.ty.is_reference() {
            let message = format!("`IS` cannot be applied to {}", self.describe(&reference.ty));
            return self
                .report(Code::Operands.error(span, message).with_hint("it takes a reference"));
        }
        let expr = if reference.ty == NULL || !tested.accepts(&reference.ty) {
            let mut block = Block::new();
            if !self.is_repeatable(&reference.expr) {
                self.kept("record", reference.expr, &mut block);
            }
            block.push(Expr::bool(false, span));
            Expr::block(block, Type::Bool, span)
        } else if let Some(class) = self.class_of(&tested) {
            is(reference.expr, class.id, span)
        } else {
            let null = Expr::zero(reference.expr.ty.clone(), span);
            Expr::binary(BinaryOp::NotEqual, reference.expr, null)
        };
        Value { expr, ty: Ty::Logical }
    }

    /// A reference to one of `classes`, checked to designate one that is `allowed` (7.2.2).
    pub(super) fn narrowed(&mut self, reference: Expr, classes: &[Site], allowed: &[Site]) -> Expr {
        let forbidden = classes.iter().filter(|site| !allowed.contains(site));
        let forbidden: Vec<_> = forbidden.filter_map(|it| Some(self.classes.get(it)?.id)).collect();
        if forbidden.is_empty() {
            return reference;
        }
        let (span, ty) = (reference.span, reference.ty.clone());
        let mut block = Block::new();
        let is_variable = self.is_repeatable(&reference);
        let reference =
            if is_variable { reference } else { self.kept("record", reference, &mut block) };
        let tests = forbidden.into_iter().map(|class| is(reference.clone(), class, span));
        if let Some(test) = tests.reduce(|a, b| Expr::binary(BinaryOp::OrElse, a, b)) {
            let fail = apply(&library::WRONG_CLASS, [], Type::Never, span);
            block.push(Expr::conditional(test, vec![fail], Block::new(), Type::Unit, span));
        }
        block.push(reference);
        Expr::block(block, ty, span)
    }
}

fn is(reference: Expr, class: ClassId, span: Span) -> Expr {
    Expr::new(ExprKind::Is(Box::new(reference), class), Type::Bool, span)
}
