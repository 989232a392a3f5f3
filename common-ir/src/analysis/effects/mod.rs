//! What each piece of code reads, writes and jumps to, through all the procedures that it calls.
//!
//! Variables are those in scope where the code stands. What may hide behind a parameter is the
//! business of [`super::sharing`].

mod collector;

use std::collections::BTreeSet;
use std::sync::Arc;

use collector::{Collector, UNKNOWN_CODE};

use super::graph::{CallGraph, Order};
use super::id_set::IdSet;
use crate::walk::walk;
use crate::{
    Argument, Block, Call, Callee, Child, Effect, Expr, FieldId, LabelId, Place, ProcId, Program,
    SignatureId, Table, VarId,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Effects {
    pub reads: IdSet<VarId>,
    pub writes: IdSet<VarId>,
    /// The labels outside the code that it may jump to.
    pub labels: IdSet<LabelId>,
    pub flags: Effect,
}

impl Effects {
    pub fn add(&mut self, other: &Self) {
        self.reads.add(&other.reads);
        self.writes.add(&other.writes);
        self.labels.add(&other.labels);
        self.flags |= other.flags;
    }

    pub fn touches(&self, variable: VarId) -> bool {
        self.reads.contains(&variable) || self.writes.contains(&variable)
    }

    pub fn variables(&self) -> impl Iterator<Item = VarId> + '_ {
        self.reads.union(&self.writes)
    }

    fn forget(&mut self, variables: &mut [VarId]) {
        self.reads.remove_all(variables);
        self.writes.remove_all(variables);
    }
}

pub(super) struct Facts {
    pub graph: Arc<CallGraph>,
    /// What a call of each procedure does, its arguments aside.
    pub summaries: Table<ProcId, Effects>,
    /// The variables that are changed after their declaration, directly or through a parameter.
    pub assigned: BTreeSet<VarId>,
    pub assigned_fields: BTreeSet<FieldId>,
    /// Where the stored procedures of each signature may jump.
    stored_jumps: Table<SignatureId, BTreeSet<LabelId>>,
}

impl Facts {
    pub fn new(program: &Program) -> Self {
        Self::with_graph(program, Arc::new(CallGraph::new(program)))
    }

    /// The facts after a pass that has neither added calls of procedures nor removed any.
    pub fn refreshed(self, program: &Program) -> Self {
        Self::with_graph(program, self.graph)
    }

    fn with_graph(program: &Program, graph: Arc<CallGraph>) -> Self {
        let mut facts = Self {
            graph,
            summaries: program.procedures.map(|_| Effects::default()),
            assigned: BTreeSet::new(),
            assigned_fields: BTreeSet::new(),
            stored_jumps: program.signatures.map(|_| BTreeSet::new()),
        };
        // Fields and the parameters of signatures link procedures that the graph does not.
        loop {
            let before = facts.distant_knowledge(program);
            let graph = Arc::clone(&facts.graph);
            graph.settle(
                Order::CalleesFirst,
                &mut facts,
                |facts, id| facts.study(program, id),
                Self::learn,
            );
            if facts.distant_knowledge(program) == before {
                return facts;
            }
        }
    }

    fn distant_knowledge(&self, program: &Program) -> usize {
        let parameters = program.signatures.values().flat_map(|signature| &signature.parameters);
        parameters.filter(|parameter| self.assigned.contains(parameter)).count()
            + self.assigned_fields.len()
            + self.stored_jumps.values().map(BTreeSet::len).sum::<usize>()
    }

    fn study(&self, program: &Program, id: ProcId) -> Findings {
        let procedure = &program.procedures[id];
        let mut collector = Collector::new(program, self);
        collector.region(&procedure.body, &procedure.parameters);
        if procedure.nesting == crate::Nesting::External {
            collector.effects.flags |= UNKNOWN_CODE;
            let is_lent = |p: &&VarId| program.variables[**p].mode == crate::Mode::Reference;
            collector.assigned.extend(procedure.parameters.iter().filter(is_lent));
        }
        let Collector { effects, assigned, assigned_fields, stored_jumps, .. } = collector;
        Findings { effects, assigned, assigned_fields, stored_jumps }
    }

    /// Tells whether anything new was learnt.
    fn learn(&mut self, id: ProcId, findings: Findings) -> bool {
        let Findings { effects, assigned, assigned_fields, stored_jumps } = findings;
        let mut changed = effects != self.summaries[id];
        self.summaries[id] = effects;
        for variable in assigned {
            changed |= self.assigned.insert(variable);
        }
        self.assigned_fields.extend(assigned_fields);
        for (signature, label) in stored_jumps {
            self.stored_jumps[signature].insert(label);
        }
        changed
    }

    /// The body of each closure in the program.
    pub fn closures<'a>(&self, program: &'a Program) -> Vec<&'a Block> {
        let mut closures = Vec::new();
        for &holder in self.graph.closure_holders() {
            walk(&program.procedures[holder].body, &mut |e| {
                e.children(&mut |child| {
                    if let Child::Closure(body) = child {
                        closures.push(body);
                    }
                });
            });
        }
        closures
    }

    /// What all the closures in the program do.
    pub fn of_closures(&self, program: &Program) -> Effects {
        let closures = self.closures(program);
        self.collect(program, |collector| {
            closures.iter().for_each(|body| collector.region(body, &[]))
        })
    }

    /// The variables that some procedure uses but does not own.
    pub fn captured(&self) -> BTreeSet<VarId> {
        self.summaries.values().flat_map(Effects::variables).collect()
    }

    pub fn of(&self, program: &Program, expr: &Expr) -> Effects {
        self.of_all(program, std::slice::from_ref(expr))
    }

    pub fn of_all(&self, program: &Program, block: &[Expr]) -> Effects {
        self.collect(program, |collector| block.iter().for_each(|e| collector.expr(e)))
    }

    /// What a closure or procedure body does to everything but its own variables and labels.
    pub fn of_region(&self, program: &Program, body: &[Expr], parameters: &[VarId]) -> Effects {
        self.collect(program, |collector| collector.region(body, parameters))
    }

    /// What is done in finding a place, short of using it.
    pub fn of_operands(&self, program: &Program, place: &Place) -> Effects {
        self.collect(program, |collector| place.operands(&mut |e| collector.expr(e)))
    }

    /// What happens between entry to the callee and its return, closures included.
    pub fn during(&self, program: &Program, call: &Call) -> Effects {
        self.collect(program, |collector| collector.during(call))
    }

    /// What the callee does on its own account.
    pub fn of_callee(&self, program: &Program, callee: &Callee) -> Effects {
        self.collect(program, |collector| collector.callee(callee))
    }

    /// What an argument does when it is run, if it is a closure.
    pub fn of_closure(&self, program: &Program, argument: &Argument) -> Effects {
        self.collect(program, |collector| collector.closure(argument))
    }

    /// Whether the callee may assign to its argument at this position.
    pub fn assigns(&self, program: &Program, callee: &Callee, position: usize) -> bool {
        program.parameters_of(callee).get(position).is_none_or(|parameter| {
            self.assigned.contains(parameter)
                || program.variables[*parameter].mode == crate::Mode::Result
        })
    }

    fn collect(&self, program: &Program, visit: impl FnOnce(&mut Collector)) -> Effects {
        let mut collector = Collector::new(program, self);
        visit(&mut collector);
        collector.effects
    }
}

/// What one procedure adds to the facts.
struct Findings {
    effects: Effects,
    assigned: Vec<VarId>,
    assigned_fields: Vec<FieldId>,
    stored_jumps: Vec<(SignatureId, LabelId)>,
}
