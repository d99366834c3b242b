//! Walking back through a filled table.
//!
//! The walk reads scores alone, so the kernels store no arrows. Of the steps that explain a cell's
//! score it takes a pair of letters first, then the shortest deletion, then the shortest insertion.
//! Taking gaps as late as possible on the way back is what puts them leftmost.

use crate::kernel::tile::Edge;
use crate::kernel::{Pair, Table};
use crate::mode::FreeEndGaps;
use crate::scoring::Costs;
use crate::{Cigar, Op};

/// A cell on the traceback, and the state in which the traceback is there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub row: usize,
    pub column: usize,
    pub state: State,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Not inside a gap: any step may come next.
    Open,
    /// Inside a deletion that continues to the left.
    Deleting,
    /// The alignment starts here.
    Started,
}

impl State {
    /// The score of a cell for a traceback in this state: its gap score inside a deletion,
    /// otherwise H.
    pub(super) fn score_in(self, cell: Edge) -> i64 {
        if self == Self::Deleting { cell.gap } else { cell.score }
    }
}

/// A gap's length, and the score and state of the traceback at its start.
#[derive(Clone, Copy)]
struct Gap {
    length: usize,
    score: i64,
    state: State,
}

/// A traceback through one stored table.
pub(super) struct Walk<'a, T> {
    pub table: &'a T,
    pub pair: Pair<'a>,
    pub costs: &'a Costs,
    pub start: FreeEndGaps,
}

impl<T: Table> Walk<'_, T> {
    /// Walks from a place with the given score to column 0 or to a free start, and adds the steps
    /// to `steps`, last first.
    #[inline(always)]
    pub(super) fn run(&self, from: Place, mut score: i64, steps: &mut Cigar) -> Place {
        let Place { mut row, mut column, mut state } = from;
        let Pair { query, target } = self.pair;
        loop {
            if state == State::Open {
                let before = Pair { query: &query[..row], target: &target[..column] };
                let (matches, rest) = sure_matches(self.costs, self.start, before, score);
                steps.push(Op::Match, matches);
                (row, column, score) = (row - matches, column - matches, rest);
                if (self.start.anywhere && score == 0) || (self.start.target && row == 0) {
                    return Place { row, column, state: State::Started };
                }
                if row > 0 && column > 0 {
                    let (q, t) = (query[row - 1], target[column - 1]);
                    let before = score - self.costs.pair(q, t);
                    if self.table.score(row - 1, column - 1) == before {
                        steps.push(
                            if self.costs.matches(q, t) { Op::Match } else { Op::Mismatch },
                            1,
                        );
                        (row, column, score) = (row - 1, column - 1, before);
                        continue;
                    }
                }
            }
            if column == 0 {
                return Place { row, column, state };
            }
            let deleted = self.deletion(row, column, score);
            let gap = match deleted {
                Some(gap) => gap,
                None => self.insertion(row, column, score),
            };
            if deleted.is_some() {
                steps.push(Op::Deletion, gap.length);
                column -= gap.length;
            } else {
                steps.push(Op::Insertion, gap.length);
                row -= gap.length;
            }
            (score, state) = (gap.score, gap.state);
        }
    }

    /// The shortest deletion that gives the cell this score.
    #[inline(always)]
    fn deletion(&self, row: usize, column: usize, mut score: i64) -> Option<Gap> {
        for from in (0..column).rev() {
            score += self.costs.deletion(self.pair.target[from]);
            let cell = self.table.score(row, from);
            if cell - self.costs.open == score {
                return Some(Gap { length: column - from, score: cell, state: State::Open });
            }
            // H is at least D in every cell, so a cell below `score` rules out any longer deletion.
            if cell < score {
                return None;
            }
        }
        let gap = Gap { length: column, score, state: State::Deleting };
        (self.table.open_deletion(row) == Some(score)).then_some(gap)
    }

    /// The shortest insertion that gives the cell this score. One exists, since the other steps
    /// have been ruled out.
    #[inline(always)]
    fn insertion(&self, row: usize, column: usize, mut score: i64) -> Gap {
        let mut from = row;
        loop {
            from -= 1;
            score += self.costs.insertion(self.pair.query[from]);
            let cell = self.table.score(from, column);
            if cell - self.costs.open == score {
                return Gap { length: row - from, score: cell, state: State::Open };
            }
        }
    }
}

/// The number of [sure matches](Costs::sure_match) at the end of a pair whose last cell has this
/// score, and the score before them. A local alignment stops taking them where that falls to 0.
#[inline(always)]
pub(super) fn sure_matches(
    costs: &Costs,
    start: FreeEndGaps,
    pair: Pair,
    mut score: i64,
) -> (usize, i64) {
    let (mut matches, floor) = (0, if start.anywhere { 0 } else { i64::MIN });
    for (&q, &t) in pair.query.iter().rev().zip(pair.target.iter().rev()) {
        let Some(gain) = costs.sure_match(q, t).filter(|_| score > floor) else { break };
        (matches, score) = (matches + 1, score - gain);
    }
    (matches, score)
}
