//! How hard to look. No choice here can make a bound untrue, only leave it higher.

use hirsch_align::Alignment;

use super::Search;
use super::seeds::{RARE, Round, Seeded};
use crate::Verdict;
use crate::bases::WORD;
use crate::long::LONGEST_SEARCHED;

/// The windows that are scored before the search looks at the results.
pub(super) const WAVE: usize = 48;

const FEW_CLIPPED: usize = 4;

const MOST_ROUNDS: usize = 5;

/// Each round that repeats cut short lets the next look at seeds so many times as frequent,
const ESCALATION: usize = 12;
/// up to this for a better mapping quality,
const FOR_QUALITY: usize = RARE * ESCALATION * 3;
/// and up to this for a proof.
const FOR_PROOF: usize = RARE * ESCALATION * ESCALATION;

/// The cells that a round's windows may have, for each candidate that a seed may have.
const CELLS_PER_CANDIDATE: usize = 40_000;
const MOST_CELLS: usize = 6_000_000;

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

        let is_crowded = self.searched < 1.0;
        let limit = if self.verdict() == Verdict::Open { FOR_PROOF } else { FOR_QUALITY };
        let most_frequent = if is_crowded {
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
            && mapper.scans(letters)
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
    pub(super) fn windows(&self, round: Round) -> usize {
        let cells = (round.most_frequent * CELLS_PER_CANDIDATE).min(MOST_CELLS);
        (cells / self.task.read.letters.len().saturating_pow(2).max(1)).clamp(4, 1024)
    }
}
