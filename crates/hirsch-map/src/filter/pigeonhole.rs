//! Windows that miss nothing, by the pigeonhole principle.
//!
//! An alignment that reaches some score can afford to break only so many of the query's disjoint
//! seeds, and to have only so many gap letters. So it matches several seeds, on diagonals that are
//! close together. See `docs/exactness.md`.

use hirsch_align::Strand;
use hirsch_align::internal::Window;

use crate::Index;
use crate::bases::seeds;
use crate::index::Lookups;
use crate::losses::Losses;
use crate::packed::PackedSet;

/// The windows that one strand of a query may get by chance in a quick cover. Allowing more would
/// prove slightly lower scores.
const CHANCE_WINDOWS: f64 = 0.02;

/// With fewer counters, more hits share one by chance and are kept needlessly.
const COUNTERS_PER_HIT: usize = 4;

/// What the pigeonhole principle guarantees of every alignment whose loss is within the allowed
/// amount.
#[derive(Debug, Clone, Copy)]
pub(super) struct Requirement {
    /// It matches at least this many seeds.
    pub seeds: usize,
    /// It has at most this many gap letters.
    pub gaps: usize,
}

impl Requirement {
    /// `breaking` is the loss of breaking all seeds of this `length`. Returns `None` if that loss
    /// is within `allowed`, as an alignment then need not match any seed.
    pub(super) fn new(losses: &Losses, length: usize, breaking: i64, allowed: i64) -> Option<Self> {
        let owed = u64::try_from(breaking.saturating_sub(allowed)).ok().filter(|&owed| owed > 0)?;
        let seeds = owed.div_ceil(losses.per_seed(length).max(1) as u64) as usize;
        Some(Self { seeds, gaps: losses.max_gaps(allowed + 1) })
    }
}

/// All occurrences of some disjoint seeds of one strand of a query.
pub(super) struct SeedHits<'a> {
    losses: &'a Losses,
    query_length: usize,
    seed_length: usize,
    seeds: usize,
    /// The least loss of an alignment that matches none of the seeds.
    breaking: i64,
    /// The diagonal and the position of each occurrence.
    hits: Vec<(i64, usize)>,
}

impl<'a> SeedHits<'a> {
    /// As many seeds of this length as fit. `None` if the index cannot look them up, or they occur
    /// more than `max_hits` times.
    pub(super) fn of_all(
        index: &Index,
        query: &[u8],
        losses: &'a Losses,
        length: usize,
        max_hits: usize,
    ) -> Option<Self> {
        if length < index.stride() {
            return None;
        }
        let hits = Self::new(index, query, losses, length, |lookups, seeds| {
            let total: usize = (0..seeds).map(|seed| lookups.count(index, seed)).sum();
            (total <= max_hits).then_some(usize::MAX)
        });
        Some(hits).filter(|hits| hits.seeds > 0)
    }

    /// Seeds that seldom occur by chance, less those in high-copy repeats.
    pub(super) fn of_rare(index: &Index, query: &[u8], losses: &'a Losses) -> Self {
        let limit = |lookups: &Lookups, seeds| Some(index.max_occurrences(lookups, seeds));
        Self::new(index, query, losses, index.rare_length(), limit)
    }

    /// `max_occurrences` is given the seeds' lookups and their number. With `None`, no seed is
    /// taken.
    fn new(
        index: &Index,
        query: &[u8],
        losses: &'a Losses,
        length: usize,
        max_occurrences: impl FnOnce(&Lookups, usize) -> Option<usize>,
    ) -> Self {
        let (starts, packed) = (seeds(query, length), PackedSet::of(query));
        let (mut lookups, packed, mut hits) = (Lookups::default(), packed.packed(), Vec::new());
        lookups.add(index, packed, starts.iter().copied(), length, usize::MAX);
        lookups.resolve(index);
        lookups.refine(index, packed, 0..starts.len());
        let limit = max_occurrences(&lookups, starts.len());
        let is_taken = |seed| limit.is_some_and(|limit| lookups.count(index, seed) <= limit);
        let taken = starts.iter().copied().enumerate().filter(|&(seed, _)| is_taken(seed));
        let (bases, is_exact) = (index.reference().packed(), index.is_exact_for(length));
        if is_exact {
            hits.reserve(taken.clone().map(|(seed, _)| lookups.count(index, seed)).sum());
        }
        for (seed, start) in taken.clone() {
            lookups.candidates(index, seed, usize::MAX, |position| {
                if is_exact || bases.matches(position, packed, start, length) {
                    hits.push((position as i64 - start as i64, position));
                }
            });
        }
        let breaking =
            losses.breaking(query, taken.clone().map(|(_, start)| start..start + length));
        let seeds = taken.count();
        Self { losses, query_length: query.len(), seed_length: length, seeds, breaking, hits }
    }

    /// The highest loss at which an alignment must still match more seeds than chance brings close
    /// together. It is below the loss of breaking all seeds, and may be negative.
    pub(super) fn max_loss_above_chance(&self, index: &Index) -> i64 {
        let per_diagonal = self.seeds as f64 / 4_f64.powi(self.seed_length as i32);
        let near = per_diagonal * (self.losses.max_gaps(self.breaking) + 1) as f64;
        // The logarithm of the expected number of clusters with `further` more seeds than one.
        let mut clusters = (per_diagonal * index.reference().total_letters() as f64).ln();
        let mut further = 0;
        while clusters > CHANCE_WINDOWS.ln() {
            further += 1;
            clusters += (near / further as f64).ln();
        }
        // A query with few seeds still gets its exact matches.
        let allowed = self.breaking - 1 - further * self.losses.per_seed(self.seed_length);
        allowed.max(0).min(self.breaking - 1)
    }

    /// The windows that hold every alignment whose loss is at most `allowed`. `None` if such an
    /// alignment need not match any seed.
    pub(super) fn windows(
        &self,
        index: &Index,
        strand: Strand,
        allowed: i64,
    ) -> Option<Vec<Window>> {
        let Requirement { seeds, gaps } =
            Requirement::new(self.losses, self.seed_length, self.breaking, allowed)?;
        let mut hits = self.crowded(seeds, gaps);
        hits.sort_unstable_by_key(|&(diagonal, _)| diagonal);
        let (reference, gaps) = (index.reference(), gaps as i64);
        let window = |&(diagonal, position): &(i64, usize)| {
            let target = reference.record_at(position);
            let bounds = reference.positions(target);
            let [start, end] =
                [diagonal - gaps, diagonal + self.query_length as i64 + gaps].map(|end| {
                    end.clamp(bounds.start as i64, bounds.end as i64) as usize - bounds.start
                });
            Window {
                target,
                strand,
                frames: [0, 0],
                query: 0..self.query_length,
                range: start..end,
            }
        };
        let close = hits.windows(seeds).filter(|hits| hits[seeds - 1].0 - hits[0].0 <= gaps);
        let mut windows: Vec<_> = close.map(|hits| window(&hits[0])).collect();
        // Both ends of the windows rise with their diagonals.
        windows.dedup_by(|next, kept| {
            let meets = next.target == kept.target && next.range.start <= kept.range.end;
            kept.range.end = if meets { next.range.end } else { kept.range.end };
            meets
        });
        Some(windows)
    }

    /// The hits that may be among `seeds` within `gaps` diagonals of each other. Counting hits in
    /// bins of diagonals rules out most, in a fraction of the time that sorting them takes.
    fn crowded(&self, seeds: usize, gaps: usize) -> Vec<(i64, usize)> {
        // Such hits lie in two neighbouring bins. Bins that share a counter only keep more hits.
        let shift = (gaps + 1).next_power_of_two().ilog2();
        let mut counts = vec![0_u8; (COUNTERS_PER_HIT * self.hits.len()).next_power_of_two()];
        let mask = counts.len() - 1;
        let counter = |diagonal: i64, offset: i64| ((diagonal >> shift) + offset) as usize & mask;
        for &(diagonal, _) in &self.hits {
            let count = &mut counts[counter(diagonal, 0)];
            *count = count.saturating_add(1);
        }
        let is_crowded = |&(diagonal, _): &(i64, usize)| {
            let count = |offset| usize::from(counts[counter(diagonal, offset)]);
            count(0) + count(-1).max(count(1)) >= seeds.min(u8::MAX.into())
        };
        self.hits.iter().copied().filter(is_crowded).collect()
    }
}
