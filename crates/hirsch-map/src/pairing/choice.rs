//! Choosing the places of two mates together.
//!
//! Two places are weighed on the Phred scale, by their scores and by how likely their distance is.

use super::InsertSize;
use super::mate::Mate;
use crate::circles::Circles;
use crate::mapq::{HIGHEST, PER_MISMATCH};

/// What it costs that two mates are no proper pair: about three mismatches.
const IMPROPER: f64 = 70.0;

/// The most that a mate adds to a read's mapping quality.
const MOST_GAINED: f64 = 40.0;

/// A place for each mate.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub places: [usize; 2],
    pub is_proper: bool,
    /// What the two alignments weigh.
    scores: f64,
    /// The same, less the cost of their distance.
    weight: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Scales<'a> {
    pub circles: &'a Circles,
    pub insert: InsertSize,
    /// The score that is lost by a mismatch.
    pub mismatch: i64,
}

impl Scales<'_> {
    /// Whether a proper pair could make up for so much of a lower score.
    pub(super) fn can_make_up(&self, score: i64) -> bool {
        self.phred(score) < IMPROPER
    }

    /// The first of the best choices, if both mates have a place.
    pub(super) fn choose(&self, mates: &[Mate; 2]) -> Option<Choice> {
        self.choices(mates).reduce(|best, next| if next.weight > best.weight { next } else { best })
    }

    /// The mapping quality of one mate's chosen place.
    pub(super) fn quality(&self, mates: &[Mate; 2], choice: Choice, own: usize) -> u8 {
        let alone = |mate: usize| match choice.places[mate] {
            0 if mates[mate].best() == Some(0) => f64::from(mates[mate].alone.quality),
            _ => 0.0,
        };
        let is_rival = |it: &Choice| mates[own].are_rivals(choice.places[own], it.places[own]);
        let rivals = self.choices(mates).filter(is_rival);
        // A tandem copy stands for others that were not met, which may lie at a likelier distance.
        let lead_over = |rival: Choice| match choice.is_proper && rival.is_proper {
            true => (choice.scores - rival.scores).min(choice.weight - rival.weight),
            false => choice.weight - rival.weight,
        };
        let leads: Vec<f64> = rivals.map(lead_over).collect();
        let least = leads.iter().copied().fold(f64::INFINITY, f64::min);
        // Each rival within a factor of two of the closest counts in full.
        let close = leads.iter().filter(|&&lead| lead <= least + 3.0).count().max(1);
        let over_listed = least - 10.0 * (close as f64).log10();
        if !choice.is_proper {
            return alone(own).min(over_listed) as u8;
        }
        // Beside a listed place, the mate was searched for. That leaves an unlisted place of this
        // read away from its mate, and a pair of two unlisted places.
        let lead = |mate: usize| mates[mate].score(choice.places[mate]) - mates[mate].unlisted;
        let over_stray = self.phred(lead(own)) + IMPROPER;
        let over_unlisted = self.phred(lead(0) + lead(1)).max(alone(1 - own)).min(over_stray);
        let together = over_unlisted.min(alone(own) + MOST_GAINED).max(alone(own));
        together.min(over_listed).min(HIGHEST) as u8
    }

    fn choices<'a>(&'a self, [a, b]: &'a [Mate; 2]) -> impl Iterator<Item = Choice> + 'a {
        let all = (0..a.places().len()).flat_map(|i| (0..b.places().len()).map(move |j| [i, j]));
        all.map(|places @ [i, j]| {
            let cost = self.insert.cost(&a.places()[i], &b.places()[j], self.circles);
            let scores = self.phred(a.score(i) + b.score(j));
            let weight = scores - cost.unwrap_or(IMPROPER);
            Choice { places, is_proper: cost.is_some(), scores, weight }
        })
    }

    fn phred(&self, score: i64) -> f64 {
        PER_MISMATCH * score as f64 / self.mismatch as f64
    }
}
