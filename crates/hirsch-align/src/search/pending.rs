//! The targets that a query has not been scored against, with upper bounds on their scores.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::group::{Group, Ranking};
use super::signatures::{self, Block, Words};
use crate::{Strand, Strands};

/// The bound of a target of which nothing is known.
const UNBOUNDED: i64 = i64::MAX;

/// The bound on a strand that is not searched.
const NOT_SEARCHED: i64 = i64::MIN;

/// One query's unscored targets.
pub(super) struct Pending(Vec<Bounded>);

#[derive(Clone, Copy)]
struct Bounded {
    /// The target's place in the database's order by length.
    place: usize,
    /// The most that it can score on the forward and on the reverse strand.
    bounds: [i64; 2],
}

/// What is known of a query before its signatures are read.
struct Unsettled {
    /// The bounds that hold for every target that is not yet a candidate.
    bounds: [i64; 2],
    /// The query on each strand, if signatures can rule targets out.
    strands: Vec<(Strand, Words)>,
}

impl Group<'_> {
    /// For each query, the targets that its windows, which are scored, have not settled.
    pub(super) fn bound_the_rest(&self, rankings: &mut [Ranking]) -> Vec<Pending> {
        let unsettled: Vec<_> =
            rankings.iter_mut().map(|ranking| self.unsettled(ranking)).collect();
        // All queries go through a block of signatures while it is in the cache.
        let in_block = |places: Range<usize>, block: Option<&Block>| -> Vec<Vec<Bounded>> {
            let of = |(ranking, unsettled): (&Ranking, &Option<_>)| match unsettled {
                Some(unsettled) => self.bound(ranking, unsettled, places.clone(), block),
                None => Vec::new(),
            };
            rankings.iter().zip(&unsettled).map(of).collect()
        };
        let blocks = &self.database.signatures;
        let unsigned = blocks.first().map_or(self.database.len(), |block| block.places.start);
        let mut all = in_block(0..unsigned, None);
        let signed = blocks.par_iter().map(|block| in_block(block.places.clone(), Some(block)));
        for block in signed.collect::<Vec<_>>() {
            all.iter_mut().zip(block).for_each(|(all, bounded)| all.extend(bounded));
        }
        for (all, ranking) in all.iter_mut().zip(rankings) {
            let (places, bounds) = (ranking.places.drain(..), [UNBOUNDED, NOT_SEARCHED]);
            all.extend(places.map(|place| Bounded { place: place as usize, bounds }));
        }
        all.into_iter().map(Pending).collect()
    }

    /// `None` if the query's windows are all that is searched. Otherwise the query loses them, and
    /// keeps the candidates that are certain.
    fn unsettled(&self, ranking: &mut Ranking) -> Option<Unsettled> {
        let mut beyond_windows = UNBOUNDED;
        if let Some(cover) = &ranking.cover {
            if self.selection.seeded || cover.min_score <= ranking.query.min_score {
                return None;
            }
            // A lower score in a window may not be its target's best.
            ranking.candidates.retain(|candidate| candidate.score >= cover.min_score);
            beyond_windows = cover.min_score - 1;
            ranking.cover = None;
        }
        let searched = self.call.strands.each();
        let bounds = [Strand::Forward, Strand::Reverse]
            .map(|strand| if searched.contains(&strand) { beyond_windows } else { NOT_SEARCHED });
        let may_skip = (self.selection.top < self.database.len() || ranking.query.min_best > 1)
            && !self.database.signatures.is_empty()
            && signatures::suits(self.call.engine.costs);
        let query = ranking.query;
        let on = |&strand: &Strand| (strand, Words::of(query.view(0, strand).sequence.codes()));
        Some(Unsettled { bounds, strands: searched.iter().filter(|_| may_skip).map(on).collect() })
    }

    /// The targets at some places that may reach the query's least score, and are not candidates.
    fn bound(
        &self,
        ranking: &Ranking,
        &Unsettled { bounds, ref strands }: &Unsettled,
        places: Range<usize>,
        block: Option<&Block>,
    ) -> Vec<Bounded> {
        let (database, targets) = (self.database, &self.database.by_length[places.clone()]);
        let mut all: Vec<_> = places.map(|place| Bounded { place, bounds }).collect();
        for (block, (strand, words)) in block.iter().cycle().zip(strands) {
            let targets = targets.iter().filter_map(|&target| database.get(target));
            for (bounded, bound) in
                all.iter_mut().zip(block.bounds(targets, words, self.call.engine.costs))
            {
                bounded.bounds[*strand as usize] = bound.min(bounds[*strand as usize]);
            }
        }
        // The candidates from windows are in the order of their targets.
        let is_candidate = |bounded: &Bounded| {
            let target = database.by_length[bounded.place];
            ranking.candidates.binary_search_by_key(&target, |candidate| candidate.target).is_ok()
        };
        all.retain(|bounded| bounded.best() >= ranking.query.min_best && !is_candidate(bounded));
        all.shrink_to_fit();
        all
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
