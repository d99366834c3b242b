//! A search for a group of queries.
//!
//! A query whose hits the seed filter can place is scored only in its windows. For any other, each
//! target gets an upper bound. The likeliest are scored first, and their scores rule out more and
//! more of the rest: this is branch and bound.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::{Cover, Database, Hit, ScoredTarget, Searched, Selection};
use crate::plan::{BestStrand, Call};
use crate::{Aligner, Alignment, Alphabet, Error, Mode, Sequence};

/// How many pairs are planned together: enough to fill vectors evenly, few enough for the cache.
pub(crate) const PAIRS: usize = 1 << 13;

/// The same where signatures rule most pairs out. More queries in a group read the signatures from
/// the cache more often, and hold more bounds.
pub(super) const BOUNDED_PAIRS: usize = 1 << 18;

/// The factor by which each round scores or traces more targets than the last. A higher factor
/// takes fewer rounds, but does more needless work.
pub(crate) const ROUND_GROWTH: usize = 4;

/// The targets that the first round scores beyond those that are wanted: about a vector of them.
const SPARE_TARGETS: usize = 15;

/// Queries that are searched together, so that their pairs can share batches.
pub(super) struct Group<'a> {
    pub aligner: &'a Aligner,
    pub call: Call<'a>,
    pub queries: &'a [&'a Sequence],
    pub database: &'a Database,
    pub selection: &'a Selection,
}

/// What is known so far of one query's targets.
pub(super) struct Ranking<'a> {
    pub query: &'a Sequence,
    /// The least score that a hit can have, by all the filters of the selection.
    pub min_score: i64,
    /// The windows to which the search is confined, if it is.
    pub cover: Option<Cover>,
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
    /// Left to the search for copies, which scores it in its own way.
    Unscored,
    Scored(BestStrand),
    /// With its hits, best first, of which there is at least one.
    Traced(Vec<Alignment>),
}

impl<'a> Group<'a> {
    pub(super) fn hits(&self) -> Result<Vec<Searched<Hit>>, Error> {
        let mut rankings = self.rank()?;
        self.trace_best(&mut rankings)?;
        let hits = |Candidate { target, state, .. }| {
            let State::Traced(alignments) = state else { unreachable!("the best are traced") };
            alignments.into_iter().map(move |alignment| Hit { target, alignment })
        };
        Ok(rankings.into_iter().map(|ranking| self.conclude(ranking, hits)).collect())
    }

    pub(super) fn scores(&self) -> Result<Vec<Searched<ScoredTarget>>, Error> {
        let scores = |Candidate { target, score, state }| {
            let later = if let State::Traced(alignments) = state { alignments } else { Vec::new() };
            let later = later.into_iter().skip(1).map(|alignment| alignment.score);
            [score].into_iter().chain(later).map(move |score| ScoredTarget { target, score })
        };
        Ok(self.rank()?.into_iter().map(|ranking| self.conclude(ranking, scores)).collect())
    }

    fn conclude<I: Iterator>(
        &self,
        ranking: Ranking,
        hits: impl FnMut(Candidate) -> I,
    ) -> Searched<I::Item> {
        let covered_from = ranking.cover.map_or(ranking.min_score, |cover| cover.min_score);
        Searched {
            hits: ranking.candidates.into_iter().flat_map(hits).collect(),
            upper_bound: self.selection.seeded.then(|| covered_from.saturating_sub(1)),
            is_complete: covered_from <= ranking.min_score,
        }
    }

    /// Each query's best targets, best first.
    fn rank(&self) -> Result<Vec<Ranking<'a>>, Error> {
        let mut rankings: Vec<_> = self.queries.par_iter().map(|query| self.start(query)).collect();
        self.score_windows(&mut rankings);
        let mut pending = self.bound_the_rest(&mut rankings);
        let mut round = self.selection.top.saturating_add(SPARE_TARGETS);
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

    /// A query's least score, and its windows from the database's filter.
    fn start(&self, query: &'a Sequence) -> Ranking<'a> {
        let Self { aligner, database, selection, .. } = *self;
        let min_score = self.min_score(query);
        let may_cut = matches!(aligner.mode(), Mode::Local | Mode::Infix)
            && aligner.scoring().alphabet() != Alphabet::Text;
        let cover = database.filter.as_ref().filter(|_| may_cut).and_then(|filter| {
            if selection.seeded {
                let mut cover = filter.quick_cover(query, aligner, min_score);
                if cover.min_score > min_score {
                    cover.windows.extend(filter.likely_windows(query, aligner, min_score));
                }
                return Some(cover);
            }
            let windows = filter.windows(query, aligner, min_score, database.scan_letters());
            let lossless = windows.map(|windows| Cover { windows, min_score });
            // A strong hit settles its target, unless weaker copies are wanted too.
            let may_settle = selection.per_target == 1 && database.has_long_targets();
            lossless.or_else(|| may_settle.then(|| filter.quick_cover(query, aligner, min_score)))
        });
        Ranking { query, min_score, cover: cover.map(Cover::merged), candidates: Vec::new() }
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
    fn floor(&self, ranking: &Ranking) -> i64 {
        match self.selection.top.checked_sub(1) {
            Some(last) => ranking.candidates.get(last).map_or(ranking.min_score, |last| last.score),
            None => ranking.min_score,
        }
    }

    fn min_score(&self, query: &Sequence) -> i64 {
        let (letters, targets) = (self.database.letters(), self.database.len());
        let significant = self.selection.max_evalue.and_then(|max_evalue| {
            self.aligner.min_score_for_evalue(max_evalue, query, letters, targets)
        });
        let not_empty = self.call.span.allows_empty().then_some(1);
        let implied = self.selection.least_score(query.len(), self.aligner.scoring());
        [significant, not_empty].into_iter().flatten().fold(implied, i64::max)
    }
}

impl Candidate {
    pub(super) fn scored(target: usize, scored: BestStrand) -> Self {
        Self { target, score: scored.optimum.score, state: State::Scored(scored) }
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
