//! Scoring pairs of which one sequence is many times as long as the other.
//!
//! A long target is quick to score, since it can be [cut](Planner::cut) into pieces that fill a
//! batch. A long query cannot, so the pair is turned round where that keeps its score. And a long
//! target that holds nearly all of a long query is not cut, but pruned by their anchors.

use rayon::prelude::*;

use super::{Planner, ScoreAndEnd};
use crate::kernel::Pair;
use crate::traceback;

/// A pair is lopsided if one sequence is over this many times as long as the other.
const MIN_RATIO: usize = 8;

/// A query of up to this length is as quick in a batch as it would be turned round.
const MAX_UNTURNED: usize = 1 << 15;

/// The percentage of a perfect score that a lower bound must reach for pruning to beat a batch.
const MIN_PRUNING_PERCENT: i64 = 60;

impl Planner<'_> {
    /// Scores each pair.
    pub(crate) fn score(&self, pairs: &[Pair]) -> Vec<ScoreAndEnd> {
        let has_long_query =
            |pair: &Pair| pair.query.len() > MAX_UNTURNED.max(MIN_RATIO * pair.target.len());
        let may_turn = self.span.is_local() && self.engine.costs.extend.is_some();
        if !(may_turn && pairs.iter().any(has_long_query) && self.engine.costs.is_symmetric()) {
            return self.score_pruning(pairs);
        }
        let turn = |&pair| match has_long_query(&pair) {
            true => Pair { query: pair.target, target: pair.query },
            false => pair,
        };
        let mut optima = self.score_pruning(&Vec::from_iter(pairs.iter().map(turn)));
        for (optimum, pair) in optima.iter_mut().zip(pairs).filter(|(_, pair)| has_long_query(pair))
        {
            // The score tells nothing of where in the real target the alignment is.
            (optimum.window, optimum.end) = (0..pair.target.len(), None);
        }
        optima
    }

    fn score_pruning(&self, pairs: &[Pair]) -> Vec<ScoreAndEnd> {
        let may_prune = |&Pair { query, target }: &Pair| {
            target.len() > MIN_RATIO * query.len() && self.is_long(query.len(), target.len())
        };
        if !pairs.iter().any(may_prune) {
            return self.score_in_pieces(pairs);
        }
        let pruned = pairs.par_iter().map(|pair| may_prune(pair).then(|| self.pruned(*pair))?);
        let pruned = Vec::from_par_iter(pruned);
        let rest = pairs.iter().zip(&pruned).filter(|(_, pruned)| pruned.is_none());
        let mut rest =
            self.score_in_pieces(&Vec::from_iter(rest.map(|(&pair, _)| pair))).into_iter();
        pruned.into_iter().filter_map(|pruned| pruned.or_else(|| rest.next())).collect()
    }

    /// The pair's optimum, if a lower bound rules out most of its table.
    fn pruned(&self, pair: Pair) -> Option<ScoreAndEnd> {
        let lower_bound = self.lower_bound(pair, self.min_score);
        let perfect = pair.query.len() as i64 * self.engine.costs.highest;
        (lower_bound.min_score >= perfect * MIN_PRUNING_PERCENT / 100).then(|| {
            let end = traceback::best_end(self.engine, pair, self.span, lower_bound);
            self.optimum(pair, &self.scored(end), end)
        })
    }
}
