//! The fields through which a record can come to lead back to itself.
//!
//! A new record can refer only to older ones, so a cycle needs a field that is assigned later.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::{FamilyId, FieldId, Program, Type};

pub(super) fn cyclic_fields(program: &Program, assigned: &BTreeSet<FieldId>) -> BTreeSet<FieldId> {
    let links = program.fields.iter().filter_map(|(id, field)| match field.ty {
        Type::Reference(target) => Some((id, program.classes[field.class].family, target)),
        _ => None,
    });
    let links: Vec<_> = links.collect();
    let graph: DiGraphMap<FamilyId, ()> = links.iter().map(|&(_, from, to)| (from, to)).collect();
    let groups = kosaraju_scc(&graph).into_iter().enumerate();
    let group: BTreeMap<_, _> =
        groups.flat_map(|(n, families)| families.into_iter().map(move |f| (f, n))).collect();
    let inner = links.iter().filter(|(_, from, to)| group[from] == group[to]);
    let closable: BTreeSet<_> = inner
        .clone()
        .filter(|(id, ..)| assigned.contains(id))
        .map(|(_, from, _)| group[from])
        .collect();
    inner.filter(|(_, from, _)| closable.contains(&group[from])).map(|&(id, ..)| id).collect()
}
