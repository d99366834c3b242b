//! How hard to look. No choice here can make a bound untrue, only leave it higher.

use std::cmp::Reverse;

use hirsch_align::Alignment;

use super::seeds::{RARE, Round, Seeded};
use super::{Candidate, Search};
use crate::Verdict;
use crate::bases::{WORD, is_tandem_repeat};
use crate::long::{LONGEST_SEARCHED, SHORTEST_LONG};
use crate::mapq::HIGHEST;

/// The windows that are scored before the search looks at the results.
pub(super) const WAVE: usize = 48;

const FEW_CLIPPED: usize = 4;

const MOST_ROUNDS: usize = 5;

/// A shorter read has no room for a chain.
const SHORTEST_CHAINED: usize = 32;

/// Each round that repeats cut short lets the next look at seeds so many times as frequent,
const ESCALATION: usize = 12;
/// up to this for a better mapping quality,
const FOR_QUALITY: usize = RARE * ESCALATION * 3;
/// and up to this for a proof.
const FOR_PROOF: usize = RARE * ESCALATION * ESCALATION;

/// The cells that a round's windows may have, for each candidate that a seed may have.
const CELLS_PER_CANDIDATE: usize = 40_000;
const MOST_CELLS: usize = 6_000_000;

/// The highest ceiling and the most seeds among the windows that a round had no room for.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    pub ceiling: i64,
    pub seeds: usize,
}

impl Dropped {
    pub(super) const NONE: Self = Self { ceiling: i64::MIN, seeds: 0 };
}

impl Search<'_> {
    pub(super) fn next_round(&self) -> Option<Round> {
        let (mapper, letters) = (self.task.mapper, self.task.read.letters.len());
        if self.horizon <= self.floor() || self.rounds == MOST_ROUNDS || letters > LONGEST_SEARCHED
        {
            return None;
        }
        // Seeds of the first length hardly occur by chance, and of the second about every other does.
        let [longest, shortest] =
            [7, 2].map(|more| (mapper.index.k + more).min(WORD).min(letters).max(1));
        let Some(last) = self.round else {
            return Some(Round { length: longest, wanted: 0, most_frequent: RARE });
        };

        let limit = match self.verdict() {
            _ if self.is_cut_short && self.ties_in_tandem_repeat() => RARE * ESCALATION,
            Verdict::Open => FOR_PROOF,
            _ => FOR_QUALITY,
        };
        let most_frequent = if self.is_cut_short {
            (last.most_frequent * ESCALATION).min(limit)
        } else {
            last.most_frequent
        };
        // The seed at either end is broken almost for free.
        let seeds_for =
            |loss: i64| (loss.max(0) / mapper.losses.per_seed(shortest).max(1)) as usize + 3;
        let wanted = match self.mapped_score() {
            None if most_frequent > last.most_frequent => letters / longest,
            _ => seeds_for(self.task.perfect.saturating_sub(self.floor())),
        };
        let mut length = (letters / wanted.max(1)).clamp(shortest, longest);

        // Before the whole reference is scanned, much shorter seeds are worth a try.
        let fitting = letters
            / seeds_for(
                self.task.perfect.saturating_sub(self.mapped_score().unwrap_or(self.floor())),
            );
        if last.length <= shortest
            && self.verdict() == Verdict::Open
            && self.task.scans()
            && fitting >= mapper.index.k
        {
            length = length.min(fitting);
        }
        let is_new = length < last.length || most_frequent > last.most_frequent;
        is_new.then_some(Round {
            length,
            wanted,
            most_frequent: most_frequent.max(last.most_frequent),
        })
    }

    /// Whether the read may be from a place that disjoint seeds cannot find. A long read is chained
    /// apart from its search, and one that is scanned for needs no seeds.
    pub(super) fn needs_chains(&self) -> bool {
        (SHORTEST_CHAINED..SHORTEST_LONG).contains(&self.letters().len())
            && self.verdict() == Verdict::Open
            && !self.task.scans()
            && f64::from(self.mapq().unseen) < HIGHEST
            && !self.ties_in_tandem_repeat()
    }

    /// The budget of the chained round, whose seeds may be of any frequency.
    pub(super) fn chained_windows(&self) -> usize {
        self.windows(FOR_PROOF)
    }

    /// Such a read has a window for each unit of the repeat, which no budget covers.
    fn ties_in_tandem_repeat(&self) -> bool {
        self.mapped_score().is_some_and(|best| self.places.rivals().next() == Some(best))
            && is_tandem_repeat(self.letters())
    }

    /// Keeps no more windows than the round could align, and bounds the others.
    pub(super) fn fit_to_budget(&mut self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        self.dropped = Dropped::NONE;
        if candidates.len() > 2 * self.budget {
            let rank = |it: &Candidate| (Reverse((it.ceiling, it.seeds)), it.lot, it.span.start);
            candidates.select_nth_unstable_by_key(2 * self.budget, rank);
            let dropped = candidates.drain(2 * self.budget..);
            self.dropped = dropped.fold(Dropped::NONE, |all, it| Dropped {
                ceiling: all.ceiling.max(it.ceiling),
                seeds: all.seeds.max(it.seeds),
            });
            candidates.shrink_to_fit();
        }
        candidates
    }

    /// Gives up on chance occurrences in a round that can prove nothing, and bounds them instead.
    pub(super) fn thin_out(&self, mut seeded: Seeded) -> Seeded {
        let goal = self.mapped_score().filter(|_| self.verdict() == Verdict::Open);
        if seeded.bound > goal.unwrap_or(self.floor()) {
            let lone = seeded.candidates.extract_if(.., |candidate| candidate.is_lone);
            seeded.bound = lone.map(|candidate| candidate.ceiling).fold(seeded.bound, i64::max);
        }
        seeded
    }

    /// Whether an alignment leaves so little of the read out that a gap is unlikely to extend it.
    pub(super) fn looks_whole(&self, alignment: &Alignment) -> bool {
        alignment.query.len() + FEW_CLIPPED >= self.task.read.letters.len()
    }

    /// How many windows a round may have scored or traced.
    pub(super) fn windows(&self, most_frequent: usize) -> usize {
        let cells = (most_frequent * CELLS_PER_CANDIDATE).min(MOST_CELLS);
        (cells / self.task.read.letters.len().saturating_pow(2).max(1)).clamp(4, 1024)
    }
}
