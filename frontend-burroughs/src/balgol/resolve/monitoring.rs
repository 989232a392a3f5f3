//! What `MONITOR`, `TRACE` and `DUMP` ask for (chapter X, as the 1962 compiler had them), and
//! the `MONITOR` cards of 1961.

use std::collections::{HashMap, HashSet};

use algolx_source::{Diagnostic, Span};

use super::Resolver;
use crate::balgol::ast::{Declaration, Name, Traced, is_numeric_label};
use crate::balgol::tree::{
    Counting, DumpPage, Meaning, Statement, StatementKind, Storage, Trace, VariableId,
};

#[derive(Default)]
pub struct Monitoring {
    names: HashSet<String>,
    /// Inside a statement whose label is listed.
    pub watches_all: bool,
    /// Any of the three declarations starts the counting of labels, from where it stands.
    counts_labels: bool,
    counted: Vec<String>,
    traces: HashMap<String, Trace>,
    /// An empty list asks for everything.
    dump: Option<(HashSet<String>, Span)>,
    listed: Vec<Name>,
}

impl Monitoring {
    fn trace(&mut self, labels: &[Traced]) {
        for (name, arrival) in labels {
            self.traces.insert(name.text.clone(), arrival.map_or(Trace::Always, Trace::Arrival));
        }
    }
}

impl Resolver<'_> {
    pub(super) fn monitoring_declaration(&mut self, declaration: &Declaration, span: Span) {
        if self.ignores_monitoring {
            return;
        }
        let monitoring = &mut self.scope.monitoring;
        monitoring.counts_labels = true;
        let texts = |names: &[Name]| names.iter().map(|name| name.text.clone()).collect::<Vec<_>>();
        match declaration {
            Declaration::Monitor(names) => {
                monitoring.names.extend(texts(names));
                if self.scope.procedure.is_none() {
                    self.monitored_procedures.extend(texts(names));
                }
                monitoring.listed.extend_from_slice(names);
            }
            Declaration::Dump(names) => {
                monitoring.dump.get_or_insert((HashSet::new(), span)).0.extend(texts(names));
                monitoring.listed.extend_from_slice(names);
            }
            Declaration::Trace(labels) => {
                monitoring.trace(labels);
                monitoring.listed.extend(labels.iter().map(|(name, _)| name.clone()));
            }
            _ => {}
        }
    }

    /// The cards hold for the main program and for each procedure. They trace their labels and dump
    /// everything. Gives the statement that has every label printed.
    pub(super) fn obey_monitor_cards(&mut self) -> Option<Statement> {
        let span = self.monitor_cards.first()?.span;
        let monitoring = &mut self.scope.monitoring;
        monitoring.counts_labels = true;
        self.monitor_cards.iter().for_each(|card| monitoring.trace(&card.labels));
        if !monitoring.traces.is_empty() {
            monitoring.dump = Some((HashSet::new(), span));
        }
        Some(Statement { kind: StatementKind::ListLabels, span })
    }

    pub(super) fn check_monitor_cards(&mut self) {
        for (name, _) in self.monitor_cards.iter().flat_map(|card| &card.labels) {
            if !self.tree.labels.values().any(|label| label.name == name.text) {
                let message = format!("`{}` is listed, but no label has that name", name.text);
                let hint = "variables are listed in a MONITOR declaration";
                self.diagnostics.push(Diagnostic::warning(name.span, message).with_hint(hint));
            }
        }
    }

    pub(super) fn monitors(&self, variable: VariableId) -> bool {
        let monitoring = &self.scope.monitoring;
        monitoring.watches_all || monitoring.names.contains(&self.tree.variables[variable].name)
    }

    /// A procedure that is listed prints only its value.
    pub(super) fn monitors_value(&self, routine: &str) -> bool {
        let monitoring = &self.scope.monitoring;
        monitoring.watches_all
            || monitoring.names.contains(routine)
            || self.monitored_procedures.contains(routine)
    }

    /// Starts to monitor every assignment if one of the labels is listed, and says what to restore.
    pub(super) fn watch_labelled(&mut self, labels: &[Name]) -> bool {
        let monitoring = &mut self.scope.monitoring;
        let was_watching = monitoring.watches_all;
        monitoring.watches_all |= labels.iter().any(|label| monitoring.names.contains(&label.text));
        was_watching
    }

    fn key(&self, label: &str) -> String {
        match self.scope.procedure {
            Some(procedure) => format!("{}.{label}", self.tree.routines[procedure].name),
            None => label.to_owned(),
        }
    }

    pub(super) fn counting(&mut self, label: &Name) -> Option<Counting> {
        if !self.scope.monitoring.counts_labels {
            return None;
        }
        self.scope.monitoring.counted.push(label.text.clone());
        let trace = self.scope.monitoring.traces.get(&label.text).copied();
        Some(Counting { key: self.key(&label.text), trace })
    }

    pub(super) fn close_monitoring(&mut self) {
        let monitoring = std::mem::take(&mut self.scope.monitoring);
        let procedure = self.scope.procedure.map(|own| self.tree.routines[own].name.clone());
        for name in &monitoring.listed {
            if self.find(name).is_none() && procedure.as_ref() != Some(&name.text) {
                let message = format!("`{}` is listed, but nothing here has that name", name.text);
                let hint = "the names of a procedure are listed inside the procedure";
                self.diagnostics.push(Diagnostic::warning(name.span, message).with_hint(hint));
            }
        }
        let Some((names, span)) = monitoring.dump else { return };
        let is_listed = |name: &String| names.is_empty() || names.contains(name);
        let mut labels: Vec<_> = monitoring.counted.into_iter().filter(is_listed).collect();
        labels.sort_by_key(|name| collated(name));
        let mut variables = Vec::new();
        for (name, meaning) in &self.scope.names {
            let Meaning::Variable(variable) = *meaning else { continue };
            match &mut self.tree.variables[variable].storage {
                _ if !is_listed(name) => continue,
                Storage::Input { has_cell } => *has_cell = true,
                Storage::Static { .. } => {}
                Storage::Address | Storage::Temporary => continue,
            }
            variables.push(variable);
        }
        variables.sort_by_key(|variable| collated(&self.tree.variables[*variable].name));
        let labels = labels.iter().map(|label| self.key(label)).collect();
        let place = if procedure.is_some() { self.tree.dumps.len() } else { 0 };
        self.tree.dumps.insert(place, DumpPage { procedure, labels, variables, span });
    }
}

/// Orders names by the machine's codes, in which digits follow letters. A number has ten digits.
fn collated(name: &str) -> Vec<(bool, char)> {
    let name = if is_numeric_label(name) { format!("{name:0>10}") } else { name.to_owned() };
    name.chars().map(|character| (character.is_ascii_digit(), character)).collect()
}
