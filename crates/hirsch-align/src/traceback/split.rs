//! Hirschberg's split: finding where optimal alignments cross the middle column of a subproblem.
//!
//! One sweep goes forward to that column and one backward from the end. Their scores add up to the
//! optimum in exactly the rows where an optimal alignment crosses. A deletion that spans the column
//! was charged an opening by both sweeps, and gets one back (Myers and Miller 1988).

use std::ops::Range;
use std::sync::OnceLock;

use super::walk::State;
use crate::engine::Engine;
use crate::kernel::Pair;
use crate::kernel::sweep::{Bound, Region, Sweep, Swept};
use crate::kernel::tile::Edge;
use crate::mode::FreeEndGaps;

/// Hirschberg's algorithm on one pair, which it sweeps in both directions.
pub(super) struct Hirschberg<'a> {
    pub engine: Engine<'a>,
    pub pair: Pair<'a>,
    /// The reversed query and target, made when the first backward sweep needs them.
    reversed: OnceLock<[Vec<u8>; 2]>,
}

/// A rectangle of the pair's table to trace back through. Every optimal path to its last cell
/// enters through `first_column`, or starts inside it.
pub(super) struct Subproblem {
    pub query: Range<usize>,
    pub target: Range<usize>,
    pub first_column: Vec<Edge>,
    pub start: FreeEndGaps,
    /// The state in which the traceback enters the last cell.
    pub end: State,
}

/// The result of splitting a subproblem at its middle column.
pub(super) struct Midpoint {
    /// The right half. Its first column has every row in which an optimal alignment crosses.
    pub right: Subproblem,
    /// The row and state in which all optimal alignments cross, if they agree on one.
    pub only_crossing: Option<(usize, State)>,
}

impl<'a> Hirschberg<'a> {
    pub(super) fn new(engine: Engine<'a>, pair: Pair<'a>) -> Self {
        Self { engine, pair, reversed: OnceLock::new() }
    }

    /// Splits a subproblem whose optimum is `score`.
    pub(super) fn split(&self, subproblem: &Subproblem, score: i64) -> Midpoint {
        let (engine, open) = (self.engine, self.engine.costs.open);
        let middle = subproblem.target.start + subproblem.target.len() / 2;
        let bound = Bound::to_end(
            self.region(subproblem, subproblem.target.clone()).pair,
            FreeEndGaps::NONE,
            score,
        );
        let sweep = Sweep {
            engine,
            bound,
            end: FreeEndGaps::NONE,
            // One half may hold nearly all the work, so each may use every thread that is idle.
            threads: rayon::current_num_threads(),
            progress_share: 0.0,
            checkpoint_bytes: 0,
        };
        let (forward, backward) = rayon::join(
            || self.region(subproblem, subproblem.target.start..middle).sweep(sweep),
            || self.sweep_back(subproblem, middle, sweep),
        );

        let sums = (forward.column.first..).zip(&forward.column.cells).filter_map(|(row, to)| {
            let from = backward.column.get(subproblem.query.len() - row)?;
            Some((row, [to.score + from.score, to.gap + from.gap + open]))
        });
        let started_right = if subproblem.start.target { backward.best.score } else { i64::MIN };
        let mut crossings = sums.filter(|(_, sums)| sums.contains(&score));
        let (first, last) = (crossings.next(), crossings.last());
        let last_row = last.or(first).map_or(0, |(row, _)| row);
        let (first_row, start) = match first {
            Some((row, _)) if started_right < score => (row, FreeEndGaps::NONE),
            _ => (0, FreeEndGaps { query: subproblem.start.anywhere, ..subproblem.start }),
        };
        let first_column = forward.column.cells
            [first_row - forward.column.first..=last_row - forward.column.first]
            .to_vec();
        let only_crossing =
            first.filter(|_| last.is_none() && started_right < score).and_then(|(row, sums)| {
                let state = match (
                    sums[1] == score && first_column[0].gap > first_column[0].score - open,
                    sums[0] == score,
                ) {
                    (true, true) => return None,
                    (true, false) => State::Deleting,
                    (false, _) => State::Open,
                };
                Some((subproblem.query.start + row, state))
            });
        let (query, target) = (
            subproblem.query.start + first_row..subproblem.query.end,
            middle..subproblem.target.end,
        );
        Midpoint {
            right: Subproblem { query, target, first_column, start, ..*subproblem },
            only_crossing,
        }
    }

    /// Sweeps the reversed sequences from the subproblem's last cell back to `column`. The best end
    /// of that sweep is the best free start right of the column.
    fn sweep_back(&self, subproblem: &Subproblem, column: usize, forward: Sweep) -> Swept {
        let (Pair { query, target }, open) = (self.pair, self.engine.costs.open);
        let [query, target] = self
            .reversed
            .get_or_init(|| [query, target].map(|codes| codes.iter().rev().copied().collect()));
        let query =
            &query[query.len() - subproblem.query.end..query.len() - subproblem.query.start];
        let target = &target[target.len() - subproblem.target.end..target.len() - column];
        // If the path must end inside a deletion, a path that ends in any other step is charged
        // that deletion's opening.
        let first_column =
            [Edge { score: if subproblem.end == State::Deleting { -open } else { 0 }, gap: -open }];
        let region = Region {
            pair: Pair { query, target },
            first_column: &first_column,
            start: FreeEndGaps::NONE,
        };

        let free = if subproblem.start == FreeEndGaps::NONE { i64::MIN } else { 0 };
        let bonus = subproblem.first_column.iter().map(|cell| cell.gap + open).fold(free, i64::max);
        let rows = [query.len() + 1 - subproblem.first_column.len(), query.len()];
        let bound = Bound { rows, free_gaps: subproblem.start, bonus, ..forward.bound };
        region.sweep(Sweep {
            bound,
            end: FreeEndGaps { query: false, ..subproblem.start },
            ..forward
        })
    }

    pub(super) fn region<'b>(
        &'b self,
        subproblem: &'b Subproblem,
        target: Range<usize>,
    ) -> Region<'b> {
        let pair = Pair {
            query: &self.pair.query[subproblem.query.clone()],
            target: &self.pair.target[target],
        };
        Region { pair, first_column: &subproblem.first_column, start: subproblem.start }
    }
}
