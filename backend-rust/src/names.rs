//! The names of the crate's items.

use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{
    ClassId, FamilyId, FieldId, LabelId, Nesting, Plan, ProcId, Program, SignatureId, Storage,
    Table, VarId,
};
use syn::Ident;

use crate::census::Census;
use crate::identifiers::{Namespace, Style};
use crate::locals::STATE;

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
    /// The names of the procedures that are not methods.
    pub functions: BTreeSet<String>,
    /// Constants, and the fields of the state struct.
    pub variables: BTreeMap<VarId, Ident>,
    pub classes: Table<ClassId, Ident>,
    pub families: Table<FamilyId, Ident>,
    pub fields: BTreeMap<FieldId, Ident>,
    pub stored: BTreeMap<SignatureId, Ident>,
    /// The formal procedures' types that have names.
    pub formals: BTreeMap<SignatureId, Ident>,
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
    pub fn new(program: &Program, plan: &Plan, census: &Census) -> Self {
        let mut types = Namespace::reserving(TYPES.iter().chain(&census.imported).copied());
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

        for (id, variable) in program.variables.iter() {
            match plan.variables[id].storage {
                Storage::Constant => {
                    variables.insert(id, types.add(Style::Shouting, &variable.name))
                }
                Storage::Field => variables.insert(id, members.add(Style::Snake, &variable.name)),
                _ => None,
            };
        }
        let stored =
            census.stored.iter().map(|&id| (id, types.add(Style::Camel, "routine"))).collect();
        let formal = |(&signature, &parameter): (_, &VarId)| {
            (
                signature,
                types.add(Style::Camel, &format!("{}_fn", program.variables[parameter].name)),
            )
        };
        let formals = census.unwieldy.iter().map(formal).collect();
        let procedures = procedure_names(program, plan, census);
        let functions =
            procedures.iter().filter(|(id, _)| plan.procedures[**id].receiver.is_none());
        let functions = functions.map(|(_, name)| name.to_string()).collect();
        let mut names = Self {
            procedures,
            functions,
            variables,
            classes,
            families,
            fields,
            stored,
            formals,
            jumps: BTreeMap::new(),
            machines: BTreeMap::new(),
        };
        names.name_labels(program, census, &mut types);
        names
    }

    fn name_labels(&mut self, program: &Program, census: &Census, types: &mut Namespace) {
        let mut jumps = Namespace::default();
        for &(label, has_activation) in &census.jumps {
            let name = &program.labels[label].name;
            self.jumps
                .entry(label)
                .or_insert_with(|| (jumps.add(Style::Camel, name), has_activation));
        }
        for (label, procedure, states) in &census.machines {
            let mut variants = Namespace::default();
            let name =
                |&state: &LabelId| (state, variants.add(Style::Camel, &program.labels[state].name));
            let states = states.iter().map(name).collect();
            let name =
                types.add(Style::Camel, &format!("{}_step", program.procedures[*procedure].name));
            self.machines.insert(*label, Machine { name, states });
        }
    }
}

/// Outermost procedures choose first, since theirs are the public names.
fn procedure_names(program: &Program, plan: &Plan, census: &Census) -> BTreeMap<ProcId, Ident> {
    let own =
        ["check_stack", "no_jump", "run"].into_iter().chain(census.has_state.then_some(STATE));
    let mut functions = Namespace::reserving(census.imported.iter().copied().chain(own));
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
