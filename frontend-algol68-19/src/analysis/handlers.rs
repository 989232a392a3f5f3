//! Decides where the procedures given to `ON` can be in charge (A7.7).
//!
//! A handler may only run while what it uses exists (27.5). That is during one stretch of one
//! routine, its region, and in whatever is called from there. If every statement that can fail is
//! always or never in the region, it calls the handler by name. Otherwise handlers become values.

use std::collections::{BTreeMap, BTreeSet};

use algolx_ir::Table;
use algolx_source::Span;

use super::errors::Errors;
use super::uses::{Local, Mention, mentions, outer_locals, values};
use crate::prelude::Codes;
use crate::tree::{ExprKind, MAIN, Origin, RoutineId, StatKind, Tree, contains};

/// Each guard lists the handlers that it calls by name. With more than this they are values.
const MOST_NAMED: usize = 32;

/// How a program's handlers are found when an error occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    ByName,
    ByValue,
}

pub struct Plan {
    pub errors: Errors,
    /// All the codes that are given to `ON`.
    codes: Codes,
    /// `None` if handlers are values.
    named: Option<Vec<Handler>>,
}

struct Handler {
    routine: RoutineId,
    codes: Codes,
    /// `None` if it needs nothing, and so can run anywhere.
    region: Option<(RoutineId, Span)>,
    /// The routines that can run while the region is being elaborated.
    within: BTreeSet<RoutineId>,
    /// No statement of this routine before this offset can follow the call of `ON`.
    armed: Option<(RoutineId, u32)>,
}

impl Handler {
    fn covers(&self, routine: RoutineId, at: Span, codes: Codes) -> bool {
        let is_early = self.armed.is_some_and(|(owner, from)| owner == routine && at.start < from);
        codes.meets(self.codes)
            && !is_early
            && self.region.is_none_or(|(owner, span)| match owner == routine {
                true => contains(span, at),
                false => self.within.contains(&routine),
            })
    }
}

impl Plan {
    pub fn new(tree: &mut Tree) -> Self {
        merge_prelude_handlers(tree);
        let mut codes = Codes::default();
        let mut calls: BTreeMap<Option<RoutineId>, Vec<(RoutineId, Span, Codes)>> = BTreeMap::new();
        for (id, routine) in tree.routines.iter() {
            routine.body.walk(&mut |statement| {
                let StatKind::On { code, handler } = &statement.kind else { return };
                let these = tree.constant(code).map_or(Codes::ALL, |code| Codes::of(&[code]));
                codes.add(these);
                calls.entry(handler.routine()).or_default().push((id, statement.span, these));
            });
        }
        let errors = Errors::new(tree, codes);
        if calls.is_empty() {
            return Self { errors, codes, named: Some(Vec::new()) };
        }
        if calls.len() > MOST_NAMED {
            return Self { errors, codes, named: None };
        }
        let outer = outer_locals(tree);
        let handler = |(routine, calls): (Option<RoutineId>, Vec<_>)| {
            let routine = routine?;
            let mut codes = Codes::default();
            calls.iter().for_each(|&(_, _, these)| codes.add(these));
            let region = region(tree, &outer[routine]);
            let owner = region.map_or(MAIN, |(owner, _)| owner);
            let is_set_there = calls.iter().all(|&(caller, ..)| caller == owner);
            let armed = is_set_there.then(|| (owner, earliest_after(tree, owner, calls[0].1)));
            Some(Handler { routine, codes, region, within: BTreeSet::new(), armed })
        };
        let named: Option<Vec<_>> = calls.into_iter().map(handler).collect();
        let named = named.and_then(|named| Graph::new(tree, &errors).settle(named));
        Self { errors, codes, named }
    }

    pub fn has_handlers(&self) -> bool {
        self.codes.meets(Codes::ALL)
    }

    pub fn recovery(&self) -> Recovery {
        if self.named.is_some() { Recovery::ByName } else { Recovery::ByValue }
    }

    /// If one of these errors can be taken over here, the handlers that are called by name.
    pub fn handlers(&self, routine: RoutineId, at: Span, codes: Codes) -> Option<Vec<RoutineId>> {
        let Some(named) = &self.named else { return codes.meets(self.codes).then(Vec::new) };
        let covering = named.iter().filter(|handler| handler.covers(routine, at, codes));
        Some(covering.map(|handler| handler.routine).collect::<Vec<_>>())
            .filter(|all| !all.is_empty())
    }
}

/// Makes `STOP` one handler, however often it is given to `ON`.
fn merge_prelude_handlers(tree: &mut Tree) {
    let mut first = BTreeMap::new();
    let mut same = BTreeMap::new();
    for (id, routine) in tree.routines.iter().filter(|(_, it)| it.origin == Origin::Prelude) {
        same.insert(id, *first.entry(routine.name.clone()).or_insert(id));
    }
    for routine in tree.routines.ids() {
        tree.routines[routine].body.walk_mut(&mut |statement| {
            if let StatKind::On { handler, .. } = &mut statement.kind
                && let Some(merged) = handler.routine().and_then(|given| same.get(&given))
            {
                handler.kind = ExprKind::Routine(*merged);
            }
        });
    }
}

/// Where all of these exist: the scopes of those with the innermost owner imply the others'.
fn region(tree: &Tree, needs: &BTreeSet<Local>) -> Option<(RoutineId, Span)> {
    let owners = needs.iter().map(|local| local.owner(tree));
    let owner = owners.max_by_key(|&owner| tree.routines[owner].depth)?;
    let own = needs.iter().filter(|local| local.owner(tree) == owner);
    let common =
        |a: Span, b: Span| Span { start: a.start.max(b.start), end: a.end.min(b.end), ..a };
    Some((owner, own.map(|local| local.scope(tree)).reduce(common)?))
}

/// The first offset in a routine that control can reach once it has been at `call`.
fn earliest_after(tree: &Tree, routine: RoutineId, call: Span) -> u32 {
    let mut earliest = call.end;
    tree.routines[routine].body.walk(&mut |statement| {
        let comes_back = match statement.kind {
            StatKind::Label(label) => {
                tree.labels[label].is_target && contains(tree.labels[label].scope, call)
            }
            StatKind::Loop(_) => contains(statement.span, call),
            _ => false,
        };
        if comes_back {
            earliest = earliest.min(statement.span.start);
        }
    });
    earliest
}

/// What one statement can lead to.
struct Step {
    at: Span,
    mentions: Vec<Mention>,
    errors: Codes,
}

struct Graph {
    steps: Table<RoutineId, Vec<Step>>,
    /// The routines that an indirect call can reach.
    values: Vec<RoutineId>,
}

impl Graph {
    fn new(tree: &Tree, errors: &Errors) -> Self {
        let steps = tree.routines.map(|routine| {
            let mut steps = Vec::new();
            routine.body.walk(&mut |statement| {
                let mut mentions = mentions(statement);
                if matches!(statement.kind, StatKind::On { .. }) {
                    mentions.clear();
                }
                steps.push(Step { at: statement.span, mentions, errors: errors.of(statement) });
            });
            steps
        });
        Self { steps, values: values(tree, Recovery::ByName).into_iter().collect() }
    }

    /// Fills in where each handler is in charge, or finds that this depends on the caller.
    fn settle(&self, mut handlers: Vec<Handler>) -> Option<Vec<Handler>> {
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for index in 0..handlers.len() {
                let Some((owner, span)) = handlers[index].region else { continue };
                let is_open = |routine, at| routine != owner || contains(span, at);
                let within = self.reach(owner, &handlers, &self.values, is_open);
                is_growing |= within != handlers[index].within;
                handlers[index].within = within;
            }
        }
        let is_clear = |handler: &Handler| {
            let Some((owner, span)) = handler.region else { return true };
            // A routine that is passed in the region runs in it, so indirect calls add nothing.
            let is_open = |routine, at| routine != owner || !contains(span, at);
            let outside = self.reach(MAIN, &handlers, &[], is_open);
            let can_fail = |routine: &RoutineId| {
                self.steps[*routine].iter().any(|step| step.errors.meets(handler.codes))
            };
            !handler.within.contains(&owner) && !handler.within.intersection(&outside).any(can_fail)
        };
        handlers.iter().all(is_clear).then_some(handlers)
    }

    /// The routines that `start` leads to, by way of the statements that are open.
    fn reach(
        &self,
        start: RoutineId,
        handlers: &[Handler],
        mut indirect: &[RoutineId],
        is_open: impl Fn(RoutineId, Span) -> bool,
    ) -> BTreeSet<RoutineId> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(routine) = pending.pop() {
            for step in self.steps[routine].iter().filter(|step| is_open(routine, step.at)) {
                let mut next: Vec<_> = step.mentions.iter().filter_map(|it| it.routine()).collect();
                if step.mentions.contains(&Mention::IndirectCall) {
                    next.extend(std::mem::take(&mut indirect));
                }
                let covering =
                    handlers.iter().filter(|it| it.covers(routine, step.at, step.errors));
                next.extend(covering.map(|handler| handler.routine));
                pending.extend(next.into_iter().filter(|&routine| reached.insert(routine)));
            }
        }
        reached
    }
}
