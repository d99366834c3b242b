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
use crate::kernel::sweep::{Bound, Checkpoint, Checkpoints, Column};
use crate::kernel::{End, Pair};
use crate::mode::FreeEndGaps;

/// Traces back from `end`. Returns the alignment's columns, last first, and the place where they
/// stop.
pub(super) fn trace(
    engine: Engine,
    pair: Pair,
    start: FreeEndGaps,
    end: End,
    checkpoints: Checkpoints,
) -> (Cigar, Place) {
    let (mut place, mut score) =
        (Place { row: end.row, column: end.column, state: State::Open }, end.score);
    let mut steps = Cigar::default();
    let stored = checkpoints.stored.into_iter().rev();
    let passed = stored.skip_while(|checkpoint| checkpoint.column >= end.column);
    for checkpoint in passed.map(Some).chain([None]) {
        let rest = Pair { query: &pair.query[..place.row], target: &pair.target[..place.column] };
        let (column, first_column, free_gaps) = match checkpoint {
            Some(checkpoint) => {
                let (first_column, free_gaps) = entrance(engine, &checkpoint, rest, start, score);
                (checkpoint.column, first_column, free_gaps)
            }
            None => (0, Column { first: 0, cells: super::origin(engine).to_vec() }, start),
        };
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

/// The cells of a checkpoint through which an optimal alignment of `rest`, which has this score, may
/// pass, and the free starts that it may have instead after that column.
fn entrance(
    engine: Engine,
    checkpoint: &Checkpoint,
    rest: Pair,
    start: FreeEndGaps,
    score: i64,
) -> (Column, FreeEndGaps) {
    let bound = Bound::to_end(rest, FreeEndGaps::NONE, score);
    let may_start = start.target
        && checkpoint.has_top()
        && bound.allows_start(engine.costs, 0, checkpoint.column);
    let free_gaps =
        if may_start { FreeEndGaps { query: start.anywhere, ..start } } else { FreeEndGaps::NONE };
    (checkpoint.unpack(engine, &bound, may_start), free_gaps)
}
