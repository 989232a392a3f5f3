//! The names of the crate's items.

use std::collections::BTreeMap;

use algolx_ir::{
    Callee, ClassId, ExprKind, FamilyId, FieldId, LabelId, Lowered, Nesting, Plan, ProcId, Program,
    RoutineForm, SignatureId, Storage, Table, Type, VarId,
};
use syn::Ident;

use crate::identifiers::{Namespace, Style};

/// What the prelude, the runtime's root and the generated items call their types and variants.
const TYPES: &[&str] = &[
    "Accessors",
    "Activation",
    "Array",
    "Box",
    "Cell",
    "Clone",
    "CloneCell",
    "Copy",
    "Debug",
    "Default",
    "Err",
    "Fault",
    "Fn",
    "FnMut",
    "From",
    "Jump",
    "JumpingName",
    "Name",
    "None",
    "Ok",
    "Option",
    "Rc",
    "Read",
    "ReadOnly",
    "Ref",
    "Result",
    "RunError",
    "Some",
    "State",
    "Stored",
    "View",
    "ViewMut",
    "Write",
];

/// Methods that Rust programmers, and clippy, expect only from a standard trait or convention.
const TRAIT_METHODS: &[&str] = &[
    "borrow", "clone", "cmp", "default", "deref", "drop", "eq", "hash", "index", "len", "new",
    "next",
];

pub(crate) struct Names {
    pub procedures: BTreeMap<ProcId, Ident>,
    /// Constants, and the fields of the state struct.
    pub variables: BTreeMap<VarId, Ident>,
    pub classes: Table<ClassId, Ident>,
    pub families: Table<FamilyId, Ident>,
    pub fields: BTreeMap<FieldId, Ident>,
    pub stored: BTreeMap<SignatureId, Ident>,
    /// The variants of the `Jump` enum, and whether each carries an activation.
    pub jumps: BTreeMap<LabelId, (Ident, bool)>,
    pub machines: BTreeMap<LabelId, Machine>,
}

/// The enum of a state machine.
pub(crate) struct Machine {
    pub name: Ident,
    pub states: Vec<(LabelId, Ident)>,
}

impl Names {
    pub fn new(program: &Program, plan: &Plan) -> Self {
        let imported = imported_names(program);
        let mut types = Namespace::reserving(TYPES.iter().chain(&imported).copied());
        let classes = program.classes.map(|class| types.add(Style::Camel, &class.name));
        let families = program.families.map(|family| match family.classes.as_slice() {
            [class] => classes[*class].clone(),
            [first, second] => {
                types.add(Style::Camel, &format!("{}_or_{}", classes[*first], classes[*second]))
            }
            _ => types.add(Style::Camel, "record"),
        });
        let mut fields = BTreeMap::new();
        for class in program.classes.values() {
            let mut names = Namespace::default();
            fields.extend(
                class
                    .fields
                    .iter()
                    .map(|&id| (id, names.add(Style::Snake, &program.fields[id].name))),
            );
        }
        let mut members = Namespace::default();
        let mut variables = BTreeMap::new();
        let mut stored = BTreeMap::new();
        for (id, variable) in program.variables.iter() {
            match plan.variables[id].storage {
                Storage::Constant => {
                    variables.insert(id, types.add(Style::Shouting, &variable.name))
                }
                Storage::Field => variables.insert(id, members.add(Style::Snake, &variable.name)),
                _ => None,
            };
        }
        for ty in all_types(program) {
            if let Type::StoredProcedure(signature) = ty {
                stored.entry(*signature).or_insert_with(|| types.add(Style::Camel, "routine"));
            }
        }
        let mut names = Self {
            procedures: procedure_names(program, plan, &imported),
            variables,
            classes,
            families,
            fields,
            stored,
            jumps: BTreeMap::new(),
            machines: BTreeMap::new(),
        };
        names.name_labels(program, &mut types);
        names
    }

    fn name_labels(&mut self, program: &Program, types: &mut Namespace) {
        let mut jumps = Namespace::default();
        for procedure in program.procedures.values() {
            for statement in &procedure.body {
                statement.walk(&mut |e| match e.as_lowered() {
                    Some(Lowered::Raise(label, activation)) => {
                        let name = &program.labels[*label].name;
                        self.jumps.entry(*label).or_insert_with(|| {
                            (jumps.add(Style::Camel, name), activation.is_some())
                        });
                    }
                    Some(Lowered::Dispatch { label, arms, .. }) => {
                        let mut variants = Namespace::default();
                        let name = |&(state, _): &(LabelId, _)| {
                            (state, variants.add(Style::Camel, &program.labels[state].name))
                        };
                        let states = arms.iter().map(name).collect();
                        let name = types.add(Style::Camel, &format!("{}_step", procedure.name));
                        self.machines.insert(*label, Machine { name, states });
                    }
                    _ => {}
                });
            }
        }
    }
}

/// Outermost procedures choose first, since theirs are the public names.
fn procedure_names(program: &Program, plan: &Plan, imported: &[&str]) -> BTreeMap<ProcId, Ident> {
    let mut functions =
        Namespace::reserving(imported.iter().copied().chain(["check_stack", "no_jump", "run"]));
    let mut methods = Namespace::default();
    let mut order: Vec<_> = program.procedures.iter().collect();
    order.sort_by_key(|(_, procedure)| procedure.nesting == Nesting::Inner);
    let name = |(id, procedure): (ProcId, &algolx_ir::Procedure)| {
        let name = Style::Snake.apply(&procedure.name);
        let name = if plan.procedures[id].receiver.is_none() {
            functions.add(Style::Snake, &name)
        } else if TRAIT_METHODS.contains(&name.as_str())
            || ["to_", "into_", "from_"].iter().any(|p| name.starts_with(p))
        {
            methods.add(Style::Snake, &format!("do_{name}"))
        } else {
            methods.add(Style::Snake, &name)
        };
        (id, name)
    };
    order.into_iter().map(name).collect()
}

/// Every type in the program, with those that they are made of.
fn all_types(program: &Program) -> Vec<&Type> {
    let mut pending: Vec<&Type> = program.variables.values().map(|variable| &variable.ty).collect();
    pending.extend(program.fields.values().map(|field| &field.ty));
    pending.extend(program.procedures.values().map(|procedure| &procedure.result));
    program.walk(&mut |e| {
        if e.ty.has_value() && e.as_place().is_none() && pending.last() != Some(&&e.ty) {
            pending.push(&e.ty);
        }
    });
    let mut all = Vec::new();
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Array { element, .. } => pending.push(element),
            Type::Library(_, arguments) => {
                pending.extend(arguments.iter().filter_map(|argument| match argument {
                    algolx_ir::TypeArgument::Type(ty) => Some(ty),
                    algolx_ir::TypeArgument::Size(_) => None,
                }))
            }
            _ => {}
        }
        all.push(ty);
    }
    all
}

/// The first segment of the name by which a routine is imported.
pub(crate) fn imported_name(callee: &Callee) -> Option<&'static str> {
    match callee {
        Callee::Routine(routine, _) if routine.form != RoutineForm::Method => {
            routine.name.split("::").next()
        }
        _ => None,
    }
}

fn imported_names(program: &Program) -> Vec<&'static str> {
    let mut names: Vec<_> = all_types(program)
        .into_iter()
        .filter_map(|ty| match ty {
            Type::Number(number) => Some(number.name),
            Type::Library(library, _) => Some(library.name),
            _ => None,
        })
        .collect();
    let mut visit = |e: &algolx_ir::Expr| {
        if let ExprKind::Call(call) = &e.kind {
            names.extend(imported_name(&call.callee));
        }
    };
    program.walk(&mut visit);
    program.constants.iter().for_each(|constant| constant.value.walk(&mut visit));
    names.sort_unstable();
    names.dedup();
    names
}
