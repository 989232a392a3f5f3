//! What all parts of one crate share while it is written.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::{Analysed, Plan, Program};
use quote::{format_ident, quote};
use syn::{Ident, Item, Path, parse_quote};

use crate::census::Census;
use crate::names::Names;
use crate::text::Marks;

pub(crate) const RUNTIME: &str = "algolx_runtime";

pub(crate) struct Context<'a> {
    pub analysed: &'a Analysed,
    pub program: &'a Program,
    pub plan: &'a Plan,
    pub census: &'a Census,
    pub names: Names,
    pub marks: Marks,
    /// The module that each imported name comes from.
    imports: RefCell<BTreeMap<String, String>>,
    fault: Cell<Option<&'static str>>,
}

pub(crate) struct Needs {
    imports: BTreeMap<String, String>,
    fault: Option<&'static str>,
}

impl<'a> Context<'a> {
    pub fn new(analysed: &'a Analysed, census: &'a Census) -> Self {
        let Analysed { program, plan, .. } = analysed;
        Self {
            analysed,
            program,
            plan,
            census,
            names: Names::new(program, plan, census),
            marks: Marks::default(),
            imports: RefCell::default(),
            fault: Cell::new(None),
        }
    }

    /// What the code that has been written since the last call needs.
    pub fn take_needs(&self) -> Needs {
        Needs { imports: self.imports.take(), fault: self.fault.take() }
    }

    /// Takes on the needs of code that was written elsewhere, unless its imports clash with these.
    pub fn adopt(&self, needs: Needs) -> bool {
        let mut imports = self.imports.borrow_mut();
        let agrees = |(name, module)| imports.get(name).is_none_or(|known| known == module);
        let can_adopt = needs.imports.iter().all(agrees);
        if can_adopt {
            imports.extend(needs.imports);
            self.fault.set(self.fault.get().or(needs.fault));
        }
        can_adopt
    }

    pub fn forget_imports(&self) {
        self.imports.take();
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
            if module.is_empty() { RUNTIME.to_owned() } else { [RUNTIME, "::", module].concat() };
        self.import(&module, name)
    }

    /// The shortest path to an item, whose first segment is imported unless that name is taken.
    pub fn import(&self, module: &str, name: &str) -> Path {
        let first = name.split(':').next().unwrap_or(name);
        let mut imports = self.imports.borrow_mut();
        let is_imported = matches!(first, "i32" | "i64" | "u32" | "f64")
            || imports.entry(first.to_owned()).or_insert_with(|| module.to_owned()) == module;
        let prefix = if is_imported { "" } else { module };
        let segments =
            prefix.split(':').chain(name.split(':')).filter(|segment| !segment.is_empty());
        crate::syntax::path(segments.map(crate::syntax::ident))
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
