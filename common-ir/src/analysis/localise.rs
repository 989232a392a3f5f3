//! Gives a procedure its own copy of an outer variable that carries no value into or out of it.
//!
//! The procedures that it calls share that copy, unless they get one of their own.

use std::collections::{BTreeMap, BTreeSet};

use super::carrying::Carrying;
use super::effects::Facts;
use super::graph::Order;
use crate::query::rename;

use crate::walk::walk;
use crate::{Expr, ExprKind, ProcId, Program, Table, VarId};

/// The procedure whose copy of a variable is meant, or `None` for the variable itself.
type Home = Option<ProcId>;

/// Tells whether any procedure got a copy.
pub(super) fn localise(program: &mut Program, facts: &Facts) -> bool {
    let candidates = candidates(program, facts);
    if candidates.is_empty() {
        return false;
    }
    let carrying = Carrying::new(program, facts, &candidates);
    let mut owned = program.procedures.map(|_| BTreeSet::new());
    for (id, summary) in facts.summaries.iter() {
        let is_scratch = |v: &VarId| candidates.contains(v) && !carrying.carries(id, *v);
        owned[id].extend(summary.variables().filter(is_scratch));
    }
    if owned.values().all(BTreeSet::is_empty) {
        return false;
    }
    let homes = settle_homes(program, facts, &candidates, &mut owned);
    let mut copies = BTreeMap::new();
    for (id, variables) in owned.iter() {
        copies.extend(variables.iter().map(|&variable| ((id, variable), program.twin(variable))));
    }
    program.edit_in_parallel(|program, id, body| {
        let copy = |variable: VarId| {
            let home = match owned[id].contains(&variable) {
                true => id,
                false => (*homes[id].get(&variable)?.first()?)?,
            };
            copies.get(&(home, variable)).copied()
        };
        rename(body, &copy);
        let span = program.procedures[id].span;
        let own = owned[id].iter().filter_map(|&variable| copy(variable));
        body.splice(0..0, own.map(|copy| Expr::declare(copy, None, span)));
    });
    true
}

/// The captured simple variables that start as zero, and that no stored procedure uses.
fn candidates(program: &Program, facts: &Facts) -> BTreeSet<VarId> {
    let captured = facts.captured();
    let simple = program.gather(|e, found| match e.kind {
        ExprKind::Declare(variable, None) if captured.contains(&variable) => found.push(variable),
        _ => {}
    });
    let mut stored = BTreeSet::new();
    for &holder in facts.graph.closure_holders() {
        walk(&program.procedures[holder].body, &mut |e| {
            if let ExprKind::StoredProcedure(lambda) = &e.kind {
                stored.extend(facts.of_region(program, &lambda.body, &[]).variables());
            }
        });
    }
    simple.filter(|variable| !stored.contains(variable)).collect()
}

/// Finds the one home of each variable that a procedure does not own. A procedure cannot share the
/// copies of two callers, so those callers give theirs up.
fn settle_homes(
    program: &Program,
    facts: &Facts,
    candidates: &BTreeSet<VarId>,
    owned: &mut Table<ProcId, BTreeSet<VarId>>,
) -> Table<ProcId, BTreeMap<VarId, BTreeSet<Home>>> {
    loop {
        let mut homes = program.procedures.map(|_| BTreeMap::<_, BTreeSet<Home>>::new());
        facts.graph.settle(
            Order::CallersFirst,
            &mut homes,
            |_, _| (),
            |homes, caller, ()| {
                let mut is_new = false;
                for callee in facts.graph.callees(caller) {
                    let shared = facts.summaries[callee].variables();
                    for variable in
                        shared.filter(|v| candidates.contains(v) && !owned[callee].contains(v))
                    {
                        let given = match homes[caller].get(&variable) {
                            _ if owned[caller].contains(&variable) => {
                                BTreeSet::from([Some(caller)])
                            }
                            Some(inherited) => inherited.clone(),
                            None => BTreeSet::from([None]),
                        };
                        let known = homes[callee].entry(variable).or_default();
                        given.into_iter().for_each(|home| is_new |= known.insert(home));
                    }
                }
                is_new
            },
        );
        let mut is_settled = true;
        for (variable, rivals) in homes.values().flatten().filter(|(_, homes)| homes.len() > 1) {
            rivals.iter().flatten().for_each(|rival| is_settled &= !owned[*rival].remove(variable));
        }
        if is_settled {
            return homes;
        }
    }
}
