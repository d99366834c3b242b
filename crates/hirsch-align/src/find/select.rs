//! Selecting, from all the ends within the allowed edits, the kind of occurrences that was asked
//! for.

use std::collections::HashSet;

use rayon::prelude::*;

use super::scan::{End, Scan};
use super::trace::Tracer;
use super::{Finder, Occurrence, Occurrences};
use crate::{Error, Op};

/// The edits allowed in the first round of a search for the best occurrences. Fewer would be no
/// quicker, and more would weaken the filter.
const FIRST_MAX_EDITS: usize = 3;

pub(super) fn occurrences(
    finder: &Finder,
    scan: &Scan<'_>,
    tracer: &Tracer<'_>,
) -> Result<Vec<Occurrence>, Error> {
    let patterns: Vec<_> = (0..scan.patterns.len()).collect();
    let all = || scan.ends(&patterns, finder.max_distance, &HashSet::new());
    let mut found = match finder.occurrences {
        Occurrences::Best => one_per_start(tracer.ends(&best(finder, scan))?),
        Occurrences::Loci if finder.indels => one_per_start(tracer.ends(&local_minima(&all()))?),
        Occurrences::Substrings if finder.indels => tracer.substrings(&all())?,
        Occurrences::Loci | Occurrences::Substrings | Occurrences::Ends => tracer.ends(&all())?,
    };
    found.par_sort_unstable_by_key(|Occurrence { text, pattern, alignment }| {
        (*text, *pattern, alignment.target.start, alignment.target.end, alignment.strand)
    });
    Ok(found)
}

/// The ends with each pattern's least distance in each text. The allowed edits double in each
/// round, until every pattern is found in every text or the maximum is reached.
///
/// An end does not count if no letter matches there, or if it is inexact and covers only N.
/// Otherwise a record of N would have the same best distance at every position.
fn best(finder: &Finder, scan: &Scan<'_>) -> Vec<End> {
    let max_distance = finder.max_distance;
    let is_a_place = |end: &End| {
        let length = scan.patterns[end.pattern].len();
        let before = &scan.texts[end.text][end.position.saturating_sub(length)..end.position];
        let is_unknown = || before.iter().all(|&letter| finder.coding.is_unknown(letter));
        end.distance < length && (end.distance == 0 || !is_unknown())
    };
    let text_and_pattern = |end: &End| (end.text, scan.patterns[end.pattern].index);
    let mut patterns: Vec<_> = (0..scan.patterns.len()).collect();
    let (mut best, mut settled, mut max_edits) = (Vec::new(), HashSet::new(), FIRST_MAX_EDITS);
    while !patterns.is_empty() {
        let mut ends = scan.ends(&patterns, max_edits.min(max_distance), &settled);
        ends.retain(is_a_place);
        for ends in ends.chunk_by(|a, b| text_and_pattern(a) == text_and_pattern(b)) {
            let min_distance = ends.iter().map(|end| end.distance).min();
            best.extend(ends.iter().filter(|end| Some(end.distance) == min_distance));
            settled.insert(text_and_pattern(&ends[0]));
        }
        patterns.retain(|&pattern| {
            let pattern = scan.patterns[pattern];
            max_edits < max_distance.min(pattern.len())
                && (0..scan.texts.len()).any(|text| !settled.contains(&(text, pattern.index)))
        });
        max_edits = 2 * max_edits + 1;
    }
    best
}

/// The ends at which the distance has a local minimum, including all ends of a flat minimum.
fn local_minima(ends: &[End]) -> Vec<End> {
    let mut minima = Vec::new();
    let are_neighbours =
        |a: &End, b: &End| (a.text, a.pattern, a.position + 1) == (b.text, b.pattern, b.position);
    for run in ends.chunk_by(are_neighbours) {
        let mut levels = run.chunk_by(|a, b| a.distance == b.distance).peekable();
        let mut before = usize::MAX;
        while let Some(level) = levels.next() {
            let after = levels.peek().map_or(usize::MAX, |next| next[0].distance);
            if level[0].distance < before.min(after) {
                minima.extend(level);
            }
            before = level[0].distance;
        }
    }
    minima
}

/// Keeps the best occurrence for each start: the least distance, then the fewest gap letters.
/// Tracebacks never cross, so occurrences with one start are adjacent when sorted by end.
fn one_per_start(mut found: Vec<Occurrence>) -> Vec<Occurrence> {
    let place = |found: &Occurrence| {
        (found.text, found.pattern, found.alignment.strand, found.alignment.target.start)
    };
    let rank = |found: &Occurrence| {
        (found.distance(), found.distance() - found.alignment.cigar.count(Op::Mismatch))
    };
    found.dedup_by(|next, kept| {
        let is_same_place = place(next) == place(kept);
        if is_same_place && rank(next) < rank(kept) {
            std::mem::swap(next, kept);
        }
        is_same_place
    });
    found
}
