//! The names of the main program or of one procedure, and their types (chapters V and VII).

use std::collections::{HashMap, HashSet};

use algolx_source::Diagnostic;

use super::monitoring::Monitoring;
use super::shapes::PendingCall;
use super::{Checked, Resolver};
use crate::balgol::ast::{Kind, Name, TypeEntry, is_numeric_label};
use crate::balgol::builtins::Builtin;
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Definition, Label, LabelId, Meaning, Names, RoutineId, Slot, Storage, Variable, VariableId,
};

/// How many characters of a prefix count.
const PREFIX_LIMIT: usize = 5;

#[derive(Default)]
pub struct Scope {
    pub procedure: Option<RoutineId>,
    pub names: HashMap<String, Meaning>,
    /// The parameters of the `FUNCTION` that is being declared.
    pub dummies: HashMap<String, VariableId>,
    /// A name's type is fixed when it is first declared or used.
    types: HashMap<String, Kind>,
    prefixes: HashMap<String, Kind>,
    otherwise: Option<Kind>,
    /// The parameters whose types are not fixed yet.
    pub untyped: HashSet<String>,
    type_entries: Vec<(Kind, TypeEntry)>,
    pub calls: Vec<PendingCall>,
    /// The names that follow an `END`.
    pub closings: Vec<Name>,
    pub monitoring: Monitoring,
}

impl Scope {
    pub fn of_procedure(procedure: RoutineId) -> Self {
        Self { procedure: Some(procedure), ..Self::default() }
    }

    /// The type that a name would get now: its own, or that of its longest prefix, or the default.
    pub fn kind_of(&self, name: &str) -> Kind {
        let mut prefixes = (1..=PREFIX_LIMIT).rev().filter_map(|length| name.get(..length));
        let by_prefix = || prefixes.find_map(|prefix| self.prefixes.get(prefix));
        self.types.get(name).or_else(by_prefix).copied().or(self.otherwise).unwrap_or(Kind::Real)
    }

    pub fn fix_kind(&mut self, name: &str) -> Kind {
        let kind = self.kind_of(name);
        self.types.entry(name.to_owned()).or_insert(kind);
        kind
    }
}

impl Resolver<'_> {
    pub(super) fn declare_type(&mut self, kind: Kind, entry: &TypeEntry) {
        self.scope.type_entries.push((kind, entry.clone()));
        match entry {
            TypeEntry::Otherwise => self.scope.otherwise = Some(kind),
            TypeEntry::Prefix(prefix) => {
                let counted = prefix.text.chars().take(PREFIX_LIMIT).collect();
                self.scope.prefixes.insert(counted, kind);
            }
            TypeEntry::Name(name) => {
                if let Some(&external) = self.procedures.get(&name.text) {
                    self.type_external(external, kind);
                }
                if *self.scope.types.entry(name.text.clone()).or_insert(kind) != kind {
                    let message = format!("`{}` has a type already, which it keeps", name.text);
                    let hint = "declare a name's type before the name is first used";
                    self.diagnostics.push(Diagnostic::warning(name.span, message).with_hint(hint));
                }
            }
        }
    }

    /// What a name stands for, without making it a variable if it is new.
    pub(super) fn find(&mut self, name: &Name) -> Option<Meaning> {
        if is_numeric_label(&name.text) {
            self.tree.numeric_labels.insert(name.span);
        }
        self.look_up(&name.text)
    }

    fn look_up(&mut self, name: &str) -> Option<Meaning> {
        if let Some(&dummy) = self.scope.dummies.get(name) {
            return Some(Meaning::Variable(dummy));
        }
        let Some(&meaning) = self.scope.names.get(name) else {
            let procedure = self.procedures.get(name).copied().map(Meaning::Routine);
            return procedure.or_else(|| Builtin::named(name).map(Meaning::Builtin));
        };
        if self.scope.untyped.remove(name) {
            let kind = self.scope.fix_kind(name);
            match meaning {
                Meaning::Variable(variable) => self.tree.variables[variable].kind = kind,
                Meaning::Formal(formal) => self.tree.formals[formal].kind = Some(kind),
                _ => {}
            }
        }
        Some(meaning)
    }

    /// What a name in an expression stands for. A new one is a simple variable.
    pub(super) fn meaning(&mut self, name: &Name) -> Meaning {
        self.find(name).unwrap_or_else(|| {
            let storage = Storage::Static { lengths: Vec::new(), filling: Vec::new() };
            Meaning::Variable(self.declare_variable(name, 0, storage))
        })
    }

    pub(super) fn declare_variable(
        &mut self,
        name: &Name,
        rank: usize,
        storage: Storage,
    ) -> VariableId {
        let kind = self.scope.fix_kind(&name.text);
        let variable = self.new_variable(name, kind, rank, storage);
        self.scope.names.insert(name.text.clone(), Meaning::Variable(variable));
        variable
    }

    pub(super) fn new_variable(
        &mut self,
        name: &Name,
        kind: Kind,
        rank: usize,
        storage: Storage,
    ) -> VariableId {
        let (name, span) = (name.text.clone(), name.span);
        self.tree.variables.push(Variable { name, kind, rank, storage, is_assigned: false, span })
    }

    /// The label of this name, which may be defined later.
    pub(super) fn label(&mut self, name: &Name) -> Checked<LabelId> {
        match self.find(name) {
            Some(Meaning::Label(label)) => Ok(label),
            None => Ok(self.new_label(name, None)),
            Some(other) => {
                let message = format!("`{}` is {}, not a label", name.text, self.describe(other));
                let hint = "a name has one meaning; a function is passed as `F()`";
                self.error(Original::Label.error(name.span, message, hint))
            }
        }
    }

    pub(super) fn new_label(&mut self, name: &Name, definition: Option<Definition>) -> LabelId {
        let label = Label { name: name.text.clone(), definition, span: name.span };
        let label = self.tree.labels.push(label);
        self.scope.names.insert(name.text.clone(), Meaning::Label(label));
        label
    }

    /// A label that has to be of a certain sort.
    pub(super) fn use_label(&mut self, name: &Name, slot: Slot) -> Checked<LabelId> {
        let label = self.label(name)?;
        self.note_use(label, slot, name.span);
        Ok(label)
    }

    pub(super) fn define_label(&mut self, name: &Name, definition: Definition) -> Checked<LabelId> {
        match self.find(name) {
            None => Ok(self.new_label(name, Some(definition))),
            Some(Meaning::Label(label)) if self.tree.labels[label].definition.is_none() => {
                self.tree.labels[label].definition = Some(definition);
                self.tree.labels[label].span = name.span;
                Ok(label)
            }
            Some(other) => self.taken(name, other, Original::DuplicateLabel),
        }
    }

    pub(super) fn taken<T>(&mut self, name: &Name, by: Meaning, original: Original) -> Checked<T> {
        let message = format!("`{}` is {} already", name.text, self.describe(by));
        let hint = "choose another name; arrays and functions are declared before they are used";
        self.error(original.error(name.span, message, hint))
    }

    pub(super) fn describe(&self, meaning: Meaning) -> &'static str {
        match meaning {
            Meaning::Variable(variable) if self.tree.variables[variable].rank > 0 => "an array",
            Meaning::Variable(_) => "a variable",
            Meaning::Routine(_) | Meaning::Formal(_) => "a procedure or function",
            Meaning::Label(_) => "a label",
            Meaning::Builtin(_) => "a name of the library",
        }
    }

    /// Makes the checks that have to wait until every name is known.
    pub(super) fn close_scope(&mut self) {
        for name in self.scope.untyped.clone() {
            self.look_up(&name);
        }
        let own_name =
            self.scope.procedure.map(|procedure| self.tree.routines[procedure].name.clone());
        for name in std::mem::take(&mut self.scope.closings) {
            let is_known =
                matches!(self.find(&name), Some(Meaning::Label(_) | Meaning::Routine(_)));
            if !is_known && own_name.as_ref() != Some(&name.text) {
                let message = format!("`{}` follows END, but is not a label", name.text);
                let hint = "look for a missing semicolon";
                self.diagnostics.push(Original::ExtraOperand.error(name.span, message, hint));
            }
        }
        for meaning in self.scope.names.values() {
            if let Meaning::Label(label) = meaning
                && let Label { name, definition: None, span } = &self.tree.labels[*label]
            {
                let hint = "a procedure knows only its own labels and its parameters";
                let message = format!("the label `{name}` is not defined");
                self.diagnostics.push(Original::UndefinedLabel.error(*span, message, hint));
            }
        }
        self.infer_references();
        self.close_monitoring();
        let Scope { procedure: owner, names: meanings, type_entries, .. } =
            std::mem::take(&mut self.scope);
        self.tree.scopes.push(Names { owner, meanings, type_entries });
    }
}
