//! Rewrites calls and parameters into the forms that [`super::sharing`] chose.

use std::collections::BTreeSet;

use super::effects::{Effects, Facts};
use super::sharing::{OBSERVABLE, Sharing};
use super::{Forms, NameForm};
use crate::query::rename;
use crate::walk::rewrite;
use crate::{
    Argument, Block, Call, Callee, Effect, Expr, ExprKind, Lambda, Mode, Owner, Part, Place,
    Program, RoutineForm, Type, VarId,
};

/// Turns the name parameters of this form into ordinary ones.
pub(super) fn settle_names(program: &mut Program, sharing: &Sharing, form: NameForm) {
    let is_settled = |parameter: &VarId| sharing.forms.get(parameter) == Some(&form);
    if !sharing.forms.values().any(|&chosen| chosen == form) {
        return;
    }
    program.edit_in_parallel(|program, _, body| {
        rewrite(body, &mut |e| {
            let ExprKind::Call(call) = &mut e.kind else { return };
            let parameters = program.parameters_of(&call.callee);
            for (argument, parameter) in call.arguments.iter_mut().zip(parameters) {
                let Argument::Thunk(getter, _) = argument else { continue };
                if !is_settled(parameter) {
                    continue;
                }
                let ty = program.variables[*parameter].ty.clone();
                let place = crate::query::only_code(getter).and_then(Expr::as_place);
                *argument = match place {
                    Some(place) if form == NameForm::Reference => {
                        Argument::Reference(place.clone(), ty)
                    }
                    _ if getter.len() == 1 => Argument::Value(getter[0].take()),
                    _ => Argument::Value(Expr::block(std::mem::take(getter), ty, e.span)),
                };
            }
        });
    });
    for parameter in sharing.forms.keys().filter(|parameter| is_settled(parameter)) {
        let mode = if form == NameForm::Value { Mode::Value } else { Mode::Reference };
        program.variables[*parameter].mode = mode;
    }
}

/// Leaves no `Copied` argument and no `Part`, and no value parameter that is a cell.
pub(super) fn lower_arguments(
    program: &mut Program,
    facts: &Facts,
    sharing: &mut Sharing,
    forms: Forms,
) {
    let views = super::plan::views(program);
    program.edit_bodies(|program, id, body| {
        let mut lowering = Lowering { program, facts, sharing, views: &views, forms };
        rewrite(body, &mut |e| lowering.lower(e));
        let parameters = lowering.program.procedures[id].parameters.clone();
        let cells =
            parameters.into_iter().filter(|p| lowering.sharing.shared.contains(p)).collect();
        // Inner procedures know the variable, so it is the parameter that gets a new identity.
        for variable in lowering.by_value(cells) {
            let Lowering { program, .. } = &mut lowering;
            let parameter = program.variables.push(program.variables[variable].clone());
            program.variables[variable].mode = Mode::Local;
            let slots = program.procedures[id].parameters.iter_mut();
            slots.filter(|slot| **slot == variable).for_each(|slot| *slot = parameter);
            let span = program.variables[variable].span;
            body.insert(0, Expr::declare(variable, Some(program.load(parameter, span)), span));
        }
    });
    let parameters = program.signatures.values().flat_map(|signature| &signature.parameters);
    for parameter in parameters.filter(|&&p| program.variables[p].mode == Mode::Value) {
        sharing.shared.remove(parameter);
    }
}

struct Lowering<'a> {
    program: &'a mut Program,
    facts: &'a Facts,
    sharing: &'a mut Sharing,
    views: &'a BTreeSet<VarId>,
    forms: Forms,
}

impl Lowering<'_> {
    fn by_value(&self, mut parameters: Vec<VarId>) -> Vec<VarId> {
        parameters.retain(|&parameter| self.program.variables[parameter].mode == Mode::Value);
        parameters
    }

    fn lower(&mut self, expr: &mut Expr) {
        let span = expr.span;
        if self.is_owner_overtaken(expr) {
            let device = Some(self.program.device);
            let mut operands = expr.operands_mut();
            operands.retain(|e| !e.is_literal() && e.as_variable() != device);
            let mut body: Block =
                operands.into_iter().map(|e| super::order::hoist(self.program, e, None)).collect();
            let ty = expr.ty.clone();
            body.push(self.lowered(expr.take()));
            *expr = Expr::block(body, ty, span);
            return;
        }
        match &mut expr.kind {
            ExprKind::Load(Place::Part(part)) => {
                let Part { owner, getter, sizes, operands, .. } = *part.clone();
                let receiver = match owner {
                    Owner::Place(place, ty) => self.lowered(Expr::load(place, ty, span)),
                    Owner::Handle(handle) => handle,
                };
                let arguments = std::iter::once(Argument::Borrowed(receiver))
                    .chain(operands.into_iter().map(Argument::Value));
                *expr = Expr::call(
                    Callee::Routine(getter, sizes),
                    arguments.collect(),
                    expr.ty.clone(),
                    span,
                );
            }
            ExprKind::Assign(Place::Part(part), value) => {
                let Part { owner, setter, sizes, operands, .. } = *part.clone();
                let receiver = match owner {
                    Owner::Place(place, ty) => Argument::Reference(place, ty),
                    Owner::Handle(handle) => Argument::Borrowed(handle),
                };
                let values = operands.into_iter().chain([value.take()]).map(Argument::Value);
                let arguments = std::iter::once(receiver).chain(values).collect();
                *expr = self.lowered(Expr::call(
                    Callee::Routine(setter, sizes),
                    arguments,
                    Type::Unit,
                    span,
                ));
            }
            ExprKind::StoredProcedure(lambda) => self.copy_parameters(lambda),
            ExprKind::Call(_) => self.lower_call(expr),
            _ => {}
        }
    }

    /// A part's owner is looked at last, but as a routine's receiver it would come first.
    fn is_owner_overtaken(&self, expr: &Expr) -> bool {
        let (part, value) = match &expr.kind {
            ExprKind::Load(Place::Part(part)) => (part, None),
            ExprKind::Assign(Place::Part(part), value) => (part, Some(&**value)),
            _ => return false,
        };
        let Owner::Place(owner, ty) = &part.owner else { return false };
        let own = self.facts.of(self.program, &Expr::load(owner.clone(), ty.clone(), expr.span));
        part.operands.iter().chain(value).any(|operand| {
            let later = self.facts.of(self.program, operand);
            !self.sharing.is_pure(self.program, &later)
                && self.sharing.interfere(self.program, &own, &later)
        })
    }

    fn lowered(&mut self, mut expr: Expr) -> Expr {
        self.lower(&mut expr);
        expr
    }

    /// A signature's parameters belong to all its lambdas, so one that changes them takes a copy.
    fn copy_parameters(&mut self, lambda: &mut Lambda) {
        let parameters = self.program.signatures[lambda.signature].parameters.clone();
        let writes = self.facts.of_all(self.program, &lambda.body).writes;
        for parameter in self.by_value(parameters).into_iter().filter(|p| writes.contains(p)) {
            let copy = self.program.twin(parameter);
            if self.sharing.shared.contains(&parameter) {
                self.sharing.shared.insert(copy);
            }
            rename(&mut lambda.body, &|variable| (variable == parameter).then_some(copy));
            let span = self.program.variables[parameter].span;
            lambda
                .body
                .insert(0, Expr::declare(copy, Some(self.program.load(parameter, span)), span));
        }
    }

    fn lower_call(&mut self, expr: &mut Expr) {
        let span = expr.span;
        let ExprKind::Call(call) = &mut expr.kind else { return };
        let mut copies = BTreeSet::new();
        for position in 0..call.arguments.len() {
            if let Argument::Lambda(lambda) = &mut call.arguments[position] {
                self.copy_parameters(lambda);
            }
            if self.needs_copy(call, position) {
                copies.insert(position);
            }
        }
        for (position, argument) in call.arguments.iter_mut().enumerate() {
            if let Argument::Copied(place, ty) = argument
                && !copies.contains(&position)
            {
                *argument = Argument::Reference(place.clone(), ty.clone());
            }
        }
        if copies.is_empty() {
            return;
        }
        let (mut body, copies_back) = self.copy_arguments(call, &copies, span);
        let ty = expr.ty.clone();
        if ty.has_value() {
            let result = self.program.add_variable("result", ty.clone(), Mode::Local, span);
            body.push(Expr::declare(result, Some(expr.take()), span));
            body.extend(copies_back.into_iter().chain([self.program.load(result, span)]));
        } else {
            body.extend(std::iter::once(expr.take()).chain(copies_back));
        }
        *expr = Expr::block(body, if ty.has_value() { ty } else { Type::Unit }, span);
    }

    /// Whether the callee has to work on a copy, since lending the place would show or not compile.
    fn needs_copy(&self, call: &Call, position: usize) -> bool {
        let (program, sharing) = (&*self.program, &*self.sharing);
        let parameter = program.parameters_of(&call.callee).get(position).copied();
        let place = match (&call.arguments[position], parameter) {
            (Argument::Copied(place, _), _) | (Argument::Reference(place, _), None) => place,
            _ => return false,
        };
        let (Place::Variable(root) | Place::Element(root, _) | Place::Slice(root, _)) = *place
        else {
            return true;
        };
        if matches!(call.callee, Callee::Routine(routine, _) if routine.form == RoutineForm::Macro)
        {
            return false;
        }
        if sharing.shared.contains(&root) || sharing.is_closure(program, root) {
            return true;
        }
        let mut others = self.facts.of_callee(program, &call.callee);
        let mut values = Effects::default();
        for (_, argument) in
            call.arguments.iter().enumerate().filter(|&(other, _)| other != position)
        {
            others.add(&self.facts.of_closure(program, argument));
            others.writes.extend(argument.place().and_then(Place::root));
            match argument {
                Argument::Value(e) | Argument::Borrowed(e) => {
                    values.add(&self.facts.of(program, e))
                }
                _ => argument
                    .place()
                    .iter()
                    .for_each(|p| values.add(&self.facts.of_operands(program, p))),
            }
        }
        let Some(parameter) = parameter else {
            let is_part = matches!(place, Place::Slice(..))
                || matches!(place, Place::Variable(_)) && self.views.contains(&root);
            return is_part || others.touches(root);
        };
        let finding = self.facts.of_operands(program, place);
        let is_lent_twice = others.touches(root) || values.writes.contains(&root);
        others.add(&values);
        others.writes.insert(root);
        let flags = sharing.resolve(program, &others);
        let fails_early = program.variables[parameter].mode == Mode::Result
            && !matches!(place, Place::Variable(_))
            && flags.meets(OBSERVABLE);
        self.forms == Forms::General
            || is_lent_twice
            || fails_early
            || sharing.shared.contains(&parameter) && !program.variables[parameter].ty.is_copy()
            || flags.meets(Effect::RAISES | Effect::BRANCHES)
            || !sharing.is_pure(program, &finding)
            || sharing.disturbs(program, &others, &finding)
            || self.is_found_through_earlier_result(call, position)
    }

    /// Results are stored in order, so one must not change early if an earlier one's place uses it.
    fn is_found_through_earlier_result(&self, call: &Call, position: usize) -> bool {
        let root = call.arguments[position].place().and_then(Place::root);
        let mut earlier = call.arguments[..position].iter().filter_map(Argument::place);
        root.is_some_and(|root| {
            earlier.any(|p| self.facts.of_operands(self.program, p).touches(root))
        })
    }

    /// The statements that go before the call and after it. Earlier arguments keep their turn.
    fn copy_arguments(
        &mut self,
        call: &mut Call,
        copies: &BTreeSet<usize>,
        span: algolx_source::Span,
    ) -> (Block, Block) {
        let parameters = self.program.parameters_of(&call.callee).to_vec();
        let (mut before, mut after) = (Block::new(), Block::new());
        for position in 0..=copies.last().copied().unwrap_or(0) {
            let parameter = parameters.get(position).copied();
            let mut later = Effects::default();
            for place in copies.range(position..).filter_map(|&copy| call.arguments[copy].place()) {
                later.add(
                    &self.facts.of(self.program, &Expr::load(place.clone(), Type::Unit, span)),
                );
            }
            let argument = &mut call.arguments[position];
            let is_copy = copies.contains(&position);
            let mut operands = Vec::new();
            match argument {
                Argument::Value(e) | Argument::Borrowed(e) => operands.push(e),
                Argument::Reference(place, _) => place.operands_mut(&mut |e| operands.push(e)),
                _ => {}
            }
            for operand in operands.into_iter().filter(|e| !matches!(e.ty, Type::Procedure(_))) {
                let own = self.facts.of(self.program, operand);
                let is_stable =
                    operand.is_literal() || operand.as_variable() == Some(self.program.device);
                let has_work = !self.sharing.is_pure(self.program, &own);
                if !is_stable
                    && (is_copy || has_work || self.sharing.interfere(self.program, &own, &later))
                {
                    before.push(super::order::hoist(self.program, operand, None));
                }
            }
            let (Argument::Copied(place, ty) | Argument::Reference(place, ty)) = argument else {
                continue;
            };
            if !is_copy {
                continue;
            }
            let name = match (&*place, place.root()) {
                (Place::Field(_, field), _) => self.program.fields[*field].name.clone(),
                (_, Some(root)) => format!("new_{}", self.program.variables[root].name),
                _ => "copy".to_owned(),
            };
            let copy = self.program.add_variable(&name, ty.clone(), Mode::Local, span);
            if parameter.is_some_and(|parameter| self.sharing.shared.contains(&parameter)) {
                self.sharing.shared.insert(copy);
            }
            let is_result =
                parameter.is_some_and(|p| self.program.variables[p].mode == Mode::Result);
            let first =
                (!is_result).then(|| self.lowered(Expr::load(place.clone(), ty.clone(), span)));
            before.push(Expr::declare(copy, first, span));
            let target = match (std::mem::replace(place, Place::Variable(copy)), &*ty) {
                (Place::Variable(array), Type::Array { rank, .. }) => {
                    Place::Slice(array, vec![None; *rank])
                }
                (place, _) => place,
            };
            after.push(self.lowered(Expr::assign(target, self.program.load(copy, span), span)));
            *argument = Argument::Reference(Place::Variable(copy), ty.clone());
        }
        (before, after)
    }
}
