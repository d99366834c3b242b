//! One read of a pair, while its place is being chosen.

use crate::circles::Circles;
use crate::ranges::compete;
use crate::{Mapping, Placement, Verdict, spares};

/// How many places of a read are considered for pairing, unless more are to be reported.
pub(super) const CANDIDATES: usize = 8;

/// From this MAPQ against unseen places on, a read is not searched for tandem copies beside its
/// place.
const NO_COPY_UNSEEN: u8 = 30;

pub(super) struct Mate {
    /// The mapping of the read alone. Rescued placements are appended to it.
    pub alone: Mapping,
    /// A bound on the score of any place that is not among the read's placements.
    pub unlisted: i64,
    /// Whether its list of places is full, or its search has left a close copy possible.
    pub may_have_unlisted_copies: bool,
}

impl Mate {
    /// `listed` is the most placements that the mapper returns for a read.
    pub(super) fn new(alone: Mapping, listed: usize) -> Self {
        let last = alone.placements.get(listed - 1).map(|place| place.alignment.score);
        let unlisted = last.map_or(alone.unseen_bound, |last| last.max(alone.unseen_bound));
        let may_have_unlisted_copies = last.is_some() || alone.mapq.unseen < NO_COPY_UNSEEN;
        Self { alone, unlisted, may_have_unlisted_copies }
    }

    pub(super) fn places(&self) -> &[Placement] {
        &self.alone.placements
    }

    pub(super) fn score(&self, place: usize) -> i64 {
        self.places()[place].alignment.score
    }

    /// The index of the read's highest-scoring place, the first if several tie.
    pub(super) fn best(&self) -> Option<usize> {
        (0..self.places().len()).min_by_key(|&place| -self.score(place))
    }

    /// Whether two places are alternatives for mostly the same letters. The two sides of a split
    /// read are not.
    pub(super) fn compete(&self, one: usize, other: usize) -> bool {
        let [a, b] = [one, other].map(|place| &self.places()[place].alignment.query);
        one != other && compete(a, b)
    }

    /// Adds a place. If one is known on the same diagonals, the better alignment of the two is
    /// kept.
    pub(super) fn add(&mut self, new: Placement, circles: &Circles) {
        match self.alone.placements.iter_mut().find(|known| share_a_diagonal(known, &new, circles))
        {
            Some(known) if known.alignment.score < new.alignment.score => *known = new,
            Some(_) => {}
            None => self.alone.placements.push(new),
        }
    }

    /// The read's mapping with the chosen place first. The upper bound covers all alignments, so it
    /// still holds.
    pub(super) fn settle(self, chosen: usize, mapq: u8, kept: usize) -> Mapping {
        let secondaries = (0..self.places().len()).filter(|&place| self.compete(chosen, place));
        let secondary = secondaries.map(|place| self.score(place)).max();
        let Self { mut alone, .. } = self;
        // The mapper's runner-up may be a place that it did not list, so its score is kept if the
        // first place stays first. Otherwise the runner-up may be the chosen place itself.
        alone.runner_up = secondary.max(alone.runner_up.filter(|_| chosen == 0));
        if chosen != 0 {
            alone.supplementary.clear();
        }
        alone.placements[..=chosen].rotate_right(1);
        alone.placements[1..].sort_by_key(|placement| -placement.alignment.score);
        let surplus = alone.placements.drain(kept.min(alone.placements.len())..);
        surplus.for_each(spares::recycle_placement);
        let is_optimal = alone.placements[0].alignment.score == alone.upper_bound;
        Mapping {
            quality: mapq,
            verdict: if is_optimal { Verdict::Optimal } else { Verdict::Open },
            ..alone
        }
    }
}

/// Whether the ranges of diagonals that two alignments run over meet.
fn share_a_diagonal(a: &Placement, b: &Placement, circles: &Circles) -> bool {
    let [(on_a, width_a), (on_b, width_b)] =
        [a, b].map(Placement::diagonals).map(|[one, other]| (one.min(other), (one - other).abs()));
    let apart = circles.distance(a.record, [on_a, on_b], (width_a - width_b) / 2);
    (a.record, a.alignment.strand) == (b.record, b.alignment.strand)
        && (-width_b..=width_a).contains(&apart)
}
