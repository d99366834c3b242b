//! Anchors that follow each other in both the read and the reference.
//!
//! A chain scores the letters that its anchors cover, less a cost for each step between them:
//!
//! ```text
//! f(i) = max(length(i), max over j before i of f(j) + letters that i adds − step(j, i))
//! ```
//!
//! Chains only say where to align. No score that is reported comes from here.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::Strand;

use super::anchors::Anchor;
use crate::Mapper;

/// The furthest that one anchor may be from the next.
const LONGEST_STEP: usize = 20_000;

/// The anchors before one, along the target, that may lead to it.
const LOOK_BACK: usize = 48;

/// A read is followed for at most so many turns of a circular record in one chain.
const MOST_TURNS: usize = 16;

/// Anchors on one strand and record that rise in both sequences, and overlap in neither.
#[derive(Debug, Clone)]
pub(super) struct Chain {
    pub strand: Strand,
    pub record: usize,
    pub anchors: Vec<Anchor>,
    score: i64,
}

impl Chain {
    /// The part of the read that it spans, on its strand.
    pub(super) fn query(&self) -> Range<usize> {
        let last = self.anchors[self.anchors.len() - 1];
        self.anchors[0].query..last.query + last.length
    }

    /// The letters of its anchors within a part of the read on its strand.
    pub(super) fn support(&self, query: &Range<usize>) -> usize {
        let from = self.anchors.partition_point(|it| it.query + it.length <= query.start);
        let within = self.anchors[from..].iter().take_while(|it| it.query < query.end);
        within.map(|it| it.length).sum()
    }
}

/// The chains that reach `least`, best first. No two share an anchor.
pub(super) fn chains(
    mapper: &Mapper,
    anchors: &mut Vec<Anchor>,
    read_length: usize,
    least: i64,
) -> Vec<Chain> {
    anchors.sort_unstable();
    anchors.dedup();
    let mut chains = Vec::new();
    for anchors in anchors.chunk_by(|a, b| (a.is_reverse, a.record) == (b.is_reverse, b.record)) {
        match mapper.circles.length(anchors[0].record as usize) {
            None => add(anchors, anchors.len(), least, &mut chains),
            Some(turn) => {
                add(&unrolled(anchors, turn, read_length), anchors.len(), least, &mut chains)
            }
        }
    }
    chains.sort_by_key(|chain| Reverse(chain.score));
    chains
}

/// The anchors of a circular record, and again on each further turn that the read could reach.
fn unrolled(anchors: &[Anchor], turn: usize, read_length: usize) -> Vec<Anchor> {
    let on_turn = |number: usize| {
        anchors.iter().map(move |&it| Anchor { target: it.target + number * turn, ..it })
    };
    (0..=MOST_TURNS).flat_map(on_turn).take_while(|it| it.target < turn + 2 * read_length).collect()
}

/// The first `distinct` anchors differ, and the others repeat them on later turns.
fn add(anchors: &[Anchor], distinct: usize, least: i64, chains: &mut Vec<Chain>) {
    let links = link(anchors);
    let mut ends: Vec<usize> = (0..anchors.len()).filter(|&it| links[it].score >= least).collect();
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
        let score = links[end].score - next.map_or(0, |used| links[used].score);
        if score >= least && !path.is_empty() {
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

fn link(anchors: &[Anchor]) -> Vec<Link> {
    let mut links: Vec<Link> = Vec::with_capacity(anchors.len());
    for (index, anchor) in anchors.iter().enumerate() {
        let mut best = Link { score: anchor.length as i64, before: None };
        for before in (index.saturating_sub(LOOK_BACK)..index).rev() {
            if anchor.target - anchors[before].target > LONGEST_STEP {
                break;
            }
            if links[before].score + anchor.length as i64 > best.score
                && let Some(gain) = gain(&anchors[before], anchor)
                && links[before].score + gain > best.score
            {
                best = Link { score: links[before].score + gain, before: Some(before) };
            }
        }
        links.push(best);
    }
    links
}

/// What a chain that ends in `a` gains by going on to `b`, if it can.
#[inline]
fn gain(a: &Anchor, b: &Anchor) -> Option<i64> {
    /// Noisy reads lose or gain letters all along, so one in so many is hardly held against a step.
    const DRIFT: i64 = 6;
    let between = |from: usize, to: usize| to as i64 - (from + a.length) as i64;
    let (rows, columns) = (between(a.query, b.query), between(a.target, b.target));
    let (distance, shift) = (rows.min(columns), (rows - columns).abs());
    let added = b.length as i64 + distance.min(0);
    let distance = distance.max(0);
    if b.query <= a.query || added <= 0 || shift > 500 + distance / 2 {
        return None;
    }
    let indel = (shift - distance / DRIFT).max(0);
    Some(added - indel / 8 - i64::from((shift + 1).ilog2()) / 2 - distance / 256)
}

/// Takes from the start of each anchor what the one before it covers.
fn without_overlaps(path: &[Anchor]) -> Vec<Anchor> {
    let (mut query, mut target) = (0, 0);
    let trimmed = |it: &Anchor| {
        let cut = (query.max(it.query) - it.query).max(target.max(it.target) - it.target);
        (query, target) = (it.query + it.length, it.target + it.length);
        Anchor { query: it.query + cut, target: it.target + cut, length: it.length - cut, ..*it }
    };
    path.iter().map(trimmed).collect()
}
