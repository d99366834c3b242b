//! Long reads and contigs: anchors, chains of them, and exact alignment along each chain. The search
//! for a short read borrows the chains as a last resort.
//!
//! Unlike the [search](crate::search) for a short read, this proves little. Its bound is true but
//! seldom met, and an alignment is optimal only between its pins. See `docs/long-reads.md`.

mod anchors;
mod bands;
mod candidates;
mod chains;
mod course;
mod indels;
mod inversions;
mod long_gaps;
mod path;
mod pins;
mod primaries;
mod seeding;
mod seeds;
mod stitch;
#[cfg(test)]
mod tests;
mod zdrop;

use std::ops::{Range, RangeInclusive};

use hirsch_align::{Aligner, FreeEnds, Mode, Op, Strand, reverse_complement};

use self::candidates::{Candidates, candidates};
use self::chains::Chain;
use self::primaries::{is_same_place, primaries};
use self::seeding::Chaining;
use self::stitch::Stitched;
use crate::bases::{WORD, oriented};
use crate::lots::Lots;
use crate::mapq::{HIGHEST, Mapq};
use crate::reference::normalised;
use crate::splits::drop_pile_ups;
use crate::{Error, Mapper, Mapping, Part, Placement, Read, Verdict};

/// Reads up to this length are searched for with a proof. Longer ones are only chained.
pub(crate) const LONGEST_SEARCHED: usize = 1000;

/// From this length on, a read is chained unless the search places it surely, whole and with few edits,
pub(crate) const SHORTEST_LONG: usize = 400;
/// which means with fewer letters left out than this, and fewer edits than this.
const LEFT_OVER: usize = 100;
const MANY_EDITS: usize = 20;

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
    let (length, Mapq { seen, unseen }) = (read.letters.len(), searched.mapq);
    let is_in_doubt = match searched.verdict {
        Verdict::Open => f64::from(unseen) < HIGHEST,
        _ => unseen < seen,
    };
    let may_be_rearranged = |Placement { alignment, .. }: &Placement| {
        alignment.query.len() + LEFT_OVER <= length
            || alignment.cigar.columns() - alignment.cigar.count(Op::Match) >= MANY_EDITS
    };
    length >= SHORTEST_LONG
        && (is_in_doubt || searched.placements.first().is_some_and(may_be_rearranged))
}

/// Where a chain puts a read.
pub(crate) struct ChainedPlace {
    pub strand: Strand,
    pub record: usize,
    /// Where on the record the read would start, by each of its anchors.
    pub diagonals: RangeInclusive<i64>,
    pub seeds: usize,
}

/// A read on both strands, and what stays the same while it is mapped.
pub(crate) struct LongRead<'a> {
    mapper: &'a Mapper<'a>,
    aligners: &'a Aligners,
    /// Spelled as the reference is, so that equal letters are equal bytes.
    forward: Vec<u8>,
    reversed: Vec<u8>,
    min_score: i64,
    lots: Lots,
}

impl<'a> LongRead<'a> {
    pub(crate) fn new(mapper: &'a Mapper<'a>, read: Read, min_score: i64) -> Result<Self, Error> {
        mapper.aligner().scoring().encode(read.letters)?;
        let forward: Vec<_> = read.letters.iter().copied().map(normalised).collect();
        Ok(Self {
            mapper,
            aligners: &mapper.for_pieces,
            reversed: reverse_complement(&forward),
            forward,
            min_score,
            lots: Lots::new(read),
        })
    }

    /// The places of its chains, unaligned, and whether any of its seeds is repetitive.
    pub(crate) fn places(&self) -> (Vec<ChainedPlace>, bool) {
        let chaining = Chaining::new(self);
        let place = |chain: &Chain| ChainedPlace {
            strand: chain.strand,
            record: chain.record,
            diagonals: chain.diagonals(),
            seeds: chaining.count(chain, &chain.query()),
        };
        let is_repetitive = |&strand: &Strand| chaining.on(strand).is_repetitive(&(0..self.len()));
        (chaining.chains.iter().map(place).collect(), self.mapper.strands.iter().any(is_repetitive))
    }

    /// Maps it by its chains. What a search found competes with those, and its bound still holds.
    pub(crate) fn map(&self, searched: Option<Mapping>) -> Result<Mapping, Error> {
        let chaining = Chaining::new(self);
        let Candidates { mut aligned, unaligned } = candidates(self, &chaining)?;
        let bound = searched.iter().map(|it| it.upper_bound).fold(chaining.bound, i64::min);
        if let Some(searched) = &searched {
            self.add_searched(searched, &mut aligned);
        }

        let mut primaries = primaries(self, &chaining, aligned, &unaligned).into_iter();
        let mut mapping = Mapping::unplaced(bound, self.min_score);
        let Some(first) = primaries.next().filter(|_| bound >= self.min_score) else {
            return Ok(mapping);
        };
        (mapping.mapq, mapping.runner_up) = (first.mapq(self, &chaining), first.runner_up());
        // Where both agree, the search knows of rivals and seeds that the chains may not.
        if let Some(searched) = searched
            && searched
                .placements
                .first()
                .is_some_and(|best| is_same_place(self, best, &first.best.placement))
        {
            mapping.mapq.seen = mapping.mapq.seen.min(searched.mapq.seen);
            mapping.mapq.unseen = mapping.mapq.unseen.max(searched.mapq.unseen);
            mapping.runner_up = mapping.runner_up.max(searched.runner_up);
        }
        mapping.quality = mapping.mapq.value();
        let is_optimal = first.best.placement.alignment.score == bound;
        mapping.verdict = if is_optimal { Verdict::Optimal } else { Verdict::Open };
        let placements = [first.best.placement].into_iter().chain(first.rivals);
        mapping.placements = placements.take(self.mapper.placements).collect();
        mapping.supplementary = primaries
            .map(|it| Part {
                quality: it.mapq(self, &chaining).value(),
                placement: it.best.placement,
            })
            .collect();
        drop_pile_ups(&mut mapping, &self.forward);
        Ok(mapping)
    }

    /// Adds the placements of a search to those of the chains. A chain that keeps an
    /// indel or an inversion whole replaces the search's alignment there, though it may score less,
    /// unless the optimum was asked for.
    fn add_searched(&self, searched: &Mapping, aligned: &mut Vec<Stitched>) {
        let (chained, is_exhaustive) = (aligned.len(), self.mapper.exhaustive);
        for placement in &searched.placements {
            let replaces =
                |it: &Stitched| it.is_rearranged && is_same_place(self, &it.placement, placement);
            if is_exhaustive || !aligned[..chained].iter().any(replaces) {
                aligned.push(placement.clone().into());
            }
        }
        if is_exhaustive {
            aligned.iter_mut().for_each(|part| part.merit = part.placement.alignment.score);
            aligned.retain(|part| part.merit >= self.min_score);
        }
    }

    fn len(&self) -> usize {
        self.forward.len()
    }

    fn on(&self, strand: Strand) -> &[u8] {
        if strand == Strand::Forward { &self.forward } else { &self.reversed }
    }

    /// A range of the forward read as it lies on a strand, or the other way round.
    fn mirrored(&self, range: Range<usize>, strand: Strand) -> Range<usize> {
        oriented(range, self.len(), strand)
    }

    /// About one such word in fifty occurs in the reference by chance.
    fn seed_length(&self) -> usize {
        (self.mapper.index.k + 4).clamp(12, WORD)
    }
}
