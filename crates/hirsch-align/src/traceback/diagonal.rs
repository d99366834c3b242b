//! The steps back that need no table.
//!
//! Sure matches are paired whatever the table holds. And if pairs of letters alone lead back to a
//! start and add up to the optimum, each cell on the way has just their score, so the
//! [walk](super::walk), which prefers pairs, takes them all.

use super::cut::{Cutter, Part};
use super::hirschberg::Traced;
use super::walk::{Place, State, sure_matches};
use crate::{Cigar, Op};

impl Cutter<'_> {
    /// Takes the sure matches off the end of a part. Returns their number and the score before them.
    pub(super) fn strip(&self, part: &mut Part, score: i64) -> (usize, i64) {
        if part.end != State::Open {
            return (0, score);
        }
        let (costs, pair) = (self.engine.costs, self.region(part, part.target.clone()).pair);
        let matches = sure_matches(costs, part.start, pair, score);
        part.query.end -= matches;
        part.target.end -= matches;
        part.seeds.truncate(part.query.len() + 1);
        (matches, score - matches as i64 * costs.highest)
    }

    /// The walk from a part's last cell, if it has no gap.
    pub(super) fn without_gaps(&self, part: &Part, mut score: i64) -> Option<Traced> {
        if part.end != State::Open {
            return None;
        }
        let (costs, pair) = (self.engine.costs, self.region(part, part.target.clone()).pair);
        let (mut row, mut column) = (pair.query.len(), pair.target.len());
        if !part.start.target && row.checked_sub(column)? >= part.seeds.len() {
            return None;
        }
        let mut steps = Cigar::default();
        let state = loop {
            if score == 0 && (part.start.anywhere || (part.start.target && row == 0)) {
                break State::Started;
            }
            if row == 0 || column == 0 {
                let is_seed = column == 0 && part.seeds.get(row)?.score == score;
                break (is_seed && !(part.start.target && row == 0)).then_some(State::Open)?;
            }
            (row, column) = (row - 1, column - 1);
            let (q, t) = (pair.query[row], pair.target[column]);
            steps.push(if costs.matches(q, t) { Op::Match } else { Op::Mismatch }, 1);
            score -= costs.pair(q, t);
        };
        let (row, column) = (part.query.start + row, part.target.start + column);
        Some(Traced { steps, stop: Place { row, column, state } })
    }
}
