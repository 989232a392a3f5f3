//! Names, and what subscripts and fields select from them (6.1).

use algolx_ir::{Expr, Mode, Owner, Part, Place, VarId};
use algolx_source::{Diagnostic, Span};

use super::calls::Callable;
use super::scope::Entity;
use super::{Lowering, Value, apply, counted};
use crate::ast::{Name, Node, NodeKind};
use crate::codes::Code;
use crate::predeclared::{Accessors, Constant, Predeclared};
use crate::types::Ty;

/// Anything that may stand as an actual parameter (7.3.1).
#[derive(Clone, Debug)]
pub(super) enum Actual {
    /// An expression that is not a variable, or a statement.
    Value(Value),
    Variable(Variable),
    /// One of 8.4's, which is a constant for as long as it is only read.
    Constant(&'static Constant, Span),
    /// With the type of its elements, and its number of dimensions.
    Array(Variable, usize),
    Procedure(Callable, Span),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub place: Place,
    pub ty: Ty,
    pub span: Span,
}

impl Actual {
    pub fn span(&self) -> Span {
        match self {
            Self::Value(value) => value.expr.span,
            Self::Variable(variable) | Self::Array(variable, _) => variable.span,
            Self::Constant(_, span) | Self::Procedure(_, span) => *span,
        }
    }

    pub fn is_wrong(&self) -> bool {
        matches!(self, Self::Value(Value { ty: Ty::Wrong, .. }))
    }

    fn wrong(span: Span) -> Self {
        Self::Value(Value::wrong(span))
    }
}

impl Lowering<'_> {
    pub(super) fn actual(&mut self, node: &Node) -> Actual {
        let span = node.span;
        match &node.kind {
            NodeKind::Name(name) => {
                let entity = self.look_up(name);
                self.named(entity, name)
            }
            NodeKind::Applied(name, arguments) => self.applied(name, arguments, span),
            NodeKind::Substring { string, start, length } => {
                self.substring(string, start, *length, span)
            }
            _ => Actual::Value(self.value(node)),
        }
    }

    /// The value of an actual: a variable is read, and a procedure called without parameters.
    pub(super) fn evaluate(&mut self, actual: Actual) -> Result<Value, Diagnostic> {
        match actual {
            Actual::Value(value) => Ok(value),
            Actual::Variable(variable) => Ok(self.read(variable)),
            Actual::Constant(constant, span) => {
                Ok(Value { expr: self.initial_value(constant, span), ty: constant.ty.clone() })
            }
            Actual::Array(array, _) => Err(Code::ArrayUse
                .error(array.span, "an array cannot stand here")
                .with_hint("give it a subscript for each dimension")),
            Actual::Procedure(callable, span) => {
                self.call(&callable, Vec::new(), span).map_err(|mismatch| mismatch.diagnostic)
            }
        }
    }

    pub(super) fn read(&mut self, Variable { place, ty, span }: Variable) -> Value {
        Value { expr: self.fetch(place, self.ir_type(&ty), span), ty }
    }

    /// The actual, with a predeclared constant made a variable because it may be assigned to.
    pub(super) fn assignable(&mut self, actual: Actual) -> Actual {
        if let Actual::Variable(Variable { place: Place::Variable(id), .. }) = &actual {
            self.targets.insert(self.program.variables[*id].span);
        }
        let Actual::Constant(constant, span) = actual else { return actual };
        self.learnt.assigned.insert(constant.name);
        self.predeclared_variable(constant, span)
    }

    /// The left part of an assignment.
    pub(super) fn target(&mut self, node: &Node) -> Option<Variable> {
        let actual = self.actual(node);
        let (code, hint) = match self.assignable(actual) {
            Actual::Variable(variable) => return Some(variable),
            actual if actual.is_wrong() => return None,
            Actual::Array(..) => (Code::ArrayUse, "assign to the array's elements one by one"),
            Actual::Procedure(..) => {
                (Code::Assignment, "a procedure's value is its final expression")
            }
            _ => (
                Code::Assignment,
                "an expression is not a variable, nor is the control identifier of a `FOR`",
            ),
        };
        self.report(code.error(node.span, "only a variable can be assigned to").with_hint(hint));
        None
    }

    fn initial_value(&self, constant: &'static Constant, span: Span) -> Expr {
        apply(constant.value.get(self.arithmetic), [], self.ir_type(&constant.ty), span)
    }

    fn predeclared_variable(&mut self, constant: &'static Constant, span: Span) -> Actual {
        let (ty, value) = (self.ir_type(&constant.ty), self.initial_value(constant, span));
        let (id, _) = self.prelude.entry(constant.name).or_insert_with(|| {
            let id = self.program.add_variable(constant.name, ty, Mode::Local, span);
            (id, Expr::declare(id, Some(value), span))
        });
        Actual::Variable(Variable { place: Place::Variable(*id), ty: constant.ty.clone(), span })
    }

    /// What a name stands for when nothing follows it.
    pub(super) fn named(&mut self, entity: Entity, name: &Name) -> Actual {
        let Name { text, span } = name;
        let span = *span;
        let procedure = |callable| Actual::Procedure(callable, span);
        let variable = |id, ty| Variable { place: Place::Variable(id), ty, span };
        Actual::Value(match entity {
            Entity::Variable(id, ty) => return Actual::Variable(variable(id, ty)),
            Entity::Array(id, ty, given) => return self.selected(id, ty, &given, Vec::new(), span),
            Entity::Procedure(declared) => return procedure(Callable::Declared(declared)),
            Entity::Formal(formal) => return procedure(Callable::Formal(formal)),
            Entity::Predeclared(Predeclared::Function(it)) => {
                return procedure(Callable::Function(it));
            }
            Entity::Predeclared(Predeclared::Transput(it)) => {
                return procedure(Callable::Transput(it));
            }
            Entity::Predeclared(Predeclared::Constant(it))
                if self.known.assigned.contains(it.name) =>
            {
                return self.predeclared_variable(it, span);
            }
            Entity::Predeclared(Predeclared::Constant(it)) => return Actual::Constant(it, span),
            Entity::Predeclared(Predeclared::Setting(it)) => {
                return kept_by_runtime(self.device(span), it, span);
            }
            Entity::Control(id) => self.read(variable(id, Ty::Integer)),
            Entity::Class(site) => self.record(Ty::Reference(vec![site]), None, span),
            Entity::Predeclared(Predeclared::ExceptionClass) => {
                self.record(Ty::Exception, None, span)
            }
            Entity::Field(..) | Entity::Predeclared(Predeclared::ExceptionField(_)) => {
                let error = Code::Syntax.error(span, format!("the field `{text}` needs a record"));
                self.report(error.with_hint(format!("write `{text}(R)`")))
            }
            Entity::Label(_) => {
                let error = Code::Syntax.error(span, format!("`{text}` is a label"));
                self.report(error.with_hint(format!("write `GOTO {text}`")))
            }
            Entity::Undefined => Value::wrong(span),
        })
    }

    fn applied(&mut self, name: &Name, arguments: &[Node], span: Span) -> Actual {
        match self.look_up(name) {
            Entity::Array(id, ty, given) => self.element(id, ty, &given, arguments, span),
            Entity::Field(field, ty, class) => {
                let record = self.record_operand(&Ty::Reference(vec![class]), arguments, span);
                record.map_or(Actual::wrong(span), |record| {
                    let place = Place::Field(Box::new(record), field);
                    Actual::Variable(Variable { place, ty, span })
                })
            }
            Entity::Predeclared(Predeclared::ExceptionField(field)) => {
                let record = self.record_operand(&Ty::Exception, arguments, span);
                record.map_or(Actual::wrong(span), |record| kept_by_runtime(record, field, span))
            }
            Entity::Class(site) => {
                Actual::Value(self.record(Ty::Reference(vec![site]), Some(arguments), span))
            }
            Entity::Predeclared(Predeclared::ExceptionClass) => {
                Actual::Value(self.record(Ty::Exception, Some(arguments), span))
            }
            entity => Actual::Value(match self.named(entity, name) {
                Actual::Procedure(callable, _) => self.call_statement(&callable, arguments, span),
                actual if actual.is_wrong() => Value::wrong(span),
                _ => {
                    let message = format!("`{}` is a simple variable", name.text);
                    let hint = "only an array, a field, a record class or a procedure takes `(`";
                    self.report(Code::VariableUse.error(name.span, message).with_hint(hint))
                }
            }),
        }
    }

    fn element(
        &mut self,
        array: VarId,
        ty: Ty,
        given: &[Option<VarId>],
        arguments: &[Node],
        span: Span,
    ) -> Actual {
        let subscripts: Vec<_> = (arguments.iter())
            .map(|node| match node.kind {
                NodeKind::Star => None,
                _ => Some(self.expression_of(node, &Ty::Integer, Code::Index, "a subscript")),
            })
            .collect();
        let rank = given.iter().filter(|it| it.is_none()).count();
        if subscripts.len() != rank {
            let (wanted, found) = (counted(rank, "subscript"), subscripts.len());
            let error =
                Code::Dimension.error(span, format!("this array takes {wanted}, not {found}"));
            return Actual::Value(self.report(error.with_hint("give one for each dimension")));
        }
        self.selected(array, ty, given, subscripts, span)
    }

    /// What subscripts select from the dimensions that an array's own, `given` ones leave free.
    fn selected(
        &self,
        array: VarId,
        ty: Ty,
        given: &[Option<VarId>],
        subscripts: Vec<Option<Expr>>,
        span: Span,
    ) -> Actual {
        let mut written = subscripts.into_iter();
        let subscripts: Vec<_> = (given.iter())
            .map(|it| it.map(|id| self.program.load(id, span)).or_else(|| written.next()?))
            .collect();
        let free = subscripts.iter().filter(|subscript| subscript.is_none()).count();
        let place = match free {
            0 => Place::Element(array, subscripts.into_iter().flatten().collect()),
            _ if free == given.len() => Place::Variable(array),
            _ => Place::Slice(array, subscripts),
        };
        let variable = Variable { place, ty, span };
        if free == 0 { Actual::Variable(variable) } else { Actual::Array(variable, free) }
    }
}

fn kept_by_runtime(handle: Expr, accessors: &'static Accessors, span: Span) -> Actual {
    let Accessors { ty, getter, setter, .. } = accessors;
    let (sizes, operands) = Default::default();
    let part = Part { owner: Owner::Handle(handle), getter, setter, sizes, operands };
    Actual::Variable(Variable { place: Place::Part(Box::new(part)), ty: ty.clone(), span })
}
