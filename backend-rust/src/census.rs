//! What has to be known of the whole program before any one function is written.

use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{
    Callee, ClassId, ClosureKind, Expr, ExprKind, LabelId, Lowered, Plan, ProcId, Program,
    RoutineForm, SignatureId, Storage, Type, TypeArgument, VarId,
};
use algolx_source::in_parallel;

use crate::lints::value_with;

/// A little under the weight at which clippy asks for a type to be named.
const HEAVIEST_TYPE: usize = 220;

#[derive(Default)]
pub(crate) struct Census {
    /// In how many places a record of each class is made.
    pub record_makers: BTreeMap<ClassId, usize>,
    /// The classes of which some record leaves fields to `Default`.
    pub defaulted: BTreeSet<ClassId>,
    /// The constants that any code names.
    pub used: BTreeSet<VarId>,
    /// The values of the constants that are the host's numbers.
    pub constants: BTreeMap<VarId, f64>,
    /// The names of the runtime's types and routines.
    pub imported: BTreeSet<&'static str>,
    pub stored: BTreeSet<SignatureId>,
    /// Each jump out of a procedure, and whether it carries an activation.
    pub jumps: Vec<(LabelId, bool)>,
    /// Each state machine, with its procedure and its states.
    pub machines: Vec<(LabelId, ProcId, Vec<LabelId>)>,
    pub has_state: bool,
    /// The signatures whose types are too long to be read in a heading, each with a parameter that has it.
    pub unwieldy: BTreeMap<SignatureId, VarId>,
}

impl Census {
    pub fn new(program: &Program, plan: &Plan) -> Self {
        let numbers = program.constants.iter().filter(|constant| constant.value.ty.is_primitive());
        let mut census = Self {
            constants: numbers
                .filter_map(|c| Some((c.variable, value_with(&c.value, &|_| None)?)))
                .collect(),
            has_state: plan.procedures.values().any(|plan| plan.receiver.is_some()),
            ..Self::default()
        };
        let parts = in_parallel(program.procedures.iter(), |(id, procedure)| {
            let mut part = Self::default();
            part.count_type(&procedure.result);
            procedure.body.iter().for_each(|code| code.walk(&mut |e| part.count(plan, id, e)));
            part
        });
        parts.into_iter().for_each(|part| census.add(part));
        for constant in &program.constants {
            constant.value.walk(&mut |e| census.count(plan, program.main, e));
        }
        for (id, variable) in program.variables.iter() {
            census.count_type(&variable.ty);
            if let Type::Procedure(signature) = variable.ty
                && matches!(
                    plan.variables[id].storage,
                    Storage::Closure { kind: ClosureKind::Dynamic, .. }
                )
                && weight(program, plan, signature, 1) > HEAVIEST_TYPE
            {
                census.unwieldy.entry(signature).or_insert(id);
            }
        }
        program.fields.values().for_each(|field| census.count_type(&field.ty));
        census
    }

    fn add(&mut self, part: Self) {
        for (class, count) in part.record_makers {
            *self.record_makers.entry(class).or_default() += count;
        }
        self.defaulted.extend(part.defaulted);
        self.used.extend(part.used);
        self.imported.extend(part.imported);
        self.stored.extend(part.stored);
        self.jumps.extend(part.jumps);
        self.machines.extend(part.machines);
    }

    fn count(&mut self, plan: &Plan, procedure: ProcId, expr: &Expr) {
        match (&expr.kind, expr.as_lowered()) {
            (ExprKind::Load(_), _) => {
                let is_constant = |v: &VarId| plan.variables[*v].storage == Storage::Constant;
                return self.used.extend(expr.as_variable().filter(is_constant));
            }
            (ExprKind::Call(call), _) => self.imported.extend(imported_name(&call.callee)),
            (ExprKind::NewRecord(class, values), _) => {
                *self.record_makers.entry(*class).or_default() += 1;
                self.defaulted.extend(crate::records::has_defaults(values).then_some(*class));
            }
            (_, Some(Lowered::Raise(label, activation))) => {
                self.jumps.push((*label, activation.is_some()));
            }
            (_, Some(Lowered::Dispatch { label, arms, .. })) => {
                let states = arms.iter().map(|(state, _)| *state).collect();
                self.machines.push((*label, procedure, states));
            }
            _ => {}
        }
        self.count_type(&expr.ty);
    }

    fn count_type(&mut self, ty: &Type) {
        match ty {
            Type::Number(number) => self.imported.extend([number.name]),
            Type::Array { element, .. } => self.count_type(element),
            Type::StoredProcedure(signature) => self.stored.extend([*signature]),
            Type::Library(library, arguments) => {
                self.imported.insert(library.name);
                for argument in arguments {
                    if let TypeArgument::Type(ty) = argument {
                        self.count_type(ty);
                    }
                }
            }
            _ => {}
        }
    }
}

/// As clippy weighs `&dyn Fn(..)`: each type by its depth, and a function as two.
fn weight(program: &Program, plan: &Plan, id: SignatureId, depth: usize) -> usize {
    fn of_value(ty: &Type, depth: usize) -> usize {
        match ty {
            Type::Unit => 0,
            Type::Array { element, .. } => 10 * depth + of_value(element, depth + 1),
            Type::Reference(_) => 20 * depth + 10,
            _ => 10 * depth,
        }
    }
    let of_result =
        |ty, raises, depth: usize| if raises { 30 * depth + 20 } else { of_value(ty, depth) };
    let of_parameter = |&parameter: &VarId| {
        let ty = &program.variables[parameter].ty;
        match (ty, plan.variables[parameter].storage) {
            (Type::Procedure(inner), _) if depth < 8 => weight(program, plan, *inner, depth + 2),
            (_, Storage::Closure { raises, .. }) => {
                30 * depth + 70 + of_result(ty, raises, depth + 3)
            }
            (_, Storage::Shared) => 10 * depth + 20 + of_value(ty, depth + 3),
            _ => of_value(ty, depth + 2),
        }
    };
    let signature = &program.signatures[id];
    let result = of_result(&signature.result, plan.raising_signatures.contains(&id), depth + 1);
    30 * depth + 10 + result + signature.parameters.iter().map(of_parameter).sum::<usize>()
}

/// The first segment of the name by which a routine is imported.
pub(crate) fn imported_name(callee: &Callee) -> Option<&'static str> {
    match callee {
        Callee::Routine(routine, _) if routine.form != RoutineForm::Method => {
            routine.name.split(':').next()
        }
        _ => None,
    }
}
