//! How far along the target an alignment can reach, and the cuts that this allows.
//!
//! An alignment of a query of n letters that scores S with d > 0 deleted letters has S ≤ n ×
//! highest − open − d × extend, for the lowest gap cost of any letter. That bounds d, and the
//! alignment spans at most n + d target letters: its *reach*. If the mode lets it start and end
//! anywhere along the target, aligning to any part of the target that contains it finds it too.

use std::ops::Range;

use super::Planner;
use crate::kernel::Pair;
use crate::kernel::batch::Scored;

/// The least step from one piece of a target to the next, in reaches. Pieces overlap by one reach,
/// so shorter steps repeat too much work.
const MIN_REACHES: usize = 2;

/// The largest step from one piece to the next, in reaches. Longer pieces save little more overlap,
/// and cost more when their lane overflows and they are done again.
const MAX_REACHES: usize = 32;

/// The number of pieces to aim for: enough to give several threads a full vector each.
const PIECES: usize = 256;

/// A target of more than this many reaches is scored first, and traced only in a window. A shorter
/// one is traced at once, since the window would save less than the scoring costs.
const MAX_DIRECT_REACHES: usize = 2;

/// The most lanes in a vector.
const LANES: usize = 64;

/// A part of a pair's target.
pub(super) struct Piece<'a> {
    /// The index of the pair that the piece was cut from.
    pub owner: usize,
    pub offset: usize,
    pub pair: Pair<'a>,
}

impl Planner<'_> {
    /// The *reach*: the most target letters that an alignment with at least this score can cover,
    /// for a query of `query` letters. `None` if that is unbounded, or the mode does not let the
    /// target be cut.
    fn reach(&self, query: usize, score: i64) -> Option<usize> {
        let (costs, span) = (self.engine.costs, self.span);
        let is_infix = span.start.target && span.end.target && !span.start.query && !span.end.query;
        let extend =
            Some(costs.min_gap).filter(|&extend| extend > 0 && (span.is_local() || is_infix))?;
        Some(
            query
                + ((query as i64 * costs.highest - costs.open).saturating_sub(score).max(0)
                    / extend) as usize,
        )
    }

    /// The reach of any optimal alignment. The optimum is at least 0 in local mode, and otherwise
    /// at least the score of the whole query as one insertion.
    fn optimal_reach(&self, query: usize) -> Option<usize> {
        self.optimal_reach_from(query, i64::MIN)
    }

    /// The same for an optimum of at least `min_score`.
    pub(crate) fn optimal_reach_from(&self, query: usize, min_score: i64) -> Option<usize> {
        let costs = self.engine.costs;
        let inserted = -costs.open - query as i64 * costs.max_gap;
        self.reach(query, min_score.max(if self.span.is_local() { 0 } else { inserted }))
    }

    /// The part of the target that holds every optimal alignment to the best end.
    pub(super) fn window(&self, pair: Pair, scored: &Scored) -> Range<usize> {
        match self.reach(pair.query.len(), scored.score) {
            Some(reach) => scored.columns.start().saturating_sub(reach)..*scored.columns.end(),
            None => 0..pair.target.len(),
        }
    }

    /// Whether finding the window first is cheaper than tracing through the whole target.
    pub(super) fn is_worth_scoring_first(&self, pair: Pair) -> bool {
        self.optimal_reach(pair.query.len())
            .is_some_and(|reach| pair.target.len() > MAX_DIRECT_REACHES * reach)
    }

    /// Cuts long targets into overlapping pieces, so that even a few targets fill all lanes and
    /// threads. `None` if there is nothing to cut.
    pub(super) fn cut<'a>(&self, pairs: &[Pair<'a>]) -> Option<Vec<Piece<'a>>> {
        let letters: usize = pairs.iter().map(|pair| pair.target.len()).sum();
        let shape = |pair: &Pair| {
            let length = pair.target.len();
            let reach = self.optimal_reach(pair.query.len()).filter(|&reach| reach > 0)?;
            let step = (letters / PIECES).clamp(MIN_REACHES * reach, MAX_REACHES * reach);
            let count = length / step;
            let count = if count > LANES { count / LANES * LANES } else { count };
            (count > 1).then(|| (length.div_ceil(count), reach))
        };
        pairs.iter().find_map(shape)?;
        let mut pieces = Vec::new();
        for (owner, &pair) in pairs.iter().enumerate() {
            let length = pair.target.len();
            let (step, reach) = shape(&pair).unwrap_or((length.max(1), 0));
            pieces.extend((0..length.max(1)).step_by(step).map(|start| {
                let (offset, end) = (start.saturating_sub(reach), length.min(start + step));
                Piece { owner, offset, pair: Pair { target: &pair.target[offset..end], ..pair } }
            }));
        }
        Some(pieces)
    }
}
