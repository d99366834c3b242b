//! Choosing the places of two mates together.
//!
//! Two places are weighed on the Phred scale, by their scores and by how likely their distance is.

use super::insert::InsertSize;
use super::mate::Mate;
use crate::circles::Circles;
use crate::mapq::MAX_MAPQ;
use crate::tuning::TUNING;

/// A factor of two on the Phred scale.
const HALF_AS_LIKELY: f64 = 3.0;

/// A place for each mate.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub places: [usize; 2],
    pub is_proper: bool,
    /// The sum of the two scores, Phred-scaled.
    scores: f64,
    /// The same, less the cost of the insert size.
    weight: f64,
}

/// Weighs pairs of places.
#[derive(Debug, Clone, Copy)]
pub(super) struct PairScorer<'a> {
    pub circles: &'a Circles,
    pub insert: InsertSize,
    /// The loss of a mismatch.
    pub mismatch: i64,
    /// From 0 to 1: how far the fragment looks like a piece of the reference at all. Two mates that
    /// align only in part are near each other by chance, and that must not move them.
    pub belief: f64,
}

impl PairScorer<'_> {
    /// Whether being a proper pair could outweigh a score that is lower by this much.
    pub(super) fn can_make_up(&self, score: i64) -> bool {
        self.phred(score) < self.belief * TUNING.improper
    }

    /// The lowest sum of two scores with which another proper pair could change a choice or its
    /// MAPQ.
    pub(super) fn score_to_matter(&self, choice: Choice) -> i64 {
        ((choice.weight - self.belief * MAX_MAPQ) * self.mismatch as f64 / TUNING.per_mismatch)
            as i64
    }

    /// The best pair of places, the first if several tie. `None` unless both mates have a place.
    pub(super) fn choose(&self, mates: &[Mate; 2]) -> Option<Choice> {
        self.choices(mates).reduce(|best, next| if next.weight > best.weight { next } else { best })
    }

    /// The mapping quality of one mate's chosen place.
    pub(super) fn mapq(&self, mates: &[Mate; 2], choice: Choice, own: usize) -> u8 {
        let alone = |mate: usize| match choice.places[mate] {
            0 if mates[mate].best() == Some(0) => f64::from(mates[mate].alone.quality),
            _ => 0.0,
        };
        let competes = |other: &Choice| mates[own].compete(choice.places[own], other.places[own]);
        let secondaries = self.choices(mates).filter(competes);
        // Against another proper pair, a likelier insert size is no evidence: that pair is a tandem
        // copy, and further copies may lie at a likelier distance still.
        let lead_over = |secondary: Choice| match choice.is_proper && secondary.is_proper {
            true => (choice.scores - secondary.scores).min(choice.weight - secondary.weight),
            false => choice.weight - secondary.weight,
        };
        let leads: Vec<f64> = secondaries.map(lead_over).collect();
        let closest = leads.iter().copied().fold(f64::INFINITY, f64::min);
        // Each alternative that is at least half as likely as the closest one counts in full.
        let close = leads.iter().filter(|&&lead| lead <= closest + HALF_AS_LIKELY).count().max(1);
        let over_listed = closest - 10.0 * (close as f64).log10();
        if !choice.is_proper {
            return alone(own).min(over_listed) as u8;
        }
        // Rescue has searched beside every listed place. Two alternatives remain: an unlisted place
        // of this read, away from its mate, and a proper pair of two unlisted places.
        let lead = |mate: usize| mates[mate].score(choice.places[mate]) - mates[mate].unlisted;
        let over_stray = self.phred(lead(own)) + self.belief * TUNING.improper;
        let over_unlisted = self.phred(lead(0) + lead(1)).max(alone(1 - own)).min(over_stray);
        let together =
            over_unlisted.min(alone(own) + self.belief * TUNING.mapq_from_mate).max(alone(own));
        together.min(over_listed).min(MAX_MAPQ) as u8
    }

    fn choices<'a>(&'a self, [a, b]: &'a [Mate; 2]) -> impl Iterator<Item = Choice> + 'a {
        // Two places are tried only if one is among the first of its read, which keeps the time
        // linear in the number of ties.
        let first = TUNING.pair_places.pow(2);
        let others = move |i| 0..b.places().len().min(if i < first { usize::MAX } else { first });
        let all = (0..a.places().len()).flat_map(move |i| others(i).map(move |j| [i, j]));
        all.map(|places @ [i, j]| {
            let cost = self.insert.cost(&a.places()[i], &b.places()[j], self.circles);
            let scores = self.phred(a.score(i) + b.score(j));
            let weight = scores - self.belief * cost.unwrap_or(TUNING.improper);
            Choice { places, is_proper: cost.is_some(), scores, weight }
        })
    }

    fn phred(&self, score: i64) -> f64 {
        TUNING.per_mismatch * score as f64 / self.mismatch as f64
    }
}
