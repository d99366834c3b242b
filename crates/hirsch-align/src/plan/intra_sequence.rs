//! The intra-sequence path: a pair that is in no batch gets whole vectors to itself.

use super::Planner;
use crate::Alignment;
use crate::kernel::batch::Scored;
use crate::kernel::sweep::Bound;
use crate::kernel::{End, Pair};
use crate::mode::{FreeEndGaps, Span};
use crate::traceback::{self, LowerBound};

impl Planner<'_> {
    /// The pair's score and end. If it scores below `min_score`, there is no end, and the score is
    /// just some value below that.
    pub(super) fn score_intra_sequence(&self, pair: Pair) -> (Scored, Option<End>) {
        let end = traceback::best_end(
            self.engine,
            pair,
            self.span,
            self.lower_bound(pair, self.min_score),
        );
        (self.scored(end), end)
    }

    /// The score at an end, or one below `min_score` if there is none.
    pub(super) fn scored(&self, end: Option<End>) -> Scored {
        end.unwrap_or(End { score: self.min_score.saturating_sub(1), ..End::NONE }).into()
    }

    /// Aligns the pair, in a stored table if that is small and otherwise in linear space. A known
    /// `end` cuts the table off there.
    pub(super) fn trace_intra_sequence(&self, mut pair: Pair, end: Option<End>) -> Alignment {
        let Self { engine, mut span, .. } = *self;
        if let Some(End { row, column, .. }) = end {
            pair = Pair { query: &pair.query[..row], target: &pair.target[..column] };
            span = Span { end: FreeEndGaps::NONE, ..span };
        }
        traceback::if_small(engine, pair, span).unwrap_or_else(|| {
            let mut lower_bound = Self { span, ..*self }
                .lower_bound(pair, end.map_or(Bound::ANY_SCORE, |end| end.score));
            lower_bound.is_tight |= end.is_some();
            traceback::in_linear_space(engine, pair, span, lower_bound)
        })
    }

    /// The higher of `min_score` and the score of an alignment through the pair's anchors, with the
    /// seed bound that such an alignment gives.
    pub(crate) fn lower_bound(&self, pair: Pair, min_score: i64) -> LowerBound {
        let Some(anchored) = self.anchored(pair) else {
            return LowerBound { min_score, is_tight: false, seeds: None };
        };
        let min_score = min_score.max(anchored.score);
        LowerBound { min_score, is_tight: true, seeds: self.seed_bound(pair, &anchored, min_score) }
    }

    /// Roughly how many cells the first sweep of a long pair fills.
    pub(super) fn expected_cells(&self, pair: Pair) -> u64 {
        let (costs, lower_bound) = (self.engine.costs, self.lower_bound(pair, Bound::ANY_SCORE));
        let shorter = pair.query.len().min(pair.target.len()) as i64;
        let longer = pair.query.len().max(pair.target.len()) as u64;
        let loss = (shorter * costs.highest).saturating_sub(lower_bound.min_score).max(0);
        let band = (loss / (costs.highest + 2 * costs.min_gap).max(1)) as u64;
        let by_seeds = lower_bound.seeds.map_or(u64::MAX, |seeds| seeds.live_cells());
        let edges = self.engine.limits.tile as u64 * longer;
        band.saturating_mul(longer).min(by_seeds).saturating_add(edges).min(pair.cells())
    }
}
