//! Traceback in linear space (Hirschberg 1975; Myers and Miller 1988 for affine gaps).
//!
//! The table is [cut](super::cut) in two until the parts are small enough to keep. Each part's
//! optimum is known from the cut before it, and bounds its sweeps.
//!
//! Which optimal crossing the tie rule picks is only known once the right half has been walked. So
//! the right half is given all of them, with their forward scores, as its first column. Every cell
//! of every optimal alignment then has its true score there, and no cell has more, so the walk
//! decides as it would in the whole table. The left half ends where that walk arrives. With one
//! crossing only, the halves are independent.

use super::cut::{Cut, Cutter, Part};
use super::walk::{Place, State, Walk};
use crate::mode::Slack;
use crate::{Cigar, Op};

/// A walk from the last cell of a part.
pub(super) struct Traced {
    /// Last first.
    pub steps: Cigar,
    /// In the rows and columns of the whole table.
    pub stop: Place,
}

impl Cutter<'_> {
    /// Walks back from a part's last cell, which has this score.
    pub(super) fn solve(&self, mut part: Part, score: i64) -> Traced {
        let (matches, score) = self.strip(&mut part, score);
        let rest = match self.without_gaps(&part, score) {
            Some(traced) => traced,
            None if self.region(&part, part.target.clone()).is_small(self.engine) => {
                self.walk(&part, score)
            }
            None => self.halve(part, score),
        };
        let mut steps: Cigar = [(Op::Match, matches)].into_iter().collect();
        steps.append(&rest.steps);
        Traced { steps, ..rest }
    }

    fn halve(&self, part: Part, score: i64) -> Traced {
        let Cut { mut right, only_crossing } = self.cut(&part, score);
        let (middle, first_row, crossings) =
            (right.target.start, right.query.start, right.seeds.clone());
        if only_crossing.is_some() {
            right.threads = part.threads.div_ceil(2);
        }
        let threads = right.threads;
        let solve_left = move |row: usize, end: State| {
            let Part { query, target, mut seeds, start, .. } = part;
            seeds.truncate(row - query.start + 1);
            let score = end.score_in(crossings[row - first_row]);
            drop(crossings);
            self.solve(
                Part {
                    query: query.start..row,
                    target: target.start..middle,
                    seeds,
                    start,
                    end,
                    threads,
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

    fn walk(&self, part: &Part, score: i64) -> Traced {
        let region = self.region(part, part.target.clone());
        let table = region.keep(self.engine, Slack::NONE);
        let walk =
            Walk { table: &table, pair: region.pair, costs: self.engine.costs, start: part.start };
        let from = Place { row: part.query.len(), column: part.target.len(), state: part.end };
        let mut steps = Cigar::default();
        let mut stop = walk.run(from, score, &mut steps);
        stop.row += part.query.start;
        stop.column += part.target.start;
        Traced { steps, stop }
    }
}
