//! How far along the target an alignment can reach, and the cuts that this allows.
//!
//! An alignment of a query of n letters that scores S with d > 0 deleted letters has S ≤ n ×
//! highest − open − d × extend, for the lowest gap cost of any letter. That bounds d, and the
//! alignment spans at most n + d target letters: its *reach*. If the mode lets it start and end
//! anywhere along the target, aligning to any part of the target that contains it finds it too.

use std::ops::Range;
use std::ptr;

use super::Planner;
use super::schedule::MAX_LOCAL_ROWS;
use crate::kernel::Pair;
use crate::kernel::batch::Scored;
use crate::simd::Vectors;

/// The least step from one piece of a target to the next, in reaches. Pieces overlap by one reach,
/// so shorter steps repeat too much work.
const MIN_REACHES: usize = 2;

/// The largest step from one piece to the next, in reaches. Longer pieces save little more overlap,
/// and cost more when their lane overflows and they are done again.
const MAX_REACHES: usize = 48;

/// The number of pieces to aim for: enough to give several threads a full vector each.
const PIECES: usize = 256;

/// A target of more than this many reaches is scored first, and traced only in a window. A shorter
/// one is traced at once, since the window would save less than the scoring costs.
const MAX_DIRECT_REACHES: usize = 2;

/// How many numbers of whole batches are tried for one query's pieces.
const BATCH_COUNTS: usize = 4;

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
        // A pair's reach, and the step that it calls for.
        let shape = |pair: &Pair| {
            let reach = self.optimal_reach(pair.query.len()).filter(|&reach| reach > 0)?;
            // A target that is too long to be shared by a batch gets at least two steps.
            let step = (letters / PIECES).min(MAX_LOCAL_ROWS / 2);
            let step = step.clamp(MIN_REACHES * reach, MAX_REACHES * reach);
            (pair.target.len() / step > 1).then_some((reach, step))
        };
        pairs.iter().find_map(shape)?;
        let lanes = self.engine.vectors.map_or(1, Vectors::bytes);
        let (mut pieces, mut owners) = (Vec::new(), 0..);
        for group in pairs.chunk_by(|one, next| ptr::eq(one.query, next.query)) {
            let long = group.iter().filter(|pair| shape(pair).is_some());
            let lengths = Vec::from_iter(long.map(|pair| pair.target.len()));
            let (reach, step) = group.iter().find_map(shape).unwrap_or((0, 1));
            let mut counts = Vec::from_iter(lengths.iter().map(|length| length / step));
            // A few pieces of nucleotides can share a batch with those of other queries.
            if self.engine.costs.nucleotides.is_none() || counts.iter().sum::<usize>() > lanes {
                counts = in_whole_batches(counts, &lengths, reach, lanes);
            }
            let mut counts = counts.into_iter();
            for (&pair, owner) in group.iter().zip(&mut owners) {
                let length = pair.target.len();
                let count = shape(&pair).and_then(|_| counts.next()).unwrap_or(1);
                let step = length.div_ceil(count).max(1);
                pieces.extend((0..length.max(1)).step_by(step).map(|start| {
                    let (offset, end) = (start.saturating_sub(reach), length.min(start + step));
                    Piece {
                        owner,
                        offset,
                        pair: Pair { target: &pair.target[offset..end], ..pair },
                    }
                }));
            }
        }
        Some(pieces)
    }
}

/// Rounds the `plain` numbers of pieces of one query's targets to whole batches, in the way that
/// takes least time. A batch takes as long as its longest piece, however few lanes it fills.
fn in_whole_batches(
    plain: Vec<usize>,
    lengths: &[usize],
    reach: usize,
    lanes: usize,
) -> Vec<usize> {
    let letters: usize = lengths.iter().sum();
    let in_batches = |batches: usize| {
        let count = |&length: &usize| length as u128 * (batches * lanes) as u128 / letters as u128;
        Vec::from_iter(lengths.iter().map(|length| count(length).max(1) as usize))
    };
    let longest = |counts: &[usize]| {
        lengths.iter().zip(counts).map(|(length, count)| length.div_ceil(*count)).max().unwrap_or(0)
    };
    let batches = |counts: &[usize]| counts.iter().sum::<usize>().div_ceil(lanes);
    let fewest = batches(&plain).saturating_sub(1).max(1);
    let rounded = (fewest..fewest + BATCH_COUNTS).map(in_batches);
    let candidates = rounded.filter(|counts| longest(counts) >= MIN_REACHES * reach);
    let time = |counts: &Vec<usize>| batches(counts) * (longest(counts) + reach);
    candidates.chain([plain]).min_by_key(time).expect("the plain counts are among them")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_fill_their_batches_unless_they_would_be_too_short() {
        assert_eq!(in_whole_batches(vec![11; 6], &[110_000; 6], 300, 32), [16; 6]);
        assert_eq!(in_whole_batches(vec![6], &[6400], 100, 32), [32]);
        assert_eq!(in_whole_batches(vec![6], &[6368], 100, 32), [6]);
    }
}
