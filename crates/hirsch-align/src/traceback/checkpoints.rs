//! Tracing a long pair back through the checkpoint columns that its first sweep stored.
//!
//! The stretch between two checkpoints is a [`Subproblem`] for Hirschberg's algorithm. Its first
//! column is the checkpoint, and its last cell and score are known once the stretch after it is
//! traced. A stretch has far fewer differences than the whole pair, so its band is far narrower,
//! and tracing all stretches costs a fraction of the first sweep.

use super::split::{Hirschberg, Subproblem};
use super::walk::{Place, State};
use crate::Cigar;
use crate::engine::Engine;
use crate::kernel::sweep::{Bound, Column};
use crate::kernel::{End, Pair};
use crate::mode::FreeEndGaps;

/// Traces back from `end`. Returns the alignment's columns, last first, and the place where they
/// stop.
pub(super) fn trace(
    engine: Engine,
    pair: Pair,
    start: FreeEndGaps,
    end: End,
    checkpoints: Vec<(usize, Column)>,
) -> (Cigar, Place) {
    let (mut place, mut score) =
        (Place { row: end.row, column: end.column, state: State::Open }, end.score);
    let mut steps = Cigar::default();
    let checkpoints = checkpoints.into_iter().rev().skip_while(|&(column, _)| column >= end.column);
    for (column, mut first_column) in
        checkpoints.chain([(0, Column { first: 0, cells: super::origin(engine).to_vec() })])
    {
        let rest = Pair { query: &pair.query[..place.row], target: &pair.target[..place.column] };
        let bound = Bound::to_end(rest, FreeEndGaps::NONE, score);
        let may_start =
            start.target && first_column.first == 0 && bound.allows_start(engine.costs, 0, column);
        let mut free_gaps = start;
        if column > 0 {
            first_column.cells.truncate((place.row + 1).saturating_sub(first_column.first));
            first_column.trim(engine, &bound, column, may_start);
            free_gaps = if may_start {
                FreeEndGaps { query: start.anywhere, ..start }
            } else {
                FreeEndGaps::NONE
            };
        }

        let stretch =
            Pair { query: &rest.query[first_column.first..], target: &rest.target[column..] };
        let (query, target) = (0..stretch.query.len(), 0..stretch.target.len());
        let subproblem = Subproblem {
            query,
            target,
            first_column: first_column.cells.clone(),
            start: free_gaps,
            end: place.state,
        };
        let traced = Hirschberg::new(engine, stretch).solve(subproblem, score);
        steps.append(&traced.steps);
        place = Place {
            row: first_column.first + traced.stop.row,
            column: column + traced.stop.column,
            ..traced.stop
        };
        if place.state == State::Started || column == 0 {
            break;
        }
        score = place.state.score_in(first_column.cells[traced.stop.row]);
    }
    (steps, place)
}
