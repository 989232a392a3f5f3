//! Calls, and the lambdas that stand for labels, functions and data sets as arguments.

use algolx_ir::{self as ir, Block, Expr, ExprKind, Lambda, Mode, Place, SignatureId, Type, VarId};
use algolx_source::{Diagnostic, Span};

use super::{Lowerer, after, runtime};
use crate::balgol::builtins::Function;
use crate::balgol::tree::{Argument, Callee, Definition, LabelId};
use crate::balgol::words::{Holder, parameter_of};

/// Something that can be called.
#[derive(Clone, Copy)]
pub enum Target {
    Procedure(ir::ProcId),
    Parameter(VarId),
    Library(Function),
    Jump(ir::LabelId),
}

/// An argument, before it is made to suit its parameter.
enum Actual {
    Value(Expr),
    Place(Place, Type, Span),
    Target(Target, Span),
    /// Stands where the parameter is left out.
    Nothing,
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: Callee, arguments: &[Argument], span: Span) -> Expr {
        let Some(target) = self.target(callee) else {
            return Expr::block(Vec::new(), Type::Unit, span);
        };
        let slots = self.slots(target);
        let mut actuals = Vec::new();
        for (index, (argument, slot)) in arguments.iter().zip(slots).enumerate() {
            let parameter = parameter_of(self.tree, callee, index);
            let strict = parameter.is_none_or(|cell| self.words.shows_sign(Holder::Variable(cell)));
            actuals.push(if slot.is_some() {
                self.actual(argument, strict)
            } else {
                Actual::Nothing
            });
        }
        self.invoke(target, actuals, span)
    }

    fn target(&self, callee: Callee) -> Option<Target> {
        match callee {
            Callee::Routine(routine) => {
                self.procedures.get(&routine).copied().map(Target::Procedure)
            }
            Callee::Formal(formal) => self.formals.get(&formal).copied().map(Target::Parameter),
            Callee::Library(function) => Some(Target::Library(function)),
        }
    }

    /// What a statement label, a subroutine's name or a data set's leads to.
    fn label_target(&mut self, label: LabelId) -> Option<Target> {
        match self.tree.labels[label].definition.as_ref()? {
            Definition::Statement => Some(Target::Jump(self.label(label))),
            Definition::Routine(routine) => self.target(Callee::Routine(*routine)),
            Definition::Formal(formal) => self.target(Callee::Formal(*formal)),
            Definition::Segment | Definition::Format { .. } => None,
        }
    }

    /// Jumps to a label, or runs a subroutine or data set.
    pub(super) fn transfer(&mut self, label: LabelId, span: Span) -> Expr {
        match self.label_target(label) {
            Some(target) => self.invoke(target, Vec::new(), span),
            None => Expr::block(Vec::new(), Type::Unit, span),
        }
    }

    fn actual(&mut self, argument: &Argument, strict: bool) -> Actual {
        match argument {
            Argument::Value(value) => Actual::Value(self.natural(value, strict)),
            Argument::Variable(location) => {
                let (place, ty) = self.place(location);
                Actual::Place(place, ty, location.span)
            }
            Argument::Array(array, subscripts, span) => {
                let array = self.variables[*array];
                let rank = subscripts.iter().filter(|subscript| subscript.is_none()).count();
                let ty = Type::array(self.program.variables[array].ty.element().clone(), rank);
                if rank == subscripts.len() {
                    return Actual::Place(Place::Variable(array), ty, *span);
                }
                let fixed =
                    subscripts.iter().map(|it| it.as_ref().map(|it| self.number(it, false)));
                Actual::Place(Place::Slice(array, fixed.collect()), ty, *span)
            }
            Argument::Callable(callee, span) => {
                self.target(*callee).map_or(Actual::Nothing, |target| Actual::Target(target, *span))
            }
            Argument::Label(label, span) => {
                match (self.format(*label, *span), self.label_target(*label)) {
                    (Some(format), _) => Actual::Value(format),
                    (_, Some(target)) => Actual::Target(target, *span),
                    _ => {
                        if self.tree.routine_of(*label).is_some() {
                            let message = "a subroutine that is jumped into, or that enters \
                                itself, is not supported as an argument";
                            let hint =
                                "move the statements that are jumped to out of the subroutine";
                            self.diagnostics
                                .push(Diagnostic::error(*span, message).with_hint(hint));
                        }
                        Actual::Nothing
                    }
                }
            }
        }
    }

    fn signature_of(&self, parameter: VarId) -> Option<SignatureId> {
        match self.program.variables[parameter].ty {
            Type::Procedure(signature) => Some(signature),
            _ => None,
        }
    }

    fn slots(&self, target: Target) -> Vec<Option<VarId>> {
        let slots = match target {
            Target::Procedure(procedure) => self.procedure_slots.get(&procedure),
            Target::Parameter(formal) => {
                self.signature_of(formal).and_then(|it| self.signature_slots.get(&it))
            }
            Target::Library(_) | Target::Jump(_) => None,
        };
        slots.cloned().unwrap_or_default()
    }

    fn invoke(&mut self, target: Target, mut actuals: Vec<Actual>, span: Span) -> Expr {
        let (callee, result) = match target {
            Target::Jump(label) => return Expr::goto(label, span),
            Target::Library(function) => {
                let ty = self.number_type(function != Function::Float);
                let operand = match actuals.pop() {
                    Some(Actual::Value(value)) => self.retyped(value, &ty),
                    _ => Expr::zero(ty, span),
                };
                return self.library(function, operand, span);
            }
            Target::Procedure(procedure) => (
                ir::Callee::Procedure(procedure),
                self.program.procedures[procedure].result.clone(),
            ),
            Target::Parameter(formal) => {
                let result =
                    self.signature_of(formal).map(|it| self.program.signatures[it].result.clone());
                (ir::Callee::Formal(formal), result.unwrap_or(Type::Unit))
            }
        };
        let (mut before, mut copies_back, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (actual, slot) in actuals.into_iter().zip(self.slots(target)) {
            let Some(parameter) = slot else { continue };
            let ty = self.program.variables[parameter].ty.clone();
            arguments.push(match (actual, &ty) {
                (Actual::Value(value), _) => ir::Argument::Value(self.retyped(value, &ty)),
                (Actual::Place(place, given, _), _) if given == ty => {
                    ir::Argument::Reference(place, ty)
                }
                (Actual::Place(place, given, span), _) => {
                    let original = Expr::load(self.pinned(place, &mut before), given, span);
                    self.retyped_copy(original, ty, &mut before, &mut copies_back)
                }
                (Actual::Target(target, span), Type::Procedure(signature)) => {
                    self.procedure_argument(target, *signature, span)
                }
                _ => continue,
            });
        }
        if let Target::Procedure(procedure) = target {
            arguments.extend(self.counter_arguments(procedure, span));
        }
        let call = Expr::call(callee, arguments, result, span);
        if copies_back.is_empty() {
            return call;
        }
        if !call.ty.has_value() {
            before.extend(std::iter::once(call).chain(copies_back));
            return Expr::block(before, Type::Unit, span);
        }
        let result = self.kept("result", call, &mut before);
        before.extend(copies_back);
        after(before, result)
    }

    /// The place with its subscripts worked out once and for all.
    fn pinned(&mut self, mut place: Place, before: &mut Block) -> Place {
        let subscripts: Vec<&mut Expr> = match &mut place {
            Place::Element(_, subscripts) => subscripts.iter_mut().collect(),
            Place::Slice(_, subscripts) => subscripts.iter_mut().flatten().collect(),
            _ => Vec::new(),
        };
        for subscript in
            subscripts.into_iter().filter(|it| !matches!(it.kind, ExprKind::Literal(_)))
        {
            *subscript = self.kept("subscript", subscript.clone(), before);
        }
        place
    }

    /// A variable or array of the other type is passed as a copy, which is then copied back.
    fn retyped_copy(
        &mut self,
        original: Expr,
        ty: Type,
        before: &mut Block,
        copies_back: &mut Block,
    ) -> ir::Argument {
        let span = original.span;
        let retyped = |lowerer: &Self, value: Expr, ty: &Type| match ty.is_array() {
            true => Expr::routine(
                &runtime::RETYPED,
                vec![ir::Argument::Borrowed(value)],
                ty.clone(),
                span,
            ),
            false => lowerer.retyped(value, ty),
        };
        let copy = self.local("retyped", ty.clone(), span);
        before.push(Expr::declare(copy, Some(retyped(self, original.clone(), &ty)), span));
        let restored = retyped(self, self.program.load(copy, span), &original.ty);
        if let ExprKind::Load(place) = original.kind {
            let place = match (place, &original.ty) {
                (Place::Variable(array), Type::Array { rank, .. }) => {
                    Place::Slice(array, vec![None; *rank])
                }
                (place, _) => place,
            };
            copies_back.push(Expr::assign(place, restored, span));
        }
        ir::Argument::Reference(Place::Variable(copy), ty)
    }

    fn procedure_argument(
        &mut self,
        target: Target,
        signature: SignatureId,
        span: Span,
    ) -> ir::Argument {
        if let Target::Parameter(formal) = target
            && self.signature_of(formal) == Some(signature)
        {
            return ir::Argument::Value(self.program.load(formal, span));
        }
        let slots = self.signature_slots.get(&signature).cloned().unwrap_or_default();
        let actuals = slots.into_iter().map(|slot| {
            let Some(parameter) = slot else { return Actual::Nothing };
            let variable = &self.program.variables[parameter];
            match variable.mode {
                Mode::Procedure => Actual::Target(Target::Parameter(parameter), span),
                Mode::Reference => {
                    Actual::Place(Place::Variable(parameter), variable.ty.clone(), span)
                }
                _ => Actual::Value(self.program.load(parameter, span)),
            }
        });
        let actuals = actuals.collect();
        let (call, result) =
            (self.invoke(target, actuals, span), &self.program.signatures[signature].result);
        let body = match result.has_value() && call.ty == Type::Unit {
            true => vec![call, super::run_error("this procedure gives no value", span)],
            false => vec![self.retyped(call, result)],
        };
        ir::Argument::Lambda(Lambda { signature, body })
    }
}
