//! The ends of all patterns in all texts, on all threads.
//!
//! The texts are laid end to end and cut into stretches, so that one long text and many short ones
//! fill lanes and threads alike. The filters read across the joins, which can only add candidates.
//! The whole pattern is then tried within one text at a time.

use std::collections::HashSet;
use std::ops::Range;

use rayon::prelude::*;

use super::pattern::Pattern;
use super::pigeonhole::{self, Estimator, Filter};
use super::probes::{self, PACKED_LETTERS};
use super::seeds::Index;
use super::{Finder, Occurrences, ends};
use crate::Error;
use crate::engine::Meter;
use crate::simd::Vectors;

/// The letters of text in one task: few enough to stay in the cache while each probe reads them.
pub(super) const STRETCH: usize = 60_000;

/// The patterns in one task, which share an index of seeds. More patterns mean fewer passes over
/// the text, but fewer tasks for the threads.
const PATTERNS: usize = 256;

/// A stretch is lengthened to about this many times its overlap with the previous stretch. A higher
/// factor repeats less work, but leaves fewer tasks for the threads.
const STRETCH_PER_OVERLAP: usize = 8;

/// A position at which a pattern ends, with its least distance there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End {
    pub text: usize,
    /// The pattern's index in [`Scan::patterns`].
    pub pattern: usize,
    pub position: usize,
    pub distance: usize,
}

/// A text's index, and a pattern's [`Pattern::index`], which both of its strands share.
pub(super) type TextAndPattern = (usize, usize);

/// The patterns and the texts of one call.
pub(super) struct Scan<'a> {
    finder: &'a Finder,
    vectors: Option<Vectors>,
    pub patterns: &'a [&'a Pattern],
    pub texts: &'a [&'a [u8]],
    /// Where each text starts when all are laid end to end, and finally where the last one ends.
    starts: Vec<usize>,
    meter: &'a Meter<'a>,
}

/// How one pattern is looked for.
struct Search {
    pattern: usize,
    max_edits: usize,
    /// The most letters that an occurrence can cover.
    reach: usize,
    filter: Filter,
}

/// Patterns that are looked for together.
struct Group {
    searches: Vec<Search>,
    /// The longest `reach` of the searches.
    reach: usize,
    index: Option<Index>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        finder: &'a Finder,
        patterns: &'a [&'a Pattern],
        texts: &'a [&'a [u8]],
        meter: &'a Meter<'a>,
    ) -> Result<Self, Error> {
        let mut starts = vec![0];
        texts.iter().for_each(|text| starts.push(starts[starts.len() - 1] + text.len()));
        Ok(Self {
            finder,
            vectors: Vectors::of(finder.simd).map_err(Error::UnsupportedSimd)?,
            patterns,
            texts,
            starts,
            meter,
        })
    }

    /// The sorted ends of these patterns within `max_edits`, skipping the `settled` combinations of
    /// text and pattern. For [`Occurrences::Best`], some ends that do not have the least distance
    /// are left out.
    pub(super) fn ends(
        &self,
        patterns: &[usize],
        max_edits: usize,
        settled: &HashSet<TextAndPattern>,
    ) -> Vec<End> {
        let letters = self.starts[self.texts.len()];
        let tasks = patterns.par_chunks(PATTERNS).flat_map(|patterns| {
            let group = self.group(patterns, max_edits, letters);
            // Each stretch also reads `reach` letters of the one before. Long patterns get longer
            // stretches, so that this overlap stays a small share.
            let stretch = self.finder.stretch * (1 + STRETCH_PER_OVERLAP * group.reach / STRETCH);
            (0..letters.div_ceil(stretch)).into_par_iter().map(move |index| {
                self.in_stretch(
                    &group,
                    index * stretch..letters.min((index + 1) * stretch),
                    settled,
                )
            })
        });
        let mut ends: Vec<_> = tasks.flatten_iter().collect();
        ends.par_sort_unstable();
        ends
    }

    fn group(&self, patterns: &[usize], max_edits: usize, letters: usize) -> Group {
        let Finder { coding, always_seed, .. } = self.finder;
        let max_edits = |pattern: usize| max_edits.min(self.patterns[pattern].len());
        let filters = if self.vectors.is_some() {
            let estimator = |&pattern: &usize| {
                Estimator::new(self.patterns[pattern], max_edits(pattern), coding)
            };
            pigeonhole::choose(
                &patterns.iter().map(estimator).collect::<Vec<_>>(),
                letters,
                *always_seed,
            )
        } else {
            patterns.iter().map(|_| Filter::Off).collect()
        };
        let searches = patterns.iter().zip(filters).map(|(&pattern, filter)| {
            let (max_edits, length) = (max_edits(pattern), self.patterns[pattern].len());
            Search { pattern, max_edits, reach: length + max_edits, filter }
        });
        let searches: Vec<_> = searches.collect();
        let seeds: Vec<_> = searches.iter().flat_map(|search| search.filter.seeds()).collect();
        let index = (!seeds.is_empty()).then(|| Index::new(&seeds));
        Group {
            reach: searches.iter().map(|search| search.reach).max().unwrap_or(0),
            index,
            searches,
        }
    }

    /// Filters and checks one stretch. Returns the ends whose last letter is in `lasts`, a range of
    /// the texts laid end to end.
    fn in_stretch(
        &self,
        group: &Group,
        lasts: Range<usize>,
        settled: &HashSet<TextAndPattern>,
    ) -> Vec<End> {
        // A caller may stop the work from its progress callback, so each stretch reports at once.
        self.meter.add(0);
        let (Group { searches, reach, index }, coding) = (group, &self.finder.coding);
        let start = lasts.start.saturating_sub(*reach);
        let parts = self.parts(start..lasts.end).map(|(text, part)| &self.texts[text][part]);
        let letters = parts.collect::<Vec<_>>().concat();
        let probes: Vec<_> = searches.iter().flat_map(|search| search.filter.probes()).collect();
        let mut probe_fits = self
            .vectors
            .into_iter()
            .flat_map(|vectors| probes::fits(vectors, &probes, &letters, coding));
        let mut seed_fits = index.iter().flat_map(|index| index.fits(&letters, coding));

        let (mut ends, mut candidates) = (Vec::new(), Vec::new());
        for search in searches {
            let pattern = self.patterns[search.pattern];
            if let Filter::Off = search.filter {
                candidates.push(lasts.clone());
            }
            let probes = search
                .filter
                .probes()
                .iter()
                .map(|probe| (probe.rest, PACKED_LETTERS))
                .zip(&mut probe_fits);
            let seeds = search.filter.seeds().iter().map(|seed| (seed.rest, 1)).zip(&mut seed_fits);
            for ((rest, width), fits) in probes.chain(seeds) {
                // Indels after the part can shift the pattern's end by up to the allowed edits. A
                // part that ends the pattern gives the end exactly.
                let drift = if self.finder.indels && rest > 0 { search.max_edits } else { 0 };
                candidates.extend(fits.into_iter().map(|fit| {
                    let first = start + fit + rest;
                    first.saturating_sub(drift).max(lasts.start)
                        ..lasts.end.min(first + width + drift)
                }));
            }
            merge(&mut candidates, search.reach);
            for (text, lasts) in candidates.drain(..).flat_map(|range| self.parts(range)) {
                if !settled.contains(&(text, pattern.index)) {
                    self.check(search, text, lasts, &mut ends);
                }
            }
        }
        let rows: usize = searches.iter().map(|search| self.patterns[search.pattern].len()).sum();
        self.meter.add(rows as u64 * lasts.len() as u64);
        ends
    }

    /// Runs the whole pattern over candidate ends, and appends those within the allowed edits. For
    /// [`Occurrences::Best`], an end is dropped if its neighbour in `ends` has a lower distance.
    fn check(&self, search: &Search, text: usize, lasts: Range<usize>, ends: &mut Vec<End>) {
        let Search { pattern, max_edits, .. } = *search;
        let only_best = self.finder.occurrences == Occurrences::Best;
        let competes = |end: &End| only_best && (end.text, end.pattern) == (text, pattern);
        let found = |position, distance| {
            while ends.pop_if(|end| competes(end) && end.distance > distance).is_some() {}
            if !ends.last().is_some_and(|end| competes(end) && end.distance < distance) {
                ends.push(End { text, pattern, position, distance });
            }
        };
        let (pattern, text) = (self.patterns[pattern], self.texts[text]);
        if self.finder.indels {
            ends::with_indels(pattern, max_edits, text, lasts, found);
        } else {
            ends::without_indels(pattern, max_edits, text, lasts, &self.finder.coding, found);
        }
    }

    /// Splits a range of the texts laid end to end into the texts that it covers, each with the
    /// range within that text.
    fn parts(&self, range: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        let first = self.starts.partition_point(|&start| start <= range.start) - 1;
        let covered =
            (first..self.texts.len()).take_while(move |&text| self.starts[text] < range.end);
        covered.map(move |text| {
            let (start, end) = (self.starts[text], self.starts[text + 1]);
            (text, range.start.saturating_sub(start)..range.end.min(end) - start)
        })
    }
}

/// Sorts ranges, and joins those within `gap` of each other.
fn merge(ranges: &mut Vec<Range<usize>>, gap: usize) {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let is_near = next.start <= kept.end + gap;
        if is_near {
            kept.end = kept.end.max(next.end);
        }
        is_near
    });
}
