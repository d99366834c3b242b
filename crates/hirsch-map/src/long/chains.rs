//! Collinear chaining (Li 2018): finding anchors that follow each other in both the read and the
//! reference.
//!
//! A chain scores the letters that its anchors cover, less a cost for each step between them:
//!
//! ```text
//! f(i) = max(length(i), max over j before i of f(j) + letters that i adds − step(j, i))
//! ```
//!
//! Chains only say where to align. No score that is reported comes from here.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use hirsch_align::Strand;

use super::anchors::{Anchor, LONGEST};
use super::{LONGEST_SHORT, LongRead};

/// The score of each letter of an anchor. Step costs are in the same units.
const LETTER: i64 = 8;

/// The most letters of the record from one anchor of a chain to the next.
const LONGEST_STEP: usize = 20_000;
/// The most diagonals between one anchor of a chain and the next.
const LONGEST_INDEL: i64 = 5000;

/// How many preceding anchors, in the order of the record, are tried as an anchor's predecessor.
const LOOK_BACK: usize = 48;

/// In a tandem repeat, the [`LOOK_BACK`] preceding anchors all overlap the new anchor. So the
/// latest anchors on each diagonal up to this many diagonals away are tried as well.
const NEAR_DIAGONALS: usize = 24;

/// The most turns around a circular record that one chain can make.
const MAX_TURNS: usize = 16;

/// To be kept, a chain must cover two seed lengths in a long read, or one in a short read, plus
/// this many letters.
const OVER_TWO_SEEDS: usize = 4;
const OVER_ONE_SEED: usize = 7;

/// Collinear anchors: on one strand and record, in increasing order in both sequences, and without
/// overlaps.
#[derive(Debug, Clone)]
pub(crate) struct Chain {
    pub strand: Strand,
    pub record: usize,
    pub anchors: Vec<Anchor>,
    pub score: i64,
}

impl Chain {
    /// The part of the read that the chain spans, on the chain's strand.
    pub(super) fn query(&self) -> Range<usize> {
        span(&self.anchors)
    }

    /// The range from the lowest diagonal of the chain's anchors to the highest.
    pub(super) fn diagonals(&self) -> RangeInclusive<i64> {
        let diagonals =
            self.anchors.iter().map(|anchor| anchor.target as i64 - anchor.query as i64);
        diagonals.clone().fold(i64::MAX, i64::min)..=diagonals.fold(i64::MIN, i64::max)
    }

    /// The parts of the read that the chain's anchors cover, on the chain's strand.
    pub(super) fn matches(&self) -> impl Iterator<Item = Range<usize>> {
        self.anchors.iter().map(|anchor| anchor.query..anchor.query + anchor.length)
    }

    /// The chain's [matches](Self::matches) that overlap a range of the read, with adjoining ones
    /// joined.
    pub(super) fn matches_in(&self, range: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first =
            self.anchors.partition_point(|anchor| anchor.query + anchor.length <= range.start);
        let last = self.anchors.partition_point(|anchor| anchor.query < range.end);
        let is_one_match = |a: &Anchor, b: &Anchor| {
            (a.query + a.length, a.target + a.length) == (b.query, b.target)
        };
        self.anchors[first..last.max(first)].chunk_by(is_one_match).map(span)
    }

    /// The parts of the read that the chain spans, on the chain's strand, split at each insertion
    /// of at least `insertion` letters.
    pub(super) fn spans(&self, insertion: usize) -> impl Iterator<Item = Range<usize>> {
        let is_close =
            move |a: &Anchor, b: &Anchor| b.query - a.query < b.target - a.target + insertion;
        self.anchors.chunk_by(is_close).map(span)
    }
}

fn span(anchors: &[Anchor]) -> Range<usize> {
    let last = anchors[anchors.len() - 1];
    anchors[0].query..last.query + last.length
}

/// The chains that score too high to be chance, best first. No two share an anchor.
pub(super) fn chains(read: &LongRead, anchors: &mut Vec<Anchor>) -> Vec<Chain> {
    // By chance alone, a long read can have two collinear seeds, and a short read one seed that
    // extends by a few letters. A chain must cover more letters than that.
    let seed = read.seed_length();
    let letters =
        if read.len() > LONGEST_SHORT { 2 * seed + OVER_TWO_SEEDS } else { seed + OVER_ONE_SEED };
    let min_score = LETTER * letters as i64;

    anchors.sort_unstable();
    anchors.dedup();
    let mut chains = Vec::new();
    for anchors in anchors.chunk_by(|a, b| (a.is_reverse, a.record) == (b.is_reverse, b.record)) {
        let turn = read.genome.circles.length(anchors[0].record as usize);
        let unrolled = turn.map(|turn| unrolled(anchors, turn, read.len()));
        let all = unrolled.as_deref().unwrap_or(anchors);
        backtrack(all, &link(all, read.len()), anchors.len(), min_score, &mut chains);
    }
    chains.sort_by_cached_key(|Chain { strand, record, anchors, score }| {
        (Reverse(*score), read.tie_break.hash(*record, anchors[0].target as i64, *strand))
    });
    chains
}

/// The chains among the anchors of one strand of a query, on linear records, that cover about
/// `min_letters` letters or more. No two share an anchor.
pub(crate) fn linear_chains(
    anchors: &mut [Anchor],
    query_length: usize,
    min_letters: usize,
) -> Vec<Chain> {
    anchors.sort_unstable();
    let (min_score, mut chains) = (LETTER * min_letters as i64, Vec::new());
    for anchors in anchors.chunk_by(|a, b| a.record == b.record) {
        backtrack(anchors, &link(anchors, query_length), anchors.len(), min_score, &mut chains);
    }
    chains
}

/// The anchors of a circular record, repeated for each further turn that the read could reach.
fn unrolled(anchors: &[Anchor], turn: usize, read_length: usize) -> Vec<Anchor> {
    let on_turn = |number: usize| {
        anchors
            .iter()
            .map(move |&anchor| Anchor { target: anchor.target + number * turn, ..anchor })
    };
    (0..=MAX_TURNS)
        .flat_map(on_turn)
        .take_while(|anchor| anchor.target < turn + 2 * read_length)
        .collect()
}

/// Backtracks from the best ends to chains. The first `distinct` anchors are different, and the
/// others repeat them on later turns of a circular record.
fn backtrack(
    anchors: &[Anchor],
    links: &[Link],
    distinct: usize,
    min_score: i64,
    chains: &mut Vec<Chain>,
) {
    let mut ends: Vec<usize> =
        (0..anchors.len()).filter(|&end| links[end].score >= min_score).collect();
    ends.sort_unstable_by_key(|&end| (Reverse(links[end].score), end));
    let mut is_used = vec![false; distinct];
    let mut path = Vec::new();
    for end in ends {
        path.clear();
        let mut next = Some(end);
        while let Some(index) = next.filter(|index| !is_used[index % distinct]) {
            is_used[index % distinct] = true;
            path.push(anchors[index]);
            next = links[index].before;
        }
        // A chain that branches off a better chain is scored without the anchors that they would
        // share.
        let own_start = path.last().map_or(0, |first| LETTER * first.length as i64);
        let shared = next.zip(path.last()).map_or(0, |(used, first)| {
            links[used].score + gain(&anchors[used], first).unwrap_or(0) - own_start
        });
        let score = links[end].score - shared;
        if score >= min_score && !path.is_empty() {
            path.reverse();
            let (is_reverse, record) = (path[0].is_reverse, path[0].record as usize);
            let strand = if is_reverse { Strand::Reverse } else { Strand::Forward };
            chains.push(Chain { strand, record, anchors: without_overlaps(&path), score });
        }
    }
}

/// The best chain that ends in an anchor.
#[derive(Clone, Copy)]
struct Link {
    score: i64,
    before: Option<usize>,
}

fn link(anchors: &[Anchor], read_length: usize) -> Vec<Link> {
    let is_in_tandem_repeat = |index: usize| {
        index >= LOOK_BACK && anchors[index].target - anchors[index - LOOK_BACK].target < LONGEST
    };
    let mut diagonals =
        (0..anchors.len()).any(is_in_tandem_repeat).then(|| Diagonals::new(read_length));
    let mut links: Vec<Link> = Vec::with_capacity(anchors.len());
    for (index, anchor) in anchors.iter().enumerate() {
        let own = LETTER * anchor.length as i64;
        let mut best = Link { score: own, before: None };
        let mut consider = |before: usize| {
            if links[before].score + own > best.score
                && let Some(gain) = gain(&anchors[before], anchor)
                && links[before].score + gain > best.score
            {
                best = Link { score: links[before].score + gain, before: Some(before) };
            }
        };
        let is_in_reach = |&before: &usize| anchor.target - anchors[before].target <= LONGEST_STEP;
        if let Some(diagonals) = &mut diagonals {
            diagonals.near(anchor).filter(is_in_reach).for_each(&mut consider);
            diagonals.push(anchor, index);
        }
        (index.saturating_sub(LOOK_BACK)..index).rev().take_while(is_in_reach).for_each(consider);
        links.push(best);
    }
    links
}

/// The indexes of the latest two anchors on each diagonal: two, because the latest may overlap the
/// new anchor. Diagonals that are further apart than the read is long share a slot.
struct Diagonals(Vec<[Option<u32>; 2]>);

impl Diagonals {
    fn new(read_length: usize) -> Self {
        Self(vec![[None; 2]; (2 * read_length).next_power_of_two().min(1 << 16)])
    }

    fn slot(&self, anchor: &Anchor, offset: usize) -> usize {
        (anchor.target + offset).wrapping_sub(anchor.query) & (self.0.len() - 1)
    }

    fn push(&mut self, anchor: &Anchor, index: usize) {
        let slot = self.slot(anchor, NEAR_DIAGONALS);
        self.0[slot] = [u32::try_from(index).ok(), self.0[slot][0]];
    }

    fn near(&self, anchor: &Anchor) -> impl Iterator<Item = usize> {
        let slots = (0..=2 * NEAR_DIAGONALS).map(|offset| self.0[self.slot(anchor, offset)]);
        slots.flatten().flatten().map(|index| index as usize)
    }
}

/// The score that a chain ending in `a` gains by adding `b`. `None` if `b` cannot follow `a`.
#[inline]
fn gain(a: &Anchor, b: &Anchor) -> Option<i64> {
    /// Indels make a noisy read drift. A shift of one diagonal in this many letters costs almost
    /// nothing.
    const DRIFT: i64 = 6;
    /// Each diagonal of a shift costs a point, up to this many, even where drift explains the
    /// shift. That keeps a chain to one copy of a tandem repeat.
    const SMALL_SHIFT: i64 = 16;
    /// A step costs one point for this many letters, so that of two equal chains the tighter wins.
    const LETTERS_PER_POINT: i64 = 32;
    let between = |from: usize, to: usize| to as i64 - (from + a.length) as i64;
    let (rows, columns) = (between(a.query, b.query), between(a.target, b.target));
    let (distance, shift) = (rows.min(columns), (rows - columns).abs());
    let added = b.length as i64 + distance.min(0);
    let distance = distance.max(0);
    if b.query <= a.query || added <= 0 || shift > LONGEST_INDEL {
        return None;
    }
    let indel = (shift - distance / DRIFT).max(0) + shift.min(SMALL_SHIFT);
    Some(LETTER * added - indel - 2 * i64::from((shift + 1).ilog2()) - distance / LETTERS_PER_POINT)
}

/// Trims the start of each anchor where it overlaps the one before it.
fn without_overlaps(path: &[Anchor]) -> Vec<Anchor> {
    let (mut query, mut target) = (0, 0);
    let trimmed = |anchor: &Anchor| {
        let cut =
            (query.max(anchor.query) - anchor.query).max(target.max(anchor.target) - anchor.target);
        (query, target) = (anchor.query + anchor.length, anchor.target + anchor.length);
        Anchor {
            query: anchor.query + cut,
            target: anchor.target + cut,
            length: anchor.length - cut,
            ..*anchor
        }
    };
    path.iter().map(trimmed).collect()
}
