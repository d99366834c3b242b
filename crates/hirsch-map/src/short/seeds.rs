//! The seed step: cutting a read into disjoint seeds, and finding all their occurrences.

use hirsch_align::Strand;

use super::clusters::{Clusters, Hit, MIN_PADDING};
use super::task::Task;
use super::window::Window;
use crate::bases::{Packed, add_seeds, is_tandem_repeat};
use crate::genome::Genome;
use crate::index::{Bucket, Index};

/// A seed with no more candidates than this is always looked up.
pub(super) const RARE: usize = 48;

/// The occurrences that are tried of a tandem repeat's seed.
const SAMPLES: i64 = 6;

/// How a round chooses its seeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Round {
    pub length: usize,
    /// Frequent seeds are looked up, rarest first, until there are this many,
    pub min_seeds: usize,
    /// but none with more candidates than this.
    pub max_occurrences: usize,
}

/// What a round found.
pub(super) struct Clustered {
    pub windows: Vec<Window>,
    /// No alignment outside the candidates scores more.
    pub bound: i64,
    /// Some seeds were too frequent to be looked up.
    pub is_repetitive: bool,
}

/// The letters on either side of a seed that tell a chance occurrence from a promising one,
const FLANK: usize = 16;
/// and how many of them match in the latter; by chance, about one flank in 130 has as many.
const FLANK_MATCHES: u32 = 9;

/// The buffers of one read's round. Its four steps are taken in order, and each asks for the memory
/// that the next will read; so when many reads take each step together, none has to wait.
#[derive(Default)]
pub(super) struct Lookup {
    packed: Packed,
    /// Where the seeds start on the forward strand.
    starts: Vec<usize>,
    strands: [Words; 2],
    hits: Vec<Hit>,
}

/// The seeds on one strand.
#[derive(Default)]
struct Words {
    words: Vec<u64>,
    buckets: Vec<Bucket>,
    /// The size of the largest bucket that is looked into.
    limit: usize,
    /// Each position that a seed may start at, with the seed's index.
    positions: Vec<(u32, u32)>,
}

impl Lookup {
    pub(super) fn cut(&mut self, task: &Task, Round { length, .. }: Round) {
        let (index, letters) = (task.genome.index, task.read.letters);
        self.packed.refill(letters);
        self.starts.clear();
        add_seeds(letters, length, &mut self.starts);
        for (Words { words, .. }, &strand) in self.strands.iter_mut().zip(task.settings.strands) {
            let read = Oriented { packed: &self.packed, length: letters.len(), strand };
            words.clear();
            words.extend(
                self.starts.iter().map(|&start| read.word(read.start(start, length), length)),
            );
            words.iter().for_each(|&word| index.prefetch_bucket(word, length));
        }
    }

    pub(super) fn find_buckets(&mut self, task: &Task, round: Round) {
        for Words { words, buckets, limit, .. } in &mut self.strands[..task.settings.strands.len()]
        {
            buckets.clear();
            buckets.extend(words.iter().map(|&word| task.genome.index.bucket(word, round.length)));
            *limit = round.limit(buckets);
        }
    }

    pub(super) fn list_positions(&mut self, task: &Task) {
        let index = task.genome.index;
        for Words { buckets, limit, positions, .. } in
            &mut self.strands[..task.settings.strands.len()]
        {
            positions.clear();
            for (seed, bucket) in (0..).zip(&*buckets).filter(|(_, bucket)| bucket.len() <= *limit)
            {
                for position in index.candidates(bucket) {
                    index.prefetch_word(position);
                    positions.push((position as u32, seed));
                }
            }
        }
    }

    pub(super) fn cluster(
        &mut self,
        task: &Task,
        Round { length, min_seeds, .. }: Round,
    ) -> Clustered {
        let Self { packed, starts, strands, hits } = self;
        let Genome { index, circles } = task.genome;
        let (losses, letters) = (&task.settings.losses, task.read.letters);
        let mut clustered =
            Clustered { windows: Vec::new(), bound: i64::MIN, is_repetitive: false };
        let mut loss_of_all = None;
        for (Words { words, buckets, limit, positions }, &strand) in
            strands.iter().zip(task.settings.strands)
        {
            let read = Oriented { packed, length: letters.len(), strand };
            let hit = |position: usize, seed: usize, is_judged: bool| {
                let start = read.start(starts[seed], length);
                Hit {
                    record: index.reference().record_at(position) as u32,
                    diagonal: position as i64 - start as i64,
                    seed: seed as u32,
                    is_singleton: is_judged && read.is_singleton(index, start, position, length),
                }
            };
            let listed =
                positions.iter().map(|&(position, seed)| (position as usize, seed as usize));
            let found =
                listed.filter(|&(position, seed)| index.word_at(position, length) == words[seed]);
            hits.clear();
            hits.extend(found.map(|(position, seed)| hit(position, seed, min_seeds > 0)));
            let chosen = (0..starts.len()).filter(|&seed| buckets[seed].len() <= *limit);
            if !circles.is_empty() {
                for seed in chosen.clone() {
                    hits.extend(
                        circles.crossings(words[seed], length).map(|at| hit(at, seed, false)),
                    );
                }
            }

            let seeds = chosen.clone().count();
            let breaking =
                || losses.breaking(letters, chosen.map(|seed| starts[seed]..starts[seed] + length));
            let loss = if seeds == starts.len() {
                *loss_of_all.get_or_insert_with(breaking)
            } else {
                clustered.is_repetitive = true;
                breaking()
            };
            clustered.bound = clustered.bound.max(task.perfect - loss);
            Clusters { task, strand, loss, per_seed: losses.per_seed(length), seeds }
                .add(hits, &mut clustered.windows);
        }
        if min_seeds == 0 && clustered.is_repetitive && is_tandem_repeat(letters) {
            self.add_samples(task, length, &mut clustered);
        }
        clustered
    }

    /// Adds windows at a few occurrences of each strand's rarest skipped seed. In a long tandem
    /// repeat, these tie and end the search early. They prove nothing, so they take the round's
    /// bound.
    fn add_samples(&self, task: &Task, length: usize, clustered: &mut Clustered) {
        let (index, read_length) = (task.genome.index, task.read.letters.len());
        for (Words { words, buckets, limit, .. }, &strand) in
            self.strands.iter().zip(task.settings.strands)
        {
            let skipped = (0..buckets.len()).filter(|&seed| buckets[seed].len() > *limit);
            let Some(seed) = skipped.min_by_key(|&seed| buckets[seed].len()) else { continue };
            let read = Oriented { packed: &self.packed, length: read_length, strand };
            for number in 0..SAMPLES {
                let sample = buckets[seed].sample(1, task.tie_break.hash(seed, number, strand));
                let found = index.candidates(&sample).next();
                let Some(position) = found.filter(|&at| index.word_at(at, length) == words[seed])
                else {
                    continue;
                };
                let record = index.reference().record_at(position);
                let diagonal = position as i64 - read.start(self.starts[seed], length) as i64;
                let start = diagonal - index.reference().positions(record).start as i64;
                clustered.windows.push(Window {
                    strand,
                    record,
                    span: start..start + read_length as i64,
                    padding: MIN_PADDING,
                    seeds: 0,
                    max_score: clustered.bound,
                    is_scored: false,
                    is_singleton: false,
                    tie_hash: task.tie_break.hash(record, diagonal, strand),
                });
            }
        }
    }
}

impl Round {
    /// The size of the largest bucket to look into.
    fn limit(self, buckets: &[Bucket]) -> usize {
        if self.max_occurrences <= RARE || buckets.is_empty() {
            return self.max_occurrences;
        }
        let mut sizes: Vec<usize> = buckets.iter().map(Bucket::len).collect();
        let rank = self.min_seeds.clamp(1, sizes.len()) - 1;
        (*sizes.select_nth_unstable(rank).1).clamp(RARE, self.max_occurrences)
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
    fn is_singleton(&self, index: &Index, start: usize, position: usize, length: usize) -> bool {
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
