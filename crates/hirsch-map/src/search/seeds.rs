//! One round of seeds: the windows that they point to, and a bound on all else.

use hirsch_align::Strand;

use super::clusters::{Clusters, Hit};
use super::{Candidate, Task};
use crate::bases::{Packed, seeds};
use crate::index::{Bucket, Index};

/// A seed with no more candidates than this is always looked up.
pub(super) const RARE: usize = 48;

/// How a round chooses its seeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Round {
    pub length: usize,
    /// Frequent seeds are looked up, rarest first, until there are this many,
    pub wanted: usize,
    /// but none with more candidates than this.
    pub most_frequent: usize,
}

/// What a round found.
pub(super) struct Seeded {
    pub candidates: Vec<Candidate>,
    /// No alignment outside the candidates scores more.
    pub bound: i64,
    /// The part of the seeds that were looked up.
    pub searched: f64,
}

/// The letters on either side of a seed that tell a chance occurrence from a promising one,
const FLANK: usize = 16;
/// and how many of them match in the latter; by chance, about one flank in 130 has as many.
const FLANK_MATCHES: u32 = 9;

impl Round {
    pub(super) fn run(self, task: &Task) -> Seeded {
        let (index, letters) = (task.mapper.index, task.read.letters);
        let (seeds, packed) = (seeds(letters, self.length), Packed::new(letters));
        let mut seeded = Seeded { candidates: Vec::new(), bound: i64::MIN, searched: 1.0 };
        let (mut loss_of_all, mut hits) = (None, Vec::with_capacity(seeds.len()));
        let (mut positions, mut words) =
            (Vec::with_capacity(2 * seeds.len()), Vec::with_capacity(2 * seeds.len()));
        for &strand in task.mapper.strands {
            let read = Oriented { packed: &packed, length: letters.len(), strand };
            let word = |&seed: &usize| read.word(read.start(seed, self.length), self.length);
            let buckets = index.buckets(seeds.iter().map(word), self.length);
            let limit = self.limit(&buckets);
            let chosen = seeds.iter().zip(&buckets).filter(|(_, bucket)| bucket.len() <= limit);
            // In loops of their own, the reference is read at many places at once.
            positions.clear();
            for (number, (seed, bucket)) in (0..).zip(chosen.clone()) {
                let (start, word) = (read.start(*seed, self.length), word(seed));
                positions.extend(
                    index.candidates(bucket).map(|position| (position, start, word, number)),
                );
            }
            words.clear();
            words.extend(
                positions.iter().map(|&(position, ..)| index.word_at(position, self.length)),
            );
            let found =
                positions.iter().zip(&words).filter(|((_, _, word, _), found)| word == *found);
            hits.clear();
            hits.extend(found.map(|(&(position, start, _, seed), _)| Hit {
                record: index.reference().record_at(position) as u32,
                diagonal: position as i64 - start as i64,
                seed,
                is_lone: self.wanted > 0 && read.is_lone(index, start, position, self.length),
            }));
            if !task.mapper.circles.is_empty() {
                for (number, (seed, _)) in (0..).zip(chosen.clone()) {
                    let crossings = task.mapper.circles.crossings(word(seed), self.length);
                    hits.extend(crossings.map(|position| Hit {
                        record: index.reference().record_at(position) as u32,
                        diagonal: position as i64 - read.start(*seed, self.length) as i64,
                        seed: number,
                        is_lone: false,
                    }));
                }
            }

            let count = chosen.clone().count();
            let breaking = || {
                task.mapper
                    .losses
                    .breaking(letters, chosen.map(|(&seed, _)| seed..seed + self.length))
            };
            let loss = if count == seeds.len() {
                *loss_of_all.get_or_insert_with(breaking)
            } else {
                breaking()
            };
            seeded.bound = seeded.bound.max(task.perfect - loss);
            if count < seeds.len() {
                seeded.searched = seeded.searched.min(count as f64 / seeds.len() as f64);
            }
            let per_seed = task.mapper.losses.per_seed(self.length);
            Clusters { task, strand, loss, per_seed, seeds: count }
                .add(&mut hits, &mut seeded.candidates);
        }
        seeded
    }

    /// The size of the largest bucket to look into.
    fn limit(self, buckets: &[Bucket]) -> usize {
        if self.most_frequent <= RARE || buckets.is_empty() {
            return self.most_frequent;
        }
        let mut sizes: Vec<usize> = buckets.iter().map(Bucket::len).collect();
        let rank = self.wanted.clamp(1, sizes.len()) - 1;
        (*sizes.select_nth_unstable(rank).1).clamp(RARE, self.most_frequent)
    }
}

/// A read on one strand.
struct Oriented<'a> {
    packed: &'a Packed,
    length: usize,
    strand: Strand,
}

const LOW_BITS: u64 = 0x5555_5555_5555_5555;

impl Oriented<'_> {
    /// Where a word starts on this strand, given where it does on the forward one; or the reverse.
    #[inline]
    fn start(&self, start: usize, length: usize) -> usize {
        if self.strand == Strand::Forward { start } else { self.length - start - length }
    }

    #[inline]
    fn word(&self, start: usize, length: usize) -> u64 {
        let word = self.packed.get(self.start(start, length), length);
        if self.strand == Strand::Forward {
            return word;
        }
        let reversed = (!word).reverse_bits();
        ((reversed >> 1 & LOW_BITS) | (reversed & LOW_BITS) << 1) >> (64 - 2 * length)
    }

    /// Whether a seed that occurs at `position` has a flank, and none that looks alike there.
    fn is_lone(&self, index: &Index, start: usize, position: usize, length: usize) -> bool {
        let differs = |(start, position): (usize, usize)| {
            let bits = self.word(start, FLANK) ^ index.word_at(position, FLANK);
            FLANK as u32 - ((bits | bits >> 1) & LOW_BITS).count_ones() < FLANK_MATCHES
        };
        let before = start.checked_sub(FLANK).zip(position.checked_sub(FLANK));
        let after =
            (start + length + FLANK <= self.length).then_some((start + length, position + length));
        before.or(after).is_some() && before.into_iter().chain(after).all(differs)
    }
}
