//! How hard to search: the seeds and the budget of each round. No choice here can make a bound
//! untrue, only leave it higher.
//!
//! A read needs only as many seeds as its errors could break, and a few more for its MAPQ. So in a
//! repeat, it is cut into just that many, which are as long and as rare as they can be.

use super::clusters::Clustered;
use super::search::{Next, Search};
use super::seeds::{RARE, Round};
use super::window::Window;
use crate::Verdict;
use crate::bases::is_tandem_repeat;
use crate::index::DEPTH;
use crate::long::{LONGEST_SHORT, SHORTEST_CHAINED};
use crate::mapq::{MAX_MAPQ, lead_for};

/// The rounds of disjoint seeds that a read may have: enough to go from two long seeds to the
/// shortest.
const MAX_ROUNDS: usize = 8;

/// A seed this much longer than the index's [chance length](crate::Index::chance_length) hardly
/// ever occurs by chance,
const SPECIFIC: usize = 7;
/// and of those this much longer, about every other one does. Shorter seeds cost more than they
/// find.
const SHORTEST: usize = 2;

/// In a sparse index a seed takes several lookups, so the first round has only this many seeds, of
/// up to this length. That still settles a read with one error.
const FIRST_SEEDS: usize = 4;
const LONGEST_FIRST: usize = 36;
/// There, a first seed with more candidates than this is skipped: longer seeds are cheaper than its
/// windows.
const FIRST_OCCURRENCES: usize = RARE / 2;

/// A read in a repeat gets at most this many more seeds in each round.
const MORE_SEEDS: usize = 3;

/// In a repeat, the search stops once the MAPQ against unseen places has reached this.
const ENOUGH_IN_REPEAT: f64 = 30.0;

/// A window is left unscored if the best place leads its bound by this much MAPQ: two mismatches.
const ENOUGH_FOR_BOUND: f64 = 45.0;

/// A nearly exact alignment loses no more than this many mismatches.
const NEARLY_EXACT: i64 = 3;

/// A shorter read has no room for a chain.
const SHORTEST_FOR_CHAINS: usize = 32;

/// After a round that skipped seeds or windows, the next allows seeds this many times as frequent,
const ESCALATION: usize = 12;
/// up to this for a better MAPQ,
const FOR_MAPQ: usize = RARE * ESCALATION;
/// and up to this for a proof.
const FOR_PROOF: usize = RARE * ESCALATION * ESCALATION;

/// The cells that a round may score, for each occurrence that it allows a seed, and in all.
const CELLS_PER_OCCURRENCE: usize = 40_000;
const MAX_SCORED_CELLS: usize = 24_000_000;
/// The cells that it may trace, which are ten times slower.
const MAX_TRACED_CELLS: usize = 3_000_000;
/// The windows that it holds, for each occurrence that it allows a seed, and in all.
const WINDOWS_PER_OCCURRENCE: usize = 12;
const MAX_WINDOWS: usize = 8192;

/// What a round may spend.
#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    pub windows: usize,
    /// In the bands of all windows that are scored.
    pub cells: usize,
    /// The windows that become places.
    pub traces: usize,
}

impl Budget {
    pub(super) fn new(max_occurrences: usize, read_length: usize) -> Self {
        let cells = (max_occurrences * CELLS_PER_OCCURRENCE).min(MAX_SCORED_CELLS);
        let traces = (cells / 2).min(MAX_TRACED_CELLS) / read_length.saturating_pow(2).max(1);
        let windows = (max_occurrences * WINDOWS_PER_OCCURRENCE).min(MAX_WINDOWS);
        Self { windows, cells, traces: traces.clamp(4, 512) }
    }

    /// That of the chained round, whose seeds may be of any frequency.
    pub(super) fn for_chains(read_length: usize) -> Self {
        Self::new(FOR_PROOF, read_length)
    }
}

impl Search<'_> {
    /// What to do after a round, or before the first. `None` if the search is over.
    pub(super) fn next_step(&self) -> Option<Next> {
        let is_possible =
            (self.task.genome.index.stride()..=LONGEST_SHORT).contains(&self.task.len());
        if self.unseen_bound <= self.threshold || self.is_chained || !is_possible {
            return None;
        }
        let Some(last) = self.round else { return Some(Next::Seeds(self.first_round())) };
        if self.verdict() == Verdict::Optimal {
            let (mapq, enough) =
                (self.mapq(), if self.is_in_repeat { ENOUGH_IN_REPEAT } else { MAX_MAPQ });
            if mapq.unseen >= mapq.seen.min(enough as u8) {
                return None;
            }
        }
        let round = self.next_round(last).filter(|_| self.rounds < MAX_ROUNDS);
        round.map(Next::Seeds).or_else(|| self.needs_chains().then_some(Next::Chains))
    }

    /// A window whose bound is no higher than this is not scored. Its bound assumes a single edit
    /// in each seed that it lacks and none elsewhere, so nearly always it would score far less.
    pub(super) fn worth_scoring(&self) -> i64 {
        let lead = lead_for(ENOUGH_FOR_BOUND, self.task.settings.losses.mismatch());
        self.reached.map_or(self.threshold, |reached| self.threshold.max(reached - lead))
    }

    fn first_round(&self) -> Round {
        let (specific, stride) = (self.seed_length(SPECIFIC), self.task.genome.index.stride());
        let (length, max_occurrences) = match stride {
            1 => (specific, RARE),
            _ => (specific.max(self.length_for(FIRST_SEEDS).min(LONGEST_FIRST)), FIRST_OCCURRENCES),
        };
        #[cfg(test)]
        let length =
            self.task.settings.first_seed_length.map_or(length, |forced| forced.max(stride));
        Round { length, min_seeds: 0, max_occurrences }
    }

    /// The round after `last`, if one would differ from it.
    fn next_round(&self, last: Round) -> Option<Round> {
        let (is_open, shortest) = (self.verdict() == Verdict::Open, self.seed_length(SHORTEST));
        let needs_proof = is_open && !(self.is_incomplete && self.ties_in_tandem_repeat());
        let limit = if needs_proof { FOR_PROOF } else { FOR_MAPQ };
        let before = last.max_occurrences.max(RARE);
        let max_occurrences =
            if self.is_incomplete { (before * ESCALATION).min(limit).max(before) } else { before };

        let min_seeds = match self.is_in_repeat {
            true => self.seeds_in_repeat(last),
            false => self.seeds_for(self.threshold),
        };
        let mut length = self.length_for(min_seeds).clamp(shortest, DEPTH);

        // A read that long seeds have not placed may be noisy, and gets the first seeds of a dense
        // index too.
        let specific = self.seed_length(SPECIFIC);
        if self.mapped_score().is_none() && last.length > specific {
            length = length.max(specific);
        }
        // Before the whole reference is scanned, much shorter seeds are worth a try.
        if last.length <= shortest && is_open && self.task.scans() {
            let fitting =
                self.length_for(self.seeds_for(self.mapped_score().unwrap_or(self.threshold)));
            if fitting >= self.seed_length(0) {
                length = length.min(fitting);
            }
        }
        // Longer seeds may complete a proof for which the last ones were too frequent.
        let is_rarer =
            length > last.length && self.is_incomplete && is_open && self.mapped_score().is_some();
        let is_new = max_occurrences > before || length < last.length || is_rarer;
        is_new.then_some(Round { length, min_seeds, max_occurrences })
    }

    /// The seeds for a read in a repeat. Its best place so far may be a poor copy, which an error
    /// has led to. So the seeds start few and long, and grow in number from round to round.
    fn seeds_in_repeat(&self, last: Round) -> usize {
        let lead = lead_for(ENOUGH_IN_REPEAT, self.task.settings.losses.mismatch());
        let needed = match self.mapped_score() {
            // If even frequent seeds were not enough, the proof comes before the MAPQ.
            Some(best) if self.rounds > 1 && self.is_incomplete && self.unseen_bound > best => {
                self.seeds_for(best)
            }
            Some(best) => self.seeds_for(self.threshold.max(best - lead)),
            None => self.seeds_for(self.threshold),
        };
        let fewest = self.task.len().div_ceil(DEPTH).max(2);
        match last.min_seeds {
            0 if needed <= fewest + 1 => needed,
            0 => fewest,
            before => needed.min(before + before.min(MORE_SEEDS)),
        }
    }

    /// The length of a seed that is `beyond` the index's chance length, as far as the read allows.
    fn seed_length(&self, beyond: usize) -> usize {
        let index = self.task.genome.index;
        (index.chance_length() + beyond).min(self.task.len()).max(index.stride())
    }

    /// The number of seeds that bounds all alignments that match none by `score`.
    fn seeds_for(&self, score: i64) -> usize {
        let per_seed = self.task.settings.losses.per_seed(self.seed_length(SHORTEST)).max(1);
        (self.task.perfect.saturating_sub(score).max(1) as u64).div_ceil(per_seed as u64) as usize
    }

    /// The length of that many seeds. They leave a margin at each end of the read, so that clipping
    /// into a seed loses as much as any other way to break it.
    fn length_for(&self, seeds: usize) -> usize {
        let losses = &self.task.settings.losses;
        let margin =
            if losses.clips { (losses.per_seed(DEPTH) - 1).max(0) / losses.reward } else { 0 };
        self.task.len().saturating_sub(2 * margin as usize) / seeds.max(1)
    }

    /// Whether the read may be from a place that disjoint seeds cannot find. A long read is chained
    /// apart from its search, and one that is scanned for needs no seeds.
    fn needs_chains(&self) -> bool {
        (SHORTEST_FOR_CHAINS..SHORTEST_CHAINED).contains(&self.task.len())
            && self.verdict() == Verdict::Open
            && !self.task.scans()
            && f64::from(self.mapq().unseen) < MAX_MAPQ
            && !self.ties_in_tandem_repeat()
            && !self.ties_nearly_exactly()
    }

    /// Whether the read ties between places that it matches nearly exactly. Chains sample a
    /// repeat's copies, which is unlikely to beat those.
    fn ties_nearly_exactly(&self) -> bool {
        let nearly = self.task.perfect - NEARLY_EXACT * self.task.settings.losses.mismatch();
        self.mapped_score().is_some_and(|best| {
            best >= nearly && self.lists.places.secondaries().next() == Some(best)
        })
    }

    /// Whether the read ties between copies of a tandem repeat. It then has a window for each copy,
    /// which no budget covers.
    fn ties_in_tandem_repeat(&self) -> bool {
        self.mapped_score().is_some_and(|best| self.lists.places.secondaries().next() == Some(best))
            && is_tandem_repeat(self.task.read.letters)
    }

    /// Drops the windows of single seeds that look like chance, unless the proof needs them, and
    /// adds their bounds to the round's.
    pub(super) fn drop_singletons(&self, clustered: &mut Clustered) {
        // A long seed is never there by chance, even if an indel has shifted its flank.
        let is_long = self.round.is_some_and(|round| round.length >= self.seed_length(SPECIFIC));
        let is_proven = self.verdict() == Verdict::Optimal;
        // In a repeat, the windows that cannot beat the best place still count for its MAPQ.
        let to_prove = match self.mapped_score() {
            Some(best) if !(self.is_in_repeat && is_proven) => best,
            _ => self.threshold,
        };
        let is_hopeless = clustered.bound > to_prove || self.unseen_bound <= to_prove;
        if self.rounds == 0 || is_long || (self.is_in_repeat && !is_hopeless) {
            return;
        }
        let is_spare = |window: &mut Window| {
            window.is_singleton && (is_hopeless || window.max_score <= to_prove)
        };
        let singletons = clustered.windows.extract_if(.., is_spare);
        clustered.bound = singletons.map(|window| window.max_score).fold(clustered.bound, i64::max);
    }
}
