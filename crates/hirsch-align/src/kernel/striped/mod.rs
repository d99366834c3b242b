//! The striped kernel: one tile of one pair, with the rows of each column spread over the lanes
//! (Farrar 2007).
//!
//! Each lane holds a run of consecutive rows. Scores are *skewed*: G(i, j) is H(i, j) plus the gap
//! costs of the first i query letters and the first j target letters, less a base chosen for the
//! tile. Extending a gap then costs nothing, whether or not letters differ in their gap costs, and
//! linear gaps leave
//!
//! ```text
//! G(i, j) = max(G(i−1, j−1) + score(i, j) + insertion(i) + deletion(j), G(i, j−1), G(i−1, j))
//! ```
//!
//! An insertion that comes from an earlier lane is then worth the same in every row of a later one.
//! So one prefix maximum over the lanes gives each lane's *carry* (as in Daily 2016), and the true
//! value of a cell is the larger of what its lane computed and the carry. The next column takes
//! that maximum as it loads the cell. This replaces Farrar's "lazy F" loop: no column is passed
//! over twice.
//!
//! The lanes cannot overflow, since [`Frame`] bounds every value before the tile is filled.

mod column;
mod frame;
mod profile;
mod skew;

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use self::column::Column;
pub(super) use self::frame::Bounds;
use self::frame::Frame;
use self::profile::Profile;
pub(super) use self::skew::Skew;
use super::End;
use super::tile::{Edge, Options, Tile};
use crate::lane::{Lane, splat};
use crate::scoring::Costs;
use crate::simd::{Kernel, Vectors};
#[cfg(test)]
use crate::tests::reached;

/// Fills a tile in lanes of type `L`, for which [`Bounds`] gave the `frame`. Returns its best cell
/// and its stored cells, each only if `options` ask for it.
pub(super) fn fill<L: Lane>(
    tile: Tile,
    options: Options,
    costs: &Costs,
    frame: Frame,
    skew: Skew,
    vectors: Vectors,
) -> (End, Stripes<L>) {
    let local = options.zero_floor || options.find_best;
    macro_rules! run {
        ($affine:literal, $local:literal, $by_letter:literal) => {
            vectors.run(Striped::<L, $affine, $local, $by_letter> {
                tile,
                options,
                costs,
                frame,
                skew,
                lane: PhantomData,
            })
        };
    }
    match (costs.is_affine(), local, skew.is_by_letter()) {
        (false, false, false) => run!(false, false, false),
        (false, false, true) => run!(false, false, true),
        (false, true, false) => run!(false, true, false),
        (false, true, true) => run!(false, true, true),
        (true, false, false) => run!(true, false, false),
        (true, false, true) => run!(true, false, true),
        (true, true, false) => run!(true, true, false),
        (true, true, true) => run!(true, true, true),
    }
}

/// The stored cells of a tile: for each column, its vectors and then its carry.
pub(in crate::kernel) struct Stripes<L> {
    values: Vec<L>,
    lanes: usize,
    /// Rows per lane.
    depth: usize,
    frame: Frame,
    skew: Skew,
}

impl<L: Lane> Stripes<L> {
    #[inline]
    pub(in crate::kernel) fn score(&self, row: usize, column: usize) -> i64 {
        let (lane, step) = ((row - 1) / self.depth, (row - 1) % self.depth);
        let first = (column - 1) * (self.depth + 1) * self.lanes + lane;
        let own = self.values[first + step * self.lanes];
        let value = own.max(self.values[first + self.depth * self.lanes]);
        self.frame.score(value, self.skew.at(row, column))
    }
}

struct Striped<'a, L, const AFFINE: bool, const LOCAL: bool, const BY_LETTER: bool> {
    tile: Tile<'a>,
    options: Options,
    costs: &'a Costs,
    frame: Frame,
    skew: Skew,
    lane: PhantomData<L>,
}

impl<L: Lane, const AFFINE: bool, const LOCAL: bool, const BY_LETTER: bool> Kernel
    for Striped<'_, L, AFFINE, LOCAL, BY_LETTER>
{
    type Output = (End, Stripes<L>);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        #[cfg(test)]
        reached::record(reached::Ran::Striped(8 * size_of::<L>()));
        let Self { tile, options, costs, frame, skew, .. } = self;
        let (rows, columns, lanes) = (tile.left.len(), tile.top.len(), L::Vector::<S>::LEN);
        let depth = rows.div_ceil(lanes);
        let extend = costs.extend.unwrap_or(0);
        let row_costs = if BY_LETTER { skew.row_costs::<S, L>(simd, depth) } else { Vec::new() };
        let mut profile = Profile::<S, L>::new(simd, tile.pair.query, depth, costs, &row_costs);
        let mut column = Column::<S, L, AFFINE, LOCAL, BY_LETTER>::new(
            simd, &tile, depth, costs.open, frame, &skew,
        );
        let mut values =
            Vec::with_capacity(usize::from(options.keep) * columns * (depth + 1) * lanes);
        let (mut record, mut record_column) = (splat::<S, L>(simd, -1), 0);
        let mut record_cells = Vec::new();

        for (j, (&letter, top)) in (1..).zip(tile.pair.target.iter().zip(tile.top)) {
            let entering =
                [top.score, top.gap].map(|score| frame.value(score, skew.get::<BY_LETTER>(0, j)));
            let gap_cost = if BY_LETTER { costs.deletion(letter) } else { extend };
            let scores = profile.scores(letter);
            let (peak, leaving) = column.advance(scores, entering, gap_cost, &row_costs);
            let last_skew = skew.get::<BY_LETTER>(rows, j);
            let score = frame.score(column.last_value(), last_skew);
            *top =
                Edge { score, gap: if AFFINE { frame.score(leaving, last_skew) } else { score } };
            if LOCAL && options.find_best && peak.simd_gt(record).any_true() {
                (record, record_column) = (L::Vector::<S>::splat(simd, peak.reduce_max()), j);
                record_cells.clone_from(&column.cells);
            }
            if options.keep {
                for vector in &column.cells {
                    values.extend_from_slice(vector.as_slice());
                }
                values.extend_from_slice(column.carry.as_slice());
            }
        }
        column.store(tile.left, columns);

        // The best cell does not end in an insertion, so the carry cannot change it.
        let mut best = End::NONE;
        for (step, vector) in record_cells.iter().enumerate() {
            for (row, &value) in (step + 1..=rows).step_by(depth).zip(vector.as_slice()) {
                best.offer(
                    frame.score(value, skew.get::<BY_LETTER>(row, record_column)),
                    row,
                    record_column,
                );
            }
        }
        (best, Stripes { values, lanes, depth, frame, skew })
    }
}
