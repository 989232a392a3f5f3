//! Estimates how deeply a block's loops and labelled blocks would nest.

/// The depth for jumps between pieces, each given as the numbers of its piece and of its target.
pub(super) fn depth(jumps: &[(usize, usize)]) -> usize {
    let last = jumps.iter().map(|&(from, to)| from.max(to)).max().unwrap_or(0);
    let forward = jumps.iter().filter(|(from, to)| from + 1 < *to).copied();
    // Read from the end, a loop is a block that ends at its label.
    let backward = jumps.iter().filter(|(from, to)| from >= to);
    nested(forward.collect())
        + nested(backward.map(|(from, to)| (last - from, last - to + 1)).collect())
}

/// A block ends at its label, and starts early enough to hold every block that it would cross.
fn nested(mut spans: Vec<(usize, usize)>) -> usize {
    spans.sort_unstable_by_key(|&(start, end)| (end, start));
    spans.dedup_by_key(|(_, end)| *end);
    // The ends and depths of the blocks that no other holds yet.
    let mut outermost: Vec<(usize, usize)> = Vec::new();
    for (start, end) in spans {
        let held = std::iter::from_fn(|| outermost.pop_if(|(earlier, _)| *earlier > start));
        let depth = 1 + held.map(|(_, depth)| depth).max().unwrap_or(0);
        outermost.push((end, depth));
    }
    outermost.into_iter().map(|(_, depth)| depth).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::depth;

    #[test]
    fn only_jumps_that_cross_or_hold_others_add_up() {
        assert_eq!(depth(&[(0, 1), (1, 2)]), 0);
        assert_eq!(depth(&[(0, 2), (2, 4), (4, 6), (5, 6)]), 1);
        assert_eq!(depth(&[(0, 2), (1, 3), (2, 4)]), 3);
        assert_eq!(depth(&[(0, 0), (1, 1), (3, 2)]), 1);
        assert_eq!(depth(&[(1, 0), (2, 1), (0, 3)]), 3);
    }
}
