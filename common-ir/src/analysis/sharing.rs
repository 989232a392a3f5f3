//! Chooses how each name parameter is passed, and finds the variables that must be cells.
//!
//! Every parameter starts in its plainest form and no variable is shared. Each call is then checked
//! as rustc would check it: a variable that is lent twice, once for writing, becomes shared, and so
//! does everything that it is bound to. What is not shared has just one name wherever it is
//! written, which is what lets the other tests compare variables by name. The checks are repeated
//! until nothing more gives way.

use std::collections::{BTreeMap, BTreeSet};

use algolx_source::in_parallel;

use super::effects::{Effects, Facts};
use super::parameters::{depth_counters, only_called};
use super::site::{Binding, NameArgument, Site};
use super::strictness::strict_parameters;
use super::{ClosureKind, Forms, NameForm};
use crate::walk::walk;
use crate::{Effect, ExprKind, Mode, Program, SignatureId, Table, Type, VarId};

const CHANGES: Effect = Effect::WRITES_WORLD
    .and(Effect::WRITES_FIELDS)
    .and(Effect::WRITES_SHARED)
    .and(Effect::RAISES)
    .and(Effect::BRANCHES);

/// What shows, or stops what follows, before a later run error could.
pub(super) const OBSERVABLE: Effect =
    Effect::WRITES_WORLD.and(Effect::RAISES).and(Effect::BRANCHES);

pub(super) struct Sharing {
    pub shared: BTreeSet<VarId>,
    pub forms: BTreeMap<VarId, NameForm>,
    /// The closure parameters whose arguments may borrow variables for writing.
    only_called: BTreeSet<VarId>,
    /// Those of them for which some argument does.
    mutating: BTreeSet<VarId>,
    /// What running a name parameter's arguments can do.
    thunks: BTreeMap<VarId, Effect>,
    /// What running a signature's lambdas can do.
    lambdas: Table<SignatureId, Effect>,
}

impl Sharing {
    pub fn new(program: &Program, facts: &Facts, forms: Forms) -> Self {
        let callers_first = facts.graph.callees_first().rev();
        let nodes = in_parallel(callers_first, |procedure| {
            let mut nodes = Vec::new();
            walk(&program.procedures[procedure].body, &mut |e| {
                if e.has_closure() || e.as_call().is_some_and(|call| Site::is_one(call, forms)) {
                    nodes.push(e);
                }
            });
            nodes
        })
        .concat();
        let calls: Vec<_> = nodes.iter().filter_map(|e| e.as_call()).collect();
        let first_form = |parameter| match (forms, facts.assigned.contains(&parameter)) {
            (Forms::General, _) => NameForm::Closure,
            (Forms::Plainest, true) => NameForm::Reference,
            (Forms::Plainest, false) => NameForm::Value,
        };
        let names = program.variables.iter().filter(|(_, variable)| variable.mode == Mode::Name);
        let mut sharing = Self {
            shared: BTreeSet::new(),
            forms: names.map(|(id, _)| (id, first_form(id))).collect(),
            only_called: if forms == Forms::Plainest {
                only_called(program, facts, &calls)
            } else {
                BTreeSet::new()
            },
            mutating: BTreeSet::new(),
            thunks: BTreeMap::new(),
            lambdas: program.signatures.map(|_| Effect::NONE),
        };
        let counters = depth_counters(program, facts, &calls);
        let sites = in_parallel(calls, |call| Site::new(program, facts, &counters, call, forms));
        for node in &nodes {
            let ExprKind::StoredProcedure(lambda) = &node.kind else { continue };
            if !facts.of_region(program, &lambda.body, &[]).labels.is_empty() {
                sharing.lambdas[lambda.signature] |= Effect::RAISES;
            }
        }
        loop {
            let mut changed = false;
            while sites.iter().filter(|site| sharing.learn(program, site)).count() > 0 {
                changed = true;
            }
            let names = sites.iter().flat_map(|site| &site.names);
            let failing = names.filter(|name| sharing.may_fail_early(program, name));
            let strict = match failing.count() {
                0 => BTreeSet::new(),
                _ => strict_parameters(program, facts, &sharing, &nodes),
            };
            for site in &sites {
                changed |= sharing.check_names(program, site, &strict);
            }
            if !changed {
                sharing.mutating =
                    sites.iter().flat_map(|site| sharing.mutating_at(site)).collect();
                return sharing;
            }
        }
    }

    pub fn is_closure(&self, program: &Program, variable: VarId) -> bool {
        program.variables[variable].mode == Mode::Procedure
            || self.forms.get(&variable) == Some(&NameForm::Closure)
    }

    fn mutating_at(&self, site: &Site) -> Vec<VarId> {
        let names = site.names.iter().map(|name| (name.parameter, &name.effects));
        let closures =
            names.chain(site.lambdas.iter().map(|lambda| (lambda.parameter, &lambda.effects)));
        let mutates = |effects: &Effects| {
            effects.writes.iter().any(|v| !self.shared.contains(v) && !self.thunks.contains_key(v))
        };
        closures.filter(|(_, effects)| mutates(effects)).map(|(parameter, _)| parameter).collect()
    }

    pub fn closure_kind(&self, parameter: VarId) -> ClosureKind {
        match (self.only_called.contains(&parameter), self.mutating.contains(&parameter)) {
            (true, true) => ClosureKind::Mutating,
            (true, false) => ClosureKind::Generic,
            (false, _) => ClosureKind::Dynamic,
        }
    }

    pub fn has_raising_closure(&self) -> bool {
        self.lambdas.values().chain(self.thunks.values()).any(|flags| flags.meets(Effect::RAISES))
    }

    pub fn signature_raises(&self, signature: SignatureId) -> bool {
        self.lambdas[signature].meets(Effect::RAISES)
    }

    /// What may happen, out of sight, when the variable is used.
    pub fn behind(&self, program: &Program, variable: VarId) -> Effect {
        match program.variables[variable].ty {
            Type::Procedure(signature) => self.lambdas[signature],
            _ => self.thunks.get(&variable).copied().unwrap_or_default(),
        }
    }

    /// The flags of `effects`, with all that hides behind its variables.
    pub fn resolve(&self, program: &Program, effects: &Effects) -> Effect {
        let mut flags = effects.flags;
        if !effects.labels.is_empty() {
            flags |= Effect::RAISES;
        }
        for (variables, as_shared) in
            [(&effects.reads, Effect::READS_SHARED), (&effects.writes, Effect::WRITES_SHARED)]
        {
            for variable in variables {
                flags |= self.behind(program, *variable);
                if self.shared.contains(variable) {
                    flags |= as_shared;
                }
            }
        }
        flags
    }

    /// Whether evaluating it a second time, or not at all, would make no difference but for a run
    /// error.
    pub fn is_pure(&self, program: &Program, effects: &Effects) -> bool {
        effects.writes.is_empty()
            && !self.resolve(program, effects).meets(CHANGES | Effect::ALLOCATES)
    }

    /// Whether `writer` can change anything that `user` reads or writes.
    pub fn disturbs(&self, program: &Program, writer: &Effects, user: &Effects) -> bool {
        let (writes, uses) = (self.resolve(program, writer), self.resolve(program, user));
        let stores = [
            (Effect::WRITES_WORLD, Effect::READS_WORLD),
            (Effect::WRITES_FIELDS, Effect::READS_FIELDS),
            (Effect::WRITES_SHARED, Effect::READS_SHARED),
        ];
        user.variables().any(|variable| writer.writes.contains(&variable))
            || stores.iter().any(|&(write, read)| writes.meets(write) && uses.meets(read | write))
    }

    /// Whether it can matter which of the two comes first.
    pub fn interfere(&self, program: &Program, first: &Effects, second: &Effects) -> bool {
        let overtakes = |one: &Effects, other: &Effects| {
            let (own, others) = (self.resolve(program, one), self.resolve(program, other));
            let leaves = own.meets(Effect::RAISES | Effect::BRANCHES);
            self.disturbs(program, one, other)
                || own.meets(OBSERVABLE) && others.meets(Effect::FAILS | OBSERVABLE)
                || leaves && (others.meets(CHANGES) || !other.writes.is_empty())
        };
        overtakes(first, second) || overtakes(second, first)
    }

    fn share(&mut self, program: &Program, variable: VarId) -> bool {
        !self.is_closure(program, variable) && self.shared.insert(variable)
    }

    /// What the holder of a closure can know about running it.
    fn seen_from_callee(&self, program: &Program, closure: &Effects) -> Effect {
        let writes = if closure.writes.is_empty() {
            Effect::NONE
        } else {
            Effect::WRITES_SHARED | Effect::READS_SHARED
        };
        self.resolve(program, closure) | writes
    }

    /// Finds what one call forces to be shared, and what its closures do.
    fn learn(&mut self, program: &Program, site: &Site) -> bool {
        let mut changed = false;
        let mut bindings: Vec<&Binding> = site.bindings.iter().collect();
        let mut closures: Vec<(VarId, &Effects)> = Vec::new();
        for name in &site.names {
            match (self.forms[&name.parameter], &name.variable) {
                (NameForm::Reference, Some(variable)) => bindings.push(&variable.binding),
                (NameForm::Closure, _) => {
                    closures.push((name.parameter, &name.effects));
                    let fails =
                        if name.variable.is_none() { name.assignment } else { Effect::NONE };
                    let flags = self.seen_from_callee(program, &name.effects) | fails;
                    let known = self.thunks.entry(name.parameter).or_default();
                    changed |= std::mem::replace(known, *known | flags) != *known;
                }
                _ => {}
            }
        }
        for lambda in &site.lambdas {
            let flags =
                self.lambdas[lambda.signature] | self.seen_from_callee(program, &lambda.effects);
            changed |= std::mem::replace(&mut self.lambdas[lambda.signature], flags) != flags;
            closures.push((lambda.parameter, &lambda.effects));
        }
        // Whatever is given a closure that can jump gives a `Result`, even if it never runs it.
        if let Some(signature) = site.signature
            && !self.signature_raises(signature)
            && self.resolve(program, &site.whole).meets(Effect::RAISES)
        {
            self.lambdas[signature] |= Effect::RAISES;
            changed = true;
        }
        // A closure that can be copied is `Fn`, so all that it writes is in cells.
        let copied = closures.iter().filter(|(parameter, _)| !self.only_called.contains(parameter));
        let mut shared: Vec<VarId> =
            copied.flat_map(|(_, closure)| &closure.writes).chain(&site.forced).copied().collect();
        let loans: Vec<_> = closures
            .iter()
            .map(|(_, closure)| *closure)
            .chain(&site.loans)
            .chain([&site.callee])
            .collect();
        for (index, loan) in loans.iter().enumerate() {
            for other in &loans[index + 1..] {
                shared.extend(
                    loan.variables().filter(|&v| clash(loan.writes.contains(&v), other, v)),
                );
            }
        }
        for (index, binding) in bindings.iter().enumerate() {
            let &Binding { parameter, root, is_written, is_element } = *binding;
            // For the length of a call, a plain number can be lent as a cell.
            let can_be_lent_as_cell = program.variables[parameter].ty.is_copy();
            for other in bindings[..index]
                .iter()
                .filter(|other| other.root == root && (is_written || other.is_written))
            {
                let are_elements = can_be_lent_as_cell && is_element && other.is_element;
                shared.extend(if are_elements { [parameter, other.parameter] } else { [root; 2] });
            }
            if loans.iter().any(|loan| clash(is_written, loan, root))
                || self.shared.contains(&parameter) && !can_be_lent_as_cell
            {
                shared.push(root);
            }
            shared.extend(self.shared.contains(&root).then_some(parameter));
        }
        shared
            .into_iter()
            .fold(changed, |changed, variable| self.share(program, variable) | changed)
    }

    /// Whether an argument that is still meant to be found at the call can end in a run error.
    fn may_fail_early(&self, program: &Program, name: &NameArgument) -> bool {
        self.forms[&name.parameter] != NameForm::Closure
            && self.resolve(program, &name.effects).meets(Effect::FAILS)
    }

    /// Makes a closure of each name parameter whose argument here rules out its present form.
    fn check_names(&mut self, program: &Program, site: &Site, strict: &BTreeSet<VarId>) -> bool {
        let mut changed = false;
        for name in &site.names {
            let can_go_first = |work: &Effects| {
                self.is_pure(program, work)
                    && !self.disturbs(program, &site.whole, work)
                    && (!self.resolve(program, work).meets(Effect::FAILS)
                        || strict.contains(&name.parameter)
                            && !self.resolve(program, &site.values).meets(OBSERVABLE))
            };
            let holds = match (self.forms[&name.parameter], &name.variable) {
                (NameForm::Value, _) => can_go_first(&name.effects),
                (NameForm::Reference, Some(variable)) => {
                    !self.is_closure(program, variable.binding.root)
                        && can_go_first(&variable.finding)
                }
                (NameForm::Reference, None) => false,
                (NameForm::Closure, _) => true,
            };
            if !holds {
                self.forms.insert(name.parameter, NameForm::Closure);
                self.shared.remove(&name.parameter);
                changed = true;
            }
        }
        changed
    }
}

/// Whether a loan of `variable` cannot stand beside the other.
fn clash(is_written: bool, other: &Effects, variable: VarId) -> bool {
    other.writes.contains(&variable) || is_written && other.touches(variable)
}
