//! Windows in which a weak hit is likely to be: seed, extend without gaps, and chain.
//!
//! Overlapping words of the query are looked up. As in BLAST, each occurrence is extended along its
//! diagonal, which few chance ones survive. The others are the anchors of the mapper's collinear
//! chaining, and each chain gives a window. Nothing here is a proof.

use std::ops::Range;

use hirsch_align::Strand;
use hirsch_align::internal::Window;

use crate::Index;
use crate::chains::{self, Anchor, Chain};
use crate::circles::Circles;
use crate::index::Lookups;
use crate::packed::{Packed, PackedSet, differences, first_bases};

/// An extension grows by this many bases at a time, while at most [`MAX_MISMATCHES`] of them differ.
/// Unrelated bases pass once in 600 times, and bases of 80% identity 97 times in 100.
const STEP: usize = 16;
const MAX_MISMATCHES: usize = 6;

/// A chain must cover at least one in this many of the matches that a hit must have.
const MIN_COVERED_SHARE: usize = 4;

/// A window reaches at most this many times the length of its chain beyond it, so that a short
/// repeat in a long query does not get a long window.
const MAX_EXTRAPOLATION: usize = 8;

/// A chain is never split at a gap of up to this many letters, as a diverged gene may have one.
const MAX_SURE_GAP: usize = 1000;

/// The deleted letters that a window always has room for, on each side.
const MIN_SLACK: usize = 32;

/// A query gets at least this many seeds if it has room, and they start at most [`MAX_SPACING`]
/// bases apart. At 80% identity, that spacing still finds three in four of the exact matches that
/// can hold a seed, in a quarter of the time.
const MIN_SEEDS: usize = 200;
const MAX_SPACING: usize = 4;

/// The seeds that are looked up together: enough for their cache misses to overlap.
const SEEDS_AT_ONCE: usize = 2048;

/// The diagonals whose latest extension is remembered.
const REMEMBERED_DIAGONALS: usize = 256;

/// The windows around the chains of one strand of a query, whose hits have at least `min_matches`
/// matches. If the mode `clips` the query, a window has only the part of it around the chain.
pub(super) fn windows(
    index: &Index,
    query: &[u8],
    strand: Strand,
    min_matches: usize,
    clips: bool,
) -> Vec<Window> {
    // A short query has no room for as many steps.
    let letters_for = |steps: usize| (index.rare_length() + steps * STEP).min(query.len() * 3 / 4);
    let mut anchors = anchors(index, query, strand, letters_for(1));
    let min_letters = letters_for(2).max(min_matches / MIN_COVERED_SHARE);
    let chains = chains::link(&mut anchors, &Circles::default(), query.len(), min_letters);
    let windows_of = |chain| {
        let parts = parts(chain, clips).into_iter();
        parts.map(move |part| window(index, chain, part, query.len(), clips))
    };
    chains.iter().flat_map(windows_of).collect()
}

/// A chain's anchors, split at each gap that a local alignment is unlikely to bridge.
fn parts(chain: &Chain, clips: bool) -> Vec<&[Anchor]> {
    let (mut parts, mut first) = (Vec::new(), 0);
    for (next, pair) in (1..).zip(chain.anchors.windows(2)).filter(|_| clips) {
        let (end, after) = (pair[0].query + pair[0].length, pair[1]);
        let gap = (after.query - end).max(after.target - pair[0].target - pair[0].length);
        let beside = after.length.max(end - chain.anchors[first].query);
        if gap > MAX_SURE_GAP.max(MAX_EXTRAPOLATION * beside) {
            parts.push(&chain.anchors[first..next]);
            first = next;
        }
    }
    parts.push(&chain.anchors[first..]);
    parts
}

/// The extensions of the query's seeds that have at least `min_length` letters.
fn anchors(index: &Index, query: &[u8], strand: Strand, min_length: usize) -> Vec<Anchor> {
    let (reference, length) = (index.reference(), index.rare_length());
    let packed = PackedSet::of(query);
    let pair =
        Bases { query: packed.packed(), query_length: query.len(), target: reference.packed() };
    // A power of two, so that seeds start at each position of a codon. A lookup in a sparse index
    // also finds the words that start within a stride of its seed.
    let spacing = 1 << (query.len() / MIN_SEEDS).clamp(1, MAX_SPACING).ilog2();
    let starts = 0..(query.len() + 1).saturating_sub(length);
    let starts: Vec<_> = starts.step_by(index.stride().max(spacing)).collect();
    let (mut lookups, mut anchors) = (Lookups::default(), Vec::new());
    let mut latest = [(0, 0); REMEMBERED_DIAGONALS];
    for starts in starts.chunks(SEEDS_AT_ONCE) {
        lookups.clear();
        lookups.add(index, pair.query, starts.iter().copied(), length, usize::MAX);
        lookups.resolve(index);
        lookups.refine(index, pair.query, 0..starts.len());
        let limit = index.max_occurrences(&lookups, starts.len());
        let rare = (0..starts.len()).filter(|&seed| lookups.count(index, seed) <= limit);
        for (seed, start) in rare.map(|seed| (seed, starts[seed])) {
            lookups.candidates(index, seed, usize::MAX, |position| {
                let diagonal = position.wrapping_sub(start);
                let (known, end) = &mut latest[diagonal % REMEMBERED_DIAGONALS];
                if *known == diagonal && start + length <= *end {
                    return;
                }
                let rows = pair.extend(start..start + length, position);
                if rows.len() < min_length {
                    return;
                }
                (*known, *end) = (diagonal, rows.end);
                let record = reference.record_at(position);
                let bounds = reference.positions(record);
                let first = diagonal.wrapping_add(rows.start).max(bounds.start);
                let last = diagonal.wrapping_add(rows.end).min(bounds.end);
                anchors.extend((first < last).then(|| Anchor {
                    is_reverse: strand == Strand::Reverse,
                    record: record as u32,
                    target: first - bounds.start,
                    query: first.wrapping_sub(diagonal),
                    length: last - first,
                }));
            });
        }
    }
    anchors
}

struct Bases<'a> {
    query: Packed<'a>,
    query_length: usize,
    target: Packed<'a>,
}

impl Bases<'_> {
    /// The part of the query that a seed, found at `position`, extends to without gaps.
    #[inline]
    fn extend(&self, seed: Range<usize>, position: usize) -> Range<usize> {
        let is_similar = |start: usize, length: usize| {
            let target = self.target.word(position + start - seed.start);
            let different = first_bases(differences(self.query.word(start), target), length);
            different.count_ones() as usize * STEP <= MAX_MISMATCHES * length
        };
        let (mut start, mut end) = (seed.start, seed.end);
        let first = seed.start.saturating_sub(position);
        while let length @ 1.. = STEP.min(start - first)
            && is_similar(start - length, length)
        {
            start -= length;
        }
        while let length @ 1.. = STEP.min(self.query_length - end)
            && is_similar(end, length)
        {
            end += length;
        }
        start..end
    }
}

/// The letters of a part of a chain, and room on each side for the rest of the query.
fn window(
    index: &Index,
    chain: &Chain,
    part: &[Anchor],
    query_length: usize,
    clips: bool,
) -> Window {
    let (first, last) = (part[0], part[part.len() - 1]);
    let limit = MAX_EXTRAPOLATION * (last.query + last.length - first.query);
    let room = |unanchored: usize| (unanchored + unanchored / 2).min(limit) + MIN_SLACK;
    let (before, after) = (room(first.query), room(query_length - last.query - last.length));
    let around = |first: usize, end: usize, length: usize| {
        first.saturating_sub(before)..length.min(end + after)
    };
    let target_length = index.reference().positions(chain.record).len();
    let range = around(first.target, last.target + last.length, target_length);
    let query = match clips {
        true => around(first.query, last.query + last.length, query_length),
        false => 0..query_length,
    };
    Window { target: chain.record, strand: chain.strand, frames: [0, 0], query, range }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_split_only_at_a_gap_that_is_long_in_itself_and_for_its_anchors() {
        let count = |length: usize, gap: usize, clips| {
            let at = |at| Anchor { is_reverse: false, record: 0, target: at, query: at, length };
            let anchors = vec![at(0), at(length + gap)];
            parts(&Chain { strand: Strand::Forward, record: 0, anchors, score: 0 }, clips).len()
        };
        assert_eq!([count(30, 1000, true), count(30, 1001, true)], [1, 2]);
        assert_eq!([count(300, 2400, true), count(300, 2401, true)], [1, 2]);
        assert_eq!(count(30, 5000, false), 1);
    }
}
