//! Looking up many seeds at once.
//!
//! Nearly every step of a lookup misses the cache. So all lookups take one step before any takes
//! the next, and each prefetches what it will read next. The misses then overlap.

use super::PREFETCHED;
use super::lengthening::{Descent, Lengthened, lengthen};
use super::probe::{Bisections, Probe};
use super::tags::{COUNTED, TagSearches};
use super::{DEPTH, Index};
use crate::packed::{Packed, first_bases};
use hirsch_align::internal::prefetch;

/// A bisection stops with this many entries undecided, and keeps them as candidates.
const UNDECIDED: usize = 2;

/// The lookups of some seeds, which are numbered from 0 in the order of adding.
#[derive(Debug, Default)]
pub(crate) struct Lookups {
    /// One for each of a seed's first `stride` bases.
    probes: Vec<Probe>,
    tag_searches: TagSearches,
    bisections: Bisections,
    descents: Vec<Descent>,
}

impl Lookups {
    /// Up to this many entries are quicker to compare with the reference one by one than by
    /// bisection.
    pub(crate) const FEW: usize = 12;

    /// Under a limit of 0, a larger bucket is not searched. That suits a seed which is then
    /// [lengthened](Self::lengthen).
    const UNCOUNTED: usize = 64;

    pub(crate) fn clear(&mut self) {
        self.probes.clear();
    }

    /// Adds the seeds of one length that start at some positions of `queries`. The length must be
    /// from the index's stride to [`DEPTH`]. A seed with over `limit` occurrences may be left with
    /// false candidates, which saves time.
    #[inline]
    pub(crate) fn add(
        &mut self,
        index: &Index,
        queries: Packed,
        starts: impl Iterator<Item = usize>,
        length: usize,
        limit: usize,
    ) {
        let view = index.view();
        assert!((view.layout.stride..=DEPTH).contains(&length), "no seed has {length} bases");
        let limit = u32::try_from(limit).unwrap_or(u32::MAX);
        self.probes.reserve(starts.size_hint().0 * view.layout.stride);
        for start in starts {
            for phase in 0..view.layout.stride {
                let (start, length) = (start + phase, length - phase);
                let word = first_bases(queries.word(start), length);
                self.probes.push(Probe {
                    word,
                    start,
                    length: length as u32,
                    limit,
                    entries: 0..0,
                });
            }
        }
    }

    /// Finds the [candidates](Self::candidates) of all seeds, as far as buckets and tags tell.
    pub(crate) fn resolve(&mut self, index: &Index) {
        let view = index.view();
        let (Self { probes, tag_searches, .. }, layout) = (self, view.layout);
        let all = probes.len();
        for turn in 0..all.div_ceil(PREFETCHED) + 2 {
            // A pipeline of three groups: prefetch the table for the first, read it and prefetch the
            // entries for the second, and search those of the third.
            let group = |behind| {
                let first = turn.checked_sub(behind).map_or(all, |group: usize| group * PREFETCHED);
                first.min(all)..(first + PREFETCHED).min(all)
            };
            for probe in &probes[group(0)] {
                prefetch(view.table.get(layout.bucket(probe.word)));
            }
            for probe in &mut probes[group(1)] {
                probe.entries =
                    view.buckets(layout.bucket(probe.word), layout.bucket(probe.last_word()));
            }
            probes[group(1)].iter().for_each(|probe| view.prefetch_search(&probe.entries));
            for (number, probe) in group(2).zip(&mut probes[group(2)]) {
                if !probe.has_tag(layout) {
                    continue;
                }
                let (bucket, matching) = (probe.entries.clone(), probe.matching(layout));
                match bucket.len() > COUNTED {
                    true if probe.limit == 0 && bucket.len() > Self::UNCOUNTED => {}
                    true => tag_searches.add(number, bucket, matching),
                    false => probe.entries = view.between(bucket, matching),
                }
            }
        }
        tag_searches.finish(&view, probes);
    }

    /// Narrows the candidates of some seeds in repeats by their whole length.
    pub(crate) fn refine(
        &mut self,
        index: &Index,
        queries: Packed,
        seeds: impl Iterator<Item = usize>,
    ) {
        let (Self { probes, bisections, .. }, view) = (self, index.view());
        let stride = view.layout.stride;
        bisections.clear();
        seeds.for_each(|seed| {
            let own = (seed * stride..).zip(&probes[seed * stride..][..stride]);
            for (number, Probe { length, entries, .. }) in own {
                if entries.len() > Self::FEW && 2 * length > view.layout.known_bits() {
                    bisections.add(number, entries.clone());
                }
            }
        });
        while !bisections.is_done(UNDECIDED) {
            bisections.middles().for_each(|number| view.prefetch_entry(number));
            bisections.middles().for_each(|number| view.reference.prefetch(view.position(number)));
            bisections.step(probes, |probe, number| probe.compare(&view, number, queries));
        }
    }

    /// Leaves some seeds with just the candidates of their longest matches: `neighbours` for each
    /// of their probes.
    pub(crate) fn lengthen(
        &mut self,
        index: &Index,
        queries: Packed,
        seeds: &mut [Lengthened],
        neighbours: u32,
    ) {
        seeds.iter_mut().for_each(|seed| seed.sample = self.sample(index, seed.seed, seed.hash));
        lengthen(index, queries, (&mut self.probes, &mut self.descents), seeds, neighbours);
    }

    /// The number of a seed's [candidates](Self::candidates), or a few more.
    #[inline]
    pub(crate) fn count(&self, index: &Index, seed: usize) -> usize {
        self.of(index, seed).iter().map(|probe| probe.entries.len()).sum()
    }

    /// Visits the positions at which a seed may start, which include all at which it does. It skips
    /// all but the first `limit` entries of each probe.
    #[inline]
    pub(crate) fn candidates(
        &self,
        index: &Index,
        seed: usize,
        limit: usize,
        mut visit: impl FnMut(usize),
    ) {
        let (view, end) = (index.view(), index.reference.end());
        for (phase, probe) in self.of(index, seed).iter().enumerate() {
            for number in probe.entries.clone().take(limit) {
                // This also drops a start before position 0, which wraps round.
                let position = view.position(number).wrapping_sub(phase);
                if position < end {
                    visit(position);
                }
            }
        }
    }

    /// The one of a seed's candidates that `hash` picks, unless that lies outside the reference.
    fn sample(&self, index: &Index, seed: usize, hash: u64) -> Option<usize> {
        let mut rank = ((u128::from(hash) * self.count(index, seed) as u128) >> 64) as usize;
        for (phase, probe) in self.of(index, seed).iter().enumerate() {
            match probe.entries.clone().nth(rank) {
                Some(number) => {
                    let position = index.view().position(number).wrapping_sub(phase);
                    return (position < index.reference.end()).then_some(position);
                }
                None => rank -= probe.entries.len(),
            }
        }
        None
    }

    #[inline]
    fn of(&self, index: &Index, seed: usize) -> &[Probe] {
        &self.probes[seed * index.stride()..][..index.stride()]
    }
}

impl Index {
    /// The candidates that a random seed of this length has, false ones included.
    pub(crate) fn chance_candidates(&self, length: usize) -> u64 {
        let samples = self.reference.total_letters() / self.stride() as u64;
        (0..self.stride()).map(|phase| samples >> (2 * (length - phase)).min(63)).sum()
    }

    /// Whether every candidate of a seed of this length spells it, so that none needs checking.
    pub(crate) fn is_exact_for(&self, length: usize) -> bool {
        self.stride() == 1 && 2 * length <= self.layout.known_bits() as usize
    }
}
