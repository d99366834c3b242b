//! Scoring a group's queries against windows or whole targets, which makes them candidates.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Window;
use super::group::{Candidate, Group, PAIRS, Ranking};
use crate::kernel::Pair;
use crate::plan::{BestStrand, Call};
use crate::{Error, Strand, Strands};

impl Group<'_> {
    /// Makes a candidate of each target whose best window reaches the least score. They are left in
    /// the order of their targets.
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
        for windows in windows.chunks(PAIRS) {
            for (&(owner, _), candidate) in windows.iter().zip(self.score_within(windows)) {
                found[owner].extend(
                    Some(candidate).filter(|found| found.score >= rankings[owner].min_score),
                );
            }
        }
        for (ranking, mut found) in rankings.iter_mut().zip(found) {
            // The sort is stable, so on a tie the forward strand and then the earliest end stay
            // first.
            found.sort_by_key(|candidate| (candidate.target, Reverse(candidate.score)));
            found.dedup_by_key(|candidate| candidate.target);
            ranking.candidates = found;
        }
    }

    /// Whether so many targets go straight to the search for copies. It scores them itself, so a
    /// score is of use only to choose among more than are wanted.
    fn leaves_unscored(&self, targets: usize) -> bool {
        self.selection.per_target > 1 && targets <= self.selection.top
    }

    /// Scores each window against its query, which is given by its index in the group.
    fn score_within(&self, windows: &[(usize, &Window)]) -> Vec<Candidate> {
        let mut reversed = vec![None; self.queries.len()];
        for &(owner, _) in windows.iter().filter(|(_, window)| window.strand == Strand::Reverse) {
            reversed[owner].get_or_insert_with(|| self.queries[owner].reverse_complement());
        }
        let pair = |&(owner, window): &(usize, &Window)| {
            let reversed = reversed[owner].as_ref().filter(|_| window.strand == Strand::Reverse);
            let target = &self.database.targets()[window.target].codes()[window.range.clone()];
            Pair { query: reversed.unwrap_or(self.queries[owner]).codes(), target }
        };
        // Local and infix mode treat both ends of the query alike, so one planner serves both
        // strands.
        let optima =
            self.call.planner(Strand::Forward).score(&Vec::from_iter(windows.iter().map(pair)));
        let mut candidates = Vec::with_capacity(windows.len());
        for (mut optimum, (_, window)) in optima.into_iter().zip(windows) {
            let offset = window.range.start;
            optimum.window = offset + optimum.window.start..offset + optimum.window.end;
            let scored = BestStrand { strand: window.strand, optimum };
            candidates.push(Candidate::scored(window.target, scored));
        }
        candidates
    }

    /// Adds the candidates among some whole targets of each query, which are given by their places
    /// in the order by length.
    pub(super) fn score_targets(
        &self,
        rankings: &mut [Ranking],
        places: &[Vec<(usize, Strands)>],
    ) -> Result<(), Error> {
        let by_length = self.database.by_length();
        let mut pairs = [Strands::Forward, Strands::Reverse, Strands::Both].map(|on| (on, vec![]));
        for (owner, places) in places.iter().enumerate() {
            if self.leaves_unscored(places.len()) {
                let unscored =
                    places.iter().map(|&(place, _)| Candidate::unscored(by_length[place]));
                rankings[owner].candidates.extend(unscored);
                continue;
            }
            for (strands, pairs) in &mut pairs {
                let places = places.iter().filter(|(_, on)| on == strands);
                pairs.extend(places.map(|&(place, _)| (owner, by_length[place])));
            }
        }
        for (strands, pairs) in pairs {
            let slices = pairs.par_chunks(PAIRS);
            let slices = slices.map(|pairs| self.score_among(rankings, strands, pairs));
            for (owner, found) in slices.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
                rankings[owner].candidates.extend(found);
            }
        }
        Ok(())
    }

    /// The candidates of each query that some (query, target) pairs have.
    fn score_among(
        &self,
        rankings: &[Ranking],
        strands: Strands,
        pairs: &[(usize, usize)],
    ) -> Result<Vec<(usize, Vec<Candidate>)>, Error> {
        let targets = self.database.targets();
        let sequences =
            pairs.iter().map(|&(owner, target)| (self.queries[owner], &targets[target]));
        let mut scored =
            Call { strands, ..self.call }.score(&Vec::from_iter(sequences))?.into_iter();
        let select = |pairs: &[(usize, usize)]| {
            let owner = pairs[0].0;
            let found = pairs.iter().zip(&mut scored);
            let found =
                found.filter(|(_, scored)| scored.optimum.score >= rankings[owner].min_score);
            let mut found = found.map(|(pair, scored)| Candidate::scored(pair.1, scored)).collect();
            self.keep_best(&mut found);
            (owner, found)
        };
        Ok(pairs.chunk_by(|a, b| a.0 == b.0).map(select).collect())
    }
}
