//! Hirschberg's (1975) traceback in linear space, with affine gaps as in Myers and Miller (1988).
//! [`textbook::hirschberg`](crate::textbook::hirschberg()) is the plain version.
//!
//! The table is [split](super::split) in two until the subproblems are small enough to store. Each
//! subproblem's optimum is known from the split before it, and prunes its sweeps.
//!
//! The result must be the alignment that the tie rule picks in the whole table, but which optimal
//! crossing that uses is known only once the right half is traced. So the right half gets all
//! optimal crossings, with their forward scores, as its first column. Every cell of every optimal
//! alignment then has its true score, and no cell has more, so the walk decides as it would in the
//! whole table. The left half ends where that walk arrives. If there is only one crossing, the
//! halves are independent and run in parallel.

use super::split::{Hirschberg, Midpoint, Subproblem};
use super::walk::{Place, State, Walk, Walkable};
use crate::mode::FreeEndGaps;
use crate::{Cigar, Op};

/// The traceback of a subproblem.
pub(super) struct Traced {
    /// The alignment's columns, last first.
    pub steps: Cigar,
    /// Where the traceback stopped, in the rows and columns of the whole table.
    pub stop: Place,
}

impl Hirschberg<'_> {
    /// Traces back from a subproblem's last cell, which has this score.
    pub(super) fn solve(&self, mut subproblem: Subproblem, score: i64) -> Traced {
        let (matches, score) = self.strip_sure_matches(&mut subproblem, score);
        let region = self.region(&subproblem, subproblem.target.clone());
        let rest = if let Some(traced) = self.as_subsequence(&subproblem, score) {
            traced
        } else if let Some((wavefronts, _)) = region.wavefronts(self.engine, score, None) {
            self.walk(&subproblem, &wavefronts, score)
        } else if let Some(traced) = self.without_gaps(&subproblem, score) {
            traced
        } else if region.is_small(self.engine) {
            self.walk(&subproblem, &region.keep(self.engine, FreeEndGaps::NONE), score)
        } else {
            self.halve(subproblem, score)
        };
        let mut steps: Cigar = [(Op::Match, matches)].into_iter().collect();
        steps.append(&rest.steps);
        Traced { steps, ..rest }
    }

    /// The recursion: splits the subproblem, and traces the right half and the left.
    fn halve(&self, subproblem: Subproblem, score: i64) -> Traced {
        let Midpoint { right, only_crossing } = self.split(&subproblem, score);
        let (middle, first_row, crossings) =
            (right.target.start, right.query.start, right.first_column.clone());
        let solve_left = move |row: usize, end: State| {
            let Subproblem { query, target, mut first_column, start, .. } = subproblem;
            first_column.truncate(row - query.start + 1);
            let score = end.score_in(crossings[row - first_row]);
            drop(crossings);
            self.solve(
                Subproblem {
                    query: query.start..row,
                    target: target.start..middle,
                    first_column,
                    start,
                    end,
                },
                score,
            )
        };
        let (mut right, left) = if let Some((row, state)) = only_crossing {
            rayon::join(|| self.solve(right, score), || solve_left(row, state))
        } else {
            let right = self.solve(right, score);
            if right.stop.state == State::Started {
                return right;
            }
            let left = solve_left(right.stop.row, right.stop.state);
            (right, left)
        };
        right.steps.append(&left.steps);
        Traced { steps: right.steps, stop: left.stop }
    }

    /// The base case: walks back through the subproblem's stored table.
    fn walk(&self, subproblem: &Subproblem, table: &impl Walkable, score: i64) -> Traced {
        let pair = self.region(subproblem, subproblem.target.clone()).pair;
        let walk = Walk { table, pair, costs: self.engine.costs, start: subproblem.start };
        let from = Place {
            row: subproblem.query.len(),
            column: subproblem.target.len(),
            state: subproblem.end,
        };
        let mut steps = Cigar::default();
        let mut stop = walk.run(from, score, &mut steps);
        stop.row += subproblem.query.start;
        stop.column += subproblem.target.start;
        Traced { steps, stop }
    }
}
