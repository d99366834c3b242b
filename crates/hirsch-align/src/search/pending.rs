//! The targets that a query has not been scored against, with upper bounds on their scores.

use std::cmp::Reverse;

use super::group::{Group, Ranking};
use super::signatures::{self, Words};
use crate::{Strand, Strands};

/// The bound of a target of which nothing is known.
const UNBOUNDED: i64 = i64::MAX;

/// The bound on a strand that is not searched.
const NOT_SEARCHED: i64 = i64::MIN;

/// One query's unscored targets.
#[derive(Default)]
pub(super) struct Pending(Vec<Bounded>);

#[derive(Clone, Copy)]
struct Bounded {
    /// The target's place in the database's order by length.
    place: usize,
    /// The most that it can score on the forward and on the reverse strand.
    bounds: [i64; 2],
}

impl Group<'_> {
    /// The targets that the query's windows, which are scored, have not settled.
    pub(super) fn bound_the_rest(&self, ranking: &mut Ranking) -> Pending {
        let is_settled = |covered_from| self.selection.seeded || covered_from <= ranking.min_score;
        let mut beyond_windows = UNBOUNDED;
        if let Some(cover) = &ranking.cover {
            if is_settled(cover.min_score) {
                return Pending::default();
            }
            // A lower score in a window may not be its target's best.
            ranking.candidates.retain(|candidate| candidate.score >= cover.min_score);
            beyond_windows = cover.min_score - 1;
            ranking.cover = None;
        }
        let bounds = [Strand::Forward, Strand::Reverse].map(|strand| {
            if self.call.strands.each().contains(&strand) { beyond_windows } else { NOT_SEARCHED }
        });
        let places = 0..self.database.len();
        let mut all: Vec<_> = places.map(|place| Bounded { place, bounds }).collect();
        let may_skip = self.selection.top < all.len() || ranking.min_score > 1;
        if may_skip && signatures::suits(self.call.engine.costs) {
            self.bound_by_signatures(ranking, &mut all);
        }
        // The candidates from windows are in the order of their targets.
        let is_candidate = |target| {
            ranking.candidates.binary_search_by_key(&target, |candidate| candidate.target).is_ok()
        };
        all.retain(|bounded| !is_candidate(self.database.by_length()[bounded.place]));
        Pending(all)
    }

    fn bound_by_signatures(&self, ranking: &Ranking, all: &mut [Bounded]) {
        let (database, costs) = (self.database, self.call.engine.costs);
        let on = |&strand: &Strand| match strand {
            Strand::Forward => (strand, Words::of(ranking.query.codes())),
            Strand::Reverse => (strand, Words::of(ranking.query.reverse_complement().codes())),
        };
        let strands: Vec<_> = self.call.strands.each().iter().map(on).collect();
        for block in database.signatures() {
            let targets = database.by_length()[block.places.clone()].iter();
            let targets = targets.map(|&target| &database.targets()[target]);
            for (strand, words) in &strands {
                let bounds = block.bounds(targets.clone(), words, costs);
                for (bounded, bound) in all[block.places.clone()].iter_mut().zip(bounds) {
                    let known = &mut bounded.bounds[*strand as usize];
                    *known = bound.min(*known);
                }
            }
        }
    }
}

impl Pending {
    /// Drops the targets that cannot reach `floor`, and takes out the `count` likeliest and all
    /// that have no bound. Each is given by its place, in order, with the strands that can.
    pub(super) fn take(&mut self, count: usize, floor: i64) -> Vec<(usize, Strands)> {
        let floor = floor.max(NOT_SEARCHED + 1);
        self.0.retain(|bounded| bounded.best() >= floor);
        let unbounded = self.0.iter().filter(|bounded| bounded.best() == UNBOUNDED).count();
        let count = count.saturating_add(unbounded).min(self.0.len());
        if count < self.0.len() {
            self.0.select_nth_unstable_by_key(count, |bounded| Reverse(bounded.best()));
        }
        let strands = |Bounded { place, bounds }| match bounds.map(|bound| bound >= floor) {
            [true, true] => (place, Strands::Both),
            [true, false] => (place, Strands::Forward),
            [false, _] => (place, Strands::Reverse),
        };
        let mut taken: Vec<_> = self.0.drain(..count).map(strands).collect();
        taken.sort_unstable_by_key(|&(place, _)| place);
        taken
    }
}

impl Bounded {
    fn best(&self) -> i64 {
        self.bounds[0].max(self.bounds[1])
    }
}
