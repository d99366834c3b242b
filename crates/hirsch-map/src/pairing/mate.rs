//! One read of a pair, while its place is being chosen.

use crate::circles::Circles;
use crate::ranges::compete;
use crate::{Mapping, Placement, Verdict};

/// The places of a read that are weighed, unless more are to be reported.
pub(super) const CANDIDATES: usize = 8;

pub(super) struct Mate {
    /// What the read says alone. Rescued placements are added at the end.
    pub alone: Mapping,
    /// The most that a place may score which the mapper did not list.
    pub unlisted: i64,
}

impl Mate {
    /// `listed` is the most places that the mapper lists.
    pub(super) fn new(alone: Mapping, listed: usize) -> Self {
        let last = alone.placements.get(listed - 1).map(|it| it.alignment.score);
        let unlisted = last.map_or(alone.horizon, |last| last.max(alone.horizon));
        Self { alone, unlisted }
    }

    pub(super) fn places(&self) -> &[Placement] {
        &self.alone.placements
    }

    pub(super) fn score(&self, place: usize) -> i64 {
        self.places()[place].alignment.score
    }

    /// The first of its best places.
    pub(super) fn best(&self) -> Option<usize> {
        (0..self.places().len()).min_by_key(|&place| -self.score(place))
    }

    /// Whether two places are different ones for mostly the same letters. The two sides of a split
    /// read are no rivals.
    pub(super) fn are_rivals(&self, one: usize, other: usize) -> bool {
        let [a, b] = [one, other].map(|place| &self.places()[place].alignment.query);
        one != other && compete(a, b)
    }

    /// Adds a place, or improves the one that it is another alignment at.
    pub(super) fn add(&mut self, new: Placement, circles: &Circles) {
        match self.alone.placements.iter_mut().find(|known| share_a_diagonal(known, &new, circles))
        {
            Some(known) if known.alignment.score < new.alignment.score => *known = new,
            Some(_) => {}
            None => self.alone.placements.push(new),
        }
    }

    /// The mapping with the chosen place first. Its bound is on all alignments, so it still holds.
    pub(super) fn settle(self, chosen: usize, quality: u8, kept: usize) -> Mapping {
        let rivals = (0..self.places().len()).filter(|&place| self.are_rivals(chosen, place));
        let rival = rivals.map(|place| self.score(place)).max();
        let Self { mut alone, .. } = self;
        // The mapper's runner-up may be a place that it did not list, or the chosen one.
        alone.runner_up = rival.max(alone.runner_up.filter(|_| chosen == 0));
        if chosen != 0 {
            alone.supplementary.clear();
        }
        alone.placements[..=chosen].rotate_right(1);
        alone.placements[1..].sort_by_key(|placement| -placement.alignment.score);
        alone.placements.truncate(kept);
        let is_optimal = alone.placements[0].alignment.score == alone.upper_bound;
        Mapping {
            quality,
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
