//! The best hit at each locus, among the hits of all queries.
//!
//! Hits are taken from the best down, and one is kept unless it shares a locus with a kept one.
//! A range inside another shares its locus, so no kept range lies inside another: in the order of
//! their starts, the kept ranges are also in the order of their ends. At most three of them cover
//! any one letter, so each hit takes one lookup and a few comparisons.

use std::collections::BTreeMap;
use std::ops::Range;

use hirsch_align::Alignment;

use super::QueryHits;

/// A hit, by the place of its query in a slice and its own place among that query's hits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HitIndex {
    pub query: usize,
    pub hit: usize,
}

/// A hit with an alignment.
struct Placed<'a> {
    index: HitIndex,
    target: usize,
    alignment: &'a Alignment,
}

/// Drops each hit that shares its locus with a better one that is kept. Better is by score, then by
/// identity, then by the order of `all` and of each query's hits.
pub(super) fn keep_best(all: &mut [QueryHits<'_>]) {
    let mut ranked = Vec::from_iter(placed(all).map(|hit| (hit.alignment.identity(), hit)));
    ranked.sort_by(|(identity, hit), (other_identity, other)| {
        other.alignment.score.cmp(&hit.alignment.score).then(other_identity.total_cmp(identity))
    });
    let mut kept = KeptRanges::default();
    let mut is_kept = Vec::from_iter(all.iter().map(|found| vec![false; found.hits.len()]));
    for (_, Placed { index, target, alignment }) in ranked {
        is_kept[index.query][index.hit] = kept.try_insert(target, &alignment.target);
    }
    for (found, is_kept) in all.iter_mut().zip(is_kept) {
        let mut is_kept = is_kept.into_iter();
        found.hits.retain(|_| is_kept.next() == Some(true));
    }
}

/// All hits, in the order of their targets and then of their places on them.
pub(super) fn by_position(all: &[QueryHits<'_>]) -> Vec<HitIndex> {
    let mut hits = Vec::from_iter(placed(all));
    hits.sort_by_key(|hit| (hit.target, hit.alignment.target.start, hit.alignment.target.end));
    hits.into_iter().map(|hit| hit.index).collect()
}

fn placed<'a>(all: &'a [QueryHits<'_>]) -> impl Iterator<Item = Placed<'a>> {
    all.iter().enumerate().flat_map(|(query, found)| {
        found.hits.iter().enumerate().filter_map(move |(hit, found)| {
            let (index, alignment) = (HitIndex { query, hit }, found.alignment.as_ref()?);
            Some(Placed { index, target: found.target_index, alignment })
        })
    })
}

/// The end of each kept range, by its target and start.
#[derive(Default)]
struct KeptRanges(BTreeMap<(usize, usize), usize>);

impl KeptRanges {
    /// Keeps a range, unless it overlaps a kept one by over half of the shorter of the two.
    fn try_insert(&mut self, target: usize, range: &Range<usize>) -> bool {
        if range.is_empty() {
            return true;
        }
        let starting_before_end = self.0.range((target, 0)..(target, range.end)).rev();
        let is_taken = starting_before_end.take_while(|&(_, &end)| end > range.start).any(
            |(&(_, start), &end)| {
                let overlap = end.min(range.end) - start.max(range.start);
                2 * overlap > range.len().min(end - start)
            },
        );
        if !is_taken {
            self.0.insert((target, range.start), range.end);
        }
        !is_taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_the_shorter_range_may_be_shared_and_no_more() {
        let is_kept = |target, range| {
            let mut kept = KeptRanges::default();
            assert!(kept.try_insert(1, &(100..200)));
            kept.try_insert(target, &range)
        };
        assert!(is_kept(1, 190..210) && !is_kept(1, 189..209));
        assert!(is_kept(1, 0..150) && !is_kept(1, 0..151));
        assert!(!is_kept(1, 150..151) && !is_kept(1, 0..1000));
        assert!(is_kept(0, 100..200) && is_kept(2, 100..200) && is_kept(1, 150..150));
    }
}
