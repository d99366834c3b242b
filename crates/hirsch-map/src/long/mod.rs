//! Long reads and contigs: anchors, chains of them, and exact alignment along each chain.
//!
//! Unlike the [search](crate::search) for a short read, this proves little. Its bound is true but
//! seldom met, and an alignment is optimal only between its pins. See `docs/long-reads.md`.

mod anchors;
mod chains;
mod course;
mod indels;
mod parts;
mod seeding;
mod stitch;
mod stretches;
#[cfg(test)]
mod tests;

use std::ops::Range;

use hirsch_align::{Aligner, FreeEnds, Mode, Strand, reverse_complement};

use self::parts::{Candidate, candidates, contests};
use crate::bases::WORD;
use crate::bases::oriented;
use crate::lots::Lots;
use crate::{Error, Mapper, Mapping, Placement, Read, Verdict};

/// Reads up to this length are searched for with a proof. Longer ones are only chained.
pub(crate) const LONGEST_SEARCHED: usize = 1000;

/// Shorter reads than this are never chained.
const SHORTEST_CHAINED: usize = 400;

/// A read that its best alignment leaves so many letters of may have a second part.
const LEFT_OVER: usize = 100;

/// The aligners for the pieces of a read that is on its strand already.
#[derive(Debug, Clone)]
pub(crate) struct Aligners {
    global: Aligner,
    /// For the ends of a read that must be aligned whole.
    to_the_end: Option<Aligner>,
}

impl Aligners {
    pub(crate) fn new(aligner: &Aligner) -> Result<Self, Error> {
        let with = |mode| Aligner::new(aligner.scoring().clone(), mode).with_simd(aligner.simd());
        let to_the_end = Mode::FreeEnds(FreeEnds { target_end: true, ..FreeEnds::default() });
        Ok(Self {
            global: with(Mode::Global)?,
            to_the_end: (aligner.mode() == Mode::Infix).then(|| with(to_the_end)).transpose()?,
        })
    }
}

/// Whether chaining may add to what the search found for a read.
pub(crate) fn may_improve(read: &Read, searched: &Mapping) -> bool {
    let length = read.letters.len();
    let aligned = searched.placements.first().map(|best| best.alignment.query.len());
    let has_more = aligned.is_some_and(|aligned| aligned + LEFT_OVER <= length);
    length >= SHORTEST_CHAINED && (searched.verdict == Verdict::Open || has_more)
}

/// A read on both strands, and what stays the same while it is mapped.
pub(crate) struct LongRead<'a> {
    mapper: &'a Mapper<'a>,
    aligners: &'a Aligners,
    letters: &'a [u8],
    reversed: Vec<u8>,
    min_score: i64,
    lots: Lots,
}

impl<'a> LongRead<'a> {
    pub(crate) fn new(mapper: &'a Mapper<'a>, read: Read<'a>) -> Result<Self, Error> {
        mapper.aligner().scoring().encode(read.letters)?;
        Ok(Self {
            mapper,
            aligners: &mapper.for_pieces,
            letters: read.letters,
            reversed: reverse_complement(read.letters),
            min_score: mapper.min_score(&read),
            lots: Lots::new(read),
        })
    }

    /// Maps it by its chains. What a search found competes with those, and its bound still holds.
    pub(crate) fn map(&self, searched: Option<Mapping>) -> Result<Mapping, Error> {
        let (chains, mut horizon) = seeding::seed(self);
        let mut candidates = candidates(self, &chains)?;
        let (mut most_quality, mut runner_up) = (u8::MAX, None);
        if let Some(searched) = searched {
            horizon = horizon.min(searched.upper_bound);
            // Its best knows of rivals that chains may not.
            let best = searched.placements.first().map(|it| it.alignment.score);
            if candidates.iter().all(|it| Some(it.placement.alignment.score) <= best) {
                (most_quality, runner_up) = (searched.quality, searched.runner_up);
            }
            let found = searched.placements.into_iter();
            candidates.extend(found.map(|placement| Candidate { placement, support: self.len() }));
        }

        let mut contests = contests(self, candidates).into_iter();
        let mut mapping = Mapping::unplaced(horizon, self.min_score);
        if let Some(first) = contests.next() {
            mapping.runner_up = first.runner_up().max(runner_up);
            let (part, rivals) = first.settle(self);
            let is_optimal = part.placement.alignment.score == horizon;
            mapping.verdict = if is_optimal { Verdict::Optimal } else { Verdict::Open };
            mapping.quality = part.quality.min(most_quality);
            let placements = [part.placement].into_iter().chain(rivals);
            mapping.placements = placements.take(self.mapper.placements).collect();
            mapping.supplementary = contests.map(|contest| contest.settle(self).0).collect();
        }
        Ok(mapping)
    }

    fn len(&self) -> usize {
        self.letters.len()
    }

    fn on(&self, strand: Strand) -> &[u8] {
        if strand == Strand::Forward { self.letters } else { &self.reversed }
    }

    /// A range of the forward read as it lies on a strand, or the other way round.
    fn mirrored(&self, range: Range<usize>, strand: Strand) -> Range<usize> {
        oriented(range, self.len(), strand)
    }

    /// About one such word in fifty occurs in the reference by chance.
    fn seed_length(&self) -> usize {
        (self.mapper.index.k + 4).clamp(12, WORD)
    }

    /// Whether an alignment is long enough to be reported beside a better one.
    fn is_worth_a_part(&self, placement: &Placement) -> bool {
        placement.alignment.score >= 2 * self.mapper.exact_score(self.len(), 1.0)
    }
}
