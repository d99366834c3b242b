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
        (end.unwrap_or(End { score: self.min_score.saturating_sub(1), ..End::NONE }).into(), end)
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
            let known = end.map(|end| LowerBound { min_score: end.score, is_tight: true });
            let lower_bound = known.unwrap_or_else(|| self.lower_bound(pair, Bound::ANY_SCORE));
            traceback::in_linear_space(engine, pair, span, lower_bound)
        })
    }

    /// The higher of `min_score` and the score of an alignment through the pair's anchors.
    fn lower_bound(&self, pair: Pair, min_score: i64) -> LowerBound {
        let anchored = self.anchored_score(pair);
        LowerBound { min_score: anchored.max(min_score), is_tight: anchored != Bound::ANY_SCORE }
    }
}
