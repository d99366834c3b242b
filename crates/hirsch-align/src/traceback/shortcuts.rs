//! Shortcuts: the traceback steps that need no table.
//!
//! A [sure match](crate::scoring::Costs::sure_match) is on the traceback whatever the table
//! holds. And if the diagonal alone leads back to a start and adds up to the optimum, each of its
//! cells has exactly the diagonal's score, so the [walk](super::walk), which prefers pairs to gaps,
//! would follow it.
//!
//! Inside a long gap, linear gap costs let the other sequence's letters match almost anywhere. So
//! many alignments tie that Hirschberg's split cannot narrow the rows. There the shorter side is a
//! subsequence of the longer, and the walk is the greedy one.

use super::hirschberg::Traced;
use super::split::{Hirschberg, Subproblem};
use super::walk::{Place, State, sure_matches};
use crate::kernel::sweep::Bound;
use crate::mode::FreeEndGaps;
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

    /// The traceback of a subproblem whose optimal alignments have only pairs of the highest score
    /// and linear gaps in one of the sequences. Such a pair always explains its cell, and where
    /// there is none, only that gap does.
    pub(super) fn as_subsequence(&self, subproblem: &Subproblem, score: i64) -> Option<Traced> {
        let (costs, pair) =
            (self.engine.costs, self.region(subproblem, subproblem.target.clone()).pair);
        let is_linear = !costs.is_affine() && costs.extend.is_some_and(|gap| gap > 0);
        if !is_linear || subproblem.start != FreeEndGaps::NONE {
            return None;
        }
        // An alignment of that kind gains just what the bound allows. No other kind is optimal
        // unless some cell has score to spare.
        let (mut row, mut column) = (pair.query.len(), pair.target.len());
        let bound = Bound::to_end(pair, FreeEndGaps::NONE, score);
        let (mut inserts, mut deletes) = (false, false);
        for (entry, cell) in subproblem.first_column.iter().enumerate() {
            let spare = cell.score + bound.gain(costs, entry, 0) - score;
            inserts |= spare == 0 && row - entry > column;
            deletes |= spare == 0 && row - entry < column;
            if spare > 0 || (inserts && deletes) {
                return None;
            }
        }
        let mut steps = Cigar::default();
        while column > 0 {
            let (q, t) = (pair.query[..row].last(), pair.target[column - 1]);
            let op = match q.filter(|&&q| costs.pair(q, t) == costs.highest) {
                Some(&q) if costs.matches(q, t) => Op::Match,
                Some(_) => Op::Mismatch,
                None if inserts => Op::Insertion,
                None => Op::Deletion,
            };
            steps.push(op, 1);
            row -= usize::from(op != Op::Deletion);
            column -= usize::from(op != Op::Insertion);
        }
        let (row, column) = (subproblem.query.start + row, subproblem.target.start);
        Some(Traced { steps, stop: Place { row, column, state: State::Open } })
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
