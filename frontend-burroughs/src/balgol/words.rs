//! What the words in each variable can be, so that the Rust is no more awkward than it has to be.
//!
//! A `BOOLEAN` is only an integer, but one that never holds anything except 0 and 1 can be a
//! `bool`. The sign of a zero forces an odd order on some sums, but only if it can be printed.

use std::collections::{HashMap, HashSet};

use super::ast::{Kind, Relation};
use super::builtins::Function;
use super::format::shows_sign_of_zero;
use super::tree::{
    Argument, Callee, Class, Definition, LabelId, Parameter, RoutineId, StatementKind, Storage,
    Tree, VariableId, walk,
};
use super::value::{Side, Value, ValueKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Variable(VariableId),
    /// The value of a procedure or function, or the items of an output data set.
    Result(RoutineId),
}

pub struct Words<'a> {
    tree: &'a Tree,
    showing_signs: HashSet<Holder>,
    holding_numbers: HashSet<Holder>,
}

/// Every way in which a word gets from one place to another.
#[derive(Default)]
struct Flows<'a> {
    stores: Vec<(Holder, &'a Value)>,
    /// Values whose sign matters even if they are zero.
    shown: Vec<&'a Value>,
    /// The data sets that may be written under a phrase that shows such a sign.
    signed_sets: Vec<RoutineId>,
    /// Arguments with the parameters that are their other names.
    aliases: Vec<(VariableId, VariableId)>,
    /// What is reached through a formal procedure, where the flow is not followed.
    opaque: Vec<Holder>,
    read: Vec<VariableId>,
}

impl<'a> Words<'a> {
    pub fn of(tree: &'a Tree, is_exact: bool) -> Self {
        let flows = Flows::of(tree);
        let showing_signs = if is_exact { flows.showing_signs(tree) } else { HashSet::new() };
        let holding_numbers = flows.holding_numbers(tree, &showing_signs);
        Self { tree, showing_signs, holding_numbers }
    }

    /// Whether the sign of a zero that is put here can make a difference to the output.
    pub fn shows_sign(&self, holder: Holder) -> bool {
        self.showing_signs.contains(&holder)
    }

    /// The declared type, except that a `BOOLEAN` that holds other numbers is an integer.
    pub fn kind(&self, holder: Holder) -> Kind {
        let declared = match holder {
            Holder::Variable(variable) => self.tree.variables[variable].kind,
            Holder::Result(routine) => self.tree.routines[routine].kind,
        };
        match declared {
            Kind::Boolean if self.holding_numbers.contains(&holder) => Kind::Integer,
            kind => kind,
        }
    }
}

impl<'a> Flows<'a> {
    fn of(tree: &'a Tree) -> Self {
        let mut flows = Self::default();
        for (id, variable) in tree.variables.iter() {
            if let Storage::Static { filling, .. } = &variable.storage {
                flows.stores.extend(filling.iter().map(|value| (Holder::Variable(id), value)));
            }
        }
        for (routine, body) in tree.bodies() {
            let result = routine.map(Holder::Result);
            let mut last_assigned = None;
            walk(body, &mut |statement| {
                match &statement.kind {
                    StatementKind::Put(value) => {
                        flows.stores.extend(result.map(|set| (set, value)))
                    }
                    StatementKind::Write { data_set: Some(set), format } => {
                        flows.add_write(tree, *set, *format);
                    }
                    StatementKind::Get(location) => flows.read.push(location.variable),
                    StatementKind::Evaluate(value) => last_assigned = Some(value),
                    StatementKind::SetValue { value, is_monitored } => {
                        flows.stores.extend(result.map(|result| (result, value)));
                        flows.shown.extend(is_monitored.then_some(value));
                    }
                    _ => {}
                }
                for value in statement.values() {
                    value.walk(&mut |part| flows.add_value(tree, part));
                }
            });
            // Without `P() = ...`, the value is whatever an assignment left in the accumulator.
            if let Some(id) = routine.filter(|id| !tree.routines[*id].sets_value) {
                flows.stores.extend(last_assigned.map(|value| (Holder::Result(id), value)));
            }
        }
        flows
    }

    fn add_write(&mut self, tree: &Tree, data_set: LabelId, format: LabelId) {
        match &tree.labels[format].definition {
            Some(Definition::Format { phrases, .. }) if !shows_sign_of_zero(phrases) => {}
            _ => self.signed_sets.extend(tree.routine_of(data_set)),
        }
    }

    fn add_value(&mut self, tree: &Tree, value: &'a Value) {
        match &value.kind {
            ValueKind::Assign { target, value, is_monitored } => {
                self.stores.push((Holder::Variable(target.variable), value));
                self.shown.extend(is_monitored.then_some(&**value));
            }
            // The exponential of minus zero is 0.99999999.
            ValueKind::Library(Function::Exp, argument) => self.shown.push(argument),
            ValueKind::Call(callee, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.add_argument(tree, parameter_of(tree, *callee, index), argument);
                }
            }
            _ => {}
        }
    }

    fn add_argument(&mut self, tree: &Tree, parameter: Option<VariableId>, argument: &'a Argument) {
        match (argument, parameter) {
            (Argument::Value(value), Some(cell)) => {
                self.stores.push((Holder::Variable(cell), value))
            }
            (Argument::Value(value), None) => self.shown.push(value),
            (Argument::Callable(Callee::Routine(routine), _), _) => {
                let count = tree.routines[*routine].parameters.len();
                let cells =
                    (0..count).filter_map(|at| parameter_of(tree, Callee::Routine(*routine), at));
                self.opaque.extend(cells.map(Holder::Variable));
                self.opaque.push(Holder::Result(*routine));
            }
            (Argument::Label(label, _), _) => self.signed_sets.extend(tree.routine_of(*label)),
            (_, Some(parameter)) => self.aliases.extend(argument.address().zip(Some(parameter))),
            (_, None) => self.opaque.extend(argument.address().map(Holder::Variable)),
        }
    }

    /// From each parameter to its arguments, and back again if it `is_linked_back`.
    fn alias_edges(
        &self,
        is_linked_back: impl Fn(VariableId) -> bool,
    ) -> HashMap<Holder, Vec<Holder>> {
        let mut edges: HashMap<_, Vec<_>> = HashMap::new();
        let backwards =
            self.aliases.iter().copied().filter(|(_, parameter)| is_linked_back(*parameter));
        for (from, to) in
            self.aliases.iter().map(|&(given, parameter)| (parameter, given)).chain(backwards)
        {
            edges.entry(Holder::Variable(from)).or_default().push(Holder::Variable(to));
        }
        edges
    }

    fn showing_signs(&self, tree: &Tree) -> HashSet<Holder> {
        let mut edges = self.alias_edges(|parameter| tree.variables[parameter].is_assigned);
        for (holder, value) in &self.stores {
            sign_sources(value, edges.entry(*holder).or_default());
        }
        let mut seeds = self.opaque.clone();
        seeds.extend(self.signed_sets.iter().copied().map(Holder::Result));
        self.shown.iter().for_each(|value| sign_sources(value, &mut seeds));
        seeds.extend(
            tree.dumps.iter().flat_map(|page| &page.variables).copied().map(Holder::Variable),
        );
        reachable(seeds, &edges)
    }

    fn holding_numbers(&self, tree: &Tree, showing_signs: &HashSet<Holder>) -> HashSet<Holder> {
        let mut edges = self.alias_edges(|_| true);
        let mut seeds = self.opaque.clone();
        seeds.extend(self.read.iter().copied().map(Holder::Variable));
        for (a, b) in &self.aliases {
            if tree.variables[*a].kind != tree.variables[*b].kind {
                seeds.push(Holder::Variable(*a));
            }
        }
        for (holder, value) in &self.stores {
            match truth_source(tree, value, showing_signs.contains(holder)) {
                Truth::Always => {}
                Truth::Like(source) => edges.entry(source).or_default().push(*holder),
                Truth::Not => seeds.push(*holder),
            }
        }
        reachable(seeds, &edges)
    }
}

pub fn parameter_of(tree: &Tree, callee: Callee, index: usize) -> Option<VariableId> {
    let Callee::Routine(routine) = callee else { return None };
    match tree.routines[routine].parameters.get(index)? {
        Parameter::Variable(variable) => Some(*variable),
        Parameter::Formal(_) => None,
    }
}

fn reachable(mut waiting: Vec<Holder>, edges: &HashMap<Holder, Vec<Holder>>) -> HashSet<Holder> {
    let mut found = HashSet::new();
    while let Some(holder) = waiting.pop() {
        if found.insert(holder) {
            waiting.extend(edges.get(&holder).into_iter().flatten());
        }
    }
    found
}

/// The operands whose zeros can pass their sign on to the value.
fn sign_carriers(value: &Value) -> Vec<&Value> {
    use ValueKind as K;
    match &value.kind {
        K::Sum { .. } | K::Product(_) | K::Quotient(_) if value.is_real => Vec::new(),
        K::Sum { operands, leader } => vec![&operands[usize::from(*leader == Side::Right)]],
        K::Remainder(operands) | K::Power(operands) => vec![&operands[0]],
        K::Then(operands) => vec![&operands[1]],
        K::Assign { value, .. } => vec![value],
        K::Negate(_) | K::Product(_) | K::Quotient(_) | K::Rotation(_) | K::LongDivision { .. } => {
            value.operands()
        }
        K::Retype(_) | K::Sign(_) | K::Max(_) | K::Min(_) | K::Library(..) => value.operands(),
        _ => Vec::new(),
    }
}

fn sign_sources(value: &Value, sources: &mut Vec<Holder>) {
    match &value.kind {
        ValueKind::Load(location) | ValueKind::Assign { target: location, .. } => {
            sources.push(Holder::Variable(location.variable));
        }
        ValueKind::Call(Callee::Routine(routine), _) => sources.push(Holder::Result(*routine)),
        _ => sign_carriers(value).into_iter().for_each(|carrier| sign_sources(carrier, sources)),
    }
}

/// Whether `NEQ` can give minus zero here, as it does for equal negative operands.
pub fn may_be_minus_zero(value: &Value) -> bool {
    let is_positive =
        |operand: &Value| matches!(operand.kind, ValueKind::Integer(_) | ValueKind::Real(_));
    let ValueKind::Relation(Relation::NotEqual, operands) = &value.kind else { return false };
    !operands.iter().any(is_positive)
}

/// Whether a value is 0 or 1.
enum Truth {
    Always,
    Like(Holder),
    Not,
}

fn truth_source(tree: &Tree, value: &Value, shows_sign: bool) -> Truth {
    use ValueKind as K;
    match &value.kind {
        _ if value.is_real || shows_sign && may_be_minus_zero(value) => Truth::Not,
        K::Integer(0 | 1) | K::Relation(..) | K::Not(_) | K::Logic(..) | K::Switch(_) => {
            Truth::Always
        }
        K::Load(location) | K::Assign { target: location, .. } => {
            Truth::Like(Holder::Variable(location.variable))
        }
        K::Call(Callee::Routine(routine), _) => match &tree.routines[*routine] {
            external if external.class == Class::External && external.kind != Kind::Boolean => {
                Truth::Not
            }
            _ => Truth::Like(Holder::Result(*routine)),
        },
        K::Call(Callee::Formal(formal), _) if tree.formals[*formal].kind == Some(Kind::Boolean) => {
            Truth::Always
        }
        K::Then(steps) => truth_source(tree, &steps[1], shows_sign),
        _ => Truth::Not,
    }
}
