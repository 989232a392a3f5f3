//! Gives each external procedure parameters that do not depend on how the program calls it, since
//! the user writes its body: a value, or else a variable that it may change.

use std::collections::BTreeSet;

use super::order::hoist;
use crate::walk::rewrite;
use crate::{
    Argument, BinaryOp, Block, Call, Callee, Expr, ExprKind, Mode, Nesting, Place, Program, Type,
    VarId,
};

pub(super) fn settle_externals(program: &mut Program) {
    let externals = program.procedures.values().filter(|p| p.nesting == Nesting::External);
    let parameters: Vec<_> = externals.flat_map(|external| &external.parameters).copied().collect();
    if parameters.is_empty() {
        return;
    }
    let mut fixed = program.control_variables();
    fixed.extend(program.constants.iter().map(|constant| constant.variable));
    for parameter in parameters {
        let mode = &mut program.variables[parameter].mode;
        if matches!(mode, Mode::Name | Mode::Result) {
            *mode = Mode::Reference;
        }
    }
    program.edit_bodies(|program, _, body| rewrite(body, &mut |e| settle_call(program, &fixed, e)));
}

/// `fixed` has the variables that nothing may assign.
fn settle_call(program: &mut Program, fixed: &BTreeSet<VarId>, expr: &mut Expr) {
    let ExprKind::Call(call) = &mut expr.kind else { return };
    let Callee::Procedure(id) = call.callee else { return };
    if program.procedures[id].nesting != Nesting::External {
        return;
    }
    let (mut before, mut after) = (Block::new(), Block::new());
    for position in 0..call.arguments.len() {
        let (earlier, rest) = call.arguments.split_at_mut(position);
        let Argument::Name(actual) = &mut rest[0] else { continue };
        let (place, ty) = (actual.as_place().cloned(), actual.ty.clone());
        let root = place.as_ref().and_then(Place::root);
        // The caller's own name parameter may stand for an expression, which cannot be assigned.
        let is_passed_on = root.is_some_and(|root| program.variables[root].mode == Mode::Name)
            && matches!(ty, Type::Number(_) | Type::Bool);
        let place = place.filter(|_| root.is_none_or(|root| !fixed.contains(&root)));
        if place.is_none() || is_passed_on {
            before.extend(hoist_values(program, earlier));
            let parameter = program.procedures[id].parameters[position];
            let name = program.variables[parameter].name.clone();
            if let Some(place) = place {
                before.push(hoist(program, actual, None));
                let old = actual.clone();
                before.push(hoist(program, actual, Some(&name)));
                after.push(store_if_changed(place, actual.clone(), old));
            } else {
                before.push(hoist(program, actual, Some(&name)));
            }
        }
        if let Some(place) = actual.as_place() {
            rest[0] = Argument::Copied(place.clone(), ty);
        }
    }
    copy_unless_aliased(call);
    if before.is_empty() {
        return;
    }
    let (ty, span) = (expr.ty.clone(), expr.span);
    if ty.has_value() && !after.is_empty() {
        before.push(hoist(program, expr, Some("answer")));
        after.push(expr.take());
    } else {
        before.push(expr.take());
    }
    before.append(&mut after);
    *expr = Expr::block(before, ty, span);
}

/// Keeps the value arguments ahead of one that is moved out of the call.
fn hoist_values(program: &mut Program, arguments: &mut [Argument]) -> Block {
    let values = arguments.iter_mut().filter_map(|argument| match argument {
        Argument::Value(value) if value.contains(&Expr::is_active_call) => Some(value),
        _ => None,
    });
    values.map(|value| hoist(program, value, None)).collect()
}

fn store_if_changed(place: Place, new: Expr, old: Expr) -> Expr {
    let span = new.span;
    let changed = Expr::binary(BinaryOp::NotEqual, new.clone(), old);
    Expr::conditional(changed, vec![Expr::assign(place, new, span)], Block::new(), Type::Unit, span)
}

/// A copy keeps the parameter from becoming a cell, and is made only where it is needed. But of
/// two copies of one array only the last would be kept, so those arguments stay references.
fn copy_unless_aliased(call: &mut Call) {
    let array = |argument: &Argument| match argument {
        Argument::Reference(place, Type::Array { .. }) => place.root(),
        _ => None,
    };
    let arrays: Vec<_> = call.arguments.iter().filter_map(array).collect();
    for argument in &mut call.arguments {
        let own = array(argument);
        if let Argument::Reference(place, ty) = argument
            && arrays.iter().filter(|other| Some(**other) == own).count() < 2
        {
            *argument = Argument::Copied(place.clone(), ty.clone());
        }
    }
}
