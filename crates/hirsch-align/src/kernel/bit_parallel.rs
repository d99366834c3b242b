//! The bit-parallel tile kernel: Myers's (1999) algorithm on one pair, with the 64-row blocks of
//! each column spread over the lanes.
//!
//! ```text
//! D(i, j) = min(D(i−1, j−1) + mismatch, D(i−1, j) + 1, D(i, j−1) + 1)
//! ```
//!
//! Each lane holds a run of consecutive blocks. It works a few columns behind the lane that has the
//! rows above it, whose last row is then ready. The lane with the highest index has the first rows.
//!
//! The step in [`bits`] is exact for any differences of −1, 0 or +1 along the tile's edges. So the
//! kernel applies wherever the scores on the edges correspond to such differences under the
//! scoring's [`Reduction`], whatever the mode and the rest of the table.

use fearless_simd::prelude::*;

use super::bits::{self, Planes, reduced};
use super::myers::{Deltas, WORD_BITS};
use super::tile::{Edge, Tile};
use crate::scoring::{Edits, Matching, Reduction};
use crate::simd::{Kernel, Vectors};
#[cfg(test)]
use crate::tests::reached;

/// The number of columns by which a lane trails the one above it, and so the steps that can run side
/// by side. More add idle steps at the tile's two ends, and need more registers.
const LAG: usize = 2;

/// The number of rows covered by one 64-row block in each lane. A tile's last row is correct only
/// if the tile's height is a multiple of this.
pub(super) fn row_multiple(vectors: Vectors) -> usize {
    8 * vectors.bytes()
}

/// Whether every score difference along an edge corresponds to a distance that rises by 1, stays or
/// falls by 1. An indel distance never stays.
pub(super) fn suits(edge: &[Edge], reduction: Reduction) -> bool {
    let steps = Steps::of(reduction);
    let level = if reduction.edits == Edits::All { steps.level } else { steps.rise };
    let is_step = |step| (step == steps.rise) | (step == level) | (step == steps.fall);
    edge.windows(2).all(|cells| is_step(cells[1].score - cells[0].score))
}

/// Fills a tile, both of whose edges must pass [`suits`].
pub(super) fn fill(tile: Tile, reduction: Reduction, vectors: Vectors) {
    // A, C, G and T have the codes with one bit. No early exit, so that this is vectorised.
    let is_plain =
        |codes: &[u8]| codes.iter().fold(0, |any, code| any | (code & code.wrapping_sub(1))) == 0;
    if let (Matching::Bases(_), Edits::All) = (reduction.matching, reduction.edits)
        && is_plain(tile.pair.query)
        && is_plain(tile.pair.target)
    {
        return vectors.run(BitParallel::<2, false> { tile, reduction });
    }
    reduced!(reduction, |PLANES, INDELS| vectors
        .run(BitParallel::<PLANES, INDELS> { tile, reduction }));
}

/// The score difference between neighbouring cells when the distance rises, stays level or falls.
#[derive(Clone, Copy)]
struct Steps {
    rise: i64,
    level: i64,
    fall: i64,
}

impl Steps {
    fn of(reduction: Reduction) -> Self {
        let [rise, level, fall] = [1, 0, -1].map(|change| reduction.score(1, change));
        Self { rise, level, fall }
    }

    /// The score difference that the lowest bits of `plus` and `minus` stand for.
    #[inline(always)]
    fn get(self, plus: u64, minus: u64) -> i64 {
        self.level
            + (plus & 1) as i64 * (self.rise - self.level)
            + (minus & 1) as i64 * (self.fall - self.level)
    }
}

struct BitParallel<'a, const PLANES: usize, const INDELS: bool> {
    tile: Tile<'a>,
    reduction: Reduction,
}

/// One block of 64 rows in each lane: its letters as bit planes, and its vertical differences.
#[derive(Clone, Copy)]
struct MyersBlocks<S: Simd, const PLANES: usize> {
    rows: [S::u64s; PLANES],
    down: Deltas<S::u64s>,
}

impl<S: Simd, const PLANES: usize> MyersBlocks<S, PLANES> {
    /// Advances a copy of the blocks' differences by a column with this letter.
    #[inline(always)]
    fn advance<const INDELS: bool>(
        &self,
        down: &mut Deltas<S::u64s>,
        across: &mut Deltas<S::u64s>,
        letter: &[S::u64s; PLANES],
    ) {
        let matches = Planes::<S, PLANES>::matches(&self.rows, letter);
        bits::advance::<S, _, INDELS>(down, across, matches);
    }
}

impl<const PLANES: usize, const INDELS: bool> Kernel for BitParallel<'_, PLANES, INDELS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        #[cfg(test)]
        reached::record(reached::Ran::BitParallelTile);
        let Tile { pair, corner, left, top } = self.tile;
        let (planes, steps) =
            (Planes::<S, PLANES>::new(simd, self.reduction), Steps::of(self.reduction));
        let (lanes, zero) = (S::u64s::LEN, S::u64s::splat(simd, 0));
        let depth = left.len().div_ceil(WORD_BITS * lanes);
        let place = |word: usize| (word % depth, lanes - 1 - word / depth);

        let mut column = vec![
            MyersBlocks::<S, PLANES> {
                rows: [zero; PLANES],
                down: Deltas { plus: !zero, minus: zero }
            };
            depth
        ];
        let mut bottom = corner;
        for (word, (cells, letters)) in
            left.chunks(WORD_BITS).zip(pair.query.chunks(WORD_BITS)).enumerate()
        {
            let (blocks, lane) = (&mut column[place(word).0], place(word).1);
            (blocks.down.plus[lane], blocks.down.minus[lane]) = differences(bottom, cells, steps);
            bottom = cells[cells.len() - 1].score;
            for (vector, plane) in blocks.rows.iter_mut().zip(planes.of_rows(letters)) {
                vector[lane] = plane;
            }
        }

        // Lay the target out with every `LAG`th letter adjacent, so that one load gives all lanes
        // their letters for a step. Each letter is repeated in the 8 bytes of its lane.
        let (columns, trail) = (top.len(), LAG * (lanes - 1));
        let stride = (columns + 2 * trail).div_ceil(LAG);
        let mut letters = vec![0; LAG * stride];
        for (index, &code) in (trail..).zip(pair.target) {
            letters[index % LAG * stride + index / LAG] = u64::from_ne_bytes([code; 8]);
        }

        // A pass down the column takes two steps at once, the second a block behind the first. Each
        // block waits for the one above it, and the processor fills that wait with the other step.
        let first_steps = S::u64s::from_fn(simd, |lane| (trail - LAG * lane) as u64);
        let mut across = [Deltas { plus: zero, minus: zero }; LAG];
        let mut above = corner;
        for pass in 0..(columns + trail).div_ceil(LAG) {
            let (start, mut letter) = (LAG * pass, [[zero; PLANES]; LAG]);
            for lag in 0..LAG {
                let mut change = steps.rise;
                if let Some(cell) = top.get(start + lag) {
                    change = cell.score - std::mem::replace(&mut above, cell.score);
                }
                across[lag] = Deltas {
                    plus: across[lag].plus.slide::<1>(u64::from(change == steps.rise)),
                    minus: across[lag].minus.slide::<1>(u64::from(change == steps.fall)),
                };
                let codes = S::u64s::from_slice(simd, &letters[lag * stride + pass..][..lanes]);
                letter[lag] = planes.of_columns(codes.to_bytes());
            }
            if trail <= start && start + LAG <= columns {
                let ([first, second], mut upper) = (&mut across, column[0].down);
                column[0].advance::<INDELS>(&mut upper, first, &letter[0]);
                for index in 1..column.len() {
                    let mut lower = column[index].down;
                    column[index].advance::<INDELS>(&mut lower, first, &letter[0]);
                    column[index - 1].advance::<INDELS>(&mut upper, second, &letter[1]);
                    column[index - 1].down = std::mem::replace(&mut upper, lower);
                }
                column[depth - 1].advance::<INDELS>(&mut upper, second, &letter[1]);
                column[depth - 1].down = upper;
            } else {
                // At the tile's two ends, lanes that have not started or have finished keep their
                // state.
                for lag in 0..LAG {
                    let step = S::u64s::splat(simd, (start + lag) as u64);
                    let is_busy = (step - first_steps).simd_lt(columns as u64);
                    for blocks in &mut column {
                        let mut down = blocks.down;
                        blocks.advance::<INDELS>(&mut down, &mut across[lag], &letter[lag]);
                        blocks.down.plus = is_busy.select(down.plus, blocks.down.plus);
                        blocks.down.minus = is_busy.select(down.minus, blocks.down.minus);
                    }
                }
            }
            for (step, Deltas { plus, minus }) in (start..).zip(across) {
                if let Some(cell) = step.checked_sub(trail).and_then(|index| top.get_mut(index)) {
                    // Lane 0 is read through a bit mask. Indexing it would make the compiler hold
                    // that lane in a separate register throughout the inner loop.
                    bottom +=
                        steps.get(plus.simd_ne(0).to_bitmask(), minus.simd_ne(0).to_bitmask());
                    *cell = Edge::closed(bottom, 0);
                }
            }
        }

        for (word, cells) in left.chunks_mut(WORD_BITS).enumerate() {
            let (down, lane) = (&column[place(word).0].down, place(word).1);
            let (plus, minus) = (down.plus[lane], down.minus[lane]);
            for (bit, cell) in cells.iter_mut().enumerate() {
                let so_far = |word: u64| i64::from((word << (WORD_BITS - 1 - bit)).count_ones());
                let distance = so_far(plus) - so_far(minus);
                *cell = Edge::closed(above + self.reduction.score(bit + 1, distance), 0);
            }
            above = cells[cells.len() - 1].score;
        }
    }
}

/// Converts up to 64 scores of a column to bit masks of the rows where the distance rises and
/// falls. `above` is the score of the cell above the first.
#[inline(always)]
fn differences(above: i64, cells: &[Edge], steps: Steps) -> (u64, u64) {
    let first = cells[0].score - above;
    let (mut plus, mut minus) = (u64::from(first == steps.rise), u64::from(first == steps.fall));
    for bit in 1..cells.len() {
        let change = cells[bit].score - cells[bit - 1].score;
        plus |= u64::from(change == steps.rise) << bit;
        minus |= u64::from(change == steps.fall) << bit;
    }
    (plus, minus)
}
