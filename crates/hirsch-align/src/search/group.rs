//! A search for a group of queries.
//!
//! A query whose hits the seed filter can place is scored only in its windows. For any other, each
//! target gets an upper bound. The likeliest are scored first, and their scores rule out more and
//! more of the rest: this is branch and bound.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::candidates::{Source, suits_protein_seeds};
use super::query::Query;
use super::seeded::Seeded;
use super::{Cover, Database, Detail, Found, Searched, Selection, Window};
use crate::plan::{Call, ScoreAndEnd};
use crate::views::View;
use crate::{Aligner, Error};

/// How many pairs are planned together: enough to fill vectors evenly, few enough for the cache.
pub(super) const PAIRS: usize = 1 << 13;

/// The same where signatures or seeds rule most pairs out. More queries in a group read the
/// signatures from the cache more often, or share more targets, and take more memory.
pub(super) const BOUNDED_PAIRS: usize = 1 << 18;

/// The factor by which each round scores or traces more targets than the last. A higher factor
/// takes fewer rounds, but does more needless work.
pub(super) const ROUND_GROWTH: usize = 4;

/// The targets that the first round scores beyond those that are wanted: about a vector of them.
const SPARE_TARGETS: usize = 15;

/// Queries that are searched together, so that their pairs can share batches. A query's index in
/// the group is called its *owner* number.
pub(super) struct Group<'a> {
    pub aligner: &'a Aligner,
    pub call: Call<'a>,
    pub queries: &'a [Query<'a>],
    pub database: &'a Database,
    pub selection: &'a Selection,
    pub detail: Detail,
}

/// What is known so far of one query's targets.
pub(super) struct Ranking<'a> {
    pub query: &'a Query<'a>,
    /// The windows to which the search is confined, if it is.
    pub cover: Option<Cover>,
    /// The places of the targets that seeds have chosen whole, beside those windows.
    pub places: Vec<u32>,
    pub candidates: Vec<Candidate>,
}

/// A target that may be selected.
pub(super) struct Candidate {
    pub target: usize,
    /// The score of its best hit. Until it is traced, the filters may yet lower that.
    pub score: i64,
    pub state: State,
}

pub(super) enum State {
    /// Left to the tracing or the search for copies, which score it in their own ways.
    Unscored,
    /// With its best window, and the optimum within that.
    Scored(Window, ScoreAndEnd),
    /// With its hits, best first, of which there is at least one.
    Traced(Vec<Found>),
}

impl<'a> Group<'a> {
    pub(super) fn search(&self, sources: Vec<Source>) -> Result<Vec<Searched>, Error> {
        let mut rankings = self.rank(sources)?;
        if self.detail != Detail::Score {
            self.trace_best(&mut rankings)?;
        }
        Ok(rankings.into_iter().map(|ranking| self.conclude(ranking)).collect())
    }

    fn conclude(&self, Ranking { query, cover, candidates, .. }: Ranking) -> Searched {
        let mut hits = Vec::with_capacity(candidates.len());
        for Candidate { target, score, state } in candidates {
            match state {
                State::Traced(traced) if self.detail == Detail::Score => {
                    hits.extend(traced.iter().map(|hit| Found::scored(target, hit.score)));
                }
                State::Traced(traced) => hits.extend(traced),
                _ => hits.push(Found::scored(target, score)),
            }
        }
        let covered_from = cover.map_or(query.min_score, |cover| cover.min_score);
        let has_bound = self.selection.seeded && !suits_protein_seeds(self.aligner);
        Searched {
            hits,
            upper_bound: has_bound.then(|| covered_from.saturating_sub(1)),
            is_complete: covered_from <= query.min_score,
        }
    }

    /// Each query's best targets, best first.
    fn rank(&self, sources: Vec<Source>) -> Result<Vec<Ranking<'a>>, Error> {
        let Self { aligner, database, selection, .. } = *self;
        let start = |(query, source): (&'a Query<'a>, Source)| {
            let filtered = |sequence| database.cover(aligner, sequence, query.min_score, selection);
            let (cover, places) = match source {
                Source::Everywhere => (query.views.itself().and_then(filtered), Vec::new()),
                Source::Seeds(Seeded { places, windows }) => {
                    (Some(Cover { windows, min_score: i64::MAX }.merged()), places)
                }
            };
            Ranking { query, cover, places, candidates: Vec::new() }
        };
        let mut rankings: Vec<_> = self.queries.par_iter().zip(sources).map(start).collect();
        self.score_windows(&mut rankings);
        let mut pending = self.bound_the_rest(&mut rankings);
        let mut round = selection.top.saturating_add(SPARE_TARGETS);
        loop {
            self.select(&mut rankings)?;
            let next = rankings.iter().zip(&mut pending);
            let next: Vec<_> =
                next.map(|(ranking, pending)| pending.take(round, self.floor(ranking))).collect();
            if next.iter().all(Vec::is_empty) {
                return Ok(rankings);
            }
            self.score_targets(&mut rankings, &next)?;
            round = round.saturating_mul(ROUND_GROWTH);
        }
    }

    /// Keeps only each query's best targets, and sorts them.
    fn select(&self, rankings: &mut [Ranking]) -> Result<(), Error> {
        if self.selection.needs_tracing() {
            return self.trace_best(rankings);
        }
        for Ranking { candidates, .. } in rankings {
            self.keep_best(candidates);
            candidates.sort_unstable_by_key(Candidate::rank);
        }
        Ok(())
    }

    /// Drops all but the top candidates, unless filters on the alignment may yet reject some of the
    /// top ones.
    pub(super) fn keep_best(&self, found: &mut Vec<Candidate>) {
        if found.len() > self.selection.top && !self.selection.needs_alignments() {
            found.select_nth_unstable_by_key(self.selection.top, Candidate::rank);
            found.truncate(self.selection.top);
            found.shrink_to_fit();
        }
    }

    /// The least score with which a further target can be selected.
    fn floor(&self, Ranking { query, candidates, .. }: &Ranking) -> i64 {
        let last = self.selection.top.checked_sub(1).and_then(|last| candidates.get(last));
        last.map_or(query.min_best, |last| last.score.max(query.min_best))
    }

    /// The query's view and the target's, of which a window has parts.
    pub(super) fn views(&self, owner: usize, window: &Window) -> [View<'a>; 2] {
        let [query, target] = window.frames.map(usize::from);
        let targets = &self.database.targets;
        [self.queries[owner].view(query, window.strand), targets[window.target].get(target)]
    }
}

impl Candidate {
    pub(super) fn scored(window: Window, optimum: ScoreAndEnd) -> Self {
        Self { target: window.target, score: optimum.score, state: State::Scored(window, optimum) }
    }

    pub(super) fn unscored(target: usize) -> Self {
        Self { target, score: i64::MAX, state: State::Unscored }
    }

    pub(super) fn rank(&self) -> (Reverse<i64>, usize) {
        (Reverse(self.score), self.target)
    }

    pub(super) fn is_traced(&self) -> bool {
        matches!(self.state, State::Traced(_))
    }
}
