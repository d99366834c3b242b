//! Scoring a group's queries against windows or whole targets, which makes them candidates.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::group::{BOUNDED_PAIRS, Candidate, Group, PAIRS, Ranking};
use super::{Detail, Window};
use crate::kernel::Pair;
use crate::plan::{BestStrand, Call};
use crate::{Error, Strand, Strands};

/// When several copies are wanted, a target with this many letters in all its views goes straight
/// to the search for copies. Scoring it first would cost a second scan, and save only some tracing.
const MIN_UNSCORED_TARGET: u64 = 1 << 16;

impl Group<'_> {
    /// Makes a candidate of each target whose best window may be a hit. They are left in the order
    /// of their targets.
    pub(super) fn score_windows(&self, rankings: &mut [Ranking]) {
        let mut windows = Vec::new();
        let mut found: Vec<Vec<Candidate>> = rankings.iter().map(|_| Vec::new()).collect();
        for (owner, ranking) in rankings.iter().enumerate() {
            let Some(cover) = &ranking.cover else { continue };
            let targets = || cover.windows.chunk_by(|a, b| a.target == b.target);
            if self.leaves_unscored(targets().count()) {
                found[owner].extend(targets().map(|same| Candidate::unscored(same[0].target)));
            } else {
                windows.extend(cover.windows.iter().map(|window| (owner, window)));
            }
        }
        let pair = |&(owner, window): &(usize, &Window)| {
            let [query, target] = self.views(owner, window).map(|view| view.sequence.codes());
            Pair { query: &query[window.query.clone()], target: &target[window.range.clone()] }
        };
        // Local and infix mode treat both ends of the query alike, so one planner serves both
        // strands.
        let planner = self.call.planner(Strand::Forward);
        for windows in windows.chunks(PAIRS) {
            let optima = planner.score(&Vec::from_iter(windows.iter().map(pair)));
            for (&(owner, window), optimum) in windows.iter().zip(optima) {
                if self.may_be_hit(owner, window.target, optimum.score) {
                    found[owner].push(Candidate::scored(window.clone(), optimum));
                }
            }
        }
        for (ranking, found) in rankings.iter_mut().zip(found) {
            ranking.candidates = best_of_each_target(found);
        }
    }

    /// Whether so many targets go straight to the search for copies. It scores them itself, so a
    /// score is of use only to choose among more than are wanted.
    fn leaves_unscored(&self, targets: usize) -> bool {
        self.selection.per_target > 1 && targets <= self.selection.top
    }

    /// Whether so many whole targets of a query may be traced without being scored first. Most proteins
    /// that seeds choose are hits, so their scores are of use only to choose among more than are
    /// wanted, or to compare them with hits that are known already.
    fn traces_at_once(&self, owner: usize, targets: usize) -> bool {
        let Self { selection, database, .. } = *self;
        let query = &self.queries[owner];
        selection.seeded
            && database.translation.is_none()
            && self.detail != Detail::Score
            && targets <= selection.top
            && query.min_best == query.min_score
    }

    /// Whether an alignment with this score can pass the filters.
    pub(super) fn may_be_hit(&self, owner: usize, target: usize, score: i64) -> bool {
        let (query, length) = (&self.queries[owner], self.database.targets[target].len());
        let mut limit = query.scale.iter().zip(self.selection.max_evalue);
        score >= query.min_best
            && limit.all(|(scale, limit)| scale.least_evalue(score, length) <= limit)
    }

    /// Adds the candidates among some whole targets of each query, which are given by their places
    /// in the order by length.
    pub(super) fn score_targets(
        &self,
        rankings: &mut [Ranking],
        places: &[Vec<(usize, Strands)>],
    ) -> Result<(), Error> {
        let database = self.database;
        let is_long = |&(place, _): &(usize, Strands)| {
            database.targets[database.by_length[place]].viewed_letters() >= MIN_UNSCORED_TARGET
        };
        let mut pairs = [Strands::Forward, Strands::Reverse, Strands::Both].map(|on| (on, vec![]));
        for (owner, places) in places.iter().enumerate() {
            let (unscored, places) = match self.selection.per_target {
                1 if self.traces_at_once(owner, places.len()) => {
                    // A large table is dear to trace, and less often holds a hit.
                    let cells = |&(place, _): &(usize, Strands)| {
                        self.queries[owner].views.len()
                            * database.targets[database.by_length[place]].len()
                    };
                    let large = places
                        .partition_point(|place| cells(place) > self.call.engine.limits.table / 2);
                    (&places[large..], &places[..large])
                }
                1 => places.split_at(0),
                _ if self.leaves_unscored(places.len()) => places.split_at(places.len()),
                _ => places.split_at(places.partition_point(is_long)),
            };
            let unscored = unscored.iter().map(|&(place, _)| database.by_length[place]);
            rankings[owner].candidates.extend(unscored.map(Candidate::unscored));
            for (strands, pairs) in &mut pairs {
                let places = places.iter().filter(|(_, on)| on == strands);
                pairs.extend(places.map(|&(place, _)| (owner, database.by_length[place])));
            }
        }
        let query_views = self.queries.iter().map(|query| query.views.count()).fold(1, usize::max);
        for (strands, mut pairs) in pairs {
            // A seeded read has too few targets to fill a batch, but a protein has many reads.
            let mut together = PAIRS;
            if self.selection.seeded && database.translates_queries() {
                pairs.sort_by_key(|&(_, target)| target);
                together = BOUNDED_PAIRS;
            }
            let slices = pairs.par_chunks(together / (query_views * database.max_views()));
            let slices = slices.map(|pairs| self.score_among(strands, pairs));
            for (owner, found) in slices.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
                rankings[owner].candidates.extend(found);
            }
        }
        Ok(())
    }

    /// The candidates of each query that some (owner, target) pairs have.
    fn score_among(
        &self,
        strands: Strands,
        pairs: &[(usize, usize)],
    ) -> Result<Vec<(usize, Vec<Candidate>)>, Error> {
        let (mut sequences, mut origins) = (Vec::with_capacity(pairs.len()), Vec::new());
        for pairs in pairs.chunk_by(|a, b| a.0 == b.0) {
            // Pairs that share the query's view are next to each other, to share a batch.
            for (query_frame, query) in (0..).zip(self.queries[pairs[0].0].views.sequences()) {
                for &(owner, target) in pairs {
                    for (frame, letters) in (0..).zip(self.database.targets[target].sequences()) {
                        sequences.push((query, letters));
                        origins.push((owner, target, [query_frame, frame]));
                    }
                }
            }
        }
        let scored = Call { strands, ..self.call }.score(&sequences)?;
        let mut scored = scored.into_iter().zip(&sequences);
        let select = |origins: &[(usize, usize, [u8; 2])]| {
            let (owner, mut found) = (origins[0].0, Vec::new());
            for (&(_, target, frames), (best, pair)) in origins.iter().zip(&mut scored) {
                let BestStrand { strand, optimum } = best;
                if self.may_be_hit(owner, target, optimum.score) {
                    let (query, range) = (0..pair.0.len(), 0..pair.1.len());
                    let window = Window { target, strand, frames, query, range };
                    found.push(Candidate::scored(window, optimum));
                }
            }
            if self.database.translation.is_some() {
                found = best_of_each_target(found);
            }
            self.keep_best(&mut found);
            (owner, found)
        };
        Ok(origins.chunk_by(|a, b| a.0 == b.0).map(select).collect())
    }
}

/// Each target's best candidate, in the order of the targets. On a tie the first one stays.
fn best_of_each_target(mut found: Vec<Candidate>) -> Vec<Candidate> {
    found.sort_by_key(|candidate| (candidate.target, Reverse(candidate.score)));
    found.dedup_by_key(|candidate| candidate.target);
    found
}
