//! How hard to search: the seeds and the window budget of each round. No choice here can make a
//! bound untrue, only leave it higher.

use std::cmp::Reverse;

use hirsch_align::Alignment;

use super::search::Search;
use super::seeds::{Clustered, RARE, Round};
use super::task::Task;
use super::window::Window;
use crate::Verdict;
use crate::bases::{WORD_BASES, is_tandem_repeat};
use crate::long::{LONGEST_SHORT, SHORTEST_CHAINED};
use crate::mapq::MAX_MAPQ;

/// How many windows of a read are scored in one batch, before their scores raise the pruning
/// threshold.
pub(super) const WAVE: usize = 48;

const FEW_CLIPPED: usize = 4;

const MAX_ROUNDS: usize = 5;

/// A shorter read has no room for a chain.
const SHORTEST_FOR_CHAINS: usize = 32;

/// After a round that skipped seeds or windows, the next allows seeds this many times as frequent,
const ESCALATION: usize = 12;
/// up to this for a better mapping quality,
const FOR_MAPQ: usize = RARE * ESCALATION * 3;
/// and up to this for a proof.
const FOR_PROOF: usize = RARE * ESCALATION * ESCALATION;

/// The cells that a round's windows may have, for each candidate that a seed may have.
const CELLS_PER_CANDIDATE: usize = 40_000;
const MAX_CELLS: usize = 6_000_000;

/// The highest bound and the most seeds among the windows that a round had no budget for.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    pub max_score: i64,
    pub seeds: usize,
}

impl Dropped {
    pub(super) const NONE: Self = Self { max_score: i64::MIN, seeds: 0 };
}

impl Search<'_> {
    pub(super) fn next_round(&self) -> Option<Round> {
        let Task { genome, settings, .. } = self.task;
        let letters = self.letters().len();
        if self.unseen_bound <= self.threshold()
            || self.rounds == MAX_ROUNDS
            || letters > LONGEST_SHORT
        {
            return None;
        }
        // Seeds of the first length hardly occur by chance, and of the second about every other does.
        let [longest, shortest] =
            [7, 2].map(|more| (genome.index.k + more).min(WORD_BASES).min(letters).max(1));
        let Some(last) = self.round else {
            return Some(Round { length: longest, min_seeds: 0, max_occurrences: RARE });
        };

        let limit = match self.verdict() {
            _ if self.is_incomplete && self.ties_in_tandem_repeat() => RARE * ESCALATION,
            Verdict::Open => FOR_PROOF,
            _ => FOR_MAPQ,
        };
        let max_occurrences = if self.is_incomplete {
            (last.max_occurrences * ESCALATION).min(limit)
        } else {
            last.max_occurrences
        };
        // The seed at either end is broken almost for free.
        let seeds_for =
            |loss: i64| (loss.max(0) / settings.losses.per_seed(shortest).max(1)) as usize + 3;
        let min_seeds = match self.mapped_score() {
            None if max_occurrences > last.max_occurrences => letters / longest,
            _ => seeds_for(self.task.perfect.saturating_sub(self.threshold())),
        };
        let mut length = (letters / min_seeds.max(1)).clamp(shortest, longest);

        // Before the whole reference is scanned, much shorter seeds are worth a try.
        let fitting = letters
            / seeds_for(
                self.task.perfect.saturating_sub(self.mapped_score().unwrap_or(self.threshold())),
            );
        if last.length <= shortest
            && self.verdict() == Verdict::Open
            && self.task.scans()
            && fitting >= genome.index.k
        {
            length = length.min(fitting);
        }
        let is_new = length < last.length || max_occurrences > last.max_occurrences;
        is_new.then_some(Round {
            length,
            min_seeds,
            max_occurrences: max_occurrences.max(last.max_occurrences),
        })
    }

    /// Whether the read may be from a place that disjoint seeds cannot find. A long read is chained
    /// apart from its search, and one that is scanned for needs no seeds.
    pub(super) fn needs_chains(&self) -> bool {
        (SHORTEST_FOR_CHAINS..SHORTEST_CHAINED).contains(&self.letters().len())
            && self.verdict() == Verdict::Open
            && !self.task.scans()
            && f64::from(self.mapq().unseen) < MAX_MAPQ
            && !self.ties_in_tandem_repeat()
    }

    /// The budget of the chained round, whose seeds may be of any frequency.
    pub(super) fn chained_windows(&self) -> usize {
        self.window_budget(FOR_PROOF)
    }

    /// Whether the read ties between copies of a tandem repeat. It then has a window for each copy,
    /// which no budget covers.
    fn ties_in_tandem_repeat(&self) -> bool {
        self.mapped_score().is_some_and(|best| self.places.secondaries().next() == Some(best))
            && is_tandem_repeat(self.letters())
    }

    /// Keeps no more windows than the round could align, and bounds the others.
    pub(super) fn fit_to_budget(&mut self, mut windows: Vec<Window>) -> Vec<Window> {
        self.dropped = Dropped::NONE;
        if windows.len() > 2 * self.budget {
            let rank = |window: &Window| {
                (Reverse((window.max_score, window.seeds)), window.tie_hash, window.span.start)
            };
            windows.select_nth_unstable_by_key(2 * self.budget, rank);
            let dropped = windows.drain(2 * self.budget..);
            self.dropped = dropped.fold(Dropped::NONE, |all, window| Dropped {
                max_score: all.max_score.max(window.max_score),
                seeds: all.seeds.max(window.seeds),
            });
            windows.shrink_to_fit();
        }
        windows
    }

    /// In a round that cannot complete the proof anyway, drops the windows of single seeds that
    /// look like chance, and adds their bounds to the round's.
    pub(super) fn drop_singletons(&self, mut clustered: Clustered) -> Clustered {
        let goal = self.mapped_score().filter(|_| self.verdict() == Verdict::Open);
        if clustered.bound > goal.unwrap_or(self.threshold()) {
            let singletons = clustered.windows.extract_if(.., |window| window.is_singleton);
            clustered.bound =
                singletons.map(|window| window.max_score).fold(clustered.bound, i64::max);
        }
        clustered
    }

    /// Whether an alignment leaves so little of the read out that a gap is unlikely to extend it.
    pub(super) fn looks_whole(&self, alignment: &Alignment) -> bool {
        alignment.query.len() + FEW_CLIPPED >= self.task.read.letters.len()
    }

    /// How many windows a round may have scored or traced.
    pub(super) fn window_budget(&self, max_occurrences: usize) -> usize {
        let cells = (max_occurrences * CELLS_PER_CANDIDATE).min(MAX_CELLS);
        (cells / self.task.read.letters.len().saturating_pow(2).max(1)).clamp(4, 1024)
    }
}
