//! Band doubling (Ukkonen 1985): finding a score to prune a sweep by, when the optimum is unknown.
//!
//! A sweep that is pruned by a score, and reaches that score, has found the optimum. So the first
//! attempt allows only a small loss against the best conceivable score, which makes a narrow band,
//! and each further attempt multiplies the allowed loss by 2 to 4. The work grows with the allowed
//! loss, so all attempts together cost little more than the last. A failed attempt may still find
//! an alignment, whose score is a lower bound that is sure to be reached.

use crate::engine::Engine;
use crate::kernel::Pair;
use crate::kernel::sweep::{Bound, Region, SeedBound, Sweep, Swept};
use crate::mode::{FreeEndGaps, Span};

/// A lower bound on the scores of interest, known before the first sweep.
pub(crate) struct LowerBound {
    /// Lower scores are of no interest. May be [`Bound::ANY_SCORE`].
    pub min_score: i64,
    /// Whether a real alignment reaches the bound and the optimum is likely to be close to it. One
    /// sweep is then enough, with no band doubling.
    pub is_tight: bool,
    /// A further bound, for a tight `min_score`.
    pub seeds: Option<SeedBound>,
}

/// The fraction of the table that an attempt reports as progress, since it may fail and be
/// repeated.
const ATTEMPT_PROGRESS_SHARE: f64 = 1.0 / 32.0;

/// The least factor by which the allowed loss grows, which keeps the sum of all attempts small.
const MIN_GROWTH: f64 = 2.0;

/// The largest factor by which the allowed loss grows, which limits how far a wrong prediction can
/// overshoot the band that is needed.
const MAX_GROWTH: f64 = 4.0;

/// The safety margin on the predicted loss. More fills a wider band than needed; less risks
/// another failed attempt.
const GROWTH_MARGIN: f64 = 1.25;

/// Sweeps a whole pair with ever wider bands until its optimum is certain. `None` if the optimum is
/// below the lower bound. `checkpoint_bytes` is as in [`Sweep`].
pub(super) fn double_band(
    engine: Engine,
    pair: Pair,
    span: Span,
    lower_bound: LowerBound,
    checkpoint_bytes: usize,
) -> Option<Swept> {
    let region = Region { pair, first_column: &super::origin(engine), start: span.start };
    let attempt = |min_score, progress_share| {
        let seeds = lower_bound.seeds.as_ref();
        let bound = Bound { seeds, ..Bound::to_end(pair, span.end, min_score) };
        let threads = rayon::current_num_threads();
        region.sweep(Sweep {
            engine,
            bound,
            end: span.end,
            threads,
            progress_share,
            checkpoint_bytes,
        })
    };

    let (costs, extend) = (engine.costs, engine.costs.min_gap);
    let Span { start, end } = span;
    let free_gaps = FreeEndGaps {
        query: start.query || end.query,
        target: start.target || end.target,
        anywhere: false,
    };
    let upper_bound = Bound::to_end(pair, free_gaps, 0).gain(costs, 0, 0);
    // Roughly the largest loss there can be: from all letters matching to none.
    let shorter = pair.query.len().min(pair.target.len()) as i64;
    let loss = if span.allows_empty() { 0 } else { (-costs.lowest).min(2 * extend) };
    let max_loss = shorter * (costs.highest + loss);

    let (mut known, mut work) = (lower_bound.min_score, 0);
    let mut allowed_loss =
        engine.limits.band as i64 * (costs.highest + 2 * extend) + 2 * costs.open;
    while !lower_bound.is_tight
        && (1..=max_loss / 2).contains(&allowed_loss)
        && upper_bound - allowed_loss > known
    {
        let swept = attempt(upper_bound - allowed_loss, ATTEMPT_PROGRESS_SHARE);
        if swept.best.score >= upper_bound - allowed_loss {
            engine.meter.add(((1.0 - ATTEMPT_PROGRESS_SHARE) * pair.cells() as f64) as u64);
            return Some(swept);
        }
        (known, work) = (known.max(swept.best.score), work + swept.work);
        // Differences tend to be spread evenly, so the share of the columns that the attempt got
        // through predicts the loss of the whole pair.
        let growth = (GROWTH_MARGIN * pair.target.len() as f64 / swept.columns as f64)
            .clamp(MIN_GROWTH, MAX_GROWTH);
        allowed_loss = (allowed_loss as f64 * growth) as i64;
        // If the next attempt could fail after filling much of the table, go straight to the final
        // sweep, which cannot fail.
        if work as f64 * growth * growth > pair.cells() as f64 / 2.0 {
            break;
        }
    }
    Some(attempt(known, 1.0)).filter(|swept| swept.best.score >= known)
}
