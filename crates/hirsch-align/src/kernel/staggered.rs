//! One tile in [`bits`], with the words of each column spread over the lanes.
//!
//! Each lane holds a run of consecutive words, and works a few columns behind the lane above it,
//! whose last row is then ready. The highest lane has the first rows.
//!
//! The step holds for any differences of −1, 0 or +1 along the tile's edges. So it serves wherever
//! the edges' scores are those of some distances, whatever the table around the tile is.

use fearless_simd::prelude::*;

use super::bits::{self, Planes, WORD, reduced};
use super::myers::Deltas;
use super::tile::{Edge, Tile};
use crate::scoring::{Edits, Reduction};
use crate::simd::{Kernel, Vectors};

/// The columns by which a lane trails the one above. With one, each step would wait for the last.
const LAG: usize = 2;

/// The last row comes out right only if the rows are a multiple of this.
pub(super) fn granule(vectors: Vectors) -> usize {
    8 * vectors.bytes()
}

/// Whether the cells of an edge are those of a distance table.
pub(super) fn suits(edge: &[Edge], reduction: Reduction) -> bool {
    let steps = Steps::of(reduction);
    let level = if reduction.edits == Edits::All { steps.level } else { steps.rise };
    let is_step = |step| (step == steps.rise) | (step == level) | (step == steps.fall);
    edge.windows(2).all(|cells| is_step(cells[1].score - cells[0].score))
}

/// Fills a tile each of whose edges [`suits`].
pub(super) fn fill(tile: Tile, reduction: Reduction, vectors: Vectors) {
    reduced!(reduction, |PLANES, INDELS| vectors
        .run(Staggered::<PLANES, INDELS> { tile, reduction }));
}

/// How the score changes from a cell to the next, where the distance rises, stays or falls.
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

    /// The step for the lowest bits.
    #[inline(always)]
    fn get(self, plus: u64, minus: u64) -> i64 {
        self.level
            + (plus & 1) as i64 * (self.rise - self.level)
            + (minus & 1) as i64 * (self.fall - self.level)
    }
}

struct Staggered<'a, const PLANES: usize, const INDELS: bool> {
    tile: Tile<'a>,
    reduction: Reduction,
}

/// One word in each lane.
#[derive(Clone, Copy)]
struct Words<V, const PLANES: usize> {
    rows: [V; PLANES],
    down: Deltas<V>,
}

impl<const PLANES: usize, const INDELS: bool> Kernel for Staggered<'_, PLANES, INDELS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Tile { pair, corner, left, top } = self.tile;
        let (planes, steps) =
            (Planes::<S, PLANES>::new(simd, self.reduction), Steps::of(self.reduction));
        let (lanes, zero) = (S::u64s::LEN, S::u64s::splat(simd, 0));
        let depth = left.len().div_ceil(WORD * lanes);
        let place = |word: usize| (word % depth, lanes - 1 - word / depth);

        let mut column =
            vec![Words { rows: [zero; PLANES], down: Deltas { plus: !zero, minus: zero } }; depth];
        let mut bottom = corner;
        for (word, (cells, letters)) in left.chunks(WORD).zip(pair.query.chunks(WORD)).enumerate() {
            let (words, lane) = (&mut column[place(word).0], place(word).1);
            (words.down.plus[lane], words.down.minus[lane]) = differences(bottom, cells, steps);
            bottom = cells[cells.len() - 1].score;
            for (vector, plane) in words.rows.iter_mut().zip(planes.of_rows(letters)) {
                vector[lane] = plane;
            }
        }

        // Every `LAG`th letter, so that those of one step are neighbours. Each fills its 8 bytes.
        let (columns, trail) = (top.len(), LAG * (lanes - 1));
        let stride = (columns + 2 * trail).div_ceil(LAG);
        let mut letters = vec![0; LAG * stride];
        for (index, &code) in (trail..).zip(pair.target) {
            letters[index % LAG * stride + index / LAG] = u64::from_ne_bytes([code; 8]);
        }

        let first_steps = S::u64s::from_fn(simd, |lane| (trail - LAG * lane) as u64);
        let mut leaving = [Deltas { plus: zero, minus: zero }; LAG];
        let mut above = corner;
        for step in 0..columns + trail {
            let mut change = steps.rise;
            if let Some(cell) = top.get(step) {
                change = cell.score - std::mem::replace(&mut above, cell.score);
            }
            let [earlier, later] = leaving;
            let [plus, minus] = [u64::from(change == steps.rise), u64::from(change == steps.fall)];
            let mut across = Deltas {
                plus: earlier.plus.slide::<1>(plus),
                minus: earlier.minus.slide::<1>(minus),
            };
            let codes =
                S::u64s::from_slice(simd, &letters[step % LAG * stride + step / LAG..][..lanes]);
            let letter = planes.of_columns(codes.to_bytes());
            if (trail..columns).contains(&step) {
                for words in &mut column {
                    let matches = Planes::<S, PLANES>::matches(&words.rows, &letter);
                    bits::advance::<S, INDELS>(&mut words.down, &mut across, matches);
                }
            } else {
                // Lanes that have not started, or are through, stay as they are.
                let is_busy =
                    (S::u64s::splat(simd, step as u64) - first_steps).simd_lt(columns as u64);
                for words in &mut column {
                    let (mut down, matches) =
                        (words.down, Planes::<S, PLANES>::matches(&words.rows, &letter));
                    bits::advance::<S, INDELS>(&mut down, &mut across, matches);
                    words.down.plus = is_busy.select(down.plus, words.down.plus);
                    words.down.minus = is_busy.select(down.minus, words.down.minus);
                }
            }
            leaving = [later, across];
            if step >= trail {
                // Indexing a lane would make the compiler keep it apart throughout the inner loop.
                bottom += steps
                    .get(across.plus.simd_ne(0).to_bitmask(), across.minus.simd_ne(0).to_bitmask());
                top[step - trail] = Edge::closed(bottom, 0);
            }
        }

        for (word, cells) in left.chunks_mut(WORD).enumerate() {
            let (down, lane) = (&column[place(word).0].down, place(word).1);
            let (plus, minus) = (down.plus[lane], down.minus[lane]);
            for (bit, cell) in cells.iter_mut().enumerate() {
                let so_far = |word: u64| i64::from((word << (WORD - 1 - bit)).count_ones());
                let distance = so_far(plus) - so_far(minus);
                *cell = Edge::closed(above + self.reduction.score(bit + 1, distance), 0);
            }
            above = cells[cells.len() - 1].score;
        }
    }
}

/// The rises and falls of the distance from the score `above` down up to 64 cells.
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
