//! The best hit at each locus, of the targets, among the hits of all queries, or of one query.
//!
//! Hits are taken from the best down, and one is kept unless it shares a locus with a kept one.
//! A range inside another shares its locus, so no kept range lies inside another: in the order of
//! their starts, the kept ranges are also in the order of their ends. At most three of them cover
//! any one letter, so each hit takes one lookup and a few comparisons.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use hirsch_align::Along;

use super::QueryHits;

/// A hit, by the place of its query in a slice and its own place among that query's hits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HitIndex {
    pub query: usize,
    pub hit: usize,
}

/// What makes one hit better than another at a locus: whether it is the whole query letter for letter,
/// its score, and its identity.
type Merit = (bool, i64, f64);

/// Drops each hit that shares its locus with a better one that is kept, and notes those that tie.
/// Among equals, the order of `all` and of each query's hits decides. Along a query, the rest are
/// then sorted by score.
pub(super) fn keep_best(all: &mut [QueryHits<'_>], along: Along) {
    let merit = |index: HitIndex| -> Option<(Merit, HitIndex)> {
        let (found, hit) = (&all[index.query], &all[index.query].hits[index.hit]);
        let alignment = hit.joined()?;
        let is_exact = along == Along::Target
            && hit.continuation.is_none()
            && (alignment.query.len(), alignment.identity()) == (found.query_length, 100.0);
        Some(((is_exact, hit.score, alignment.identity()), index))
    };
    let mut ranked = Vec::from_iter(indices(all).filter_map(merit));
    ranked.sort_by(|(a, _), (b, _)| (b.0, b.1).cmp(&(a.0, a.1)).then(b.2.total_cmp(&a.2)));
    let mut kept = KeptRanges::default();
    let mut is_kept = Vec::from_iter(all.iter().map(|found| vec![false; found.hits.len()]));
    for (rank, &(merit, index)) in ranked.iter().enumerate() {
        let hit = &all[index.query].hits[index.hit];
        let (sequence, ranges) = match along {
            Along::Query => {
                (index.query, Vec::from_iter(hit.alignment.iter().map(|own| own.query.clone())))
            }
            Along::Target => (hit.target_index, hit.target_ranges().collect()),
        };
        // A hit in two ranges, around an insertion or an origin, stands or falls with the longer.
        let longest = ranges.iter().max_by_key(|range| range.len());
        let Some(rival) = longest.and_then(|range| kept.rival(sequence, range)) else {
            is_kept[index.query][index.hit] = true;
            ranges.iter().for_each(|range| kept.insert(sequence, range, rank));
            continue;
        };
        let name = |index: HitIndex| match along {
            Along::Query => all[index.query].hits[index.hit].target.name().to_vec(),
            Along::Target => all[index.query].query.name().to_vec(),
        };
        let (best, winner) = ranked[rival];
        if best == merit && name(index) != name(winner) {
            let name = name(index);
            let ties = &mut all[winner.query].hits[winner.hit].ties;
            ties.extend((ties.last() != Some(&name)).then_some(name));
        }
    }
    for (found, is_kept) in all.iter_mut().zip(is_kept) {
        let mut is_kept = is_kept.into_iter();
        found.hits.retain(|_| is_kept.next() == Some(true));
        if along == Along::Query {
            found.hits.sort_by_key(|hit| Reverse(hit.score));
        }
    }
}

/// Sorts a query's hits by their places on it.
pub(super) fn sort_along_query(found: &mut QueryHits<'_>) {
    found.hits.sort_by_key(|hit| hit.alignment.as_ref().map(|aligned| aligned.query.start));
}

/// All hits, in the order of their targets and then of their places on them.
pub(super) fn by_position(all: &[QueryHits<'_>]) -> Vec<HitIndex> {
    let mut hits = Vec::from_iter(indices(all));
    hits.sort_by_key(|index| {
        let hit = &all[index.query].hits[index.hit];
        (hit.target_index, hit.span().map(|span| (span.start, span.end)))
    });
    hits
}

fn indices(all: &[QueryHits<'_>]) -> impl Iterator<Item = HitIndex> {
    let of = |(query, found): (usize, &QueryHits<'_>)| {
        (0..found.hits.len()).map(move |hit| HitIndex { query, hit })
    };
    all.iter().enumerate().flat_map(of)
}

/// The end of each kept range and the rank of its hit, by its sequence and start.
#[derive(Default)]
struct KeptRanges(BTreeMap<(usize, usize), (usize, usize)>);

impl KeptRanges {
    /// The best rank among the kept ranges that overlap this one by over half of the shorter of the two.
    fn rival(&self, sequence: usize, range: &Range<usize>) -> Option<usize> {
        let starting_before_end = self.0.range((sequence, 0)..(sequence, range.end)).rev();
        let overlapping = starting_before_end.take_while(|&(_, &(end, _))| end > range.start);
        let rivals = overlapping.filter(|&(&(_, start), &(end, _))| {
            2 * (end.min(range.end) - start.max(range.start)) > range.len().min(end - start)
        });
        rivals.map(|(_, &(_, rank))| rank).min()
    }

    /// Keeps a range, unless it has a rival.
    fn insert(&mut self, sequence: usize, range: &Range<usize>, rank: usize) {
        if !range.is_empty() && self.rival(sequence, range).is_none() {
            self.0.insert((sequence, range.start), (range.end, rank));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_the_shorter_range_may_be_shared_and_no_more() {
        let is_kept = |target, range| {
            let mut kept = KeptRanges::default();
            kept.insert(1, &(100..200), 0);
            kept.rival(target, &range).is_none()
        };
        assert!(is_kept(1, 190..210) && !is_kept(1, 189..209));
        assert!(is_kept(1, 0..150) && !is_kept(1, 0..151));
        assert!(!is_kept(1, 150..151) && !is_kept(1, 0..1000));
        assert!(is_kept(0, 100..200) && is_kept(2, 100..200) && is_kept(1, 150..150));
    }
}
