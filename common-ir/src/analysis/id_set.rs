//! A set of ids that is quick when it is small, as nearly all of the effects' sets are.

use std::cmp::Ordering;

use smallvec::SmallVec;

/// Kept in rising order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct IdSet<I>(SmallVec<[I; 6]>);

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<I: Copy + Ord> IdSet<I> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, id: &I) -> bool {
        self.0.binary_search(id).is_ok()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, I> {
        self.0.iter()
    }

    pub fn insert(&mut self, id: I) {
        if let Err(at) = self.0.binary_search(&id) {
            self.0.insert(at, id);
        }
    }

    pub fn add(&mut self, other: &Self) {
        // Merging copies both sets, which a few insertions into a large one need not.
        if other.0.len() <= 8 + self.0.len() / 16 {
            other.iter().for_each(|&id| self.insert(id));
        } else {
            self.0 = self.union(other).collect();
        }
    }

    pub fn remove_all(&mut self, ids: &mut [I]) {
        ids.sort_unstable();
        self.0.retain(|id| ids.binary_search(id).is_err());
    }

    /// In rising order.
    pub fn union<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = I> + 'a {
        let (mut left, mut right) = (self.0.as_slice(), other.0.as_slice());
        std::iter::from_fn(move || {
            let order = match (left.first(), right.first()) {
                (Some(one), Some(other)) => one.cmp(other),
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let from_left = order.is_le().then(|| left.split_off_first()).flatten();
            let from_right = order.is_ge().then(|| right.split_off_first()).flatten();
            from_left.or(from_right).copied()
        })
    }
}

impl<I: Copy + Ord> Extend<I> for IdSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        ids.into_iter().for_each(|id| self.insert(id));
    }
}

impl<'a, I> IntoIterator for &'a IdSet<I> {
    type Item = &'a I;
    type IntoIter = std::slice::Iter<'a, I>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_any_sizes_unite_in_order() {
        let multiples = |step: usize| {
            let mut set = IdSet::default();
            set.extend((0..100).step_by(step).rev());
            set
        };
        for (one, other) in [(2, 3), (2, 49), (49, 2), (100, 7)] {
            let mut set = multiples(one);
            set.add(&multiples(other));
            set.remove_all(&mut [98, 0]);
            let expected = (1..100).filter(|n| (n % one == 0 || n % other == 0) && *n != 98);
            assert!(set.iter().copied().eq(expected));
        }
    }
}
