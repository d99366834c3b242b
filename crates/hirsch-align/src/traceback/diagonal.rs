//! Shortcuts: the traceback steps that need no table.
//!
//! A [sure match](crate::scoring::Costs::sure_match) is on the traceback whatever the table
//! holds. And if the diagonal alone leads back to a start and adds up to the optimum, each of its
//! cells has exactly the diagonal's score, so the [walk](super::walk), which prefers pairs to gaps,
//! would follow it.

use super::hirschberg::Traced;
use super::split::{Hirschberg, Subproblem};
use super::walk::{Place, State, sure_matches};
use crate::{Cigar, Op};

impl Hirschberg<'_> {
    /// Removes the sure matches from the end of a subproblem. Returns their number and the score
    /// before them.
    pub(super) fn strip_sure_matches(
        &self,
        subproblem: &mut Subproblem,
        score: i64,
    ) -> (usize, i64) {
        if subproblem.end != State::Open {
            return (0, score);
        }
        let (costs, pair) =
            (self.engine.costs, self.region(subproblem, subproblem.target.clone()).pair);
        let (matches, score) = sure_matches(costs, subproblem.start, pair, score);
        subproblem.query.end -= matches;
        subproblem.target.end -= matches;
        subproblem.first_column.truncate(subproblem.query.len() + 1);
        (matches, score)
    }

    /// The traceback of a subproblem, if it is a single diagonal without gaps.
    pub(super) fn without_gaps(&self, subproblem: &Subproblem, mut score: i64) -> Option<Traced> {
        if subproblem.end != State::Open {
            return None;
        }
        let (costs, pair) =
            (self.engine.costs, self.region(subproblem, subproblem.target.clone()).pair);
        let (mut row, mut column) = (pair.query.len(), pair.target.len());
        if !subproblem.start.target && row.checked_sub(column)? >= subproblem.first_column.len() {
            return None;
        }
        let mut steps = Cigar::default();
        let state = loop {
            if score == 0 && (subproblem.start.anywhere || (subproblem.start.target && row == 0)) {
                break State::Started;
            }
            if row == 0 || column == 0 {
                let is_entry = column == 0 && subproblem.first_column.get(row)?.score == score;
                break (is_entry && !(subproblem.start.target && row == 0))
                    .then_some(State::Open)?;
            }
            (row, column) = (row - 1, column - 1);
            let (q, t) = (pair.query[row], pair.target[column]);
            steps.push(if costs.matches(q, t) { Op::Match } else { Op::Mismatch }, 1);
            score -= costs.pair(q, t);
        };
        let (row, column) = (subproblem.query.start + row, subproblem.target.start + column);
        Some(Traced { steps, stop: Place { row, column, state } })
    }
}
