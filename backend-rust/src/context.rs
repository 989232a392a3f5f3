//! What all parts of one crate share while it is written.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{Analysed, ClassId, Expr, ExprKind, Plan, Program, VarId};
use quote::{format_ident, quote};
use syn::{Ident, Item, Path, parse_quote};

use crate::lints::value_with;
use crate::names::Names;
use crate::text::Marks;

pub(crate) const RUNTIME: &str = "algolx_runtime";

pub(crate) struct Context<'a> {
    pub program: &'a Program,
    pub plan: &'a Plan,
    pub names: Names,
    pub marks: Marks,
    /// In how many places a record of each class is made.
    pub record_makers: BTreeMap<ClassId, usize>,
    /// The classes of which some record leaves fields to `Default`.
    pub defaulted: BTreeSet<ClassId>,
    /// The variables that any code names.
    pub used: BTreeSet<VarId>,
    /// The values of the constants that are the host's numbers.
    pub constants: BTreeMap<VarId, f64>,

    /// The module that each imported name comes from.
    imports: RefCell<BTreeMap<String, String>>,
    fault: Cell<Option<&'static str>>,
}

impl<'a> Context<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        let Analysed { program, plan, .. } = analysed;
        let numbers = program.constants.iter().filter(|constant| constant.value.ty.is_primitive());
        let (mut record_makers, mut used) = (BTreeMap::new(), BTreeSet::new());
        let mut defaulted = BTreeSet::new();
        let mut survey = |e: &Expr| {
            used.extend(e.as_variable());
            if let ExprKind::NewRecord(class, values) = &e.kind {
                *record_makers.entry(*class).or_default() += 1;
                defaulted.extend(crate::records::has_defaults(values).then_some(*class));
            }
        };
        program.walk(&mut survey);
        program.constants.iter().for_each(|constant| constant.value.walk(&mut survey));
        Self {
            program,
            plan,
            names: Names::new(program, plan),
            marks: Marks::default(),
            imports: RefCell::default(),
            fault: Cell::new(None),

            record_makers,
            defaulted,
            used,
            constants: numbers
                .filter_map(|c| Some((c.variable, value_with(&c.value, &|_| None)?)))
                .collect(),
        }
    }

    /// Notes something that the analyses should not have left, and gives a stand-in for it.
    pub fn unsupported(&self, what: &'static str) -> syn::Expr {
        self.fault.set(self.fault.get().or(Some(what)));
        parse_quote!(())
    }

    pub fn fault(&self) -> Option<&'static str> {
        self.fault.get()
    }

    /// An item of the runtime, such as `Int` or `Phrase::Skip`.
    pub fn runtime(&self, module: &str, name: &str) -> Path {
        let module =
            if module.is_empty() { RUNTIME.to_owned() } else { format!("{RUNTIME}::{module}") };
        self.import(&module, name)
    }

    /// The shortest path to an item, whose first segment is imported unless that name is taken.
    pub fn import(&self, module: &str, name: &str) -> Path {
        let first = name.split("::").next().unwrap_or(name);
        let mut imports = self.imports.borrow_mut();
        let is_imported = matches!(first, "i32" | "i64" | "u32" | "f64")
            || imports.entry(first.to_owned()).or_insert_with(|| module.to_owned()) == module;
        let prefix = module.split("::").filter(|_| !is_imported);
        crate::syntax::path(
            prefix.chain(name.split("::")).map(|segment| format_ident!("{segment}")),
        )
    }

    /// The `use` items for the standard library, and those for the runtime.
    pub fn uses(&self) -> [Vec<Item>; 2] {
        let mut modules = BTreeMap::<Vec<Ident>, BTreeSet<Ident>>::new();
        for (name, module) in self.imports.borrow().iter() {
            let path = module.split("::").map(|segment| format_ident!("{segment}")).collect();
            modules.entry(path).or_default().insert(format_ident!("{name}"));
        }
        // As rustfmt has it, a module's own list comes after those of the modules in it.
        let mut items: Vec<(String, Item)> = Vec::new();
        for (path, names) in modules {
            let module = quote!(#(#path)::*);
            let mut names = Vec::from_iter(names);
            names.sort_by_key(|name| name != "self");
            let item = match names.first() {
                Some(name) if names.len() == 1 && name == "self" => {
                    (module.to_string(), parse_quote!(use #module;))
                }
                Some(name) if names.len() == 1 => {
                    (format!("{module} :: {name}"), parse_quote!(use #module::#name;))
                }
                _ => (format!("{module} :: {{"), parse_quote!(use #module::{#(#names),*};)),
            };
            items.push(item);
        }
        items.sort_by(|a, b| a.0.cmp(&b.0));
        let (runtime, std): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|(key, _)| key.starts_with(RUNTIME));
        [std, runtime].map(|group| group.into_iter().map(|(_, item)| item).collect())
    }
}
