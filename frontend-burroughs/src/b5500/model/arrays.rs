//! Bounds. A formal array's subscripts count from the lower bounds in its specification, where
//! Algol W's count from those of the actual array.

use super::{Definition, Id, Model};
use crate::b5500::ast::{Class, Expr, ExprKind};

/// The subscript that Algol W gives to the first element of a dimension.
#[derive(Clone, Copy)]
pub enum Lower<'a> {
    Constant(i64),
    Stable(&'a Expr),
    /// A formal array's specified bound, plus the parameter that holds its shift.
    Shifted(i64),
    Unknown,
}

impl<'a> Model<'a> {
    pub fn rank(&self, array: Id) -> usize {
        match self[array].definition {
            Definition::Bounds(bounds, _) => bounds.len(),
            _ => self.specified_bounds(array).len(),
        }
    }

    pub fn specified_bounds(&self, array: Id) -> &'a [Option<i64>] {
        match self[array].definition {
            Definition::Formal(formal) => {
                formal.specification.as_ref().map_or(&[], |specified| &specified.lower_bounds)
            }
            _ => &[],
        }
    }

    /// The array that an actual parameter names, and the dimensions that it leaves open.
    pub fn subarray(&self, actual: &Expr) -> Option<(Id, Vec<usize>)> {
        let array = self.head(actual).filter(|id| self[*id].class == Class::Array)?;
        let is_open = |dimension: &usize| {
            actual.parts().get(*dimension).is_none_or(|part| matches!(part.kind, ExprKind::Star))
        };
        Some((array, (0..self.rank(array)).filter(is_open).collect()))
    }

    pub fn lower(&self, array: Id, dimension: usize) -> Lower<'a> {
        self.lower_avoiding(array, dimension, &mut Vec::new())
    }

    fn lower_avoiding(&self, array: Id, dimension: usize, seen: &mut Vec<Id>) -> Lower<'a> {
        match self.specified_bounds(array).get(dimension) {
            Some(Some(bound)) if self[array].facts.shifted.contains(&dimension) => {
                Lower::Shifted(*bound)
            }
            Some(Some(bound)) => Lower::Constant(*bound),
            // `*` takes the actual array's bound, which is known if it is always the same.
            Some(None) => {
                seen.push(array);
                let mut common: Option<i64> = None;
                for (actual, open) in
                    self[array].facts.actuals.iter().filter_map(|a| self.subarray(a))
                {
                    let Some(open) = open.get(dimension).filter(|_| !seen.contains(&actual)) else {
                        continue;
                    };
                    match self.lower_avoiding(actual, *open, seen) {
                        Lower::Constant(bound) if *common.get_or_insert(bound) == bound => {}
                        _ => return Lower::Unknown,
                    }
                }
                common.map_or(Lower::Unknown, Lower::Constant)
            }
            None => self.bound(array, dimension, 0).map_or(Lower::Unknown, |bound| {
                self.constant(bound).map_or(Lower::Stable(bound), Lower::Constant)
            }),
        }
    }

    /// Whether a bound uses something of the array's own block, which Algol W forbids (5.2.2).
    pub fn is_local_bound(&self, array: Id, bound: &Expr) -> bool {
        let Definition::Bounds(_, block) = self[array].definition else { return false };
        let mut used = (bound.first..=bound.last).filter_map(|at| self.binding(at));
        used.any(|id| block.contains(self[id].at) && !self[id].is_own)
    }

    pub fn upper(&self, array: Id, dimension: usize) -> Option<&'a Expr> {
        self.bound(array, dimension, 1)
    }

    /// A declared bound, if it has the same value wherever in its block it is written again.
    fn bound(&self, array: Id, dimension: usize, which: usize) -> Option<&'a Expr> {
        let Definition::Bounds(bounds, block) = self[array].definition else { return None };
        let bound = &bounds.get(dimension)?[which];
        let is_hidden = |at| {
            let hiders = self.binding(at).map_or(&[][..], |id| &self[id].facts.hidden_at);
            hiders.iter().any(|hider| block.contains(*hider))
        };
        let is_stable =
            || !(bound.first..=bound.last).any(is_hidden) && self.is_unchanged_by(bound, block);
        (self.constant(bound).is_some() || is_stable()).then_some(bound)
    }

    pub(super) fn find_shifts(&mut self) {
        self.spread(|model, id| {
            let known = model[id].facts.shifted.len();
            for (dimension, specified) in model.specified_bounds(id).iter().enumerate() {
                let differs = |actual: &&Expr| {
                    let Some((array, open)) = model.subarray(actual) else { return false };
                    let lower = open.get(dimension).map(|open| model.lower(array, *open));
                    !matches!(lower, Some(Lower::Constant(bound)) if Some(bound) == *specified)
                };
                let facts = &model[id].facts;
                let is_open = specified.is_some() && !facts.shifted.contains(&dimension);
                if is_open && facts.actuals.iter().any(differs) {
                    model.facts(id).shifted.push(dimension);
                }
            }
            model.facts(id).shifted.sort_unstable();
            model[id].facts.shifted.len() > known
        });
    }
}
