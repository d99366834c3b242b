//! The distinct places in which a read was aligned.

use std::cmp::Reverse;

use hirsch_align::Alignment;

use crate::circles::Circles;
use crate::ranges::compete;
use crate::{Placement, spares};

/// Placements with their tie-break hashes, best first.
#[derive(Default)]
pub(super) struct Places(Vec<(u64, Placement)>);

impl Places {
    /// Adds a placement. If one is known on the same diagonal, the better of the two is kept.
    pub(super) fn add(&mut self, tie_hash: u64, new: Placement, circles: &Circles) {
        let score = new.alignment.score;
        if self
            .0
            .iter()
            .any(|(_, old)| old.is_near(&new, 0, circles) && old.alignment.score >= score)
        {
            return;
        }
        self.0.retain(|(_, old)| !old.is_near(&new, 0, circles));
        let rank = self.0.partition_point(|(other, old)| {
            (Reverse(old.alignment.score), *other) < (Reverse(score), tie_hash)
        });
        self.0.insert(rank, (tie_hash, new));
    }

    pub(super) fn first(&self) -> Option<&Placement> {
        self.0.first().map(|(_, placement)| placement)
    }

    pub(super) fn best(&self) -> Option<&Alignment> {
        self.first().map(|placement| &placement.alignment)
    }

    /// The scores of the secondary hits: the other places that align mostly the same part of the
    /// read as the best.
    pub(super) fn secondaries(&self) -> impl Iterator<Item = i64> + Clone {
        let competes = |other: &&Alignment| compete(&self.0[0].1.alignment.query, &other.query);
        self.0
            .iter()
            .skip(1)
            .map(|(_, placement)| &placement.alignment)
            .filter(competes)
            .map(|other| other.score)
    }

    /// Gives up all places, and returns the `count` best of those that reach `min_score`.
    pub(super) fn take(&mut self, count: usize, min_score: i64) -> Vec<Placement> {
        let enough = self.0.partition_point(|(_, place)| place.alignment.score >= min_score);
        let mut placements = spares::list(enough.min(count));
        let mut all = self.0.drain(..).map(|(_, placement)| placement);
        placements.extend(all.by_ref().take(enough.min(count)));
        all.for_each(spares::recycle_placement);
        placements
    }
}
