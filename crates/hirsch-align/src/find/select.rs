//! From all ends to the occurrences that were asked for.

use std::collections::HashSet;

use rayon::prelude::*;

use super::scan::{End, Scan};
use super::trace::Tracer;
use super::{Finder, Occurrence, Occurrences};
use crate::{Error, Op};

/// The first bound under which the best occurrences are looked for. Less would be no quicker.
const FIRST_BOUND: usize = 3;

pub(super) fn occurrences(
    finder: &Finder,
    scan: &Scan<'_>,
    tracer: &Tracer<'_>,
) -> Result<Vec<Occurrence>, Error> {
    let patterns: Vec<_> = (0..scan.patterns.len()).collect();
    let all = || scan.ends(&patterns, finder.max_distance, &HashSet::new());
    let mut found = match finder.occurrences {
        Occurrences::Best => one_per_start(tracer.ends(&best(finder, scan))?),
        Occurrences::Loci if finder.indels => one_per_start(tracer.ends(&valleys(&all()))?),
        Occurrences::Substrings if finder.indels => tracer.substrings(&all())?,
        Occurrences::Loci | Occurrences::Substrings | Occurrences::Ends => tracer.ends(&all())?,
    };
    found.par_sort_unstable_by_key(|Occurrence { text, pattern, alignment }| {
        (*text, *pattern, alignment.target.start, alignment.target.end, alignment.strand)
    });
    Ok(found)
}

/// The ends with each pattern's least distance in each text. The bound doubles until it is reached.
///
/// An end is no place to report if no letter matches there, or if only N lies before it: a record of
/// N would else have the same best distance everywhere.
fn best(finder: &Finder, scan: &Scan<'_>) -> Vec<End> {
    let max_distance = finder.max_distance;
    let is_a_place = |end: &End| {
        let length = scan.patterns[end.pattern].len();
        let before = &scan.texts[end.text][end.position.saturating_sub(length)..end.position];
        let is_unknown = || before.iter().all(|&letter| finder.coding.is_unknown(letter));
        end.distance < length && (end.distance == 0 || !is_unknown())
    };
    let couple = |end: &End| (end.text, scan.patterns[end.pattern].index);
    let mut patterns: Vec<_> = (0..scan.patterns.len()).collect();
    let (mut best, mut settled, mut bound) = (Vec::new(), HashSet::new(), FIRST_BOUND);
    while !patterns.is_empty() {
        let mut ends = scan.ends(&patterns, bound.min(max_distance), &settled);
        ends.retain(is_a_place);
        for ends in ends.chunk_by(|a, b| couple(a) == couple(b)) {
            let least = ends.iter().map(|end| end.distance).min();
            best.extend(ends.iter().filter(|end| Some(end.distance) == least));
            settled.insert(couple(&ends[0]));
        }
        patterns.retain(|&pattern| {
            let pattern = scan.patterns[pattern];
            bound < max_distance.min(pattern.len())
                && (0..scan.texts.len()).any(|text| !settled.contains(&(text, pattern.index)))
        });
        bound = 2 * bound + 1;
    }
    best
}

/// The ends from which the distance rises before it falls, in both directions.
fn valleys(ends: &[End]) -> Vec<End> {
    let mut floors = Vec::new();
    let are_neighbours =
        |a: &End, b: &End| (a.text, a.pattern, a.position + 1) == (b.text, b.pattern, b.position);
    for run in ends.chunk_by(are_neighbours) {
        let mut levels = run.chunk_by(|a, b| a.distance == b.distance).peekable();
        let mut before = usize::MAX;
        while let Some(level) = levels.next() {
            let after = levels.peek().map_or(usize::MAX, |next| next[0].distance);
            if level[0].distance < before.min(after) {
                floors.extend(level);
            }
            before = level[0].distance;
        }
    }
    floors
}

/// Tracebacks that meet stay together, so occurrences with one start are neighbours in the order of
/// their ends.
fn one_per_start(mut found: Vec<Occurrence>) -> Vec<Occurrence> {
    let place =
        |it: &Occurrence| (it.text, it.pattern, it.alignment.strand, it.alignment.target.start);
    let rank =
        |it: &Occurrence| (it.distance(), it.distance() - it.alignment.cigar.count(Op::Mismatch));
    found.dedup_by(|next, kept| {
        let is_same_place = place(next) == place(kept);
        if is_same_place && rank(next) < rank(kept) {
            std::mem::swap(next, kept);
        }
        is_same_place
    });
    found
}
