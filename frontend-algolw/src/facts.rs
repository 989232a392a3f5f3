//! What can only be known once the whole program has been seen.
//!
//! Lowering reads the facts of the pass before it and adds to a copy. They only grow, and a pass
//! that adds nothing is the last.

use std::collections::{BTreeMap, BTreeSet};

use crate::types::{Heading, Site, alike};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    /// The program uses something that February's language lacks.
    pub needs_june: bool,
    /// Predeclared values that it may assign.
    pub assigned: BTreeSet<&'static str>,
    /// Record classes that meet in one reference.
    pub families: Partition,
    /// Formal procedures of which one is passed to the other.
    formals: Partition,
    uses: BTreeMap<Site, Uses>,
    /// The calls whose subarrays have to be selected anew at each use.
    pub moving: BTreeSet<Site>,
    /// What those calls pass to each procedure.
    pub versions: BTreeMap<Site, BTreeSet<Selection>>,
}

/// The subarrays of a call, by the positions of their parameters.
pub type Selection = BTreeMap<usize, Vec<Dimension>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dimension {
    Free,
    Subscripted,
}

/// How a formal procedure is used. The headings are only for one without a parameter list.
#[derive(Clone, Debug, Default, PartialEq)]
struct Uses {
    /// The headings of its actual procedures.
    given: Vec<Heading>,
    /// One of those is like `WRITE`, and has no fixed heading.
    given_variadic: bool,
    /// For each way in which it is called, a heading that takes just those arguments.
    called: Vec<Heading>,
    /// The subarrays that its calls pass, where they have to be selected anew at each use.
    selections: BTreeSet<Selection>,
}

fn add(headings: &mut Vec<Heading>, heading: Heading) {
    if !headings.iter().any(|known| alike(known, &heading)) {
        headings.push(heading);
    }
}

impl Facts {
    /// The formal procedure that stands for all those which `site` is passed to or from.
    pub fn leader(&self, site: Site) -> Site {
        self.formals.leader(site)
    }

    pub fn join_formals(&mut self, a: Site, b: Site) {
        if let Some((leader, follower)) = self.formals.join(a, b)
            && let Some(theirs) = self.uses.remove(&follower)
        {
            let uses = self.uses.entry(leader).or_default();
            uses.given_variadic |= theirs.given_variadic;
            uses.selections.extend(theirs.selections);
            theirs.given.into_iter().for_each(|heading| add(&mut uses.given, heading));
            theirs.called.into_iter().for_each(|heading| add(&mut uses.called, heading));
        }
    }

    fn uses_of(&mut self, site: Site) -> &mut Uses {
        self.uses.entry(self.formals.leader(site)).or_default()
    }

    /// `None` stands for a procedure that takes any arguments.
    pub fn note_given(&mut self, site: Site, heading: Option<Heading>) {
        match heading {
            Some(heading) => add(&mut self.uses_of(site).given, heading),
            None => self.uses_of(site).given_variadic = true,
        }
    }

    pub fn note_called(&mut self, site: Site, heading: Heading) {
        add(&mut self.uses_of(site).called, heading);
    }

    pub fn note_selection(&mut self, site: Site, selection: Selection) {
        self.uses_of(site).selections.insert(selection);
    }

    pub fn selections(&self, site: Site) -> impl Iterator<Item = &Selection> {
        self.uses.get(&self.leader(site)).into_iter().flat_map(|uses| &uses.selections)
    }

    /// The heading that all the actual procedures have, if there is one.
    pub fn agreed_heading(&self, site: Site) -> Option<&Heading> {
        let uses = self.uses.get(&self.leader(site))?;
        match uses.given.as_slice() {
            [heading] if !uses.given_variadic => Some(heading),
            _ => None,
        }
    }

    pub fn call_headings(&self, site: Site) -> &[Heading] {
        self.uses.get(&self.leader(site)).map_or(&[], |uses| &uses.called)
    }
}

/// Disjoint sets, each led by its earliest member.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Partition {
    leaders: BTreeMap<Site, Site>,
    followers: BTreeMap<Site, Vec<Site>>,
}

impl Partition {
    pub fn leader(&self, site: Site) -> Site {
        self.leaders.get(&site).copied().unwrap_or(site)
    }

    /// Gives the leader that stays and the one that yields, unless the sets were one already.
    pub fn join(&mut self, a: Site, b: Site) -> Option<(Site, Site)> {
        let (a, b) = (self.leader(a), self.leader(b));
        if a == b {
            return None;
        }
        let (leader, follower) = (a.min(b), a.max(b));
        let mut moved = self.followers.remove(&follower).unwrap_or_default();
        moved.push(follower);
        self.leaders.extend(moved.iter().map(|site| (*site, leader)));
        self.followers.entry(leader).or_default().append(&mut moved);
        Some((leader, follower))
    }
}
